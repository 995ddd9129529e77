"""Whether the carrier that the sweeps show (`survey.py`) is there, and on the channels that it should be on."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from compliance.base import thresholds
from compliance.base.doubts import Doubt
from compliance.base.facts import MEGAHERTZ, between, db, dbm, field_name, hertz
from compliance.evidence.checks import checks
from compliance.evidence.evaluation import MaskEvaluation
from compliance.evidence.measurements import IN_BAND, Record
from compliance.evidence.planes import ConvertedRecord
from compliance.evidence.survey import SeenCarrier, Survey
from compliance.evidence.surveys import surveys
from compliance.quantities import decibels
from compliance.text import joined, quoted

Surveyed = Sequence[tuple[ConvertedRecord, Survey]]


def _by_record(evaluation: MaskEvaluation) -> dict[Record, Survey]:
    return {record: each for each in surveys(evaluation.measurements, evaluation.section) for record in each.records}


def _surveyed(evaluation: MaskEvaluation) -> Surveyed:
    """The files of this setup that bound something, each with the survey of its sweep."""
    if not evaluation.measurements.has_files:
        return []
    found = evaluation.once(_by_record)
    usable = (v for v in evaluation.items if v.measurement and v.measurement.has_upper_bound(evaluation.mask))
    return [(item, found[item.record]) for item in usable if item.record in found]


@checks.register
def carrier_missing_or_elsewhere(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    if not evaluation.is_transmitting:
        return
    surveyed = _surveyed(evaluation)
    for item, survey in surveyed:
        record, scope = item.record, evaluation.segments_in(item.record.band)
        if _crosses_silent_channels(item, survey, surveyed, evaluation):
            yield Doubt("no-carrier", record.pointer, {"name": record.name}, scope=scope)
        elif record.channel and _contradicts(survey, record.channel, evaluation):
            seen = max(survey.carriers, key=lambda each: each.level)
            values = {"name": record.name, "band": between(seen.low, seen.high), "channel": hertz(record.channel)}
            yield Doubt("wrong-channel", record.pointer, values, "label", scope=scope)
    if evaluation.section == IN_BAND:
        yield from _too_faint(evaluation)


def _contradicts(survey: Survey, channel: float, evaluation: MaskEvaluation) -> bool:
    """A lopsided signal may lean towards a neighbour. A hopper that is hopping may be caught on any channels."""
    if not survey.channels or channel in survey.channels or _is_hopping(survey, evaluation):
        return False
    width = evaluation.measurements.equipment.width_of(channel)
    return all(
        abs(each.centre - channel) > each.least_width / 4 or _sits_on_another(each, channel, width)
        for each in survey.carriers
    )


def _sits_on_another(seen: SeenCarrier, channel: float, width: float | None) -> bool:
    """Wide channels overlap. A lopsided signal is narrower than its channel, and seldom centred on the next."""
    is_whole = seen.width >= thresholds.CARRIER_CORE * (width or math.inf)
    return is_whole and any(abs(other - seen.centre) < abs(other - channel) / 4 for other in seen.channels)


def _is_hopping(survey: Survey, evaluation: MaskEvaluation) -> bool:
    return evaluation.measurements.equipment.hops and len(survey.carriers) > 2 and not survey.is_one_hop


def _expected(item: ConvertedRecord, evaluation: MaskEvaluation, bandwidth: float) -> float | None:
    """The least that the carrier can read at the limit's plane, per a bandwidth."""
    equipment = evaluation.measurements.equipment
    if equipment.density is None:
        return None
    gain = item.gain + (min(equipment.gains, default=0) if item.record.is_radiated else 0)
    return equipment.density + gain + decibels(bandwidth / MEGAHERTZ)


def _crosses_silent_channels(
    item: ConvertedRecord, own: Survey, surveyed: Surveyed, evaluation: MaskEvaluation
) -> bool:
    """Whether no channel shows a carrier. For a channel beyond this sweep, those with the same labels are asked."""
    record = item.record
    if record.entry.notch or not any(map(own.crosses, own.levels)):
        return False
    alike = [(other, survey) for other, survey in surveyed if other.record.labels == record.labels]
    for channel in (
        [record.channel] if record.channel else (v.frequency for v in evaluation.measurements.equipment.carriers)
    ):
        crossing = [(item, own)] if own.crosses(channel) else [each for each in alike if each[1].crosses(channel)]
        if not crossing or not all(_is_silent(*each, channel, evaluation) for each in crossing):
            return False
    return True


