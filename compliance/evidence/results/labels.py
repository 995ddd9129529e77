"""Which declared mode, channel or voltage a label means.

>>> wifi = [2412e6 + 5e6 * n for n in range(13)]
>>> [channel_named(label, wifi) for label in ("CH7:2442MHz", "Low", "ch13", "2472", "ch14")]
[2442000000.0, 2412000000.0, 2472000000.0, 2472000000.0, None]
>>> mode_named("ｉｅｅｅ 802.11B", {"11B": ["IEEE 802.11b"], "11G": []})
'11B'
"""

import math
import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from compliance.text import folded

_NUMBER = r"[0-9]{1,12}(?:\.[0-9]{1,12})?"
_HERTZ = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9}
_FREQUENCY = re.compile(rf"({_NUMBER}) ?([kmg]?hz)")
_CHANNEL_WORDS = re.compile(r"channel|chan|ch|frequency|freq|チャネル|チャンネル|周波数|[\s.:#_()\-]")
_POSITIONS = {
    **dict.fromkeys(("low", "lowest", "lower", "bottom", "l", "低", "低域", "下", "下限", "最低"), "low"),
    **dict.fromkeys(("mid", "middle", "centre", "center", "m", "中", "中域", "中間", "中央", "中心"), "mid"),
    **dict.fromkeys(("high", "highest", "upper", "top", "h", "高", "高域", "上", "上限", "最高"), "high"),
}
# IEEE 802.11's channels at 2.4 GHz and at 60 GHz, by number.
_WIFI = (
    {number: 2407e6 + 5e6 * number for number in range(1, 14)} | {14: 2484e6},
    {number: 56.16e9 + 2.16e9 * number for number in range(1, 7)},
)
_LARGEST_CHANNEL_NUMBER = 255
_SAME_FREQUENCY = 1e-6

_VOLTS = re.compile(rf"({_NUMBER}) ?(m?)v(?![a-z])|^(?:[ad]c ?)?({_NUMBER})$")
_VOLTAGE_WORDS = re.compile(r"voltage|volt|supply|test|電源|電圧|[\s._()]")
_SUPPLIES = {
    **dict.fromkeys(
        ("normal", "nominal", "rated", "nom", "nor", "n", "nv", "vn", "vnom", "vnor", "常圧", "定格", "通常", "標準"), 0
    ),
    **dict.fromkeys(("low", "lowest", "min", "minimum", "l", "lv", "vl", "vmin", "低", "低圧", "下限", "最低"), 1),
    **dict.fromkeys(("high", "highest", "max", "maximum", "h", "hv", "vh", "vmax", "高", "高圧", "上限", "最高"), 2),
}
_TEN_PERCENT = re.compile(r"([+\-−])10%$")
_MOST_ROUNDING = 0.05, 0.02  # of a voltage: in volts, or as a share if that is more


class Voltages(NamedTuple):
    """Those of a declared supply, in volts."""

    rated: float
    lowest: float
    highest: float


def mode_named(label: str, aliases: Mapping[str, Sequence[str]]) -> str | None:
    """`aliases` are those of every mode, by its name. Spaces count only where they tell two modes apart."""
    for spelt in (folded, lambda words: "".join(folded(words).split())):
        found = [name for name, others in aliases.items() if spelt(label) in map(spelt, (name, *others))]
        if len(found) == 1:
            return found[0]
    return None


@lru_cache(maxsize=1024)
def position_named(label: str) -> str | None:
    """`low`, `mid` or `high`, if the label says only that."""
    return _POSITIONS.get(_CHANNEL_WORDS.sub("", folded(label)))


def channel_named(label: str, frequencies: Sequence[float]) -> float | None:
    """`frequencies` are the declared channels, rising. A frequency in the label counts before its number or word."""
    if not frequencies:
        return None
    if position := position_named(label):
        if position == "mid" and len(frequencies) == 2:
            return None
        return frequencies[{"low": 0, "mid": len(frequencies) // 2, "high": -1}[position]]
    return _channel_in_figures(re.sub(r"(?<=[0-9]),(?=[0-9]{3}(?![0-9]))", "", folded(label)), frequencies)


def _channel_in_figures(words: str, frequencies: Sequence[float]) -> float | None:
    numbers = [float(each) for each in re.findall(_NUMBER, words)]
    if stated := [float(number) * _HERTZ[unit] for number, unit in _FREQUENCY.findall(words)]:
        is_one = len(stated) == 1 and sum(each > _LARGEST_CHANNEL_NUMBER for each in numbers) <= 1
        return declared_channel(stated[0], frequencies) if is_one else None
    if bare := [each for each in numbers if each > _LARGEST_CHANNEL_NUMBER or not each.is_integer()]:
        found = (declared_channel(bare[0] * scale, frequencies) for scale in _HERTZ.values())
        return next(filter(None, found), None) if len(bare) == 1 else None
    rest = _CHANNEL_WORDS.sub("", re.sub(_NUMBER, "", words))
    is_numbered = len(numbers) == 1 and (not rest or rest in _POSITIONS)
    return _wifi_channel(int(numbers[0]), frequencies) if is_numbered else None


def _wifi_channel(number: int, frequencies: Sequence[float]) -> float | None:
    """Bluetooth and others number their channels differently, so every declared channel must be one of Wi-Fi's."""
    for plan in _WIFI:
        if all(declared_channel(each, list(plan.values())) for each in frequencies):
            return declared_channel(plan.get(number, 0.0), frequencies)
    return None


def declared_channel(frequency: float, frequencies: Sequence[float]) -> float | None:
    return next((each for each in frequencies if math.isclose(each, frequency, rel_tol=_SAME_FREQUENCY)), None)


def voltage_named(label: str, supply: Voltages | None) -> float | None:
    """In volts, or None for a word when no supply is declared. Raises `KeyError` if the label is no voltage.

    A figure that is one of the supply's, rounded, means that one: 3.6 V stands for 3.63 V.
    """
    words = re.sub(r"(?<=[0-9]),(?=[0-9]{1,2}(?![0-9]))", ".", folded(label))
    if figure := _VOLTS.search(re.sub(r"(?<=v) ?[ad]c", "", words)):
        digits, scale = figure[1] or figure[3], 1e-3 if figure[2] else 1.0
        volts = float(digits) * scale
        if volts == 0:
            raise KeyError(label)
        nearest = min(supply or [volts], key=lambda each: abs(each - volts))
        printed = 0.5 * 10.0 ** -len(digits.partition(".")[2]) * scale
        rounding = min(printed, max(_MOST_ROUNDING[0], _MOST_ROUNDING[1] * nearest))
        volts = nearest if abs(nearest - volts) <= rounding + 1e-9 else volts
        if not _TEN_PERCENT.search(words.replace(" ", "")) or (supply and volts != supply.rated):
            return volts
    word = _VOLTAGE_WORDS.sub("", words)
    share = _TEN_PERCENT.search(word)
    index = (2 if share[1] == "+" else 1) if share else _SUPPLIES[word]
    return supply[index] if supply else None


def is_every_channel(label: str) -> bool:
    """As a hopper's row may say."""
    return _CHANNEL_WORDS.sub("", folded(label)) in ("all", "alls", "hopping", "hoppingon", "全", "全て", "ホッピング")


@lru_cache(maxsize=256)
def port_named(label: str) -> str | None:
    """One spelling for each port, so that `Ant 1` and `ANT1` are not added. None for a row of totals."""
    word = re.sub(r"[\s._#-]", "", folded(label))
    return None if re.fullmatch(r"total|sum|all|combined|mimo|合計|総和|合算|計|.+\+.+", word) else word
