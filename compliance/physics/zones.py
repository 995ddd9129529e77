"""The zone over the limit on a floor, as polygons.

One square around the whole site is quartered again and again. A square is dropped once its upper bound is within the
limit, and kept whole once its middle and corners are all over it. The squares left on the edge, down to 4 mm wide,
count as part of the zone. So a zone may be a little too large, but never too small. The floors share one budget. If a
floor's part runs out while its edge is still wide, that edge is undecided, and is kept apart from the zone.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry as Shape

from compliance import caps
from compliance.physics.maths import Array
from compliance.physics.site import Patches, Site

_CORNERS = np.array([(-1, -1, 0), (-1, 1, 0), (1, -1, 0), (1, 1, 0)])
_EDGE_SQUARES = 8000  # for each zone
_FLOORS_IN_FULL = 4  # more floors share the budget of so many
_THIN_EDGE = 0.1  # of a zone's area
_SMALLEST_HALF = 0.002  # m
_ROUNDING = 0.002  # m that a map's coordinates may lose


class Zone(NamedTuple):
    """Together the two hold every place over the limit. Either may be empty."""

    over: Shape
    undecided: Shape  # where the search ran out


def zones(site: Site, floors: Sequence[float]) -> dict[float, Zone]:
    """For each floor that may have any, the places over the limit by the formula or by the near-field bound."""
    # With a power of two, neighbours share their edges exactly.
    half = 2.0 ** math.ceil(math.log2(_safe_radius(site)))
    middles = np.array([(0.0, 0.0, floor) for floor in floors])
    most = caps.SEARCH_PATCHES // max(len(site.sources), 10) // 16  # squares of one size on one floor
    settled = np.empty((0, 4))  # east, north, floor and half the side
    found = {}
    while len(middles := middles[_ratio(site, middles, half) > 1]):
        inside = _is_wholly_over(site, middles, half)
        settled = np.vstack((settled, np.insert(middles[inside], 3, half, axis=1)))
        middles = middles[~inside]
        open_floors, counts = np.unique(middles[:, 2], return_counts=True)
        allowed = min(most, _FLOORS_IN_FULL * most // max(len(open_floors), 1))
        # A floor with no square over the limit yet may have no zone at all, so it gets all that it is allowed.
        fine = (half <= _SMALLEST_HALF) | (np.isin(open_floors, settled[:, 2]) & (4 * counts > _EDGE_SQUARES))
        ending = fine | (4 * counts > allowed)
        for floor, is_fine in zip(open_floors[ending], fine[ending], strict=True):
            edge = np.insert(middles[middles[:, 2] == floor], 3, half, axis=1)
            found[float(floor)] = _zone(settled[settled[:, 2] == floor], edge, half, is_fine)
        half /= 2
        middles = _corners(middles[np.isin(middles[:, 2], open_floors[~ending])], half)
    for floor in set(settled[:, 2].tolist()) - set(found):
        squares = settled[settled[:, 2] == floor]
        found[floor] = Zone(_outline(squares, squares[:, 3].min()), shapely.Polygon())
    return dict(sorted(found.items()))


def _zone(settled: Array, edge: Array, half: float, is_fine: bool) -> Zone:
    if is_fine or len(edge) * half**2 <= _THIN_EDGE * np.sum(settled[:, 3] ** 2):
        return Zone(_outline(np.vstack((settled, edge)), half), shapely.Polygon())
    return Zone(_joined(settled), _joined(edge))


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
    if any(source.far_field for source in site.sources):
        within = ratios <= 1
        ratios[within] = replace(site, near_field=True).ratio(patches.take(within))
    return ratios


def _is_wholly_over(site: Site, middles: Array, half: float) -> NDArray[np.bool_]:
    over = _ratio(site, middles) > 1
    over[over] = (_ratio(site, _corners(middles[over], half)) > 1).reshape(-1, 4).all(axis=1)
    return over


def _joined(squares: Array) -> Shape:
    """Neighbours in a row become one box first, because a union is slow."""
    east, north, _, half = squares[np.lexsort(squares.T)].T
    first = np.ones(len(east), bool)
    first[1:] = (np.diff(half) != 0) | (np.diff(north) != 0) | (np.diff(east) != 2 * half[1:])
    sides = (east - half)[first], (north - half)[first], (east + half)[np.roll(first, -1)], (north + half)[first]
    return shapely.union_all(shapely.box(*sides)).simplify(0)


def _outline(squares: Array, step: float) -> Shape:
    stepped = _joined(squares)
    smooth = stepped.simplify(1.5 * step).buffer(1.5 * step + _ROUNDING, join_style="mitre", mitre_limit=1.5)
    return smooth.union(stepped)
