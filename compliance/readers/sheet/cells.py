"""Splits one line into cells. `grid` must give the same result for many lines at once."""

import csv
import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from itertools import islice

from compliance.quantities.parsing import normalised

LONGEST_LINE = 20_000
_LONGEST_CELL = 300

# Normalising makes a minus sign of every dash, the one in ピーク too.
_LONG_VOWEL = re.compile(r"(?<=[ァ-ヶ])-(?![0-9.])")
# Rows that differ only in their digits get the same vote, which is then worked out once.
_ALIKE = str.maketrans("123456789\t", "000000000\0")


def split(line: str, delimiter: str) -> list[str]:
    """The trimmed cells of a line, without the empty ones that Excel pads it with."""
    line = line[:LONGEST_LINE]
    if not line.isascii():
        line = _LONG_VOWEL.sub("ー", "\t".join(map(normalised, line.split("\t"))))
    if '"' in line:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(None if delimiter == " " else delimiter)
    cells = [cell.strip().removeprefix("'") for cell in cells]
    if len(line) > _LONGEST_CELL:  # keeps every pattern quick; the mark stops a cut number from being read
        cells = [cell if len(cell) <= _LONGEST_CELL else cell[:_LONGEST_CELL] + " [cut]" for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def is_row(cells: list[str]) -> bool:
    """Whether a line is neither blank nor a comment. `#N/A` is a damaged row, not a comment."""
    return bool(cells) and not re.match("#( |$)", cells[0])


def find_delimiter(lines: Iterable[str]) -> str:
    """The separator that most rows of numbers use."""
    votes = Counter(islice(filter(None, (_guess_delimiter(line[:200].translate(_ALIKE)) for line in lines)), 200))
    return votes.most_common(1)[0][0].replace("\0", "\t") if votes else ","


@lru_cache(maxsize=256)
def _guess_delimiter(line: str) -> str | None:
    """The separator of a row of numbers. A comma may be a decimal mark, so it ranks last."""
    row = normalised(line)
    if not re.match(r"[\0,;|\"' ]*([+-]?\.?[0-9]|P_)", row):
        return None
    bare = re.sub(r'"[^"]*"', "0", row).replace(",\0", ",").replace("\0,", ",")
    spaced = re.fullmatch(r"[0-9]+(,[0-9]+)?( [+-]?[0-9]+(,[0-9]+)?)+", bare)
    return " " if spaced else next((mark for mark in ";\0|," if mark in bare), " ")
