"""The exposure ratio around a station: calculated where the formula holds, else measured."""

import numpy as np

from compliance.base.facts import Fact, Question, hertz, metres, need, numbered, supply, term
from compliance.kinds.station.buried import MEASURE, outside_the_study, unread_factor
from compliance.kinds.station.calculation import calculated
from compliance.kinds.station.measured import measured_facts, unmeasured
from compliance.kinds.station.model import Station, Terms
from compliance.kinds.station.site import Layout, emitter_name, lay_out
from compliance.physics.search import Area, fence_distance, worst_place
from compliance.quantities import Quantity
from compliance.text import Text, sentences


def exposure_ratio(station: Station, question: Question[Terms]) -> list[Fact]:
    layout = lay_out(station, question.terms, question.context)
    need(station.installation, "/installation")
    facts = _calculation(station, layout, question)
    if station.measured:
        facts = _with_measurements(facts, station, layout, question)
    if station.installation == "buried":
        layout.notes.append(unread_factor(term(question.terms.buried)))
    for fact in facts:
        fact.notes = [*fact.notes, *layout.notes]
    return facts + _without_limits(station, layout)


def _without_limits(station: Station, layout: Layout) -> list[Fact]:
    facts = []
    for index, (emitter, source) in enumerate(zip(station.emitters or (), layout.site.sources, strict=True)):
        if not any(source.weights):
            cause = Text(
                "this edition has no limit at {frequency}: assess it by other means",
                "この版には {frequency} の基準値がありません。別の方法で評価してください",
                frequency=hertz(emitter.frequency),
            )
            facts.append(Fact(None, f"/emitters/{index}/frequency", emitter_name(emitter, index), blocks_pass=cause))
    return facts


def _calculation(station: Station, layout: Layout, question: Question[Terms]) -> list[Fact]:
    near = {index for index, area in enumerate(layout.areas) if _touches_an_antenna(area, layout)}
    facts = [_too_near(station, layout, index) for index in sorted(near)]
    clear = [area for index, area in enumerate(layout.areas) if index not in near]
    if clear and any(any(source.weights) for source in layout.site.sources):
        doubt = _outside_the_formula(station, layout, question.terms)
        facts.append(calculated(station, layout.site, clear, question, doubt))
    return facts


def _with_measurements(facts: list[Fact], station: Station, layout: Layout, question: Question[Terms]) -> list[Fact]:
    """Measurement is the last step of the official order, so it settles what calculation does not pass."""
    profiles = measured_facts(station, layout.site, question)
    limit = term(question.limit).value
    open_areas = layout.areas
    if not any(fact.blocks_pass for fact in facts):
        open_areas = [area for area in open_areas if 100 * worst_place(layout.site, [area]).ratio > limit]
    if not open_areas:
        return [*facts, *profiles.values()]
    shares = {place: fact.value.value / limit for place, fact in profiles.items() if isinstance(fact.value, Quantity)}
    if lacking := unmeasured(layout.site, open_areas, shares):
        for fact in facts:
            fact.notes = [*fact.notes, lacking]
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
    for source in site.sources:
        rise = np.abs(source.z - area.floor - site.heights).min()
        if np.hypot(area.distance_to(source.x, source.y), rise) < site.nearest * (1 - 1e-9):
            return True
    return False


def _too_near(station: Station, layout: Layout, index: int) -> Fact:
    cause = Text(
        "people can come within {near} of an antenna, where the formula does not hold: fence it off in `accessible`",
        "空中線から {near} 以内に人が入れるため算出式を適用できません。`accessible` で立入範囲を制限してください",
        near=metres(layout.site.nearest),
    )
    area = layout.areas[index]
    if area.bearing is None and (fence := fence_distance(layout.site, [area.floor])) > area.inner:
        cause = Text(
            "{cause}; by the formula the limit is exceeded up to {fence} from the origin",
            "{cause}。算出式では原点から {fence} まで基準値を超えます",
            cause=cause,
            fence=metres(fence).rounded_up(),
        )
    if not station.accessible:
        return Fact(None, "/accessible", blocks_pass=cause)
    subject = numbered(Text("place", "場所"), index, station.accessible[index].name)
    return Fact(None, f"/accessible/{index}", subject, blocks_pass=cause)


def _outside_the_formula(station: Station, layout: Layout, terms: Terms) -> Text | None:
    if station.installation == "buried":
        causes = [cause for _, cause in outside_the_study(station, term(terms.buried))]
        return sentences([*causes, MEASURE]) if causes else None
    lowest = min(0.0, *(area.floor for area in layout.areas))
    if any(source.z < lowest for source in layout.site.sources):
        return Text(
            'an antenna is below the ground: set `installation` to "buried" and {supply}',
            '空中線が地面より下にあります。`installation` を "buried" とし、{supply}',
            supply=supply("/handhole"),
        )
    return None
