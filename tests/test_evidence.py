"""The bounds that each form of entry gives, and what counts as covered."""

from pathlib import Path

import pytest
from pytest import approx

from tests.support import changed, check, error, outcome, reading, results, sweep, template, trace, verdict

pytestmark = pytest.mark.usefixtures("here")

RULE = "60ghz.unwanted-emissions"
SKIRT = ("55.62 GHz", "57 GHz")  # the limit is -26 dBm/MHz
QUIET = [reading("30 MHz", "55.62 GHz", "-90 dBm/MHz"), reading("66 GHz", "132 GHz", "-90 dBm/MHz")]
DOCK = template("60ghz-data")
TWO_PORTS = {"power__measured": ["50 mW", "50 mW"]}


def dock(*entries, quiet=QUIET, **changes):
    return changed(DOCK, unwanted_emissions=[*entries, *quiet], **changes)


def skirt(level, **more):
    return reading(*SKIRT, level, **more)


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ([skirt("-27 dBm/MHz")], ("pass", 1)),
        ([skirt("-25 dBm/MHz")], ("fail", -1)),
        ([skirt("-27 dBm", rbw="1 MHz")], ("pass", 1)),
        ([skirt("79.99 dBuV/MHz")], ("pass", 1)),
        # A wider RBW lies between L + x and L, and a narrower one between L and L + x.
        ([skirt("-27 dBm/10MHz")], ("pass", 1)),
        ([skirt("-17 dBm/10MHz")], ("incomplete", None)),
        ([skirt("-15 dBm/10MHz")], ("fail", -1)),
        ([skirt("-37 dBm/100kHz")], ("pass", 1)),
        ([skirt("-27 dBm/100kHz")], ("incomplete", None)),
        ([skirt("-25 dBm/100kHz")], ("fail", -1)),
        ([skirt("-27 dBm/MHz", detector="peak")], ("pass", 1)),
        ([skirt("0 dBm/MHz", detector="peak")], ("incomplete", None)),
        ([skirt("-29 dBm/MHz", detector="average")], ("pass", 0.49)),
        ([skirt("-27 dBm/MHz", detector="average")], ("incomplete", None)),
        ([skirt("-25 dBm/MHz", detector="average")], ("fail", -1)),
        ([skirt("-25 dBm/MHz", noise_floor=True)], ("incomplete", None)),
        ([skirt("-35 dBm/MHz", duty="10 %")], ("fail", -1)),
        ([skirt("-30 dBm/MHz", correction=["4 dB", "-1 dB"])], ("pass", 1)),
        # One setting counts by its highest level, and different settings by their lowest.
        ([skirt("-40 dBm/MHz"), skirt("-28 dBm/MHz")], ("pass", 2)),
        ([skirt("-20 dBm/MHz", detector="peak"), skirt("-28 dBm/MHz")], ("pass", 2)),
        ([skirt("-40 dBm/MHz", detector="peak"), skirt("-25 dBm/MHz")], ("fail", -1)),
        ([skirt("-20 dBm/MHz", detector="peak", mode="1"), skirt("-28 dBm/MHz", mode="2")], ("incomplete", None)),
        ([skirt("-30 dBm/MHz", mode="1"), skirt("-28 dBm/MHz", mode="2")], ("pass", 2)),
        # The antenna has 17.5 dBi. At 1 m, 104.77 dBuV/m is 0 dBm of EIRP.
        ([skirt("-9.5 dBm/MHz", plane="eirp")], ("pass", 1)),
        ([skirt("-20 dBm/MHz", plane="eirp", gain="5 dBi")], ("fail", -1)),
        ([skirt("75.27 dBuV/m/MHz", distance="10 m")], ("pass", 1)),
        ([skirt("45.27 dBuV/MHz", distance="10 m", correction="30 dB/m")], ("pass", 1)),
        ([skirt("-61.72 dBm/MHz", distance="10 m", correction="30 dB/m")], ("pass", 1)),
        # A level that is not placed may be in either segment, so it fails only over the laxer limit.
        ([reading("50 GHz", "57 GHz", "-28 dBm/MHz")], ("incomplete", None)),
        ([reading("50 GHz", "57 GHz", "-25 dBm/MHz")], ("fail", -1)),
        ([reading("50 GHz", "57 GHz", "-28 dBm/MHz", frequency="52 GHz")], ("fail", -2)),
    ],
)
def test_band_readings(entries, expected):
    assert outcome(dock(*entries), RULE) == expected


