"""Ordinary laboratory practice is judged as it is meant, and the conditions beside the masks are read as worded."""

import math

import pytest

from compliance.engine.checker import Checker
from compliance.engine.options import Options
from tests.laboratory import (
    CHANNELS,
    HOUSE,
    RECEIVER,
    TWO_PORTS,
    UNWANTED,
    anchor,
    anchor_rows,
    bare_dock,
    booster,
    dock,
    dock_around,
    export,
    house_pack,
    in_two_files,
    labelled,
    marker,
    quiet,
    search,
    signal,
    spur,
    table,
)
from tests.support import check, error, outcome, reading, results, sweep, template, verdict

pytestmark = pytest.mark.usefixtures("here")


def clean(declaration, rule=UNWANTED, **options):
    """The status and margin of a rule that raises no doubt."""
    assert [doubt for result in results(declaration, rule, **options) for doubt in result.doubts] == []
    return outcome(declaration, rule, **options)


def status(declaration, rule=UNWANTED, **options):
    return verdict(declaration, rule, **options).status


def found_by_search(*spurs, **keys):
    """A search of the lowest segment in bins of 10 MHz, with peaks 5 dB over the limit."""
    return search(sweep(30, 55620, 10, -50, dict.fromkeys(spurs, -25)), **keys)


# Settling


def test_a_value_is_never_below_the_highest_lower_bound():
    declaration = dock(found_by_search(), marker(30240, -31), without=["low"])
    assert outcome(declaration, UNWANTED) == ("pass", 1)


def test_an_upper_bound_under_a_lower_bound_does_not_settle_it():
    narrow = {"frequency": "30.24 GHz", "level": "-35 dBm/100kHz"}  # between -35 and -25 dBm/MHz
    assert status(dock(narrow)) == "incomplete"
    assert outcome(dock(narrow, marker(30240, -34)), UNWANTED) == ("pass", 4)


@pytest.mark.parametrize(("level", "expected"), [(-30, ("pass", 0)), (-33, ("pass", 3)), (-29.9, ("fail", -0.1))])
def test_a_zero_span_reading_settles_a_peak_search(level, expected):
    assert clean(dock(found_by_search(30240), marker(30243, level), without=["low"])) == expected


def test_a_reading_settles_only_the_emission_at_its_frequency():
    both = found_by_search(20160, 30240)
    assert status(dock(both, marker(30240, -35), without=["low"])) == "incomplete"
    assert status(dock(found_by_search(30240), marker(30340, -35), without=["low"])) == "incomplete"
    assert clean(dock(both, marker(30240, -35), marker(20160, -34), without=["low"])) == ("pass", 4)


def test_a_reading_settles_every_bin_that_its_emission_fills():
    rows = sweep(30, 55620, 10, -50, {30230: -28, 30240: -25, 30250: -27})
    assert clean(dock(search(rows), marker(30240, -35), without=["low"])) == ("pass", 5)


def test_a_reading_without_a_band_covers_nothing():
    assert status(dock(marker(30240, -50), without=["low"])) == "incomplete"


def test_a_reading_needs_a_band_or_a_frequency():
    assert error(dock({"level": "-50 dBm/MHz"}))[0].startswith("/unwanted_emissions/0")


@pytest.mark.parametrize(
    ("label", "expected"), [({"mode": "a"}, "pass"), ({"mode": "b"}, "incomplete"), ({}, "incomplete")]
)
@pytest.mark.parametrize("again", [marker(30240, -35), reading("30.2 GHz", "30.3 GHz", "-35 dBm/MHz")])
def test_only_the_same_mode_settles_a_labelled_entry(again, label, expected):
    labelled_search = found_by_search(30240) | {"mode": "a"}
    other = [reading("30 MHz", "55.62 GHz", "-40 dBm/MHz", mode="b")]
    assert status(dock(labelled_search, again | label, *other, without=["low"])) == expected


@pytest.mark.parametrize(("port", "expected"), [("A", "pass"), ("B", "incomplete")])
def test_only_the_same_port_settles_a_labelled_entry(port, expected):
    entries = [found_by_search(30240, port="A"), *labelled(quiet("low"), port="A"), *labelled(quiet(), port="B")]
    assert status(bare_dock(*entries, marker(30240, -35, port=port), **TWO_PORTS)) == expected


# Sweeps


def band_by_band(low_stop=55620):
    """The skirt's floor is over the limit of its neighbour, and its first point stands on their edge."""
    sweeps = [search(sweep(30, low_stop, 10, -45)), search(sweep(55620, 57000, 10, -28))]
    return dock(*sweeps, without=["low", "skirt"])


