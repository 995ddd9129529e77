"""The zone over the limit on a floor, as polygons.

One square around the whole site is quartered again and again. A square is dropped once its upper bound is within the
limit, and kept whole once its middle and corners are all over it. The squares left on the edge, down to 4 mm wide,
count as part of the zone. So a zone may be a little too large, but never too small.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry as Shape

from compliance import caps
from compliance.physics.maths import Array
from compliance.physics.site import Patches, Site

_CORNERS = np.array([(-1, -1, 0), (-1, 1, 0), (1, -1, 0), (1, 1, 0)])
_EDGE_SQUARES = 8000  # for each zone
_SMALLEST_HALF = 0.002  # m
_ROUNDING = 0.002  # m that a map's coordinates may lose


def zones(site: Site, floors: Sequence[float]) -> dict[float, Shape]:
    """For each floor that has any, every place over the limit by the formula or by the near-field bound."""
    # With a power of two, neighbours share their edges exactly.
    half = 2.0 ** math.ceil(math.log2(_safe_radius(site)))
    middles = np.array([(0.0, 0.0, floor) for floor in floors])
    most = caps.SEARCH_PATCHES // max(len(site.sources), 10) // 16
    settled = np.empty((0, 4))  # east, north, floor and half the side
    while len(middles := middles[_ratio(site, middles, half) > 1]):
        inside = _is_wholly_over(site, middles, half)
        settled = np.vstack((settled, np.insert(middles[inside], 3, half, axis=1)))
        middles = middles[~inside]
        # A floor with no square over the limit yet may have no zone at all, so it gets the whole budget.
        open_floors = set(middles[:, 2])
        enough = _EDGE_SQUARES * len(open_floors) if open_floors <= set(settled[:, 2]) else most
        if half <= _SMALLEST_HALF or 4 * len(middles) > min(enough, most):
            break
        half /= 2
        middles = _corners(middles, half)
    squares = np.vstack((settled, np.insert(middles, 3, half, axis=1)))
    return {float(floor): _outline(squares[squares[:, 2] == floor], half) for floor in np.unique(squares[:, 2])}


def _safe_radius(site: Site) -> float:
    """A distance from the origin at which every place passes, even in all the beams at once."""
    farthest = max(math.hypot(each.x, each.y) + each.longest for each in site.sources)
    fields = sum(math.sqrt(each.strength * max(each.weights)) for each in site.sources)
    return farthest + max(fields, site.nearest)


def _corners(middles: Array, half: float) -> Array:
    corners: Array = (middles[:, None] + half * _CORNERS).reshape(-1, 3)
    return corners


def _ratio(site: Site, middles: Array, half: float = 0.0) -> Array:
    """A bound over each square, from the piece of a ring that holds it."""
    east, north, floor = middles.T
    radius, diagonal = np.hypot(east, north), half * math.sqrt(2)
    inner, outer = np.maximum(radius - diagonal, 0), radius + diagonal
    angle = np.where(radius >= diagonal, np.arcsin(np.minimum(diagonal / np.maximum(radius, 1e-12), 1)), math.pi)
    patches = Patches((inner + outer) / 2, np.arctan2(east, north), (outer - inner) / 2, angle, floor)
    ratios = site.ratio(patches)
    if any(source.beams for source in site.sources):
        within = ratios <= 1
        ratios[within] = replace(site, near_field=True).ratio(patches.take(within))
    return ratios


def _is_wholly_over(site: Site, middles: Array, half: float) -> NDArray[np.bool_]:
    over = _ratio(site, middles) > 1
    over[over] = (_ratio(site, _corners(middles[over], half)) > 1).reshape(-1, 4).all(axis=1)
    return over


def _outline(squares: Array, step: float) -> Shape:
    east, north, _, half = squares.T
    stepped = shapely.union_all(shapely.box(east - half, north - half, east + half, north + half))
    smooth = stepped.simplify(1.5 * step).buffer(1.5 * step + _ROUNDING, join_style="mitre", mitre_limit=1.5)
    return smooth.union(stepped)
