"""Spectrum evidence, and the pair of bounds that each piece of it puts on a limit's quantity.

Levels are in dBm at the limit's plane; frequencies are in Hz.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from compliance.base import thresholds
from compliance.evidence.bounds.ranges import EDGE, Range
from compliance.quantities import Interval, decibels

if TYPE_CHECKING:
    from compliance.evidence.bounds.steps import Bins, Steps

Labels = frozenset[tuple[str, object]]
Setting = tuple[str, float]  # detector and RBW

# Averaging the logarithm of noise reads this much low.
LOG_AVERAGING_ERROR = 2.51


class Segment(NamedTuple):
    """One row of a mask. The law binds `span`; evidence must cover `low` to `high`."""

    span: Interval
    low: float
    high: float
    limit: float
    bandwidth: float

    @property
    def required(self) -> Range:
        return self.low, self.high


class Mask(NamedTuple):
    segments: tuple[Segment, ...]
    peak: bool = False
    noise_like: bool = False  # the signal fills the reference bandwidth evenly
    polarisations_add: bool = False
    carriers: tuple[Range, ...] = ()  # the occupied bands, while the equipment transmits

    def is_wanted(self, frequency: float) -> bool:
        """Whether a frequency lies in the band that the mask leaves free."""
        inside = self.segments[0].span.low < frequency < self.segments[-1].span.high
        return inside and not any(segment.span.holds(frequency) for segment in self.segments)

    def edges_near_a_carrier(self, rbw: float) -> list[float]:
        """The edges of the wanted band from which a filter reaches a carrier. No narrower RBW can show a peak limit."""
        if self.peak:
            return []
        free = ((below.span.high, above.span.low) for below, above in pairwise(self.segments))
        edges = (edge for low, high in free if high - low > EDGE for edge in (low, high))
        reach = thresholds.FILTER_REACH * rbw
        return [edge for edge in edges if any(low - reach < edge < high + reach for low, high in self.carriers)]

    def sees_a_carrier(self, frequency: float, rbw: float) -> bool:
        """Whether a level may be the carrier's, because it was read within one RBW of such an edge."""
        return any(abs(frequency - edge) < rbw - EDGE for edge in self.edges_near_a_carrier(rbw))


@dataclass(slots=True, eq=False)
class Measurement:
    """The base of `Reading` and `Sweep`. `origin` is the caller's index for it."""

    origin: int
    detector: str
    rbw: float
    low: float
    high: float
    labels: Labels = frozenset()
    polarisation: str | None = None
    noise_floor: bool = False
    misses_peaks: bool = False  # sparse or minimum hold: a higher level may have gone unseen
    smooths_peaks: bool = False  # by a video filter, or by averaging sweeps
    log_averaged: bool = False
    may_be_peak: bool = False

    @property
    def setting(self) -> Setting:
        return self.detector, round(self.rbw, 2)

    def offsets(self, mask: Mask, segment: Segment) -> tuple[float | None, float]:
        """The dB to add to a level for its lower bound (None if it gives none), and for its upper bound.

        Mean power scales with the bandwidth at most; the peak power of a pulse scales with its square.
        """
        scaling = decibels(segment.bandwidth / self.rbw) * (2 if mask.peak else 1)
        upper = max(scaling, 0) + (LOG_AVERAGING_ERROR if self.log_averaged else 0)
        if self.noise_floor or (not mask.peak and (self.detector == "peak" or self.may_be_peak)):
            return None, upper
        fills_the_bandwidth = mask.noise_like and isinstance(self, Reading) and not self.is_swept
        return scaling if fills_the_bandwidth else min(scaling, 0), upper

    def has_upper_bound(self, mask: Mask) -> bool:
        return not self.misses_peaks and self.suits(mask)

    def suits(self, mask: Mask) -> bool:
        """Whether the detector can bound the mask's quantity from above. A peak limit needs unsmoothed peaks."""
        return not mask.peak or (self.detector == "peak" and not self.smooths_peaks)

    def raised(self, by: float) -> "Measurement":
        raise NotImplementedError

    def unpolarised(self) -> "Measurement":
        """A copy that `mask_bounds` judges alone, without asking for the other polarisation."""
        return replace(self, polarisation=None) if self.polarisation else self


