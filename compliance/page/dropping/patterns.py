"""Offers pattern files to the antennas of a station or a Local 5G base station."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from compliance.engine.checker import Checker
from compliance.errors import InputError
from compliance.page.dropping.proposal import Asked, Proposal, Row
from compliance.page.edits import Edit, edited, parse
from compliance.page.folder import encode
from compliance.readers.patterns import read_pattern
from compliance.text import Text

_OF_A_MODEL = ("model", "beamwidth", "vertical_beamwidth")


def propose_patterns(asked: Asked, base: Path, files: Mapping[str, Path], checker: Checker) -> Proposal:
    antennas = _find_antennas(parse(asked.text))
    rows = [_describe(name, path, checker) for name, path in files.items()]
    edits: list[Edit] = []
    for index, pointer in enumerate(antennas):
        if names := [name for name in files if index in asked.antennas.get(name, ())]:
            edits += _give_pattern(pointer, names)
    errors = checker.check_bytes(asked.file, encode(edited(asked.text, edits)), str(base)).errors if edits else ()
    return Proposal(rows, edits, errors, antennas=list(antennas.values()))


def _find_antennas(keys: Mapping[str, Any]) -> dict[str, str]:
    """Their names, by their pointers."""
    if keys["kind"] == "local-5g":
        return {"": str(keys.get("name") or "Local 5G")}
    emitters = keys.get("emitters")
    return {
        f"/emitters/{index}": str(each.get("name") or f"{index + 1}: {each.get('frequency', '')}")
        for index, each in enumerate(emitters if isinstance(emitters, list) else ())
        if isinstance(each, dict)
    }


def _describe(name: str, path: Path, checker: Checker) -> Row:
    try:
        patterns, _ = checker.file_cache.get(path, read_pattern)
    except InputError as error:
        why = Text("it is no antenna pattern: {cause}", "指向特性のファイルではありません: {cause}", cause=error.text)
        return Row(name, "other", why)
    gains = [each.gain for each in patterns if each.gain is not None]
    gain = Text("its gain is {gain} dBi", "利得は {gain} dBi です", gain=f"{max(gains, default=0):.4g}")
    return Row(name, "pattern", gain if gains else None)


def _give_pattern(pointer: str, names: list[str]) -> Iterator[Edit]:
    yield Edit(op="set", pointer=f"{pointer}/pattern", value=names[0] if len(names) == 1 else names)
    yield from (Edit(op="remove", pointer=f"{pointer}/{key}") for key in _OF_A_MODEL)
