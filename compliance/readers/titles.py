"""Analyser settings that a person wrote above a table, such as `RBW: 100 kHz` or `検波：RMS`."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from compliance.errors import InputError
from compliance.quantities import Dimension, parse
from compliance.readers.minimum_hold import SWITCHED_OFF
from compliance.readers.raw_trace import RawTrace
from compliance.readers.sheet import Sheet
from compliance.readers.trace import Settings, Trace, detector_name
from compliance.text import Text

RBW = r"rbw|res(?:olution)?\.? ?(?:bw|bandwidth)|分解能帯域幅"
VBW = r"vbw|video ?(?:bw|bandwidth)|ビデオ帯域幅"
DETECTOR = r"detector(?: type| mode)?|検波(?:方式|器|モード)?"
_MODE = r"trace (?:mode|type)|トレース(?:モード)?"
_UNIT = r"(?<!frequency )(?<!freq )(?<!x )(?<!x-)(?<!axis )units?|y[ -](?:axis )?units?|単位"

_SETTING = r"(?<![a-z/])(?:{names})(?:/vbw)?(?: ?[(\[](\w+)[)\]])?[ ;,:=]+"
_FREQUENCY = r"([0-9][0-9.,]*(?:e[+-]?[0-9]+)?)[ ;]?([kmg]?hz|[kmg](?![a-z]))?"
# Up to the next separator, bracket or setting.
_WORDS = r"((?:(?![rv]bw|\w+ ?[:=])[\w+/-]+ ?){1,3})"

_NUMBER = (
    r"((?:on[ ;,]+)?[+-]?[0-9][0-9.,]*+(?:e[+-]?[0-9]+)?)(?:[ ;]?(db[a-z/]*|[kmg]?hz|[mun]?[wv]\b))?"
    r"([ ;(]+off\b)?"
)
_REF = r"ref(?:erence)?\.? ?"
# By the keys that `apply_conditions` knows.
_NUMBERS = {
    "leveloffset": rf"(?:{_REF})?(?:level|lvl|amplitude) ?offset|{_REF}offset"
    r"|(?<!freq )(?<!freq\. )(?<!frequency )(?<!limit )(?<!math )(?<!marker )(?<!time )offset|(?<!周波数)オフセット",
    "frequencyoffset": r"freq(?:uency|\.)? ?offset|周波数オフセット",
    "impedance": r"impedance|インピーダンス",
    "externalgain": r"ext(?:ernal)?\.? ?gain|外部(?:利得|ゲイン)",
    "referencelevel": rf"{_REF}(?:level|lvl)|(?:基準|リファレンス)レベル",
    "sweepcount": r"(?:sweep|scan|average|avg)\.? ?(?:count|number|times)|(?:number of )?(?:sweeps|averages)"
    r"|(?:掃引|平均化?|アベレージ)回数",
}
_SWITCHES = {
    "transducer": r"transducer|amplitude correction|トランスデューサー?",
    "averaging": r"(?:trace )?averag(?:e|ing)(?: state)?|アベレージ(?:ング)?|平均化",
    "normalize": r"normali[sz](?:e|ation)|ノーマライズ|正規化",
    "tracemath": r"trace maths?(?! (?:offset|oper|ref))|トレース演算",
    "psdmode": r"psd(?: mode)?",
    "smoothing": r"smoothing|スムージング",
    "trackinggenerator": r"tracking generator|トラッキングジェネレーター?",
}
_NAME = re.compile(rf"(?i)(?:{RBW}|{VBW}|{DETECTOR}|span|{'|'.join(_NUMBERS.values())})(?: ?\(.*)?")
_UNNAMED_MODE = re.compile(
    r"(?i)(?:(?<![a-z])(?:(?:max|min)(?:imum)?[ .-]?hold|cl(?:ea)?r[ /-]*write)|(?:マックス|ミニマム)ホールド"
    r"|(?<=trace[;:])[ ;]?average)"
    rf"(?!{SWITCHED_OFF})"
)
# Title rows that may hold one value for each column of levels: the row's name, and what each value must look like.
_BY_COLUMN = {
    rf"(?:{RBW}|{VBW})(?: ?[(\[].*)?": r"^[0-9][0-9.,e+]* ?([kmg]?hz|[kmg])?$",
    DETECTOR: r"peak|pk|qp|rms|av|samp|pos|neg|norm|ピーク|尖頭|平均|実効|サンプル",
    _MODE: r"max|min|writ|clear|clr|av|view|blank|ホールド|最[大小]|平均|アベレージ|クリア|ライト",
}


class Titles(NamedTuple):
    rbw: float | None
    vbw: float | None
    detector: str | None
    mode: str
    unit: str
    settings: Settings
    text: str


def read_titles(sheet: Sheet, stop: int, more: str = "", levels: Sequence[int] = (), column: int = 0) -> Titles:
    """Read the settings in the lines before `stop`, and in `more`, which holds further "name;value" lines.

    Where a title row has a value above each of the columns `levels`, the one above `column` is taken.
    """
    rows = [cells for index in range(stop) if (cells := sheet.cells(index))]
    rows = [[cells[0], cells[column]] if _is_by_column(cells, levels) else cells for cells in rows]
    lines = [more]
    for cells, below in zip(rows, [*rows[1:], []], strict=False):
        if sum(bool(_NAME.fullmatch(cell)) for cell in cells[:2]) == 2:
            lines += map(";".join, zip(cells, below, strict=False))  # a row of names over a row of values
        else:
            lines.append((" " if sheet.delimiter == " " else ";").join(cells))
    text = "\n".join(lines)
    unit = _find_words(text, _UNIT)
    return Titles(
        _find_bandwidth(text, RBW),
        _find_bandwidth(text, VBW),
        detector_name(_find_words(text, DETECTOR)),
        _find_words(text, _MODE) or _find_unnamed_mode(text),
        unit if unit.lower().startswith("db") else "",
        _find_settings(sheet, text),
        text,
    )


def differ_by_column(sheet: Sheet, stop: int, levels: Sequence[int]) -> bool:
    return any(_is_by_column(sheet.cells(index), levels) for index in range(stop))


def _is_by_column(cells: list[str], levels: Sequence[int]) -> bool:
    return (
        len(levels) > 1
        and 0 < levels[0] < levels[-1] < len(cells)
        and any(
            re.fullmatch(name, cells[0].lower().rstrip(": ")) and all(re.search(sort, cells[c].lower()) for c in levels)
            for name, sort in _BY_COLUMN.items()
        )
    )


def find_rbw(name: str) -> float | None:
    """The RBW in a column's name."""
    return _find_bandwidth(name, RBW)


