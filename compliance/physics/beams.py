"""How much less than its peak gain a station's antenna gives in a direction.

A bearing runs clockwise from north, and a depression downward from the horizon; both are in degrees.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce

import numpy as np
from numpy.typing import NDArray

from compliance.physics.maths import Array

# The horizontal cut holds in full this close to the horizon, and fades out from there to the poles.
_FADE_FROM = 30.0
# The rear half of the vertical cut comes into force over this many degrees behind the sides.
_REAR_RAMP = 3.0
# What the horizontal cut loses at the boresight comes into force beside it, at this many dB a degree.
_STEEPEST_SIDE = 5.0
# An antenna with this front-to-back ratio, in dB, has a reflector.
_WITH_A_REFLECTOR = 10.0
# ITU-R F.1336's k for a typical antenna, and the number of beamwidths from which its far side lobes fall away.
_SIDE_LOBE_FACTOR = 0.7
_FAR_LOBES = 4.0
_HALF_POWER = 3.0
_DEEPEST = 30.0
# A beam wider than this in the vertical is round, as a Yagi's is. Its two cuts show the same fall twice.
_WIDE_BEAM = 30.0
_FINE = np.arange(-1800, 1801) / 10


class Cut:
    """Attenuation against angle, linear between its points, that can give its least value over a range."""

    def __init__(self, angles: Array, attenuation: Array) -> None:
        self._angles = angles
        self._attenuation = attenuation
        self._slopes = np.diff(attenuation, append=attenuation[-1])
        self._indices = np.arange(len(angles), dtype=float)
        steps = np.diff(angles)
        self._step = float(steps.mean()) if np.ptp(steps) < 1e-9 else None
        # Row k holds the least of every 2**(k - 1) neighbours, so that any range takes two look-ups.
        rows = [np.full(len(angles), np.inf), attenuation]
        while (reach := 1 << (len(rows) - 2)) * 2 <= len(angles):
            rows.append(np.minimum(rows[-1], np.roll(rows[-1], -reach)))
        self._least = np.pad(rows, ((0, 0), (0, 1)), constant_values=np.inf).ravel()
        # By the number of points in a range, where its two look-ups lie from its ends.
        row = np.frexp(np.arange(len(angles) + 1))[1].astype(np.intp)
        self._from_first = row * (len(angles) + 1) + 1
        self._from_last = self._from_first - ((1 << row) >> 1)

    @classmethod
    def circular(cls, points: Array) -> "Cut":
        """From rows of angle in [0, 360) and attenuation; valid from -360 to 720 degrees. It is shifted to 0 dB."""
        angles = np.concatenate([points[:, 0] + turn for turn in (-720, -360, 0, 360, 720)])
        return cls(angles, np.tile(points[:, 1] - points[:, 1].min(), 5))

    def at(self, angle: Array) -> Array:
        return np.interp(angle, self._angles, self._attenuation)

    def least(self, low: Array, high: Array) -> Array:
        if low is high:
            return self.at(low)
        (first, at_low), (last, at_high) = self._place(low), self._place(high)
        from_first, from_last = self._from_first.take(last - first), self._from_last.take(last - first)
        between = np.minimum(self._least.take(first + from_first), self._least.take(last + from_last))
        least: Array = np.minimum(np.minimum(at_low, at_high), between)
        return least

    def _place(self, angle: Array) -> tuple[NDArray[np.intp], Array]:
        if self._step:  # evenly spaced, as in most files, so there is nothing to look up
            position = ((angle - self._angles[0]) / self._step).clip(0, self._indices[-1])
        else:
            position = np.interp(angle, self._angles, self._indices)
        index = position.astype(np.intp)
        return index, self._attenuation.take(index) + self._slopes.take(index) * (position - index)


class TwoCuts:
    """A pattern file's cuts, joined into a pattern in every direction.

    It is the front half of the vertical cut plus the horizontal one, which fades out towards the poles. Behind the
    antenna it is never more than the rear half of the vertical cut, plus the horizontal cut's excess over 180°.
    What leaks past a reflector has no reliable nulls, so there the rear half counts only to the front-to-back ratio.
    """

    def __init__(self, horizontal: Cut, vertical: Cut) -> None:
        self.horizontal, self.vertical = horizontal, vertical
        turns = np.abs(_FINE)
        across = horizontal.at(_FINE)
        # The vertical cut was taken through the boresight, so there it holds as it is.
        sides = np.maximum(across - np.maximum(across[1800] - _STEEPEST_SIDE * turns, 0), 0)
        self._sides = horizontal if (sides == across).all() else _fine_cut(sides)
        self._at_back = float(across[0])
        self._front_to_back = float(across[0]) if across[0] >= _WITH_A_REFLECTOR else np.inf

    @cached_property
    def peak_depression(self) -> float:
        """Where the front half of the vertical cut is strongest; on a flat top, nearest to the horizon."""
        front = _FINE[900:2701]
        levels = self.vertical.at(front)
        tops = front[levels <= levels.min() + 1e-9]
        return float(tops[np.abs(tops).argmin()])

    @cached_property
    def widths(self) -> tuple[float, float]:
        """The half-power widths: in all around the horizon, and of the main beam in the vertical."""
        across = 360 * float((self.horizontal.at(_FINE) <= _HALF_POWER).mean())
        levels = self.vertical.at(self.peak_depression + _FINE)
        weak = levels > levels[1800] + _HALF_POWER
        below, above = _FINE[weak & (_FINE > 0)].min(initial=90), _FINE[weak & (_FINE < 0)].max(initial=-90)
        return max(across, 0.1), float(min(below - above, 180))

    def least(self, left: Array, right: Array, shallow: Array, steep: Array, join: np.ufunc = np.add) -> Array:
        """The least attenuation from `left` to `right` of the boresight, and between two depressions within ±90°.

        The middle of `left` and `right` must be within ±180°. `join` makes one attenuation of the two cuts'.
        """
        fade = _fade(shallow, steep)
        front: Array = join(fade * self._sides.least(left, right), self.vertical.least(shallow, steep))
        gate = np.maximum(90 + _REAR_RAMP - np.maximum(-left, right), 0) * (_DEEPEST / _REAR_RAMP)
        if gate.min(initial=np.inf) >= _DEEPEST:
            return front
        over = 180 - steep
        rear = self.vertical.least(over, over if shallow is steep else 180 - shallow)
        towards_pole = np.maximum(np.maximum(shallow, -steep) - _FADE_FROM, 0) / (90 - _FADE_FROM)
        rear = np.minimum(rear, self._front_to_back + _DEEPEST * towards_pole)
        behind = np.maximum(self.horizontal.least(left, right) - self._at_back, 0)
        least: Array = np.minimum(front, join(rear, fade * behind) + gate)
        return least


def _fade(shallow: Array, steep: Array) -> Array:
    """The least share of the horizontal cut that holds between two depressions."""
    share: Array = np.minimum((90 - np.maximum(-shallow, steep)) / (90 - _FADE_FROM), 1)
    return share


def _fine_cut(levels: Array) -> Cut:
    """A cut from levels at each of the fine angles."""
    return Cut.circular(np.column_stack((_FINE[:-1] + 180, np.roll(levels[:-1], 1800))))


@dataclass(frozen=True)
class Beam:
    """One beam of an antenna. `weaker` is how many dB its peak lies under the antenna's gain."""

    azimuth: float
    tilt: float
    weaker: float
    join: np.ufunc = field(default=np.add, kw_only=True)  # makes one attenuation of the two cuts'

    @property
    def is_wide(self) -> bool:
        return self.widths[1] > _WIDE_BEAM

    @cached_property
    def close_by(self) -> "Beam":
        """As the near-field bound reads it: for a wide beam, by the larger of its cuts and not their sum."""
        return replace(self, join=np.maximum) if self.is_wide else self

    @property
    def widths(self) -> tuple[float, float]:
        """The horizontal and vertical half-power widths."""
        raise NotImplementedError

    def least(self, bearing: Array, spread: Array, shallow: Array, steep: Array) -> Array:
        """The least attenuation within `spread` of each bearing, between two depressions for each height."""
        return least_of((self,), bearing, spread, shallow, steep)

    def _directions(self, bearing: Array, spread: Array, shallow: Array, steep: Array) -> tuple[Array, ...]:
        """The same directions in the antenna's own frame, as `_least_towards` takes them."""
        turn = ((bearing - self.azimuth + 180) % 360 - 180)[:, None]
        spread, single = spread[:, None], shallow is steep and not spread.any()
        if single:
            turn, steep = self._in_own_frame(turn, steep) if self.tilt else (turn, steep)
            return turn, turn, steep, steep
        if self.tilt:
            turn, spread, shallow, steep = self._box_in_own_frame(turn, spread, shallow, steep)
        spread = np.minimum(spread, 180)
        return turn - spread, turn + spread, shallow, steep

    def _least_towards(self, directions: tuple[Array, ...]) -> Array:
        return self.weaker + self._least_untilted(*directions)

    def cuts(self, angles: Array) -> tuple[Array, Array]:
        """The attenuation around the horizontal and the vertical plane, untilted."""
        raise NotImplementedError

    def _least_untilted(self, left: Array, right: Array, shallow: Array, steep: Array) -> Array:
        raise NotImplementedError

    def _in_own_frame(self, turn: Array, depression: Array) -> tuple[Array, Array]:
        sine, cosine = np.sin(np.radians(self.tilt)), np.cos(np.radians(self.tilt))
        down = np.sin(np.radians(depression))
        level = np.sqrt(1 - down**2)
        ahead, aside = level * np.cos(np.radians(turn)), level * np.sin(np.radians(turn))
        turned = np.degrees(np.arctan2(aside, ahead * cosine + down * sine))
        return turned, np.degrees(np.arcsin(np.clip(down * cosine - ahead * sine, -1, 1)))

    def _box_in_own_frame(
        self, turn: Array, spread: Array, shallow: Array, steep: Array
    ) -> tuple[Array, Array, Array, Array]:
        """A box of directions that holds the given one, in the frame of the tilted antenna."""
        sine, cosine = np.sin(np.radians(self.tilt)), np.cos(np.radians(self.tilt))
        (turned, middle), half = self._in_own_frame(turn, (shallow + steep) / 2), (steep - shallow) / 2
        # Each reach is the given one times the fastest that the turned angle can change along it.
        widest = _turn_scale(shallow, steep)
        reach = half + spread * np.minimum(abs(sine), widest)
        polar = np.abs(middle) + reach
        secant = 1 / np.cos(np.radians(np.minimum(polar, 90 - 1e-9)))
        swing = np.minimum(cosine + abs(sine) * secant, widest * secant)
        wider = spread * swing + half * np.minimum(abs(sine) * secant, 1) * secant
        # No direction moves by more than the tilt.
        low = np.maximum(middle - reach, np.minimum(shallow - abs(self.tilt), middle))
        high = np.minimum(middle + reach, np.maximum(steep + abs(self.tilt), middle))
        return turned, wider, np.maximum(low, -90), np.minimum(high, 90)


