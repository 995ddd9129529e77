"""Plans, read back from GeoJSON and HTML, against distances worked out here."""

import math

import geojson
import html5lib
import numpy as np
import pytest
import shapely
from pytest import approx

import compliance
from compliance import caps
from compliance.base.figures import Feature, Plan
from compliance.physics.beams import SectorBeam
from compliance.physics.site import Patches, Site, Source, Weights
from compliance.physics.zones import zones
from compliance.text import verbatim
from tests.support import FIXTURES, cli, emitter, save, station, template
from tests.support.slow import slow

LATITUDE, LONGITUDE = 43.0642, 141.3469
LOCATION = {"latitude": f"{LATITUDE} deg", "longitude": f"{LONGITUDE} deg"}
HEIGHTS = np.arange(1, 21) / 10


def read(text):
    collection = geojson.loads(text, object_hook=exact)
    assert isinstance(collection, geojson.FeatureCollection)
    assert all(feature.geometry.is_valid for feature in collection.features if feature.geometry)
    return collection.features


def exact(each):
    """The library rounds to 10 cm unless told otherwise."""
    return geojson.GeoJSON.to_instance(each | {"precision": 9} if "coordinates" in each else each)


def mapped(declaration, role, **options):
    features = read(compliance.render(compliance.check(declaration, **options), "geojson"))
    return [feature for feature in features if feature.properties["role"] == role]


def on_the_ground(feature):
    """In metres east and north, on the plane that touches the WGS 84 ellipsoid at the origin."""

    def from_the_centre(longitude, latitude):
        lon, lat, e2 = np.radians(longitude - LONGITUDE), np.radians(latitude), 0.00669437999014
        n = 6378137 / np.sqrt(1 - e2 * np.sin(lat) ** 2)
        return n * np.cos(lat) * np.cos(lon), n * np.cos(lat) * np.sin(lon), n * (1 - e2) * np.sin(lat)

    def flat(positions):
        (x, y, z), (x0, _, z0) = from_the_centre(*positions.T), from_the_centre(LONGITUDE, LATITUDE)
        lat = math.radians(LATITUDE)
        return np.column_stack((y, (z - z0) * math.cos(lat) - (x - x0) * math.sin(lat)))

    return shapely.transform(shapely.geometry.shape(feature.geometry), flat)


def page(report):
    return html5lib.HTMLParser(strict=True, namespaceHTMLElements=False).parse(compliance.render(report, "html"))


def figures(report):
    return {"".join(each.find("figcaption").itertext()): each for each in page(report).iter("figure")}


def marks(figure):
    return {element.get("class") for element in figure.iter()}


def test_an_antenna_stands_where_it_was_declared():
    site = station(emitter(position=(300, -400, 5)), at=(-20, 10), location=LOCATION)
    ((antenna,), (place,), (worst,)) = (mapped(site, role) for role in ("antenna", "accessible", "worst-place"))
    assert on_the_ground(antenna).coords[0] == approx((300, -400), abs=0.002)
    assert [on_the_ground(each).coords[0] for each in (place, worst)] == [approx((-20, 10), abs=0.002)] * 2
    assert (antenna.properties["height_m"], antenna.properties["frequency_MHz"]) == (5, 3500)
    assert antenna.properties["_markerType"] == "CircleMarker"


@pytest.mark.parametrize("order", [1, -1])
def test_outlines_run_anticlockwise_and_holes_clockwise(order):
    def square(side):
        return [[f"{x * side} m", f"{y * side} m"] for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))][::order]

    places = [{"polygon": square(500), "holes": [square(10)]}, {"from": "30 m", "to": "40 m"}]
    found = mapped(station(emitter(), location=LOCATION) | {"accessible": places}, "accessible")
    plot, ring = shapes = [on_the_ground(each) for each in found]
    assert [(each.exterior.is_ccw, each.interiors[0].is_ccw) for each in shapes] == [(True, False)] * 2
    assert plot.area == approx(1000**2 - 20**2, rel=1e-5)
    assert ring.area == approx(math.pi * (40**2 - 30**2), rel=1e-3)


