"""Counting the places that are lost, for every combination and level, in one pass over the rays.

A place's load is the interference that 1 mW causes there, over what the place tolerates. One load answers for every
power: a place with a load of 0.01 survives up to 20 dBm. A histogram of the excess at each lost place then gives the
rate after any cut in power, with nothing traced again: at 23 dBm, that place is saved by a cut of 3 dB.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from compliance.base.facts import Progress
from compliance.kinds.scene.study import Axes, Study
from compliance.physics.maths import Array
from compliance.quantities import Dimension, Quantity, linear
from compliance.quantities.quantity import RELATIVE_TOLERANCE

DEEPEST_CUT = 100  # dB
_COUNTERS = 4_000_000


class LocationRates(NamedTuple):
    by_level: dict[float, Array]  # in per cent, for each level in dBm, over the axes of `Axes`
    after_cuts: Array  # the deciding rate with the highest level cut by 0, 1, 2... steps
    steps_per_decibel: float
    lost: Array  # at the highest level, the share of the combinations in which each place is lost
    reached: Array  # the share of the places that any ray reaches, from each position

    def cut_to_meet(self, rate: float) -> float | None:
        """In dB, rounded up; None if no cut does."""
        meets = self.after_cuts >= rate * (1 - RELATIVE_TOLERANCE)
        return max(1, int(meets.argmax())) / self.steps_per_decibel if meets.any() else None

    @property
    def at_highest_level(self) -> Array:
        return self.by_level[max(self.by_level)]

    @property
    def deciding(self) -> float:
        return worst_position_rate(self.at_highest_level)

    @property
    def worst(self) -> Axes:
        rates = self.at_highest_level
        return Axes(*map(int, np.unravel_index(rates.argmin(), rates.shape)))


def percent(value: float) -> Quantity:
    return Quantity(float(value), Dimension.PERCENT)


def worst_position_rate(rates: Array) -> float:
    return float(rates.min(axis=0).mean())


def location_rates(study: Study, levels: Sequence[float], progress: Progress | None) -> LocationRates:
    """`levels` are the interferer's powers in dBm, with their channel offsets."""
    if progress:
        progress.expect(study.seconds)
    levels = sorted(set(levels))
    places, positions, others = len(study.places.points), study.shape.position, math.prod(study.shape[1:])
    per_decibel = next((n for n in (10, 2, 1) if n * DEEPEST_CUT * positions * others <= _COUNTERS), 0.5)
    bins = round(DEEPEST_CUT * per_decibel) + 1
    losses = np.zeros((len(levels), positions, others), np.int64)
    # How many places each number of steps would save. The last bin holds those that no cut saves.
    histogram = np.zeros((positions, others * bins), np.int32)
    lost, reached, done = np.zeros(places), np.zeros(positions), 0
    for batch in study.batches(range(positions)):
        # Only what is lost at the highest level can be lost at another.
        over = ~(batch.load <= linear(-levels[-1]))
        found = np.flatnonzero(over)
        loads, combinations = batch.load.take(found), found % others
        steps = np.floor(per_decibel * (10 * np.log10(loads) + levels[-1]))
        bin_index = np.fmax(np.fmin(steps, bins - 1), 0).astype(np.intp)
        np.add.at(histogram[batch.position], combinations * bins + bin_index, np.int32(1))
        for index, level in reversed(list(enumerate(levels))):
            still = ~(loads <= linear(-level))
            loads, combinations = loads.compress(still), combinations.compress(still)
            losses[index, batch.position] += np.bincount(combinations, minlength=others)
        lost[batch.places] += np.count_nonzero(over, axis=1)
        reached[batch.position] += np.count_nonzero(batch.reached)
        done += len(batch.load)
        if progress:
            progress.show(done, places * positions)

    left = histogram.reshape(positions, others, bins)[..., ::-1].cumsum(axis=-1, dtype=np.int32)[..., ::-1]
    after_cuts = 100 * (places - left.max(axis=0).mean(axis=0)) / places
    rates = (100 * (places - losses) / places).reshape(len(levels), *study.shape)
    by_level = dict(zip(levels, rates, strict=True))
    return LocationRates(by_level, after_cuts, per_decibel, lost / (positions * others), reached / places)
