"""The power at the port that the evidence of the wanted signal shows, against the power that was measured."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from operator import itemgetter
from typing import NamedTuple

from compliance.base import thresholds
from compliance.base.facts import MEGAHERTZ
from compliance.errors import InputError
from compliance.evidence.measurements import IN_BAND, Equipment, Measurements, Record
from compliance.evidence.planes import may_be_a_peak, to_dbm
from compliance.evidence.survey import ChannelLevel, Survey
from compliance.evidence.surveys import all_surveys
from compliance.evidence.terms import EmissionTerms
from compliance.quantities import decibels, power_sum

_LEVEL = itemgetter(0)


class Asked(NamedTuple):
    """The power to compare with. A signal that sweeps in time is not all there at once, so its points do not add."""

    channel: float | None
    voltage: float | None
    as_density: bool
    sweeps_in_time: bool
    by_peak: bool = False  # ask the peak traces, and not the mean levels


def shown_power(measurements: Measurements, terms: EmissionTerms, asked: Asked) -> tuple[float, Record] | None:
    """The least that the evidence shows, in dBm or dBm/MHz, with the record that shows most of it. Ports add."""
    equipment = measurements.equipment
    counted = equipment.counted_as(asked.voltage)
    by_signal: dict[object, dict[str | None, tuple[float, Record]]] = defaultdict(dict)
    for record, place, level in (*_typed(measurements, asked), *_traced(measurements, asked)):
        own, port = equipment.counted_as(record.entry.voltage), record.entry.port
        if own and counted and own != counted:
            continue
        with suppress(InputError):  # a spectrum need not say how its levels convert
            found = level + to_dbm(record, terms) - (max(equipment.gains) if record.is_radiated else 0), record
            if not may_be_a_peak(record, terms):
                # The peaks of several ports do not come together.
                ports = by_signal[record.entry.mode, record.channel, own, place, port if asked.by_peak else not port]
                ports[port] = max(ports.get(port, found), found, key=_LEVEL)
    totals = (
        (power_sum(map(_LEVEL, ports.values())), max(ports.values(), key=_LEVEL)[1]) for ports in by_signal.values()
    )
    return max(totals, key=_LEVEL, default=None)


def _shows_power(record: Record, equipment: Equipment, by_peak: bool) -> bool:
    is_unknown = record.entry.noise_floor or record.entry.notch or (record.is_radiated and not equipment.gains)
    return not is_unknown and record.detector in (("peak",) if by_peak else ("rms", "average"))


def _typed(measurements: Measurements, asked: Asked) -> Iterator[tuple[Record, object, float]]:
    equipment, section = measurements.equipment, measurements.sections[IN_BAND]
    for record in measurements.everything("transmitting") if section.entries and not asked.by_peak else ():
        may_be_another = record.channel != asked.channel and (record.channel or len(equipment.carriers) > 1)
        if record.section != IN_BAND or not record.entry.level or (asked.channel and may_be_another):
            continue
        if _shows_power(record, equipment, by_peak=False):
            level = record.entry.level.value + record.correction.extremes(*record.band)[0]
            yield record, record.band, level + (min(decibels(MEGAHERTZ / record.rbw), 0) if asked.as_density else 0)


def _traced(measurements: Measurements, asked: Asked) -> Iterator[tuple[Record, object, float]]:
    for survey in all_surveys(measurements):
        record = survey.record
        is_repeat = not measurements.sections[record.section].is_list and measurements.is_repeat(record)
        if is_repeat or not _shows_power(record, measurements.equipment, asked.by_peak):
            continue
        for channel, level in survey.levels.items():
            if asked.channel not in (None, channel):
                continue
            if not asked.by_peak:
                mean = level.density if asked.as_density else level.highest if asked.sweeps_in_time else level.total
                yield survey.record_at(channel), channel, mean
            elif channel in survey.channels:
                yield survey.record_at(channel), channel, _peak(survey, channel, asked, measurements.equipment)


def _peak(survey: Survey, channel: float, asked: Asked, equipment: Equipment) -> float:
    carrier = max((each for each in survey.carriers if channel in each.channels), key=lambda each: each.level)
    highest = survey.levels[channel].highest
    if asked.as_density:
        return (highest if asked.sweeps_in_time else carrier.level) + min(decibels(MEGAHERTZ / carrier.rbw), 0)
    # A maximum hold over several channels is wider than the signal.
    width = min(carrier.least_width, equipment.width_of(channel) or 0.0)
    return highest if asked.sweeps_in_time else max(highest, carrier.level + decibels(max(width / carrier.rbw, 1)))


class Shortfall(NamedTuple):
    """By how many dB a channel's carrier reads under the weakest measured power: at least, and probably."""

    least: float
    likely: float
    channel: float


