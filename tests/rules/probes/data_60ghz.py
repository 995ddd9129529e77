"""Probes of 60 GHz data communication."""

from tests.rules.probes.forms import (
    BOTH,
    ENACTED,
    RECEIVER,
    band,
    bandwidth_method,
    choices,
    expect,
    exposure,
    gain_known,
    limit,
    mask,
    mask_60,
    nearest_test_distance,
    tolerance,
)
from tests.support import changed, reading, template
from tests.support.stations import db

# 60 GHz data: 無線設備規則 第49条の20 第6号

DOCK = template("60ghz-data", channels=[{"frequency": "60 GHz", "occupied_bandwidth": "2 GHz"}])
WEAK = changed(DOCK, power__rated="10 mW")
JUST_HIGH = changed(DOCK, power__rated="10.001 mW")

band("60ghz.band", DOCK, 57_000, 66_000, "(]")
limit("60ghz.power", DOCK, "power__rated", "250 mW", "250.001 mW")
expect("60ghz.power", changed(DOCK, power__rated="24 dBm"), "fail", db(250) - 24)
limit("60ghz.gain-max", WEAK, "antennas__0__gain", "47 dBi", "47.001 dBi")
limit("60ghz.gain-min", JUST_HIGH, "antennas__0__gain", "10 dBi", "9.999 dBi")
limit("60ghz.eirp", DOCK, "antennas__0__gain", "20 dBi", "20.001 dBi")
expect("60ghz.eirp", JUST_HIGH, "pass")
expect("60ghz.gain-max", JUST_HIGH, "not-applicable")
for high_only in ("60ghz.gain-min", "60ghz.eirp", "60ghz.carrier-sense"):
    expect(high_only, WEAK, "not-applicable")
    expect(high_only, changed(DOCK, power__rated="10 dBm"), "not-applicable")
choices("60ghz.carrier-sense", JUST_HIGH, "carrier_sense", [True], [False])
for radio, ppm in ((JUST_HIGH, 20), (WEAK, 500)):
    for sign in (1, -1):
        at, beyond = (f"{60e9 + sign * (60_000 * ppm + more):.0f} Hz" for more in (0, 1))
        limit("60ghz.frequency-tolerance", radio, "channels__0__measured_frequency", at, beyond)
    widest = 9e9 - 2 * ppm * 60_000
    limit(
        "60ghz.occupied-bandwidth", radio, "channels__0__occupied_bandwidth", f"{widest:.0f} Hz", f"{widest + 1:.0f} Hz"
    )
expect("60ghz.frequency-tolerance", changed(DOCK, frequency_method="designated-band"), "not-applicable")
choices("60ghz.enclosure", DOCK, "enclosure", ["sealed", "split-sealed"], ["openable"], ENACTED)
choices("60ghz.enclosure", DOCK, "enclosure", ["sealed"], ["split-sealed", "openable"], ["report"])
limit("60ghz.id-code", DOCK, "features__id_code_bits", 19, 18)
expect("60ghz.id-code", changed(DOCK, features__id_code_bits=0), "not-applicable")
for line, bits, stop, enacted, proposed in [
    (True, 19, False, "pass", "pass"),
    (True, 0, True, "fail", "fail"),
    (False, 0, True, "pass", "pass"),
    (False, 19, False, "pass", "fail"),
    (False, 0, False, "fail", "fail"),
    (False, 19, None, "pass", "incomplete"),
    (False, None, False, "incomplete", "fail"),
    (None, 19, True, "pass", "pass"),  # with a telecom line or without
    (None, 0, True, "incomplete", "incomplete"),
]:
    radio = changed(DOCK, features__telecom_line=line, features__id_code_bits=bits, features__user_can_stop=stop)
    expect("60ghz.interference-prevention", radio, enacted, None, ENACTED)
    expect("60ghz.interference-prevention", radio, proposed, None, ["report"])


mask("60ghz.unwanted-emissions", DOCK, "unwanted_emissions", mask_60(66_000), "]", cover=(30, 120_000))
mask("60ghz.receiver-emissions", DOCK, "receiver_emissions", RECEIVER, "[", per=["100kHz", "MHz"], cover=(30, 120_000))


def with_omission(omission, *covered, key="receiver_emissions"):
    entries = [reading(f"{low} MHz", f"{high} MHz", "-70 dBm/MHz") for low, high in covered]
    return changed(DOCK, **{key: [{"band": ["30 MHz", "120 GHz"], **omission}, *entries]})


for slack, status in ((0, "pass"), (0.001, "incomplete")):
    for omission, low, high in [
        ({"omitted": "waveguide", "cutoff": "40 GHz"}, 28_000 + slack, 120_000),
        ({"omitted": "filter"}, 55_620 + slack, 67_500),
        ({"omitted": "filter"}, 55_620, 67_500 - slack),
    ]:
        expect("60ghz.receiver-emissions", with_omission(omission, (low, high)), status)
    by_design = with_omission({"omitted": "design-data"}, (30, 67_860 - slack), key="unwanted_emissions")
    expect("60ghz.unwanted-emissions", by_design, status)
expect("60ghz.receiver-emissions", with_omission({"omitted": "design-data"}, (60_000, 61_000)), "pass")
for cutoff, status in (("56.999 GHz", "pass"), ("57 GHz", "invalid")):
    expect("60ghz.receiver-emissions", with_omission({"omitted": "waveguide", "cutoff": cutoff}, (30, 120_000)), status)


gain_known("60ghz.receiver-emissions", DOCK, 55_620, 67_500, "120 GHz")


bandwidth_method("60ghz.occupied-bandwidth", DOCK, 60_000)


tolerance("60ghz.power-tolerance", DOCK, BOTH)
expect("60ghz.power-tolerance", changed(DOCK, power__measured=["30 mW", "30 mW"], power__duty="50 %"), "pass", 30)


exposure("60ghz.exposure", DOCK, 60, BOTH, ("2 mW", "2.001 mW"))


nearest_test_distance("60ghz.receiver-emissions", DOCK, "58 GHz", "60 GHz")
