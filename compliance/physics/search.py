"""Finding the worst place around a station, by branch and bound.

A grid of samples can miss a narrow hot spot. So the ground is cut into patches, and `Site.ratio` gives each an upper
bound on its exposure ratio. A patch is dropped once its bound is within a tolerance of the worst place found so far;
the others are halved, and the search repeats. If the worst place so far is at 0.50 of the limit, a patch bounded by
0.45 is dropped, and one bounded by 0.80 is halved until its parts are dropped or show a worse place. If the budget
of patches runs out first, the bounds of those left are kept in `Worst.bound`.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance import caps
from compliance.physics.maths import Array
from compliance.physics.places import Area
from compliance.physics.site import Patches, Site
from compliance.quantities import linear

TOLERANCE = linear(0.04)
# Close to the limit the search goes on until the verdict itself is settled.
VERDICT_TOLERANCE = linear(0.001)
_FAR_UNDER, _ROUGH_TOLERANCE = linear(-10), linear(0.3)
_SMALLEST_PATCH = 1e-5  # m
_PLACES_TRIED = 32  # in each round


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


def worst_place(site: Site, areas: Sequence[Area], verdict_only: bool = False, rough: bool = False) -> Worst:
    """With `verdict_only`, the search stops as soon as it knows on which side of 1 the ratio lies.

    With `rough`, a ratio far under 1 is found less closely.
    """
    rings = [area for area in areas if area.polygon is None]
    groups = [rings] * bool(rings) + [[area] for area in areas if area.polygon]
    worst = Worst(ratio=-1.0, bound=0.0, radius=0.0, bearing=0.0, floor=0.0)
    for group in groups:
        worst = _search_areas(site, group, worst, verdict_only, rough)
    return worst


def _search_areas(site: Site, areas: Sequence[Area], found: Worst, verdict_only: bool, rough: bool) -> Worst:
    """The worse of what was `found` and what is in some rings and points, or in one polygon."""
    outline = areas[0] if areas[0].polygon else None
    patches = _first_patches([area._replace(outer=_outer_edge(site, area)) for area in areas])
    worst, bound, budget = found, found.bound, _patch_budget(site)
    while len(patches.radius):
        places = patches
        if outline:
            patches, places = _clip_to_polygon(patches, outline)
            if not len(patches.radius):
                break
        budget -= len(patches.radius)
        bounds = site.ratio(patches)
        divisible = _patch_size(site, patches, outline).max(axis=0) > _SMALLEST_PATCH
        worst = _update_worst(worst, site, places.take(_worth_trying(bounds, divisible, worst.ratio)))
        enough = worst.ratio * (_ROUGH_TOLERANCE if rough and worst.ratio < _FAR_UNDER else TOLERANCE)
        if worst.ratio <= 1:
            settled = max(1, worst.ratio * VERDICT_TOLERANCE)
            enough = settled if verdict_only else min(enough, settled)
        elif verdict_only:
            enough = math.inf
        open_ = (bounds > enough) & divisible
        if 2 * open_.sum() > budget:
            open_[:] = False
        bound = max(bound, bounds[~open_].max(initial=0))
        patches = _halve_patches(site, patches.take(open_), outline)
    if not verdict_only and not site.near_field and worst is not found:
        worst = _refine_worst(worst, site, areas)
    return worst._replace(bound=max(float(bound), worst.ratio))


def _worth_trying(bounds: Array, divisible: NDArray[np.bool_], worst: float) -> NDArray[np.bool_]:
    """The patches whose middles to evaluate. Those left out come up again as halves, or cannot be the worst."""
    # Spread over the highest fifth, because the very highest may all be loose bounds straight below one antenna.
    highest = np.argsort(-bounds)[: len(bounds) // 5 + 1]
    tried = ~divisible
    tried[highest[:: len(highest) // _PLACES_TRIED + 1]] = True
    return tried & (bounds >= min(worst, bounds.max()))


def _clip_to_polygon(patches: Patches, outline: Area) -> tuple[Patches, Patches]:
    """The patches that may reach into a polygon, and for each the place in it that is nearest to its middle."""
    east, north = patches.radius * np.sin(patches.bearing), patches.radius * np.cos(patches.bearing)
    x, y = outline.nearest(east, north)
    reach = patches.half_depth + patches.half_angle * patches.radius
    kept = np.hypot(x - east, y - north) <= reach + 1e-9
    return patches.take(kept), Patches.points(np.hypot(x, y), np.arctan2(x, y), patches.floor).take(kept)


def fence_distance(site: Site, floors: Sequence[float]) -> float:
    """The radius about the origin beyond which every place passes, at most 0.5 % or 5 mm too large."""
    # Beyond this even the sum of the unattenuated emitters passes.
    mean = sum(source.strength * max(source.weights.mean, source.weights.maximum) for source in site.sources)
    instant = sum(math.sqrt(source.strength * source.weights.instant) for source in site.sources)
    outer = (
        _farthest_source(site)
        + max(source.longest for source in site.sources)
        + max(math.sqrt(mean), instant, site.nearest)
    )
    patches = _first_patches([Area(0, outer, floor) for floor in floors])
    fence, exceeded, budget = 0.0, 0.0, _patch_budget(site) // 4
    while len(patches.radius):
        budget -= len(patches.radius)
        patches = patches.take(site.ratio(patches) > 1)
        middles = Patches.points(patches.radius, patches.bearing, patches.floor)
        exceeded = patches.radius[site.ratio(middles) > 1].max(initial=exceeded)
        edge = patches.radius + patches.half_depth
        open_ = (edge > max(exceeded * 1.005, exceeded + 0.005)) & (_patch_size(site, patches).max(axis=0) > 1e-3)
        if 2 * open_.sum() > budget:
            open_[:] = False
        fence = edge[~open_].max(initial=fence)
        patches = _halve_patches(site, patches.take(open_))
    return float(fence)


def _patch_budget(site: Site) -> int:
    return caps.SEARCH_PATCHES // max(len(site.sources), 10)


def _farthest_source(site: Site) -> float:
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
    """How far out to search: beyond this, every emitter gives less on its axis than in a null at the inner edge."""
    tallest = max(abs(source.z - area.floor) for source in site.sources) + float(site.heights[-1])
    beams = any(source.beams for source in site.sources)
    factor = math.sqrt(linear(site.deepest_null)) if beams else 1
    if area.polygon:
        return area.outer
    tallest += max(source.far_field for source in site.sources) if site.near_field else 0
    return min(area.outer, _farthest_source(site) + factor * (area.inner + _farthest_source(site) + tallest))


def _update_worst(worst: Worst, site: Site, patches: Patches) -> Worst:
    ratios = site.ratio(Patches.points(patches.radius, patches.bearing, patches.floor))
    index = int(ratios.argmax())
    if ratios[index] <= worst.ratio:
        return worst
    radius, bearing, floor = (float(column[index]) for column in (patches.radius, patches.bearing, patches.floor))
    return Worst(ratio=float(ratios[index]), bound=0.0, radius=radius, bearing=bearing, floor=floor)


def _patch_size(site: Site, patches: Patches, outline: Area | None = None) -> Array:
    """Each patch's half size in m, along and across its radius. Across counts only as far as it changes the ratio."""
    outer = patches.radius + patches.half_depth
    across = outer if outline else np.minimum(outer, _farthest_source(site))
    if any(source.beams or source.is_level for source in site.sources):
        across = np.maximum(across, outer / 3)
    return np.stack((patches.half_depth, patches.half_angle * across))


