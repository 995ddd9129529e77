"""How much less than its peak gain a station's antenna gives in a direction.

A bearing runs clockwise from north, and a depression downward from the horizon; both are in degrees.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.physics.maths import Array


class Cut:
    """Attenuation against angle, linear between its points, that can give its least value over a range."""

    def __init__(self, angles: Array, attenuation: Array) -> None:
        self._angles = angles
        self._attenuation = attenuation
        self._slopes = np.diff(attenuation, append=attenuation[-1])
        self._indices = np.arange(len(angles), dtype=float)
        # Row k holds the least of every 2**(k - 1) neighbours, so that any range takes two look-ups.
        rows = [np.full(len(angles), np.inf), attenuation]
        while (reach := 1 << (len(rows) - 2)) * 2 <= len(angles):
            rows.append(np.minimum(rows[-1], np.roll(rows[-1], -reach)))
        self._least = np.pad(rows, ((0, 0), (0, 1)), constant_values=np.inf).ravel()
        self._row_of = np.frexp(np.arange(len(angles) + 1))[1].astype(np.intp)

    @classmethod
    def circular(cls, points: Array) -> "Cut":
        """From rows of angle in [0, 360) and attenuation; valid from -360 to 720 degrees."""
        angles = np.concatenate([points[:, 0] + turn for turn in (-720, -360, 0, 360, 720)])
        return cls(angles, np.tile(points[:, 1], 5))

    def at(self, angle: Array) -> Array:
        return np.interp(angle, self._angles, self._attenuation)

    def least(self, low: Array, high: Array) -> Array:
        (first, at_low), (last, at_high) = self._place(low), self._place(high)
        row = self._row_of[last - first]
        start = row * (len(self._angles) + 1)
        between = np.minimum(self._least[start + first + 1], self._least[start + last + 1 - ((1 << row) >> 1)])
        least: Array = np.minimum(np.minimum(at_low, at_high), between)
        return least

    def _place(self, angle: Array) -> tuple[NDArray[np.intp], Array]:
        position = np.interp(angle, self._angles, self._indices)
        index = position.astype(np.intp)
        return index, self._attenuation[index] + self._slopes[index] * (position - index)


class PatternBeam(NamedTuple):
    """The sum of a horizontal and a vertical cut."""

    horizontal: Cut
    vertical: Cut
    azimuth: float
    tilt: float

    def least(self, bearing: Array, spread: Array, shallow: Array, steep: Array) -> Array:
        """The least attenuation within `spread` of each bearing, between two depressions for each height."""
        turn = (bearing - self.azimuth) % 360
        across = self.horizontal.least(turn - spread, turn + spread)[:, None]
        if shallow is steep:
            return across + self.vertical.at(steep - self.tilt)
        return across + self.vertical.least(shallow - self.tilt, steep - self.tilt)


class ModelBeam(NamedTuple):
    """A pattern that is the same all round its axis."""

    off_axis: Cut
    azimuth: float
    tilt: float

    def least(self, bearing: Array, spread: Array, shallow: Array, steep: Array) -> Array:
        depression, tilt = np.radians((shallow + steep) / 2), np.radians(self.tilt)
        level = np.cos(depression)
        turn = np.cos(np.radians(bearing - self.azimuth))[:, None]
        cosine = level * np.cos(tilt) * turn + np.sin(depression) * np.sin(tilt)
        angle = np.degrees(np.arccos(np.clip(cosine, -1, 1)))
        reach = (steep - shallow) / 2 + spread[:, None] * level
        return self.off_axis.least(angle - reach, angle + reach)


def model_cut(gain: Callable[[Array], Array]) -> Cut:
    """Sample a model antenna finely enough for a beam of any width."""
    angles = np.concatenate(([0.0], np.geomspace(1e-4, 180, 6000)))
    gains = gain(np.minimum(angles, 180))
    return Cut(angles, gains[0] - gains)