@dataclass(slots=True, eq=False, kw_only=True)
class Reading(Measurement):
    """The highest level in a band. `correction` gives the least and most that a table adds over a range."""

    level: float
    frequency: float | None = None
    correction: Callable[[float, float], tuple[float, float]] | None = None
    whole: bool = True  # False if part of the band was cut off, and the level may have come from there
    is_swept: bool = False  # it is at one frequency, and a sweep shows what lies around it
    is_summed: bool = False  # from a narrow sweep beside a carrier

    @property
    def setting(self) -> Setting:
        return self.detector, round(self.rbw * (thresholds.EDGE_RBW_SHARE if self.is_summed else 1), 2)

    def spans_an_edge(self, mask: Mask) -> bool:
        """A reading of just the stretch beside a carrier is the sum of a narrow sweep, as a plan asks for it."""
        if not self.rbw + EDGE < self.high - self.low <= thresholds.EDGE_BANDWIDTHS * self.rbw + EDGE:
            return False
        return any(self.low - EDGE <= edge <= self.high + EDGE for edge in mask.edges_near_a_carrier(self.rbw))

    def sees_a_carrier(self, mask: Mask) -> bool:
        return self.frequency is not None and not self.is_summed and mask.sees_a_carrier(self.frequency, self.rbw)

    def bears_on(self, segment: Segment) -> bool:
        """Its filter may overhang an edge, but the far side is left to a sweep that has measured it."""
        if self.is_swept and not segment.span.holds(self.frequency or 0.0):
            return False
        return self.low < segment.high - EDGE and self.high > segment.low + EDGE

    def raised(self, by: float) -> "Reading":
        return replace(self, level=self.level + by)


@dataclass(slots=True, eq=False, kw_only=True)
class Sweep(Measurement):
    bins: "Bins"

    def is_windowed(self, mask: Mask, segment: Segment) -> bool:
        is_narrow = self.rbw < segment.bandwidth * (1 - 1e-9)
        return is_narrow and self.bins.dense and not mask.peak and not self.misses_peaks

    def surrounds(self, reading: Reading, mask: Mask) -> bool:
        """Whether the reading is at one frequency, which this sweep covers without holes."""
        found = reading.frequency
        if found is None or reading.high - reading.low > reading.rbw + EDGE or not self.low < found < self.high:
            return False
        alike = self.labels <= reading.labels and self.polarisation == reading.polarisation
        return alike and self.bins.dense and self.has_upper_bound(mask) and not math.isnan(self.bins.steps.at(found))

    def raised(self, by: float) -> "Sweep":
        steps = self.bins.steps
        return replace(self, bins=self.bins._replace(steps=steps._replace(levels=steps.levels + by)))


class Signal(NamedTuple):
    """A level that was seen, somewhere from `low` to `high`."""

    level: float
    frequency: float | None
    low: float
    high: float


class Point(NamedTuple):
    """A bound at one place. A band reading that names no frequency has none."""

    level: float
    frequency: float | None
    source: Measurement


@dataclass(slots=True, eq=False)
class Ceiling:
    """An upper bound from `low` to `high`: one `level`, or `steps` whose highest is `level`.

    If `covers` is false it cannot show a pass, but it still raises other ceilings of the same setting. `locate`
    finds the measured point behind the bound at a frequency. `windowed` steps come from the sliding window.
    """

    low: float
    high: float
    level: float
    source: Measurement
    setting: Setting
    labels: Labels
    covers: bool = True
    steps: "Steps | None" = None
    locate: Callable[[float], tuple[float, Measurement]] | None = None
    windowed: bool = False
    noise_floor: bool = False

    def at(self, frequency: float) -> float:
        """The bound at a frequency in its range; NaN in a gap."""
        return self.level if self.steps is None else self.steps.at(frequency)

    def stretches(self, low: float, high: float) -> list[Range]:
        """The parts of a range that it bounds."""
        if self.steps is None:
            return [(max(self.low, low), min(self.high, high))]
        steps = self.steps.within(low, high)
        return [(start, stop) for start, stop in steps.edges[steps.runs()].tolist()]

    def point(self, level: float, frequency: float) -> Point:
        if self.locate:
            return Point(level, *self.locate(frequency))
        found = self.source.frequency if isinstance(self.source, Reading) else None
        inside = found is not None and self.low <= found <= self.high
        return Point(level, found if inside else None, self.source)


def reading_ceiling(reading: Reading, mask: Mask, segment: Segment) -> Ceiling:
    low, high = max(reading.low, segment.low), min(reading.high, segment.high)
    level = reading.level + reading.offsets(mask, segment)[1]
    if reading.correction:
        level += reading.correction(low, high)[1]
    return Ceiling(
        low,
        high,
        level,
        source=reading,
        setting=reading.setting,
        labels=reading.labels,
        noise_floor=reading.noise_floor,
    )


def reading_floor(reading: Reading, mask: Mask) -> tuple[Segment, Point] | None:
    """A reading's lower bound and its segment. If it names no frequency, take the segment that it exceeds least."""
    found = reading.frequency
    if found is None and not reading.whole:
        return None
    laxest, least_excess = None, math.inf
    for segment in mask.segments:
        span = segment.span
        if span.high < reading.low or span.low > reading.high:
            continue
        if found is None:
            low, high = max(reading.low, span.low), min(reading.high, span.high)
            if high - low <= EDGE:
                continue
        elif reading.low <= found <= reading.high and span.holds(found):
            low = high = found
        else:
            continue
        offset = reading.offsets(mask, segment)[0]
        if offset is None:
            return None
        level = reading.level + offset + (reading.correction(low, high)[0] if reading.correction else 0)
        if level - segment.limit < least_excess:
            laxest, least_excess = (segment, Point(level, found, reading)), level - segment.limit
    return laxest