@pytest.mark.parametrize(
    ("level", "more", "expected"),
    [
        ("-43 dBm/5MHz", {"detector": "peak"}, ("pass", 21)),
        ("-21 dBm/5MHz", {"detector": "peak"}, ("incomplete", None)),
        ("-1 dBm/5MHz", {"detector": "peak"}, ("fail", -1)),
        ("17 dBm/500MHz", {"detector": "peak"}, ("incomplete", None)),
        ("19 dBm/500MHz", {"detector": "peak"}, ("fail", -1)),
        ("-50 dBm/50MHz", {}, ("incomplete", None)),
        ("-1 dBm/50MHz", {}, ("fail", -1)),
        ("-1 dBm/50MHz", {"detector": "peak", "plane": "eirp"}, ("pass", 1)),
    ],
)
def test_a_peak_limit(level, more, expected):
    anchor = template("uwb-indoor", in_band_emissions=[reading("7 GHz", "11 GHz", level, **more)])  # 2 dBi
    assert outcome(anchor, "uwb.peak-power") == expected


def test_indoors_a_lossy_antenna_earns_nothing_even_radiated():
    entry = reading("7 GHz", "11 GHz", "-43.3 dBm/MHz", plane="eirp")
    for category, expected in (("indoor", ("fail", -1)), ("outdoor-wide", ("pass", 2))):
        anchor = template(f"uwb-{category}", antennas=[{"gain": "-3 dBi"}], in_band_emissions=[entry])
        assert outcome(anchor, "uwb.mean-power") == expected


def test_a_video_filter_hides_peaks():
    for vbw, status in (("50 MHz", "pass"), ("1 MHz", "incomplete")):
        header = f"VBW,{vbw}\nFrequency (Hz),Level (dBm)"
        entry = trace("peak.csv", sweep(7250, 10_250, 10, -9), header, rbw="50 MHz", detector="peak")
        assert verdict(template("uwb-indoor", in_band_emissions=[entry]), "uwb.peak-power").status == status


@pytest.mark.parametrize(
    ("rows", "keys", "expected"),
    [
        (sweep(55_620, 57_000, 1, -40, {56_000: -27}), {}, ("pass", 1)),
        (sweep(55_620, 57_000, 1, -40, {55_620: -28}), {}, ("fail", -2)),  # the edge belongs to -30 dBm
        (sweep(55_620, 57_000, 1, -40, {55_621: -28}), {}, ("pass", 2)),
        (sweep(55_620, 57_000, 10, -40), {}, ("incomplete", None)),  # a spur can hide between points
        (sweep(55_620, 57_000, 10, -40, {56_000: -25}), {}, ("fail", -1)),
        (sweep(55_620, 57_000, 10, -40), {"detector": "peak"}, ("pass", 14)),
        (sweep(55_620, 57_000, 10, -40), {"detector": "peak", "rbw": "100 kHz"}, ("pass", 4)),
        (sweep(55_620, 57_000, 1, -40), {"detector": None}, ("incomplete", None)),
        (sweep(55_620, 56_000, 5, -40) + sweep(56_015, 57_000, 5, -40), {"detector": "peak"}, ("pass", 14)),
        (sweep(55_620, 56_000, 5, -40) + sweep(56_020, 57_000, 5, -40), {"detector": "peak"}, ("incomplete", None)),
        (sweep(55_620, 56_000, 1, -40) + sweep(56_002, 57_000, 1, -40), {}, ("incomplete", None)),
        # The point at 57,004 MHz is wanted signal: it covers the last MHz below 57 GHz, and is not held to it.
        (sweep(55_614, 56_994, 10, -40) + sweep(57_004, 58_004, 10, 10), {"detector": "peak"}, ("pass", 14)),
        (sweep(55_620, 57_000, 0.5, -40), {"rbw": "500 kHz"}, ("pass", 10.99)),
        (sweep(55_620, 57_000, 0.5, -70, {56_000: -28, 56_000.5: -28}), {"rbw": "500 kHz"}, ("fail", -1.01)),
        (sweep(55_620, 57_000, 0.5, -70, {56_000: -28, 56_001.5: -28}), {"rbw": "500 kHz"}, ("pass", 2)),
        (sweep(55_620, 57_000, 0.25, -99, {56_000: -27}), {"rbw": "500 kHz"}, ("pass", 4.01)),
        (sweep(55_620, 57_000, 0.25, -99, {56_000: -25}), {"rbw": "500 kHz"}, ("incomplete", None)),
    ],
)
def test_traces(rows, keys, expected):
    assert outcome(dock(trace("t.csv", rows, **keys)), RULE) == expected


