"""Analyser settings that a person wrote above a table."""

import re
from typing import NamedTuple

from compliance.errors import InputError
from compliance.quantities import Dimension, parse
from compliance.readers.sheet import Sheet
from compliance.readers.trace import detector_name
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


class Titles(NamedTuple):
    rbw: float | None
    vbw: float | None
    detector: str | None
    mode: str
    unit: str


def read_titles(sheet: Sheet, stop: int, more: str = "") -> Titles:
    """From the lines before `stop`, and `more` in the form "name;value"."""
    rows = [cells for index in range(stop) if (cells := sheet.cells(index))]
    lines = [more]
    for cells, below in zip(rows, [*rows[1:], []], strict=False):
        if sum(bool(re.fullmatch(f"(?i)(?:{RBW}|{VBW}|{DETECTOR}|span)(?: ?\\(.*)?", cell)) for cell in cells[:2]) == 2:
            lines += map(";".join, zip(cells, below, strict=False))  # a row of names over a row of values
        else:
            lines.append((" " if sheet.delimiter == " " else ";").join(cells))
    text = "\n".join(lines)
    unit = _words(text, _UNIT)
    return Titles(
        _bandwidth(text, RBW),
        _bandwidth(text, VBW),
        detector_name(_words(text, DETECTOR)),
        _words(text, _MODE),
        unit if unit.lower().startswith("db") else "",
    )


def _words(text: str, names: str) -> str:
    match = re.search(_SETTING.format(names=names) + _WORDS, text, re.IGNORECASE)
    return match[2].strip() if match else ""


def _bandwidth(text: str, names: str) -> float | None:
    found = set()
    for named_unit, number, own_unit in re.findall(_SETTING.format(names=names) + _FREQUENCY, text, re.IGNORECASE):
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
        raise several_settings()
    return found.pop() if found else None


def several_settings() -> InputError:
    return InputError(
        Text(
            "the table was measured with several settings; save one file for each",
            "複数の設定で測定された表です。設定ごとにファイルを分けてください",
        )
    )