def apply_titles(trace: Trace, sheet: Sheet, stop: int, rows: range) -> RawTrace:
    """For layouts that usually state no settings: take any that a person wrote in the lines before `stop`."""
    titles = read_titles(sheet, stop)
    trace = replace(trace, rbw=titles.rbw, vbw=titles.vbw, detector=titles.detector, mode=trace.mode or titles.mode)
    return RawTrace(replace(trace, stray_settings=True), titles.settings, rows)


def _find_unnamed_mode(text: str) -> str:
    """A trace mode mentioned without a key. If several are, they describe different columns and none is taken."""
    modes = set(_UNNAMED_MODE.findall(text))
    return modes.pop() if len(modes) == 1 else ""


def _find_all(text: str, names: str, value: str) -> Iterator[re.Match[str]]:
    """Each place where one of the names is followed by a value."""
    if text:  # many tables have no titles, and these patterns are slow to compile
        yield from re.finditer(_SETTING.format(names=names) + value, text, re.IGNORECASE)


def _find_settings(sheet: Sheet, text: str) -> Settings:
    settings = Settings(sheet)
    for key, names in _NUMBERS.items():
        if match := next(_find_all(text, names, _NUMBER), None):
            named_unit, number, unit, off = match.groups("")
            settings.add(0, [key, re.sub("[ ;]+", " ", number).rstrip(",."), unit or named_unit, off])
    for key, names in _SWITCHES.items():
        settings.add(0, [key, _find_words(text, names)])
    return settings


def _find_words(text: str, names: str) -> str:
    match = next(_find_all(text, names, _WORDS), None)
    return match[2].strip() if match else ""


def _find_bandwidth(text: str, names: str) -> float | None:
    found = set()
    for match in _find_all(text, names, _FREQUENCY):
        named_unit, number, own_unit = match.groups("")
        unit = (own_unit or named_unit).lower().removesuffix("hz") + "Hz"
        try:
            hertz = parse(f"{number.rstrip(',.')} {unit}", Dimension.FREQUENCY).value
        except InputError:
            raise InputError(
                Text("a bandwidth in the title rows is unreadable", "表題行の帯域幅を読めません")
            ) from None
        if own_unit or named_unit or hertz > 1000:  # a bare 100 may be in kHz
            found.add(hertz)
    if len(found) > 1:
        raise several_settings_error()
    return found.pop() if found else None


def several_settings_error() -> InputError:
    return InputError(
        Text(
            "the table was measured with several settings; save one file for each",
            "複数の設定で測定された表です。設定ごとにファイルを分けてください",
        )
    )
