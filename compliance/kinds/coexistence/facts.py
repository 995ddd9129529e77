"""The interference at each victim, against what it tolerates."""

import math

from compliance.base.doubts import Doubt
from compliance.base.facts import (
    MEGAHERTZ,
    Explanation,
    Fact,
    MissingError,
    Question,
    db,
    dbm,
    hertz,
    metres,
    missing,
    need,
    not_declared,
    numbered,
    term,
)
from compliance.base.link_budget import Line, budget_table
from compliance.kinds.coexistence import slips
from compliance.kinds.coexistence.air import absorption_notes
from compliance.kinds.coexistence.doubts import absorption_overclaimed, implausible_criterion, single_activity, thin_air
from compliance.kinds.coexistence.link import Link, Setting, as_radiated
from compliance.kinds.coexistence.model import Coexistence, Interferer, Path, Preset, Terms
from compliance.kinds.coexistence.sweep import swept
from compliance.kinds.coexistence.victims import Tolerance, tolerance, with_preset
from compliance.quantities import Quantity, power_sum
from compliance.text import Text


def interference(study: Coexistence, question: Question[Terms]) -> list[Fact]:
    interferer, declared = as_radiated(need(study.interferer, "/interferer")), need(study.victim, "/victim")
    presets = term(question.terms.presets)
    facts = []
    for index, victim in enumerate(declared if isinstance(declared, list) else [declared]):
        pointer = f"/victim/{index}" if isinstance(declared, list) else "/victim"
        link = Link(interferer, study.path or Path(), with_preset(victim, presets, pointer), pointer)
        try:
            if victim.criterion is None and (preset := link.victim.criterion) and preset.cnr and not preset.radar:
                need(preset.wanted, f"{pointer}/criterion/wanted")  # the preset of a link leaves it to the study
            fact = _fact(link, study, question.terms)
        except MissingError as error:
            fact = missing(error.pointer)
        fact.subject = numbered(Text("victim", "被干渉局"), index, victim.name or victim.preset)
        fact.explanation.notes = [
            *_source_notes(interferer),
            *absorption_notes(link.path.absorption, interferer.frequency),
        ]
        if victim.preset:
            fact.explanation.notes = [
                *fact.explanation.notes,
                *_preset_notes(presets[victim.preset], interferer.frequency),
            ]
        facts.append(fact)
    return facts


def _source_notes(interferer: Interferer) -> list[Text]:
    notes = []
    if field := interferer.field_strength:
        notes.append(
            Text(
                "{level} at {distance} is an EIRP of {eirp}",
                "距離 {distance} での {level} は、等価等方輻射電力 {eirp} に相当します",
                level=field.level,
                distance=metres(field.distance),
                eirp=interferer.power,
            )
        )
    if source := interferer.mask_offset.source:
        notes.append(Text("the channel offset is from {source}", "送信帯域オフセットの出典: {source}", source=source))
    return notes


def _preset_notes(preset: Preset, frequency: float) -> list[Text]:
    notes = [Text("the preset is from {source}", "プリセットの出典: {source}", source=preset.source)]
    if not preset.band.holds(frequency):
        notes.append(
            Text(
                "the preset receives in {band}; the path is calculated at {frequency}",
                "プリセットの受信帯域は {band} ですが、伝搬損失は {frequency} で計算しています",
                band=preset.band,
                frequency=hertz(frequency),
            )
        )
    return notes


def _tolerance(link: Link, terms: Terms) -> Tolerance:
    interferer, noise = link.interferer, term(terms.noise_density)
    return tolerance(link.victim, link.pointer, interferer.bandwidth, interferer.frequency, link.absorption, noise)


def _doubts(link: Link, setting: Setting, distance: float, terms: Terms) -> list[Doubt]:
    def judge(other: Link, rise: float = 0.0) -> tuple[Quantity, Quantity]:
        allowed = _tolerance(other, terms)
        level = _sum(other.fixed_lines(setting) + other.path_lines(distance)) + rise
        return allowed.limit._replace(value=_received(level, allowed, [])), allowed.limit

    def value_with(rise: float) -> Quantity:
        return judge(link, rise)[0]

    return [
        *single_activity(link.interferer, value_with),
        *absorption_overclaimed(link, judge),
        *thin_air(link, distance, judge),
        *slips.positive_inr(link, judge),
        *slips.rare_entry_loss(link, judge),
        *slips.other_band(link, term(terms.presets).get(link.victim.preset or ""), judge),
        *slips.wider_victim(link, judge),
        *slips.nearest_interferer(link, judge),
        *slips.pencil_beams(link, setting, value_with),
    ]


