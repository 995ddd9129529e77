"""Judging a declaration again as it may have been meant, to find the passes that rest on a possible slip.

For each second reading that applies, the rewritten declaration is judged by every rule that had a pass. Results are
paired by rule and subject. Say a downtilt of -20° passes at 12 %, and 20° gives 150 %: the pass stands, and gains the
warning `tilt-upward`, which quotes the 150 %. Where any of several limits will do, each way to comply is paired by
itself, since one may be lost to one slip and the next to another. An area that is only drawn has no pass to
lose, and gains the warning if it would grow.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import takewhile
from typing import Any

from compliance.base.catalogue import entry
from compliance.base.doubts import Doubt
from compliance.base.facts import Context, Fact, MissingError, Question, metres
from compliance.base.fields import Declaration, Model
from compliance.base.outlines import Growth, growth
from compliance.base.second_readings import Rewrite, SecondReading, rewritten
from compliance.base.usual import unusual_values
from compliance.engine.judge import Judge, Verdict
from compliance.engine.rulebook import Pack
from compliance.engine.rules import Rule
from compliance.engine.selection import Selection
from compliance.errors import InputError
from compliance.kinds import load_kind
from compliance.quantities import Dimension, Quantity
from compliance.text import Subject, Text

_FOR_EVERY_KIND = (SecondReading(unusual_values),)
_UNKNOWN = Text("not known", "不明")

_Groups = Iterable[tuple[Model, Sequence[Verdict]]]  # terms, with the verdicts that were reached under them


def lost_passes(
    declaration: Declaration, pack: Pack, context: Context, verdicts: Sequence[Verdict]
) -> Iterator[tuple[Verdict, Doubt]]:
    """Each of the verdicts that passes only as the declaration stands, with the warning that says so."""
    grouped: dict[tuple[str, ...], _Groups] = {(): [(pack.terms, verdicts)]}
    for reading in (*load_kind(pack.kind).second_readings, *_FOR_EVERY_KIND):
        if reading.terms not in grouped:
            grouped[reading.terms] = _by_terms(reading.terms, pack, verdicts)
        for terms, under_them in grouped[reading.terms]:
            for subject, rewrites in _by_subject(reading, declaration, Question(context, terms)).items():
                about_it = [each for each in under_them if subject is None or each.fact.own_key == subject]
                if not (at_stake := _at_stake(about_it, reading, rewrites)):
                    continue
                changes = {pointer: value for rewrite in rewrites for pointer, value in rewrite.changes.items()}
                choosing = Selection(declaration, context) if reading.keeps_cases else None
                judge = Judge(Selection(rewritten(declaration, changes), context.for_second_reading(), choosing))
                for first, second in (pair for own in at_stake for pair in _lost(own, judge)):
                    yield from ((first, doubt) for doubt in _warnings(rewrites, first, second))


def _by_terms(names: Sequence[str], pack: Pack, verdicts: Sequence[Verdict]) -> _Groups:
    """A rule or a house pack may override the terms that a reading depends on."""
    keys: dict[int, tuple[int, ...]] = {}  # most cases share their terms
    groups: dict[tuple[int, ...], tuple[Model, list[Verdict]]] = {}
    for verdict in verdicts:
        terms = verdict.case.terms if verdict.case else pack.terms
        if (key := keys.get(id(terms))) is None:
            # A term that is inherited is the same object.
            key = keys[id(terms)] = tuple(id(getattr(terms, name)) for name in names)
            groups.setdefault(key, (terms, []))
        groups[key][1].append(verdict)
    return groups.values()


def _by_subject(
    reading: SecondReading, declaration: Declaration, question: Question[Any]
) -> Mapping[str | None, list[Rewrite]]:
    groups: dict[str | None, list[Rewrite]] = {}
    try:
        for rewrite in reading.rewrites(declaration, question):
            groups.setdefault(rewrite.subject, []).append(rewrite)
    except (MissingError, InputError):  # the rules that need the key have reported it
        pass
    return groups


def _at_stake(verdicts: Sequence[Verdict], reading: SecondReading, rewrites: Sequence[Rewrite]) -> list[list[Verdict]]:
    """The verdicts of each rule that has a pass to lose."""
    rise = max(rewrite.worst_rise for rewrite in rewrites)
    rules = {
        each.rule.id: each.rule
        for each in verdicts
        for way in each.passing_ways
        if not (way.margin and way.margin.dimension is Dimension.DECIBELS and way.margin.value > rise)
    }
    affected = (rule for rule in rules.values() if _is_affected(rule, reading))
    return [[each for each in verdicts if each.rule is rule] for rule in affected]


def _is_affected(rule: Rule, reading: SecondReading) -> bool:
    for case in rule.cases:
        for each in (case, *case.others):
            for name in each.facts:
                if name not in reading.skips and (reading.only is None or name in reading.only):
                    return True
    return False


def _lost(verdicts: Sequence[Verdict], judge: Judge) -> Iterator[tuple[Verdict, Verdict]]:
    """Each pass of one rule that is lost, with the verdict that takes its place."""
    try:
        before, after = _by_key(verdicts), _by_key(judge.apply(verdicts[0].rule))
    except InputError:  # a declaration that cannot be judged is not what its author meant
        return
    # Where the changes replace subjects, as one power for all channels by one for each, the new stand for the old.
    new = [verdict for key, verdict in after.items() if key not in before]
    for key, first in before.items():
        for way in first.passing_ways:
            seconds = (_same_way(way, each) for each in ([after[key]] if key in after else new))
            if second := next((each for each in seconds if _is_lost(way, each)), None):
                yield way, second


def _is_lost(first: Verdict, second: Verdict) -> bool:
    return second.status in ("fail", "incomplete") or _growth(first.fact, second.fact) is not None


def _growth(first: Fact, second: Fact) -> Growth | None:
    return growth(first.outline(), second.outline()) if first.outline and second.outline else None


def _same_way(way: Verdict, second: Verdict) -> Verdict:
    """The second verdict on the same limit, if that still binds."""
    return next((each for each in second.ways if each.case is way.case and each.status != "not-applicable"), second)


def _by_key(verdicts: Sequence[Verdict]) -> dict[tuple[str, int], Verdict]:
    seen: Counter[str] = Counter()
    keyed = {}
    for verdict in verdicts:
        seen[key := verdict.fact.key] += 1
        keyed[key, seen[key]] = verdict
    return keyed


def _warnings(rewrites: Sequence[Rewrite], first: Verdict, second: Verdict) -> Iterator[Doubt]:
    """One for each key that was changed. Of several entries with that key, the one behind the result is named."""
    comparison = second.comparison
    # A doubt may be what stops the second pass, as the near-field bound can. Its value is then the one to quote.
    values = [value for doubt, _ in second.doubts for value in doubt.instead] + [comparison and comparison.value]
    figures = {"value": values[0] or _UNKNOWN, "limit": (comparison and comparison.limit) or _UNKNOWN}
    if grown := _growth(first.fact, second.fact):
        bearing = Quantity(round(grown.bearing, 1), Dimension.ANGLE)
        figures = {"value": metres(grown.after), "drawn": metres(grown.before), "bearing": bearing}
    by_key: dict[str, list[Doubt]] = {}
    for doubt in (rewrite.doubt for rewrite in rewrites):
        section, *steps = doubt.pointer.split("/")[1:]
        # Whole entries count as one key, whichever list they are in.
        key = next((step for step in reversed(steps) if not step.isdigit()), "" if steps else section)
        by_key.setdefault(key, []).append(doubt)
    for doubts in by_key.values():
        nearest = max(doubts, key=lambda doubt: _nearness(doubt.pointer, second.fact))
        if grown:
            nearest = nearest._replace(wording="larger_area")
        elif first.fact.value == second.fact.value and "lower_limit" in entry(nearest.code).messages:
            nearest = nearest._replace(wording="lower_limit")  # the changes moved the limit, and not the value
        yield nearest._replace(values={**figures, **nearest.values})


def _nearness(pointer: str, fact: Fact) -> tuple[int, bool]:
    """A victim's result points at the path, which all victims share; then its subject tells which entry is its own."""
    part = fact.subject.part if isinstance(fact.subject, Subject) else None
    return _shared_steps(pointer, fact.pointer), part is not None and pointer.startswith(f"/{part[0]}/{part[1]}/")


def _shared_steps(pointer: str, other: str) -> int:
    pairs = zip(pointer.split("/"), other.split("/"), strict=False)
    return len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))
