"""One sweep of an analyser, and the checks that every instrument reader shares."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance import caps
from compliance.errors import InputError
from compliance.quantities import Dimension, parse
from compliance.quantities.parsing import normalised
from compliance.readers.sheet import Array, Sheet, simplify
from compliance.text import Text, quoted

HERTZ = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9}

LEVEL_UNITS = {"dbm": "dBm", "dbuv": "dBuV", "dbuv/m": "dBuV/m", "dbuvpermeter": "dBuV/m"}
DETECTORS = {
    "peak": "(max|pos|positive|plus|auto|cispr)?(peak|pk)|pos|positive|ピーク|ポジティブピーク|尖頭値",
    "rms": "rms|(average|avg)v?rms|rms(average|avg)|実効値",
    "average": "average|aver|avg|av|(video|voltage)(average|avg)|平均値?|アベレージ",
    "sample": "sample|samp|サンプル",
}
# Analysers fill an unused trace with -1000 dBm or the like; no real level comes near this.
_NO_LEVEL = 300
_HIGHEST_FREQUENCY = 1e13
_LONG_ROW = 10_000  # characters


@dataclass(frozen=True)
class Trace:
    """Levels against rising frequency. `None` is what the file does not state."""

    frequencies: Array
    levels: Array
    frequency_unit: float | None = 1.0  # in Hz
    unit: str | None = None
    rbw: float | None = None
    vbw: float | None = None
    detector: str | None = None
    power_averaged: bool = False
    mode: str = ""  # the file's words for how sweeps were combined
    relative: bool = False  # normalised, rescaled or the result of trace maths: not the levels at the input
    level_offset: float = 0.0  # dB that the instrument already added to the levels
    frequency_offset: float = 0.0  # Hz that it already added to the frequencies
    transducer: str | None = None  # a transducer or amplitude correction that is switched on
    reference_level: float | None = None  # in the unit of `levels`
    sweeps: int | None = None  # the sweep or average count
    instrument: str | None = None  # the model or family of a vendor's export; None for a plain table
    peak_list: bool = False  # a signal list, marker table or final results, not a sweep
    polarisation: Literal["h", "v"] | None = None  # that the heading of its column names
    stray_settings: bool = False  # the file states settings in an unusual place, where a user may overlook them
    comments_disagree: bool = False  # comments among its rows state other settings than its titles
    unread: tuple[Text, ...] = ()  # the parts of the whole file that may be levels and were not read

    def hertz(self, unit: float) -> Array:
        # Rounded to a millihertz, so that 55.62 in a GHz column meets the law's edge exactly.
        return self.frequencies if unit == 1 else np.round(self.frequencies * unit, 3)


def no_spectrum_error(why: Text) -> InputError:
    return InputError(Text("this is no spectrum: {why}", "スペクトラムではありません: {why}", why=why))


def other_mode_error() -> InputError:
    return no_spectrum_error(Text("the instrument was in another mode", "測定器が別の測定モードでした"))


def level_unit(words: str) -> str | None:
    """`dBm`, `dBuV` or `dBuV/m`; None for a blank. Any other unit is refused."""
    name = re.sub(r"[ ()\[\]]", "", normalised(words)).lower()
    if not name or name in LEVEL_UNITS:
        return LEVEL_UNITS.get(name)
    shown = quoted(words) if re.fullmatch(r"db[a-z/]{0,6}|[mkun]?[wva](/m)?", name) else "?"
    raise no_spectrum_error(
        Text(
            "its levels are in {unit}, not dBm, dBuV or dBuV/m",
            "レベルの単位が dBm、dBuV、dBuV/m ではなく {unit} です",
            unit=shown,
        )
    )


def frequency_unit(words: str) -> float:
    if words.strip().lower() not in HERTZ:
        raise no_spectrum_error(Text("its first axis is not frequency", "横軸が周波数ではありません"))
    return HERTZ[words.strip().lower()]


def detector_name(words: str) -> str | None:
    """`peak`, `rms`, `average` or `sample`, or else the file's own word."""
    word = simplify(words)
    if not word:
        return None
    if not re.search(r"(^|\s)-\s*p", words, re.IGNORECASE):  # "-Peak" is the negative peak
        for name, spellings in DETECTORS.items():
            if re.fullmatch(spellings, word):
                return name
    return words.strip()[:40]


def averages_power(words: str) -> bool:
    word = simplify(words)
    return bool(re.search("power|pwr|rms", word)) and "log" not in word


