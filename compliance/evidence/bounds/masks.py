"""All the evidence of one port, reduced to a pair of bounds for each segment of a mask.

Each reading and sweep gives ceilings and floors. `envelope` reduces the ceilings to one upper bound, and the highest
floor is the lower bound. Where evidence contradicts itself, the higher level stands: if one RMS sweep proves at
least -20 dBm and another claims at most -35 dBm, the quiet one is not believed. numpy is imported only if there are
sweeps.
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

# Where other evidence lies below a sweep, this many of the sweep's highest stretches are checked for a contradiction.
_COMPARED = 200


def mask_bounds(measurements: Sequence[Measurement], omitted: Sequence[Range], mask: Mask) -> list[Bounds]:
    """The bounds for each segment. Polarisations are bounded separately, then combined."""
    if not any(measurement.polarisation for measurement in measurements):
        return _bounds(measurements, omitted, mask, [()] * len(mask.segments))
    # A reading that names no polarisation holds both, so it settles the search of either.
    plain = [each for each in measurements if each.polarisation is None]
    zero_spans = [each for each in plain if isinstance(each, Reading)]
    sides = (
        _bounds([m for m in measurements if m.polarisation == side], (), mask, [()] * len(mask.segments), zero_spans)
        for side in "hv"
    )
    pairs = list(zip(*sides, strict=True))
    results = _bounds(plain, omitted, mask, [both_polarisations(pair, mask.polarisations_add) for pair in pairs])
    for bounds, pair, segment in zip(results, pairs, mask.segments, strict=True):
        _add_polarisations(bounds, pair, mask, segment)
    return results


def _add_polarisations(bounds: Bounds, pair: Sequence[Bounds], mask: Mask, segment: Segment) -> None:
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
        _raise_upper(bounds, bounds.lower, None, segment)
    for side in pair:
        _keep_edge_levels(bounds, side.across_edge, segment)
        if side.upper and side.lower and side.upper.source is side.lower.source:
            _raise_upper(bounds, side.upper, None, segment)


def _bounds(
    measurements: Sequence[Measurement],
    omitted: Sequence[Range],
    mask: Mask,
    given: Sequence[Sequence[Ceiling]],
    zero_spans: Sequence[Reading] = (),
) -> list[Bounds]:
    """`given` are more ceilings for each segment, and `zero_spans` more readings that may lower a peak search."""
    readings = [m for m in measurements if isinstance(m, Reading)]
    if sweeps := _aligned_sweeps(measurements, mask):
        from compliance.evidence.bounds.spots import into_windows

        readings, sweeps = into_windows(readings, sweeps, mask)
    bounding = [reading for reading in readings if reading.has_upper_bound(mask)]
    if sweeps:
        zero_spans = [*bounding, *(reading for reading in zero_spans if reading.has_upper_bound(mask))]
    floors = [floor for reading in readings if (floor := reading_floor(reading, mask))]
    results = []
    for segment, more in zip(mask.segments, given, strict=True):
        ceilings = [reading_ceiling(reading, mask, segment) for reading in bounding if reading.bears_on(segment)]
        ceilings += more
        if sweeps:
            bounds = _bounds_with_sweeps(ceilings, sweeps, zero_spans, omitted, mask, segment)
        else:
            bounds = envelope(ceilings, omitted, segment.low, segment.high, segment.limit)
        for point in (point for where, point in floors if where is segment):
            _add_floor(bounds, point, mask, segment)
        bounds.lower = highest(bounds.points + [floor.highest for floor in bounds.floors])
        results.append(bounds)
    _resolve_contradictions(results, floors, mask)
    return results


def _add_floor(bounds: Bounds, point: Point, mask: Mask, segment: Segment) -> None:
    """A reading that may show the carrier has no lower bound, but only a narrower sweep clears it."""
    source, found = point.source, point.frequency or 0.0
    if not (isinstance(source, Reading) and source.sees_a_carrier(mask)):
        bounds.points.append(point)
        return
    span = max(found - source.rbw / 2, segment.low), min(found + source.rbw / 2, segment.high)
    if not _is_cleared(source, span, bounds.ceilings, only_narrower=True):
        bounds.across_edge = [*bounds.across_edge, (point, span)]


def _is_cleared(source: Measurement, span: Range, ceilings: Sequence[Ceiling], only_narrower: bool) -> bool:
    """Whether a sweep with other settings has looked at a range. Beside a carrier it may be typed, but is narrower."""
    others = (c for c in ceilings if c.setting != source.setting and c.labels >= source.labels)
    able = [c for c in others if (c.setting[1] < source.setting[1] if only_narrower else c.steps)]
    return highest_bound(able, *span) < math.inf


def _aligned_sweeps(measurements: Sequence[Measurement], mask: Mask) -> list[Sweep]:
    """The sweeps, with their ends moved to meet each other and the edges of the limits."""
    if not (sweeps := [m for m in measurements if isinstance(m, Sweep)]):
        return []
    from compliance.evidence.bounds.sweep_joins import close_rounding_gaps, trim_at_limit_edges

    return trim_at_limit_edges(close_rounding_gaps(sweeps), measurements, mask)


def _resolve_contradictions(results: Sequence[Bounds], floors: Sequence[tuple[Segment, Point]], mask: Mask) -> None:
    """Raise each upper bound that lies below a level which other evidence has shown."""
    if any(len(bounds.ceilings) > 1 for bounds in results):
        # Within one setting the highest level counts, so readings that bound their own range cannot be contradicted.
        ceilings = [each for bounds in results for each in bounds.ceilings]
        agree = {each.source for each in ceilings} if len({each.setting for each in ceilings}) == 1 else set()
        for point in (point for _, point in floors if point.source not in agree):
            _restore_contradicted_reading(point.source, results, mask)
        for bounds, segment in zip(results, mask.segments, strict=True):
            for point, span in list(_contradicted_points(bounds, segment)):
                _raise_upper(bounds, point, span, segment)
    for bounds, segment in zip(results, mask.segments, strict=True):
        _raise_upper(bounds, bounds.lower, None, segment)
        _keep_edge_levels(bounds, bounds.across_edge, segment)


def _bounds_with_sweeps(
    ceilings: list[Ceiling],
    sweeps: list[Sweep],
    readings: Sequence[Reading],
    omitted: Sequence[Range],
    mask: Mask,
    segment: Segment,
) -> Bounds:
    from compliance.evidence.bounds.searches import lower_searches
    from compliance.evidence.bounds.sweep_joins import add_power_across_joins
    from compliance.evidence.bounds.sweeps import covered_by_wanted_points, sweep_bounds

    swept, floors = sweep_bounds(sweeps, mask, segment)
    # The law goes on above the range that must be covered, so an excess shown there still fails.
    reach = min(segment.span.high, max(sweep.high for sweep in sweeps))
    if reach > segment.high + EDGE:
        beyond = segment._replace(low=max(segment.low, segment.high - segment.bandwidth), high=reach)
        floors += sweep_bounds(sweeps, mask, beyond)[1]

    ceilings, searches = lower_searches(
        readings, add_power_across_joins(ceilings + swept, omitted, segment), mask, segment
    )
    bounds = envelope(ceilings, omitted, segment.low, segment.high, segment.limit)
    for excused in covered_by_wanted_points(sweeps, mask, segment) if bounds.uncovered else ():
        bounds.uncovered = without(bounds.uncovered, excused)
    bounds.floors, bounds.searches = [floor for floor in floors if not floor.across_edge], searches
    bounds.across_edge = list(_unresolved_edge_levels(floors, ceilings, mask, segment))
    return bounds


def _raise_upper(bounds: Bounds, point: Point | None, span: Range | None, segment: Segment) -> None:
    """Raise the upper bound to `point`. If that is over the limit, `span` or the whole segment is undecided."""
    if point and bounds.upper and point.level > bounds.upper.level:
        bounds.upper = point
        if point.level > segment.limit + DECIBEL_TOLERANCE:
            spans, bounds.undecided = sorted([*bounds.undecided, span or segment.required]), []
            extend(bounds.undecided, spans)


def _unresolved_edge_levels(
    floors: Sequence["Floors"], ceilings: Sequence[Ceiling], mask: Mask, segment: Segment
) -> Iterator[tuple[Point, Range]]:
    """The levels that may belong across an edge, unless a sweep with other settings has looked there."""
    for floor in (each for each in floors if each.across_edge):
        source = floor.highest.source
        reach = max(source.rbw, source.bins.step / 2 if isinstance(source, Sweep) else 0)
        first, last = floor.frequencies[[0, -1]].tolist()
        sees_a_carrier = mask.sees_a_carrier(first, source.rbw) and mask.sees_a_carrier(last, source.rbw)
        span = max(first - reach, segment.low), min(last + reach, segment.high)
        if not _is_cleared(source, span, ceilings, only_narrower=sees_a_carrier and reach == source.rbw):
            yield floor.highest, span


def _keep_edge_levels(bounds: Bounds, across_edge: Sequence[tuple[Point, Range]], segment: Segment) -> None:
    """A level from across an edge cannot fail, but it prevents a pass, even beside a quieter reading or an omission."""
    for point, span in across_edge:
        if bounds.upper is None and point.level > segment.limit:
            bounds.upper = point._replace(level=segment.limit)
        _raise_upper(bounds, point, span, segment)


def places_of(reading: Reading, mask: Mask) -> Iterator[tuple[int, Range, float]]:
    """Each segment in which a reading's level may stand: its index, the range, and the lower bound if it is there."""
    if reading.sees_a_carrier(mask):
        return
    found = reading.frequency
    low, high = (found - reading.rbw, found + reading.rbw) if found else (reading.low, reading.high)
    for index, segment in enumerate(mask.segments):
        offset = reading.offsets(mask, segment)[0]
        if offset is not None and overlap((low, high), segment.required) and (not found or segment.span.holds(found)):
            span = max(low, segment.low), min(high, segment.high)
            yield index, span, reading.level + offset + (reading.correction(*span)[0] if reading.correction else 0)


