"""Unlabelled measurements of one range. Only the highest counts, but those of several ports or polarisations add."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from compliance.base.doubts import Doubt
from compliance.base.facts import dbm
from compliance.evidence.bounds.envelope import envelope
from compliance.evidence.bounds.measurements import Segment
from compliance.evidence.bounds.ranges import Range, overlap
from compliance.evidence.checks import checks
from compliance.evidence.evaluation import MaskEvaluation
from compliance.evidence.planes import ConvertedRecord
from compliance.quantities import Quantity, decibels, power_sum
from compliance.text import Text, joined

_NAMED = 4  # a message names at most so many ranges or entries


@checks.register
def ports_unlabelled(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    ports = evaluation.measurements.equipment.ports or 0
    if evaluation.ports or ports < 2:
        return
    for index, items, total in _sums(evaluation, evaluation.items, ports):
        values = {"names": _names(items), "n": ports, "total": total}
        yield Doubt("ports-unlabelled", items[0].record.pointer, values, instead=[total], scope=[index])


@checks.register
def polarisations_unlabelled(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    if not (evaluation.mask.polarisations_add and evaluation.has_radiated):
        return
    radiated = [item for item in evaluation.items if item.record.is_radiated and not item.record.entry.polarisation]
    for index, items, total in _sums(evaluation, radiated, 2) if len(radiated) > 1 else ():
        values = {"names": _names(items), "total": total}
        yield Doubt("polarisations-unlabelled", items[0].record.pointer, values, instead=[total], scope=[index])


def _names(items: Sequence[ConvertedRecord]) -> Text:
    return joined(item.record.name if item.record.trace else f"`{item.record.pointer}`" for item in items[:_NAMED])


def _sums(
    evaluation: MaskEvaluation, items: Sequence[ConvertedRecord], parts: int
) -> Iterator[tuple[int, list[ConvertedRecord], Quantity]]:
    """For each segment at risk, each group of like measurements with the sum of its highest `parts`."""
    for index, (segment, bounds) in enumerate(zip(evaluation.mask.segments, evaluation.bounds, strict=True)):
        if not (bounds.upper and bounds.passes(segment.limit)) or bounds.upper.level + decibels(parts) < segment.limit:
            continue
        for alike in _over_one_range(evaluation, items, segment):
            if len(group := _distinct(alike, parts)) > 1:
                levels = sorted(min(_alone(item, evaluation, index), bounds.upper.level) for item in group)
                yield index, group, dbm(power_sum(levels[-parts:]), segment.bandwidth)


def _over_one_range(
    evaluation: MaskEvaluation, items: Sequence[ConvertedRecord], segment: Segment
) -> list[list[ConvertedRecord]]:
    """Groups that cover the same part of a segment with the same settings. Typed spurs must also be at one place."""
    alike: dict[object, list[ConvertedRecord]] = defaultdict(list)
    for item in items:
        record, own = item.record, item.measurement
        if own and own.has_upper_bound(evaluation.mask) and overlap(record.band, segment.required):
            place = tuple(f"{end:.3g}" for end in (*_part(item, segment), record.entry.frequency or 0))
            alike[place, own.setting, own.polarisation, record.entry.port, type(own)].append(item)
    return list(alike.values())


def _distinct(items: Sequence[ConvertedRecord], parts: int) -> list[ConvertedRecord]:
    """A file's traces are of one signal, unless it has one for each part, all in the same trace mode."""
    typed = [item for item in items if item.record.trace is None and not item.record.entry.noise_floor]
    files: dict[str, dict[object, tuple[ConvertedRecord, object]]] = defaultdict(dict)
    for item in items:
        if trace := item.record.trace:
            files[trace.sha256].setdefault(trace.identity, (item, trace.raw.mode))
    found: list[ConvertedRecord] = []
    for traces in files.values():
        own, modes = zip(*traces.values(), strict=True)
        found += own if len(own) == parts and len(set(modes)) == 1 else own[:1]
    return typed + found


def _part(item: ConvertedRecord, segment: Segment) -> Range:
    return max(item.record.band[0], segment.low), min(item.record.band[1], segment.high)


def _alone(item: ConvertedRecord, evaluation: MaskEvaluation, index: int) -> float:
    """Its upper bound by itself, but with the other polarisation and, for a trace, the readings at one frequency."""
    sides = (None, item.record.entry.polarisation)
    same_side = (v for v in evaluation.items if v is not item and v.record.entry.polarisation in sides)
    rest = (v for v in same_side if not (item.record.trace and v.record.entry.frequency))
    ceilings = evaluation.bounds_with(dict.fromkeys(rest))[index].ceilings
    top = envelope(ceilings, (), *_part(item, evaluation.mask.segments[index]), math.inf).upper
    return top.level if top else -math.inf
