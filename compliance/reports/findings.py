"""What a reader must see even in the shortest report: findings, and the conditions that no rule judges."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from compliance.engine.report import DeclarationReport, Doubt, Result, Unchecked, Waiver
from compliance.engine.summary import Brief
from compliance.engine.warnings import Warned, awaits_answer, warnings_of
from compliance.reports import phrases
from compliance.reports.escaping import plain
from compliance.reports.style import Style
from compliance.text import Text, joined

# A warning on more results or rules than this gives their count.
_MOST_NAMED = 3
_SECTION = re.compile(r"(?:/modes/[0-9]+)?/[^/]+")

Level = Literal["error", "warning", "notice"]


class Finding(NamedTuple):
    level: Level
    label: str  # a key of WORDS
    code: str  # of the rule or the doubt; else the label
    message: str
    line: int | None
    column: int | None
    result: Result | None = None
    warned: Warned | None = None
    alike: Sequence[str] = ()  # a line for each finding that was gathered under this one

    @property
    def shown_code(self) -> str:
        return "" if self.code == self.label else self.code


def findings(declaration: DeclarationReport, style: Style, by_rule: bool = False) -> Iterator[Finding]:
    """A missing section is one finding; with `by_rule`, for programs that track rules, one for each rule."""
    for error in declaration.errors:
        message = f"{error.message} ({error.pointer})" if error.pointer else error.message
        yield Finding("error", "invalid", "invalid", message, error.line, error.column)
    for result, *alike in _group_by_missing_section(filter(phrases.stands_out, declaration.results), by_rule):
        level: Level = "error" if result.status == "fail" and not result.waiver else "warning"
        label = "marginal" if result.marginal else result.status
        if alike:
            yield _missing_section_finding(result, alike, style)
        else:
            yield _result_finding(result, level, label)
    for warned in warnings_of(declaration.results):
        doubt = warned.doubt
        finding = Finding("warning", "warning", doubt.code, doubt.message, doubt.line, doubt.column, warned=warned)
        yield finding._replace(level="notice", label="answered") if doubt.answer else finding
    for waiver in declaration.waivers:
        if words := _not_applied(waiver):
            yield Finding("warning", "waiver", "waiver", style.say(words), waiver.line, waiver.column)
    for result in declaration.results:
        if result.has_omission and not phrases.stands_out(result):
            own = replace(result, help=None)  # any help is that of a warning, which is a finding already
            yield _result_finding(own, "notice", "omitted")
    yield from _outside_evidence(declaration, style)


def _outside_evidence(declaration: DeclarationReport, style: Style) -> Iterator[Finding]:
    if names := [each.file for each in declaration.evidence if each.outside]:
        words = Text(
            "evidence from outside the declaration's folder: {names}",
            "申告書のフォルダーの外にある測定データ: {names}",
            names=", ".join(_by_folder(names, style)),
        )
        yield Finding("notice", "outside", "outside", style.say(words), None, None)


def _by_folder(names: Sequence[str], style: Style) -> Iterator[str]:
    """A laboratory's folder may hold hundreds of traces. Every folder is still named, since one may be a stranger's."""
    folders: dict[str, list[str]] = {}
    for name in names:
        folders.setdefault(name[: name.rfind("/") + 1], []).append(name)
    for folder, files in folders.items():
        if folder and len(files) > _MOST_NAMED:
            yield style.say(Text("{n} files in {folder}", "{folder} の {n} 件", n=len(files), folder=folder))
        else:
            yield from files


def gathered(declaration: DeclarationReport, style: Style) -> list[Finding]:
    """For people. A product repeats a finding for each mode, channel and voltage, so only the worst is in full."""
    found = list(findings(declaration, style))
    return [_gather(group, style) for group in grouped(found)] if declaration.modes else found


def grouped(found: Iterable[Finding]) -> list[list[Finding]]:
    """Findings of one rule and cause stand together, worst first. Fails come before the other groups."""
    groups: dict[object, list[Finding]] = {}
    for finding in found:
        result, cause = finding.result, None
        if result and finding.label != "omitted":
            blocking = (each for each in result.doubts if each.blocks)
            cause = (
                id(result.waiver),
                *sorted({(each.code, each.pointer.rpartition("/")[2].strip("0123456789")) for each in blocking}),
            )
        elif finding.warned:
            cause = (finding.warned.doubt.answer,)
        groups.setdefault((finding.label, finding.code, cause) if cause else id(finding), []).append(finding)
    for group in groups.values():
        group.sort(key=lambda each: m.value if each.result and (m := each.result.margin) else 0)
    return sorted(groups.values(), key=lambda group: group[0].label != "fail")


def _gather(group: Sequence[Finding], style: Style) -> Finding:
    first, *others = group
    if first.label != "incomplete" or len(others) <= _MOST_NAMED:
        return first._replace(alike=[one_line(each) for each in others])
    modes = Counter(each.result.mode for each in others if each.result)
    counts = joined(f"{mode} ({count})" for mode, count in modes.items())
    words = Text("{n} more, in {modes}", "ほか {n} 件: {modes}", n=len(others), modes=counts)
    return first._replace(alike=[style.say(words)])


def one_line(finding: Finding) -> str:
    """A warning's message does not say whose it is."""
    modes = dict.fromkeys(each.mode for each in finding.warned.results if each.mode) if finding.warned else ()
    return f"{', '.join(modes)}: {finding.message}" if modes else finding.message


