"""Every combination of a study's powers, beamwidths and angles, calculated at once as arrays.

The cells form a grid, with a row for each beamwidth and angle, and a column for each power. Two beamwidths, three
angles and two powers give 6 rows of 2 cells. The cell with the most interference decides.
"""

from itertools import product
from typing import NamedTuple

from compliance.base.facts import MEGAHERTZ, need, per_megahertz
from compliance.errors import InputError
from compliance.kinds.coexistence.link import Link, Setting
from compliance.kinds.coexistence.model import Antenna, Sweep
from compliance.quantities import Quantity, decibels
from compliance.text import Text


class SweptCells(NamedTuple):
    sweep: Sweep
    rows: list[tuple[float, float]]  # beamwidth and angle; 0 for one that is not swept
    powers: list[Quantity]
    grid: Setting  # of arrays, by row and power
    worst: tuple[int, int]  # its row and column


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


def worst_setting(link: Link, sweep: Sweep | None) -> tuple[Setting, SweptCells | None]:
    powers = (sweep and sweep.power) or [need(link.interferer.power, "/interferer/power")]
    if sweep is None:
        return Setting(_density(powers[0], link)), None
    import numpy as np

    turns = _turns(link, sweep)
    rows = list(product(sweep.beamwidth or [0.0], sweep.off_axis or [0.0]))
    beamwidths, angles = np.array(rows).T[:, :, None]
    densities = np.array([_density(power, link) for power in powers]) + 0 * angles
    grid = Setting(densities, beamwidths if sweep.beamwidth else None, *(angles if t else None for t in turns))
    levels = np.asarray(sum(line.value for line in link.fixed_lines(grid)))
    row, column = (int(index) for index in np.unravel_index(levels.argmax(), levels.shape))
    worst = Setting(*(None if v is None else float(np.broadcast_to(v, levels.shape)[row, column]) for v in grid))
    return worst, SweptCells(sweep, rows, powers, grid, (row, column))
