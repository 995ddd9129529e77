"""Quantities with their units, and intervals whose edges are included or not, parsed from what people type.

Each dimension is held in one unit (Hz, m, dBm and so on), so the rest of the code works on plain floats. The grammar
is strict, because a guess at "1,000 MHz" could turn a fail into a pass.

>>> print(parse("250 mW", Dimension.POWER))
23.98 dBm
>>> band = parse_interval("(57 GHz, 66 GHz]", Dimension.FREQUENCY)
>>> band.holds(57e9), band.holds(66e9)
(False, True)
"""

from compliance.quantities.interval import Interval, parse_interval
from compliance.quantities.parsing import parse
from compliance.quantities.quantity import Dimension, Quantity, decibels, equal, linear, power_sum

__all__ = ["Dimension", "Interval", "Quantity", "decibels", "equal", "linear", "parse", "parse_interval", "power_sum"]
