"""What a report tells about a victim's budget: its lines, the separation that would pass, and its sources."""

import math
from functools import partial

from compliance.base.facts import MEGAHERTZ, Explanation, db, dbm, hertz, metres, term
from compliance.base.figures import Cell, Table
from compliance.base.link_budget import Line, budget_table
from compliance.kinds.coexistence.air import absorption_notes
from compliance.kinds.coexistence.budget import Budget
from compliance.kinds.coexistence.link import Link
from compliance.kinds.coexistence.model import Interferer, Preset, Terms
from compliance.kinds.coexistence.sweep import SweptCells
from compliance.quantities import Dimension, Quantity
from compliance.text import Text, joined, verbatim


def explain_link(link: Link, terms: Terms) -> Explanation:
    """What can be told without a budget."""
    frequency = link.interferer.frequency
    notes = [*_source_notes(link.interferer), *absorption_notes(link.path.absorption, frequency, link.channel_width)]
    if link.victim.preset:
        notes += _preset_notes(term(terms.presets)[link.victim.preset], frequency)
    return Explanation(notes=notes)


def explain_budget(budget: Budget, terms: Terms) -> Explanation:
    link, cells, highest = budget.link, budget.cells, budget.allowed.highest_interference
    separation, advice = separation_advice(budget)
    details = ({} if (entry_loss := link.entry_loss) is None else {"entry_loss": db(entry_loss)}) | separation
    if has_distance := link.path.length is not None:
        excess = budget.value.value - budget.allowed.limit.value
        details |= {"interference": dbm(budget.level, MEGAHERTZ), "required_improvement": db(excess)}
    tables = [budget_table([*budget.lines, *_closing_lines(budget)])]
    if cells and highest is not None:
        tables.append(_separation_table(cells, link.separation(cells.grid, highest).tolist()))
    return Explanation(
        where=_worst_cell(cells) if cells else None,
        remedy=partial(_remedy, budget, advice) if has_distance else None,
        details=details,
        notes=explain_link(link, terms).notes,
        tables=tables,
    )


def separation_advice(budget: Budget) -> tuple[dict[str, Quantity], Text]:
    """The distances at which the margin is zero, and the advice to keep them."""
    if (highest := budget.allowed.highest_interference) is None:
        return {}, Text(
            "noise alone breaks the criterion, at any distance",
            "雑音のみで基準を満たさないため、距離によらず不適合です",
        )
    path, separation = budget.link.path, budget.link.separation(budget.setting, highest)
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


def _remedy(budget: Budget, advice: Text) -> Text:
    if (highest := budget.allowed.highest_interference) is None:
        return advice
    cut = db(budget.level - highest).rounded_up()
    return Text(
        "{advice}, or cut the interference by {cut}",
        "{advice}。又は干渉を {cut} 低減してください",
        advice=advice,
        cut=cut,
    )


def _closing_lines(budget: Budget) -> list[Line]:
    """From the sum of the terms to the margin."""
    allowed, level, value = budget.allowed, budget.level, budget.value.value
    if budget.link.path.length is None:
        return [Line(Text("= level before path loss", "= 伝搬損失を除く干渉電力"), level, "dBm/MHz"), *allowed.lines]
    lines = [Line(Text("= interference", "= 干渉電力"), level, "dBm/MHz")]
    if allowed.spread:
        received = Line(Text("= received interference", "= 受信干渉電力"), allowed.received(level), "dBm")
        lines += [allowed.spread, received]
    lines.append(allowed.lines[0])
    if allowed.noise is not None:
        lines.append(Line(Text("= noise and interference, as powers", "= 雑音と干渉の電力和"), value, "dBm"))
    return [*lines, *allowed.lines[1:], Line(Text("margin", "マージン"), allowed.limit.value - value)]


def _row_labels(cells: SweptCells, row: int) -> list[str]:
    pairs = zip(cells.rows[row], (cells.sweep.beamwidth, cells.sweep.off_axis), strict=True)
    return [str(Quantity(angle, Dimension.ANGLE)) for angle, is_swept in pairs if is_swept]


def _worst_cell(cells: SweptCells) -> Text:
    row, column = cells.worst
    cell = joined([str(cells.powers[column]), *_row_labels(cells, row)])
    where = Text("worst cell: {cell}", "最悪条件: {cell}", cell=cell)
    if cells.sweep.off_axis and cells.grid.interferer_angle is None and cells.grid.victim_angle is None:
        return Text(
            "{where}; no antenna has a model to turn",
            "{where}。角度を変えられるアンテナモデルがありません",
            where=where,
        )
    return where


def _separation_table(cells: SweptCells, separations: list[list[float]]) -> Table:
    axes = ((Text("Beamwidth", "半値角"), cells.sweep.beamwidth), (Text("Angle", "角度"), cells.sweep.off_axis))
    columns = [name for name, is_swept in axes if is_swept] + [verbatim(str(power)) for power in cells.powers]
    rows: list[list[Cell]] = [[*_row_labels(cells, row), *found] for row, found in enumerate(separations)]
    return Table(Text("Separation distance (m)", "離隔距離(m)"), columns, rows)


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
