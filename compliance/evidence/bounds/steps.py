"""Levels that are constant over bins of frequency, as arrays. NaN marks a gap."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.base import thresholds
from compliance.evidence.bounds.ranges import EDGE
from compliance.physics.maths import Array
from compliance.quantities import decibels

GAP_IN_STEPS = 3
# Exports round their frequencies, so a step may seem a little longer than it is.
_ROUNDING = 1 + 1e-4
_BLOCK = 2**17  # edges at a time, which bounds the memory that a long trace takes
_LN10_OVER_10 = np.log(10) / 10


class Steps(NamedTuple):
    edges: Array
    levels: Array

    def at(self, frequency: float) -> float:
        index = int(np.searchsorted(self.edges, frequency, "right")) - 1
        return float(self.levels[index]) if 0 <= index < len(self.levels) else np.nan

    def sample(self, frequencies: Array) -> Array:
        padded = np.concatenate(([np.nan], self.levels, [np.nan]))
        return padded[np.searchsorted(self.edges, frequencies, "right")]

    def overlap(self, low: float, high: float) -> slice:
        """The bins that share more than an edge with a range."""
        first = max(int(self.edges.searchsorted(low + EDGE, "right")) - 1, 0)
        stop = min(int(self.edges.searchsorted(high - EDGE)), len(self.levels))
        return slice(first, max(first, stop))

    def within(self, low: float, high: float) -> "Steps":
        bins = self.overlap(low, high)
        return Steps(np.clip(self.edges[bins.start : bins.stop + 1], low, high), self.levels[bins])

    def part(self, first: int, stop: int) -> "Steps":
        return Steps(self.edges[first : stop + 1], self.levels[first:stop])

    def highest(self) -> float:
        """NaN if there is nothing but gaps."""
        return float(np.fmax.reduce(self.levels, initial=np.nan))

    def runs(self) -> NDArray[np.intp]:
        """The first bin, and the bin after the last, of each stretch without a gap."""
        return runs_of(~np.isnan(self.levels))

    def middles(self) -> Array:
        return (self.edges[:-1] + self.edges[1:]) / 2


class Bins(NamedTuple):
    """A sweep: `steps` and the frequency of each bin's point. A gap has a bin of its own."""

    steps: Steps
    frequencies: Array
    step: float
    dense: bool  # no step is longer than the RBW


def runs_of(flags: NDArray[np.bool_]) -> NDArray[np.intp]:
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)


def to_bins(frequencies: Array, levels: Array, rbw: float, holds_peaks: bool) -> Bins:
    """Give each point a bin that reaches half a step to each side."""
    jumps = np.diff(frequencies)
    step = float(np.median(jumps))
    longest = GAP_IN_STEPS * step * _ROUNDING
    if not holds_peaks and step <= rbw * _ROUNDING:
        longest = min(longest, rbw * _ROUNDING)  # a spur could hide in a longer jump
    gaps = np.flatnonzero(jumps > longest)
    jumps[gaps] = step
    edges = np.empty(len(frequencies) + 1)
    edges[1:-1] = frequencies[1:] - jumps / 2
    edges[[0, -1]] = frequencies[0] - min(jumps[0], step) / 2, frequencies[-1] + min(jumps[-1], step) / 2
    if len(gaps):
        edges = np.insert(edges, gaps + 1, frequencies[gaps] + step / 2)
        levels = np.insert(levels, gaps + 1, np.nan)
        frequencies = np.insert(frequencies, gaps + 1, frequencies[gaps] + jumps[gaps])
    return Bins(Steps(edges, levels), frequencies, step, bool(jumps.max() <= rbw * _ROUNDING))


def has_irregular_steps(frequencies: Array) -> bool:
    """A sweep's steps are even, or grow evenly, in each of a few ranges. Rounding may jog them by one digit."""
    jumps = np.diff(frequencies[:10_000])
    if len(jumps) < 2:
        return False
    digits = (10.0**power for power in range(int(np.log10(np.median(jumps) / 2)), -1, -1))
    digit = next((each for each in digits if not (np.round(jumps) % each).any()), 0.0)
    uneven = np.abs(np.diff(jumps)) > np.maximum(0.1 * jumps[1:], digit * _ROUNDING)
    return bool(uneven.mean() > thresholds.IRREGULAR_STEPS)


