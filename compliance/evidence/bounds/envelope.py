"""All the evidence for a mask, reduced to one pair of bounds for each segment.

numpy is imported only if there are sweeps.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from operator import attrgetter
from typing import TYPE_CHECKING

from compliance.evidence.bounds.measurements import (
    EDGE,
    Ceiling,
    Mask,
    Measurement,
    Point,
    Range,
    Reading,
    Segment,
    Sweep,
    reading_ceiling,
    reading_floor,
)
from compliance.quantities import power_sum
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


def mask_bounds(measurements: Sequence[Measurement], omitted: Sequence[Range], mask: Mask) -> list[Bounds]:
    """The bounds of one port in one mode, for each segment of the mask."""
    readings = [m for m in measurements if isinstance(m, Reading)]
    sweeps = [m for m in measurements if isinstance(m, Sweep)]
    bounding = [reading for reading in readings if reading.has_upper_bound(mask)]
    floors = [floor for reading in readings if (floor := reading_floor(reading, mask))]
    if sweeps:
        from compliance.evidence.bounds.sweeps import abutted, covered_by_wanted_points

        sweeps = abutted(sweeps)
    results = []
    for segment in mask.segments:
        low, high = segment.low + EDGE, segment.high - EDGE
        ceilings = [reading_ceiling(r, mask, segment) for r in bounding if r.low < high and r.high > low]
        swept: list[Floors] = []
        if sweeps:
            ceilings, swept = _with_sweeps(ceilings, sweeps, omitted, mask, segment)
        bounds = _envelope(ceilings, omitted, segment.low, segment.high, segment.limit)
        if sweeps and bounds.uncovered:
            for excused in covered_by_wanted_points(sweeps, mask, segment):
                bounds.uncovered = _without(bounds.uncovered, excused)
        bounds.points = [point for where, point in floors if where is segment]
        bounds.floors = swept
        bounds.lower = _highest(bounds.points + [floor.highest for floor in swept])
        results.append(bounds)
    return results


def _highest(points: Sequence[Point]) -> Point | None:
    return max(points, key=_LEVEL) if points else None


def _with_sweeps(
    ceilings: list[Ceiling], sweeps: list[Sweep], omitted: Sequence[Range], mask: Mask, segment: Segment
) -> tuple[list[Ceiling], list["Floors"]]:
    from compliance.evidence.bounds.sweeps import sweep_bounds, with_seam

    swept, floors = sweep_bounds(sweeps, mask, segment)
    ceilings = ceilings + swept

    # The law goes on above the range that must be covered, so an excess shown there still fails.
    reach = min(segment.span.high, max(sweep.high for sweep in sweeps))
    if reach > segment.high + EDGE:
        beyond = segment._replace(low=max(segment.low, segment.high - segment.bandwidth), high=reach)
        floors += sweep_bounds(sweeps, mask, beyond)[1]

    # A window across the end of a stretch holds power from both sides of it.
    seamed = []
    for ceiling in ceilings:
        before = (max(ceiling.low - segment.bandwidth, segment.low), ceiling.low)
        after = (ceiling.high, min(ceiling.high + segment.bandwidth, segment.high))
        for end, (low, high) in ((0, before), (-1, after)) if ceiling.windowed else ():
            if ceiling.steps and (others := _beyond_seam(ceilings, omitted, low, high)):
                ceiling = with_seam(ceiling, end, power_sum((ceiling.steps.levels[end], *others)))
        seamed.append(ceiling)
    return seamed, floors


def _beyond_seam(ceilings: list[Ceiling], omitted: Sequence[Range], low: float, high: float) -> list[float]:
    """The bound of the other side; or of each piece of it, if no one entry reaches across a window."""
    near = [ceiling for ceiling in ceilings if ceiling.low < high and ceiling.high > low]
    stretches = [stretch for ceiling in near if ceiling.covers for stretch in ceiling.stretches(low, high)]
    ends = {low, high} if (low, high) in stretches else {low, high}.union(*stretches)
    pieces = (_envelope(near, omitted, start, stop, math.inf).upper for start, stop in pairwise(sorted(ends)))
    return [piece.level for piece in pieces if piece]


def _without(ranges: Sequence[Range], hole: Range) -> list[Range]:
    parts = (part for low, high in ranges for part in ((low, min(high, hole[0])), (max(low, hole[1]), high)))
    return [(low, high) for low, high in parts if high - low > EDGE]


def _envelope(ceilings: list[Ceiling], omitted: Sequence[Range], low: float, high: float, limit: float) -> Bounds:
    """Between any two ends of entries the same entries apply, so each such range is judged as one."""
    limit += DECIBEL_TOLERANCE
    if (
        len(ceilings) == 1
        and not omitted
        and (only := ceilings[0]).steps is None
        and only.low <= low < high <= only.high
    ):
        # One reading for the whole range, as most test reports have it.
        return Bounds(only.point(only.level, low), None, [], [(low, high)] * (only.level > limit), ceilings)
    bounds = Bounds(ceilings=ceilings)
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
            point = _bound_at(here, frequency)
        else:
            point = _bound_at(here, frequency)
            uncovered = [(start, stop)] if point is None and not skipped else []
            undecided = [(start, stop)] if point and point.level > limit else []
        _extend(bounds.uncovered, uncovered)
        _extend(bounds.undecided, undecided)
        if point and point.level > (bounds.upper.level if bounds.upper else -math.inf):
            bounds.upper = point
    return bounds


def _bound_at(ceilings: list[Ceiling], frequency: float) -> Point | None:
    """The highest level of each setting, and the lowest of those."""
    highest: dict[tuple[str, float], tuple[float, Ceiling]] = {}
    covered = set()
    for ceiling in ceilings:
        level, setting = ceiling.at(frequency), ceiling.setting
        if not math.isnan(level):
            if setting not in highest or level > highest[setting][0]:
                highest[setting] = level, ceiling
            if ceiling.covers:
                covered.add(setting)
    if not covered:
        return None
    level, ceiling = min((highest[s] for s in highest if s in covered), key=lambda found: found[0])
    return ceiling.point(level, frequency)


def _extend(ranges: list[Range], more: Sequence[Range]) -> None:
    for low, high in more:
        if ranges and low - ranges[-1][1] <= EDGE:
            ranges[-1] = ranges[-1][0], max(high, ranges[-1][1])
        else:
            ranges.append((low, high))


def sum_of_ports(ports: Sequence[Bounds], segment: Segment) -> Bounds:
    """The ports' highest upper bounds add as powers; lower bounds add only at one frequency."""
    if len(ports) == 1:
        return ports[0]
    total = Bounds(ceilings=[ceiling for port in ports for ceiling in port.ceilings])
    _extend(total.uncovered, sorted(gap for port in ports for gap in port.uncovered))
    _extend(total.undecided, sorted(over for port in ports for over in port.undecided))
    uppers = [port.upper for port in ports if port.upper]
    if top := _highest(uppers):
        total.upper = top._replace(level=power_sum(point.level for point in uppers))
        if total.upper.level > segment.limit + DECIBEL_TOLERANCE and not total.undecided:
            total.undecided = [(segment.low, segment.high)]
    if top := _highest([port.lower for port in ports if port.lower]):
        level, frequency = _summed_lower_bounds(ports)
        total.lower = Point(level, frequency, top.source) if level > top.level else top
    return total


def _summed_lower_bounds(ports: Sequence[Bounds]) -> tuple[float, float | None]:
    if any(port.floors for port in ports):
        from compliance.evidence.bounds.sweeps import summed_floors

        return summed_floors([(port.points, port.floors) for port in ports])
    by_frequency: dict[int, dict[int, float]] = {}
    for number, port in enumerate(ports):
        for level, frequency, _ in port.points:
            if frequency is not None:
                levels = by_frequency.setdefault(round(frequency), {})
                levels[number] = max(level, levels.get(number, level))
    sums = [(power_sum(levels.values()), float(frequency)) for frequency, levels in by_frequency.items()]
    return max(sums) if sums else (-math.inf, None)
