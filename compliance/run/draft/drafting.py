"""Places a folder's files in a design. The command and the page both call `draft`, which writes nothing."""

import json
from pathlib import Path
from typing import Any, NamedTuple

from compliance.engine.checker import Checker
from compliance.engine.report import DeclarationReport
from compliance.engine.rulebook import Pack
from compliance.kinds import load_kind
from compliance.readers.confinement import OUTSIDE
from compliance.readers.files import printable_path
from compliance.reports.style import Style
from compliance.run.draft.corrections import Candidate, load_candidates
from compliance.run.draft.design import Design, merge_evidence
from compliance.run.draft.inventory import Inventory, Source, take_inventory
from compliance.run.draft.layout import build_layout
from compliance.run.draft.product import sort_into_modes
from compliance.run.draft.sorting import Placement, Sorter
from compliance.run.draft.tables import add_tables


class Draft(NamedTuple):
    inventory: Inventory
    found: Placement
    head: dict[str, Any]  # the keys that name no new file
    evidence: dict[str, Any]  # the keys that do
    report: DeclarationReport  # on both together
    is_held_back: bool
    declaration: dict[str, Any]


def draft(design: Design, source: Source, checker: Checker) -> Draft:
    style, pack = Style(checker.options.language), design.pack
    inventory = take_inventory(source, checker.file_cache, design.aliases)
    found, evidence = _place_files(design, inventory, load_candidates(inventory.corrections, checker.file_cache))
    found.to_fill_in = [note for note in found.to_fill_in if not inventory.choice(note.file).is_checked]

    begun = (_build_head(pack, source.folder) if pack else {}) | design.keys
    # A product cannot do without its modes, so those of the design stay while the evidence is held back.
    head = {key: value for key, value in begun.items() if key not in evidence or key == "modes"}
    # A table's File cell may name a link that the inventory did not follow.
    is_confined = checker.options.confine or inventory.has_link_out
    within = str(source.base if design.named else source.folder) if is_confined else None
    report = checker.check_bytes("draft", encode_json(head | evidence), str(source.base), within=within)
    is_held_back = _may_pass(report, style) and bool(found.unplaced or found.to_fill_in)
    declaration = _build_declaration(head, evidence, found, is_held_back, style)
    return Draft(inventory, found, head, evidence, report, is_held_back, declaration)


def encode_json(declaration: dict[str, Any]) -> bytes:
    return (json.dumps(declaration, indent=2, ensure_ascii=False) + "\n").encode(errors="replace")


def _place_files(design: Design, inventory: Inventory, candidates: list[Candidate]) -> tuple[Placement, dict[str, Any]]:
    """What became of each file, and the keys that name them."""
    if design.pack:
        found = Sorter(inventory, build_layout(design.pack), candidates, design.frequencies).sort()
        evidence = merge_evidence(design, found)
    else:
        found, evidence = sort_into_modes(design, inventory, candidates)
    evidence = add_tables(design, evidence, inventory, found)
    found.unplaced = [
        note for note in found.unplaced if note.file not in found.attached and not inventory.is_left_out(note.file)
    ]
    return found, evidence


def _may_pass(report: DeclarationReport, style: Style) -> bool:
    return report.status == "pass" or any(style.say(OUTSIDE) in error.message for error in report.errors)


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
        "unplaced": {note.file: style.say(note.in_full) for note in found.unplaced},
        "held_back": evidence if is_held_back else None,
    }
    declaration = head | ({} if is_held_back else evidence)
    if drafted := {key: value for key, value in aside.items() if value}:
        declaration["metadata"] = (head.get("metadata") or {}) | {"draft": drafted}
    return declaration
