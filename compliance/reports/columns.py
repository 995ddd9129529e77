"""Tables for people: their cells, and their alignment on a terminal."""

import unicodedata
from collections.abc import Sequence

from compliance.engine.report import Table
from compliance.reports.escaping import plain
from compliance.reports.working import with_enough_digits


def cells(table: Table) -> list[list[str]]:
    if table.working:
        return [list(row) for row in zip(*map(with_enough_digits, zip(*table.rows, strict=True)), strict=True)]

    def text(cell: str | float | None) -> str:
        if isinstance(cell, str) or cell is None:
            return cell or ""
        return f"{cell:.2f}" if cell == 0 or 0.1 <= abs(cell) < 1e9 else f"{cell:.3g}"

    return [[text(cell) for cell in row] for row in table.rows]


def numeric_columns(table: Table) -> set[int]:
    return {index for row in table.rows[:1] for index, cell in enumerate(row) if not isinstance(cell, str)}


def width(text: str) -> int:
    """The columns that text takes on a terminal."""
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def aligned(rows: Sequence[Sequence[str]], right: set[int] | frozenset[int] = frozenset()) -> list[str]:
    safe = [[plain(cell) for cell in row] for row in rows]
    widths = [max(map(width, column)) for column in zip(*safe, strict=True)]
    lines = []
    for row in safe:
        gaps = [" " * (size - width(cell)) for cell, size in zip(row, widths, strict=True)]
        padded = (gap + cell if i in right else cell + gap for i, (cell, gap) in enumerate(zip(row, gaps, strict=True)))
        lines.append("  ".join(padded).rstrip())
    return lines
