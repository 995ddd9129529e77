"""Both sides of every limit and every edge, typed from the law and never from the packs.

`test_limits` runs each probe against the shipped packs. `test_mutations` changes each figure and edge of
the packs in turn, and demands that some probe then fails.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from pytest import approx

from tests.support import changed, check, emitter, reading, results, small_scene, station, template, verdict


class Probe(NamedTuple):
    pack: str
    rule: str
    edition: str
    run: Callable  # takes the checker


PROBES = []
BOTH = ("ordinance", "report")
ENACTED = ("ordinance",)


def probe(pack, rule, editions):
    def register(run):
        PROBES.extend(Probe(pack, rule, edition, run) for edition in editions)

    return register


def expect(rule, declaration, status, margin=None, editions=BOTH, **details):
    """The status of a rule's deciding result, or "invalid" for the whole declaration."""

    @probe(declaration.get("category", declaration["kind"]), rule, editions)
    def _(checker):
        if status == "invalid":
            assert check(declaration, checker).status == "invalid"
            return
        result = verdict(declaration, rule, checker=checker)
        assert result.status == status
        if margin is not None:
            assert result.margin.value == approx(margin, abs=1e-4)
        assert {key: result.details[key].value for key in details} == approx(details, abs=1e-3)


def limit(rule, base, path, at, beyond, editions=BOTH):
    expect(rule, changed(base, **{path: at}), "pass", 0, editions)
    expect(rule, changed(base, **{path: beyond}), "fail", None, editions)


def choices(rule, base, feature, passing, failing, editions=BOTH):
    for status, values in (("pass", passing), ("fail", failing), ("incomplete", [None])):
        for value in values:
            expect(rule, changed(base, **{f"features__{feature}": value}), status, None, editions)


def on_channel(base, centre, width):
    return changed(base, channels=[{"frequency": f"{centre:.3f} MHz", "occupied_bandwidth": f"{width} MHz"}])


def band(rule, base, low, high, brackets, editions=BOTH, width=500):
    """In MHz. A channel stands on each edge, and 1 kHz to either side of it."""
    for edge, inward, included in ((low, 1, brackets[0] == "["), (high, -1, brackets[1] == "]")):
        for shift, status in ((0, "pass" if included else "fail"), (0.001, "pass"), (-0.001, "fail")):
            expect(rule, on_channel(base, edge + inward * (width / 2 + shift), width), status, shift, editions)


def mask(rule, base, key, rows, owner, *, gain=0, per="MHz", cover=None, editions=BOTH, **keys):
    """Rows are (low MHz, high MHz, dBm). `owner` says which row holds a shared edge: "[" the upper, "]" the lower.
    Where the rows differ, it is a list of each row's brackets.

    `gain` is what the antenna adds to a port level, and `cover` the range that evidence must span.
    """
    pack = base.get("category", base["kind"])
    first, last = cover or (rows[0][0], rows[-1][1])
    widths = per if isinstance(per, list) else [per] * len(rows)

    def entry(index, excess=0, **more):
        low, high, level = rows[index]
        ends = more.pop("ends", (max(low, first), min(high, last)))
        return reading(
            *(f"{end:.6f} MHz" for end in ends), f"{level - gain + excess!r} dBm/{widths[index]}", **keys, **more
        )

    def judged(entries, checker):
        return results(changed(base, **{key: entries}), rule, checker=checker)

    at_the_limits = [entry(index) for index in range(len(rows))]

    @probe(pack, rule, editions)
    def _levels(checker):
        assert [(r.status, r.margin.value) for r in judged(at_the_limits, checker)] == [("pass", 0)] * len(rows)
        over = [entry(index, 0.01) for index in range(len(rows))]
        assert [(r.status, round(r.margin.value, 6)) for r in judged(over, checker)] == [("fail", -0.01)] * len(rows)

    @probe(pack, rule, editions)
    def _coverage(checker):
        for index, (low, high, _) in enumerate(rows):
            low, high = max(low, first), min(high, last)
            for ends in ((low + 0.001, high), (low, high - 0.001)):
                entries = [*at_the_limits[:index], entry(index, ends=ends), *at_the_limits[index + 1 :]]
                assert [r.status == "incomplete" for r in judged(entries, checker)] == [
                    i == index for i in range(len(rows))
                ]

    def holder(frequency):
        for index, (low, high, _) in enumerate(rows):
            own = owner[index] if isinstance(owner, list) else owner
            if low < frequency < high or (frequency == low and "[" in own) or (frequency == high and "]" in own):
                return [index]
        return []

    @probe(pack, rule, editions)
    def _edges(checker):
        for edge in sorted({end for row in rows for end in row[:2] if 0 < end < math.inf}):
            for frequency in (edge - 0.001, edge, edge + 0.001):
                spur = entry(0, 150, ends=(edge - 1, edge + 1), frequency=f"{frequency:.6f} MHz")
                assert [i for i, r in enumerate(judged([spur], checker)) if r.status == "fail"] == holder(frequency)


