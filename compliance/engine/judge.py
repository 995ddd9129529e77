"""Applying rules to one declaration. Only here do facts, limits and doubts become a status.

A value within its limit passes, unless a doubt blocks it. A value beyond its limit fails, unless a doubt says that it
is only an upper bound. Everything else is incomplete. Warnings stay with a pass, and a strict run then makes it
incomplete if one of them has no answer.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from compliance.base.doubts import Doubt, Effect
from compliance.base.facts import Explanation, Fact
from compliance.base.fields import Answer
from compliance.base.parts import Outcome
from compliance.engine.comparison import Comparison, compare
from compliance.engine.options import Options
from compliance.engine.report import Status
from compliance.engine.rules import Case, Rule
from compliance.engine.selection import Binding, Selection, in_form_of
from compliance.quantities import Dimension, Quantity
from compliance.quantities.quantity import DECIBEL_TOLERANCE
from compliance.stopping import checkpoint
from compliance.text import Subject


@dataclass(slots=True)
class Verdict:
    """One rule applied to one subject, before it is worded. Each doubt comes with its answer, if it has one."""

    rule: Rule
    status: Status
    case: Case | None
    fact: Fact
    comparison: Comparison | None = None
    doubts: Sequence[tuple[Doubt, str | None]] = ()
    margin: Quantity | None = None
    guard: Quantity | None = None  # what a marginal pass falls short of
    ways: Sequence["Verdict"] = ()  # where any of several limits will do, the verdict on each

    @property
    def least_margin(self) -> Quantity | None:
        """The margin, or that of the fact's bound if it is less."""
        if not (self.margin and self.fact.bound and self.case):
            return self.margin
        return min(self.margin, compare(self.fact._replace(value=self.fact.bound), self.case).margin or self.margin)

    @property
    def passing_ways(self) -> list["Verdict"]:
        return [each for each in self.ways or [self] if each.status == "pass"]

    def keep_fewest_warnings(self) -> None:
        """A warning on one way to comply is idle if another way needs none."""
        if self.ways and self.status == "pass":
            self.doubts = min((each.doubts for each in self.passing_ways), key=_count_warnings)

    @property
    def outcome(self) -> Outcome:
        case, comparison = self.case, self.comparison or Comparison(False)
        plain = self.ways[0].case if self.ways and self.ways[0].status == "pass" else case
        return Outcome(
            facts=case.facts if case else (),
            pointer=self.fact.pointer,
            status=self.status,
            value=comparison.value,
            limit=comparison.limit or self.fact.limit or (case.limit if case else None),
            intervals=case.intervals if case else (),
            source=self.rule.source,
            key=self.fact.own_key,
            written_limit=plain.limit if plain else None,
        )


class Judge:
    def __init__(self, selection: Selection, answers: Sequence[Answer] = ()) -> None:
        self._selection = selection
        self._answers = answers

    def apply(self, rule: Rule) -> list[Verdict]:
        """At least one. Raises `InputError` if the declaration or its evidence cannot be read."""
        verdicts: list[Verdict] = []
        for binding in self._selection.of(rule):
            verdicts += self._on(rule, binding)
        return _without_idle_assumptions(verdicts) if len(verdicts) > 1 else verdicts

    def _on(self, rule: Rule, binding: Binding) -> list[Verdict]:
        checkpoint()
        if binding.candidates and (agreed := _agreed(self._on_candidates(rule, binding))):
            return agreed
        return [self._best(rule, binding) if binding.others else self._judge(rule, binding.case, binding.fact)]

    def _on_candidates(self, rule: Rule, binding: Binding) -> list[list[Verdict]]:
        return [[verdict for each in own for verdict in self._on(rule, each)] for own in binding.candidates]

    def warn(self, verdict: Verdict, warnings: Iterable[Doubt]) -> None:
        answers = {each.doubt: each.reason for each in reversed(self._answers) if each.rule in (None, verdict.rule.id)}
        verdict.doubts = [*verdict.doubts, *((each, answers.get(each.code)) for each in warnings)]

    def add_doubt(self, verdict: Verdict, doubt: Doubt) -> None:
        """Add one that was found after the verdict. A warning is kept whatever the status."""
        effect = doubt.effect
        stops = {"pass": effect.stops_a_pass, "fail": effect.stops_a_fail, "incomplete": True}
        if effect is Effect.WARNS:
            self.warn(verdict, [doubt])
        elif stops.get(verdict.status):
            verdict.status, verdict.margin = "incomplete", None
            verdict.doubts = [*verdict.doubts, (doubt, None)]

    def _best(self, rule: Rule, binding: Binding) -> Verdict:
        """Of several limits any one will do. Each is as good as its worst fact."""
        first, verdicts = binding.fact, [self._judge(rule, binding.case, binding.fact)]
        for case, facts in binding.others:
            judged = (self._judge(rule, case, _under_subject_of(first, fact)) for fact in facts)
            if applicable := [each for each in judged if each.status != "not-applicable"]:
                verdicts.append(_worst(applicable))
        best = replace(max(verdicts, key=_merit), ways=verdicts)
        best.keep_fewest_warnings()
        return best

    def _judge(self, rule: Rule, case: Case | None, fact: Fact) -> Verdict:
        if case is None or fact.exempt:
            return Verdict(rule, "not-applicable", case, fact)
        if fact.lower and not compare(fact.lower, case).complies:
            fact = fact.lower
        if case.limit:
            fact = in_form_of(case.limit.bandwidth, fact)
        comparison = None if fact.value is None else compare(fact, case)
        doubts = [doubt for doubt in fact.doubts if _matters(doubt, fact, case)] if fact.doubts else []
        if case.unread:
            doubts.append(Doubt("unread-notice", fact.pointer, {"notice": case.unread}))
        status, reasons = _decide(comparison, fact, doubts)
        if status == "incomplete":
            return Verdict(rule, status, case, fact, comparison, [(doubt, None) for doubt in reasons])
        verdict = Verdict(rule, status, case, fact, comparison, margin=comparison.margin if comparison else None)
        if reasons:
            self.warn(verdict, reasons)
        return verdict


