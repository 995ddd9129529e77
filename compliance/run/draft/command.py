"""The declaration that a sorted folder makes, and the account of it."""

import json
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import click

from compliance.base.facts import field_name
from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.engine.report import DeclarationReport
from compliance.engine.rulebook import Pack
from compliance.errors import SetupError
from compliance.kinds import load_kind
from compliance.readers.files import printable_path
from compliance.reports.escaping import log_path, plain
from compliance.reports.style import Style
from compliance.run import output
from compliance.run.draft.corrections import offers
from compliance.run.draft.design import Design, evidence_with, read_design
from compliance.run.draft.layout import layout_of
from compliance.run.draft.sorting import Sorted, Sorter
from compliance.run.draft.survey import Note, surveyed
from compliance.text import Text, quoted, suggestion

_HELD_BACK = Text(
    "What was placed would pass, but the open points above may hide a fail. So the entries wait in "
    "`metadata.draft.held_back`: settle those points, then move the entries to the top level.",
    "配置した測定データだけでは適合となりますが、上記の未解決の点に不適合が含まれる可能性があるため、項目を "
    "`metadata.draft.held_back` に保留しました。解決してから最上位に移してください。",
)
_CHAIN = Text(
    'Levels are taken as they stand, at the antenna port unless they are field strengths. Add any other "correction", '
    'and "plane": "eirp" where it applies. List every channel, not only those measured.',
    'レベルは記載のまま、電界強度以外は空中線端子の値として扱います。必要に応じて "correction" や "plane": "eirp" を'
    "追加してください。チャネルは測定していないものも全て記載してください。",
)


def run_draft(
    folder: Path, category: str | None, destination: Path | None, options: Options, design_file: Path | None = None
) -> None:
    checker, style = Checker(options), Style(options.language)
    destination = None if destination == Path("-") else destination
    target = Path(os.path.realpath(destination)) if destination else None
    base = Path(os.path.realpath(destination.parent if destination else "."))
    design = read_design(design_file, base, checker, style) if design_file else Design({}, category or "", [])
    pack = _pack(checker, category or design.category, style)
    if pack.name != design.category:
        words = Text("{name} is of category {its}", "{name} の区分は {its} です", name=design_file, its=design.category)
        raise SetupError(style.say(words))
    root = Path(os.path.realpath(folder))
    survey = surveyed(root, base, checker.file_cache, but=target)
    if not (survey.sweeps or survey.corrections or survey.unread or survey.others):
        raise SetupError(
            style.say(Text("{name}: the folder holds no file", "{name}: ファイルがありません", name=folder))
        )
    found = Sorter(survey, layout_of(pack), offers(survey.corrections, checker.file_cache), design.frequencies).sorted()

    def checked(declaration: dict[str, Any]) -> DeclarationReport:
        return checker.check_bytes("draft", _encoded(declaration), str(base))

    head: dict[str, Any] = {"format": 1, "kind": pack.kind} | (
        {"category": pack.name} if load_kind(pack.kind).has_categories else {}
    )
    head["name"] = printable_path(root.name).strip() or pack.name
    evidence = evidence_with(design, found)
    head = {key: value for key, value in (head | design.keys).items() if key not in evidence}
    report = checked(head | evidence)
    is_held_back = report.status == "pass" and bool(found.unplaced or found.to_fill_in)
    aside = {
        "spectra": found.spectra,
        "waiting": found.waiting,
        "unplaced": {note.file: style.say(note.words) for note in found.unplaced},
        "held_back": evidence if is_held_back else None,
    }
    declaration: dict[str, Any] = head | ({} if is_held_back else evidence)
    if any(aside.values()):
        drafted = {"draft": {key: value for key, value in aside.items() if value}}
        declaration["metadata"] = (head.get("metadata") or {}) | drafted
    _write(_encoded(declaration), destination, style)

    missing = [key for key in _missing(checked(head) if report.errors else report) if key not in evidence]
    closing = [_CHAIN] * bool(evidence) + [_HELD_BACK] * is_held_back
    for line in (*_account(found, survey.others, missing, report, style), *map(style.say, closing)):
        click.echo(line, err=True)


def _pack(checker: Checker, category: str, style: Style) -> Pack:
    rulebook, edition = checker.rulebook, checker.options.edition
    if category in rulebook.names and (pack := rulebook.pack(category, edition)) and layout_of(pack).masks:
        return pack
    known = [name for name in rulebook.names if (pack := rulebook.pack(name, edition)) and layout_of(pack).masks]
    words = Text(
        "{name} is no category with measured emissions in this edition; {hint}",
        "{name} は、この版で測定データを扱う区分ではありません。{hint}",
        name=quoted(category),
        hint=suggestion(category, known),
    )
    raise SetupError(style.say(words))


def _encoded(declaration: dict[str, Any]) -> bytes:
    return (json.dumps(declaration, indent=2, ensure_ascii=False) + "\n").encode(errors="replace")


def _write(data: bytes, destination: Path | None, style: Style) -> None:
    if destination is None:
        output.to_stdout([data], for_people=False)
        return
    # Unlike a report, a declaration holds work that no run can make again.
    size = destination.stat().st_size if destination.is_file() else 0
    if size and (size != len(data) or destination.read_bytes() != data):
        words = Text(
            "{name}: this file exists, and a draft never replaces one; delete it or choose another name",
            "{name}: 既存のファイルは上書きしません。削除するか、別の名前を指定してください",
            name=destination,
        )
        raise SetupError(style.say(words))
    output.to_file([data], destination)


def _missing(report: DeclarationReport) -> list[str]:
    doubts = (doubt for result in report.results for doubt in result.doubts if doubt.code == "not-declared")
    return list(dict.fromkeys(field_name(doubt.pointer) for doubt in doubts))


def _account(
    found: Sorted, others: Sequence[str], missing: Sequence[str], report: DeclarationReport, style: Style
) -> Iterator[str]:
    counts = {section: len(entries) for section, entries in sorted(found.sections.items())}
    counts["spectrum"] = sum("spectrum" in channel for channel in found.channels.values())
    paper = Text("a picture, a document or a hidden file", "画像、文書又は隠しファイルです")
    keys = Text("declare: {keys}", "記載が必要なキー: {keys}", keys=", ".join(missing))
    blocks = {
        Text("Placed:", "配置したファイル:"): [f"  {section}: {n}" for section, n in counts.items() if n],
        Text("Assumed:", "仮定したこと:"): _grouped(found.assumed, style),
        Text("Not placed:", "配置しなかったファイル:"): _grouped(
            [*found.unplaced, *(Note(name, paper) for name in others)], style
        ),
        Text("Left to fill in:", "記入が必要なこと:"): [
            *_grouped(found.to_fill_in, style),
            *[f"  {plain(style.say(keys))}"] * bool(missing),
        ],
        Text("Until this is mended, `check` refuses the draft:", "次を修正するまで `check` は読込不可となります:"): [
            f"  {log_path(f'{error.pointer}: {error.message}')}" for error in report.errors
        ],
    }
    for heading, lines in blocks.items():
        yield from [style.say(heading), *lines] if lines else []


def _grouped(notes: Sequence[Note], style: Style) -> list[str]:
    """Each remark once, above the files that it is about."""
    files: dict[str, list[str]] = {}
    for note in notes:
        files.setdefault(style.say(note.words), []).append(f"    {log_path(note.file)}")
    return [line for words, names in files.items() for line in (f"  {plain(words)}", *names)]
