"""The highest level on and beyond the boundary, behind each wall."""

from collections.abc import Sequence
from functools import partial

from compliance.base.facts import Explanation, Fact, Question, db, dbm, metres, missing, need
from compliance.base.geometry import Spot, shape_of
from compliance.base.link_budget import Line, budget_table
from compliance.errors import InputError
from compliance.kinds.local_5g.checks import Threshold, boundary_checks, threshold_checks
from compliance.kinds.local_5g.link import Link, Receiver, link_of
from compliance.kinds.local_5g.model import Local5G, Terms
from compliance.kinds.local_5g.outlines import Reached
from compliance.kinds.local_5g.outside import Outside
from compliance.kinds.local_5g.plan import area_feature, drawings_of
from compliance.kinds.local_5g.walls import Side, sides_of
from compliance.quantities import Dimension, Quantity
from compliance.text import Text

_THRESHOLD = "/boundary/threshold"


def boundary_level(station: Local5G, question: Question[Terms]) -> list[Fact]:
    boundary, sides = need(station.boundary, "/boundary"), sides_of(station, question.terms)
    if boundary.polygon:
        _require_antenna_inside(boundary.polygon)
    context = question.context
    facts = [
        missing(f"{side.pointer}/entry_loss", side.subject)
        if side.loss is None
        else _fact(Outside(link_of(station, context), boundary, side))
        for side in sides
    ]
    # With `areas`, their result carries the plan.
    if context.drawings and not station.areas and all(side.loss is not None for side in sides):
        facts[0] = facts[0]._replace(explain=partial(_with_plan, facts[0], station, link_of(station, context), sides))
    return facts


def _with_plan(fact: Fact, station: Local5G, link: Link, sides: Sequence[Side]) -> Explanation:
    boundary = need(station.boundary, "/boundary")
    rays = Reached(link, Receiver.at(boundary), sides).rays
    area = area_feature(Text("over the threshold", "しきい値を超える範囲"), boundary.threshold, rays)
    return fact.explained()._replace(drawings=drawings_of(station, link, sides, [area]))


def _require_antenna_inside(corners: list[Spot]) -> None:
    from shapely import contains_xy

    if not contains_xy(shape_of(corners, (), "/boundary/polygon").buffer(-0.001), 0, 0):
        cause = Text(
            "the antenna must be inside this polygon: give its corners east and north of the antenna",
            "空中線がこの多角形の内側にありません。頂点は空中線を原点とする東・北方向の距離で記述してください",
        )
        raise InputError(cause, "/boundary/polygon")


def _fact(outside: Outside) -> Fact:
    threshold = outside.boundary.threshold
    return Fact(
        dbm(outside.level),
        _THRESHOLD,
        outside.side.subject,
        limit=dbm(threshold),
        doubts=[*threshold_checks.run(Threshold(_THRESHOLD, threshold)), *boundary_checks.run(outside)],
        uncertainty=outside.side.uncertainty,
        explain=partial(_explain, outside),
    )


def _explain(outside: Outside) -> Explanation:
    link, side, place, reach = outside.link, outside.side, outside.strongest, outside.reach()
    highest_power = dbm(link.power + (outside.boundary.threshold - outside.level))
    total = Line(Text("= level at the boundary", "= 境界での受信電力"), outside.level, "dBm")
    details = {"range": metres(reach), "wall_loss": db(side.credited), "highest_power": highest_power}
    where = None
    if place.bearing is not None:
        details |= {"bearing": Quantity(place.bearing, Dimension.ANGLE), "distance": metres(place.distance)}
        where = Text("{d} away on bearing {b:.1f}°", "方位 {b:.1f}°、距離 {d}", b=place.bearing, d=details["distance"])
    return Explanation(
        where=where,
        details=details,
        notes=link.notes(max(reach, place.distance)),
        tables=[budget_table([*outside.lines, total])],
        remedy=lambda: Text(
            "lower the power to {power}, or move the boundary out to {reach}",
            "空中線電力を {power} 以下にするか、境界までの距離を {reach} 以上にしてください",
            power=highest_power.rounded_down(),
            reach=metres(reach).rounded_up(),
        ),
    )
