"""The words that the form shows for the keys and fixed values of a declaration. They stand in `labels.toml`."""

import json
import tomllib
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from compliance.base.choices import JAPANESE
from compliance.kinds.description import NAMES
from compliance.resources import SCHEMAS
from compliance.text import Text


class Label(NamedTuple):
    """`unit` is the one that a bare number gets, or empty."""

    name: Text
    help: Text
    unit: str


def label(model: str, key: str) -> Label | None:
    """`model` is the name of a schema's definition, or the schema's title."""
    general = _table()["keys"].get(key)
    if general is None:
        return None
    entry = general | next((each for each in general.get("in", []) if model in each["models"]), {})
    name = entry.get("name", key)
    return Label(
        NAMES[name] if isinstance(name, str) else Text(*name),
        Text(entry.get("en") or _descriptions().get((model, key), ""), entry["ja"]),
        entry.get("unit", ""),
    )


def choice(value: str) -> Text:
    """A value that has no words, as in a user's own pack, stands for itself."""
    words = _table()["choices"].get(value, {})
    en = words.get("en", value)
    return Text(en, words.get("ja") or JAPANESE.get(value, en))


@cache
def _table() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


@cache
def _descriptions() -> dict[tuple[str, str], str]:
    schemas = [json.loads(path.read_bytes()) for path in sorted(SCHEMAS.glob("*.json")) if "report" not in path.name]
    return {
        (name, key): field.get("description", "")
        for schema in schemas
        for name, model in {schema["title"]: schema, **schema["$defs"]}.items()
        for key, field in model.get("properties", {}).items()
    }
