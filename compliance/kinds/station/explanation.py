"""What a report tells about a calculation: where it is worst, the step at which it passes, and what would pass."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from compliance.base.facts import Explanation, db, dbm, hertz, metres
from compliance.base.figures import Cell, Table
from compliance.kinds.station import maps
from compliance.kinds.station.calculation import Calculation
from compliance.kinds.station.emitters import mean_power
from compliance.kinds.station.model import Emitter
from compliance.kinds.station.places import deciding, explain_place, share
from compliance.kinds.station.site import emitter_name
from compliance.kinds.station.working import working_tables
from compliance.physics.places import Area
from compliance.physics.search import VERDICT_TOLERANCE, Worst, fence_distance, worst_place
from compliance.physics.site import Patches, Site, Sums
from compliance.quantities import Dimension, Quantity, decibels, linear, power_sum
from compliance.text import Text

HIGHEST_POWER = Text("Highest power (W)", "許容電力(W)")  # the last column of the table of emitters
_STEPS = (
    Text("the basic formula against the plain limit", "基本算出式による値と通常の基準値の比較"),
    Text("with the antenna pattern", "空中線の指向性を考慮"),
    Text("with spatial averaging", "空間的平均値と最大値による評価"),
)


def explain_worst_place(calculation: Calculation, drawings: bool) -> Explanation:
    """All that can be said where the formula does not hold."""
    layout, worst = calculation.layout, calculation.worst
    place = explain_place(layout.site, calculation.sums, *worst.east_and_north, worst.floor, drawings)
    plan = maps.plan_and_cuts(calculation.station, layout, calculation.limit, worst) if drawings else []
    return place._replace(drawings=[*place.drawings, *plan])


def explain_calculation(calculation: Calculation, drawings: bool) -> Explanation:
    place, emitters = explain_worst_place(calculation, drawings), calculation.station.emitters or []
    room = -decibels(calculation.bound) - calculation.reserve  # dB by which every emitter may rise
    highest_power, fence = power_sum(map(mean_power, emitters)) + room, _cautious_fence(calculation)
    details, notes = dict(place.details or {}), []
    if near := calculation.near:
        details["near_field_ratio"] = share(near.ratio * calculation.limit)
    if calculation.largest_coefficient is not None:
        details["largest_coefficient"] = db(calculation.largest_coefficient)
    details |= {"fence_distance": metres(fence), "highest_power": dbm(highest_power)}
    if calculation.passes and calculation.bound <= VERDICT_TOLERANCE and room >= -decibels(VERDICT_TOLERANCE):
        step = _first_step(calculation.scaled, calculation.areas)
        details["step"] = Quantity(step + 1, Dimension.NUMBER)
        notes = [Text("passes at step {n}: {step}", "手順 {n}({step})で適合します", n=step + 1, step=_STEPS[step])]
    shares = _emitter_table(emitters, calculation.layout.site, calculation.worst, calculation.sums, room)
    floor = calculation.worst.floor
    floor_map = [maps.exposure_map(calculation.scaled, place.drawings, floor, fence)] if drawings else []
    return Explanation(
        where=place.where,
        remedy=partial(_remedy, room, highest_power, fence),
        details=details,
        notes=notes,
        tables=[shares, *working_tables(calculation)],
        drawings=[*floor_map, *place.drawings],
    )


def _remedy(room: float, highest_power: float, fence: float) -> Text:
    return Text(
        "lower every emitter by {cut} (to {watts} W of mean power in all), or keep people {fence} from the origin",
        "全ての送信電力を {cut} 低減する(平均電力の合計 {watts} W)か、原点から {fence} 以内を立入禁止にしてください",
        cut=db(-room).rounded_up(),
        watts=Quantity(linear(highest_power - 30), Dimension.NUMBER).rounded_down(),
        fence=metres(fence).rounded_up(),
    )


def _cautious_fence(calculation: Calculation) -> float:
    """A fence that leaves the reserve in hand, by the formula and by the near-field bound."""
    site = calculation.scaled.scaled(linear(calculation.reserve))
    fence = _fence(site, calculation.areas)
    if any(source.far_field for source in site.sources):
        return max(fence, _fence(replace(site, near_field=True), calculation.areas))
    return fence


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
        HIGHEST_POWER,
    )
    return Table(Text("Emitters at the worst place", "最悪地点での各送信空中線の寄与"), columns, rows)
