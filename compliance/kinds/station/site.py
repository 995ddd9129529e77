"""A declared station as a site that the physics can search."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np

from compliance import caps
from compliance.antennas.antenna import Antenna, antenna_of
from compliance.base.facts import Context, named, need, term
from compliance.base.geometry import shape_of
from compliance.kinds.station.buried import coefficient
from compliance.kinds.station.emitters import density_limit, guideline_row, instant_row, mean_power
from compliance.kinds.station.model import Accessible, Emitter, Reflection, Station, Terms
from compliance.physics.exposure import density_at_one_metre
from compliance.physics.maths import SPEED_OF_LIGHT
from compliance.physics.places import Area, crossings
from compliance.physics.site import Site, Source, Weights
from compliance.quantities import linear
from compliance.text import Text


class Layout(NamedTuple):
    site: Site
    areas: list[Area]
    antennas: Sequence[Antenna]  # one for each of the site's sources
    notes: list[Text]

    def as_claimed(self) -> Site:
        """The site with every pattern believed, plausible or not."""
        pairs = zip(self.site.sources, self.antennas, strict=True)
        return replace(self.site, sources=[source._replace(beams=each.as_claimed().beams) for source, each in pairs])


def emitter_name(emitter: Emitter, index: int) -> Text:
    return named(emitter.name, Text("emitter", "送信空中線"), index)


def weights(frequency: float, duty: float, terms: Terms) -> Weights:
    row, instant = guideline_row(frequency, terms), instant_row(frequency, terms)
    return Weights(
        mean=1 / density_limit(row, frequency) if row else 0.0,
        maximum=1 / row.spatial_maximum.at(frequency) if row and row.spatial_maximum else 0.0,
        instant=1 / (density_limit(instant, frequency) * duty) if instant else 0.0,
    )


def lay_out(station: Station, terms: Terms, context: Context) -> Layout:
    method, buried = term(terms.method), term(terms.buried)
    is_buried = station.installation == "buried"
    sources, antennas = [], []
    notes: dict[str, Text] = {}
    for index, emitter in enumerate(need(station.emitters, "/emitters")):
        antenna = antenna_of(emitter, emitter.frequency, f"/emitters/{index}", context)
        if is_buried and not buried.credit_patterns and antenna.claimed_beams:
            antenna = replace(antenna, beams=(), flaws=())
            notes["buried"] = Text(
                "a buried antenna's pattern gets no credit", "地中埋設型では空中線の指向性を考慮しません"
            )
        for flaw in antenna.flaws:
            notes[str(flaw)] = Text("no credit for {flaw}", "指向性を考慮していません。{flaw}", flaw=flaw)
        factor = linear(coefficient(station, buried)) if is_buried else _reflection(station.reflection, emitter, terms)
        watts = linear(mean_power(emitter) - emitter.feeder_loss - 30)
        strength = density_at_one_metre(watts, 1.0) * factor * linear(station.extra_reflection)
        x, y, z = emitter.position
        gain, limits = linear(antenna.gain), weights(emitter.frequency, emitter.duty, terms)
        wavelength = SPEED_OF_LIGHT / emitter.frequency
        source = Source(x, y, z, strength * gain, limits, antenna.beams, gain, wavelength, emitter.length)
        is_level = emitter.orientation == "level" and emitter.length is not None
        sources.append(source._replace(is_level=is_level, azimuth=emitter.azimuth))
        antennas.append(antenna)

    count = round(method.top / method.height_step)
    heights = np.round(np.arange(1, count + 1) * method.height_step, 9)
    fewest = round(buried.lowest_top / method.height_step) if is_buried else count
    site = Site(sources, heights, fewest, method.deepest_null, method.nearest)
    return Layout(site, areas_of(station), antennas, list(notes.values()))


class TooManyCornersError(Exception):
    """The polygons would take too long to cut out and search."""


def _check_corners(places: Sequence[Accessible]) -> None:
    polygons = [[place.polygon, *(place.holes or ())] for place in places if place.polygon]
    if sum(len(ring) for rings in polygons for ring in rings) > caps.CORNERS_IN_ALL:
        raise TooManyCornersError
    if any(so_far > caps.CROSSINGS for so_far in accumulate(chain.from_iterable(map(crossings, polygons)))):
        raise TooManyCornersError


def areas_of(station: Station) -> list[Area]:
    _check_corners(station.accessible or ())
    areas = [_area(place, f"/accessible/{index}") for index, place in enumerate(station.accessible or ())]
    return areas or [Area(0.0, math.inf)]


def _area(place: Accessible, pointer: str) -> Area:
    if place.polygon:
        return Area.inside(shape_of(place.polygon, place.holes or (), f"{pointer}/polygon"), place.floor)
    if place.at:
        return Area.point(place.at[0], place.at[1], place.floor)
    return Area(place.from_ or 0.0, math.inf if place.to is None else place.to, place.floor)


def clearance(site: Site, source: Source, area: Area) -> float:
    """How close to an antenna's middle a body in an area comes."""
    rise = np.abs(source.z - area.floor - site.heights).min()
    return math.hypot(area.distance_to(source.x, source.y), rise)


def clearance_of_length(site: Site, source: Source, tilt: float, area: Area) -> float:
    """How close a body in an area comes to any part of an antenna's declared length."""
    lean, rise = source.extent(source.length or 0.0, tilt)
    ends = source.ends
    aside = area.distance_to(source.x, source.y) - lean if ends is None else area.distance_to_line(ends)
    return math.hypot(max(aside, 0), max(np.abs(source.z - area.floor - site.heights).min() - rise, 0))


def _reflection(surface: Reflection, emitter: Emitter, terms: Terms) -> float:
    factors = term(terms.reflection)
    ground = factors.ground_in_low_band if factors.low_band.holds(emitter.frequency) else factors.ground
    return {"ground": ground, "water": factors.water, "none": factors.none}[surface]
