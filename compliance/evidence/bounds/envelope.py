"""Overlapping upper bounds, reduced to one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from operator import attrgetter, itemgetter
from typing import TYPE_CHECKING

from compliance.evidence.bounds.measurements import Ceiling, Point, Setting
from compliance.evidence.bounds.ranges import EDGE, Range, extend
from compliance.quantities.quantity import DECIBEL_TOLERANCE

if TYPE_CHECKING:
    from compliance.evidence.bounds.sweeps import Floors

_LEVEL = attrgetter("level")


@dataclass(slots=True)
class Bounds:
    """`upper` is the highest upper bound where there is one; `lower` is the highest lower bound."""

    upper: Point | None = None
    lower: Point | None = None
    uncovered: list[Range] = field(default_factory=list)
    undecided: list[Range] = field(default_factory=list)  # where the upper bound is over the limit
    ceilings: list[Ceiling] = field(default_factory=list)
    points: list[Point] = field(default_factory=list)
    floors: list["Floors"] = field(default_factory=list)
    astride: Sequence[tuple[Point, Range]] = ()  # levels that were seen, but perhaps from across an edge
    searches: Sequence[Ceiling] = ()  # as they were before a reading settled some of their bins

    def passes(self, limit: float) -> bool:
        levels = (point.level for point in (self.upper, self.lower) if point)
        return not self.uncovered and all(level <= limit + DECIBEL_TOLERANCE for level in levels)


def highest(points: Sequence[Point]) -> Point | None:
    return max(points, key=_LEVEL) if points else None


def envelope(ceilings: Sequence[Ceiling], omitted: Sequence[Range], low: float, high: float, limit: float) -> Bounds:
    """Between any two ends of entries the same entries apply, so each such range is judged as one."""
    limit += DECIBEL_TOLERANCE
    if (
        len(ceilings) == 1
        and not omitted
        and (only := ceilings[0]).steps is None
        and only.low <= low < high <= only.high
    ):
        # One reading for the whole range, as most test reports have it.
        return Bounds(only.point(only.level, low), None, [], [(low, high)] * (only.level > limit), [only])
    bounds = Bounds(ceilings=list(ceilings))
    ends = {low, high}
    for start, stop in [(ceiling.low, ceiling.high) for ceiling in ceilings] + list(omitted):
        if start < high and stop > low:
            ends.update((max(start, low), min(stop, high)))
    for start, stop in pairwise(sorted(ends)):
        if stop - start <= EDGE:
            continue
        frequency = (start + stop) / 2
        skipped = bool(omitted) and any(first < frequency < last for first, last in omitted)
        # An omission answers for a noise floor that is too high, but not for a signal that was seen.
        here = [c for c in ceilings if c.low < frequency < c.high and not (skipped and c.noise_floor)]
        if any(ceiling.steps for ceiling in here):
            from compliance.evidence.bounds.sweeps import survey

            frequency, uncovered, undecided = survey(here, start, stop, limit, skipped)
            point = bound_at(here, frequency)
        else:
            point = bound_at(here, frequency)
            uncovered = [(start, stop)] if point is None and not skipped else []
            undecided = [(start, stop)] if point and point.level > limit else []
        extend(bounds.uncovered, uncovered)
        extend(bounds.undecided, undecided)
        if point and point.level > (bounds.upper.level if bounds.upper else -math.inf):
            bounds.upper = point
    return bounds


def bound_at(ceilings: Sequence[Ceiling], frequency: float) -> Point | None:
    """The highest level of each setting, and the lowest of those. Only evidence with its labels outbids a ceiling."""
    tops: dict[Setting, tuple[float, Ceiling]] = {}
    covering = []
    for ceiling in ceilings:
        level, setting = ceiling.at(frequency), ceiling.setting
        if not math.isnan(level):
            if setting not in tops or level > tops[setting][0]:
                tops[setting] = level, ceiling
            if ceiling.covers:
                covering.append(ceiling)
    if not covering:
        return None
    lowest = (
        min((tops[each.setting] for each in covering if each.labels >= labels), key=itemgetter(0))
        for labels in dict.fromkeys(each.labels for each in covering)
    )
    level, ceiling = max(lowest, key=itemgetter(0))
    return ceiling.point(level, frequency)


def highest_bound(ceilings: Sequence[Ceiling], low: float, high: float) -> float:
    """The most that the ceilings allow anywhere in a range; infinite if they leave part of it uncovered."""
    found = envelope([each for each in ceilings if each.low < high and each.high > low], (), low, high, math.inf)
    return math.inf if found.uncovered or found.upper is None else found.upper.level
