"""A channel's bandwidths, measured from the traces of its `spectrum`."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from compliance.base import thresholds
from compliance.base.doubts import Doubt
from compliance.base.figures import ChannelSpectrum
from compliance.evidence.bounds.bandwidth import occupied_edges, outermost_above, peak_without_carrier, without_floor
from compliance.evidence.bounds.steps import thinned, to_bins
from compliance.evidence.doubts import spectra
from compliance.evidence.doubts.settings import contradicted_key, unread_data
from compliance.evidence.doubts.spectra import Fault
from compliance.evidence.measurements import Record
from compliance.evidence.terms import BandwidthMethod
from compliance.physics.maths import Array

_COLUMNS = 300


class Widths(NamedTuple):
    """The occupied band, and the outermost points within 10 dB of the peak."""

    low: float
    high: float
    occupied: float
    ten_decibel_band: tuple[float, float]
    ten_decibel: float
    rbw: float


class Joined(NamedTuple):
    """One sweep, which may have been saved in several files."""

    frequencies: Array
    levels: Array
    rbw: float


def measure(
    records: Sequence[Record], carrier: float, by_power: bool, method: BandwidthMethod
) -> tuple[Widths | None, list[Doubt]]:
    """The worst of each figure over the traces, if they give one. `carrier` is where leak may stand."""
    pointer, channel = records[0].pointer, records[0].channel or carrier
    doubts = unread_data(records) + contradicted_key(records)
    if any(map(_reads_low, records)):
        return None, doubts + spectra.unusable_spectrum(pointer, Fault.READS_LOW, channel, method)
    found = []
    for sweep in joined_sweeps(records):
        if not sweep.frequencies[0] < channel < sweep.frequencies[-1]:
            first, last = sweep.frequencies[[0, -1]].tolist()
            return None, doubts + spectra.wrong_channel(pointer, channel, first, last, 0)
        widths = _widths(sweep, carrier, by_power, method)
        if isinstance(widths, Fault):
            return None, doubts + spectra.unusable_spectrum(pointer, widths, channel, method, by_power)
        doubts += spectra.wrong_channel(pointer, channel, widths.low, widths.high, sweep.rbw)
        if by_power:
            steps = to_bins(*sweep, holds_peaks=True).steps
            low, high = occupied_edges(without_floor(steps), method.tail)
            doubts += spectra.noisy_bandwidth(pointer, widths.occupied, high - low)
        found.append(widths)
    lows, highs, occupied, bands, ten_decibel, rbws = zip(*found, strict=True)
    band = min(low for low, _ in bands), max(high for _, high in bands)
    return Widths(min(lows), max(highs), max(occupied), band, min(ten_decibel), max(rbws)), doubts


def drawn(records: Sequence[Record], centre: float, widths: Widths | None, marks_10db: bool) -> list[ChannelSpectrum]:
    """A sweep that gave no widths is drawn too, to show why."""
    sweeps = [each for each in joined_sweeps(records) if np.isfinite(each.levels).sum() > 1]
    if not sweeps:
        return []
    low, high = float(min(s.frequencies[0] for s in sweeps)), float(max(s.frequencies[-1] for s in sweeps))
    edges = np.linspace(low, high, _COLUMNS + 1).tolist()
    curves = []
    for frequencies, levels, rbw in sweeps:
        steps = to_bins(frequencies, levels - np.nanmax(levels), rbw, holds_peaks=True).steps
        curves.append([level if np.isfinite(level) else None for level in thinned(steps, edges)])
    occupied = (widths.low, widths.high) if widths else None
    ten_decibel = widths.ten_decibel_band if widths and marks_10db else None
    return [ChannelSpectrum(low, high, curves, centre, occupied, ten_decibel)]


def _reads_low(record: Record) -> bool:
    assert record.swept is not None
    trace = record.swept.trace
    negative = re.search("neg|min|-p", (trace.detector or "").lower())
    return record.swept.holds_minimum or trace.relative or trace.peak_list or bool(negative)


def joined_sweeps(records: Sequence[Record]) -> Iterator[Joined]:
    sweeps: list[Joined] = []
    for record in sorted(records, key=lambda record: (record.rbw, record.band[0])):
        assert record.swept is not None
        frequencies = record.swept.trace.frequencies
        levels = record.swept.trace.levels + record.correction.tabled(frequencies)
        if sweeps and sweeps[-1].rbw == record.rbw and sweeps[-1].frequencies[-1] <= frequencies[0]:
            # The next file of one sweep; it may repeat the last point.
            earlier = sweeps.pop()
            keep = earlier.frequencies < frequencies[0]
            frequencies, levels = (
                np.append(earlier.frequencies[keep], frequencies),
                np.append(earlier.levels[keep], levels),
            )
        sweeps.append(Joined(frequencies, levels, record.rbw))
    return iter(sweeps)


def _widths(sweep: Joined, carrier: float, by_power: bool, method: BandwidthMethod) -> Widths | Fault:
    frequencies, levels, rbw = sweep
    bins = to_bins(frequencies, levels, rbw, holds_peaks=True)
    if np.isnan(bins.steps.levels).any():
        return Fault.GAP
    peak = float(levels.max())
    reach = max(3 * rbw, 3 * bins.step, thresholds.CARRIER_DRIFT * carrier)
    beside_carrier = peak_without_carrier(frequencies, levels, carrier, reach)
    if by_power:
        low, high = occupied_edges(bins.steps, method.tail)
        # A signal as narrow as Bluetooth LE's lies wholly within reach of its carrier, but is no line.
        is_line = np.count_nonzero(levels > peak - thresholds.CARRIER_LEAK) * bins.step <= 3 * max(rbw, bins.step)
        leaks = is_line and peak > beside_carrier + thresholds.CARRIER_LEAK and high - low > 2 * reach
        clear = max(levels[0], levels[-1]) <= (beside_carrier if leaks else peak) - method.clearance + 1e-9
    elif method.noise_limited_drop is None or not np.isclose(rbw, method.noise_limited_rbw or 0):
        return Fault.METHOD
    else:
        line = beside_carrier - method.noise_limited_drop
        clear = max(levels[0], levels[-1]) < line - 1e-9
        low, high = outermost_above(frequencies, levels, line)
        if high - low < thresholds.CARRIER_DRIFT * carrier:
            return Fault.ONLY_A_LINE
    if not clear:
        return Fault.CUT_OFF
    first, last = outermost_above(frequencies, levels, peak - 10)
    return Widths(low, high, high - low, (first, last), last - first, rbw)
