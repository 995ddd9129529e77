"""Bounds over several ports or polarisations, which add as powers: two ports at -33 dBm make -30 dBm."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from compliance.evidence.bounds.envelope import Bounds, envelope, highest
from compliance.evidence.bounds.measurements import Ceiling, Measurement, Point, Segment
from compliance.evidence.bounds.ranges import extend
from compliance.quantities import power_sum
from compliance.quantities.quantity import DECIBEL_TOLERANCE


def sum_of_ports(ports: Sequence[Bounds], segment: Segment) -> Bounds:
    """The ports' highest upper bounds add as powers; lower bounds add only at one frequency."""
    if len(ports) == 1:
        return ports[0]
    total = Bounds(ceilings=[ceiling for port in ports for ceiling in port.ceilings])
    total.searches = [search for port in ports for search in port.searches]
    extend(total.uncovered, sorted(gap for port in ports for gap in port.uncovered))
    extend(total.undecided, sorted(over for port in ports for over in port.undecided))
    uppers = [port.upper for port in ports if port.upper]
    if top := highest(uppers):
        total.upper = top._replace(level=power_sum(point.level for point in uppers))
        if total.upper.level > segment.limit + DECIBEL_TOLERANCE and not total.undecided:
            total.undecided = [(segment.low, segment.high)]
    if top := highest([port.lower for port in ports if port.lower]):
        level, frequency = summed_lower_bounds(ports)
        total.lower = Point(level, frequency, top.source) if level > top.level else top
    return total


def summed_lower_bounds(ports: Sequence[Bounds]) -> tuple[float, float | None]:
    if any(port.floors for port in ports):
        from compliance.evidence.bounds.sweeps import summed_floors

        return summed_floors([(port.points, port.floors) for port in ports])
    by_frequency: dict[int, dict[int, float]] = {}
    for number, port in enumerate(ports):
        for level, frequency, _ in port.points:
            if frequency is not None:
                levels = by_frequency.setdefault(round(frequency), {})
                levels[number] = max(level, levels.get(number, level))
    sums = [(power_sum(levels.values()), float(frequency)) for frequency, levels in by_frequency.items()]
    return max(sums) if sums else (-math.inf, None)


def both_polarisations(pair: Sequence[Bounds], add: bool) -> list[Ceiling]:
    """A ceiling for each stretch that both polarisations cover: their sum, or else the higher."""
    gaps = [gap for each in pair for gap in each.uncovered]
    ranges = [(c.low, c.high) for each in pair for c in each.ceilings] + gaps
    ceilings = []
    for low, high in pairwise(sorted({end for span in ranges for end in span})):
        if any(start < high and low < stop for start, stop in gaps):
            continue
        tops = [top for each in pair if (top := envelope(each.ceilings, (), low, high, math.inf).upper)]
        if len(tops) == len(pair) and (top := highest(tops)):
            level = power_sum(point.level for point in tops) if add else top.level
            labels = top.source.labels.union(*(point.source.labels for point in tops))
            ceiling = Ceiling(low, high, level, source=top.source, setting=top.source.setting, labels=labels)
            ceiling.noise_floor = all(point.source.noise_floor for point in tops)
            if top.frequency is not None:
                ceiling.locate = partial(_locate_at, top.frequency, top.source)
            ceilings.append(ceiling)
    return ceilings


def _locate_at(frequency: float, source: Measurement, _: float) -> tuple[float, Measurement]:
    return frequency, source
