"""One self-contained page that prints on A4. It has no script, and its policy forbids any request."""

import hashlib
import math
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

from compliance.base.exhibits import Cuts, ExposureMap, HeightProfile, MaskPanel
from compliance.engine.report import Amount, DeclarationReport, Report, Result, Table
from compliance.engine.summary import Brief
from compliance.reports import common, findings, plots
from compliance.reports.common import Style
from compliance.reports.markup import Markup, tag
from compliance.reports.plans import plan_of
from compliance.text import Text

SEPARATOR = "\n"

_LONG = 25  # rows
_HEADINGS = {
    "title": Text("Radio Act compliance report", "電波法 技術基準 適合性確認報告書"),
    "index": Text("Declarations", "申告書一覧"),
    "findings": Text("Findings", "指摘事項"),
    "margins": Text("Margins, tightest first", "マージン(小さい順)"),
    "remarks": Text("Notes", "注記"),
    "inputs": Text("Inputs", "入力ファイル"),
    "unchecked": Text("Conditions to check by other means", "別途確認が必要な条件"),
    "provenance": Text("Provenance", "作成条件"),
    "tightest": Text("Tightest margin", "最小マージン"),
    "tool": Text("Tool", "ツール"),
    "edition": Text("Edition", "版"),
    "law": Text("Law as in force", "法令の時点"),
    "decision": Text("Decision rule", "判定ルール"),
    "pack": Text("Rule pack", "条件ファイル"),
    "added": Text("added", "追加"),
}


def _heading(key: str, style: Style) -> str:
    return style.say(_HEADINGS[key])


def _anchor(file: str) -> str:
    return "d" + hashlib.sha256(file.encode()).hexdigest()[:12]


def _badge(status: str, words: str) -> Markup:
    return tag("span", words, class_=f"badge {status}")


def _row(cells: Sequence[str], name: str, right: set[int]) -> Markup:
    return tag("tr", *(tag(name, cell, class_="number" * (index in right)) for index, cell in enumerate(cells)))


def _table(header: Sequence[str], rows: Sequence[Sequence[str]], right: set[int], class_: str = "") -> Markup:
    body = tag("tbody", *(_row(cells, "td", right) for cells in rows))
    return tag("table", tag("thead", _row(header, "th", right)) if header else "", body, class_=class_)


def part(declaration: DeclarationReport, style: Style) -> str:
    results = declaration.results
    about = " · ".join(filter(None, (declaration.file, declaration.category or declaration.kind)))
    verdict = _badge(declaration.status, style.word(declaration.status))
    blocks = [tag("h2", declaration.name or declaration.file, " ", verdict), tag("p", about, class_="quiet")]
    if found := [_finding(finding, style) for finding in findings.findings(declaration, style)]:
        blocks += [tag("h3", _heading("findings", style)), *found]
    if results:
        blocks += [tag("h3", _heading("margins", style)), _margins(results, style)]
    blocks += _figures(results, style)
    if remarks := common.remarks(results, style):
        items = (tag("li", tag("code", rule), " ", text) for rule, text in remarks)
        blocks += [tag("h3", _heading("remarks", style)), tag("ul", *items)]
    inputs = [(declaration.file, declaration.sha256 or ""), *((e.file, e.sha256) for e in declaration.evidence)]
    rows = [(name, tag("code", sha256)) for name, sha256 in inputs]
    blocks += [tag("h3", _heading("inputs", style)), _table((style.word("file"), "SHA-256"), rows, set(), "digests")]
    return tag("section", *blocks, id=_anchor(declaration.file), class_="page" * style.many)


def _finding(finding: findings.Finding, style: Style) -> Markup:
    place = common.at_line(finding.line, style)
    code = tag("code", finding.code) if finding.shown_code else ""
    lines = [tag("p", _badge(finding.label, style.word(finding.label)), " ", code, " ", finding.message, place)]
    lines += [tag("p", tag("b", f"{name}: "), text, class_="more") for name, text in findings.comments(finding, style)]
    return tag("div", *lines, class_=f"finding {finding.label}")


def _margins(results: Sequence[Result], style: Style) -> Markup:
    """Each result has a second row for its words, which would not fit a column."""
    header = [style.word(key) for key in ("status", "rule", "value", "limit", "margin")]
    bodies = []
    for result in common.tightest_first(results):
        status = _badge("marginal" if result.marginal else result.status, common.verdict(result, style))
        rule = tag("span", tag("b", result.title), " ", result.subject or "")
        figures = common.figures(result, style).values()
        words = " · ".join([*([style.say(result.where)] if result.where else []), result.source])
        doubts = (" ", _doubts(result)) if result.doubts else ()
        about = tag("td", tag("code", result.rule), " ", words, *doubts, colspan="4", class_="quiet")
        below = tag("tr", tag("td"), about)
        bodies.append(tag("tbody", _row((status, rule, *figures), "td", {2, 3, 4}), below))
    return tag("table", tag("thead", _row(header, "th", {2, 3, 4})), *bodies, class_="margins")


def _doubts(result: Result) -> Markup:
    settled = all(doubt.answer for doubt in result.doubts)
    return tag("code", common.codes(result), class_=f"doubts {'answered' if settled else 'warning'}")


