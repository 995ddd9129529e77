"""A rule as the engine applies it: one edition, with its limits parsed."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from compliance.base.choices import glossed
from compliance.base.facts import Fact, FactType, MaskRows
from compliance.base.fields import Model
from compliance.quantities import Interval, Quantity, equal
from compliance.text import Text, joined, verbatim

Form = Literal["at_most", "at_least", "within", "one_of", "required", "mask"]
FORMS: tuple[Form, ...] = ("at_most", "at_least", "within", "one_of", "required", "mask")
DERIVED = "derived"

Choice = Quantity | str | bool

COMPARISONS = {
    "above": Text("{fact} is above {limit}", "{fact}が {limit} を超える"),
    "at_least": Text("{fact} is at least {limit}", "{fact}が {limit} 以上である"),
    "below": Text("{fact} is below {limit}", "{fact}が {limit} 未満である"),
    "at_most": Text("{fact} is at most {limit}", "{fact}が {limit} 以下である"),
    "overlaps": Text("{fact} overlaps the range {limit}", "{fact}が {limit}の範囲にかかる"),
    "is": Text("{fact} is {limit}", "{fact}が「{limit}」である"),
}


class Condition(NamedTuple):
    """Part of a `when`: a fact lies in an interval, or is one of some choices."""

    name: str
    fact: FactType
    allowed: Interval | tuple[Choice, ...]
    words: Text
    overlaps: bool = False  # any part of a range will do

    def holds(self, fact: Fact) -> bool:
        value, allowed = fact.value, self.allowed
        if self.overlaps and isinstance(value, Quantity) and isinstance(allowed, Interval) and fact.other_end:
            low, high = value.value, fact.other_end.value
            return allowed.holds(low) or allowed.holds(high) or low < allowed.low < high
        return matches(value, allowed)


def matches(value: object, allowed: Interval | tuple[Choice, ...]) -> bool:
    if isinstance(value, Quantity):
        if isinstance(allowed, Interval):
            return allowed.holds(value.value)
        logarithmic = value.dimension.logarithmic
        return any(isinstance(choice, Quantity) and equal(value.value, choice.value, logarithmic) for choice in allowed)
    return value is not None and value in allowed


@dataclass(frozen=True)
class Case:
    """A limit, and the conditions under which it binds. `written` is the limit as the pack words it."""

    when: tuple[Condition, ...]
    facts: dict[str, FactType]
    terms: Model
    form: Form
    written: tuple[str, ...]
    limit: Quantity | None = None
    intervals: tuple[Interval, ...] = ()
    choices: tuple[Choice, ...] = ()
    mask: MaskRows = ()
    any_suffices: bool = False
    watts: Mapping[Quantity, str] | None = None  # the unit of each limit that the pack writes in watts
    others: tuple["Case", ...] = ()  # any of which will do instead
    unread: Text | None = None  # the notice without which it cannot pass
    title: Text | None = None

    @cached_property
    def allowed(self) -> Text:
        """The limit, for people."""
        if self.intervals:
            return joined((span.in_words() for span in self.intervals), ", or ", "、又は ")
        if self.form == "required":
            return Text("required", "必要")
        return joined(map(glossed, self.written), " or ", " 又は ")

    @property
    def rows(self) -> list[Text]:
        """A mask, for people."""
        pairs = zip(self.mask, self.written, strict=True)
        return [Text("{span}: {limit}", "{span}: {limit}", span=s.in_words(), limit=w) for (s, _), w in pairs]

    @property
    def condition(self) -> Text:
        return joined((condition.words for condition in self.when), " and ", "、かつ ")

    @property
    def requirement(self) -> Text:
        parts = [self._own] if self.facts else []
        for other in self.others:
            words = Text("or {title} {limit}", "又は{title}が {limit}", title=other.title or "", limit=other._own)
            parts.append(
                Text("{words} if {when}", "{words}({when}場合)", words=words, when=other.condition)
                if other.when
                else words
            )
        if self.unread:
            parts.append(Text("never better than incomplete", "判定不能とする"))
        return joined(parts)

    @property
    def _own(self) -> Text:
        written = self.allowed
        if self.form == "required":
            names = [f"`{name}`" for name in self.facts]
            listed = joined(names, " or ", " 又は ") if self.any_suffices else joined(names, " and ", " 及び ")
            return Text("{names} required", "{names} が必要", names=listed)
        if self.form == "mask":
            return joined(self.rows, "; ")
        if self.written == (DERIVED,):
            if self.form == "at_least":
                return Text("at least what the declaration requires", "申告内容から定まる値以上")
            return Text("at most what the declaration implies", "申告内容から定まる値以下")
        return {
            "at_most": Text("at most {limit}", "{limit} 以下", limit=written),
            "at_least": Text("at least {limit}", "{limit} 以上", limit=written),
            "within": written,
            "one_of": verbatim(", ".join(self.written)),
        }[self.form]


@dataclass(frozen=True, slots=True)
class Rule:
    """The first case whose conditions hold applies. With none, `inapplicable` says why."""

    id: str
    title: Text
    source: Text
    cases: tuple[Case, ...]
    inapplicable: Text
    explanation: Text
    help: Text | None = None
    note: Text | None = None
    caveat: Text | None = None
    own_terms: tuple[str, ...] = ()  # as written, for `compliance rules`
