"""The report: one model from which every format is rendered."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Literal, TypeVar

from pydantic import Field
from pydantic_core import CoreSchema, core_schema

from compliance.base.figures import Description, Drawing, Rating
from compliance.base.parts import TableCell
from compliance.text import Language, Text

Edition = Literal["ordinance", "report"]
EDITIONS: tuple[Edition, ...] = ("ordinance", "report")

Status = Literal["not-applicable", "pass", "incomplete", "fail", "invalid"]
STATUSES: tuple[Status, ...] = ("not-applicable", "pass", "incomplete", "fail", "invalid")  # best to worst


class _Opaque:
    def __get_pydantic_core_schema__(self, *_: object) -> CoreSchema:
        return core_schema.any_schema()


T = TypeVar("T")
# What renderers use but the JSON report leaves out.
Unlisted = Annotated[T, _Opaque(), Field(exclude=True)]


def worst(statuses: Iterable[Status]) -> Status:
    return max({"pass", *statuses}, key=STATUSES.index)


@dataclass(slots=True)
class Amount:
    """An unrounded number with its unit."""

    value: float
    unit: str


@dataclass(slots=True)
class Table:
    """Figures behind a result, such as a link budget."""

    title: str
    columns: list[str]
    rows: list[list[str | float | None]]
    working: Unlisted[bool] = field(default=False, repr=False, compare=False)


@dataclass(slots=True)
class Waiver:
    """A waiver of the declaration, and what became of it. `refused` is what a strict run did not let it forgive."""

    rule: str
    reason: str
    expires: str
    state: Literal["applied", "expired", "unused", "ignored"]
    pointer: str
    line: int | None
    column: int | None
    status: Literal["incomplete", "fail"] | None = None
    subject: str | None = None
    refused: Literal["fail", "warning"] | None = None
    mode: str | None = None


@dataclass(slots=True)
class Doubt:
    """A question about the input. One that `blocks` keeps its result from a verdict; the others warn."""

    code: str
    blocks: bool
    message: str
    pointer: str
    line: int | None
    column: int | None
    answer: str | None = None
    cell: TableCell | None = None


@dataclass(slots=True)
class Tabulated:
    """A result of a product as a row of a test report. `value` and `limit` are in `unit`, which is the law's."""

    item: str  # the fact that its rule reads
    subject: str  # but for the mode, channel and voltage
    frequency: float | None = None  # of an emission, in MHz
    measured: Amount | None = None  # what a deviation was worked out from
    value: float | str | None = None
    limit: str = ""
    unit: str = ""
    margin: Amount | None = None
    more_digits: int = 0  # than usual, to tell the value from its limit


@dataclass(slots=True)
class Result:
    """One rule applied to one subject. A margin is positive on the safe side; only a pass or a fail has one."""

    rule: str
    title: str
    status: Status
    subject: str | None
    key: str
    message: str
    help: str | None
    value: Amount | None
    limit: Amount | None
    margin: Amount | None
    marginal: bool
    source: str
    pointer: str
    line: int | None
    column: int | None
    details: dict[str, Amount]
    notes: list[str]
    tables: list[Table]
    waiver: Waiver | None = None
    where: Unlisted[Text | None] = field(default=None, repr=False, compare=False)
    explanation: Unlisted[Text | None] = field(default=None, repr=False, compare=False)
    drawings: Unlisted[Sequence[Drawing]] = field(default=(), repr=False, compare=False)
    doubts: list[Doubt] = field(default_factory=list)
    about: Unlisted[Text | None] = field(default=None, repr=False, compare=False)  # the subject, in every language
    stated: Unlisted[tuple[object, object]] = field(default=(None, None), repr=False, compare=False)  # for people
    mode: str | None = None  # in a product; `subject` and `key` then start with it
    channel: Amount | None = None
    voltage: Amount | None = None
    cell: TableCell | None = None
    tabulated: Unlisted[Tabulated | None] = field(default=None, repr=False, compare=False)
    bound_margin: Unlisted[Amount | None] = field(default=None, repr=False, compare=False)  # if less than `margin`

    @property
    def is_finding(self) -> bool:
        """Whether it fails, is incomplete or is marginal. A pass with a warning is not: see `doubts`."""
        return self.marginal or self.status in ("fail", "incomplete")

    @property
    def has_omission(self) -> bool:
        """Whether part of the evidence was excused, which every report shows."""
        return "omitted_from" in self.details


