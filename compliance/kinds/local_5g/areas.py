"""The areas in which the level reaches a threshold."""

from collections.abc import Sequence
from functools import partial

from compliance.base.facts import Explanation, Fact, Question, dbm, need, numbered
from compliance.base.figures import Table
from compliance.kinds.local_5g.checks import Threshold, area_checks, threshold_checks
from compliance.kinds.local_5g.link import Link, Receiver, link_of
from compliance.kinds.local_5g.model import Local5G, Terms
from compliance.kinds.local_5g.outlines import Ray, Reached
from compliance.kinds.local_5g.plan import area_feature, drawings_of, extent_of
from compliance.kinds.local_5g.walls import sides_of
from compliance.text import Text, verbatim

_TABLE_STEP = 10  # degrees


def area_facts(station: Local5G, question: Question[Terms]) -> list[Fact]:
    areas = need(station.areas, "/areas")
    link, sides = link_of(station, question.context), sides_of(station, question.terms)
    for side in sides:
        need(side.loss, f"{side.pointer}/entry_loss")

    reached = [Reached(link, Receiver.inside(area, station.boundary), sides) for area in areas]

    def explain(index: int) -> Explanation:
        explanation = _explain(link, areas[index].threshold, reached[index].rays)
        if index or not question.context.drawings:  # the first area carries the plan of them all
            return explanation
        features = [area_feature(verbatim(area.name), area.threshold, reached[i].rays) for i, area in enumerate(areas)]
        return explanation._replace(drawings=drawings_of(station, link, sides, features))

    facts = []
    for index, area in enumerate(areas):
        pointer, subject = f"/areas/{index}/threshold", numbered(Text("area", "区域"), index, area.name)
        doubts = [*threshold_checks.run(Threshold(pointer, area.threshold)), *area_checks.run(reached[index])]
        outline = reached[index].outline
        facts.append(Fact(True, pointer, subject, doubts=doubts, explain=partial(explain, index), outline=outline))
    return facts


def _explain(link: Link, threshold: float, rays: Sequence[Ray]) -> Explanation:
    extent = extent_of(rays)
    return Explanation(
        where=Text(
            "{level} out to {range}, over {size:,.0f} m²",
            "{level} の範囲は最遠 {range}、面積 {size:,.0f} m²",
            level=dbm(threshold),
            range=extent["range"],
            size=extent["size"].value,
        ),
        details={"threshold": dbm(threshold), **extent},
        notes=link.notes(extent["range"].value),
        tables=_tables(threshold, rays),
    )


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
