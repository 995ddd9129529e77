"""What every format is read into, and the header values that they share."""

import re
from typing import NamedTuple

from compliance.errors import InputError
from compliance.quantities import Dimension, parse
from compliance.quantities.parsing import normalised
from compliance.readers.sheet import Array
from compliance.text import Text

_SAME_BAND = 0.25
_FREQUENCY = r"([0-9]{1,6}(?:\.[0-9]+)?) ?(mhz|ghz)?"
_TILT = r"t?([+-]?[0-9]{1,2}(?:[.,][0-9]+)?) ?(?:°|deg\.?|degrees?)? ?(?:t|dt|e|down|downtilt)?"

Band = tuple[float, float]


class PatternFile(NamedTuple):
    """Each cut has a row of angle, in [0, 360), and attenuation in dB for each point.

    Angles run clockwise from the boresight, and downward from the horizon.
    """

    gain: float | None  # dBi
    frequency: float | None  # Hz; the middle of `band`
    horizontal: Array
    vertical: Array
    electrical_tilt: float | None = None  # degrees downward, as its header states
    band: Band | None = None  # Hz
    line: int | None = None  # where it is in a file that can hold several
    name: str = ""

    def is_for_another_band(self, frequency: float) -> bool:
        """Measured from the nearer edge, since the middle of a wide band is far from both."""
        if self.frequency is None:
            return False
        low, high = self.band or (self.frequency, self.frequency)
        return max(low - frequency, frequency - high) > _SAME_BAND * frequency


def band_centre(band: Band | None) -> float | None:
    return sum(band) / 2 if band else None


def parse_band(text: str) -> Band | None:
    """One frequency or a range, in MHz unless it says GHz. Makers also write remarks here, which say nothing."""
    match = re.fullmatch(rf"{_FREQUENCY}(?: ?(?:[-~\u2013\u301c]|to|\.\.+) ?{_FREQUENCY})?", _normalise(text))
    if not match:
        return None
    first, second = ((match[1], match[2] or match[4]), (match[3] or match[1], match[4] or match[2]))
    low, high = (float(number) * (1e9 if unit == "ghz" else 1e6) for number, unit in (first, second))
    return (low, high) if 0 < low <= high else None


def parse_tilt(text: str) -> float | None:
    """One angle, such as `6`, `6.0 deg`, `06T` or `T6`. A range of tilts does not say which one this is."""
    match = re.fullmatch(_TILT, _normalise(text))
    return float(match[1].replace(",", ".")) if match else None


def parse_gain(text: str, unit: str, line: int) -> float:
    """In dBi. `unit` is for a bare number."""
    text = re.sub(r"[()\[\]]", "", text)
    try:
        return parse(text if re.search("[a-df-z]", text.lower()) else f"{text} {unit}", Dimension.GAIN).value
    except InputError:
        cause = Text("GAIN is not a number with dBd, dBi or no unit", "GAIN は数値(単位は dBd、dBi 又はなし)です")
        raise InputError(cause, line=line) from None


def _normalise(text: str) -> str:
    return " ".join(normalised(text[:200]).lower().split())
