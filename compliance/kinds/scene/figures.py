"""The tables of rates, and the maps of where the victim fails."""

import math
from collections.abc import Callable
from itertools import product

import numpy as np

from compliance.base.channel_offsets import Offset
from compliance.base.facts import db, dbm
from compliance.base.figures import Cell, Feature, Patch, SceneMap, Table
from compliance.kinds.scene.layout import Places, format_point
from compliance.kinds.scene.rates import LocationRates, worst_position_rate
from compliance.kinds.scene.study import Axes, Study
from compliance.physics.maths import Array
from compliance.quantities import Dimension, Quantity, linear
from compliance.text import Text, joined, verbatim

_MOST_ACROSS = 120  # squares on a map
_OFFSET = Text("Channel offset", "チャネルオフセット")
_ELEVATION = Text("Elevation", "仰俯角")
_BEAMWIDTH = Text("Beamwidth", "半値角")


def offset_name(offset: Offset) -> Text:
    if offset.title:
        return Text("{title} ({value})", "{title}({value})", title=offset.title, value=db(offset.value))
    return verbatim(str(db(offset.value)))


def tables(study: Study, found: LocationRates) -> list[Table]:
    interferer = study.interferer
    powers = [verbatim(str(dbm(power))) for power in interferer.powers]

    def row(offset: Offset) -> list[Array]:
        return [found.by_level[power + offset.value] for power in interferer.powers]

    def by_cell(title: Text, rate: Callable[[Array], float]) -> Table:
        return Table(
            title, [_OFFSET, *powers], [[offset_name(each), *map(rate, row(each))] for each in interferer.offsets]
        )

    shown = [
        by_cell(Text("Location rate at the worst position (%)", "最悪位置での場所率(%)"), worst_position_rate),
        by_cell(Text("Mean location rate (%)", "平均場所率(%)"), lambda rates: float(rates.mean())),
    ]
    beams = list(product(enumerate(interferer.elevations), enumerate(interferer.beamwidths)))
    if len(beams) > 1:
        rows: list[list[Cell]] = [
            [offset_name(offset), f"{rise:g}°", f"{width:g}°", *(float(rates[:, b, e].mean()) for rates in row(offset))]
            for offset in interferer.offsets
            for (e, rise), (b, width) in beams
        ]
        title = Text("Mean location rate by the interferer's beam (%)", "与干渉局のビーム別の平均場所率(%)")
        shown.append(Table(title, [_OFFSET, _ELEVATION, _BEAMWIDTH, *powers], rows))
    return [*shown, _worst_combination(study, found)]


def _worst_combination(study: Study, found: LocationRates) -> Table:
    worst, interferer, wanted = found.worst, study.interferer, study.scene.wanted
    level = max(found.by_level)
    angles = {
        Text("Its azimuth, anticlockwise from east", "与干渉局の放射角(東から反時計回り)"): study.azimuths[
            worst.azimuth
        ],
        Text("Its elevation", "与干渉局の仰俯角"): interferer.elevations[worst.elevation],
        Text("Its beamwidth", "与干渉局の半値角"): interferer.beamwidths[worst.beamwidth],
        Text("Wanted transmitter's beamwidth", "希望波送信局の半値角"): wanted and wanted.beamwidths[worst.wanted],
        Text("Receiver's beamwidth", "受信点の半値角"): study.receivers.beamwidths[worst.receiving],
    }
    rows: list[list[Cell]] = [
        [Text("Interferer's position", "与干渉局の位置"), format_point(interferer.positions[worst.position])],
        [Text("Its power, with the offset", "与干渉局の電力(オフセットを含む)"), str(dbm(level))],
    ]
    rows += [[name, f"{angle:g}°"] for name, angle in angles.items() if angle is not None]
    rows.append([Text("Location rate", "場所率"), f"{found.by_level[level][worst]:.2f} %"])
    return Table(Text("Worst combination", "最悪の組合せ"), [Text("Item", "項目"), Text("Value", "値")], rows)


def maps(study: Study, found: LocationRates, cell: Text) -> list[SceneMap]:
    """Over all combinations, and in the worst. That one is known only at the end, so its position is traced again."""
    worst = found.worst
    column = int(np.ravel_multi_index(worst[1:], study.shape[1:]))
    lost = np.zeros(len(found.lost))
    for batch in study.batches([worst.position]):
        lost[batch.places] = ~(batch.load[:, column] <= linear(-max(found.by_level)))
    everywhere = joined([Text("All combinations", "全ての組合せ"), cell], ": ", ": ")
    at_worst = joined([Text("Worst combination", "最悪の組合せ"), cell], ": ", ": ")
    return [_map(study, everywhere, found.lost, None), _map(study, at_worst, lost, worst)]


def _map(study: Study, title: Text, lost: Array, only: Axes | None) -> SceneMap:
    scene, positions = study.scene, study.interferer.positions
    aim = only and {"azimuth": Quantity((90 - study.azimuths[only.azimuth]) % 360, Dimension.ANGLE)}
    name = Text("interferer", "与干渉局")
    interferers = [
        Feature("antenna", name, (x, y), figures=aim) for x, y, _ in ([positions[only.position]] if only else positions)
    ]
    room = ((0.0, 0.0), (scene.room.size[0], scene.room.size[1])) if scene.room else None
    blocks = [((low[0], low[1]), (high[0], high[1])) for low, high, _ in study.world.blocks]
    wanted = (scene.wanted.position[0], scene.wanted.position[1]) if scene.wanted else None
    return SceneMap(title, room, blocks, _patches(study.places, lost), only is None, wanted, interferers)


def _patches(places: Places, lost: Array) -> list[Patch]:
    """A fine grid is drawn in larger squares, each as bad as its worst place."""
    everywhere = np.full(len(places.kept), -1.0)
    everywhere[places.kept] = lost
    extent = float(np.ptp(places.points[:, :2], axis=0).max())
    patches, start = [], 0
    for (east, north), step, rows, columns in places.lattices:
        shares = everywhere[start : start + rows * columns].reshape(rows, columns)
        start += shares.size
        merged = max(1, math.ceil(extent / _MOST_ACROSS / step)) if step else 1
        for axis, count in enumerate((rows, columns)):
            shares = np.maximum.reduceat(shares, np.arange(0, count, merged), axis=axis)
        side = step or max(each.step for each in places.lattices) or max(extent / 40, 0.2)
        low = (east - side / 2, north - side / 2)
        high = (low[0] + side * columns, low[1] + side * rows)
        patches.append(Patch((low, high), [[None if share < 0 else share for share in row] for row in shares.tolist()]))
    return patches
