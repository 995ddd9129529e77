"""Probes of the 60 GHz sensors."""

from tests.rules.probes.forms import (
    ENACTED,
    RECEIVER,
    band,
    choices,
    expect,
    limit,
    mask,
    mask_60,
    on_channel,
    tolerance,
)
from tests.support import changed, template

# 60 GHz sensors: 無線設備規則 第49条の14 第12号

for name, modulation, power, eirp in (("fmcw", "fmcw", 10, 13), ("pulse", "pulse-amplitude", 12, 17)):
    sensor = template(f"60ghz-sensor-{name}", channels=[{"frequency": "60 GHz", "occupied_bandwidth": "2 GHz"}])
    band("60ghz-sensor.band", sensor, 57_000, 64_000, "(]", ENACTED)
    limit("60ghz-sensor.power", sensor, "power__rated", f"{power} dBm", f"{power + 0.001} dBm", ENACTED)
    at_1_mw = changed(sensor, power__rated="1 mW")
    limit("60ghz-sensor.eirp", at_1_mw, "antennas__0__gain", f"{eirp} dBi", f"{eirp + 0.001} dBi", ENACTED)
    tolerance("60ghz-sensor.power-tolerance", changed(sensor, power__duty="10 %"), ENACTED)
    for key in ("unwanted", "receiver"):
        rule = f"60ghz-sensor.{key}-emissions"
        mask(rule, sensor, f"{key}_emissions", mask_60(64_000), "]", cover=(30, 122_000), editions=ENACTED)
    others = {"fmcw", "intermittent-fmcw", "pulse-amplitude", "other"} - {modulation}
    choices("60ghz-sensor.modulation", sensor, "modulation", [modulation], sorted(others), ENACTED)
    choices("60ghz-sensor.enclosure", sensor, "enclosure", ["sealed", "split-sealed"], ["openable"], ENACTED)
    choices("60ghz-sensor.transmit-time-limiter", sensor, "transmit_time_limiter", [True], [False], ENACTED)
    choices("60ghz-sensor.interference-prevention", sensor, "echo_discrimination", [True], [False], ENACTED)
    shared_case = changed(sensor, features__simultaneous_radios=True)
    choices("60ghz-sensor.stop-function", shared_case, "stop_function", [True], [False], ENACTED)
    expect("60ghz-sensor.stop-function", sensor, "not-applicable", None, ENACTED)
    expect("60ghz-sensor.band", sensor, "invalid", None, ["report"])

# The 60 GHz sensor with carrier sense: 無線設備規則 第49条の14 第13号

LISTENER = on_channel(template("60ghz-sensor-cs"), 60_000, 2000)
band("60ghz-sensor.band", LISTENER, 57_000, 66_000, "(]", ENACTED)
limit("60ghz-sensor.power", LISTENER, "power__rated", "250 mW", "250.001 mW", ENACTED)
# Unlike data communication, it is held to these at 10 mW and below too.
FAINT = changed(LISTENER, power__rated="1 mW")
limit("60ghz-sensor.eirp", FAINT, "antennas__0__gain", "40 dBi", "40.001 dBi", ENACTED)
limit("60ghz-sensor.gain-min", FAINT, "antennas__0__gain", "10 dBi", "9.999 dBi", ENACTED)
choices("60ghz-sensor.carrier-sense", FAINT, "carrier_sense", [True], [False], ENACTED)
tolerance("60ghz-sensor.power-tolerance", LISTENER, ENACTED)
TO_120 = {"cover": (30, 120_000), "editions": ENACTED}
mask("60ghz-sensor.unwanted-emissions", LISTENER, "unwanted_emissions", mask_60(66_000), "]", **TO_120)
mask("60ghz-sensor.receiver-emissions", LISTENER, "receiver_emissions", RECEIVER, "[", per=["100kHz", "MHz"], **TO_120)
choices("60ghz-sensor.enclosure", LISTENER, "enclosure", ["sealed", "split-sealed"], ["openable"], ENACTED)
choices("60ghz-sensor.interference-prevention", LISTENER, "echo_discrimination", [True], [False], ENACTED)
expect("60ghz-sensor.band", LISTENER, "invalid", None, ["report"])
for sign in (1, -1):  # 別表第一号 9の項5: 500 ppm of 60 GHz is 30 MHz
    at, beyond = (f"{60 * 10**9 + sign * (30 * 10**6 + more)} Hz" for more in (0, 1))
    limit("60ghz-sensor.frequency-tolerance", LISTENER, "channels__0__measured_frequency", at, beyond, ENACTED)
DESIGNATED = changed(LISTENER, frequency_method="designated-band")
expect("60ghz-sensor.frequency-tolerance", DESIGNATED, "not-applicable", None, ENACTED)