def least_of(beams: Sequence[Beam], bearing: Array, spread: Array, shallow: Array, steep: Array) -> Array:
    """`Beam.least` over beams of one type, azimuth and tilt, which see the same directions."""
    directions = beams[0]._directions(bearing, spread, shallow, steep)
    return reduce(np.minimum, (beam._least_towards(directions) for beam in beams))


def _turn_scale(shallow: Array, steep: Array) -> Array:
    """The most degrees that a direction moves for one degree of bearing: 1 at the horizon, 0 straight down."""
    widest: Array = np.cos(np.radians(np.maximum(np.maximum(shallow, -steep), 0)))
    return widest


@dataclass(frozen=True)
class PatternBeam(Beam):
    pattern: TwoCuts

    @property
    def widths(self) -> tuple[float, float]:
        return self.pattern.widths

    def cuts(self, angles: Array) -> tuple[Array, Array]:
        return self.weaker + self.pattern.horizontal.at(angles), self.weaker + self.pattern.vertical.at(angles)

    def _least_untilted(self, left: Array, right: Array, shallow: Array, steep: Array) -> Array:
        return self.pattern.least(left, right, shallow, steep, self.join)


@dataclass(frozen=True)
class SectorBeam(Beam):
    """A parabola across (3GPP TR 38.901, table 7.3-1), which fades out towards the poles, plus a vertical envelope.

    A sector 360° wide is the same all round.
    """

    across: float
    vertical: float

    @property
    def widths(self) -> tuple[float, float]:
        return self.across, self.vertical

    def cuts(self, angles: Array) -> tuple[Array, Array]:
        signed, level = (angles + 180) % 360 - 180, np.zeros_like(angles)
        turn, down = np.where(np.abs(signed) > 90, 180.0, 0.0), np.degrees(np.arcsin(np.sin(np.radians(angles))))
        return self._least_untilted(signed, signed, level, level), self._least_untilted(turn, turn, down, down)

    def _least_untilted(self, left: Array, right: Array, shallow: Array, steep: Array) -> Array:
        aside = np.maximum(np.maximum(left, -right), 0) * (self.across < 360)
        off = np.maximum(np.maximum(shallow, -steep), 0)
        across = _fade(shallow, steep) * np.minimum(12 * (aside / self.across) ** 2, _DEEPEST)
        least: Array = np.minimum(self.join(across, _side_lobe_envelope(off, self.vertical)), _DEEPEST)
        return least