def _result_finding(result: Result, level: Level, label: str) -> Finding:
    return Finding(level, label, result.rule, _headline(result), line=result.line, column=result.column, result=result)


def _group_by_missing_section(results: Iterable[Result], by_rule: bool) -> Iterable[list[Result]]:
    """The results that wait for the same missing section belong together."""
    groups: dict[object, list[Result]] = {}
    for result in results:
        first = result.doubts[0] if result.doubts and result.value is None else None
        is_missing = first is not None and first.code == "not-declared" and _SECTION.fullmatch(first.pointer)
        key: object = id(result)
        if first and is_missing:
            key = by_rule and result.rule, result.mode, first.pointer, id(result.waiver)
        groups.setdefault(key, []).append(result)
    return groups.values()


def _missing_section_finding(first: Result, others: Sequence[Result], style: Style) -> Finding:
    doubt = first.doubts[0]
    rules = {result.rule: result.title for result in (first, *others)}
    words = Text(
        "without `{section}` these are not shown to comply: {titles}",
        "`{section}` の記載がないため、次の適合を確認できません: {titles}",
        section=doubt.pointer.rpartition("/")[2],
        titles=joined(rules.values()),
    )
    whole = replace(
        first,
        subject=first.mode,
        key=first.mode or "",
        limit=None,
        stated=(None, None),
        help=doubt.message,
        doubts=[doubt],
    )
    if len(rules) > 1:
        whole = replace(whole, source="", notes=[])
    code = first.rule if len(rules) == 1 else doubt.code
    message = _headline(replace(whole, message=style.say(words)))
    return Finding("warning", "incomplete", code, message, doubt.line, doubt.column, whole)


def _headline(result: Result) -> str:
    return f"{result.subject}: {result.message}" if result.subject else result.message


def _not_applied(waiver: Waiver) -> Text | None:
    if waiver.state == "expired":
        return Text(
            "the waiver of {rule} expired on {day}",
            "{rule} の免除は {day} に失効しました",
            rule=waiver.rule,
            day=waiver.expires,
        )
    if waiver.refused == "fail":
        return Text(
            'the waiver of {rule} was not applied to a fail: under --strict it must say "status": "fail"',
            '{rule} の免除は不適合には適用していません。--strict では "status": "fail" の記載が必要です',
            rule=waiver.rule,
        )
    if waiver.refused == "warning":
        return Text(
            "the waiver of {rule} was not applied to a warning: --strict accepts only an entry in `answers`",
            "{rule} の免除は警告には適用していません。--strict では `answers` での回答が必要です",
            rule=waiver.rule,
        )
    if waiver.state != "unused":
        return None
    if waiver.status or waiver.subject or waiver.mode:
        given = {"status": waiver.status, "subject": waiver.subject, "mode": waiver.mode}
        return Text(
            "the waiver of {rule} is unused: no finding with {scope} needs it",
            "{rule} の免除に該当する指摘({scope})がありません",
            rule=waiver.rule,
            scope=joined((f'"{key}": "{value}"' for key, value in given.items() if value), " and "),
        )
    return Text(
        "the waiver of {rule} is unused: no finding needs it",
        "{rule} の免除に該当する指摘がありません",
        rule=waiver.rule,
    )


