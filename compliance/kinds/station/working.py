"""The calculation at the worst place, step by step, so that an examiner can redo it by hand.

Densities come from the same `Site` as the verdict, and each attenuation is read back from its density. So the tables
cannot drift from the calculation.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from compliance.base.facts import db, metres
from compliance.base.figures import Cell, Table
from compliance.kinds.station import inputs
from compliance.kinds.station.calculation import Calculation
from compliance.kinds.station.inputs import EAST, EMITTER, HEIGHT, NORTH
from compliance.kinds.station.places import deciding
from compliance.kinds.station.site import emitter_name
from compliance.physics.maths import Array
from compliance.physics.search import Worst
from compliance.quantities import decibels
from compliance.text import Text, verbatim

_MEAN, _MAXIMUM, _INSTANT = range(3)  # the kinds of limit, as `deciding` numbers them
_RATIO = Text("Ratio (%)", "基準値比(%)")


class _Term(NamedTuple):
    """One emitter's part in the sum. The arrays go by height."""

    name: Text
    watts: float
    gain: float  # dBi
    factor: float
    turn: float | None  # degrees clockwise from its azimuth
    depression: Array
    distance: Array
    attenuation: Array
    density: Array
    weight: float  # one over the limit that decides


class _Working(NamedTuple):
    terms: list[_Term]
    heights: Array
    criterion: int
    top: int  # the last height of the mean, or the height that decides
    shown: int  # the height at which each emitter is worked out
    ratio: float


def working_tables(calculation: Calculation) -> list[Table]:
    station, site, working = calculation.station, calculation.layout.site, _work_out(calculation)
    tables = [
        _method(calculation, working),
        *([_beside_the_bound(calculation, calculation.near)] if calculation.near else []),
        inputs.antenna_table(station, site),
        inputs.power_table(station, site),
        _by_emitter(working),
        _by_height(calculation, working),
    ]
    if working.criterion == _MEAN and any(source.beams for source in site.sources):
        tables.append(_attenuations(working))
    return tables


def _work_out(calculation: Calculation) -> _Working:
    site, worst, sums = calculation.layout.site, calculation.worst, calculation.sums
    criterion, top = deciding(site, sums)
    (x, y), terms = worst.east_and_north, []
    for index, (emitter, source) in enumerate(zip(calculation.station.emitters or (), site.sources, strict=True)):
        across, drop = math.hypot(x - source.x, y - source.y), source.z - worst.floor - site.heights
        bearing = math.degrees(math.atan2(x - source.x, y - source.y))
        distance, density = np.maximum(np.hypot(across, drop), site.nearest), site.density(source, worst.place)[0]
        term = _Term(
            name=emitter_name(emitter, index),
            watts=inputs.watts(emitter),
            gain=decibels(source.gain),
            factor=inputs.factor(emitter, source),
            turn=(bearing - (emitter.azimuth or 0.0) + 180) % 360 - 180 if source.beams and across > 1e-9 else None,
            depression=np.degrees(np.arctan2(drop, across)),
            distance=distance,
            attenuation=10 * np.log10(source.strength / distance**2 / density),
            density=density,
            weight=source.weights[criterion],
        )
        terms.append(term)
    shown = int(sums.mean[0, : top + 1].argmax()) if criterion == _MEAN else top
    ratio = float(sums.candidates(site.fewest_heights)[criterion, 0, top])
    return _Working(terms, site.heights, criterion, top, shown, ratio)


def _rounded(value: float | None, decimals: int) -> float | None:
    return None if value is None else round(float(value), decimals) + 0.0  # never -0.0


