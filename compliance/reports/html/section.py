"""One declaration. What a reader must not miss comes first, so that it prints on the first page."""

from collections.abc import Sequence

from compliance.engine.report import DeclarationReport, Result
from compliance.reports import findings, phrases
from compliance.reports.html import declared, product
from compliance.reports.html.elements import Prose, anchor_of, badge, grid, table_row, unchecked_list
from compliance.reports.html.figures import figures_of, product_figures
from compliance.reports.markup import Markup, tag
from compliance.reports.style import Style
from compliance.text import Text

_DOUBTS = Text("Doubts and answers", "疑義及び回答")
_DRAWINGS = Text("Each mode at its worst channel and voltage", "各モードの最も厳しいチャネル及び電圧")
_MARGINS = Text("Margins, tightest first", "マージン(小さい順)")
_REMARKS = Text("Notes", "注記")
_INPUTS = Text("Inputs", "入力ファイル")


def part(declaration: DeclarationReport, style: Style) -> str:
    results, pack = declaration.results, declaration.category or declaration.kind
    inputs = [(declaration.file, declaration.sha256 or ""), *((e.file, e.sha256) for e in declaration.evidence)]
    prose = Prose([*declaration.backticked, *(name for name, _ in inputs)])
    verdict = badge(declaration.status, style.word(declaration.status))
    about = " · ".join(filter(None, (declaration.file, pack)))
    blocks = [tag("h2", declaration.name or declaration.file, " ", verdict), tag("p", about, class_="quiet")]
    blocks += declared.filing(declaration.filing, style)
    blocks += (_product if declaration.modes else _single)(declaration, prose, style)
    if remarks := phrases.remarks(results, style):
        items = (tag("li", tag("code", rule), " ", prose(text)) for rule, text in remarks)
        blocks += [tag("h3", style.say(_REMARKS)), tag("ul", *items)]
    blocks += declared.instruments(declaration.filing, style) + declared.traces(declaration.description, style)
    rows = [(name, tag("code", sha256)) for name, sha256 in inputs]
    blocks += [tag("h3", style.say(_INPUTS)), grid((style.word("file"), "SHA-256"), rows, set(), "digests")]
    return tag("section", *blocks, id=anchor_of(declaration.file), class_="page" * style.many)


def _single(declaration: DeclarationReport, prose: Prose, style: Style) -> list[Markup]:
    blocks = _to_be_noticed(declaration, prose, style) + declared.equipment(declaration.description, prose, style)
    if results := declaration.results:
        blocks += [tag("h3", style.say(_MARGINS)), _margins(results, prose, style)]
    return blocks + figures_of(results, style)


def _product(declaration: DeclarationReport, prose: Prose, style: Style) -> list[Markup]:
    blocks, warnings = product.opening(declaration, style), product.Warnings(declaration)
    if found := [_finding(each, prose, style) for each in findings.gathered(declaration, style) if not each.warned]:
        blocks += [tag("h3", style.word("findings")), *found]
    if table := warnings.table(prose, style):
        blocks += [tag("h3", style.say(_DOUBTS)), *table]
    if declaration.unchecked and not style.many:
        blocks.append(unchecked_list(findings.scope_of(declaration, style), declaration.unchecked, style))
    blocks += product.items(declaration, warnings, prose, style)
    if figures := product_figures(declaration.results, style):
        blocks += [tag("h2", style.say(_DRAWINGS)), *figures]
    return blocks + declared.equipment_by_mode(declaration.modes, prose, style)


def _to_be_noticed(declaration: DeclarationReport, prose: Prose, style: Style) -> list[Markup]:
    """Findings come last, because they alone can fill pages."""
    found = list(findings.findings(declaration, style))
    blocks = []
    if doubts := [_finding(each, prose, style) for each in found if each.warned]:
        blocks += [tag("h3", style.say(_DOUBTS)), *doubts]
    if declaration.unchecked and not style.many:  # for many, they follow the index
        blocks.append(unchecked_list(findings.scope_of(declaration, style), declaration.unchecked, style))
    if others := [_finding(each, prose, style) for each in found if not each.warned]:
        blocks += [tag("h3", style.word("findings")), *others]
    return blocks


def _figure(words: str) -> str:
    """The decibels go under the law's unit, to leave room for the rule."""
    law, _, decibels = words.partition(" (")
    return tag("span", law, " ", tag("small", f"({decibels}")) if decibels and law[:1].isdigit() else words


def _finding(finding: findings.Finding, prose: Prose, style: Style) -> Markup:
    place = phrases.at_line(finding.line, style)
    code = tag("code", finding.code) if finding.shown_code else ""
    lines = [tag("p", badge(finding.label, style.word(finding.label)), " ", code, " ", prose(finding.message), place)]
    lines += [
        tag("p", tag("b", f"{name}: "), prose(text), class_="more") for name, text in findings.comments(finding, style)
    ]
    if finding.alike:
        lines.append(tag("ul", *(tag("li", prose(line)) for line in finding.alike), class_="alike"))
    return tag("div", *lines, class_=f"finding {finding.label}")


def _margins(results: Sequence[Result], prose: Prose, style: Style) -> Markup:
    """Each result has a second row for its words, which would not fit a column."""
    header = [style.word(key) for key in ("status", "rule", "value", "limit", "margin")]
    bodies = []
    for result in phrases.tightest_first(results):
        status = badge("marginal" if result.marginal else result.status, phrases.verdict(result, style))
        rule = tag("span", tag("b", prose(result.title)), " ", result.subject or "")
        figures = (_figure(words) for words in phrases.figures(result, style).values())
        where = style.say(result.where) if result.where else ""
        bound = phrases.key_figures(result, style, "near_field_ratio")
        bound += f" ({phrases.margin(result.bound_margin, style)})" if result.bound_margin else ""
        words = " · ".join(filter(None, (where, bound, result.source)))
        doubts = (" ", _doubts(result)) if result.doubts else ()
        about = tag("td", tag("code", result.rule), " ", prose(words), *doubts, colspan="4", class_="quiet")
        below = tag("tr", tag("td"), about)
        bodies.append(tag("tbody", table_row((status, rule, *figures), "td", {2, 3, 4}), below))
    return tag("table", tag("thead", table_row(header, "th", {2, 3, 4})), *bodies, class_="margins")


def _doubts(result: Result) -> Markup:
    settled = all(doubt.answer for doubt in result.doubts)
    return tag("code", phrases.codes(result), class_=f"doubts {'answered' if settled else 'warning'}")
