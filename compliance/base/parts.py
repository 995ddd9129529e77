"""How a declaration becomes the parts that are judged, and how their results find their way back.

Most declarations are one part. A product has a part for each mode. A part's tables of results are added to it as if
they had been typed, so a result may point at `/unwanted_emissions/40`, which is in no JSON file. Its `Origin` says
where that came from: the table named at `/results/1`, cell F12.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from compliance.base.doubts import Doubt
from compliance.base.fields import Declaration
from compliance.errors import InputError
from compliance.quantities import Interval, Quantity
from compliance.text import Text, folded


@dataclass(slots=True, frozen=True)
class TableCell:
    """Where a laboratory's table holds a value. `sheet` is empty for CSV, and `address` is such as F12."""

    file: str
    sheet: str
    address: str

    @property
    def table(self) -> str:
        return f"{self.file}, {self.sheet}" if self.sheet else self.file

    def __str__(self) -> str:
        return f"{self.file}, {self.sheet}!{self.address}" if self.sheet else f"{self.file}, {self.address}"


class Origin(NamedTuple):
    pointer: str  # in the declaration as it was written
    cell: TableCell | None = None


class ModeNames(NamedTuple):
    """The mode that is being judged, among those of its product."""

    own: str
    aliases: Mapping[str, Sequence[str]]  # of every mode, by its name
    has_own_results: bool = False  # `results` stands in the mode, so its tables need not name the mode

    def is_called(self, name: str) -> bool:
        return folded(name) in map(folded, (self.own, *self.aliases[self.own]))


class Outcome(NamedTuple):
    """What a kind may know of a verdict. `limit` is the nearer edge where the rule allows `intervals`."""

    facts: Collection[str]  # by name, those that the rule reads
    pointer: str
    status: str
    value: Quantity | None
    limit: Quantity | None
    intervals: Sequence[Interval]
    source: Text
    key: str = ""  # of its subject, as its fact was derived
    written_limit: Quantity | None = None  # as the rule gives it, unadjusted; of several, the first if that passes


# From a part's outcomes to further doubts, each with the index of the outcome that it bears on. A warning that it gives
# is shown whatever the status.
Review = Callable[[Sequence[Outcome]], Iterable[tuple[int, Doubt]]]


class WithResults(NamedTuple):
    """A declaration with the rows of its tables added."""

    declaration: Declaration
    origins: Mapping[str, Origin]  # by the pointer of what was added; one holds for everything below its pointer
    review: Review | None = None
    errors: Sequence[InputError] = ()


class Reads(NamedTuple):
    """What the rules of one category make use of."""

    knows_feature: Callable[[str, object], bool]  # with this value
    unread_sections: Collection[str]


class Mode(NamedTuple):
    """One mode of a product, as the JSON of a declaration of its own."""

    names: ModeNames
    value: dict[str, Any]
    written_at: Callable[[str], str]  # from a pointer into `value`, to the pointer into the product


class JudgedMode(NamedTuple):
    declaration: Any
    outcomes: Callable[[str], Sequence[Outcome]]  # of the rules that read one fact


class Together(NamedTuple):
    """What follows from the modes being in one case."""

    changes: Sequence[Mapping[str, object]]  # to each mode's declaration, by pointer
    unchecked: Sequence[tuple[Text, Text]]  # conditions that no rule judges, each with its source


class Composite(NamedTuple):
    """What a kind with modes offers in place of facts. `Reads` is None for an unknown category."""

    split: Callable[[dict[str, Any], Callable[[str], Reads | None]], list[Mode]]
    combine: Callable[[Any, Sequence[JudgedMode]], Together]