def db(ratio):
    return 10 * math.log10(ratio)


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
    (None, 19, True, "incomplete", "incomplete"),
]:
    radio = changed(DOCK, features__telecom_line=line, features__id_code_bits=bits, features__user_can_stop=stop)
    expect("60ghz.interference-prevention", radio, enacted, None, ENACTED)
    expect("60ghz.interference-prevention", radio, proposed, None, ["report"])


def mask_60(top):
    return [(0, 55_620, -30), (55_620, 57_000, -26), (top, 67_500, -26), (67_500, math.inf, -30)]


mask("60ghz.unwanted-emissions", DOCK, "unwanted_emissions", mask_60(66_000), "]", cover=(30, 120_000))
RECEIVER = [(0, 1000, db(4e-6)), (1000, math.inf, db(20e-6))]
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


def radiated_between(base, low, high, top):
    """Receiver evidence that is radiated, without a gain of its own, from low to high MHz."""
    middle = reading(f"{low} MHz", f"{high} MHz", "-100 dBm/MHz", plane="eirp")
    sides = [reading("30 MHz", f"{low} MHz", "-100 dBm/MHz"), reading(f"{high} MHz", top, "-100 dBm/MHz")]
    return changed(base, receiver_emissions=[middle, *sides])


def gain_known(rule, base, low, high, top):
    for lower, higher, status in ((0, 0, "pass"), (0.001, 0, "incomplete"), (0, 0.001, "incomplete")):
        expect(rule, radiated_between(base, low - lower, high + higher, top), status)


gain_known("60ghz.receiver-emissions", DOCK, 55_620, 67_500, "120 GHz")


def bandwidth_method(rule, base, centre, step=1):
    """A flat signal of 1,000 steps, each `step` MHz, with both ends of the trace `drop` dB down."""

    def measured(checker, drop, shoulder=-200, **keys):
        rows = [(-502, -drop), (-501, shoulder), *((n, 0) for n in range(-500, 500)), (500, shoulder), (501, -drop)]
        with open("signal.csv", "w") as file:
            file.writelines(["MHz,dBm\n", *(f"{centre + offset * step:.6f},{level}\n" for offset, level in rows)])
        channel = {"frequency": f"{centre} MHz", "spectrum": {"file": "signal.csv", "rbw": f"{step} MHz", **keys}}
        return verdict(changed(base, channels=[channel]), rule, checker=checker)

    @probe(base["category"], rule, ENACTED)
    def _(checker):
        assert measured(checker, 200).value.value == approx(990 * step, abs=1e-3 * step)
        assert [measured(checker, drop).status for drop in (15, 14.99)] == ["pass", "incomplete"]
        if centre > 57_000:
            widths = [measured(checker, 40, shoulder, method="23dB").value.value for shoulder in (-23, -23.01)]
            assert widths == [1001, 999]
            assert [measured(checker, drop, method="23dB").status for drop in (23.01, 23)] == ["pass", "incomplete"]


bandwidth_method("60ghz.occupied-bandwidth", DOCK, 60_000)


def tolerance(rule, base, editions):
    base = changed(base, power__rated="10 mW")
    limit(rule, base, "power__measured", ["15 mW"], ["15.001 mW"], editions)
    limit(rule, base, "power__measured", ["3 mW"], ["2.999 mW"], editions)


tolerance("60ghz.power-tolerance", DOCK, BOTH)
expect("60ghz.power-tolerance", changed(DOCK, power__measured=["30 mW", "30 mW"], power__duty="50 %"), "pass", 30)


