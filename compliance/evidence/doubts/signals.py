"""Signals that were seen, but that the bounds alone would drop."""

import math
from collections.abc import Iterator

from compliance.base import thresholds
from compliance.base.doubts import Effect, Observation, doubt
from compliance.base.facts import between, dbm, hertz
from compliance.evidence.bounds.masks import mask_bounds
from compliance.evidence.bounds.measurements import Reading, Segment, Signal
from compliance.evidence.bounds.ranges import overlap, without
from compliance.evidence.doubts.coverage import why_no_gain, why_uncorrected, why_unusable
from compliance.evidence.evaluation import MaskEvaluation
from compliance.evidence.measurements import IN_BAND
from compliance.evidence.planes import View
from compliance.quantities import Interval
from compliance.quantities.quantity import DECIBEL_TOLERANCE
from compliance.text import Text


def _shown(view: View, signal: Signal, bandwidth: float) -> Text:
    return Text(
        "{name} shows {level} at {place}",
        "{name} は {place} で {level} を示しています",
        name=view.record.name,
        level=dbm(signal.level, bandwidth),
        place=between(signal.low, signal.high) if signal.frequency is None else hertz(signal.frequency),
    )


@doubt(
    "unexplained-level",
    Effect.BLOCKS,
    when=Text(
        "A signal over a limit was supplied, but bounds nothing: it has no usable detector or gain, or lies beyond a "
        "correction file, above the required range or under `noise_floor`",
        "許容値を超える信号が記載されているが、検波方式や利得が不明、補正範囲外、必要範囲より上、"
        "又は `noise_floor` のため判定に使えない",
    ),
    settled_by=Text("A usable reading there, of the same mode and port", "同じモード・端子でその周波数を測定する"),
)
def unexplained_level(evaluation: MaskEvaluation) -> Iterator[Observation]:
    for view in (*evaluation.views, *_beyond_the_band(evaluation)):
        own = view.measurement
        if isinstance(own, Reading) and own.whole and own.detector != "peak":
            continue  # it has a lower bound, or is only noise
        for index, segment in enumerate(evaluation.mask.segments):
            for signal, flaw in _dropped(view, segment, evaluation):
                if not any(_explains(other, view, signal, segment, evaluation) for other in evaluation.views):
                    words = Text(
                        "{shown}, over the limit, but {flaw}; measure it there",
                        "{shown}。許容値を超えていますが、{flaw}。その周波数を測定してください",
                        shown=_shown(view, signal, max(view.record.rbw, _summed_over(view, segment, evaluation))),
                        flaw=flaw,
                    )
                    yield Observation(view.record.pointer, words, scope=[index])
                    break


def _beyond_the_band(evaluation: MaskEvaluation) -> Iterator[View]:
    """In-band evidence, which may reach into the mask. A wider RBW would smear the carrier into it."""
    for view in evaluation.elsewhere() if evaluation.section != IN_BAND else ():
        if view.record.section == IN_BAND and view.record.rbw <= max(
            each.bandwidth for each in evaluation.mask.segments
        ):
            yield view


def _summed_over(view: View, segment: Segment, evaluation: MaskEvaluation) -> float:
    swept = view.record.swept
    return segment.bandwidth if swept and swept.bins.dense and not evaluation.mask.peak else 0.0


def _dropped(view: View, segment: Segment, evaluation: MaskEvaluation) -> Iterator[tuple[Signal, Text]]:
    """The signals over a segment's limit to which the view itself gives no bound, and why."""
    record, own, over = view.record, view.measurement, segment.limit + DECIBEL_TOLERANCE
    span = segment.span._replace(low=segment.low) if segment.low > segment.span.low else segment.span
    shows = own is not None and own.offsets(evaluation.mask, segment)[0] is not None
    has_skirt = any(evaluation.mask.is_wanted(beside) for beside in (segment.low - 1, segment.high + 1))
    shows_all = shows and not without([record.band], view.reach)
    for signal in () if shows_all else view.signals(span, over, _summed_over(view, segment, evaluation), has_skirt):
        low, high = (signal.frequency, signal.frequency) if signal.frequency else (signal.low, signal.high)
        if low < view.gain_known[0] or high > view.gain_known[1]:
            yield signal, why_no_gain(evaluation)
        elif low < view.reach[0] or high > view.reach[1]:
            yield signal, why_uncorrected(view)
        elif record.entry.noise_floor:
            yield signal, Text("its entry calls it noise", "雑音レベルとして記載されています")
        elif shows:
            continue
        elif own is None or not own.has_upper_bound(evaluation.mask):
            listed = Text("it is only a list of peaks", "ピークの一覧にすぎません")
            yield signal, why_unusable(view, evaluation) or listed
        elif low > segment.high:
            yield (
                signal,
                Text("a peak detector may read above the mean", "ピーク検波の値は平均電力を上回ることがあります"),
            )
    if record.swept and own and own.has_upper_bound(evaluation.mask):
        yield from _astride(view, segment, evaluation)


