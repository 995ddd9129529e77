"""A section of evidence against a mask: one fact for each mode, channel, voltage and segment."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import Any

from compliance.base.doubts import Doubt
from compliance.base.facts import Context, Explanation, Fact, Question, between, db, dbm, hertz, not_declared
from compliance.base.figures import Drawing
from compliance.evidence.bounds.envelope import Bounds
from compliance.evidence.bounds.measurements import Point, Segment
from compliance.evidence.bounds.ranges import Range
from compliance.evidence.checks import checks
from compliance.evidence.evaluation import MaskEvaluation, evaluations
from compliance.evidence.measurements import Measurements, Record
from compliance.evidence.setups import Setup
from compliance.evidence.supply import conditions_in_words
from compliance.quantities import Interval, Quantity
from compliance.quantities.quantity import DECIBEL_TOLERANCE
from compliance.text import Subject, Text, joined

_EXCUSED = Text("the test method lets this range go unmeasured", "測定法により測定を省略できる範囲です")


def mask_facts(
    measurements: Measurements,
    section: str,
    question: Question[Any],
    highest: float | None = None,
    notes: Sequence[Text] = (),
) -> list[Fact]:
    """`highest` is the frequency whose harmonic the evidence must reach. Every result ends with the `notes`."""
    context = question.context
    lacking = not_declared(section) if measurements.sections[section].entries is None else []
    if question.terms.evidence_to_harmonic and highest is None:
        lacking += not_declared("/channels")
    facts = []
    for evaluation in evaluations(measurements, section, question.mask, question.terms, highest):
        judged_masks(context).append(evaluation)
        # A second reading asks only whether the bounds would still pass.
        doubts = [] if context.is_second_reading else checks.run(evaluation)
        rises = {item: rise for item in evaluation.items if (rise := item.record.entry.uncertainty)}
        at_worst = evaluation.bounds_with(rises) if rises else evaluation.bounds
        for index, bounds in enumerate(evaluation.bounds):
            own = lacking + [doubt for doubt in doubts if doubt.bears_on(index)]
            top = at_worst[index].upper
            uncertainty = top.level - bounds.upper.level if top and bounds.upper else 0.0
            explain = partial(_explain, evaluation, index, context.drawings, notes)
            fact = _fact(evaluation, index, own, uncertainty, explain)
            if fact.value or fact.lower or own or not evaluation.unasked:
                facts.append(fact)
    return facts


def judged_masks(context: Context) -> list[MaskEvaluation]:
    """The evaluations that have given facts so far."""
    judged: list[MaskEvaluation] = context.memo.setdefault(MaskEvaluation, [])
    return judged


def subject_of(evaluation: MaskEvaluation, index: int) -> Subject:
    channel = evaluation.setup.channel
    part = evaluation.once(_parts).get(channel) if channel else None
    return _subject(evaluation.mask.segments[index].span, evaluation.setup, part)


def _parts(evaluation: MaskEvaluation) -> dict[float, int | None]:
    return {carrier.frequency: carrier.part for carrier in evaluation.measurements.equipment.carriers}


@lru_cache(maxsize=1024)
def _subject(span: Interval, setup: Setup, part: int | None) -> Subject:
    return Subject(
        joined([span.in_words(), *_words(setup)]),
        str(joined([str(span), *_words(setup)])),
        None if part is None else ("channel", part),
        channel=setup.channel,
        voltage=setup.voltage,
    )


def _words(setup: Setup) -> list[Text]:
    mode = [Text("mode {mode}", "モード {mode}", mode=setup.mode)] if setup.mode else []
    return [*mode, *conditions_in_words(setup.channel, setup.voltage)]


def _fact(
    evaluation: MaskEvaluation, index: int, doubts: list[Doubt], uncertainty: float, explain: Callable[..., Explanation]
) -> Fact:
    """Its value is the upper bound. A lower bound that is over the limit comes with it."""
    segment, bounds = evaluation.mask.segments[index], evaluation.bounds[index]
    subject, limit = subject_of(evaluation, index), dbm(segment.limit, segment.bandwidth)
    lower = None
    if (least := bounds.lower) and least.level > segment.limit:
        level, pointer = dbm(least.level, segment.bandwidth), evaluation.source_of(least.source).record.pointer
        # A correction that could not be applied may be a gain, so its record cannot fail.
        unapplied = [each for each in doubts if each.pointer == f"{pointer}/correction" and each.effect.stops_a_fail]
        lower = Fact(level, pointer, subject, limit=limit, doubts=unapplied, explain=partial(explain, lower=least))
    omissions = _omissions(evaluation, segment)
    value, pointer = None, omissions[0][0].pointer if omissions else evaluation.section
    if bounds.upper and not bounds.uncovered:
        value, pointer = (
            dbm(bounds.upper.level, segment.bandwidth),
            evaluation.source_of(bounds.upper.source).record.pointer,
        )
    return Fact(
        value,
        pointer,
        subject,
        limit=limit,
        lower=lower,
        doubts=doubts,
        excused=_EXCUSED if omissions and not (bounds.upper or bounds.uncovered) else None,
        uncertainty=uncertainty,
        has_omission=bool(omissions),
        explain=explain,
    )


def _omissions(evaluation: MaskEvaluation, segment: Segment) -> list[tuple[Record, Range]]:
    return [
        (item.record, span)
        for item in evaluation.items
        for low, high in item.omitted
        if (span := (max(low, segment.low), min(high, segment.high)))[0] < span[1]
    ]


def _explain(
    evaluation: MaskEvaluation, index: int, draws: bool, last_notes: Sequence[Text], lower: Point | None = None
) -> Explanation:
    """Of a segment's upper bound, or of the `lower` one that fails it."""
    segment, bounds = evaluation.mask.segments[index], evaluation.bounds[index]
    omissions = _omissions(evaluation, segment)
    omitted = [span for _, span in omissions]
    notes = [
        Text(
            "{range} was not measured: {why}",
            "{range} は測定を省略しています: {why}",
            range=between(*span),
            why=record.entry.omitted,
        )
        for record, span in omissions
    ]
    where, remedy = None, None
    details: dict[str, Quantity] = {}
    if lower:
        where, details = _where(lower, evaluation, segment)
        remedy = partial(_remedy, lower, evaluation, segment)
    elif bounds.uncovered:
        low, high = bounds.uncovered[0]
        where = Text("no evidence covers {range}", "{range} の測定データがありません", range=between(low, high))
        details = {"uncovered_from": hertz(low), "uncovered_to": hertz(high)}
    elif bounds.upper:
        where, details = _where(bounds.upper, evaluation, segment)
        notes += _settled(evaluation, segment, bounds)
    if omitted and not lower:
        details |= {"omitted_from": hertz(min(omitted)[0]), "omitted_to": hertz(max(omitted)[1])}
    drawings: list[Drawing] = []
    if draws:
        from compliance.evidence.drawing import panel

        drawings = [panel(joined(_words(evaluation.setup)), evaluation, index, omitted)]
    return Explanation(where, remedy, details or None, [*notes, *last_notes], drawings=drawings)


