"""Whether a rate holds once what the method leaves out is counted: the air, leaks through blocks, later reflections."""

import math
from typing import NamedTuple

import numpy as np

from compliance import caps
from compliance.base import thresholds
from compliance.kinds.scene.study import Study
from compliance.kinds.scene.survey import worst_position_rate
from compliance.physics.absorption import P676_FREQUENCIES, gaseous_absorption
from compliance.physics.rays.tracing import TooManyRoutesError
from compliance.quantities import linear
from compliance.quantities.quantity import RELATIVE_TOLERANCE

_SAMPLES = (200, 5000)  # receivers
_DEEPEST = 6  # reflections
_PATHS = 500
_ROUTES = 30_000


class Omissions(NamedTuple):
    """The rate with each counted on top of those before it. None if it was not tried."""

    absorption: float  # dB/km
    in_air: float | None = None
    through_blocks: float | None = None
    reflected: float | None = None


def omissions(study: Study, rate: float, required: float) -> Omissions:
    """Stops at the first that takes the rate under the required one."""
    low, high = P676_FREQUENCIES
    found = Omissions(float(gaseous_absorption(study.frequency)) if low <= study.frequency <= high else 0.0)
    scene, trial = study.scene, _Trial(study, rate, required)
    if not trial.meets(rate):
        return found
    rate = trial.rate(study.varied(found.absorption, False, scene.reflections, scene.paths, caps.SCENE_ROUTES))
    found = found._replace(in_air=rate)
    if trial.meets(rate) and any(box.leak for box in study.leaky_world.blocks):
        rate = trial.rate(study.varied(found.absorption, True, scene.reflections, scene.paths, caps.SCENE_ROUTES))
        found = found._replace(through_blocks=rate)
    return found._replace(reflected=_reflected(trial, found.absorption, rate)) if trial.meets(rate) else found


def aimed_at_receivers(study: Study, rate: float, required: float) -> tuple[float, float] | None:
    """If the interferer's aim looks like a slip: the elevation of the middle receiver, and the rate with that aim.

    It does if the narrowest beam misses that receiver, with `elevations` left out or on the other side of the horizon.
    """
    interferer, trial = study.interferer, _Trial(study, rate, required)
    is_chosen = "elevations" in interferer.model_fields_set
    if not trial.meets(rate) or (is_chosen and not any(interferer.elevations)):
        return None
    lines = (study.places.points - position for position in interferer.positions)
    middles = (float(np.median(np.degrees(np.arctan2(up, np.hypot(x, y))))) for x, y, up in map(np.transpose, lines))
    towards = max(middles, key=abs)
    reach = min(interferer.beamwidths) / 2
    if any(each * towards > 0 or abs(each - towards) <= reach for each in interferer.elevations):
        return None
    return towards, trial.rate(study.aimed(towards))


def _reflected(trial: "_Trial", absorption: float, rate: float) -> float:
    """Add one reflection at a time, until the next ones cannot use up the margin."""
    study, declared = trial.study, trial.study.scene.reflections
    for reflections in range(declared + 1, max(declared + 1, _DEEPEST) + 1):
        try:
            deeper = study.varied(absorption, True, reflections, min(_PATHS, _images(study, reflections)), _ROUTES)
        except TooManyRoutesError:
            if reflections > declared + 1 or not declared:
                return rate
            # Too many to trace: take the next reflection to cost what the last one did.
            before = trial.rate(study.varied(absorption, True, declared - 1, study.paths, caps.SCENE_ROUTES))
            return max(0.0, rate - max(0.0, before - rate))
        before, rate = rate, trial.rate(deeper)
        if not trial.meets(rate) or rate - trial.required > thresholds.LATER_REFLECTIONS * max(0.0, before - rate):
            break
    return rate


def _images(study: Study, reflections: int) -> int:
    """Enough paths for every image in an empty room, and a few for each block."""
    in_a_room = (2 * reflections + 1) * (2 * reflections * (reflections + 1) + 3) // 3
    return max(study.paths, in_a_room + 2 * reflections * len(study.world.blocks))


class _Trial:
    """Estimates the rate of a varied study, from how much it changes at a sample of the places."""

    def __init__(self, study: Study, rate: float, required: float) -> None:
        self.study, self.required, self._rate = study, required, rate
        self._sampled: dict[int, float] = {}

    def meets(self, rate: float) -> bool:
        return rate >= self.required * (1 - RELATIVE_TOLERANCE)

    def rate(self, varied: Study) -> float:
        for count in _SAMPLES:
            if count >= len(self.study.places.points):
                return _rate(varied)
            if count not in self._sampled:
                self._sampled[count] = _rate(self.study.sampled(count))
            estimate = self._rate + _rate(varied.sampled(count)) - self._sampled[count]
            if abs(estimate - self.required) > thresholds.SAMPLING_ERROR:
                break
        return min(100.0, max(0.0, estimate))


def _rate(study: Study) -> float:
    bearable = linear(-max(study.interferer.levels))
    survivors = np.zeros((study.shape.position, math.prod(study.shape[1:])))
    for batch in study.batches(range(study.shape.position)):
        survivors[batch.position] += np.count_nonzero(batch.load <= bearable, axis=0)
    return worst_position_rate(100 * survivors / len(study.places.points))