def _astride(view: View, segment: Segment, evaluation: MaskEvaluation) -> Iterator[tuple[Signal, Text]]:
    """A lone signal whose point is in the wanted band, away from every channel, but whose bin reaches the segment."""
    assert view.record.swept is not None
    step = view.record.swept.bins.step
    if step <= 2 * segment.bandwidth:
        return
    for near in (Interval(segment.low - 2 * step, segment.low), Interval(segment.high, segment.high + 2 * step)):
        for signal in view.signals(near, segment.limit + DECIBEL_TOLERANCE):
            place = signal.low, signal.high
            is_carrier = any(overlap(place, carrier.band) for carrier in evaluation.measurements.equipment.carriers)
            lone = signal.high - signal.low < 1.5 * step and overlap(place, segment.required)
            if lone and not is_carrier and evaluation.mask.is_wanted(signal.frequency or 0.0):
                yield signal, Text("its step leaves open on which side of the edge", "帯域端のどちら側か判別できません")


def _explains(other: View, view: View, signal: Signal, segment: Segment, evaluation: MaskEvaluation) -> bool:
    """Whether a usable measurement looked at the signal itself, not merely at a wide band around it."""
    found, record = other.measurement, view.record
    if (
        other is view
        or found is None
        or not found.has_upper_bound(evaluation.mask)
        or not found.labels >= record.labels
    ):
        return False
    if found.polarisation not in (None, record.entry.polarisation) and record.entry.polarisation:
        return False
    reach = max(record.rbw, found.rbw / 2)
    low, high = signal.low - reach, signal.high + reach
    place = (signal.frequency, signal.frequency) if signal.frequency else (signal.low, signal.high)
    if isinstance(found, Reading) and found.frequency and low <= found.frequency <= high and signal.frequency:
        place, aimed = (found.frequency, found.frequency), True
    else:
        near = max(thresholds.AIMED_WIDTHS * (high - low), thresholds.AIMED_SHARE * high)
        whole = found.low <= segment.low and segment.high <= found.high and signal.frequency is not None
        aimed = found.high - found.low <= near and not whole
        if other.record.swept and not aimed:
            # A mean may lie so far under a peak that it is lost in the floor.
            is_mean_of_a_peak = record.detector == "peak" != found.detector
            aimed = is_mean_of_a_peak or any(other.signals(Interval(low, high), -math.inf))
    if not aimed or place[0] < found.low or place[1] > found.high:
        return False
    there = segment._replace(low=max(place[0] - reach, found.low), high=min(place[1] + reach, found.high))
    alone = mask_bounds([found.unpolarised()], (), evaluation.mask._replace(segments=(there,)))[0]
    # Within the required range, what it shows is judged anyway.
    return not alone.uncovered and (place[0] <= segment.high or alone.passes(segment.limit))


@doubt(
    "below-range",
    Effect.WARNS,
    when=Text(
        "A signal below the range that must be covered is over the limit, the analyser's 0 Hz spike aside",
        "必要な範囲より低い周波数に、許容値を超える信号がある(測定器の 0 Hz 成分を除く)",
    ),
    settled_by=Text("Showing that it is not the equipment's", "機器からの発射でないことを確認する"),
)
def below_range(evaluation: MaskEvaluation) -> Iterator[Observation]:
    segment = evaluation.mask.segments[0]
    for view in evaluation.views if segment.span.low < segment.low else ():
        swept = view.record.swept
        spike = max(thresholds.SPIKE_RBWS * swept.rbw, swept.bins.step) if swept else 0.0
        below = Interval(segment.span.low, segment.low, high_included=False)
        for signal in view.signals(below, segment.limit + DECIBEL_TOLERANCE):
            starts_at_zero = swept is not None and signal.low <= max(swept.band[0], swept.bins.step) <= spike
            if not starts_at_zero and (swept or view.record.band[1] <= segment.low or signal.frequency):
                words = Text(
                    "{shown}, over the limit, which the law sets below {bottom} too",
                    "{shown}。法令の許容値は {bottom} 未満にも適用されます",
                    shown=_shown(view, signal, view.record.rbw),
                    bottom=hertz(segment.low),
                )
                yield Observation(view.record.pointer, words, scope=[0])
                break
