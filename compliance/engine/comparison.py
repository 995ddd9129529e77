"""A value against a limit: whether it complies, and by how much."""

import math
from dataclasses import dataclass

from compliance.base.facts import Fact
from compliance.engine.rules import Case, matches
from compliance.quantities import Dimension, Interval, Quantity, equal
from compliance.quantities.quantity import DECIBEL_TOLERANCE

_DECIBELS = Dimension.DECIBELS
_POWER_LIKE = (Dimension.POWER_DENSITY, Dimension.SHARE)


@dataclass(slots=True)
class Comparison:
    complies: bool
    value: Quantity | None = None
    limit: Quantity | None = None
    margin: Quantity | None = None


def headroom(low: Quantity, high: Quantity) -> Quantity:
    """How far `high` is above `low`, in the unit of a margin. Exactly 0 if they count as equal."""
    dimension = low.dimension
    if dimension.logarithmic:
        margin = high.value - low.value
    elif dimension in _POWER_LIKE:
        margin = 10 * (math.log10(max(high.value, 1e-300)) - math.log10(max(low.value, 1e-300)))
    else:
        return Quantity(0.0 if equal(low.value, high.value) else high.value - low.value, dimension)
    return Quantity(0.0 if abs(margin) <= DECIBEL_TOLERANCE else margin, _DECIBELS)


def compare(fact: Fact, case: Case) -> Comparison:
    """NaN never complies, because every test is for the safe side."""
    value = fact.value
    if not isinstance(value, Quantity):
        return Comparison(value is True if case.form == "required" else matches(value, case.choices))
    if case.form == "one_of":
        return Comparison(matches(value, case.choices), value)
    top = fact.other_end or value
    if len(case.intervals) == 1:
        return _within(value, top, case.intervals[0])
    if case.intervals:
        return max((_within(value, top, span) for span in case.intervals), key=_best)
    limit = fact.limit or case.limit
    assert limit is not None
    if case.form == "at_least":
        margin = headroom(limit, value)
        return Comparison(margin.value >= 0, value, limit, margin)
    margin = headroom(top, limit)
    return Comparison(margin.value >= 0, top, limit, margin)


def _best(comparison: Comparison) -> tuple[bool, float]:
    return comparison.complies, comparison.margin.value if comparison.margin else 0


def _within(bottom: Quantity, top: Quantity, span: Interval) -> Comparison:
    """The nearer edge gives the value and the limit."""
    low, high = Quantity(span.low, span.dimension), Quantity(span.high, span.dimension)
    above, below = headroom(low, bottom), headroom(top, high)
    complies = span.holds(bottom.value) and span.holds(top.value)
    if above.value <= below.value:
        return Comparison(complies, bottom, low, above)
    return Comparison(complies, top, high, below)