def _side_lobe_envelope(off: Array, width: float) -> Array:
    """The peak envelope of ITU-R F.1336, 3.1.1, `off` degrees from a beam. It never falls as `off` grows."""
    k, x = _SIDE_LOBE_FACTOR, off / width
    lobes = 12 - 10 * np.log10(x.clip(0.5, _FAR_LOBES) ** -1.5 + k)
    if 90 / width > _FAR_LOBES:
        at_pole = 12 - 10 * np.log10(1 + 8 * k) + 15 * np.log10(180 / width)
        way = np.log(np.maximum(x / _FAR_LOBES, 1)) / np.log(90 / width / _FAR_LOBES)
        lobes = lobes + way * (at_pole - lobes)
    return np.where(x**2 < 1 - 0.36 * k, 12 * x**2, lobes)


@dataclass(frozen=True)
class ModelBeam(Beam):
    """A pattern that is the same all round its axis."""

    off_axis: Cut

    @cached_property
    def widths(self) -> tuple[float, float]:
        angles = np.geomspace(1e-3, 90, 2000)
        width = 2 * float(angles[self.off_axis.at(angles) > _HALF_POWER].min(initial=90))
        return width, width

    def cuts(self, angles: Array) -> tuple[Array, Array]:
        around = self.off_axis.at(np.abs((angles + 180) % 360 - 180))
        return around, around

    def _least_towards(self, directions: tuple[Array, ...]) -> Array:
        return self.off_axis.least(*directions)

    def _directions(self, bearing: Array, spread: Array, shallow: Array, steep: Array) -> tuple[Array, ...]:
        depression, tilt = np.radians((shallow + steep) / 2), np.radians(self.tilt)
        level = np.cos(depression)
        turn = np.cos(np.radians(bearing - self.azimuth))[:, None]
        cosine = level * np.cos(tilt) * turn + np.sin(depression) * np.sin(tilt)
        angle = np.degrees(np.arccos(np.clip(cosine, -1, 1)))
        reach = (steep - shallow) / 2 + spread[:, None] * _turn_scale(shallow, steep)
        closest = np.minimum(np.maximum(shallow - self.tilt, self.tilt - steep), angle)
        return np.maximum(angle - reach, closest), angle + reach


def model_cut(gain: Callable[[Array], Array]) -> Cut:
    """Sample a model antenna finely enough for a beam of any width."""
    angles = np.concatenate(([0.0], np.geomspace(1e-4, 180, 6000)))
    gains = gain(np.minimum(angles, 180))
    return Cut(angles, gains[0] - gains)
