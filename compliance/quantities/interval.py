"""Ranges whose edges are included or not, as the law words them."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from compliance.errors import InputError
from compliance.quantities.parsing import parse
from compliance.quantities.quantity import Dimension, Quantity, equal
from compliance.text import Text, joined, quoted

_NEAR = 1e-8  # well beyond the distance within which values are `equal`
_INTERVAL = re.compile(r"([\[(])([^,]+), ([^,]+)([\])])")


class Interval(NamedTuple):
    low: float
    high: float
    low_included: bool = True
    high_included: bool = True
    dimension: Dimension = Dimension.FREQUENCY

    def holds(self, value: float) -> bool:
        if abs(value - self.low) > (near := _NEAR * (1 + abs(value))) and abs(value - self.high) > near:
            return self.low < value < self.high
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

    @lru_cache(maxsize=256)  # noqa: B019
    def in_words(self) -> Text:
        """As the law words it: `55.62 GHz を超え 57 GHz 以下`."""
        low, high = Quantity(self.low, self.dimension), Quantity(self.high, self.dimension)
        if self.high_included:
            top = Text("up to {high}", "{high} 以下", high=high)
        else:
            top = Text("below {high}", "{high} 未満", high=high)
        if self.low == -math.inf or (self.low == 0 and self.dimension is Dimension.FREQUENCY):
            return Text("at any frequency", "全ての周波数") if self.high == math.inf else top
        if self.low_included:
            bottom = Text("from {low}", "{low} 以上", low=low)
        else:
            bottom = Text("above {low}", "{low} を超え", low=low)
        if self.high == math.inf:
            return bottom if self.low_included else Text("above {low}", "{low} 超", low=low)
        return joined((bottom, top), " " if self.high_included else " to ", " ")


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