def common_edges(parts: Sequence[Steps], *more: float) -> Array:
    edges = np.unique(np.concatenate([*(part.edges for part in parts), more]))
    return edges[np.diff(edges, prepend=-np.inf) > EDGE]


def highest_of(parts: Sequence[Steps]) -> Steps:
    if len(parts) == 1:
        return parts[0]
    edges = common_edges(parts)
    merged = Steps(edges, np.full(len(edges) - 1, np.nan))
    middles = merged.middles()
    for part in parts:
        bins = merged.overlap(part.edges[0], part.edges[-1])
        merged.levels[bins] = np.fmax(merged.levels[bins], part.sample(middles[bins]))
    return merged


def sliding_window(stretch: Steps, rbw: float, width: float) -> tuple[Steps, Array]:
    """The power in a window of `width` Hz as it slides along a stretch without gaps, by the window's centre.

    This turns a sweep with a narrow RBW into power in the limit's reference bandwidth. Each level is spread evenly
    over its bin at power / RBW. A returned step holds the most over its range of centres, and the first and last
    steps reach the ends of the stretch. The array is the exact power at each inner edge of those steps.

    Noise at -50 dBm in 100 kHz makes -40 dBm in 1 MHz:

    >>> noise = Steps(edges=np.arange(31) * 100e3, levels=np.full(30, -50.0))
    >>> round(sliding_window(noise, rbw=100e3, width=1e6)[0].highest(), 2)
    -40.0
    """
    edges = stretch.edges
    total = np.zeros(len(edges))
    np.cumsum(np.exp(stretch.levels * _LN10_OVER_10) * np.diff(edges), out=total[1:])

    # The power is linear between the places where either end of the window meets a bin edge,
    # so those places hold every maximum.
    last_start = max(edges[-1] - width, edges[0])
    count = int(np.searchsorted(edges, last_start))
    centres = np.concatenate((edges[:1], edges[:count], (last_start, edges[-1])))
    starts = centres[1:-1]  # until they are moved by half a window, at the end
    from_start = np.interp(starts + width, edges, total)
    from_start[:count] -= total[:count]
    from_start[count] -= np.interp(last_start, edges, total)
    windows = np.append(from_start, from_start[-1])
    np.maximum(from_start[:-1], from_start[1:], out=windows[1:-1])

    for first in range(int(np.searchsorted(edges, edges[0] + width, "right")), len(edges), _BLOCK):
        other_starts = edges[first : first + _BLOCK] - width
        to_end = total[first : first + _BLOCK] - np.interp(other_starts, edges, total)
        np.maximum.at(windows, np.searchsorted(starts, other_starts, "right"), to_end)

    # Subtraction loses what is far below the total, and that must not read as silence.
    np.maximum(windows, total[-1] * 1e-14, out=windows)
    for levels in (windows, np.maximum(from_start, 0, out=from_start)):
        with np.errstate(divide="ignore"):
            np.log10(levels, out=levels)
        levels *= 10
        levels -= decibels(rbw)
    starts += width / 2
    return Steps(centres, windows), from_start


def thinned(steps: Steps, edges: Sequence[float]) -> list[float]:
    """The highest level that touches each of a few columns, so that no peak is lost in a drawing."""
    ends = np.asarray(edges)
    firsts = np.maximum(steps.edges.searchsorted(ends[:-1] + EDGE, "right") - 1, 0)
    stops = np.minimum(steps.edges.searchsorted(ends[1:] - EDGE), len(steps.levels))
    highest = np.fmax.reduceat(np.append(steps.levels, np.nan), np.column_stack((firsts, stops)).ravel())[::2]
    return [*np.where(firsts < stops, highest, np.nan).tolist()]
