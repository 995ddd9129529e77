"""A workbook for Excel. Its parts and frame are rows in JSON, one a line, which `workbook` then sets in sheets."""

import json
from collections.abc import Iterator, Sequence

from compliance.engine.report import STATUSES, Amount, DeclarationReport, Report, Result
from compliance.engine.summary import Brief, tightest_margin
from compliance.reports import findings, phrases, product_sheets, totals
from compliance.reports.csv import Cell, result_cells
from compliance.reports.product_sheets import Line
from compliance.reports.style import Style
from compliance.reports.working import titled_tables
from compliance.text import Text

SEPARATOR = ""


def _row(sheet: str, **cells: Cell | Amount) -> str:
    """Cells go by the keys of the sheet's columns. An amount fills two."""
    flat: dict[str, Cell] = {}
    for key, cell in cells.items():
        flat |= {key: cell.value, f"{key}_unit": cell.unit} if isinstance(cell, Amount) else {key: cell}
    return json.dumps([sheet, flat]) + "\n"


def part(declaration: DeclarationReport, style: Style) -> str:
    rows = [_result(declaration, result, style) for result in declaration.results]
    if declaration.modes:
        for sheet, lines in (("product", product_sheets.overview), ("items", product_sheets.items)):
            rows += (json.dumps([sheet, line._asdict()]) + "\n" for line in lines(declaration, style))
    else:
        rows += (json.dumps(["tables", line._asdict()]) + "\n" for line in _tables(declaration))
    return "".join([*rows, *_remarks(declaration, style), _declaration(declaration, style)])


def _tables(declaration: DeclarationReport) -> Iterator[Line]:
    """The figures behind the results, such as a station's calculation."""
    for index, (title, table) in enumerate(titled_tables(declaration.results)):
        if not index:
            yield Line("title", [" · ".join(filter(None, (declaration.name, declaration.file)))])
        yield Line("title", [title])
        if all(isinstance(cell, str) for row in table.rows for cell in row):
            yield from (Line("prose", row) for row in table.rows)
        else:
            yield Line("heading", table.columns)
            yield from (Line("row", row) for row in table.rows)
        yield Line("title", [])


def _declaration(declaration: DeclarationReport, style: Style) -> str:
    results = declaration.results
    least, rule = tightest_margin(results) or (None, None)
    return _row(
        "declarations",
        file=declaration.file,
        name=declaration.name,
        category=declaration.category or declaration.kind,
        status=style.word(declaration.status),
        tone=declaration.status,
        tightest=least,
        rule=rule,
        sha256=declaration.sha256,
        **{status: sum(result.status == status for result in results) for status in STATUSES},
    )


def _result(declaration: DeclarationReport, result: Result, style: Style) -> str:
    stated = phrases.figures(result, style)
    return _row(
        "results",
        **result_cells(result, style),
        file=declaration.file,
        name=declaration.name,
        status=phrases.verdict(result, style),
        tone=result.status,
        title=result.title,
        stated_value=stated["value"],
        stated_limit=stated["limit"],
        note="; ".join(filter(None, [phrases.key_figures(result, style), *result.notes])),
    )


def _remarks(declaration: DeclarationReport, style: Style) -> Iterator[str]:
    """Errors, warnings and idle waivers, then the doubts that keep results from a verdict."""
    own = {"file": declaration.file, "name": declaration.name}
    for finding in (each for each in findings.findings(declaration, style) if not each.result):
        more: dict[str, Cell] = {"message": finding.message, "line": finding.line, "tone": finding.label}
        if finding.warned:
            doubt, results = finding.warned
            more |= {"affects": findings.bears_on(results, style), "answer": doubt.answer}
            more["help"] = findings.advice(doubt, results, style)
        yield _row("doubts", **own, status=style.word(finding.label), code=finding.shown_code, **more)
    blocked: dict[tuple[str, str, int | None], list[Result]] = {}
    for result in declaration.results:
        for doubt in (each for each in result.doubts if each.blocks):
            blocked.setdefault((doubt.code, doubt.message, doubt.line), []).append(result)
    for (code, message, line), affected in blocked.items():
        more = {"code": code, "message": message, "line": line, "affects": findings.bears_on(affected, style)}
        yield _row("doubts", **own, status=style.word("incomplete"), tone="incomplete", **more)


def frame(report: Report, briefs: Sequence[Brief], style: Style) -> tuple[str, str]:
    provenance, statement = report.provenance, report.decision_rule.statement
    items = [
        *((Text("Outcome", "結果"), line) for line in totals.closing(report, briefs, style) if line != statement),
        (Text("Decision rule", "判定方式"), statement),
        (Text("Basis", "準拠"), totals.basis(report, style)),
        (Text("Tool", "ツール"), f"{provenance.tool} {provenance.version}"),
        *((Text("Rule pack", "条件ファイル"), f"{pack.file}  SHA-256 {pack.sha256}") for pack in provenance.packs),
    ]
    verdict = _row("summary", item=style.word("status"), content=style.word(report.status), tone=report.status)
    unchecked = (
        _row("unchecked", category=pack, title=condition.title, source=condition.source)
        for pack, conditions in findings.unchecked(briefs, style).items()
        for condition in conditions
    )
    summary = (_row("summary", item=style.say(item), content=words) for item, words in items)
    return verdict + "".join(summary), "".join(unchecked)
