"""Readings at one frequency, inside a range that a sweep covers.

Alone, -56 dBm in 1 MHz allows 15 dB more in a window of 34 MHz. Beside a sweep it is one bin of that window, whose
other bins the sweep has measured.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from compliance.evidence.bounds.measurements import LOG_AVERAGING_ERROR, Mask, Reading, Sweep
from compliance.evidence.bounds.ranges import EDGE
from compliance.evidence.bounds.steps import Steps


def into_windows(readings: Sequence[Reading], sweeps: Sequence[Sweep], mask: Mask) -> tuple[list[Reading], list[Sweep]]:
    """The readings that stand alone; and the sweeps, with a short one for each reading that shows more than they do."""
    alone, added = [], []
    for reading in readings:
        hosts = [sweep for sweep in sweeps if _is_a_bin_of(reading, sweep, mask)] if reading.is_swept else []
        if hosts:
            added += _excess(reading, max(hosts, key=lambda host: host.bins.steps.at(reading.frequency or 0.0)))
        else:
            alone.append(reading)
    return alone, [*sweeps, *added]


def _is_a_bin_of(reading: Reading, sweep: Sweep, mask: Mask) -> bool:
    own = (each for each in mask.segments if each.low <= (reading.frequency or 0.0) <= each.high)
    is_windowed = any(sweep.is_windowed(mask, segment) for segment in own)
    return is_windowed and reading.setting == sweep.setting and sweep.surrounds(reading, mask)


def _excess(reading: Reading, host: Sweep) -> list[Sweep]:
    """The host's points within the reading's filter, raised until the highest of them equals the reading."""
    found, bins = reading.frequency or 0.0, host.bins
    reach = max(reading.rbw, bins.step) / 2 + EDGE
    first, stop = np.searchsorted(bins.frequencies, (found - reach, found + reach)).tolist()
    steps = bins.steps.part(first, stop)
    level = reading.level + (reading.correction(found, found)[1] if reading.correction else 0)
    level += LOG_AVERAGING_ERROR * (reading.log_averaged and not host.log_averaged)
    if not (excess := level - steps.highest()) > 0:
        return []
    bins = bins._replace(steps=Steps(steps.edges, steps.levels + excess), frequencies=bins.frequencies[first:stop])
    low, high = steps.edges[[0, -1]].tolist()
    return [replace(host, origin=reading.origin, low=low, high=high, noise_floor=reading.noise_floor, bins=bins)]
