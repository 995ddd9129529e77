"""What a table of results holds, once it is read."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from compliance.quantities import Quantity
from compliance.text import Text

Section = Literal["unwanted_emissions", "receiver_emissions", "in_band_emissions", "leakage"]

# The columns whose figures are evidence.
MEASURED = (
    *("carrier", "power", "occupied_bandwidth", "lower_edge", "upper_edge"),
    *("bandwidth_10db", "spreading_bandwidth", "level"),
)


class Label(NamedTuple):
    """Words from a cell. A bare number has gained its column's unit, if there is one: `2412 MHz`, `3.3 V`."""

    text: str
    cell: str  # such as B2; for a label that continues, the cell where it was written


class Figure(NamedTuple):
    """A number as it was printed. `quantity` is the same in its dimension's own unit."""

    number: float
    unit: str
    step: float  # one in the last printed digit, in `unit`: 0.01 for 8.62
    quantity: Quantity
    text: str  # as a declaration would write it: "8.62 mW/MHz"
    below: bool  # printed as an upper bound: <0.01
    cell: str


class Limit(NamedTuple):
    """The laboratory's limit. `<25` and `25` have no `low`; `+/-50` has -50 and 50."""

    low: Figure | None
    high: Figure | None
    cell: str


class Verdict(NamedTuple):
    passed: bool
    shared: bool  # by several measured columns, so a fail may be due to any of them
    cell: str


class Addition(NamedTuple):
    """The analyser's reading, and the decibels that the row's factors add to it."""

    reading: Figure
    decibels: float
    rounding: float  # how far the factors' rounding may have moved that


class Sums(NamedTuple):
    """What the laboratory worked out from one measured figure. A deviation may be given in several units."""

    rated: Figure | None = None
    deviations: tuple[Figure, ...] = ()
    limits: tuple[Limit, ...] = ()
    margins: tuple[Figure, ...] = ()
    verdict: Verdict | None = None
    addition: Addition | None = None


class Row(NamedTuple):
    """A row with a measured figure, a file or an omission. What was not measured is absent.

    `labels` may hold mode, channel, voltage, port and file as they were written, and section, polarisation, detector,
    plane, omitted and noise_floor ("true" or "false") in a declaration's words. A section from a sheet's name has no
    cell. `figures` may hold those of `MEASURED`, and start, stop, frequency, rbw, duty, distance and cutoff.
    A range that is open at one end starts at 0 Hz, or stops at infinity.
    """

    line: int  # from 1
    labels: Mapping[str, Label]
    figures: Mapping[str, Figure]
    sums: Mapping[str, Sums]  # by measured column


class Table(NamedTuple):
    """The rows under one heading. There may be none, as in a plan that is not filled in yet."""

    sheet: str  # empty for a CSV file
    line: int  # of the heading
    columns: frozenset[str]
    rows: list[Row]
    unread: list[Text]  # numbers in this table that were not understood


class BadCell(NamedTuple):
    sheet: str
    cell: str
    cause: Text

    @property
    def text(self) -> Text:
        return Text("{place}: {cause}", "{place}: {cause}", place=place_of(self.sheet, self.cell), cause=self.cause)


class Results(NamedTuple):
    """Everything in one file. A row with a bad cell is in `errors` and in no table."""

    tables: list[Table]
    errors: list[BadCell]
    unread: list[Text]  # numbers outside every table, which may belong to any of them


def place_of(sheet: str, cell: str) -> str:
    """`Power!D4`, or `D4` in a CSV file."""
    return f"{sheet}!{cell}" if sheet and cell else sheet or cell
