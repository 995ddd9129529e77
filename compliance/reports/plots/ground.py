"""A square of ground seen from above, with its axes, north and scale."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from compliance.base.figures import Feature, Spot
from compliance.reports.markup import Markup, tag
from compliance.reports.plans import Mast, masts, painted
from compliance.reports.plots.canvas import box, dot, label, line, ticks
from compliance.reports.style import Style
from compliance.text import Text

LEFT, TOP, SIDE = 46, 8, 300


class Ground(NamedTuple):
    centre: Spot
    half_width: float

    def length(self, metres: float) -> float:
        return metres * SIDE / 2 / self.half_width

    def at(self, east: float, north: float) -> Spot:
        """From the square's top left corner."""
        return SIDE / 2 + self.length(east - self.centre[0]), SIDE / 2 - self.length(north - self.centre[1])

    def shape(self, feature: Feature, colour: str) -> Markup:
        if feature.spot:
            return marker(feature.role, *self.at(*feature.spot), feature.figure("azimuth"))
        rings = ((self.at(*spot) for spot in ring) for polygon in feature.polygons for ring in polygon)
        path = "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in ring) + "z" for ring in rings)
        return region(feature.role, path, colour)

    def layers(self, features: Sequence[Feature]) -> list[Markup]:
        """From the bottom up, with one labelled mark for each mast."""
        pairs = [pair for pair in painted(features) if pair[0].role != "antenna"]
        shapes = [tag("g", self.shape(*pair), class_="dotted" * pair[0].is_endless) for pair in pairs]
        under = sum(feature.role != "worst-place" for feature, _ in pairs)
        return [*shapes[:under], *self._masts(features), *shapes[under:]]

    def _masts(self, features: Sequence[Feature]) -> Iterator[Markup]:
        """Each label goes where it is farthest from the marks, arrows and other labels."""
        standing = [(mast, self.at(*mast.spot), _azimuths(mast)) for mast in masts(features)]
        taken = [self.at(*each.spot) for each in features if each.spot and each.role != "antenna"]
        taken += [_towards(spot, azimuth, 12) for _, spot, azimuths in standing for azimuth in azimuths]
        taken += [spot for _, spot, _ in standing]
        for mast, spot, azimuths in standing:
            near = [each for each in taken if math.dist(each, spot) < 40]
            choices = (_towards(spot, degrees, 17) for degrees in range(60, 420, 30))
            _, (x, y) = max((round(min(math.dist(choice, each) for each in near)), choice) for choice in choices)
            taken.append((x, y))
            arrows = [marker("antenna", *spot, azimuth) for azimuth in azimuths] or [marker("antenna", *spot)]
            yield tag("g", *arrows, label(x, y + 3.5, mast.label), class_="mast halo")

    def framed(self, shapes: Sequence[Markup], style: Style) -> list[Markup]:
        """An inner `svg` cuts off whatever reaches past the square."""
        inside = tag("svg", *shapes, self._north_and_scale(style), x=LEFT, y=TOP, width=SIDE, height=SIDE)
        parts = [inside, box(LEFT, TOP, LEFT + SIDE, TOP + SIDE, "frame")]
        east, north = (ticks(middle - self.half_width, middle + self.half_width) for middle in self.centre)
        parts += [label(LEFT + self.at(tick, 0)[0], TOP + SIDE + 12, f"{tick:.10g}") for tick in east]
        parts += [label(LEFT - 4, TOP + self.at(0, tick)[1] + 3, f"{tick:.10g}", "end") for tick in north]
        parts.append(label(LEFT + SIDE / 2, TOP + SIDE + 25, style.say(Text("east (m)", "東(m)"))))
        return [*parts, label(9, TOP + SIDE / 2, style.say(Text("north (m)", "北(m)")), turn=-90)]

    def _north_and_scale(self, style: Style) -> Markup:
        metres = ticks(0, self.half_width, 4)[1]
        end, foot = 10 + self.length(metres), SIDE - 9
        return tag(
            "g",
            tag("path", d=f"M{SIDE - 15} 19l5 18l-5 -4l-5 4z", class_="north"),
            label(SIDE - 15, 15, style.say(Text("N", "北"))),
            line(10, foot, end, foot, "boundary"),
            *(line(x, foot - 3, x, foot + 3, "ring") for x in (10, end)),
            label((10 + end) / 2, foot - 5, f"{metres / 1000:g} km" if metres >= 1000 else f"{metres:g} m"),
            class_="halo",
        )


def _azimuths(mast: Mast) -> list[float]:
    return sorted({azimuth for each in mast.antennas if (azimuth := each.figure("azimuth")) is not None})


def _towards(spot: Spot, degrees: float, distance: float) -> Spot:
    return spot[0] + distance * math.sin(math.radians(degrees)), spot[1] - distance * math.cos(math.radians(degrees))


def marker(role: str, x: float, y: float, azimuth: float | None = None) -> Markup:
    if role == "worst-place":
        return dot(x, y)
    if role != "antenna":
        return tag("rect", x=x - 3, y=y - 3, width=6, height=6, class_=role)
    turn = f"translate({x:.1f} {y:.1f}) rotate({azimuth or 0:.1f})"
    arrow = "" if azimuth is None else tag("path", d="M-1.2 0v-8h-2.8l4 -7l4 7h-2.8v8z", class_="antenna")
    return tag("g", arrow, tag("circle", r=3, class_="antenna"), transform=turn)


def region(role: str, path: str, colour: str) -> Markup:
    own = colour if role == "area" else ""
    return tag("path", d=path, class_=role, stroke=own, fill=own)


def swatch(role: str, x: float, y: float, colour: str = "", is_spot: bool = False) -> Markup:
    """A legend's sample, about its middle."""
    return marker(role, x, y) if is_spot else region(role, f"M{x - 8:.1f} {y - 4:.1f}h16v8h-16z", colour)
