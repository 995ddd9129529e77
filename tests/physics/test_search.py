"""The search against dense grids, and the advice that rests on it."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compliance.physics.beams import Cut, ModelBeam, PatternBeam, SectorBeam, model_cut
from compliance.physics.places import Area, polygon_of
from compliance.physics.search import worst_place
from compliance.physics.site import Patches, Site, Source, Weights
from tests.support import changed, emitter, station, verdict
from tests.support.antenna_cuts import joined, panel, turned
from tests.support.slow import seeds
from tests.support.stations import pattern
from tests.support.strategies import fuzz

pytestmark = pytest.mark.usefixtures("here")


DEGREES = np.arange(360)


def random_site(seed):
    chance = np.random.default_rng(seed)
    sources = []
    for _ in range(chance.integers(1, 4)):
        off_axis = (DEGREES + 180) % 360 - 180
        horizontal = np.minimum(12 * (off_axis / chance.uniform(8, 90)) ** 2, 35) + chance.uniform(0, 0.5, 360)
        vertical = -20 * np.log10(np.abs(np.sinc(off_axis / chance.uniform(3, 20))) + 0.01) + 0.1
        source = {
            "position": (*chance.uniform(-8, 8, 2).round(2), round(chance.uniform(3.5, 14), 2)),
            "cuts": (horizontal.round(2), vertical.round(2)) if chance.random() < 0.8 else None,
            "azimuth": round(chance.uniform(0, 360), 1),
            "tilt": round(chance.uniform(0, 35), 1),
            "megahertz": int(chance.choice([800, 1400, 3500])),
            "watts": round(chance.uniform(5, 500)),
        }
        sources.append(source)
    return sources, int(chance.choice([0, 3])), int(chance.choice([12, 30])), int(chance.choice([0, 1]))


def attenuation_of(cuts, turn, down):
    """The rule of docs/reference/antennas.md, one direction at a time."""
    across, vertical = (lambda a, cut=cut: np.interp(a, DEGREES, cut - cut.min(), period=360) for cut in cuts)
    fade = np.minimum((90 - abs(down)) / 60, 1)
    front = fade * np.maximum(across(turn) - np.maximum(across(0) - 5 * abs(turn), 0), 0) + vertical(down)
    rear = np.minimum(vertical(180 - down), across(180) + 30 * (1 - fade) if across(180) >= 10 else np.inf)
    rear += fade * np.maximum(across(turn) - across(180), 0) + 10 * np.maximum(93 - abs(turn), 0)
    return np.minimum(front, rear)


def ratios(sources, east, north, floor):
    mean = peak = 0
    for source in sources:
        x, y, z = source["position"]
        distance = np.hypot(east - x, north - y)[:, None]
        drop = z - floor - np.arange(1, 21) / 10
        density = source["watts"] * 2.56 / (40 * np.pi * (distance**2 + drop**2))
        if source["cuts"]:
            turn = np.degrees(np.arctan2(east - x, north - y))[:, None] - source["azimuth"]
            down = np.degrees(np.arctan2(drop, distance))
            loss = attenuation_of(source["cuts"], *turned(turn, down, source["tilt"]))
            density *= 10 ** (-np.minimum(loss, 30) / 10)
        mean += density.mean(axis=1) / min(1, source["megahertz"] / 1500)
        peak += density / (4 if source["megahertz"] <= 1000 else 2)
    return np.maximum(mean, peak.max(axis=1))


def brute_force(sources, inner, outer, floor):
    """A polar grid, and a finer one around each of its highest points."""
    radius, bearing = (
        grid.ravel() for grid in np.meshgrid(np.linspace(inner, outer, 160), np.radians(np.arange(0, 360, 1.5)))
    )
    step = np.array([(outer - inner) / 159, np.radians(1.5)])
    for keep in (40, 6, 1):
        best = np.argsort(ratios(sources, radius * np.sin(bearing), radius * np.cos(bearing), floor))[-keep:]
        outward, around = (grid.ravel() for grid in np.meshgrid(*np.linspace(-step, step, 13).T))
        radius = np.clip(radius[best, None] + outward, inner, outer).ravel()
        bearing, step = (bearing[best, None] + around).ravel(), step / 5
    east, north = radius * np.sin(bearing), radius * np.cos(bearing)
    # At an antenna's foot every bearing meets, in a spike that no grid resolves.
    for x, y, _ in (source["position"] for source in sources):
        if inner < np.hypot(x, y) < outer:
            east = np.append(east, x + 1e-6 * np.sin(np.radians(DEGREES)))
            north = np.append(north, y + 1e-6 * np.cos(np.radians(DEGREES)))
    return ratios(sources, east, north, floor).max()


@fuzz(st.integers(0, 2**32), examples=25)
def test_the_search_is_within_0_05_db_of_a_dense_grid(seed):
    sources, inner, outer, floor = random_site(seed)
    emitters = []
    for number, source in enumerate(sources):
        emitters.append(emitter(f"{source['megahertz']} MHz", f"{source['watts']} W", source["position"]))
        if source["cuts"]:
            with open(f"{number}.msi", "w") as file:
                file.write(pattern(*(cut.__getitem__ for cut in source["cuts"])))
            emitters[-1] |= {
                "pattern": f"{number}.msi",
                "azimuth": f"{source['azimuth']} deg",
                "tilt": f"{source['tilt']} deg",
            }
    ring = {"from": f"{inner} m", "to": f"{outer} m", "floor": f"{floor} m"}
    result = verdict(station(*emitters, accessible=[ring]), "station.exposure")
    assert abs(result.margin.value + 10 * np.log10(brute_force(sources, inner, outer, floor))) <= 0.05


def test_a_pencil_beam_is_not_stepped_over():
    """A 0.2 degree beam lights a spot 15 cm wide, 40 m out, on ground without end."""
    beam = emitter(power="1 W", gain=None, position=(3, -7, 31), model="ieee-802.15.3c", beamwidth="0.2 deg")
    result = verdict(station(beam | {"azimuth": "77.7 deg", "tilt": "35.94 deg"}, at=None), "station.exposure")
    on_axis = (1.62 / np.sin(np.radians(0.1))) ** 2 * 2.56 / (40 * np.pi * (29 / np.sin(np.radians(35.94))) ** 2)
    assert result.value.value / 100 == pytest.approx(on_axis / 2, rel=0.012)


@given(st.integers(0, 2**32), st.floats(-360, 360), st.floats(0, 360))
def test_a_cut_knows_its_least_value_over_any_range(seed, low, length):
    chance = np.random.default_rng(seed)
    listed = DEGREES if seed % 2 else np.unique(chance.choice(DEGREES, 200))
    attenuation = chance.uniform(0, 40, len(listed))
    angles = np.concatenate(([low, low + length], np.arange(np.ceil(low), low + length)))
    least = Cut.circular(np.column_stack((listed, attenuation))).least(np.array([low]), np.array([low + length]))
    assert least[0] == pytest.approx(
        np.interp(angles, listed, attenuation, period=360).min() - attenuation.min(), abs=1e-6
    )


def roof_site(chance, middle, near_field):
    """Antennas of every kind, tilted, a little above the heads of people around `middle`."""
    sources = []
    for _ in range(chance.integers(1, 4)):
        aim = chance.uniform(0, 360), chance.choice([0, chance.uniform(-10, 20), chance.uniform(-90, 90)]), 0.0
        beams = [
            (PatternBeam(*aim, joined(*panel(chance))),),
            (PatternBeam(*aim, joined(*panel(chance))), PatternBeam(*aim[:2], 2.0, joined(*panel(chance)))),
            (SectorBeam(*aim, chance.uniform(30, 120), chance.uniform(5, 40)),),
            (ModelBeam(*aim, model_cut(lambda angle: -np.minimum(angle**2 / 20, 25))),),
            (),
        ][chance.integers(5)]
        x, y = middle + chance.uniform(-5, 5, 2) * chance.integers(2)
        source = Source(x, y, chance.uniform(2.3, 6), chance.uniform(5, 50), Weights(1, 0.5, 0), beams, gain=50)
        sources.append(source._replace(wavelength=chance.uniform(0.08, 0.4), length=chance.choice([None, 1.5])))
    return Site(sources, np.arange(1, 21) / 10, 20, 30, 0.1, near_field=near_field)


def at(site, east, north):
    return site.ratio(Patches.points(np.hypot(east, north), np.arctan2(east, north), np.zeros_like(east)))


@pytest.mark.parametrize("near_field", [False, True])
@pytest.mark.parametrize("seed", seeds(20, quick=8))
def test_no_place_in_a_patch_exceeds_its_bound(seed, near_field):
    chance, count = np.random.default_rng(seed), 300
    site = roof_site(chance, np.zeros(2), near_field)
    radius = 10 ** chance.uniform(-1.5, 1.5, count)
    depth, angle = radius * 10 ** chance.uniform(-3, 0, count), 10 ** chance.uniform(-3, -0.5, count)
    patches = Patches(radius, chance.uniform(0, 2 * math.pi, count), depth, angle, np.zeros(count))
    bounds = site.ratio(patches)
    for outward, around in [(-1, -1), (-1, 1), (1, -1), (1, 1), *chance.uniform(-1, 1, (4, 2))]:
        places = Patches.points(radius + outward * depth, patches.bearing + around * angle, patches.floor)
        assert (site.ratio(places) <= bounds * (1 + 1e-6)).all()


# An L-shaped roof with a hole, and the same as rectangles of west, east, south and north.
ROOF = np.array([(-8, -8), (8, -8), (8, 1), (2, 1), (2, 8), (-8, 8)])
HOLE = np.array([(-3, -2), (1, -2), (1, 3), (-3, 3)])
RECTANGLES = [(-8, 8, -8, -2), (-8, -3, -2, 8), (-3, 2, 3, 8), (1, 2, 1, 3), (1, 8, -2, 1)]


def highest_in(site, middle, west, east, south, north):
    x, y = (grid.ravel() for grid in np.meshgrid(np.linspace(west, east, 40), np.linspace(south, north, 30)))
    # Close around an antenna's foot the ratio changes faster than that grid can follow.
    fine = [grid.ravel() for grid in np.meshgrid(*[np.linspace(-0.3, 0.3, 13)] * 2)]
    for source in site.sources:
        x = np.append(x, np.clip(source.x - middle[0] + fine[0], west, east))
        y = np.append(y, np.clip(source.y - middle[1] + fine[1], south, north))
    x, y = np.unique([x, y], axis=1)
    step = 0.4
    for keep in (6, 3, 1, 1):
        best = np.argsort(at(site, x + middle[0], y + middle[1]))[-keep:]
        across, along = (grid.ravel() for grid in np.meshgrid(*[np.linspace(-step, step, 11)] * 2))
        x, y = np.clip(x[best, None] + across, west, east).ravel(), np.clip(y[best, None] + along, south, north).ravel()
        step /= 4
    return at(site, x + middle[0], y + middle[1]).max()


@pytest.mark.parametrize("near_field", [False, True])
@pytest.mark.parametrize("seed", seeds(9, quick=3))
def test_a_polygon_is_searched_to_within_0_05_db(seed, near_field):
    middle = np.array([(0, 0), (30, -12), (-4000, 9000)][seed % 3], float)
    site = roof_site(np.random.default_rng(seed), middle, near_field)
    worst = worst_place(site, [Area.inside(polygon_of(ROOF + middle, [HOLE + middle]), 0.0)])
    highest = max(highest_in(site, middle, *rectangle) for rectangle in RECTANGLES)
    x, y = worst.east_and_north - middle
    assert any(w - 1e-6 <= x <= e + 1e-6 and s - 1e-6 <= y <= n + 1e-6 for w, e, s, n in RECTANGLES)
    assert abs(10 * np.log10(worst.ratio / highest)) <= 0.05
    assert highest <= worst.bound * (1 + 1e-9) <= worst.ratio * 10**0.005


@pytest.mark.parametrize(("ratio", "decibels"), [(0.05, 0.3), (0.2, 0.05)])
def test_a_rough_search_still_bounds_every_place_and_is_exact_near_the_limit(ratio, decibels):
    middle = np.array([30.0, -12.0])
    site = roof_site(np.random.default_rng(1), middle, near_field=True)
    site = site.scaled(ratio / max(highest_in(site, middle, *rectangle) for rectangle in RECTANGLES))
    worst = worst_place(site, [Area.inside(polygon_of(ROOF + middle, [HOLE + middle]), 0.0)], rough=True)
    assert ratio <= worst.bound * (1 + 1e-9) <= worst.ratio * 10 ** (decibels / 10)


@pytest.mark.parametrize("seed", seeds(4, quick=1))
def test_the_near_field_is_searched_on_ground_without_end(seed):
    site = roof_site(np.random.default_rng(seed), np.zeros(2), True)
    highest = max(highest_in(site, (0, 0), -reach, reach, -reach, reach) for reach in (7, 40))
    assert 10 * np.log10(highest / worst_place(site, [Area(0, math.inf)]).ratio) <= 0.05


@pytest.mark.parametrize("seed", seeds(6, quick=1))
def test_the_fence_and_the_highest_power_hold_in_the_near_field(seed):
    chance = np.random.default_rng(seed)
    sector = {"model": "sector", "gain": "17 dBi", "beamwidth": "65 deg", "vertical_beamwidth": "7 deg"}
    sector |= {"azimuth": f"{chance.integers(360)} deg", "tilt": f"{chance.integers(12)} deg"}
    source = emitter("800 MHz", "200 W", (*chance.integers(-2, 3, 2), 13 + seed / 4), **sector)
    roof = {"polygon": [[f"{x} m", f"{y} m"] for x, y in ROOF], "floor": "10 m"}
    site = station(source, accessible=[roof])
    result = verdict(site, "station.exposure")
    assert result.status != "pass"
    fenced = [{"from": f"{result.details['fence_distance'].value} m", "floor": "10 m"}]
    assert verdict(changed(site, accessible=fenced), "station.exposure").status == "pass"
    for more, passes in ((0, True), (0.1, False)):
        lowered = changed(site, emitters__0__power=f"{result.details['highest_power'].value + more} dBm")
        assert (verdict(lowered, "station.exposure").status == "pass") == passes


def test_a_listed_point_is_not_lost_among_the_patches_of_a_ring():
    source = emitter(power="100 W", position=(20, 0, 5))
    alone = verdict(station(source, at=(20, 0)), "station.exposure")
    both = station(source, accessible=[{"at": ["20 m", "0 m"]}, {"from": "21 m", "to": "22 m"}])
    assert verdict(both, "station.exposure").value.value == pytest.approx(alone.value.value)
