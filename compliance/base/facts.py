"""What a kind offers to the engine: facts about a declaration, for rules to compare with limits."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from types import MappingProxyType
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from compliance.base.doubts import Doubt
from compliance.base.fields import Declaration, Model
from compliance.base.figures import Drawing, Table
from compliance.base.outlines import Outline
from compliance.base.parts import Composite, ModeNames, WithResults
from compliance.base.second_readings import SecondReading
from compliance.quantities import Dimension, Interval, Quantity, decibels
from compliance.readers.files import Files
from compliance.text import Subject, Text, verbatim

T = TypeVar("T")

MEGAHERTZ = 1e6

MaskRows = tuple[tuple[Interval, Quantity], ...]


class Explanation(NamedTuple):
    """What a report tells about a fact. None of it bears on the verdict, so it is made only when it is asked for."""

    where: Text | None = None
    remedy: Callable[[], Text] | None = None  # what would pass
    details: Mapping[str, Quantity] | None = None
    notes: Sequence[Text] = ()
    tables: Sequence[Table] = ()
    drawings: Sequence[Drawing] = ()


_NOTHING_TO_TELL = Explanation()


class Fact(NamedTuple):
    """One thing that is known about a declaration. With no `value`, a doubt says what to supply."""

    value: Quantity | bool | str | None
    pointer: str
    subject: Text | None = None
    other_end: Quantity | None = None  # `value` is one end of a range that must comply as a whole
    limit: Quantity | None = None  # the limit in force, where it depends on the declaration
    lower: "Fact | None" = None  # a lower bound, which fails the rule by itself if it is over the limit
    doubts: Sequence[Doubt] = ()  # why the value may not be final
    exempt: Text | None = None  # why the rule does not bind this subject
    excused: Text | None = None  # why the method accepts this subject without a value
    uncertainty: float = 0.0  # in the unit of the margin
    has_omission: bool = False  # part of its evidence was excused, which every report must show
    explain: Callable[[], Explanation] | None = None
    outline: Callable[[], Outline] | None = None  # of an area that is only drawn; a second reading warns if it grows
    bound: Quantity | None = None  # what the value may reach by a more cautious method than the official one

    @property
    def key(self) -> str:
        """Names the subject in every language, and stays the same when its words change."""
        subject = self.subject
        return subject.key if isinstance(subject, Subject) else subject.render("en") if subject else ""

    @property
    def own_key(self) -> str:
        """The key that the fact was derived with, before a rule's conditions added a channel or an antenna to it."""
        return self.subject.own_key if isinstance(self.subject, Subject) else self.key

    def explained(self) -> Explanation:
        return self.explain() if self.explain else _NOTHING_TO_TELL


class Progress(Protocol):
    """Is told about one long calculation."""

    def expect(self, seconds: float) -> None: ...

    def show(self, done: int, total: int) -> None: ...


@dataclass(slots=True)
class Context:
    """What the facts of one declaration share."""

    files: Files
    drawings: bool = False
    memo: dict[object, Any] = field(default_factory=dict)
    progress: Progress | None = None
    features: Mapping[str, Any] = field(default_factory=dict)
    mode: ModeNames | None = None  # in a product
    is_second_reading: bool = False  # only the status matters, and the value of what does not pass
    parsed: dict[object, Any] = field(default_factory=dict)  # like `memo`, for what no second reading changes

    def for_second_reading(self) -> "Context":
        return Context(self.files, features=self.features, mode=self.mode, is_second_reading=True, parsed=self.parsed)


@dataclass(slots=True)
class Question(Generic[T]):
    """A rule's request for a fact. `terms` are the legal figures that deriving it takes."""

    context: Context
    terms: T
    limit: Quantity | None = None  # of an `at_most` rule
    mask: MaskRows = ()


