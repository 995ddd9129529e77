import math
from pathlib import Path

import numpy as np
import pytest
import shapely
from pytest import approx

import compliance
from compliance.base.figures import Cuts, Plan
from tests.support import changed, error, outcome, results, template, verdict
from tests.support.antenna_cuts import sector_loss
from tests.support.local_5g import FREQUENCY

BOUNDARY, AREAS = "local-5g.boundary", "local-5g.areas"
SITE = template(
    "local-5g",
    frequency=FREQUENCY,
    power="0 dBm",
    gain="0 dBi",
    feeder_loss=None,
    building=None,
    boundary={"distance": "100 m", "threshold": "-80 dBm"},
    areas=[{"name": "cover", "threshold": "-80 dBm"}],
)
SQUARE = [(-100, -100), (100, -100), (100, 100), (-100, 100)]


def plot(corners, threshold=-80):
    return {"polygon": [[f"{e} m", f"{n} m"] for e, n in corners], "threshold": f"{threshold} dBm"}


def wall(first, last, loss=10):
    return {"class": "traditional", "entry_loss": f"{loss} dB", "bearings": [f"{first} deg", f"{last} deg"]}


def sector(azimuth=0, across=60, vertical=10, tilt=0, height=1.5, **more):
    angles = {"azimuth": azimuth, "beamwidth": across, "vertical_beamwidth": vertical, "tilt": tilt}
    return changed(SITE, model="sector", height=f"{height} m", **{k: f"{v} deg" for k, v in angles.items()}, **more)


def by_bearing(site):
    return {int(row[0].split()[0]): row[1] for row in results(site, AREAS)[0].tables[1].rows}


def test_an_area_needs_no_boundary():
    (area,) = results(changed(SITE, boundary=None, height="61.5 m"), AREAS)
    assert (area.details["range"].value, area.details["size"].value) == approx((80, math.pi * 6400), rel=1e-4)
    assert "not the official" in area.notes[-1]


def test_an_area_takes_the_boundarys_receiver_unless_it_has_its_own():
    site = changed(SITE, boundary__body_loss="20 dB")
    assert (by_bearing(site)[0], by_bearing(changed(site, areas__0__body_loss="0 dB"))[0]) == approx((10, 100))


def test_an_area_follows_the_pattern_and_the_walls():
    found = by_bearing(sector(azimuth=350, building=[wall(345, 15), wall(5, 15, 4)]))
    losses = {340: 1 / 3, 350: 10, 0: 10 + 1 / 3, 10: 4 + 4 / 3, 20: 3, 170: 30}
    assert {b: found[b] for b in losses} == approx({b: 100 / 10 ** (x / 20) for b, x in losses.items()}, rel=1e-3)


@pytest.mark.parametrize(
    ("walls", "margins"),
    [
        ([wall(270, 90), wall(90, 270, 6)], [10, 6]),
        ([wall(-90, 90), wall(90.01, 270)], [10, 10, 0]),
        ([wall(0, 360)], [10]),
        ([wall(350, 30), wall(10, 20), wall(30, 350)], [10, 10, 10]),
        ([wall(10, 20), wall(200, 210)], [10, 10, 0, 0]),
    ],
)
def test_a_bearing_with_no_wall_gets_no_loss(walls, margins):
    assert [r.margin.value for r in results(changed(SITE, building=walls), BOUNDARY)] == approx(margins)


@pytest.mark.parametrize(("threshold", "status"), [(-80, "pass"), (-80.001, "fail")])
def test_the_nearest_edge_decides(threshold, status):
    assert verdict(changed(SITE, boundary=plot([*SQUARE, SQUARE[0]], threshold)), BOUNDARY).status == status


def test_no_direction_falls_between_samples():
    assert outcome(sector(azimuth=12.345, across=0.02, power="1 dBm"), BOUNDARY) == ("fail", -1)
    slit = [*SQUARE[:3], (0.31, 100), (0.03, 10), (0.3, 100), SQUARE[3]]
    assert outcome(changed(SITE, boundary=plot(slit)), BOUNDARY) == ("fail", -20)


@pytest.mark.parametrize("seed", range(10))
def test_the_search_agrees_with_a_dense_grid(seed):
    random = np.random.default_rng(seed)
    azimuth, across, vertical, tilt, height = random.uniform((0, 20, 4, 0, 1), (360, 120, 20, 20, 30)).round(2)
    # Northward, this land ends at 10 m and begins again from 30 m to 150 m.
    land = [(-20, -20), (60, -20), (60, 150), (-90, 150), (-90, 30), (40, 30), (40, 10), (-20, 10)]
    shape = shapely.Polygon(land)
    grid = np.outer(np.geomspace(10, 3000, 500), np.exp(1j * np.radians(np.arange(0, 360, 0.5)))).ravel()
    edge = shapely.get_coordinates(shape.segmentize(0.02)) @ [1j, 1]
    spots = np.concatenate((edge, grid[~shapely.contains_xy(shape, grid.imag, grid.real)]))
    spots, drop = spots * np.exp(-1j * np.radians(azimuth)), height - 1.5
    turned, slant = (spots.real + 1j * drop) * np.exp(-1j * np.radians(tilt)), np.hypot(abs(spots), drop)
    aside, down = np.degrees([np.arctan2(spots.imag, turned.real), np.arcsin(turned.imag / slant)])
    levels = -sector_loss(aside, down, across, vertical) - 40 - 20 * np.log10(slant)
    found = verdict(sector(azimuth, across, vertical, tilt, height, boundary=plot(land), areas=None), BOUNDARY)
    assert -1e-6 <= found.value.value - levels.max() <= 0.02


