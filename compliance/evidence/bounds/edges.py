"""Points of a coarse sweep that may belong to the other side of a limit's edge.

A wide bin or a wide RBW picks up power from beside its frequency. With a 3 MHz RBW, a point 2 MHz outside the band
may show the skirt of the wanted signal, so it must not fail a limit in 1 MHz there. Within one RBW of the wanted
band, even the limit's own RBW shows a carrier that stands close to the edge.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from compliance.base import thresholds
from compliance.evidence.bounds.measurements import Mask, Segment, Sweep
from compliance.evidence.bounds.ranges import EDGE, Range, without
from compliance.physics.maths import Array

# Laboratories tell the two sides of an edge apart with this RBW, however wide the limit's own bandwidth is.
_USUAL_RBW = 1e6


def may_be_across_an_edge(
    sweep: Sweep, frequencies: Array, levels: Array, mask: Mask, segment: Segment
) -> NDArray[np.bool_]:
    """Which of a segment's points may show an emission that stands outside it, and is allowed there."""
    flags = np.zeros(len(frequencies), dtype=bool)
    for edge in mask.edges_near_a_carrier(sweep.rbw):
        flags |= np.abs(frequencies - edge) < sweep.rbw - EDGE
    # Elsewhere, with the limit's own settings a point is the limit's quantity, wherever its power came from.
    half_bin = 0.0 if sweep.bins.dense or sweep.detector == "sample" else sweep.bins.step / 2
    is_wide = sweep.rbw > min(segment.bandwidth, _USUAL_RBW) + EDGE and abs(sweep.rbw - segment.bandwidth) > EDGE
    skirt = thresholds.FILTER_REACH * sweep.rbw if is_wide else 0.0
    if half_bin or skirt:
        first, last = sweep.bins.frequencies[[0, -1]]
        lows, highs = (
            np.maximum(frequencies - half_bin, first) - skirt,
            np.minimum(frequencies + half_bin, last) + skirt,
        )
        for (low, high), allowed in _laxer_ranges(sweep, mask, segment):
            if low < segment.high + half_bin + skirt and high > segment.low - half_bin - skirt:
                flags |= (lows < high - EDGE) & (highs > low + EDGE) & (levels <= allowed)
    return flags


def _laxer_ranges(sweep: Sweep, mask: Mask, segment: Segment) -> Iterator[tuple[Range, float]]:
    """Each range in which the sweep may show more than in this segment without failing, and how much."""

    def allowed(where: Segment) -> float:
        return where.limit - (sweep.offsets(mask, where)[0] or 0.0)

    free, here = [(0.0, math.inf)], allowed(segment)
    for other in mask.segments:
        free = without(free, other.span[:2])
        if allowed(other) > here:
            yield other.span[:2], allowed(other)
    yield from ((span, math.inf) for span in free)
