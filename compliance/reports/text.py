"""For a terminal. One file shows its whole margin table; many show findings and a summary."""

from collections.abc import Sequence

from compliance.engine.report import DeclarationReport, Report
from compliance.engine.summary import Brief
from compliance.reports import findings, phrases, product, totals
from compliance.reports.columns import aligned, cells, numeric_columns, width
from compliance.reports.escaping import log_path, plain
from compliance.reports.findings import Finding
from compliance.reports.style import Style

SEPARATOR = ""

_COLOURS = {
    "pass": "32",
    "fail": "1;31",
    "invalid": "1;31",
    "not-applicable": "2",
    "answered": "2",
    "dim": "2",
    "bold": "1",
}
_EXCERPT = 100


def _paint(text: str, key: str, style: Style) -> str:
    return f"\x1b[{_COLOURS.get(key, '1;33')}m{text}\x1b[0m" if style.colour else text


def part(declaration: DeclarationReport, style: Style) -> str:
    blocks = [] if style.many else (_product if declaration.modes else _whole)(declaration, style)
    blocks += [_finding(finding, declaration, style) for finding in findings.gathered(declaration, style)]
    return "".join("\n".join(block) + "\n\n" for block in blocks if block)


def frame(report: Report, briefs: Sequence[Brief], style: Style) -> tuple[str, str]:
    summary, *more = [plain(line) for line in totals.closing(report, briefs, style)] or [""]
    status = _paint(style.word(report.status).upper(), report.status, style)
    basis = _paint(totals.basis(report, style), "dim", style)
    lines = [*_unchecked(briefs, style), basis, *more, f"{status}  {summary}".rstrip()]
    return "", "\n".join(lines) + "\n"


def _unchecked(briefs: Sequence[Brief], style: Style) -> list[str]:
    lines = []
    for pack, conditions in findings.unchecked(briefs, style).items():
        if style.many:
            lines.append(findings.unchecked_line(pack, conditions, style))
        else:
            lines += findings.unchecked_list(pack, conditions, style)
    return [*map(plain, lines), ""] if lines else []


def _whole(declaration: DeclarationReport, style: Style) -> list[list[str]]:
    results = declaration.results
    if not results:
        return []
    title = (
        f"{log_path(declaration.file)}: {plain(declaration.name or '')} ({declaration.category or declaration.kind})"
    )
    columns = phrases.table_columns(results)
    header = [style.word(key) for key in columns]
    rows = [phrases.table_row(result, columns, style) for result in results]
    top, *lines = aligned([header, *rows], right={3, 4, 5})
    table = [_paint(top, "bold", style)]
    for result, row, line in zip(results, rows, lines, strict=True):
        table.append(_paint(row[0], "marginal" if result.marginal else result.status, style) + line[len(row[0]) :])
    blocks = [[_paint(title, "bold", style)], table]
    for result in results:
        for breakdown in (each for each in result.tables if not each.working):
            heading = breakdown.title + (f": {result.subject}" if result.subject else "")
            body = aligned([breakdown.columns, *cells(breakdown)], numeric_columns(breakdown))
            blocks.append([_paint(plain(heading), "bold", style), *(f"| {line}" for line in body)])
    remarks = phrases.worst_places(results, style) + phrases.remarks(results, style)
    return [*blocks, [f"{rule}: {plain(remark)}" for rule, remark in remarks]]


def _product(declaration: DeclarationReport, style: Style) -> list[list[str]]:
    """A product has hundreds of results, so only the worst of each condition is shown."""
    title = f"{log_path(declaration.file)}: {plain(declaration.name or '')} ({declaration.kind})"
    header, *ratings = product.ratings(declaration, style)
    # The verdict comes first, so that no line starts with a user's words.
    rows = [
        [verdict, *line, mode.category] for mode, (*line, _, verdict) in zip(declaration.modes, ratings, strict=True)
    ]
    top, *lines = aligned([[header[-1], *header[:-1]], *rows])
    for place, (mode, (verdict, *_)) in enumerate(zip(declaration.modes, rows, strict=True)):
        lines[place] = _paint(verdict, mode.status, style) + lines[place][len(verdict) :]
    blocks = [[_paint(title, "bold", style)], [_paint(top, "bold", style), *lines]]
    for modes, conditions in product.matrices(declaration, style):
        top, *lines = aligned([[style.word("rule"), *modes], *([name, *map(str, row)] for name, row in conditions)])
        blocks.append([_paint(top, "bold", style), *lines])
    blocks[-1].append(_paint(style.say(product.MATRIX_KEY), "dim", style))
    if tightest := product.tightest(declaration, style):
        blocks.append([_paint(style.say(product.TIGHTEST), "bold", style), *aligned(tightest, right={3, 4, 5})])
    return [*blocks, [f"{rule}: {plain(remark)}" for rule, remark in phrases.remarks(declaration.results, style)]]


def _finding(finding: Finding, declaration: DeclarationReport, style: Style) -> list[str]:
    place = ":".join([log_path(declaration.file), *(str(n) for n in (finding.line, finding.column) if n)])
    label = style.word(finding.label) + (f"[{finding.code}]" if finding.shown_code else ":")
    lines = [f"{_paint(place, 'bold', style)}: {_paint(label, finding.label, style)} {plain(finding.message)}"]
    margin = " " * len(str(finding.line or ""))
    if finding.line and finding.line <= len(declaration.lines) and (finding.line, finding.column) != (1, 1):
        text, indent, length = _excerpt(declaration.lines[finding.line - 1], (finding.column or 1) - 1)
        lines.append(_paint(f" {finding.line} | ", "dim", style) + text)
        lines.append(_paint(f" {margin} | ", "dim", style) + " " * indent + _paint("^" * length, finding.label, style))
    figures = phrases.labelled(phrases.figures(finding.result, style).items(), style) if finding.result else []
    more = [", ".join(f"{name}: {text}" for name, text in figures)]
    more += [f"{name}: {text}" for name, text in (*findings.comments(finding, style), *findings.also(finding, style))]
    lines += [f" {margin} = {plain(line)}" for line in more if line]
    return lines


def _excerpt(line: str, start: int) -> tuple[str, int, int]:
    """The part of a line around a value, and where and how long its underline is."""
    before, rest = line[:start].lstrip(), line[start:]
    if len(before) > _EXCERPT // 2:
        before = "..." + before[-_EXCERPT // 2 :]
    value = rest[: rest.find('"', 1) + 1] if rest.startswith('"') else rest.split(",")[0].split("}")[0]
    if rest.startswith(("{", "[")):
        value = rest[0]
    room = _EXCERPT - len(before)
    before, rest = plain(before.replace("\t", " ")), plain(rest[:room]) + "..." * (len(rest) > room)
    return before + rest, width(before), max(1, width(plain(value[:room].rstrip())))
