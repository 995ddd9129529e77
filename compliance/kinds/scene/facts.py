"""The location rate of a scene, against the rate that its author requires."""

from typing import TYPE_CHECKING

from compliance.base.facts import Explanation, Fact, Question, dbm, need, not_declared, term
from compliance.kinds.scene import doubts
from compliance.kinds.scene.model import Scene
from compliance.kinds.scene.terms import Terms
from compliance.quantities import Dimension, Quantity, decibels
from compliance.text import Text, joined

if TYPE_CHECKING:
    from compliance.kinds.scene.study import Study


def location_rate(scene: Scene, question: Question[Terms]) -> list[Fact]:
    # These bring numpy.
    from compliance.kinds.scene import figures
    from compliance.kinds.scene.omissions import aimed_at_receivers, omissions
    from compliance.kinds.scene.study import Study
    from compliance.kinds.scene.survey import DEEPEST_CUT, survey, worst_position_rate

    interferer = need(scene.interferer, "/interferer")
    if not (scene.room or scene.ground):
        return [_either("/room", "ground")]
    if not (scene.wanted or scene.radar):
        return [_either("/wanted", "radar")]
    study = Study(scene, question.terms)
    found = survey(study, interferer.levels, question.context.progress)
    rates, power = found.rates[max(interferer.levels)], max(interferer.powers)
    rate = _percent(worst_position_rate(rates))

    fact = Fact(
        None,
        "/required_rate",
        explanation=Explanation(notes=_notes(study, question.terms), tables=figures.tables(study, found)),
    )
    fact.explanation.details = details = {
        "mean_rate": _percent(rates.mean()),
        "worst_position_rate": rate,
        "worst_combination_rate": _percent(rates.min()),
        "noise": dbm(study.noise),
    }
    if scene.radar:
        details["echo"] = dbm(min(study.echoes))
    offset = figures.offset_name(max(interferer.offsets, key=lambda each: each.value))
    cell = joined([str(dbm(power)), offset])
    if len(interferer.levels) > 1:
        fact.explanation.where = Text("worst cell: {cell}", "最悪条件: {cell}", cell=cell)
    if question.context.drawings:
        fact.explanation.drawings = figures.maps(study, found, cell)
    if scene.required_rate is None:
        so_far = Text("the scene gives {rate}", "このシーンの場所率は {rate} です", rate=rate.rounded_down())
        fact.doubts = not_declared("/required_rate", so_far)
        return [fact]

    fact.value, fact.limit = rate, _percent(scene.required_rate)
    counted = omissions(study, rate.value, scene.required_rate)
    aimed = aimed_at_receivers(study, rate.value, scene.required_rate)
    fact.doubts = [
        *(doubts.aimed_away(*aimed) if aimed else ()),
        *doubts.coarse_azimuths(interferer),
        *doubts.few_paths(scene),
        *doubts.long_wavelength(scene, study.frequency),
        *doubts.few_places(study.places.distinct),
        *doubts.shadowed_interferer(found.reached.tolist()),
        *doubts.unlikely_figure(scene, study.noise - decibels(study.share)),
        *doubts.absorbing_air(counted.in_air, counted.absorption),
        *doubts.leaking_blocks(counted.through_blocks),
        *doubts.later_reflections(counted.reflected),
    ]
    cut = found.cut_to_meet(scene.required_rate)
    if cut is None:
        advice = Text(
            "no power would do: with the interferer {cut} dB weaker the rate is still {rate}; "
            "strengthen the wanted signal, or leave out the places that it does not serve",
            "与干渉局の電力を {cut} dB 下げても場所率は {rate} で、電力の低減では適合しません。"
            "希望波を強くするか、希望波が届かない場所を除いてください",
            cut=DEEPEST_CUT,
            rate=_percent(found.after_cuts[-1]).rounded_down(),
        )
    else:
        highest = dbm(power - cut)
        if rate.value < scene.required_rate:
            details["highest_power"] = highest
        advice = Text(
            "cut the interferer's power to {power} or less",
            "与干渉局の電力を {power} 以下にしてください",
            power=highest.rounded_down(),
        )
    fact.explanation.remedy = lambda: advice
    return [fact]


def _either(pointer: str, other: str) -> Fact:
    words = Text("or `{other}` in its place", "又は代わりに `{other}` を記載してください", other=other)
    return Fact(None, pointer, doubts=not_declared(pointer, words))


def _percent(value: float) -> Quantity:
    return Quantity(float(value), Dimension.PERCENT)


def _notes(study: "Study", terms: Terms) -> list[Text]:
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
