"""Telling a declaration, even a broken one, from other JSON, and finding the files that it names."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from compliance.errors import InputError
from compliance.readers.json_document import Document
from compliance.resources import KINDS
from compliance.text import folded

# The text is searched, not parsed, so that a file which no longer parses is still known.
_PAIR = re.compile(r"""["'“”]?(?<![$\w.-])([$\w.-]{1,40}) ?["'“”]?\s*+:\s*+["'“”]? ?([\w-]{0,40})""")
_COMMON = {"$schema", "format", "kind", "name", "metadata", "waivers", "answers", "example"}
_DISTINCTIVE = {
    *("channels", "antennas", "power", "category", "unwanted_emissions", "receiver_emissions", "in_band_emissions"),
    *("leakage", "shielded", "installation", "emitters", "accessible", "handhole"),
    *("building", "boundary", "feeder_loss", "interferer", "victim", "receivers", "required_rate"),
}
# Other JSON says `"kind": "product"` too, so that word alone does not make a declaration.
_TELLING_KINDS = [kind for kind in KINDS if kind != "product"]
_KIND = rf'"kind"\s*:\s*"({"|".join(_TELLING_KINDS)})"'
_CERTAIN = re.compile(rf"\s*\{{[^{{\[]*{_KIND}")
_SEARCHED = 1_000_000  # characters, key by key


def looks_like_declaration(text: str) -> bool:
    """True when unsure: skipping a declaration in silence is worse than an error about other JSON."""
    if _CERTAIN.match(text):
        return True
    from difflib import get_close_matches

    top = _find_top_level_keys(text[:_SEARCHED])
    if {"edition", "status"} <= top.keys() or top.keys() == {"format", "changes"}:
        return False  # one of our reports
    if len(text) > _SEARCHED and re.search(_KIND, text):
        return True
    spelt = {
        next(iter(get_close_matches(key, _COMMON | _DISTINCTIVE, 1, 0.75)), key): word for key, word in top.items()
    }
    if get_close_matches(spelt.get("kind", ""), _TELLING_KINDS, 1, 0.7) or len(_DISTINCTIVE & spelt.keys()) > 1:
        return True
    if spelt.get("kind") == "product" and "modes" in top and _DISTINCTIVE & set(re.findall(r'"(\w+)"\s*:', text)):
        return True
    if "format" in spelt and {"kind", *_DISTINCTIVE} & spelt.keys():
        return True
    if spelt.get("format") == "1" and ("name" in spelt or set(_TELLING_KINDS) & set(spelt.values())):
        return True
    # Cut off before it says what it is.
    return spelt.keys() <= _COMMON and not _is_valid_json(text) and text.lstrip()[:1] in ("", "{")


def _find_top_level_keys(text: str) -> dict[str, str]:
    """The first keys of the outermost objects, each with the first word of its value."""
    found: dict[str, str] = {}
    level = 2 if text.lstrip().startswith("[") else 1
    depth = 0
    for match in re.finditer(r'"(?:[^"\\\n]|\\.)*+"|[{}\[\]]|[^"{}\[\]]++|"', folded(text)):
        token = match[0]
        depth += (token in ("{", "[")) - (token in ("}", "]"))
        if depth <= level and len(found) < 200:
            ahead = match.string[match.start() : match.end() + 80] if token[0] == '"' else token[:10_000]
            pairs = _PAIR.finditer(ahead) if token[0] != '"' else filter(None, [_PAIR.match(ahead)])
            for pair in pairs:
                found.setdefault(pair[1], pair[2])
    return found


def _is_valid_json(text: str) -> bool:
    try:
        json.loads(text)
    except (ValueError, RecursionError):
        return False
    return True


def named_files(text: str) -> Iterator[tuple[str, str]]:
    """The key and value of everything that may name a file, without validating the declaration."""
    if re.search('"(file|pattern|correction|results)"', text):
        with suppress(InputError):
            yield from _walk_file_keys(Document(text).value)


class NamedTable(NamedTuple):
    """An item of `results`, as far as it says how to read its files."""

    file: str
    sheet: str | None = None
    columns: tuple[tuple[str, str], ...] = ()


def named_tables(text: str) -> Iterator[NamedTable]:
    """Those of a declaration and of its modes, without validating it."""
    with suppress(InputError):
        whole = Document(text).value if '"results"' in text else None
        for owner in (whole, *_list_at(whole, "modes")):
            for item in _list_at(owner, "results"):
                match item:
                    case str():
                        yield NamedTable(item)
                    case {"file": str(file)}:
                        sheet, columns = item.get("sheet"), item.get("columns")
                        pairs = columns.items() if isinstance(columns, dict) else ()
                        headings = tuple((heading, str(column)) for heading, column in pairs)
                        yield NamedTable(file, sheet if isinstance(sheet, str) else None, headings)


def _list_at(owner: object, key: str) -> list[Any]:
    return found if isinstance(owner, dict) and isinstance(found := owner.get(key), list) else []


def _walk_file_keys(value: Any, key: str = "") -> Iterator[tuple[str, str]]:
    if isinstance(value, str) and key in ("file", "pattern", "correction", "results"):
        yield key, value.replace("\\", "/")
    elif isinstance(value, list):
        for item in value:
            yield from _walk_file_keys(item, key)
    elif isinstance(value, dict):
        for name, item in value.items():
            if (key, name) == ("results", "file") or (key == "correction" and name in ("file", "loss", "gain")):
                yield from _walk_file_keys(item, key)
            elif name != "metadata":
                yield from _walk_file_keys(item, name)
