"""Finds the modes of a product that a file's path names. Case, width and separators make no difference.

>>> modes = {"11n": [], "11n HT40": ["N40"], "B": []}
>>> [find_modes(path, modes).names for path in ("11N_ht40/portB.csv", "n40_tx.csv", "B/11n.csv", "tx.csv")]
[['11n HT40'], ['11n HT40'], ['11n', 'B'], []]
"""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from compliance.text import folded

_SEPARATOR = r"[-_\s./]"
# A port may have the letter of a mode, and so may a frequency: 1G, or 1.5 G.
_NOT_AFTER = r"(?<![a-z\d])(?<!port[-_ ])(?<!ant[-_ ])(?<!chain[-_ ])(?<!端子)(?<!ポート)"


class NamedModes(NamedTuple):
    names: list[str]
    rest: str  # the path without them, lest the "2M" of "LE 2M" be taken for a frequency


def find_modes(path: str, aliases: Mapping[str, Sequence[str]]) -> NamedModes:
    """`aliases` has those of each mode, by its name. A name within a longer one does not count."""
    lower = folded(path)
    found = [
        (match.span(), name)
        for name, others in aliases.items()
        for each in (name, *others)
        for match in re.finditer(_pattern(each), lower, re.IGNORECASE)
    ]
    spans = {span for span, _ in found}
    whole = [(at, name) for at, name in found if not any(a <= at[0] and at[1] <= b for a, b in spans - {at})]
    # Case is kept where it can be, since it separates the words of "TxSpurious".
    rest = path if len(path) == len(lower) else lower
    for (start, end), _ in whole:
        rest = rest[:start] + "_" * (end - start) + rest[end:]
    return NamedModes(list(dict.fromkeys(name for _, name in whole)), rest)


def _pattern(name: str) -> str:
    words = [word for word in re.split(_SEPARATOR, folded(name)) if word] or [name]
    body = f"{_SEPARATOR}*".join(map(re.escape, words))
    return _NOT_AFTER * words[0][0].isascii() + body + r"(?![a-z\d])" * words[-1][-1].isascii()
