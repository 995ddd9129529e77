"""Where people can stand: points, rings about the origin, and polygons."""

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.physics.maths import Array

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry as Shape

_POINTS_AT_ONCE = 2_000  # Ctrl-C waits until Shapely returns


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

    def distance_to_line(self, ends: Array) -> float:
        from shapely import LineString, Point

        line = LineString(ends)
        if self.polygon:
            return float(line.distance(self.polygon))
        if self.bearing is None:
            return float(max(self.inner - np.hypot(*ends.T).max(), line.distance(Point(0, 0)) - self.outer, 0))
        return float(line.distance(Point(self.inner * math.sin(self.bearing), self.inner * math.cos(self.bearing))))

    def nearest(self, east: Array, north: Array) -> tuple[Array, Array]:
        """The place in its polygon that is nearest to each point."""
        import shapely

        assert self.polygon is not None
        outside = np.flatnonzero(~shapely.intersects_xy(self.polygon, east, north))
        east, north = east.copy(), north.copy()
        for start in range(0, len(outside), _POINTS_AT_ONCE):
            some = outside[start : start + _POINTS_AT_ONCE]
            lines = shapely.shortest_line(self.polygon, shapely.points(east[some], north[some]))
            east[some], north[some] = shapely.get_coordinates(lines)[::2].T
        return east, north


def crossings(rings: Sequence[Sequence[Sequence[float]]]) -> Iterator[int]:
    """For each ring after the first, how often its edges cross those of the rings before it."""

    def straddled(lines: Array, others: Array) -> NDArray[np.bool_]:
        """By line and other edge, whether the other's ends lie on opposite sides."""
        x, y, to_x, to_y = lines.T[:, :, None]
        first, last = ((to_x - x) * (north - y) > (to_y - y) * (east - x) for east, north in np.split(others.T, 2))
        return np.asarray(first != last)

    edges = [np.hstack((ring, np.roll(ring, -1, axis=0))) for ring in map(np.array, rings)]
    for index, own in enumerate(edges[1:], 1):
        earlier = np.vstack(edges[:index])
        low, high = np.minimum(earlier[:, :2], earlier[:, 2:]), np.maximum(earlier[:, :2], earlier[:, 2:])
        near = earlier[((low <= own[:, :2].max(axis=0)) & (high >= own[:, :2].min(axis=0))).all(axis=1)]
        yield int(np.count_nonzero(straddled(own, near) & straddled(near, own).T))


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
