"""Applying rules to one declaration."""

from collections.abc import Callable, Sequence

from compliance.base import exhibits
from compliance.base.facts import Context, Fact, FactType, MissingError, Question, missing
from compliance.base.fields import Declaration
from compliance.engine import wording
from compliance.engine.comparison import Comparison, compare, matches
from compliance.engine.report import Amount, Result, Status, Table
from compliance.engine.rules import Case, Rule
from compliance.quantities import Dimension, Quantity
from compliance.quantities.quantity import DECIBEL_TOLERANCE
from compliance.text import Language, Text

Locate = Callable[[str], tuple[int, int] | tuple[None, None]]

_NOTHING_TO_JUDGE = Text(
    "the declaration holds nothing that this rule can judge", "この条件で判定できる記載がありません"
)


def amount(quantity: Quantity | None) -> Amount | None:
    if quantity is None:
        return None
    value, dimension, bandwidth = quantity
    if dimension.unit == "Hz":
        return Amount(value / 1e6, "MHz")
    return Amount(float(value), dimension.unit if bandwidth is None else quantity.unit)


class Judge:
    def __init__(
        self, declaration: Declaration, context: Context, locate: Locate, language: Language, guard_band: float
    ) -> None:
        self._declaration = declaration
        self._context = context
        self._locate = locate
        self._language = language
        self._guard_band = guard_band
        self._conditions: dict[object, list[Fact]] = {}

    def apply(self, rule: Rule) -> list[Result]:
        """At least one result. Raises `InputError` if the declaration or its evidence cannot be read."""
        pointer = ""
        for case in rule.cases:
            obstacle = self._obstacle(case)
            if obstacle is None:
                return [self._judge(rule, case, fact) for fact in self._facts(case)]
            if obstacle.value is None:
                return [self._judge(rule, case, obstacle)]
            pointer = obstacle.pointer
        return [self._judge(rule, None, Fact(None, pointer, exempt=rule.inapplicable))]

    def _derive(self, fact: FactType, question: Question[object]) -> list[Fact]:
        try:
            return fact.derive(self._declaration, question) or [Fact(None, "", blocks_pass=_NOTHING_TO_JUDGE)]
        except MissingError as error:
            return [missing(error.pointer)]

    def _obstacle(self, case: Case) -> Fact | None:
        """A fact that rules the case out; failing that, one without which it cannot be told."""
        unknown = None
        for condition in case.when:
            key = condition.fact.derive, id(case.terms)
            if key not in self._conditions:
                self._conditions[key] = self._derive(condition.fact, Question(self._context, case.terms))
            facts = self._conditions[key]
            if not any(matches(fact.value, condition.allowed) for fact in facts):
                absent = next((fact for fact in facts if fact.value is None and not fact.exempt), None)
                if absent is None:
                    return Fact(False, facts[0].pointer)
                unknown = unknown or absent
        return unknown

    def _facts(self, case: Case) -> list[Fact]:
        question: Question[object] = Question(self._context, case.terms, case.limit, case.mask)
        facts = []
        for each in case.facts.values():
            facts += self._derive(each, question)
        if len(case.facts) == 1:
            return facts
        # Of several required facts one decides, and an unknown one counts only if the known ones do not.
        order = (True, None, False) if case.any_suffices else (False, None, True)
        return [next(fact for value in order for fact in facts if fact.value is value)]

    def _judge(self, rule: Rule, case: Case | None, fact: Fact) -> Result:
        if case is None or fact.exempt or fact.excused:
            status: Status = "not-applicable" if fact.exempt else "pass"
            words = Text("{title}: {why}", "{title}: {why}", title=rule.title, why=fact.exempt or fact.excused)
            return self._result(rule, status, fact, words, None, Comparison(True, limit=fact.limit))
        if fact.lower and not compare(fact.lower, case).complies:
            fact = fact.lower
        comparison = None if fact.value is None else compare(fact, case)
        if comparison is None:
            status, advice = "incomplete", fact.blocks_pass
        elif comparison.complies:
            status, advice = "incomplete" if fact.blocks_pass else "pass", fact.blocks_pass
        elif fact.blocks_fail:
            status, advice = "incomplete", fact.blocks_fail
        else:
            status, advice = "fail", wording.remedy(case, fact, comparison)
        words = wording.sentence(rule.title, status, case, fact, comparison)
        comparison = comparison or Comparison(False, limit=fact.limit or case.limit)
        return self._result(rule, status, fact, words, advice, comparison)

    def _result(
        self, rule: Rule, status: Status, fact: Fact, words: Text, advice: Text | None, comparison: Comparison
    ) -> Result:
        language = self._language
        margin = comparison.margin if status in ("pass", "fail") else None
        marginal = False
        if margin and status == "pass" and (fact.uncertainty or self._guard_band):
            guard = max(fact.uncertainty, self._guard_band if margin.dimension is Dimension.DECIBELS else 0)
            marginal = margin.value < guard - DECIBEL_TOLERANCE
            if marginal:
                advice = Text(
                    "it passes by less than the guard band or uncertainty of {guard}",
                    "適合していますが、マージンがガードバンド又は不確かさ {guard} 未満です",
                    guard=Quantity(guard, margin.dimension),
                )
        notes = [note.render(language) for note in fact.notes] if fact.notes else []
        if rule.note and status != "not-applicable":
            notes.append(rule.note.render(language))
        if rule.help and status in ("fail", "incomplete"):
            notes.append(rule.help.render(language))
        subject = fact.subject
        line, column = self._locate(fact.pointer)
        return Result(
            rule.id,
            rule.title.render(language),
            status,
            subject.render(language) if subject else None,
            subject.render("en") if subject else "",
            words.render(language),
            advice.render(language) if advice else None,
            amount(comparison.value),
            amount(comparison.limit),
            amount(margin),
            marginal,
            rule.source.render(language),
            fact.pointer,
            line,
            column,
            {name: shown for name, value in fact.details.items() if (shown := amount(value))} if fact.details else {},
            notes,
            self._tables(fact.tables) if fact.tables else [],
            where=fact.where or fact.exempt or fact.excused,
            explanation=rule.explanation,
            drawings=fact.drawings,
        )

    def _tables(self, tables: Sequence[exhibits.Table]) -> list[Table]:
        language = self._language
        return [
            Table(
                title.render(language),
                [column.render(language) for column in columns],
                [[cell.render(language) if isinstance(cell, Text) else cell for cell in row] for row in rows],
            )
            for title, columns, rows in tables
        ]
