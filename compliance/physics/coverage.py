"""Where the signal of an antenna at the origin is strongest, and how far it reaches on each bearing.

A level here is in dB against the antenna's peak: minus the pattern's attenuation, minus the path loss. The strongest
place beyond a boundary need not be on it: a beam tilted down by 5° from 10 m above the receiver lands 114 m away,
well past a fence at 30 m. So all the land beyond is searched, by branch and bound as in `search`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.physics.beams import Beam
from compliance.physics.maths import Array, phasor
from compliance.physics.paths import NEAREST, Path

TOLERANCE = 0.004  # dB
_DEEPEST_NULL = 30.0
_FARTHEST = 1e12
_MOST_ROUNDS = 80
_MOST_CELLS = 200_000


class Peak(NamedTuple):
    """The strongest place found, its attenuation, and the dB by which any other place may be stronger."""

    bearing: float
    distance: float
    attenuation: float
    slack: float


class Cells(NamedTuple):
    """Pieces of land: between two bearings, two distances, and two straight edges.

    An edge is given by the distance and bearing of the point of its line that is nearest to the origin.
    """

    left: Array
    right: Array
    inner: Array
    outer: Array
    near_edge: Array
    near_bearing: Array
    far_edge: Array
    far_bearing: Array

    def extent(self, bearing: Array, spread: Array) -> tuple[Array, Array]:
        """The least and greatest distance within `spread` of a bearing. With no land there, the first is greater."""

        def distance(edge: Array, square_on: Array, widening: Array) -> Array:
            askew = np.clip(np.abs((bearing - square_on + 180) % 360 - 180) + widening, 0, 90)
            along: Array = edge / np.cos(np.radians(askew))
            return along

        near: Array = np.maximum(self.inner, distance(self.near_edge, self.near_bearing, -spread))
        far: Array = np.minimum(self.outer, distance(self.far_edge, self.far_bearing, spread))
        return near, far

    def halve(self, chosen: NDArray[np.bool_], sideways: NDArray[np.bool_]) -> "Cells":
        middle = (self.left + self.right) / 2
        between = np.sqrt(np.prod(self.extent(middle, self.right - middle), axis=0))
        first = self._replace(
            right=np.where(sideways, middle, self.right), outer=np.where(sideways, self.outer, between)
        )
        second = self._replace(
            left=np.where(sideways, middle, self.left), inner=np.where(sideways, self.inner, between)
        )
        return Cells(*np.hstack([np.array(half)[:, chosen] for half in (first, second)]))


def _wedges(first: float, last: float, bearings: Array) -> tuple[Array, Array]:
    cuts = first + (np.concatenate((bearings, np.arange(0, 360, 15))) - first) % 360
    cuts = np.unique(np.concatenate(([first, last], cuts[cuts < last])))
    wide = np.diff(cuts) > 1e-10
    return cuts[:-1][wide].astype(float), cuts[1:][wide].astype(float)


def beyond_circle(radius: float, first: float, last: float) -> Cells:
    """The land beyond `radius`, clockwise from the `first` bearing to the `last`."""
    left, right = _wedges(first, last, np.empty(0))
    one = np.ones_like(left)
    return Cells(
        left=left,
        right=right,
        inner=radius * one,
        outer=max(_FARTHEST, radius) * one,
        near_edge=0 * one,
        near_bearing=left,
        far_edge=np.inf * one,
        far_bearing=left,
    )


def beyond_polygon(corners: Sequence[Sequence[float]], first: float, last: float) -> Cells:
    """The same for a polygon that holds the origin. A bearing may leave it, enter it and leave it again."""
    # As north + i east, the angle of a point is its bearing.
    starts = np.array([complex(north, east) for east, north in corners])
    ends = np.roll(starts, -1)
    along = phasor(np.angle(ends - starts))
    feet = 1j * along * (starts / along).imag
    edges, square_on = np.abs(feet), np.angle(feet, deg=True)
    left, right = _wedges(first, last, np.concatenate((np.angle(starts, deg=True), square_on)))
    rows = []
    for low, high in zip(left, right, strict=True):
        ahead = phasor(-np.radians((low + high) / 2))
        to_the_right, facing = (starts * ahead).imag > 0, (feet * ahead).real
        crossed = np.flatnonzero((to_the_right != np.roll(to_the_right, -1)) & (facing > 0))
        crossed = crossed[np.argsort(edges[crossed] ** 2 / facing[crossed])]
        lines = np.vstack((np.column_stack((edges[crossed], square_on[crossed])), (np.inf, 0.0)))
        near, far = lines[:-1:2], lines[1::2]
        rows.append(np.hstack((np.tile((low, high, NEAREST, _FARTHEST), (len(near), 1)), near, far)))
    return Cells(*np.vstack(rows).T)


@dataclass(frozen=True)
class Coverage:
    beams: Sequence[Beam]
    path: Path

    def strongest(self, land: Cells) -> Peak:
        """Halve every cell that could hold a stronger place than the best so far, so that none is missed."""
        stops = [0.0, *self.path.jumps, np.inf]
        rings = [
            land._replace(inner=np.maximum(land.inner, inner), outer=np.minimum(land.outer, outer))
            for inner, outer in pairwise(stops)
        ]
        cells = Cells(*np.hstack([np.array(ring) for ring in rings]))
        best, ceiling, place = -np.inf, -np.inf, (0.0, 0.0)
        for rounds_left in reversed(range(_MOST_ROUNDS)):
            middle, nothing = (cells.left + cells.right) / 2, np.zeros_like(cells.left)
            for bearing in (cells.left, cells.right, middle):
                near, far = cells.extent(bearing, nothing)
                found = self._upper_bound(bearing, nothing, near, np.minimum(near, far))
                if found[index := found.argmax()] > best:
                    best, place = found[index], (float(bearing[index]), float(near[index]))
            on_the_middle = self._upper_bound(middle, nothing, near, far)
            bound = self._upper_bound(middle, cells.right - middle, *cells.extent(middle, cells.right - middle))
            undecided = (bound > best + TOLERANCE) & (rounds_left > 0 and len(bound) < _MOST_CELLS)
            ceiling = max(ceiling, best, bound[~undecided].max(initial=-np.inf))
            if not undecided.any():
                break
            # Halve by bearing or by distance, whichever adds more to the bound.
            cells = cells.halve(undecided, bound + found >= 2 * on_the_middle)
        return Peak(place[0] % 360, place[1], float(-best - self.path.loss(place[1])), float(ceiling - best))

    def reach(self, bearings: Sequence[float], losses: Sequence[float]) -> list[float]:
        """On each bearing, the farthest distance at which the loss is no more than the one given for it; else 0."""
        bearing, least = np.array(bearings), -np.array(losses)[:, None]
        farthest = max(self.path.reach(max(losses)), NEAREST) * 1.01
        # Lobes lie evenly in angle, and the path loss in the logarithm of distance.
        by_angle = abs(self.path.drop) / np.tan(np.radians(np.arange(0.2, 90, 0.2)))
        steps = np.concatenate((np.geomspace(farthest / 1e5, farthest, 250), by_angle, self.path.jumps))
        steps = np.unique(steps[(steps > 0) & (steps <= farthest)])
        reached = self._level(bearing, steps[None, :]) >= least
        last = len(steps) - 1 - reached[:, ::-1].argmax(axis=1)
        inside, outside = steps[last, None], steps[np.minimum(last + 1, len(steps) - 1), None]
        for _ in range(24):
            middle = (inside + outside) / 2
            within = self._level(bearing, middle) >= least
            inside, outside = np.where(within, middle, inside), np.where(within, outside, middle)
        return [float(distance) for distance in outside[:, 0] * reached.any(axis=1)]

    def _level(self, bearing: Array, distance: Array) -> Array:
        depression = self._depression(distance)
        level: Array = -self._attenuation(bearing, 0 * bearing, depression, depression) - self.path.loss(distance)
        return level

    def _upper_bound(self, bearing: Array, spread: Array, near: Array, far: Array) -> Array:
        """The highest level within `spread` of a bearing and between two distances. The loss must not jump there."""
        shallow, steep = np.sort([self._depression(near), self._depression(far)], axis=0)[:, :, None]
        level = -self._attenuation(bearing, spread, shallow, steep)[:, 0] - self.path.loss(near)
        return np.where(near <= far, level, -np.inf)

    def _depression(self, distance: Array) -> Array:
        return np.degrees(np.arctan2(self.path.drop, distance))

    def _attenuation(self, bearing: Array, spread: Array, shallow: Array, steep: Array) -> Array:
        each = [beam.least(bearing, spread, shallow, steep) for beam in self.beams] or [np.zeros_like(steep)]
        least: Array = np.minimum(np.minimum.reduce(each), _DEEPEST_NULL)
        return least