def exposure(rule, base, gigahertz, editions, spread):
    """`spread` is the rated power that fills the averaging area to the limit, and one just over it."""
    worn = changed(base, exposure={"distance": "0 m"}, antennas=[{"gain": "0 dBi"}])
    for rated, status in zip(spread, ("pass", "incomplete"), strict=True):
        expect(rule, changed(worn, power={"rated": rated}), status, None, ENACTED)
    for distance, allowed, where in (("20.001 cm", 1, editions), ("20 cm", 2, ENACTED), ("20 cm", 1, editions[1:])):
        near = changed(base, exposure={"distance": distance})
        limit(rule, near, "exposure__measured", f"{allowed} mW/cm2", f"{allowed + 0.001} mW/cm2", where)
    # At 10 dBi, this side gives an aperture efficiency of 0.25.
    side = math.sqrt(10 / (4 * math.pi * 0.25)) * 0.299792458 / gigahertz
    for scale, credited in ((0.9999, True), (1.0001, False)):
        antenna = {"gain": "10 dBi", "aperture": f"{side * scale!r} m"}

        @probe(base["category"], rule, editions)
        def _(checker, antenna=antenna, credited=credited):
            touching = changed(base, antennas=[antenna], exposure={"distance": "0 m"})
            notes = verdict(touching, rule, checker=checker).notes
            assert any("too large" in note for note in notes) != credited


exposure("60ghz.exposure", DOCK, 60, BOTH, ("2 mW", "2.001 mW"))


def nearest_test_distance(rule, base, low, high):
    """A 1 m aperture has its far field beyond 3 m."""
    for distance, status in (("3 m", "pass"), ("2.999 m", "incomplete")):
        near = reading(low, high, "-30 dBuV/m/MHz", distance=distance, gain="0 dBi")
        radio = changed(base, antennas__0__aperture="1 m", receiver_emissions=[near, *base["receiver_emissions"]])
        expect(rule, radio, status, None, ENACTED)


nearest_test_distance("60ghz.receiver-emissions", DOCK, "58 GHz", "60 GHz")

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

# Satellite IF: 無線設備規則 第24条第30項

BOOSTER = template("satellite-if")
mask("satellite-if.leakage", BOOSTER, "leakage", [(2224.41, 3223.25, -49.1)], "[", per="33.7561MHz", editions=ENACTED)
mask("satellite-if.leakage", BOOSTER, "leakage", [(2505, 2645, -49.1)], "[]", per="33.7561MHz", editions=["report"])
limit("satellite-if.leakage", BOOSTER, "leakage__0__level", "46.2 dBuV/m/33.7561MHz", "46.201 dBuV/m/33.7561MHz")
expect("satellite-if.leakage", changed(BOOSTER, leakage__0__distance="30 m"), "fail", 46.2 - 37.5 - 20)
PER_MHZ = [reading("2224.41 MHz", "3223.25 MHz", "-64.4 dBm/MHz")]
expect("satellite-if.leakage", changed(BOOSTER, leakage=PER_MHZ), "pass", 15.3 - db(33.7561))
PER_MHZ = [reading("2224.41 MHz", "3223.25 MHz", "-64 dBm/MHz")]
expect("satellite-if.leakage", changed(BOOSTER, leakage=PER_MHZ), "incomplete", None, ENACTED)
expect("satellite-if.leakage", changed(BOOSTER, leakage=PER_MHZ), "fail", 14.9 - db(33.7561), ["report"])

# Stations: 電波法施行規則 別表第二号の三の三 and 平成29年総務省告示第309号, with f in MHz.

HEIGHTS = [step / 10 for step in range(1, 21)]


def guideline(f):
    """E, H, S and the spatial maximum of S."""
    if f <= 0.1 or f > 300_000:
        return None
    if f <= 30:
        return 275 if f <= 3 else 824 / f, 2.18 / f, None, None
    if f <= 300:
        return 27.5, 0.0728, 0.2, None
    if f <= 1500:
        return 1.585 * math.sqrt(f), math.sqrt(f) / 237.8, f / 1500, 4 if f <= 1000 else 2
    return 61.4, 0.163, 1, 2


