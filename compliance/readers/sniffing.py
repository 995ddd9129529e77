"""Telling a declaration, even a broken one, from other JSON, and finding the files that it names."""

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from compliance.errors import InputError
from compliance.readers.json_document import Document
from compliance.text import folded

# The text is searched, not parsed, so that a file which no longer parses is still known.
_PAIR = re.compile(r"""["'“”]?(?<![$\w.-])([$\w.-]{1,40}) ?["'“”]?\s*+:\s*+["'“”]? ?([\w-]{0,40})""")
# What the first release skipped must stay skipped, so these three never grow. Later kinds go in `_LATER_KINDS`.
_FIRST_KINDS = ("transmitter", "satellite-if", "station", "local-5g", "coexistence")
_COMMON = {"$schema", "format", "kind", "name", "metadata", "waivers"}
_DISTINCTIVE = {
    *("channels", "antennas", "power", "category", "unwanted_emissions", "receiver_emissions", "in_band_emissions"),
    *("leakage", "shielded", "installation", "emitters", "accessible", "handhole"),
    *("building", "boundary", "feeder_loss", "interferer", "victim"),
}
_KIND = rf'"kind"\s*:\s*"({"|".join(_FIRST_KINDS)})"'
_CERTAIN = re.compile(rf'\s*\{{(?![^{{\[]*"file")[^{{\[]*{_KIND}')  # a test plan has `file` and `kind`
_FORMAT = r'"format"\s*:\s*1\b'
_SEARCHED = 1_000_000  # characters, key by key


class _Signs(NamedTuple):
    """The keys of a kind whose name other JSON uses too."""

    main: str  # the top-level key that it is built around
    telling: set[str]  # at any depth
    others: set[str]  # the rest of its top-level keys


_LATER_COMMON = {*_COMMON, "answers", "example", "filing"}
_LATER_KINDS = {
    "product": _Signs(
        "modes",
        {"category", "channels", "antennas", "power", "rated", "unwanted_emissions", "receiver_emissions"},
        {
            *("supply", "frequency_method", "features", "in_band_emissions"),
            *("results", "exposure", "other_radios", "one_at_a_time"),
        },
    ),
    "scene": _Signs(
        "receivers",
        {"room", "ground", "wanted", "radar", "interferer", "required_rate", "beamwidths", "noise_figure", "cnr"},
        {"frequency", "blocks", "reflections", "paths", "sum"},
    ),
}
_RESULTS = re.compile(r'"results"\s*:')
_RADIO_QUANTITY = re.compile(r"\d ?(?:[kMG]Hz|dB|mW)", re.IGNORECASE)


def looks_like_declaration(text: str) -> bool:
    """True when unsure: skipping a declaration in silence is worse than an error about other JSON."""
    if _CERTAIN.match(text):
        return True
    top = _find_top_level_keys(text[:_SEARCHED])
    if _is_report(top):
        return False
    return _shows_common_signs(text, top) or any(_looks_like(kind, text, top) for kind in _LATER_KINDS)


def _is_report(top: dict[str, str]) -> bool:
    """One of our own. A declaration with a stray `edition` and `status` is not."""
    if {"file", "status", "measurements"} <= top.keys() or {"file", "notice", "regions"} <= top.keys():
        return True  # of `plan` or `markets`
    if top.get("format") == "1" and top.get("kind") in (*_FIRST_KINDS, *_LATER_KINDS):
        return False
    return {"edition", "status"} <= top.keys() or top.keys() == {"format", "changes"}


def _shows_common_signs(text: str, top: dict[str, str]) -> bool:
    if len(text) > _SEARCHED and re.search(_KIND, text):
        return True
    spelt = {_respell(key, _COMMON | _DISTINCTIVE): word for key, word in top.items()}
    if _respell(spelt.get("kind", ""), _FIRST_KINDS, 0.7) in _FIRST_KINDS or len(_DISTINCTIVE & spelt.keys()) > 1:
        return True
    if "format" in spelt and {"kind", *_DISTINCTIVE} & spelt.keys():
        return True
    if spelt.get("format") == "1" and ("name" in spelt or set(_FIRST_KINDS) & set(spelt.values())):
        return True
    # Cut off before it says what it is.
    return spelt.keys() <= _COMMON and not _is_valid_json(text) and text.lstrip()[:1] in ("", "{")


def _looks_like(kind: str, text: str, top: dict[str, str]) -> bool:
    """Whether a file that has lost its `format`, or its `kind` and `name`, still has the body of that kind."""
    signs = _LATER_KINDS[kind]
    if len(text) > _SEARCHED and all(re.search(pair, text) for pair in (rf'"kind"\s*:\s*"{kind}"', _FORMAT)):
        return True
    own = {*_LATER_COMMON, signs.main, *signs.telling, *signs.others}
    spelt = {_respell(key, own): word for key, word in top.items()}
    start = folded(text[:_SEARCHED])
    telling = sum(bool(re.search(rf"""{key}["'“”]?\s*+:""", start)) for key in signs.telling)
    if signs.main in spelt and telling > 3 and _RADIO_QUANTITY.search(start):
        return True
    return spelt.keys() <= own and _own_keys_suffice(kind, spelt, telling, text, start)


def _own_keys_suffice(kind: str, spelt: dict[str, str], telling: int, text: str, start: str) -> bool:
    """A file with none but that kind's top-level keys needs fewer `telling` ones."""
    signs = _LATER_KINDS[kind]
    is_named = signs.main in spelt and _respell(spelt.get("kind", "").lower(), [kind]) == kind
    if (is_named or spelt.get("format") == "1") and telling and _RADIO_QUANTITY.search(start):
        return True
    if spelt.get("kind") == kind and signs.main in spelt and telling and "name" in spelt and _RESULTS.search(start):
        return True  # its figures are in tables
    return (spelt.get("kind") == kind or '"doubt"' in start) and not _is_valid_json(text)


def _respell(word: str, known: Iterable[str], likeness: float = 0.75) -> str:
    """The known word that it is a slip for, or else the word itself."""
    from difflib import get_close_matches

    return next(iter(get_close_matches(word, known, 1, likeness)), word)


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