def _figures(results: Sequence[Result], style: Style) -> list[Markup]:
    figures = []
    panels = [(r, drawing) for r in results for drawing in r.drawings if isinstance(drawing, MaskPanel)]
    for (title, rule, mode), group in groupby(panels, key=lambda p: (p[0].title, p[0].rule, style.say(p[1].use))):
        caption = tag("figcaption", title, " ", tag("code", rule), f" {mode}" if mode else "")
        figures.append(tag("figure", caption, plots.mask([panel for _, panel in group], style)))
    plan = plan_of(results)
    features = plan.features if plan else ()
    mapped = set()  # floors
    by_result = []
    for result in results:
        suffix = f": {result.subject}" if result.subject else ""
        maps = [d for d in result.drawings if isinstance(d, ExposureMap)]
        mapped |= {each.floor for each in maps}
        drawn = [plots.exposure_map(each, features, style) for each in maps]
        drawn += [plots.height_profile(d, style) for d in result.drawings if isinstance(d, HeightProfile)]
        if drawn:
            caption = tag("figcaption", result.title + suffix)
            by_result.append(tag("figure", caption, tag("div", *drawn, class_="pair")))
        by_result += [_exhibit(table, suffix) for table in result.tables]
    cuts = [d for result in results for d in result.drawings if isinstance(d, Cuts)]
    return [*figures, *plots.plans(features, mapped, style), *by_result, *plots.antennas(cuts, style)]


def _exhibit(table: Table, suffix: str) -> Markup:
    rows = [[tag("b", cell) if row[0].startswith("= ") else cell for cell in row] for row in common.cells(table)]
    # A long, narrow table stands in three pieces side by side, to save paper.
    height = math.ceil(len(rows) / 3) if len(table.columns) == 2 and len(rows) > _LONG else len(rows) or 1
    pieces = (rows[start : start + height] for start in range(0, len(rows) or 1, height))
    tables = [_table(table.columns, piece, common.numeric_columns(table), "exhibit") for piece in pieces]
    body = tag("div", *tables, class_="folded") if len(tables) > 1 else tables[0]
    return tag("figure", tag("figcaption", table.title + suffix), body, class_="long" * (height > _LONG))


def frame(report: Report, briefs: Sequence[Brief], style: Style) -> tuple[str, str]:
    title = _heading("title", style)
    summary = (tag("p", line) for line in common.closing(report, briefs, style))
    verdict = tag(
        "div", tag("strong", style.word(report.status)), tag("div", *summary), class_=f"verdict {report.status}"
    )
    header = tag("header", tag("h1", title), verdict, tag("p", common.basis(report, style), class_="quiet"))
    head = (
        f'<!DOCTYPE html>\n<html lang="{style.language}">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
        f"{tag('title', title)}\n<style>\n{Path(__file__).with_name('report.css').read_text('utf-8')}</style>\n"
        f"</head>\n<body>\n{header}\n{_index(briefs, style) if style.many else ''}\n"
    )
    return head, f"\n{_unchecked(briefs, style)}{_provenance(report, style)}\n</body>\n</html>\n"


def _unchecked(briefs: Sequence[Brief], style: Style) -> str:
    blocks = []
    for pack, conditions in findings.unchecked(briefs).items():
        items = (tag("li", each.title, " ", tag("span", each.source, class_="quiet")) for each in conditions)
        blocks.append(tag("aside", tag("h3", findings.unchecked_heading(pack, style)), tag("ul", *items)))
    return tag("div", tag("h2", _heading("unchecked", style)), *blocks) + "\n" if blocks else ""


def _index(briefs: Sequence[Brief], style: Style) -> Markup:
    rows = []
    for each in briefs:
        least, rule = each.tightest or (None, "")
        link = tag("a", each.name or each.file, href=f"#{_anchor(each.file)}")
        tightest = "" if least is None else common.margin(Amount(least, "dB"))
        badges = [_badge(each.status, style.word(each.status))]
        badges += [_badge("warning", style.word("warning"))] * bool(each.counts.get("warning"))
        rows.append((tag("span", *badges, class_="badges"), link, each.file, tightest, tag("code", rule)))
    header = [*map(style.word, ("status", "name", "file")), _heading("tightest", style), style.word("rule")]
    return tag("nav", tag("h2", _heading("index", style)), _table(header, rows, {3}))


def _provenance(report: Report, style: Style) -> Markup:
    provenance = report.provenance
    facts = {
        "tool": f"{provenance.tool} {provenance.version}",
        "edition": report.edition,
        "law": common.laws(report),
        "decision": report.decision_rule.statement,
    }
    packs = [(p.file + f" ({_heading('added', style)})" * p.added, tag("code", p.sha256)) for p in provenance.packs]
    return tag(
        "footer",
        tag("h2", _heading("provenance", style)),
        _table((), [(tag("b", _heading(key, style)), text) for key, text in facts.items()], set(), "facts"),
        _table((_heading("pack", style), "SHA-256"), packs, set(), "digests"),
        tag("p", provenance.notice, class_="quiet"),
    )
