"""Antenna patterns in the MSI/Planet format."""

import re
from typing import NamedTuple

import numpy as np

from compliance import caps
from compliance.errors import InputError
from compliance.quantities import Dimension, parse
from compliance.quantities.parsing import normalised
from compliance.readers.decoding import decode
from compliance.readers.sheet import Array, Sheet, is_numeral
from compliance.text import Text

_CUTS = ("HORIZONTAL", "VERTICAL")
_SAME_BAND = 0.25


class PatternFile(NamedTuple):
    """Each cut has a row of angle, in [0, 360), and attenuation in dB for each point."""

    gain: float | None  # dBi
    frequency: float | None  # Hz
    horizontal: Array
    vertical: Array
    electrical_tilt: float | None = None  # degrees downward, as its header states

    def is_for_another_band(self, frequency: float) -> bool:
        return self.frequency is not None and abs(self.frequency - frequency) > _SAME_BAND * frequency


def read_pattern(data: bytes) -> list[PatternFile]:
    """Every pattern that a file holds."""
    sheet = Sheet(decode(data, latin_1=True).removesuffix("\x1a").split("\n"), " ")
    stated: dict[str, tuple[int, list[str]]] = {}
    rows: dict[str, list[tuple[int, list[str]]]] = {}
    cut = None
    for index, line in enumerate(sheet.lines):
        words = normalised(re.sub('[;"]|, ', " ", line[:200])).split()
        key = "".join(words[:1]).upper()
        if cut and words and (is_numeral(key) or not key[0].isalpha()) and key[0] not in "#!":
            rows[cut].append((index, words))
        elif key in (*_CUTS, "GAIN", "FREQUENCY", "ELECTRICAL_TILT"):
            if key in stated:
                raise InputError(Text("{key} appears twice", "{key} が重複しています", key=key), line=index + 1)
            stated[key] = (index, words[1:])
            cut = key if key in _CUTS else None
            rows.setdefault(key, [])
        if cut and len(rows[cut]) > caps.PATTERN_POINTS:
            cause = Text("a cut has more than {n} points", "点数が {n} を超えています", n=caps.PATTERN_POINTS)
            raise InputError(cause, line=index + 1)
    if not all(name in stated for name in _CUTS):
        raise InputError(
            Text(
                "not an MSI/Planet pattern: it needs a HORIZONTAL and a VERTICAL section",
                "MSI/Planet 形式ではありません。HORIZONTAL と VERTICAL の節が必要です",
            )
        )
    horizontal, vertical = (_cut(sheet, *stated[name], rows[name]) for name in _CUTS)
    gain = _gain(*stated["GAIN"]) if "GAIN" in stated else None
    frequency, tilt = (stated.get(key, (0, []))[1] for key in ("FREQUENCY", "ELECTRICAL_TILT"))
    degrees = float(tilt[0]) if tilt and re.fullmatch(r"-?[0-9]{1,2}(\.[0-9]+)?", tilt[0]) else None
    return [PatternFile(gain, _frequency(frequency), horizontal, vertical, degrees)]


def _cut(sheet: Sheet, header: int, count: list[str], rows: list[tuple[int, list[str]]]) -> Array:
    promised = int(count[0]) if count and re.fullmatch("[0-9]{1,6}", count[0]) else 0
    if len(rows) < max(promised, 2):
        cause = Text(
            "the cut has {found} rows, not {promised}",
            "{promised} 行のはずですが {found} 行です",
            found=len(rows),
            promised=max(promised, 2),
        )
        raise InputError(cause, line=header + 1)
    for index, words in rows:
        if len(words) != 2:
            raise InputError(Text("a row is an angle and an attenuation", "各行は角度と減衰量です"), line=index + 1)
    values = sheet.convert(rows)
    wrong = (values[:, 1] < 0) | (np.abs(values) > 720).any(axis=1)
    if wrong.any():
        cause = Text(
            "this row is out of range; attenuation is in positive dB below the peak",
            "この行は範囲外です。減衰量は最大方向に対する正の dB 値で記述してください",
        )
        raise InputError(cause, line=rows[int(wrong.argmax())][0] + 1)
    values[:, 0] = np.round(values[:, 0] % 360, 6) % 360
    values = np.unique(values, axis=0)
    values = values[np.unique(values[:, 0], return_index=True)[1]]  # of 0 and 360, the lesser attenuation
    if np.diff(values[:, 0], append=values[0, 0] + 360).max() > 90:
        raise InputError(Text("the cut does not go round the circle", "全周のデータがありません"), line=header + 1)
    return values


def _gain(index: int, words: list[str]) -> float:
    text = re.sub(r"[()\[\]]", "", " ".join(words))
    try:
        return parse(text if re.search("[a-df-z]", text.lower()) else f"{text} dBd", Dimension.GAIN).value
    except InputError:
        cause = Text("GAIN is not a number with dBd, dBi or no unit", "GAIN は数値(単位は dBd、dBi 又はなし)です")
        raise InputError(cause, line=index + 1) from None


def _frequency(words: list[str]) -> float | None:
    """Makers write ranges and remarks here; only a single frequency is taken."""
    match = re.fullmatch(r"([0-9]{1,6}(?:\.[0-9]+)?) ?(MHz|GHz)?", " ".join(words), re.IGNORECASE)
    return float(match[1]) * (1e9 if (match[2] or "").lower() == "ghz" else 1e6) if match else None
