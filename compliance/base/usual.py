"""Usual ranges: most slips give a number that no real equipment has.

A key states its usual range and a typical value beside its type:

    feeder_loss: Annotated[Loss, Usual(Dimension.DECIBELS, typical=1.5, high=10)]

One second reading serves all such keys. It replaces each value outside its range by the typical one, and
`unusual-value` warns if a pass is then lost. The ranges are our own caution, not law.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, get_args

from compliance.base.doubts import Doubt
from compliance.base.fields import Declaration, Model
from compliance.base.second_readings import Rewrite
from compliance.quantities import Dimension, Quantity, equal


@dataclass(frozen=True)
class Usual:
    """The figures are in the dimension's unit. The model holds them times `scale`, as with `Scalar`."""

    dimension: Dimension
    typical: float
    low: float = -math.inf
    high: float = math.inf
    scale: float = 1.0
    item: int | None = None  # for a list, the index of the value that is meant

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high or equal(value, self.low) or equal(value, self.high)


@dataclass(frozen=True)
class UsualGiven:
    """A range that depends on other keys. `of` takes the key's own model and the whole declaration."""

    of: Callable[[Any, Any], Usual | None]


def unusual_values(declaration: Declaration, _: object) -> Iterator[Rewrite]:
    return _unusual_in(declaration, "", declaration)


def _unusual_in(node: object, pointer: str, declaration: Declaration) -> Iterator[Rewrite]:
    if isinstance(node, list):
        for index, item in enumerate(node):
            yield from _unusual_in(item, f"{pointer}/{index}", declaration)
    elif isinstance(node, Model):
        for name, key, marker in _keys_to_visit(type(node)):
            value = getattr(node, name)
            if marker is None:
                yield from _unusual_in(value, f"{pointer}/{key}", declaration)
            elif value is not None and (usual := marker if isinstance(marker, Usual) else marker.of(node, declaration)):
                yield from _if_unusual(value, f"{pointer}/{key}", usual)


def _if_unusual(value: Any, pointer: str, usual: Usual) -> Iterator[Rewrite]:
    if usual.item is not None:
        value, pointer = value[usual.item], f"{pointer}/{usual.item}"
    if not usual.holds(given := value / usual.scale):
        values = {"given": Quantity(given, usual.dimension), "typical": Quantity(usual.typical, usual.dimension)}
        yield Rewrite(Doubt("unusual-value", pointer, values), {pointer: usual.typical * usual.scale})


@cache
def _keys_to_visit(model: type[Model]) -> list[tuple[str, str, Usual | UsualGiven | None]]:
    """Each field's name and key, with its range; or with None if it holds a model that has ranges."""
    keys = []
    for name, field in model.model_fields.items():
        marker = next((each for each in field.metadata if isinstance(each, Usual | UsualGiven)), None)
        if marker or _has_ranges(field.annotation):
            keys.append((name, field.alias or name, marker))
    return keys


def _has_ranges(annotation: Any) -> bool:
    if arguments := get_args(annotation):
        return any(map(_has_ranges, arguments))
    return isinstance(annotation, type) and issubclass(annotation, Model) and bool(_keys_to_visit(annotation))
