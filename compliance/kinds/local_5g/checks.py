"""What keeps a Local 5G station's channel, thresholds, areas or boundary from passing, or warns on a pass."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from compliance.base import thresholds
from compliance.base.doubts import Checks, Doubt, Effect
from compliance.base.facts import between, dbm
from compliance.base.outlines import growth
from compliance.kinds.local_5g.model import Local5G, Terms
from compliance.kinds.local_5g.outlines import Reached
from compliance.kinds.local_5g.outside import Outside


class Channel(NamedTuple):
    station: Local5G
    low: float
    high: float
    terms: Terms
    overrun: float  # the Hz by which an edge may cross a line


class Threshold(NamedTuple):
    """That of the boundary or of an area, in dBm."""

    pointer: str
    level: float


channel_checks = Checks[Channel]()
threshold_checks = Checks[Threshold]()
boundary_checks = Checks[Outside]()
area_checks = Checks[Reached]()


@channel_checks.register
def indoor_only(channel: Channel) -> Iterator[Doubt]:
    station, indoors = channel.station, channel.terms.indoor_only
    if indoors and round(min(indoors.high - channel.low, channel.high - indoors.low), 3) > channel.overrun:
        covered = sum(listed.wall.width for listed in station.walls)
        values = {"range": between(indoors.low, indoors.high), "covered": covered}
        if station.building is None:
            yield Doubt("indoor-only", "/frequency", values)
        elif covered < thresholds.LEAST_ENCLOSED:
            yield Doubt("indoor-only", "/building", values, wording="few_walls", own_effect=Effect.WARNS)


@threshold_checks.register
def minus_sign_missing(threshold: Threshold) -> Iterator[Doubt]:
    if threshold.level > 0:
        yield Doubt("implausible-value", threshold.pointer, {"value": dbm(threshold.level)}, wording="threshold")


@boundary_checks.register
def pattern_implausible(outside: Outside) -> Iterator[Doubt]:
    antenna, threshold = outside.link.antenna, outside.boundary.threshold
    if antenna and antenna.flaws and outside.level > threshold:
        from compliance.antennas.antenna import pattern_doubt  # brings numpy

        if replace(outside, link=replace(outside.link, antenna=antenna.as_claimed())).level <= threshold:
            yield pattern_doubt([antenna])


@area_checks.register
def area_without_its_pattern(area: Reached) -> Iterator[Doubt]:
    """The area is drawn with the peak gain all round, so it is too large and not too small: this only warns."""
    if (antenna := area.link.antenna) and antenna.flaws:
        from compliance.antennas.antenna import pattern_doubt  # brings numpy

        claimed = replace(area, link=replace(area.link, antenna=antenna.as_claimed()))
        if growth(claimed.outline(), area.outline()):
            yield pattern_doubt([antenna])._replace(wording="larger_area", own_effect=Effect.WARNS)
