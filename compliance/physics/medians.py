"""Median path loss over built-up ground: extended Hata and ITU-R P.1411."""

import math
from typing import Any, Literal, NamedTuple

from compliance.physics.maths import Computed, Values, operands, require, unwrapped

Terrain = Literal["urban", "suburban", "open"]
Scene = Literal[
    "street-los", "street-high-rise", "street-low-rise", "street-residential", "rooftop-los", "rooftop-high-rise"
]

HATA_FREQUENCIES = (2e9, 3e9)
HATA_DISTANCES = (0.0, 20e3)
_LESS_THAN_URBAN = {"urban": 0.0, "suburban": 12.27, "open": 32.52}


class SiteGeneral(NamedTuple):
    """The coefficients of a P.1411 scene, and the Hz and m for which they are stated."""

    alpha: float
    beta: float
    gamma: float
    frequencies: tuple[float, float]
    distances: tuple[float, float]

    def loss(self, maths: Any, metres: Any, hertz: Any) -> Any:
        return 10 * self.alpha * maths.log10(metres) + self.beta + 10 * self.gamma * maths.log10(hertz / 1e9)


P1411 = {
    "street-los": SiteGeneral(2.12, 29.2, 2.11, (0.8e9, 82e9), (5, 660)),
    "street-high-rise": SiteGeneral(4.00, 10.2, 2.36, (0.8e9, 82e9), (30, 715)),
    "street-low-rise": SiteGeneral(5.06, -4.68, 2.02, (10e9, 73e9), (30, 250)),
    "street-residential": SiteGeneral(3.01, 18.8, 2.07, (0.8e9, 73e9), (30, 170)),
    "rooftop-los": SiteGeneral(2.29, 28.6, 1.96, (2.2e9, 73e9), (55, 1200)),
    "rooftop-high-rise": SiteGeneral(4.39, -6.27, 2.30, (2.2e9, 66.5e9), (260, 1200)),
}


def p1411_loss(distance: Values, frequency: Values, scene: Scene) -> Computed:
    """The median loss in dB over a slant `distance` m at `frequency` Hz. ITU-R P.1411-11, site-general models."""
    maths, (metres, hertz) = operands(distance, frequency)
    require(maths, scene in P1411, f"scene must be one of {', '.join(P1411)}")
    model = P1411[scene]
    (near, far), (low, high) = model.distances, model.frequencies
    require(maths, (metres >= near) & (metres <= far), f"distance must be from {near} to {far} m")
    require(maths, (hertz >= low) & (hertz <= high), f"frequency must be from {low / 1e9:g} to {high / 1e9:g} GHz")
    return unwrapped(model.loss(maths, metres, hertz))


def extended_hata_loss(
    distance: Values, frequency: Values, terrain: Terrain, height: Values, receiver_height: Values = 1.5
) -> Computed:
    """The median loss in dB over `distance` m of ground, up to 20 km, between two heights in m. ITU-R SM.2028.

    `frequency` is in Hz, from 2 GHz. The model is stated up to 3 GHz; above that this extrapolates.
    """
    maths, (metres, hertz, base, mobile) = operands(distance, frequency, height, receiver_height)
    require(maths, terrain in _LESS_THAN_URBAN, 'terrain must be "urban", "suburban" or "open"')
    require(maths, (metres > 0) & (metres <= HATA_DISTANCES[1]), "distance must be above 0 m and at most 20 km")
    require(maths, hertz >= HATA_FREQUENCIES[0], "frequency must be at least 2 GHz")
    require(maths, (base > 0) & (mobile > 0), "heights must be above 0 m")
    return unwrapped(hata(maths, metres, hertz, terrain, base, mobile))


def hata(maths: Any, metres: Any, hertz: Any, terrain: str, base: Any, mobile: Any) -> Any:
    """`extended_hata_loss`, without its checks."""
    log_f, log_h = maths.log10(hertz / 1e6), maths.log10(maths.maximum(base, 30))
    a = (1.1 * log_f - 0.7) * maths.minimum(mobile, 10) - (1.56 * log_f - 0.8)
    a = a + maths.maximum(20 * maths.log10(mobile / 10), 0)
    b = maths.minimum(20 * maths.log10(base / 30), 0)
    at_1_km = 46.3 + 33.9 * math.log10(2000) + 10 * maths.log10(hertz / 2e9) - 13.82 * log_h - a - b

    def floor(ground: Any) -> Any:
        return 32.4 + 20 * log_f + 10 * maths.log10((ground**2 + (base - mobile) ** 2) / 1e6)

    far = at_1_km - _LESS_THAN_URBAN[terrain] + (44.9 - 6.55 * log_h) * maths.log10(maths.maximum(metres, 100) / 1000)
    share = maths.minimum(maths.log10(metres / 40) / math.log10(100 / 40), 1)
    median = maths.where(share > 0, floor(40) + share * (far - floor(40)), floor(metres))
    return maths.maximum(median, floor(metres))