class Settings:
    """The `key, value, ...` lines of a file, by simplified key. A later line replaces an earlier one."""

    def __init__(self, sheet: Sheet, lines: range = range(0)) -> None:
        self._sheet = sheet
        self._rows: dict[str, tuple[int, list[str]]] = {}
        for index in lines:
            self.add(index)

    def add(self, index: int, cells: list[str] | None = None) -> None:
        if cells := self._sheet.cells(index) if cells is None else cells:
            self._rows[simplify(cells[0])] = (index, cells[1:])

    def cells(self, key: str) -> list[str]:
        return [cell for cell in self._rows.get(key, (0, []))[1] if cell]

    def merged(self, *others: "Settings") -> "Settings":
        """These settings, overridden by each of the others in turn."""
        merged = Settings(self._sheet)
        for settings in (self, *others):
            merged._rows |= settings._rows
        return merged

    def forget(self, *keys: str) -> None:
        for key in keys:
            self._rows.pop(key, None)

    def word(self, *keys: str, column: int = 0) -> str:
        cells = next((self._rows[key][1] for key in keys if key in self._rows), [])
        return cells[column] if column < len(cells) else ""

    def frequencies(self, *keys: str, unit: str = "Hz") -> list[float]:
        """Every frequency in a row, in Hz. A number takes the unit beside it, or else `unit`."""
        index, cells = next((self._rows[key] for key in keys if key in self._rows), (0, []))
        found = re.findall(r"(?:^|\|)(\+?[0-9][0-9.,]*+(?:[eE][+-]?[0-9]+)?)[ |]?([kKMG]?H[zZ])?", "|".join(cells))
        try:
            return [parse(f"{n.replace(',', '.')} {u or unit}", Dimension.FREQUENCY).value for n, u in found]
        except InputError:
            raise InputError(Text("this setting is unreadable", "この設定値を読めません"), line=index + 1) from None

    def frequency(self, *keys: str, unit: str = "Hz") -> float | None:
        return next(iter(self.frequencies(*keys, unit=unit)), None)

    def points(self, *keys: str) -> int:
        """How many rows the header promises; 0 if it does not say."""
        match = re.match(r"\+?([0-9]{1,9})", self.word(*keys))
        return int(match[1]) if match else 0


def read_long_row(sheet: Sheet, index: int) -> list[str]:
    """The cells of a line however long it is, for layouts that lay sweeps side by side."""
    if index >= len(sheet) or len(line := sheet.lines[index]) < _LONG_ROW:
        return sheet.cells(index)
    return [cell.strip(' "')[:40] for cell in line.rstrip(f' "{sheet.delimiter}').split(sheet.delimiter)]


def require_width(index: int, cells: list[str], wanted: int, exactly: bool = False) -> None:
    if len(cells) < wanted or (exactly and len(cells) > wanted):
        cause = Text(
            "the row has {found} values, but its header promises {wanted}",
            "見出しでは値が {wanted} 個のはずですが、{found} 個あります",
            found=len(cells),
            wanted=wanted,
        )
        raise InputError(cause, line=index + 1)


def require_rows(found: int, promised: int, line: int) -> None:
    if found < promised:
        cause = Text(
            "the trace has {found} rows, but at least {promised} are expected",
            "{promised} 行以上のはずですが、データが {found} 行しかありません",
            found=found,
            promised=promised,
        )
        raise InputError(cause, line=line)


def check_trace(trace: Trace, sheet: Sheet, start: int, promised: int = 0) -> Trace | None:
    """The trace whose rows begin at line `start`, sorted and checked; None if it is unused."""
    frequencies, levels = trace.frequencies, trace.levels
    if len(levels) < (least := max(promised, 1 if trace.peak_list else 2)):
        require_rows(len(levels), least, sheet.line_of(start, len(levels) - 1))
    if levels.max() < -_NO_LEVEL:
        return None
    absurd = (np.abs(levels) > _NO_LEVEL) | (np.abs(frequencies) > _HIGHEST_FREQUENCY / (trace.frequency_unit or 1))
    if absurd.any():
        cause = Text(
            "this row holds no measured level; was the sweep finished?",
            "この行の値は測定値ではありません。掃引が完了していたか確認してください",
        )
        raise InputError(cause, line=sheet.line_of(start, int(absurd.argmax())))
    if not (frequencies[1:] > frequencies[:-1]).all():
        trace = _sort_rows(trace, sheet, start)
    if trace.frequencies[-1] <= 0:
        raise no_spectrum_error(Text("its frequencies are not positive", "周波数が正の値ではありません"))
    return replace(trace, rbw=trace.rbw or None, vbw=trace.vbw or None)


