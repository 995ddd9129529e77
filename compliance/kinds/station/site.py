"""A declared station as a site that the physics can search."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from compliance.base.antenna_models import model_gain
from compliance.base.facts import Context, hertz, named, need, term
from compliance.kinds.station.buried import coefficient
from compliance.kinds.station.emitters import density_limit, guideline_row, instant_row, mean_power
from compliance.kinds.station.model import Emitter, Station, Terms
from compliance.physics.beams import Cut, ModelBeam, PatternBeam, model_cut
from compliance.physics.exposure import density_at_one_metre
from compliance.physics.search import Area
from compliance.physics.site import Site, Source, Weights
from compliance.quantities import linear
from compliance.readers.patterns import read_pattern
from compliance.text import Text


class Layout(NamedTuple):
    site: Site
    areas: list[Area]
    notes: list[Text]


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
    sources = []
    notes: list[Text] = []
    for index, emitter in enumerate(need(station.emitters, "/emitters")):
        gain, beam = _antenna(emitter, index, context, notes)
        factor = linear(coefficient(station, buried)) if is_buried else _reflection(station, emitter, terms)
        watts = linear(mean_power(emitter) - emitter.feeder_loss - 30)
        strength = density_at_one_metre(watts, linear(gain)) * factor * linear(station.extra_reflection)
        x, y, z = emitter.position
        sources.append(Source(x, y, z, strength, weights(emitter.frequency, emitter.duty, terms), beam))
    if is_buried and not buried.credit_patterns and any(source.beam for source in sources):
        sources = [source._replace(beam=None) for source in sources]
        notes.append(Text("a buried antenna's pattern gets no credit", "地中埋設型では空中線の指向性を考慮しません"))

    count = round(method.top / method.height_step)
    heights = np.round(np.arange(1, count + 1) * method.height_step, 9)
    fewest = round(buried.lowest_top / method.height_step) if is_buried else count
    areas = [
        Area.point(place.at[0], place.at[1], place.floor)
        if place.at
        else Area(place.from_ or 0.0, math.inf if place.to is None else place.to, place.floor)
        for place in station.accessible or ()
    ]
    site = Site(sources, heights, fewest, method.deepest_null, method.nearest)
    return Layout(site, areas or [Area(0.0, math.inf)], notes)


def _reflection(station: Station, emitter: Emitter, terms: Terms) -> float:
    factors = term(terms.reflection)
    ground = factors.ground_in_low_band if factors.low_band.holds(emitter.frequency) else factors.ground
    return {"ground": ground, "water": factors.water, "none": factors.none}[station.reflection]


def _antenna(
    emitter: Emitter, index: int, context: Context, notes: list[Text]
) -> tuple[float, PatternBeam | ModelBeam | None]:
    pointer, azimuth = f"/emitters/{index}", emitter.azimuth or 0.0
    if emitter.model:
        key = (emitter.model, emitter.gain, emitter.beamwidth)
        gain = partial(model_gain, *key, frequency=emitter.frequency, pointer=pointer)
        if key not in context.memo:
            context.memo[key] = model_cut(gain)
        return gain(0.0), ModelBeam(context.memo[key], azimuth, emitter.tilt)
    if emitter.pattern is None:
        return need(emitter.gain, f"{pointer}/gain"), None

    file = context.files.read(emitter.pattern, read_pattern, f"{pointer}/pattern")
    name = emitter_name(emitter, index)
    if file.frequency and not 0.8 <= file.frequency / emitter.frequency <= 1.25:
        notes.append(
            Text(
                "{name}: its pattern is for {f}",
                "{name}: パターンは {f} のものです",
                name=name,
                f=hertz(file.frequency),
            )
        )
    if file.horizontal[:, 1].min() + file.vertical[:, 1].min() > 3:
        notes.append(
            Text(
                "{name}: its pattern stays over 3 dB below the peak gain everywhere; check that both cuts reach 0 dB",
                "{name}: パターンが全方向で最大利得より 3 dB 以上低くなっています。"
                "各面が 0 dB に正規化されているか確認してください",
                name=name,
            )
        )
    if emitter.pattern not in context.memo:
        context.memo[emitter.pattern] = Cut.circular(file.horizontal), Cut.circular(file.vertical)
    horizontal, vertical = context.memo[emitter.pattern]
    peak = need(file.gain if emitter.gain is None else emitter.gain, f"{pointer}/gain")
    return peak, PatternBeam(horizontal, vertical, azimuth, emitter.tilt)
