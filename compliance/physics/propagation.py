"""Path loss, building entry loss and the radar equation."""

import math
from collections.abc import Sequence
from functools import reduce
from typing import Any, Literal

from compliance.physics.maths import SPEED_OF_LIGHT, Computed, Values, distance_where, operands, require, unwrapped

BuildingClass = Literal["traditional", "thermally-efficient"]

P2109_FREQUENCIES = (0.08e9, 100e9)
# Recommendation ITU-R P.2109, table 1: r, s, t, u, v, w, x, y, z.
_P2109 = {
    "traditional": (12.64, 3.72, 0.96, 9.6, 2.0, 9.1, -3.0, 4.5, -2.0),
    "thermally-efficient": (28.19, -3.00, 8.48, 13.5, 3.8, 27.8, -2.9, 9.4, -2.1),
}
_SIMPSON_STEPS = 64


def free_space_loss(distance: Values, frequency: Values, absorption: Values = 0.0) -> Computed:
    """Loss in dB over `distance` m at `frequency` Hz, with `absorption` dB/km. ITU-R P.525, equation (4)."""
    maths, (metres, hertz, per_km) = operands(distance, frequency, absorption)
    require(maths, metres > 0, "distance must be above 0 m")
    _require_path(maths, hertz, per_km)
    return unwrapped(_loss(maths, metres, hertz, per_km))


def free_space_distance(loss: Values, frequency: Values, absorption: Values = 0.0) -> Computed:
    """The distance in m at which `free_space_loss` is `loss` dB."""
    maths, (decibels, hertz, per_km) = operands(loss, frequency, absorption)
    require(maths, abs(decibels) <= 5000, "loss must be within 5000 dB")
    _require_path(maths, hertz, per_km)
    in_vacuum = 10 ** (decibels / 20) * SPEED_OF_LIGHT / (4 * math.pi * hertz) + 0 * per_km
    if maths.all(per_km == 0):
        return unwrapped(in_vacuum)
    farthest = maths.maximum(in_vacuum, 1e-9)
    return distance_where(maths, lambda metres: _loss(maths, metres, hertz, per_km) < decibels, farthest)


def _require_path(maths: Any, hertz: Any, per_km: Any) -> None:
    require(maths, hertz > 0, "frequency must be above 0 Hz")
    require(maths, per_km >= 0, "absorption must not be negative")


def _loss(maths: Any, metres: Any, hertz: Any, per_km: Any) -> Any:
    return 20 * maths.log10(4 * math.pi * metres * hertz / SPEED_OF_LIGHT) + per_km * metres / 1000


def ring_loss(inner: Values, outer: Values, frequency: Values, absorption: Values = 0.0) -> Computed:
    """The loss in dB of one emitter that equals all those of a ring, in m, with one emitter a square metre."""
    maths, (near, far, hertz, per_km) = operands(inner, outer, frequency, absorption)
    require(maths, (near > 0) & (near < far), "the inner radius must be above 0 and below the outer")
    _require_path(maths, hertz, per_km)
    # The sum is λ²/8π times the integral of exp(-decay r) d(ln r), taken here from the inner edge.
    decay = per_km * math.log(10) / 10_000
    span = maths.log(maths.minimum(far, near + 40 / maths.maximum(decay, 1e-30)) / near)
    total = 0.0
    for step in range(_SIMPSON_STEPS + 1):
        weight = 1 if step in (0, _SIMPSON_STEPS) else 2 + 2 * (step % 2)
        total = total + weight * maths.exp(-decay * near * (maths.exp(span * step / _SIMPSON_STEPS) - 1))
    integral = maths.maximum(total * span / (3 * _SIMPSON_STEPS), 1e-300)
    wavelength = SPEED_OF_LIGHT / hertz
    spreading = 10 * maths.log10(8 * math.pi / wavelength**2) - 10 * maths.log10(integral)
    return unwrapped(spreading + per_km * near / 1000)


def mean_loss(losses: Sequence[Values]) -> Computed:
    """The loss in dB of a signal whose equal parts have these losses: the power that gets through is averaged."""
    maths, parts = operands(*losses)
    least = reduce(maths.minimum, parts)
    return unwrapped(least - 10 * maths.log10(sum(10 ** ((least - part) / 10) for part in parts) / len(parts)))


def building_entry_loss(
    frequency: Values, probability: Values, building: BuildingClass, elevation: Values = 0.0
) -> Computed:
    """The loss in dB that is not exceeded with `probability`. ITU-R P.2109, section 3, equations (1) to (10).

    `frequency` is in Hz, from 0.08 to 100 GHz; `probability` is in (0, 1), and a low one is the cautious
    end; `elevation`, of the path at the facade, is in [-90, 90] degrees.
    """
    from statistics import NormalDist

    maths, (hertz, chance, angle) = operands(frequency, probability, elevation)
    low, high = P2109_FREQUENCIES
    require(maths, building in _P2109, 'building must be "traditional" or "thermally-efficient"')
    require(maths, (hertz >= low) & (hertz <= high), "frequency must be from 0.08 to 100 GHz")
    require(maths, (chance > 0) & (chance < 1), "probability must be in (0, 1)")
    require(maths, abs(angle) <= 90, "elevation must be in [-90, 90] degrees")
    r, s, t, u, v, w, x, y, z = _P2109[building]
    quantile = NormalDist().inv_cdf
    deviate = quantile(chance) if isinstance(chance, float) else maths.vectorize(quantile, "d")(chance)
    log_f = maths.log10(hertz / 1e9)
    a = deviate * (u + v * log_f) + r + s * log_f + t * log_f**2 + 0.212 * abs(angle)
    b = deviate * (y + z * log_f) + w + x * log_f
    return unwrapped(10 * maths.log10(10 ** (a / 10) + 10 ** (b / 10) + 10 ** (-3.0 / 10)))


def radar_received_power(
    power: Values, gain: Values, cross_section: Values, distance: Values, frequency: Values, losses: Values = 0.0
) -> Computed:
    """The echo in dBm, by the radar equation of 陸上無線通信委員会報告 (2015) 3-4-1-3(1).

    `power` is in dBm, `gain` in dBi (the same antenna sends and receives), `cross_section` in m²,
    `distance` in m, `frequency` in Hz, and `losses` in dB for the whole round trip.
    """
    maths, (dbm, dbi, area, metres, hertz, lost) = operands(power, gain, cross_section, distance, frequency, losses)
    require(maths, (area > 0) & (metres > 0) & (hertz > 0), "cross_section, distance and frequency must be above 0")
    require(maths, lost >= 0, "losses must not be negative")
    spreading = (SPEED_OF_LIGHT / hertz) ** 2 * area / ((4 * math.pi) ** 3 * metres**4)
    return unwrapped(dbm + 2 * dbi + 10 * maths.log10(spreading) - lost)
