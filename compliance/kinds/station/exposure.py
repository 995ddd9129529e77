"""The exposure ratio around a station: calculated where the formula holds, else measured."""

import numpy as np

from compliance.kinds.facts import Fact, Question, hertz, need, numbered, supply, term
from compliance.kinds.station.buried import MEASURE, outside_the_study, unread_factor
from compliance.kinds.station.calculation import calculated
from compliance.kinds.station.measured import measured_facts, unmeasured
from compliance.kinds.station.model import Station, Terms
from compliance.kinds.station.site import Layout, lay_out
from compliance.physics.search import Area
from compliance.quantities import Quantity
from compliance.text import Text, sentences


def exposure_ratio(station: Station, question: Question[Terms]) -> list[Fact]:
    layout = lay_out(station, question.terms, question.context)
    need(station.installation, "/installation")
    facts = _without_limits(station, layout) or _judged(station, layout, question)
    if station.installation == "buried":
        layout.notes.append(unread_factor(term(question.terms.buried)))
    for fact in facts:
        for shown in (fact, fact.lower) if fact.lower else (fact,):
            shown.notes = [*shown.notes, *layout.notes]
    return facts


def _without_limits(station: Station, layout: Layout) -> list[Fact]:
    for index, (emitter, source) in enumerate(zip(station.emitters or (), layout.site.sources, strict=True)):
        if not any(source.weights):
            cause = Text(
                "this edition has no limit at {frequency}: assess it by other means",
                "この版には {frequency} の基準値がありません。別の方法で評価してください",
                frequency=hertz(emitter.frequency),
            )
            return [Fact(None, f"/emitters/{index}/frequency", blocks_pass=cause)]
    return []


def _judged(station: Station, layout: Layout, question: Question[Terms]) -> list[Fact]:
    near = [index for index, area in enumerate(layout.areas) if _touches_an_antenna(area, layout)]
    clear = [area for index, area in enumerate(layout.areas) if index not in near]
    facts = [_too_near(station, index) for index in near]
    doubt = _outside_the_formula(station, layout, question.terms)
    if clear:
        facts.append(calculated(station, layout.site, clear, question, doubt))
    if not station.measured:
        return facts

    # Measurement is the last step of the official order, so it settles what calculation does not pass.
    profiles = measured_facts(station, layout.site, question)
    limit = term(question.limit).value
    if all(isinstance(f.value, Quantity) and f.value.value <= limit and not f.blocks_pass for f in facts):
        return facts + profiles
    trusted = not any(fact.blocks_pass for fact in facts)
    if lacking := unmeasured(station, layout.site, layout.areas, limit / 100 if trusted else None):
        for fact in facts:
            fact.blocks_pass = sentences([*([fact.blocks_pass] if fact.blocks_pass else []), lacking])
            fact.notes = [*fact.notes, lacking] if not fact.blocks_fail and fact.value else fact.notes
            fact.blocks_fail = fact.blocks_fail and fact.blocks_pass
        return facts + profiles
    return profiles


def _touches_an_antenna(area: Area, layout: Layout) -> bool:
    site = layout.site
    for source in site.sources:
        rise = np.abs(source.z - area.floor - site.heights).min()
        if np.hypot(area.distance_to(source.x, source.y), rise) < site.nearest * (1 - 1e-9):
            return True
    return False


def _too_near(station: Station, index: int) -> Fact:
    cause = Text(
        "people can come within 10 cm of an antenna, where the formula does not hold: fence it off in `accessible`",
        "空中線から 10 cm 以内に人が入れるため算出式を適用できません。`accessible` で立入範囲を制限してください",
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
