"""All the evidence of one port, reduced to a pair of bounds for each segment of a mask.

numpy is imported only if there are sweeps.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from compliance.evidence.bounds.envelope import Bounds, envelope, highest, highest_bound
from compliance.evidence.bounds.measurements import (
    Ceiling,
    Mask,
    Measurement,
    Point,
    Reading,
    Segment,
    Sweep,
    reading_ceiling,
    reading_floor,
)
from compliance.evidence.bounds.ranges import EDGE, Range, extend, overlap, without
from compliance.evidence.bounds.sums import both_polarisations, summed_lower_bounds
from compliance.quantities.quantity import DECIBEL_TOLERANCE

if TYPE_CHECKING:
    from compliance.evidence.bounds.sweeps import Floors

# Of a sweep that other evidence outbids, this many of the highest stretches are compared with it.
_COMPARED = 200


def mask_bounds(measurements: Sequence[Measurement], omitted: Sequence[Range], mask: Mask) -> list[Bounds]:
    if not any(measurement.polarisation for measurement in measurements):
        return _bounds(measurements, omitted, mask, [()] * len(mask.segments))
    # A reading that names no polarisation holds both, so it settles the search of either.
    plain = [each for each in measurements if each.polarisation is None]
    settlers = [each for each in plain if isinstance(each, Reading)]
    sides = (
        _bounds([m for m in measurements if m.polarisation == side], (), mask, [()] * len(mask.segments), settlers)
        for side in "hv"
    )
    pairs = list(zip(*sides, strict=True))
    results = _bounds(plain, omitted, mask, [both_polarisations(pair, mask.polarisations_add) for pair in pairs])
    for bounds, pair, segment in zip(results, pairs, mask.segments, strict=True):
        _take_in(bounds, pair, mask, segment)
    return results


def _take_in(bounds: Bounds, pair: Sequence[Bounds], mask: Mask, segment: Segment) -> None:
    """Add what the two polarisations show to the bounds of the evidence that names none."""
    excused = [segment.required]
    for gap in (gap for side in pair for gap in side.uncovered):
        excused = without(excused, gap)
    for covered in excused:
        bounds.uncovered = without(bounds.uncovered, covered)
    bounds.searches = [*bounds.searches, *(search for side in pair for search in side.searches)]
    if top := highest([side.lower for side in pair if side.lower]):
        level, frequency = summed_lower_bounds(pair) if mask.polarisations_add else top[:2]
        bounds.points.append(Point(level, frequency, top.source) if level > top.level else top)
        bounds.floors += [floor for side in pair for floor in side.floors]
        bounds.lower = highest([*bounds.points, *filter(None, [bounds.lower])])
        _lift(bounds, bounds.lower, None, segment)
    for side in pair:
        _leave_open(bounds, side.astride, segment)
        if side.upper and side.lower and side.upper.source is side.lower.source:
            _lift(bounds, side.upper, None, segment)


def _bounds(
    measurements: Sequence[Measurement],
    omitted: Sequence[Range],
    mask: Mask,
    given: Sequence[Sequence[Ceiling]],
    settlers: Sequence[Reading] = (),
) -> list[Bounds]:
    """`given` are more ceilings for each segment, and `settlers` more readings that may settle a search."""
    readings = [m for m in measurements if isinstance(m, Reading)]
    sweeps = [m for m in measurements if isinstance(m, Sweep)]
    bounding = [reading for reading in readings if reading.has_upper_bound(mask)]
    floors = [floor for reading in readings if (floor := reading_floor(reading, mask))]
    if sweeps:
        from compliance.evidence.bounds.sweep_joins import abutted, band_by_band

        sweeps = band_by_band(abutted(sweeps), measurements, mask)
        settlers = [*bounding, *(reading for reading in settlers if reading.has_upper_bound(mask))]
    results = []
    for segment, more in zip(mask.segments, given, strict=True):
        low, high = segment.low + EDGE, segment.high - EDGE
        ceilings = [reading_ceiling(r, mask, segment) for r in bounding if r.low < high and r.high > low]
        ceilings += more
        if sweeps:
            bounds = _with_sweeps(ceilings, sweeps, settlers, omitted, mask, segment)
        else:
            bounds = envelope(ceilings, omitted, segment.low, segment.high, segment.limit)
        bounds.points = [point for where, point in floors if where is segment]
        bounds.lower = highest(bounds.points + [floor.highest for floor in bounds.floors])
        results.append(bounds)
    if any(len(bounds.ceilings) > 1 for bounds in results):
        for _, point in floors:
            _uphold_reading(point.source, results, mask)
        for bounds, segment in zip(results, mask.segments, strict=True):
            for point, span in list(_contradicted_points(bounds, segment)):
                _lift(bounds, point, span, segment)
    for bounds, segment in zip(results, mask.segments, strict=True):
        _lift(bounds, bounds.lower, None, segment)
        _leave_open(bounds, bounds.astride, segment)
    return results


def _with_sweeps(
    ceilings: list[Ceiling],
    sweeps: list[Sweep],
    readings: Sequence[Reading],
    omitted: Sequence[Range],
    mask: Mask,
    segment: Segment,
) -> Bounds:
    from compliance.evidence.bounds.searches import settled_by
    from compliance.evidence.bounds.sweep_joins import across_seams
    from compliance.evidence.bounds.sweeps import covered_by_wanted_points, sweep_bounds

    swept, floors = sweep_bounds(sweeps, mask, segment)
    # The law goes on above the range that must be covered, so an excess shown there still fails.
    reach = min(segment.span.high, max(sweep.high for sweep in sweeps))
    if reach > segment.high + EDGE:
        beyond = segment._replace(low=max(segment.low, segment.high - segment.bandwidth), high=reach)
        floors += sweep_bounds(sweeps, mask, beyond)[1]

    ceilings, searches = settled_by(readings, across_seams(ceilings + swept, omitted, segment), mask, segment)
    bounds = envelope(ceilings, omitted, segment.low, segment.high, segment.limit)
    for excused in covered_by_wanted_points(sweeps, mask, segment) if bounds.uncovered else ():
        bounds.uncovered = without(bounds.uncovered, excused)
    bounds.floors, bounds.searches = [floor for floor in floors if not floor.astride], searches
    bounds.astride = list(_astride(floors, ceilings, segment))
    return bounds


def _lift(bounds: Bounds, point: Point | None, span: Range | None, segment: Segment) -> None:
    """Raise the upper bound to a point that nothing settles."""
    if point and bounds.upper and point.level > bounds.upper.level:
        bounds.upper = point
        if point.level > segment.limit + DECIBEL_TOLERANCE:
            spans, bounds.undecided = sorted([*bounds.undecided, span or segment.required]), []
            extend(bounds.undecided, spans)


def _astride(
    floors: Sequence["Floors"], ceilings: Sequence[Ceiling], segment: Segment
) -> Iterator[tuple[Point, Range]]:
    """The levels that may belong across an edge, unless a sweep with other settings has looked there."""
    for floor in (each for each in floors if each.astride):
        source = floor.highest.source
        reach = max(source.rbw, source.bins.step / 2 if isinstance(source, Sweep) else 0)
        first, last = floor.frequencies[[0, -1]].tolist()
        span = max(first - reach, segment.low), min(last + reach, segment.high)
        others = [c for c in ceilings if c.steps and c.setting != source.setting and c.labels >= source.labels]
        if highest_bound(others, *span) == math.inf:
            yield floor.highest, span


def _leave_open(bounds: Bounds, astride: Sequence[tuple[Point, Range]], segment: Segment) -> None:
    """Such a level cannot fail, but it was seen: neither a quieter typed level nor an omission clears it."""
    for point, span in astride:
        if bounds.upper is None and point.level > segment.limit:
            bounds.upper = point._replace(level=segment.limit)
        _lift(bounds, point, span, segment)


def places_of(reading: Reading, mask: Mask) -> Iterator[tuple[int, Range, float]]:
    """Each segment in which a reading's level may stand: its index, the range, and the lower bound if it is there."""
    found = reading.frequency
    low, high = (found - reading.rbw, found + reading.rbw) if found else (reading.low, reading.high)
    for index, segment in enumerate(mask.segments):
        offset = reading.offsets(mask, segment)[0]
        if offset is not None and overlap((low, high), segment.required) and (not found or segment.span.holds(found)):
            span = max(low, segment.low), min(high, segment.high)
            yield index, span, reading.level + offset + (reading.correction(*span)[0] if reading.correction else 0)


