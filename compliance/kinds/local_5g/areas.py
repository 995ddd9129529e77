"""The areas in which the level reaches a threshold."""

from collections.abc import Sequence

from compliance.base.exhibits import Cell, Table
from compliance.base.facts import Fact, Question, dbm, need, numbered
from compliance.base.plausibility import implausible_value
from compliance.kinds.local_5g.link import Receiver, link_of
from compliance.kinds.local_5g.model import Local5G, Terms
from compliance.kinds.local_5g.outlines import Ray, reached
from compliance.kinds.local_5g.plan import area_feature, drawings_of, extent_of
from compliance.kinds.local_5g.walls import sides_of
from compliance.text import Text, verbatim

_TABLE_STEP = 10  # degrees


def area_facts(station: Local5G, question: Question[Terms]) -> list[Fact]:
    areas = need(station.areas, "/areas")
    link, sides = link_of(station, question.context), sides_of(station, question.terms)
    outlines = [reached(link, Receiver.inside(area, station.boundary), sides) for area in areas]
    facts = []
    for index, (area, rays) in enumerate(zip(areas, outlines, strict=True)):
        pointer, threshold, extent = f"/areas/{index}/threshold", dbm(area.threshold), extent_of(rays)
        fact = Fact(True, pointer, numbered(Text("area", "区域"), index, area.name))
        fact.where = Text(
            "{level} out to {range}, over {size:,.0f} m²",
            "{level} の範囲は最遠 {range}、面積 {size:,.0f} m²",
            level=threshold,
            range=extent["range"],
            size=extent["size"].value,
        )
        fact.details = {"threshold": threshold, **extent}
        fact.doubts = implausible_value(pointer, threshold=threshold)
        fact.notes = link.notes(extent["range"].value)
        facts.append(fact)
    names = [verbatim(area.name) for area in areas]
    facts[0].tables = _tables(names, [area.threshold for area in areas], outlines)
    if question.context.drawings:
        features = list(map(area_feature, names, (area.threshold for area in areas), outlines))
        facts[0].drawings = drawings_of(station, link, sides, features)
    return facts


def _tables(names: Sequence[Text], thresholds: Sequence[float], outlines: Sequence[Sequence[Ray]]) -> list[Table]:
    sizes: list[list[Cell]] = [
        [name, threshold, *(figure.value for figure in extent_of(rays).values())]
        for name, threshold, rays in zip(names, thresholds, outlines, strict=True)
    ]
    columns = [
        Text("Area", "区域"),
        Text("Threshold (dBm)", "しきい値(dBm)"),
        Text("Farthest (m)", "最遠距離(m)"),
        Text("Size (m²)", "面積(m²)"),
    ]
    by_bearing: list[list[Cell]] = [
        [f"{rays[0].bearing:g} deg", *(ray.distance for ray in rays)]
        for rays in zip(*outlines, strict=True)
        if rays[0].bearing % _TABLE_STEP == 0
    ]
    return [
        Table(Text("Areas", "区域の一覧"), columns, sizes),
        Table(Text("Distance by bearing (m)", "方位別の距離(m)"), [Text("Bearing", "方位"), *names], by_bearing),
    ]
