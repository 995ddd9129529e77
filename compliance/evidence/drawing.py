"""A mask segment over its evidence, thinned for drawing."""

import math
from collections.abc import Sequence
from itertools import pairwise

from compliance.base.exhibits import MaskPanel
from compliance.base.facts import dbm
from compliance.evidence.bounds.envelope import Bounds
from compliance.evidence.bounds.measurements import Ceiling, Segment
from compliance.evidence.bounds.ranges import Range
from compliance.text import Text

COLUMNS = 200


def panel(use: Text, segment: Segment, bounds: Bounds, omitted: Sequence[Range]) -> MaskPanel:
    low, high = segment.low, segment.high
    shares = [column / COLUMNS for column in range(COLUMNS + 1)]
    logarithmic = 0 < low < high / 10
    edges = [low * (high / low) ** share if logarithmic else low + (high - low) * share for share in shares]
    curves: dict[tuple[str, float], list[float | None]] = {}
    for ceiling in (*bounds.ceilings, *bounds.searches):
        curve = curves.setdefault(ceiling.setting, [None] * COLUMNS)
        for column, level in enumerate(_columns(ceiling, edges)):
            if math.isfinite(level) and ((drawn := curve[column]) is None or level > drawn):
                curve[column] = level

    failing = bounds.lower and bounds.lower.level > segment.limit
    point = bounds.lower if failing else bounds.upper
    worst = None
    if point:
        ends = (min(max(end, low), high) for end in (point.source.low, point.source.high))
        first, last = ends
        middle = math.sqrt(first * last) if logarithmic else (first + last) / 2
        worst = middle if point.frequency is None else point.frequency, point.level
    unit = dbm(segment.limit, segment.bandwidth).unit
    return MaskPanel(
        use, edges, logarithmic, segment.limit, unit, list(curves.values()), worst, bounds.uncovered, omitted
    )


def _columns(ceiling: Ceiling, edges: list[float]) -> list[float]:
    if ceiling.steps is None:
        return [ceiling.level if a < ceiling.high and b > ceiling.low else math.nan for a, b in pairwise(edges)]
    from compliance.evidence.bounds.steps import thinned

    return thinned(ceiling.steps, edges)
