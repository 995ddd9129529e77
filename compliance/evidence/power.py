"""The least power at the port that the evidence of the wanted signal shows."""

from collections import defaultdict
from contextlib import suppress
from operator import itemgetter

from compliance.base import thresholds
from compliance.base.facts import MEGAHERTZ
from compliance.errors import InputError
from compliance.evidence.bounds.ranges import Range, overlap
from compliance.evidence.measurements import IN_BAND, Measurements, Record
from compliance.evidence.planes import may_be_a_peak, to_dbm
from compliance.evidence.terms import EmissionTerms
from compliance.quantities import decibels, power_sum

_LEVEL = itemgetter(0)


def shown_power(
    measurements: Measurements,
    channel: float | None,
    voltage: float | None,
    terms: EmissionTerms,
    as_density: bool,
    sweeps_in_time: bool,
) -> tuple[float, Record] | None:
    """In dBm, or dBm/MHz, with the record that shows most of it.

    Ports add. A signal that sweeps in time is not all there at once, so its points do not.
    """
    if not (measurements.has_files or measurements.sections[IN_BAND].entries):
        return None
    counted = measurements.equipment.counted_as(voltage)
    by_signal: dict[object, dict[str | None, tuple[float, Record]]] = defaultdict(dict)
    for record in measurements.everything("transmitting"):
        own = measurements.equipment.counted_as(record.entry.voltage)
        is_other_voltage = own and counted and own != counted
        if is_other_voltage or not _shows_mean_power(record, measurements, channel, terms):
            continue
        with suppress(InputError):  # a spectrum need not say how its levels convert
            offset = to_dbm(record, terms) - (max(measurements.equipment.gains) if record.is_radiated else 0)
            offset += min(decibels(MEGAHERTZ / record.rbw), 0) if as_density else 0
            for band in _bands(record, measurements, channel):
                level = offset + _in_band(record, band, as_density, sweeps_in_time)
                port = record.entry.port
                ports = by_signal[record.entry.mode, record.channel, own, band, port is None]
                ports[port] = max(ports.get(port, (level, record)), (level, record), key=_LEVEL)
    totals = (
        (power_sum(map(_LEVEL, ports.values())), max(ports.values(), key=_LEVEL)[1]) for ports in by_signal.values()
    )
    return max(totals, key=_LEVEL, default=None)


def _shows_mean_power(record: Record, measurements: Measurements, channel: float | None, terms: EmissionTerms) -> bool:
    entry, equipment = record.entry, measurements.equipment
    if not (record.trace or record.section == IN_BAND) or record.detector not in ("rms", "average"):
        return False
    if entry.noise_floor or entry.notch or may_be_a_peak(record, terms) or (record.is_radiated and not equipment.gains):
        return False
    if channel and record.channel != channel and (record.channel or (not record.trace and len(equipment.carriers) > 1)):
        return False  # it is another channel's level, or may be
    return measurements.sections[record.section].is_list or not measurements.is_repeat(record)


def _bands(record: Record, measurements: Measurements, channel: float | None) -> list[Range]:
    """Where a record may show a carrier."""
    if record.trace is None or not measurements.sections[record.section].is_list:
        return [record.band]
    own = (
        each.band for each in measurements.equipment.carriers if (record.channel or channel) in (None, each.frequency)
    )
    return [band for band in own if overlap(band, record.band)]


def _in_band(record: Record, band: Range, as_density: bool, sweeps_in_time: bool) -> float:
    if record.trace is None:
        assert record.entry.level is not None
        return record.entry.level.value + record.correction.extremes(*band)[0]
    trace = record.trace
    points = trace.points(*band)
    levels = trace.raw.levels[points] + record.correction.tabled(trace.raw.frequencies[points], beyond=None)
    if as_density or sweeps_in_time or trace.is_peak_list:
        return float(trace.per(MEGAHERTZ * as_density, levels).max(initial=-300))
    signal = 10 ** (levels[trace.heights(points) >= thresholds.CARRIER] / 10)
    share = trace.bins.step / record.rbw
    # The highest point may be a line, which does not fill a step that is wider than the RBW.
    total = signal.sum() * share - signal.max(initial=0) * max(share - 1, 0)
    return max(float(levels.max(initial=-300)), decibels(float(total)))
