"""Probes of the UWB categories."""

import math

from tests.rules.probes.forms import (
    BOTH,
    ENACTED,
    band,
    bandwidth_method,
    choices,
    expect,
    exposure,
    gain_known,
    limit,
    mask,
    nearest_test_distance,
)
from tests.support import changed, reading, template

# UWB: 無線設備規則 第49条の27, 別表第三号 43 and 第24条第18項. Rows are low, high, mean, peak.

BELOW = [(0, 1600, -90, -84), (1600, 2700, -85, -79), (2700, 7250, -70, -64)]
ABOVE = [
    (10_250, 10_600, -70, -64),
    (10_600, 10_700, -85, -79),
    (10_700, 11_700, -70, -64),
    (11_700, 12_750, -85, -79),
    (12_750, math.inf, -70, -64),
]
UWB = {
    "indoor": {"band": (7250, 10_250), "widest": 3000, "beside": [], "receiver": [(7250, 10_250, -54)]},
    "outdoor-narrow": {
        "band": (7587, 8400),
        "widest": 813,
        "beside": [(7250, 7587, -59.3, -35), (8400, 8500, -59.3, -35), (8500, 10_250, -60, -35.7)],
        "receiver": [(7250, 7587, -59.3), (7587, 8400, -54), (8400, 8500, -59.3), (8500, 10_250, -60)],
    },
    "outdoor-wide": {
        "band": (7250, 9000),
        "widest": 1750,
        "beside": [(9000, 10_250, -60, -35.7)],
        "receiver": [(7250, 9000, -54), (9000, 10_250, -60)],
    },
}
for name, law in UWB.items():
    indoor = name == "indoor"
    editions = BOTH if indoor else ENACTED
    tag = template(f"uwb-{name}", antennas=[{"gain": "-4 dBi"}, {"gain": "3 dBi"}], channels__0__frequency="8 GHz")
    low, high = law["band"]
    means = [(low, 7662, -51.3), (7662, high, -41.3)] if name == "outdoor-narrow" else [(low, high, -41.3)]
    for edition, brackets in zip(editions, ("[)", "(]"), strict=False):
        band("uwb.band", tag, low, high, brackets, [edition])
        both = {"gain": 3, "editions": [edition]}
        mask("uwb.mean-power", tag, "in_band_emissions", means, brackets, **both)
        mask(
            "uwb.peak-power", tag, "in_band_emissions", [(low, high, 0)], brackets, per="50MHz", detector="peak", **both
        )
    table = BELOW + law["beside"] + ABOVE
    outside = {"gain": 0 if indoor else 3, "cover": (30, 26_000), "editions": editions}
    mask("uwb.unwanted-mean", tag, "unwanted_emissions", [row[:3] for row in table], "[", **outside)
    mask(
        "uwb.unwanted-peak",
        tag,
        "unwanted_emissions",
        [(a, b, p) for a, b, _, p in table],
        "[",
        detector="peak",
        **outside,
    )
    receiver = [row[:3] for row in BELOW + law["receiver"] + ABOVE]
    mask("uwb.receiver-emissions", tag, "receiver_emissions", receiver, "[", **outside)
    limit("uwb.rated-power", tag, "power__rated", "-44.3 dBm/MHz", "-44.299 dBm/MHz", editions)
    lossy = changed(tag, antennas=[{"gain": "-4 dBi"}], power__rated="-41.3 dBm/MHz")
    expect("uwb.rated-power", lossy, "pass", 0 if indoor else 4, editions)
    widest = law["widest"]
    limit(
        "uwb.occupied-bandwidth", tag, "channels__0__occupied_bandwidth", f"{widest} MHz", f"{widest}.001 MHz", editions
    )
    limit("uwb.bandwidth", tag, "channels__0__bandwidth_10db", "450 MHz", "449.999 MHz", editions)
    rated = changed(tag, power__rated="10 nW/MHz")
    rated = changed(rated, in_band_emissions=None)
    limit("uwb.power-tolerance", rated, "power__measured", ["12 nW/MHz"], ["12.001 nW/MHz"], editions)
    expect("uwb.power-tolerance", changed(rated, power__measured=["0.1 nW/MHz"]), "pass", 119, editions)
    choices("uwb.enclosure", tag, "enclosure", ["sealed", "split-sealed"], ["openable"], editions)
    allowed = ["indoor"] if indoor else ["indoor", "outdoor", "ship"]
    refused = [["indoor", place] for place in ("outdoor", "ship", "airborne") if place not in allowed]
    choices("uwb.place", tag, "places", [allowed], refused, editions)
    flat = changed(tag, channels=[{"frequency": "8 GHz", "occupied_bandwidth": "500 MHz"}])
    exposure("uwb.exposure", flat, 8, editions, ("16 uW/MHz", "16.001 uW/MHz"))
    for use, needs in {"data": "i", "radiolocation": "i" if indoor else "e", "both": "i" if indoor else "ie"}.items():
        for has in ("", "i", "e", "ie"):
            features = {"use": use, "id_code_bits": 32 * ("i" in has), "echo_discrimination": "e" in has}
            status = "pass" if set(needs) <= set(has) else "fail"
            expect("uwb.interference-prevention", changed(tag, features=features), status, None, editions)

ANCHOR = template("uwb-indoor")
choices("uwb.indoor-label", ANCHOR, "indoor_label", [True], [False])
choices("uwb.fixed-host", ANCHOR, "fixed_host", [True], [False], ["report"])
expect("uwb.fixed-host", changed(ANCHOR, features__fixed_host=False), "not-applicable", None, ENACTED)
choices("uwb.stop-function", template("uwb-outdoor-wide"), "user_can_stop", [True], [False], ENACTED)
choices(
    "uwb.stop-function",
    template("uwb-outdoor-wide", features__user_can_stop=None),
    "stop_function",
    [True],
    [False],
    ENACTED,
)
expect("uwb.stop-function", template("uwb-outdoor-wide", features__stop_function=False), "fail", None, ENACTED)
for use, status in (("data", "pass"), ("both", "pass"), ("radiolocation", "fail")):
    expect("uwb.use", changed(ANCHOR, features__use=use), status, None, ENACTED)
expect("uwb.use", changed(ANCHOR, features__use="radiolocation"), "not-applicable", None, ["report"])
expect(
    "uwb.band",
    changed(
        ANCHOR, channels__0={"frequency": "7.55 GHz", "occupied_bandwidth": "500 MHz", "bandwidth_10db": "602 MHz"}
    ),
    "fail",
    -1,
)
nearest_test_distance("uwb.receiver-emissions", ANCHOR, "8 GHz", "9 GHz")
for per, status in (("50MHz", "incomplete"), ("50.01MHz", "fail")):
    unnamed = changed(ANCHOR, in_band_emissions=[reading("7 GHz", "11 GHz", f"-3 dBm/{per}")])
    expect("uwb.mean-power", unnamed, status)
gain_known("uwb.receiver-emissions", ANCHOR, 7250, 10_250, "26 GHz")
bandwidth_method("uwb.occupied-bandwidth", ANCHOR, 8000)
