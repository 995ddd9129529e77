"""A site's plan, beside a key that names what is on it."""

from collections.abc import Collection, Iterator, Sequence
from statistics import fmean

from compliance.base.facts import metres
from compliance.base.figures import Feature
from compliance.reports.markup import Markup, tag
from compliance.reports.plans import Mast, extent, masts, painted
from compliance.reports.plots.canvas import label, svg
from compliance.reports.plots.ground import Ground, swatch
from compliance.reports.style import Style
from compliance.text import Text, joined

_MOST_NAMED = 12  # more names would hide the plan; the key still has them all
_CLOSE_UP_FROM = 4  # times the size of the boundary
_FIGURES = {
    "azimuth": Text("azimuth", "方位角"),
    "height": Text("height", "高さ"),
    "floor": Text("floor", "床高"),
    "threshold": Text("threshold", "しきい値"),
    "range": Text("farthest", "最大距離"),
    "ratio": Text("ratio", "基準値比"),
    "continues_beyond": Text("continues beyond", "図示の半径(外側に続く)"),
}


def plans(features: Sequence[Feature], mapped: Collection[float], style: Style) -> list[Markup]:
    """The whole site; each zone that no heat map shows; and the boundary, if the areas dwarf it."""
    if not any(feature.spots for feature in features):
        return []
    # Ground with no end would shrink a roof to a dot.
    bounded = [each for each in features if not each.is_endless]
    in_view = bounded if any(each.role == "accessible" and each.polygons for each in bounded) else features
    figures = [_figure(Text("Plan", "平面図"), features, in_view, style), *_floor_plans(features, mapped, style)]
    plot = [feature for feature in features if feature.role in ("boundary", "antenna")]
    if any(each.role == "boundary" for each in plot) and extent(features) > _CLOSE_UP_FROM * extent(plot):
        figures.append(_figure(Text("Plan, near the boundary", "平面図(敷地周辺の拡大)"), features, plot, style))
    return figures


def _floor_plans(features: Sequence[Feature], mapped: Collection[float], style: Style) -> Iterator[Markup]:
    zones = dict.fromkeys(each.figure("floor") or 0.0 for each in features if each.role in ("over-limit", "undecided"))
    for floor in (floor for floor in zones if floor not in mapped and len(zones) > 1):
        here = [feature for feature in features if feature.is_on(floor)]
        title = Text("Plan of the floor at {floor}", "平面図(床高 {floor})", floor=metres(floor))
        yield _figure(title, here, [each for each in here if not each.is_endless], style)


def _figure(title: Text, features: Sequence[Feature], in_view: Sequence[Feature], style: Style) -> Markup:
    east, north = zip(*(spot for feature in in_view for spot in feature.spots), strict=True)
    ground = Ground(((min(east) + max(east)) / 2, (min(north) + max(north)) / 2), max(0.6 * extent(in_view), 1.0))
    shapes = [*ground.layers(features), *_place_names(features, ground, style)]
    drawing = svg((360, 340), style.say(title), ground.framed(shapes, style))
    entries = [_entry(*each, style) for each in painted(features) if each[0].role != "antenna"]
    entries += [_mast_entry(mast, style) for mast in masts(features)]
    body = tag("div", drawing, tag("ul", *entries, class_="key"), class_="plan")
    return tag("figure", tag("figcaption", style.say(title)), body)


def _place_names(features: Sequence[Feature], ground: Ground, style: Style) -> Iterator[Markup]:
    """Accessible places share a colour, so each has its name above its northern edge."""
    places = [each for each in features if each.role == "accessible" and each.spots]
    for place in places if 1 < len(places) <= _MOST_NAMED else ():
        north = max(y for _, y in place.spots)
        x, y = ground.at(fmean(x for x, y in place.spots if y == north), north)
        yield tag("g", label(x, y - 5, style.say(place.name)), class_="halo")


def _entry(feature: Feature, colour: str, style: Style) -> Markup:
    sample = swatch(feature.role, 9, 6, colour, bool(feature.spot))
    return _item(sample, style.say(feature.name), [tag("small", _figures(feature, style))])


def _mast_entry(mast: Mast, style: Style) -> Markup:
    """Every antenna is named, beside those that share its azimuth and height."""
    names: dict[str, list[str]] = {}
    for antenna in mast.antennas:
        names.setdefault(_figures(antenna, style), []).append(style.say(antenna.name))
    east, north = (metres(round(each, 2) + 0.0) for each in mast.spot)
    title = Text("{mast}: {x} east, {y} north", "{mast}: 東 {x}、北 {y}", mast=mast.label, x=east, y=north)
    lines = [
        line
        for figures, alike in names.items()
        for line in (tag("small", figures), tag("small", style.say(joined(alike)), class_="names"))
    ]
    return _item(swatch("antenna", 9, 6, is_spot=True), style.say(title), lines)


def _figures(feature: Feature, style: Style) -> str:
    known = feature.figures or {}
    return ", ".join(f"{style.say(words)} {known[key]}" for key, words in _FIGURES.items() if key in known)


def _item(sample: Markup, name: str, lines: Sequence[Markup]) -> Markup:
    picture = tag("svg", sample, viewBox="0 0 18 12", aria_hidden="true")
    return tag("li", picture, tag("span", name, *lines))
