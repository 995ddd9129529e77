"""Whether the entries agree with each other, and with the declared range and channels."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

from compliance.base import thresholds
from compliance.base.doubts import Doubt
from compliance.base.facts import between, dbm, hertz
from compliance.evidence.bounds.envelope import Bounds, highest_bound
from compliance.evidence.bounds.masks import places_of
from compliance.evidence.bounds.measurements import Ceiling, Measurement, Reading
from compliance.evidence.bounds.ranges import Range, overlap
from compliance.evidence.checks import checks
from compliance.evidence.checks.signals import describe_signal
from compliance.evidence.evaluation import MaskEvaluation
from compliance.evidence.planes import ConvertedRecord
from compliance.quantities import Interval
from compliance.quantities.quantity import DECIBEL_TOLERANCE

# Of one trace in one segment, so many of the strongest signals are compared with other evidence.
_COMPARED = 50


@checks.register
def conflict(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    for port, by_segment in zip(evaluation.ports or [""], evaluation.by_port, strict=True):
        if all(len(bounds.ceilings) < 2 for bounds in by_segment) and not evaluation.measurements.has_files:
            continue
        for item in (each for each in evaluation.items if each.measurement and each.record.entry.port in (None, port)):
            for places in _strong_signals(item, evaluation):
                quiet = [_quieter(item, by_segment[index], span, lower) for index, span, lower in places]
                if all(quiet) and (found := quiet[0]):
                    index, (low, high), lower = places[0]
                    values = {
                        "name": item.record.name,
                        "level": dbm(lower, evaluation.mask.segments[index].bandwidth),
                        "range": between(low, high),
                        "other": evaluation.source_of(found[1]).record.name,
                        "most": dbm(found[0], evaluation.mask.segments[index].bandwidth),
                    }
                    yield Doubt("conflict", item.record.pointer, values, scope=[index for index, _, _ in places])
                    break


def _strong_signals(item: ConvertedRecord, evaluation: MaskEvaluation) -> Iterator[list[tuple[int, Range, float]]]:
    """For each signal that is shown near its limit, the places where it may stand, with its lower bound."""
    own, segments = item.measurement, evaluation.mask.segments
    if isinstance(own, Reading):
        places = list(places_of(own, evaluation.mask))
        if any(lower >= segments[index].limit - thresholds.NEAR_THE_LIMIT for index, _, lower in places):
            yield places
        return
    for index, segment in enumerate(segments):
        # A sweep that only ends on the segment's edge leaves it to the sweep on that side.
        crosses = overlap(item.record.band, segment.required)
        if own and crosses and (offset := own.offsets(evaluation.mask, segment)[0]) is not None:
            signals = item.signals(Interval(*segment.required), segment.limit - thresholds.NEAR_THE_LIMIT - offset)
            signals = (each for each in signals if not evaluation.mask.sees_a_carrier(each.frequency or 0.0, own.rbw))
            for signal in islice(signals, _COMPARED):
                yield [(index, (max(signal.low, segment.low), min(signal.high, segment.high)), signal.level + offset)]


def _quieter(item: ConvertedRecord, bounds: Bounds, span: Range, lower: float) -> tuple[float, Measurement] | None:
    """An upper bound well under a signal's level, with the measurement that gives it."""
    own = item.measurement
    assert own is not None
    sorts: dict[object, list[Ceiling]] = defaultdict(list)
    for ceiling in bounds.ceilings_over(*span):
        source = ceiling.source
        comparable = source.labels <= own.labels and not source.polarisation and not _is_alike(ceiling, own)
        if comparable and overlap((ceiling.low, ceiling.high), span):
            sorts[ceiling.setting, ceiling.steps is None and source.setting == ceiling.setting].append(ceiling)
    least = lower - thresholds.AGREEMENT
    # Of one sort the highest counts, so one reading that is not quiet settles it.
    quiet = (each for each in sorts.values() if all(ceiling.steps or ceiling.level < least for ceiling in each))
    found = ((highest_bound(ceilings, *span), ceilings[0].source) for ceilings in quiet)
    return next((each for each in found if each[0] < least), None)


def _is_alike(ceiling: Ceiling, own: Measurement) -> bool:
    """The same measurement again is of another channel or bearing, and a typed floor leaves out the typed spurs."""
    source = ceiling.source
    if isinstance(own, Reading) and own.is_swept and ceiling.windowed and ceiling.setting == own.setting:
        return True  # it is one of the bins of that window
    if type(source) is not type(own) or ceiling.setting != own.setting:
        return False
    slack = thresholds.AIMED_SHARE * (own.high - own.low)
    same_range = abs(source.low - own.low) <= slack and abs(source.high - own.high) <= slack
    return same_range or (source.noise_floor and isinstance(source, Reading))


@checks.register
def below_range(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    segment = evaluation.mask.segments[0]
    for item in evaluation.items if segment.span.low < segment.low else ():
        trace = item.record.trace
        spike = max(thresholds.SPIKE_RBWS * trace.rbw, trace.bins.step) if trace else 0.0
        below = Interval(segment.span.low, segment.low, high_included=False)
        for signal in item.signals(below, segment.limit + DECIBEL_TOLERANCE):
            starts_at_zero = trace is not None and signal.low <= max(trace.band[0], trace.bins.step) <= spike
            if not starts_at_zero and (trace or item.record.band[1] <= segment.low or signal.frequency):
                values = {"shown": describe_signal(item, signal, item.record.rbw), "bottom": hertz(segment.low)}
                yield Doubt("below-range", item.record.pointer, values, scope=[0])
                break