def by_hand(f, watts, drop, k, edition, fewest=20):
    """The margin straight above or below an isotropic antenna, `drop` m above the floor."""
    densities = [watts * k / (40 * math.pi * (drop - height) ** 2) for height in HEIGHTS]
    ratios = []
    if row := guideline(f):
        e, h, s, maximum = row
        mean = max(sum(densities[:count]) / count for count in range(fewest, 21))
        ratios += [
            mean / s if s else max(mean * 3770 / e**2, mean / 37.7 / h**2),
            max(densities) / (maximum or math.inf),
        ]
    if edition == "ordinance" and 0.01 < f <= 10:
        ratios.append(max(densities) * 3770 / 83**2)
    return -db(max(ratios)) if ratios else None


def by_calculation(declaration, margin, edition):
    expect(
        "station.exposure",
        declaration,
        "incomplete" if margin is None else "pass" if margin >= 0 else "fail",
        margin,
        [edition],
    )


for edition in BOTH:
    for edge in (0.01, 0.1, 3, 10, 30, 76, 300, 1000, 1500, 300_000):
        for f in (edge * 0.999, edge, edge * 1.001):
            for height in (2.2, 30):  # the maximum decides close by, and the mean far away
                site = station(emitter(f"{f!r} MHz", "5 W", (0, 0, height)))
                by_calculation(site, by_hand(f, 5, height, 4 if f < 76 else 2.56, edition), edition)
    for surface, k in (("water", 4), ("none", 1)):
        by_calculation(station(emitter(), reflection=surface), by_hand(3500, 10, 5, k, edition), edition)
for height, status in ((2.1, "pass"), (2.0999, "incomplete")):
    expect("station.exposure", station(emitter(power="50 mW", position=(0, 0, height))), status)
for power, status in (("20 mW", "not-applicable"), ("20.001 mW", "pass")):
    expect("station.exposure", station(emitter(power=power, feeder_loss="3 dB")), status)
    expect("station.exposure", station(emitter(power=power, duty="10 %")), status)
    expect("station.buried-method", template("buried", emitters=[emitter(power=power, position=(0, 0, -1))]), status)


@probe("station", "station.exposure", ENACTED)
def _whole_guideline(checker):
    """Above 30 MHz no verdict uses E or H, so the table itself is held to the ordinance."""
    terms = checker.rulebook.pack("station", "ordinance").terms
    for f in (f * shift for f in (3, 30, 300, 1000, 1500) for shift in (0.999, 1, 1.001)):
        (row,) = [row for row in terms.guideline if row.band.holds(f * 1e6)]
        curves = (row.electric, row.magnetic, row.density, row.spatial_maximum)
        assert [curve and curve.at(f * 1e6) for curve in curves] == approx(guideline(f))
    assert (terms.instant.electric.at(1e6), terms.instant.magnetic.at(1e6)) == (83, 21)


@probe("station", "station.exposure", ENACTED)
def _deepest_null(checker):
    dish = emitter(position=(0, 0, 15), gain="45 dBi", model="itu-r-f.699", azimuth="0 deg")
    margin = verdict(station(dish), "station.exposure", checker=checker).margin.value
    assert margin == approx(by_hand(3500, 10, 15, 2.56, "ordinance") - 45 + 30)


def buried(frequency="3500 MHz", power="0.1 W", depth=0.1, **changes):
    return template("buried", emitters=[emitter(frequency, power, (0, 0, -depth))], **changes)


for f in (700, 3500):
    margin = by_hand(f, 0.1, -0.1, 10**0.6, "ordinance", fewest=7)
    expect("station.exposure", buried(f"{f} MHz"), "pass", margin, largest_coefficient=6 + margin)
for excess, status in ((1.799, "incomplete"), (1.801, "pass")):
    site = buried(power=f"{20 + margin - excess!r} dBm")
    expect("station.exposure", site, status, None, ENACTED)
    expect("station.exposure", site, "pass", excess, ["report"])
    expect("station.exposure", changed(site, correction="6 dB"), "pass", excess)