def _restore_contradicted_reading(reading: Measurement, results: Sequence[Bounds], mask: Mask) -> None:
    """If other evidence is below a reading's lower bound wherever it may stand, use the reading's own upper bound."""
    if not isinstance(reading, Reading) or not reading.suits(mask):
        return
    places = [(results[i], mask.segments[i], span, lower) for i, span, lower in places_of(reading, mask)]
    tops = ((highest_bound(bounds.ceilings_over(*span), *span), lower) for bounds, _, span, lower in places)
    if all(top < lower - DECIBEL_TOLERANCE for top, lower in tops):
        for bounds, segment, span, _ in places:
            ceiling = reading_ceiling(reading, mask, segment)
            _raise_upper(bounds, ceiling.point(ceiling.level, span[0]), span, segment)


def _contradicted_points(bounds: Bounds, segment: Segment) -> Iterator[tuple[Point, Range]]:
    """A sweep's own upper bounds, at the places where other evidence is below its lower bounds."""
    for floor in bounds.floors:
        if floor.slack and bounds.upper and floor.highest.level + floor.slack > bounds.upper.level:
            from compliance.evidence.bounds.signals import strongest_runs

            source = floor.highest.source
            reach = max(source.rbw, segment.bandwidth, source.bins.step if isinstance(source, Sweep) else 0)
            is_higher = floor.levels + floor.slack > bounds.upper.level
            for _, top, _ in islice(strongest_runs(is_higher, floor.levels), _COMPARED):
                frequency, lower = float(floor.frequencies[top]), float(floor.levels[top])
                low, high = max(frequency - reach, segment.low), min(frequency + reach, segment.high)
                if low < high and highest_bound(bounds.ceilings, low, high) < lower - DECIBEL_TOLERANCE:
                    yield Point(lower + floor.slack, frequency, source), (low, high)
