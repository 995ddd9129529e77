"""Adds a folder's evidence to a design: the declaration without measurements that a test plan was made from."""

import json
import os
from collections.abc import Collection, Mapping, Sequence
from copy import deepcopy
from pathlib import Path
from typing import Any, NamedTuple

from compliance.base.facts import hertz
from compliance.base.fields import Scalar
from compliance.engine.checker import Checker
from compliance.engine.parts import Part
from compliance.engine.report import DeclarationReport
from compliance.engine.rulebook import Pack
from compliance.errors import InputError, SetupError
from compliance.quantities import Dimension
from compliance.readers.decoding import decode
from compliance.readers.files import read_declaration
from compliance.readers.json_document import Document
from compliance.reports.style import Style
from compliance.run.draft.inventory import Note
from compliance.run.draft.sorting import Placement
from compliance.text import Text

_BANDWIDTH_KEYS = ("occupied_bandwidth", "occupied_band", "bandwidth_10db")


class Design(NamedTuple):
    keys: dict[str, Any]
    category: str
    frequencies: Sequence[float] = ()  # of every declared channel
    pack: Pack | None = None
    modes: Mapping[str, "Design"] = {}  # of a product, by name
    aliases: Mapping[str, Sequence[str]] = {}  # of those modes
    named: Collection[str] = ()  # the files that it reads


def read_design(path: Path, base: Path, checker: Checker, style: Style) -> Design:
    """`base` is the folder that the draft's paths start from."""
    try:
        data = read_declaration(path, checker.options.confine)
    except InputError as error:
        raise SetupError(f"{path}: {style.say(error.text)}") from None
    report = checker.check_bytes(str(path), data, str(path.parent))
    for problem in report.errors:
        place = ":".join(str(part) for part in (path, problem.line, problem.column) if part)
        raise SetupError(f"{place}: {problem.message}")
    if report.evidence and Path(os.path.realpath(path.parent)) != base:
        words = Text(
            "{name} names files relative to its folder, so write the draft to that folder",
            "{name} は相対パスでファイルを参照しているため、同じフォルダーに出力してください",
            name=path,
        )
        raise SetupError(style.say(words))
    return parse_design(data, path.parent, report, checker)


def parse_design(data: bytes, folder: Path, report: DeclarationReport, checker: Checker) -> Design:
    """`report` is that on `data`, which it found valid."""
    assert report.kind
    named = {each.file for each in report.evidence}
    keys = json.loads(decode(data))
    read = checker.read(Document(decode(data)).value, checker.files(str(folder)))
    assert not isinstance(read, list)
    if names := read.parts[0].context.mode:
        modes = {part.mode or "": _design_of(part, part.value) for part in read.parts}
        return Design(keys, report.kind, modes=modes, aliases=names.aliases, named=named)
    return _design_of(read.parts[0], keys)._replace(named=named)


def _design_of(part: Part, keys: dict[str, Any]) -> Design:
    return Design(keys, part.pack.name, getattr(part.declaration, "frequencies", ()), part.pack)


def merge_evidence(design: Design, found: Placement) -> dict[str, Any]:
    """The channels and sections of the design and the folder together. Conflicts are noted in `found`."""
    channels = deepcopy(design.keys.get("channels") or [])
    declared = set(map(round, design.frequencies))
    # Of the objects of one channel, that with no voltage takes a spectrum.
    objects = (each for each in channels if isinstance(each, dict) and not each.get("voltage"))
    written = {round(Scalar(Dimension.FREQUENCY, 0).read(each["frequency"])): each for each in objects}
    for frequency, measured in sorted(found.channels.items()):
        if round(frequency) not in declared:
            channels.append(measured)
            words = Text("a file names this channel, but the design does not", "設計にないチャネルの測定があります")
            found.to_fill_in += [Note(str(hertz(frequency)), words)] * bool(declared)
        elif spectrum := measured.get("spectrum"):
            if channel := written.get(round(frequency)):
                _add_spectrum(channel, spectrum, found)
            else:  # so far it stands only in a channel plan
                channels.append(measured)
    evidence: dict[str, Any] = {"channels": channels} if channels else {}
    for section, entries in sorted(found.sections.items()):
        before = design.keys.get(section) or []
        named = {entry.get("file") for entry in before}
        evidence[section] = [*before, *(entry for entry in entries if entry["file"] not in named)]
    return evidence


def _add_spectrum(channel: dict[str, Any], spectrum: dict[str, Any], found: Placement) -> None:
    """A declared bandwidth or spectrum is never replaced, since it may be the one that fails."""
    if not any(channel.get(key) for key in ("spectrum", *_BANDWIDTH_KEYS)):
        channel["spectrum"] = spectrum
    elif (channel.get("spectrum") or {}).get("file") != spectrum["file"]:
        words = Text(
            "the design gives this channel a bandwidth or a spectrum already; delete that to use this file",
            "このチャネルの帯域幅又はスペクトラムは設計に記載済みです。このファイルを使う場合は記載を削除してください",
        )
        found.unplaced.append(Note(spectrum["file"], words))
