"""Probes of the 2.4 GHz categories."""

import math

from tests.rules.probes.forms import (
    ENACTED,
    RECEIVER,
    band,
    bandwidth_method,
    choices,
    expect,
    gain_known,
    limit,
    mask,
    on_channel,
)
from tests.support import changed, template
from tests.support.stations import db

# 2.4 GHz: 無線設備規則 第49条の20 第1号 and 第2号, 別表第三号 26 and 28

WIFI = on_channel(template("2.4ghz-data"), 2440, 20)
CH14 = on_channel(template("2.4ghz-data-ch14"), 2484, 20)
HOPPING = ("fh", "ds-fh", "ofdm-fh")
STEADY = ("ds", "ofdm", "gfsk", "other")


def enacted(rule, declaration, status, margin=None):
    expect(f"2.4ghz.{rule}", declaration, status, margin, ENACTED)


def enacted_limit(rule, base, path, at, beyond):
    limit(f"2.4ghz.{rule}", base, path, at, beyond, ENACTED)


def enacted_choices(rule, base, feature, passing=(True,), failing=(False,)):
    choices(f"2.4ghz.{rule}", base, feature, passing, failing, ENACTED)


def mode(modulation, centre=2440, width=20, base=WIFI, **features):
    keys = {f"features__{name}": value for name, value in features.items()}
    return changed(on_channel(base, centre, width), features__modulation=modulation, **keys)


def fed(base, level, per, gain, **beam):
    return changed(base, power={"rated": f"{level!r} dBm{per}"}, antennas=[{"gain": f"{gain!r} dBi", **beam}])


for radio, centre, edges, rows, brackets in [
    (WIFI, 2440, (2400, 2483.5), (2387, 2496.5), ["()", "[)", "(]", "()"]),
    (CH14, 2484, (2471, 2497), (2458, 2510), ["()", "[)", "[)", "[)"]),
]:
    band("2.4ghz.band", radio, *edges, "[]", ENACTED, width=20)
    expect("2.4ghz.band", radio, "invalid", None, ["report"])
    for sign in (1, -1):
        at, beyond = (f"{centre * 10**6 + sign * (centre * 50 + more)} Hz" for more in (0, 1))
        enacted_limit("frequency-tolerance", radio, "channels__0__measured_frequency", at, beyond)
    enacted_limit("power-tolerance", radio, "power__measured", ["4.8 mW/MHz"], ["4.801 mW/MHz"])
    enacted_limit("total-power", radio, "power", {"rated": "580 mW"}, {"rated": "580.001 mW"})
    enacted("total-power", changed(radio, power__rated="29 mW/MHz"), "pass", 0)
    enacted_choices("enclosure", radio, "enclosure", ["sealed", "split-sealed"], ["openable"])
    enacted_choices("interference-prevention", radio, "id_code_bits", [1], [0])
    far, near = db(2.5e-3), db(25e-3)
    table = [(0, rows[0], far), (rows[0], edges[0], near), (edges[1], rows[1], near), (rows[1], math.inf, far)]
    to_fifth = {"cover": (30, 5 * centre), "editions": ENACTED}
    mask("2.4ghz.unwanted-emissions", radio, "unwanted_emissions", table, brackets, **to_fifth)
    mask("2.4ghz.receiver-emissions", radio, "receiver_emissions", RECEIVER, "[", per=["100kHz", "MHz"], **to_fifth)
    gain_known("2.4ghz.receiver-emissions", radio, *rows, "12.5 GHz", ENACTED)
bandwidth_method("2.4ghz.occupied-bandwidth", WIFI, 2440, step=0.01)
enacted("power-tolerance", changed(WIFI, power__measured=["0.04 mW/MHz"]), "pass", 119)
enacted_limit("power-tolerance", CH14, "power__measured", ["0.8 mW/MHz"], ["0.799 mW/MHz"])

