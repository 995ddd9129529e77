"""The emission limits, typed from 無線設備規則 and never read from `rules/`."""

from itertools import pairwise
from math import log10
from typing import NamedTuple

KHZ, MHZ, GHZ = 1e3, 1e6, 1e9
UNWANTED, IN_BAND, RECEIVER, LEAKAGE = "unwanted_emissions", "in_band_emissions", "receiver_emissions", "leakage"
TRANSMITTING = (UNWANTED, IN_BAND)


class Limit(NamedTuple):
    """One row of a mask, at the antenna port. `section` is the list of the declaration that answers it."""

    rule: str
    section: str
    low: float
    high: float
    level: float
    bandwidth: float = MHZ
    peak: bool = False


def sixty_ghz(highest_channel):
    """別表第三号 31 and 第24条第2項, up to the second harmonic."""
    top = 2 * highest_channel
    unwanted = [(30 * MHZ, 55_620 * MHZ, -30), (55_620 * MHZ, 57 * GHZ, -26), (66 * GHZ, 67_500 * MHZ, -26)]
    return [
        *(Limit("60ghz.unwanted-emissions", UNWANTED, *row) for row in [*unwanted, (67_500 * MHZ, top, -30)]),
        Limit("60ghz.receiver-emissions", RECEIVER, 30 * MHZ, GHZ, 10 * log10(4e-6), 100 * KHZ),
        Limit("60ghz.receiver-emissions", RECEIVER, GHZ, top, 10 * log10(20e-6)),
    ]


def two_point_four_ghz(highest_channel):
    """別表第三号 26 and 第24条第2項, up to the fifth harmonic."""
    top = 5 * highest_channel
    unwanted = [(30 * MHZ, 2387 * MHZ, 2.5), (2387 * MHZ, 2400 * MHZ, 25), (2483.5 * MHZ, 2496.5 * MHZ, 25)]
    return [
        *(
            Limit("2.4ghz.unwanted-emissions", UNWANTED, low, high, 10 * log10(microwatts / 1000))
            for low, high, microwatts in [*unwanted, (2496.5 * MHZ, top, 2.5)]
        ),
        Limit("2.4ghz.receiver-emissions", RECEIVER, 30 * MHZ, GHZ, 10 * log10(4e-6), 100 * KHZ),
        Limit("2.4ghz.receiver-emissions", RECEIVER, GHZ, top, 10 * log10(20e-6)),
    ]


# Rows of MHz, MHz, mean and peak. 別表第三号 43 (1), (3) and (4) differ only from 7.25 to 10.25 GHz.
_UWB_OUTER = [
    (30, 1600, -90, -84),
    (1600, 2700, -85, -79),
    (2700, 7250, -70, -64),
    (10_250, 10_600, -70, -64),
    (10_600, 10_700, -85, -79),
    (10_700, 11_700, -70, -64),
    (11_700, 12_750, -85, -79),
    (12_750, 26_000, -70, -64),
]
_UWB_BESIDE = {
    "uwb-indoor": [],
    "uwb-outdoor-narrow": [(7250, 7587, -59.3, -35), (8400, 8500, -59.3, -35), (8500, 10_250, -60, -35.7)],
    "uwb-outdoor-wide": [(9000, 10_250, -60, -35.7)],
}
# 第49条の27: MHz, MHz and mean.
_UWB_BAND = {
    "uwb-indoor": [(7250, 10_250, -41.3)],
    "uwb-outdoor-narrow": [(7587, 7662, -51.3), (7662, 8400, -41.3)],
    "uwb-outdoor-wide": [(7250, 9000, -41.3)],
}


def uwb(category, gain):
    """Outdoors every limit binds EIRP. Indoors only those in the band do, and a gain under 0 dBi earns nothing."""
    inside, outside = (max(gain, 0), 0) if category == "uwb-indoor" else (gain, gain)
    band = _UWB_BAND[category]
    bottom, top = band[0][0] * MHZ, band[-1][1] * MHZ
    limits = [Limit("uwb.mean-power", IN_BAND, low * MHZ, high * MHZ, mean - inside) for low, high, mean in band]
    limits.append(Limit("uwb.peak-power", IN_BAND, bottom, top, 0 - inside, 50 * MHZ, peak=True))
    # A receiver has the transmitter's mean limits, and -54 dBm in the band: 第24条第18項.
    limits.append(Limit("uwb.receiver-emissions", RECEIVER, bottom, top, -54 - outside))
    for low, high, mean, peak in _UWB_OUTER + _UWB_BESIDE[category]:
        span = low * MHZ, high * MHZ
        limits.append(Limit("uwb.unwanted-mean", UNWANTED, *span, mean - outside))
        limits.append(Limit("uwb.unwanted-peak", UNWANTED, *span, peak - outside, peak=True))
        limits.append(Limit("uwb.receiver-emissions", RECEIVER, *span, mean - outside))
    return limits


def satellite_if():
    """第24条第30項."""
    return [Limit("satellite-if.leakage", LEAKAGE, 2_224_410 * KHZ, 3_223_250 * KHZ, -49.1, 33_756_100.0)]


def bands(limits):
    """The rising ranges between the edges of some limits, where one of them binds."""
    edges = sorted({edge for limit in limits for edge in (limit.low, limit.high)})
    return [(low, high) for low, high in pairwise(edges) if binding(limits, low, high)]


def binding(limits, low, high):
    return [limit for limit in limits if limit.low < high and low < limit.high]
