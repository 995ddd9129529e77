"""Powers in the unit that the law writes them in."""

import re
from functools import lru_cache
from typing import NamedTuple

from compliance.quantities.parsing import normalised
from compliance.quantities.quantity import (
    Dimension,
    Quantity,
    Rounded,
    digits_to_tell_apart,
    figure,
    linear,
    significant,
)

_MILLIWATTS = {"pW": 1e-9, "nW": 1e-6, "µW": 1e-3, "mW": 1.0, "W": 1e3, "kW": 1e6}
_PLAIN_FROM, _PLAIN_TO = 1e-3, 1e4


class InWatts(NamedTuple):
    """Prints as `250 mW (23.98 dBm)`. A power far from the size of `unit` takes another prefix."""

    power: Quantity
    unit: str
    beside: Quantity | None = None

    def __str__(self) -> str:
        milliwatts, unit = linear(self.power.value), self.unit
        if not _PLAIN_FROM <= milliwatts / _MILLIWATTS[unit] < _PLAIN_TO:
            unit = next((name for name, size in reversed(_MILLIWATTS.items()) if milliwatts >= size), "pW")
        value, unit = in_unit(self.power, unit)
        in_watts = in_decibels = 0
        if self.beside:
            in_watts = digits_to_tell_apart(value, linear(self.beside.value) / milliwatts * value, "W") if value else 0
            in_decibels = digits_to_tell_apart(self.power.value, self.beside.value, "dBm")
        return f"{figure(value, significant(value, more=in_watts))} {unit} ({Rounded(self.power, in_decibels)})"


def in_unit(power: Quantity, unit: str) -> tuple[float, str]:
    """The number, and `unit` with the power's reference bandwidth."""
    return linear(power.value) / _MILLIWATTS[unit], unit + power.unit.removeprefix("dBm")


@lru_cache(maxsize=256)
def watts_in(written: str) -> str | None:
    """The unit of a limit such as `4 nW/100kHz`; None if it is in decibels, or is no power."""
    match = re.search(r"[0-9] ?([pnumk]?W)(?:/[0-9.]*[kMG]?Hz)?$", normalised(written))
    return match[1].replace("u", "µ") if match else None


def as_written(quantity: Quantity, unit: str | None, beside: Quantity | None = None) -> Rounded | InWatts:
    """With enough digits to tell it from what it stands `beside`: its limit, or the value that it limits."""
    if unit and quantity.dimension is Dimension.POWER:
        return InWatts(quantity, unit, beside)
    return Rounded(quantity, digits_to_tell_apart(quantity.value, beside.value, quantity.unit) if beside else 0)
