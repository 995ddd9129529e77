"""Signals that were seen, but that the bounds alone would drop."""

import math
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from compliance.base import caution
from compliance.base.doubts import Effect, Seen, doubt
from compliance.base.facts import between, dbm, hertz
from compliance.errors import InputError
from compliance.evidence.body import Record
from compliance.evidence.bounds.envelope import Bounds, highest_bound
from compliance.evidence.bounds.masks import mask_bounds, places_of
from compliance.evidence.bounds.measurements import Ceiling, Measurement, Reading, Segment, Signal
from compliance.evidence.bounds.ranges import Range, overlap
from compliance.evidence.doubts.coverage import why_no_gain, why_uncorrected, why_unusable
from compliance.evidence.planes import View, view_of
from compliance.evidence.trial import Trial
from compliance.quantities import Interval
from compliance.quantities.quantity import DECIBEL_TOLERANCE
from compliance.text import Text

# Of one trace in one segment, so many of the strongest signals are compared with other evidence.
_COMPARED = 50


def _shown(view: View, signal: Signal) -> Text:
    return Text(
        "{name} shows {level} at {place}",
        "{name} は {place} で {level} を示しています",
        name=view.record.name,
        level=dbm(signal.level, view.record.rbw),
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
def unexplained_level(trial: Trial) -> Iterator[Seen]:
    for view in trial.views:
        own = view.measurement
        if isinstance(own, Reading) and own.whole and own.detector != "peak":
            continue  # it has a lower bound, or is only noise
        for index, segment in enumerate(trial.mask.segments):
            for signal, flaw in _dropped(view, segment, trial):
                if not any(_explains(other, view, signal, segment, trial) for other in trial.views):
                    words = Text(
                        "{shown}, over the limit, but {flaw}; measure it there",
                        "{shown}。許容値を超えていますが、{flaw}。その周波数を測定してください",
                        shown=_shown(view, signal),
                        flaw=flaw,
                    )
                    yield Seen(view.record.pointer, words, scope=[index])
                    break


def _dropped(view: View, segment: Segment, trial: Trial) -> Iterator[tuple[Signal, Text]]:
    """The signals over a segment's limit to which the view itself gives no bound, and why."""
    record, own, over = view.record, view.measurement, segment.limit + DECIBEL_TOLERANCE
    span = segment.span._replace(low=segment.low) if segment.low > segment.span.low else segment.span
    shows = own is not None and own.offsets(trial.mask, segment)[0] is not None
    for signal in view.signals(span, over):
        low, high = (signal.frequency, signal.frequency) if signal.frequency else (signal.low, signal.high)
        if low < view.gain_known[0] or high > view.gain_known[1]:
            yield signal, why_no_gain(trial)
        elif low < view.reach[0] or high > view.reach[1]:
            yield signal, why_uncorrected(view)
        elif record.entry.noise_floor:
            yield signal, Text("its entry calls it noise", "雑音レベルとして記載されています")
        elif shows:
            continue
        elif own is None or not own.has_upper_bound(trial.mask):
            listed = Text("it is only a list of peaks", "ピークの一覧にすぎません")
            yield signal, why_unusable(view, trial) or listed
        elif low > segment.high:
            yield (
                signal,
                Text("a peak detector may read above the mean", "ピーク検波の値は平均電力を上回ることがあります"),
            )
    if record.swept and own and own.has_upper_bound(trial.mask):
        yield from _astride(view, segment, trial)


def _astride(view: View, segment: Segment, trial: Trial) -> Iterator[tuple[Signal, Text]]:
    """A lone signal whose point is in the wanted band, away from every channel, but whose bin reaches the segment."""
    assert view.record.swept is not None
    step = view.record.swept.bins.step
    if step <= 2 * segment.bandwidth:
        return
    for near in (Interval(segment.low - 2 * step, segment.low), Interval(segment.high, segment.high + 2 * step)):
        for signal in view.signals(near, segment.limit + DECIBEL_TOLERANCE):
            place = signal.low, signal.high
            is_carrier = any(overlap(place, carrier.band) for carrier in trial.body.equipment.carriers)
            lone = signal.high - signal.low < 1.5 * step and overlap(place, segment.required)
            if lone and not is_carrier and trial.mask.is_wanted(signal.frequency or 0.0):
                yield signal, Text("its step leaves open on which side of the edge", "帯域端のどちら側か判別できません")


def _explains(other: View, view: View, signal: Signal, segment: Segment, trial: Trial) -> bool:
    """Whether a usable measurement looked at the signal itself, not merely at a wide band around it."""
    found, record = other.measurement, view.record
    if other is view or found is None or not found.has_upper_bound(trial.mask) or not found.labels >= record.labels:
        return False
    if found.polarisation not in (None, record.entry.polarisation) and record.entry.polarisation:
        return False
    reach = max(record.rbw, found.rbw)
    low, high = signal.low - reach, signal.high + reach
    place = (signal.frequency, signal.frequency) if signal.frequency else (signal.low, signal.high)
    if isinstance(found, Reading) and found.frequency and low <= found.frequency <= high and signal.frequency:
        place, aimed = (found.frequency, found.frequency), True
    else:
        near = max(caution.AIMED_WIDTHS * (high - low), caution.AIMED_SHARE * high)
        whole = found.low <= segment.low and segment.high <= found.high and signal.frequency is not None
        aimed = found.high - found.low <= near and not whole
        aimed = aimed or (other.record.swept is not None and any(other.signals(Interval(low, high), -math.inf)))
    if not aimed or place[0] < found.low or place[1] > found.high:
        return False
    there = segment._replace(low=max(place[0] - reach, found.low), high=min(place[1] + reach, found.high))
    alone = mask_bounds([found.unpolarised()], (), trial.mask._replace(segments=(there,)))[0]
    # Within the required range, what it shows is judged anyway.
    return not alone.uncovered and (place[0] <= segment.high or alone.passes(segment.limit))


@doubt(
    "seen-elsewhere",
    Effect.BLOCKS,
    when=Text(
        "Transmit evidence in another list, or a channel's `spectrum`, shows a signal over this limit",
        "他のリストの送信時の測定データ、又はチャネルの `spectrum` が、この許容値を超える信号を示している",
    ),
    settled_by=Text("Correcting either", "いずれかを訂正する"),
)
def seen_elsewhere(trial: Trial) -> Iterator[Seen]:
    if trial.body.sections[trial.section].state != "transmitting":
        return
    for record in trial.body.everything("transmitting", but=trial.section):
        if not (record.swept or record.entry.frequency) or trial.body.is_repeat(record, trial.section):
            continue
        with suppress(InputError):  # a spectrum need not say how its levels convert
            view = view_of(record, 0, trial.terms, trial.body.equipment.gains)
            alone = mask_bounds([view.measurement.unpolarised()], (), trial.mask) if view.measurement else []
            for index, (segment, bounds) in enumerate(zip(trial.mask.segments, alone, strict=False)):
                lower = bounds.lower
                if (
                    lower
                    and lower.level > segment.limit + DECIBEL_TOLERANCE
                    and _is_signal(record, lower.frequency, trial)
                ):
                    words = Text(
                        "{name} shows at least {level} at {frequency}, over this limit: "
                        "correct its `plane` and `correction`, or the evidence here",
                        "{name} は {frequency} で {level} 以上を示し、この許容値を超えています。"
                        "その `plane` や `correction`、又はこちらの測定データを訂正してください",
                        name=record.name,
                        level=dbm(lower.level, segment.bandwidth),
                        frequency=hertz(lower.frequency or 0.0),
                    )
                    yield Seen(record.pointer, words, scope=[index])


def _is_signal(record: Record, frequency: float | None, trial: Trial) -> bool:
    """A trace set up for the carrier may have a floor far above the limits beside it."""
    if record.swept is None or frequency is None:
        return True
    in_a_channel = any(low <= frequency <= high for low, high in (c.band for c in trial.body.equipment.carriers))
    return in_a_channel or bool(
        (record.swept.heights[record.swept.points(frequency, frequency)] >= caution.SIGNAL).any()
    )


@doubt(
    "conflict",
    Effect.WARNS,
    when=Text(
        "One entry's upper bound is more than 3 dB under a signal that another shows within 6 dB of the limit",
        "許容値まで 6 dB 以内の信号に対し、別の項目の上限値が 3 dB を超えて低い",
    ),
    settled_by=Text("Finding out which is wrong, or `mode` labels", "どちらが誤りか確認するか、`mode` で区別する"),
)
def conflict(trial: Trial) -> Iterator[Seen]:
    for port, by_segment in zip(trial.ports or [""], trial.by_port, strict=True):
        if all(len(bounds.ceilings) < 2 for bounds in by_segment) and not trial.body.has_files:
            continue
        for view in (each for each in trial.views if each.measurement and each.record.entry.port in (None, port)):
            for places in _strong_signals(view, trial):
                quiet = [_quieter(view, by_segment[index], span, lower) for index, span, lower in places]
                if all(quiet) and (found := quiet[0]):
                    index, (low, high), lower = places[0]
                    words = Text(
                        "{name} shows {level} in {range}, where {other} allows at most {most}: one of them missed it, "
                        "or they are of different modes",
                        "{name} は {range} で {level} を示していますが、{other} では {most} 以下です。"
                        "いずれかの測定が誤っているか、異なるモードの測定です",
                        name=view.record.name,
                        level=dbm(lower, trial.mask.segments[index].bandwidth),
                        range=between(low, high),
                        other=trial.view_of(found[1]).record.name,
                        most=dbm(found[0], trial.mask.segments[index].bandwidth),
                    )
                    yield Seen(view.record.pointer, words, scope=[index for index, _, _ in places])
                    break


def _strong_signals(view: View, trial: Trial) -> Iterator[list[tuple[int, Range, float]]]:
    """For each signal that is shown near its limit, the places where it may stand, with its lower bound."""
    own, segments = view.measurement, trial.mask.segments
    if isinstance(own, Reading):
        places = list(places_of(own, trial.mask))
        if any(lower >= segments[index].limit - caution.NEAR_THE_LIMIT for index, _, lower in places):
            yield places
        return
    for index, segment in enumerate(segments):
        if own and (offset := own.offsets(trial.mask, segment)[0]) is not None:
            signals = view.signals(Interval(*segment.required), segment.limit - caution.NEAR_THE_LIMIT - offset)
            for signal in islice(signals, _COMPARED):
                yield [(index, (max(signal.low, segment.low), min(signal.high, segment.high)), signal.level + offset)]


def _quieter(view: View, bounds: Bounds, span: Range, lower: float) -> tuple[float, Measurement] | None:
    """Evidence of another sort that denies a signal. Its own sort may be of other channels or bearings."""
    own = view.measurement
    assert own is not None
    sorts: dict[object, list[Ceiling]] = defaultdict(list)
    for ceiling in bounds.ceilings:
        source = ceiling.source
        if source.labels <= own.labels and not source.polarisation and overlap((ceiling.low, ceiling.high), span):
            sorts[ceiling.setting, ceiling.steps is None and source.setting == ceiling.setting].append(ceiling)
    sorts.pop((own.setting, isinstance(own, Reading)), None)
    found = ((highest_bound(ceilings, *span), ceilings[0].source) for ceilings in sorts.values())
    return next((each for each in found if each[0] < lower - caution.AGREEMENT), None)


@doubt(
    "below-range",
    Effect.WARNS,
    when=Text(
        "A signal below the range that must be covered is over the limit, the analyser's 0 Hz spike aside",
        "必要な範囲より低い周波数に、許容値を超える信号がある(測定器の 0 Hz 成分を除く)",
    ),
    settled_by=Text("Showing that it is not the equipment's", "機器からの発射でないことを確認する"),
)
def below_range(trial: Trial) -> Iterator[Seen]:
    segment = trial.mask.segments[0]
    for view in trial.views if segment.span.low < segment.low else ():
        swept = view.record.swept
        spike = max(caution.SPIKE_RBWS * swept.rbw, swept.bins.step) if swept else 0.0
        below = Interval(segment.span.low, segment.low, high_included=False)
        for signal in view.signals(below, segment.limit + DECIBEL_TOLERANCE):
            starts_at_zero = swept is not None and signal.low <= max(swept.band[0], swept.bins.step) <= spike
            if not starts_at_zero and (swept or view.record.band[1] <= segment.low or signal.frequency):
                words = Text(
                    "{shown}, over the limit, which the law sets below {bottom} too",
                    "{shown}。法令の許容値は {bottom} 未満にも適用されます",
                    shown=_shown(view, signal),
                    bottom=hertz(segment.low),
                )
                yield Seen(view.record.pointer, words, scope=[0])
                break
