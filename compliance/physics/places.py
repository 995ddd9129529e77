"""Where people can stand: points, rings about the origin, and polygons."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from compliance.physics.maths import Array

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry as Shape


class Area(NamedTuple):
    """A ring about the origin, or the one point of it at `bearing` (radians), or the `polygon` that lies in it.

    `outer` may be infinite.
    """

    inner: float
    outer: float
    floor: float = 0.0
    bearing: float | None = None
    polygon: "Shape | None" = None

    @classmethod
    def point(cls, x: float, y: float, floor: float) -> "Area":
        return cls(math.hypot(x, y), math.hypot(x, y), floor, math.atan2(x, y))

    @classmethod
    def inside(cls, polygon: "Shape", floor: float) -> "Area":
        from shapely import get_coordinates

        farthest = float(np.hypot(*get_coordinates(polygon).T).max())
        whole = cls(0.0, farthest, floor, None, polygon)
        return whole._replace(inner=whole.distance_to(0.0, 0.0))

    def distance_to(self, x: float, y: float) -> float:
        if self.polygon:
            east, north = self.nearest(np.array([x]), np.array([y]))
            return math.hypot(east[0] - x, north[0] - y)
        if self.bearing is None:
            return max(self.inner - math.hypot(x, y), math.hypot(x, y) - self.outer, 0)
        return math.hypot(self.inner * math.sin(self.bearing) - x, self.inner * math.cos(self.bearing) - y)

    def nearest(self, east: Array, north: Array) -> tuple[Array, Array]:
        """The place in its polygon that is nearest to each point."""
        import shapely

        assert self.polygon is not None
        outside = ~shapely.intersects_xy(self.polygon, east, north)
        east, north = east.copy(), north.copy()
        lines = shapely.shortest_line(self.polygon, shapely.points(east[outside], north[outside]))
        east[outside], north[outside] = shapely.get_coordinates(lines)[::2].T
        return east, north


def polygon_of(corners: Sequence[Sequence[float]], holes: Sequence[Sequence[Sequence[float]]] = ()) -> "Shape":
    """A hole may reach past the outline or into another. Raises `ValueError` for a ring that crosses itself."""
    import shapely

    outline, *inner = rings = [shapely.Polygon(ring) for ring in (corners, *holes)]
    if not all(ring.is_valid and ring.area for ring in rings):
        raise ValueError("a ring crosses itself, or has no area")
    shape = outline.difference(shapely.union_all(inner)) if inner else outline
    if shape.is_empty:
        raise ValueError("the holes leave nothing")
    shapely.prepare(shape)
    return shape
