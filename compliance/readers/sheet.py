"""Rows and cells of a delimited text file or workbook, however it was saved."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from compliance import caps
from compliance.errors import InputError
from compliance.quantities.parsing import normalised
from compliance.readers.decoding import decode
from compliance.readers.workbook import Unstored, read_workbook
from compliance.text import Text, quoted

Array = NDArray[np.float64]

# Settings and titles stand within this many lines of the top.
HEAD = 2_000
_LONGEST_LINE = 20_000
_LONGEST_CELL = 300

_NUMBER = re.compile(r"[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]{1,3})?")
_NUMERAL = re.compile(r"[+-]?[.,]?[0-9][0-9.,' ]*+(?:[eE][+-]?[0-9]{1,3})?")
_MAY_BE_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
# Normalising makes a minus sign of every dash, the one in ピーク too.
_LONG_VOWEL = re.compile(r"(?<=[ァ-ヶ])-(?![0-9.])")
# What instruments and spreadsheets write for a missing number. Nothing else is echoed,
# because a declaration from a third party may name any file at all.
_PLACEHOLDER = re.compile(r"(?i)[+-]?(nan|inf|1[.,]#[a-z0-9]{1,5})|#[a-z/0]{3,6}[!?]?|n/a|-+")


def is_numeral(cell: str) -> bool:
    return bool(_NUMERAL.fullmatch(cell))


def simplified(words: str) -> str:
    """A key or name with only its letters and digits, in lower case."""
    return re.sub(r"[\W_]", "", words.lower())


def read_sheets(data: bytes) -> list["Sheet"]:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return [Sheet(page.lines, "\t", page.name, page.hidden, page.unstored) for page in read_workbook(data)]
    text = decode(data, latin_1=True).replace("\0", "").removesuffix("\x1a")
    lines = text.split("\n", caps.TRACE_POINTS + HEAD)
    if len(lines) > caps.TRACE_POINTS + HEAD:
        raise InputError(Text("the file has more than {n} rows", "行数が {n} を超えています", n=caps.TRACE_POINTS))
    return [Sheet(lines, _delimiter(lines))]


def _delimiter(lines: list[str]) -> str:
    """The separator that most rows of numbers use. A comma may be a decimal mark, so it ranks last."""
    sample = (normalised(line[:200].replace("\t", "\0")) for line in lines[:HEAD])
    rows = (line for line in sample if re.match(r"[\0,;|\"' ]*([+-]?\.?[0-9]|P_)", line))
    votes: Counter[str] = Counter()
    for row in islice(rows, 200):
        bare = re.sub(r'"[^"]*"', "0", row).replace(",\0", ",").replace("\0,", ",")
        spaced = re.fullmatch(r"[0-9]+(,[0-9]+)?( [+-]?[0-9]+(,[0-9]+)?)+", bare)
        votes[" " if spaced else next((mark for mark in ";\0|," if mark in bare), " ")] += 1
    return votes.most_common(1)[0][0].replace("\0", "\t") if votes else ","


class Sheet:
    """Lines, indexed from 0, that are split into cells on demand."""

    def __init__(
        self,
        lines: list[str],
        delimiter: str,
        name: str = "",
        hidden: bool = False,
        unstored: tuple[Unstored, ...] = (),
    ) -> None:
        self.lines = lines
        self.delimiter = delimiter
        self.name = name  # this and the rest are for a workbook
        self.hidden = hidden
        self.unstored = unstored

    def __len__(self) -> int:
        return len(self.lines)

    def cells(self, index: int) -> list[str]:
        """The trimmed cells of a line, without the empty ones that Excel pads it with."""
        line = self.lines[index][:_LONGEST_LINE] if index < len(self.lines) else ""
        if not line.isascii():
            line = _LONG_VOWEL.sub("ー", "\t".join(map(normalised, line.split("\t"))))
        if '"' in line:
            cells = next(csv.reader([line], delimiter=self.delimiter, skipinitialspace=True))
        else:
            cells = line.split(None if self.delimiter == " " else self.delimiter)
        cells = [cell.strip().removeprefix("'") for cell in cells]
        if len(line) > _LONGEST_CELL:  # keeps every pattern quick; the mark stops a cut number from being read
            cells = [cell if len(cell) <= _LONGEST_CELL else cell[:_LONGEST_CELL] + " [cut]" for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def key(self, index: int) -> str:
        """The first cell of a line, simplified."""
        return simplified("".join(self.cells(index)[:1]))

    def find(self, key: str, start: int = 0) -> int | None:
        """The first line of the head, from `start`, whose simplified first cell matches a pattern."""
        return next((i for i, word in self._head if i >= start and re.fullmatch(key, word)), None)

    @cached_property
    def _head(self) -> list[tuple[int, str]]:
        return [(i, self.key(i)) for i in range(min(len(self), HEAD)) if self._is_wordy(i)]

    def next_filled(self, start: int) -> int:
        return next((i for i in range(start, len(self)) if self.cells(i)), len(self))

    def wordy_lines(self) -> Iterator[int]:
        """Every line that does not start with a number."""
        return filter(self._is_wordy, range(len(self)))

    def _is_wordy(self, index: int) -> bool:
        first = self.lines[index].lstrip(" \t\"'+-.,;")[:1]
        return bool(first) and not first.isdigit()

    def end_of_numbers(self, start: int) -> int:
        """The line after a block of rows that start with numbers, blank lines included."""
        return next((i for i in range(start, len(self)) if self._is_wordy(i)), len(self))

    def numbers(self, start: int, stop: int, columns: Sequence[int], width: int | None = None) -> Array:
        """The given columns of a block of lines, one array row for each line that is not blank.

        A row with more than `width` cells is refused: decimal commas have probably split its numbers.
        """
        values = self._clean_numbers(start, stop, columns, width)
        if values is None:
            rows = [(i, cells) for i in range(start, stop) if (cells := self.cells(i))]
            rows = [(i, cells) for i, cells in rows if not re.match("#( |$)", cells[0])]
            for index, cells in rows:
                _check_width(index, len(cells), max(columns) + 1, width)
            values = self.convert([(i, [cells[c] for c in columns]) for i, cells in rows])
        return values

    def _clean_numbers(self, start: int, stop: int, columns: Sequence[int], width: int | None) -> Array | None:
        """The fast way, for a block of nothing but plain numbers. Anything else takes the careful way."""
        block = self.lines[start:stop]
        if self.delimiter == ";" and any("," in line for line in block[:3]):
            return None
        if not any(line.strip() for line in block[:3]):
            return None
        try:
            delimiter = None if self.delimiter == " " else self.delimiter
            values = np.loadtxt(block, delimiter=delimiter, comments=None, ndmin=2)
        except ValueError:
            return None
        if not max(columns) < values.shape[1] <= (width or values.shape[1]) or not np.isfinite(values).all():
            return None
        return values if list(columns) == list(range(values.shape[1])) else values[:, list(columns)]

    def convert(self, rows: Sequence[tuple[int, Sequence[str]]]) -> Array:
        """Numbers from the cells of numbered lines, with one decimal mark for each column."""
        if not rows:
            raise InputError(Text("the file holds no rows of numbers", "数値の行がありません"))
        columns = list(zip(*(cells for _, cells in rows), strict=True))
        marks = [_decimal_mark(column) for column in columns]
        usual = next(filter(None, marks), None)
        if usual is None and self.delimiter == ";" and any("," in c for column in columns for c in column):
            usual = ","
        values = np.empty((len(rows), len(columns)))
        for c, (column, mark) in enumerate(zip(columns, marks, strict=True)):
            values[:, c] = [_number(cell, mark or usual, i) for (i, _), cell in zip(rows, column, strict=True)]
        return values

    def line_of(self, start: int, row: int) -> int:
        """The line number, from 1, of a row of the numbers that begin at `start`."""
        filled = (i for i in range(start, len(self)) if self.lines[i].strip(' \t,;"') and self.lines[i][0] != "#")
        return next((i for n, i in enumerate(filled) if n == row), start) + 1


def _check_width(index: int, found: int, least: int, most: int | None) -> None:
    if found < least:
        cause = Text(
            "the row has {found} of {least} values",
            "値が {least} 個必要ですが {found} 個です",
            found=found,
            least=least,
        )
        raise InputError(cause, line=index + 1)
    if most is not None and found > most:
        cause = Text(
            "the row has {found} values, not {most}; name every column in a header, and use decimal points",
            "値が {most} 個のはずですが {found} 個あります。全ての列に見出しを付け、小数点には . を使ってください",
            found=found,
            most=most,
        )
        raise InputError(cause, line=index + 1)


def _decimal_mark(column: Sequence[str]) -> str | None:
    """The decimal mark that a column's first unambiguous number shows."""
    for cell in column:
        marks = re.findall("[.,]", cell[:100])
        if marks and is_numeral(cell) and not _MAY_BE_GROUPED.fullmatch(cell):
            repeated = marks.count(marks[-1]) > 1
            return ",."[marks[-1] == ","] if repeated else marks[-1]
    return None


