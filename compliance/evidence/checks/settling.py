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
from compliance.evidence.bounds.measurements import Measurement, Point, Segment, Signal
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
    if evaluation.mask.peak or all(item.record.detector != "peak" for item in evaluation.items):
        return
    bounds_of = cache(partial(_path_bounds, evaluation))
    raised = cache(lambda item, rise: evaluation.bounds_with({item: rise}))
    for item, index, signal, peak in _peaks_over_the_limit(evaluation):
        record, segment = item.record, evaluation.mask.segments[index]
        mean = _settling(item, signal, bounds_of(record.entry.port, record.entry.polarisation), evaluation)
        if mean is None or mean.level > segment.limit + DECIBEL_TOLERANCE:
            continue
        other = evaluation.source_of(mean.source)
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
            "shown": describe_signal(item, signal, record.rbw),
            "other": other.record.name,
            "level": dbm(mean.level, segment.bandwidth),
            "difference": db(difference),
        }
        yield Doubt("settled-too-low", other.record.pointer, values, wording, scope=[index])


def _peaks_over_the_limit(evaluation: MaskEvaluation) -> Iterator[tuple[ConvertedRecord, int, Signal, float]]:
    """In the segments that pass: each signal with its segment, and its least peak in the limit's bandwidth."""
    for index, (segment, bounds) in enumerate(zip(evaluation.mask.segments, evaluation.bounds, strict=True)):
        if not bounds.passes(segment.limit):
            continue
        share = segment.limit - decibels(len(evaluation.ports) or 1) + DECIBEL_TOLERANCE
        for item in (each for each in evaluation.items if each.measurement and each.record.detector == "peak"):
            scaling = decibels(segment.bandwidth / item.record.rbw)
            for signal in islice(item.signals(segment.span, share - max(scaling, 0)), _COMPARED):
                if not _holds_the_carrier(item, signal, evaluation):
                    yield item, index, signal, _without_noise(item, signal) + 2 * min(scaling, 0)


def _without_noise(item: ConvertedRecord, signal: Signal) -> float:
    """On a peak detector, the voltage of the floor adds to that of a signal."""
    trace = item.record.trace
    if trace is None or trace.is_peak_list:
        return signal.level
    height = float(trace.heights(trace.points(*_place(item, signal))).max(initial=0))
    return signal.level + 2 * decibels(1 - 10 ** (-height / 20))


def _place(item: ConvertedRecord, signal: Signal) -> Range:
    """Where the top of a signal may stand."""
    record = item.record
    if signal.frequency is None:
        return record.band
    step = record.trace.bins.step if record.trace and not record.trace.is_peak_list else 0.0
    half = max(step, record.rbw) / 2
    return signal.frequency - half, signal.frequency + half


def _holds_the_carrier(item: ConvertedRecord, signal: Signal, evaluation: MaskEvaluation) -> bool:
    (low, high), skirt = _place(item, signal), thresholds.FILTER_REACH * item.record.rbw
    return any(overlap((low - skirt, high + skirt), band) for band in evaluation.mask.carriers)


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
