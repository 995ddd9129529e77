"""The edges of a signal in its trace: 陸上無線通信委員会報告 (2015) 6-4-1-2."""

import numpy as np

from compliance.evidence.bounds.steps import Steps
from compliance.physics.maths import Array


def occupied_edges(steps: Steps, tail: float) -> tuple[float, float]:
    """The frequencies that leave the fraction `tail` of the summed power on each side."""
    power = 10 ** ((steps.levels - steps.levels.max()) / 10) * np.diff(steps.edges)
    total = np.concatenate(([0.0], np.cumsum(power)))
    low, high = np.interp((tail * total[-1], (1 - tail) * total[-1]), total, steps.edges)
    return float(low), float(high)


def outermost_above(frequencies: Array, levels: Array, line: float) -> tuple[float, float]:
    inside = frequencies[levels >= line - 1e-9]
    return float(inside[0]), float(inside[-1])


def peak_without_carrier(frequencies: Array, levels: Array, carrier: float, reach: float) -> float:
    """The highest level farther than `reach` from the carrier, where leakage may stand."""
    away = levels[np.abs(frequencies - carrier) > reach]
    return float(away.max() if len(away) else levels.max())


def without_floor(steps: Steps) -> Steps:
    """Subtract the power of the noise floor, which is taken from the quieter end of the trace."""
    end = max(len(steps.levels) // 20, 1)
    floor = min(np.median(steps.levels[:end]), np.median(steps.levels[-end:]))
    power = 10 ** ((steps.levels - floor) / 10) - 1
    # Within 3 dB of the floor there is only its own scatter.
    return Steps(steps.edges, 10 * np.log10(np.where(power > 1, power, 1e-12)) + floor)
