import pytest

from compliance.engine.checker import Checker
from compliance.engine.options import Options
from tests.support import error, outcome, reading, results, sweep, template, trace, verdict
from tests.support.evidence import QUIET, dock_with, skirt
from tests.support.laboratory import (
    HOUSE,
    RECEIVER,
    UNWANTED,
    anchor,
    bare_dock,
    booster,
    clean,
    dock,
    found_by_search,
    house_pack,
    marker,
    search,
    status_of,
)

pytestmark = pytest.mark.usefixtures("here")


RULE = "60ghz.unwanted-emissions"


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
    assert outcome(dock_with(*entries), RULE) == expected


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
    assert outcome(dock_with(trace("t.csv", rows, **keys)), RULE) == expected


def test_wanted_signal_alone_shows_nothing():
    entry = trace("t.csv", [(57_100e6, 0), (65_900e6, 0)], detector="peak")
    assert outcome(dock_with(entry), RULE) == ("incomplete", None)


def test_the_spike_at_0_hz_is_ignored_but_an_excess_above_the_range_fails():
    low = trace("low.csv", sweep(0, 100, 1, -60, {0: 5}))
    assert outcome(dock_with(low, skirt("-27 dBm/MHz")), RULE) == ("pass", 1)
    for level, expected in ((-30.5, ("pass", 0.5)), (-28, ("fail", -2))):
        third = trace("third.csv", sweep(181_400, 181_500, 1, -60, {181_440: level}))
        assert outcome(dock_with(third, skirt("-27 dBm/MHz")), RULE) == expected


def test_a_result_names_its_frequency_and_entry():
    entry = trace("t.csv", sweep(55_620, 57_000, 0.5, -70, {56_123.5: -20}), rbw="500 kHz")
    result = verdict(dock_with(skirt("-90 dBm/10MHz"), entry), RULE)
    assert (result.pointer, result.details["worst_frequency"].value) == ("/unwanted_emissions/1", 56_123.5)
    assert "at 56.1235 GHz, from t.csv" in result.message


def test_an_incomplete_result_names_the_range_and_the_setting():
    search = trace("t.csv", sweep(55_620, 57_000, 10, -50, {56_500: -20}), detector="peak")
    assert (
        "measure 56.494 GHz to 56.506 GHz with an RBW of 1 MHz, an RMS detector"
        in verdict(dock_with(search), RULE).help
    )
    settled = verdict(dock_with(search, reading("56.495 GHz", "56.505 GHz", "-29 dBm/MHz")), RULE)
    assert (settled.status, settled.margin.value) == ("pass", 3)
    assert "settled it" in settled.notes[0]


def test_a_stretch_narrower_than_the_window_is_scaled_point_by_point():
    sides = [reading(*band, "-90 dBm/33.7561MHz") for band in (("2 GHz", "2.6 GHz"), ("2.61 GHz", "3.3 GHz"))]
    entry = trace("t.csv", sweep(2600, 2610, 1, -90, {2605: -66}))
    assert outcome(booster(entry, *sides), "satellite-if.leakage") == ("pass", 1.62)


def test_an_unshielded_booster_earns_a_note():
    assert "unshielded" in verdict(template("satellite-if", shielded=False), "satellite-if.leakage").notes[0]


def test_omissions():
    above = {"band": ["67.5 GHz", "132 GHz"], "omitted": "filter"}
    rest = [QUIET[0], skirt("-40 dBm/MHz"), reading("66 GHz", "67.5 GHz", "-40 dBm/MHz")]
    last = results(dock_with(above, quiet=rest), RULE)[-1]
    assert (last.status, last.notes) == ("pass", ["67.5 GHz to 125.28 GHz was not measured: filter"])
    for keys, status in (({"noise_floor": True}, "pass"), ({"detector": "peak"}, "incomplete"), ({}, "fail")):
        assert (
            verdict(dock_with(above, reading("70 GHz", "80 GHz", "-20 dBm/MHz", **keys), quiet=rest), RULE).status
            == status
        )
    assert {result.status for result in results(dock_with(above, quiet=[]), RULE)} == {"incomplete"}
    assert error(template("uwb-indoor", receiver_emissions=[above]))[0] == "/receiver_emissions/0/omitted"


def test_away_from_the_band_a_radiated_level_needs_its_own_gain():
    harmonic = reading("67.5 GHz", "132 GHz", "-25 dBm/MHz", plane="eirp")
    rest = [QUIET[0], skirt("-40 dBm/MHz"), reading("66 GHz", "67.5 GHz", "-40 dBm/MHz")]
    assert "add `gain`" in verdict(dock_with(harmonic, quiet=rest), RULE).help
    assert outcome(dock_with(harmonic | {"gain": "6 dBi"}, quiet=rest), RULE) == ("pass", 1)


