import math
from pathlib import Path

import pytest
from pytest import approx

from compliance import caps
from tests.support import changed, emitter, error, outcome, results, station, template, verdict
from tests.support.stations import HEIGHTS, by_hand, db, pattern, profile

pytestmark = pytest.mark.usefixtures("here")


RULE = "station.exposure"


def margin(declaration, **options):
    return verdict(declaration, RULE, **options).margin.value


def patterned(text, **more):
    Path("p.msi").write_text(text)
    return emitter(pattern="p.msi", **{"azimuth": "0 deg", "gain": None, **more})


def test_power_is_times_branches_and_duty_less_feeder_loss():
    site = station(emitter(branches=4, duty="50 %", feeder_loss="3 dB", gain="7.85 dBd"), extra_reflection="1 dB")
    assert margin(site) == approx(by_hand(3500, 20, 5, 2.56, "ordinance") + 3 - 10 - 1)


def test_ratios_of_bands_add_and_each_has_its_share():
    result = verdict(station(emitter("750 MHz", name="low"), emitter("2 GHz")), RULE)
    assert result.margin.value == approx(by_hand(2000, 30, 5, 2.56, "ordinance"))
    assert [(row[0], round(row[3], 1)) for row in result.tables[0].rows] == [("low", 66.7), ("emitter 2", 33.3)]


def test_instant_fields_add_as_fields_and_ignore_duty():
    one = emitter("1 MHz", "100 W", duty="10 %")
    assert margin(station(one, one)) == approx(by_hand(1, 100, 5, 4, "ordinance") - db(4))


def test_a_raised_floor_is_nearer():
    site = station(emitter(position=(0, 0, 15)), accessible=[{"at": ["0 m", "0 m"]}, {"to": "9 m", "floor": "10 m"}])
    result = verdict(site, RULE)
    assert result.margin.value == approx(by_hand(3500, 10, 5, 2.56, "ordinance"), abs=1e-4)
    assert [result.details[f"worst_{key}"].value for key in ("x", "y", "floor", "height")] == approx(
        [0, 0, 10, 2], abs=0.01
    )


def test_horizontal_angles_run_clockwise_from_the_azimuth():
    bare = margin(station(emitter(), at=(20, 0)))
    text = pattern(lambda a: a / 20, lambda a: 0)
    for azimuth, attenuation in ((90, 0), (40, 2.5), (39.5, 2.525), (140, 15.5)):
        assert margin(station(patterned(text, azimuth=f"{azimuth} deg"), at=(20, 0))) == approx(bare + attenuation)


def test_vertical_angles_run_downward_less_the_tilt():
    far = {"position": (0, 0, 10_001.05), "power": "1000 W"}  # 45 degrees down, at every height
    bare = margin(station(emitter(**far), at=(0, 10_000)))
    text = pattern(lambda a: 0, lambda a: a / 5)
    for tilt, attenuation in ((0, 9), (10, 7), (-10, 11), (50, 30)):
        assert margin(station(patterned(text, tilt=f"{tilt} deg", **far), at=(0, 10_000))) == approx(
            bare + attenuation, abs=1e-3
        )


@pytest.mark.parametrize(
    ("line", "own", "dbi"),
    [("GAIN 10", None, 12.15), ("GAIN\t10 dBd", None, 12.15), ("Gain 10,5 dBi", None, 10.5), ("GAIN 10", "3 dBi", 3)],
)
def test_the_file_gives_the_gain_if_the_emitter_does_not(line, own, dbi):
    flat = pattern(lambda a: 0, lambda a: 0, line)
    assert margin(station(patterned(flat, gain=own))) == approx(margin(station(emitter())) - dbi)


def test_a_model_antenna_points_where_it_is_turned_and_tilted():
    far = {"position": (0, 0, 10_001.05), "power": "1000 W"}
    bare = margin(station(emitter(**far), at=(10_000, 0)))
    for azimuth, tilt, gain in ((90, 45, 15.93), (90, 30, 15.93 - 3.01), (270, 45, -12)):
        beam = emitter(
            **far, gain=None, model="ieee-802.15.3c", beamwidth="30 deg", azimuth=f"{azimuth} deg", tilt=f"{tilt} deg"
        )
        assert margin(station(beam, at=(10_000, 0))) == approx(bare - gain, abs=0.01)


