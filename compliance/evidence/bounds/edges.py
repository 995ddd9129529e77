"""Points of a coarse sweep that may belong to the other side of a limit's edge.

A wide bin or a wide RBW picks up power from beside its frequency. With a 3 MHz RBW, a point 2 MHz outside the band
may show the skirt of the wanted signal, so it must not fail a limit in 1 MHz there. Within one RBW of the wanted
band, even the limit's own RBW shows a carrier that stands close to the edge.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from compliance.base import thresholds
from compliance.evidence.bounds.measurements import Mask, Segment, Sweep
from compliance.evidence.bounds.ranges import EDGE, Range, without
from compliance.physics.maths import Array
from compliance.quantities import Interval

# Laboratories tell the two sides of an edge apart with this RBW, however wide the limit's own bandwidth is.
_USUAL_RBW = 1e6
# A Gaussian filter is so many dB down at one RBW from its centre, and falls with the square of the distance.
_FILTER_FALL = 12.04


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


def beyond_the_carriers(sweep: Sweep, span: Interval, carriers: Sequence[Range]) -> Interval:
    """The span, less the points at its ends that may show nothing but a carrier outside it."""
    reach = thresholds.FILTER_REACH * sweep.rbw + max(sweep.bins.step, sweep.rbw) / 2
    low, high = span.low, span.high
    if below := [top for _, top in carriers if low - reach < top <= low]:
        low += _carriers_share(sweep, sweep.bins.frequencies - low, max(below) + reach - low)
    if above := [bottom for bottom, _ in carriers if high <= bottom < high + reach]:
        high -= _carriers_share(sweep, high - sweep.bins.frequencies, high - min(above) + reach)
    return span._replace(low=low, high=high)


def _carriers_share(sweep: Sweep, distances: Array, reach: float) -> float:
    """How far from an edge the points may be the carrier's: as long as they fall as fast as the filter does."""
    if not sweep.bins.dense:
        return reach
    nearest = int(np.abs(distances).argmin())
    if distances[nearest] > sweep.bins.step:
        return min(reach, sweep.rbw - 2 * EDGE)  # the sweep stops short of the edge
    levels, start = sweep.bins.steps.levels, max(float(distances[nearest]), 0.0)
    # A peak detector reports the side of each bin that is nearer to the carrier.
    away = np.maximum(distances - start - sweep.bins.step / 2, 0) / sweep.rbw
    is_own = (distances > start) & (levels > levels[nearest] - _FILTER_FALL * away**2 + thresholds.AGREEMENT)
    return float(distances[is_own].min(initial=reach + 2 * EDGE)) - 2 * EDGE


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
