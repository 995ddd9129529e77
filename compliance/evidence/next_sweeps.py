"""How to sweep the ranges that a mask leaves open. Both `plan` and the advice of `check` come from here.

A range with no evidence gets a peak search, and one where a signal is known gets an RMS sweep. Beside a carrier, the
limit's own RBW would show the carrier, so the last stretch is swept with a narrow one and summed.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import ceil, floor
from typing import NamedTuple

from compliance.base import thresholds
from compliance.evidence.bounds.measurements import Segment
from compliance.evidence.bounds.ranges import Range, extend, overlap, without
from compliance.evidence.evaluation import MaskEvaluation
from compliance.evidence.measurements import IN_BAND

_WIDEST_RBW_OF_A_MEAN = 1e6  # a wider reference bandwidth is summed from a sweep
_NEIGHBOURS = 20  # ranges this many bandwidths apart are swept as one
_WIDEST_SWEEP = 10_000  # in bandwidths; a wider open range is noise, and calls for a quieter search
_MOST_RANGES = 12  # for each segment and path


class NextSweep(NamedTuple):
    span: Range
    rbw: float
    is_search: bool  # with the peak detector; otherwise RMS


def next_sweeps(
    evaluation: MaskEvaluation, segment: Segment, ranges: Sequence[Range], is_searched: bool, channel: float | None
) -> Iterator[NextSweep]:
    """With `is_searched`, a signal is known to be in the ranges, so another peak search would tell nothing new."""
    mask = evaluation.mask
    rbw = segment.bandwidth if mask.peak else min(segment.bandwidth, _WIDEST_RBW_OF_A_MEAN)
    if channel and not is_searched:
        own = (each.band for each in evaluation.measurements.equipment.carriers if each.frequency == channel)
        mask = mask._replace(carriers=tuple(band for band in own if band in mask.carriers))
    edges = [edge for edge in mask.edges_near_a_carrier(rbw) if edge in segment.required]
    for span in sweep_ranges(ranges, segment):
        # The peaks of a wanted signal are always over its mean limit, so a search for them would settle nothing.
        is_known = (is_searched and not is_wide(span, segment)) or evaluation.section == IN_BAND
        is_search = mask.peak or not (is_known or rbw < segment.bandwidth)
        yield from _narrowed_at(edges, NextSweep(span, rbw, is_search), segment)


def _narrowed_at(edges: Sequence[float], sweep: NextSweep, segment: Segment) -> list[NextSweep]:
    """The sweep, stopped one RBW short of each edge, and a narrow sweep for each of those stretches."""
    span, rbw = sweep.span, sweep.rbw
    reach = thresholds.EDGE_BANDWIDTHS * segment.bandwidth
    rest, narrow = [span], []
    for edge in (each for each in edges if overlap(span, (each - rbw, each + rbw))):
        rest = without(rest, (edge - rbw, edge + rbw))
        beside = max(edge - reach, segment.low), min(edge + reach, segment.high)
        narrow.append(NextSweep(beside, thresholds.EDGE_RBW_SHARE * rbw, is_search=False))
    rest = [(low, high) for low, high in rest if not any(n.span[0] <= low and high <= n.span[1] for n in narrow)]
    return sorted([*(sweep._replace(span=part) for part in rest), *narrow])


def is_wide(span: Range, segment: Segment) -> bool:
    return span[1] - span[0] > _WIDEST_SWEEP * segment.bandwidth


def sweep_ranges(ranges: Sequence[Range], segment: Segment) -> list[Range]:
    """Merge ranges into a few to sweep, each widened by a bandwidth so that no window falls on a sweep join."""
    joined: list[Range] = []
    margin = segment.bandwidth
    for low, high in sorted(ranges):
        top = segment.high if high <= segment.high else segment.span.high
        first, last = (floor(low / margin) - 1) * margin, (ceil(high / margin) + 1) * margin
        extend(joined, [(max(first, segment.low), min(last, top))])
    breaks = sorted(((after[0] - before[1], before[1], after[0]) for before, after in pairwise(joined)), reverse=True)
    whole = [(joined[0][0], joined[-1][1])] if joined else []
    for width, low, high in breaks[: _MOST_RANGES - 1]:
        if width > _NEIGHBOURS * margin:
            whole = without(whole, (low, high))
    return whole
