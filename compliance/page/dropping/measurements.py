"""Asks `draft` where measurements belong, and lays its answer out as a row for each file."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import zip_longest
from pathlib import Path

from compliance.base.facts import between
from compliance.engine.checker import Checker
from compliance.errors import InputError
from compliance.evidence.results.labels import mode_named
from compliance.page.dropping.proposal import Asked, Proposal, Row
from compliance.page.edits import Edit, edited, parse
from compliance.page.folder import encode
from compliance.readers.corrections import detect_corrections
from compliance.readers.json_document import pointer_to
from compliance.run.draft.choices import LEFT_OUT, SPECTRUM, Choice
from compliance.run.draft.design import Design, parse_design
from compliance.run.draft.drafting import Draft, draft
from compliance.run.draft.inventory import Inventory, Source, TableFile
from compliance.run.draft.layout import build_layout
from compliance.run.draft.sorting import SETTINGS, Placement
from compliance.text import Text

_PAPER = Text("figures in a picture or a document are not judged", "画像や文書の中の数値は判定しません")


def propose_measurements(asked: Asked, source: Source, names: Sequence[str], checker: Checker) -> Proposal:
    """`names` are those of the source's files in the declaration."""
    keys, text = _with_aliases(asked)
    report = checker.check_bytes(asked.file, encode(text), str(source.base))
    if report.errors:
        return Proposal([Row(name, "other") for name in names], errors=report.errors, is_design_invalid=True)
    design = parse_design(encode(text), source.base, report, checker)
    earlier = _earlier_corrections(design, source.base, checker)
    choices = {**asked.choices, **{name: Choice(LEFT_OUT) for name in design.named if name not in earlier}}
    only = None if source.only is None else list(dict.fromkeys([*source.only, *earlier.values()]))
    drafted = draft(design, source._replace(only=only, choices=choices), checker)

    rows = _list_rows(drafted, design, earlier.keys() - set(names))
    edits = keys + list(_list_changes("", design.keys, drafted.evidence))
    strange = _find_strange_modes(drafted.inventory, design)
    parts = list(design.modes.values()) or [design]
    layouts = [build_layout(part.pack) for part in parts if part.pack]
    return Proposal(
        rows,
        edits + _record_left_out(asked, design, rows),
        drafted.report.errors,
        sections=[*dict.fromkeys(name for each in layouts for name in each.masks)]
        + [SPECTRUM] * any(each.has_states for each in layouts),
        modes=list(design.modes),
        channels=sorted({each for part in parts for each in part.frequencies} | drafted.found.channels.keys()),
        corrections=[
            each.name for each in drafted.inventory.corrections if not drafted.inventory.is_left_out(each.name)
        ],
        strange_modes=sorted({*asked.aliases, *strange}),
        unmatched_modes=len(strange),
    )


def _set(pointer: str, value: object) -> Edit:
    return Edit(op="set", pointer=pointer, value=value)


def _list_changes(pointer: str, before: object, after: object) -> Iterator[Edit]:
    """Drafting only adds, so what was there keeps its order and its digits."""
    if isinstance(before, dict) and isinstance(after, dict):
        for key, value in after.items():
            yield from _list_changes(pointer + pointer_to([key]), before.get(key), value)
    elif isinstance(before, list) and isinstance(after, list):
        for index, (old, new) in enumerate(zip_longest(before, after)):
            yield from _list_changes(f"{pointer}/{index}", old, new)
    elif before != after:
        yield _set(pointer, after)


def _with_aliases(asked: Asked) -> tuple[list[Edit], str]:
    """The edits that add the aliases which the person has chosen, and the text with them."""
    modes = parse(asked.text).get("modes")
    edits = []
    for index, mode in enumerate(modes if isinstance(modes, list) and any(asked.aliases.values()) else ()):
        if added := [label for label, meant in asked.aliases.items() if meant == str(index)]:
            edits.append(_set(f"/modes/{index}/aliases", [*(mode.get("aliases") or ()), *added]))
    return edits, edited(asked.text, edits)


