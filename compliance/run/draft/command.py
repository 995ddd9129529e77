"""Writes the drafted declaration, and a summary of what was placed, assumed and left out."""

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
from compliance.readers.confinement import OUTSIDE
from compliance.readers.files import printable_path
from compliance.reports.escaping import log_path, plain
from compliance.reports.style import Style
from compliance.run import output
from compliance.run.discovery import Found
from compliance.run.draft.corrections import Candidate, load_candidates
from compliance.run.draft.design import Design, merge_evidence, read_design
from compliance.run.draft.inventory import Inventory, Note, take_inventory
from compliance.run.draft.layout import build_layout
from compliance.run.draft.product import sort_into_modes
from compliance.run.draft.sorting import Placement, Sorter
from compliance.run.draft.tables import add_tables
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
    pack = _choose_pack(checker, category, design, design_file, style)
    root = Path(os.path.realpath(folder))
    inventory = take_inventory(root, base, checker.file_cache, target, design.aliases)
    _refuse_if_empty(inventory, folder, style)
    found, evidence = _place_files(design, pack, inventory, load_candidates(inventory.corrections, checker.file_cache))

    begun = (_build_head(pack, root) if pack else {}) | design.keys
    # A product cannot do without its modes, so those of the design stay while the evidence is held back.
    head = {key: value for key, value in begun.items() if key not in evidence or key == "modes"}
    # A table's File cell may name a link that the inventory did not follow.
    within = str(base if design.names_files else root) if options.confine or inventory.has_link_out else None
    report = checker.check_bytes("draft", _encode_json(head | evidence), str(base), within=within)
    is_held_back = _may_pass(report, style) and bool(found.unplaced or found.to_fill_in)
    _write(_encode_json(_build_declaration(head, evidence, found, is_held_back, style)), destination, force, checker)

    # An invalid draft has no results, so the missing keys are then found from its head alone.
    judged = checker.check_bytes("draft", _encode_json(head), str(base)) if report.errors else report
    missing = [key for key in _list_missing_keys(judged) if key not in evidence]
    closing = [_CORRECTIONS_REMINDER] * bool(evidence and inventory.sweeps) + [_HELD_BACK] * is_held_back
    for line in (*_format_summary(found, inventory.others, missing, report, style), *map(style.say, closing)):
        click.echo(line, err=True)


def _refuse_if_empty(inventory: Inventory, folder: Path, style: Style) -> None:
    if not any((inventory.sweeps, inventory.tables, inventory.corrections, inventory.unread, inventory.others)):
        words = Text("{name}: the folder holds no file", "{name}: ファイルがありません", name=folder)
        raise SetupError(style.say(words))


def _may_pass(report: DeclarationReport, style: Style) -> bool:
    return report.status == "pass" or any(style.say(OUTSIDE) in error.message for error in report.errors)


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


def _place_files(
    design: Design, pack: Pack | None, inventory: Inventory, candidates: list[Candidate]
) -> tuple[Placement, dict[str, Any]]:
    """What became of each file, and the keys that name them."""
    if pack:
        found = Sorter(inventory, build_layout(pack), candidates, design.frequencies).sort()
        evidence = merge_evidence(design, found)
    else:
        found, evidence = sort_into_modes(design, inventory, candidates)
    return found, add_tables(design, evidence, inventory.tables, found)


def _build_head(pack: Pack, folder: Path) -> dict[str, Any]:
    category = {"category": pack.name} if load_kind(pack.kind).has_categories else {}
    return {"format": 1, "kind": pack.kind, **category, "name": printable_path(folder.name).strip() or pack.name}


def _build_declaration(
    head: dict[str, Any], evidence: dict[str, Any], found: Placement, is_held_back: bool, style: Style
) -> dict[str, Any]:
    """Whatever could not be placed goes under `metadata.draft`, where `check` ignores it."""
    aside = {
        "spectra": found.spectra,
        "waiting": found.waiting,
        "unplaced": {note.file: style.say(note.words) for note in found.unplaced},
        "held_back": evidence if is_held_back else None,
    }
    declaration = head | ({} if is_held_back else evidence)
    if drafted := {key: value for key, value in aside.items() if value}:
        declaration["metadata"] = (head.get("metadata") or {}) | {"draft": drafted}
    return declaration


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


def _encode_json(declaration: dict[str, Any]) -> bytes:
    return (json.dumps(declaration, indent=2, ensure_ascii=False) + "\n").encode(errors="replace")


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
        files.setdefault(style.say(note.words), []).append(f"    {log_path(note.file)}")
    return [line for words, names in files.items() for line in (f"  {plain(words)}", *names)]
