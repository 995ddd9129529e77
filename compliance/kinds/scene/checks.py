"""Ways in which a scene can miss interference, so that its rate comes out too high."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from compliance.base import thresholds
from compliance.base.doubts import Checks, Doubt, Effect
from compliance.base.facts import db, dbm, hertz, metres
from compliance.kinds.scene.estimates import RateEstimates
from compliance.kinds.scene.model import Scene
from compliance.kinds.scene.rates import LocationRates, percent
from compliance.kinds.scene.study import Study
from compliance.physics.maths import SPEED_OF_LIGHT
from compliance.quantities import Dimension, Quantity, decibels


class TracedScene(NamedTuple):
    study: Study
    rates: LocationRates
    estimates: RateEstimates


checks = Checks[TracedScene]()


def _at_rate(doubt: Doubt, estimate: float) -> Doubt:
    """The doubt, which then matters only if the estimated rate would not pass."""
    rate = percent(estimate)
    return doubt._replace(values={**doubt.values, "rate": rate.rounded_down()}, instead=[rate])


@checks.register
def aimed_away(traced: TracedScene) -> Iterator[Doubt]:
    """The narrowest beam misses the middle receiver, with `elevations` left out or on the wrong side of the horizon."""
    study, interferer = traced.study, traced.study.interferer
    is_level_by_choice = "elevations" in interferer.model_fields_set and not any(interferer.elevations)
    if is_level_by_choice or not traced.estimates.meets(traced.rates.deciding):
        return
    lines = (study.places.points - position for position in interferer.positions)
    middles = (float(np.median(np.degrees(np.arctan2(up, np.hypot(x, y))))) for x, y, up in map(np.transpose, lines))
    towards, reach = max(middles, key=abs), min(interferer.beamwidths) / 2
    if not any(each * towards > 0 or abs(each - towards) <= reach for each in interferer.elevations):
        doubt = Doubt("aimed-away", "/interferer/elevations", {"elevation": towards})
        yield _at_rate(doubt, traced.estimates.rate_of(study.aimed(towards)))


@checks.register
def coarse_azimuths(traced: TracedScene) -> Iterator[Doubt]:
    step, width = traced.study.interferer.azimuth_step, min(traced.study.interferer.beamwidths)
    if step > width:
        yield Doubt("coarse-azimuths", "/interferer/azimuth_step", {"step": step, "width": width})


@checks.register
def few_paths(traced: TracedScene) -> Iterator[Doubt]:
    scene = traced.study.scene
    direct_and_first = 7 if scene.room else 2 + len(scene.blocks or ())
    if scene.reflections == 0 or scene.paths < min(direct_and_first, Scene.model_fields["paths"].default):
        key = "paths" if scene.reflections else "reflections"
        yield Doubt("few-paths", f"/{key}", {"key": key})


@checks.register
def long_wavelength(traced: TracedScene) -> Iterator[Doubt]:
    scene, wavelength = traced.study.scene, SPEED_OF_LIGHT / traced.study.frequency
    sides = [abs(a - b) for block in scene.blocks or () for a, b in zip(block.from_, block.to, strict=True)]
    size = min(scene.room.size) if scene.room else max(sides, default=math.inf)
    if size < thresholds.FEWEST_WAVELENGTHS * wavelength:
        yield Doubt("long-wavelength", "/frequency", {"wavelength": metres(wavelength)})


@checks.register
def few_places(traced: TracedScene) -> Iterator[Doubt]:
    if (count := traced.study.places.distinct) < thresholds.FEWEST_PLACES:
        values = {"count": count, "least": thresholds.FEWEST_PLACES, "apart": metres(thresholds.ONE_PLACE)}
        yield Doubt("few-places", "/receivers", values)


@checks.register
def shadowed_interferer(traced: TracedScene) -> Iterator[Doubt]:
    for index, share in enumerate(traced.rates.reached.tolist()):
        if share < thresholds.LEAST_REACHED:
            pointer, effect = f"/interferer/positions/{index}", None if share else Effect.BLOCKS
            yield Doubt("shadowed-interferer", pointer, {"share": 100 * share}, own_effect=effect)


@checks.register
def unlikely_figure(traced: TracedScene) -> Iterator[Doubt]:
    study, unlikely = traced.study, {}
    if study.receivers.cnr < thresholds.LOWEST_CNR:
        unlikely["/receivers/cnr"] = db(study.receivers.cnr)
    for key, sender in (("wanted", study.scene.wanted), ("radar", study.scene.radar)):
        if sender and sender.power > thresholds.HIGHEST_WANTED_POWER:
            unlikely[f"/{key}/power"] = dbm(sender.power)
    if (radar := study.scene.radar) and radar.range < thresholds.SHORTEST_RADAR_RANGE:
        unlikely["/radar/range"] = metres(radar.range)
    if radar and radar.cross_section > thresholds.LARGEST_TARGET:
        unlikely["/radar/cross_section"] = Quantity(radar.cross_section, Dimension.AREA)
    interferer = study.interferer
    if interferer.bandwidth and interferer.bandwidth > thresholds.WIDEST_SIGNAL:
        unlikely["/interferer/bandwidth"] = hertz(interferer.bandwidth)
    unheard = study.noise - decibels(study.share)  # a weaker interferer is under the noise before any path loss
    if max(interferer.powers) < unheard:
        unlikely["/interferer/power"] = dbm(max(interferer.powers))
    elif max(interferer.levels) < unheard:
        unlikely["/interferer/mask_offset"] = db(max(offset.value for offset in interferer.offsets))
    return (Doubt("unlikely-figure", pointer, {"value": value}) for pointer, value in unlikely.items())


@checks.register
def absorbing_air(traced: TracedScene) -> Iterator[Doubt]:
    if (rate := traced.estimates.in_air) is not None:
        loss = Quantity(traced.estimates.absorption, Dimension.ABSORPTION)
        yield _at_rate(Doubt("absorbing-air", "/frequency", {"loss": loss}), rate)


@checks.register
def leaking_blocks(traced: TracedScene) -> Iterator[Doubt]:
    if (rate := traced.estimates.through_blocks) is not None:
        yield _at_rate(Doubt("leaking-blocks", "/blocks"), rate)


@checks.register
def later_reflections(traced: TracedScene) -> Iterator[Doubt]:
    if (rate := traced.estimates.with_later_reflections) is not None:
        yield _at_rate(Doubt("later-reflections", "/reflections"), rate)
