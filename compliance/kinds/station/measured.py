"""Measured height profiles, judged by the same mean and maximum as the calculation."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from compliance.base.facts import Fact, Question, metres
from compliance.errors import InputError
from compliance.kinds.station.checks import MeasuredFrequency, profile_checks
from compliance.kinds.station.emitters import guideline_row, instant_row
from compliance.kinds.station.model import Emitter, Profile, Station, Terms
from compliance.kinds.station.places import explain_place, place_words, ratio_at
from compliance.kinds.station.site import weights
from compliance.physics.exposure import density_of_electric_field, density_of_magnetic_field
from compliance.physics.maths import Array
from compliance.physics.places import Area
from compliance.physics.search import worst_place
from compliance.physics.site import Patches, Site, Sums, Weights
from compliance.quantities import Dimension, Quantity, decibels, linear
from compliance.text import Text

# A profile speaks for emitters this close to its frequency, and for places this close to its own.
_SAME_FREQUENCY = 0.02
_SAME_PLACE = 0.01  # m
# How much higher the calculation may be at a hot spot than at a profile that stands for it.
_AT_THE_SPOT = linear(0.05)
_BESIDE_THE_SPOT = linear(3)

Place = tuple[float, float, float]  # east, north, floor


def measured_facts(station: Station, site: Site, question: Question[Terms]) -> dict[Place, Fact]:
    """One fact for each measured place."""
    places: dict[Place, list[tuple[int, Profile]]] = defaultdict(list)
    for index, profile in enumerate(station.measured or ()):
        x, y, floor = (round(value, 2) for value in (*profile.at, profile.floor))
        places[x, y, floor].append((index, profile))
    emitters = station.emitters or ()
    return {place: _place(place, profiles, emitters, site, question) for place, profiles in places.items()}


def _place(
    place: Place,
    profiles: list[tuple[int, Profile]],
    emitters: Sequence[Emitter],
    site: Site,
    question: Question[Terms],
) -> Fact:
    levels = _levels_by_frequency(profiles, site.heights)
    sums = Sums(*np.zeros((3, 1, len(site.heights))))
    pointer, bands = f"/measured/{profiles[0][0]}", []
    for frequency, (electric, magnetic) in levels.items():
        own = [emitter for emitter in emitters if _speaks_for(frequency, emitter.frequency, emitters)]
        duty = min((emitter.duty for emitter in own), default=1.0)
        frequencies = [frequency, *(emitter.frequency for emitter in own)]
        strictest = Weights(*np.max([weights(f, duty, question.terms) for f in frequencies], axis=0))
        near_field = _field_ratios(electric, magnetic, frequency, duty, question.terms)
        if near_field is None:
            sums.add(np.nan_to_num(np.fmax(electric, magnetic))[None], strictest)
            gaps = np.isnan(np.fmax(electric, magnetic))
        else:
            sums.mean[0] += near_field[0]
            sums.instant[0] += near_field[1]
            gaps = np.isnan(electric + magnetic)
        shortfall = _shortfall(np.fmax(electric, magnetic), place, own, emitters, site)
        missing = site.heights[gaps].tolist()
        bands.append(MeasuredFrequency(pointer, frequency, missing, near_field is not None, shortfall))
    for frequency in sorted({emitter.frequency for emitter in emitters}):
        if not any(_speaks_for(measured, frequency, emitters) for measured in levels):
            bands.append(MeasuredFrequency(pointer, frequency, site.heights.tolist()))
    return Fact(
        ratio_at(site, sums),
        pointer,
        Text("measured, {place}", "測定値({place})", place=place_words(*place)),
        doubts=[doubt for band in bands for doubt in profile_checks.run(band)],
        uncertainty=max(profile.uncertainty or 0.0 for _, profile in profiles),
        explain=partial(explain_place, site, sums, *place, question.context.drawings),
    )


def _levels_by_frequency(profiles: list[tuple[int, Profile]], heights: Array) -> dict[float, Array]:
    """Repeated profiles of one frequency count by their highest level."""
    levels: dict[float, Array] = {}
    for index, profile in profiles:
        found = _densities(profile, heights, f"/measured/{index}")
        levels[profile.frequency] = np.fmax(levels.get(profile.frequency, found), found)
    return levels


def _shortfall(measured: Array, place: Place, own: Sequence[Emitter], emitters: Sequence[Emitter], site: Site) -> float:
    """By how many dB a profile lies under the calculation, at the height where it comes closest."""
    x, y, floor = place
    here = Patches.points(np.array([math.hypot(x, y)]), np.array([math.atan2(x, y)]), np.array([floor]))
    sources = [source for source, emitter in zip(site.sources, emitters, strict=True) if emitter in own]
    if not sources:
        return 0.0
    calculated = np.sum([site.density(source, here)[0] for source in sources], axis=0)
    return -decibels(float(np.nanmax(measured / calculated)))


def _speaks_for(measured: float, emitted: float, emitters: Sequence[Emitter]) -> bool:
    """A profile belongs to the nearest emitter's frequency only, so that no carrier goes uncounted."""
    nearest = min((emitter.frequency for emitter in emitters), key=lambda frequency: abs(frequency - measured))
    return nearest == emitted and abs(measured - emitted) <= _SAME_FREQUENCY * emitted


