"""Comparing two outlines of one area.

No limit binds an area that is only drawn, so a slip cannot cost it its pass. It is doubted where it would grow:

>>> growth({0.0: 100.0, 180.0: 10.0}, {0.0: 90.0, 180.0: 40.0})
Growth(bearing=180.0, before=10.0, after=40.0)
"""

from collections.abc import Mapping
from typing import NamedTuple

from compliance.base import thresholds

Outline = Mapping[float, float]  # the distance in m on each bearing


class Growth(NamedTuple):
    bearing: float
    before: float
    after: float


def growth(first: Outline, second: Outline) -> Growth | None:
    """Where the second reaches farthest beyond the first, if that is far enough to matter."""
    steps = (Growth(bearing, first[bearing], second[bearing]) for bearing in first if bearing in second)
    most = max(steps, key=lambda step: step.after - step.before)
    return most if most.after - most.before > thresholds.AREA_GROWTH * max(first.values()) else None
