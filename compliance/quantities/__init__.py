"""Text to typed values: quantities with their units, and intervals with the law's edges."""

from compliance.quantities.interval import Interval, parse_interval
from compliance.quantities.parsing import parse
from compliance.quantities.quantity import Dimension, Quantity, decibels, equal, linear, power_sum

__all__ = ["Dimension", "Interval", "Quantity", "decibels", "equal", "linear", "parse", "parse_interval", "power_sum"]
