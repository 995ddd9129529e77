"""The model analyser, with its cable and preamplifier. `measure` is the only way to see a device."""

from typing import NamedTuple

import numpy as np

from tests.bench.limits import GHZ, MHZ
from tests.bench.spectrum import LINE, LOG_AVERAGE_OF_NOISE, decibels, filtered, linear, scaled, swept_mean, swept_peak

# The analyser's bands: where each ends, and its noise in dBm/MHz.
BAND_ENDS = np.array([3.6, 8.4, 13.6, 26.5, 50, 75, 110, 170]) * GHZ
_NOISE = np.array([-93, -91, -89, -84, -78, -72, -68, -62])
QUIETEST = -112  # dBm/MHz: thermal noise, and 2 dB of the best preamplifier's own
PREAMPLIFIER = 30  # dB
CABLE = np.array([0, 1, 10, 40, 170]) * GHZ, np.array([0.2, 0.8, 3, 7, 16])  # loss in dB
SCATTER = 0.1  # dB to either side, on a mean level
NOISE_PEAKS = 7, 10  # dB over the noise's mean, on maximum hold


class Setup(NamedTuple):
    """One sweep; or, if `low` is `high`, a reading at zero span.

    `section` names the list that it is for, and so the state of the device. `noise_floor` is the highest mean noise
    that will do, in dBm in the RBW at the device's port; the preamplifier is put in if that needs it. A `gated`
    measurement looks only within bursts.
    """

    section: str
    low: float
    high: float
    rbw: float
    detector: str
    points: int = 1
    channel: float | None = None
    port: str | None = None
    noise_floor: float | None = None
    gated: bool = True
    follows_up: bool = False  # it is made because of what a peak search showed

    @property
    def step(self):
        return (self.high - self.low) / max(self.points - 1, 1)


class Trace(NamedTuple):
    """`shown` is on the screen, and `levels` is that taken back to the port and into the burst."""

    setup: Setup
    frequencies: np.ndarray
    shown: np.ndarray
    levels: np.ndarray
    noise: float  # the highest of `levels` with the device switched off
    amplified: bool
    duty: float  # of the bursts that it averages over


def measure(device, setup, random):
    """`random` is a numpy generator."""
    frequencies = np.linspace(setup.low, setup.high, setup.points).round()
    peak = setup.detector == "peak"
    duty = 1.0 if peak or setup.gated else device.duty_of(setup.section)
    loss = np.interp(frequencies, *CABLE)

    # All powers are at the port and within a burst, so averaging over the gaps raises the noise.
    density = _NOISE[BAND_ENDS.searchsorted(frequencies)] + loss
    to_rbw = decibels(setup.rbw / MHZ / duty)
    excess = 0 if setup.noise_floor is None else max(density.max() + to_rbw - setup.noise_floor, 0)
    noise = linear(np.maximum(density - excess, QUIETEST) + to_rbw)

    signal = _detected(device.lobes(setup.section, setup.channel, setup.port), frequencies, setup)
    if peak:  # at their worst, the voltages add
        levels = 2 * decibels(np.sqrt(signal) + np.sqrt(noise * linear(random.uniform(*NOISE_PEAKS, setup.points))))
    else:
        noise *= LOG_AVERAGE_OF_NOISE if setup.detector == "average" else 1
        levels = decibels(signal + noise) + random.uniform(-SCATTER, SCATTER, setup.points)
    shown = levels + decibels(duty) - loss + (PREAMPLIFIER if excess else 0)
    highest_noise = decibels(noise.max()) + (NOISE_PEAKS[1] if peak else SCATTER)
    return Trace(setup, frequencies, shown, levels, float(highest_noise), bool(excess), duty)


def _detected(lobes, frequencies, setup):
    """Each point stands for half a step to either side, as far as the sweep goes."""
    if setup.detector == "average":
        lobes = [scaled([lobe], 1 if lobe.sigma == LINE else LOG_AVERAGE_OF_NOISE)[0] for lobe in lobes]
    if setup.points == 1 or setup.detector == "sample":
        return filtered(lobes, frequencies, setup.rbw, setup.detector == "peak")
    edges = np.concatenate(([setup.low], (frequencies[:-1] + frequencies[1:]) / 2, [setup.high]))
    return (swept_peak if setup.detector == "peak" else swept_mean)(lobes, edges, setup.rbw)