def test_a_beam_that_comes_down_beyond_the_boundary_fails_until_the_help_is_followed():
    site = sector(azimuth=33.3, vertical=4, tilt=10, height=21.5, power="5 dBm", boundary__distance="30 m")
    found = verdict(site, BOUNDARY)
    assert (found.status, found.details["distance"].value) == ("fail", approx(110, abs=3))
    power, distance = found.help.removeprefix("lower the power to ").split(", or move the boundary out to ")
    for mended in (changed(site, power=power), changed(site, boundary__distance=distance)):
        assert outcome(mended, BOUNDARY) == ("pass", approx(0, abs=0.1))


@pytest.mark.parametrize("boundary", [{"distance": "340 m", "threshold": "-85 dBm"}, plot(np.array(SQUARE) * 3.4, -85)])
def test_a_model_keeps_its_excess_beyond_its_end(boundary):
    # 18.8 + 20.7 log 2.38567 + 30.1 log d is 80 dB at 59.36 m, and 93.753 dB at 170 m, where the model ends.
    site = changed(SITE, propagation="p1411-street-residential", boundary=boundary)
    found = verdict(site, BOUNDARY)
    assert (found.value.value, list(found.doubts)) == (approx(-93.753 - 6.021, abs=0.01), [])
    assert "ends at 170 m" in " ".join(found.notes)
    assert by_bearing(site)[0] == approx(59.36, abs=0.02)
    assert by_bearing(changed(site, areas__0__threshold="-113.753 dBm"))[0] == approx(1700, abs=0.5)


def test_an_outdoor_station_has_the_area_of_its_model():
    # 135.4 dB are to spare. Suburban Hata from 10 m gives 138.83 dB at 1 km, and 35.225 dB a decade.
    keys = {"power": "37.4 dBm", "gain": "15 dBi", "height": "10 m", "propagation": "extended-hata-suburban"}
    site = changed(SITE, frequency="4850 MHz", boundary=None, areas__0__threshold="-83 dBm", **keys)
    area = verdict(site, AREAS)
    assert (area.details["range"].value, list(area.doubts)) == (approx(799.2, abs=1), [])


def test_an_edge_that_overruns_by_a_subcarrier_is_named():
    found = verdict(template("local-5g", frequency="4850.01 MHz"), "local-5g.band")
    assert (found.status, found.margin.value) == ("pass", 0)
    assert "10 kHz outside the band" in found.notes[0]
    assert not any("outside" in note for note in verdict(template("local-5g"), "local-5g.band").notes)


def test_a_warning_says_how_far_the_area_would_reach():
    (doubt,) = verdict(changed(SITE, power="21.5 dBm", feeder_loss="21.5 dB"), AREAS).doubts
    assert "typical 1.5 dB the area reaches 1000 m on bearing 0 deg, not 100 m" in doubt.message


def test_an_area_that_would_shrink_is_not_doubted():
    # From below the receiver, a beam that points up reaches farther than one that points down.
    assert not verdict(sector(tilt=-5, power="-17 dBm", gain="17 dBi", receiver_height="9 m"), AREAS).doubts


def test_a_frequency_outside_the_model_is_named():
    for rule in (BOUNDARY, AREAS):
        assert "4.85 GHz is outside" in " ".join(verdict(template("factory"), rule).notes)
        assert "outside" not in " ".join(verdict(template("factory", frequency="3 GHz"), rule).notes)


@pytest.mark.parametrize(
    ("beam", "changes", "code"),
    [
        (80, {}, "pattern-implausible"),
        (6, {"tilt": "6 deg"}, "tilt-twice"),
        (6, {"gain": "0 dBi"}, "gain-below-pattern"),
    ],
)
def test_a_pattern_is_doubted(here, beam, changes, code):
    flat = [f"{angle} 0" for angle in range(360)]
    down = [
        f"{angle} {min(abs(math.degrees(math.asin(math.sin(math.radians(angle)))) - beam), 25):.2f}"
        for angle in range(360)
    ]
    Path("a.msi").write_text("\n".join(["NAME a", "GAIN 10 dBi", "HORIZONTAL 360", *flat, "VERTICAL 360", *down]))
    site = changed(SITE, gain=None, pattern="a.msi", azimuth="0 deg", height="11.5 m", building=wall(0, 360, 8))
    if "tilt" in changes:  # the tilt lifts the rear, so only the front is open
        site = changed(site, building=[wall(340, 20, 8), wall(20, 340, 16)])
    assert [doubt.code for doubt in results(changed(site, **changes), BOUNDARY)[0].doubts] == [code]
    area = verdict(changed(site, boundary=None, **changes), AREAS)
    assert (area.status, [doubt.code for doubt in area.doubts]) == ("pass", [code])
    assert "the area" in area.doubts[0].message


