"""What each key may hold, and the words for it. A key with no label gets its own name and the schema's description."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from compliance import resources
from compliance.base.features import Feature
from compliance.page.labels import choice, label
from compliance.text import Text, verbatim

NUMBER = r"[-+−]?(?:\d[\d,]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_QUANTITY = re.compile(rf"{NUMBER}\s*([^\s\d.,+~-]\S*)")
_AXES = Text("east", "東"), Text("north", "北"), Text("up", "高さ")
_YES_NO = {"true": Text("Yes", "はい"), "false": Text("No", "いいえ")}


@dataclass(frozen=True)
class Shape:
    """A union has several of `scalar` (a JSON type), `keys`, `item` and `named` (the values under free names)."""

    scalar: str = ""
    choices: Mapping[str, Text] = field(default_factory=dict)
    model: str = ""
    keys: Mapping[str, "Key"] = field(default_factory=dict)
    item: "Shape | None" = None
    size: int = 0  # of a list that is one position or range
    named: "Shape | None" = None

    @property
    def is_scalar(self) -> bool:
        return bool(self.scalar) and not (self.keys or self.item or self.named)

    @property
    def fits_a_cell(self) -> bool:
        return bool(self.scalar or (self.item and self.item.is_scalar))


@dataclass(frozen=True)
class Key:
    name: str
    label: Text
    help: Text
    shape: Shape
    unit: str = ""  # what a bare number gets
    example: Any = None
    default: Any = None
    is_required: bool = False
    is_usual: bool = False  # shown even while it is empty
    is_unread: bool = False  # by the pack, so it is hidden while it is empty

    def item(self) -> "Key":
        """The key of one item of its list."""
        example = self.example[0] if isinstance(self.example, list) and self.example else self.example
        return replace(self, shape=self.shape.item or Shape(), example=example, default=None)

    @property
    def is_range(self) -> bool:
        return self.shape.size == 2 and self.unit not in ("m", "cm", "mm", "km")

    def parts(self) -> list[Text]:
        """The names of the numbers in a position or a range."""
        if self.is_range:
            return [Text("from", "下端"), Text("to", "上端")]
        return [_AXES[index] if index < 3 else verbatim(str(index + 1)) for index in range(self.shape.size)]


def unit_of(value: Any) -> str:
    found = _QUANTITY.fullmatch(value.strip()) if isinstance(value, str) else None
    return found[1] if found else ""


@cache
def shape_of_kind(kind: str) -> Shape:
    schema = json.loads((resources.SCHEMAS / f"{kind}.schema.json").read_bytes())
    return _shape(schema, schema["$defs"])


def feature_key(name: str, feature: Feature, is_usual: bool) -> Key:
    example = feature.example[0] if feature.many else feature.example
    shape = _shape(feature.schema(), {})
    unit = "" if isinstance(feature.holds, tuple) else unit_of(example)
    return Key(name, feature.title, feature.description, shape, unit, feature.example, feature.default, False, is_usual)


def _shape(schema: Mapping[str, Any], models: Mapping[str, Any]) -> Shape:
    found: dict[str, Any] = {}
    for branch in schema.get("anyOf", [schema]):
        found |= _branch(models[branch["$ref"].rpartition("/")[2]] if "$ref" in branch else branch, models)
    return Shape(**found)


def _branch(schema: Mapping[str, Any], models: Mapping[str, Any]) -> dict[str, Any]:
    match schema.get("type", "string"):
        case "null":
            return {}
        case "array":
            size = schema.get("maxItems", 0)
            return {"item": _shape(schema["items"], models), "size": size if size == schema.get("minItems") else 0}
        case "object" if "properties" in schema:
            return {
                "model": schema["title"],
                "keys": {name: _key(schema, name, models) for name in schema["properties"]},
            }
        case "object":
            values = schema.get("additionalProperties")
            return {"named": _shape(values, models) if isinstance(values, dict) else Shape()}
        case "boolean":
            return {"scalar": "boolean", "choices": _YES_NO}
        case scalar:
            return {"scalar": scalar, "choices": {str(word): choice(str(word)) for word in schema.get("enum", ())}}


def _key(model: Mapping[str, Any], name: str, models: Mapping[str, Any]) -> Key:
    schema, words = model["properties"][name], label(model["title"], name)
    example = first = schema.get("examples", [None])[0]
    while isinstance(first, list) and first:
        first = first[0]
    return Key(
        name,
        words.name if words else verbatim(name.replace("_", " ").capitalize()),
        words.help if words else verbatim(schema.get("description", "")),
        _shape(schema, models),
        words.unit if words else unit_of(first),
        example,
        schema.get("default"),
        name in model.get("required", ()),
    )
