"""Reads a block of rows into an array: in bulk, except for irregular lines and cells, which are read one by one."""

from collections.abc import Sequence

import numpy as np

from compliance.errors import InputError
from compliance.readers.sheet.grid import Grid
from compliance.readers.sheet.lines import Lines
from compliance.readers.sheet.numerals import DecimalMarks, parse_number
from compliance.readers.sheet.shapes import Array, Column
from compliance.text import Text


def read_block(lines: Lines, delimiter: str, block: range, columns: Sequence[int], width: int | None) -> Array:
    """With several faults, the error names a row of the wrong width, or else the leftmost column's first bad cell."""
    least = max(columns) + 1
    # Each cell takes at least a byte, which limits the array when many blank lines stand under a wide header.
    values = np.empty((min(len(block), lines.size(block) // least), len(columns)), order="F")
    marks = DecimalMarks(len(columns), delimiter)
    while True:
        count, used = 0, set()
        faults: dict[int, InputError] = {}
        for batch in lines.batches(block.start, block.stop):
            grid = Grid(lines, batch, delimiter)
            _check_widths(grid, least, width)
            if not len(grid.rows):
                continue
            found = [Column(grid, column) for column in columns]
            for c, column in enumerate(found):
                marks.observe(c, column.list_samples())
            used.add(decided := marks.decide())
            for c, column in enumerate(found):
                try:
                    if c not in faults:
                        values[count : count + len(grid.rows), c] = column.values(decided[c])
                except InputError as fault:
                    faults[c] = fault
            count += len(grid.rows)
        if len(used) <= 1:  # otherwise a late row revealed the decimal mark, so the block is read again
            break
    if faults:
        raise faults[min(faults)]
    if not count:
        raise _no_rows_error()
    return values[:count]


def read_cells(rows: Sequence[tuple[int, Sequence[str]]], delimiter: str) -> Array:
    if not rows:
        raise _no_rows_error()
    columns = list(zip(*(cells for _, cells in rows), strict=True))
    marks = DecimalMarks(len(columns), delimiter)
    for c, column in enumerate(columns):
        marks.observe(c, column)
    values = np.empty((len(rows), len(columns)))
    for c, (column, mark) in enumerate(zip(columns, marks.decide(), strict=True)):
        values[:, c] = [parse_number(cell, mark, i) for (i, _), cell in zip(rows, column, strict=True)]
    return values


def _no_rows_error() -> InputError:
    return InputError(Text("the file holds no rows of numbers", "数値の行がありません"))


def _check_widths(grid: Grid, least: int, most: int | None) -> None:
    wrong = grid.widths < least if most is None else (grid.widths < least) | (grid.widths > most)
    if not wrong.any():
        return
    index, found = int(grid.rows[wrong.argmax()]), int(grid.widths[wrong.argmax()])
    if found < least:
        cause = Text(
            "the row has {found} of {least} values",
            "値が {least} 個必要ですが {found} 個です",
            found=found,
            least=least,
        )
    else:
        cause = Text(
            "the row has {found} values, not {most}; name every column in a header, and use decimal points",
            "値が {most} 個のはずですが {found} 個あります。全ての列に見出しを付け、小数点には . を使ってください",
            found=found,
            most=most,
        )
    raise InputError(cause, line=index + 1)
