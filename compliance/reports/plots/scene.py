"""A scene from above, coloured by where its victim fails."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import groupby

from compliance.base.figures import Patch, Rectangle, SceneMap
from compliance.reports.columns import width
from compliance.reports.markup import Markup, tag
from compliance.reports.plots.canvas import box, dot, label, svg
from compliance.reports.plots.ground import LEFT, SIDE, TOP, Ground, marker
from compliance.reports.style import Style
from compliance.text import Text

# The share of the combinations up to which each colour holds.
_STEPS = (0, 0.05, 0.2, 0.5)
_COLOURS = ("#d3e4f4", "#f8ecb8", "#f3c667", "#e5883c", "#c4302b")
_BLOCK = "#8b94a1"


def scene_map(drawing: SceneMap, style: Style) -> Markup:
    ground = _ground(drawing)
    # The worst come last, so that where grids cross a failure is not painted over.
    squares = sorted(square for patch in drawing.patches for square in _squares(patch, ground))
    layers = [
        tag("g", *(square for _, square in squares), shape_rendering="crispEdges"),
        tag("g", *(_box(ground, block, fill=_BLOCK) for block in drawing.blocks), opacity="0.55"),
        *(_box(ground, block, "frame") for block in drawing.blocks),
    ]
    layers += [_box(ground, drawing.room, "boundary")] if drawing.room else []
    layers += [dot(*ground.at(*drawing.wanted))] if drawing.wanted else []
    layers += [ground.shape(each, "") for each in drawing.interferers]
    shapes = [*ground.framed(layers, style), *_key(drawing, style), label(LEFT, -2, style.say(drawing.title), "start")]
    return svg((360, 392), style.say(drawing.title), [tag("g", *shapes, transform="translate(0 14)")], "scene")


def _ground(drawing: SceneMap) -> Ground:
    """Blocks do not widen the view: a building may be far larger than the places beside it."""
    spots = [spot for each in drawing.interferers for spot in each.spots]
    spots += [corner for patch in drawing.patches for corner in patch.area]
    east, north = zip(*spots, *(drawing.room or ()), *filter(None, [drawing.wanted]), strict=True)
    extent = max(max(east) - min(east), max(north) - min(north))
    return Ground(((min(east) + max(east)) / 2, (min(north) + max(north)) / 2), 0.56 * extent)


def _box(ground: Ground, area: Rectangle, class_: str = "", fill: str = "") -> Markup:
    (left, bottom), (right, top) = (ground.at(*corner) for corner in area)
    return box(left, top, right, bottom, class_, fill)


def _squares(patch: Patch, ground: Ground) -> Iterator[tuple[int, Markup]]:
    (west, south), (east, north) = (ground.at(*corner) for corner in patch.area)
    high, wide = (south - north) / len(patch.lost), (east - west) / len(patch.lost[0])
    for row, shares in enumerate(patch.lost):
        left, foot = west, south - row * high
        for shade, run in groupby(None if share is None else bisect_left(_STEPS, share) for share in shares):
            right = left + wide * len(list(run))
            if shade is not None:
                yield shade, box(left, foot - high, right + 0.3, foot + 0.3, fill=_COLOURS[shade])
            left = right


def _key(drawing: SceneMap, style: Style) -> Iterator[Markup]:
    survives, fails = style.say(Text("survives", "改善不要")), style.say(Text("fails", "要改善"))
    shades = {_COLOURS[0]: survives, _COLOURS[-1]: fails}
    if drawing.graded:
        words = [f"{fails} ≤ {_STEPS[1]:.0%}", *(f"≤ {step:.0%}" for step in _STEPS[2:]), f"> {_STEPS[-1]:.0%}"]
        shades = dict(zip(_COLOURS, [survives, *(each.replace("%", " %") for each in words)], strict=True))
    x, y = 14.0, TOP + SIDE + 44
    for colour, meaning in shades.items():
        yield from (box(x, y - 8, x + 10, y + 1, fill=colour), label(x + 13, y, meaning, "start"))
        x += 22 + 5.2 * width(meaning)
    x, y = 14.0, y + 16
    things = [(marker("antenna", 0, 0), drawing.interferers[0].name)]
    things += [(dot(0, 0), Text("wanted transmitter", "希望波送信局"))] if drawing.wanted else []
    things += [(box(-5, -5, 5, 4, fill=_BLOCK), Text("block", "ブロック"))] if drawing.blocks else []
    for sample, name in things:
        yield from (
            tag("g", sample, transform=f"translate({x + 5:.1f} {y - 3})"),
            label(x + 13, y, style.say(name), "start"),
        )
        x += 22 + 5.2 * width(style.say(name))
