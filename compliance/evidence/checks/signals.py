"""Signals over a limit that were measured, but that the bounds alone would miss."""

import math
from collections.abc import Iterator

from compliance.base import thresholds
from compliance.base.catalogue import phrase
from compliance.base.doubts import Doubt
from compliance.base.facts import between, dbm, hertz
from compliance.evidence.bounds.masks import mask_bounds
from compliance.evidence.bounds.measurements import Point, Reading, Segment, Signal
from compliance.evidence.bounds.ranges import Range, overlap, without
from compliance.evidence.checks import checks
from compliance.evidence.checks.coverage import why_no_gain, why_uncorrected, why_unusable
from compliance.evidence.evaluation import MaskEvaluation
from compliance.evidence.measurements import IN_BAND, Record
from compliance.evidence.planes import ConvertedRecord
from compliance.quantities import Interval
from compliance.quantities.quantity import DECIBEL_TOLERANCE
from compliance.text import Text


def describe_signal(item: ConvertedRecord, signal: Signal, bandwidth: float) -> Text:
    return phrase(
        "unexplained-level",
        "shown",
        name=item.record.name,
        level=dbm(signal.level, bandwidth),
        place=between(signal.low, signal.high) if signal.frequency is None else hertz(signal.frequency),
    )


@checks.register
def unexplained_level(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    for item in (*evaluation.items, *evaluation.once(_beyond_the_band)):
        own = item.measurement
        if isinstance(own, Reading) and own.whole and own.detector != "peak":
            continue  # it has a lower bound, or is only noise
        for index, segment in enumerate(evaluation.mask.segments):
            for signal, flaw in _dropped(item, segment, evaluation):
                if not any(_explains(other, item, signal, segment, evaluation) for other in evaluation.items):
                    values = {
                        "shown": describe_signal(
                            item, signal, max(item.record.rbw, _summed_over(item, segment, evaluation))
                        ),
                        "flaw": flaw,
                    }
                    yield Doubt("unexplained-level", item.record.pointer, values, scope=[index])
                    break


def _beyond_the_band(evaluation: MaskEvaluation) -> list[ConvertedRecord]:
    """In-band evidence, which may reach into the mask. A wider RBW would smear the carrier into it."""
    in_band = evaluation.measurements.sections.get(IN_BAND)
    if evaluation.section == IN_BAND or not (in_band and in_band.entries):
        return []
    widest = max(each.bandwidth for each in evaluation.mask.segments)
    return [item for item in evaluation.elsewhere() if item.record.section == IN_BAND and item.record.rbw <= widest]


def _summed_over(item: ConvertedRecord, segment: Segment, evaluation: MaskEvaluation) -> float:
    trace = item.record.trace
    return segment.bandwidth if trace and trace.bins.dense and not evaluation.mask.peak else 0.0


def _dropped(item: ConvertedRecord, segment: Segment, evaluation: MaskEvaluation) -> Iterator[tuple[Signal, Text]]:
    """The signals over a segment's limit to which their own record gives no bound, and why."""
    record, own, over = item.record, item.measurement, segment.limit + DECIBEL_TOLERANCE
    has_lower_bound = own is not None and own.offsets(evaluation.mask, segment)[0] is not None
    if not has_lower_bound or without([record.band], item.reach):
        span = segment.span._replace(low=segment.low) if segment.low > segment.span.low else segment.span
        has_skirt = any(evaluation.mask.is_wanted(beside) for beside in (segment.low - 1, segment.high + 1))
        for signal in item.signals(span, over, _summed_over(item, segment, evaluation), has_skirt):
            flaw = _why_no_level(item, signal, evaluation)
            if flaw := flaw or (None if has_lower_bound else _why_no_bound(item, signal, segment, evaluation)):
                yield signal, flaw
    if record.trace and own and own.has_upper_bound(evaluation.mask):
        yield from _at_the_band_edge(item, segment, evaluation)


def _place(signal: Signal) -> Range:
    return (signal.frequency, signal.frequency) if signal.frequency else (signal.low, signal.high)


def _why_no_level(item: ConvertedRecord, signal: Signal, evaluation: MaskEvaluation) -> Text | None:
    low, high = _place(signal)
    if low < item.gain_known[0] or high > item.gain_known[1]:
        return why_no_gain(evaluation)
    if low < item.reach[0] or high > item.reach[1]:
        return why_uncorrected(item)
    return phrase("unexplained-level", "called_noise") if item.record.entry.noise_floor else None


def _why_no_bound(item: ConvertedRecord, signal: Signal, segment: Segment, evaluation: MaskEvaluation) -> Text | None:
    if item.measurement is None or not item.measurement.has_upper_bound(evaluation.mask):
        return why_unusable(item, evaluation) or phrase("unexplained-level", "peak_list")
    return phrase("upper-bound", "peak_detector") if _place(signal)[0] > segment.high else None


def _at_the_band_edge(
    item: ConvertedRecord, segment: Segment, evaluation: MaskEvaluation
) -> Iterator[tuple[Signal, Text]]:
    """A lone signal whose point is in the wanted band, away from every channel, but whose bin reaches the segment."""
    assert item.record.trace is not None
    step = item.record.trace.bins.step
    if step <= 2 * segment.bandwidth:
        return
    for near in (Interval(segment.low - 2 * step, segment.low), Interval(segment.high, segment.high + 2 * step)):
        for signal in item.signals(near, segment.limit + DECIBEL_TOLERANCE):
            place = signal.low, signal.high
            is_carrier = any(overlap(place, carrier.band) for carrier in evaluation.measurements.equipment.carriers)
            lone = signal.high - signal.low < 1.5 * step and overlap(place, segment.required)
            if lone and not is_carrier and evaluation.mask.is_wanted(signal.frequency or 0.0):
                yield signal, phrase("unexplained-level", "at_the_edge")


def _explains(
    other: ConvertedRecord, item: ConvertedRecord, signal: Signal, segment: Segment, evaluation: MaskEvaluation
) -> bool:
    """Whether a usable measurement looked at the signal itself, not merely at a wide band around it."""
    found, record = other.measurement, item.record
    if other is item or not (found and found.has_upper_bound(evaluation.mask) and found.labels >= record.labels):
        return False
    if found.polarisation not in (None, record.entry.polarisation) and record.entry.polarisation:
        return False
    reach = max(record.rbw, found.rbw / 2)
    place = _aimed_at(other, record, signal, segment, reach)
    if place is None or place[0] < found.low or place[1] > found.high:
        return False
    there = segment._replace(low=max(place[0] - reach, found.low), high=min(place[1] + reach, found.high))
    alone = mask_bounds([found.unpolarised()], (), evaluation.mask._replace(segments=(there,)))[0]
    # Within the required range, what it shows is judged anyway.
    return not alone.uncovered and (place[0] <= segment.high or alone.passes(segment.limit))


def _aimed_at(other: ConvertedRecord, record: Record, signal: Signal, segment: Segment, reach: float) -> Range | None:
    """Where another measurement looked at a record's signal, if it was aimed at it."""
    found, low, high = other.measurement, signal.low - reach, signal.high + reach
    assert found is not None
    if isinstance(found, Reading) and found.frequency and low <= found.frequency <= high and signal.frequency:
        return found.frequency, found.frequency
    near = max(thresholds.AIMED_WIDTHS * (high - low), thresholds.AIMED_SHARE * high)
    whole = found.low <= segment.low and segment.high <= found.high and signal.frequency is not None
    aimed = found.high - found.low <= near and not whole
    if other.record.trace and not aimed:
        # A mean may lie so far under a peak that it is lost in the floor.
        is_mean_of_a_peak = record.detector == "peak" != found.detector
        aimed = is_mean_of_a_peak or any(other.signals(Interval(low, high), -math.inf))
    return _place(signal) if aimed else None


@checks.register
def seen_elsewhere(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    yield from evaluation.once(_seen_elsewhere)


def _seen_elsewhere(evaluation: MaskEvaluation) -> list[Doubt]:
    doubts = []
    for item in evaluation.elsewhere():
        alone = mask_bounds([item.measurement.unpolarised()], (), evaluation.mask) if item.measurement else []
        for index, (segment, bounds) in enumerate(zip(evaluation.mask.segments, alone, strict=False)):
            lower = bounds.lower
            if (
                lower
                and lower.level > segment.limit + DECIBEL_TOLERANCE
                and _is_signal(item, lower, segment, evaluation)
            ):
                values = {
                    "name": item.record.name,
                    "level": dbm(lower.level, segment.bandwidth),
                    "place": hertz(lower.frequency) if lower.frequency else between(*item.record.band),
                }
                doubts.append(Doubt("seen-elsewhere", item.record.pointer, values, scope=[index]))
    return doubts


def _is_signal(item: ConvertedRecord, point: Point, segment: Segment, evaluation: MaskEvaluation) -> bool:
    """A trace set up for the carrier may have a floor over the limits beside it, and a notch raises the floor in it."""
    trace, frequency = item.record.trace, point.frequency
    if trace is None or frequency is None:
        return True
    if any(
        low <= frequency <= high
        for low, high in (carrier.band for carrier in evaluation.measurements.equipment.carriers)
    ):
        return not item.record.entry.notch
    points = trace.points(segment.span.low, segment.span.high)
    at = trace.points(frequency, frequency).start - points.start
    height = float(trace.heights(points, on_a_slope=True)[at : at + 1].max(initial=0))
    return height >= thresholds.SIGNAL or (height >= thresholds.AGREEMENT and point.level - height <= segment.limit)