# ハ(1) to (4), in mW, with a channel on each edge of a row and 1 kHz beyond it.
for radio, milliwatts, per in [
    *((mode(each), 3, "/MHz") for each in HOPPING),
    *((mode(each, 2416.999), 10, "/MHz") for each in HOPPING),
    (mode("fh", 2417), 3, "/MHz"),
    (mode("fh", 2475.75, 10), 3, "/MHz"),
    (mode("fh", 2475.751, 10), 10, "/MHz"),
    (mode("ds"), 10, "/MHz"),
    (mode("ofdm", width=26), 10, "/MHz"),
    (mode("ofdm", width=26.001), 5, "/MHz"),
    (mode("gfsk"), 10, ""),
    (mode("other"), 10, ""),
]:
    allowed, modulation = db(milliwatts), radio["features"]["modulation"]
    for excess, status in ((0, "pass"), (0.001, "fail")):
        enacted("power", fed(radio, allowed + excess, per, 6), status, -excess)
        enacted("gain", fed(radio, allowed + 1, per, 12.14 + excess), status, -excess)
        enacted("gain", fed(radio, allowed - 5, per, 17.14 + excess), status, -excess)
        compensated = fed(radio, allowed + 3 + excess, per, -0.86)
        enacted("power", compensated, *(("fail", -3 - excess) if modulation == "other" else (status, -excess)))
    locating = changed(fed(radio, allowed + 3, per, -0.86), features__use="radiolocation")
    enacted("power", locating, *(("pass", 0) if modulation in ("ofdm", "gfsk") else ("fail", -3)))
    # 10 dB over an omnidirectional antenna's EIRP makes A 10.
    for across, up, status in ((36, 36, "pass"), (36.001, 36, "fail"), (36, 36.001, "fail")):
        beam = {"beamwidth": f"{across} deg", "vertical_beamwidth": f"{up} deg"}
        enacted("beamwidth", fed(radio, allowed, per, 12.14, **beam), status, 36 - max(across, up))
    enacted("beamwidth", fed(radio, allowed, per, 2.14), "not-applicable")
    enacted("beamwidth", fed(radio, allowed, per, 2.141), "incomplete")

RANGER = mode("ds", use="both", echo_discrimination=True)
enacted("power", fed(RANGER, 10.001, "/MHz", 0), "fail", -0.001)
enacted("gain", fed(RANGER, 10, "/MHz", 12.14), "pass", 0)
enacted("gain", fed(RANGER, 0, "/MHz", 12.141), "incomplete")
enacted("gain", fed(RANGER, 0, "/MHz", 22.14), "incomplete")
enacted("gain", fed(RANGER, 0, "/MHz", 22.141), "fail", -0.001)
for across, status in ((36, "incomplete"), (36.001, "fail")):
    enacted("beamwidth", fed(RANGER, 10, "/MHz", 12.14, beamwidth=f"{across} deg", vertical_beamwidth="9 deg"), status)
for use, needs in {"data": "i", "radiolocation": "e", "both": "ie"}.items():
    for has in ("", "i", "e", "ie"):
        radio = mode("ds", use=use, id_code_bits=48 * ("i" in has), echo_discrimination="e" in has)
        at_best = "pass" if use == "data" else "incomplete"
        enacted("interference-prevention", radio, at_best if set(needs) <= set(has) else "fail")