@pytest.mark.parametrize(("gain", "codes"), [("9.82 dBi", ["gain-below-pattern"]), ("9.84 dBi", [])])
def test_an_area_must_grow_by_2_per_cent_to_be_doubted(here, gain, codes):
    """That is 0.172 dB in free space."""
    flat, down = ([f"{a} {depth * math.sin(math.radians(a)) ** 2:.2f}" for a in range(360)] for depth in (0, 25))
    Path("a.msi").write_text("\n".join(["GAIN 10 dBi", "HORIZONTAL 360", *flat, "VERTICAL 360", *down]))
    site = changed(SITE, gain=gain, pattern="a.msi", azimuth="0 deg", height="1.5 m")
    assert [doubt.code for doubt in verdict(site, AREAS).doubts] == codes


def test_a_pattern_or_hata_needs_the_height():
    for site in (changed(sector(), height=None), changed(SITE, propagation="extended-hata-open")):
        assert verdict(site, BOUNDARY).help == "supply `height`"


@pytest.mark.parametrize(
    ("changes", "pointer"),
    [
        ({"boundary": plot([(1, 1), (9, 1), (9, 9)])}, "/boundary/polygon"),
        ({"boundary": plot([(-9, -9), (9, 9), (9, -9), (-9, 9)])}, "/boundary/polygon"),
        ({"boundary": plot(SQUARE) | {"distance": "9 m"}}, "/boundary"),
        ({"boundary": plot(SQUARE), "building": wall(0, 9) | {"distance": "9 m"}}, "/building/distance"),
        ({"building": wall(90, 90)}, "/building/bearings"),
    ],
)
def test_unclear_geometry_is_refused(changes, pointer):
    assert error(changed(SITE, **changes))[0] == pointer


def test_the_plan_holds_the_antenna_the_areas_and_the_plot():
    (report,) = compliance.check(template("factory")).declarations
    plan, cuts = (drawing for result in report.results for drawing in result.drawings)
    assert (type(plan), type(cuts), plan.origin) == (Plan, Cuts, (35.4781, 139.6794))
    assert [feature.role for feature in plan.features] == ["antenna", "area", "area", "boundary"]
    covered, coordinated, land = (shapely.Polygon(feature.polygons[0][0]) for feature in plan.features[1:])
    assert land.contains(coordinated)
    assert coordinated.contains(covered)
    assert covered.area == approx(plan.features[1].figures["size"].value)


HALL = template(
    "local-5g",
    frequency=FREQUENCY,
    building={"class": "traditional", "entry_loss": "10 dB"},
    boundary={"distance": "100 m", "threshold": "-70 dBm", "receiver_gain": "2 dBi", "body_loss": "8 dB"},
)  # 20 + 6 - 1.5 - 10 - 80 + 2 - 8 = -71.5 dBm


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, ("pass", 1.5)),
        ({"building": None}, ("fail", -8.5)),
        ({"building__entry_loss": "30 dB"}, ("pass", 7.7)),
        ({"building__measured": "4 dB"}, ("fail", -4.5)),
        ({"building__entry_loss": "30 dB", "building__measured": "50 dB"}, ("pass", 21.5)),
        ({"building__distance": "10 m"}, ("fail", -18.5)),
        ({"building__entry_loss": None}, ("incomplete", None)),
    ],
)
def test_the_boundary_takes_the_claimed_or_the_allowed_loss(changes, expected):
    assert outcome(changed(HALL, **changes), "local-5g.boundary") == expected


def test_the_boundary_help_gives_the_power_that_passes():
    result = verdict(changed(HALL, boundary__threshold="-91.5 dBm"), "local-5g.boundary")
    assert result.details["range"].value == approx(1000)
    assert result.help == "lower the power to 0 dBm, or move the boundary out to 1000 m"
    assert "free-space screening" in result.notes[0]


def test_walls_are_judged_one_by_one():
    walls = [
        {"class": "traditional", "entry_loss": "16 dB"},
        {"class": "traditional", "entry_loss": "3 dB", "name": "door"},
    ]
    found = results(changed(HALL, building=walls), "local-5g.boundary")
    assert [(r.subject, r.margin.value) for r in found] == [("wall 1", approx(7.5)), ("wall 2 (door)", approx(-5.5))]
    assert "foil-backed" in results(template("local-5g"), "local-5g.wall-evidence")[0].notes[0]