def _is_silent(item: ConvertedRecord, survey: Survey, channel: float, evaluation: MaskEvaluation) -> bool:
    record, level = item.record, survey.levels[channel]
    if record.entry.notch or level.stands_out:
        return False
    # A carrier may be no stronger than the floor. A peak detector reads it well above its mean.
    slack = -thresholds.AGREEMENT if record.detector == "peak" else thresholds.AGREEMENT
    expected = _expected(item, evaluation, record.rbw)
    return expected is None or level.highest + item.offset + slack < expected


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


@checks.register
def channels_unmeasured(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    mode, channels = evaluation.setup.mode, len(evaluation.measurements.equipment.carriers)
    if channels < 2 or not evaluation.is_transmitting:
        return
    if found := list(_edges_unseen(evaluation)):
        yield from found
    elif mode and evaluation.setup.channel:
        yield from evaluation.once(_one_sided).get(mode, ())
    elif mode and evaluation.once(_modes) <= {mode} and not set(_edges(evaluation)) <= evaluation.once(_seen):
        values = {"field": field_name(evaluation.section), "mode": quoted(mode), "n": channels}
        yield Doubt("channels-unmeasured", evaluation.section, values)


def _edges(evaluation: MaskEvaluation) -> tuple[float, float]:
    declared = [carrier.frequency for carrier in evaluation.measurements.equipment.carriers]
    return min(declared), max(declared)


def _seen(evaluation: MaskEvaluation) -> set[float]:
    return {channel for each in surveys(evaluation.measurements, evaluation.section) for channel in each.channels}


def _edges_unseen(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    """A sweep without `channel` is of the channels that it shows. The others need a bound without it."""
    shown = {
        item: survey
        for item, survey in _surveyed(evaluation)
        if not item.record.channel and survey.channels and not _is_hopping(survey, evaluation)
    }
    for edge in _edges(evaluation) if shown else ():
        others = [item for item, survey in shown.items() if edge not in survey.channels]
        if not others or evaluation.setup.channel not in (None, edge) or _is_another_modes(edge, evaluation):
            continue
        for index, rest in enumerate(evaluation.bounds_with(dict.fromkeys(others))):
            item = next((each for each in others if index in evaluation.segments_in(each.record.band)), None)
            if item and (rest.uncovered or not rest.upper) and not _serves_its_own_side(edge, index, evaluation):
                seen = hertz(min(shown[item].channels, key=lambda each: abs(each - edge)))
                values = {"name": item.record.name, "seen": seen, "channel": hertz(edge)}
                yield Doubt("channels-unmeasured", item.record.pointer, values, "unseen", scope=[index])


def _serves_its_own_side(edge: float, index: int, evaluation: MaskEvaluation) -> bool:
    """Laboratories sweep each side of the band on the nearest channel, so a segment on the far side needs no more."""
    segment, (lowest, highest) = evaluation.mask.segments[index], _edges(evaluation)
    is_far_side = segment.high <= lowest < edge or edge < highest <= segment.low
    return is_far_side and edge in evaluation.once(_seen)


def _is_another_modes(edge: float, evaluation: MaskEvaluation) -> bool:
    """A mode may only be the laboratory's name for a channel, and a wider mode has edges of its own."""
    if evaluation.setup.mode in evaluation.once(_one_sided):
        return False
    found = evaluation.once(_by_record)
    others = (v.record for v in evaluation.all_items if v.record.entry.mode not in (None, evaluation.setup.mode))
    return any(each.channel == edge or (each in found and edge in found[each].channels) for each in others)


def _modes(evaluation: MaskEvaluation) -> set[str | None]:
    return {item.record.entry.mode for item in evaluation.all_items if not item.record.entry.omitted}


def _one_sided(evaluation: MaskEvaluation) -> dict[str, list[Doubt]]:
    """By mode. Unless another mode is on both edges, a mode may only be the laboratory's name for the channel."""
    edges = set(_edges(evaluation))
    measured: dict[str, set[float | None]] = defaultdict(set)
    found = evaluation.once(_by_record)
    for record in (item.record for item in evaluation.all_items):
        shown = {record.channel} if record.channel else found[record].channels if record in found else None
        if shown and record.entry.mode:
            measured[record.entry.mode] |= shown
    if not any(edges <= channels for channels in measured.values()):
        return {}
    doubts = {}
    for mode, own in measured.items():
        # A wider mode has edges of its own, further in.
        if (len(own) == 1 or len(own & edges) == 1) and not edges <= own:
            values = {"mode": quoted(mode), "channels": joined(str(hertz(edge)) for edge in sorted(edges - own))}
            doubts[mode] = [Doubt("channels-unmeasured", evaluation.section, values, "one_sided")]
    return doubts
