"""How the instrument was set up: what it added to the levels, its reference level, and how it swept."""

import re
from dataclasses import replace

from compliance.quantities.units import DBUV_ABOVE_DBM
from compliance.readers.sheet import simplified
from compliance.readers.trace import LEVEL_UNITS, Settings, Trace

# The makers' names for each setting, simplified.
_OFFSET = ("leveloffset", "refleveloffset", "referenceleveloffset", "refoffset", "referenceoffset")
_EXTERNAL_GAIN = ("externalgain", "extgain")
_REFERENCE = ("referencelevel", "reflevel", "ref")
_TRANSDUCERS = ("transducer", "primarytransducer", "secondarytransducer", "amplitudecorrection")
_SWEEPS = ("sweepcount", "scancount", "averagecount", "averagetimes")
_AVERAGING = ("averaging", "average", "averagestate", "traceaverage")

_OFF = re.compile(r"off|none|no|na|false|0|なし|無し?|オフ|")
_ON = re.compile(r"on|yes|true|あり|有り?|オン")
_VALUE = re.compile(r"(?:on )?([+-]?[0-9]++(?:[.,][0-9]*+)?(?:e[+-]?[0-9]{1,2})?) ?([a-z/]*)")


def with_conditions(trace: Trace, settings: Settings, instrument: str | None) -> Trace:
    """A setting that cannot be understood counts as not stated: the levels are readable without it."""
    count, _ = _value(settings, _SWEEPS) or (-1, "")
    names = [cell for key in _TRANSDUCERS for cell in _switched_on(settings.cells(key))]
    return replace(
        trace,
        # An external gain is taken off the reading.
        level_offset=_decibels(settings, _OFFSET) - _decibels(settings, _EXTERNAL_GAIN),
        transducer=", ".join(names)[:80] or None,
        reference_level=_reference_level(settings, trace.unit),
        sweeps=int(count) if count >= 0 else None,
        mode=_mode(trace.mode, settings),
        instrument=instrument and instrument[:40],
    )


def _switched_on(cells: list[str]) -> list[str]:
    words = [simplified(cell) for cell in cells]
    return [] if "off" in words else [cell for cell, word in zip(cells, words, strict=True) if not _OFF.fullmatch(word)]


def _value(settings: Settings, keys: tuple[str, ...]) -> tuple[float, str] | None:
    """A number and the word after it, unless the setting is switched off."""
    words = " ".join(next(filter(None, map(settings.cells, keys)), [])[:3]).lower()
    match = _VALUE.match(words)
    if not match or re.search(r"\boff\b", words):
        return None
    return float(match[1].replace(",", ".")), match[2]


def _decibels(settings: Settings, keys: tuple[str, ...]) -> float:
    number, unit = _value(settings, keys) or (0.0, "")
    return number if unit in ("", "db", "on") else 0.0


def _reference_level(settings: Settings, unit: str | None) -> float | None:
    if (stated := _value(settings, _REFERENCE)) is None:
        return None
    level, word = stated
    own = LEVEL_UNITS.get(word, word) or unit
    if own == unit:
        return level
    shift = {("dBm", "dBuV"): DBUV_ABOVE_DBM, ("dBuV", "dBm"): -DBUV_ABOVE_DBM}.get((own or "", unit or ""))
    return None if shift is None else level + shift


def _mode(mode: str, settings: Settings) -> str:
    """Averaging that has a switch of its own overrides clear/write."""
    if not _ON.fullmatch(simplified(settings.word(*_AVERAGING))):
        return mode
    return f"{mode} Average" if re.search("(?i)max|min|ホールド|最[大小]", mode) else "Average"