def _method(calculation: Calculation, working: _Working) -> Table:
    site, worst = calculation.layout.site, calculation.worst
    east, north = (f"{_rounded(each, 3):.3f}" for each in worst.east_and_north)
    power = Text(
        "the mean power into the antenna, in W: power of a branch × branches × duty, less the feeder loss",
        "空中線入力電力の平均値(W): 空中線電力 × ブランチ数 × 時間率から給電線損失を差し引いた値",
    )
    pattern = Text(
        "the gain in dBi, and the attenuation by the pattern towards the point: 0 dB with no pattern, at most {most}",
        "絶対利得(dBi)と、算出地点の方向の指向性による減衰量(指向性を考慮しない場合は 0 dB、最大 {most})",
        most=db(site.deepest_null),
    )
    distance = Text("from the middle of the antenna to the point, in m", "空中線の中心から算出地点までの距離(m)")
    place = Text(
        "{x} m east, {y} m north, on the floor at {floor}; the points are {first} to {last} above it",
        "東 {x} m、北 {y} m、床高 {floor}。算出地点は床上 {first}～{last}",
        x=east,
        y=north,
        floor=metres(worst.floor),
        first=metres(float(site.heights[0])),
        last=metres(float(site.heights[-1])),
    )
    rows: list[list[Cell]] = [
        [Text("Formula", "算出式"), "S = P × 10^((G − A)/10) × K / (40π × R²)  [mW/cm²]"],
        ["P", power],
        ["G, A", pattern],
        [Text("K (reflection factor)", "K(反射係数)"), inputs.why_the_factor(calculation.station, site)],
        ["R", distance],
        [Text("Worst place", "最悪地点"), place],
        [Text("Largest term", "最大の項"), _largest_term(working)],
        [Text("Ratio", "基準値比"), _outcome(working)],
    ]
    columns = (Text("Item", "項目"), Text("How it is found", "内容"))
    return Table(Text("Method of calculation", "算出方法"), columns, rows, working=True)


def _largest_term(working: _Working) -> Text:
    at = working.shown
    term = max(working.terms, key=lambda each: each.density[at] * each.weight)
    level = f"10^(({term.gain:.2f} − {_rounded(term.attenuation[at], 2):.2f})/10)"
    return Text(
        "{name}, {height} above the floor: S = {numbers} mW/cm²",
        "{name}、床上 {height}: S = {numbers} mW/cm²",
        name=term.name,
        height=metres(float(working.heights[at])),
        numbers=f"{term.watts:.4g} × {level} × {term.factor:.4g} / (40π × {term.distance[at]:.4g}²) "
        f"= {term.density[at]:.4g}",
    )


def _outcome(working: _Working) -> Text:
    top, ratio = metres(float(working.heights[working.top])), f"{100 * working.ratio:.4g}"
    if working.criterion == _MEAN:
        return Text(
            "the spatial mean decides: Σ(S / limit on the mean), averaged over the heights up to {top}, is {ratio} %",
            "空間的平均値で決まります: Σ(S / 平均値の基準値) の床上 {top} までの平均 = {ratio} %",
            top=top,
            ratio=ratio,
        )
    if working.criterion == _MAXIMUM:
        return Text(
            "the spatial maximum decides: Σ(S / limit on the maximum), {top} above the floor, is {ratio} %",
            "空間的最大値で決まります: 床上 {top} の Σ(S / 最大値の基準値) = {ratio} %",
            top=top,
            ratio=ratio,
        )
    return Text(
        "the instantaneous field decides: (Σ√(S / limit))², {top} above the floor, is {ratio} %; "
        "as S is a mean, the limit is the plane wave's density times the duty",
        "瞬時の電界・磁界強度で決まります: 床上 {top} の (Σ√(S / 基準値))² = {ratio} %。"
        "S は平均値のため、基準値は平面波の電力束密度に時間率を乗じた値です",
        top=top,
        ratio=ratio,
    )


def _beside_the_bound(calculation: Calculation, near: Worst) -> Table:
    site, rows = calculation.layout.site, []
    places = (
        (Text("Worst by the formula", "算出式による最悪地点"), calculation.worst),
        (Text("Worst by the near-field bound", "近傍界の上限値による最悪地点"), near),
    )
    for name, worst in places:
        ratios = [100 * float(each.ratio(worst.place)[0]) for each in (site, replace(site, near_field=True))]
        rows.append([name, *(_rounded(each, 3) for each in worst.east_and_north), worst.floor, *ratios])
    columns = (
        *(Text("Place", "地点"), EAST, NORTH),
        Text("Floor (m)", "床高(m)"),
        Text("Formula (%)", "算出式(%)"),
        Text("Near-field bound (%)", "近傍界の上限値(%)"),
    )
    title = Text("The formula beside the near-field bound", "算出式による値と近傍界の上限値")
    return Table(title, columns, rows, working=True)


