"""Measurements of one range that count by the highest, but would add if they were of ports or polarisations."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from compliance.base.doubts import Effect, Observation, doubt
from compliance.base.facts import dbm
from compliance.evidence.bounds.envelope import envelope
from compliance.evidence.bounds.measurements import Segment
from compliance.evidence.bounds.ranges import Range, overlap
from compliance.evidence.evaluation import MaskEvaluation
from compliance.evidence.planes import View
from compliance.quantities import Quantity, decibels, power_sum
from compliance.text import Text, joined

_NAMED = 4


@doubt(
    "ports-unlabelled",
    Effect.WARNS,
    when=Text(
        "It would not pass if several unlabelled traces or readings of one range were the ports of `power.measured`",
        "同じ範囲の複数のトレース又は測定値が `power.measured` の各端子のものであれば、合算すると適合しない",
    ),
    settled_by=Text("`port`, `mode` or `channel` labels", "`port`、`mode` 又は `channel` を記載する"),
)
def ports_unlabelled(evaluation: MaskEvaluation) -> Iterator[Observation]:
    ports = evaluation.measurements.equipment.ports or 0
    if evaluation.ports or ports < 2:
        return
    for index, views, total in _sums(evaluation, evaluation.views, ports):
        words = Text(
            "if {names} are the {n} ports, they add to {total} and would not pass: label them with `port`",
            "{names} が {n} 個の端子の測定であれば、合計は {total} となり適合しません。`port` を記載してください",
            names=_names(views),
            n=ports,
            total=total,
        )
        yield Observation(views[0].record.pointer, words, instead=[total], scope=[index])


@doubt(
    "polarisations-unlabelled",
    Effect.WARNS,
    when=Text(
        "It would not pass if two radiated traces or readings of one range were the two polarisations, which add",
        "同じ範囲の 2 つの放射測定が水平・垂直の各偏波のものであれば、合算すると適合しない",
    ),
    settled_by=Text("`polarisation`, `mode` or `channel` labels", "`polarisation`、`mode` 又は `channel` を記載する"),
)
def polarisations_unlabelled(evaluation: MaskEvaluation) -> Iterator[Observation]:
    if not evaluation.mask.polarisations_add:
        return
    radiated = [view for view in evaluation.views if view.record.is_radiated and not view.record.entry.polarisation]
    for index, views, total in _sums(evaluation, radiated, 2) if len(radiated) > 1 else ():
        words = Text(
            "if {names} are the two polarisations, they add to {total} and would not pass: "
            "label them with `polarisation`",
            "{names} が水平・垂直の各偏波の測定であれば、合計は {total} となり適合しません。"
            "`polarisation` を記載してください",
            names=_names(views),
            total=total,
        )
        yield Observation(views[0].record.pointer, words, instead=[total], scope=[index])


def _names(views: Sequence[View]) -> Text:
    return joined(view.record.name if view.record.swept else f"`{view.record.pointer}`" for view in views[:_NAMED])


def _sums(evaluation: MaskEvaluation, views: Sequence[View], parts: int) -> Iterator[tuple[int, list[View], Quantity]]:
    """For each segment at risk, each group of like measurements with the sum of its highest `parts`."""
    for index, (segment, bounds) in enumerate(zip(evaluation.mask.segments, evaluation.bounds, strict=True)):
        if not (bounds.upper and bounds.passes(segment.limit)) or bounds.upper.level + decibels(parts) < segment.limit:
            continue
        for alike in _over_one_range(evaluation, views, segment):
            if len(group := _distinct(alike, parts)) > 1:
                levels = sorted(min(_alone(view, evaluation, index), bounds.upper.level) for view in group)
                yield index, group, dbm(power_sum(levels[-parts:]), segment.bandwidth)


def _over_one_range(evaluation: MaskEvaluation, views: Sequence[View], segment: Segment) -> list[list[View]]:
    """Groups that cover the same part of a segment with the same settings. Typed spurs must also be at one place."""
    alike: dict[object, list[View]] = defaultdict(list)
    for view in views:
        record, own = view.record, view.measurement
        if own and own.has_upper_bound(evaluation.mask) and overlap(record.band, segment.required):
            place = tuple(f"{end:.3g}" for end in (*_part(view, segment), record.entry.frequency or 0))
            alike[place, own.setting, own.polarisation, record.entry.port, type(own)].append(view)
    return list(alike.values())


def _distinct(views: Sequence[View], parts: int) -> list[View]:
    """A file's traces are of one signal, unless it has one for each part, all in the same trace mode."""
    typed = [view for view in views if view.record.swept is None and not view.record.entry.noise_floor]
    files: dict[str, dict[object, tuple[View, object]]] = defaultdict(dict)
    for view in views:
        if swept := view.record.swept:
            files[swept.sha256].setdefault(swept.identity, (view, swept.trace.mode))
    found: list[View] = []
    for traces in files.values():
        own, modes = zip(*traces.values(), strict=True)
        found += own if len(own) == parts and len(set(modes)) == 1 else own[:1]
    return typed + found


def _part(view: View, segment: Segment) -> Range:
    return max(view.record.band[0], segment.low), min(view.record.band[1], segment.high)


def _alone(view: View, evaluation: MaskEvaluation, index: int) -> float:
    """Its upper bound by itself, but with the other polarisation and, for a trace, the readings at one frequency."""
    sides = (None, view.record.entry.polarisation)
    same_side = (v for v in evaluation.views if v is not view and v.record.entry.polarisation in sides)
    rest = (v for v in same_side if not (view.record.swept and v.record.entry.frequency))
    ceilings = evaluation.retried(dict.fromkeys(rest))[index].ceilings
    top = envelope(ceilings, (), *_part(view, evaluation.mask.segments[index]), math.inf).upper
    return top.level if top else -math.inf
