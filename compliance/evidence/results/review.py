"""Reviews the tables once the rules are judged, and puts each doubt on the result that its row fed."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from compliance.base.doubts import Doubt, Effect
from compliance.base.facts import Context, dbm
from compliance.base.parts import Outcome
from compliance.evidence.bounds.measurements import Mask, Segment
from compliance.evidence.bounds.ranges import overlap
from compliance.evidence.mask import judged_masks, subject_of
from compliance.evidence.planes import ConvertedRecord
from compliance.evidence.results.levels import Level
from compliance.evidence.results.rounding import Span
from compliance.evidence.results.rows import OpenTable, OwnRow, Tables
from compliance.evidence.results.sums import Claim, Law, check_sums, may_fail, wrong_fail
from compliance.quantities import Dimension, Quantity, decibels
from compliance.readers.files import printable_path
from compliance.readers.results import SECTIONS
from compliance.text import joined

_BAND = ("occupied_band", "whole_band")
# The facts that each column or section is evidence for. Its sums are compared with the limit on the first.
FEEDS: dict[str, tuple[str, ...]] = {
    "carrier": ("frequency_deviation",),
    "power": ("power_deviation",),
    "occupied_bandwidth": ("occupied_bandwidth", *_BAND),
    "lower_edge": (*_BAND, "occupied_bandwidth"),
    "upper_edge": (*_BAND, "occupied_bandwidth"),
    "bandwidth_10db": ("bandwidth_10db",),
    **{section: (section,) for section in SECTIONS},
}
_CONVERSION = 0.1  # dB by which laboratories' constants for a field strength differ
_NAMED = 3  # a message names at most so many unread parts

Found = Iterator[tuple[int, Doubt]]


class Reviewed(NamedTuple):
    """A claim, with its law and the indices of the outcomes that it bears on, the nearest first."""

    own: OwnRow
    claim: Claim
    law: Law
    outcomes: Sequence[int]


class _Place(NamedTuple):
    """A segment of a mask that an entry bears on."""

    outcome: int
    item: ConvertedRecord
    mask: Mask
    segment: Segment


def review(
    tables: Tables,
    levels: Sequence[Level],
    others: Iterable[Reviewed],
    outcomes: Sequence[Outcome],
) -> Found:
    """`others` are the claims that are not levels."""
    reviewed = list(others)
    wanted = [level for level in levels if level.slip or "level" in level.own.row.sums]
    places = _places(tables.context, outcomes) if wanted else {}
    of_section = {section: about(outcomes, (section,)) for section in SECTIONS}
    for own, pointers, slip in wanted:
        found = [place for pointer in pointers for place in places.get(pointer, ())]
        indices = [place.outcome for place in found] or of_section[own.section or ""]
        if slip:
            yield indices[0], slip
        if sums := own.row.sums.get("level"):
            in_range = places.get(pointers[0], []) if slip else found
            claim = Claim("level", own.row.figures["level"], sums, rbw=found[0].item.record.rbw if found else None)
            reviewed.append(Reviewed(own, claim, partial(_law_of_a_level, in_range), indices))
    yield from _sums(tables, reviewed, outcomes)
    yield from _unread(tables, outcomes)


def about(outcomes: Sequence[Outcome], facts: Collection[str]) -> list[int]:
    """The outcomes of some facts. If no rule reads them, those of anything measured, so that no doubt is lost."""
    judged = [(index, each) for index, each in enumerate(outcomes) if each.status != "not-applicable"]
    for wanted in (set(facts), {fact for fed in FEEDS.values() for fact in fed}):
        if found := [index for index, each in judged if not wanted.isdisjoint(each.facts)]:
            return found
    return [index for index, _ in judged] or [0]


def _sums(tables: Tables, reviewed: Sequence[Reviewed], outcomes: Sequence[Outcome]) -> Found:
    fails: dict[tuple[OpenTable, int, str], list[Reviewed]] = defaultdict(list)
    seen = set()  # a row may feed several channels or modes
    for each in reviewed:
        table, verdict = each.own.table, each.claim.sums.verdict
        for doubt in check_sums(each.claim, each.law):
            if (key := (table, doubt.pointer, doubt.code)) not in seen:
                seen.add(key)
                yield each.outcomes[0], doubt._replace(pointer=tables.pointer_to(table, doubt.pointer))
        if verdict and not verdict.passed:
            fails[table, each.own.row.line, verdict.cell].append(each)
    for (table, _, cell), claims in fails.items():
        if not any(_explains_a_fail(each, outcomes) for each in claims):
            yield claims[0].outcomes[0], wrong_fail(claims[0].claim, tables.pointer_to(table, cell))


def _explains_a_fail(each: Reviewed, outcomes: Sequence[Outcome]) -> bool:
    """Our own fail does, where the row has no limit or is one port of a sum."""
    is_part = each.own.port is not None or not each.claim.sums.limits
    return may_fail(each.claim) or (is_part and any(outcomes[index].status == "fail" for index in each.outcomes))


def _places(context: Context, outcomes: Sequence[Outcome]) -> dict[str, list[_Place]]:
    """By the pointer of each entry."""
    indices = {(fact, each.key, each.limit): i for i, each in enumerate(outcomes) for fact in each.facts}
    places: dict[str, list[_Place]] = defaultdict(list)
    for evaluation in judged_masks(context):
        mask, fact = evaluation.mask, evaluation.section[1:]
        keys = (
            (fact, subject_of(evaluation, index).key, dbm(segment.limit, segment.bandwidth))
            for index, segment in enumerate(mask.segments)
        )
        judged = [(indices[key], segment) for key, segment in zip(keys, mask.segments, strict=True) if key in indices]
        for item in evaluation.items:
            band, found = item.record.band, item.record.entry.frequency
            here = [pair for pair in judged if overlap(band, (pair[1].span.low, pair[1].span.high))]
            if found and len(here) > 1:
                here = [pair for pair in here if pair[1].span.holds(found)] or here
            places[item.record.pointer] += [_Place(index, item, mask, segment) for index, segment in here]
    return places


def _law_of_a_level(places: Sequence[_Place], like: Quantity) -> list[Span]:
    """The strictest limit in the row's range, for each mask that its detector suits.

    It may be stated at the row's plane or at the law's. With no bandwidth of its own, it may be for the row's RBW or
    for the law's.
    """
    strictest: dict[tuple[int, bool, bool], float] = {}
    for _, item, mask, segment in places:
        level, record = item.record.entry.level, item.record
        if not (level and item.measurement and item.measurement.suits(mask)):
            continue
        scaling = decibels((like.bandwidth or record.rbw) / segment.bandwidth) * (2 if mask.peak else 1)
        for is_scaled in (True,) if like.bandwidth else (True, False):
            limit = segment.limit + (scaling if is_scaled else 0.0)
            ways = {False: limit} if like.dimension is Dimension.POWER else {}
            if item.offset and like.dimension is level.dimension:
                ways[True] = limit - item.offset + (_CONVERSION if record.is_field else 0.0)
            for is_converted, value in ways.items():
                key = mask.peak, is_scaled, is_converted
                strictest[key] = min(value, strictest.get(key, value))
    return [(-math.inf, value) for value in strictest.values()]


def _unread(tables: Tables, outcomes: Sequence[Outcome]) -> Found:
    """What is unread in a table blocks what that table feeds. Outside every table, it blocks what the file feeds."""
    for file in tables.files:
        name, content = printable_path(file.name), file.content
        has_rows = any(table.rows for table, _ in content.tables)
        unread = [(each.table.unread, [each]) for each in file.tables if each.rows or not each.table.rows]
        if not has_rows or any(each.rows for each in file.tables):
            unread.append((content.unread, file.tables))
        for parts, feeding in (pair for pair in unread if pair[0]):
            doubt = Doubt("unread-data", file.pointer, {"name": name, "parts": joined(parts[:_NAMED])}, "of_a_table")
            facts = {fact for table in feeding for fed in _fed_by(table) for fact in FEEDS.get(fed, ())}
            yield from ((index, doubt) for index in about(outcomes, facts))
        if not has_rows and not any(parts for parts, _ in unread):
            empty = Doubt("unread-data", file.pointer, {"name": name}, "of_an_empty_file", own_effect=Effect.WARNS)
            yield about(outcomes, ())[0], empty


def _fed_by(table: OpenTable) -> set[str]:
    sections = {row.section for row in table.rows} if table.rows else {table.file.keys.section}
    return {*table.table.columns, *filter(None, sections)}
