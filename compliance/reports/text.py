"""For a terminal. One file shows its whole margin table; many show findings and a summary."""

from collections.abc import Sequence

from compliance.engine.report import DeclarationReport, Report
from compliance.engine.summary import Brief
from compliance.reports import findings, phrases, product, totals
from compliance.reports.columns import aligned_rows, cells, clipped, fitted, indented, numeric_columns, width, wrapped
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
_CONDITION, _STANDING = 20, 20  # the columns that a product's matrix needs for its titles, and for each mode


def _paint(text: str, key: str, style: Style) -> str:
    return f"\x1b[{_COLOURS.get(key, '1;33')}m{text}\x1b[0m" if style.colour else text


def part(declaration: DeclarationReport, style: Style) -> str:
    blocks = [] if style.many else (_product if declaration.modes else _whole)(declaration, style)
    blocks = [[fitted(line, style.width) for line in block] for block in blocks]
    blocks += [_finding(finding, declaration, style) for finding in findings.gathered(declaration, style)]
    return "".join("\n".join(block) + "\n\n" for block in blocks if block)


def frame(report: Report, briefs: Sequence[Brief], style: Style) -> tuple[str, str]:
    summary, *more = [plain(line) for line in totals.closing(report, briefs, style)] or [""]
    status = _paint(style.word(report.status).upper(), report.status, style)
    basis = _paint(totals.basis(report, style), "dim", style)
    lines = [*_unchecked(briefs, style), basis, *more, f"{status}  {summary}".rstrip()]
    return "", fitted("\n".join(lines), style.width) + "\n"


def _unchecked(briefs: Sequence[Brief], style: Style) -> list[str]:
    lines = []
    for pack, conditions in findings.unchecked(briefs, style).items():
        if style.many:
            lines.append(findings.unchecked_line(pack, conditions, style))
        else:
            lines += findings.unchecked_list(pack, conditions, style)
    return [*map(plain, lines), ""] if lines else []


def _headed(rows: list[list[str]], tones: Sequence[str], style: Style) -> list[str]:
    """The lines of a table with a bold header. `tones` colour the verdicts that start its rows."""
    top, *body = rows
    for lines, tone in zip(body, tones, strict=False):
        verdict, gap, rest = lines[0].partition("  ")
        lines[0] = _paint(verdict, tone, style) + gap + rest
    return [*(_paint(line, "bold", style) for line in top), *(line for lines in body for line in lines)]


def _margins(rows: Sequence[Sequence[str]], tones: Sequence[str], style: Style) -> list[str]:
    """Where a result does not fit on one line, its figures go in columns under its names."""
    table = aligned_rows(rows, {3, 4, 5})
    if style.width and any(width(line) > style.width for (line,) in table):
        names = [
            [row[0], f"{row[1]}  {row[2]}".rstrip() + "".join(f"  [{each}]" for each in row[6:] if each)]
            for row in rows
        ]
        table = aligned_rows(names, room=style.width, headed=False)
        hang = min(max(width(row[0]) for row in rows) + 4, style.width // 4)
        for lines, figures in zip(
            table, aligned_rows([row[3:6] for row in rows], {0, 1, 2}, style.width - hang), strict=True
        ):
            lines += [" " * hang + line for line in figures if line]
    return _headed(table, tones, style)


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
    blocks = [[_paint(title, "bold", style)], _margins([header, *rows], [*map(product.tone, results)], style)]
    for result in results:
        for breakdown in (each for each in result.tables if not each.working):
            heading = breakdown.title + (f": {result.subject}" if result.subject else "")
            body = indented([breakdown.columns, *cells(breakdown)], style.width, numeric_columns(breakdown), by="| ")
            blocks.append([_paint(plain(heading), "bold", style), *body])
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
    table = aligned_rows([[header[-1], *header[:-1]], *rows], room=style.width)
    blocks = [[_paint(title, "bold", style)], _headed(table, [mode.status for mode in declaration.modes], style)]
    narrow = [max(1, (style.width - _CONDITION) // _STANDING)] if style.width else []
    for modes, conditions in product.matrices(declaration, style, *narrow):
        matrix = [[style.word("rule"), *modes], *([name, *map(str, row)] for name, row in conditions)]
        blocks.append(_headed(aligned_rows(matrix, room=style.width), (), style))
    blocks[-1].append(_paint(style.say(product.MATRIX_KEY), "dim", style))
    if tightest := product.tightest(declaration, style):
        blocks.append([_paint(style.say(product.TIGHTEST), "bold", style), *_margins(tightest, (), style)])
    return [*blocks, [f"{rule}: {plain(remark)}" for rule, remark in phrases.remarks(declaration.results, style)]]


def _finding(finding: Finding, declaration: DeclarationReport, style: Style) -> list[str]:
    place = ":".join([log_path(declaration.file), *(str(n) for n in (finding.line, finding.column) if n)])
    label = style.word(finding.label) + (f"[{finding.code}]" if finding.shown_code else ":")
    margin = " " * len(str(finding.line or ""))
    hang = len(f" {margin} = ")
    headline = f"{_paint(label, finding.label, style)} {plain(finding.message)}"
    lines = wrapped(headline, style.width, hang, f"{_paint(place, 'bold', style)}: ")
    if finding.line and finding.line <= len(declaration.lines) and (finding.line, finding.column) != (1, 1):
        room = min(style.width - hang - len("..."), _EXCERPT) if style.width else _EXCERPT
        text, indent, length = _excerpt(declaration.lines[finding.line - 1], (finding.column or 1) - 1, room)
        lines.append(_paint(f" {finding.line} | ", "dim", style) + text)
        lines.append(_paint(f" {margin} | ", "dim", style) + " " * indent + _paint("^" * length, finding.label, style))
    figures = phrases.labelled(phrases.figures(finding.result, style).items(), style) if finding.result else []
    more = [", ".join(f"{name}: {text}" for name, text in figures)]
    more += [f"{name}: {text}" for name, text in (*findings.comments(finding, style), *findings.also(finding, style))]
    for line in filter(None, more):
        lines += wrapped(plain(line), style.width, hang + 2, f" {margin} = ")
    return lines


def _excerpt(line: str, start: int, room: int) -> tuple[str, int, int]:
    """The part of a line around a value, and where and how long its underline is."""
    before, rest = plain(line[:start].lstrip()[-room:].replace("\t", " ")), line[start:]
    if width(before) > room // 2:
        before = "..." + clipped(before[::-1], room // 2)[::-1]
    value = rest[: rest.find('"', 1) + 1] if rest.startswith('"') else rest.split(",")[0].split("}")[0]
    if rest.startswith(("{", "[")):
        value = rest[0]
    room -= width(before)
    rest, value = plain(rest[: room + 1]), clipped(plain(value[:room].rstrip()), room)
    return before + clipped(rest, room) + "..." * (width(rest) > room), width(before), max(1, width(value))
