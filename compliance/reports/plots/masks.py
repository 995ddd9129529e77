"""A mask over its evidence."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise

from compliance.base.figures import MaskPanel
from compliance.quantities import Dimension, Quantity
from compliance.reports.markup import Markup, tag
from compliance.reports.plots.canvas import (
    LIMIT,
    WORST,
    Scale,
    box,
    dot,
    label,
    legend,
    line,
    scale,
    stairs,
    svg,
    ticks,
)
from compliance.reports.style import Style
from compliance.text import Text


def mask(panels: Sequence[MaskPanel], limits_in_words: Sequence[str], style: Style) -> Markup:
    """Each segment gets the same width, or the narrow ones beside the band would vanish."""
    left, right, top, bottom = 52, 690, 14, 190
    limits = [panel.limit for panel in panels]
    levels = [level for panel in panels for level in (*panel.bound, *panel.superseded) if level is not None]
    levels += [panel.worst[1] for panel in panels if panel.worst]
    low = max(min(limits + levels), min(limits) - 60) - 4
    high = max(limits + levels) + 6
    y = scale(low, high, bottom, top)
    shapes = [label(12, (top + bottom) / 2, ", ".join(dict.fromkeys(panel.unit for panel in panels)), turn=-90)]
    for tick in ticks(low, high):
        shapes += [line(left, y(tick), right, y(tick), "grid"), label(left - 4, y(tick) + 3, f"{tick:g}", "end")]

    breaks = [0] + [int(a.edges[-1] < b.edges[0] * (1 - 1e-9)) for a, b in pairwise(panels)]
    size = (right - left - 16 * sum(breaks)) / len(panels)
    start = float(left)
    for index, panel in enumerate(panels):
        start += 16 * breaks[index]
        shapes += _panel(panel, start, start + size, y, top, bottom)
        shapes.append(_limit_label(panel, limits_in_words[index], start, size, y))
        ends = [(start, panel.edges[0])] if index == 0 or breaks[index] else []
        for x, hertz in [*ends, (start + size, panel.edges[-1])]:
            shapes.append(_frequency_label(x, bottom, hertz))
        start += size

    shapes += legend(left, 252, [(class_, style.say(words)) for class_, words in _legend_entries(panels)])
    return svg((700, 260), style.say(Text("The mask over its evidence", "マスクと測定データ")), shapes)


def _legend_entries(panels: Sequence[MaskPanel]) -> list[tuple[str, Text]]:
    """The CSS class and the name of each kind of shape that the panels show."""
    bound = Text("upper bound", "測定データの上限値")
    if (ports := panels[0].ports) > 1:
        bound = Text("upper bound, {n} ports summed", "上限値({n} 端子の総和)", n=ports)
    entries = [("limit", LIMIT), ("evidence", bound), ("worst", WORST)]
    if any(level is not None for panel in panels for level in panel.superseded):
        entries.insert(2, ("superseded", Text("superseded search", "判定に用いない探索値")))
    if any(panel.uncovered for panel in panels):
        entries.append(("uncovered", Text("not covered", "未測定")))
    if any(panel.omitted for panel in panels):
        entries.append(("skipped", Text("omitted", "測定省略")))
    return entries


def _panel(panel: MaskPanel, left: float, right: float, y: Scale, top: float, bottom: float) -> list[Markup]:
    edges = panel.edges
    column = (right - left) / (len(edges) - 1)

    def x(hertz: float) -> float:
        index = min(max(bisect_left(edges, hertz), 1), len(edges) - 1)
        return scale(edges[index - 1], edges[index], left + (index - 1) * column, left + index * column)(hertz)

    shapes = []
    for class_, ranges in (("skipped", panel.omitted), ("uncovered", panel.uncovered)):
        # A hole too narrow to see is widened, and holes that then coincide are drawn once.
        spans = dict.fromkeys((round(x(low)), max(round(x(high)), round(x(low)) + 2)) for low, high in ranges)
        shapes += [box(first, top, last, bottom, class_) for first, last in spans]
    shapes.append(box(left, top, right, bottom, "frame"))
    if panel.logarithmic:
        marks = [10.0**power for power in range(13)]
    else:
        marks = ticks(edges[0], edges[-1], max(round((right - left) / 70), 1))
    for tick in (tick for tick in marks if left + 28 < x(tick) < right - 28):
        shapes += [line(x(tick), top, x(tick), bottom, "grid"), _frequency_label(x(tick), bottom, tick)]
    shapes += [stairs(panel.superseded, left, right, y, "superseded"), stairs(panel.bound, left, right, y, "evidence")]
    shapes.append(line(left, y(panel.limit), right, y(panel.limit), "limit"))
    return [*shapes, dot(x(panel.worst[0]), y(panel.worst[1]))] if panel.worst else shapes


def _limit_label(panel: MaskPanel, words: str, left: float, width: float, y: Scale) -> Markup:
    """As much as fits: the law's unit with decibels, the law's unit alone, or the figure on the axis."""
    fitting = (each for each in (words, words.partition(" (")[0]) if 5.4 * len(each) < width - 4)
    return tag("g", label(left + 3, y(panel.limit) - 4, next(fitting, f"{panel.limit:.4g}"), "start"), class_="halo")


def _frequency_label(x: float, axis: float, hertz: float) -> Markup:
    return label(x + 3, axis + 11, str(Quantity(hertz, Dimension.FREQUENCY)), "end", -35)
