"""A list of entries against a mask: one fact for each mode and segment."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from compliance import caps
from compliance.base.facts import Fact, MaskRows, Question, between, db, dbm, field_name, hertz, supply
from compliance.errors import InputError
from compliance.evidence import advice
from compliance.evidence.bounds.envelope import Bounds, mask_bounds, sum_of_ports
from compliance.evidence.bounds.measurements import Mask, Measurement, Point, Range, Reading, Segment, Sweep
from compliance.evidence.entries import EmissionTerms, Entry
from compliance.evidence.levels import Item, read_items
from compliance.quantities.quantity import DECIBEL_TOLERANCE
from compliance.text import Text, joined, sentences, verbatim


class Equipment(NamedTuple):
    """What judging emissions needs to know of their source. `ports` is None if they are not counted."""

    gains: Sequence[float] = ()
    highest_frequency: float | None = None
    ports: int | None = None


def mask_facts(
    entries: Sequence[Entry] | None, pointer: str, question: Question[Any], equipment: Equipment
) -> list[Fact]:
    terms: EmissionTerms = question.terms
    items = read_items(entries or (), pointer, terms, equipment.gains, question.context.files)
    top = terms.evidence_to or math.inf
    if terms.evidence_to_harmonic and equipment.highest_frequency:
        top = terms.evidence_to_harmonic * equipment.highest_frequency
    mask = Mask(_segments(question.mask, terms.evidence_from, top), terms.detector == "peak", terms.noise_like)
    modes = sorted({item.entry.mode for item in items if item.entry.mode})
    ports = _ports(items, pointer, len(modes))
    doubts = []
    if entries is None:
        doubts.append(supply(pointer))
    if terms.evidence_to_harmonic and equipment.highest_frequency is None:
        doubts.append(supply("/channels"))
    if ports and equipment.ports not in (None, len(ports)):
        doubts.append(
            Text(
                "`{field}` has {ports} port(s) but `power.measured` has {powers}: measure every port",
                "`{field}` の端子は {ports} 個ですが、`power.measured` は {powers} 個です。全端子を測定してください",
                field=field_name(pointer),
                ports=len(ports),
                powers=equipment.ports,
            )
        )
    facts = []
    for mode in modes or [""]:
        facts += _Mode(mode, items, ports, mask, pointer, doubts).facts(question.context.drawings)
    return facts


@lru_cache(maxsize=256)
def _segments(rows: MaskRows, bottom: float, top: float) -> tuple[Segment, ...]:
    segments = []
    for span, limit in rows:
        low, high = max(span.low, bottom), min(span.high, top)
        if low < high:
            # With no top given, an open segment is shown over its first octave; it cannot pass then.
            high = 2 * max(low, 1) if high == math.inf else high
            segments.append(Segment(span, low, high, limit.value, limit.bandwidth or 0))
    return tuple(segments)


def _ports(items: Sequence[Item], pointer: str, modes: int) -> list[str]:
    ports = sorted({item.entry.port for item in items if item.entry.port})
    if max(len(ports), 1) * max(modes, 1) > caps.MODES_AND_PORTS:
        cause = Text(
            "more than {n} modes times ports", "モード数と端子数の積が {n} を超えています", n=caps.MODES_AND_PORTS
        )
        raise InputError(cause, pointer)
    for item in items if ports else ():
        if item.entry.port is None and not item.entry.omitted:
            cause = Text(
                'other entries name their "port", so this one must too',
                '他の項目に "port" があるため、この項目にも指定してください',
            )
            raise InputError(cause, item.pointer)
    return ports


def _raised(measurement: Measurement) -> Measurement:
    """A measurement at the top of its uncertainty."""
    if isinstance(measurement, Reading):
        return replace(measurement, level=measurement.level + measurement.uncertainty)
    assert isinstance(measurement, Sweep)
    steps = measurement.bins.steps
    steps = steps._replace(levels=steps.levels + measurement.uncertainty)
    return replace(measurement, bins=measurement.bins._replace(steps=steps))


class _Mode:
    """The evidence of one mode, judged alone. The mode is "" if no entry names one."""

    def __init__(
        self, mode: str, items: list[Item], ports: list[str], mask: Mask, pointer: str, doubts: list[Text]
    ) -> None:
        self.mode = mode
        self.by_origin = items
        self.items = [item for item in items if item.entry.mode in (None, mode)]
        self.ports: Sequence[str | None] = ports or [None]
        self.omits = any(item.omitted for item in self.items)
        self.mask = mask
        self.pointer = pointer
        self.doubts = doubts

    def facts(self, drawings: bool) -> list[Fact]:
        by_port = self._bounds(uncertain=False)
        uncertain = any(item.entry.uncertainty for item in self.items)
        at_worst = self._bounds(uncertain=True) if uncertain else by_port
        # An omission stands beside measurements, never in place of them all.
        measured = all(any(bounds.upper for bounds in port) for port in by_port)
        facts = []
        for index, segment in enumerate(self.mask.segments):
            ports = [port[index] for port in by_port]
            bounds = sum_of_ports(ports, segment)
            omissions = self._omissions(segment) if self.omits else []
            fact = self._fact(segment, bounds, ports, omissions, measured)
            if uncertain and bounds.upper and (top := sum_of_ports([p[index] for p in at_worst], segment).upper):
                fact.uncertainty = top.level - bounds.upper.level
            if omitted := [span for _, span in omissions]:
                ends = {"omitted_from": hertz(min(omitted)[0]), "omitted_to": hertz(max(omitted)[1])}
                fact.details = {**(fact.details or {}), **ends}
            if drawings:
                from compliance.evidence.drawing import panel

                fact.drawings = [panel(self.mode, segment, bounds, omitted)]
            if fact.lower:
                fact.lower.drawings = fact.drawings
            facts.append(fact)
        return facts

    def _bounds(self, uncertain: bool) -> list[list[Bounds]]:
        by_port = []
        for port in self.ports:
            own = [item for item in self.items if item.entry.port in (None, port)]
            measurements = [item.measurement for item in own if item.measurement]
            omitted = [span for item in own for span in item.omitted]
            by_port.append(
                mask_bounds([*map(_raised, measurements)] if uncertain else measurements, omitted, self.mask)
            )
        return by_port

    def _omissions(self, segment: Segment) -> list[tuple[Item, Range]]:
        spans = [(item, (max(a, segment.low), min(b, segment.high))) for item in self.items for a, b in item.omitted]
        return [(item, span) for item, span in spans if span[0] < span[1]]

    def _fact(
        self, segment: Segment, bounds: Bounds, ports: list[Bounds], omissions: list[tuple[Item, Range]], measured: bool
    ) -> Fact:
        subject = verbatim(str(segment.span))
        if self.mode:
            subject = Text("{span}, mode {mode}", "{span}、モード {mode}", span=subject, mode=self.mode)
        notes = [
            Text(
                "{range} was not measured: {why}",
                "{range} は測定を省略しています: {why}",
                range=between(*span),
                why=item.entry.omitted,
            )
            for item, span in omissions
        ]
        limit = dbm(segment.limit, segment.bandwidth)
        fact = Fact(None, omissions[0][0].pointer if omissions else self.pointer, subject, limit=limit, notes=notes)
        if (lower := bounds.lower) and lower.level > segment.limit:
            fact.lower = self._at(lower, replace(fact, notes=list(notes)), segment)
            fact.lower.remedy = lambda: Text(
                "lower this emission by {excess} or more",
                "この発射を {excess} 以上低減してください",
                excess=db(lower.level - segment.limit).rounded_up(),
            )

        reasons = list(self.doubts)
        if bounds.uncovered:
            reasons += self._uncovered(segment, bounds, ports)
            low, high = bounds.uncovered[0]
            fact.where = Text(
                "no evidence covers {range}", "{range} の測定データがありません", range=between(low, high)
            )
            fact.details = {"uncovered_from": hertz(low), "uncovered_to": hertz(high)}
        elif bounds.upper:
            self._at(bounds.upper, fact, segment)
            notes += self._settled(segment, bounds)
        elif omissions and measured:
            fact.excused = Text("the test method lets this range go unmeasured", "測定法により測定を省略できる範囲です")
        else:
            reasons.append(advice.measure_again([(segment.low, segment.high)], self.mask, segment))
        if bounds.upper and bounds.undecided:
            source = bounds.upper.source
            name = self.by_origin[source.origin].name
            reasons.append(advice.undecided(bounds, source, name, self.mask, segment))
        fact.blocks_pass = sentences(reasons) if reasons else None
        fact.blocks_fail = fact.blocks_pass or _UPPER_BOUND
        return fact

    def _at(self, point: Point, fact: Fact, segment: Segment) -> Fact:
        """Give a fact the level, frequency and entry of a point."""
        item = self.by_origin[point.source.origin]
        fact.value, fact.pointer = dbm(point.level, segment.bandwidth), item.pointer
        if point.frequency is None:
            low, high = hertz(max(item.band[0], segment.span.low)), hertz(min(item.band[1], segment.span.high))
            fact.details = {"worst_from": low, "worst_to": high}
            fact.where = Text("in {a} to {b}, from {entry}", "{a}～{b}、{entry}", a=low, b=high, entry=item.name)
        else:
            fact.details = {"worst_frequency": (found := hertz(point.frequency))}
            fact.where = Text("at {f}, from {entry}", "{f}、{entry}", f=found, entry=item.name)
        if len(self.ports) > 1:
            fact.where = Text(
                "{where}, {n} ports summed", "{where}、{n} 端子の総和", where=fact.where, n=len(self.ports)
            )
        return fact

    def _uncovered(self, segment: Segment, bounds: Bounds, ports: list[Bounds]) -> list[Text]:
        again = advice.measure_again(bounds.uncovered, self.mask, segment)
        if lacking := [name for name, port in zip(self.ports, ports, strict=True) if name and port.uncovered]:
            again = Text(
                "on port {ports}, {again}", "端子 {ports} について、{again}", ports=joined(lacking), again=again
            )
        return [again, *advice.why_uncovered(bounds.uncovered, self.items, self.mask)]

    def _settled(self, segment: Segment, bounds: Bounds) -> list[Text]:
        over = [ceiling for ceiling in bounds.ceilings if ceiling.level > segment.limit + DECIBEL_TOLERANCE]
        if bounds.undecided or not over:
            return []
        highest = max(over, key=lambda ceiling: ceiling.level)
        return [
            Text(
                "{name} left up to {level} open; evidence with other settings settled it",
                "{name} では最大 {level} の可能性が残りますが、別の設定の測定データにより判定しました",
                name=self.by_origin[highest.source.origin].name,
                level=dbm(highest.level, segment.bandwidth),
            )
        ]


_UPPER_BOUND = Text("this level is only an upper bound", "このレベルは上限値にすぎません")
