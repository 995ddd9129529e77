"""Ranges whose edges are included or not, as the law words them."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from compliance.errors import InputError
from compliance.quantities.parsing import parse
from compliance.quantities.quantity import Dimension, Quantity, equal
from compliance.text import Text, quoted

_INTERVAL = re.compile(r"([\[(])([^,]+), ([^,]+)([\])])")


class Interval(NamedTuple):
    low: float
    high: float
    low_included: bool = True
    high_included: bool = True
    dimension: Dimension = Dimension.FREQUENCY

    def holds(self, value: float) -> bool:
        logarithmic = self.dimension.logarithmic
        if equal(value, self.low, logarithmic):
            return self.low_included
        if equal(value, self.high, logarithmic):
            return self.high_included
        return self.low < value < self.high

    @lru_cache(maxsize=256)  # noqa: B019 (an interval is a plain value)
    def __str__(self) -> str:
        high = "inf" if self.high == math.inf else Quantity(self.high, self.dimension)
        opening, closing = "(["[self.low_included], ")]"[self.high_included]
        return f"{opening}{Quantity(self.low, self.dimension)}, {high}{closing}"


def parse_interval(text: str, dimension: Dimension) -> Interval:
    """Read `(57 GHz, 66 GHz]`: a square bracket includes its edge. The upper edge may be `inf`."""
    if match := _INTERVAL.fullmatch(text.strip()):
        low = parse(match[2], dimension).value
        high = math.inf if match[3] == "inf" else parse(match[3], dimension).value
        if low < high:
            return Interval(low, high, match[1] == "[", match[4] == "]", dimension)
    raise InputError(
        Text(
            '{text} is not a rising interval such as "(57 GHz, 66 GHz]"',
            '{text} は "(57 GHz, 66 GHz]" のような区間ではありません',
            text=quoted(text),
        )
    )