def test_wanted_signal_alone_shows_nothing():
    entry = trace("t.csv", [(57_100e6, 0), (65_900e6, 0)], detector="peak")
    assert outcome(dock(entry), RULE) == ("incomplete", None)


def test_the_spike_at_0_hz_is_ignored_but_an_excess_above_the_range_fails():
    low = trace("low.csv", sweep(0, 100, 1, -60, {0: 5}))
    assert outcome(dock(low, skirt("-27 dBm/MHz")), RULE) == ("pass", 1)
    for level, expected in ((-30.5, ("pass", 0.5)), (-28, ("fail", -2))):
        third = trace("third.csv", sweep(181_400, 181_500, 1, -60, {181_440: level}))
        assert outcome(dock(third, skirt("-27 dBm/MHz")), RULE) == expected


def test_a_result_names_its_frequency_and_entry():
    entry = trace("t.csv", sweep(55_620, 57_000, 0.5, -70, {56_123.5: -20}), rbw="500 kHz")
    result = verdict(dock(skirt("-90 dBm/10MHz"), entry), RULE)
    assert (result.pointer, result.details["worst_frequency"].value) == ("/unwanted_emissions/1", 56_123.5)
    assert "at 56.1235 GHz, from t.csv" in result.message


def test_an_incomplete_result_names_the_range_and_the_setting():
    search = trace("t.csv", sweep(55_620, 57_000, 10, -50, {56_500: -20}), detector="peak")
    assert "measure 56.495 GHz to 56.505 GHz with an RBW of 1 MHz, an RMS detector" in verdict(dock(search), RULE).help
    settled = verdict(dock(search, reading("56.495 GHz", "56.505 GHz", "-29 dBm/MHz")), RULE)
    assert (settled.status, settled.margin.value) == ("pass", 3)
    assert "settled it" in settled.notes[0]


def booster(*entries):
    return template("satellite-if", leakage=list(entries))


def test_a_window_across_a_seam_holds_both_sides():
    rest = reading("2600 MHz", "3300 MHz", "-52 dBm/33.7561MHz")
    for level, expected in ((-90, ("pass", 2.88)), (-67, ("incomplete", None))):  # -67 dBm/MHz is -51.7 in a window
        assert outcome(booster(trace("t.csv", sweep(2200, 2600, 1, level)), rest), "satellite-if.leakage") == expected


def test_a_stretch_narrower_than_the_window_is_scaled_point_by_point():
    sides = [reading(*band, "-90 dBm/33.7561MHz") for band in (("2 GHz", "2.6 GHz"), ("2.61 GHz", "3.3 GHz"))]
    entry = trace("t.csv", sweep(2600, 2610, 1, -90, {2605: -66}))
    assert outcome(booster(entry, *sides), "satellite-if.leakage") == ("pass", 1.62)


def test_an_unshielded_booster_earns_a_note():
    assert "unshielded" in verdict(template("satellite-if", shielded=False), "satellite-if.leakage").notes[0]


def on_ports(first, second):
    quiet = [entry | {"port": port} for port in "AB" for entry in QUIET]
    return dock(first | {"port": "A"}, second | {"port": "B"}, quiet=quiet, **TWO_PORTS)


