"""What may settle a peak over a mean limit. A mean lies under its peak by the crest factor, and no further."""

import math
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import islice

from compliance.base import thresholds
from compliance.base.doubts import Doubt
from compliance.base.facts import db, dbm
from compliance.evidence.bounds.envelope import Bounds, envelope, highest
from compliance.evidence.bounds.masks import mask_bounds
from compliance.evidence.bounds.measurements import Measurement, Point, Segment, Signal, Sweep
from compliance.evidence.bounds.ranges import Range, overlap
from compliance.evidence.checks import checks
from compliance.evidence.checks.signals import describe_signal
from compliance.evidence.evaluation import MaskEvaluation
from compliance.evidence.measurements import Record
from compliance.evidence.planes import ConvertedRecord
from compliance.quantities import decibels
from compliance.quantities.quantity import DECIBEL_TOLERANCE

# Of one search in one segment, so many of the strongest signals are followed up.
_COMPARED = 200


@checks.register
def settled_too_low(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    """One doubt for each settling entry and segment, about the strongest signal."""
    first: dict[object, Doubt] = {}
    for doubt in _doubts(evaluation):
        first.setdefault((doubt.pointer, *(doubt.scope or ())), doubt)
    yield from first.values()


def _doubts(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    has_peaks = any(item.record.detector == "peak" for item in evaluation.items)
    if evaluation.mask.peak or not (has_peaks or evaluation.measurements.has_files):
        return
    bounds_of = cache(partial(_path_bounds, evaluation))
    raised = cache(lambda item, rise: evaluation.bounds_with({item: rise}))
    for item, index, signal, bandwidth in _levels_over_the_limit(evaluation):
        record, segment = item.record, evaluation.mask.segments[index]
        mean = _settling(item, signal, bounds_of(record.entry.port, record.entry.polarisation), evaluation)
        if mean is None or mean.level > segment.limit + DECIBEL_TOLERANCE:
            continue
        other = evaluation.source_of(mean.source)
        peak = _without_noise(item, signal) + 2 * min(decibels(segment.bandwidth / bandwidth), 0)
        lacking = _lacking_correction(record, other.record, _place(item, signal))
        # A correction that would lift the mean above its own peak was not forgotten: the set-ups differ.
        is_possible = lacking > 0 and mean.level + lacking <= signal.level + thresholds.AGREEMENT
        if peak - mean.level > thresholds.CREST_FACTOR + DECIBEL_TOLERANCE:
            wording, difference = "message", peak - mean.level
        elif is_possible and not raised(other, lacking)[index].passes(segment.limit):
            wording, difference = "correction", lacking
        else:
            continue
        values = {
            "shown": describe_signal(item, signal, bandwidth),
            "other": other.record.name,
            "level": dbm(mean.level, segment.bandwidth),
            "difference": db(difference),
        }
        yield Doubt("settled-too-low", other.record.pointer, values, wording, scope=[index])


def _levels_over_the_limit(evaluation: MaskEvaluation) -> Iterator[tuple[ConvertedRecord, int, Signal, float]]:
    """In the segments that pass: each signal that gives no lower bound, with its segment and its bandwidth."""
    for index, (segment, bounds) in enumerate(zip(evaluation.mask.segments, evaluation.bounds, strict=True)):
        if not bounds.passes(segment.limit):
            continue
        share = segment.limit - decibels(len(evaluation.ports) or 1) + DECIBEL_TOLERANCE
        for item in evaluation.items:
            if item.measurement and overlap(item.record.band, segment.required):
                for signal, bandwidth in _signals(item, segment, share, evaluation):
                    yield item, index, signal, bandwidth


def _signals(
    item: ConvertedRecord, segment: Segment, share: float, evaluation: MaskEvaluation
) -> Iterator[tuple[Signal, float]]:
    """Those of a peak search, and those that other evidence shows beside a carrier, but not the carrier itself."""
    record, own, mask = item.record, item.measurement, evaluation.mask
    if record.detector != "peak" and not mask.edges_near_a_carrier(record.rbw):
        return
    carriers = _carriers_of(record, evaluation)
    span, bandwidths = segment.span, [record.rbw]
    if isinstance(own, Sweep):
        from compliance.evidence.bounds.edges import beyond_the_carriers

        span = beyond_the_carriers(own, span, carriers)
        carriers = [band for band in carriers if overlap(band, segment.required)]
        bandwidths += [segment.bandwidth] if own.is_windowed(mask, segment) else []
    skirt = thresholds.FILTER_REACH * record.rbw
    # Beside the wanted band a slope is the signal's skirt. Elsewhere it is the analyser's floor.
    on_a_slope = any(mask.is_wanted(f) for f in (segment.low - segment.bandwidth, segment.high + segment.bandwidth))
    for bandwidth in bandwidths if span.low < span.high else ():
        above = share - max(decibels(segment.bandwidth / bandwidth), 0)
        for signal in islice(item.signals(span, above, bandwidth, on_a_slope), _COMPARED):
            low, high = _place(item, signal)
            is_open = record.detector == "peak" or mask.sees_a_carrier(signal.frequency or 0.0, record.rbw)
            if is_open and not any(overlap((low - skirt, high + skirt), band) for band in carriers):
                yield signal, bandwidth


def _carriers_of(record: Record, evaluation: MaskEvaluation) -> list[Range]:
    """The occupied bands that were on while it was taken."""
    equipment = evaluation.measurements.equipment
    own = (each for each in equipment.carriers if equipment.hops or record.channel in (None, each.frequency))
    return [each.band for each in own if each.band in evaluation.mask.carriers]


def _without_noise(item: ConvertedRecord, signal: Signal) -> float:
    """On a peak detector, the voltage of the floor adds to that of a signal."""
    trace = item.record.trace
    if trace is None or trace.is_peak_list:
        return signal.level
    # On a slope the floor is not known, but every signal stands this far above it.
    height = float(trace.heights(trace.points(*_place(item, signal))).max(initial=thresholds.SIGNAL))
    return signal.level + 2 * decibels(1 - 10 ** (-height / 20))


def _place(item: ConvertedRecord, signal: Signal) -> Range:
    """Where the top of a signal may stand."""
    record = item.record
    if signal.frequency is None:
        return record.band
    step = record.trace.bins.step if record.trace and not record.trace.is_peak_list else 0.0
    half = max(step, record.rbw) / 2
    return signal.frequency - half, signal.frequency + half


def _path_bounds(evaluation: MaskEvaluation, port: str | None, polarisation: str | None) -> Sequence[Bounds]:
    """The bounds of one port and polarisation, before others are added to them."""
    if polarisation is None:
        return evaluation.by_port[evaluation.ports.index(port) if port else 0]
    own = (each.measurement for each in evaluation.items if each.record.entry.port == port)
    alike = [each.unpolarised() for each in own if each and each.polarisation in (None, polarisation)]
    return mask_bounds(alike, (), evaluation.mask)


def _settling(
    item: ConvertedRecord, signal: Signal, bounds: Sequence[Bounds], evaluation: MaskEvaluation
) -> Point | None:
    """The most that evidence with other settings allows, wherever the signal may stand."""
    assert item.measurement is not None
    low, high = _place(item, signal)
    span = min(low, signal.low), max(high, signal.high)
    segments = evaluation.mask.segments
    tops = (_allowed(item.measurement, span, bounds[i], segments[i]) for i in evaluation.segments_in(span))
    return highest([top for top in tops if top])


def _allowed(search: Measurement, span: Range, bounds: Bounds, segment: Segment) -> Point | None:
    low, high = max(span[0], segment.low), min(span[1], segment.high)
    near = (each for each in bounds.ceilings_over(low, high) if each.low < high and each.high > low)
    others = [each for each in near if each.source.setting != search.setting and each.labels >= search.labels]
    return envelope(others, (), low, high, math.inf).upper


def _lacking_correction(search: Record, other: Record, place: Range) -> float:
    """How much more the search adds to its levels, if both were taken in the same way."""
    if (search.is_radiated, search.is_field) != (other.is_radiated, other.is_field):
        return 0.0
    if search.correction.antenna_factor != other.correction.antenna_factor:
        return 0.0
    first, second = (each.correction.constant + each.correction.extremes(*place)[1] for each in (search, other))
    return round(first - second, 2)
