"""Overlapping upper bounds, reduced to one.

Measurements with the same detector and RBW should agree, so the highest of them counts. Each such setting gives a
valid upper bound, so the lowest over the settings counts. Where two peak sweeps show -28 and -25 dBm and an RMS
sweep shows -36 dBm, the peak detector's bound is -25 dBm, and the bound on the mean power is -36 dBm.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from operator import attrgetter, itemgetter
from typing import TYPE_CHECKING

from compliance.evidence.bounds.measurements import Ceiling, Point, Setting
from compliance.evidence.bounds.ranges import EDGE, Range, extend
from compliance.quantities.quantity import DECIBEL_TOLERANCE

if TYPE_CHECKING:
    from compliance.evidence.bounds.sweeps import Floors

_LEVEL = attrgetter("level")
_FEW = 8  # ceilings that are quicker to go through than to look up


class _Index:
    """Finds the ceilings over a range, among the thousands that a table may give. Of repeats it keeps the highest."""

    def __init__(self, ceilings: Sequence[Ceiling]) -> None:
        tops: dict[object, Ceiling] = {}
        for each in ceilings:
            source = each.source
            sort = each.setting, each.labels, each.covers, each.noise_floor, source.setting, source.polarisation
            key = each if each.steps else (each.low, each.high, source.low, source.high, source.labels, sort)
            if key not in tops or each.level > tops[key].level:
                tops[key] = each
        self._numbered = sorted(enumerate(tops.values()), key=lambda pair: pair[1].low)
        self._lows = [each.low for _, each in self._numbered]
        self._reaches = list(accumulate((each.high for _, each in self._numbered), max))

    def over(self, low: float, high: float) -> list[Ceiling]:
        near = self._numbered[bisect_left(self._reaches, low) : bisect_right(self._lows, high)]
        return [each for _, each in sorted(near) if each.high >= low]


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
    across_edge: Sequence[tuple[Point, Range]] = ()  # levels that may have come from outside the segment
    searches: Sequence[Ceiling] = ()  # peak searches, before zero-span readings lowered them
    _index: _Index | None = None

    def ceilings_over(self, low: float, high: float) -> Sequence[Ceiling]:
        """At least those that decide the bound within a range."""
        if len(self.ceilings) <= _FEW:
            return self.ceilings
        self._index = self._index or _Index(self.ceilings)
        return self._index.over(low, high)

    def passes(self, limit: float) -> bool:
        levels = (point.level for point in (self.upper, self.lower) if point)
        return not self.uncovered and all(level <= limit + DECIBEL_TOLERANCE for level in levels)


def highest(points: Sequence[Point]) -> Point | None:
    return max(points, key=_LEVEL) if points else None


def envelope(ceilings: Sequence[Ceiling], omitted: Sequence[Range], low: float, high: float, limit: float) -> Bounds:
    """The highest upper bound from `low` to `high`, with the ranges that have none or are over the limit."""
    limit += DECIBEL_TOLERANCE
    if (
        len(ceilings) == 1
        and not omitted
        and (only := ceilings[0]).steps is None
        and only.low <= low < high <= only.high
    ):
        # One reading for the whole range, as most test reports have it.
        undecided = [(low, high)] if only.level > limit else []
        return Bounds(upper=only.point(only.level, low), undecided=undecided, ceilings=[only])
    bounds = Bounds(ceilings=list(ceilings))
    for start, stop in split_at_ends(ceilings, omitted, low, high):
        point, uncovered, undecided = _bound_piece(bounds.ceilings_over(start, stop), omitted, start, stop, limit)
        extend(bounds.uncovered, uncovered)
        extend(bounds.undecided, undecided)
        if point and point.level > (bounds.upper.level if bounds.upper else -math.inf):
            bounds.upper = point
    return bounds


def split_at_ends(ceilings: Sequence[Ceiling], omitted: Sequence[Range], low: float, high: float) -> list[Range]:
    """Cut a range wherever a ceiling or an omission ends, so that the same ones apply throughout each piece."""
    ends = {low, high}
    for start, stop in [(ceiling.low, ceiling.high) for ceiling in ceilings] + list(omitted):
        if start < high and stop > low:
            ends.update((max(start, low), min(stop, high)))
    return [(start, stop) for start, stop in pairwise(sorted(ends)) if stop - start > EDGE]


def ceilings_at(ceilings: Sequence[Ceiling], omitted: Sequence[Range], frequency: float) -> tuple[list[Ceiling], bool]:
    """The ceilings that apply at a frequency, and whether the frequency is omitted."""
    is_omitted = bool(omitted) and any(first < frequency < last for first, last in omitted)
    # An omission excuses a noise floor that is too high, but not a signal that was seen.
    return [c for c in ceilings if c.low < frequency < c.high and not (is_omitted and c.noise_floor)], is_omitted


def _bound_piece(
    ceilings: Sequence[Ceiling], omitted: Sequence[Range], low: float, high: float, limit: float
) -> tuple[Point | None, list[Range], list[Range]]:
    """For one piece from `split_at_ends`: its highest bound, its uncovered ranges and its undecided ranges."""
    middle = (low + high) / 2
    here, is_omitted = ceilings_at(ceilings, omitted, middle)
    if any(ceiling.steps for ceiling in here):
        from compliance.evidence.bounds.sweeps import scan_bins

        worst, uncovered, undecided = scan_bins(here, low, high, limit, is_omitted)
        return bound_at(here, worst), uncovered, undecided
    if point := bound_at(here, middle):
        return point, [], [(low, high)] if point.level > limit else []
    return None, [] if is_omitted else [(low, high)], []


def bound_at(ceilings: Sequence[Ceiling], frequency: float) -> Point | None:
    """The upper bound at a frequency: the highest level of each setting, then the lowest of those.

    A ceiling is lowered only by evidence that has all its labels. An RMS sweep that names no mode may have been
    taken in another mode, so it does not lower a peak sweep that names one.
    """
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
