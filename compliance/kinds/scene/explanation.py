"""What a report tells about a scene's rate, and the power that would pass."""

from functools import partial

from compliance.base.facts import Explanation, dbm, term
from compliance.kinds.scene import figures
from compliance.kinds.scene.rates import DEEPEST_CUT, LocationRates, percent
from compliance.kinds.scene.study import Study
from compliance.kinds.scene.terms import Terms
from compliance.quantities import Dimension, Quantity
from compliance.text import Text, joined


def explain(study: Study, found: LocationRates, terms: Terms, with_drawings: bool) -> Explanation:
    interferer, required = study.interferer, study.scene.required_rate
    power = max(interferer.powers)
    details = {
        "mean_rate": percent(found.at_highest_level.mean()),
        "worst_position_rate": percent(found.deciding),
        "worst_combination_rate": percent(found.at_highest_level.min()),
        "noise": dbm(study.noise),
    }
    if study.scene.radar:
        details["echo"] = dbm(min(study.echoes))
    if required and found.deciding < required and (cut := found.cut_to_meet(required)) is not None:
        details["highest_power"] = dbm(power - cut)
    cell = joined([str(dbm(power)), figures.offset_name(max(interferer.offsets, key=lambda each: each.value))])
    return Explanation(
        where=Text("worst cell: {cell}", "最悪条件: {cell}", cell=cell) if len(interferer.levels) > 1 else None,
        remedy=partial(_remedy, found, power, required) if required else None,
        details=details,
        notes=_notes(study, terms),
        tables=figures.tables(study, found),
        drawings=figures.maps(study, found, cell) if with_drawings else (),
    )


def _remedy(found: LocationRates, power: float, required: float) -> Text:
    if (cut := found.cut_to_meet(required)) is None:
        return Text(
            "no power would do: with the interferer {cut} dB weaker the rate is still {rate}; "
            "strengthen the wanted signal, or leave out the places that it does not serve",
            "与干渉局の電力を {cut} dB 下げても場所率は {rate} で、電力の低減では適合しません。"
            "希望波を強くするか、希望波が届かない場所を除いてください",
            cut=DEEPEST_CUT,
            rate=percent(found.after_cuts[-1]).rounded_down(),
        )
    highest = dbm(power - cut).rounded_down()
    return Text(
        "cut the interferer's power to {power} or less", "与干渉局の電力を {power} 以下にしてください", power=highest
    )


def _notes(study: Study, terms: Terms) -> list[Text]:
    notes = [
        Text(
            "receivers: {places:,}; combinations: {combinations:,}; reflections: up to {reflections}",
            "受信点 {places:,} 点、組合せ {combinations:,} 通り、反射 {reflections} 回まで",
            places=len(study.places.points),
            combinations=study.combinations,
            reflections=study.scene.reflections,
        )
    ]
    if skipped := len(study.places.kept) - len(study.places.points):
        words = Text(
            "places left out, being in a block or listed twice: {n:,}",
            "ブロック内又は重複のため {n:,} 点を除外しました",
            n=skipped,
        )
        notes.append(words)
    for name in study.scene.material_names:
        material = term(terms.materials)[name]
        words = Text(
            "{name}: permittivity {permittivity:g}, conductivity {conductivity} ({source})",
            "{name}: 比誘電率 {permittivity:g}、導電率 {conductivity}({source})",
            name=name,
            permittivity=material.permittivity,
            conductivity=Quantity(material.conductivity_at(study.frequency), Dimension.CONDUCTIVITY),
            source=terms.materials_source,
        )
        notes.append(words)
    return notes
