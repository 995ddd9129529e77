"""A second reading says what a declaration may have meant, where its author may have slipped.

It is a small function that yields the changes which would mend the slip. The engine makes them in a copy of the
declaration, judges that copy by every rule, and warns on each result that would lose its pass. So a second reading
never needs to know which rules its keys affect. This one suspects a downtilt that was typed with a minus sign:

    @second_readings.register()
    def tilt_upward(station: Station, question: Question[Terms]) -> Iterator[Rewrite]:
        for index, emitter in enumerate(station.emitters or ()):
            if emitter.tilt < 0:
                pointer = f"/emitters/{index}/tilt"
                yield Rewrite(Doubt("tilt-upward", pointer), {pointer: -emitter.tilt})

A reading that yields anything costs a second judgement, so it should yield nothing where it cannot apply.
"""

import math
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any, NamedTuple, TypeVar

from compliance.base.doubts import Doubt
from compliance.base.fields import Model

T = TypeVar("T")


class Rewrite(NamedTuple):
    """One suspected slip. The engine adds the second `value` and `limit` to the values of its doubt.

    The rewrites of one reading are made together. One that names a `subject`, by its key, is judged by itself, and
    warns only on that subject's results; its changes may leave the other subjects out.
    """

    doubt: Doubt
    changes: Mapping[str, object]  # by JSON pointer, the new values as the model holds them
    subject: str | None = None
    worst_rise: float = math.inf  # in dB; a pass with a wider margin is safe, and is not judged again


# Takes the declaration, and a `Question` with the terms of its pack, or of a rule: see `SecondReading.terms`.
Rewriter = Callable[[Any, Any], Iterable[Rewrite]]


class SecondReading(NamedTuple):
    rewrites: Rewriter
    skips: Collection[str] = ()  # facts that the changes cannot affect, or would spoil
    keeps_cases: bool = False  # the declaration as it stands still chooses each rule's limit
    only: Collection[str] | None = None  # the facts that the changes can affect, where they are few
    terms: tuple[str, ...] = ()  # the terms that it reads; it is asked again for rules that have others


class SecondReadings(list[SecondReading]):
    """The second readings of one kind of declaration."""

    def register(
        self,
        skips: Collection[str] = (),
        keeps_cases: bool = False,
        only: Collection[str] | None = None,
        terms: Collection[str] = (),
    ) -> Callable[[Rewriter], Rewriter]:
        def add(rewrites: Rewriter) -> Rewriter:
            self.append(SecondReading(rewrites, skips, keeps_cases, only, tuple(terms)))
            return rewrites

        return add


def rewritten(original: T, changes: Mapping[str, object]) -> T:
    """A copy of a model with new values. They are not validated.

    >>> rewritten([[1, 2], [3]], {"/0/1": 9})
    [[1, 9], [3]]
    """
    for pointer, value in changes.items():
        original = _with_value(original, pointer.split("/")[1:], value)
    return original


def _with_value(node: Any, steps: list[str], value: object) -> Any:
    if not steps:
        return value
    step, *rest = steps
    if isinstance(node, Model):
        name = next(name for name, field in type(node).model_fields.items() if step == (field.alias or name))
        return node.model_copy(update={name: _with_value(getattr(node, name), rest, value)})
    return [_with_value(item, rest, value) if index == int(step) else item for index, item in enumerate(node)]