def test_an_end_point_on_an_edge_is_left_to_the_sweep_on_the_other_side():
    assert clean(band_by_band()) == ("pass", 2)


def test_an_end_point_is_not_left_to_a_sweep_that_stops_short():
    assert status(band_by_band(low_stop=55000)) == "incomplete"


def test_rms_sweeps_with_different_floors_do_not_fail_at_their_edge():
    sweeps = [export(sweep(55000, 55620, 1, -45)), export(sweep(55620, 57000, 1, -28))]
    declaration = dock(*sweeps, reading("30 MHz", "55 GHz", "-45 dBm/MHz"), without=["low", "skirt"])
    assert clean(declaration) == ("pass", 2)


@pytest.mark.parametrize(("vbw", "margin"), [(100_000, 4), (99_000, 1.49)])
def test_a_peak_trace_through_a_narrow_vbw_counts_as_average(vbw, margin):
    skirt = search(sweep(55620, 57000, 1, -30), header=f"VBW;{vbw};Hz")
    assert outcome(dock(skirt, without=["skirt"]), UNWANTED) == ("pass", margin)


@pytest.mark.parametrize(("detector", "margin"), [("peak", 6), ("rms", 2.99)])
def test_duty_is_never_added_to_a_peak_reading(detector, margin):
    skirt = reading("55.62 GHz", "57 GHz", "-32 dBm/MHz", detector=detector, duty="50 %")
    assert clean(dock(skirt, without=["skirt"])) == ("pass", margin)


@pytest.mark.parametrize("count", [5, 30, 500])
def test_a_list_of_peaks_covers_nothing_however_long(count):
    step = (55620 - 30) / count
    inner = [30 + step * (n + 0.4 * math.sin(n * n)) for n in range(1, count)]
    rows = [(round(mhz * 1e6), -50) for mhz in (30, *inner, 55620)]
    assert status(dock({"file": table(rows), "rbw": "1 MHz", "detector": "peak"}, without=["low"])) == "incomplete"


def test_a_list_of_peaks_still_fails():
    rows = [(20_160e6, -50), (30_240e6, -29), (33_000e6, -50), (51_000e6, -50)]
    assert outcome(dock({"file": table(rows), "rbw": "1 MHz", "detector": "rms"}), UNWANTED) == ("fail", -1)


def test_design_data_has_no_lower_edge_for_a_receiver():
    def up_to_40_ghz(level):
        low = reading("30 MHz", "40 GHz", level)
        return [low, {"band": ["40 GHz", "132 GHz"], "omitted": "design-data"}]

    assert clean(dock(receiver_emissions=up_to_40_ghz("-70 dBm/MHz")), RECEIVER)[0] == "pass"
    assert status(bare_dock(*up_to_40_ghz("-70 dBm/MHz"))) == "incomplete"


# Correct work that could be taken for a slip


@pytest.mark.parametrize("centre", [58320, 60480, 62640])
def test_the_carrier_may_stand_in_either_file_of_a_sweep(centre):
    files = in_two_files(signal(sweep(30, 132000, 30, -50), centre, 2000, -20), 60030)
    assert clean(bare_dock(*files, channels=CHANNELS)) == ("pass", 20)


def test_a_weak_carrier_need_not_rise_out_of_the_floor():
    weak = {"power": {"rated": "0.5 mW", "measured": ["0.5 mW"]}}  # -36 dBm/MHz
    assert clean(dock(export(signal(sweep(57000, 66000, 1, -35), 60480, 2000, -32.5)), **weak))[0] == "pass"


def test_an_unmodulated_carrier_does_not_fill_a_wide_step():
    assert clean(dock(export(sweep(57000, 66000, 10, -60, {60480: 20}))), "60ghz.power-tolerance")[0] == "pass"


@pytest.mark.parametrize("rule", ["uwb.mean-power", "uwb.power-tolerance"])
def test_the_loss_of_a_notch_raises_the_floor_and_not_the_carrier(rule):
    notch = table([(7000, 1), (7500, 1), (7700, 60), (8300, 60), (8500, 1), (11000, 1)], "Frequency (MHz),Loss (dB)")
    assert clean(anchor(export(sweep(7300, 10200, 1, -90), notch=True, correction=notch)), rule)[0] == "pass"


