"""Chooses the control for each value, and what is shown at once. A value that fits no control is shown as JSON."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from compliance.page.form.controls import Column, Control, Field, Group, Input, Row, Table
from compliance.page.form.keys import Key, Shape, unit_of
from compliance.readers.json_document import pointer_to
from compliance.text import Text, verbatim

_MOST_ROWS = 200  # until the rest are asked for
_FEW_ROWS = 6  # whose details are open
_FEW_LETTERS = 10  # that fit a narrow column
_FEW_KEYS = 4  # of which none is folded away
# The keys that most people fill, in their order. Any other model shows those of its example.
_USUAL = {
    "Channel": ("frequency", "measured_frequency", "measured_power", "occupied_bandwidth"),
    "Entry": ("band", "level", "frequency", "rbw", "file"),
    "ResultsFile": ("file", "section", "mode", "detector", "rbw"),
    "Spectrum": ("file", "rbw", "detector"),
    "Stage": ("loss", "gain", "file"),
    "Victim": ("name", "preset", "bandwidth", "noise_figure"),
    "Power": ("rated", "measured"),
    "Exposure": ("distance",),
    "Emitter": ("name", "frequency", "power", "position", "gain"),
    "Filing": ("applicant", "maker", "model", "serial_number", "laboratory", "report_number", "test_date"),
}
_RATINGS = {"measured": "rated", "measured_frequency": "frequency"}
_UNKNOWN = Text("The form does not know this key. Empty it to remove it.", "不明なキーです。空欄にすると削除されます。")


class Layout:
    """`asked` holds the pointers that a person asked to see, though they are empty. `*` stands for every row."""

    def __init__(self, asked: Iterable[str] = ()) -> None:
        self._asked = set(asked)
        self._above = {each[:end] for each in self._asked for end, letter in enumerate(each) if letter == "/"}
        self.tables: dict[str, Table] = {}

    def is_asked(self, pointer: str) -> bool:
        return pointer in self._asked or pointer in self._above

    def control(self, key: Key, value: Any, pointer: str, shared: Any = None) -> Control:
        """`shared` is the product's value, which holds for a mode that has none."""
        shape = key.shape
        if value is None:
            return self._empty(key, pointer, shared)
        if isinstance(value, dict) and (shape.keys or shape.named):
            return self.group(key, value, pointer, shared)
        if isinstance(value, list) and shape.item:
            return self._list(key, value, pointer, shared)
        if isinstance(value, dict | list) or not shape.scalar:
            return _as_json(key, value, pointer)
        if pointer in self._above and not shape.item and not shape.is_scalar:
            return self.group(key, {}, pointer)
        return _field(key, value, pointer, shared)

    def _empty(self, key: Key, pointer: str, shared: Any) -> Control:
        shape = key.shape
        if shape.scalar and (shape.is_scalar or pointer not in self._above):
            return _field(key, None, pointer, shared)
        if shape.item and (shape.scalar or not shape.keys):
            return self._list(key, [], pointer, shared)
        return self.group(key, {}, pointer, shared) if shape.keys or shape.named else _as_json(key, None, pointer)

    def group(self, key: Key, value: Mapping[str, Any], pointer: str, shared: Any = None) -> Group:
        group, keys = Group(pointer, key), _in_order(key)
        for name in {**keys, **value, **self._names_asked(key, pointer)}:
            inner, own = pointer + pointer_to([name]), keys.get(name) or _other_key(name, key.shape)
            inherited = shared.get(name) if isinstance(shared, dict) else None
            own = _like_its_rating(own, [value, shared])
            is_shown = own.is_usual or name in value or self.is_asked(inner)
            (group.shown if is_shown else group.folded).append(self.control(own, value.get(name), inner, inherited))
        return group

    def _names_asked(self, key: Key, pointer: str) -> dict[str, None]:
        steps = (each[len(pointer) + 1 :] for each in sorted(self._asked) if each.startswith(pointer + "/"))
        names = (step.replace("~1", "/").replace("~0", "~") for step in steps if step and "/" not in step)
        return dict.fromkeys(names if key.shape.named else ())

    def _list(self, key: Key, items: list[Any], pointer: str, shared: Any) -> Control:
        if not key.item().shape.is_scalar:
            return self._table(key, items, pointer, bool(shared) and not items)
        size = key.shape.size
        if any(isinstance(item, dict | list) for item in items) or 0 < size < len(items):
            return _as_json(key, items, pointer)
        count = size or len(items) + (not items or self.is_asked(f"{pointer}/{len(items)}"))
        names = key.parts() or [verbatim(str(index + 1)) for index in range(count)]
        inputs = []
        for index in range(count):
            example = _at(key.example, index if size else 0)
            own = replace(key.item(), example=example, default=_at(key.default, index), unit=_unit(key, items))
            one = _input(own, _at(items, index), f"{pointer}/{index}", None if items else _at(shared, index))
            inputs.append(replace(one, part=names[index]))
        return Field(pointer, key, inputs, "tuple" if size else "list", "" if size else f"{pointer}/")

    def _table(self, key: Key, items: list[Any], pointer: str, is_inherited: bool) -> Table:
        keys = _in_order(key.item())
        columns = [self._column(each, items, pointer) for each in keys.values() if each.shape.fits_a_cell]
        if not keys and key.item().shape.size:
            columns = [Column(key.item(), _unit(key, items), True, True)]
        table = self.tables[pointer] = Table(pointer, key, columns, [], items, is_inherited)
        has_blank = self.is_asked(f"{pointer}/{len(items)}") or not (items or is_inherited)
        for index in range(len(items) + has_blank):
            if index < _MOST_ROWS or self.is_asked(f"{pointer}/{index}") or self.is_asked(f"{pointer}/all"):
                table.rows.append(self._row(table, keys, _at(items, index), index))
        return table

    def _column(self, key: Key, items: list[Any], pointer: str) -> Column:
        values = [item[key.name] for item in items if isinstance(item, dict) and key.name in item]
        key, is_fixed = _like_its_rating(key, items), key.is_required or bool(values)
        is_asked = any(self.is_asked(f"{pointer}/{row}/{key.name}") for row in ("*", *range(len(items) + 1)))
        is_usual = key.is_usual and f"{pointer}/*/-{key.name}" not in self._asked
        is_wide = any(isinstance(value, str) and len(value) > _FEW_LETTERS for value in values)
        return Column(key, _unit(key, values), is_fixed or is_asked or is_usual, is_fixed, is_wide)

    def _row(self, table: Table, keys: Mapping[str, Key], item: Any, index: int) -> Row:
        row, key = Row(f"{table.pointer}/{index}", index + 1), table.key.item()
        if not keys or not isinstance(item, dict | None) or (item is None and f"{row.pointer}/text" in self._asked):
            scalar = replace(key, shape=Shape(key.shape.scalar), unit="") if key.shape.scalar else key
            row.whole = self.control(scalar, item, row.pointer)
            return row
        rest = dict(item or {})
        for column in (each for each in table.columns if each.is_shown):
            name = column.key.name
            cell = self.control(replace(column.key, unit=column.unit), rest.get(name), f"{row.pointer}/{name}")
            row.cells.append(cell if isinstance(cell, Field) else None)
            rest[name] = rest.get(name)
            if isinstance(cell, Field):
                del rest[name]
        self._add_details(row, table, keys, item, rest)
        return row

    def _add_details(self, row: Row, table: Table, keys: Mapping[str, Key], item: Any, rest: dict[str, Any]) -> None:
        """What does not fit the row's cells folds out below it."""
        others = {
            name: replace(each, is_usual=each.is_usual or not item or not rest)
            for name, each in keys.items()
            if name in rest or not each.shape.fits_a_cell
        }
        row.has_details, row.holds_more = bool(others or rest), bool(rest)
        is_asked = any(self.is_asked(row.pointer + pointer_to([name])) for name in (*others, *rest, "details"))
        is_needed = bool(rest) or any(each.is_required for each in others.values())
        if is_asked or (is_needed and len(table.items) <= _FEW_ROWS and f"{row.pointer}/-details" not in self._asked):
            row.details = self.group(
                replace(table.key.item(), shape=Shape(keys=others), example=None), rest, row.pointer
            )