@pytest.mark.parametrize(
    ("site", "pointer"),
    [
        (station(emitter(pattern="p.msi")), "/emitters/0"),
        (station(emitter(pattern="gone.msi", azimuth="0 deg")), "/emitters/0/pattern"),
        (station(emitter("900 MHz", model="itu-r-f.699", azimuth="0 deg")), "/emitters/0"),
        (station(emitter(), accessible=[{"from": "9 m", "to": "3 m"}]), "/accessible/0"),
        (station(emitter(), correction="6 dB"), "/correction"),
        (station(*[emitter()] * 501), "/emitters"),
        (station(*[emitter()] * 100, accessible=[{"to": "9 m"}] * 51), "/accessible"),
        (station(emitter(power="1 mW", pattern="gone.msi", azimuth="0 deg")), "/emitters/0/pattern"),
        (template("buried", emitters__0__power="1 mW", correction="1 dB"), "/correction"),
    ],
)
def test_a_site_that_makes_no_sense_is_invalid(site, pointer):
    assert error(site)[0] == pointer


def test_an_antenna_under_the_ground_is_not_taken_for_a_tower():
    assert outcome(station(emitter(power="0.1 W", position=(0, 0, -1))), RULE) == ("incomplete", None)


def test_the_first_step_that_passes_is_reported():
    def step(source):
        return verdict(station(source), RULE).details["step"].value

    # At 3 m the basic formula reaches the limit at 441.8 W; the mean over the heights does at 723 W.
    assert [step(emitter(power=power)) for power in ("441 W", "443 W")] == [1, 3]
    assert step(patterned(pattern(lambda a: 0, lambda a: 3 * (30 < a < 150)), power="800 W")) == 2


def test_the_fence_and_the_highest_power_would_pass():
    site = station(emitter(power="2000 W", position=(1, 0, 3)), at=None)
    failed = verdict(site, RULE)
    fence, highest = failed.details["fence_distance"].value, failed.tables[0].rows[0][4]
    assert failed.status == "fail"
    assert [verdict(changed(site, accessible=[{"from": f"{r} m"}]), RULE).status for r in (fence, fence / 1.01)] == [
        "pass",
        "fail",
    ]
    assert [verdict(changed(site, emitters__0__power=f"{p} W"), RULE).status for p in (highest, highest * 1.02)] == [
        "pass",
        "fail",
    ]
    assert failed.details["highest_power"].value == approx(30 + db(highest), abs=0.01)


def test_a_search_that_runs_out_does_not_pass(monkeypatch):
    site = station(emitter(power="600 W", position=(9, 4, 5)), at=None)
    assert verdict(site, RULE).status == "pass"
    monkeypatch.setattr(caps, "SEARCH_PATCHES", 10)
    site["emitters"] *= 2
    site["emitters"][1] = emitter(power="600 W", position=(11, -6, 5))
    assert "could not rule out" in verdict(site, RULE).help


def metal(*profiles, **changes):
    return template("buried", handhole__material="metal", measured=list(profiles), **changes)


@pytest.mark.parametrize(
    ("profiles", "expected"),
    [
        ([profile("0.5 mW/cm2")], ("pass", 3.01)),
        ([profile("61.4 V/m")], ("pass", 0)),
        ([profile("0.326 A/m")], ("fail", -6.03)),
        ([profile(lambda h: "2.5 mW/cm2" if h == 0.1 else "0 mW/cm2")], ("fail", -0.97)),
        ([profile(lambda h: "1.25 mW/cm2" if h <= 0.7 else "0 mW/cm2")], ("fail", -0.97)),  # a child's mean
        ([profile("0.5 mW/cm2"), profile("0.8 mW/cm2")], ("pass", 0.97)),
        ([profile("0.5 mW/cm2"), profile("0.4 mW/cm2", "750 MHz")], ("fail", -1.14)),
        ([profile("0.5 mW/cm2", heights=HEIGHTS[1:])], ("incomplete", None)),
        ([profile("3 mW/cm2", heights=HEIGHTS[:1])], ("fail", -1.76)),
        ([profile("0.1 mW/cm2", "2 GHz")], ("incomplete", None)),
        ([profile("0.1 mW/cm2", at=(3, 0))], ("incomplete", None)),
    ],
)
def test_measured_profiles_settle_a_metal_handhole(profiles, expected):
    assert outcome(metal(*profiles), RULE) == expected


def test_each_antenna_needs_a_profile_at_its_hot_spot():
    two = [emitter(position=(0, 0, -0.2)), emitter(power="1 W", position=(10, 0, -0.2))]
    assert "10 m east, 0 m north" in verdict(metal(profile("0.1 mW/cm2"), emitters=two), RULE).notes[0]
    both = metal(profile("0.1 mW/cm2"), profile("0.2 mW/cm2", at=(10, 0)), emitters=two)
    assert [round(r.margin.value) for r in results(both, RULE)] == [10, 7]
    assert verdict(both, "station.buried-method").status == "not-applicable"