def test_the_floor_of_an_in_band_trace_is_no_unwanted_emission():
    wide = export(anchor_rows(floor=-68, start=7000))
    assert clean(anchor(in_band_emissions__0=wide), "uwb.unwanted-mean")[0] == "pass"


def test_the_in_band_gain_holds_for_a_receiver_in_the_band():
    floor = "-98 dBm/MHz"
    rows = [("30 MHz", "7.25 GHz", floor), ("7.25 GHz", "9 GHz", "-52 dBm/MHz"), ("9 GHz", "26 GHz", floor)]
    tag = anchor(
        category="uwb-outdoor-wide", antennas__0__gain="-5 dBi", receiver_emissions=[reading(*r) for r in rows]
    )
    assert clean(tag, "uwb.receiver-emissions") == ("pass", 3)


def test_one_range_measured_on_several_channels_is_no_conflict():
    skirts = [reading("55.62 GHz", "57 GHz", f"{level} dBm/MHz") for level in (-28, -45)]
    spurs = [export(spur(30240, level)) for level in (-33, -60)]
    assert clean(dock(*skirts, without=["skirt"], channels=CHANNELS)) == ("pass", 2)
    assert clean(dock_around(*spurs, channels=CHANNELS)) == ("pass", 3)


# Channels, polarisations and ports


@pytest.mark.parametrize(
    ("measured", "expected"),
    [
        ([58320, 62640], "pass"),
        ([58320, 60480, 62640], "pass"),
        ([58320, 60480], "incomplete"),
        ([60480, 62640], "incomplete"),
        ([60480], "incomplete"),
    ],
)
def test_the_lowest_and_highest_channels_must_be_covered(measured, expected):
    entries = [entry for mhz in measured for entry in labelled(quiet(), channel=f"{mhz} MHz")]
    assert status(bare_dock(*entries, channels=CHANNELS)) == expected


def test_a_spot_check_on_a_middle_channel_needs_no_coverage_but_can_fail():
    edges = [entry for mhz in (58320, 62640) for entry in labelled(quiet(), channel=f"{mhz} MHz")]
    for level, expected in [(-33, ("pass", 3)), (-29, ("fail", -1))]:
        assert clean(bare_dock(*edges, marker(30240, level, channel="60.48 GHz"), channels=CHANNELS)) == expected


def test_a_spot_check_needs_every_port_and_a_mode_of_its_own_full_coverage():
    edges = [entry for mhz in (58320, 62640) for entry in labelled(quiet(), channel=f"{mhz} MHz")]
    ports = [entry for port in "AB" for entry in labelled(edges, port=port)]
    first, second = (marker(30240, -35, channel="60.48 GHz", port=port) for port in "AB")
    assert status(bare_dock(*ports, first, channels=CHANNELS, **TWO_PORTS)) == "incomplete"
    assert clean(bare_dock(*ports, first, second, channels=CHANNELS, **TWO_PORTS)) == ("pass", 1.99)
    only_there = marker(30240, -35, channel="60.48 GHz", mode="beacon")
    assert status(bare_dock(*edges, only_there, channels=CHANNELS)) == "incomplete"


def test_entries_without_a_channel_belong_to_every_channel():
    skirts = [reading("55.62 GHz", "57 GHz", "-30 dBm/MHz", channel=f"{mhz} MHz") for mhz in (58320, 62640)]
    assert clean(dock(*skirts, without=["skirt"], channels=CHANNELS)) == ("pass", 4)


def radiated(level, **keys):
    """A level in the lower skirt, given as at the port of the 17.5 dBi antenna."""
    return reading("55.62 GHz", "57 GHz", f"{level + 17.5} dBm/MHz", plane="eirp", frequency="56.9 GHz", **keys)


@pytest.mark.parametrize(("level", "expected"), [(-29.1, ("pass", 0.09)), (-29, ("fail", -0.01))])
def test_polarisations_add_as_powers_at_60_ghz(level, expected):
    both = [radiated(level, polarisation=each) for each in "hv"]
    assert clean(dock(*both, without=["skirt"])) == expected


def test_entries_without_a_polarisation_are_already_summed():
    assert clean(dock(radiated(-27), radiated(-27), without=["skirt"])) == ("pass", 1)


def test_one_polarisation_is_not_enough():
    assert status(dock(radiated(-40, polarisation="h"), without=["skirt"])) == "incomplete"


def test_polarisations_do_not_add_for_uwb():
    both = [marker(15974, -71, plane="eirp", polarisation=each) for each in "hv"]
    assert outcome(anchor(*both, category="uwb-outdoor-wide"), "uwb.unwanted-mean") == ("pass", 1)


