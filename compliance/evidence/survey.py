"""What each transmit sweep shows of the carrier: where it stands, how wide it is and how strong.

A trace that shows a signal says which channel was on and at what power, whatever its entry claims. Each sweep is
surveyed once, by `carrier_search.py`, and the checks hold the survey against the declaration. The files of
one sweep are joined first, so it does not matter where it was split.

Say the channels are 2412, 2442 and 2472 MHz, and a sweep from 2300 to 2600 MHz lies at -75 dBm, except for 6 dBm from
2433 to 2451 MHz. Its survey has one carrier, 18 MHz wide and centred on 2442 MHz, and a level for each channel, of
which only the middle one stands out. So the sweep says nothing of the two outer channels. Had it ended at 2440 MHz,
the carrier would be cut off, and would name no channel.
"""

from collections.abc import Mapping
from typing import NamedTuple

from compliance.base import thresholds
from compliance.evidence.measurements import Record


class ChannelLevel(NamedTuple):
    """What a sweep reads in one channel's band, in the unit of its file, with its correction tables added."""

    highest: float
    density: float  # the most in 1 MHz
    total: float
    stands_out: bool  # from the floor
    shows_a_side: bool  # the sweep has some floor beside the channel to compare with


class SeenCarrier(NamedTuple):
    """A signal between its outermost points within 10 dB of the top. A quarter of its points reach `level`."""

    low: float
    high: float
    level: float
    step: float
    rbw: float
    is_cut: bool  # by the span
    channels: frozenset[float] = frozenset()  # the declared channels that it shows

    @property
    def centre(self) -> float:
        return (self.low + self.high) / 2

    @property
    def width(self) -> float:
        return self.high - self.low

    @property
    def least_width(self) -> float:
        """Without what the analyser may have added."""
        return max(self.width - 2 * self.step - thresholds.RBW_WIDENING * self.rbw, 0.0)


class Survey(NamedTuple):
    """Of one sweep. `levels` is by channel, for those that it may be of; a maximum hold may show several `carriers`."""

    records: tuple[Record, ...]
    levels: Mapping[float, ChannelLevel]
    carriers: tuple[SeenCarrier, ...]

    @property
    def record(self) -> Record:
        """The first file, whose settings and labels the others share."""
        return self.records[0]

    @property
    def channels(self) -> frozenset[float]:
        return frozenset(channel for carrier in self.carriers for channel in carrier.channels)

    @property
    def is_one_hop(self) -> bool:
        """Whether all that it shows fits in one hop, as with a hopper that was stopped."""
        return bool(self.carriers) and self.carriers[-1].high - self.carriers[0].low <= thresholds.WIDEST_HOP

    def crosses(self, channel: float) -> bool:
        """Whether it holds a channel's centre, and some floor beside the channel."""
        level = self.levels.get(channel)
        return bool(level and level.shows_a_side) and self.record.band[0] <= channel <= self.records[-1].band[1]

    def record_at(self, frequency: float) -> Record:
        return next((each for each in self.records if frequency <= each.band[1]), self.records[-1])