def test_ports_add_as_powers():
    def found(level, frequency):
        return skirt(f"{level} dBm/MHz", frequency=frequency)

    assert outcome(on_ports(found(-30, "56 GHz"), found(-30, "56.5 GHz")), RULE) == ("pass", 0.99)
    assert outcome(on_ports(found(-28, "56 GHz"), found(-28, "56.5 GHz")), RULE) == ("incomplete", None)
    assert outcome(on_ports(found(-28, "56 GHz"), found(-28, "56 GHz")), RULE) == ("fail", -1.01)
    swept = trace("t.csv", sweep(55_620, 57_000, 1, -70, {56_000: -28}))
    assert outcome(on_ports(swept, swept), RULE) == ("fail", -1.01)
    assert outcome(on_ports(swept, found(-28, "56 GHz")), RULE) == ("fail", -1.01)
    assert outcome(on_ports(swept, found(-28, "56.5 GHz")), RULE) == ("incomplete", None)


def test_every_port_needs_full_coverage():
    whole = on_ports(skirt("-40 dBm/MHz"), skirt("-40 dBm/MHz"))
    holed = on_ports(skirt("-40 dBm/MHz"), reading("55.62 GHz", "56 GHz", "-40 dBm/MHz"))
    assert "on port B, measure 56 GHz to 57 GHz" in verdict(holed, RULE).help
    for measured in (["50 mW"] * 3, ["50 mW"], None):
        assert outcome(changed(whole, power__measured=measured), RULE) == ("incomplete", None)
    assert error(dock(skirt("-40 dBm/MHz", port="A")))[0] == "/unwanted_emissions/1"


def test_omissions():
    above = {"band": ["67.5 GHz", "132 GHz"], "omitted": "filter"}
    rest = [QUIET[0], skirt("-40 dBm/MHz"), reading("66 GHz", "67.5 GHz", "-40 dBm/MHz")]
    last = results(dock(above, quiet=rest), RULE)[-1]
    assert (last.status, last.notes) == ("pass", ["67.5 GHz to 125.28 GHz was not measured: filter"])
    for keys, status in (({"noise_floor": True}, "pass"), ({"detector": "peak"}, "incomplete"), ({}, "fail")):
        assert (
            verdict(dock(above, reading("70 GHz", "80 GHz", "-20 dBm/MHz", **keys), quiet=rest), RULE).status == status
        )
    assert {result.status for result in results(dock(above, quiet=[]), RULE)} == {"incomplete"}
    assert error(template("uwb-indoor", receiver_emissions=[above]))[0] == "/receiver_emissions/0/omitted"


def test_away_from_the_band_a_radiated_level_needs_its_own_gain():
    harmonic = reading("67.5 GHz", "132 GHz", "-25 dBm/MHz", plane="eirp")
    rest = [QUIET[0], skirt("-40 dBm/MHz"), reading("66 GHz", "67.5 GHz", "-40 dBm/MHz")]
    assert "add `gain`" in verdict(dock(harmonic, quiet=rest), RULE).help
    assert outcome(dock(harmonic | {"gain": "6 dBi"}, quiet=rest), RULE) == ("pass", 1)


def test_a_correction_file_is_interpolated_and_never_extrapolated():
    Path("loss.csv").write_text("Frequency (GHz),Loss (dB),Remark\n55,2,a\n57,6,b\n")
    Path("short.csv").write_text("Frequency (GHz),Loss (dB)\n55,0\n56.9,0\n")
    rows = sweep(55_620, 57_000, 1, -70, {56_000: -31})
    assert outcome(dock(trace("t.csv", rows, correction="loss.csv")), RULE) == ("pass", 1)
    assert outcome(dock(skirt("-33 dBm/MHz", correction="loss.csv")), RULE) == ("pass", 1)
    assert outcome(dock(skirt("-31 dBm/MHz", correction="loss.csv")), RULE) == ("incomplete", None)
    assert outcome(dock(skirt("-29 dBm/MHz", correction="loss.csv", frequency="56 GHz")), RULE) == ("fail", -1)
    for entry in (trace("t.csv", rows), skirt("-40 dBm/MHz")):
        assert "correction files reach only" in verdict(dock(entry | {"correction": "short.csv"}), RULE).help


def test_an_antenna_factor_file_makes_a_field_strength():
    Path("af.csv").write_text("Frequency (MHz),Antenna factor (dB/m)\n2000,30\n4000,30\n")
    entry = reading("2.2 GHz", "3.3 GHz", "15.2 dBuV/33.7561MHz", distance="3 m", correction="af.csv")
    assert outcome(booster(entry), "satellite-if.leakage") == ("pass", 1)