def _halve_patches(site: Site, patches: Patches, outline: Area | None = None) -> Patches:
    along, across = _patch_size(site, patches, outline)
    outward = np.where(along >= across, patches.half_depth / 2, 0)
    around = np.where(along >= across, 0, patches.half_angle / 2)
    return Patches(
        radius=np.concatenate((patches.radius - outward, patches.radius + outward)),
        bearing=np.concatenate((patches.bearing - around, patches.bearing + around)),
        half_depth=np.tile(patches.half_depth - outward, 2),
        half_angle=np.tile(patches.half_angle - around, 2),
        floor=np.tile(patches.floor, 2),
    )


def _refine_worst(worst: Worst, site: Site, areas: Sequence[Area]) -> Worst:
    """Move the worst place to its local maximum within its area, on ever finer grids."""
    rings = [
        a
        for a in areas
        if a.bearing is None and a.floor == worst.floor and (a.polygon or a.inner <= worst.radius <= a.outer)
    ]
    if not rings:
        return worst
    outward, around = (grid.ravel() for grid in np.meshgrid(np.linspace(-1, 1, 9), np.linspace(-1, 1, 9)))
    step = max(0.05 * worst.radius, 0.2)
    for _ in range(9):
        radius = np.clip(worst.radius + step * outward, rings[0].inner, rings[0].outer)
        bearing = worst.bearing + around * step / max(worst.radius, step)
        if rings[0].polygon:
            x, y = rings[0].nearest(radius * np.sin(bearing), radius * np.cos(bearing))
            radius, bearing = np.hypot(x, y), np.arctan2(x, y)
        worst = _update_worst(worst, site, Patches.points(radius, bearing, np.full(len(radius), worst.floor)))
        step /= 3
    return worst
