"""Telling a signal from the floor of its trace."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from compliance.base import thresholds
from compliance.evidence.bounds.steps import runs_of
from compliance.physics.maths import Array

_BLOCKS = 200
_LEAST_IN_A_BLOCK = 5
_END_SHARE = 0.05


def local_floor(levels: Array) -> Array:
    """The floor under each point: the higher of the lowest stretches to its left and to its right.

    So a hump of any width stands above its floor, while a modest step, as where an analyser changes band, does not.
    """
    size = max(_LEAST_IN_A_BLOCK, len(levels) // _BLOCKS)
    count = len(levels) // size
    if count < 2:
        return np.full(len(levels), np.median(levels))
    medians = np.median(levels[: count * size].reshape(count, size), axis=1)
    left, right = np.minimum.accumulate(medians), np.minimum.accumulate(medians[::-1])[::-1]
    # Near an end there is no far side to compare with, so the whole end counts as one stretch.
    end = max(2, int(count * _END_SHARE))
    left[:end], right[-end:] = left[end - 1], right[-end]
    floors = np.pad(np.minimum(np.maximum(left, right), medians.min() + thresholds.FLOOR_STEP), (1, 2), "edge")
    # A step may lie anywhere in its block, so each block takes the highest of its own and its neighbours'.
    floors = np.maximum(floors[1:-1], np.maximum(floors[:-2], floors[2:]))
    return np.repeat(floors, size)[: len(levels)]


def is_flat(levels: Array) -> bool:
    """Whether nothing stands out of the levels' own scatter."""
    if len(levels) < 2 * _LEAST_IN_A_BLOCK:
        return False
    return bool(levels.max() - local_floor(levels).min() < thresholds.CARRIER)


def strongest_runs(flags: NDArray[np.bool_], levels: Array) -> Iterator[tuple[int, int, int]]:
    """Each run of flagged points as its first, its highest and its last, the highest run first."""
    runs = runs_of(flags)
    if len(runs):
        tops = np.maximum.reduceat(np.where(flags, levels, -np.inf), runs[:, 0])
        for first, stop in runs[np.argsort(-tops, kind="stable")]:
            yield int(first), int(first + levels[first:stop].argmax()), int(stop - 1)