def _densities(profile: Profile, heights: Array, pointer: str) -> Array:
    """Plane-wave densities by height, from electric and from magnetic readings; NaN where there is none."""
    found = np.full((2, len(heights)), np.nan)
    for index, sample in enumerate(profile.samples):
        step = int(np.abs(heights - sample.height).argmin())
        if abs(heights[step] - sample.height) > _SAME_PLACE or (
            sample.level.value < 0 and not sample.level.dimension.logarithmic
        ):
            cause = Text(
                "a sample is a level that is not negative, at a height from {first} to {last} in steps of {first}",
                "測定値は負でない値とし、高さは {first}～{last} の {first} 間隔としてください",
                first=metres(heights[0]),
                last=metres(heights[-1]),
            )
            raise InputError(cause, f"{pointer}/samples/{index}")
        row = int(sample.level.dimension is Dimension.MAGNETIC_FIELD)
        found[row, step] = np.fmax(found[row, step], _density(sample.level, f"{pointer}/samples/{index}/level"))
    return found


def _density(level: Quantity, pointer: str) -> float:
    if level.bandwidth:
        raise InputError(
            Text(
                "give the whole signal's level, not one per bandwidth",
                "帯域幅当たりでなく信号全体の値を記載してください",
            ),
            pointer,
        )
    if level.dimension is Dimension.FIELD:
        return density_of_electric_field(math.sqrt(linear(level.value - 120)))
    return density_of_magnetic_field(level.value) if level.dimension is Dimension.MAGNETIC_FIELD else level.value


def _field_ratios(electric: Array, magnetic: Array, frequency: float, duty: float, terms: Terms) -> Array | None:
    """Where the law limits E and H apart: the worse of their mean ratios, and of their instant ones."""
    row, instant = guideline_row(frequency, terms), instant_row(frequency, terms)
    if row and row.density:
        return None
    ratios = np.zeros((2, len(electric)))
    for index, limits in enumerate((row, instant)):
        if limits:
            by_electric = electric / density_of_electric_field(limits.electric.at(frequency))
            ratios[index] = np.fmax(by_electric, magnetic / density_of_magnetic_field(limits.magnetic.at(frequency)))
    ratios[1] = np.sqrt(ratios[1] / duty)
    return np.nan_to_num(ratios)


def unmeasured(site: Site, areas: Sequence[Area], shares: Mapping[Place, float]) -> Text | None:
    """Where a profile is still needed, given each measured place's share of the limit.

    One is needed at the hot spot of each area, and at each emitter's. A profile beside a hot spot serves
    if it would still pass when raised by as much as the calculation rises from it to the spot.
    """
    alone = [replace(site, sources=[source]) for source in site.sources]
    for part, region in [*((site, [area]) for area in areas), *((each, areas) for each in alone if areas)]:
        worst = worst_place(part, region)
        inside = [place for place in shares if any(_holds(area, place) for area in region)]
        spots = np.array([(math.hypot(x, y), math.atan2(x, y), floor) for x, y, floor in inside]).reshape(-1, 3)
        rises = worst.ratio / np.maximum(part.ratio(Patches.points(*spots.T)), 1e-300)
        served = (
            rise <= _AT_THE_SPOT or (rise <= _BESIDE_THE_SPOT and shares[place] * rise <= 1)
            for place, rise in zip(inside, rises, strict=True)
        )
        if not any(served):
            return Text(
                "a profile is needed at {place}, where the calculation is worst",
                "算出値が最大となる地点({place})での測定が必要です",
                place=place_words(*worst.east_and_north, worst.floor),
            )
    return None


def _holds(area: Area, place: Place) -> bool:
    x, y, floor = place
    return abs(floor - area.floor) <= _SAME_PLACE and area.distance_to(x, y) <= _SAME_PLACE
