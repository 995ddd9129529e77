import math

import pytest
from pytest import approx

from tests.support import changed, check, outcome, results, template, verdict
from tests.support.laboratory import CHANNELS, anchor, bare_dock, clean, dock, labelled, quiet, status_of

pytestmark = pytest.mark.usefixtures("here")

DOCK = template("60ghz-data")
RULE = "60ghz.exposure"


def test_eirp_help_gives_both_ways_out():
    result = verdict(changed(DOCK, power__rated="200 mW", antennas=[{"gain": "18 dBi"}]), "60ghz.eirp")
    assert result.help == (
        "at this gain the power may be at most 22 dBm (158.4 mW); at this power the gain may be at most 16.98 dBi"
    )


def test_24_dbm_is_explained():
    assert "251.2 mW" in verdict(changed(DOCK, power__rated="24 dBm"), "60ghz.power").notes[0]


def test_measured_power_over_the_limit_warns():
    result = verdict(changed(DOCK, power={"rated": "240 mW", "measured": ["260 mW"]}), "60ghz.power")
    assert result.status == "pass"
    assert "24.15 dBm" in result.doubts[0].message


def test_radiated_power_loses_its_gain_first():
    radiated = changed(DOCK, power={"rated": "100 mW", "measured": ["37.5 dBm"], "plane": "eirp"})
    assert outcome(radiated, "60ghz.power-tolerance") == ("pass", 50)
    two = changed(radiated, antennas=[{"gain": "17.5 dBi"}, {"gain": "12 dBi"}])
    assert outcome(two, "60ghz.power-tolerance") == ("incomplete", None)


def test_each_channel_antenna_and_segment_has_a_result():
    two = changed(DOCK, antennas=[{"gain": "12 dBi"}, {"gain": "21 dBi", "name": "horn"}])
    assert [(r.subject, r.status) for r in results(two, "60ghz.eirp")] == [
        ("antenna 1", "pass"),
        ("antenna 2 (horn)", "fail"),
    ]
    assert [len(results(two, f"60ghz.{rule}")) for rule in ("band", "unwanted-emissions")] == [2, 4]
    bare = check({key: DOCK[key] for key in ("format", "kind", "category", "name")})
    assert (len({r.rule for r in bare.results}), {r.status for r in bare.results}) == (15, {"incomplete"})


def phone(distance, power="17 dBm", aperture="12 mm", **exposure):
    antenna = {"gain": "15 dBi", "aperture": aperture}
    return changed(
        DOCK,
        channels=[{"frequency": "60 GHz"}],
        power={"rated": power},
        antennas=[antenna],
        exposure={"distance": distance, **exposure},
    )


# 17 dBm is 0.05012 W, and with 15 dBi and 12 mm at 60 GHz the efficiency is 0.4363: the near field
# is 77.34 up to 7.205 mm, and the far field begins at 17.29 mm with 42.18.
@pytest.mark.parametrize(
    ("distance", "density"),
    [
        ("0 mm", 139.22),
        ("1 mm", 77.34),
        ("7.2 mm", 77.34),
        ("10 mm", 55.72),
        ("15 mm", 42.18),
        ("17.3 mm", 42.14),
        ("1 m", 0.012612),
    ],
)
def test_the_near_field_of_an_aperture(distance, density):
    assert verdict(phone(distance), RULE, edition="report").value.value == approx(density, rel=1e-3)


def test_an_oversized_aperture_gets_no_credit():
    assert verdict(phone("10 mm", aperture="30 mm"), RULE, edition="report").value.value == approx(126.12, rel=1e-3)
    assert outcome(phone("0 mm", aperture="30 mm"), RULE, edition="report") == ("incomplete", None)


def test_close_to_the_body_only_a_measurement_can_fail():
    assert outcome(phone("5 cm"), RULE) == ("incomplete", None)
    assert outcome(phone("5 cm"), RULE, edition="report") == ("fail", -7.03)
    assert outcome(phone("5 cm", duty="10 %"), RULE) == ("pass", 5.98)
    assert outcome(phone("5 cm", measured="40 W/m2", duty="10 %"), RULE) == ("fail", -3.01)
    assert outcome(phone("21 cm", power="24 dBm"), RULE) == ("fail", -1.56)