def _separated(path: Path, separation: float) -> tuple[dict[str, Quantity], Text]:
    """The details of zero margin, and the advice to keep them."""
    details = {"separation": metres(separation)}
    advice = Text(
        "keep the systems {d} apart", "離隔距離を {d} 以上としてください", d=details["separation"].rounded_up()
    )
    if path.elevation:
        angle = math.radians(path.elevation)
        details["required_height"] = metres(path.foot + separation * math.sin(angle))
        details["horizontal_separation"] = metres(separation * math.cos(angle))
        advice = Text(
            "{advice} (at this elevation, an interferer {h} high)",
            "{advice}(この仰角では与干渉局の地上高 {h} 以上)",
            advice=advice,
            h=details["required_height"].rounded_up(),
        )
    return details, advice


def _fact(link: Link, study: Coexistence, terms: Terms) -> Fact:
    path, distance = link.path, link.path.length
    pointer = "/path/interferer_height" if path.elevation else "/path/distance"
    allowed = _tolerance(link, terms)
    highest = allowed.highest_interference
    outcome = swept(link, study.sweep, highest)
    lines = link.fixed_lines(outcome.worst)
    fact = Fact(None, pointer, limit=allowed.limit, explanation=Explanation(where=outcome.where))
    fact.explanation.details = details = {}
    if (entry_loss := link.entry_loss) is not None:
        details["entry_loss"] = db(entry_loss)
    advice = Text(
        "noise alone breaks the criterion, at any distance", "雑音のみで基準を満たさないため、距離によらず不適合です"
    )
    if highest is not None:
        apart, advice = _separated(path, link.separation(outcome.worst, highest))
        details |= apart

    if distance is None:
        fact.doubts = not_declared(pointer, advice)
        lines.append(Line(Text("= level before path loss", "= 伝搬損失を除く干渉電力"), _sum(lines), "dBm/MHz"))
        lines += allowed.lines
    else:
        lines += link.path_lines(distance)
        level = _sum(lines)
        lines.append(Line(Text("= interference", "= 干渉電力"), level, "dBm/MHz"))
        value = _received(level, allowed, lines)
        excess = value - allowed.limit.value
        lines.append(Line(Text("margin", "マージン"), -excess))
        fact.value = allowed.limit._replace(value=value)
        details |= {"interference": dbm(level, MEGAHERTZ), "required_improvement": db(excess)}
        if highest is not None:
            cut = db(level - highest).rounded_up()
            advice = Text(
                "{advice}, or cut the interference by {cut}",
                "{advice}。又は干渉を {cut} 低減してください",
                advice=advice,
                cut=cut,
            )
        fact.explanation.remedy = lambda: advice
        fact.doubts = _doubts(link, outcome.worst, distance, terms)
    fact.doubts = [*fact.doubts, *implausible_criterion(link), *slips.impossible_bandwidth(link)]
    fact.explanation.tables = [budget_table(lines), *([outcome.table] if outcome.table else [])]
    return fact


def _sum(lines: list[Line]) -> float:
    return math.fsum(line.value for line in lines)


def _received(level: float, allowed: Tolerance, lines: list[Line]) -> float:
    """The figure that the criterion speaks of; the steps to it are added to `lines`."""
    if allowed.spread:
        level += allowed.spread.value
        lines += [allowed.spread, Line(Text("= received interference", "= 受信干渉電力"), level, "dBm")]
    if allowed.noise is None:
        lines += allowed.lines
        return level
    total = power_sum((level, allowed.noise))
    summed = Line(Text("= noise and interference, as powers", "= 雑音と干渉の電力和"), total, "dBm")
    lines += [allowed.lines[0], summed, *allowed.lines[1:]]
    return total
