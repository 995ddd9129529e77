"""CSV for Excel: UTF-8 with a byte order mark, which Japanese Excel needs, and no cell that runs as a formula."""

import csv
import io
from collections.abc import Iterable, Sequence

from compliance.engine.report import Amount, DeclarationReport, Doubt, Report, Result
from compliance.engine.summary import Brief
from compliance.reports import findings, phrases
from compliance.reports.escaping import plain
from compliance.reports.style import Style
from compliance.text import folded

SEPARATOR = ""

Cell = str | float | None
_WITH_UNIT = ("value", "limit", "margin", "channel", "voltage")
_COLUMNS = (
    "file",
    "name",
    "line",
    "rule",
    "subject",
    "status",
    "value",
    "limit",
    "margin",
    "message",
    "help",
    "source",
    "note",
    "waiver",
    "doubts",
    "mode",
    "channel",
    "voltage",
    "cell",
)


def _cell(cell: Cell) -> Cell:
    if not isinstance(cell, str):
        return cell
    text = plain(cell)
    return f"'{text}" if folded(text).startswith(("=", "+", "-", "@")) else text


def written(rows: Iterable[Sequence[Cell]]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer).writerows([_cell(cell) for cell in row] for row in rows)
    return buffer.getvalue()


def _row(**cells: Cell | Amount) -> list[Cell]:
    row: list[Cell] = []
    for column in _COLUMNS:
        cell = cells.get(column)
        row += [cell.value, cell.unit] if isinstance(cell, Amount) else [cell] * (1 + (column in _WITH_UNIT))
    return row


def result_cells(result: Result, style: Style) -> dict[str, Cell | Amount]:
    """The cells of a result's row that are the same in CSV and in a workbook."""
    return {
        "line": result.line,
        "rule": result.rule,
        "subject": result.subject,
        "value": result.value,
        "limit": result.limit,
        "margin": result.margin,
        "message": result.message,
        "help": result.help,
        "source": result.source,
        "waiver": phrases.waived(result.waiver, style) if result.waiver else None,
        "doubts": phrases.codes(result),
    }


def part(declaration: DeclarationReport, style: Style) -> str:
    own = {"file": declaration.file, "name": declaration.name}
    rows = [
        _row(
            **own,
            **result_cells(result, style),
            **_measured_at([result]),
            cell=str(result.cell or ""),
            status=style.word(result.status) if style.language == "ja" else result.status,
            note="; ".join([style.word("marginal")] * result.marginal + result.notes),
        )
        for result in declaration.results
    ]
    for finding in (each for each in findings.findings(declaration, style) if not each.result):
        more = _warning(*finding.warned, style) if finding.warned else {}
        rows.append(_row(**own, line=finding.line, status=style.word(finding.label), message=finding.message, **more))
    return written(rows)


def _warning(doubt: Doubt, results: Sequence[Result], style: Style) -> dict[str, Cell | Amount]:
    subject, advice = findings.bears_on(results, style), findings.advice(doubt, results, style)
    own = {"rule": doubt.code, "subject": subject, "help": advice, "note": doubt.answer, "doubts": doubt.code}
    return {**own, **_measured_at(results), "cell": str(doubt.cell or "")}


def _measured_at(results: Sequence[Result]) -> dict[str, Cell | Amount]:
    """The mode, channel and voltage that the results share."""
    first = {key: getattr(results[0], key) for key in ("mode", "channel", "voltage")}
    return {key: value for key, value in first.items() if all(getattr(each, key) == value for each in results)}


def frame(report: Report, briefs: Sequence[Brief], style: Style) -> tuple[str, str]:
    header = []
    for column in _COLUMNS:
        name = style.word(column).lower()
        header += [name, f"{name} {style.word('unit').lower()}"] if column in _WITH_UNIT else [name]
    unchecked = (
        _row(subject=pack, status=style.word("unchecked"), message=condition.title, source=condition.source)
        for pack, conditions in findings.unchecked(briefs, style).items()
        for condition in conditions
    )
    return "\ufeff" + written([header]), written(unchecked)