def _earlier_corrections(design: Design, base: Path, checker: Checker) -> dict[str, Path]:
    """A cable's loss that came with the first sweeps holds for later ones too."""
    found = {}
    for name in design.named:
        with suppress(InputError):
            if checker.file_cache.get(base / name, detect_corrections)[0]:
                found[name] = base / name
    return found


def _record_left_out(asked: Asked, design: Design, rows: Sequence[Row]) -> list[Edit]:
    """Whoever reads the declaration later sees what was not judged."""
    names = [name for name, choice in asked.choices.items() if choice.place == LEFT_OUT]
    drafted = (design.keys.get("metadata") or {}).get("draft")
    before = drafted.get("left_out") if isinstance(drafted, dict) else None
    listed = [row.name for row in rows]
    after = [name for name in before if name not in listed] + names if isinstance(before, list) else names
    if after:
        return [_set("/metadata/draft/left_out", after)]
    return [Edit(op="remove", pointer="/metadata/draft/left_out")] if before else []


def _find_strange_modes(inventory: Inventory, design: Design) -> set[str]:
    tables = (each for each in inventory.tables if not inventory.is_left_out(each.name))
    labels = {label for table in tables if not inventory.choice(table.name).modes for label in _list_modes(table)}
    return {label for label in labels if design.modes and mode_named(label, design.aliases) is None}


def _list_modes(table: TableFile) -> list[str]:
    return list(dict.fromkeys(row.labels["mode"].text for row in table.rows if "mode" in row.labels))


def _list_rows(drafted: Draft, design: Design, unlisted: set[str]) -> list[Row]:
    rows = {row.name: row for row in _list_files(drafted.inventory)}
    _add_places(rows, drafted.found)
    _add_notes(rows, drafted.found)
    for name in rows.keys() & set(design.named):
        rows[name] = Row(name, rows[name].kind, is_declared=True)
    return [row for row in rows.values() if row.name not in unlisted]


def _list_files(inventory: Inventory) -> Iterator[Row]:
    for table in inventory.tables:
        yield Row(table.name, "table", asks=_find_open_keys(table), named_modes=_list_modes(table))
    for sweep in inventory.sweeps:
        yield Row(sweep.name, "sweep", span=between(*sweep.span), named_modes=sweep.hints.modes)
    yield from (Row(each.name, "correction") for each in inventory.corrections)
    yield from (Row(note.file, "unread") for note in inventory.unread)
    yield from (Row(name, "other", _PAPER) for name in inventory.others)


def _find_open_keys(table: TableFile) -> list[str]:
    levels = [row for row in table.rows if "level" in row.figures]
    sections = ["section"] * any(
        "section" not in row.labels for row in table.rows if "level" in row.figures or "file" in row.labels
    )
    return sections + [
        key for key in ("detector", "rbw") if any(key not in {*row.labels, *row.figures} for row in levels)
    ]


def _add_places(rows: Mapping[str, Row], found: Placement) -> None:
    for place in found.places:
        row = rows[place.file]
        row.why, row.entry, row.channel = place.why, place.entry, place.channel
        row.sections, row.modes = place.sections, [*row.modes, *place.modes]
    for name, keys in found.unstated.items():
        rows[name].asks = [key for key in SETTINGS if key in keys]
    for name in found.attached & rows.keys():
        users = sum(name in row.corrections for row in rows.values())
        rows[name].why = Text("files that it corrects: {n}", "{n} 個のファイルに適用します", n=users)


def _add_notes(rows: dict[str, Row], found: Placement) -> None:
    for note in found.assumed:
        if rows[note.file].kind != "table":  # its controls show that
            rows[note.file].assumed.append(note.words)
    for note in found.to_fill_in:  # one may be about a channel
        rows.setdefault(note.file, Row(note.file, "channel")).to_fill_in.append(note.words)
    for note in found.unplaced:
        rows[note.file].why, rows[note.file].is_unplaced = note.words, True
    for entry in found.spectra:  # it is in no channel yet
        rows[entry["file"]].is_unplaced |= rows[entry["file"]].sections == [SPECTRUM]
