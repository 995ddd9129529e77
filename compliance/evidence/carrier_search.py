"""Finding the carrier in the traces of a section. `survey.py` says what is found, and why."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.base import thresholds
from compliance.base.facts import MEGAHERTZ
from compliance.evidence.bounds.ranges import Range, overlap
from compliance.evidence.bounds.steps import runs_of
from compliance.evidence.measurements import Carrier, Equipment, Record
from compliance.evidence.survey import ChannelLevel, SeenCarrier, Survey
from compliance.evidence.traces import ResolvedTrace
from compliance.physics.maths import Array
from compliance.quantities import decibels

_SAME_STEP = 0.01
_FLOOR_POINTS = 2000  # a file with another step is taken up to so many points from the channels


class _Sweep(NamedTuple):
    """The files of one sweep as one trace. `levels` include the correction tables."""

    records: Sequence[Record]
    trace: ResolvedTrace
    levels: Array


def surveys_of(records: Sequence[Record], equipment: Equipment, is_spectrum: bool) -> Iterator[Survey]:
    """One for each sweep that reaches a channel. All of a `spectrum` is of its own channel."""
    edges = [edge for v in equipment.carriers for edge in (v.band if v.width or v.edges else [v.frequency])]
    among = min(edges), max(edges)
    for files in _sweeps(records, among):
        span = _trace(files[0]).band[0], _trace(files[-1]).band[1]
        if not any(overlap(each.band, span) for each in equipment.carriers):
            continue
        sweep = _joined(files, among)
        own = [each for each in equipment.carriers if files[0].channel in (None, each.frequency)]
        bands = {each.frequency: span if is_spectrum else each.band for each in own}
        yield Survey(tuple(files), _levels(sweep, bands), tuple(_carriers(sweep, own, equipment)))


def _trace(record: Record) -> ResolvedTrace:
    assert record.trace is not None
    return record.trace


def _sweeps(records: Sequence[Record], among: Range) -> Iterator[list[Record]]:
    """A file goes on with the first sweep of the same settings and labels that ends where it starts.

    `among` is the span of the channels. Outside it the step may change, as it does in sweeps taken band by band.
    """
    alike: dict[object, list[list[Record]]] = defaultdict(list)
    for record in sorted((each for each in records if each.trace), key=lambda each: each.band[0]):
        entry = record.entry
        labels = record.labels, entry.polarisation, entry.voltage, entry.notch, entry.noise_floor
        path = entry.plane, entry.distance, entry.gain, entry.duty, record.correction.constant, record.is_field
        sweeps = alike[labels, path, record.rbw, record.detector, record.unit]
        if earlier := next((each for each in sweeps if _goes_on(_trace(each[-1]), _trace(record), among)), None):
            earlier.append(record)
        else:
            sweeps.append([record])
    return (each for sweeps in alike.values() for each in sweeps)


def _goes_on(earlier: ResolvedTrace, later: ResolvedTrace, among: Range) -> bool:
    steps = earlier.bins.step, later.bins.step
    meets = 0 <= later.band[0] - earlier.band[1] <= max(steps) * (1 + _SAME_STEP)
    is_outside = earlier.band[1] <= among[0] or among[1] <= later.band[0]
    is_even = math.isclose(*steps, rel_tol=_SAME_STEP)
    return meets and (is_even or is_outside) and not (earlier.is_peak_list or later.is_peak_list)


def _joined(files: Sequence[Record], among: Range) -> _Sweep:
    trace = _trace(next((each for each in files if each.band[1] > among[0]), files[-1]))
    parts = [_in_steps_of(trace.bins.step, _trace(each), among) for each in files]
    tabled = [each.correction.tabled(part[0], beyond=None) for each, part in zip(files, parts, strict=True)]
    if len(files) == 1:
        return _Sweep(files, trace, trace.raw.levels + tabled[0])
    frequencies, levels = map(np.concatenate, zip(*parts, strict=True))
    new = np.diff(frequencies, prepend=-np.inf) > 0  # a file may repeat the last point of the one before
    trace = replace(trace, raw=replace(trace.raw, frequencies=frequencies[new], levels=levels[new]))
    return _Sweep(files, trace, (levels + np.concatenate(tabled))[new])


def _in_steps_of(step: float, trace: ResolvedTrace, among: Range) -> tuple[Array, Array]:
    """Its frequencies and levels. With another step it lies outside the channels, and only the nearby floor counts."""
    if math.isclose(trace.bins.step, step, rel_tol=_SAME_STEP):
        return trace.raw.frequencies, trace.raw.levels
    reach = _FLOOR_POINTS * step
    frequencies = np.arange(max(trace.band[0], among[0] - reach), min(trace.band[1], among[1] + reach), step)
    return frequencies, np.interp(frequencies, trace.raw.frequencies, trace.raw.levels)


def _levels(sweep: _Sweep, bands: Mapping[float, Range]) -> dict[float, ChannelLevel]:
    reached = {channel: band for channel, band in bands.items() if overlap(band, sweep.trace.band)}
    by_band = {band: _level(sweep, band) for band in set(reached.values())}  # a hopper's channels share one band
    return {channel: level for channel, band in reached.items() if (level := by_band[band])}


def _level(sweep: _Sweep, band: Range) -> ChannelLevel | None:
    trace, (low, high), (first, last) = sweep.trace, band, sweep.trace.band
    points, near = trace.points(low, high), trace.points(low - trace.bins.step, high + trace.bins.step)
    if not len(sweep.levels[points]):
        points = near  # the steps are wider than the channel
    if not len(levels := sweep.levels[points]):
        return None
    is_cut = low < first or high > last
    around = trace.points(2 * low - high, 2 * high - low) if is_cut else near
    stands_out = bool(trace.heights(around, is_cut).max() >= thresholds.CARRIER) and not _is_a_floor(sweep, points)
    total = highest = float(levels.max())
    if stands_out and not trace.is_peak_list:
        signal = 10 ** (levels[trace.heights(points) >= thresholds.CARRIER] / 10)
        share = trace.bins.step / trace.rbw
        # The highest point may be a line, which does not fill a step that is wider than the RBW.
        total = max(highest, decibels(float(signal.sum() * share - signal.max(initial=0) * max(share - 1, 0))))
    density = float(trace.per(MEGAHERTZ, levels).max()) + min(decibels(MEGAHERTZ / trace.rbw), 0)
    return ChannelLevel(highest, density, total, stands_out, shows_a_side=first <= low or high <= last)


def _is_a_floor(sweep: _Sweep, points: slice) -> bool:
    """Whether they lie in a level middle file that only steps down between files, as with more attenuation."""
    low, high = sweep.trace.raw.frequencies[points][[0, -1]]
    files = [_trace(each).raw.levels for each in sweep.records]
    for index, record in enumerate(sweep.records[1:-1], 1):
        if record.band[0] <= low and high <= record.band[1]:
            level = float(np.median(files[index]))
            sides = [each[::-1] for each in reversed(files[:index])], files[index + 1 :]
            is_level = max(files[index].max() - level, level - files[index][[0, -1]].min()) < thresholds.CARRIER
            if is_level and not any(_falls_in_a_file(level, v) for v in sides):
                return True
    return False


def _falls_in_a_file(level: float, outwards: Sequence[Array]) -> bool:
    """Whether a level goes on into the next files and ends inside one, as a signal does."""
    for levels in outwards:
        if levels[0] < level - thresholds.CARRIER:
            return False
        if levels[-1] < level - thresholds.CARRIER:
            return True
    return False


def _carriers(sweep: _Sweep, own: Sequence[Carrier], equipment: Equipment) -> Iterator[SeenCarrier]:
    """The strongest signal among the channels, and those about as strong. `own` are the channels that it may be of."""
    trace, channels, step = sweep.trace, equipment.carriers, sweep.trace.bins.step
    among = trace.points(min(v.band[0] for v in channels) - step, max(v.band[1] for v in channels) + step)
    if trace.is_peak_list or sweep.records[0].entry.notch or not len(sweep.levels[among]):
        return
    top = among.start + int(sweep.levels[among].argmax())
    if trace.raw.levels[top] - trace.floor[top] < thresholds.SIGNAL or _is_a_floor(sweep, slice(top, top + 1)):
        return
    strong = sweep.levels >= sweep.levels[top] - thresholds.CARRIER_EDGE
    strong &= trace.heights(slice(None)) >= thresholds.CARRIER
    narrowest = min((each.width for each in channels if each.width), default=0.0)
    runs = _runs(trace.raw.frequencies, runs_of(strong), thresholds.CARRIER_DIP * narrowest)
    runs = runs[(runs[:, 1] > among.start) & (runs[:, 0] < among.stop)]
    # Beside a carrier that is cut off, what looks like another may be its side lobe.
    is_cut = bool(max(sweep.levels[[0, -1]]) >= sweep.levels[top] - thresholds.CARRIER_EDGE) and (
        among.start == 0 or among.stop >= len(strong) or runs[0, 0] == 0 or runs[-1, 1] == len(strong)
    )
    sees_all = all(trace.band[0] < each.frequency < trace.band[1] for each in own)
    for first, stop in runs.tolist():
        low, high = trace.raw.frequencies[[first, stop - 1]].tolist()
        level = float(np.sort(sweep.levels[first:stop])[(stop - first) * 3 // 4])
        found = SeenCarrier(low, high, level, step, trace.rbw, is_cut)
        if sees_all or _is_like_a_carrier(found, sweep.records[0], narrowest, equipment):
            yield found if is_cut else found._replace(channels=_channels_of(found, equipment))


def _runs(frequencies: Array, runs: NDArray[np.intp], dip: float) -> NDArray[np.intp]:
    """Runs with no more than a dip between them are one, as are the two halves of an OFDM signal."""
    apart = frequencies[runs[1:, 0]] - frequencies[runs[:-1, 1] - 1] > dip
    return np.column_stack((runs[np.append(True, apart), 0], runs[np.append(apart, True), 1]))


def _is_like_a_carrier(found: SeenCarrier, record: Record, width: float, equipment: Equipment) -> bool:
    """Where the carrier may lie beyond the span, the strongest signal may be only a spur."""
    if not width or found.width + found.step < width / 2:
        return False
    if equipment.density is None or record.unit != "dBm" or record.is_field:
        return found.least_width > 0
    expected = equipment.density + decibels(min(found.rbw, width) / MEGAHERTZ)
    return found.level + record.correction.constant > expected - thresholds.SPUR_UNDER_CARRIER


def _channels_of(found: SeenCarrier, equipment: Equipment) -> frozenset[float]:
    """Those that it is centred on, as far as the steps tell, and those that it holds whole, as a maximum hold does."""
    blur = found.step + thresholds.CARRIER_DRIFT * found.centre / 2
    touched = [v for v in equipment.carriers if v.band[0] - blur <= found.high and found.low <= v.band[1] + blur]
    nearest = min((abs(each.frequency - found.centre) for each in touched), default=0.0)
    # A wide RBW widens one signal over its neighbours.
    low, high = found.low + found.rbw / 2 - found.step, found.high - found.rbw / 2 + found.step

    def is_shown(channel: Carrier) -> bool:
        half = 0.0 if equipment.hops else thresholds.CARRIER_CORE * (channel.width or found.width) / 2
        is_centred = abs(channel.frequency - found.centre) <= nearest + blur
        return is_centred or (low <= channel.frequency - half and channel.frequency + half <= high)

    return frozenset(each.frequency for each in touched if is_shown(each))
