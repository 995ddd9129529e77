"""The closed table of units. pint converts only linear units that are not in it."""

import math
import re
from decimal import Decimal
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from compliance.quantities.quantity import Dimension

if TYPE_CHECKING:
    from pint import UnitRegistry


class Unit(NamedTuple):
    """Converts as number x `scale`, then `log_factor` x log10 of that if there is one, then + `offset`."""

    scale: Decimal = Decimal(1)
    log_factor: int = 0
    offset: float = 0.0

    def convert(self, number: Decimal) -> float:
        # Decimal, so that "55.62 GHz" and "55620 MHz" are the same float and meet an edge exactly.
        value = float(number * self.scale)
        return (self.log_factor * math.log10(value) if self.log_factor else value) + self.offset


def _scaled(scales: dict[str, str], log_factor: int = 0) -> dict[str, Unit]:
    return {name: Unit(Decimal(scale), log_factor) for name, scale in scales.items()}


DBUV_ABOVE_DBM = 106.99  # at 50 ohms

_WATTS = {"pW": "1e-9", "nW": "1e-6", "uW": "1e-3", "mW": "1", "W": "1e3", "kW": "1e6"}

TABLE: dict[Dimension, dict[str, Unit]] = {
    Dimension.FREQUENCY: _scaled({"Hz": "1", "kHz": "1e3", "MHz": "1e6", "GHz": "1e9", "THz": "1e12"}),
    Dimension.LENGTH: _scaled({"mm": "1e-3", "cm": "1e-2", "m": "1", "km": "1e3"}),
    Dimension.AREA: _scaled({"cm2": "1e-4", "m2": "1"}),
    Dimension.ANGLE: _scaled(
        {"deg": "1", "°": "1", "度": "1", "degree": "1", "degrees": "1", "rad": repr(180 / math.pi)}
    ),
    Dimension.TIME: _scaled({"ns": "1e-9", "us": "1e-6", "ms": "1e-3", "s": "1", "sec": "1", "秒": "1", "min": "60"}),
    Dimension.POWER: {"dBm": Unit(), "dBW": Unit(offset=30), **_scaled(_WATTS, 10)},
    Dimension.VOLTAGE: {"dBuV": Unit()},
    Dimension.SUPPLY: _scaled({"mV": "1e-3", "V": "1", "Vdc": "1", "Vac": "1"}),
    Dimension.FIELD: {"dBuV/m": Unit(), **_scaled({"uV/m": "1", "mV/m": "1e3", "V/m": "1e6"}, 20)},
    Dimension.MAGNETIC_FIELD: _scaled({"mA/m": "1e-3", "A/m": "1"}),
    Dimension.POWER_DENSITY: _scaled({"uW/cm2": "1e-3", "mW/cm2": "1", "mW/m2": "1e-4", "W/m2": "0.1"}),
    Dimension.GAIN: {"dBi": Unit(), "dBd": Unit(offset=2.15)},
    Dimension.DECIBELS: {"dB": Unit()},
    Dimension.ANTENNA_FACTOR: {"dB/m": Unit()},
    Dimension.ABSORPTION: _scaled({"dB/km": "1", "dB/m": "1e3"}),
    Dimension.CONDUCTIVITY: {"S/m": Unit()},
    Dimension.PERCENT: {"%": Unit()},
    Dimension.SHARE: {"%": Unit()},
    Dimension.PPM: {"ppm": Unit()},
    Dimension.BITS: {"bit": Unit(), "bits": Unit()},
    Dimension.NUMBER: {},
    Dimension.PER_AREA: _scaled({"/km2": "1", "/m2": "1e6"}),
}
_BY_LOWER_CASE = {dim: {name.lower(): unit for name, unit in units.items()} for dim, units in TABLE.items()}

# For each linear dimension: the pint unit to convert to, and the logarithm taken afterwards.
_PINT_TARGETS = {
    Dimension.FREQUENCY: ("Hz", 0),
    Dimension.LENGTH: ("m", 0),
    Dimension.AREA: ("m**2", 0),
    Dimension.POWER: ("mW", 10),
    Dimension.FIELD: ("uV/m", 20),
    Dimension.MAGNETIC_FIELD: ("A/m", 0),
    Dimension.POWER_DENSITY: ("mW/cm**2", 0),
}
_PINT_NAME = re.compile(r"([A-Za-z]{1,20})(2?)(?:/([A-Za-z]{1,20})(2?))?")


def from_table(name: str, dimension: Dimension) -> Unit | None:
    return _BY_LOWER_CASE[dimension].get(name.lower())


def from_pint(name: str, dimension: Dimension) -> Unit | None:
    """A linear unit by its pint name. pint sees single words only, never an expression."""
    match = _PINT_NAME.fullmatch(name)
    if not match or dimension not in _PINT_TARGETS or re.search("db|decibel", name, re.IGNORECASE):
        return None
    from pint.errors import PintError

    target, log_factor = _PINT_TARGETS[dimension]
    top, top_power, bottom, bottom_power = match.groups()
    registry = _registry()
    try:
        unit = registry.Unit(registry.get_name(top)) ** int(top_power or 1)
        if bottom:
            unit /= registry.Unit(registry.get_name(bottom)) ** int(bottom_power or 1)
        scale = registry.Quantity(1.0, unit).to(target).magnitude
    except (PintError, ValueError, KeyError):
        return None
    return Unit(Decimal(f"{scale:.15g}"), log_factor) if scale > 0 else None


@cache
def _registry() -> "UnitRegistry[float]":
    from pint import UnitRegistry

    return UnitRegistry()