expect("station.exposure", buried(correction="5.999 dB"), "invalid")
SIDEWAYS = changed(
    buried(accessible=[{"at": ["0 m", "0 m"]}]),
    emitters__0__model="sector",
    emitters__0__beamwidth="50 deg",
    emitters__0__vertical_beamwidth="50 deg",
    emitters__0__gain="30 dBi",
    emitters__0__azimuth="0 deg",
)
expect("station.exposure", SIDEWAYS, "fail", margin - 30, ENACTED)
expect("station.exposure", SIDEWAYS, "pass", margin, ["report"])
for site, inside in [
    *((buried(f"{f} MHz"), 700 <= f <= 4600) for f in (699.999, 700, 4600, 4600.001)),
    *((buried(depth=depth), depth >= 0.1) for depth in (0.1, 0.0999)),
    *((buried(handhole__size=f"H1-{n}"), 6 <= n <= 9) for n in range(5, 11)),
    (buried(handhole__material="metal"), False),
    (buried(handhole__cover="concrete"), False),
    (buried(handhole=None), False),
]:
    for rule in ("station.buried-method", "station.exposure"):
        expect(rule, site, "pass" if inside else "incomplete")
expect("station.buried-method", station(emitter()), "not-applicable")

# Local 5G: 無線設備規則 第49条の6の12 and 別表第二号 第12, and the 2024 note on entry loss

HALL = template("local-5g", building={"class": "traditional", "entry_loss": "0 dB"})
for centre, inward in ((4650, 1), (4850, -1), (28_250, 1), (29_050, -1)):
    limit("local-5g.band", HALL, "frequency", f"{centre} MHz", f"{centre - inward * 0.001:.3f} MHz")
for centre, status in (("4850 MHz", "pass"), ("4849.999 MHz", "incomplete")):
    expect("local-5g.band", changed(HALL, building=None, frequency=centre), status)
for centre, allowed in (
    ("4850 MHz", (10, 15, 20, 25, 30, 40, 50, 60, 70, 80, 90, 100)),
    ("28.7 GHz", (50, 100, 200, 400)),
):
    for width in (*range(5, 105, 5), 200, 400):
        site = changed(HALL, frequency=centre, bandwidth=f"{width} MHz")
        expect("local-5g.bandwidth", site, "pass" if width in allowed else "fail")
for centre, medians in (("4850 MHz", (16.2, 31.4)), ("28.7 GHz", (20.1, 41.5))):
    for kind, median in zip(("traditional", "thermally-efficient"), medians, strict=True):
        site = changed(HALL, frequency=centre, building__class=kind)
        limit("local-5g.entry-loss", site, "building__entry_loss", f"{median} dB", f"{median + 0.001} dB")
for rule in ("local-5g.entry-loss", "local-5g.wall-evidence"):
    expect(rule, changed(HALL, building=None), "not-applicable")
expect("local-5g.wall-evidence", HALL, "not-applicable")
expect("local-5g.wall-evidence", changed(HALL, building__class="thermally-efficient"), "incomplete")
expect("local-5g.wall-evidence", template("local-5g"), "pass")
expect("local-5g.boundary", changed(HALL, boundary=None), "not-applicable")
expect("local-5g.areas", HALL, "not-applicable")
expect("local-5g.areas", template("factory"), "pass")
expect("local-5g.areas", template("factory", power=None), "incomplete")
LEVEL = 20 + 6 - 1.5 - 8 - 20 * math.log10(4 * math.pi * 45 * 4850e6 / 299_792_458)
limit("local-5g.boundary", HALL, "boundary__threshold", f"{LEVEL!r} dBm", f"{LEVEL - 0.001!r} dBm")

# The victims of the 60 GHz and satellite reports: band in MHz, gain less feeder loss, and dBm/MHz allowed.


def inr(noise_figure, ratio):
    return -173.8 + 60 + noise_figure + ratio


def cnr(wanted, ratio, megahertz, noise_figure):
    return db(10 ** ((wanted - ratio) / 10) - 10 ** ((-113.8 + db(megahertz) + noise_figure) / 10)) - db(megahertz)


def beam_gain(degrees):
    return 20 * math.log10(1.62 / math.sin(math.radians(degrees / 2)))


def car_echo(megahertz):
    return db(3) + 2 * 31.056 + db((299.792458 / megahertz) ** 2 * 10 / (4 * math.pi) ** 3 / 120**4)


