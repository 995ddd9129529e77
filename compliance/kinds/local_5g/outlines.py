"""Outlines about the antenna, as a distance on each bearing."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

from compliance.base.figures import Polygon
from compliance.base.outlines import Outline
from compliance.kinds.local_5g.link import Link, Receiver
from compliance.kinds.local_5g.walls import Side

# An outline steps at the end of a wall, so it has a ray this many degrees to each side.
_BESIDE = 1e-4


class Ray(NamedTuple):
    bearing: float
    distance: float


def bearings_for(link: Link, sides: Sequence[Side]) -> list[float]:
    """Every degree, the boresight, and both sides of each end of a wall."""
    ends = [end for side in sides if side.last - side.first < 360 for end in (side.first, side.last)]
    beside = [end + step for end in ends for step in (-_BESIDE, _BESIDE)]
    bearings = (*range(360), *beside, *(beam.azimuth for beam in link.beams))
    return sorted({round(float(bearing) % 360, 9) % 360 for bearing in bearings})


def least_on(bearings: Sequence[float], sides: Sequence[Side], value: Callable[[Side], float]) -> list[float]:
    return [min(value(side) for side in sides if side.holds(bearing)) for bearing in bearings]


@dataclass(frozen=True)
class Reached:
    """The area in which the level reaches a receiver's threshold."""

    link: Link
    receiver: Receiver
    sides: Sequence[Side]

    @cached_property
    def rays(self) -> list[Ray]:
        bearings = bearings_for(self.link, self.sides)
        losses = least_on(bearings, self.sides, lambda side: side.credited)
        return list(map(Ray, bearings, self.link.reach(self.receiver, bearings, losses)))

    def outline(self) -> Outline:
        return dict(self.rays)


def size_of(rays: Sequence[Ray]) -> float:
    """In m²."""
    pairs = pairwise([*rays, rays[0]])
    return sum(a.distance * b.distance * math.sin(math.radians(b.bearing - a.bearing)) / 2 for a, b in pairs)


def polygons_of(rays: Sequence[Ray]) -> list[Polygon]:
    """One polygon; or, if some rays have no length, one for each lobe."""
    spots = [(d * math.sin(math.radians(bearing)), d * math.cos(math.radians(bearing))) for bearing, d in rays]
    if all(ray.distance for ray in rays):
        return [[spots]]
    start = spots.index((0.0, 0.0))
    lobes = [list(run) for is_lobe, run in groupby(spots[start:] + spots[:start], any) if is_lobe]
    return [[[(0.0, 0.0), *lobe]] for lobe in lobes if len(lobe) > 1]