class FactType(NamedTuple):
    """A fact that rules may name. `holds` is its type: a dimension, `bool`, the words that it may be, or "mask"."""

    derive: Callable[[Any, Question[Any]], list[Fact]]
    holds: Dimension | type[bool] | tuple[str, ...] | str
    meaning: Text
    needs: tuple[str, ...] = ()
    sets_limit: bool = False
    bandwidth: float | None = None  # the reference bandwidth of a level
    either_form: bool = False  # a total or a density per MHz, as it is declared
    name: Text | None = None  # what people call it where it is a condition
    reads: str | None = None  # the section of a declaration that only such facts read
    limit_form: str = "at_most"  # of the limit that it sets


# How a fact is measured: from a declaration, a question and the pointers of its incomplete results, to what it needs.
Planner = Callable[[Any, Question[Any], Collection[str]], Iterable[object]]


# Takes the declaration and a `Question`, and yields the doubts about one declared feature.
FeatureCheck = Callable[[Any, Any], Iterable[Doubt]]


class Kind(NamedTuple):
    """A kind of declaration: its model, the terms that its packs may set, and the facts that their rules may name."""

    model: type[Declaration]
    terms: type[Model]
    facts: Mapping[str, FactType]
    has_categories: bool = False  # and, with them, features
    load_planners: Callable[[], Mapping[str, Planner]] = dict  # by the name of the fact; a check needs none
    second_readings: Sequence[SecondReading] = ()
    add_results: Callable[[Any, Context], WithResults] | None = None  # the tables that `results` names
    feature_checks: Mapping[str, FeatureCheck] = MappingProxyType({})  # by the name of the feature
    composite: Composite | None = None  # for a kind that is made of modes


class MissingError(Exception):
    """A field that a fact needs was not declared."""

    def __init__(self, pointer: str) -> None:
        self.pointer = pointer


def need(value: T | None, pointer: str) -> T:
    if value is None:
        raise MissingError(pointer)
    return value


def term(value: T | None) -> T:
    """A term that `FactType.needs` lists. It is never None, because a pack that lacks it is refused on loading."""
    assert value is not None
    return value


@lru_cache(maxsize=1024)
def field_name(pointer: str) -> str:
    """`/antennas/0/gain` as `antennas[0].gain`."""
    steps = pointer.split("/")[1:]
    return "".join(f"[{step}]" if step.isdigit() else f".{step}" for step in steps).removeprefix(".")


def supply(pointer: str) -> Text:
    return Text("supply `{field}`", "`{field}` を記載してください", field=field_name(pointer))


def not_declared(pointer: str, more: Text | None = None) -> list[Doubt]:
    values = {"field": field_name(pointer), "more": more}
    return [Doubt("not-declared", pointer, values, wording="with_advice" if more else "message")]


def missing(pointer: str, subject: Text | None = None) -> Fact:
    return Fact(None, pointer, subject, doubts=not_declared(pointer))


@lru_cache(maxsize=1024)
def numbered(noun: Text, index: int, name: str | None = None) -> Subject:
    """A subject such as `antenna 1 (array)`."""
    suffix = f" {index + 1} ({name})" if name else f" {index + 1}"
    return Subject(Text(noun.en + suffix, noun.ja + suffix), noun.en + suffix, (noun.en, index))


def named(name: str | None, noun: Text, index: int) -> Text:
    return verbatim(name) if name else numbered(noun, index)


@lru_cache(maxsize=1024)
def hertz(value: float) -> Quantity:
    return Quantity(float(value), Dimension.FREQUENCY)


def metres(value: float) -> Quantity:
    return Quantity(value, Dimension.LENGTH)


def dbm(value: float, bandwidth: float | None = None) -> Quantity:
    return Quantity(value, Dimension.POWER, bandwidth)


def per_megahertz(density: Quantity) -> float:
    return density.value + decibels(MEGAHERTZ / (density.bandwidth or MEGAHERTZ))


def dbi(value: float) -> Quantity:
    return Quantity(value, Dimension.GAIN)


def db(value: float) -> Quantity:
    return Quantity(value, Dimension.DECIBELS)


def between(low: float, high: float) -> Text:
    return Text("{low} to {high}", "{low}～{high}", low=hertz(low), high=hertz(high))