@pytest.mark.parametrize(
    ("second", "expected"),
    [("150 mW", ("pass", 0)), (["75 mW", "76 mW"], ("fail", -1)), ("29 mW", ("fail", -1))],
)
def test_each_channels_measured_power_is_held_to_the_tolerance(second, expected):
    channels = [CHANNELS[0] | {"measured_power": "100 mW"}, CHANNELS[1] | {"measured_power": second}]
    assert clean(dock(channels=channels, power__measured=None), "60ghz.power-tolerance") == expected


def test_a_channels_measured_powers_say_how_many_ports_there_are():
    two_ports = {"channels__0__measured_power": ["50 mW", "50 mW"], "power__measured": None}
    first, second = labelled(quiet(), port="A"), labelled(quiet(), port="B")
    assert status(bare_dock(*first, **two_ports)) == "incomplete"
    assert clean(bare_dock(*first, *second, **two_ports)) == ("pass", 6.99)


@pytest.mark.parametrize(("ppm", "expected"), [((1, -19), ("pass", 1)), ((-21, 5), ("fail", -1))])
def test_the_worst_ports_frequency_counts(ppm, expected):
    measured = [f"{60480 * (1 + each * 1e-6):.6f} MHz" for each in ppm]
    assert clean(dock(channels__0__measured_frequency=measured), "60ghz.frequency-tolerance") == expected


# Corrections


@pytest.mark.parametrize(
    ("correction", "margin"),
    [
        ({"loss": "2 dB"}, 2),
        ({"gain": "2 dB"}, 6),
        ([{"gain": "3 dB"}, {"loss": "5 dB"}, "1 dB"], 1),
    ],
)
def test_a_loss_is_added_and_a_gain_taken_off(correction, margin):
    assert clean(dock(marker(30240, -34, correction=correction))) == ("pass", margin)


@pytest.mark.parametrize(("role", "margin"), [("loss", 1), ("gain", 7)])
def test_a_loss_or_gain_may_be_a_table(role, margin):
    stage = {role: table([(20240, 2), (40240, 4)], f"Frequency (MHz),{role} (dB)")}
    assert clean(dock_around(export(spur(30240, -34), correction=stage))) == ("pass", margin)


@pytest.mark.parametrize("sign", [1, -1])
def test_an_amplifier_has_a_loss_beyond_its_band(sign):
    gains = table([(1000, 30 * sign), (30000, -3 * sign), (31000, -3 * sign)], "Frequency (MHz),Correction (dB)")
    assert outcome(dock_around(export(spur(30240, -32), correction={"gain": gains})), UNWANTED) == ("fail", -1)


@pytest.mark.parametrize("role", ["loss", "gain"])
def test_an_antenna_factor_is_neither_a_loss_nor_a_gain(role):
    horn = table([(2000, 28), (4000, 31)], "Frequency (MHz),Antenna factor (dB/m)")
    leakage = export(sweep(2220, 3230, 1, 0), unit="dBuV", correction={role: horn})
    assert error(booster(leakage))[0] == f"/leakage/0/correction/{role}"


@pytest.mark.parametrize("stage", [{"loss": "-3 dB"}, {"gain": "-3 dB"}, {"loss": "1 dB", "gain": "1 dB"}, {}])
def test_a_stage_whose_sign_is_unclear_is_refused(stage):
    assert error(dock(marker(30240, -50, correction=stage)))[0].startswith("/unwanted_emissions/0/correction")


# Added packs


@pytest.mark.parametrize(("level", "expected"), [(None, "incomplete"), (-51, "pass"), (-49, "fail")])
def test_an_added_mask_row_beyond_the_required_range_is_judged(level, expected):
    mask = '{ "[1 GHz, 2 GHz]" = "-30 dBm/MHz", "[170 GHz, 200 GHz]" = "-50 dBm/MHz" }'
    house_pack("transmitter", "60ghz-data", f'fact = "unwanted_emissions"\nmask = {mask}')
    entries = [reading("170 GHz", "200 GHz", f"{level} dBm/MHz")] if level else []
    assert status(dock(*entries), "house.rule", checker=Checker(Options(**HOUSE))) == expected


# Conditions beside the masks


