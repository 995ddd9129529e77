"""Judging a declaration again as it may have been meant, to find the passes that rest on a possible slip.

For each second reading that applies, the rewritten declaration is judged by every rule that had a pass. Results are
paired by rule and subject. Say a downtilt of -20° passes at 12 %, and 20° gives 150 %: the pass stands, and gains the
warning `tilt-upward`, which quotes the 150 %.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import takewhile
from typing import Any

from compliance.base.doubts import Doubt
from compliance.base.facts import Context, MissingError, Question
from compliance.base.fields import Declaration
from compliance.base.second_readings import Rewrite, SecondReading, rewritten
from compliance.base.usual import unusual_values
from compliance.engine.judge import Judge, Verdict
from compliance.engine.rulebook import Pack
from compliance.engine.rules import Rule
from compliance.engine.selection import Selection
from compliance.errors import InputError
from compliance.kinds import load_kind
from compliance.text import Text

_FOR_EVERY_KIND = (SecondReading(unusual_values),)
_UNKNOWN = Text("not known", "不明")


def lost_passes(
    declaration: Declaration, pack: Pack, context: Context, verdicts: Sequence[Verdict]
) -> Iterator[tuple[Verdict, Doubt]]:
    """Each of the verdicts that passes only as the declaration stands, with the warning that says so."""
    question = Question(context, pack.terms)
    for reading in (*load_kind(pack.kind).second_readings, *_FOR_EVERY_KIND):
        for subject, rewrites in _by_subject(reading, declaration, question).items():
            changes = {pointer: value for rewrite in rewrites for pointer, value in rewrite.changes.items()}
            choosing = Selection(declaration, context) if reading.keeps_cases else None
            judge = Judge(Selection(rewritten(declaration, changes), context.for_second_reading(), choosing))
            about_it = verdicts if subject is None else [each for each in verdicts if each.fact.key == subject]
            for own in _by_rule(about_it, reading):
                for first, second in _lost(own, judge):
                    yield from ((first, doubt) for doubt in _warnings(rewrites, second))


def _by_subject(
    reading: SecondReading, declaration: Declaration, question: Question[Any]
) -> Mapping[str | None, list[Rewrite]]:
    groups: dict[str | None, list[Rewrite]] = {}
    try:
        for rewrite in reading.rewrites(declaration, question):
            groups.setdefault(rewrite.subject, []).append(rewrite)
    except MissingError:  # the rules that need the key have asked for it
        pass
    return groups


def _by_rule(verdicts: Sequence[Verdict], reading: SecondReading) -> list[list[Verdict]]:
    """The verdicts of each rule that has a pass to lose."""
    groups: dict[str, list[Verdict]] = {}
    for verdict in verdicts:
        groups.setdefault(verdict.rule.id, []).append(verdict)
    at_stake = (own for own in groups.values() if any(verdict.status == "pass" for verdict in own))
    return [own for own in at_stake if not _reads_only(own[0].rule, reading)]


def _reads_only(rule: Rule, reading: SecondReading) -> bool:
    return all(name in reading.skips for case in rule.cases for each in (case, *case.others) for name in each.facts)


def _lost(verdicts: Sequence[Verdict], judge: Judge) -> Iterator[tuple[Verdict, Verdict]]:
    """Each pass of one rule that is lost, with the verdict that takes its place."""
    try:
        before, after = _by_key(verdicts), _by_key(judge.apply(verdicts[0].rule))
    except InputError:  # a declaration that cannot be judged is not what its author meant
        return
    # Where the changes replace subjects, as one power for all channels by one for each, the new stand for the old.
    new = [verdict for key, verdict in after.items() if key not in before]
    for key, first in before.items():
        failing = (each for each in ([after[key]] if key in after else new) if each.status in ("fail", "incomplete"))
        if first.status == "pass" and (second := next(failing, None)):
            yield first, second


def _by_key(verdicts: Sequence[Verdict]) -> dict[tuple[str, int], Verdict]:
    seen: Counter[str] = Counter()
    keyed = {}
    for verdict in verdicts:
        seen[key := verdict.fact.key] += 1
        keyed[key, seen[key]] = verdict
    return keyed


def _warnings(rewrites: Sequence[Rewrite], second: Verdict) -> Iterator[Doubt]:
    """One for each key that was changed. Of several entries with that key, the one behind the result is named."""
    comparison = second.comparison
    # A doubt may be what stops the second pass, as the near-field bound can. Its value is then the one to quote.
    values = [value for doubt, _ in second.doubts for value in doubt.instead] + [comparison and comparison.value]
    figures = {"value": values[0] or _UNKNOWN, "limit": (comparison and comparison.limit) or _UNKNOWN}
    by_key: dict[str, list[Doubt]] = {}
    for doubt in (rewrite.doubt for rewrite in rewrites):
        key = next((step for step in reversed(doubt.pointer.split("/")) if not step.isdigit()), "")
        by_key.setdefault(key, []).append(doubt)
    for doubts in by_key.values():
        nearest = max(doubts, key=lambda doubt: _shared_steps(doubt.pointer, second.fact.pointer))
        yield nearest._replace(values={**figures, **nearest.values})


def _shared_steps(pointer: str, other: str) -> int:
    pairs = zip(pointer.split("/"), other.split("/"), strict=False)
    return len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))
