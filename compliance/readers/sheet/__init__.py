r"""Presents a delimited text file or a workbook as rows and cells, however it was saved.

Exports often pass through Excel, which changes their encoding, separator, quotes and decimal mark. `Sheet` hides
that from the readers. `cells` and `numerals` define how one line and one number are read; `grid` and `shapes` get
the same results with numpy, for files of a million rows.

>>> (sheet,) = read_sheets(b"Res. BW;1 MHz\n100;-70,25\n101;-68,5")
>>> sheet.find("resbw"), sheet.numbers(1, 3, (0, 1)).tolist()
(0, [[100.0, -70.25], [101.0, -68.5]])
"""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

from compliance import caps
from compliance.errors import InputError
from compliance.readers.decoding import recode_as_utf_8
from compliance.readers.sheet.block import read_block, read_cells
from compliance.readers.sheet.cells import find_delimiter, split
from compliance.readers.sheet.grid import Grid
from compliance.readers.sheet.lines import Lines
from compliance.readers.sheet.numerals import is_numeral
from compliance.readers.sheet.shapes import Array
from compliance.readers.workbook import UnstoredFormulas, read_workbook
from compliance.text import Text

__all__ = ["HEAD", "Array", "Sheet", "is_numeral", "read_sheets", "simplify"]

# Settings and titles stand within this many lines of the top.
HEAD = 2_000


def simplify(words: str) -> str:
    """A key or name with only its letters and digits, in lower case."""
    return re.sub(r"[\W_]", "", words.lower())


def read_sheets(data: bytes) -> list["Sheet"]:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return [Sheet(page.lines, "\t", page.name, page.hidden, page.unstored) for page in read_workbook(data)]
    text = recode_as_utf_8(data).replace(b"\0", b"").removesuffix(b"\x1a")
    count = text.count(b"\n") + 1
    if count > caps.TRACE_POINTS + HEAD:
        raise InputError(Text("the file has more than {n} rows", "行数が {n} を超えています", n=caps.TRACE_POINTS))
    lines = Lines(text, count)
    return [Sheet(lines, find_delimiter(islice(lines, HEAD)))]


class Sheet:
    """Lines, indexed from 0, that are split into cells on demand."""

    def __init__(
        self,
        lines: Sequence[str],
        delimiter: str,
        name: str = "",
        hidden: bool = False,
        unstored: tuple[UnstoredFormulas, ...] = (),
    ) -> None:
        self.lines = lines if isinstance(lines, Lines) else Lines.of(lines)
        self.delimiter = delimiter
        self.name = name  # this and the rest are for a workbook
        self.hidden = hidden
        self.unstored = unstored

    def __len__(self) -> int:
        return len(self.lines)

    def cells(self, index: int) -> list[str]:
        """The trimmed cells of a line, without the empty ones that Excel pads it with."""
        return split(self.lines[index], self.delimiter) if index < len(self) else []

    def key(self, index: int) -> str:
        """The first cell of a line, simplified."""
        return simplify("".join(self.cells(index)[:1]))

    def find(self, key: str, start: int = 0) -> int | None:
        """The first line from `start`, within `HEAD`, whose first cell matches a pattern once simplified."""
        return next((i for i, word in self._head if i >= start and re.fullmatch(key, word)), None)

    @cached_property
    def _head(self) -> list[tuple[int, str]]:
        return [(i, self.key(i)) for i in self.lines.find_text_lines(0, HEAD)]

    def next_filled(self, start: int) -> int:
        return next((i for i in range(start, len(self)) if self.cells(i)), len(self))

    def text_lines(self) -> Iterator[int]:
        """Every line that does not start with a number."""
        return self.lines.find_text_lines(0, len(self))

    def end_of_numbers(self, start: int) -> int:
        """The line after a block of rows that start with numbers, blank lines included."""
        return next(self.lines.find_text_lines(start, len(self)), len(self))

    def numbers(self, start: int, stop: int, columns: Sequence[int], width: int | None = None) -> Array:
        """The given columns of a block of lines, one array row for each line that is not blank.

        A row with more than `width` cells is refused: decimal commas have probably split its numbers.
        """
        return read_block(self.lines, self.delimiter, range(start, min(stop, len(self))), columns, width)

    def convert(self, rows: Sequence[tuple[int, Sequence[str]]]) -> Array:
        """Numbers from the cells of numbered lines, with one decimal mark for each column."""
        return read_cells(rows, self.delimiter)

    def distinct(self, start: int, column: int) -> set[str]:
        """What a column holds, from a line to the end."""
        grids = (Grid(self.lines, batch, self.delimiter) for batch in self.lines.batches(start, len(self)))
        return {cell for grid in grids for cell in grid.distinct(column)}

    def line_of(self, start: int, row: int) -> int:
        """The line number, from 1, of a row of the numbers that begin at `start`."""
        for batch in self.lines.batches(start, len(self)):
            rows = Grid(self.lines, batch, self.delimiter).rows
            if 0 <= row < len(rows):
                return int(rows[row]) + 1
            row -= len(rows)
        return start + 1
