"""The difference between two reports, as `compliance diff` prints it."""

import json
from dataclasses import asdict

from compliance.base.facts import MEGAHERTZ, between
from compliance.engine.report import Amount, Status
from compliance.reports.changes import Change, Difference, NewDoubt, NewOmission
from compliance.reports.columns import fitted
from compliance.reports.escaping import log_path, plain
from compliance.reports.findings import rules_named
from compliance.reports.phrases import margin
from compliance.reports.style import Style
from compliance.text import Text, counted, joined


def as_json(found: Difference) -> str:
    content = {
        "format": 1,
        "changes": [change._asdict() | {"worse": change.is_worse} for change in found.changes],
        "old_edition": found.old_edition,
        "new_edition": found.new_edition,
        "new_doubts": [doubt._asdict() for doubt in found.new_doubts],
        "new_omissions": [omission._asdict() for omission in found.new_omissions],
    }
    return json.dumps(content, indent=2, default=asdict) + "\n"


def as_text(found: Difference, style: Style) -> str:
    lines = []
    if found.old_edition != found.new_edition:
        edition = Text("edition: {old} -> {new}", "版: {old} -> {new}", old=found.old_edition, new=found.new_edition)
        lines.append(style.say(edition))
    lines += [_change(change, style) for change in found.changes]
    lines += [_doubt(doubt, style) for doubt in found.new_doubts]
    lines += [_omission(omission, style) for omission in found.new_omissions]
    return fitted("".join(f"{plain(line)}\n" for line in (*lines, style.say(_summary(found)))), style.width)


def _place(change: Change | NewOmission) -> str:
    return " ".join(filter(None, (log_path(change.file), change.rule, change.subject)))


def _change(change: Change, style: Style) -> str:
    def state(status: Status | None, amount: Amount | None) -> str:
        return f"{style.word(status)} {margin(amount, style)}".strip() if status else style.say(Text("absent", "なし"))

    before, after = state(change.old_status, change.old_margin), state(change.new_status, change.new_margin)
    mode = f" {style.word('mode').lower()} {change.mode}" if change.mode and not change.rule else ""
    return f"{_place(change)}{mode}: {before} -> {after}"


def _doubt(doubt: NewDoubt, style: Style) -> str:
    text = Text(
        "new doubt {code} ({effect}) on {rules}: {message}",
        "新たな疑義 {code}({effect}、{rules}): {message}",
        code=doubt.code,
        effect=style.word("incomplete" if doubt.blocks else "answered" if doubt.answer else "warning"),
        rules=rules_named(doubt.rules, style),
        message=doubt.message,
    )
    return f"{log_path(doubt.file)}: {style.say(text)}"


def _omission(omission: NewOmission, style: Style) -> str:
    span = between(omission.omitted_from.value * MEGAHERTZ, omission.omitted_to.value * MEGAHERTZ)
    text = Text("measurement is now omitted in {range}", "{range} で測定を省略するようになりました", range=span)
    return f"{_place(omission)}: {style.say(text)}"


def _summary(found: Difference) -> Text:
    verdicts = sum(change.old_status != change.new_status for change in found.changes)
    parts = [
        Text(
            "{verdicts} changed, {worse} for the worse; {shrank} shrank",
            "判定の変化 {verdicts} 件(うち悪化 {worse} 件)、その他のマージンの減少 {shrank} 件",
            verdicts=counted(verdicts, "verdict"),
            worse=sum(change.is_worse for change in found.changes),
            shrank=counted(len(found.changes) - verdicts, "other margin"),
        )
    ]
    if found.new_doubts:
        parts.append(Text("{n}", "新たな疑義 {n} 件", n=counted(len(found.new_doubts), "new doubt")))
    if found.new_omissions:
        parts.append(Text("{n}", "新たな測定省略 {n} 件", n=counted(len(found.new_omissions), "new omission")))
    return joined(parts, "; ")