def _uphold_reading(reading: Measurement, results: Sequence[Bounds], mask: Mask) -> None:
    """An upper bound that lies under a reading's lower bound, wherever that may stand, does not settle it."""
    if not isinstance(reading, Reading) or not reading.suits(mask):
        return
    places = [(results[i], mask.segments[i], span, lower) for i, span, lower in places_of(reading, mask)]
    if all(highest_bound(bounds.ceilings, *span) < lower - DECIBEL_TOLERANCE for bounds, _, span, lower in places):
        for bounds, segment, span, _ in places:
            ceiling = reading_ceiling(reading, mask, segment)
            _lift(bounds, ceiling.point(ceiling.level, span[0]), span, segment)


def _contradicted_points(bounds: Bounds, segment: Segment) -> Iterator[tuple[Point, Range]]:
    """The upper bounds of a sweep where other evidence lies under its lower bounds."""
    for floor in bounds.floors:
        if floor.slack and bounds.upper and floor.highest.level + floor.slack > bounds.upper.level:
            from compliance.evidence.bounds.signals import strongest_runs

            source = floor.highest.source
            reach = max(source.rbw, segment.bandwidth, source.bins.step if isinstance(source, Sweep) else 0)
            outbid = floor.levels + floor.slack > bounds.upper.level
            for _, top, _ in islice(strongest_runs(outbid, floor.levels), _COMPARED):
                frequency, lower = float(floor.frequencies[top]), float(floor.levels[top])
                low, high = max(frequency - reach, segment.low), min(frequency + reach, segment.high)
                if low < high and highest_bound(bounds.ceilings, low, high) < lower - DECIBEL_TOLERANCE:
                    yield Point(lower + floor.slack, frequency, source), (low, high)