@dataclass(slots=True)
class Problem:
    """Why a declaration is invalid, and where."""

    message: str
    pointer: str
    line: int | None
    column: int | None


@dataclass(slots=True, frozen=True)
class Digest:
    """An evidence file, by its name in the declaration. It is `outside` if it is not below the declaration's folder."""

    file: str
    sha256: str
    outside: bool = False


@dataclass(slots=True, frozen=True, order=True)
class PackDigest:
    """A file of rules or a house schema. `added` is false for those that ship with the tool."""

    added: bool
    file: str
    sha256: str


@dataclass(slots=True, frozen=True)
class Unchecked:
    """A condition of the law that binds the equipment, but that no rule judges."""

    title: str
    source: str


@dataclass(slots=True)
class Instrument:
    """A measuring instrument, as declared."""

    name: str
    model: str | None
    serial_number: str | None
    calibration_date: str | None
    calibration_due: str | None


@dataclass(slots=True)
class Filing:
    """The particulars of the test, as declared. `test_dates` are in order."""

    applicant: str | None
    maker: str | None
    model: str | None
    serial_number: str | None
    laboratory: str | None
    test_dates: list[str]
    conditions: str | None
    instruments: list[Instrument]
    report_number: str | None = None
    certificate_number: str | None = None


@dataclass(slots=True)
class ModeReport:
    """The verdict on one mode of a product: its worst result."""

    name: str
    category: str
    status: Status
    description: Unlisted[Description | None] = field(default=None, repr=False, compare=False)
    rating: Unlisted[Rating | None] = field(default=None, repr=False, compare=False)


@dataclass(slots=True)
class DeclarationReport:
    """The verdict on one declaration: its worst result, or invalid."""

    file: str
    kind: str | None = None
    category: str | None = None
    name: str | None = None
    status: Status = "invalid"
    sha256: str | None = None
    errors: list[Problem] = field(default_factory=list)
    results: list[Result] = field(default_factory=list)
    waivers: list[Waiver] = field(default_factory=list)
    evidence: list[Digest] = field(default_factory=list)
    packs: Unlisted[Sequence[PackDigest]] = field(default=(), repr=False)
    lines: Unlisted[Sequence[str]] = field(default=(), repr=False, compare=False)
    unchecked: list[Unchecked] = field(default_factory=list)
    filing: Filing | None = None
    description: Unlisted[Description | None] = field(default=None, repr=False, compare=False)
    # The user's own strings that hold a backtick, which in our sentences marks a key.
    backticked: Unlisted[Sequence[str]] = field(default=(), repr=False, compare=False)
    # By status, the results that a report of findings has left out of `results`.
    counted: Unlisted[dict[str, int]] = field(default_factory=dict, repr=False, compare=False)
    modes: list[ModeReport] = field(default_factory=list)


@dataclass(slots=True)
class DecisionRule:
    """How results were decided, and what the exit code forgives."""

    statement: str
    guard_band: Amount
    fail_marginal: bool
    allow_incomplete: bool
    waivers: bool
    strict: bool = False


@dataclass(slots=True)
class Law:
    """A body of law, and the date of the text that was read."""

    title: str
    as_in_force: str


@dataclass(slots=True)
class Provenance:
    """What produced the report."""

    tool: str
    version: str
    edition: Edition
    law: list[Law]
    notice: str
    packs: list[PackDigest]


@dataclass(slots=True)
class Report:
    """The report of one run of compliance. Its status is that of its worst declaration."""

    format: Literal[1]
    edition: Edition
    language: Language
    status: Status
    exit_code: int
    decision_rule: DecisionRule
    provenance: Provenance
    skipped: list[str]
    declarations: list[DeclarationReport]
