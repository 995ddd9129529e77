"""The highest level on and beyond the boundary, behind each wall."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from compliance.antennas.doubts import other_readings, pattern_implausible
from compliance.base.doubts import Doubt, Effect, Observation, doubt
from compliance.base.facts import Explanation, Fact, Question, db, dbm, metres, missing, need
from compliance.base.geometry import Spot, shape_of
from compliance.base.link_budget import Line, budget_table
from compliance.base.plausibility import implausible_value
from compliance.errors import InputError
from compliance.kinds.local_5g.link import Link, Place, Receiver, link_of
from compliance.kinds.local_5g.model import Boundary, Local5G, Terms
from compliance.kinds.local_5g.outlines import bearings_for, reached
from compliance.kinds.local_5g.plan import area_feature, drawings_of
from compliance.kinds.local_5g.walls import Side, sides_of
from compliance.quantities import Dimension, Quantity
from compliance.text import Text

if TYPE_CHECKING:
    from compliance.antennas.antenna import Antenna

_THRESHOLD = "/boundary/threshold"


def boundary_level(station: Local5G, question: Question[Terms]) -> list[Fact]:
    boundary, sides = need(station.boundary, "/boundary"), sides_of(station, question.terms)
    if boundary.polygon:
        _require_antenna_inside(boundary.polygon)
    facts = [
        missing(f"{side.pointer}/entry_loss", side.subject)
        if side.loss is None
        else _fact(_Outside(link_of(station, question.context), boundary, side))
        for side in sides
    ]
    # With `areas`, their result carries the plan.
    if question.context.drawings and not station.areas and all(side.loss is not None for side in sides):
        link = link_of(station, question.context)
        rays = reached(link, Receiver.at(boundary), sides)
        area = area_feature(Text("over the threshold", "しきい値を超える範囲"), boundary.threshold, rays)
        facts[0].explanation.drawings = drawings_of(station, link, sides, [area])
    return facts


def _require_antenna_inside(corners: list[Spot]) -> None:
    from shapely import contains_xy

    if not contains_xy(shape_of(corners, (), "/boundary/polygon").buffer(-0.001), 0, 0):
        cause = Text(
            "the antenna must be inside this polygon: give its corners east and north of the antenna",
            "空中線がこの多角形の内側にありません。頂点は空中線を原点とする東・北方向の距離で記述してください",
        )
        raise InputError(cause, "/boundary/polygon")


@dataclass(frozen=True)
class _Outside:
    """The land on and beyond the boundary, on one side. A circle's is judged as far as the path's model goes."""

    link: Link
    boundary: Boundary
    side: Side
    past_the_model: bool = False

    def strongest(self) -> Place:
        path, side, polygon = self.link.path, self.side, self.boundary.polygon
        radius = side.distance or self.boundary.distance or 0.0
        farthest = math.inf if polygon or self.past_the_model or radius > path.span[1] else path.span[1]
        if not polygon and not self.link.beams:
            return Place(None, min([radius, *(d for d in path.jumps if radius < d < farthest)], key=path.loss))
        from compliance.physics.coverage import Coverage, beyond_circle, beyond_polygon

        bearings = side.first, side.last
        land = beyond_polygon(polygon, *bearings) if polygon else beyond_circle(radius, *bearings)
        return Place(*Coverage(self.link.beams, path).strongest(land, farthest))

    def lines(self, place: Place) -> list[Line]:
        return self.link.lines(Receiver.at(self.boundary), self.side.credited, place)

    def level(self) -> Quantity:
        return dbm(sum(line.value for line in self.lines(self.strongest())))

    def level_with(self, change: Callable[["Antenna"], "Antenna"]) -> Quantity:
        assert self.link.antenna
        return replace(self, link=self.link.through(change(self.link.antenna))).level()

    def reach(self) -> float:
        link, side = self.link, self.side
        bearings = [side.first, side.last, *(filter(side.holds, bearings_for(link, ())) if link.beams else ())]
        return max(link.reach(Receiver.at(self.boundary), bearings, [side.credited] * len(bearings)))


def _fact(outside: _Outside) -> Fact:
    link, boundary, side = outside.link, outside.boundary, outside.side
    place, reach = outside.strongest(), outside.reach()
    lines = outside.lines(place)
    level = sum(line.value for line in lines)
    highest_power = dbm(link.power + (boundary.threshold - level))
    lines.append(Line(Text("= level at the boundary", "= 境界での受信電力"), level, "dBm"))
    details = {"range": metres(reach), "wall_loss": db(side.credited), "highest_power": highest_power}
    where = None
    if place.bearing is not None:
        details |= {"bearing": Quantity(place.bearing, Dimension.ANGLE), "distance": metres(place.distance)}
        where = Text("{d} away on bearing {b:.1f}°", "方位 {b:.1f}°、距離 {d}", b=place.bearing, d=details["distance"])
    return Fact(
        dbm(level),
        _THRESHOLD,
        side.subject,
        limit=dbm(boundary.threshold),
        doubts=_doubts(outside, level),
        uncertainty=side.uncertainty,
        explanation=Explanation(
            where=where,
            details=details,
            notes=link.notes(reach),
            tables=[budget_table(lines)],
            remedy=lambda: Text(
                "lower the power to {power}, or move the boundary out to {reach}",
                "空中線電力を {power} 以下にするか、境界までの距離を {reach} 以上にしてください",
                power=highest_power.rounded_down(),
                reach=metres(reach).rounded_up(),
            ),
        ),
    )


def _doubts(outside: _Outside, level: float) -> list[Doubt]:
    threshold, antennas = outside.boundary.threshold, [outside.link.antenna] if outside.link.antenna else []
    return [
        *implausible_value(_THRESHOLD, threshold=dbm(threshold)),
        *pattern_implausible(antennas, level, threshold, outside.level_with),
        *other_readings(antennas, outside.level_with),
        *beyond_the_model(outside),
    ]


@doubt(
    "beyond-the-model",
    Effect.WARNS,
    when=Text(
        "The level at `boundary.distance` passes, but not that of free space where the `propagation` model ends",
        "`boundary.distance` では適合するが、`propagation` の適用距離より遠方を自由空間とすると適合しない",
    ),
    settled_by=Text("A model that reaches farther, or less power", "適用距離の長いモデルを用いるか、電力を下げる"),
)
def beyond_the_model(outside: _Outside) -> Iterator[Observation]:
    path = outside.link.path
    if path.jumps and not outside.boundary.polygon:
        level = replace(outside, past_the_model=True).level()
        words = Text(
            "{model} ends at {d}; free space beyond it gives {level}, which would not pass: "
            "choose a model that reaches farther, or lower the power",
            "{model} の適用範囲は {d} までです。それ以遠を自由空間とすると {level} となり適合しません。"
            "適用距離の長いモデルを用いるか、空中線電力を下げてください",
            model=path.model,
            d=metres(path.span[1]),
            level=level,
        )
        yield Observation("/propagation", words, instead=[level])
