"""What the formats share: their words, their order, and keeping users' text plain."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from compliance.base.choices import glossed
from compliance.engine.report import STATUSES, Amount, Report, Result, Table, Waiver
from compliance.engine.summary import Brief
from compliance.engine.warnings import awaits_answer
from compliance.quantities.quantity import Dimension, Quantity, figure, signed
from compliance.text import Language, Text

WORDS = {
    "pass": Text("pass", "適合"),
    "fail": Text("fail", "不適合"),
    "incomplete": Text("incomplete", "判定不能"),
    "invalid": Text("invalid", "読込不可"),
    "not-applicable": Text("not applicable", "適用外"),
    "marginal": Text("marginal", "余裕小"),
    "waived": Text("waived", "免除中"),
    "omitted": Text("omitted", "測定省略"),
    "waiver": Text("waiver", "免除"),
    "warning": Text("warning", "警告"),
    "answered": Text("answered", "回答済"),
    "unchecked": Text("not checked", "未判定"),
    "file": Text("File", "ファイル"),
    "name": Text("Name", "名称"),
    "status": Text("Status", "判定"),
    "rule": Text("Rule", "条件"),
    "subject": Text("Subject", "対象"),
    "value": Text("Value", "値"),
    "limit": Text("Limit", "許容値"),
    "margin": Text("Margin", "マージン"),
    "unit": Text("Unit", "単位"),
    "source": Text("Source", "根拠"),
    "line": Text("Line", "行"),
    "message": Text("Message", "内容"),
    "help": Text("Help", "対処"),
    "note": Text("Note", "注記"),
    "doubts": Text("Doubts", "疑義"),
    "affects": Text("Affects", "対象の条件"),
    "answer": Text("Answer", "回答"),
}

EDITION_NAMES = {"ordinance": Text("ordinance", "法令(ordinance)"), "report": Text("report", "委員会報告(report)")}

# Control characters, line separators, direction overrides, and what XML cannot hold.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_COMMAND = re.compile(r"(##(?:vso)?)\[", re.IGNORECASE)


class Style(NamedTuple):
    language: Language = "en"
    many: bool = False
    colour: bool = False
    fail_marginal: bool = False

    def say(self, text: Text) -> str:
        return text.render(self.language)

    def word(self, key: str) -> str:
        return WORDS[key].render(self.language)


def printable(text: str) -> str:
    """One line, with anything that could steer a terminal or a parser shown as an escape."""
    return _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def plain(text: str) -> str:
    """Printable, and safe in the log of a CI runner."""
    return disarmed(printable(text), "\\[")


def disarmed(text: str, bracket: str) -> str:
    """Runners obey `##[...]` anywhere in a line. `bracket` is the format's other way to write `[`."""
    return _COMMAND.sub(lambda match: match[1] + bracket, text) if "##" in text else text


def stands_out(result: Result) -> bool:
    """Whether a result is shown as a finding of its own. One that awaits an answer is shown by its warning."""
    return result.is_finding and not awaits_answer(result)


def codes(result: Result) -> str:
    return ", ".join(dict.fromkeys(doubt.code for doubt in result.doubts))


def _blocks(result: Result, style: Style) -> str:
    """The codes of the doubts that block, each with its line if that is not the result's."""
    places = dict.fromkeys((d.code, None if d.line == result.line else d.line) for d in result.doubts if d.blocks)
    return ", ".join(code + at_line(line, style) for code, line in places)


def at_line(line: int | None, style: Style) -> str:
    return f" ({style.word('line').lower()} {line})" if line else ""


def waived(waiver: Waiver, style: Style) -> str:
    return style.say(Text("until {day}: {reason}", "{day} まで: {reason}", day=waiver.expires, reason=waiver.reason))


def figures(result: Result, style: Style) -> dict[str, str]:
    """Value, limit and margin by their keys in `WORDS`, in the law's terms; blank where the result has none."""
    value, limit = (
        shown(amount) if stated is None else style.say(stated if isinstance(stated, Text) else glossed(str(stated)))
        for stated, amount in zip(result.stated, (result.value, result.limit), strict=True)
    )
    return {"value": value, "limit": limit, "margin": margin(result.margin)}


def comments(result: Result, style: Style) -> list[tuple[str, str]]:
    """Source, doubts, help, notes and waiver, as labelled lines."""
    lines = [("source", result.source), ("doubts", _blocks(result, style)), ("help", result.help or "")]
    lines += [("note", note) for note in result.notes]
    lines += [("waived", waived(result.waiver, style))] if result.waiver else []
    return labelled(lines, style)


