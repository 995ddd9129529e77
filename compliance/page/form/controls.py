"""What the templates draw. Each control knows the JSON pointer of the value that it shows."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from compliance.page.form.keys import Key
from compliance.text import Text


@dataclass
class Input:
    """`type` is the JSON type that its text becomes, or "json" for a value that no control fits."""

    pointer: str
    text: str
    type: str
    unit: str = ""
    hint: Text | None = None  # an example, the default, or the product's shared value
    choices: Mapping[str, Text] = field(default_factory=dict)
    part: Text | None = None  # its name among the inputs of one field


@dataclass
class Field:
    """One value, or the few of a `list` or a `tuple`, which are written together. `more` is a pointer to ask for."""

    pointer: str
    key: Key
    inputs: list[Input]
    joins: str = ""
    more: str = ""


@dataclass
class Group:
    pointer: str
    key: Key
    shown: list["Control"] = field(default_factory=list)
    folded: list["Control"] = field(default_factory=list)


@dataclass
class Column:
    key: Key
    unit: str
    is_shown: bool
    is_fixed: bool  # required or filled, so it cannot be hidden
    is_wide: bool = False


@dataclass
class Row:
    """A cell is None where its value stands in `details`. A row that is no object is `whole` instead."""

    pointer: str
    number: int
    cells: list[Field | None] = field(default_factory=list)
    whole: "Control | None" = None
    details: Group | None = None
    has_details: bool = False
    holds_more: bool = False  # than its cells show


@dataclass
class Table:
    pointer: str
    key: Key
    columns: list[Column]
    rows: list[Row]
    items: list[Any]  # a blank row may follow, and a long list is cut short
    is_inherited: bool = False


Control = Field | Group | Table


@dataclass
class Section:
    name: str
    title: Text
    body: Group
    is_open: bool
