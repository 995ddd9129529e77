"""One self-contained page that prints on A4. It has no script, and its policy forbids any request."""

from collections.abc import Sequence
from pathlib import Path

from compliance.engine.report import Amount, Report
from compliance.engine.summary import Brief
from compliance.reports import findings, phrases, plots, totals
from compliance.reports.html.elements import anchor_of, badge, grid, unchecked_list
from compliance.reports.html.section import part
from compliance.reports.markup import Markup, tag
from compliance.reports.style import EDITION_NAMES, Style
from compliance.text import Text

__all__ = ["SEPARATOR", "frame", "part"]

SEPARATOR = "\n"

_HEADINGS = {
    "title": Text("Radio Act compliance report", "電波法 技術基準 適合性確認報告書"),
    "index": Text("Declarations", "申告書一覧"),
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


def frame(report: Report, briefs: Sequence[Brief], style: Style) -> tuple[str, str]:
    title = _heading("title", style)
    summary = (tag("p", line) for line in totals.closing(report, briefs, style))
    verdict = tag(
        "div", tag("strong", style.word(report.status)), tag("div", *summary), class_=f"verdict {report.status}"
    )
    header = tag("header", tag("h1", title), verdict, tag("p", totals.basis(report, style), class_="quiet"))
    css = "".join(path.read_text("utf-8") for path in (Path(__file__).with_name("report.css"), plots.STYLESHEET))
    head = (
        f'<!DOCTYPE html>\n<html lang="{style.language}">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
        f"{tag('title', title)}\n<style>\n{css}</style>\n"
        f"</head>\n<body>\n{header}\n{_index(briefs, style) + _unchecked(briefs, style) if style.many else ''}\n"
    )
    return head, f"\n{_provenance(report, style)}\n</body>\n</html>\n"


def _unchecked(briefs: Sequence[Brief], style: Style) -> str:
    blocks = [unchecked_list(pack, conditions, style) for pack, conditions in findings.unchecked(briefs, style).items()]
    return tag("div", tag("h2", _heading("unchecked", style)), *blocks) + "\n" if blocks else ""


def _index(briefs: Sequence[Brief], style: Style) -> Markup:
    rows = []
    for each in briefs:
        least, rule = each.tightest or (None, "")
        link = tag("a", each.name or each.file, href=f"#{anchor_of(each.file)}")
        tightest = "" if least is None else phrases.margin(Amount(least, "dB"))
        badges = [badge(each.status, style.word(each.status))]
        badges += [badge(key, style.word(key)) for key in ("warning", "answered") if each.counts.get(key)]
        named = tag("span", link, tag("div", tag("code", ", ".join(dict.fromkeys(each.warnings)))))
        rows.append((tag("span", *badges, class_="badges"), named, each.file, tightest, tag("code", rule)))
    header = [*map(style.word, ("status", "name", "file")), _heading("tightest", style), style.word("rule")]
    return tag("nav", tag("h2", _heading("index", style)), grid(header, rows, {3}))


def _provenance(report: Report, style: Style) -> Markup:
    provenance = report.provenance
    facts = {
        "tool": f"{provenance.tool} {provenance.version}",
        "edition": style.say(EDITION_NAMES[report.edition]),
        "law": totals.laws(report),
        "decision": report.decision_rule.statement,
    }
    packs = [(p.file + f" ({_heading('added', style)})" * p.added, tag("code", p.sha256)) for p in provenance.packs]
    return tag(
        "footer",
        tag("h2", _heading("provenance", style)),
        grid((), [(tag("b", _heading(key, style)), text) for key, text in facts.items()], set(), "facts"),
        grid((_heading("pack", style), "SHA-256"), packs, set(), "digests"),
        tag("p", provenance.notice, class_="quiet"),
    )
