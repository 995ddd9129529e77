"""Which case of a rule binds which subject.

A rule has cases, each with conditions (`when`) and a limit; the first case whose conditions hold binds. A condition may
hold for one channel and not for another, as a limit that depends on the bandwidth does. The rule is then applied to
each channel by itself. If a fact that a condition needs is missing, every case that could then bind is offered to the
judge, and unless they all agree, the result asks for that fact.
"""

import sys
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from compliance import caps
from compliance.base.doubts import Doubt, Effect
from compliance.base.facts import Context, Fact, FactType, MissingError, Question, missing
from compliance.base.fields import Declaration
from compliance.engine.rules import Case, Condition, Rule
from compliance.engine.scopes import FactsInScope, Scope, named_in, part_of
from compliance.engine.tables import RowCase
from compliance.errors import InputError
from compliance.quantities import Quantity
from compliance.text import Subject, Text, quoted

_NOTHING_TO_JUDGE = Fact(None, "", doubts=[Doubt("nothing-to-judge", "")])


class Binding(NamedTuple):
    """A fact with the case that binds it, if any does. One of the `others` will do, if all its facts do."""

    case: Case | None
    fact: Fact
    others: Sequence[tuple[Case, Sequence[Fact]]] = ()
    is_undecided: bool = False  # the fact is the missing one, without which it cannot be told whether the case binds
    candidates: Sequence[Sequence["Binding"]] = ()  # then, the bindings of each case that could


class _DiffersError(Exception):
    """A condition holds for some of these subjects and not for others, so each is judged by itself."""

    def __init__(self, subjects: Sequence[Subject]) -> None:
        self.subjects = subjects


def _all_named(bindings: Sequence[Binding], scope: Scope) -> list[Binding]:
    return [
        each._replace(fact=named_in(each.fact, scope), candidates=[_all_named(own, scope) for own in each.candidates])
        for each in bindings
    ]


def _rules_out(obstacle: Fact | None) -> bool:
    return obstacle is not None and obstacle.value is not None


def _written_case(case: Case) -> object:
    return (case.origin.case,) if isinstance(case, RowCase) else id(case)


def in_form_of(bandwidth: float | None, fact: Fact) -> Fact:
    """A total power says nothing about a limit on a density, nor the reverse."""
    if isinstance(fact.value, Quantity) and fact.value.bandwidth != bandwidth:
        unit = fact.value._replace(bandwidth=bandwidth).unit.replace("dBm", "mW")
        return Fact(None, fact.pointer, fact.subject, doubts=[Doubt("wrong-form", fact.pointer, {"unit": unit})])
    return fact


def _doubts_that_could_flip(condition: Condition, fact: Fact) -> list[Doubt]:
    """The doubts under which a condition might come out the other way. They then stand whatever value is judged."""
    value, found = fact.value, []
    for doubt in (each for each in fact.doubts if each.effect is not Effect.WARNS):
        instead = doubt.instead
        if not instead and doubt.effect is Effect.PREVENTS_FAIL and isinstance(value, Quantity):
            # The value is only an upper bound, so the true one may be less, or narrower.
            least = (value.value + fact.other_end.value) / 2 if fact.other_end else -sys.float_info.max
            instead = [value._replace(value=least)]
        outcomes = {condition.holds(fact._replace(value=each, other_end=None)) for each in instead}
        if outcomes != {condition.holds(fact)}:
            found.append(doubt._replace(instead=()))
    return found


def _with_doubts(facts: Sequence[Fact], more: Sequence[Doubt]) -> Sequence[Fact]:
    if not more:
        return facts
    added = {(doubt.code, doubt.pointer): doubt for doubt in more}
    return [
        fact._replace(doubts=[*(d for d in fact.doubts if (d.code, d.pointer) not in added), *added.values()])
        for fact in facts
    ]


