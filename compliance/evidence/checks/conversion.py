"""Whether a level can be converted to the power that the limit binds."""

from collections.abc import Iterator

from compliance.base.catalogue import Effect
from compliance.base.doubts import Doubt
from compliance.base.facts import hertz, metres
from compliance.evidence.checks import checks
from compliance.evidence.evaluation import MaskEvaluation
from compliance.physics.maths import SPEED_OF_LIGHT


@checks.register
def raw_level(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    for record in (item.record for item in evaluation.items) if evaluation.terms.leakage else ():
        if record.is_field or record.entry.plane or record.entry.correction:
            continue
        certain = record.unit == "dBuV" or (record.trace is not None and record.trace.raw.instrument is not None)
        if certain or record.trace:
            values = {"name": record.name}
            effect = None if certain else Effect.WARNS
            yield Doubt(
                "raw-level", record.pointer, values, own_effect=effect, scope=evaluation.segments_in(record.band)
            )


@checks.register
def cable_length(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    for record in (item.record for item in evaluation.items):
        if record.correction.tables and any(table.lacks_length for table in record.correction.tables):
            values = {"name": record.name}
            yield Doubt(
                "cable-length", f"{record.pointer}/correction", values, scope=evaluation.segments_in(record.band)
            )


@checks.register
def correction_column(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    for record in (item.record for item in evaluation.items):
        for question in record.correction.questions:
            values = {"name": record.name, "question": question}
            yield Doubt(
                "correction-column", f"{record.pointer}/correction", values, scope=evaluation.segments_in(record.band)
            )


@checks.register
def test_distance(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    if not evaluation.has_radiated:
        return
    aperture, usual = evaluation.measurements.equipment.aperture, evaluation.terms.test_distance
    if not (aperture and usual):
        return
    for record in (item.record for item in evaluation.items):
        distance = record.entry.distance
        if distance is None or distance >= usual or record.entry.close_proximity:
            continue
        for index in evaluation.segments_in(record.band):
            frequency = min(record.band[1], evaluation.mask.segments[index].high)
            if distance < (far_field := 2 * aperture**2 * frequency / SPEED_OF_LIGHT):
                values = {
                    "name": record.name,
                    "distance": metres(distance),
                    "frequency": hertz(frequency),
                    "least": metres(min(usual, far_field)).rounded_up(),
                }
                yield Doubt("test-distance", f"{record.pointer}/distance", values, scope=[index])
