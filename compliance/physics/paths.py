"""The loss from an antenna to a receiver at any distance along the ground."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from compliance.physics.maths import Computed, Values, distance_where, operands, unwrapped
from compliance.physics.medians import HATA_DISTANCES, HATA_FREQUENCIES, P1411, SiteGeneral, hata
from compliance.physics.propagation import free_space_distance, free_space_loss

Propagation = Literal[
    "free-space",
    "extended-hata-urban",
    "extended-hata-suburban",
    "extended-hata-open",
    "p1411-street-los",
    "p1411-street-high-rise",
    "p1411-street-low-rise",
    "p1411-street-residential",
    "p1411-rooftop-los",
    "p1411-rooftop-high-rise",
]

HATA = "extended-hata-"
NEAREST = 1e-3  # m; nearer than this counts as at the antenna
_JUST_PAST = 1 + 1e-9


@dataclass(frozen=True)
class Path:
    """Free space, or a median model.

    Nearer than its stated distances, a model gives way to free space. Beyond them it keeps the excess over free space
    that it had at its end.
    """

    model: Propagation
    frequency: float
    height: float
    receiver_height: float

    @property
    def drop(self) -> float:
        return self.height - self.receiver_height

    @property
    def _site_general(self) -> SiteGeneral | None:
        return P1411.get(self.model.removeprefix("p1411-"))

    @property
    def frequencies(self) -> tuple[float, float]:
        """Those for which the model is stated."""
        if self.model.startswith(HATA):
            return HATA_FREQUENCIES
        return self._site_general.frequencies if self._site_general else (0.0, math.inf)

    @property
    def span(self) -> tuple[float, float]:
        """The distances along the ground between which the model is used."""
        if self.model.startswith(HATA):
            return HATA_DISTANCES
        if self._site_general is None:
            return 0.0, math.inf
        near, far = self._site_general.distances
        return self._ground(near), self._ground(far)

    @property
    def jumps(self) -> list[float]:
        """Where the model starts, if not at the antenna: the loss may drop there. Elsewhere it only rises."""
        return [near * _JUST_PAST] if (near := self.span[0]) else []

    def loss(self, distance: Values) -> Computed:
        maths, (ground,) = operands(distance)
        slant = maths.sqrt(ground**2 + self.drop**2) if self.drop else ground
        free = free_space_loss(slant, self.frequency)
        if self.model == "free-space":
            return free
        near, far = self.span
        median = maths.where(ground <= far, self._median(maths, ground, slant), free + self._last_excess)
        return unwrapped(maths.where(ground >= near, median, free))

    def reach(self, loss: float) -> float:
        """The farthest distance at which the loss is no more than `loss` dB; 0 if there is none."""
        if self.model == "free-space":
            return self._reach_in_free_space(loss)
        near, far = max(self.span[0], NEAREST), self.span[1]
        if (beyond := self._reach_in_free_space(loss - self._last_excess)) > far:
            return beyond
        if far <= near or self.loss(near) > loss:
            return min(self._reach_in_free_space(loss), self.span[0])
        maths, _ = operands(loss)
        return float(distance_where(maths, lambda ground: ground < near or self.loss(ground) <= loss, far))

    def _median(self, maths: Any, ground: Any, slant: Any) -> Any:
        if self._site_general:
            return self._site_general.loss(maths, slant, self.frequency)
        return hata(maths, ground, self.frequency, self.model.removeprefix(HATA), self.height, self.receiver_height)

    @cached_property
    def _last_excess(self) -> float:
        """The dB over free space where the model ends."""
        maths, (ground,) = operands(self.span[1])
        slant = self._site_general.distances[1] if self._site_general else math.hypot(ground, self.drop)
        return float(self._median(maths, ground, slant) - free_space_loss(slant, self.frequency))

    def _reach_in_free_space(self, loss: float) -> float:
        return self._ground(free_space_distance(max(loss, -4000), self.frequency))

    def _ground(self, slant: float) -> float:
        return math.sqrt(max(slant**2 - self.drop**2, 0)) if self.drop else slant