def labelled(lines: Iterable[tuple[str, str]], style: Style) -> list[tuple[str, str]]:
    return [(style.word(label).lower(), text) for label, text in lines if text]


def particulars(result: Result, style: Style) -> list[tuple[str, str]]:
    """What follows a finding's sentence."""
    return labelled(figures(result, style).items(), style) + comments(result, style)


def table_columns(results: Sequence[Result], *more: str) -> list[str]:
    """The keys in `WORDS` of a table of margins."""
    doubts = ["doubts"] * any(result.doubts for result in results)
    return ["status", "rule", "subject", "value", "limit", "margin", *more, *doubts]


def table_row(result: Result, keys: Sequence[str], style: Style) -> list[str]:
    named = {"status": verdict(result, style), "rule": result.rule, "subject": result.subject or ""}
    named |= figures(result, style) | {"source": result.source, "doubts": codes(result)}
    return [named[key] for key in keys]


def verdict(result: Result, style: Style) -> str:
    flags = [style.word(flag) for flag, on in (("marginal", result.marginal), ("waived", result.waiver)) if on]
    return style.word(result.status) + (f" ({', '.join(flags)})" if flags else "")


def shown(amount: Amount | None) -> str:
    if amount is None:
        return ""
    if amount.unit.startswith("dB"):
        return f"{amount.value:.2f} {amount.unit}"
    if amount.unit == "MHz":
        return str(Quantity(float(f"{amount.value:.8g}") * 1e6, Dimension.FREQUENCY))
    return f"{figure(amount.value)} {amount.unit}".rstrip()


def margin(amount: Amount | None) -> str:
    if amount and amount.unit == "bit":
        return f"{amount.value:+.0f} bit"
    return f"{signed(amount.value)} {amount.unit}" if amount else ""


def cells(table: Table) -> list[list[str]]:
    def text(cell: str | float | None) -> str:
        if isinstance(cell, str) or cell is None:
            return cell or ""
        return f"{cell:.2f}" if cell == 0 or 0.1 <= abs(cell) < 1e9 else f"{cell:.3g}"

    return [[text(cell) for cell in row] for row in table.rows]


def numeric_columns(table: Table) -> set[int]:
    return {index for row in table.rows[:1] for index, cell in enumerate(row) if not isinstance(cell, str)}


# Details that a reader looks for, each rounded to its safe side; the others are in their result's sentence.
_DETAILS = {
    "compliance_distance": (Text("compliance distance", "適合距離"), Quantity.rounded_up),
    "fence_distance": (Text("fence distance", "立入制限距離"), Quantity.rounded_up),
    "largest_coefficient": (Text("largest coefficient that passes", "適合する最大の係数"), Quantity.rounded_down),
    "highest_power": (Text("highest power that passes", "適合する最大の電力"), Quantity.rounded_down),
    "range": (Text("distance to the threshold", "しきい値となる距離"), Quantity.rounded_up),
    "separation": (Text("separation distance", "離隔距離"), Quantity.rounded_up),
    "required_improvement": (Text("required improvement", "所要改善量"), Quantity.rounded_up),
}
_DIMENSIONS = {dimension.unit: dimension for dimension in Dimension}


def key_figures(result: Result, style: Style) -> str:
    return "; ".join(
        f"{style.say(name)} {rounded(Quantity(amount.value, _DIMENSIONS[amount.unit]))}"
        for key, (name, rounded) in _DETAILS.items()
        if (amount := result.details.get(key))
    )


def remarks(results: Sequence[Result], style: Style) -> list[tuple[str, str]]:
    """Each rule's key figures and notes once, leaving out the notes that its findings show."""
    found = [
        (result.rule, f"{result.subject}: {words}" if result.subject else words)
        for result in results
        if (words := key_figures(result, style))
    ]
    quiet = (r for r in results if not stands_out(r) and not r.has_omission)
    return list(dict.fromkeys(found + [(result.rule, note) for result in quiet for note in result.notes]))


def worst_places(results: Sequence[Result], style: Style) -> list[tuple[str, str]]:
    """Where each passing rule comes closest to its limit."""
    tightest = {r.rule: r for r in reversed(tightest_first(results)) if r.where and r.status != "not-applicable"}
    return [
        (rule, style.say(Text("tightest: {where}", "最悪点: {where}", where=result.where)))
        for rule, result in sorted(tightest.items())
        if result.margin and not result.is_finding
    ]


