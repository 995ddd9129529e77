"""A doubt asks whether the input is what it claims to be.

A check is a function that looks at one subject, such as a calculated link budget, and yields the doubts that it finds.
Each sort of subject has one list of checks, and the code that makes its facts runs the whole list:

>>> checks = Checks[float]()
>>> @checks.register
... def no_limit(frequency: float) -> Iterable[Doubt]:
...     if frequency < 10e3:
...         yield Doubt("no-limit", "/frequency", {"frequency": f"{frequency:g} Hz"})
>>> [doubt.code for doubt in checks.run(50.0)], checks.run(1e6)
(['no-limit'], [])

The code names an entry of the catalogue, which gives the doubt its effect and its words. Only the judge turns doubts
into a status. For input that may have been meant otherwise, write a second reading instead (`second_readings.py`).
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar

from compliance.base.catalogue import Effect as Effect
from compliance.base.catalogue import entry, phrase
from compliance.quantities import Quantity
from compliance.text import Text

S = TypeVar("S")


class Doubt(NamedTuple):
    """One reason to distrust a result: the code of its catalogue entry, and a JSON pointer to the input at fault.

    `instead` lists other values that the fact may really have. The doubt is then dropped if all of them comply too.
    They are compared with `limit`, if it is given, and otherwise with the limit of the fact.
    """

    code: str
    pointer: str
    values: Mapping[str, object] = {}  # for the fields of its message
    wording: str = "message"  # which of the entry's messages
    instead: Sequence[Quantity] = ()
    limit: Quantity | None = None
    own_effect: Effect | None = None  # where it differs from the entry's
    scope: Collection[int] | None = None  # the indices of the mask segments that it bears on; by default, all

    def bears_on(self, segment: int) -> bool:
        return self.scope is None or segment in self.scope

    @property
    def effect(self) -> Effect:
        return self.own_effect or entry(self.code).effect

    @property
    def message(self) -> Text:
        return phrase(self.code, self.wording, **self.values)


class Checks(Generic[S]):
    """The checks of one sort of subject. They run in the order in which they were registered."""

    def __init__(self) -> None:
        self._checks: list[Callable[[S], Iterable[Doubt]]] = []

    def register(self, check: Callable[[S], Iterable[Doubt]]) -> Callable[[S], Iterable[Doubt]]:
        self._checks.append(check)
        return check

    def run(self, subject: S) -> list[Doubt]:
        return [doubt for check in self._checks for doubt in check(subject)]