def test_a_measurement_can_overrule_the_calculation_either_way():
    assert outcome(station(emitter(power="2000 W"), measured=[profile("0.5 mW/cm2")]), RULE) == ("pass", 3.01)
    assert outcome(station(emitter(), measured=[profile("2 mW/cm2")]), RULE) == ("fail", -3.01)
    elsewhere = station(emitter(power="2000 W"), measured=[profile("0.1 mW/cm2", at=(50, 0))])
    assert verdict(elsewhere, RULE).status == "fail"


def test_below_30_mhz_both_fields_must_be_measured():
    electric, magnetic = profile("20.6 V/m", "20 MHz"), profile(f"{0.109 / math.sqrt(2)} A/m", "20 MHz")
    site = station(emitter("20 MHz", "1000 W"), measured=[electric, magnetic])
    assert outcome(site, RULE) == ("pass", 3.01)
    assert outcome(changed(site, measured=[electric]), RULE) == ("incomplete", None)


def test_a_profile_beside_the_hot_spot_must_leave_room_for_the_difference():
    site = station(emitter(power="2000 W", position=(0, 0, 6)), at=None)  # 4.2 m out, the formula is 2.5 dB lower
    for level, status in (("0.97 mW/cm2", "fail"), ("0.5 mW/cm2", "pass")):
        assert verdict(changed(site, measured=[profile(level, at=(4.2, 0))]), RULE).status == status


def test_the_hot_spot_between_two_emitters_needs_a_profile_too():
    site = station(*(emitter(power="2460 W", position=(x, 0, 10)) for x in (-4, 4)), at=None)
    under_each = [profile("0.99 mW/cm2", at=(x, 0)) for x in (-4, 4)]
    assert verdict(changed(site, measured=under_each), RULE).status == "fail"
    assert verdict(changed(site, measured=[*under_each, profile("0.99 mW/cm2")]), RULE).status == "pass"


def test_an_emitter_without_a_limit_hides_no_fail():
    for power, status in (("1 W", "incomplete"), ("2000 W", "fail")):
        assert verdict(station(emitter("310 GHz"), emitter(power=power)), RULE).status == status


@pytest.mark.parametrize(
    "site",
    [
        station(
            emitter(power="100 W", gain="17 dBi", position=(0, 0, 10)),
            accessible=[{"from": "1 m", "floor": "5 m"}, {"from": "8 m", "floor": "9 m"}],
        ),
        template("buried", emitters__0__power="2.5 W", accessible=[{"from": "0 m"}]),
    ],
)
def test_the_fence_holds_on_every_floor_and_for_the_unread_factor(site):
    fence = verdict(site, RULE).details["fence_distance"].value
    fenced = [ring | {"from": f"{fence} m"} for ring in site["accessible"]]
    assert verdict(changed(site, accessible=fenced), RULE).status == "pass"


def star(corners, inner, outer, east=0.0):
    spots = (((inner, outer)[n % 2], 2 * math.pi * n / corners) for n in range(corners))
    return [[f"{east + r * math.cos(angle):.6f} m", f"{r * math.sin(angle):.6f} m"] for r, angle in spots]


@pytest.mark.parametrize(
    ("cap", "most", "status"),
    [
        ("CORNERS_IN_ALL", 24, "pass"),
        ("CORNERS_IN_ALL", 23, "incomplete"),
        ("CROSSINGS", 4, "pass"),
        ("CROSSINGS", 3, "incomplete"),
    ],
)
def test_corners_and_crossings_are_counted_over_all_places(cap, most, status, monkeypatch):
    monkeypatch.setattr(caps, cap, most)
    place = {"polygon": star(4, 50, 50), "holes": [star(4, 5, 5), star(4, 5, 5, east=3)]}  # the holes cross twice
    assert verdict(station(emitter(power="1 W")) | {"accessible": [place] * 2}, RULE).status == status


@pytest.mark.parametrize("holes", [3, 12])
def test_holes_too_intricate_to_cut_out_leave_the_site_incomplete(holes):
    place = {"polygon": star(4, 200, 200), "holes": [star(1000, 5, 50, east=n) for n in range(holes)], "floor": "9 m"}
    result = verdict(station(emitter(power="1 W")) | {"accessible": [place]}, RULE)
    assert (result.status, [doubt.code for doubt in result.doubts]) == ("incomplete", ["unfinished-search"])