def tightest_first(results: Sequence[Result]) -> list[Result]:
    """Findings, then margins in dB, then other margins by their share of the limit, then the rest."""

    def key(result: Result) -> tuple[int, int, float]:
        rank = -STATUSES.index(result.status)
        if result.margin is None:
            return rank, 2, awaits_answer(result)
        if result.margin.unit == "dB":
            return rank, 0, result.margin.value
        return rank, 1, result.margin.value / (abs(result.limit.value) or 1 if result.limit else 1)

    return sorted(results, key=key)


def tally(counts: Mapping[str, int], style: Style) -> str:
    keys = [*reversed(STATUSES), "marginal", "waived"]
    pattern = "{n} {word}" if style.language == "en" else "{word} {n}"
    return ", ".join(pattern.format(n=counts[key], word=style.word(key)) for key in keys if counts.get(key))


def warning_tally(briefs: Sequence[Brief], style: Style) -> str:
    unanswered, answered = (sum(each.counts.get(key, 0) for each in briefs) for key in ("warning", "answered"))
    parts = []
    if unanswered:
        parts.append(
            Text("{n} warnings", "警告 {n} 件", n=unanswered) if unanswered > 1 else Text("1 warning", "警告 1 件")
        )
    if answered:
        several = Text("{n} answered warnings", "回答済の警告 {n} 件", n=answered)
        parts.append(several if answered > 1 else Text("1 answered warning", "回答済の警告 1 件"))
    return ", ".join(map(style.say, parts))


def closing(report: Report, briefs: Sequence[Brief], style: Style) -> list[str]:
    """The count of verdicts, and what a reader must know to trust them."""
    if style.many:
        counts: Counter[str] = Counter(each.status for each in briefs)
        flags = {flag: sum(bool(each.counts.get(flag)) for each in briefs) for flag in ("marginal", "waived")}
        text = Text(
            "{n} declarations: {tally}",
            "申告書 {n} 件: {tally}",
            n=len(briefs),
            tally=tally({**counts, **flags}, style),
        )
        lines = [style.say(text).removesuffix(": ")]
    else:
        lines = [tally(briefs[0].counts, style)]
    if warnings := warning_tally(briefs, style):
        lines[0] += f"; {warnings}"
    if report.status == "pass" and (ranked := [(*each.tightest, each.file) for each in briefs if each.tightest]):
        least, rule_id, file = min(ranked)
        where = f"{rule_id}, {file}" if style.many else rule_id
        text = Text(
            "tightest margin {m} ({where})", "最小マージン {m}({where})", m=margin(Amount(least, "dB")), where=where
        )
        lines[0] += f"; {style.say(text)}"
    if report.skipped:
        text = Text("{n} other JSON file(s) left alone", "申告書以外の JSON {n} 件は対象外", n=len(report.skipped))
        lines.append(f"{style.say(text)}: {', '.join(report.skipped[:3])}{', ...' * (len(report.skipped) > 3)}")
    if added := [pack.file for pack in report.provenance.packs if pack.added]:
        lines.append(style.say(Text("added rules: {names}", "追加の条件: {names}", names=", ".join(added))))
    rule = report.decision_rule
    if (
        rule.guard_band.value
        or rule.strict
        or rule.fail_marginal
        or rule.allow_incomplete
        or any(b.counts.get("marginal") for b in briefs)
    ):
        lines.append(rule.statement)
    return [line for line in lines if line]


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


def width(text: str) -> int:
    """The columns that text takes on a terminal."""
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def aligned(rows: Sequence[Sequence[str]], right: set[int] | frozenset[int] = frozenset()) -> list[str]:
    safe = [[plain(cell) for cell in row] for row in rows]
    widths = [max(map(width, column)) for column in zip(*safe, strict=True)]
    lines = []
    for row in safe:
        gaps = [" " * (size - width(cell)) for cell, size in zip(row, widths, strict=True)]
        padded = (gap + cell if i in right else cell + gap for i, (cell, gap) in enumerate(zip(row, gaps, strict=True)))
        lines.append("  ".join(padded).rstrip())
    return lines


def log_path(file: str) -> str:
    """A path that cannot start a CI command when it starts a line."""
    return "./" + plain(file) if file.lstrip().startswith(("::", "##")) else plain(file)
