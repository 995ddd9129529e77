"""A mask segment over its evidence, thinned for drawing."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from compliance.base.facts import dbm
from compliance.base.figures import Curve, MaskPanel
from compliance.evidence.bounds.envelope import Bounds, bound_at, ceilings_at, split_at_ends
from compliance.evidence.bounds.measurements import Ceiling, Segment
from compliance.evidence.bounds.ranges import EDGE, Range
from compliance.evidence.evaluation import MaskEvaluation
from compliance.quantities import power_sum
from compliance.text import Text

if TYPE_CHECKING:
    from compliance.evidence.bounds.steps import Steps

COLUMNS = 200
_VISIBLE = 0.05  # dB


class _Columns:
    """The highest level that touches each column, so that no peak is lost."""

    def __init__(self, edges: Sequence[float]) -> None:
        self._edges = edges
        self.levels = [-math.inf] * COLUMNS

    def add(self, low: float, high: float, bound: "float | Steps") -> None:
        first = max(bisect_right(self._edges, low + EDGE) - 1, 0)
        stop = min(bisect_left(self._edges, high - EDGE), COLUMNS)
        if isinstance(bound, float | int):
            levels = [float(bound)] * (stop - first)
        else:
            from compliance.evidence.bounds.steps import thinned

            levels = thinned(bound, self._edges[first : stop + 1])
        for column, level in enumerate(levels, first):
            if level > self.levels[column]:  # never so in a gap, which is NaN
                self.levels[column] = level


def panel(label: Text, evaluation: MaskEvaluation, index: int, omitted: Sequence[Range]) -> MaskPanel:
    segment, bounds = evaluation.mask.segments[index], evaluation.bounds[index]
    low, high = segment.low, segment.high
    shares = [column / COLUMNS for column in range(COLUMNS + 1)]
    logarithmic = 0 < low < high / 10
    edges = [low * (high / low) ** share if logarithmic else low + (high - low) * share for share in shares]
    decided, searched = [], []
    for port, own in zip(evaluation.ports or [""], evaluation.by_port, strict=True):
        skipped = [span for item in evaluation.items if item.record.entry.port in (None, port) for span in item.omitted]
        decided.append(_Columns(edges))
        for stretch in _upper_bound_pieces(own[index].ceilings, [*skipped, *evaluation.unasked], segment):
            decided[-1].add(*stretch)
        searched.append(_highest_ceilings(own[index], edges) or decided[-1])
    bound = _summed(decided)
    superseded = [
        level if level is not None and settled is not None and level > settled + _VISIBLE else None
        for level, settled in zip(_summed(searched), bound, strict=True)
    ]
    unit, worst = dbm(segment.limit, segment.bandwidth).unit, _worst(bounds, segment, logarithmic)
    return MaskPanel(
        use=label,
        edges=edges,
        logarithmic=logarithmic,
        limit=segment.limit,
        unit=unit,
        bound=bound,
        superseded=superseded,
        ports=len(decided),
        worst=worst,
        uncovered=bounds.uncovered,
        omitted=omitted,
    )


def _upper_bound_pieces(
    ceilings: Sequence[Ceiling], omitted: Sequence[Range], segment: Segment
) -> Iterator[tuple[float, float, "float | Steps"]]:
    """The whole upper bound, piece by piece. `envelope` keeps only its highest point."""
    for low, high in split_at_ends(ceilings, omitted, *segment.required):
        middle = (low + high) / 2
        here, _ = ceilings_at(ceilings, omitted, middle)
        if any(each.steps for each in here):
            from compliance.evidence.bounds.sweeps import combined_steps

            yield low, high, combined_steps(here, low, high)
        elif point := bound_at(here, middle):
            yield low, high, point.level


def _highest_ceilings(bounds: Bounds, edges: Sequence[float]) -> _Columns | None:
    """The highest ceiling of any setting, such as a peak search. None if no other evidence can have lowered it."""
    if not bounds.searches and len({each.setting for each in bounds.ceilings}) < 2:
        return None
    columns = _Columns(edges)
    for each in (*bounds.ceilings, *bounds.searches):
        columns.add(each.low, each.high, each.steps or each.level)
    return columns


def _summed(ports: Sequence[_Columns]) -> Curve:
    totals = ports[0].levels if len(ports) == 1 else map(power_sum, zip(*(p.levels for p in ports), strict=True))
    return [level if math.isfinite(level) else None for level in totals]


def _worst(bounds: Bounds, segment: Segment, logarithmic: bool) -> tuple[float, float] | None:
    point = bounds.lower if bounds.lower and bounds.lower.level > segment.limit else bounds.upper
    if point is None:
        return None
    first, last = (min(max(end, segment.low), segment.high) for end in (point.source.low, point.source.high))
    middle = math.sqrt(first * last) if logarithmic else (first + last) / 2
    return middle if point.frequency is None else point.frequency, point.level
