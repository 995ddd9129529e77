"""The calculated exposure at the worst accessible place, and what goes with it in a report."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from compliance.base.doubts import Doubt
from compliance.base.facts import Fact, Question, db, dbm, hertz, metres, term
from compliance.base.figures import Cell, Table
from compliance.kinds.station import doubts, maps
from compliance.kinds.station.buried import coefficient
from compliance.kinds.station.emitters import mean_power
from compliance.kinds.station.model import Emitter, Station, Terms
from compliance.kinds.station.places import at_place, deciding, share
from compliance.kinds.station.second_looks import cross_examine, in_near_field
from compliance.kinds.station.site import Layout, emitter_name
from compliance.physics.places import Area
from compliance.physics.search import VERDICT_TOLERANCE, Worst, fence_distance, worst_place
from compliance.physics.site import Patches, Site, Sums
from compliance.quantities import Dimension, Quantity, decibels, linear, power_sum
from compliance.quantities.quantity import DECIBEL_TOLERANCE
from compliance.text import Text

_STEPS = (
    Text("the basic formula against the plain limit", "基本算出式による値と通常の基準値の比較"),
    Text("with the antenna pattern", "空中線の指向性を考慮"),
    Text("with spatial averaging", "空間的平均値と最大値による評価"),
)


def calculated(
    station: Station, layout: Layout, areas: Sequence[Area], question: Question[Terms], outside: list[Doubt]
) -> Fact:
    site, limit = layout.site, term(question.limit).value / 100
    # Searching against the rule's own limit keeps a stricter house limit as sharp as the law's.
    scaled = site.scaled(1 / limit)
    worst = worst_place(scaled, areas)
    x, y = worst.east_and_north
    sums = site.sums(worst.place)
    fact = at_place(site, sums, x, y, worst.floor, "/emitters", question.context.drawings)
    details = dict(fact.explanation.details or {})
    fact.explanation.details = details
    reserve = 0.0  # dB that advice must leave in hand
    passes = decibels(worst.ratio) <= DECIBEL_TOLERANCE

    if question.context.drawings:
        fact.explanation.drawings = [*fact.explanation.drawings, *maps.plan_and_cuts(station, layout, limit, worst)]
    if outside:
        fact.doubts = outside
        return fact
    near = in_near_field(scaled, areas)
    highest = max(worst.bound, near.bound if near else 0, 1e-300)
    settled = worst._replace(ratio=min(worst.ratio, 1)) if passes else worst
    fact.doubts = cross_examine(station, layout, areas, limit, settled, near)
    if near:
        details["near_field_ratio"] = share(near.ratio * limit)
    if passes and highest > VERDICT_TOLERANCE and not (near and near.ratio > 1):
        fact.doubts = [*fact.doubts, *doubts.unfinished_search(share(highest * limit))]
    if station.installation == "buried":
        buried = term(question.terms.buried)
        largest = coefficient(station, buried) - decibels(max(worst.ratio, 1e-300))
        details["largest_coefficient"] = db(largest)
        if (feared := buried.unconfirmed_coefficient) and station.correction is None:
            reserve = feared - buried.coefficient
            fact.doubts = [*fact.doubts, *doubts.unread_coefficient(largest, feared)]

    emitters = station.emitters or []
    room = -decibels(highest) - reserve
    cautious = scaled.scaled(linear(reserve))
    fence = _fence(cautious, areas)
    if any(source.far_field for source in site.sources):
        fence = max(fence, _fence(replace(cautious, near_field=True), areas))
    total = power_sum(map(mean_power, emitters))
    details |= {"fence_distance": metres(fence), "highest_power": dbm(total + room)}
    fact.explanation.tables = [_emitter_table(emitters, site, worst, sums, room)]
    if passes and highest <= VERDICT_TOLERANCE and room >= -decibels(VERDICT_TOLERANCE):
        step = _first_step(scaled, areas)
        details["step"] = Quantity(step + 1, Dimension.NUMBER)
        fact.explanation.notes = [
            Text("passes at step {n}: {step}", "手順 {n}({step})で適合します", n=step + 1, step=_STEPS[step])
        ]
    fact.explanation.remedy = lambda: Text(
        "lower every emitter by {cut} (to {watts} W of mean power in all), or keep people {fence} from the origin",
        "全ての送信電力を {cut} 低減する(平均電力の合計 {watts} W)か、原点から {fence} 以内を立入禁止にしてください",
        cut=db(-room).rounded_up(),
        watts=Quantity(linear(total + room - 30), Dimension.NUMBER).rounded_down(),
        fence=metres(fence).rounded_up(),
    )
    if question.context.drawings:
        fact.explanation.drawings = [
            maps.exposure_map(scaled, fact.explanation.drawings, worst.floor, fence),
            *fact.explanation.drawings,
        ]
    return fact


def _fence(site: Site, areas: Sequence[Area]) -> float:
    """Beyond it the ground, the floor of every ring and every listed point pass."""
    floors = {0.0, *(area.floor for area in areas if area.bearing is None)}
    spots = np.array([(area.inner, area.bearing, area.floor) for area in areas if area.bearing is not None])
    points = Patches.points(*spots.reshape(-1, 3).T)
    beyond_points = (points.radius[site.ratio(points) > 1] + 0.01).max(initial=0)
    return max(fence_distance(site, sorted(floors)), float(beyond_points))


def _first_step(site: Site, areas: Sequence[Area]) -> int:
    bare = [source._replace(beams=()) for source in site.sources]
    steps = [replace(site, sources=bare, averaged=False)]
    if any(source.beams for source in site.sources):
        steps.append(replace(site, averaged=False))
    passing = (
        n for n, step in enumerate(steps) if worst_place(step, areas, verdict_only=True).bound <= VERDICT_TOLERANCE
    )
    return next(passing, len(_STEPS) - 1)


def _emitter_table(emitters: Sequence[Emitter], site: Site, worst: Worst, sums: Sums, room: float) -> Table:
    criterion, top = deciding(site, sums)
    heights = slice(top if criterion else 0, top + 1)
    total = float(sums[criterion][0, heights].sum()) or 1.0
    rows: list[list[Cell]] = []
    for index, (emitter, source) in enumerate(zip(emitters, site.sources, strict=True)):
        own = replace(site, sources=[source]).sums(worst.place)[criterion][0, heights]
        highest = Quantity(linear(emitter.power + room - 30), Dimension.NUMBER).rounded_down()
        about: list[Cell] = [emitter_name(emitter, index), str(hertz(emitter.frequency)), decibels(source.gain)]
        rows.append([*about, 100 * float(own.sum()) / total, highest.value])
    columns = (
        Text("Emitter", "送信空中線"),
        Text("Frequency", "周波数"),
        Text("Gain (dBi)", "利得(dBi)"),
        Text("Share (%)", "寄与率(%)"),
        Text("Highest power (W)", "許容電力(W)"),
    )
    return Table(Text("Emitters at the worst place", "最悪地点での各送信空中線の寄与"), columns, rows)
