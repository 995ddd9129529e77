"""How the instrument was set up: what it added to the levels, its reference level, and how it swept."""

import re
from collections.abc import Iterator
from dataclasses import replace

from compliance.quantities.units import DBUV_ABOVE_DBM
from compliance.readers.sheet import simplify
from compliance.readers.trace import HERTZ, LEVEL_UNITS, Settings, Trace, detector_name, level_unit
from compliance.text import Text

# The makers' names for each setting, simplified.
_OFFSET = ("leveloffset", "refleveloffset", "referenceleveloffset", "refoffset", "referenceoffset", "fixedoffset")
_EXTERNAL_GAIN = ("externalgain", "extgain")
_REFERENCE = ("referencelevel", "reflevel", "ref")
_TRANSDUCERS = ("transducer", "primarytransducer", "secondarytransducer", "amplitudecorrection")
_SWEEPS = ("sweepcount", "scancount", "numberofscans", "averagecount", "averagetimes")
_AVERAGING = ("averaging", "average", "averagestate", "traceaverage")
_FREQUENCY_OFFSET = ("frequencyoffset", "freqoffset")
_START = ("offsetstartfreq", "start", "startfreq", "startfrequency")
_CENTRE = ("offsetcenterfreq", "centerfreq", "centerfrequency")
_IMPEDANCE = ("impedance", "inputimpedance", "inputzcorrection", "inputz", "rfinput")
_MATHS = ("tracemath", "tracemaths", "mathfunction", "mathtype")
_NORMALISED = ("normalize", "normalise", "normalization", "normalisation")
_DENSITY = ("psdmode", "psd")
# Switches under which the levels are not what their unit, RBW and detector say.
_UNSUPPORTED = {
    _DENSITY: Text("the PSD mode, which rescales the levels", "レベルを換算する PSD モードの設定"),
    ("smoothing", "tracesmoothing"): Text("the smoothing, which lowers peaks", "ピークを下げるスムージングの設定"),
    ("trackinggenerator", "tg", "tgstate"): Text(
        "the tracking generator, which was on", "トラッキングジェネレーターの設定(オン)"
    ),
}

_ABSURD = 1e15
_OFF = re.compile(r"off|none|no|na|false|disabled?|0+|なし|無し?|オフ|")
_ON = re.compile(r"on|yes|true|enabled?|10*|あり|有り?|オン")
_VALUE = re.compile(r"(?:on )?([+-]?[0-9]++(?:[.,][0-9]*+)?(?:e[+-]?[0-9]{1,3})?) ?([a-z/]*)")


def apply_conditions(trace: Trace, settings: Settings, column: int = 0) -> Trace:
    """Standardise a trace's unit and detector, and add the offsets, transducer and so on from the file's settings.

    `column` picks the trace's own value where a setting lists one for each trace. A setting that cannot be
    understood counts as not stated, since the levels are readable without it.
    """
    unit = level_unit(trace.unit or "")
    count, _ = _read_value(settings, _SWEEPS) or (-1, "")
    names = [cell for key in _TRANSDUCERS for cell in _list_active_cells(settings.cells(key))]
    maths_offset, derived = _read_trace_maths(settings, column)
    trace = replace(
        trace,
        unit=unit,
        detector=detector_name(trace.detector or ""),
        relative=trace.relative or derived or _is_on(settings, _NORMALISED) or _is_on(settings, _DENSITY),
        # An external gain is taken off the reading.
        level_offset=_read_decibels(settings, _OFFSET) - _read_decibels(settings, _EXTERNAL_GAIN) + maths_offset,
        frequency_offset=_read_hertz(settings, _FREQUENCY_OFFSET) or 0.0,
        transducer=", ".join(names)[:80] or None,
        reference_level=_read_reference_level(settings, unit),
        sweeps=int(count) if count >= 0 else None,
        mode=_read_mode(trace.mode, settings),
        instrument=trace.instrument and trace.instrument[:40],
    )
    return replace(trace, unread=(*trace.unread, *_describe_unsupported_settings(trace, settings)))


