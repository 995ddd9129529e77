"""Entries of evidence that may have been meant otherwise. They serve every kind that has masks.

Each reading looks at the masks that were judged, since the same entry converts differently for each rule.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from operator import itemgetter
from typing import Any

from compliance.base import thresholds
from compliance.base.doubts import Doubt
from compliance.base.facts import Question, db, dbi
from compliance.base.second_readings import Rewrite, SecondReadings
from compliance.evidence.evaluation import MaskEvaluation
from compliance.evidence.mask import judged_masks, subject_of
from compliance.evidence.measurements import IN_BAND, Record
from compliance.evidence.planes import ConvertedRecord, convert
from compliance.evidence.power import Shortfall, shortfall
from compliance.evidence.survey import Survey
from compliance.evidence.surveys import surveys
from compliance.quantities import Dimension, Quantity, decibels

_SAME_OFFSET = 0.05  # dB
_MASKS = ("in_band_emissions", "unwanted_emissions", "receiver_emissions", "leakage")

second_readings = SecondReadings()


def _rewrite(
    code: str, record: Record, rise: float, keys: Mapping[str, object], at: str = "", **more: object
) -> Rewrite:
    """New values for keys of a record's entry, which raise its levels by `rise` dB."""
    doubt = Doubt(code, record.pointer + at, {"name": record.name, "rise": db(rise), **more})
    return Rewrite(doubt, {f"{record.pointer}/{key}": value for key, value in keys.items()}, worst_rise=rise)


def _deciding_first(evaluation: MaskEvaluation) -> list[ConvertedRecord]:
    """Of the several traces of one entry a warning names the first, so those nearest to a limit come first."""
    margins: dict[ConvertedRecord, float] = {}
    for segment, bounds in zip(evaluation.mask.segments, evaluation.bounds, strict=True):
        if top := bounds.upper:
            item, margin = evaluation.source_of(top.source), segment.limit - top.level
            margins[item] = min(margin, margins.get(item, margin))
    return sorted(evaluation.items, key=lambda item: margins.get(item, float("inf")))


def _corrected_records(question: Question[Any]) -> Iterator[Record]:
    for evaluation in judged_masks(question.context):
        if evaluation.measurements.has_corrections:
            yield from (item.record for item in _deciding_first(evaluation) if item.record.entry.correction)


def _correction_plus(record: Record, rise: float) -> Mapping[str, object]:
    given = record.entry.correction
    return {"correction": [*(given if isinstance(given, list) else [given] if given else []), f"{rise:.9f} dB"]}


@second_readings.register(only=_MASKS)
def duty_missing(_: object, question: Question[Any]) -> Iterator[Rewrite]:
    """A mean level may average over the gaps between bursts, as the measured power does."""
    for evaluation in judged_masks(question.context):
        duty = evaluation.measurements.equipment.duty
        if not duty or duty == 1:
            return
        if evaluation.mask.peak or not evaluation.is_transmitting:
            continue
        for record in (item.record for item in _deciding_first(evaluation) if item.measurement):
            if record.detector != "peak" and record.entry.duty is None:
                percent = Quantity(100 * duty, Dimension.PERCENT)
                yield _rewrite("duty-missing", record, -decibels(duty), {"duty": duty}, duty=percent)


@second_readings.register(only=_MASKS)
def negative_correction(_: object, question: Question[Any]) -> Iterator[Rewrite]:
    """A negative value that is not named a gain may be a loss with the wrong sign."""
    for record in _corrected_records(question):
        if negative := sum(min(value, 0) for value in record.correction.bare):
            keys = _correction_plus(record, -2 * negative)
            yield _rewrite("negative-correction", record, -2 * negative, keys, "/correction", value=db(negative))


@second_readings.register(only=_MASKS)
def offset_twice(_: object, question: Question[Any]) -> Iterator[Rewrite]:
    """The analyser may already have taken off the gain that `correction` takes off."""
    rises = {record: rise for record in _corrected_records(question) if (rise := -_repeated(record)) > 0}
    for record in rises:
        # The traces of one entry share its correction.
        rise = max(each for other, each in rises.items() if other.pointer == record.pointer)
        yield _rewrite("offset-twice", record, rise, _correction_plus(record, rise), "/correction")


def _repeated(record: Record) -> float:
    """The lowest part of an entry's correction that the analyser may have applied too."""
    if record.trace is None:
        return 0.0
    trace, correction = record.trace.raw, record.correction
    if trace.transducer:
        tabled = sum(min(float(table.decibels.min()), 0) for table in correction.tables)
        return tabled + sum(min(value, 0) for value in correction.typed)
    parts = (*correction.typed, sum(correction.typed))
    return next((value for value in parts if abs(value - trace.level_offset) <= _SAME_OFFSET), 0.0)


