"""A verdict as the report holds it: worded, in one language, with its place in the file."""

from collections.abc import Callable, Sequence

from compliance.base import figures
from compliance.base.doubts import Doubt, Effect
from compliance.engine import report, wording
from compliance.engine.judge import Verdict
from compliance.engine.report import Amount, Result, Table
from compliance.engine.rules import Rule
from compliance.quantities import Dimension, Quantity
from compliance.text import Language, Subject, Text

Locate = Callable[[str], tuple[int, int] | tuple[None, None]]


def amount(quantity: Quantity) -> Amount:
    value, dimension, bandwidth = quantity
    if dimension is Dimension.FREQUENCY:
        return Amount(value / 1e6, "MHz")
    return Amount(float(value), dimension.unit if bandwidth is None else quantity.unit)


class ResultBuilder:
    """Writes down the verdicts on one declaration."""

    def __init__(self, language: Language, locate: Locate, findings_only: bool) -> None:
        self._language = language
        self._findings_only = findings_only
        self._locate = locate
        self._doubts: dict[tuple[int, str | None], tuple[Doubt, report.Doubt]] = {}

    def write(self, judged: Sequence[tuple[Rule, Verdict]], into: report.DeclarationReport) -> None:
        """Where a report prints only findings, the rest are only counted, but for the tightest margin."""
        if not self._findings_only:
            into.results = [self._result(rule, verdict) for rule, verdict in judged]
            return
        in_decibels = [
            (verdict.margin.value, rule.id, index)
            for index, (rule, verdict) in enumerate(judged)
            if verdict.margin and verdict.margin.dimension is Dimension.DECIBELS
        ]
        tightest = min(in_decibels)[2] if in_decibels else None
        for index, (rule, verdict) in enumerate(judged):
            status, details = verdict.status, verdict.fact.explanation.details or ()
            if status in ("fail", "incomplete") or verdict.guard or "omitted_from" in details:
                into.results.append(self._result(rule, verdict))
            elif verdict.doubts or index == tightest:
                into.results.append(self._bare(rule, verdict))
            else:
                into.counted[status] = into.counted.get(status, 0) + 1

    def _result(self, rule: Rule, verdict: Verdict) -> Result:
        result = self._bare(rule, verdict)
        self._word(result, rule, verdict)
        return result

    def _bare(self, rule: Rule, verdict: Verdict) -> Result:
        language, fact, status = self._language, verdict.fact, verdict.status
        subject = fact.subject
        return Result(
            rule.id,
            rule.title.render(language),
            status,
            subject.render(language) if subject else None,
            subject.key if isinstance(subject, Subject) else subject.render("en") if subject else "",
            "",
            None,
            None,
            None,
            amount(verdict.margin) if verdict.margin else None,
            verdict.guard is not None,
            "",
            fact.pointer,
            None,
            None,
            {},
            [],
            [],
            doubts=[self._doubt(*each) for each in verdict.doubts] if verdict.doubts else [],
        )

    def _word(self, result: Result, rule: Rule, verdict: Verdict) -> None:
        language, fact, case, comparison = self._language, verdict.fact, verdict.case, verdict.comparison
        if case and not fact.exempt:
            result.stated = wording.stated(case, fact, comparison)
        result.message = wording.sentence(rule, verdict, result.stated).render(language)
        if case and case.title and comparison and (shown := result.stated[0] or comparison.value):
            # In a table it stands under the rule's title, and would be taken for that quantity.
            result.stated = Text("{title} {value}", "{title} {value}", title=case.title, value=shown), result.stated[1]
        if result.is_finding:
            result.help = wording.advice(verdict).render(language)
        value, limit = (comparison.value, comparison.limit) if comparison else (None, fact.limit)
        if not (comparison or limit or fact.exempt) and case:
            limit = case.limit
        result.value, result.limit = value and amount(value), limit and amount(limit)
        result.source = rule.source.render(language)
        result.line, result.column = self._locate(fact.pointer)
        if fact.explanation.details:
            result.details = {name: amount(value) for name, value in fact.explanation.details.items()}
        if fact.explanation.notes:
            result.notes = [note.render(language) for note in fact.explanation.notes]
        if rule.note and verdict.status != "not-applicable":
            result.notes.append(rule.note.render(language))
        if rule.help and verdict.status in ("fail", "incomplete"):
            result.notes.append(rule.help.render(language))
        if fact.explanation.tables:
            result.tables = self._tables(fact.explanation.tables)
        result.where = fact.explanation.where or fact.exempt or fact.excused
        result.explanation, result.drawings, result.about = rule.explanation, fact.explanation.drawings, fact.subject

    def _doubt(self, doubt: Doubt, answer: str | None) -> report.Doubt:
        """One that bears on many results is worded once. It is kept, so that its id stays its own."""
        key = id(doubt), answer
        if key not in self._doubts:
            pointer, message = doubt.seen.pointer, doubt.seen.message.render(self._language)
            line, column = self._locate(pointer)
            blocks = doubt.effect is not Effect.WARNS
            self._doubts[key] = doubt, report.Doubt(doubt.code, blocks, message, pointer, line, column, answer)
        return self._doubts[key][1]

    def _tables(self, tables: Sequence[figures.Table]) -> list[Table]:
        language = self._language
        return [
            Table(
                title.render(language),
                [column.render(language) for column in columns],
                [[cell.render(language) if isinstance(cell, Text) else cell for cell in row] for row in rows],
            )
            for title, columns, rows in tables
        ]
