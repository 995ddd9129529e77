"""The station from above."""

from collections.abc import Sequence

from compliance.base.facts import dbi, dbm, metres
from compliance.base.figures import Drawing, Feature, Plan, Polygon
from compliance.kinds.local_5g.link import Link
from compliance.kinds.local_5g.model import Boundary, Local5G
from compliance.kinds.local_5g.outlines import Ray, bearings_for, least_on, polygons_of, size_of
from compliance.kinds.local_5g.walls import Side
from compliance.quantities import Dimension, Quantity
from compliance.text import Text


def extent_of(rays: Sequence[Ray]) -> dict[str, Quantity]:
    return {"range": metres(max(ray.distance for ray in rays)), "size": Quantity(size_of(rays), Dimension.AREA)}


def area_feature(name: Text, threshold: float, rays: Sequence[Ray]) -> Feature:
    return Feature("area", name, polygons=polygons_of(rays), figures={"threshold": dbm(threshold), **extent_of(rays)})


def drawings_of(station: Local5G, link: Link, sides: Sequence[Side], areas: Sequence[Feature]) -> list[Drawing]:
    name, figures = Text("antenna", "空中線"), {"gain": dbi(link.gain)}
    if station.height:
        figures["height"] = metres(station.height)
    if station.is_directional:
        figures["azimuth"] = Quantity(station.azimuth or 0.0, Dimension.ANGLE)
        figures["tilt"] = Quantity(station.tilt, Dimension.ANGLE)
    features = [Feature("antenna", name, (0.0, 0.0), figures=figures), *(area for area in areas if area.polygons)]
    if boundary := station.boundary:
        land, allowed = _land(boundary, link, sides), {"threshold": dbm(boundary.threshold)}
        features.append(Feature("boundary", Text("boundary", "敷地境界"), polygons=land, figures=allowed))
    origin = (station.location.latitude, station.location.longitude) if station.location else None
    cuts = link.antenna.drawing(name) if link.antenna else None
    return [Plan(origin, features), *([cuts] if cuts else [])]


def _land(boundary: Boundary, link: Link, sides: Sequence[Side]) -> list[Polygon]:
    if boundary.polygon:
        return [[[(east, north) for east, north in boundary.polygon]]]
    bearings = bearings_for(link, sides)
    distances = least_on(bearings, sides, lambda side: side.distance or boundary.distance or 0.0)
    return polygons_of(list(map(Ray, bearings, distances)))
