"""Whether the equipment was transmitting while it was measured."""

from collections.abc import Iterator

from compliance.base import thresholds
from compliance.base.doubts import Doubt
from compliance.base.facts import MEGAHERTZ, db, dbm
from compliance.evidence.checks import checks
from compliance.evidence.evaluation import MaskEvaluation
from compliance.evidence.measurements import IN_BAND, Carrier
from compliance.evidence.planes import ConvertedRecord
from compliance.quantities import decibels


@checks.register
def no_carrier(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    if not evaluation.is_transmitting:
        return
    for item in evaluation.items if evaluation.measurements.has_files else ():
        if _crosses_silent_channels(item, evaluation):
            values = {"name": item.record.name}
            yield Doubt("no-carrier", item.record.pointer, values, scope=evaluation.segments_in(item.record.band))
    if evaluation.section == IN_BAND:
        yield from _too_faint(evaluation)


def _expected(item: ConvertedRecord, evaluation: MaskEvaluation, bandwidth: float) -> float | None:
    """The least that the carrier can read at the limit's plane, per a bandwidth."""
    equipment = evaluation.measurements.equipment
    if equipment.density is None:
        return None
    gain = item.gain + (min(equipment.gains, default=0) if item.record.is_radiated else 0)
    return equipment.density + gain + decibels(bandwidth / MEGAHERTZ)


def _crosses_silent_channels(item: ConvertedRecord, evaluation: MaskEvaluation) -> bool:
    """Whether no channel shows a carrier. For a channel beyond this trace, the other files of its sweep are asked."""
    record = item.record
    carriers = [
        carrier for carrier in evaluation.measurements.equipment.carriers if record.channel in (None, carrier.frequency)
    ]
    if not any(_crosses(item, carrier, evaluation) for carrier in carriers):
        return False
    same_sweep = [other for other in evaluation.items if other.record.labels == record.labels]
    for carrier in carriers:
        crossing = (
            [item]
            if _crosses(item, carrier, evaluation)
            else [v for v in same_sweep if _crosses(v, carrier, evaluation)]
        )
        if not crossing or not all(_is_silent(each, carrier, evaluation) for each in crossing):
            return False
    return True


def _crosses(item: ConvertedRecord, carrier: Carrier, evaluation: MaskEvaluation) -> bool:
    """Whether a usable sweep holds a channel's centre, and some floor beside the channel."""
    (first, last), (low, high) = item.record.band, carrier.band
    usable = item.record.trace and item.measurement and item.measurement.has_upper_bound(evaluation.mask)
    return bool(usable) and first <= carrier.frequency <= last and (first <= low or high <= last)


def _is_silent(item: ConvertedRecord, carrier: Carrier, evaluation: MaskEvaluation) -> bool:
    record, trace, (low, high) = item.record, item.record.trace, carrier.band
    if trace is None or record.entry.notch:
        return False
    is_cut = low < record.band[0] or high > record.band[1]
    points = trace.points(low - trace.bins.step, high + trace.bins.step)
    around = trace.points(2 * low - high, 2 * high - low) if is_cut else points
    if not len(levels := trace.raw.levels[points]) or trace.heights(around, is_cut).max() >= thresholds.CARRIER:
        return False
    # A carrier may be no stronger than the floor. A peak detector reads it well above its mean.
    level = levels.max() + item.offset + record.correction.extremes(low, high)[1]
    slack = -thresholds.AGREEMENT if record.detector == "peak" else thresholds.AGREEMENT
    return (expected := _expected(item, evaluation, record.rbw)) is None or level + slack < expected


def _too_faint(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    """In-band evidence far under the measured power. `notch` does not excuse it, as these limits bind the carrier."""
    tops = [(bounds.upper, index) for index, bounds in enumerate(evaluation.bounds) if bounds.upper]
    if not tops or evaluation.unasked or any(bounds.uncovered for bounds in evaluation.bounds):
        return
    top, index = max(tops, key=lambda each: each[0].level)
    item = evaluation.source_of(top.source)
    expected = _expected(item, evaluation, evaluation.mask.segments[index].bandwidth)
    if expected is not None and top.level < expected - thresholds.MISSING_SIGNAL:
        values = {"level": dbm(top.level, evaluation.mask.segments[index].bandwidth), "gap": db(expected - top.level)}
        yield Doubt("no-carrier", item.record.pointer, values, "too_faint")
