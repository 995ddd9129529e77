"""The exposure ratio around a station: calculated where the formula holds, else measured."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from compliance import caps
from compliance.base.doubts import Doubt
from compliance.base.facts import Explanation, Fact, Question, hertz, metres, need, numbered, supply, term
from compliance.kinds.station import maps
from compliance.kinds.station.buried import outside_the_study, unread_factor
from compliance.kinds.station.calculation import calculate, in_near_field, search
from compliance.kinds.station.checks import checks
from compliance.kinds.station.explanation import explain_calculation, explain_worst_place
from compliance.kinds.station.measured import measured_facts, unmeasured
from compliance.kinds.station.model import Station, Terms
from compliance.kinds.station.places import ratio_at, share
from compliance.kinds.station.site import Layout, TooManyCornersError, clearance, emitter_name, lay_out
from compliance.physics.places import Area
from compliance.physics.search import VERDICT_TOLERANCE, fence_distance
from compliance.quantities import Quantity
from compliance.text import Text

_CALCULATED = "/emitters"  # the pointer of the calculation's fact


def exposure_ratio(station: Station, question: Question[Terms]) -> list[Fact]:
    try:
        layout = lay_out(station, question.terms, question.context)
    except TooManyCornersError:
        values = {"corners": f"{caps.CORNERS_IN_ALL:,}", "crossings": f"{caps.CROSSINGS:,}"}
        doubt = Doubt("unfinished-search", "/accessible", values, wording="too_many_corners")
        return [Fact(None, "/accessible", doubts=[doubt])]
    need(station.installation, "/installation")
    facts = _by_calculation(station, layout, question)
    if station.measured:
        facts = _with_measurements(facts, station, layout, question)
    unread = [unread_factor(term(question.terms.buried))] if station.installation == "buried" else []
    facts = [*_with_notes(facts, [*layout.notes, *unread]), *_without_limits(station, layout)]
    if question.context.drawings and all(fact.pointer != _CALCULATED for fact in facts):
        facts[0] = _with_plan(facts[0], station, layout, term(question.limit).value / 100)
    return facts


def _with_notes(facts: Sequence[Fact], notes: Sequence[Text]) -> list[Fact]:
    def explain(fact: Fact) -> Explanation:
        explanation = fact.explained()
        return explanation._replace(notes=[*explanation.notes, *notes])

    return [fact._replace(explain=partial(explain, fact)) for fact in facts]


def _with_plan(fact: Fact, station: Station, layout: Layout, limit: float) -> Fact:
    """The calculation's fact carries the plan. Without one, another fact does."""

    def explain() -> Explanation:
        explanation = fact.explained()
        return explanation._replace(drawings=[*explanation.drawings, *maps.plan_and_cuts(station, layout, limit, None)])

    return fact._replace(explain=explain)


def _without_limits(station: Station, layout: Layout) -> list[Fact]:
    facts = []
    for index, (emitter, source) in enumerate(zip(station.emitters or (), layout.site.sources, strict=True)):
        if not any(source.weights):
            pointer = f"/emitters/{index}/frequency"
            doubt = Doubt("no-limit", pointer, {"frequency": hertz(emitter.frequency)})
            facts.append(Fact(None, pointer, emitter_name(emitter, index), doubts=[doubt]))
    return facts


def _by_calculation(station: Station, layout: Layout, question: Question[Terms]) -> list[Fact]:
    """One fact for each place that touches an antenna, and one for all the others."""
    context = question.context
    # A second reading must search the same places. If it moves an antenna into one, that is a pass lost.
    touching = context.parsed.setdefault(
        _touches_an_antenna, [index for index, area in enumerate(layout.areas) if _touches_an_antenna(area, layout)]
    )
    facts = [_too_near(station, layout, index, context.is_second_reading) for index in touching]
    clear = [area for index, area in enumerate(layout.areas) if index not in touching]
    if not clear or not any(any(source.weights) for source in layout.site.sources):
        return facts
    calculation = calculate(station, layout, clear, question)
    outside = _outside_the_formula(station, layout, question.terms)
    explain = partial(explain_worst_place if outside else explain_calculation, calculation, context.drawings)
    value = ratio_at(layout.site, calculation.sums)
    near = None if outside or context.is_second_reading else calculation.near
    bound = share(near.ratio * calculation.limit) if near else None
    return [*facts, Fact(value, _CALCULATED, doubts=outside or checks.run(calculation), explain=explain, bound=bound)]


def _with_measurements(facts: list[Fact], station: Station, layout: Layout, question: Question[Terms]) -> list[Fact]:
    """Measurement is the last step of the official order, so it settles what calculation does not pass."""
    profiles, limit = measured_facts(station, layout.as_claimed(), question), term(question.limit).value
    open_areas, close_areas = _unsettled_areas(facts, layout, question)
    if not open_areas and not close_areas:
        return [*facts, *profiles.values()]
    shares = {place: fact.value.value / limit for place, fact in profiles.items() if isinstance(fact.value, Quantity)}
    close_by = replace(layout.site, near_field=True)
    if lacking := unmeasured(layout.site, open_areas, shares) or unmeasured(close_by, close_areas, shares):
        return [*_with_notes(facts, [lacking]), *profiles.values()]
    layout.notes.extend(
        Text(
            "measurements replace the calculation, which gave {value}",
            "算出値 {value} に代えて測定値で評価しました",
            value=fact.value,
        )
        for fact in facts
        if fact.value
    )
    return list(profiles.values())


def _unsettled_areas(facts: Sequence[Fact], layout: Layout, question: Question[Terms]) -> tuple[list[Area], list[Area]]:
    """The areas that the formula does not pass, and those that the near-field bound does not."""
    site, open_areas = layout.site.scaled(100 / term(question.limit).value), layout.areas
    verdict_only = question.context.is_second_reading
    if {doubt.code for fact in facts for doubt in fact.doubts if doubt.effect.stops_a_pass} <= {"near-field"}:
        open_areas = [area for area in open_areas if search(site, [area], verdict_only).ratio > 1]
    # The near field has hot spots of its own, even in an area that the formula passes.
    bounds = ((area, in_near_field(site, [area], verdict_only)) for area in layout.areas)
    return open_areas, [area for area, near in bounds if near and near.bound > VERDICT_TOLERANCE]


def _touches_an_antenna(area: Area, layout: Layout) -> bool:
    site = layout.site
    return any(clearance(site, source, area) < site.nearest * (1 - 1e-9) for source in site.sources)


def _too_near(station: Station, layout: Layout, index: int, verdict_only: bool) -> Fact:
    area, pointer, subject = layout.areas[index], "/accessible", None
    if station.accessible:
        pointer, subject = f"{pointer}/{index}", numbered(Text("place", "場所"), index, station.accessible[index].name)
    fence = fence_distance(layout.site, [area.floor]) if area.bearing is None and not verdict_only else 0.0
    values = {"near": metres(layout.site.nearest), "fence": metres(fence).rounded_up()}
    doubt = Doubt("touches-antenna", pointer, values, wording="with_fence" if fence > area.inner else "message")
    return Fact(None, pointer, subject, doubts=[doubt])


def _outside_the_formula(station: Station, layout: Layout, terms: Terms) -> list[Doubt]:
    if station.installation == "buried":
        return outside_the_study(station, term(terms.buried))
    lowest = min(0.0, *(area.floor for area in layout.areas))
    if any(source.z < lowest for source in layout.site.sources):
        return [Doubt("below-ground", "/installation", {"supply": supply("/handhole")})]
    return []
