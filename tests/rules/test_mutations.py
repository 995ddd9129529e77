"""Move each figure of the packs, up and down, and flip each edge: some probe must notice."""

import shutil

import pytest

from compliance import SetupError, resources
from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.engine.rulebook import Rulebook
from tests.rules.probes import PROBES
from tests.support.mutants import mutants
from tests.support.slow import slow

# Data that no pack includes is mutated beside its own tests.
NOT_PACKS = {
    resources.RULES / "presets" / "channel-offsets.toml",
    resources.RULES / "presets" / "supply-voltage.toml",
    *resources.RULES.glob("markets/*.toml"),
    *resources.DOUBTS.glob("*.toml"),
}
WITHOUT_FIGURES = ("common/law.toml", "common/features.toml")
PACKS = set(resources.RULES.rglob("*.toml")) - NOT_PACKS
QUICK = "satellite-if.toml"  # a small pack, for the default run
FILES = sorted(path.relative_to(resources.RULES).as_posix() for path in PACKS)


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


@pytest.mark.parametrize(
    "name", [name if name == QUICK else slow(name) for name in FILES if name not in WITHOUT_FIGURES]
)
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