def _sort_rows(trace: Trace, sheet: Sheet, start: int) -> Trace:
    """Sort the rows by frequency. Where a frequency repeats, keep its highest level."""
    repeats = trace.frequencies[1:] == trace.frequencies[:-1]
    frequencies, slots = np.unique(trace.frequencies, return_inverse=True)
    if not trace.peak_list and (repeats.sum() > max(2, len(repeats) / 20) or len(frequencies) < 2):
        cause = Text(
            "many rows repeat a frequency: it is a zero-span sweep, or Excel dropped digits (5.56E+10)",
            "同じ周波数の行が多数あります。ゼロスパン掃引か、Excel で桁が失われています(5.56E+10 など)",
        )
        raise InputError(cause, line=sheet.line_of(start, int(repeats.argmax()) + 1))
    levels = np.full(len(frequencies), -np.inf)
    np.maximum.at(levels, slots, trace.levels)
    return replace(trace, frequencies=frequencies, levels=levels)


def require_whole_span(trace: Trace, low: float | None, high: float | None, line: int) -> None:
    """Refuse rows that begin at the start frequency but end before the stop frequency: the file is truncated."""
    if low is None or high is None:
        return
    hertz = trace.hertz(trace.frequency_unit or 1)
    step = (hertz[-1] - hertz[0]) / (len(hertz) - 1)
    if abs(hertz[0] - low) < step and hertz[-1] < high - 1.5 * step:
        cause = Text("the rows end before the header's stop frequency", "データが終了周波数の手前で終わっています")
        raise InputError(cause, line=line)


class ScanRange(NamedTuple):
    low: float
    high: float
    rbw: float
    vbw: float | None = None
    detector: str | None = None

    def apply_to(self, trace: Trace) -> Trace:
        return replace(trace, rbw=self.rbw or None, vbw=self.vbw or trace.vbw, detector=trace.detector or self.detector)


def split_by_scan_range(trace: Trace, ranges: Sequence[ScanRange]) -> list[Trace]:
    """Split a scan into one trace for each range, if the ranges differ in RBW, VBW or detector."""
    if len({(own.rbw, own.vbw, own.detector) for own in ranges}) < 2:
        return [ranges[0].apply_to(trace) if ranges else trace]
    hertz = trace.hertz(trace.frequency_unit or 1)
    parts = [((hertz >= own.low) & (hertz <= own.high), own) for own in ranges]
    parts = [(inside, own) for inside, own in parts if inside.sum() >= (1 if trace.peak_list else 2)]
    if not parts or not np.any([inside for inside, _ in parts], axis=0).all():
        raise InputError(Text("some rows lie in no scan range", "どのスキャン範囲にも属さない行があります"))
    return [own.apply_to(_select_rows(trace, inside)) for inside, own in parts]


def split_by_rbw(peaks: Trace, rbws: Array, start: int) -> list[Trace]:
    """Split a peak list whose rows each state an RBW into one list for each RBW."""
    distinct = np.unique(rbws).tolist()
    if len(distinct) > caps.TRACES_PER_FILE or not 0 <= distinct[0] <= distinct[-1] < _HIGHEST_FREQUENCY:
        raise InputError(Text("its column of RBWs is unreadable", "RBW の列を読めません"), line=start + 1)
    return [replace(_select_rows(peaks, rbws == rbw), rbw=rbw) for rbw in distinct]


def _select_rows(trace: Trace, inside: NDArray[np.bool_]) -> Trace:
    return replace(trace, frequencies=trace.frequencies[inside], levels=trace.levels[inside])


def merge_long_recording(sweeps: list[Trace]) -> list[Trace]:
    """Merge the sweeps of a long recording into a max hold. A recording short enough to list is left alone."""
    first = sweeps[0] if len(sweeps) > caps.TRACES_PER_FILE else None
    if first is None or not all(np.array_equal(sweep.frequencies, first.frequencies) for sweep in sweeps):
        return sweeps
    return [replace(first, levels=np.max([sweep.levels for sweep in sweeps], axis=0), sweeps=len(sweeps))]


def read_rows_with_units(sheet: Sheet, rows: list[tuple[int, list[str]]]) -> Trace:
    """Build a trace from (line index, [frequency, unit, level, unit]) rows."""
    for index, cells in rows:
        if len(cells) != 4 or cells[3] != rows[0][1][3]:
            cause = Text(
                "the row is not a frequency and a level with their units",
                "この行は単位付きの周波数とレベルではありません",
            )
            raise InputError(cause, line=index + 1)
    values = sheet.convert([(index, cells[::2]) for index, cells in rows])
    scales = np.array([frequency_unit(cells[1]) for _, cells in rows])
    hertz = np.round(np.clip(values[:, 0], -1e20, 1e20) * scales, 3)
    return Trace(hertz, values[:, 1], unit=level_unit(rows[0][1][3]))
