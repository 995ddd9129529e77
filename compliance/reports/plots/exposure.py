"""The exposure on one floor as a heat map, under that floor's plan."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import groupby

from compliance.base.facts import metres
from compliance.base.figures import ExposureMap, Feature
from compliance.quantities import decibels
from compliance.reports.columns import width
from compliance.reports.markup import Markup, tag
from compliance.reports.plans import ROLES
from compliance.reports.plots.canvas import box, label, legend, svg
from compliance.reports.plots.ground import LEFT, SIDE, TOP, Ground, swatch
from compliance.reports.style import Style
from compliance.text import Text

_WIDTH = 414
# The share of the limit, in dB, up to which each colour holds.
_STEPS = (-30, -20, -10, -6, -3, 0)
_COLOURS = ("#f7fafd", "#e0ebf6", "#bcd5ec", "#8fb9de", "#f3dd8c", "#f0ad4e", "#c4302b")


def exposure_map(drawing: ExposureMap, features: Sequence[Feature], style: Style) -> Markup:
    ground = Ground(drawing.centre, drawing.half_width)
    here = [feature for feature in features if feature.is_on(drawing.floor)]
    # A ring with no outer radius has only its inner edge drawn.
    edges = [
        f._replace(polygons=[p[1:] for p in f.polygons if p[1:]], figures=None) if f.is_endless else f for f in here
    ]
    edges = [feature for feature in edges if feature.spots]
    layers = [tag("g", *_cells(drawing.ratios), shape_rendering="crispEdges")]
    if drawing.fence:
        x, y = ground.at(0, 0)
        layers.append(tag("circle", cx=x, cy=y, r=ground.length(drawing.fence), class_="ring dashed"))
    shapes = ground.framed([*layers, *ground.layers(edges)], style)

    right = LEFT + SIDE + 8
    shapes.append(label(right, TOP + 14, style.say(Text("of the limit", "基準値比")), "start"))
    for index, colour in enumerate(_COLOURS):
        foot = TOP + 190 - index * 24
        shapes.append(box(right, foot - 24, right + 14, foot, fill=colour))
        if index < len(_STEPS):
            shapes.append(label(right + 18, foot - 21, f"{_STEPS[index]} dB", "start"))
    shapes.append(label(right, TOP + 215, style.say(Text("floor", "床高")), "start"))
    shapes.append(label(right, TOP + 228, str(metres(drawing.floor)), "start"))

    x, y = 24.0, TOP + SIDE + 42
    for role in dict.fromkeys(feature.role for feature in edges):
        is_spot = all(feature.spot for feature in edges if feature.role == role)
        words = style.say(ROLES[role])
        if x + 20 + 5.2 * width(words) > _WIDTH:
            x, y = 24.0, y + 14
        shapes += [swatch(role, x + 8, y - 3, is_spot=is_spot), label(x + 20, y, words, "start")]
        x += 28 + 5.2 * width(words)
    if drawing.fence:
        shapes += legend(24, y + 14, [("ring dashed", style.say(Text("fence distance", "立入制限距離")))])
    return svg((_WIDTH, y + 22), style.say(Text("Exposure map", "電波の強度の分布")), shapes, "map")


def _cells(rows: Sequence[Sequence[float]]) -> Iterator[Markup]:
    cell = SIDE / len(rows)
    for row, ratios in enumerate(rows):
        left, top = 0.0, row * cell
        for shade, run in groupby(bisect_left(_STEPS, decibels(ratio)) for ratio in ratios):
            right = left + cell * len(list(run))
            yield box(left, top, right + 0.3, top + cell + 0.3, fill=_COLOURS[shade])
            left = right