def _in_order(key: Key) -> dict[str, Key]:
    """The keys of an object, with the usual ones marked."""
    keys, model = key.shape.keys, key.shape.model.removeprefix("Shared")
    example = _at(key.example, 0) if isinstance(key.example, list) else key.example
    usual = _USUAL.get(model) or ("name", *(example if isinstance(example, dict) and model else ()))
    is_small = bool(model) and len(keys) <= _FEW_KEYS and model not in _USUAL
    return {
        name: replace(keys[name], is_usual=True) if is_small or name in usual or keys[name].is_required else keys[name]
        for name in (*_USUAL.get(model, ["name"]), *keys)
        if name in keys
    }


def _other_key(name: str, parent: Shape) -> Key:
    return Key(name, verbatim(name or '""'), verbatim("") if parent.named else _UNKNOWN, parent.named or Shape())


def _at(items: Any, index: int) -> Any:
    return items[index] if isinstance(items, list) and index < len(items) else None


def _unit(key: Key, values: list[Any]) -> str:
    """That of the values beside it, if they agree."""
    flat = (each for value in values for each in (value if isinstance(value, list) else [value]))
    units = set(filter(None, map(unit_of, flat)))
    return units.pop() if key.unit and len(units) == 1 else key.unit


def _like_its_rating(key: Key, objects: list[Any]) -> Key:
    """A measured value starts with the unit of the value that it is compared with."""
    rating = _RATINGS.get(key.name)
    unit = _unit(key, [each.get(rating) for each in objects if isinstance(each, dict)])
    # An example in mW would mislead where a bare number is taken as mW/MHz.
    return key if unit == key.unit else replace(key, unit=unit, example=None)


def _text(value: Any) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    return getattr(value, "digits", None) or json.dumps(value, ensure_ascii=False)


def _hint(key: Key, shared: Any) -> Text | None:
    def words(value: Any) -> Text:
        return key.shape.choices.get(_text(value)) or verbatim(_text(value))

    if shared is not None:
        return Text("shared: {value}", "共通: {value}", value=words(shared))
    if key.default is not None:
        return Text("default: {value}", "既定: {value}", value=words(key.default))
    example = _at(key.example, 0) if isinstance(key.example, list) else key.example
    if key.shape.choices or example is None or isinstance(example, dict | list):
        return None
    return Text("e.g. {value}", "例: {value}", value=_text(example))


def _input(key: Key, value: Any, pointer: str, shared: Any) -> Input:
    text, choices = _text(value), key.shape.choices
    if choices and text and text not in choices:
        choices = {**choices, text: verbatim(text)}
    unit = key.unit and (unit_of(value) or unit_of(shared) or key.unit)
    return Input(pointer, text, key.shape.scalar, unit, _hint(key, shared), choices)


def _field(key: Key, value: Any, pointer: str, shared: Any) -> Field:
    return Field(pointer, key, [_input(key, value, pointer, shared)], more="" if key.shape.is_scalar else f"{pointer}/")


def _as_json(key: Key, value: Any, pointer: str) -> Field:
    return Field(pointer, key, [Input(pointer, "" if value is None else json.dumps(value, ensure_ascii=False), "json")])