def test_a_glob_reads_every_match():
    Path("lab/deep").mkdir(parents=True)
    entry = trace("lab/a.csv", sweep(55_620, 56_000, 1, -40))
    trace("lab/B.CSV", sweep(56_001, 57_000, 1, -27))
    trace("lab/deep/c.csv", sweep(56_001, 56_100, 1, -25))
    Path("lab/~$a.csv").write_text("Excel's lock")
    assert outcome(dock(entry | {"file": "lab\\*.csv"}), RULE) == ("pass", 1)
    assert outcome(dock(entry | {"file": "lab/**/*.csv"}), RULE) == ("fail", -1)


def test_each_trace_of_a_file_counts_unless_one_is_chosen():
    rows = "".join(f"{f},-40,-25\n" for f in range(55_621, 57_001))
    Path("t.csv").write_text("MHz,Trace 1 (dBm),Trace 2 (dBm)\n" + rows)
    entry = {"file": "t.csv", "rbw": "1 MHz", "detector": "rms"}
    edge = reading("55.62 GHz", "55.621 GHz", "-90 dBm/MHz")
    assert [outcome(dock(entry | more, edge), RULE) for more in ({}, {"trace": 1})] == [("fail", -1), ("pass", 14)]


@pytest.mark.parametrize(
    ("entry", "pointer", "cause"),
    [
        ({"file": "gone.csv"}, "/file", "gone.csv: no such file"),
        ({"file": "*.dat"}, "/file", "no file matches"),
        ({"file": "t.csv"}, "", 'add "rbw"'),
        ({"file": "bare.csv", "rbw": "1 MHz", "unit": "dBm"}, "", 'add "frequency_unit"'),
        ({"file": "bare.csv", "rbw": "1 MHz", "frequency_unit": "Hz"}, "", 'add "unit"'),
        ({"file": "t.csv", "rbw": "1 MHz", "unit": "dBuV"}, "/unit", 'the file states "dBm"'),
        ({"file": "t.csv", "rbw": "1 MHz", "frequency_unit": "MHz"}, "/frequency_unit", 'the file states "Hz"'),
        ({"file": "titled.csv", "rbw": "1 MHz"}, "/rbw", 'the file states "3 MHz"'),
        ({"file": "titled.csv", "detector": "rms"}, "/detector", 'the file states "peak"'),
        ({"file": "titled.csv", "trace": 2}, "/trace", "1 trace"),
        ({"file": "t.csv", "level": "1 dBm"}, "", "exactly one"),
        (skirt("-40 dBm"), "/level", "one bandwidth"),
        (skirt("-40 dBm/MHz", rbw="3 MHz"), "/level", "one bandwidth"),
        (skirt("-40 dBm/MHz", frequency="50 GHz"), "/frequency", "outside the band"),
        (reading("57 GHz", "55 GHz", "-40 dBm/MHz"), "/band", "low to high"),
        (skirt("40 dBuV/m/MHz"), "", 'needs its "distance"'),
        (skirt("40 dBuV/MHz", distance="3 m", correction="2 dB"), "", "antenna factor"),
        (skirt("-40 dBm/MHz", correction="3"), "/correction", "no unit"),
        (skirt("-40 dBm/MHz", correction=["1 dB", "s21.csv"]), "/correction/1", "s21.csv:2: this value is negative"),
        (skirt("-40 dBm/MHz", correction="t.csv"), "/correction", "a correction file is"),
        ({"band": list(SKIRT), "omitted": "waveguide"}, "", 'needs "cutoff"'),
    ],
)
def test_an_entry_that_cannot_be_read_is_invalid(entry, pointer, cause):
    rows = sweep(55_620, 55_630, 1, -40)
    trace("t.csv", rows)
    trace("bare.csv", rows, header="")
    trace("titled.csv", rows, header="RBW: 3 MHz\nDetector: Max Peak\nFrequency (Hz),Level (dBm)")
    Path("s21.csv").write_text("Frequency (GHz),S21 (dB)\n55,-2\n57,-3\n")
    found, message = error(dock(entry))
    assert found == f"/unwanted_emissions/0{pointer}"
    assert cause in message


def with_spectrum(name, file="s.csv", **keys):
    frequency = "60 GHz" if name == "60ghz-data" else "8 GHz"
    return template(name, channels=[{"frequency": frequency, "spectrum": {"file": file, "rbw": "1 MHz", **keys}}])


