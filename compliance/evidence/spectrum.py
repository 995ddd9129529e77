"""A channel's bandwidths, measured from the traces of its `spectrum`.

The occupied band leaves 0.5 % of the power on each side, so a flat signal 2 GHz wide occupies 1.98 GHz. The 23 dB
method takes the outermost points within 23 dB of the peak instead. Both need the sweep's ends well under the signal.
"""

import re
from collections.abc import Iterator, Sequence
from enum import Enum
from typing import NamedTuple

import numpy as np

from compliance.base import thresholds
from compliance.base.doubts import Checks, Doubt
from compliance.base.facts import between, db, hertz
from compliance.base.figures import ChannelSpectrum
from compliance.evidence.bounds.bandwidth import occupied_edges, outermost_above, peak_without_carrier, without_floor
from compliance.evidence.bounds.steps import thinned, to_bins
from compliance.evidence.checks.files import file_checks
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
    without_floor: float  # the occupied bandwidth, less what the noise floor adds to it


class Fault(Enum):
    """Why a sweep gives no widths. Each value names a message of `unusable-spectrum`."""

    READS_LOW = "reads_low"
    GAP = "gap"
    METHOD = "method"
    ONLY_A_LINE = "only_a_line"
    CUT_OFF = "message"


class Joined(NamedTuple):
    """One sweep, which may have been saved in several files."""

    frequencies: Array
    levels: Array
    rbw: float


class MeasuredSpectrum(NamedTuple):
    """What the checks of a spectrum look at."""

    records: Sequence[Record]
    channel: float
    declared: Sequence[float]  # the frequencies of all channels
    by_sweep: Sequence[Widths]
    worst: Widths | None  # None if a sweep gave no widths

    @property
    def pointer(self) -> str:
        return self.records[0].pointer


checks = Checks[MeasuredSpectrum]()


@checks.register
def doubtful_files(spectrum: MeasuredSpectrum) -> list[Doubt]:
    return file_checks.run(spectrum.records)


@checks.register
def wrong_channel(spectrum: MeasuredSpectrum) -> Iterator[Doubt]:
    for widths in spectrum.by_sweep:
        slack = max(widths.rbw, thresholds.CARRIER_DRIFT * spectrum.channel)
        if not widths.low - slack < spectrum.channel < widths.high + slack:
            yield _beside_the_channel(spectrum.pointer, spectrum.channel, widths.low, widths.high)


def _beside_the_channel(pointer: str, channel: float, low: float, high: float) -> Doubt:
    return Doubt("wrong-channel", pointer, {"band": between(low, high), "channel": hertz(channel)})


@checks.register
def noisy_bandwidth(spectrum: MeasuredSpectrum) -> Iterator[Doubt]:
    for widths in spectrum.by_sweep:
        if widths.occupied > widths.without_floor * (1 + thresholds.NOISE_WIDENING):
            values = {
                "clean": hertz(widths.without_floor).rounded_up(),
                "occupied": hertz(widths.occupied).rounded_up(),
            }
            yield Doubt("noisy-bandwidth", spectrum.pointer, values)


@checks.register
def correction_column(spectrum: MeasuredSpectrum) -> Iterator[Doubt]:
    for record in spectrum.records:
        for question in record.correction.questions:
            yield Doubt(
                "correction-column", f"{record.pointer}/correction", {"name": record.name, "question": question}
            )


@checks.register
def neighbours_spectrum(spectrum: MeasuredSpectrum) -> Iterator[Doubt]:
    if spectrum.worst is None or any(doubtful_files(spectrum)) or any(wrong_channel(spectrum)):
        return
    centre = (spectrum.worst.low + spectrum.worst.high) / 2
    nearest = min(spectrum.declared, key=lambda each: abs(each - centre))
    # A lopsided signal may lean towards a neighbour, but not sit on it.
    if abs(nearest - centre) < abs(nearest - spectrum.channel) / 4:
        yield Doubt(
            "neighbours-spectrum", spectrum.pointer, {"other": hertz(nearest), "channel": hertz(spectrum.channel)}
        )


def measure(
    records: Sequence[Record], carrier: float, declared: Sequence[float], by_power: bool, method: BandwidthMethod
) -> tuple[Widths | None, list[Doubt]]:
    """The worst of each figure over the traces, if they give one. `carrier` is where carrier leak may stand."""
    pointer, channel = records[0].pointer, records[0].channel or carrier
    found: list[Widths] = []

    def without_widths(doubt: Doubt) -> tuple[None, list[Doubt]]:
        return None, [*checks.run(MeasuredSpectrum(records, channel, declared, found, None)), doubt]

    def unusable(fault: Fault) -> Doubt:
        drop = method.clearance if by_power else method.noise_limited_drop or 0.0
        return Doubt("unusable-spectrum", pointer, {"frequency": hertz(channel), "drop": db(drop)}, fault.value)

    if any(map(_reads_low, records)):
        return without_widths(unusable(Fault.READS_LOW))
    for sweep in joined_sweeps(records):
        if not sweep.frequencies[0] < channel < sweep.frequencies[-1]:
            return without_widths(_beside_the_channel(pointer, channel, *sweep.frequencies[[0, -1]].tolist()))
        widths = _widths(sweep, carrier, by_power, method)
        if isinstance(widths, Fault):
            return without_widths(unusable(widths))
        found.append(widths)
    lows, highs, occupied, bands, ten_decibel, rbws, clean = zip(*found, strict=True)
    band = min(low for low, _ in bands), max(high for _, high in bands)
    worst = Widths(min(lows), max(highs), max(occupied), band, min(ten_decibel), max(rbws), max(clean))
    return worst, checks.run(MeasuredSpectrum(records, channel, declared, found, worst))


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
    assert record.trace is not None
    trace = record.trace.raw
    negative = re.search("neg|min|-p", (trace.detector or "").lower())
    return record.trace.holds_minimum or trace.relative or trace.peak_list or bool(negative)


def joined_sweeps(records: Sequence[Record]) -> Iterator[Joined]:
    sweeps: list[Joined] = []
    for record in sorted(records, key=lambda record: (record.rbw, record.band[0])):
        assert record.trace is not None
        frequencies = record.trace.raw.frequencies
        levels = record.trace.raw.levels + record.correction.tabled(frequencies)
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
    clean = occupied_edges(without_floor(bins.steps), method.tail) if by_power else (low, high)
    return Widths(low, high, high - low, (first, last), last - first, rbw, clean[1] - clean[0])
