"""Converts one cell to a number. `shapes` must give the same result for many cells at once.

`1,234` may be a decimal or a thousand, so each column takes the decimal mark of its first unambiguous number.

>>> parse_number("1.234,5", ",", 0), parse_number("1,234.5", ".", 0)
(1234.5, 1234.5)
"""

import re
from collections.abc import Sequence

from compliance.errors import InputError
from compliance.text import Text, quoted

_NUMBER = re.compile(r"[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]{1,3})?")
_NUMERAL = re.compile(r"[+-]?[.,]?[0-9][0-9.,' ]*+(?:[eE][+-]?[0-9]{1,3})?")
MAY_BE_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
# What instruments and spreadsheets write for a missing number. Nothing else is echoed,
# because a declaration from a third party may name any file at all.
_PLACEHOLDER = re.compile(r"(?i)[+-]?(nan|inf|1[.,]#[a-z0-9]{1,5})|#[a-z/0]{3,6}[!?]?|n/a|-+")


def is_numeral(cell: str) -> bool:
    return bool(_NUMERAL.fullmatch(cell))


class DecimalMarks:
    """The decimal mark of each column, as far as the cells seen so far show it."""

    def __init__(self, columns: int, delimiter: str) -> None:
        self._shown: list[str | None] = [None] * columns
        self._delimiter = delimiter
        self._commas = False

    def observe(self, column: int, cells: Sequence[str]) -> None:
        self._shown[column] = self._shown[column] or find_decimal_mark(cells)
        self._commas = self._commas or any("," in cell for cell in cells)

    def decide(self) -> tuple[str | None, ...]:
        """A column that shows no mark takes its neighbours'. None if a comma could mean either."""
        unshown = "." if not self._commas else "," if self._delimiter == ";" else None
        usual = next(filter(None, self._shown), unshown)
        return tuple(mark or usual for mark in self._shown)


def find_decimal_mark(column: Sequence[str]) -> str | None:
    """The decimal mark that a column's first unambiguous number shows."""
    for cell in column:
        marks = re.findall("[.,]", cell[:100])
        if marks and is_numeral(cell) and not MAY_BE_GROUPED.fullmatch(cell):
            repeated = marks.count(marks[-1]) > 1
            return ",."[marks[-1] == ","] if repeated else marks[-1]
    return None


def normalise_number(cell: str, mark: str | None) -> str | None:
    """Rewrite a cell so that `float` reads it, keeping its digits. None if it is no number with this decimal mark."""
    if _is_ambiguous(cell, mark):
        return None
    digits = cell
    if mark == "," or not _NUMBER.fullmatch(cell):
        whole, _, fraction = cell.partition(mark or ".")
        if re.fullmatch(r"[+-]?[1-9][0-9]{0,2}([.,' ][0-9]{3})+", whole):
            whole = re.sub("[.,' ]", "", whole)
        digits = "" if "." in whole else f"{whole}.{fraction}" if fraction else whole
    return digits if _NUMBER.fullmatch(digits) else None


def _is_ambiguous(cell: str, mark: str | None) -> bool:
    return mark is None and "," in cell and bool(MAY_BE_GROUPED.fullmatch(cell))


def parse_number(cell: str, mark: str | None, index: int) -> float:
    """The value of a cell on the line `index`, or `InputError`."""
    if (digits := normalise_number(cell, mark)) and abs(value := float(digits)) < float("inf"):
        return value
    if _is_ambiguous(cell, mark):
        cause = Text(
            "a comma in this row may mark decimals or thousands; save plain numbers with decimal points",
            "カンマが小数点か桁区切りか判別できません。桁区切りなし、小数点は . で保存してください",
        )
    elif _PLACEHOLDER.fullmatch(cell):
        cause = Text("{cell} is not a number", "{cell} は数値ではありません", cell=quoted(cell))
    else:
        cause = Text(
            "a value in this row is not a number, or has another decimal mark than the rest",
            "この行の値が数値でないか、小数点の記号が他の行と異なります",
        )
    raise InputError(cause, line=index + 1)