def rules_named(rules: Collection[str], style: Style) -> str:
    if len(rules) > _MOST_NAMED:
        return style.say(Text("{n} rules", "{n} 件の条件", n=len(rules)))
    return ", ".join(rules)


def bears_on(results: Sequence[Result], style: Style) -> str:
    named = dict.fromkeys(f"{result.rule} {result.subject or ''}".rstrip() for result in results)
    if len(named) > _MOST_NAMED:
        rules = rules_named(dict.fromkeys(result.rule for result in results), style)
        modes = ", ".join(dict.fromkeys(result.mode for result in results if result.mode))
        return f"{rules} ({modes})" if modes else rules
    return "; ".join(named)


def advice(doubt: Doubt, results: Sequence[Result], style: Style) -> str:
    """For a warning that is still open."""
    if doubt.answer:
        return ""
    if any(map(awaits_answer, results)):
        text = Text(
            "under --strict this makes the verdict incomplete; if the input is right, say why in `answers`",
            "--strict のため判定不能とします。入力が正しい場合は `answers` に理由を記載してください",
        )
    else:
        text = Text(
            "if the input is right, say why in `answers`", "入力が正しい場合は `answers` に理由を記載してください"
        )
    return style.say(text)


def comments(finding: Finding, style: Style) -> list[tuple[str, str]]:
    """The labelled lines under a finding, but for its figures."""
    if finding.warned:
        doubt, results = finding.warned
        lines = {"affects": bears_on(results, style), "help": advice(doubt, results, style), "answer": doubt.answer}
        return phrases.labelled(((label, text or "") for label, text in lines.items()), style)
    return phrases.comments(finding.result, style) if finding.result else []


def in_full(finding: Finding, style: Style) -> list[str]:
    """A finding as plain lines."""
    more = phrases.particulars(finding.result, style) if finding.result else comments(finding, style)
    return [plain(finding.message), *(f"{label}: {plain(text)}" for label, text in (*more, *also(finding, style)))]


def also(finding: Finding, style: Style) -> list[tuple[str, str]]:
    return phrases.labelled((("also", line) for line in finding.alike), style)


def origin_of(finding: Finding) -> list[str]:
    """What tells a warning from others on the same line: its modes and its cell."""
    if not finding.warned:
        return []
    doubt, results = finding.warned
    return [*dict.fromkeys(each.mode for each in results if each.mode), *([str(doubt.cell)] if doubt.cell else [])]


def scope_of(declaration: DeclarationReport | Brief, style: Style) -> str:
    """Whose unchecked conditions they are. Those of a product are its own, since they follow from its modes."""
    if declaration.modes:
        return declaration.file if style.many else declaration.name or declaration.file
    return (declaration.pack if isinstance(declaration, Brief) else declaration.category or declaration.kind) or ""


def unchecked(briefs: Sequence[Brief], style: Style) -> dict[str, Sequence[Unchecked]]:
    """Once for each category and each product of the run."""
    return {scope_of(each, style): each.unchecked for each in briefs if each.pack and each.unchecked}


def unchecked_heading(pack: str, style: Style) -> str:
    return style.say(Text("Not checked for {pack}", "{pack} で判定していない条件", pack=pack))


def cited(condition: Unchecked) -> str:
    return f"{condition.title} ({condition.source})"


def unchecked_list(pack: str, conditions: Sequence[Unchecked], style: Style) -> list[str]:
    return [f"{unchecked_heading(pack, style)}:", *(f"- {cited(condition)}" for condition in conditions)]


def unchecked_line(pack: str, conditions: Sequence[Unchecked], style: Style) -> str:
    """The briefest form: titles alone."""
    titles = joined((condition.title for condition in conditions), "; ", " / ")
    return f"{unchecked_heading(pack, style)}: {style.say(titles)}"
