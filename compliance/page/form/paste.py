"""Cells copied from Excel, as edits of a table. Every choice that is made for the person is said in a note."""

import csv
import io
import json
import re
import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import zip_longest
from typing import Any, NamedTuple

from compliance.errors import InputError
from compliance.page.edits import Edit
from compliance.page.form.controls import Column, Table
from compliance.page.form.keys import NUMBER, Key
from compliance.readers.results.headings import read_heading
from compliance.readers.results.words import is_unit, plain
from compliance.text import LANGUAGES, Text, joined, quoted

_UNIT = re.compile(r"(.*?)\s*[(\[]\s*([^()\[\]]*?)\s*[)\]]")
_RANGE = re.compile(r"\s*(?:[~〜–—;]|\bto\b|(?<=[\dz])\s*-)\s*")
_ENDS = (("start", "low", "開始", "下限"), ("stop", "high", "終了", "上限"))
# The form's names for columns of a laboratory's table, where they differ from the reader's.
_LABORATORY = {"carrier": "measured_frequency", "power": "measured_power", "range": "band"}
_WORDS = {"true": ("y", "有", "あり", "○"), "false": ("n", "無", "なし", "×")}


class _Place(NamedTuple):
    """Where a column of cells goes. `unit` is that of its heading."""

    column: Column
    part: int | None = None  # of a position or a range
    unit: str = ""


class Pasted(NamedTuple):
    edits: list[Edit]
    notes: list[Text]


def pasted(table: Table, cells: str, row: int, column: int, other_modes: Iterable[str] = ()) -> Pasted:
    """The first cell goes to `row` and `column` of what is shown, unless the first row holds headings."""
    items, rows, notes = table.items, _with_units_in_headings(_rows(cells)), list[Text]()
    places = _headings(table, rows[0]) if rows else []
    if _are_headings(places, rows):
        headings = rows.pop(0)
        _refuse_other_modes(headings, places, rows, other_modes)
        if names := [quoted(cell) for cell, place in zip(headings, places, strict=True) if cell and not place]:
            notes.append(
                Text(
                    "Left out, as no column has that name: {names}.",
                    "該当する列がないため除外: {names}。",
                    names=", ".join(names),
                )
            )
    else:
        places = _from_the_cell(table, column, rows[0] if rows else [])
    if any(cell for cells_of_row in rows for cell in cells_of_row[len(places) :]):
        notes.append(Text("Cells beyond the last column were left out.", "最終列より右のセルは除外しました。"))
    assumed: dict[str, Text] = {}
    edits = []
    for index, cells_of_row in zip(_free_rows(items, row, len(rows)), rows, strict=True):
        filled = [(place, cell) for place, cell in zip(places, cells_of_row, strict=False) if place]
        edits += _edits(table, index, items[index] if index < len(items) else None, filled, assumed)
    if assumed:
        units = joined(list(assumed.values()), ", ", "、")
        notes.append(
            Text("Numbers without a unit were taken as: {units}.", "単位のない数値に付けた単位: {units}。", units=units)
        )
    return Pasted(edits, [Text("Rows pasted: {n}.", "{n} 行を貼り付けました。", n=len(rows)), *notes])


def _rows(cells: str) -> list[list[str]]:
    try:
        rows = [[cell.strip() for cell in row] for row in csv.reader(io.StringIO(cells, newline=""), csv.excel_tab)]
    except csv.Error:
        raise InputError(Text("This is not cells of a table.", "表のセルとして読み取れません。")) from None
    return [row for row in rows if any(row)]


def _with_units_in_headings(rows: list[list[str]]) -> list[list[str]]:
    """Units may have a row of their own under the headings."""
    units = [plain(cell).strip("()[]") for cell in rows[1]] if len(rows) > 2 else []
    if not any(units) or not all(is_unit(unit) for unit in units if unit):
        return rows
    headings = [
        f"{name} ({unit})" if name and unit else name for name, unit in zip_longest(rows[0], units, fillvalue="")
    ]
    return [headings, *rows[2:]]


def _refuse_other_modes(
    headings: list[str], places: list[_Place | None], rows: list[list[str]], other_modes: Iterable[str]
) -> None:
    """One mode's measurement must not count for another."""
    others = set(map(_plain, other_modes))
    for index, heading in enumerate(headings):
        if read_heading(heading).column != "mode":
            continue
        modes = {_plain(row[index]) for row in rows if index < len(row) and row[index]}
        if modes & others or (len(modes) > 1 and not places[index]):
            raise InputError(
                Text(
                    "Some rows are of another mode. Paste each mode's own rows, or drop the table's file on the page.",
                    "別のモードの行が含まれています。モードごとに貼り付けるか、表のファイルをこの画面にドロップしてください。",
                )
            )


def names_of_other_modes(declaration: Mapping[str, Any], pointer: str) -> list[str]:
    """Their names and aliases, if `pointer` is within one mode of a product."""
    names: list[str] = []
    for index, mode in enumerate(declaration["modes"] if re.match(r"/modes/\d+/", pointer) else ()):
        if isinstance(mode, dict) and not pointer.startswith(f"/modes/{index}/"):
            aliases = mode.get("aliases")
            names += filter(None, [mode.get("name"), *(aliases if isinstance(aliases, list) else ())])
    return list(map(str, names))


def _free_rows(items: list[Any], first: int, count: int) -> list[int]:
    """A row of text, such as a channel plan, is stepped over."""
    rows = range(min(first, len(items)), len(items) + count)
    return [row for row in rows if row >= len(items) or not isinstance(items[row], str)][:count]


