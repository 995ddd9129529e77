"""Adds a folder's tables to `results`. A table's path supplies a mode or a section only where the table has none."""

from collections.abc import Sequence
from typing import Any

from compliance.run.draft.design import Design
from compliance.run.draft.inventory import Note, TableFile
from compliance.run.draft.layout import RECEIVER
from compliance.run.draft.names import State
from compliance.run.draft.product import ask_for_one_mode
from compliance.run.draft.sorting import Placement
from compliance.text import Text

_Item = str | dict[str, Any]
_NO_SECTION = Text(
    'nothing says what its levels are; add it to `results` with a "section", or name it spurious or rx',
    'レベルの試験項目が不明です。"section" を付けて `results` に追加するか、'
    "名前に「不要発射」又は「受信」を付けてください",
)


def add_tables(
    design: Design, evidence: dict[str, Any], tables: Sequence[TableFile], found: Placement
) -> dict[str, Any]:
    named = {
        _file_of(item) for keys in (design.keys, *design.keys.get("modes", ())) for item in keys.get("results") or ()
    }
    items = [item for table in tables if table.name not in named and (item := _build_item(table, design, found))]
    found.counts["results"] = len(items)
    if not items:
        return evidence
    added = {"results": [*(design.keys.get("results") or ()), *items]}
    if design.modes:  # a mode's own list replaces the product's
        added["modes"] = [
            mode | {"results": [*mode["results"], *items]} if mode.get("results") else mode
            for mode in evidence["modes"]
        ]
    return evidence | added


def _file_of(item: _Item) -> str:
    return item if isinstance(item, str) else item["file"]


def _build_item(table: TableFile, design: Design, found: Placement) -> _Item | None:
    """None if the table cannot be placed, which is then noted."""
    keys = {}
    unnamed = [row for row in table.rows if "section" not in row.labels]
    if any("level" in row.figures or "file" in row.labels for row in unnamed):
        if not (section := _find_section(table, design)):
            found.unplaced.append(Note(table.name, _NO_SECTION))
            return None
        keys["section"] = section
    modeless = [row for row in table.rows if "mode" not in row.labels]
    if design.modes and modeless:
        sections = {row.labels["section"].text if "section" in row.labels else keys.get("section") for row in modeless}
        modes = list(design.modes) if len(design.modes) == 1 else table.hints.modes
        if len(modes) == 1 and len(modeless) == len(table.rows):
            keys["mode"] = modes[0]
        elif sections != {RECEIVER}:
            found.unplaced.append(Note(table.name, ask_for_one_mode(design)))
            return None
    for key, value in keys.items():
        words = Text('"{key}" is taken to be {value}', '"{key}" は {value} とみなしました', key=key, value=value)
        found.assumed.append(Note(table.name, words))
    return {"file": table.name, **keys} if keys else table.name


def _find_section(table: TableFile, design: Design) -> str | None:
    if design.category == "satellite-if":
        return "leakage"
    if table.hints.state is State.RECEIVING:
        return RECEIVER
    return "unwanted_emissions" if table.hints.state is State.TRANSMITTING and table.hints.is_unwanted else None
