"""A verdict as the report holds it: worded, in one language, with its place in the file."""

from collections.abc import Callable, Sequence

from compliance.base import figures
from compliance.base.doubts import Doubt, Effect
from compliance.base.facts import Explanation
from compliance.base.parts import TableCell
from compliance.engine import report, wording
from compliance.engine.judge import Verdict
from compliance.engine.parts import Part
from compliance.engine.report import Amount, Result, Status, Table
from compliance.engine.tabulation import tabulated
from compliance.quantities import Dimension, Quantity
from compliance.text import Language, Subject, Text

Locate = Callable[[str], tuple[int, int] | tuple[None, None]]


def amount(quantity: Quantity) -> Amount:
    value, dimension, bandwidth = quantity
    if dimension.unit == "Hz":
        return Amount(value / 1e6, "MHz")
    return Amount(float(value), dimension.unit if bandwidth is None else quantity.unit)


class ResultBuilder:
    """Turns the verdicts on one part into results of the report."""

    def __init__(self, part: Part, language: Language, locate: Locate, findings_only: bool) -> None:
        self._part = part
        self._mode = part.mode
        self._language = language
        self._findings_only = findings_only
        self._locate = locate
        self._doubts: dict[tuple[int, str | None], tuple[Doubt, report.Doubt]] = {}

    def write(self, verdicts: Sequence[Verdict], into: report.DeclarationReport) -> None:
        """Where a report prints only findings, the rest are only counted, but for the tightest margin."""
        if not self._findings_only:
            into.results += [self._worded(verdict) for verdict in verdicts]
            return
        in_decibels = (each for each in verdicts if each.margin and each.margin.dimension is Dimension.DECIBELS)
        tightest = min(in_decibels, key=lambda each: (each.least_margin, each.rule.id), default=None)
        for verdict in verdicts:
            if verdict.status in ("fail", "incomplete") or verdict.guard or verdict.fact.has_omission:
                into.results.append(self._worded(verdict))
            elif verdict.doubts or verdict is tightest:
                into.results.append(self._unworded(verdict))
            else:
                into.counted[verdict.status] = into.counted.get(verdict.status, 0) + 1

    def _unworded(self, verdict: Verdict) -> Result:
        """What a summary needs of a result: its status, subject, margin and doubts."""
        language, rule, fact, mode = self._language, verdict.rule, verdict.fact, self._mode
        subject, key = (fact.subject.render(language), fact.key) if fact.subject else (None, "")
        if mode:
            subject, key = (f"{mode}: {subject}", f"{mode}: {key}") if subject else (mode, mode)
        pointer, cell = self._part.origin_of(fact.pointer)
        result = _blank_result(rule.id, rule.title.render(language), verdict.status, subject, key, pointer)
        result.mode, result.cell, result.marginal = mode, cell, verdict.guard is not None
        if verdict.margin:
            result.margin = amount(verdict.margin)
        if verdict.doubts:
            result.doubts = [self._doubt(*each) for each in verdict.doubts]
        if fact.bound and (least := verdict.least_margin) and least != verdict.margin:
            result.bound_margin = amount(least)
        return result

    def _worded(self, verdict: Verdict) -> Result:
        result, language, rule, fact = self._unworded(verdict), self._language, verdict.rule, verdict.fact
        explanation = fact.explained()
        result.message = _with_cell(wording.sentence(verdict, explanation).render(language), result.cell)
        if isinstance(subject := fact.subject, Subject):
            result.channel = Amount(subject.channel / 1e6, "MHz") if subject.channel else None
            result.voltage = Amount(subject.voltage, "V") if subject.voltage else None
        if result.is_finding:
            result.help = wording.advice(verdict, explanation, result.cell is not None).render(language)
        result.stated = wording.for_a_table(verdict)
        value, limit = _value_and_limit(verdict)
        result.value, result.limit = value and amount(value), limit and amount(limit)
        result.source = rule.source.render(language)
        result.line, result.column = self._locate(result.pointer)
        if explanation.details:
            result.details = {name: amount(value) for name, value in explanation.details.items()}
        if result.bound_margin:
            result.details["bound_margin"] = result.bound_margin
        for note in _notes(verdict, explanation):
            result.notes.append(note.render(language))
        for table in explanation.tables:
            result.tables.append(self._table(table))
        result.where = explanation.where or fact.exempt or fact.excused
        result.explanation, result.drawings, result.about = rule.explanation, explanation.drawings, fact.subject
        if result.mode:
            rated = (self._part.value.get("power") or {}).get("rated")
            result.tabulated = tabulated(verdict, explanation, rated, language)
        return result

    def _doubt(self, doubt: Doubt, answer: str | None) -> report.Doubt:
        """One that bears on many results is worded once. It is kept, so that no other object takes its id."""
        key = id(doubt), answer
        if key not in self._doubts:
            pointer, cell = self._part.origin_of(doubt.pointer)
            line, column = self._locate(pointer)
            worded = report.Doubt(
                code=doubt.code,
                blocks=doubt.effect is not Effect.WARNS,
                message=_with_cell(doubt.message.render(self._language), cell),
                pointer=pointer,
                line=line,
                column=column,
                answer=answer,
                cell=cell,
            )
            self._doubts[key] = doubt, worded
        return self._doubts[key][1]

    def _table(self, table: figures.Table) -> Table:
        language, (title, columns, rows, working) = self._language, table
        return Table(
            title.render(language),
            [column.render(language) for column in columns],
            [[cell.render(language) if isinstance(cell, Text) else cell for cell in row] for row in rows],
            working,
        )


def _blank_result(rule: str, title: str, status: Status, subject: str | None, key: str, pointer: str) -> Result:
    """With no words, figures or position yet. Passing this many arguments by name takes three times as long."""
    return Result(
        rule, title, status, subject, key, "", None, None, None, None, False, "", pointer, None, None, {}, [], []
    )


def _with_cell(message: str, cell: TableCell | None) -> str:
    return f"{message} [{cell}]" if cell else message


def _value_and_limit(verdict: Verdict) -> tuple[Quantity | None, Quantity | None]:
    """A result with no value still shows the limit that the value will have to meet."""
    if verdict.comparison:
        return verdict.comparison.value, verdict.comparison.limit
    return None, verdict.fact.limit or (verdict.case.limit if verdict.case and not verdict.fact.exempt else None)


def _notes(verdict: Verdict, explanation: Explanation) -> list[Text]:
    rule, notes = verdict.rule, list(explanation.notes)
    if rule.note and verdict.status != "not-applicable":
        notes.append(rule.note)
    if rule.help and verdict.status in ("fail", "incomplete"):
        notes.append(rule.help)
    return notes
