"""The drawings and tables that go with results."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from compliance.base.figures import ChannelSpectrum, Cuts, ExposureMap, Feature, HeightProfile, MaskPanel, SceneMap
from compliance.engine.report import Result, Table
from compliance.reports import plots, product
from compliance.reports.columns import cells, numeric_columns
from compliance.reports.html.elements import grid
from compliance.reports.markup import Markup, tag
from compliance.reports.plans import plan_of
from compliance.reports.style import Style
from compliance.reports.working import titled_tables
from compliance.text import Text

_LONG = 25  # rows
_WIDE = 12  # columns


def figures_of(results: Sequence[Result], style: Style) -> list[Markup]:
    plan = plan_of(results)
    features = plan.features if plan else ()
    drawings = [drawing for result in results for drawing in result.drawings]
    mapped_floors = {each.floor for each in drawings if isinstance(each, ExposureMap)}
    return [
        *_spectrum_figures(results, style),
        *_mask_figures(results, style),
        *plots.plans(features, mapped_floors, style),
        *(figure for result in results for figure in _result_figures(result, features, style)),
        *(_table_figure(table, title) for title, table in titled_tables(results) if table.working),
        *plots.antennas([each for each in drawings if isinstance(each, Cuts)], style),
    ]


def product_figures(results: Sequence[Result], style: Style) -> list[Markup]:
    """Each mode's masks and spectrum, for its worst channel and voltage alone. The tables hold the others."""
    drawn: dict[tuple[str | None, str], list[Result]] = {}
    for result in (each for each in results if each.drawings):
        drawn.setdefault((result.mode, result.rule if _use(result, style) is not None else ""), []).append(result)
    masks: dict[tuple[str, Markup], list[str]] = {}
    figures = []
    for group in drawn.values():
        worst = product.worst_of(group)
        place = worst.channel, worst.voltage, _use(worst, style)
        chosen = [each for each in group if (each.channel, each.voltage, _use(each, style)) == place]
        pairs = [(each, panel) for each in chosen for panel in each.drawings if isinstance(panel, MaskPanel)]
        if any(panel.worst for _, panel in pairs):
            mask = plots.mask([panel for _, panel in pairs], [_limit(*pair) for pair in pairs], style)
            masks.setdefault((worst.title, mask), []).append(product.conditions_of(worst))
        figures += _spectrum_figures(chosen, style)
    titles = [title for title, _ in masks]
    for (title, mask), places in sorted(masks.items(), key=lambda each: titles.index(each[0][0])):
        figures.append(tag("figure", tag("figcaption", f"{title}: {'; '.join(places)}"), mask))
    return figures + [_table_figure(table, title) for title, table in titled_tables(results)]


def _use(result: Result, style: Style) -> str | None:
    """Of a result's mask; None if it has none."""
    return next((style.say(each.use) for each in result.drawings if isinstance(each, MaskPanel)), None)


def _mask_figures(results: Sequence[Result], style: Style) -> Iterator[Markup]:
    """One figure for each rule, mode and channel, with the segments side by side."""
    panels = [(r, drawing) for r in results for drawing in r.drawings if isinstance(drawing, MaskPanel)]
    for (title, rule, mode), group in groupby(panels, key=lambda p: (p[0].title, p[0].rule, style.say(p[1].use))):
        caption = tag("figcaption", title, " ", tag("code", rule), f" {mode}" if mode else "")
        judged, segments = zip(*group, strict=True)
        limits = [_limit(result, panel) for result, panel in zip(judged, segments, strict=True)]
        yield tag("figure", caption, plots.mask(segments, limits, style))


def _result_figures(result: Result, features: Sequence[Feature], style: Style) -> Iterator[Markup]:
    """The maps, profiles and tables of one result."""
    suffix = f": {result.subject}" if result.subject else ""
    drawn = [plots.exposure_map(d, features, style) for d in result.drawings if isinstance(d, ExposureMap)]
    drawn += [plots.height_profile(d, style) for d in result.drawings if isinstance(d, HeightProfile)]
    drawn += [plots.scene_map(d, style) for d in result.drawings if isinstance(d, SceneMap)]
    if drawn:
        yield tag("figure", tag("figcaption", result.title + suffix), tag("div", *drawn, class_="pair"))
    yield from (_table_figure(table, table.title + suffix) for table in result.tables if not table.working)


def _limit(result: Result, panel: MaskPanel) -> str:
    return str(result.stated[1] or f"{panel.limit:.4g} {panel.unit}")


def _spectrum_figures(results: Sequence[Result], style: Style) -> list[Markup]:
    """One figure for each channel, with the nearer edge of every band that it is held to."""
    judged: dict[str | None, tuple[ChannelSpectrum, list[float]]] = {}
    for result in results:
        for drawing in (each for each in result.drawings if isinstance(each, ChannelSpectrum)):
            _, limits = judged.setdefault(result.subject, (drawing, []))
            limits += [result.limit.value * 1e6] if result.limit and result.limit.unit == "MHz" else []
    figures = []
    for subject, (drawing, limits) in judged.items():
        title = style.say(Text("Spectrum of {channel}", "{channel} のスペクトラム", channel=subject))
        figures.append(tag("figure", tag("figcaption", title), plots.spectrum(drawing, limits, title, style)))
    return figures


def _table_figure(table: Table, title: str) -> Markup:
    rows = [[tag("b", cell) if row[0].startswith("= ") else cell for cell in row] for row in cells(table)]
    # A long, narrow table stands in three pieces side by side, to save paper.
    height = math.ceil(len(rows) / 3) if len(table.columns) == 2 and len(rows) > _LONG else len(rows) or 1
    pieces = (rows[start : start + height] for start in range(0, len(rows) or 1, height))
    look = "exhibit" + " working" * table.working + " wide" * (len(table.columns) > _WIDE)
    tables = [grid(table.columns, piece, numeric_columns(table), look) for piece in pieces]
    body = tag("div", *tables, class_="folded") if len(tables) > 1 else tables[0]
    return tag("figure", tag("figcaption", title), body, class_="long" * (height > _LONG))
