"""The exposure ratio at places around a station, and an upper bound on it over patches of ground.

Each emitter's power density is its strength at 1 m over the distance squared, less the attenuation of its pattern.
The densities are divided by their limits and added; a ratio over 1 fails. For example, 10 W into a gain of 10 gives
0.8 mW/cm² at 1 m, and at 2 m a ratio of 0.2 to a limit of 1 mW/cm². For a patch, the same formula takes the least
distance and the least attenuation that any place in it has, which is what `search` and `zones` rely on.

Close to a long antenna the pattern has not formed, and the formula can read low. `Site._near_field` bounds that
case.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.physics.beams import Beam, SectorBeam, least_of
from compliance.physics.maths import Array
from compliance.stopping import checkpoint

# Patches are evaluated this many at a time, which bounds memory and keeps the arrays in cache.
_CHUNK = 512
# The usual 2 L²/λ leaves the first nulls of a short array up to 1.4 dB too deep.
_FAR_FIELD = 4
# Side lobes rise in the near field, so only this share of the attenuation in dB counts there.
_NEAR_CREDIT = 0.92
# Within so many wavelengths, the field along a dipole's axis fills the nulls of a wide beam.
_AXIAL_FIELD = 3
_DIPOLE_GAIN = 1.64
# Close to a Yagi, its nulls are no deeper than 23 dB.
_WIDE_BEAM_NULL = 10**-2.3
# A tapered feed makes an antenna at most this many times as long as an even line with the same beam.
_TAPER = 1.5
# An antenna with a length but no pattern has a near field too.
_ALL_ROUND = SectorBeam(azimuth=0.0, tilt=0.0, weaker=0.0, across=360.0, vertical=math.inf)


def line_length(beam: Beam, wavelength: float) -> float:
    """The length of an evenly fed line with this vertical beamwidth."""
    return 0.886 * wavelength / math.radians(beam.widths[1])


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
    beams: tuple[Beam, ...] = ()
    gain: float = 1.0  # as a ratio
    wavelength: float = 1.0
    length: float | None = None
    is_level: bool = False  # its `length` lies across `azimuth`, and not upright
    azimuth: float | None = None

    @property
    def ends(self) -> Array | None:
        """East and north of both ends of a level antenna, if its azimuth is known."""
        if not (self.is_level and self.length) or self.azimuth is None:
            return None
        turn = math.radians(self.azimuth)
        ends: Array = np.outer((-0.5, 0.5), (math.cos(turn), -math.sin(turn))) * self.length + (self.x, self.y)
        return ends

    def extent(self, length: float, tilt: float) -> tuple[float, float]:
        """How far from its middle it may reach, along the ground and upward."""
        if self.is_level:
            return length / 2, 0.0
        return length / 2 * abs(math.sin(math.radians(tilt))), length / 2 * math.cos(math.radians(tilt))

    def length_of(self, beam: Beam) -> float:
        return self.length or line_length(beam, self.wavelength)

    def cylinder(self, beam: Beam) -> float:
        """The density 1 m from its axis, if its power were spread over the part of a cylinder that a beam covers.

        A housing may be longer than the array in it, so only as much length counts as the beam or the gain shows.
        """
        around, along = beam.widths[::-1] if self.is_level else beam.widths
        line = 0.886 * self.wavelength / math.radians(along) if self.beams else self.gain * self.wavelength / 2
        length = min(self.length_of(beam), _TAPER * line)
        # Gain beyond the 2 L/λ of a line also shows that the beam covers only a part of the cylinder.
        focus = max(360 / around, self.gain * self.wavelength / (2 * length), 1)
        return 2 * self.strength / self.gain * focus / length

    def beam_groups(self, near_field: bool) -> list[list[Beam]]:
        """Its beams, grouped so that the distances and angles to a place are the same throughout a group."""
        groups: dict[object, list[Beam]] = {}
        for beam in self.beams or (_ALL_ROUND,):
            shape = (self.length_of(beam), beam.is_wide, beam.widths[0] < 180) if near_field else None
            groups.setdefault((type(beam), beam.azimuth, beam.tilt, shape), []).append(beam)
        return list(groups.values())

    @property
    def longest(self) -> float:
        return max(map(self.length_of, self.beams), default=self.length or 0.0)

    @property
    def far_field(self) -> float:
        """The distance from which its patterns have formed."""
        return max(map(self.far_field_of, self.beams or (_ALL_ROUND,)))

    def far_field_of(self, beam: Beam) -> float:
        least = _AXIAL_FIELD * self.wavelength if self.beams and beam.is_wide else 0.0
        return max(_FAR_FIELD * self.length_of(beam) ** 2 / self.wavelength, least)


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
    near_field: bool = False  # True takes the near-field bound, in place of the formula, close to an antenna
    lesser: bool = False  # True takes, at each place, the lower of the formula's ratio and the bound's

    def scaled(self, factor: float) -> "Site":
        return replace(self, sources=[source._replace(strength=source.strength * factor) for source in self.sources])

    def ratio(self, patches: Patches) -> Array:
        """The ratio at each point. For a patch with an extent, a value that no place in it exceeds."""
        if self.lesser:
            formula, bound = (replace(self, lesser=False, near_field=near).ratio(patches) for near in (False, True))
            return np.minimum(formula, bound)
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
        checkpoint()
        east = patches.radius * np.sin(patches.bearing) - source.x
        north = patches.radius * np.cos(patches.bearing) - source.y
        distance = np.hypot(east, north)
        drop = source.z - patches.floor[:, None] - self.heights

        offset, outer = np.hypot(source.x, source.y), patches.radius + patches.half_depth
        reach = patches.half_depth + patches.half_angle * np.minimum(outer, offset)
        if not source.beams and not (self.near_field and source.length):
            return self._inverse_square(source, np.maximum(distance - reach, 0)[:, None] ** 2 + drop**2)
        apart = np.maximum(distance - reach, 1e-12)
        sideways = patches.half_angle * outer + patches.half_depth * np.minimum(1, offset / apart)
        seen = _PatchGeometry(np.degrees(np.arctan2(east, north)), distance, reach, sideways, drop)
        densities = (self._beam_density(source, beams, seen) for beams in source.beam_groups(self.near_field))
        return reduce(np.maximum, densities)

    def _beam_density(self, source: Source, beams: Sequence[Beam], seen: "_PatchGeometry") -> Array:
        if not self.near_field:
            return self._formula_density(source, beams, seen)
        edge = source.far_field_of(beams[0]) ** 2
        within = np.maximum(seen.distance - seen.reach, 0)[:, None] ** 2 + seen.drop**2 < edge
        beyond = (seen.distance + seen.reach)[:, None] ** 2 + seen.drop**2 >= edge
        density = np.zeros_like(seen.drop)
        for applies, method in ((within, self._near_field), (beyond, self._formula_density)):
            if (rows := applies.any(axis=1)).any():
                part = _PatchGeometry(*(column[rows] for column in seen))
                density[rows] = np.maximum(density[rows], method(source, beams, part) * applies[rows])
        return density

    def _near_field(self, source: Source, beams: Sequence[Beam], seen: "_PatchGeometry") -> Array:
        """An upper bound on the density within 4 L²/λ of an antenna of length L.

        It is the lower of two bounds. One applies the formula from the antenna's nearest point, at the most
        favourable angle that any point of it has. The other spreads twice the power over the part of a cylinder that
        the beam covers. At 1 m from an antenna 2 m long that radiates 10 W all round, that is 20 W over 12.6 m², or
        0.16 mW/cm².
        """
        beam = beams[0]
        lean, rise = source.extent(source.length_of(beam), beam.tilt)
        wider = seen._replace(reach=seen.reach + lean, sideways=seen.sideways + lean)
        if source.is_level and source.azimuth is not None:
            wider = seen.from_wire(source.azimuth, lean)
        elif beam.is_wide and beam.widths[0] < 180:  # a Yagi's elements may lie level
            wider = wider.from_wire(beam.azimuth, source.wavelength / 4)
        gap = np.hypot(np.maximum(wider.distance - wider.reach, 0)[:, None], np.maximum(np.abs(seen.drop) - rise, 0))
        cylinder = max(map(source.cylinder, beams)) / np.maximum(gap, self.nearest)
        density = self._formula_density(source, [each.close_by for each in beams], wider, rise, _NEAR_CREDIT)
        if beam.is_wide:
            # Off its ends a dipole has a field that no pattern shows: λ/πd of its broadside field.
            axial = np.minimum(source.wavelength / (math.pi * np.maximum(gap, self.nearest)), 1) ** 2
            least = np.maximum(axial * min(_DIPOLE_GAIN / source.gain, 1), _WIDE_BEAM_NULL)
            density = np.maximum(density, least * self._inverse_square(source, gap**2))
        bound: Array = np.minimum(density, 2 * cylinder)
        return bound

    def _formula_density(
        self, source: Source, beams: Sequence[Beam], seen: "_PatchGeometry", rise: float = 0.0, credit: float = 1.0
    ) -> Array:
        """The density by the far-field formula, from anywhere within `rise` m of the antenna's height.

        `credit` is the share of the pattern's attenuation, in dB, that counts.
        """
        near = np.maximum(seen.distance - seen.reach, 0)
        # Straight below the antenna there is no bearing, so the worst one counts.
        spread = np.where(near > 1e-9, np.degrees(seen.sideways / np.maximum(near, 1e-9)), 1e6)
        near, far = near[:, None], (seen.distance + seen.reach)[:, None]
        if rise or seen.reach.any():
            least, most = seen.drop - rise, seen.drop + rise
            shallow = np.degrees(np.arctan2(least, np.where(least > 0, far, near)))
            steep = np.degrees(np.arctan2(most, np.where(most > 0, near, far)))
        else:
            shallow = steep = np.degrees(np.arctan2(seen.drop, near))
        attenuation = np.minimum(credit * least_of(beams, seen.bearing, spread, shallow, steep), self.deepest_null)
        density = self._inverse_square(source, near**2 + np.maximum(np.abs(seen.drop) - rise, 0) ** 2)
        density *= np.exp(attenuation * (-math.log(10) / 10))
        return density

    def _inverse_square(self, source: Source, distance_squared: Array) -> Array:
        density: Array = source.strength / np.maximum(distance_squared, self.nearest**2)
        return density


class _PatchGeometry(NamedTuple):
    """Patches as seen from an antenna: the bearing and distance of each middle, and the `drop` to each height.

    A patch extends `reach` m towards or away from the antenna, and `sideways` m to either side.
    """

    bearing: Array
    distance: Array
    reach: Array
    sideways: Array
    drop: Array

    def from_wire(self, azimuth: float, half: float) -> "_PatchGeometry":
        """The same patches as seen from every point of a level wire, which reaches `half` m across the azimuth."""
        turn = np.radians(self.bearing - azimuth)
        along, ahead = self.distance * np.sin(turn), self.distance * np.cos(turn)
        size = self.reach + self.sideways
        near = np.maximum(np.hypot(np.maximum(np.abs(along) - half, 0), ahead) - size, 0)
        far = np.hypot(np.abs(along) + half, ahead) + size
        first, last = np.arctan2(along - half, np.abs(ahead)), np.arctan2(along + half, np.abs(ahead))
        middle = np.degrees(first + last) / 2
        bearing = azimuth + np.where(ahead < 0, 180 - middle, middle)
        return _PatchGeometry(bearing, (far + near) / 2, (far - near) / 2, (last - first) / 2 * near + size, self.drop)
