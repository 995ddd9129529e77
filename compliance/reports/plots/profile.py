"""Exposure against height, at one place."""

from compliance.base.figures import HeightProfile
from compliance.quantities import decibels
from compliance.reports.markup import Markup, tag
from compliance.reports.plots.canvas import LIMIT, box, label, legend, line, scale, svg, ticks
from compliance.reports.style import Style
from compliance.text import Text


def height_profile(drawing: HeightProfile, style: Style) -> Markup:
    left, right, top, bottom = 40, 250, 8, 308
    levels = [decibels(max(ratio, 1e-12)) for ratio in drawing.ratios]
    mean = decibels(max(drawing.mean, 1e-12))
    low, high = max(min(*levels, -3), max(levels) - 60) - 2, max(*levels, decibels(drawing.maximum or 1), 0) + 2
    x, y = scale(low, high, left, right), scale(0, drawing.heights[-1] * 1.03, bottom, top)
    shapes = [box(left, top, right, bottom, "frame")]
    for tick in ticks(low, high, 5):
        shapes += [line(x(tick), top, x(tick), bottom, "grid"), label(x(tick), bottom + 12, f"{tick:g}")]
    shapes += [label(left - 4, y(tick) + 3, f"{tick:g}", "end") for tick in ticks(0, drawing.heights[-1], 4)]
    points = " ".join(f"{x(level):.1f},{y(height):.1f}" for level, height in zip(levels, drawing.heights, strict=True))
    shapes += [
        line(x(0), top, x(0), bottom, "limit"),
        line(x(mean), top, x(mean), bottom, "ring dashed"),
        tag("polyline", points=points, class_="evidence"),
        label(
            (left + right) / 2,
            bottom + 25,
            style.say(Text("against the limit on the mean (dB)", "空間的平均値の基準値比(dB)")),
        ),
        label(10, (top + bottom) / 2, style.say(Text("height (m)", "高さ(m)")), turn=-90),
        *legend(
            left,
            bottom + 42,
            [("limit", style.say(LIMIT)), ("ring dashed", style.say(Text("spatial mean", "空間的平均値")))],
        ),
    ]
    if drawing.maximum:
        shapes.append(line(x(decibels(drawing.maximum)), top, x(decibels(drawing.maximum)), bottom, "limit dotted"))
        name = style.say(Text("limit on the maximum", "空間的最大値の基準値"))
        shapes += legend(left, bottom + 56, [("limit dotted", name)])
    return svg((260, 372), style.say(Text("Height profile", "高さ方向の分布")), shapes, "profile")
