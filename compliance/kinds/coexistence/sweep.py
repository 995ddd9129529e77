"""Every combination of a study's powers, beamwidths and angles."""

from itertools import product
from typing import NamedTuple

from compliance.base.facts import MEGAHERTZ, need, per_megahertz
from compliance.base.figures import Cell, Table
from compliance.errors import InputError
from compliance.kinds.coexistence.link import Link, Setting
from compliance.kinds.coexistence.model import Antenna, Sweep
from compliance.quantities import Dimension, Quantity, decibels
from compliance.text import Text, joined, verbatim


class Outcome(NamedTuple):
    """The worst setting, the words for it, and the separation of every cell."""

    worst: Setting
    where: Text | None = None
    table: Table | None = None


def _density(power: Quantity, link: Link) -> float:
    if power.bandwidth:
        return per_megahertz(power)
    return power.value - decibels(need(link.interferer.bandwidth, "/interferer/bandwidth") / MEGAHERTZ)


def _turns(link: Link, sweep: Sweep) -> tuple[bool, bool]:
    """Whether each antenna turns. A swept key must not be declared singly too, or one would be dropped."""
    sending, receiving = link.interferer.antenna or Antenna(), link.victim.antenna or Antenna()
    turns = (
        bool(sweep.off_axis and sweep.turn != "victim" and sending.model),
        bool(sweep.off_axis and sweep.turn != "interferer" and receiving.model),
    )
    clashes = {
        "/interferer/power": sweep.power and link.interferer.power,
        "/interferer/antenna/beamwidth": sweep.beamwidth and sending.beamwidth,
        "/interferer/antenna/off_axis": turns[0] and sending.off_axis is not None,
        f"{link.pointer}/antenna/off_axis": turns[1] and receiving.off_axis is not None,
    }
    for pointer, clash in clashes.items():
        if clash:
            raise InputError(
                Text("`sweep` lists this too; keep one", "`sweep` にも指定があります。一方にしてください"), pointer
            )
    return turns


def swept(link: Link, sweep: Sweep | None, highest_interference: float | None) -> Outcome:
    powers = (sweep and sweep.power) or [need(link.interferer.power, "/interferer/power")]
    if sweep is None:
        return Outcome(Setting(_density(powers[0], link)))
    import numpy as np

    turns = _turns(link, sweep)
    rows = list(product(sweep.beamwidth or [0.0], sweep.off_axis or [0.0]))
    beamwidths, angles = np.array(rows).T[:, :, None]
    densities = np.array([_density(power, link) for power in powers]) + 0 * angles
    grid = Setting(densities, beamwidths if sweep.beamwidth else None, *(angles if t else None for t in turns))
    levels = np.asarray(sum(line.value for line in link.fixed_lines(grid)))
    row, column = (int(index) for index in np.unravel_index(levels.argmax(), levels.shape))
    worst = Setting(*(None if v is None else float(np.broadcast_to(v, levels.shape)[row, column]) for v in grid))

    axes = [
        (axis, name)
        for axis, name in enumerate((Text("Beamwidth", "半値角"), Text("Angle", "角度")))
        if (sweep.beamwidth, sweep.off_axis)[axis]
    ]
    labels = [[str(Quantity(values[axis], Dimension.ANGLE)) for axis, _ in axes] for values in rows]
    where = Text("worst cell: {cell}", "最悪条件: {cell}", cell=joined([str(powers[column]), *labels[row]]))
    if sweep.off_axis and not any(turns):
        where = Text(
            "{where}; no antenna has a model to turn",
            "{where}。角度を変えられるアンテナモデルがありません",
            where=where,
        )
    if highest_interference is None:
        return Outcome(worst, where)
    separations = link.separation(grid, highest_interference).tolist()
    cells: list[list[Cell]] = [[*label, *found] for label, found in zip(labels, separations, strict=True)]
    columns = [name for _, name in axes] + [verbatim(str(power)) for power in powers]
    return Outcome(worst, where, Table(Text("Separation distance (m)", "離隔距離(m)"), columns, cells))