def _by_emitter(working: _Working) -> Table:
    at, is_instant = working.shown, working.criterion == _INSTANT
    rows: list[list[Cell]] = []
    total = 0.0
    for term in working.terms:
        ratio = float(term.density[at]) * term.weight
        total += (part := math.sqrt(ratio) if is_instant else 100 * ratio)
        angles = [_rounded(term.turn, 1), _rounded(term.depression[at], 1)]
        numbers = [term.watts, _rounded(term.gain, 2), _rounded(term.attenuation[at], 2), term.factor]
        limit = [1 / term.weight, part] if term.weight else [None, None]
        rows.append([term.name, *angles, *numbers, float(term.distance[at]), float(term.density[at]), *limit])
    rows.append([Text("= Sum", "= 合計"), *[None] * 9, total])
    columns = (
        EMITTER,
        Text("Off azimuth (°)", "水平離角(°)"),
        Text("Below horizon (°)", "俯角(°)"),
        *map(verbatim, ("P (W)", "G (dBi)", "A (dB)", "K", "R (m)", "S (mW/cm²)")),
        Text("Limit (mW/cm²)", "基準値(mW/cm²)"),
        Text("√(S / limit)", "√(S / 基準値)") if is_instant else _RATIO,
    )
    title = Text(
        "The formula at the worst place, {height} above the floor",
        "最悪地点での算出(床上 {height})",
        height=metres(float(working.heights[at])),
    )
    return Table(title, columns, rows, working=True)


def _by_height(calculation: Calculation, working: _Working) -> Table:
    """A column for each kind of limit that applies, which ends in what is held to that limit."""
    sums = calculation.sums
    names = (
        Text("Σ(S / limit on the mean) (%)", "Σ(S / 平均値の基準値)(%)"),
        Text("Σ(S / limit on the maximum) (%)", "Σ(S / 最大値の基準値)(%)"),
        Text("Instantaneous field (%)", "瞬時の電界・磁界強度(%)"),
    )
    kinds = [kind for kind in range(len(names)) if sums[kind].any()]
    levels = 100 * np.stack((sums.mean[0], sums.maximum[0], sums.instant[0] ** 2))
    held = 100 * sums.candidates(calculation.layout.site.fewest_heights)[:, 0]
    rows: list[list[Cell]] = [
        [str(float(height)), *levels[kinds, index].tolist()] for index, height in enumerate(working.heights)
    ]
    if _MEAN in kinds:
        mean = Text(
            "= Mean up to {top}", "= {top} までの平均", top=metres(float(working.heights[held[_MEAN].argmax()]))
        )
        rows.append([mean, *(float(held[kind].max()) if kind == _MEAN else None for kind in kinds)])
    if kinds != [_MEAN]:
        rows.append([Text("= Highest", "= 最大"), *(None if k == _MEAN else float(held[k].max()) for k in kinds)])
    title = Text("The sum at each height of the worst place", "最悪地点での高さごとの合計")
    return Table(title, [HEIGHT, *(names[kind] for kind in kinds)], rows, working=True)


def _attenuations(working: _Working) -> Table:
    """With the positions, this is all that the other heights of a mean need."""
    count = working.top + 1
    rows = [[term.name, *(_rounded(each, 1) for each in term.attenuation[:count])] for term in working.terms]
    columns = [EMITTER, *(verbatim(str(float(height))) for height in working.heights[:count])]
    title = Text("A (dB) at each height (m) of the worst place", "最悪地点での高さ(m)ごとの減衰量 A(dB)")
    return Table(title, columns, rows, working=True)
