"""The link budget of one victim: the interference that it receives, and what it tolerates."""

import math
from typing import NamedTuple

from compliance.base.link_budget import Line
from compliance.kinds.coexistence.link import Link, Setting
from compliance.kinds.coexistence.model import Sweep
from compliance.kinds.coexistence.sweep import SweptCells, worst_setting
from compliance.kinds.coexistence.victims import Tolerance, tolerance
from compliance.quantities import Quantity


class Budget(NamedTuple):
    link: Link
    allowed: Tolerance
    setting: Setting  # with a sweep, that of its worst cell
    cells: SweptCells | None
    lines: tuple[Line, ...]  # without the path's, if the study gives no distance

    @property
    def level(self) -> float:
        """In dBm/MHz."""
        return math.fsum(line.value for line in self.lines)

    @property
    def value(self) -> Quantity:
        """The figure that is compared with the victim's limit."""
        return self.allowed.limit._replace(value=self.allowed.compared(self.level))


def budget_of(link: Link, sweep: Sweep | None, noise_density: Quantity) -> Budget:
    sender = link.interferer
    allowed = tolerance(link.victim, link.pointer, sender.bandwidth, sender.frequency, link.absorption, noise_density)
    setting, cells = worst_setting(link, sweep)
    lines = link.fixed_lines(setting)
    if (distance := link.path.length) is not None:
        lines += link.path_lines(distance)
    return Budget(link, allowed, setting, cells, tuple(lines))
