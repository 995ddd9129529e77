"""Writes the drafted declaration, and a summary of what was placed, assumed and left out."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from compliance.base.facts import field_name
from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.engine.report import DeclarationReport
from compliance.engine.rulebook import Pack
from compliance.errors import SetupError
from compliance.reports.escaping import log_path, plain
from compliance.reports.style import Style
from compliance.run import output
from compliance.run.discovery import Found
from compliance.run.draft.design import Design, read_design
from compliance.run.draft.drafting import draft, encode_json
from compliance.run.draft.inventory import Inventory, Note, Source
from compliance.run.draft.layout import build_layout
from compliance.run.draft.sorting import Placement
from compliance.run.overwriting import guard_output
from compliance.text import Text, quoted, suggestion

_HELD_BACK = Text(
    "What was placed would pass, but the open points above may hide a fail. So the entries wait in "
    "`metadata.draft.held_back`: settle those points, then move the entries to the top level.",
    "配置した測定データだけでは適合となりますが、上記の未解決の点に不適合が含まれる可能性があるため、項目を "
    "`metadata.draft.held_back` に保留しました。解決してから最上位に移してください。",
)
_CORRECTIONS_REMINDER = Text(
    'Levels are taken as they stand, at the antenna port unless they are field strengths. Add any other "correction", '
    'and "plane": "eirp" where it applies. List every channel, not only those measured.',
    'レベルは記載のまま、電界強度以外は空中線端子の値として扱います。必要に応じて "correction" や "plane": "eirp" を'
    "追加してください。チャネルは測定していないものも全て記載してください。",
)


def run_draft(
    folder: Path,
    category: str | None,
    destination: Path | None,
    options: Options,
    design_file: Path | None = None,
    force: bool = False,
) -> None:
    checker, style = Checker(options), Style(options.language)
    destination = None if destination == Path("-") else destination
    target = Path(os.path.realpath(destination)) if destination else None
    base = Path(os.path.realpath(destination.parent if destination else "."))
    design = read_design(design_file, base, checker, style) if design_file else Design({}, category or "")
    design = design._replace(pack=_choose_pack(checker, category, design, design_file, style))
    inventory, found, head, evidence, report, is_held_back, declaration = draft(
        design, Source(Path(os.path.realpath(folder)), base, skip=target), checker
    )
    _refuse_if_empty(inventory, folder, style)
    _write(encode_json(declaration), destination, force, checker)

    # An invalid draft has no results, so the missing keys are then found from its head alone.
    judged = checker.check_bytes("draft", encode_json(head), str(base)) if report.errors else report
    missing = [key for key in _list_missing_keys(judged) if key not in evidence]
    closing = [_CORRECTIONS_REMINDER] * bool(evidence and inventory.sweeps) + [_HELD_BACK] * is_held_back
    for line in (*_format_summary(found, inventory.others, missing, report, style), *map(style.say, closing)):
        click.echo(line, err=True)


def _refuse_if_empty(inventory: Inventory, folder: Path, style: Style) -> None:
    if not any((inventory.sweeps, inventory.tables, inventory.corrections, inventory.unread, inventory.others)):
        words = Text("{name}: the folder holds no file", "{name}: ファイルがありません", name=folder)
        raise SetupError(style.say(words))


def _choose_pack(
    checker: Checker, category: str | None, design: Design, name: Path | None, style: Style
) -> Pack | None:
    """None for a product, whose modes each have their own."""
    if design.modes and not category:
        return None
    pack = _find_pack(checker, category or design.category, style)
    if pack.name != design.category:
        words = Text("{name} is of category {its}", "{name} の区分は {its} です", name=name, its=design.category)
        raise SetupError(style.say(words))
    return pack


def _find_pack(checker: Checker, category: str, style: Style) -> Pack:
    rulebook, edition = checker.rulebook, checker.options.edition
    if category in rulebook.names and (pack := rulebook.pack(category, edition)) and build_layout(pack).masks:
        return pack
    known = [name for name in rulebook.names if (pack := rulebook.pack(name, edition)) and build_layout(pack).masks]
    words = Text(
        "{name} is no category with measured emissions in this edition; {hint}",
        "{name} は、この版で測定データを扱う区分ではありません。{hint}",
        name=quoted(category),
        hint=suggestion(category, known),
    )
    raise SetupError(style.say(words))


def _write(data: bytes, destination: Path | None, force: bool, checker: Checker) -> None:
    if destination is None:
        output.to_stdout([data], for_people=False)
        return
    is_same = destination.is_file() and destination.stat().st_size == len(data) and destination.read_bytes() == data
    if not (force or is_same):
        guard_output(destination, checker, Found(), must_be_new=True)
    output.to_file([data], destination)


def _list_missing_keys(report: DeclarationReport) -> list[str]:
    doubts = (doubt for result in report.results for doubt in result.doubts if doubt.code == "not-declared")
    return list(dict.fromkeys(field_name(doubt.pointer) for doubt in doubts))


def _format_summary(
    found: Placement, others: Sequence[str], missing: Sequence[str], report: DeclarationReport, style: Style
) -> Iterator[str]:
    paper = Text("a picture, a document or a hidden file", "画像、文書又は隠しファイルです")
    keys = Text("declare: {keys}", "記載が必要なキー: {keys}", keys=", ".join(missing))
    blocks = {
        Text("Placed:", "配置したファイル:"): [f"  {section}: {n}" for section, n in found.counts.items() if n],
        Text("Assumed:", "仮定したこと:"): _group_notes(found.assumed, style),
        Text("Not placed:", "配置しなかったファイル:"): _group_notes(
            [*found.unplaced, *(Note(name, paper) for name in others)], style
        ),
        Text("Left to fill in:", "記入が必要なこと:"): [
            *_group_notes(found.to_fill_in, style),
            *[f"  {plain(style.say(keys))}"] * bool(missing),
        ],
        Text("Until this is mended, `check` refuses the draft:", "次を修正するまで `check` は読込不可となります:"): [
            f"  {log_path(f'{error.pointer}: {error.message}')}" for error in report.errors
        ],
    }
    for heading, lines in blocks.items():
        yield from [style.say(heading), *lines] if lines else []


def _group_notes(notes: Sequence[Note], style: Style) -> list[str]:
    """Each remark once, above the files that it is about."""
    files: dict[str, list[str]] = {}
    for note in notes:
        files.setdefault(style.say(note.in_full), []).append(f"    {log_path(note.file)}")
    return [line for words, names in files.items() for line in (f"  {plain(words)}", *names)]
