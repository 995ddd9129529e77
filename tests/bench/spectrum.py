"""A true spectrum is a sum of Gaussian lobes, so that what a filter lets through has a closed form."""

from math import erfc, inf, log, sqrt
from typing import NamedTuple

import numpy as np

LINE = 100.0  # the width of an unmodulated spur
LOG_AVERAGE_OF_NOISE = 10**-0.251
_SIGMA_PER_RBW = 1 / sqrt(8 * log(2))
_REACH = 8  # in sigmas; a lobe is 139 dB down there
_X = np.linspace(-_REACH, _REACH, 16_001)
_TAIL = np.array([erfc(x / sqrt(2)) / 2 for x in _X])


class Lobe(NamedTuple):
    """`power` is the mean within a burst, and `crest` the peak over that. Pulses come at the rate `prf`."""

    centre: float
    sigma: float
    power: float
    crest: float = 1.0
    prf: float = inf
    wanted: bool = False  # it is the carrier, which a filter on the band's edge sees and the limit does not bind


def decibels(power):
    return 10 * np.log10(np.maximum(power, 1e-30))


def linear(level):
    return 10 ** (level / 10)


def scaled(lobes, factor):
    return [lobe._replace(power=lobe.power * factor) for lobe in lobes]


def flat(centre, width, count, **more):
    """A modulated signal of 1 mW: a comb of lobes so close that its top is flat."""
    spacing = width / count
    return [Lobe(centre + (n - (count - 1) / 2) * spacing, 0.55 * spacing, 1 / count, **more) for n in range(count)]


def in_window(lobes, frequencies, width):
    """The mean power in a rectangular window about each of some rising frequencies."""
    total = np.zeros(len(frequencies))
    for lobe in lobes:
        if near := _near(frequencies, lobe.centre, _REACH * lobe.sigma + width / 2):
            total[near] += lobe.power * _share(frequencies[near] - lobe.centre, width, lobe.sigma)
    return total


def filtered(lobes, frequencies, rbw, peak=False):
    """The mean or peak power behind a Gaussian filter that rests at each frequency."""
    total, own = np.zeros(len(frequencies)), rbw * _SIGMA_PER_RBW
    for lobe in lobes:
        sigma = sqrt(own**2 + lobe.sigma**2)
        if near := _near(frequencies, lobe.centre, _REACH * sigma):
            # A filter wider than the pulse rate resolves the pulses, and their peak then grows as 20 log RBW.
            power = lobe.power * (lobe.crest * max(1, rbw / lobe.prf) if peak else 1)
            total[near] += power * own / sigma * np.exp(-0.5 * ((frequencies[near] - lobe.centre) / sigma) ** 2)
    return total


def swept_mean(lobes, edges, rbw):
    """The mean power behind the filter while it moves from each edge to the next."""
    middles, widths = (edges[:-1] + edges[1:]) / 2, np.diff(edges)
    total, own, widest = np.zeros(len(middles)), rbw * _SIGMA_PER_RBW, widths.max()
    for lobe in lobes:
        sigma = sqrt(own**2 + lobe.sigma**2)
        if near := _near(middles, lobe.centre, _REACH * sigma + widest):
            total[near] += lobe.power * _share(middles[near] - lobe.centre, widths[near], sigma)
    return total * own * sqrt(2 * np.pi) / widths


def swept_peak(lobes, edges, rbw):
    """The highest power behind the filter while it moves from each edge to the next."""
    ends = filtered(lobes, edges, rbw, peak=True)
    highest = np.maximum(ends[:-1], ends[1:])
    tops = np.array(sorted(lobe.centre for lobe in lobes if edges[0] < lobe.centre < edges[-1]))
    np.maximum.at(highest, edges.searchsorted(tops) - 1, filtered(lobes, tops, rbw, peak=True))
    return highest


def _near(frequencies, centre, reach):
    first, stop = frequencies.searchsorted((centre - reach, centre + reach))
    return slice(first, stop) if first < stop else None


def _share(offsets, width, sigma):
    """How much of a Gaussian lies in a window that is centred so far from it."""
    far = np.abs(offsets)
    return np.interp((far - width / 2) / sigma, _X, _TAIL) - np.interp((far + width / 2) / sigma, _X, _TAIL)