def test_other_radios_use_part_of_the_limit():
    assert outcome(phone("1 cm", measured="1 mW/cm2", other_ratios=["30 %", "20 %"]), RULE) == ("pass", 0)
    assert outcome(phone("1 cm", measured="1 mW/cm2", other_ratios=["60 %"]), RULE) == ("fail", -0.41)
    spent = verdict(phone("10 cm", other_ratios=["70 %", "60 %"]), RULE)
    assert (spent.status, "other radios alone" in spent.help) == ("fail", True)


@pytest.mark.parametrize(
    ("power", "edition", "metres"),
    [
        ("17 dBm", "report", math.sqrt(0.012612)),
        ("17 dBm", "ordinance", math.sqrt(0.012612 / 2)),
        ("24 dBm", "ordinance", math.sqrt(0.06321)),  # 17.8 cm passes, but 20 to 25.1 cm does not
        ("0 dBm", "report", 0.007205 * 1.5431),
        ("-10 dBm", "report", 0),
    ],
)
def test_the_compliance_distance(power, edition, metres):
    assert verdict(phone("1 m", power), RULE, edition=edition).details["compliance_distance"].value == approx(
        metres, rel=1e-3
    )


def test_a_uwb_density_is_multiplied_by_the_bandwidth():
    watts = 10 ** ((-44.5 - 30) / 10) * 580
    expected = watts * 10**0.2 / (40 * math.pi * 0.25**2)
    assert verdict(template("uwb-indoor"), "uwb.exposure").value.value == approx(expected)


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
    assert status_of(bare_dock(*first, **two_ports)) == "incomplete"
    assert clean(bare_dock(*first, *second, **two_ports)) == ("pass", 6.99)


@pytest.mark.parametrize(("ppm", "expected"), [((1, -19), ("pass", 1)), ((-21, 5), ("fail", -1))])
def test_the_worst_ports_frequency_counts(ppm, expected):
    measured = [f"{60480 * (1 + each * 1e-6):.6f} MHz" for each in ppm]
    assert clean(dock(channels__0__measured_frequency=measured), "60ghz.frequency-tolerance") == expected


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
    assert status_of(sensor, f"60ghz-sensor.{section.replace('_', '-')}") == expected


@pytest.mark.parametrize(("use", "expected"), [("data", "pass"), ("both", "pass"), ("radiolocation", "fail")])
def test_indoor_uwb_is_mainly_for_data(use, expected):
    assert status_of(anchor(features__use=use), "uwb.use") == expected
    assert status_of(anchor(features__use=use), "uwb.use", edition="report") == "not-applicable"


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
    assert status_of(tag, "uwb.stop-function") == expected


@pytest.mark.parametrize(
    ("power", "duty", "expected"),
    [("2 mW", "100 %", "pass"), ("2.1 mW", "100 %", "incomplete"), ("4 mW", "50 %", "pass")],
)
def test_on_the_body_the_whole_power_is_spread_over_the_averaging_area(power, duty, expected):
    worn = dock(power={"rated": power, "measured": [power]}, exposure={"distance": "0 mm", "duty": duty})
    assert status_of(worn, "60ghz.exposure") == expected


def test_uwb_is_spread_over_4_cm2():
    milliwatts = 10 ** (-44.5 / 10) * 580
    assert verdict(anchor(exposure__distance="0 mm"), "uwb.exposure").value.value == pytest.approx(milliwatts / 4)


@pytest.mark.parametrize(("measured", "expected"), [(7976, ("fail", -1)), (7978, ("pass", 1))])
def test_a_uwb_band_stands_about_the_measured_frequency(measured, expected):
    drifted = {"channels__0__occupied_bandwidth": "780 MHz", "channels__0__measured_frequency": f"{measured} MHz"}
    assert outcome(anchor(category="uwb-outdoor-narrow", **drifted), "uwb.band") == expected  # it starts at 7587 MHz