def _plain(text: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


def _names(text: Text, *others: str) -> set[str]:
    return {_plain(name) for name in (*map(text.render, LANGUAGES), *others)}


def _places(column: Column) -> list[_Place]:
    return [_Place(column, part) for part in range(column.key.shape.size)] or [_Place(column)]


def _from_the_cell(table: Table, column: int, first_row: list[str]) -> list[_Place | None]:
    """A range that stands in one cell takes one column of cells, not two."""
    shown = [place for each in table.columns if each.is_shown for place in _places(each)][column:]
    places: list[_Place | None] = []
    while shown:
        place, cell = shown[0], "".join(first_row[len(places) : len(places) + 1])
        is_whole = place.part == 0 and len(_pieces(cell)) == place.column.key.shape.size
        places.append(place)
        del shown[: place.column.key.shape.size if is_whole else 1]
    return places


def _pieces(cell: str) -> list[str]:
    return _RANGE.split(unicodedata.normalize("NFKC", cell))


def _headings(table: Table, cells: list[str]) -> list[_Place | None]:
    known: dict[str, _Place] = {}
    for column in table.columns:
        names = _names(column.key.label, column.key.name)
        known |= dict.fromkeys(names, _Place(column))
        for index, part in enumerate(column.key.parts()):
            for end in _names(part, *(_ENDS[index] if column.key.is_range else "xyz"[index : index + 1])):
                for name in (end, *(name + end for name in names), f"{end}frequency", f"{end}周波数"):
                    known.setdefault(name, _Place(column, index))
    places: list[_Place | None] = []
    for cell in cells:
        place, last = _heading(cell, known) or _laboratory_heading(cell, known), places[-1] if places else None
        # One heading may stand over the cells of a whole range.
        if not cell and last and (following := (last.part or 0) + 1) < last.column.key.shape.size:
            place = last._replace(part=following)
        is_repeated = place and any(each and each[:2] == place[:2] for each in places)
        places.append(None if is_repeated else place)
    return places


def _heading(cell: str, known: dict[str, _Place]) -> _Place | None:
    if place := known.get(_plain(cell)):
        return place
    split = _UNIT.fullmatch(" ".join(unicodedata.normalize("NFKC", cell).split()))
    place = known.get(_plain(split[1])) if split else None
    return place._replace(unit=split[2]) if place and split else None


def _laboratory_heading(cell: str, known: dict[str, _Place]) -> _Place | None:
    """Any heading that is read in a file of results, such as `Max.Level[nW]`."""
    name, unit = read_heading(cell)
    if name == "channel" and unit and name not in known:  # without a unit it may hold channel numbers
        name = "frequency"
    place = known.get(_plain(_LABORATORY.get(name, name))) if name else None
    return place._replace(unit=unit) if place else None


def _are_headings(places: list[_Place | None], rows: list[list[str]]) -> bool:
    return any(places) and not any(re.fullmatch(NUMBER, cell) for cell in rows[0])


def _edits(
    table: Table, index: int, item: Any, cells: list[tuple[_Place, str]], assumed: dict[str, Text]
) -> list[Edit]:
    pointer, is_object = f"{table.pointer}/{index}", bool(table.key.item().shape.keys)
    values: dict[str, Any] = {}
    for place, cell in cells:
        key = place.column.key
        if key.shape.size:
            old = values.get(key.name) or (item.get(key.name) if isinstance(item, dict) else item)
            values[key.name] = _with_part(old, place, cell, assumed)
        else:
            value = _value(place, cell, assumed)
            values[key.name] = [value] if cell and not key.shape.scalar else value
    edits = [] if item is not None else [Edit(op="set", pointer=pointer, value={} if is_object else [])]
    for name, value in values.items():
        if not is_object:
            edits.append(Edit(op="set", pointer=pointer, value=value))
        else:
            edits.append(Edit(op="remove" if value in ("", []) else "set", pointer=f"{pointer}/{name}", value=value))
    return edits


def _with_part(old: Any, place: _Place, cell: str, assumed: dict[str, Text]) -> list[Any]:
    size = place.column.key.shape.size
    parts = [*(old if isinstance(old, list) else ()), *[""] * size][:size]
    pieces = _pieces(cell)
    if not place.part and len(pieces) == size:
        # In "30-1000 MHz" the unit belongs to both ends.
        ends_in = re.fullmatch(rf"{NUMBER}\s*(\D*)", pieces[-1])
        place = place._replace(unit=(ends_in and ends_in[1]) or place.unit)
        return [_value(place, piece, assumed) for piece in pieces]
    parts[place.part or 0] = _value(place, cell, assumed)
    return parts if any(parts) else []


def _value(place: _Place, cell: str, assumed: dict[str, Text]) -> Any:
    key = place.column.key if place.column.key.shape.scalar else place.column.key.item()
    if key.shape.choices:
        return _choice(key, cell)
    number = unicodedata.normalize("NFKC", cell).replace("−", "-")
    if not re.fullmatch(NUMBER, number):
        return cell
    if key.shape.scalar != "string":
        with suppress(ValueError):
            return json.loads(number)
    if not key.unit:
        return cell
    if not place.unit:
        assumed[key.name] = Text("{name} in {unit}", "{name} {unit}", name=key.label, unit=place.column.unit)
    return f"{number} {place.unit or place.column.unit}"


def _choice(key: Key, cell: str) -> Any:
    for word, label in key.shape.choices.items():
        if cell.casefold() in _WORDS.get(word, ()) or (_plain(cell) and _plain(cell) in _names(label, word)):
            return word == "true" if key.shape.scalar == "boolean" else word
    return cell
