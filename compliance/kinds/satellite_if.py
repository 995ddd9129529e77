"""Satellite-broadcast home distribution equipment."""

from collections.abc import Collection, Sequence
from functools import partial
from typing import Literal

from compliance.base.facts import Context, Fact, FactType, Kind, Question
from compliance.base.fields import Declaration, optional, required
from compliance.base.parts import WithResults
from compliance.evidence.entries import Entry, entries
from compliance.evidence.evaluation import evaluations
from compliance.evidence.mask import mask_facts
from compliance.evidence.measurements import Equipment, Measurements, Section
from compliance.evidence.results.source import Results, results_field
from compliance.evidence.second_readings import second_readings
from compliance.evidence.terms import EmissionTerms
from compliance.text import Text

Part = Literal[
    "booster", "splitter", "lnb", "mixer", "separator", "tap", "outlet", "cable", "receiver", "system", "other"
]

_LEAKY_PARTS = Text(
    "the 2017 study found that unshielded equipment and hand-twisted joints cause interference",
    "2017 年の検討では、非シールド品や手ひねり接続が干渉の原因となることが確認されています",
)


class SatelliteIF(Declaration):
    """Equipment that carries a satellite broadcast's intermediate frequency through a building."""

    kind: Literal["satellite-if"] = required("The kind of declaration.", "satellite-if")
    equipment: Part | None = optional("What the equipment is.", "booster")
    shielded: bool | None = optional("Whether the equipment is shielded.", True)
    hand_twisted_joints: bool | None = optional("Whether any cable is joined by twisting.", False)
    leakage: list[Entry] | None = entries("Measured leakage, as power or field strength.")
    results: Results | None = results_field()


def _measurements(equipment: SatelliteIF, question: Question[EmissionTerms]) -> Measurements:
    return Measurements({"/leakage": Section("transmitting", equipment.leakage)}, Equipment(), question.context.files)


def _masks_to_plan(equipment: SatelliteIF, question: Question[EmissionTerms], _: Collection[str]) -> Sequence[object]:
    from compliance.evidence.plan import MaskToPlan

    measurements = _measurements(equipment, question)
    return [
        MaskToPlan(evaluation)
        for evaluation in evaluations(measurements, "/leakage", question.mask, question.terms, None)
    ]


def _leakage(equipment: SatelliteIF, question: Question[EmissionTerms]) -> list[Fact]:
    notes = [_LEAKY_PARTS] if equipment.shielded is False or equipment.hand_twisted_joints else []
    return mask_facts(_measurements(equipment, question), "/leakage", question, notes=notes)


def _add_results(equipment: SatelliteIF, context: Context) -> WithResults:
    from compliance.evidence.results.levels import add_levels  # brings the reader of tables
    from compliance.evidence.results.review import review
    from compliance.evidence.results.rows import Tables

    tables = Tables(equipment.results or [], context, [], None)
    lists, levels = add_levels(tables, tables.rows, equipment, ["leakage"])
    added = equipment.model_copy(update=lists)
    return WithResults(added, tables.origins, partial(review, tables, levels, ()), tables.errors)


KIND = Kind(
    SatelliteIF,
    EmissionTerms,
    {"leakage": FactType(_leakage, "mask", Text("the bounds that `leakage` gives", "`leakage` から求めた上限と下限"))},
    load_planners=lambda: {"leakage": _masks_to_plan},
    second_readings=second_readings,
    add_results=_add_results,
)
