"""The least power at the port that the evidence of the wanted signal shows."""

from collections.abc import Iterator
from contextlib import suppress

from compliance.base import caution
from compliance.base.facts import MEGAHERTZ
from compliance.errors import InputError
from compliance.evidence.body import IN_BAND, Body, Record
from compliance.evidence.bounds.ranges import Range, overlap
from compliance.evidence.planes import may_be_a_peak, to_dbm
from compliance.evidence.terms import EmissionTerms
from compliance.quantities import decibels


def shown_powers(
    body: Body, channel: float | None, terms: EmissionTerms, as_density: bool, sweeps_in_time: bool
) -> Iterator[tuple[float, Record]]:
    """In dBm, or dBm/MHz. A signal that sweeps in time is not all there at once, so its points do not add."""
    equipment = body.equipment
    for record in body.everything("transmitting"):
        if not (record.swept or record.section == IN_BAND) or record.detector not in ("rms", "average"):
            continue
        if (
            record.entry.noise_floor
            or may_be_a_peak(record, terms)
            or (channel and record.channel not in (None, channel))
        ):
            continue
        if channel and record.channel is None and record.swept is None and len(equipment.carriers) > 1:
            continue  # the highest level in the band may be another channel's
        is_spectrum = not body.sections[record.section].is_list
        if (record.is_radiated and not equipment.gains) or (is_spectrum and body.is_repeat(record)):
            continue
        bands = [
            carrier.band for carrier in equipment.carriers if (record.channel or channel) in (None, carrier.frequency)
        ]
        with suppress(InputError):  # a spectrum need not say how its levels convert
            offset = to_dbm(record, terms) - (max(equipment.gains) if record.is_radiated else 0)
            offset += min(decibels(MEGAHERTZ / record.rbw), 0) if as_density else 0
            for band in [record.band] if is_spectrum or record.swept is None else bands:
                if overlap(band, record.band):
                    yield offset + _in_band(record, band, add=not (as_density or sweeps_in_time)), record


def _in_band(record: Record, band: Range, add: bool) -> float:
    if record.swept is None:
        assert record.entry.level is not None
        return record.entry.level.value + record.correction.extremes(*band)[0]
    swept = record.swept
    points = swept.points(*band)
    levels = swept.trace.levels[points] + record.correction.tabled(swept.trace.frequencies[points], beyond=None)
    highest = float(levels.max(initial=-300))
    if not add or swept.is_peak_list:
        return highest
    signal = levels[swept.heights[points] >= caution.CARRIER]
    return max(highest, decibels(float((10 ** (signal / 10)).sum()) * swept.bins.step / record.rbw))
