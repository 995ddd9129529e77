"""Applying rules to one declaration. Only here do facts, limits and doubts become a status."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from compliance.base.doubts import Doubt, Effect
from compliance.base.facts import Context, Fact
from compliance.base.fields import Declaration
from compliance.engine.comparison import Comparison, compare
from compliance.engine.doubts import about_the_whole, unread_notice, wrong_form
from compliance.engine.options import Options
from compliance.engine.report import Status
from compliance.engine.rulebook import Pack
from compliance.engine.rules import Case, Rule
from compliance.engine.selection import Binding, Selection
from compliance.quantities import Dimension, Quantity
from compliance.quantities.quantity import DECIBEL_TOLERANCE


@dataclass(slots=True)
class Verdict:
    """One rule applied to one subject, before it is worded. Each doubt comes with its answer, if it has one."""

    status: Status
    case: Case | None
    fact: Fact
    comparison: Comparison | None = None
    doubts: Sequence[tuple[Doubt, str | None]] = ()
    margin: Quantity | None = None
    guard: Quantity | None = None  # what a marginal pass falls short of


def _matters(doubt: Doubt, fact: Fact, case: Case) -> bool:
    seen = doubt.seen
    readings = (Fact(value, "", limit=seen.limit or fact.limit) for value in seen.instead)
    return not seen.instead or not all(compare(reading, case).complies for reading in readings)


def _merit(verdict: Verdict) -> tuple[int, float]:
    """A limit that does not bind is no way to comply."""
    rank = ("not-applicable", "fail", "incomplete", "pass").index(verdict.status)
    return rank, verdict.margin.value if verdict.margin else 0.0


def _warnings(doubts: Sequence[tuple[Doubt, str | None]]) -> tuple[int, int]:
    return sum(answer is None for _, answer in doubts), len(doubts)


def _standing_for(first: Fact, other: Fact) -> Fact:
    """An alternative's fact under the subject of the first limit. If that has none, its own says where."""
    where = other.explanation.where or (None if first.subject else other.subject)
    return replace(other, subject=first.subject, explanation=replace(other.explanation, where=where))


def _worst(verdicts: Sequence[Verdict]) -> Verdict:
    """The one that speaks for several, all of which must hold. If they pass, no warning on any of them is lost."""
    worst = min(verdicts, key=_merit)
    if worst.status == "pass":
        worst.doubts = list({id(pair[0]): pair for each in verdicts for pair in each.doubts}.values())
    return worst


class Judge:
    def __init__(self, declaration: Declaration, pack: Pack, context: Context, options: Options) -> None:
        self._answers = declaration.answers or ()
        self._guard_band = options.guard_band
        self._fail_marginal = options.fail_marginal
        self._strict = options.strict
        self._doubts = about_the_whole(declaration, pack)
        self._selection = Selection(declaration, context)

    def apply(self, rule: Rule) -> list[Verdict]:
        """At least one. Raises `InputError` if the declaration or its evidence cannot be read."""
        return [
            self._best(rule, bound) if bound.others else self._judge(rule, bound.case, bound.fact)
            for bound in self._selection.of(rule)
        ]

    def _best(self, rule: Rule, bound: Binding) -> Verdict:
        """Of several limits any one will do. Each is as good as its worst fact."""
        first, verdicts = bound.fact, [self._judge(rule, bound.case, bound.fact)]
        for case, facts in bound.others:
            judged = (self._judge(rule, case, _standing_for(first, fact)) for fact in facts)
            if binding := [each for each in judged if each.status != "not-applicable"]:
                verdicts.append(_worst(binding))
        best = max(verdicts, key=_merit)
        if best.status == "pass":  # a warning on one way to comply is idle if another way needs none
            best.doubts = min((each.doubts for each in verdicts if each.status == "pass"), key=_warnings)
        return best

    def _judge(self, rule: Rule, case: Case | None, fact: Fact) -> Verdict:
        if case is None or fact.exempt:
            return Verdict("not-applicable", case, fact)
        if fact.lower and not compare(fact.lower, case).complies:
            fact = fact.lower
        value = fact.value
        if case.limit and isinstance(value, Quantity) and value.bandwidth != case.limit.bandwidth:
            fact = Fact(None, fact.pointer, fact.subject, doubts=wrong_form(fact.pointer, case.limit))
        comparison = None if fact.value is None else compare(fact, case)
        doubts = [doubt for doubt in fact.doubts if _matters(doubt, fact, case)] if fact.doubts else []
        if case.unread:
            doubts += unread_notice(fact.pointer, case.unread)

        if not (comparison.complies if comparison else fact.excused):
            if comparison and not any(doubt.effect.stops_a_fail for doubt in doubts):
                return Verdict("fail", case, fact, comparison, margin=comparison.margin)
            reasons = [(doubt, None) for doubt in doubts if doubt.effect is not Effect.WARNS]
            return Verdict("incomplete", case, fact, comparison, reasons)
        if doubts and (reasons := [(doubt, None) for doubt in doubts if doubt.effect.stops_a_pass]):
            return Verdict("incomplete", case, fact, comparison, reasons)
        warnings = self._answered(rule, doubts) if doubts or self._doubts else ()
        margin = comparison.margin if comparison else None
        guard = self._guard(margin, fact) if margin and (fact.uncertainty or self._guard_band) else None
        if self._strict and not all(answer for _, answer in warnings):
            # It stays marginal where that fails the run, or a strict run could be the laxer one.
            return Verdict("incomplete", case, fact, comparison, warnings, guard=guard if self._fail_marginal else None)
        return Verdict("pass", case, fact, comparison, warnings, margin, guard)

    def _answered(self, rule: Rule, doubts: list[Doubt]) -> list[tuple[Doubt, str | None]]:
        answers = {each.doubt: each.reason for each in reversed(self._answers) if each.rule in (None, rule.id)}
        return [(each, answers.get(each.code)) for each in doubts + self._doubts if each.effect is Effect.WARNS]

    def _guard(self, margin: Quantity, fact: Fact) -> Quantity | None:
        guard = max(fact.uncertainty, self._guard_band if margin.dimension is Dimension.DECIBELS else 0)
        return Quantity(guard, margin.dimension) if margin.value < guard - DECIBEL_TOLERANCE else None
