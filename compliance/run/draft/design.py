"""Adds a folder's evidence to a design: the declaration without measurements that a test plan was made from."""

import json
import os
from pathlib import Path
from typing import Any, NamedTuple

from compliance import caps
from compliance.base.facts import hertz
from compliance.engine.checker import Checker
from compliance.engine.validation import validate
from compliance.errors import InputError, SetupError
from compliance.readers.decoding import decode
from compliance.readers.files import read_bytes
from compliance.readers.json_document import Document
from compliance.reports.style import Style
from compliance.run.draft.inventory import Note
from compliance.run.draft.sorting import Placement
from compliance.text import Text

_BANDWIDTH_KEYS = ("occupied_bandwidth", "bandwidth_10db")


class Design(NamedTuple):
    keys: dict[str, Any]
    category: str
    frequencies: list[float]  # of its channels, in their order


def read_design(path: Path, base: Path, checker: Checker, style: Style) -> Design:
    """`base` is the folder that the draft's paths start from."""
    try:
        data = read_bytes(str(path), caps.DECLARATION_BYTES)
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
    assert report.kind
    channels = getattr(validate(Document(decode(data)).value, report.kind), "channels", None) or ()
    return Design(json.loads(decode(data)), report.category or report.kind, [each.frequency for each in channels])


def merge_evidence(design: Design, found: Placement) -> dict[str, Any]:
    """The channels and sections of the design and the folder together. Conflicts are noted in `found`."""
    channels = [dict(each) for each in design.keys.get("channels") or ()]
    declared = {round(frequency): channel for frequency, channel in zip(design.frequencies, channels, strict=True)}
    for frequency, measured in sorted(found.channels.items()):
        if (channel := declared.get(round(frequency))) is None:
            channels.append(measured)
            words = Text("a file names this channel, but the design does not", "設計にないチャネルの測定があります")
            found.to_fill_in += [Note(str(hertz(frequency)), words)] * bool(declared)
        elif spectrum := measured.get("spectrum"):
            _add_spectrum(channel, spectrum, found)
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
