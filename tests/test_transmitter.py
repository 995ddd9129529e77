"""Power, advice and exposure of a device. The limits themselves are in probes.py."""

import math

import pytest
from pytest import approx

from tests.support import changed, check, outcome, results, template, verdict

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
