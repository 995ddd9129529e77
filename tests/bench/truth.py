"""How far a true spectrum is from its limits."""

from typing import NamedTuple

import numpy as np

from tests.bench.limits import MHZ
from tests.bench.spectrum import decibels, filtered, in_window

_AROUND = np.linspace(-1, 1, 21)


class Margin(NamedTuple):
    """In dB, positive on the safe side.

    `inside` is for windows that lie wholly within a row of the mask. A filter of 1 MHz that is tuned to the row's edge
    also sees a little of the far side, and `to_the_edge` counts that too. They differ only for an emission on an edge:
    a device is over a limit if `inside` says so, and complies if `to_the_edge` does.
    """

    inside: float
    to_the_edge: float


def margin(lobes, limits, edge_rbw=None):
    inside = at_edges = np.inf
    centres, sigmas = np.array([lobe[:2] for lobe in lobes]).reshape(-1, 2).T
    for limit in limits:
        width = limit.bandwidth
        reach = 6 * sigmas + 3 * max(width, edge_rbw or 0)
        near = (centres + reach > limit.low) & (centres - reach < limit.high)
        if not near.any():
            continue
        own = [lobe for lobe, is_near in zip(lobes, near, strict=True) if is_near]
        places = np.sort((centres[near, None] + np.maximum(sigmas[near, None], width / 2) * _AROUND).ravel())
        places = np.concatenate(([0], places, [np.inf])).clip(limit.low + width / 2, limit.high - width / 2)
        power = filtered(own, places, width, peak=True) if limit.peak else in_window(own, places, width)
        unwanted = [lobe for lobe in own if not lobe.wanted]
        edges = filtered(unwanted, np.array([limit.low, limit.high]), edge_rbw or min(width, MHZ), limit.peak)
        inside = min(inside, limit.level - decibels(power.max()))
        at_edges = min(at_edges, limit.level - decibels(edges.max()))
    return Margin(float(inside), float(min(inside, at_edges)))


def margins(device, edge_rbw=None):
    """The least margin of each rule, over all channels, with the ports summed."""
    found = {}
    for rule in dict.fromkeys(limit.rule for limit in device.limits):
        rows = [limit for limit in device.limits if limit.rule == rule]
        section = rows[0].section
        each = [margin(device.lobes(section, channel), rows, edge_rbw) for channel in device.channels_of(section)]
        found[rule] = Margin(*map(min, zip(*each, strict=True)))
    return found
