"""Power density near one antenna: 平成11年郵政省告示第300号, as 陸上無線通信委員会報告 (2015) 参考資料4 gives it.

Powers are in W, gains are ratios, lengths are in m and power densities in mW/cm².
"""

import math
from typing import NamedTuple

from compliance.physics.maths import SPEED_OF_LIGHT


def density_at_one_metre(watts: float, gain: float) -> float:
    """The basic formula."""
    return watts * gain / (40 * math.pi)


def density_of_electric_field(volts_per_metre: float) -> float:
    return volts_per_metre**2 / 3770


def density_of_magnetic_field(amperes_per_metre: float) -> float:
    return 37.7 * amperes_per_metre**2


def aperture_efficiency(gain: float, side: float, frequency: float) -> float:
    return min(1.0, gain * (SPEED_OF_LIGHT / frequency) ** 2 / (4 * math.pi * side**2))


class Radiator(NamedTuple):
    """An antenna, with the `side` of its square aperture if that is credited."""

    watts: float
    gain: float
    frequency: float
    side: float | None = None

    def density(self, distance: float) -> float:
        """The highest density at `distance` or beyond: it steps up where the far field begins."""
        far = density_at_one_metre(self.watts, self.gain)
        if self.side is None:
            return far / distance**2 if distance else math.inf
        near, near_end, far_start = self._near_field(self.side)
        if distance > far_start:
            return far / distance**2
        here = near if distance <= near_end else near * near_end / distance
        surface = 4 * self.watts / (10 * self.side**2) if distance == 0 else 0.0
        return max(surface, here, far / far_start**2)

    def compliance_distance(self, limit: float) -> float:
        """The distance beyond which the density is always within `limit`."""
        in_far_field = math.sqrt(density_at_one_metre(self.watts, self.gain) / limit)
        if self.side is None:
            return in_far_field
        near, near_end, far_start = self._near_field(self.side)
        if in_far_field > far_start:
            return in_far_field
        return min(far_start, near * near_end / limit) if near > limit else 0.0

    def _near_field(self, side: float) -> tuple[float, float, float]:
        """The near-field density, where the near field ends, and where the far field begins."""
        scale = side**2 * self.frequency / SPEED_OF_LIGHT
        efficiency = aperture_efficiency(self.gain, side, self.frequency)
        return 16 * efficiency * self.watts / (10 * math.pi * side**2), scale / 4, 0.6 * scale
