"""Finding the worst place around a station, by branch and bound.

The ground is cut into patches, and a patch is dropped only once its upper bound shows that it cannot
matter. So no hot spot, however narrow, can fall between samples.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from compliance import caps
from compliance.physics.maths import Array
from compliance.physics.site import Patches, Site
from compliance.quantities import linear

TOLERANCE = linear(0.04)
# Close to the limit the search goes on until the verdict itself is settled.
VERDICT_TOLERANCE = linear(0.001)
_SMALLEST_PATCH = 1e-5  # m


class Area(NamedTuple):
    """A ring about the origin, or the one point of it at `bearing` (radians). `outer` may be infinite."""

    inner: float
    outer: float
    floor: float = 0.0
    bearing: float | None = None

    @classmethod
    def point(cls, x: float, y: float, floor: float) -> "Area":
        return cls(math.hypot(x, y), math.hypot(x, y), floor, math.atan2(x, y))

    def distance_to(self, x: float, y: float) -> float:
        if self.bearing is None:
            return max(self.inner - math.hypot(x, y), math.hypot(x, y) - self.outer, 0)
        return math.hypot(self.inner * math.sin(self.bearing) - x, self.inner * math.cos(self.bearing) - y)


class Worst(NamedTuple):
    """The worst place found. No place exceeds `bound`."""

    ratio: float
    bound: float
    radius: float
    bearing: float
    floor: float

    @property
    def east_and_north(self) -> tuple[float, float]:
        return self.radius * math.sin(self.bearing), self.radius * math.cos(self.bearing)

    @property
    def place(self) -> Patches:
        return Patches.points(np.array([self.radius]), np.array([self.bearing]), np.array([self.floor]))


def worst_place(site: Site, areas: Sequence[Area], verdict_only: bool = False) -> Worst:
    """With `verdict_only`, the search stops as soon as it knows on which side of 1 the ratio lies."""
    patches = _first_patches([area._replace(outer=_outer_edge(site, area)) for area in areas])
    worst = Worst(-1.0, 0.0, 0.0, 0.0, 0.0)
    bound, budget = 0.0, _budget(site)
    while len(patches.radius):
        budget -= len(patches.radius)
        bounds = site.ratio(patches)
        promising = np.flatnonzero(bounds >= min(worst.ratio, bounds.max()))
        worst = _worse(worst, site, patches.take(promising))
        enough = worst.ratio * TOLERANCE
        if worst.ratio <= 1:
            settled = max(1, worst.ratio * VERDICT_TOLERANCE)
            enough = settled if verdict_only else min(enough, settled)
        elif verdict_only:
            enough = math.inf
        open_ = (bounds > enough) & (_size(site, patches).max(axis=0) > _SMALLEST_PATCH)
        if 2 * open_.sum() > budget:
            open_[:] = False
        bound = max(bound, bounds[~open_].max(initial=0))
        patches = _halved(site, patches.take(open_))
    if not verdict_only:
        worst = _polished(worst, site, areas)
    return worst._replace(bound=max(float(bound), worst.ratio))


def fence_distance(site: Site, floors: Sequence[float]) -> float:
    """The radius about the origin beyond which every place passes, at most 0.5 % or 5 mm too large."""
    # Beyond this even the sum of the unattenuated emitters passes.
    mean = sum(source.strength * max(source.weights.mean, source.weights.maximum) for source in site.sources)
    instant = sum(math.sqrt(source.strength * source.weights.instant) for source in site.sources)
    outer = _spread(site) + max(math.sqrt(mean), instant, site.nearest)
    patches = _first_patches([Area(0, outer, floor) for floor in floors])
    fence, exceeded, budget = 0.0, 0.0, _budget(site) // 4
    while len(patches.radius):
        budget -= len(patches.radius)
        patches = patches.take(site.ratio(patches) > 1)
        middles = Patches.points(patches.radius, patches.bearing, patches.floor)
        exceeded = patches.radius[site.ratio(middles) > 1].max(initial=exceeded)
        edge = patches.radius + patches.half_depth
        open_ = (edge > max(exceeded * 1.005, exceeded + 0.005)) & (_size(site, patches).max(axis=0) > 1e-3)
        if 2 * open_.sum() > budget:
            open_[:] = False
        fence = edge[~open_].max(initial=fence)
        patches = _halved(site, patches.take(open_))
    return float(fence)


def _budget(site: Site) -> int:
    return caps.SEARCH_PATCHES // max(len(site.sources), 10)


def _spread(site: Site) -> float:
    return max(math.hypot(source.x, source.y) for source in site.sources)


def _first_patches(areas: Sequence[Area]) -> Patches:
    rows = []
    for area in areas:
        if area.bearing is not None:
            rows.append((area.inner, area.bearing, 0.0, 0.0, area.floor))
            continue
        radii = area.inner + (area.outer - area.inner) * np.linspace(0, 1, 9) ** 3
        middles, halves = (radii[1:] + radii[:-1]) / 2, np.diff(radii) / 2
        bearings = np.arange(12) * math.pi / 6
        rows += [(r, b, h, math.pi / 12, area.floor) for r, h in zip(middles, halves, strict=True) for b in bearings]
    return Patches(*np.array(rows).T)


def _outer_edge(site: Site, area: Area) -> float:
    """Beyond this every emitter gives less, even on its axis, than it does in a null at the inner edge."""
    tallest = max(abs(source.z - area.floor) for source in site.sources) + float(site.heights[-1])
    beams = any(source.beam for source in site.sources)
    factor = math.sqrt(linear(site.deepest_null)) if beams else 1
    return min(area.outer, _spread(site) + factor * (area.inner + _spread(site) + tallest))


def _worse(worst: Worst, site: Site, patches: Patches) -> Worst:
    ratios = site.ratio(Patches.points(patches.radius, patches.bearing, patches.floor))
    index = int(ratios.argmax())
    if ratios[index] <= worst.ratio:
        return worst
    place = (float(column[index]) for column in (patches.radius, patches.bearing, patches.floor))
    return Worst(float(ratios[index]), 0.0, *place)


def _size(site: Site, patches: Patches) -> Array:
    """How far each patch reaches along and across its radius, in the measure that moves the ratio."""
    outer = patches.radius + patches.half_depth
    across = np.minimum(outer, _spread(site))
    if any(source.beam for source in site.sources):
        across = np.maximum(across, outer / 3)
    return np.stack((patches.half_depth, patches.half_angle * across))


def _halved(site: Site, patches: Patches) -> Patches:
    along, across = _size(site, patches)
    outward = np.where(along >= across, patches.half_depth / 2, 0)
    around = np.where(along >= across, 0, patches.half_angle / 2)
    return Patches(
        np.concatenate((patches.radius - outward, patches.radius + outward)),
        np.concatenate((patches.bearing - around, patches.bearing + around)),
        np.tile(patches.half_depth - outward, 2),
        np.tile(patches.half_angle - around, 2),
        np.tile(patches.floor, 2),
    )


def _polished(worst: Worst, site: Site, areas: Sequence[Area]) -> Worst:
    """Climb to the top of the hill that the search ended on, or to the edge of its ring."""
    rings = [a for a in areas if a.bearing is None and a.floor == worst.floor and a.inner <= worst.radius <= a.outer]
    if not rings:
        return worst
    outward, around = (grid.ravel() for grid in np.meshgrid(np.linspace(-1, 1, 9), np.linspace(-1, 1, 9)))
    step = max(0.05 * worst.radius, 0.2)
    for _ in range(9):
        radius = np.clip(worst.radius + step * outward, rings[0].inner, rings[0].outer)
        bearing = worst.bearing + around * step / max(worst.radius, step)
        worst = _worse(worst, site, Patches.points(radius, bearing, np.full(len(radius), worst.floor)))
        step /= 3
    return worst
