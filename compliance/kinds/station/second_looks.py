"""Searching a site again, in the other ways that it can be read."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from compliance.antennas import doubts as antenna_doubts
from compliance.antennas.antenna import Antenna
from compliance.base.doubts import Doubt
from compliance.kinds.station import doubts, slips
from compliance.kinds.station.model import Station
from compliance.kinds.station.places import place_words, share
from compliance.kinds.station.site import Layout, clearance
from compliance.physics.places import Area
from compliance.physics.search import Worst, worst_place
from compliance.physics.site import Site
from compliance.quantities import Quantity


def in_near_field(site: Site, areas: Sequence[Area]) -> Worst | None:
    """The worst place by the near-field bound; None if no place is that close to an antenna."""
    near = [area for area in areas if any(clearance(site, each, area) < each.far_field for each in site.sources)]
    # The bound is good to decibels at best, so far under the limit it is not worth pinning down.
    return worst_place(replace(site, near_field=True), near, rough=True) if near else None


def cross_examine(
    station: Station, layout: Layout, areas: Sequence[Area], limit: float, worst: Worst, near: Worst | None
) -> list[Doubt]:
    """`worst` and `near` were found against `limit`, which is a share of the law's."""

    def searched(other: Site) -> Quantity:
        changed = other.scaled(1 / limit)
        # A value that passes is never shown, so it need not be exact.
        rough = worst_place(changed, areas, verdict_only=True)
        return share((worst_place(changed, areas) if rough.ratio > 1 else rough).ratio * limit)

    def value_of(other: Site) -> Quantity:
        value = searched(other)
        if value.value > 100 * limit or not any(source.far_field for source in other.sources):
            return value
        return searched(replace(other, near_field=True))

    def value_with(change: Callable[[Antenna], Antenna]) -> Quantity:
        return value_of(layout.site_with(change))

    antennas, site = layout.antennas, layout.site
    if worst.ratio > 1:
        return antenna_doubts.pattern_implausible(
            antennas, 100 * worst.ratio * limit, 100 * limit, lambda change: searched(layout.site_with(change))
        )
    found = doubts.near_field(share(near.ratio * limit), place_words(*near.east_and_north, near.floor)) if near else []
    found += antenna_doubts.other_readings(antennas, value_with)
    found += slips.floor_missing(station) + slips.height_from_roof(site, areas, value_of)
    found += slips.short_antenna(site, value_of)
    if layout.over_ground:
        found += slips.no_reflection(value_of(layout.over_ground))
    found += doubts.places_left_out(station, list(_exceeded_beyond(site.scaled(1 / limit), layout.areas)))
    clearances = [min(clearance(site, source, area) for area in areas) for source in site.sources]
    return found + doubts.reactive_field(clearances, [source.wavelength for source in site.sources])


def _exceeded_beyond(site: Site, areas: Sequence[Area]) -> Iterator[tuple[float, float]]:
    """The first floor that is over the limit beyond its outermost place. A raised floor's outline is where it ends."""
    outermost: dict[float, float] = {}
    for area in areas:
        reach = math.inf if area.polygon and area.floor > 0 else area.outer
        outermost[area.floor] = max(reach, outermost.get(area.floor, 0))
    beyond = [Area(radius, math.inf, floor) for floor, radius in outermost.items() if radius < math.inf]
    if beyond and (worst := worst_place(site, beyond, verdict_only=True)).ratio > 1:
        yield worst.floor, outermost[worst.floor]
