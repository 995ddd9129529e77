"""Tables of working, from which a reader redoes a calculation: each is given once, with enough digits."""

import math
from collections.abc import Iterator, Sequence

from compliance.engine.report import Result, Table


def with_enough_digits(column: Sequence[str | float | None]) -> list[str]:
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
