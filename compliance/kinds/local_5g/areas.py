"""The areas in which the level reaches a threshold."""

from collections.abc import Sequence

from compliance.base.facts import Fact, Question, dbm, need, numbered
from compliance.base.figures import Table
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
        fact.explanation.where = Text(
            "{level} out to {range}, over {size:,.0f} m²",
            "{level} の範囲は最遠 {range}、面積 {size:,.0f} m²",
            level=threshold,
            range=extent["range"],
            size=extent["size"].value,
        )
        fact.explanation.details = {"threshold": threshold, **extent}
        fact.doubts = implausible_value(pointer, threshold=threshold)
        fact.explanation.notes = link.notes(extent["range"].value)
        fact.explanation.tables = _tables(area.threshold, rays)
        facts.append(fact)
    if question.context.drawings:
        features = [area_feature(verbatim(a.name), a.threshold, rays) for a, rays in zip(areas, outlines, strict=True)]
        facts[0].explanation.drawings = drawings_of(station, link, sides, features)
    return facts


def _tables(threshold: float, rays: Sequence[Ray]) -> list[Table]:
    columns = (
        Text("Threshold (dBm)", "しきい値(dBm)"),
        Text("Farthest (m)", "最遠距離(m)"),
        Text("Size (m²)", "面積(m²)"),
    )
    extent = [threshold, *(figure.value for figure in extent_of(rays).values())]
    headings = Text("Bearing", "方位"), Text("Distance (m)", "距離(m)")
    rows = [(f"{bearing:g} deg", distance) for bearing, distance in rays if bearing % _TABLE_STEP == 0]
    return [
        Table(Text("Extent", "区域の広さ"), columns, [extent]),
        Table(Text("Distance by bearing", "方位別の距離"), headings, rows),
    ]
