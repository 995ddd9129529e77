"""Drawings as inline SVG. Written out directly, so that the same input gives the same bytes."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from itertools import groupby, pairwise

from compliance.base.exhibits import ExposureMap, HeightProfile, MaskPanel
from compliance.quantities import Dimension, Quantity, decibels
from compliance.reports.common import Style, width
from compliance.reports.markup import Markup, tag
from compliance.text import Text

Scale = Callable[[float], float]

# The share of the limit, in dB, up to which each colour of the map holds.
_MAP_STEPS = (-30, -20, -10, -6, -3, 0)
_MAP_COLOURS = ("#f7fafd", "#e0ebf6", "#bcd5ec", "#8fb9de", "#f3dd8c", "#f0ad4e", "#c4302b")

_LIMIT = Text("limit", "許容値")
_WORST = Text("worst point", "最悪点")


def _scale(low: float, high: float, start: float, end: float) -> Scale:
    return lambda value: start + (end - start) * (min(max(value, low), high) - low) / (high - low)


def _ticks(low: float, high: float, most: int = 7) -> list[float]:
    rough = (high - low) / most
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    return [round(n * step, 12) for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _line(x1: float, y1: float, x2: float, y2: float, class_: str) -> Markup:
    return tag("line", x1=x1, y1=y1, x2=x2, y2=y2, class_=class_)


def _box(left: float, top: float, right: float, bottom: float, class_: str = "", fill: str = "") -> Markup:
    return tag("rect", x=left, y=top, width=right - left, height=bottom - top, class_=class_, fill=fill)


def _label(x: float, y: float, words: str, anchor: str = "middle", turn: int = 0) -> Markup:
    return tag("text", words, x=x, y=y, text_anchor=anchor, transform=f"rotate({turn} {x:.1f} {y:.1f})" if turn else "")


def _frequency_label(x: float, axis: float, hertz: float) -> Markup:
    return _label(x + 3, axis + 11, str(Quantity(hertz, Dimension.FREQUENCY)), "end", -35)


def _dot(x: float, y: float) -> Markup:
    return tag("circle", cx=x, cy=y, r=3.5, class_="worst")


def _legend(x: float, y: float, entries: Sequence[tuple[str, str]]) -> list[Markup]:
    shapes = []
    for class_, words in entries:
        if class_ == "worst":
            shapes.append(_dot(x + 8, y - 3))
        elif class_ in ("uncovered", "skipped"):
            shapes.append(_box(x, y - 8, x + 16, y + 1, class_))
        else:
            shapes.append(_line(x, y - 3, x + 16, y - 3, class_))
        shapes.append(_label(x + 20, y, words, "start"))
        x += 34 + 5.2 * width(words)
    return shapes


def _svg(size: tuple[int, int], name: str, shapes: Sequence[Markup], class_: str = "") -> Markup:
    return tag("svg", *shapes, viewBox=f"0 0 {size[0]} {size[1]}", role="img", aria_label=name, class_=class_)


def mask(panels: Sequence[MaskPanel], style: Style) -> Markup:
    """Each segment gets the same width, or the narrow ones beside the band would vanish."""
    left, right, top, bottom = 52, 690, 14, 190
    limits = [panel.limit for panel in panels]
    levels = [level for panel in panels for curve in panel.curves for level in curve if level is not None]
    levels += [panel.worst[1] for panel in panels if panel.worst]
    low = max(min(limits + levels), min(limits) - 60) - 4
    high = max(limits + levels) + 6
    y = _scale(low, high, bottom, top)
    shapes = [_label(12, (top + bottom) / 2, ", ".join(dict.fromkeys(panel.unit for panel in panels)), turn=-90)]
    for tick in _ticks(low, high):
        shapes += [_line(left, y(tick), right, y(tick), "grid"), _label(left - 4, y(tick) + 3, f"{tick:g}", "end")]

    breaks = [0] + [int(a.edges[-1] < b.edges[0] * (1 - 1e-9)) for a, b in pairwise(panels)]
    size = (right - left - 16 * sum(breaks)) / len(panels)
    start = float(left)
    for index, panel in enumerate(panels):
        start += 16 * breaks[index]
        shapes += _panel(panel, start, start + size, y, top, bottom)
        ends = [(start, panel.edges[0])] if index == 0 or breaks[index] else []
        for x, hertz in [*ends, (start + size, panel.edges[-1])]:
            shapes.append(_frequency_label(x, bottom, hertz))
        start += size

    entries = [("limit", _LIMIT), ("evidence", Text("evidence (upper bound)", "測定データ(上限値)")), ("worst", _WORST)]
    if any(len(panel.curves) > 1 for panel in panels):
        entries.insert(2, ("evidence other", Text("other settings", "他の設定")))
    if any(panel.uncovered for panel in panels):
        entries.append(("uncovered", Text("not covered", "未測定")))
    if any(panel.omitted for panel in panels):
        entries.append(("skipped", Text("omitted", "測定省略")))
    shapes += _legend(left, 252, [(class_, style.say(words)) for class_, words in entries])
    return _svg((700, 260), style.say(Text("The mask over its evidence", "マスクと測定データ")), shapes)


def _panel(panel: MaskPanel, left: float, right: float, y: Scale, top: float, bottom: float) -> list[Markup]:
    edges = panel.edges
    column = (right - left) / (len(edges) - 1)

    def x(hertz: float) -> float:
        index = min(max(bisect_left(edges, hertz), 1), len(edges) - 1)
        return _scale(edges[index - 1], edges[index], left + (index - 1) * column, left + index * column)(hertz)

    shapes = []
    for class_, ranges in (("skipped", panel.omitted), ("uncovered", panel.uncovered)):
        # A hole too narrow to see is widened, and holes that then coincide are drawn once.
        spans = dict.fromkeys((round(x(low)), max(round(x(high)), round(x(low)) + 2)) for low, high in ranges)
        shapes += [_box(first, top, last, bottom, class_) for first, last in spans]
    shapes.append(_box(left, top, right, bottom, "frame"))
    if panel.logarithmic:
        ticks = [10.0**power for power in range(13)]
    else:
        ticks = _ticks(edges[0], edges[-1], max(round((right - left) / 70), 1))
    for tick in (tick for tick in ticks if left + 28 < x(tick) < right - 28):
        shapes += [_line(x(tick), top, x(tick), bottom, "grid"), _frequency_label(x(tick), bottom, tick)]
    lowest_first = sorted(panel.curves, key=lambda curve: max((v for v in curve if v is not None), default=0))
    for number, curve in reversed(list(enumerate(lowest_first))):
        path, position, drawing = [], left, False
        for level, run in groupby(curve):
            end = position + column * len(list(run))
            if level is not None:
                path.append(f"V{y(level):.1f}H{end:.1f}" if drawing else f"M{position:.1f} {y(level):.1f}H{end:.1f}")
            position, drawing = end, level is not None
        shapes.append(tag("path", d="".join(path), class_="evidence other" if number else "evidence"))
    shapes.append(_line(left, y(panel.limit), right, y(panel.limit), "limit"))
    shapes.append(_label(left + 3, y(panel.limit) - 4, f"{panel.limit:.4g}", "start"))
    return [*shapes, _dot(x(panel.worst[0]), y(panel.worst[1]))] if panel.worst else shapes


def exposure_map(drawing: ExposureMap, style: Style) -> Markup:
    left, top, side = 40, 8, 300
    half = drawing.half_width
    x, y = _scale(-half, half, left, left + side), _scale(-half, half, top + side, top)
    cell = side / len(drawing.ratios)
    cells = []
    for row, ratios in enumerate(drawing.ratios):
        position = 0
        for shade, run in groupby(bisect_left(_MAP_STEPS, decibels(ratio)) for ratio in ratios):
            count = len(list(run))
            corner = left + position * cell, top + row * cell
            cells.append(
                _box(*corner, corner[0] + count * cell + 0.3, corner[1] + cell + 0.3, fill=_MAP_COLOURS[shade])
            )
            position += count
    shapes = [tag("g", *cells, shape_rendering="crispEdges"), _box(left, top, left + side, top + side, "frame")]
    for tick in _ticks(-half, half):
        shapes += [_label(x(tick), top + side + 12, f"{tick:g}"), _label(left - 4, y(tick) + 3, f"{tick:g}", "end")]
    shapes.append(_label(left + side / 2, top + side + 25, style.say(Text("east (m)", "東(m)"))))
    shapes.append(_label(10, top + side / 2, style.say(Text("north (m)", "北(m)")), turn=-90))

    edges = [(radius, "ring") for ring in drawing.rings for radius in ring if 0 < radius <= half]
    for radius, class_ in [*edges, (drawing.fence, "ring dashed")]:
        shapes.append(tag("circle", cx=x(0), cy=y(0), r=x(radius) - x(0), class_=class_))
    shapes += [
        tag("path", d=f"M{x(east):.1f} {y(north) - 5:.1f}l4.5 8h-9z") for east, north in dict.fromkeys(drawing.emitters)
    ]
    shapes.append(_dot(x(drawing.worst[0]), y(drawing.worst[1])))

    for index, colour in enumerate(_MAP_COLOURS):
        foot = top + 190 - index * 24
        shapes.append(_box(left + side + 10, foot - 24, left + side + 24, foot, fill=colour))
        if index < len(_MAP_STEPS):
            shapes.append(_label(left + side + 28, foot - 21, f"{_MAP_STEPS[index]} dB", "start"))
    shapes.append(_label(left + side + 10, top + 14, style.say(Text("of the limit", "基準値比")), "start"))
    entries = [("worst", _WORST)] + [("ring dashed", Text("fence", "立入制限"))] * bool(drawing.fence)
    entries += [("ring", Text("edge of access", "立入範囲"))] * bool(edges)
    shapes += _legend(left, top + side + 42, [(class_, style.say(words)) for class_, words in entries])
    shapes.append(_label(left + side + 10, top + 215, "▲ " + style.say(Text("antenna", "空中線")), "start"))
    return _svg((410, 372), style.say(Text("Exposure map", "電波の強度の分布")), shapes, "map")


def height_profile(drawing: HeightProfile, style: Style) -> Markup:
    left, right, top, bottom = 40, 250, 8, 308
    levels = [decibels(max(ratio, 1e-12)) for ratio in drawing.ratios]
    mean = decibels(max(drawing.mean, 1e-12))
    low, high = max(min(*levels, -3), max(levels) - 60) - 2, max(*levels, decibels(drawing.maximum or 1), 0) + 2
    x, y = _scale(low, high, left, right), _scale(0, drawing.heights[-1] * 1.03, bottom, top)
    shapes = [_box(left, top, right, bottom, "frame")]
    for tick in _ticks(low, high, 5):
        shapes += [_line(x(tick), top, x(tick), bottom, "grid"), _label(x(tick), bottom + 12, f"{tick:g}")]
    shapes += [_label(left - 4, y(tick) + 3, f"{tick:g}", "end") for tick in _ticks(0, drawing.heights[-1], 4)]
    points = " ".join(f"{x(level):.1f},{y(height):.1f}" for level, height in zip(levels, drawing.heights, strict=True))
    shapes += [
        _line(x(0), top, x(0), bottom, "limit"),
        _line(x(mean), top, x(mean), bottom, "ring dashed"),
        tag("polyline", points=points, class_="evidence"),
        _label(
            (left + right) / 2,
            bottom + 25,
            style.say(Text("against the limit on the mean (dB)", "空間的平均値の基準値比(dB)")),
        ),
        _label(10, (top + bottom) / 2, style.say(Text("height (m)", "高さ(m)")), turn=-90),
        *_legend(
            left,
            bottom + 42,
            [("limit", style.say(_LIMIT)), ("ring dashed", style.say(Text("spatial mean", "空間的平均値")))],
        ),
    ]
    if drawing.maximum:
        shapes.append(_line(x(decibels(drawing.maximum)), top, x(decibels(drawing.maximum)), bottom, "limit dotted"))
        name = style.say(Text("limit on the maximum", "空間的最大値の基準値"))
        shapes += _legend(left, bottom + 56, [("limit dotted", name)])
    return _svg((260, 372), style.say(Text("Height profile", "高さ方向の分布")), shapes, "profile")
