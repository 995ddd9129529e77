"""Satellite-broadcast home distribution equipment."""

from collections.abc import Collection
from typing import Literal

from compliance.base.facts import Fact, FactType, Kind, Question
from compliance.base.fields import Declaration, optional, required
from compliance.evidence.body import Body, Equipment, Section
from compliance.evidence.entries import Entry, entries
from compliance.evidence.mask import mask_facts
from compliance.evidence.plan import Survey
from compliance.evidence.terms import EmissionTerms
from compliance.evidence.trial import trials
from compliance.text import Text

Part = Literal[
    "booster", "splitter", "lnb", "mixer", "separator", "tap", "outlet", "cable", "receiver", "system", "other"
]


class SatelliteIF(Declaration):
    """Equipment that carries a satellite broadcast's intermediate frequency through a building."""

    kind: Literal["satellite-if"] = required("The kind of declaration.", "satellite-if")
    equipment: Part | None = optional("What the equipment is.", "booster")
    shielded: bool | None = optional("Whether the equipment is shielded.", True)
    hand_twisted_joints: bool | None = optional("Whether any cable is joined by twisting.", False)
    leakage: list[Entry] | None = entries("Measured leakage, as power or field strength.")


def _body(equipment: SatelliteIF, question: Question[EmissionTerms]) -> Body:
    return Body({"/leakage": Section("transmitting", equipment.leakage)}, Equipment(), question.context.files)


def _surveys(equipment: SatelliteIF, question: Question[EmissionTerms], _: Collection[str]) -> list[Survey]:
    body = _body(equipment, question)
    return [Survey(trial) for trial in trials(body, "/leakage", question.mask, question.terms, None)]


def _leakage(equipment: SatelliteIF, question: Question[EmissionTerms]) -> list[Fact]:
    facts = mask_facts(_body(equipment, question), "/leakage", question)
    if equipment.shielded is False or equipment.hand_twisted_joints:
        note = Text(
            "the 2017 study found that unshielded equipment and hand-twisted joints cause interference",
            "2017 年の検討では、非シールド品や手ひねり接続が干渉の原因となることが確認されています",
        )
        for fact in facts + [fact.lower for fact in facts if fact.lower]:
            fact.account.notes = [*fact.account.notes, note]
    return facts


KIND = Kind(
    SatelliteIF,
    EmissionTerms,
    {"leakage": FactType(_leakage, "mask", Text("the bounds that `leakage` gives", "`leakage` から求めた上限と下限"))},
    planners={"leakage": _surveys},
)