def test_the_zone_of_an_isotropic_antenna_is_the_circle_that_the_formula_gives():
    def mean(radius):  # in mW/cm2, of which 1 is the limit
        return np.mean(3000 * 2.56 / (40 * math.pi * (radius**2 + (5 - HEIGHTS) ** 2)))

    radius = next(r for r in np.arange(0, 20, 0.001) if mean(r) <= 1)
    site = station(emitter(power="3000 W", position=(40, 25, 5)), at=None, location=LOCATION)
    site["accessible"] = [{"from": "0 m"}, {"from": "0 m", "floor": "30 m"}]
    (zone,) = mapped(site, "over-limit")
    assert (zone.properties["floor_m"], zone.properties["status"]) == (0, "fail")
    assert on_the_ground(zone).contains(shapely.Point(40, 25).buffer(radius - 0.001))
    assert shapely.Point(40, 25).buffer(1.03 * radius).contains(on_the_ground(zone))


@pytest.mark.parametrize(("count", "budget"), [(12, 40_000), slow(300, caps.SEARCH_PATCHES)])
def test_a_map_whose_search_runs_out_says_so_and_invents_no_zone(count, budget, monkeypatch):
    def mean(floor, radius):  # in mW/cm2, of which 1 is the limit; no single height may exceed 2
        levels = 300 * 2.56 / (40 * math.pi * (radius**2 + (15.05 - floor - HEIGHTS) ** 2))
        return max(levels.mean(), levels.max() / 2)

    monkeypatch.setattr(caps, "SEARCH_PATCHES", budget)
    site = station(emitter(power="300 W", position=(40, 25, 15.05)), at=None, location=LOCATION)
    floors = [round(30 * n / count, 1) for n in range(count)]
    site["accessible"] = [{"at": ["0 m", "0 m"], "floor": f"{floor} m"} for floor in floors]
    features = read(compliance.render(compliance.check(site), "geojson"))
    over, undecided = ([f for f in features if f.properties["role"] == role] for role in ("over-limit", "undecided"))
    assert over
    assert "search ran out" in undecided[0].properties["name"]
    for zone in over:
        radius = np.hypot(*(shapely.get_coordinates(on_the_ground(zone)) - (40, 25)).T).max()
        assert mean(zone.properties["floor_m"], 0.85 * radius) > 1
    assert {each.properties["floor_m"] for each in over + undecided} >= {f for f in floors if mean(f, 0) > 1}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_a_zone_holds_every_place_over_the_limit_by_either_method(seed):
    random = np.random.default_rng(seed)
    sources = []
    for _ in range(2):
        beam = SectorBeam(random.uniform(0, 360), random.uniform(-5, 20), 0.0, random.uniform(10, 90), 7.0)
        place = *random.uniform(-4, 4, 2), random.uniform(2.2, 3)
        sources.append(Source(*place, 120.0, Weights(1.0, 0.5, 0.0), (beam,), 50.0, 0.15, 2.0))
    site, near = (Site(sources, HEIGHTS, 20, 30.0, 0.1, near_field=each) for each in (False, True))
    east, north = random.uniform(-16, 16, (2, 20_000))
    for floor in (0.0, 1.0):
        points = Patches.points(np.hypot(east, north), np.arctan2(east, north), np.full(len(east), floor))
        over = np.maximum(site.ratio(points), near.ratio(points)) > 1
        inside = shapely.contains_xy(zones(site, [0.0, 1.0])[floor].over, east, north)
        assert over.any()
        assert inside[over].all()
        assert inside.sum() < 1.25 * over.sum() + 10


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({}, "pass"),
        slow({"emitters__0__azimuth": "180 deg"}, "fail"),
        slow({"emitters__2__position__2": "-1 m"}, "incomplete"),
    ],
)
def test_every_verdict_has_its_plan(changes, status):
    features = read(compliance.render(compliance.check(template("roof", **changes)), "geojson"))
    assert {each.properties["status"] for each in features} == {status}
    assert {each.properties["role"] for each in features} == {"antenna", "accessible", "over-limit", "worst-place"}


def test_a_site_whose_only_place_touches_an_antenna_has_its_plan():
    (zone,) = mapped(station(emitter(position=(0, 0, 1)), at=None, location=LOCATION), "over-limit")
    assert zone.properties["status"] == "incomplete"