def _remedy(lower: Point, evaluation: MaskEvaluation, segment: Segment) -> Text:
    excess, record = db(lower.level - segment.limit).rounded_up(), evaluation.source_of(lower.source).record
    if _is_flat(record, segment):
        return Text(
            "{name} is flat here, as noise is. If that is the analyser's noise, give it `noise_floor` and measure "
            "with a lower floor; otherwise lower this emission by {excess} or more",
            "{name} はこの範囲で雑音のように平坦です。測定器の雑音であれば `noise_floor` を指定し、"
            "より低雑音で測定してください。そうでなければ、この発射を {excess} 以上低減してください",
            name=record.name,
            excess=excess,
        )
    return Text("lower this emission by {excess} or more", "この発射を {excess} 以上低減してください", excess=excess)


def _is_flat(record: Record, segment: Segment) -> bool:
    if record.trace is None or record.trace.is_peak_list:
        return False
    from compliance.evidence.bounds.signals import is_flat

    return is_flat(record.trace.raw.levels[record.trace.points(segment.span.low, segment.span.high)])


def _where(point: Point, evaluation: MaskEvaluation, segment: Segment) -> tuple[Text, dict[str, Quantity]]:
    """The frequency and the entry of a point, in words and as details."""
    record = evaluation.source_of(point.source).record
    if point.frequency is None:
        low, high = hertz(max(record.band[0], segment.span.low)), hertz(min(record.band[1], segment.span.high))
        details = {"worst_from": low, "worst_to": high}
        where = Text("from {entry}", "{entry}による", entry=record.name)
    else:
        details = {"worst_frequency": (found := hertz(point.frequency))}
        source = record.name if record.trace else Text("a declared reading", "記載された測定値")
        where = Text("at {f}, from {entry}", "{f}、{entry}", f=found, entry=source)
    if (ports := len(evaluation.ports)) > 1:
        where = Text("{where}, {n} ports summed", "{where}、{n} 端子の総和", where=where, n=ports)
    return where, details


def _settled(evaluation: MaskEvaluation, segment: Segment, bounds: Bounds) -> Sequence[Text]:
    over = [each for each in (*bounds.ceilings, *bounds.searches) if each.level > segment.limit + DECIBEL_TOLERANCE]
    if bounds.undecided or not over:
        return []
    highest = max(over, key=lambda ceiling: ceiling.level)
    return [
        Text(
            "{name} left up to {level} open; evidence with other settings settled it",
            "{name} では最大 {level} の可能性が残りますが、別の設定の測定データにより判定しました",
            name=evaluation.source_of(highest.source).record.name,
            level=dbm(highest.level, segment.bandwidth),
        )
    ]