def test_the_band_rule_checks_the_edges_in_the_trace():
    rows = sweep(56_000, 56_899, 1, -200) + sweep(56_900, 60_899, 1, 0) + sweep(60_900, 61_000, 1, -200)
    trace("s.csv", rows)
    assert outcome(with_spectrum("60ghz-data"), "60ghz.band") == ("fail", -80.5)  # 56,899.5 MHz + 0.5 % of 4 GHz
    trace("part-1.csv", rows[:2000])
    trace("part-2.csv", rows[1999:])
    assert outcome(with_spectrum("60ghz-data", "part-*.csv"), "60ghz.band") == ("fail", -80.5)
    trace("s.csv", rows[:2000] + rows[2100:])
    assert outcome(with_spectrum("60ghz-data"), "60ghz.band") == ("incomplete", None)


def test_the_10_db_bandwidth_spans_the_outermost_points():
    trace("s.csv", sweep(7500, 8500, 1, -80, {7699: -50.01, 7700: -50, 8000: -40, 8200: -50}))
    assert verdict(with_spectrum("uwb-indoor"), "uwb.bandwidth").value.value == approx(500)


def test_the_23_db_method_leaves_carrier_leak_out():
    trace("s.csv", sweep(59_000, 61_000, 1, -60, {59_200: -52, 59_900: -30, 60_000: -10, 60_800: -52}))
    assert verdict(with_spectrum("60ghz-data", method="23dB"), "60ghz.occupied-bandwidth").value.value == approx(1600)
    assert outcome(with_spectrum("60ghz-data", method="23dB", rbw="3 MHz"), "60ghz.band") == ("incomplete", None)


def test_a_far_point_in_the_wanted_band_does_not_outbid_other_evidence():
    coarse = trace(
        "t.csv", sweep(55_620, 56_920, 100, -45) + sweep(57_020, 57_120, 100, 0), detector="peak", rbw="3 MHz"
    )
    assert outcome(dock(coarse), RULE) == ("pass", 19)
    edge = ("56.98 GHz", "57 GHz")
    assert outcome(dock(coarse, reading(*edge, "-15 dBm/MHz", detector="peak")), RULE) == ("incomplete", None)
    assert outcome(dock(coarse, reading(*edge, "-27 dBm/MHz")), RULE) == ("pass", 1)


def test_a_window_across_two_seams_holds_all_three_parts():
    below = trace("a.csv", sweep(2200, 2700, 1, -120, {2700: -53}))
    above = trace("b.csv", sweep(2731, 3250, 1, -120, {2731: -53}))
    middle = trace("c.csv", sweep(2700.75, 2730.25, 0.5, -71.3), rbw="500 kHz")  # -53.5 dBm in all
    assert outcome(booster(below, middle, above), "satellite-if.leakage") == ("incomplete", None)


def test_ports_fail_only_if_one_window_holds_both():
    for second, status in ((2730, "fail"), (2734, "incomplete")):
        spurs = (("A", 2700), ("B", second))
        ports = [trace(f"{port}.csv", sweep(2200, 3250, 1, -120, {at: -51}), port=port) for port, at in spurs]
        assert verdict(booster(*ports), "satellite-if.leakage").status == status


def test_the_23_db_method_is_not_fooled_by_a_stray_line():
    signal = sweep(58_000, 58_999, 1, -70) + sweep(59_000, 61_000, 1, -30) + sweep(61_001, 62_000, 1, -70)
    for line, expected in ((60_005, ("pass", 2000)), (60_500, ("incomplete", None))):
        trace("s.csv", [(f, 0 if f == line * 10**6 else level) for f, level in signal])
        assert outcome(with_spectrum("60ghz-data", method="23dB"), "60ghz.band") == expected


def test_only_a_column_named_a_correction_may_be_negative():
    for name, status in (("Cable (dB)", "invalid"), ("Correction (dB)", "pass")):
        Path("c.csv").write_text(f"Frequency (GHz),{name}\n55,-6\n57,-6\n")
        assert check(dock(skirt("-21 dBm/MHz", correction="c.csv"))).status == status


