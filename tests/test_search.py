"""The search against a dense grid that shares none of its code."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from compliance.physics.beams import Cut
from tests.support import emitter, station, verdict
from tests.test_station import pattern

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


def ratios(sources, east, north, floor):
    mean = peak = 0
    for source in sources:
        x, y, z = source["position"]
        distance = np.hypot(east - x, north - y)[:, None]
        drop = z - floor - np.arange(1, 21) / 10
        density = source["watts"] * 2.56 / (40 * np.pi * (distance**2 + drop**2))
        if source["cuts"]:
            turn = np.degrees(np.arctan2(east - x, north - y))[:, None] - source["azimuth"]
            down = np.degrees(np.arctan2(drop, distance)) - source["tilt"]
            loss = sum(
                np.interp(a, DEGREES, cut, period=360) for a, cut in zip((turn, down), source["cuts"], strict=True)
            )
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


@settings(max_examples=25)
@given(st.integers(0, 2**32))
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
    attenuation = np.random.default_rng(seed).uniform(0, 40, 360)
    angles = np.concatenate(([low, low + length], np.arange(np.ceil(low), low + length)))
    least = Cut.circular(np.column_stack((DEGREES, attenuation))).least(np.array([low]), np.array([low + length]))
    assert least[0] == pytest.approx(np.interp(angles, DEGREES, attenuation, period=360).min(), abs=1e-6)
