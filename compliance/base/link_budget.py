"""A link budget, line by line, so that a reviewer can redo it by hand."""

from collections.abc import Sequence
from typing import NamedTuple

from compliance.base.figures import Table
from compliance.text import Text


class Line(NamedTuple):
    """A term with the sign that it is added with, or a total whose name starts with `=`."""

    name: Text
    value: float
    unit: str = "dB"


def budget_table(lines: Sequence[Line]) -> Table:
    columns = (Text("Item", "項目"), Text("Value", "値"), Text("Unit", "単位"))
    return Table(Text("Link budget", "回線計算"), columns, [(name, value + 0.0, unit) for name, value, unit in lines])
