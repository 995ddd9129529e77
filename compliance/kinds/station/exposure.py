"""The exposure ratio around a station: calculated where the formula holds, else measured."""

from dataclasses import replace

from compliance.antennas.antenna import Antenna
from compliance.base.doubts import Doubt
from compliance.base.facts import Fact, Question, need, numbered, term
from compliance.base.figures import Plan
from compliance.kinds.station import doubts, maps
from compliance.kinds.station.buried import unread_factor
from compliance.kinds.station.calculation import calculated
from compliance.kinds.station.measured import measured_facts, unmeasured
from compliance.kinds.station.model import Station, Terms
from compliance.kinds.station.second_looks import in_near_field
from compliance.kinds.station.site import Layout, clearance, emitter_name, lay_out
from compliance.physics.places import Area
from compliance.physics.search import VERDICT_TOLERANCE, fence_distance, worst_place
from compliance.quantities import Quantity
from compliance.text import Text


def exposure_ratio(station: Station, question: Question[Terms]) -> list[Fact]:
    layout = lay_out(station, question.terms, question.context)
    need(station.installation, "/installation")
    facts = _calculation(station, layout, question)
    if station.measured:
        facts = _with_measurements(facts, station, layout, question)
    if station.installation == "buried":
        layout.notes.append(unread_factor(term(question.terms.buried)))
    for fact in facts:
        fact.explanation.notes = [*fact.explanation.notes, *layout.notes]
    facts += _without_limits(station, layout)
    if question.context.drawings and not any(
        isinstance(each, Plan) for fact in facts for each in fact.explanation.drawings
    ):
        plan = maps.plan_and_cuts(station, layout, term(question.limit).value / 100, None)
        facts[0].explanation.drawings = [*facts[0].explanation.drawings, *plan]
    return facts


def _without_limits(station: Station, layout: Layout) -> list[Fact]:
    facts = []
    for index, (emitter, source) in enumerate(zip(station.emitters or (), layout.site.sources, strict=True)):
        if not any(source.weights):
            pointer = f"/emitters/{index}/frequency"
            lacking = doubts.no_limit(pointer, emitter.frequency)
            facts.append(Fact(None, pointer, emitter_name(emitter, index), doubts=lacking))
    return facts


def _calculation(station: Station, layout: Layout, question: Question[Terms]) -> list[Fact]:
    near = {index for index, area in enumerate(layout.areas) if _touches_an_antenna(area, layout)}
    facts = [_too_near(station, layout, index) for index in sorted(near)]
    clear = [area for index, area in enumerate(layout.areas) if index not in near]
    if clear and any(any(source.weights) for source in layout.site.sources):
        outside = _outside_the_formula(station, layout, question.terms)
        facts.append(calculated(station, layout, clear, question, outside))
    return facts


def _with_measurements(facts: list[Fact], station: Station, layout: Layout, question: Question[Terms]) -> list[Fact]:
    """Measurement is the last step of the official order, so it settles what calculation does not pass."""
    profiles = measured_facts(station, layout.site_with(Antenna.as_claimed), question)
    limit = term(question.limit).value
    open_areas = layout.areas
    stops = {doubt.code for fact in facts for doubt in fact.doubts if doubt.effect.stops_a_pass}
    if stops <= {doubts.near_field.code}:
        open_areas = [area for area in open_areas if 100 * worst_place(layout.site, [area]).ratio > limit]
    # The near field has hot spots of its own, even in an area that the formula passes.
    bounds = ((area, in_near_field(layout.site.scaled(100 / limit), [area])) for area in layout.areas)
    close_areas = [area for area, near in bounds if near and near.bound > VERDICT_TOLERANCE]
    if not open_areas and not close_areas:
        return [*facts, *profiles.values()]
    shares = {place: fact.value.value / limit for place, fact in profiles.items() if isinstance(fact.value, Quantity)}
    close_by = replace(layout.site, near_field=True)
    if lacking := unmeasured(layout.site, open_areas, shares) or unmeasured(close_by, close_areas, shares):
        for fact in facts:
            fact.explanation.notes = [*fact.explanation.notes, lacking]
        return [*facts, *profiles.values()]
    for value in (fact.value for fact in facts if fact.value):
        note = Text(
            "measurements replace the calculation, which gave {value}",
            "算出値 {value} に代えて測定値で評価しました",
            value=value,
        )
        layout.notes.append(note)
    return list(profiles.values())


def _touches_an_antenna(area: Area, layout: Layout) -> bool:
    site = layout.site
    return any(clearance(site, source, area) < site.nearest * (1 - 1e-9) for source in site.sources)


def _too_near(station: Station, layout: Layout, index: int) -> Fact:
    area = layout.areas[index]
    fence = fence_distance(layout.site, [area.floor]) if area.bearing is None else 0.0
    pointer, subject = "/accessible", None
    if station.accessible:
        pointer, subject = (
            f"/accessible/{index}",
            numbered(Text("place", "場所"), index, station.accessible[index].name),
        )
    touches = doubts.touches_antenna(pointer, layout.site.nearest, fence if fence > area.inner else None)
    return Fact(None, pointer, subject, doubts=touches)


def _outside_the_formula(station: Station, layout: Layout, terms: Terms) -> list[Doubt]:
    if station.installation == "buried":
        return doubts.outside_the_study(station, term(terms.buried))
    return doubts.below_ground(station, [area.floor for area in layout.areas])
