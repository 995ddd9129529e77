"""Adds a folder's tables to `results`. A table's path supplies a mode or a section only where the table has none."""

from typing import Any

from compliance.run.draft.design import Design
from compliance.run.draft.inventory import Inventory, Note, Remark, TableFile
from compliance.run.draft.layout import RECEIVER
from compliance.run.draft.names import State
from compliance.run.draft.product import ask_for_one_mode
from compliance.run.draft.sorting import CHOSEN, Place, Placement
from compliance.text import Text

_Item = str | dict[str, Any]
_NO_SECTION = Remark(
    Text("nothing says what its levels are", "レベルの試験項目が不明です"),
    Text(
        'add it to `results` with a "section", or name it spurious or rx',
        '"section" を付けて `results` に追加するか、名前に「不要発射」又は「受信」を付けてください',
    ),
)
_BY_NAME = Text("its name says what its levels are", "名前から試験項目を判断しました")
_BY_HEADINGS = Text("its headings say what was measured", "見出しから試験項目を判断しました")


def add_tables(design: Design, evidence: dict[str, Any], inventory: Inventory, found: Placement) -> dict[str, Any]:
    named = {
        _file_of(item) for keys in (design.keys, *design.keys.get("modes", ())) for item in keys.get("results") or ()
    }
    tables = [each for each in inventory.tables if each.name not in named and not inventory.is_left_out(each.name)]
    items = [item for table in tables if (item := _build_item(table, design, inventory, found))]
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


def _build_item(table: TableFile, design: Design, inventory: Inventory, found: Placement) -> _Item | None:
    """None if the table cannot be placed, which is then noted."""
    choice = inventory.choice(table.name)
    chosen: dict[str, Any] = {"section": choice.place, "mode": list(choice.modes), **choice.settings}
    corrections = [name for name in choice.corrections or () if not inventory.is_left_out(name)]
    chosen["correction"] = list(map(inventory.correction, corrections))
    chosen = {key: value for key, value in chosen.items() if value}
    assumed = _assume_keys(table, design, chosen)
    if isinstance(assumed, Remark):
        found.unplaced.append(Note(table.name, *assumed))
        return None
    for key, value in assumed.items():
        words = Text('"{key}" is taken to be {value}', '"{key}" は {value} とみなしました', key=key, value=value)
        found.assumed.append(Note(table.name, words))
    found.attached.update(corrections)
    item = {"file": table.name, **assumed, **chosen}
    why = CHOSEN if choice.place else _BY_NAME if "section" in assumed else _BY_HEADINGS
    modes = choice.modes or ([assumed["mode"]] if "mode" in assumed else [])
    found.places.append(Place(table.name, [item["section"]] if "section" in item else [], why, item, modes=modes))
    return item if assumed or chosen else table.name


def _assume_keys(table: TableFile, design: Design, chosen: dict[str, Any]) -> dict[str, str] | Remark:
    """The section and the mode that neither the table nor the person gives, or why they are unknown."""
    keys = {}
    unnamed = [row for row in table.rows if "section" not in row.labels]
    if "section" not in chosen and any("level" in row.figures or "file" in row.labels for row in unnamed):
        if not (section := _find_section(table, design)):
            return _NO_SECTION
        keys["section"] = section
    modeless = [row for row in table.rows if "mode" not in row.labels]
    if design.modes and modeless and "mode" not in chosen:
        given = (keys | chosen).get("section")
        sections = {row.labels["section"].text if "section" in row.labels else given for row in modeless}
        modes = list(design.modes) if len(design.modes) == 1 else table.hints.modes
        if len(modes) == 1 and len(modeless) == len(table.rows):
            keys["mode"] = modes[0]
        elif sections != {RECEIVER}:
            return ask_for_one_mode(design)
    return keys


def _find_section(table: TableFile, design: Design) -> str | None:
    if design.category == "satellite-if":
        return "leakage"
    if table.hints.state is State.RECEIVING:
        return RECEIVER
    return "unwanted_emissions" if table.hints.state is State.TRANSMITTING and table.hints.is_unwanted else None