def shortfall(survey: Survey, equipment: Equipment, terms: EmissionTerms) -> Shortfall | None:
    """None if the sweep does not tell."""
    record, weakest = survey.record, equipment.weakest
    levels = {channel: survey.levels[channel] for channel in survey.channels & survey.levels.keys()}
    levels = levels or _too_faint_to_place(survey, equipment)
    if not (levels and weakest and record.detector) or (record.is_radiated and not equipment.gains):
        return None
    channel = max(levels, key=lambda each: levels[each].highest)
    level, width, record = levels[channel], equipment.width_of(channel), survey.record_at(channel)
    assert record.trace is not None
    if record.trace.is_sparse and record.trace.bins.step > (width or 0.0) / 2:
        return None  # its points may all miss the top
    offset = to_dbm(record, terms) - (min(equipment.gains) if record.is_radiated else 0)
    # A wide RBW holds all of a narrow signal, and a narrow one that steps past points holds only a part of 1 MHz.
    density = max(level.density, level.highest - decibels(min(record.rbw, width or MEGAHERTZ) / MEGAHERTZ))
    shown = density if weakest.bandwidth else max(level.total, density + decibels((width or record.rbw) / MEGAHERTZ))
    least = weakest.value + _needed_over_measured(survey, equipment, terms) - shown - offset
    # In a filter much narrower than itself a signal is like noise, whose peaks stand well above its mean.
    is_like_noise = not equipment.hops and (width or 0.0) >= thresholds.NOISE_LIKE_RBWS * record.rbw
    return Shortfall(least, least + thresholds.NOISE_CREST * (is_like_noise and record.detector == "peak"), channel)


def _too_faint_to_place(survey: Survey, equipment: Equipment) -> dict[float, ChannelLevel]:
    """A sweep across every channel that it may be of holds the carrier, even if that barely leaves the floor."""
    record = survey.record
    channels = [record.channel] if record.channel else [each.frequency for each in equipment.carriers]
    if survey.carriers or record.entry.notch or not all(map(survey.crosses, channels)):
        return {}
    is_peak_list = record.trace and record.trace.is_peak_list
    return {} if is_peak_list else {channel: level for channel, level in survey.levels.items() if level.stands_out}


def _needed_over_measured(survey: Survey, equipment: Equipment, terms: EmissionTerms) -> float:
    """How far from the measured power a signal that moves in time must read."""
    assert equipment.weakest is not None
    if terms.peak_power:  # a filter is too slow for a pulse or a chirp, but shows its mean
        return decibels(equipment.duty or thresholds.LEAST_DUTY)
    if not equipment.hops:
        # The measured power is a mean over the gaps too; a peak, or a level corrected for its duty, is of the burst.
        is_of_the_burst = survey.record.detector == "peak" or survey.record.entry.duty
        return -decibels(equipment.duty or 1) if is_of_the_burst else 0.0
    frequencies = [each.frequency for each in equipment.carriers]
    spread = decibels(max((max(frequencies) - min(frequencies)) / MEGAHERTZ, 1))
    # A peak detector catches all of the power in one hop; a mean one sees it spread, unless hopping was stopped.
    if survey.record.detector == "peak" or survey.is_one_hop:
        return spread - decibels(thresholds.WIDEST_HOP / MEGAHERTZ) if equipment.weakest.bandwidth and spread else 0.0
    return 0.0 if equipment.weakest.bandwidth else -spread
