"""What the dialog shows, and what accepting it changes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from compliance.engine.report import Problem
from compliance.page.edits import Edit
from compliance.page.posted import Posted
from compliance.run.draft.choices import Choice
from compliance.text import Text


class Asked(Posted):
    """The files are those of `drop`, or else of `folder`, which lies below the served one."""

    drop: str = ""
    folder: str = ""
    choices: Mapping[str, Choice] = {}
    aliases: Mapping[str, str] = {}  # for a name in a table, the index of the mode that it means
    antennas: Mapping[str, Sequence[int]] = {}  # those that take each pattern file


@dataclass
class Row:
    """One file, named as in the declaration. `entry` holds the keys that it would get."""

    name: str
    kind: Literal["sweep", "table", "correction", "pattern", "declaration", "unread", "other", "channel"]
    why: Text | None = None
    span: Text | None = None  # of a sweep
    assumed: list[Text] = field(default_factory=list)
    to_fill_in: list[Text] = field(default_factory=list)
    is_unplaced: bool = False
    is_declared: bool = False  # before this drop
    sections: Sequence[str] = ()
    modes: Sequence[str] = ()
    named_modes: Sequence[str] = ()  # by a sweep's path, or in a table's rows
    channel: float | None = None
    entry: Mapping[str, Any] = field(default_factory=dict)
    asks: Sequence[str] = ()  # the keys that the file leaves open
    opens: str = ""  # a declaration's name in the served folder

    @property
    def is_open(self) -> bool:
        return self.is_unplaced or bool(self.to_fill_in)

    @property
    def corrections(self) -> list[str]:
        return [each if isinstance(each, str) else each["gain"] for each in self.entry.get("correction", ())]


@dataclass
class Proposal:
    rows: list[Row]
    edits: list[Edit] = field(default_factory=list)
    errors: Sequence[Problem] = ()  # of the declaration, once it is changed
    is_design_invalid: bool = False  # the errors are then those that it has now
    sections: Sequence[str] = ()
    modes: Sequence[str] = ()
    channels: Sequence[float] = ()
    corrections: Sequence[str] = ()
    strange_modes: Sequence[str] = ()  # a table's names for modes that are not declared
    unmatched_modes: int = 0  # how many of those the person has not yet matched
    antennas: Sequence[str] = ()

    @property
    def open_points(self) -> int:
        """Until there are none, nothing may be accepted: a file that is forgotten could hide a fail."""
        return sum(row.is_open for row in self.rows) + self.unmatched_modes
