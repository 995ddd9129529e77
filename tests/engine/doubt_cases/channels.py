"""Channels that contradict the modulation."""

from tests.engine.doubt_cases.forms import blocks, warns
from tests.support import template


def _only(frequency, width):
    return [{"frequency": frequency, "measured_frequency": frequency, "occupied_bandwidth": width}]


@warns("one-hop", "2.4ghz.band", "/channels/0")
def hopper_declared_by_its_lowest_hop():
    hopping = {"features__modulation": "fh", "features__dwell_time": "2.9 ms", "features__dwell_total": "0.31 s"}
    power = {"rated": "5 mW/MHz", "measured": ["5 mW/MHz"]}
    return [
        template("bluetooth-le", channels=_only("2403 MHz", width), power=power, **hopping)
        for width in ("5 MHz", "5.1 MHz")
    ]


@blocks("narrower-than-a-subcarrier", "2.4ghz.occupied-bandwidth", "/channels/0/occupied_bandwidth")
def bandwidth_in_kilohertz_for_megahertz():
    return [template("2.4ghz-data", channels=_only("2422 MHz", width)) for width in ("312 kHz", "312.5 kHz")]
