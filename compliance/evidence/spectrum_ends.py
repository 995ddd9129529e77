"""Whether the signal goes on beyond the span of a channel's `spectrum`, as the next trace may show.

The occupied band always lies inside the span that it was measured over. So a span that stops at the legal edge passes
whatever lies beyond it. If another trace shows more power there than the method leaves outside, the band is wider.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from compliance.base import thresholds
from compliance.base.doubts import Doubt
from compliance.base.facts import hertz
from compliance.evidence.measurements import Measurements, Record
from compliance.evidence.spectrum import Joined, joined_sweeps
from compliance.quantities import decibels

_AT_THE_END = 5  # points whose median is the level where two traces meet


def beyond_the_span(
    records: Sequence[Record], width: float, tail: float, measurements: Measurements
) -> Iterator[Doubt]:
    """`width` is the occupied bandwidth that the spectrum gave, and `tail` the share of the power outside each edge."""
    own = records[0]
    others = [each for each in measurements.everything("transmitting", but=own.section) if each.trace]
    for sweep in joined_sweeps(records) if others else ():
        total = np.sum(10 ** (sweep.levels / 10) * np.gradient(sweep.frequencies)) / sweep.rbw
        for side, end in ((-1, float(sweep.frequencies[0])), (1, float(sweep.frequencies[-1]))):
            beside = (each for each in others if _is_of_this_channel(each, own, side, measurements))
            if found := next((v for v in beside if _power_beyond(v, own, sweep, side, width) > tail * total), None):
                yield Doubt("signal-beyond-span", own.pointer, {"end": hertz(end), "name": found.name})
                return


def _is_of_this_channel(other: Record, own: Record, side: int, measurements: Measurements) -> bool:
    """Towards another channel, a trace without a label may show that one."""
    equipment = measurements.equipment
    is_outermost = all(side * (each.frequency - (own.channel or 0.0)) <= 0 for each in equipment.carriers)
    is_own = other.channel == own.channel or (other.channel is None and is_outermost)
    return is_own and measurements.sections[other.section].is_list and not other.entry.noise_floor


def _power_beyond(other: Record, own: Record, sweep: Joined, side: int, width: float) -> float:
    """The least power that the other trace shows within `width` of one end, on the scale of the spectrum."""
    trace, end = other.trace, float(sweep.frequencies[0 if side < 0 else -1])
    assert trace is not None
    step = trace.bins.step
    if trace.is_peak_list or not trace.band[0] - step <= end <= trace.band[1] + step:
        return 0.0
    points = trace.points(*sorted((end, end + side * width)))
    frequencies = trace.raw.frequencies[points][::side]
    if len(frequencies) < 2:
        return 0.0
    levels = trace.raw.levels[points][::side] + other.correction.tabled(frequencies, beyond=None)
    # The two need not share a scale, so the lower counts of what their keys say and what makes them meet.
    shift = float(np.median(sweep.levels[::-side][:_AT_THE_END]) - np.median(levels[:_AT_THE_END]))
    shift = min(shift + decibels(trace.rbw / sweep.rbw), _declared_shift(other, own))
    is_signal = trace.raw.levels[points][::side] >= trace.floor.min() + thresholds.SIGNAL
    # Close to the end, a wide filter still sees what lies inside the span.
    power = 10 ** ((levels + shift)[is_signal & (np.abs(frequencies - end) > trace.rbw)] / 10)
    share = step / trace.rbw
    return float(power.sum() * share - power.max(initial=0) * max(share - 1, 0))


def _declared_shift(other: Record, own: Record) -> float:
    if (other.unit, other.is_radiated, other.entry.distance) != (own.unit, own.is_radiated, own.entry.distance):
        return math.inf
    crest = thresholds.CARRIER_CREST if other.detector == "peak" != own.detector else 0.0
    return other.correction.constant - own.correction.constant - crest