for modulation in (*HOPPING, *STEADY):
    hops = modulation in HOPPING
    radio = fed(mode(modulation), 0, "" if modulation in ("gfsk", "other") else "/MHz", 0)
    aircraft = changed(radio, features__model_aircraft=True)
    widest = 83.5 if hops else 40 if modulation == "ofdm" else 26
    enacted_limit(
        "occupied-bandwidth", radio, "channels__0__occupied_bandwidth", f"{widest} MHz", f"{widest + 0.001} MHz"
    )
    if "ofdm" in modulation:
        enacted_limit("subcarriers", radio, "features__subcarrier_spacing", "1 MHz", "1.001 MHz")
    else:
        enacted("subcarriers", radio, "not-applicable")
    on_14 = mode(modulation, 2484, base=CH14)
    aircraft_on_14 = changed(on_14, features__model_aircraft=True)
    for rule in ("dwell-time", "dwell-total", "carrier-sense"):
        enacted(rule, on_14, "not-applicable")
    enacted("carrier-sense", radio, "not-applicable")
    if hops:
        enacted_limit("dwell-time", radio, "features__dwell_time", "400 ms", "400.1 ms")
    else:
        enacted("dwell-time", radio, "not-applicable")
    for each in [aircraft] if modulation == "ofdm-fh" else [aircraft, aircraft_on_14]:
        if hops:
            enacted_limit("dwell-time", each, "features__dwell_time", "50 ms", "50.01 ms")
            enacted("carrier-sense", each, "not-applicable")
        else:
            enacted("dwell-time", each, "not-applicable")
            enacted_choices("carrier-sense", each, "carrier_sense")
    for each in (radio, aircraft_on_14):
        if modulation == "fh":
            enacted_limit("dwell-total", each, "features__dwell_total", "400 ms", "400.1 ms")
        else:
            enacted("dwell-total", each, "not-applicable")

# ト
enacted("carrier-sense", mode("ofdm", width=26), "not-applicable")
enacted_choices("carrier-sense", mode("ofdm", width=26.001), "carrier_sense")
for modulation, per in (("ofdm", "/MHz"), ("ds", "/MHz"), ("gfsk", "")):
    radio = mode(modulation, changes_frequency=False)
    enacted("carrier-sense", fed(radio, 10, per, 0), "not-applicable")
    enacted_choices("carrier-sense", fed(radio, 10.001, per, 0), "carrier_sense")
    agile = fed(mode(modulation, changes_frequency=True, carrier_sense=False), 10.001, per, 0)
    enacted("carrier-sense", agile, "pass" if modulation == "gfsk" else "fail")
for modulation in HOPPING:
    enacted("carrier-sense", fed(mode(modulation, carrier_sense=False), 11, "/MHz", -6), "not-applicable")

# 第2号 has no compensation by power.
for excess, status in ((0, "pass"), (0.001, "fail")):
    enacted("power", fed(CH14, 10 + excess, "/MHz", -10), status, -excess)
    enacted("gain", fed(CH14, 11, "/MHz", 2.14 + excess), status, -excess)
    enacted("gain", fed(CH14, 0, "/MHz", 12.14 + excess), status, -excess)
enacted_choices("modulation", CH14, "modulation", ["ds", "fh", "ds-fh"], ["ofdm", "ofdm-fh", "gfsk", "other"])
for use, status in (("data", "pass"), ("both", "pass"), ("radiolocation", "fail")):
    enacted("use", changed(CH14, features__use=use), status)
enacted_limit("occupied-bandwidth", CH14, "channels__0__occupied_bandwidth", "26 MHz", "26.001 MHz")
enacted_limit("spreading-bandwidth", CH14, "features__spreading_bandwidth", "500 kHz", "499.9 kHz")
enacted_limit("spreading-factor", CH14, "features__spreading_factor", 10, 9.999)
DEAF = changed(CH14, features__carrier_sense=False, features__correlation_sense=False)
for means in ("carrier_sense", "correlation_sense"):
    enacted_choices("signal-detection", DEAF, means)
enacted("signal-detection", changed(DEAF, features__telecom_line=False), "not-applicable")

# The clauses take a dipole as 2.14 dBi.
for gain, status, margin in (("0 dBd", "pass", 0), ("0.001 dBd", "fail", -0.001), ("2.15 dBi", "fail", -0.01)):
    enacted("gain", changed(CH14, power={"rated": "10 mW/MHz"}, antennas=[{"gain": gain}]), status, margin)
DIPOLE = changed(mode("ds"), power={"rated": "10 mW/MHz"}, antennas=[{"gain": "0 dBd"}])
enacted("beamwidth", DIPOLE, "not-applicable")
enacted("gain", changed(DIPOLE, antennas__0__gain="10 dBd"), "pass", 0)
enacted("power", changed(DIPOLE, power__rated="13 dBm/MHz", antennas__0__gain="-3 dBd"), "pass", 0)
