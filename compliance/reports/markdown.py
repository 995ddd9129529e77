"""GitHub-flavoured Markdown, for a pull request or a job summary."""

import re
from collections.abc import Sequence

from compliance.engine.report import DeclarationReport, Report
from compliance.engine.summary import Brief
from compliance.reports import findings, phrases, product, totals
from compliance.reports.columns import cells, numeric_columns
from compliance.reports.escaping import printable
from compliance.reports.style import Style
from compliance.reports.working import titled_tables

SEPARATOR = ""


_MARKUP = re.compile(r"[\\`*_\[\]<>|~&#!$@]|:(?=//)|(?<=www)\.")
# GitHub links mentions, issues and addresses after it has dropped the backslashes, but never inside code.
_LINKED = re.compile(r"((?<![\w.+/@#-])[\w.+/@#-]*?(?:[@#]\w|GH-[0-9])[\w.+/@#-]*)", re.IGNORECASE | re.ASCII)


def escaped(text: str) -> str:
    """Text that makes no markup, link, mention or table cell."""
    parts = _LINKED.split(printable(text))
    return "".join(f"`{part}`" if index % 2 else _MARKUP.sub(r"\\\g<0>", part) for index, part in enumerate(parts))


def table(rows: Sequence[Sequence[str]], right: set[int] | frozenset[int] = frozenset()) -> str:
    """The first row is the header. Cells are Markdown already."""
    rule = ["--:" if index in right else "---" for index in range(len(rows[0]))]
    return "\n".join(f"| {' | '.join(row)} |" for row in (rows[0], rule, *rows[1:]))


def _text_table(rows: Sequence[Sequence[str]], right: set[int]) -> str:
    return table([[escaped(cell) for cell in row] for row in rows], right)


def part(declaration: DeclarationReport, style: Style) -> str:
    found = findings.gathered(declaration, style)
    if style.many and not found:
        return ""
    blocks = [f"## {escaped(declaration.name or declaration.file)}: {style.word(declaration.status)}"]
    blocks.append(f"{style.word('file')}: {escaped(declaration.file)}")
    if declaration.modes:
        blocks.append(_text_table(product.ratings(declaration, style), set()))
    blocks.append(_findings(found, style))
    if not style.many and declaration.results:
        blocks += (_product if declaration.modes else _margins)(declaration, style)
    return "".join(f"{block}\n\n" for block in blocks if block)


def _findings(found: Sequence[findings.Finding], style: Style) -> str:
    items = []
    for finding in found:
        first, *rest = map(escaped, findings.in_full(finding, style))
        place = phrases.at_line(finding.line, style)
        code = f" `{finding.code}`" if finding.shown_code else ""
        items += [f"- **{style.word(finding.label)}**{code}{place}: {first}", *(f"  - {line}" for line in rest)]
    return "\n".join(items)


def _margins(declaration: DeclarationReport, style: Style) -> list[str]:
    columns = phrases.table_columns(declaration.results, "source")
    rows = [phrases.table_row(result, columns, style) for result in phrases.tightest_first(declaration.results)]
    blocks = [_text_table([[style.word(key) for key in columns], *rows], {3, 4, 5})]
    for title, breakdown in titled_tables(declaration.results):
        blocks.append(f"### {escaped(title)}")
        blocks.append(_text_table([breakdown.columns, *cells(breakdown)], numeric_columns(breakdown)))
    remarks = phrases.worst_places(declaration.results, style) + phrases.remarks(declaration.results, style)
    blocks.append("\n".join(f"- `{rule}`: {escaped(text)}" for rule, text in remarks))
    return blocks


def _product(declaration: DeclarationReport, style: Style) -> list[str]:
    blocks = [f"### {style.say(product.MATRIX)}", escaped(style.say(product.MATRIX_KEY))]
    for modes, conditions in product.matrices(declaration, style):
        rows = [[title, *map(str, row)] for title, row in conditions]
        blocks.append(_text_table([[style.word("rule"), *modes], *rows], set()))
    if tightest := product.tightest(declaration, style):
        blocks += [f"### {style.say(product.TIGHTEST)}", _text_table(tightest, {3, 4, 5})]
    remarks = phrases.remarks(declaration.results, style)
    return [*blocks, "\n".join(f"- `{rule}`: {escaped(text)}" for rule, text in remarks)]


def frame(report: Report, briefs: Sequence[Brief], style: Style) -> tuple[str, str]:
    blocks = [f"# compliance: {style.word(report.status)}", *map(escaped, totals.closing(report, briefs, style))]
    if style.many and briefs:
        rows = [[style.word(each.status), each.file, each.name or ""] for each in briefs]
        blocks.append(_text_table([[style.word(key) for key in ("status", "file", "name")], *rows], set()))
    tail = [*_unchecked(briefs, style), escaped(totals.basis(report, style))]
    return "".join(f"{block}\n\n" for block in blocks), "\n\n".join(tail) + "\n"


def _unchecked(briefs: Sequence[Brief], style: Style) -> list[str]:
    blocks = []
    for pack, conditions in findings.unchecked(briefs, style).items():
        if style.many:
            blocks.append(escaped(findings.unchecked_line(pack, conditions, style)))
        else:
            blocks.append(f"### {escaped(findings.unchecked_heading(pack, style))}")
            blocks.append("\n".join(f"- {escaped(findings.cited(condition))}" for condition in conditions))
    return blocks
