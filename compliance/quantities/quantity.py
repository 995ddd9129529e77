"""A number with a dimension, and how it is compared and printed."""

import math
from collections.abc import Iterable
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from compliance.text import Text

DECIBEL_TOLERANCE = 1e-9
RELATIVE_TOLERANCE = 1e-12
_MOST_DIGITS = 10  # added to the usual ones, they show any difference above these tolerances
_CLOSE = 0.002  # a share of the limit: rounding cannot carry a value across a wider gap


class Dimension(Enum):
    """Each dimension has one unit in which its values are held."""

    FREQUENCY = "Hz", "2.16 GHz", Text("a frequency", "周波数")
    LENGTH = "m", "30 cm", Text("a length", "長さ")
    AREA = "m2", "10 m2", Text("an area", "面積")
    ANGLE = "deg", "15 deg", Text("an angle", "角度")
    TIME = "s", "0.4 s", Text("a time", "時間")
    POWER = "dBm", "250 mW", Text("a power", "電力")
    VOLTAGE = "dBuV", "57 dBuV", Text("a voltage", "電圧")
    SUPPLY = "V", "3.3 V", Text("a supply voltage", "電源電圧")
    FIELD = "dBuV/m", "46.2 dBuV/m", Text("an electric field strength", "電界強度")
    MAGNETIC_FIELD = "A/m", "0.1 A/m", Text("a magnetic field strength", "磁界強度")
    POWER_DENSITY = "mW/cm2", "1 mW/cm2", Text("a power density", "電力束密度")
    GAIN = "dBi", "16 dBi", Text("an antenna gain", "空中線利得")
    DECIBELS = "dB", "3 dB", Text("a ratio in dB", "デシベル値")
    ANTENNA_FACTOR = "dB/m", "13 dB/m", Text("an antenna factor", "アンテナ係数")
    ABSORPTION = "dB/km", "15 dB/km", Text("a loss per distance", "距離当たりの損失")
    CONDUCTIVITY = "S/m", "0.015 S/m", Text("a conductivity", "導電率")
    PERCENT = "%", "50 %", Text("a percentage", "百分率")
    SHARE = "%", "100 %", Text("a share of a limit", "基準値に対する割合")
    PPM = "ppm", "20 ppm", Text("a deviation in ppm", "百万分率")
    BITS = "bit", "19 bit", Text("a number of bits", "ビット数")
    NUMBER = "", "3", Text("a number", "数")
    PER_AREA = "/km2", "200 /km2", Text("a count per area", "面積当たりの数")

    def __init__(self, unit: str, example: str, noun: Text) -> None:
        self.unit = unit
        self.example = example
        self.noun = noun
        self.logarithmic = unit.startswith("dB")
        self.may_be_negative = self.logarithmic or unit in ("deg", "%", "ppm")

    # Members are singletons, and Enum's own hash is slow enough to show in a large batch.
    __hash__ = object.__hash__


class Quantity(NamedTuple):
    """A value in its dimension's unit. A level may be referred to a `bandwidth`, in Hz."""

    value: float
    dimension: Dimension
    bandwidth: float | None = None

    @property
    def unit(self) -> str:
        if self.bandwidth is None:
            return self.dimension.unit
        return self.dimension.unit + _per(self.bandwidth)

    def __str__(self) -> str:
        if self.dimension.unit == "Hz":
            return _frequency(self.value)
        if self.dimension.logarithmic:
            return f"{self.value:.2f}".rstrip("0").rstrip(".") + " " + self.unit
        return f"{figure(self.value)} {self.unit}".rstrip()

    def rounded_down(self) -> "Quantity":
        """The printable value at or below this one, so that advice errs on the safe side."""
        return self._replace(value=self._round(down=True))

    def rounded_up(self) -> "Quantity":
        return self._replace(value=self._round(down=False))

    def _round(self, down: bool) -> float:
        if self.value == 0 or not math.isfinite(self.value):
            return self.value
        digits = 2 if self.dimension.logarithmic else 3 - math.floor(math.log10(abs(self.value)))
        scale = 10.0 ** min(digits, 300)
        steps = round(self.value * scale, 8)
        return (math.floor(steps) if down else math.ceil(steps)) / scale


