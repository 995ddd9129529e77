"""The exposure ratio at places around a station, and an upper bound on it over patches of ground."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.physics.beams import ModelBeam, PatternBeam
from compliance.physics.maths import Array

# Patches are evaluated this many at a time, which bounds memory and keeps the arrays in cache.
_CHUNK = 1024


class Weights(NamedTuple):
    """One over each limit at a frequency, in cm²/mW; 0 where there is no such limit."""

    mean: float
    maximum: float
    instant: float


class Source(NamedTuple):
    """An emitter. `strength` is its mean power density at 1 m on its axis, reflection included."""

    x: float
    y: float
    z: float
    strength: float
    weights: Weights
    beam: PatternBeam | ModelBeam | None = None


class Patches(NamedTuple):
    """Pieces of rings about the origin, by their middles and half extents. Bearings are in radians."""

    radius: Array
    bearing: Array
    half_depth: Array
    half_angle: Array
    floor: Array

    @classmethod
    def points(cls, radius: Array, bearing: Array, floor: Array) -> "Patches":
        return cls(radius, bearing, np.zeros_like(radius), np.zeros_like(radius), floor)

    def take(self, which: slice | NDArray[np.bool_] | NDArray[np.intp]) -> "Patches":
        return Patches(*(column[which] for column in self))


class Sums(NamedTuple):
    """The emitters' ratios to each kind of limit, added, by place and height."""

    mean: Array
    maximum: Array
    instant: Array  # field ratios, whose sum is then squared

    def add(self, density: Array, weights: Weights) -> None:
        np.add(self.mean, density * weights.mean, out=self.mean)
        if weights.maximum:
            np.add(self.maximum, density * weights.maximum, out=self.maximum)
        if weights.instant:
            np.add(self.instant, np.sqrt(density * weights.instant), out=self.instant)

    def candidates(self, fewest_heights: int) -> Array:
        """For each kind of limit, place and height, a ratio that must not exceed 1.

        The mean runs from the lowest height up to each top that has `fewest_heights` or more.
        """
        means = np.cumsum(self.mean, axis=1) / np.arange(1, self.mean.shape[1] + 1)
        means[:, : fewest_heights - 1] = 0
        return np.stack((means, self.maximum, self.instant**2))


@dataclass(frozen=True)
class Site:
    sources: Sequence[Source]
    heights: Array
    fewest_heights: int
    deepest_null: float  # dB: a pattern is credited no further
    nearest: float  # m: the formula does not hold closer to an antenna
    averaged: bool = True  # False holds every point to the plain limit

    def scaled(self, factor: float) -> "Site":
        return replace(self, sources=[source._replace(strength=source.strength * factor) for source in self.sources])

    def ratio(self, patches: Patches) -> Array:
        """The ratio at each point. For a patch with an extent, a value that no place in it exceeds."""
        ratios = np.empty(len(patches.radius))
        for start in range(0, len(ratios), _CHUNK):
            chunk = slice(start, start + _CHUNK)
            sums = self.sums(patches.take(chunk))
            if self.averaged:
                ratios[chunk] = sums.candidates(self.fewest_heights).max(axis=(0, 2))
            else:
                ratios[chunk] = np.maximum(sums.mean, sums.instant**2).max(axis=1)
        return ratios

    def sums(self, patches: Patches) -> Sums:
        sums = Sums(*np.zeros((3, len(patches.radius), len(self.heights))))
        for source in self.sources:
            sums.add(self.density(source, patches), source.weights)
        return sums

    def density(self, source: Source, patches: Patches) -> Array:
        """The highest power density that a source can give in each patch, by height."""
        east = patches.radius * np.sin(patches.bearing) - source.x
        north = patches.radius * np.cos(patches.bearing) - source.y
        distance = np.hypot(east, north)
        drop = source.z - patches.floor[:, None] - self.heights

        offset, outer = np.hypot(source.x, source.y), patches.radius + patches.half_depth
        reach = patches.half_depth + patches.half_angle * np.minimum(outer, offset)
        near = np.maximum(distance - reach, 0)
        density: Array = source.strength / np.maximum(near[:, None] ** 2 + drop**2, self.nearest**2)
        if source.beam is None:
            return density

        # Straight below the antenna there is no bearing, so the worst one counts.
        apart = np.maximum(near, 1e-12)
        sideways = patches.half_angle * outer + patches.half_depth * np.minimum(1, offset / apart)
        spread = np.where(near > 1e-9, np.minimum(np.degrees(sideways / apart), 180), 180)
        shallow = steep = np.degrees(np.arctan2(drop, near[:, None]))
        if reach.any():
            far = np.degrees(np.arctan2(drop, (distance + reach)[:, None]))
            shallow, steep = np.minimum(steep, far), np.maximum(steep, far)
        attenuation = source.beam.least(np.degrees(np.arctan2(east, north)), spread, shallow, steep)
        density *= np.exp(np.minimum(attenuation, self.deepest_null) * (-np.log(10) / 10))
        return density
