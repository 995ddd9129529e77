"""Applying rules to one declaration."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from compliance.base import exhibits
from compliance.base.doubts import Doubt, Effect
from compliance.base.facts import Context, Fact
from compliance.base.fields import Declaration
from compliance.engine import report, wording
from compliance.engine.comparison import Comparison, compare
from compliance.engine.doubts import about_the_whole, unread_notice, wrong_form
from compliance.engine.options import Options
from compliance.engine.report import Amount, Result, Status, Table
from compliance.engine.rulebook import Pack
from compliance.engine.rules import Case, Rule
from compliance.engine.selection import Bound, Selection
from compliance.quantities import Dimension, Quantity
from compliance.quantities.quantity import DECIBEL_TOLERANCE
from compliance.text import Subject, Text, sentences

Locate = Callable[[str], tuple[int, int] | tuple[None, None]]


def amount(quantity: Quantity | None) -> Amount | None:
    if quantity is None:
        return None
    value, dimension, bandwidth = quantity
    if dimension.unit == "Hz":
        return Amount(value / 1e6, "MHz")
    return Amount(float(value), dimension.unit if bandwidth is None else quantity.unit)


def _matters(doubt: Doubt, fact: Fact, case: Case) -> bool:
    seen = doubt.seen
    readings = (replace(fact, value=value, other_end=None, limit=seen.limit or fact.limit) for value in seen.instead)
    return not seen.instead or not all(compare(reading, case).complies for reading in readings)


def _merit(result: Result) -> tuple[int, float]:
    """A limit that does not bind is no way to comply."""
    rank = ("not-applicable", "fail", "incomplete", "pass").index(result.status)
    return rank, result.margin.value if result.margin else 0.0


class Judge:
    def __init__(
        self, declaration: Declaration, pack: Pack, context: Context, locate: Locate, options: Options
    ) -> None:
        self._declaration = declaration
        self._locate = locate
        self._language = options.language
        self._guard_band = options.guard_band
        self._strict = options.strict
        self._doubts = about_the_whole(declaration, pack)
        self._selection = Selection(declaration, context)

    def apply(self, rule: Rule) -> list[Result]:
        """At least one result. Raises `InputError` if the declaration or its evidence cannot be read."""
        return [
            self._best(rule, bound) if bound.others else self._judge(rule, bound.case, bound.fact)
            for bound in self._selection.of(rule)
        ]

    def _best(self, rule: Rule, bound: Bound) -> Result:
        """Of several limits any one will do. Each is as good as its worst fact."""
        first, results = bound.fact, [self._judge(rule, bound.case, bound.fact)]
        for case, facts in bound.others:
            case = replace(case, unread=bound.case.unread if bound.case else None)
            renamed = (
                replace(fact, subject=first.subject, where=fact.where or (None if first.subject else fact.subject))
                for fact in facts
            )
            results += sorted((self._judge(rule, case, fact) for fact in renamed), key=_merit)[:1]
        return max(results, key=_merit)

    def _judge(self, rule: Rule, case: Case | None, fact: Fact) -> Result:
        if case is None or fact.exempt:
            words = Text("{title}: {why}", "{title}: {why}", title=rule.title, why=fact.exempt)
            return self._result(rule, "not-applicable", fact, words, None, Comparison(True, limit=fact.limit), [])
        if fact.lower and not compare(fact.lower, case).complies:
            fact = fact.lower
        if other_form := wrong_form(fact, case.limit) if isinstance(fact.value, Quantity) and case.limit else []:
            fact = Fact(None, fact.pointer, fact.subject, doubts=other_form)
        if case.unread:
            fact = replace(fact, doubts=[*fact.doubts, *unread_notice(fact.pointer, case.unread)])
        comparison = None if fact.value is None else compare(fact, case)
        status, doubts = self._weigh(rule, case, fact, comparison)
        advice = None
        if status == "incomplete":
            advice = sentences(doubt.seen.message for doubt in doubts if not self._answer(rule, doubt))
        elif status == "fail" and comparison:
            advice = wording.remedy(case, fact, comparison)
        words = wording.sentence(case.title or rule.title, status, case, fact, comparison)
        figures = comparison or Comparison(False, limit=fact.limit or case.limit)
        result = self._result(rule, status, fact, words, advice, figures, doubts)
        result.stated = wording.stated(case, fact, comparison)
        return result

    def _weigh(self, rule: Rule, case: Case, fact: Fact, comparison: Comparison | None) -> tuple[Status, list[Doubt]]:
        """The status, and the doubts that bear on it."""
        doubts = [doubt for doubt in fact.doubts if _matters(doubt, fact, case)] if fact.doubts else []
        if not (comparison.complies if comparison else fact.excused):
            if comparison and not any(doubt.effect.stops_a_fail for doubt in doubts):
                return "fail", []
            return "incomplete", [doubt for doubt in doubts if doubt.effect is not Effect.WARNS]
        if blocking := [doubt for doubt in doubts if doubt.effect.stops_a_pass]:
            return "incomplete", blocking
        warnings = [doubt for doubt in doubts if doubt.effect is Effect.WARNS] + self._doubts
        refused = self._strict and not all(self._answer(rule, doubt) for doubt in warnings)
        return "incomplete" if refused else "pass", warnings

    def _answer(self, rule: Rule, doubt: Doubt) -> str | None:
        answers = self._declaration.answers if doubt.effect is Effect.WARNS else None
        return next((a.reason for a in answers or () if a.doubt == doubt.code and a.rule in (None, rule.id)), None)

    def _reported(self, rule: Rule, doubt: Doubt) -> report.Doubt:
        pointer, message = doubt.seen.pointer, doubt.seen.message.render(self._language)
        blocks = doubt.effect is not Effect.WARNS
        line, column = self._locate(pointer)
        return report.Doubt(doubt.code, blocks, message, pointer, line, column, self._answer(rule, doubt))

    def _result(
        self,
        rule: Rule,
        status: Status,
        fact: Fact,
        words: Text,
        advice: Text | None,
        comparison: Comparison,
        doubts: list[Doubt],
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
            subject.key if isinstance(subject, Subject) else subject.render("en") if subject else "",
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
            doubts=[self._reported(rule, doubt) for doubt in doubts],
            about=subject,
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