def _describe_unsupported_settings(trace: Trace, settings: Settings) -> Iterator[Text]:
    yield from (words for keys, words in _UNSUPPORTED.items() if _is_on(settings, keys))
    if trace.unit == "dBuV" and (_read_value(settings, _IMPEDANCE) or (50, ""))[0] == 75:
        yield Text(
            "the input impedance of 75 Ω, as dBuV is taken at 50 Ω",
            "入力インピーダンス 75 Ω の設定(dBuV は 50 Ω で換算します)",
        )
    if trace.frequency_offset and _lacks_frequency_offset(trace, settings):
        yield Text(
            "the frequency offset, which the rows do not include", "データに反映されていない周波数オフセットの設定"
        )


def _lacks_frequency_offset(trace: Trace, settings: Settings) -> bool:
    """Whether the rows seem to lack the frequency offset, which analysers normally add to what they save."""
    if trace.frequency_unit is None:
        return True
    low, high = (float(end) * trace.frequency_unit for end in (trace.frequencies.min(), trace.frequencies.max()))
    offset = trace.frequency_offset
    stated = [(_read_hertz(settings, _START), low), (_read_hertz(settings, _CENTRE), (low + high) / 2)]
    apart = [header - rows for header, rows in stated if header is not None and not trace.peak_list]
    return low < offset or any(abs(gap - offset) < abs(offset) / 100 for gap in apart)


def _read_trace_maths(settings: Settings, column: int) -> tuple[float, bool]:
    """The offset in dB that trace maths added, and whether the result is no longer a level at the input."""
    function = simplify(settings.word(*_MATHS, column=column))
    if function == "logoffset" and (offset := _parse_value(settings.word("tracemathoffset", column=column))):
        return offset[0], False
    return 0.0, not _OFF.fullmatch(function) and not function.startswith("off") and function != "powersum"


def _is_on(settings: Settings, keys: tuple[str, ...]) -> bool:
    return bool(_ON.fullmatch(simplify(settings.word(*keys).partition(" ")[0])))


def _list_active_cells(cells: list[str]) -> list[str]:
    words = [simplify(cell) for cell in cells]
    return [] if "off" in words else [cell for cell, word in zip(cells, words, strict=True) if not _OFF.fullmatch(word)]


def _read_value(settings: Settings, keys: tuple[str, ...]) -> tuple[float, str] | None:
    """A number and the word after it, unless the setting is switched off."""
    return _parse_value(" ".join(next(filter(None, map(settings.cells, keys)), [])[:3]))


def _parse_value(words: str) -> tuple[float, str] | None:
    match = _VALUE.match(words.lower())
    if not match or re.search(r"(?i)\boff\b", words):
        return None
    number = float(match[1].replace(",", "."))
    return (number, match[2]) if abs(number) < _ABSURD else None


def _read_hertz(settings: Settings, keys: tuple[str, ...]) -> float | None:
    stated = _read_value(settings, keys)
    return stated[0] * HERTZ.get(stated[1], 1) if stated else None


def _read_decibels(settings: Settings, keys: tuple[str, ...]) -> float:
    number, unit = _read_value(settings, keys) or (0.0, "")
    return number if unit in ("", "db", "on") else 0.0


def _read_reference_level(settings: Settings, unit: str | None) -> float | None:
    if (stated := _read_value(settings, _REFERENCE)) is None:
        return None
    level, word = stated
    own = LEVEL_UNITS.get(word, word) or unit
    if own == unit:
        return level
    shift = {("dBm", "dBuV"): DBUV_ABOVE_DBM, ("dBuV", "dBm"): -DBUV_ABOVE_DBM}.get((own or "", unit or ""))
    return None if shift is None else level + shift


def _read_mode(mode: str, settings: Settings) -> str:
    """Averaging that has a switch of its own overrides clear/write."""
    if not _ON.fullmatch(simplify(settings.word(*_AVERAGING))):
        return mode
    return f"{mode} Average" if re.search("(?i)max|min|ホールド|最[大小]", mode) else "Average"
