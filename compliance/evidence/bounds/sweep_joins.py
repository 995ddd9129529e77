"""The joins where one sweep ends and other evidence begins.

Laboratories split a range into several sweeps, and the split alone must neither cause an alarm nor hide an emission.
So gaps from rounded frequencies are closed, and a sweep that stops on a limit's edge is not held to the limit beyond
it. A window that lies across a join takes power from both sides: if the last 1 MHz of one sweep holds -33 dBm, and
so does the first 1 MHz of the next, the bound at the join is -30 dBm.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from compliance.base import thresholds
from compliance.evidence.bounds.envelope import envelope
from compliance.evidence.bounds.measurements import Ceiling, Mask, Measurement, Segment, Sweep
from compliance.evidence.bounds.ranges import EDGE, Range
from compliance.evidence.bounds.steps import Steps
from compliance.evidence.bounds.sweeps import with_end_level
from compliance.quantities import power_sum

# Exports round their frequencies by up to this share of a step.
_ROUNDING_GAP = 0.02


def close_rounding_gaps(sweeps: Sequence[Sweep]) -> list[Sweep]:
    """Close the tiny gaps that rounded frequencies leave between the files of one sweep."""
    ends = np.array([sweep.high for sweep in sweeps])
    closed = []
    for sweep in sweeps:
        short = sweep.low - ends
        near = ends[(short > 0) & (short < _ROUNDING_GAP * sweep.bins.step)]
        closed.append(_ending_at(sweep, 0, float(near[0])) if len(near) else sweep)
    return closed


def trim_at_limit_edges(sweeps: Sequence[Sweep], everything: Sequence[Measurement], mask: Mask) -> list[Sweep]:
    """Cut off the half bin by which a sweep overhangs a limit's edge, if other evidence covers the far side.

    The sweep's noise floor may be too high for the stricter limit there.
    """
    edges = {edge for segment in mask.segments for edge in segment.span[:2] if edge < math.inf}
    trimmed = []
    for sweep in sweeps:
        for end in (0, -1):
            last = float(sweep.bins.frequencies[end])
            edge = min(edges, key=lambda each: abs(each - last))
            if abs(edge - last) <= _ROUNDING_GAP * sweep.bins.step and _is_covered_beyond(
                sweep, end, edge, everything, mask
            ):
                sweep = _ending_at(sweep, end, edge)
        trimmed.append(sweep)
    return trimmed


def _is_covered_beyond(sweep: Sweep, end: int, edge: float, others: Sequence[Measurement], mask: Mask) -> bool:
    """Whether other evidence bounds the far side of `edge`, at the sweep's first (0) or last (-1) point."""
    outward = 1 if end else -1
    beyond = edge + outward * 2 * EDGE
    inner = sweep.bins.steps.levels[::-outward][:6]
    stands_out = inner[0] > np.median(inner[1:]) + thresholds.AGREEMENT
    for other in others:
        alike = other.labels >= sweep.labels and other.polarisation == sweep.polarisation
        if alike and other.low < beyond < other.high and other.has_upper_bound(mask):
            if not isinstance(other, Sweep):
                if not stands_out:  # a typed level may have missed an emission on the edge itself
                    return True
            elif outward * (other.bins.frequencies[end] - edge) > other.bins.step / 2:
                return True
    return False


def _ending_at(sweep: Sweep, end: int, frequency: float) -> Sweep:
    edges = sweep.bins.steps.edges.copy()
    edges[end] = frequency
    bins = sweep.bins._replace(steps=Steps(edges, sweep.bins.steps.levels))
    return replace(sweep, low=float(edges[0]), high=float(edges[-1]), bins=bins)


def add_power_across_joins(ceilings: list[Ceiling], omitted: Sequence[Range], segment: Segment) -> list[Ceiling]:
    """Raise the first and last windows of each windowed ceiling by the power on the other side of the join."""
    joined = []
    for ceiling in ceilings:
        before = (max(ceiling.low - segment.bandwidth, segment.low), ceiling.low)
        after = (ceiling.high, min(ceiling.high + segment.bandwidth, segment.high))
        for end, (low, high) in ((0, before), (-1, after)) if ceiling.windowed else ():
            if ceiling.steps and (others := _levels_beyond_join(ceilings, omitted, low, high)):
                ceiling = with_end_level(ceiling, end, power_sum((ceiling.steps.levels[end], *others)))
        joined.append(ceiling)
    return joined


def _levels_beyond_join(ceilings: list[Ceiling], omitted: Sequence[Range], low: float, high: float) -> list[float]:
    """The bound of the other side; or of each piece of it, if no one entry reaches across a window."""
    near = [ceiling for ceiling in ceilings if ceiling.low < high and ceiling.high > low]
    stretches = [stretch for ceiling in near if ceiling.covers for stretch in ceiling.stretches(low, high)]
    ends = {low, high} if (low, high) in stretches else {low, high}.union(*stretches)
    pieces = (envelope(near, omitted, start, stop, math.inf).upper for start, stop in pairwise(sorted(ends)))
    return [piece.level for piece in pieces if piece]