def test_a_far_point_in_the_wanted_band_does_not_outbid_other_evidence():
    coarse = trace(
        "t.csv", sweep(55_620, 56_920, 100, -45) + sweep(57_020, 57_120, 100, 0), detector="peak", rbw="3 MHz"
    )
    assert outcome(dock_with(coarse), RULE) == ("pass", 19)
    edge = ("56.98 GHz", "57 GHz")
    assert outcome(dock_with(coarse, reading(*edge, "-15 dBm/MHz", detector="peak")), RULE) == ("incomplete", None)
    assert outcome(dock_with(coarse, reading(*edge, "-27 dBm/MHz")), RULE) == ("pass", 1)


# Settling


def test_a_value_is_never_below_the_highest_lower_bound():
    declaration = dock(found_by_search(), marker(30240, -31), without=["low"])
    assert outcome(declaration, UNWANTED) == ("pass", 1)


def test_an_upper_bound_under_a_lower_bound_does_not_settle_it():
    narrow = {"frequency": "30.24 GHz", "level": "-35 dBm/100kHz"}  # between -35 and -25 dBm/MHz
    assert status_of(dock(narrow)) == "incomplete"
    assert outcome(dock(narrow, marker(30240, -34)), UNWANTED) == ("pass", 4)


@pytest.mark.parametrize(("vbw", "margin"), [(100_000, 4), (99_000, 1.49)])
def test_a_peak_trace_through_a_narrow_vbw_counts_as_average(vbw, margin):
    skirt = search(sweep(55620, 57000, 1, -30), header=f"VBW;{vbw};Hz")
    assert outcome(dock(skirt, without=["skirt"]), UNWANTED) == ("pass", margin)


@pytest.mark.parametrize(("detector", "margin"), [("peak", 6), ("rms", 2.99)])
def test_duty_is_never_added_to_a_peak_reading(detector, margin):
    skirt = reading("55.62 GHz", "57 GHz", "-32 dBm/MHz", detector=detector, duty="50 %")
    assert clean(dock(skirt, without=["skirt"])) == ("pass", margin)


def test_design_data_has_no_lower_edge_for_a_receiver():
    def up_to_40_ghz(level):
        low = reading("30 MHz", "40 GHz", level)
        return [low, {"band": ["40 GHz", "132 GHz"], "omitted": "design-data"}]

    assert clean(dock(receiver_emissions=up_to_40_ghz("-70 dBm/MHz")), RECEIVER)[0] == "pass"
    assert status_of(bare_dock(*up_to_40_ghz("-70 dBm/MHz"))) == "incomplete"


def test_the_in_band_gain_holds_for_a_receiver_in_the_band():
    floor = "-98 dBm/MHz"
    rows = [("30 MHz", "7.25 GHz", floor), ("7.25 GHz", "9 GHz", "-52 dBm/MHz"), ("9 GHz", "26 GHz", floor)]
    tag = anchor(
        category="uwb-outdoor-wide", antennas__0__gain="-5 dBi", receiver_emissions=[reading(*r) for r in rows]
    )
    assert clean(tag, "uwb.receiver-emissions") == ("pass", 3)


# Added packs


@pytest.mark.parametrize(("level", "expected"), [(None, "incomplete"), (-51, "pass"), (-49, "fail")])
def test_an_added_mask_row_beyond_the_required_range_is_judged(level, expected):
    mask = '{ "[1 GHz, 2 GHz]" = "-30 dBm/MHz", "[170 GHz, 200 GHz]" = "-50 dBm/MHz" }'
    house_pack("transmitter", "60ghz-data", f'fact = "unwanted_emissions"\nmask = {mask}')
    entries = [reading("170 GHz", "200 GHz", f"{level} dBm/MHz")] if level else []
    assert status_of(dock(*entries), "house.rule", checker=Checker(Options(**HOUSE))) == expected


@pytest.mark.parametrize(("floor", "spurs", "is_flat"), [(-24, {}, True), (-24, {56_000: -17}, False)])
def test_a_fail_on_flat_noise_names_noise_floor(floor, spurs, is_flat):
    result = verdict(dock_with(trace("t.csv", sweep(55_620, 57_000, 1, floor, spurs))), RULE)
    assert (result.status, "`noise_floor`" in result.help) == ("fail", is_flat)