@lru_cache(maxsize=256)
def _per(bandwidth: float) -> str:
    return "/" + _frequency(bandwidth).removeprefix("1 ").replace(" ", "")


@lru_cache(maxsize=1024)
def _frequency(hertz: float, digits: int = 9) -> str:
    size = abs(hertz)
    for scale, unit in ((1e9, "GHz"), (1e6, "MHz"), (1e3, "kHz")):
        if size >= scale:
            return f"{hertz / scale:.{digits}g} {unit}"
    return f"{hertz + 0.0:.{digits}g} Hz"


def figure(value: float, digits: int = 4) -> str:
    """Significant digits, and no exponent for everyday sizes."""
    return f"{value:.0f}" if 10.0**digits <= abs(value) < 1e12 else f"{value:.{digits}g}"


class Rounded(NamedTuple):
    """A result's value or limit as people read it, with `more` digits than usual. Subjects and keys never use it."""

    quantity: Quantity
    more: int = 0

    def __str__(self) -> str:
        (value, dimension, _), unit = self.quantity, self.quantity.unit
        if dimension.logarithmic:
            return f"{value:.{2 + self.more}f}".rstrip("0").rstrip(".") + " " + unit
        digits = significant(value, unit == "Hz", self.more)
        return _frequency(value, digits) if unit == "Hz" else f"{figure(value, digits)} {unit}".rstrip()


def _is_short(value: float, digits: int) -> bool:
    return equal(value, float(f"{value:.{digits}g}"))


def significant(value: float, is_frequency: bool = False, more: int = 0) -> int:
    """A figure that ends within a few digits was typed, and keeps them. One that runs on was measured or calculated."""
    usual, typed = (5, 10) if is_frequency else (4, 6)
    return max(usual + more, typed) if _is_short(value, typed) else usual + more


def digits_to_tell_apart(value: float, limit: float, unit: str) -> int:
    """How many more digits both need, so that the value is seen on its own side of the limit."""
    logarithmic, gap = unit.startswith("dB"), abs(value - limit)
    if not gap < (0.02 if logarithmic else _CLOSE * abs(limit)) or equal(value, limit, logarithmic):
        return 0

    def read(number: float, more: int) -> float:
        if logarithmic:
            return round(number, 2 + more)
        return float(figure(number, significant(number, unit.endswith("Hz"), more)))

    def is_clear(more: int) -> bool:
        # Either may also be quoted in full, as the law or the declaration writes it.
        gaps = (a - b for a in (value, read(value, more)) for b in (limit, read(limit, more)))
        return all(each * (value - limit) > 0 for each in gaps)

    return next(filter(is_clear, range(_MOST_DIGITS)), _MOST_DIGITS)


def as_if_measured(limit: Quantity, value: Quantity) -> Quantity:
    """A calculated frequency can end as soon as a typed one does. It keeps those digits only beside a close value."""
    if limit.unit != "Hz" or abs(value.value - limit.value) < _CLOSE * abs(limit.value):
        return limit
    return limit._replace(value=float(f"{limit.value:.5g}"))


def signed(margin: float) -> str:
    """A margin whose sign always shows, however small it is."""
    if margin == 0:
        return "0.00"
    if DECIBEL_TOLERANCE <= abs(margin) < 1e-4:  # an exponent's minus could be read as the margin's
        return f"{float(f'{margin:.1g}'):+.9f}".rstrip("0")
    return f"{margin:+.2f}" if abs(margin) >= 0.005 else f"{margin:+.1g}"


def equal(a: float, b: float, logarithmic: bool = False) -> bool:
    """Whether two values differ by no more than floating-point error."""
    if logarithmic:
        return abs(a - b) <= DECIBEL_TOLERANCE
    return math.isclose(a, b, rel_tol=RELATIVE_TOLERANCE)


def decibels(ratio: float) -> float:
    return -math.inf if ratio == 0 else 10 * math.log10(ratio)


def linear(level: float) -> float:
    return math.inf if level > 3000 else math.pow(10, level / 10)


def power_sum(levels: Iterable[float]) -> float:
    """Levels in decibels, added as powers."""
    return decibels(sum(map(linear, levels)))