class Selection:
    """With `choosing`, conditions are tested on that selection's declaration, and only the judged facts on this one."""

    def __init__(self, declaration: Declaration, context: Context, choosing: "Selection | None" = None) -> None:
        self._choosing = choosing
        self._declaration = declaration
        self._context = context
        self._derived: dict[object, list[Fact]] = {}
        self._within = FactsInScope().within
        self._conditions_in_doubt = False  # whether any fact that a `when` has read carries a doubt

    def of(self, rule: Rule, scope: Scope | None = None) -> list[Binding]:
        """At least one. Raises `InputError` if the declaration or its evidence cannot be read."""
        first = rule.cases[0] if rule.cases else None
        if first and not (first.when or first.others):  # most rules: there is nothing to choose
            return [Binding(first, fact) for fact in self._facts(first)]
        scope = scope or {}
        try:
            found = self._select(rule, scope)
        except _DiffersError as split:
            found = []
            for subject in split.subjects:
                found += self.of(rule, scope | {subject.noun: subject})
                if len(found) > caps.RESULTS_OF_A_RULE:
                    cause = Text(
                        "a rule has more than {n} results",
                        "1 つの条件の判定が {n} 件を超えています",
                        n=caps.RESULTS_OF_A_RULE,
                    )
                    raise InputError(cause) from None
            return found
        return _all_named(found, scope) if scope else found

    def binding(self, rule: Rule) -> list[tuple[str, Case]]:
        """The cases that bind some subject, each with the names of its facts."""
        cases = {
            id(binding.case): binding.case for binding in self.of(rule) if binding.case and not binding.is_undecided
        }
        return [(name, case) for case in cases.values() for name in case.facts]

    def _select(self, rule: Rule, scope: Scope) -> list[Binding]:
        pointer = ""
        for _, group in groupby(rule.cases, key=_written_case):
            case, obstacle = self._chosen(list(group), scope)
            if obstacle is None:
                return self._bound(rule, case, scope)
            if obstacle.value is None:
                return [Binding(case, obstacle, is_undecided=True, candidates=self._candidates(rule, scope))]
            pointer = obstacle.pointer
        return [Binding(None, Fact(None, pointer, exempt=rule.inapplicable))]

    def _bound(self, rule: Rule, case: Case, scope: Scope) -> list[Binding]:
        facts = self._within(self._facts(case), scope) or [_NOTHING_TO_JUDGE]
        doubts = self._doubts_about_choice(rule.cases, case, scope)
        return [
            Binding(case, fact, list(self._others(case, fact, scope, doubts)) if case.others else ())
            for fact in _with_doubts(facts, doubts)
        ]

    def _candidates(self, rule: Rule, scope: Scope) -> list[list[Binding]]:
        """The bindings of each case that could bind. There are none unless one of them is sure to."""
        try:
            return [self._bound(rule, case, scope) for case in self._possible_cases(rule, scope)]
        except (_DiffersError, InputError):  # of a case that may never bind
            return []

    def _possible_cases(self, rule: Rule, scope: Scope) -> list[Case]:
        possible = []
        for _, group in groupby(rule.cases, key=_written_case):
            is_sure = True
            for case in group:
                fits = case.fits if isinstance(case, RowCase) else ()
                if _rules_out(misfit := self._obstacle(fits, case, scope)):
                    continue
                tests = [(each.name, each.allowed) for each in fits]
                obstacle = self._obstacle([c for c in case.when if (c.name, c.allowed) not in tests], case, scope)
                possible += [] if _rules_out(obstacle) else [case]
                is_sure &= obstacle is None
                if misfit is None:
                    break
            else:  # it may be that no row of the table fits
                if not (isinstance(case, RowCase) and _rules_out(self._obstacle(case.shared, case, scope))):
                    return []
                is_sure = False
            if is_sure:
                return possible
        return []

    def _chosen(self, cases: Sequence[Case], scope: Scope) -> tuple[Case, Fact | None]:
        """A case, or of those made from a table the one whose row is the first to fit; and its obstacle."""
        first = cases[0]
        if not isinstance(first, RowCase):
            return first, self._obstacle(first.when, first, scope)
        outside = self._obstacle(first.shared, first, scope)
        if outside and outside.value is not None:
            return first, outside
        unknown, pointer = outside, ""
        for row in (each for each in cases if isinstance(each, RowCase)):
            misfit = self._obstacle(row.fits, row, scope)
            if misfit and misfit.value is not None:
                pointer = misfit.pointer
                continue
            obstacle = self._obstacle(row.when, row, scope)
            if obstacle is None or obstacle.value is None:
                return row, unknown or obstacle
            if misfit is None:
                return row, obstacle
            unknown = unknown or misfit  # whether this row fits matters only if the case binds with a later one
        return first, unknown or Fact(
            None, pointer, doubts=[Doubt("no-row", pointer, {"table": quoted(first.origin.table)})]
        )

    def _doubts_about_choice(self, cases: Sequence[Case], chosen: Case, scope: Scope) -> list[Doubt]:
        """The doubts about the facts that chose a case, where another value would have chosen otherwise."""
        doubts: list[Doubt] = []
        for case in cases if self._conditions_in_doubt else ():
            own: list[Doubt] = []
            for condition in case.when:
                facts = self._within(self._derive(condition.fact, case, with_limit=False), scope)
                flipping = [
                    doubt
                    for fact in facts
                    if fact.value is not None
                    for doubt in _doubts_that_could_flip(condition, fact)
                ]
                if not (flipping or any(map(condition.holds, facts))):
                    break
                own += flipping
            else:
                doubts += own
            if case is chosen:
                break
        return doubts

    def _others(
        self, case: Case, fact: Fact, scope: Scope, doubts: Sequence[Doubt]
    ) -> Iterator[tuple[Case, Sequence[Fact]]]:
        if own := part_of(fact):
            scope = scope | {own.noun: own}
        for other in case.others:
            obstacle = self._obstacle(other.when, other, scope)
            if obstacle is None:
                yield (
                    other,
                    _with_doubts(
                        self._within(self._facts(other), scope),
                        [*doubts, *self._doubts_about_choice([other], other, scope)],
                    ),
                )
            elif obstacle.value is None:
                yield other, [obstacle]

    def _derive(self, fact: FactType, case: Case, with_limit: bool) -> list[Fact]:
        if self._choosing and not with_limit:
            return self._choosing._derive(fact, case, with_limit)
        key = fact.derive, id(case if with_limit else case.terms)
        if known := self._derived.get(key):
            return known
        question = Question(self._context, case.terms)
        if with_limit:
            question.limit, question.mask = case.limit, case.mask
        try:
            facts = fact.derive(self._declaration, question) or [_NOTHING_TO_JUDGE]
        except MissingError as error:
            facts = [missing(error.pointer)]
        self._derived[key] = facts
        if not with_limit:
            self._conditions_in_doubt |= any(each.doubts for each in facts)
        return facts

    def _obstacle(self, conditions: Sequence[Condition], case: Case, scope: Scope) -> Fact | None:
        """A fact that rules the case out; failing that, one without which it cannot be told."""
        unknown, split = None, None
        for condition in conditions:
            facts = self._within(self._derive(condition.fact, case, with_limit=False), scope)
            if condition.fact.either_form:
                facts = [in_form_of(condition.fact.bandwidth, fact) for fact in facts]
            outcomes = [None if fact.value is None and not fact.exempt else condition.holds(fact) for fact in facts]
            subjects = [own for fact in facts if (own := part_of(fact))] if len(set(outcomes)) > 1 else []
            if subjects and subjects[0].noun not in scope:
                split = split or subjects
            elif None in outcomes and True not in outcomes:
                unknown = unknown or facts[outcomes.index(None)]
            elif True not in outcomes:
                return Fact(False, facts[0].pointer if facts else "")
        if split:
            raise _DiffersError(list({subject.part: subject for subject in split}.values()))
        return unknown

    def _facts(self, case: Case) -> list[Fact]:
        if len(case.facts) == 1:
            (only,) = case.facts.values()
            return self._derive(only, case, with_limit=True)
        if not case.facts:
            return [Fact(None, "")]
        facts = [fact for each in case.facts.values() for fact in self._derive(each, case, with_limit=True)]
        # Of several required facts one decides, and an unknown one counts only if the known ones do not.
        order = (True, None, False) if case.any_suffices else (False, None, True)
        return [next(fact for value in order for fact in facts if fact.value is value)]