@second_readings.register(only=_MASKS)
def gain_out_of_band(_: object, question: Question[Any]) -> Iterator[Rewrite]:
    """An antenna with less than 0 dBi in its band may have 0 dBi at a spur."""
    for evaluation in judged_masks(question.context):
        if evaluation.terms.plane != "eirp" or evaluation.section == IN_BAND:
            continue
        if not any(item.gain < 0 for item in evaluation.items):
            continue
        rewrites = [
            _rewrite("gain-out-of-band", item.record, -item.gain, {"gain": 0.0}, gain=dbi(item.gain))
            for item in _deciding_first(evaluation)
            if item.gain < 0 and item.record.entry.gain is None
        ]
        # A receiver's mask has a row for the band itself, where the gain does hold.
        carriers = evaluation.measurements.equipment.carriers
        in_band = {index for carrier in carriers for index in evaluation.segments_in(carrier.band)}
        for index in (each for each in evaluation.everywhere if each not in in_band):
            yield from (each._replace(subject=subject_of(evaluation, index).key) for each in rewrites)


@second_readings.register(only=_MASKS)
def plane_unstated(_: object, question: Question[Any]) -> Iterator[Rewrite]:
    """Where the power was measured over the air, an entry without `plane` may have been too."""
    for evaluation in judged_masks(question.context):
        equipment, terms = evaluation.measurements.equipment, evaluation.terms
        if equipment.plane == "port" or not equipment.gains:
            return
        for item in _deciding_first(evaluation):
            record, entry = item.record, item.record.entry
            if not item.measurement or entry.plane or record.is_field:
                continue
            keys: dict[str, object] = {"plane": equipment.plane}
            if entry.gain is None and terms.plane == "port":
                keys["gain"] = min(equipment.gains)  # away from the band, too, it is the best guess
            radiated = convert(replace(record, entry=entry.model_copy(update=keys)), 0, terms, equipment.gains)
            if (rise := radiated.offset - item.offset) > 0:
                yield _rewrite("plane-unstated", record, rise, keys, plane=equipment.plane)


@second_readings.register(only=_MASKS)
def carrier_under_power(_: object, question: Question[Any]) -> Iterator[Rewrite]:
    """A carrier far under the measured power may have passed an attenuator that `correction` leaves out."""
    for evaluation in judged_masks(question.context):
        rises = evaluation.once(_forgotten) if evaluation.measurements.has_files else {}
        for record in (item.record for item in (_deciding_first(evaluation) if rises else ())):
            if found := rises.get(record.pointer):
                rise, shown = found
                yield _rewrite("carrier-under-power", record, rise, _correction_plus(record, rise), shown=shown.name)


def _forgotten(evaluation: MaskEvaluation) -> dict[str, tuple[float, Record]]:
    """By entry, the dB that its levels may lack, with the file whose carrier says so."""
    measurements = evaluation.measurements
    alike: dict[tuple[object, frozenset[float]], list[tuple[Shortfall, Survey]]] = {}
    for survey in surveys(measurements, evaluation.section):
        if gap := shortfall(survey, measurements.equipment, evaluation.terms):
            alike.setdefault((_path(survey.record), survey.channels), []).append((gap, survey))
    found: dict[str, tuple[Shortfall, Record]] = {}
    by_path: dict[object, list[tuple[Shortfall, Record]]] = {}
    for (path, channels), group in alike.items():
        # The other polarisation, another bearing or a weaker mode reads lower, so the strongest counts.
        gap, strongest = min(group, key=itemgetter(0))
        shown = gap, strongest.record_at(gap.channel)
        by_path.setdefault(path, []).append(shown)
        if channels and gap.least >= thresholds.FORGOTTEN_LOSS:
            found |= {record.pointer: shown for _, survey in group for record in survey.records}
    # Files that show no carrier went through the same attenuator, unless some carrier on their path reads right.
    for record in (item.record for item in evaluation.all_items if item.record.trace and not item.record.entry.notch):
        least = min(by_path.get(_path(record), ()), key=itemgetter(0), default=None)
        if least and least[0].least >= thresholds.FORGOTTEN_LOSS:
            found.setdefault(record.pointer, least)
    return {pointer: (gap.likely, record) for pointer, (gap, record) in found.items()}


def _path(record: Record) -> object:
    """What tells one way from the equipment to the analyser from another."""
    return record.entry.port, record.is_radiated, repr(record.entry.correction)
