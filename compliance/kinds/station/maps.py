"""A station from above: its plan, and the exposure on one floor."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry as Shape

from compliance.base.facts import dbi, hertz, metres, named
from compliance.base.figures import Drawing, ExposureMap, Feature, Plan, Polygon
from compliance.kinds.station.model import Station
from compliance.kinds.station.places import share
from compliance.kinds.station.site import Layout, emitter_name
from compliance.physics.places import Area
from compliance.physics.search import Worst
from compliance.physics.site import Patches, Site
from compliance.physics.zones import Zone, zones
from compliance.quantities import Dimension, Quantity
from compliance.text import Text

_MAP_CELLS = 101
_THINNEST_RING = 0.01  # m


def plan_and_cuts(station: Station, layout: Layout, limit: float, worst: Worst | None) -> list[Drawing]:
    """`worst` was found against `limit`, which is a share of the law's."""
    over = zones(layout.site.scaled(1 / limit), sorted({area.floor for area in layout.areas}))
    marks = list(_antennas(station, layout))
    if worst:
        figures = {"ratio": share(worst.ratio * limit), "floor": metres(worst.floor)}
        marks.append(Feature("worst-place", Text("worst place", "最悪地点"), worst.east_and_north, figures=figures))
    marks += [feature for floor, zone in over.items() for feature in _zone_features(floor, zone)]
    reach = max(
        *(math.hypot(*spot) for feature in marks for spot in feature.spots),
        *(area.outer if area.outer < math.inf else area.inner for area in layout.areas),
        1.0,
    )
    origin = (station.location.latitude, station.location.longitude) if station.location else None
    emitters = enumerate(zip(station.emitters or (), layout.antennas, strict=True))
    cuts = (antenna.drawing(emitter_name(emitter, index)) for index, (emitter, antenna) in emitters)
    return [Plan(origin, [*marks, *_places(station, layout.areas, math.ceil(1.25 * reach))]), *filter(None, cuts)]


def _zone_features(floor: float, zone: Zone) -> Iterator[Feature]:
    figures = {"floor": metres(floor)}
    if polygons := _polygons(zone.over):
        yield Feature("over-limit", Text("over the limit", "基準値を超える範囲"), polygons=polygons, figures=figures)
    if polygons := _polygons(zone.undecided):
        name = Text(
            "may be over the limit: the map's search ran out; list fewer floors or emitters",
            "基準値を超えるおそれのある範囲(作図の探索が上限に達しました。床高又は送信空中線を減らしてください)",
        )
        yield Feature("undecided", name, polygons=polygons, figures=figures)


def _antennas(station: Station, layout: Layout) -> Iterator[Feature]:
    for index, (emitter, antenna) in enumerate(zip(station.emitters or (), layout.antennas, strict=True)):
        east, north, height = emitter.position
        figures = {"frequency": hertz(emitter.frequency), "gain": dbi(antenna.gain), "height": metres(height)}
        if emitter.is_directional:
            angles = {"azimuth": (emitter.azimuth or 0.0) % 360, "tilt": emitter.tilt}
            figures |= {key: Quantity(angle, Dimension.ANGLE) for key, angle in angles.items()}
        yield Feature("antenna", emitter_name(emitter, index), (east, north), figures=figures)


def _places(station: Station, areas: Sequence[Area], reach: float) -> Iterator[Feature]:
    """A ring with no end is drawn as far as `reach`."""
    names = [named(place.name, Text("place", "場所"), index) for index, place in enumerate(station.accessible or ())]
    for name, area in zip(names or [Text("all the ground", "地上の全域")], areas, strict=True):
        figures = {"floor": metres(area.floor)}
        if area.bearing is not None:
            spot = area.inner * math.sin(area.bearing), area.inner * math.cos(area.bearing)
            yield Feature("accessible", name, spot, figures=figures)
            continue
        if area.outer == math.inf:
            figures["continues_beyond"] = metres(reach)
        shape = area.polygon or _disc(max(min(area.outer, reach), area.inner + _THINNEST_RING)) - _disc(area.inner)
        yield Feature("accessible", name, polygons=_polygons(shape), figures=figures)


def _disc(radius: float) -> Shape:
    return shapely.Point(0, 0).buffer(radius, quad_segs=32)


def _polygons(shape: Shape) -> list[Polygon]:
    parts = (part for part in shapely.get_parts(shape) if part.area)
    return [[[(x, y) for x, y in ring.coords[:-1]] for ring in (part.exterior, *part.interiors)] for part in parts]


def exposure_map(site: Site, drawings: Sequence[Drawing], floor: float, fence: float) -> ExposureMap:
    """The formula's ratios on a floor, over what the plan among `drawings` has there."""
    features = [each for plan in drawings if isinstance(plan, Plan) for each in plan.features if each.is_on(floor)]
    height = max(abs(source.z - floor) for source in site.sources)
    spots = [spot for feature in features if feature.role != "accessible" for spot in feature.spots]
    core = np.array([*spots, *([(-fence, -fence), (fence, fence)] if fence else [])])
    # A far edge of a large plot would shrink all else to a dot.
    near = 4 * max(float(np.ptp(core, axis=0).max()), height)
    edges = (spot for feature in features if not feature.is_endless for spot in feature.spots)
    shown = np.array([*core, *(spot for spot in edges if math.dist(spot, spots[0]) <= near)])
    x, y = ((shown.min(axis=0) + shown.max(axis=0)) / 2).tolist()
    half_width = max(0.62 * float(np.ptp(shown, axis=0).max()), 1.5 * height, 1.0)
    axis = (np.arange(_MAP_CELLS) - _MAP_CELLS // 2) * 2 * half_width / _MAP_CELLS
    east, north = (grid.ravel() for grid in np.meshgrid(x + axis, y + axis[::-1]))
    ratios = site.ratio(Patches.points(np.hypot(east, north), np.arctan2(east, north), np.full(len(east), floor)))
    return ExposureMap((x, y), half_width, ratios.reshape(_MAP_CELLS, -1).tolist(), fence, floor)
