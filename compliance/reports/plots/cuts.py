"""An antenna's horizontal and vertical cuts, as polar plots."""

import math
from collections.abc import Sequence

from compliance.base.facts import dbi
from compliance.base.figures import Cuts
from compliance.reports.markup import Markup, tag
from compliance.reports.plots.canvas import label, line, svg
from compliance.reports.style import Style
from compliance.text import Text, joined

_RADIUS, _MIDDLE = 78, 108
_DEPTH = 40  # dB from the rim to the centre
_FRONT, _BACK = Text("front", "正面"), Text("back", "背面")


def antennas(drawings: Sequence[Cuts], style: Style) -> list[Markup]:
    """One figure for all the antennas whose cuts are the same, whatever their gains."""
    alike: dict[object, list[Cuts]] = {}
    for each in drawings:
        alike.setdefault((each.credited, *each.horizontal, *each.vertical), []).append(each)
    figures = [_figure(group, style) for group in alike.values()]
    return [tag("div", *figures, class_="patterns")] if len(figures) > 1 else figures


def _figure(group: Sequence[Cuts], style: Style) -> Markup:
    cuts, names = group[0], joined(dict.fromkeys(style.say(each.name) for each in group))
    gains = joined(str(dbi(gain)) for gain in sorted({each.gain for each in group}))
    if cuts.credited:
        words = Text(
            "Gain used: {gain}. The cuts are in dB under it, before mechanical tilt.",
            "使用した利得: {gain}。図は機械チルトを加える前の相対利得(dB)です。",
            gain=gains,
        )
    else:
        words = Text(
            "Gain used: {gain} in every direction. The pattern (dashed) got no credit.",
            "使用した利得: 全方向で {gain}。指向性(破線)は考慮していません。",
            gain=gains,
        )
    across = (_FRONT, Text("right", "右"), _BACK, Text("left", "左"))
    upright = (Text("up", "上"), _FRONT, Text("down", "下"), _BACK)
    shapes = [
        *_dial(125, Text("horizontal", "水平面"), across, style),
        *_curve(125, cuts.horizontal, 0, cuts.credited),
        *_dial(375, Text("vertical", "垂直面"), upright, style),
        *_curve(375, cuts.vertical, 90, cuts.credited),
    ]
    title = style.say(Text("Antenna pattern: {names}", "空中線の指向性: {names}", names=names))
    return tag("figure", tag("figcaption", title), tag("p", style.say(words)), svg((500, 206), title, shapes, "cuts"))


def _at(x: float, degrees: float, radius: float) -> tuple[float, float]:
    """Clockwise from the top."""
    return x + radius * math.sin(math.radians(degrees)), _MIDDLE - radius * math.cos(math.radians(degrees))


def _radius(attenuation: float) -> float:
    return _RADIUS * (1 - min(max(attenuation, 0), _DEPTH) / _DEPTH)


def _dial(x: float, plane: Text, sides: Sequence[Text], style: Style) -> list[Markup]:
    shapes = [label(x - _RADIUS - 30, 16, style.say(plane), "start")]
    shapes += [line(x, _MIDDLE, *_at(x, degrees, _RADIUS), "grid") for degrees in range(0, 360, 30)]
    for down in range(0, _DEPTH, 10):
        shapes.append(tag("circle", cx=x, cy=_MIDDLE, r=_radius(down), class_="grid" if down else "frame"))
        shapes.append(label(*_at(x - 2, 225, _radius(down) + 3), f"{-down}", "end"))
    for index, (side, anchor) in enumerate(zip(sides, ("middle", "start", "middle", "end"), strict=True)):
        across, y = _at(x, 90 * index, _RADIUS + (5 if index % 2 else 9))
        shapes.append(label(across, y + 3, style.say(side), anchor))
    return shapes


def _curve(x: float, cut: Sequence[float], front: float, credited: bool) -> list[Markup]:
    spots = (_at(x, front + degrees, _radius(down)) for degrees, down in enumerate(cut))
    points = " ".join(f"{across:.1f},{down:.1f}" for across, down in spots)
    if credited:
        return [tag("polygon", points=points, class_="pattern")]
    return [
        tag("circle", cx=x, cy=_MIDDLE, r=_RADIUS, class_="pattern"),
        tag("polygon", points=points, class_="refused"),
    ]