@pytest.mark.parametrize(("measured", "expected"), [("58.01 GHz", ("pass", 10)), ("57.99 GHz", ("fail", -10))])
def test_without_a_tolerance_the_band_lies_about_the_measured_frequency(measured, expected):
    channel = {"frequency": "58.32 GHz", "measured_frequency": measured, "occupied_bandwidth": "2 GHz"}
    assert outcome(dock(channels=[channel], frequency_method="designated-band"), "60ghz.band") == expected
    assert outcome(template("60ghz-sensor-fmcw", channels=[channel]), "60ghz-sensor.band") == expected
    assert outcome(dock(channels=[channel]), "60ghz.band") == ("pass", 320)


@pytest.mark.parametrize(("occupied", "ten_db"), [("520 MHz", "480 MHz"), ("480 MHz", "520 MHz")])
def test_the_uwb_band_holds_the_wider_bandwidth(occupied, ten_db):
    channel = {"frequency": "7.5 GHz", "occupied_bandwidth": occupied, "bandwidth_10db": ten_db}
    assert outcome(anchor(channels=[channel]), "uwb.band") == ("fail", -10)


@pytest.mark.parametrize(("top", "expected"), [("126.5 GHz", "pass"), ("126.4 GHz", "incomplete")])
@pytest.mark.parametrize("section", ["unwanted_emissions", "receiver_emissions"])
def test_a_sensors_evidence_reaches_twice_the_top_of_its_band(section, top, expected):
    sensor = template("60ghz-sensor-fmcw", **{f"{section}__1__band__1": top})  # 60.5 ± 2.75 GHz
    assert status(sensor, f"60ghz-sensor.{section.replace('_', '-')}") == expected


@pytest.mark.parametrize(("use", "expected"), [("data", "pass"), ("both", "pass"), ("radiolocation", "fail")])
def test_indoor_uwb_is_mainly_for_data(use, expected):
    assert status(anchor(features__use=use), "uwb.use") == expected
    assert status(anchor(features__use=use), "uwb.use", edition="report") == "not-applicable"


@pytest.mark.parametrize(
    ("function", "user", "expected"),
    [
        (True, False, "pass"),
        (False, True, "fail"),
        (None, True, "pass"),
        (None, False, "fail"),
        (None, None, "incomplete"),
    ],
)
def test_the_stop_function_comes_before_the_users_means(function, user, expected):
    tag = anchor(category="uwb-outdoor-wide", features__stop_function=function, features__user_can_stop=user)
    assert status(tag, "uwb.stop-function") == expected


@pytest.mark.parametrize(
    ("power", "duty", "expected"),
    [("2 mW", "100 %", "pass"), ("2.1 mW", "100 %", "incomplete"), ("4 mW", "50 %", "pass")],
)
def test_on_the_body_the_whole_power_is_spread_over_the_averaging_area(power, duty, expected):
    worn = dock(power={"rated": power, "measured": [power]}, exposure={"distance": "0 mm", "duty": duty})
    assert status(worn, "60ghz.exposure") == expected


def test_uwb_is_spread_over_4_cm2():
    milliwatts = 10 ** (-44.5 / 10) * 580
    assert verdict(anchor(exposure__distance="0 mm"), "uwb.exposure").value.value == pytest.approx(milliwatts / 4)


# Answers

BURSTS = {"power__measured": ["10 mW"], "power__duty": "10 %"}


def gated(**answer):
    return dock(marker(30240, -35), **BURSTS, answers=[{"doubt": "duty-missing", "reason": "Gated sweep", **answer}])


def test_only_strict_holds_back_a_warned_pass():
    warned = dock(marker(30240, -35), **BURSTS)
    assert (check(warned).status, check(warned, strict=True).status) == ("pass", "incomplete")
    assert check(gated(), strict=True).status == "pass"


@pytest.mark.parametrize(("rule", "expected"), [(UNWANTED, "pass"), (RECEIVER, "incomplete")])
def test_an_answer_may_be_for_one_rule(rule, expected):
    assert status(gated(rule=rule), strict=True) == expected


def test_an_answer_to_another_doubt_answers_nothing():
    assert status(gated(doubt="conflict"), strict=True) == "incomplete"


def test_an_answer_to_an_unknown_doubt_names_the_nearest():
    pointer, message = error(gated(doubt="duty-mising"))
    assert pointer == "/answers/0/doubt"
    assert "duty-missing" in message


@pytest.mark.parametrize("strict", [False, True])
def test_a_doubt_never_softens_a_fail(strict):
    off = search(sweep(30, 132000, 30, -50))
    assert outcome(bare_dock(off, marker(30240, -29), **BURSTS), UNWANTED, strict=strict) == ("fail", -1)
