"""The closing lines of a report: its counts, and what its verdict rests on."""

from collections import Counter
from collections.abc import Mapping, Sequence

from compliance.engine.report import STATUSES, Amount, Report
from compliance.engine.summary import Brief
from compliance.reports.phrases import margin
from compliance.reports.style import EDITION_NAMES, Style
from compliance.text import Text, counted, joined


def tally(counts: Mapping[str, int], style: Style) -> str:
    keys = [*reversed(STATUSES), "marginal", "waived"]
    pattern = "{n} {word}" if style.language == "en" else "{word} {n}"
    return ", ".join(pattern.format(n=counts[key], word=style.word(key)) for key in keys if counts.get(key))


def warning_tally(briefs: Sequence[Brief], style: Style) -> str:
    unanswered, answered = (sum(each.counts.get(key, 0) for each in briefs) for key in ("warning", "answered"))
    parts = []
    if unanswered:
        parts.append(Text("{n}", "警告 {n} 件", n=counted(unanswered, "warning")))
    if answered:
        parts.append(Text("{n}", "回答済の警告 {n} 件", n=counted(answered, "answered warning")))
    return ", ".join(map(style.say, parts))


def closing(report: Report, briefs: Sequence[Brief], style: Style) -> list[str]:
    """The count of verdicts, and what a reader must know to trust them."""
    tightest = _tightest(briefs, style) if report.status == "pass" else ""
    lines = ["; ".join([_verdict_tally(briefs, style), *filter(None, [warning_tally(briefs, style), tightest])])]
    if not style.many and briefs[0].modes:
        modes = joined(f"{name} {style.word(status)}" for name, status in briefs[0].modes)
        lines.append(style.say(Text("modes: {modes}", "モード別: {modes}", modes=modes)))
    if report.skipped:
        text = Text(
            "{n} left alone", "申告書以外の JSON {n} 件は対象外", n=counted(len(report.skipped), "other JSON file")
        )
        lines.append(f"{style.say(text)}: {', '.join(report.skipped[:3])}{', ...' * (len(report.skipped) > 3)}")
    if added := [pack.file for pack in report.provenance.packs if pack.added]:
        lines.append(style.say(Text("added rules: {names}", "追加の条件: {names}", names=", ".join(added))))
    rule = report.decision_rule
    is_custom = rule.guard_band.value or rule.strict or rule.fail_marginal or rule.allow_incomplete
    if is_custom or any(each.counts.get("marginal") for each in briefs):
        lines.append(rule.statement)
    return [line for line in lines if line]


def _verdict_tally(briefs: Sequence[Brief], style: Style) -> str:
    """Counts results if there is one declaration, and declarations if there are many."""
    if not style.many:
        return tally(briefs[0].counts, style)
    counts: Counter[str] = Counter(each.status for each in briefs)
    flags = {flag: sum(bool(each.counts.get(flag)) for each in briefs) for flag in ("marginal", "waived")}
    text = Text(
        "{n}: {tally}",
        "申告書 {n} 件: {tally}",
        n=counted(len(briefs), "declaration"),
        tally=tally({**counts, **flags}, style),
    )
    return style.say(text).removesuffix(": ")


def _tightest(briefs: Sequence[Brief], style: Style) -> str:
    if not (ranked := [(*each.tightest, each.file) for each in briefs if each.tightest]):
        return ""
    least, rule_id, file = min(ranked)
    where = f"{rule_id}, {file}" if style.many else rule_id
    text = Text(
        "tightest margin {m} ({where})", "最小マージン {m}({where})", m=margin(Amount(least, "dB")), where=where
    )
    return style.say(text)


def laws(report: Report) -> str:
    return ", ".join(f"{law.title} {law.as_in_force}" for law in report.provenance.law)


def basis(report: Report, style: Style) -> str:
    text = Text(
        "Edition: {edition}; law as in force: {laws}. This is not a certificate.",
        "版: {edition}。法令の時点: {laws}。本結果は技術基準適合証明ではありません。",
        edition=EDITION_NAMES[report.edition],
        laws=laws(report),
    )
    return style.say(text)
