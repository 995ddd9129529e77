"""Peak searches, lowered by the zero-span readings that follow them.

Laboratories search with the peak detector, then measure the mean of each emission that is over the limit. If the
search shows -22 dBm at 4.8 GHz and an RMS reading there gives -34 dBm, the bins of that emission are bounded by -34
dBm. The rest of the search, and any second emission beside it, keep their peak levels.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from compliance.base import thresholds
from compliance.evidence.bounds.measurements import Ceiling, Mask, Reading, Segment, Sweep
from compliance.evidence.bounds.steps import Steps


def lower_searches(
    readings: Sequence[Reading], ceilings: Sequence[Ceiling], mask: Mask, segment: Segment
) -> tuple[list[Ceiling], list[Ceiling]]:
    """The ceilings with each emission brought down to its reading; and the searches that this changed."""
    located = [
        r for r in readings if r.frequency and r.low <= r.frequency <= r.high and segment.span.holds(r.frequency)
    ]
    settled: list[Ceiling] = []
    searches = []
    for ceiling in ceilings:
        pieces: dict[int, tuple[float, Reading]] = {}
        if ceiling.steps and isinstance(search := ceiling.source, Sweep) and search.detector == "peak":
            for reading in (each for each in located if _may_lower(each, ceiling)):
                for index, level in _emission_bins(ceiling.steps, search, reading, mask, segment):
                    if index not in pieces or level > pieces[index][0]:
                        pieces[index] = level, reading
        if pieces:
            settled += _replace_bins(ceiling, pieces)
            searches.append(ceiling)
        else:
            settled.append(ceiling)
    return settled, searches


def _may_lower(reading: Reading, search: Ceiling) -> bool:
    alike = reading.labels >= search.labels and reading.polarisation in (None, search.source.polarisation)
    return alike and reading.setting != search.setting


def _emission_bins(
    steps: Steps, search: Sweep, reading: Reading, mask: Mask, segment: Segment
) -> Iterator[tuple[int, float]]:
    """The bins that hold the emission, each with its bound: outward from the reading, until another one rises."""
    found = reading.frequency or 0.0
    bound = reading.level + reading.offsets(mask, segment)[1]
    bound += reading.correction(found, found)[1] if reading.correction else 0
    here = steps.overlap(found - search.rbw / 2, found + search.rbw / 2)
    if not (steps.levels[here] > bound).any():
        return
    anchor = here.start + int(np.nanargmax(steps.levels[here]))
    top = steps.levels[anchor]
    if search.bins.dense and (own := steps.at(found)) < top:
        # The search shows that the reading was taken on the emission's slope, and how far down.
        bound += float(top - own)
    widest = max(search.rbw, segment.bandwidth)
    reach = max(thresholds.EMISSION_STEPS * search.bins.step, thresholds.EMISSION_BANDWIDTHS * widest)
    near = steps.overlap(found - reach, found + reach)
    yield anchor, bound
    for side in (range(anchor - 1, near.start - 1, -1), range(anchor + 1, near.stop)):
        lowest = top
        for index in side:
            level = steps.levels[index]
            if not bound < level <= lowest + thresholds.AGREEMENT:
                break
            lowest = min(lowest, level)
            # One emission has one ratio of peak to mean, so a higher bin holds as much more.
            yield index, bound + max(float(level - top), 0)


def _replace_bins(search: Ceiling, pieces: dict[int, tuple[float, Reading]]) -> Iterator[Ceiling]:
    """Give the `pieces` ceilings of their own. They keep the search's setting, so a higher search still counts."""
    assert search.steps is not None
    steps = Steps(search.steps.edges, search.steps.levels.copy())
    steps.levels[list(pieces)] = -np.inf
    yield replace(search, steps=steps, level=steps.highest())
    for (level, reading), indices in groupby(sorted(pieces), key=pieces.__getitem__):
        for _, run in groupby(enumerate(indices), key=lambda pair: pair[1] - pair[0]):
            bins = [index for _, index in run]
            low, high = steps.edges[[bins[0], bins[-1] + 1]].tolist()
            source = replace(reading, polarisation=search.source.polarisation)
            yield Ceiling(low, high, level, source, setting=search.setting, labels=search.labels, covers=search.covers)
