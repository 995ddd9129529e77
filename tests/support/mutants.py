"""Each small change to the figures and edges of a TOML file."""

import re
from decimal import Decimal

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
