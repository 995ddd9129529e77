"""One sweep of an analyser, and the checks that every instrument reader shares."""

import re
from dataclasses import dataclass, replace

import numpy as np

from compliance.errors import InputError
from compliance.quantities import Dimension, parse
from compliance.quantities.parsing import normalised
from compliance.readers.sheet import Array, Sheet, simplified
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
    relative: bool = False  # normalised, or the difference of two traces
    level_offset: float = 0.0  # dB that the instrument already added to the levels
    transducer: str | None = None  # a transducer or amplitude correction that is switched on
    reference_level: float | None = None  # in the unit of `levels`
    sweeps: int | None = None  # the sweep or average count
    instrument: str | None = None  # the model or family of a vendor's export; None for a plain table
    peak_list: bool = False  # a signal list, marker table or final results, not a sweep
    unread: tuple[Text, ...] = ()  # the parts of the whole file that may be levels and were not read

    def hertz(self, unit: float) -> Array:
        # Rounded to a millihertz, so that 55.62 in a GHz column meets the law's edge exactly.
        return self.frequencies if unit == 1 else np.round(self.frequencies * unit, 3)


def no_spectrum(why: Text) -> InputError:
    return InputError(Text("this is no spectrum: {why}", "スペクトラムではありません: {why}", why=why))


def other_measurement() -> InputError:
    return no_spectrum(Text("the instrument was in another mode", "測定器が別の測定モードでした"))


def level_unit(words: str) -> str | None:
    """`dBm`, `dBuV` or `dBuV/m`; None for a blank. Any other unit is refused."""
    name = re.sub(r"[ ()\[\]]", "", normalised(words)).lower()
    if not name or name in LEVEL_UNITS:
        return LEVEL_UNITS.get(name)
    shown = quoted(words) if re.fullmatch(r"db[a-z/]{0,6}|[mkun]?[wva](/m)?", name) else "?"
    raise no_spectrum(
        Text(
            "its levels are in {unit}, not dBm, dBuV or dBuV/m",
            "レベルの単位が dBm、dBuV、dBuV/m ではなく {unit} です",
            unit=shown,
        )
    )


def frequency_unit(words: str) -> float:
    if words.strip().lower() not in HERTZ:
        raise no_spectrum(Text("its first axis is not frequency", "横軸が周波数ではありません"))
    return HERTZ[words.strip().lower()]


def detector_name(words: str) -> str | None:
    """`peak`, `rms`, `average` or `sample`, or else the file's own word."""
    word = simplified(words)
    if not word:
        return None
    if not re.search(r"(^|\s)-\s*p", words, re.IGNORECASE):  # "-Peak" is the negative peak
        for name, spellings in DETECTORS.items():
            if re.fullmatch(spellings, word):
                return name
    return words.strip()[:40]


def averages_power(words: str) -> bool:
    word = simplified(words)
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
            self._rows[simplified(cells[0])] = (index, cells[1:])

    def cells(self, key: str) -> list[str]:
        return [cell for cell in self._rows.get(key, (0, []))[1] if cell]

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


def checked(trace: Trace, sheet: Sheet, start: int, promised: int = 0) -> list[Trace]:
    """The trace whose rows begin at line `start`, sorted and checked; nothing if it is unused."""
    frequencies, levels = trace.frequencies, trace.levels
    if len(levels) < max(promised, 2):
        cause = Text(
            "the trace has {found} rows, but at least {promised} are expected",
            "{promised} 行以上のはずですが、データが {found} 行しかありません",
            found=len(levels),
            promised=max(promised, 2),
        )
        raise InputError(cause, line=sheet.line_of(start, len(levels) - 1))
    if levels.max() < -_NO_LEVEL:
        return []
    absurd = (np.abs(levels) > _NO_LEVEL) | (np.abs(frequencies) > _HIGHEST_FREQUENCY / (trace.frequency_unit or 1))
    if absurd.any():
        cause = Text(
            "this row holds no measured level; was the sweep finished?",
            "この行の値は測定値ではありません。掃引が完了していたか確認してください",
        )
        raise InputError(cause, line=sheet.line_of(start, int(absurd.argmax())))
    if not (frequencies[1:] > frequencies[:-1]).all():
        trace = _sorted(trace, sheet, start)
    if trace.frequencies[-1] <= 0:
        raise no_spectrum(Text("its frequencies are not positive", "周波数が正の値ではありません"))
    return [replace(trace, rbw=trace.rbw or None, vbw=trace.vbw or None)]


def _sorted(trace: Trace, sheet: Sheet, start: int) -> Trace:
    """Rows by frequency; of those at one frequency, the highest."""
    repeats = trace.frequencies[1:] == trace.frequencies[:-1]
    frequencies, slots = np.unique(trace.frequencies, return_inverse=True)
    if repeats.sum() > max(2, len(repeats) / 20) or len(frequencies) < 2:
        cause = Text(
            "many rows repeat a frequency: it is a zero-span sweep, or Excel dropped digits (5.56E+10)",
            "同じ周波数の行が多数あります。ゼロスパン掃引か、Excel で桁が失われています(5.56E+10 など)",
        )
        raise InputError(cause, line=sheet.line_of(start, int(repeats.argmax()) + 1))
    levels = np.full(len(frequencies), -np.inf)
    np.maximum.at(levels, slots, trace.levels)
    return replace(trace, frequencies=frequencies, levels=levels)


def require_whole_span(trace: Trace, low: float | None, high: float | None, line: int) -> None:
    """For a file that promises a span instead of a number of rows."""
    if low is None or high is None:
        return
    hertz = trace.hertz(trace.frequency_unit or 1)
    step = (hertz[-1] - hertz[0]) / (len(hertz) - 1)
    if abs(hertz[0] - low) < step and hertz[-1] < high - 1.5 * step:
        cause = Text("the rows end before the header's stop frequency", "データが終了周波数の手前で終わっています")
        raise InputError(cause, line=line)


def by_scan_range(trace: Trace, ranges: list[tuple[float, float, float]]) -> list[Trace]:
    """A receiver scan as one trace for each (start, stop, RBW) range, if their RBWs differ."""
    if len({rbw for _, _, rbw in ranges}) < 2:
        return [replace(trace, rbw=ranges[0][2] or None) if ranges else trace]
    hertz = trace.hertz(trace.frequency_unit or 1)
    parts = [((hertz >= low) & (hertz <= high), rbw) for low, high, rbw in ranges]
    parts = [(inside, rbw) for inside, rbw in parts if inside.sum() > 1]
    if not parts or not np.any([inside for inside, _ in parts], axis=0).all():
        raise InputError(Text("some rows lie in no scan range", "どのスキャン範囲にも属さない行があります"))
    return [
        replace(trace, frequencies=trace.frequencies[inside], levels=trace.levels[inside], rbw=rbw or None)
        for inside, rbw in parts
    ]


def rows_with_units(sheet: Sheet, rows: list[tuple[int, list[str]]]) -> Trace:
    """A trace from numbered rows of frequency, its unit, level, its unit."""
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