def _number(cell: str, mark: str | None, index: int) -> float:
    if mark is None and "," in cell and _MAY_BE_GROUPED.fullmatch(cell):
        cause = Text(
            "a comma in this row may mark decimals or thousands; save plain numbers with decimal points",
            "カンマが小数点か桁区切りか判別できません。桁区切りなし、小数点は . で保存してください",
        )
        raise InputError(cause, line=index + 1)
    digits = cell
    if mark == "," or not _NUMBER.fullmatch(cell):
        whole, _, fraction = cell.partition(mark or ".")
        if re.fullmatch(r"[+-]?[1-9][0-9]{0,2}([.,' ][0-9]{3})+", whole):
            whole = re.sub("[.,' ]", "", whole)
        digits = "" if "." in whole else f"{whole}.{fraction}" if fraction else whole
    if _NUMBER.fullmatch(digits) and abs(value := float(digits)) < float("inf"):
        return value
    if _PLACEHOLDER.fullmatch(cell):
        cause = Text("{cell} is not a number", "{cell} は数値ではありません", cell=quoted(cell))
    else:
        cause = Text(
            "a value in this row is not a number, or has another decimal mark than the rest",
            "この行の値が数値でないか、小数点の記号が他の行と異なります",
        )
    raise InputError(cause, line=index + 1)