@pytest.mark.parametrize(
    ("rows", "step", "expected"),
    [
        (2, 1380, ("incomplete", None)),
        (20, 101, ("incomplete", None)),
        (20, 100, ("pass", 14)),
        (21, 101, ("pass", 14)),
    ],
)
def test_a_table_of_markers_is_no_sweep(rows, step, expected):
    points = sweep(55_620, 55_620 + (rows - 1) * step, step, -40)
    edge = reading("56.9 GHz", "57 GHz", "-40 dBm/MHz", detector="peak")
    assert outcome(dock(trace("t.csv", points, detector="peak"), edge), RULE) == expected


def test_two_markers_do_not_cover_the_whole_mask():
    markers = trace("t.csv", [(30.24e9, -44), (120.96e9, -38)], detector="peak")
    found = results(dock(markers, quiet=[]), RULE)
    assert [result.status for result in found] == ["incomplete"] * 4
    assert "a table of markers" in found[0].help


@pytest.mark.parametrize(("ends", "status"), [(-40, "incomplete"), (-54.9, "incomplete"), (-55, "pass")])
def test_carrier_leak_does_not_clear_the_ends_of_a_spectrum(ends, status):
    trace("s.csv", sweep(59_500, 60_500, 1, -40, {59_500: ends, 60_000: -20, 60_500: ends}))
    assert verdict(with_spectrum("60ghz-data"), "60ghz.band").status == status


def test_a_bare_carrier_is_the_signal():
    trace("s.csv", sweep(59_500, 60_500, 1, -90, {60_000: -20}))
    assert verdict(with_spectrum("60ghz-data"), "60ghz.band").status == "pass"


def anchor(*entries):
    """At 2.7 GHz its peak limit steps from -79 up to -64 dBm/MHz."""
    quiet = reading("3 GHz", "26 GHz", "-95 dBm/MHz", detector="peak")
    return template("uwb-indoor", unwanted_emissions=[*entries, quiet])


@pytest.mark.parametrize(
    ("rows", "rbw", "status"),
    [
        # The bin of the point at 2695 MHz reaches 2705 MHz, where -70 dBm is allowed and -63 dBm is not.
        (sweep(15, 3015, 20, -95, {2695: -70}), "1 MHz", "incomplete"),
        (sweep(15, 3015, 20, -95, {2695: -63}), "1 MHz", "fail"),
        (sweep(15, 3015, 20, -95, {2675: -70}), "1 MHz", "fail"),
        (sweep(15, 3015, 20, -95, {2715: -70}), "1 MHz", "pass"),
        # A filter of 3 MHz sees over the edge too.
        (sweep(30, 3000, 1, -95, {2698: -65}), "3 MHz", "incomplete"),
        (sweep(30, 3000, 1, -95, {2690: -65}), "3 MHz", "fail"),
        (sweep(30, 3000, 1, -95, {2699: -70}), "1 MHz", "fail"),
    ],
)
def test_a_point_that_may_show_the_far_side_of_an_edge_cannot_fail(rows, rbw, status):
    assert verdict(anchor(trace("t.csv", rows, detector="peak", rbw=rbw)), "uwb.unwanted-peak").status == status


def test_only_another_sweep_clears_a_level_astride_an_edge():
    wide = trace("wide.csv", sweep(30, 3000, 1, -95, {2698: -65}), detector="peak", rbw="3 MHz")
    fine = trace("fine.csv", sweep(2680, 2720, 1, -95), detector="peak")
    typed = reading("30 MHz", "3 GHz", "-95 dBm/MHz", detector="peak")
    assert verdict(anchor(wide, fine), "uwb.unwanted-peak").status == "pass"
    assert verdict(anchor(wide, typed), "uwb.unwanted-peak").status == "incomplete"


@pytest.mark.parametrize(("spur", "rbw", "status"), [(2226, 3, "incomplete"), (2232, 3, "fail"), (2226, 1, "fail")])
def test_a_wide_filter_at_the_edge_of_a_window_may_see_outside_the_band(spur, rbw, status):
    entry = trace("t.csv", sweep(2220, 3228, rbw, -90, {spur: -40}), rbw=f"{rbw} MHz", plane="eirp")
    assert verdict(template("satellite-if", leakage=[entry]), "satellite-if.leakage").status == status
