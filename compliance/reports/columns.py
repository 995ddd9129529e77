"""Tables for people: their cells, and their alignment on a terminal."""

import math
import unicodedata
from collections.abc import Iterator, Sequence

from compliance.engine.report import Result, Table
from compliance.reports.escaping import plain


def cells(table: Table) -> list[list[str]]:
    if table.working:
        return [list(row) for row in zip(*map(_to_redo, zip(*table.rows, strict=True)), strict=True)]

    def text(cell: str | float | None) -> str:
        if isinstance(cell, str) or cell is None:
            return cell or ""
        return f"{cell:.2f}" if cell == 0 or 0.1 <= abs(cell) < 1e9 else f"{cell:.3g}"

    return [[text(cell) for cell in row] for row in table.rows]


def _to_redo(column: Sequence[str | float | None]) -> list[str]:
    """The fewest decimals that hold every number of a column, or else four significant digits of each."""
    numbers = [cell for cell in column if isinstance(cell, int | float)]
    exact = next((n for n in range(4) if all(math.isclose(round(each, n), each) for each in numbers)), None)

    def text(number: float) -> str:
        if exact is not None:
            return f"{number:.{exact}f}"
        if not 1e-7 <= abs(number) < 1e9:
            return f"{number:.4g}"
        return f"{number:.{max(3 - math.floor(math.log10(abs(number))), 0)}f}"

    return [text(cell) if isinstance(cell, int | float) else cell or "" for cell in column]


def titled_tables(results: Sequence[Result]) -> Iterator[tuple[str, Table]]:
    """The results' tables, each with its heading. Working that several rules share is given once."""
    given: list[Table] = []
    for result in results:
        for table in (each for each in result.tables if each not in given):
            given += [table] if table.working else []
            yield table.title + (f": {result.subject}" if result.subject else ""), table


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
