"""The absorption that a study counts: a typed figure, that of ITU-R P.676, or none."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Any, Literal

from compliance.base.fields import Scalar
from compliance.errors import InputError
from compliance.physics.absorption import P676_FREQUENCIES, gaseous_absorption
from compliance.quantities import Dimension, Quantity
from compliance.text import Text, folded, quoted

P676 = "itu-r-p.676"
# A channel is cut into parts of at most this many Hz. At sea level, the lines of the air are twenty times as wide.
_WIDEST_PART = 50e6
_MOST_PARTS = 128


@dataclass(frozen=True)
class _FigureOrP676(Scalar):
    def read(self, text: object) -> Any:
        if not (isinstance(text, str) and folded(text)[:1].isalpha()):
            return super().read(text)
        if folded(text) == P676:
            return P676
        cause = Text(
            '{text} is neither a loss such as "15 dB/km" nor "itu-r-p.676"',
            '{text} は "15 dB/km" のような損失でも "itu-r-p.676" でもありません',
            text=quoted(text),
        )
        raise InputError(cause)


Absorption = Annotated[float | Literal["itu-r-p.676"], _FigureOrP676(Dimension.ABSORPTION, 0)]


def per_km(value: float) -> Quantity:
    return Quantity(value, Dimension.ABSORPTION)


@lru_cache(maxsize=1024)
def standard_absorption(frequency: float) -> float | None:
    """In dB/km at sea level; None where the Recommendation does not hold."""
    low, high = P676_FREQUENCIES
    return float(gaseous_absorption(frequency)) if low <= frequency <= high else None


def counted_absorption(declared: Absorption | None, frequency: float) -> float:
    if not isinstance(declared, str):
        return declared or 0.0
    if (standard := standard_absorption(frequency)) is None:
        cause = Text("ITU-R P.676 holds from 1 to 1000 GHz", "ITU-R P.676 は 1～1000 GHz で有効です")
        raise InputError(cause, "/path/absorption")
    return standard


def absorption_across(declared: Absorption | None, frequency: float, bandwidth: float) -> list[float]:
    """In dB/km, for each equal part of a channel. A typed figure holds for the whole."""
    at_the_centre = counted_absorption(declared, frequency)
    parts = min(math.ceil(bandwidth / _WIDEST_PART), _MOST_PARTS)
    if declared != P676 or parts <= 1:
        return [at_the_centre]
    low, high = P676_FREQUENCIES
    middles = (frequency + bandwidth * ((part + 0.5) / parts - 0.5) for part in range(parts))
    return [counted_absorption(P676, min(max(middle, low), high)) for middle in middles]


def absorption_notes(declared: Absorption | None, frequency: float, bandwidth: float) -> list[Text]:
    if isinstance(declared, float) or (standard := standard_absorption(frequency)) is None:
        return []
    gives = Text(
        "ITU-R P.676 gives {figure} at sea level", "ITU-R P.676 では海面高度で {figure} です", figure=_figure(standard)
    )
    if not declared:
        return [Text("no absorption is counted; {gives}", "大気吸収損失は見込んでいません。{gives}", gives=gives)]
    across = absorption_across(declared, frequency, bandwidth)
    least, most = _figure(min(across)), _figure(max(across))
    averaged = Text(
        "across the channel it is {least} to {most}, and the power that gets through is averaged",
        "チャネル内では {least}～{most} であり、透過する電力を平均しています",
        least=least,
        most=most,
    )
    return [gives] if least == most else [gives, averaged]


def _figure(absorption: float) -> str:
    return f"{absorption:.2f} dB/km" if absorption >= 0.1 else f"{absorption:.2g} dB/km"