def _agreed(candidates: Sequence[list[Verdict]]) -> list[Verdict]:
    """Where every case that could bind gives one status, the verdicts that hold whichever does.

    Those are the passes of the strictest case, or the failures of the mildest.
    """
    outcomes = [[(each.fact.key, each.status) for each in verdicts] for verdicts in candidates]
    statuses = {status for _, status in outcomes[0]}
    if "incomplete" in statuses or any(each != outcomes[0] for each in outcomes):
        return []
    return [(max if same[0].status == "fail" else min)(same, key=_merit) for same in zip(*candidates, strict=True)]


def _without_idle_assumptions(verdicts: list[Verdict]) -> list[Verdict]:
    """Of the channels that were not measured only the worst is kept, and only if it is worse than all that were."""
    assumed = {id(each) for each in verdicts if isinstance(own := each.fact.subject, Subject) and own.is_assumed}
    if not assumed:
        return verdicts
    worst = min(verdicts, key=lambda each: (each.status == "not-applicable", _merit(each), id(each) in assumed))
    return [each for each in verdicts if each is worst or id(each) not in assumed]


def _decide(comparison: Comparison | None, fact: Fact, doubts: Sequence[Doubt]) -> tuple[Status, Sequence[Doubt]]:
    """The status, and the doubts that the result carries."""
    if comparison.complies if comparison else fact.excused:
        if not doubts:
            return "pass", ()
        if blocking := [doubt for doubt in doubts if doubt.effect.stops_a_pass]:
            return "incomplete", blocking
        return "pass", [doubt for doubt in doubts if doubt.effect is Effect.WARNS]
    if comparison and not any(doubt.effect.stops_a_fail for doubt in doubts):
        return "fail", ()
    return "incomplete", [doubt for doubt in doubts if doubt.effect is not Effect.WARNS]


def apply_decision_rule(verdict: Verdict, options: Options) -> None:
    """Hold a pass, with all its warnings, to the run's guard band and strictness."""
    uncertainty = verdict.fact.uncertainty
    if (uncertainty or options.guard_band) and (margin := verdict.least_margin):
        guard = max(uncertainty, options.guard_band if margin.dimension is Dimension.DECIBELS else 0)
        if margin.value < guard - DECIBEL_TOLERANCE:
            verdict.guard = Quantity(guard, margin.dimension)
    if options.strict and not all(answer for _, answer in verdict.doubts):
        verdict.status, verdict.margin = "incomplete", None
        # It stays marginal where that fails the run, or a strict run could be the laxer one.
        if not options.fail_marginal:
            verdict.guard = None


def _matters(doubt: Doubt, fact: Fact, case: Case) -> bool:
    others = (Fact(value, "", limit=doubt.limit or fact.limit) for value in doubt.instead)
    return not doubt.instead or not all(compare(other, case).complies for other in others)


def _merit(verdict: Verdict) -> tuple[int, float]:
    """A limit that does not bind is no way to comply."""
    rank = ("not-applicable", "fail", "incomplete", "pass").index(verdict.status)
    return rank, verdict.margin.value if verdict.margin else 0.0


def _count_warnings(doubts: Sequence[tuple[Doubt, str | None]]) -> tuple[int, int]:
    return sum(answer is None for _, answer in doubts), len(doubts)


def _under_subject_of(first: Fact, other: Fact) -> Fact:
    """An alternative's fact under the subject of the first limit. If that has none, its own says where."""

    def explain() -> Explanation:
        explanation = other.explained()
        return explanation._replace(where=explanation.where or (None if first.subject else other.subject))

    return other._replace(subject=first.subject, explain=explain)


def _worst(verdicts: Sequence[Verdict]) -> Verdict:
    """The worst of several that must all hold. If they pass, it carries the warnings of them all."""
    worst = min(verdicts, key=_merit)
    if worst.status == "pass":
        worst.doubts = list({id(pair[0]): pair for each in verdicts for pair in each.doubts}.values())
    return worst
