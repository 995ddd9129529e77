"""A section of evidence against a mask: one fact for each use and segment."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from compliance.base.doubts import Doubt
from compliance.base.facts import Explanation, Fact, Question, between, db, dbm, hertz, not_declared
from compliance.evidence.bounds.envelope import Bounds
from compliance.evidence.bounds.measurements import Point, Segment
from compliance.evidence.bounds.ranges import Range
from compliance.evidence.doubts import cross_examine
from compliance.evidence.evaluation import MaskEvaluation, ModeChannel, evaluations
from compliance.evidence.measurements import Measurements, Record
from compliance.quantities import Interval
from compliance.quantities.quantity import DECIBEL_TOLERANCE
from compliance.text import Subject, Text, joined

_EXCUSED = Text("the test method lets this range go unmeasured", "測定法により測定を省略できる範囲です")


def mask_facts(
    measurements: Measurements, section: str, question: Question[Any], highest: float | None = None
) -> list[Fact]:
    """`highest` is the frequency whose harmonic the evidence must reach."""
    lacking = not_declared(section) if measurements.sections[section].entries is None else []
    if question.terms.evidence_to_harmonic and highest is None:
        lacking += not_declared("/channels")
    facts = []
    for evaluation in evaluations(measurements, section, question.mask, question.terms, highest):
        doubts = cross_examine(evaluation)
        rises = {view: rise for view in evaluation.views if (rise := view.record.entry.uncertainty)}
        at_worst = evaluation.retried(rises) if rises else evaluation.bounds
        for index, (segment, bounds) in enumerate(zip(evaluation.mask.segments, evaluation.bounds, strict=True)):
            own = lacking + [doubt for doubt in doubts if index in doubt.scope]
            fact = _fact(evaluation, segment, bounds, own, question.context.drawings)
            if bounds.upper and (top := at_worst[index].upper):
                fact.uncertainty = top.level - bounds.upper.level
            if fact.value or fact.lower or own or not evaluation.unasked:
                facts.append(fact)
    return facts


@lru_cache(maxsize=1024)
def _subject(span: Interval, use: ModeChannel, carriers: tuple[float, ...]) -> Text:
    part = ("channel", carriers.index(use.channel)) if use.channel and carriers.count(use.channel) == 1 else None
    return Subject(joined([span.in_words(), *_words(use)]), str(joined([str(span), *_words(use)])), part)


def _words(use: ModeChannel) -> list[Text]:
    mode = [Text("mode {mode}", "モード {mode}", mode=use.mode)] if use.mode else []
    return [*mode, Text("channel {f}", "チャネル {f}", f=hertz(use.channel))] if use.channel else mode


def _fact(evaluation: MaskEvaluation, segment: Segment, bounds: Bounds, doubts: list[Doubt], drawings: bool) -> Fact:
    omissions = _omissions(evaluation, segment)
    notes, omitted = [], []
    for record, span in omissions:
        skipped, why = between(*span), record.entry.omitted
        notes.append(
            Text("{range} was not measured: {why}", "{range} は測定を省略しています: {why}", range=skipped, why=why)
        )
        omitted.append(span)
    pointer = omissions[0][0].pointer if omissions else evaluation.section
    limit = dbm(segment.limit, segment.bandwidth)
    carriers = (
        tuple(each.frequency for each in evaluation.measurements.equipment.carriers) if evaluation.use.channel else ()
    )
    fact = Fact(
        None,
        pointer,
        _subject(segment.span, evaluation.use, carriers),
        limit=limit,
        explanation=Explanation(notes=notes),
    )
    if drawings:
        from compliance.evidence.drawing import panel

        fact.explanation.drawings = [
            panel(joined(_words(evaluation.use)), evaluation, evaluation.mask.segments.index(segment), omitted)
        ]
    if (lower := bounds.lower) and lower.level > segment.limit:
        fact.lower = _at(
            lower, replace(fact, explanation=replace(fact.explanation, notes=list(notes))), evaluation, segment
        )
        fact.lower.explanation.remedy = lambda: Text(
            "lower this emission by {excess} or more",
            "この発射を {excess} 以上低減してください",
            excess=db(lower.level - segment.limit).rounded_up(),
        )

    fact.doubts = doubts
    if bounds.uncovered:
        low, high = bounds.uncovered[0]
        fact.explanation.where = Text(
            "no evidence covers {range}", "{range} の測定データがありません", range=between(low, high)
        )
        fact.explanation.details = {"uncovered_from": hertz(low), "uncovered_to": hertz(high)}
    elif bounds.upper:
        _at(bounds.upper, fact, evaluation, segment)
        notes += _settled(evaluation, segment, bounds)
    elif omissions:
        fact.excused = _EXCUSED
    if omitted:
        fact.has_omission = True
        ends = {"omitted_from": hertz(min(omitted)[0]), "omitted_to": hertz(max(omitted)[1])}
        fact.explanation.details = {**(fact.explanation.details or {}), **ends}
    return fact


def _omissions(evaluation: MaskEvaluation, segment: Segment) -> list[tuple[Record, Range]]:
    return [
        (view.record, span)
        for view in evaluation.views
        for low, high in view.omitted
        if (span := (max(low, segment.low), min(high, segment.high)))[0] < span[1]
    ]


def _at(point: Point, fact: Fact, evaluation: MaskEvaluation, segment: Segment) -> Fact:
    """Give a fact the level, frequency and entry of a point."""
    record = evaluation.view_of(point.source).record
    fact.value, fact.pointer = dbm(point.level, segment.bandwidth), record.pointer
    if point.frequency is None:
        low, high = hertz(max(record.band[0], segment.span.low)), hertz(min(record.band[1], segment.span.high))
        fact.explanation.details = {"worst_from": low, "worst_to": high}
        fact.explanation.where = Text("from {entry}", "{entry}による", entry=record.name)
    else:
        fact.explanation.details = {"worst_frequency": (found := hertz(point.frequency))}
        source = record.name if record.swept else Text("a declared reading", "記載された測定値")
        fact.explanation.where = Text("at {f}, from {entry}", "{f}、{entry}", f=found, entry=source)
    if len(evaluation.ports) > 1:
        fact.explanation.where = Text(
            "{where}, {n} ports summed",
            "{where}、{n} 端子の総和",
            where=fact.explanation.where,
            n=len(evaluation.ports),
        )
    return fact


def _settled(evaluation: MaskEvaluation, segment: Segment, bounds: Bounds) -> Sequence[Text]:
    over = [each for each in (*bounds.ceilings, *bounds.searches) if each.level > segment.limit + DECIBEL_TOLERANCE]
    if bounds.undecided or not over:
        return []
    highest = max(over, key=lambda ceiling: ceiling.level)
    return [
        Text(
            "{name} left up to {level} open; evidence with other settings settled it",
            "{name} では最大 {level} の可能性が残りますが、別の設定の測定データにより判定しました",
            name=evaluation.view_of(highest.source).record.name,
            level=dbm(highest.level, segment.bandwidth),
        )
    ]
