"""Estimates of a scene's rate with what its method leaves out: the air, leaks through blocks, and later reflections.

Tracing the whole scene again for each would be slow, so the change is measured on a sample of the places. Say the scene
gives 92 %, and 200 of its places give 93 % as they are and 85 % with absorption: the estimate is 92 - 8 = 84 %. An
estimate close to the required rate is made again with a larger sample.
"""

import math
from functools import cached_property

import numpy as np

from compliance import caps
from compliance.base import thresholds
from compliance.kinds.scene.rates import worst_position_rate
from compliance.kinds.scene.study import Study
from compliance.physics.absorption import P676_FREQUENCIES, gaseous_absorption
from compliance.physics.rays.tracing import TooManyRoutesError
from compliance.quantities import linear
from compliance.quantities.quantity import RELATIVE_TOLERANCE

_SAMPLES = (200, 5000)  # receivers
_DEEPEST = 6  # reflections
_PATHS = 500
_ROUTES = 30_000


class RateEstimates:
    """Each effect is counted on top of those before it. Its rate is None if an earlier rate falls short already."""

    def __init__(self, study: Study, rate: float, required: float) -> None:
        self._study, self._rate, self._required = study, rate, required
        self._sampled: dict[int, float] = {}
        low, high = P676_FREQUENCIES
        self.absorption = float(gaseous_absorption(study.frequency)) if low <= study.frequency <= high else 0.0  # dB/km

    def meets(self, rate: float | None) -> bool:
        return rate is not None and rate >= self._required * (1 - RELATIVE_TOLERANCE)

    def rate_of(self, varied: Study) -> float:
        for count in _SAMPLES:
            if count >= len(self._study.places.points):
                return _exact_rate(varied)
            if count not in self._sampled:
                self._sampled[count] = _exact_rate(self._study.sampled(count))
            estimate = self._rate + _exact_rate(varied.sampled(count)) - self._sampled[count]
            if abs(estimate - self._required) > thresholds.SAMPLING_ERROR:
                break
        return min(100.0, max(0.0, estimate))

    @cached_property
    def in_air(self) -> float | None:
        return self._rate_with(self._study.scene.reflections, leaky=False) if self.meets(self._rate) else None

    @cached_property
    def through_blocks(self) -> float | None:
        """None too if no block leaks."""
        if self.meets(self.in_air) and any(box.leak for box in self._study.leaky_world.blocks):
            return self._rate_with(self._study.scene.reflections, leaky=True)
        return None

    @cached_property
    def with_later_reflections(self) -> float | None:
        """Adds one reflection at a time, until the next ones cannot use up the margin."""
        rate = self.in_air if self.through_blocks is None else self.through_blocks
        if rate is None or not self.meets(rate):
            return None
        study, declared = self._study, self._study.scene.reflections
        for reflections in range(declared + 1, max(declared + 1, _DEEPEST) + 1):
            paths = min(_PATHS, _paths_needed(study, reflections))
            try:
                deeper = study.varied(self.absorption, True, reflections, paths, _ROUTES)
            except TooManyRoutesError:
                if reflections > declared + 1 or not declared:
                    return rate
                # Too many to trace: take the next reflection to cost what the last one did.
                return max(0.0, rate - max(0.0, self._rate_with(declared - 1, leaky=True) - rate))
            before, rate = rate, self.rate_of(deeper)
            cost = max(0.0, before - rate)
            if not self.meets(rate) or rate - self._required > thresholds.LATER_REFLECTIONS * cost:
                break
        return rate

    def _rate_with(self, reflections: int, leaky: bool) -> float:
        study = self._study
        return self.rate_of(study.varied(self.absorption, leaky, reflections, study.paths, caps.SCENE_ROUTES))


def _paths_needed(study: Study, reflections: int) -> int:
    """Enough paths for every image in an empty room, and a few for each block."""
    in_a_room = (2 * reflections + 1) * (2 * reflections * (reflections + 1) + 3) // 3
    return max(study.paths, in_a_room + 2 * reflections * len(study.world.blocks))


def _exact_rate(study: Study) -> float:
    bearable = linear(-max(study.interferer.levels))
    survivors = np.zeros((study.shape.position, math.prod(study.shape[1:])))
    for batch in study.batches(range(study.shape.position)):
        survivors[batch.position] += np.count_nonzero(batch.load <= bearable, axis=0)
    return worst_position_rate(100 * survivors / len(study.places.points))