BALCONY = cnr(-43.9, 18, 2500, 7)
WANTED = {name: {"criterion": {"wanted": "-55 dBm"}} for name in ("ieee-802.11ad", "wirelesshd")}
VICTIMS = {
    "n-star": (2505, 2535, 12.6, -124.9),
    "xgp-base": (2545, 2575, 17 - 5, -114),
    "xgp-repeater": (2545, 2575, 4, -112),
    "xgp-terminal": (2545, 2575, 4, -112),
    "wimax-base": (2595, 2645, 17 - 5, -114),
    "wimax-indoor-base": (2595, 2645, 4, -114),
    "wimax-repeater": (2595, 2645, 4, -112),
    "wimax-terminal": (2595, 2645, 4, -112),
    "fpu": (54_270, 55_270, beam_gain(3.3), inr(10, -20), 54.4),
    "entrance-link": (55_780, 59_000, 41.9, inr(10, -10), 26),
    "level-crossing-radar": (60_000, 61_000, 28.5, -131.7 + 60),
    "car-radar": (60_000, 61_000, beam_gain(5.2), cnr(car_echo(60_000), 3, 0.001, 10)),
    "ieee-802.11ad": (57_000, 66_000, beam_gain(15), cnr(-55, 8.5, 2160, 10)),
    "wirelesshd": (57_000, 66_000, beam_gain(19), cnr(-55, 2.5, 2160, 10)),
    "video-balcony": (57_000, 66_000, -20, BALCONY),
    "video-23dbi": (57_000, 66_000, 23, inr(15, -10), 34.5),
    "video-36dbi": (57_000, 66_000, 36, inr(15, -10), 6),
    "earth-exploration": (50_000, 63_000, 54, -169 + 30 - 20),
}
for name, (low, high, gain, allowed, *width) in VICTIMS.items():

    @probe("coexistence", "coexistence.interference", ENACTED)
    def _victim(checker, name=name, low=low, high=high, gain=gain, allowed=allowed, width=width):
        def judged(megahertz, excess=0, **more):
            power = allowed - gain + 20 * math.log10(4 * math.pi * 100 * megahertz / 299.792458) + excess
            interferer = {"frequency": f"{megahertz} MHz", "power": f"{power!r} dBm/MHz", "antenna": {"gain": "0 dBi"}}
            victim = {"preset": name, **WANTED.get(name, {})}
            study = template("coexistence", interferer=interferer | more, path={"distance": "100 m"}, victim=victim)
            return verdict(study, "coexistence.interference", checker=checker)

        assert (judged(low).status, judged(low).margin.value, judged(low, 0.001).status) == ("pass", 0, "fail")
        outside = [
            any("receives in" in note for note in judged(f).notes) for f in (low - 0.001, low, high, high + 0.001)
        ]
        assert outside == [True, False, False, True]
        if width:  # a 1 MHz signal fills only part of the receiver
            assert judged(low, bandwidth="1 MHz").margin.value == approx(db(width[0]))


# The interferer stands on one of 20 receivers, and is too weak to matter to the others.
ONE_LOST = small_scene(interferer__positions=[["2 m", "2 m", "1 m"]], interferer__power="-100 dBm")
expect("scene.location-rate", changed(ONE_LOST, required_rate="95 %"), "pass", 0, noise=-173.8 + db(2160e6) + 10)
expect("scene.location-rate", changed(ONE_LOST, required_rate="95.01 %"), "fail", -0.01)

# ITU-R P.2040: permittivity, c and d, and the range in GHz.
MATERIALS = {
    "concrete": (5.24, 0.0462, 0.7822, 1, 100),
    "plasterboard": (2.73, 0.0085, 0.9395, 1, 100),
    "wood": (1.99, 0.0047, 1.0718, 0.001, 100),
    "glass": (6.31, 0.0036, 1.3394, 0.1, 100),
    "ceiling-board": (1.48, 0.0011, 1.0750, 1, 100),
    "metal": (1, 1e7, 0, 1, 100),
}
for name, figures in MATERIALS.items():

    @probe("scene", "scene.location-rate", ENACTED)
    def _material(checker, name=name, figures=figures):
        permittivity, c, d, low, high = figures

        def at(gigahertz):
            keys = {"frequency": f"{gigahertz!r} GHz", "room__material": name, "receivers__bandwidth": "1 kHz"}
            return check(changed(ONE_LOST, **keys, reflections=0), checker)

        for edge, beyond in ((low, low * 0.9999), (high, high * 1.0001)):
            (result,) = at(edge).results
            assert f"{name}: permittivity {permittivity}, conductivity {c * edge**d:.4g} S/m" in result.notes[
                1
            ].replace("10000000", "1e+07")
            assert at(beyond).status == "invalid"
