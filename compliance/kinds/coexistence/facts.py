"""The interference at each victim, against what it tolerates."""

import math

from compliance.base.facts import (
    MEGAHERTZ,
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
from compliance.kinds.coexistence.doubts import implausible_criterion, single_activity
from compliance.kinds.coexistence.link import Link
from compliance.kinds.coexistence.model import Coexistence, Path, Preset, Terms
from compliance.kinds.coexistence.sweep import swept
from compliance.kinds.coexistence.victims import Tolerance, tolerance, with_preset
from compliance.quantities import power_sum
from compliance.text import Text


def interference(study: Coexistence, question: Question[Terms]) -> list[Fact]:
    interferer, declared = need(study.interferer, "/interferer"), need(study.victim, "/victim")
    presets = term(question.terms.presets)
    facts = []
    for index, victim in enumerate(declared if isinstance(declared, list) else [declared]):
        pointer = f"/victim/{index}" if isinstance(declared, list) else "/victim"
        link = Link(interferer, study.path or Path(), with_preset(victim, presets, pointer), pointer)
        try:
            if victim.criterion is None and (preset := link.victim.criterion) and preset.cnr and not preset.radar:
                need(preset.wanted, f"{pointer}/criterion/wanted")
            fact = _fact(link, study, question.terms)
        except MissingError as error:
            fact = missing(error.pointer)
        fact.subject = numbered(Text("victim", "被干渉局"), index, victim.name or victim.preset)
        if victim.preset:
            fact.notes = [*fact.notes, *_preset_notes(presets[victim.preset], interferer.frequency)]
        facts.append(fact)
    return facts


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


def _fact(link: Link, study: Coexistence, terms: Terms) -> Fact:
    interferer, path = link.interferer, link.path
    allowed = tolerance(
        link.victim,
        link.pointer,
        interferer.bandwidth,
        interferer.frequency,
        path.absorption,
        term(terms.noise_density),
    )
    highest = allowed.highest_interference
    outcome = swept(link, study.sweep, highest)
    lines = link.fixed_lines(outcome.worst)
    fact = Fact(None, "/path/distance", limit=allowed.limit, where=outcome.where)
    fact.details = details = {}
    if (entry_loss := link.entry_loss) is not None:
        details["entry_loss"] = db(entry_loss)
    advice = Text(
        "noise alone breaks the criterion, at any distance", "雑音のみで基準を満たさないため、距離によらず不適合です"
    )
    if highest is not None:
        details["separation"] = metres(link.separation(outcome.worst, highest))
        advice = Text(
            "keep the systems {d} apart", "離隔距離を {d} 以上としてください", d=details["separation"].rounded_up()
        )

    if path.distance is None:
        fact.doubts = not_declared("/path/distance", advice)
        lines.append(Line(Text("= level before path loss", "= 伝搬損失を除く干渉電力"), _sum(lines), "dBm/MHz"))
        lines += allowed.lines
    else:
        lines += link.path_lines(path.distance)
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
        fact.remedy = lambda: advice
        fact.doubts = single_activity(
            interferer, lambda rise: allowed.limit._replace(value=_received(level + rise, allowed, []))
        )
    fact.doubts = [*fact.doubts, *implausible_criterion(link)]
    fact.tables = [budget_table(lines), *([outcome.table] if outcome.table else [])]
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