def test_a_site_far_within_the_limit_has_no_zone():
    assert mapped(template("tower", location=LOCATION), "over-limit") == []


def test_what_cannot_be_placed_is_listed_with_its_reason_and_keeps_its_exit_code(here):
    declarations = [
        template("tower", location=LOCATION),
        template("tower"),
        template("roof", emitters=[]),
        template("60ghz-data"),
    ]
    paths = [save(f"{n}.json", each) for n, each in enumerate(declarations)]
    done = cli("check", *paths, "--format", "geojson")
    left_off = [each.properties for each in read(done.stdout) if each.geometry is None]
    assert (done.returncode, [each["file"] for each in left_off]) == (2, paths[1:])
    assert [each["status"] for each in left_off] == ["pass", "invalid", "pass"]
    assert "add `location`" in left_off[0]["description"]
    assert "/emitters" in left_off[1]["findings"]


def test_a_factory_that_passes_has_its_areas_inside_its_plot():
    factory = template("factory", location=LOCATION)
    (plot,), (outer, inner) = (mapped(factory, role) for role in ("boundary", "area"))
    declared = shapely.Polygon([[float(each.split()[0]) for each in xy] for xy in factory["boundary"]["polygon"]])
    assert on_the_ground(plot).hausdorff_distance(declared) < 0.002
    for area in (outer, inner):
        assert on_the_ground(area).exterior.is_ccw
        assert declared.contains(on_the_ground(area))
        assert "official" in area.properties["notes"]


def test_a_name_makes_no_markup_in_a_pop_up():
    name = "<img src=x> R&D <3 m"
    (antenna,) = mapped(station(emitter(name=name), name=name, location=LOCATION), "antenna")
    assert antenna.properties["name"] == antenna.properties["declaration"] == "＜img src=x> R&D <3 m"


@pytest.mark.parametrize(
    ("lang", "plan", "north", "gain"),
    [("en", "Plan", "N", "Gain used: 17 dBi."), slow("ja", "平面図", "北", "使用した利得: 17 dBi。")],
)
def test_html_draws_the_roof_and_its_three_like_antennas_once(lang, plan, north, gain):
    drawn = figures(compliance.check(template("roof"), lang=lang))
    (heat,) = (figure for figure in drawn.values() if "map" in marks(figure))
    for figure in (heat, drawn[plan]):
        assert marks(figure) >= {"accessible", "over-limit", "antenna", "worst", "north"}
        assert north in figure.itertext()
    ((title, cuts),) = ((title, figure) for title, figure in drawn.items() if "cuts" in marks(figure))
    assert all(f"sector {each}" in title for each in "ABC")
    assert gain in "".join(cuts.itertext())
    assert "refused" not in marks(cuts)


def test_html_says_when_a_pattern_got_no_credit():
    sector = {"model": "sector", "beamwidth": "65 deg", "vertical_beamwidth": "10 deg", "azimuth": "0 deg"}
    buried = template("buried", **{f"emitters__0__{key}": value for key, value in sector.items()})
    (cuts,) = (figure for figure in figures(compliance.check(buried)).values() if "refused" in marks(figure))
    assert "2.15 dBi in every direction" in "".join(cuts.itertext())


def test_the_scale_bar_measures_the_plan_and_a_small_plot_gets_a_close_up():
    def square(role, half):
        corners = [(-half, -half), (half, -half), (half, half), (-half, half)]
        return Feature(role, verbatim(role), polygons=[[corners]])

    report = compliance.check(FIXTURES / "templates" / "satellite-if.json")
    report.declarations[0].results[0].drawings = [Plan(None, [square("area", 500), square("boundary", 20)])]
    drawn = figures(report)
    for title, role, side in (("Plan", "area", 1000), ("Plan, near the boundary", "boundary", 40)):
        path = drawn[title].find(f".//{{*}}path[@class='{role}']").get("d")
        (left, foot), (right, _), (_, top), _ = (map(float, each.split(",")) for each in path.strip("Mz").split())
        bar, *_, words = drawn[title].find(".//{*}g[@class='halo']")[2:]
        per_metre = (float(bar.get("x2")) - float(bar.get("x1"))) / float(words.text.removesuffix(" m"))
        assert (right - left, foot - top) == approx((side * per_metre,) * 2, rel=0.005)
