"""Evidence that other evidence denies."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

from compliance.base import thresholds
from compliance.base.doubts import Effect, Observation, doubt
from compliance.base.facts import between, dbm, hertz
from compliance.evidence.bounds.envelope import Bounds, highest_bound
from compliance.evidence.bounds.masks import mask_bounds, places_of
from compliance.evidence.bounds.measurements import Ceiling, Measurement, Point, Reading, Segment
from compliance.evidence.bounds.ranges import Range, overlap
from compliance.evidence.evaluation import MaskEvaluation
from compliance.evidence.planes import View
from compliance.quantities import Interval
from compliance.quantities.quantity import DECIBEL_TOLERANCE
from compliance.text import Text

# Of one trace in one segment, so many of the strongest signals are compared with other evidence.
_COMPARED = 50


@doubt(
    "seen-elsewhere",
    Effect.BLOCKS,
    when=Text(
        "Transmit evidence in another list, or a channel's `spectrum`, shows a signal over this limit",
        "他のリストの送信時の測定データ、又はチャネルの `spectrum` が、この許容値を超える信号を示している",
    ),
    settled_by=Text("Correcting either", "いずれかを訂正する"),
)
def seen_elsewhere(evaluation: MaskEvaluation) -> Iterator[Observation]:
    for view in evaluation.elsewhere():
        alone = mask_bounds([view.measurement.unpolarised()], (), evaluation.mask) if view.measurement else []
        for index, (segment, bounds) in enumerate(zip(evaluation.mask.segments, alone, strict=False)):
            lower = bounds.lower
            if (
                lower
                and lower.level > segment.limit + DECIBEL_TOLERANCE
                and _is_signal(view, lower, segment, evaluation)
            ):
                words = Text(
                    "{name} shows at least {level} at {place}, over this limit: "
                    "correct its `plane` and `correction`, or the evidence here",
                    "{name} は {place} で {level} 以上を示し、この許容値を超えています。"
                    "その `plane` や `correction`、又はこちらの測定データを訂正してください",
                    name=view.record.name,
                    level=dbm(lower.level, segment.bandwidth),
                    place=hertz(lower.frequency) if lower.frequency else between(*view.record.band),
                )
                yield Observation(view.record.pointer, words, scope=[index])


def _is_signal(view: View, point: Point, segment: Segment, evaluation: MaskEvaluation) -> bool:
    """A trace set up for the carrier may have a floor over the limits beside it, and a notch raises the floor in it."""
    swept, frequency = view.record.swept, point.frequency
    if swept is None or frequency is None:
        return True
    if any(
        low <= frequency <= high
        for low, high in (carrier.band for carrier in evaluation.measurements.equipment.carriers)
    ):
        return not view.record.entry.notch
    points = swept.points(segment.span.low, segment.span.high)
    at = swept.points(frequency, frequency).start - points.start
    height = float(swept.heights(points, on_a_slope=True)[at : at + 1].max(initial=0))
    return height >= thresholds.SIGNAL or (height >= thresholds.AGREEMENT and point.level - height <= segment.limit)


@doubt(
    "conflict",
    Effect.WARNS,
    when=Text(
        "One entry's upper bound is more than 3 dB under a signal that another shows within 6 dB of the limit",
        "許容値まで 6 dB 以内の信号に対し、別の項目の上限値が 3 dB を超えて低い",
    ),
    settled_by=Text("Finding out which is wrong, or `mode` labels", "どちらが誤りか確認するか、`mode` で区別する"),
)
def conflict(evaluation: MaskEvaluation) -> Iterator[Observation]:
    for port, by_segment in zip(evaluation.ports or [""], evaluation.by_port, strict=True):
        if all(len(bounds.ceilings) < 2 for bounds in by_segment) and not evaluation.measurements.has_files:
            continue
        for view in (each for each in evaluation.views if each.measurement and each.record.entry.port in (None, port)):
            for places in _strong_signals(view, evaluation):
                quiet = [_quieter(view, by_segment[index], span, lower) for index, span, lower in places]
                if all(quiet) and (found := quiet[0]):
                    index, (low, high), lower = places[0]
                    words = Text(
                        "{name} shows {level} in {range}, where {other} allows at most {most}: one of them missed it, "
                        "or they are of different modes",
                        "{name} は {range} で {level} を示していますが、{other} では {most} 以下です。"
                        "いずれかの測定が誤っているか、異なるモードの測定です",
                        name=view.record.name,
                        level=dbm(lower, evaluation.mask.segments[index].bandwidth),
                        range=between(low, high),
                        other=evaluation.view_of(found[1]).record.name,
                        most=dbm(found[0], evaluation.mask.segments[index].bandwidth),
                    )
                    yield Observation(view.record.pointer, words, scope=[index for index, _, _ in places])
                    break


def _strong_signals(view: View, evaluation: MaskEvaluation) -> Iterator[list[tuple[int, Range, float]]]:
    """For each signal that is shown near its limit, the places where it may stand, with its lower bound."""
    own, segments = view.measurement, evaluation.mask.segments
    if isinstance(own, Reading):
        places = list(places_of(own, evaluation.mask))
        if any(lower >= segments[index].limit - thresholds.NEAR_THE_LIMIT for index, _, lower in places):
            yield places
        return
    for index, segment in enumerate(segments):
        # A sweep that only ends on the segment's edge leaves it to the sweep on that side.
        crosses = overlap(view.record.band, segment.required)
        if own and crosses and (offset := own.offsets(evaluation.mask, segment)[0]) is not None:
            signals = view.signals(Interval(*segment.required), segment.limit - thresholds.NEAR_THE_LIMIT - offset)
            for signal in islice(signals, _COMPARED):
                yield [(index, (max(signal.low, segment.low), min(signal.high, segment.high)), signal.level + offset)]


def _quieter(view: View, bounds: Bounds, span: Range, lower: float) -> tuple[float, Measurement] | None:
    """Evidence that denies a signal."""
    own = view.measurement
    assert own is not None
    sorts: dict[object, list[Ceiling]] = defaultdict(list)
    for ceiling in bounds.ceilings:
        source = ceiling.source
        comparable = source.labels <= own.labels and not source.polarisation and not _is_alike(ceiling, own)
        if comparable and overlap((ceiling.low, ceiling.high), span):
            sorts[ceiling.setting, ceiling.steps is None and source.setting == ceiling.setting].append(ceiling)
    found = ((highest_bound(ceilings, *span), ceilings[0].source) for ceilings in sorts.values())
    return next((each for each in found if each[0] < lower - thresholds.AGREEMENT), None)


def _is_alike(ceiling: Ceiling, own: Measurement) -> bool:
    """The same measurement again is of another channel or bearing, and a typed floor leaves out the typed spurs."""
    source = ceiling.source
    if type(source) is not type(own) or ceiling.setting != own.setting:
        return False
    slack = thresholds.AIMED_SHARE * (own.high - own.low)
    same_range = abs(source.low - own.low) <= slack and abs(source.high - own.high) <= slack
    return same_range or (source.noise_floor and isinstance(source, Reading))
