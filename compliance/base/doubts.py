"""A doubt asks whether the input is what it claims to be. Each is one small check with a code.

    @doubt("too-loud", Effect.BLOCKS, when=Text(...), settled_by=Text(...))
    def too_loud(level: float) -> Iterator[Seen]:
        if level > 0:
            yield Seen("/level", Text(...))

Calling `too_loud(3)` gives a list of `Doubt`, for a fact to carry. Only the judge turns them into a status.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any, Generic, NamedTuple, ParamSpec

from compliance.quantities import Quantity
from compliance.text import Text

P = ParamSpec("P")


class Effect(Enum):
    WARNS = Text("warns", "警告")  # the pass stands, unless the run is strict
    BLOCKS = Text("cannot pass", "適合としない")
    PREVENTS_FAIL = Text("cannot fail", "不適合としない")  # the value is only an upper bound
    PREVENTS_VERDICT = Text("cannot pass or fail", "判定しない")  # the value is no bound at all

    @property
    def stops_a_pass(self) -> bool:
        return self in (Effect.BLOCKS, Effect.PREVENTS_VERDICT)

    @property
    def stops_a_fail(self) -> bool:
        return self in (Effect.PREVENTS_FAIL, Effect.PREVENTS_VERDICT)


class Observation(NamedTuple):
    """What a check saw, where, and what would settle it.

    With `instead`, the doubt matters only if one of those values would not comply, against `limit` if that differs.
    """

    pointer: str
    message: Text
    instead: Sequence[Quantity] = ()
    limit: Quantity | None = None
    effect: Effect | None = None  # where it differs from the check's
    scope: Collection[int] = ()  # for a check of several facts at once, the indices of those that it bears on


class Doubt(NamedTuple):
    code: str
    effect: Effect
    seen: Observation


@dataclass(frozen=True)
class Check(Generic[P]):
    code: str
    effect: Effect
    when: Text
    settled_by: Text
    look: Callable[P, Iterable[Observation]]

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> list[Doubt]:
        return [Doubt(self.code, seen.effect or self.effect, seen) for seen in self.look(*args, **kwargs)]


# Filled as the modules that hold checks are imported; `engine.doubts.catalogue` imports them all.
CHECKS: dict[str, Check[Any]] = {}


def doubt(
    code: str, effect: Effect, when: Text, settled_by: Text
) -> Callable[[Callable[P, Iterable[Observation]]], Check[P]]:
    def register(look: Callable[P, Iterable[Observation]]) -> Check[P]:
        CHECKS[code] = check = Check(code, effect, when, settled_by, look)
        return check

    return register
