"""Move each figure of the packs, up and down, and flip each edge: some probe must notice."""

import re
import shutil
from decimal import Decimal

import pytest

from compliance import SetupError, resources
from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.engine.rulebook import Rulebook
from tests.probes import PROBES

# Data that no pack includes is mutated beside its own tests.
NOT_PACKS = {resources.RULES / "presets" / "channel-offsets.toml", *resources.RULES.glob("markets/*.toml")}
WITHOUT_FIGURES = ("common/law.toml", "common/features.toml")
PACKS = set(resources.RULES.rglob("*.toml")) - NOT_PACKS
FILES = sorted(path.relative_to(resources.RULES).as_posix() for path in PACKS)
PROSE = re.compile(
    r"#|(format|kind|category|include|id|title|source|help|note|caveat|description|example|unread)\b|\[\[?[a-z]"
)
NUMBER = re.compile(r"(?<![\w.-])-?\d+(?:\.\d+)?(?= ?[A-Za-z%]|\"$| *[,}]| *$)|(?<=/)\d+(?:\.\d+)?(?=[kM]Hz)")
EDGE = re.compile(
    r'(?<=")[\[(](?=-?\d)(?!0 Hz)|(?<=[a-z%])(?<!inf)[\])](?=")|'
    r'(?<=\{ )(?:above|at_most)(?= = "[\d.]+ (?:mW|MHz|dBi))'
)
FLIPPED = {"[": "(", "(": "[", "]": ")", ")": "]", "above": "at_least", "at_most": "below"}

# Changes that alter no verdict, and why.
HARMLESS = [
    (r"gain_known|^filter|^design_data", "edge"),  # a single frequency is no range to cover
    (r"^terms.indoor_only", "edge"),
    (r"^terms.indoor_only", "4.6"),  # a channel cannot lie only below it and inside the band
    (r'^band = "\[(4.6|28.2) GHz', ".*"),  # the nearest band gives the medians
    (r"16 GHz", "16"),
]


def mutants(text):
    rule = None
    lines = text.split("\n")
    for index, line in enumerate(lines):
        if line.startswith(("[[rule]]", "[terms", "[[terms", "[[table", "[features")):
            rule = None
        if named := re.fullmatch('id = "(.*)"', line):
            rule = named[1]
        if PROSE.match(line):
            continue
        changes = [(match, "edge", FLIPPED[match[0]]) for match in EDGE.finditer(line)]
        for match in NUMBER.finditer(line):
            if line[match.start() :].startswith("0 Hz"):
                continue
            number = Decimal(match[0])
            whole = re.search("bit|harmonic|top =", line)
            step = (1 if "top =" not in line else Decimal("0.1")) if whole else abs(number) / 500 or Decimal("0.01")
            changes += [(match, match[0], str(number + sign * step)) for sign in (1, -1)]
        for match, what, new in changes:
            if not any(re.search(where, line) and re.fullmatch(which, what) for where, which in HARMLESS):
                changed = line[: match.start()] + new + line[match.end() :]
                yield rule, changed, "\n".join([*lines[:index], changed, *lines[index + 1 :]])


def is_noticed(probes, folder):
    rulebook = Rulebook(built_in=folder)
    checkers = {}
    for position, probe in enumerate(probes):
        if probe.edition not in checkers:
            checkers[probe.edition] = Checker(Options(probe.edition))
            checkers[probe.edition].rulebook = rulebook
        try:
            probe.run(checkers[probe.edition])
        except (AssertionError, AttributeError, SetupError, ValueError):
            probes.insert(0, probes.pop(position))  # the next change is on the same line, most likely
            return True
    return False


@pytest.mark.parametrize("name", WITHOUT_FIGURES)
def test_a_file_that_is_not_mutated_holds_no_limit(name):
    lines = [line for _, line, _ in mutants((resources.RULES / name).read_text("utf-8"))]
    assert [line for line in lines if not line.startswith(("en = ", "ja = ", "as_in_force"))] == []


@pytest.mark.parametrize("name", [name for name in FILES if name not in WITHOUT_FIGURES])
def test_no_change_to_a_pack_goes_unnoticed(name, here):
    folder = shutil.copytree(resources.RULES, here / "rules")
    original = (folder / name).read_text("utf-8")
    users = {path.stem for path in folder.glob("*.toml") if path.name == name or f'"{name}"' in path.read_text("utf-8")}
    probes = {None: [probe for probe in PROBES if probe.pack in users]}
    assert not is_noticed(probes[None], folder)

    survivors = []
    changes = list(mutants(original))
    for rule, line, text in changes:
        (folder / name).write_text(text, "utf-8")
        if not is_noticed(probes.setdefault(rule, [probe for probe in probes[None] if probe.rule == rule]), folder):
            survivors.append(line)
    assert changes
    assert survivors == []
