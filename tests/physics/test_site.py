"""The near-field bound against the exact fields of dipole arrays and NEC-2's of Yagis and wires, and what settles it.

`python -m tests.physics.test_site` prints the figures in docs/validation.md.
"""

import json
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

from compliance.engine.summary import tightest_margin
from compliance.physics.beams import PatternBeam, SectorBeam
from compliance.physics.site import Patches, Site, Source, Weights
from tests.support import changed, emitter, station, verdict
from tests.support.antenna_cuts import DEGREES, SECTOR, joined, pattern_file
from tests.support.slow import slow
from tests.support.stations import profile

pytestmark = pytest.mark.usefixtures("here")


RULE = "station.exposure"
HEIGHTS = np.arange(1, 21) / 10


class Collinear(NamedTuple):
    """Half-wave dipoles on one axis, with sinusoidal currents, whose fields are known in closed form."""

    wavelength: float
    centres: np.ndarray
    currents: np.ndarray

    @classmethod
    def of(cls, wavelength, count, spacing, tilt=0.0, taper=0.0):
        centres = (np.arange(count) - (count - 1) / 2) * spacing * wavelength
        phases = 2 * np.pi / wavelength * centres * np.sin(np.radians(tilt))
        return cls(wavelength, centres, (1 - taper * (centres / centres[-1]) ** 2) * np.exp(1j * phases))

    @property
    def length(self):
        return np.ptp(self.centres) + self.wavelength / 2

    def _squared_field(self, aside, up):
        """The larger of E and H as a plane wave, in units of (60 V/m)² for 1 A."""
        aside, up = aside[..., None], up[..., None] - self.centres
        along = outward = around = 0
        for end in (up - self.wavelength / 4, up + self.wavelength / 4):
            distance = np.hypot(aside, end)
            wave = self.currents * np.exp(-2j * np.pi * distance / self.wavelength) / 2
            along, outward, around = (
                along + wave / distance,
                outward + wave * end / distance / aside,
                around + wave / aside,
            )
        along, outward, around = (abs(part.sum(axis=-1)) ** 2 for part in (along, outward, around))
        return np.maximum(along + outward, around)

    def _far(self, down):
        down = np.radians(down)
        return 1e10 * self._squared_field(1e5 * np.maximum(abs(np.cos(down)), 1e-3), -1e5 * np.sin(down))

    def _mean(self):
        down = np.arange(-89.95, 90, 0.1)
        return np.average(self._far(down), weights=np.cos(np.radians(down)))

    def gain_and_cut(self):
        gains = self._far(DEGREES) / self._mean()
        return gains.max(), np.minimum(10 * np.log10(gains.max() / gains), 60)

    def ratio(self, distances, height, tilt=0.0, bearings=0.0):
        """For 1 W and limits of 1 and 2 mW/cm², with the axis leaning north by `tilt`."""
        east, north = (distances * np.sin(bearings))[:, None], (distances * np.cos(bearings))[:, None]
        upright = (north + 1j * (HEIGHTS - height)) * np.exp(1j * np.radians(tilt))
        density = self._squared_field(np.hypot(east, upright.real), upright.imag) / self._mean() / (40 * np.pi)
        return np.maximum(density.mean(axis=1), density.max(axis=1) / 2)


def errors(arrays, declared):
    """By how many dB the formula, and the higher of it and the bound, lie above the exact ratio at each place."""
    chance, found = np.random.default_rng(1), []
    for _ in range(arrays):
        wavelength = 300 / chance.uniform(700, 4700)
        array = Collinear.of(wavelength, chance.integers(4, 13), *chance.uniform((0.6, 0, 0), (0.9, 10, 0.5)))
        height, tilt = array.length / 2 + chance.uniform(0, 4), chance.choice([0, chance.uniform(0, 10)])
        distances, bearings = 0.3 * 50 ** chance.random(40), chance.uniform(0, 2 * np.pi, 40)
        distances += array.length / 2 * np.sin(np.radians(tilt))
        gain, cut = array.gain_and_cut()
        beams = (PatternBeam(0.0, tilt, 0.0, joined(np.zeros(360), cut)),)
        source = Source(0, 0, height, gain / (40 * np.pi), Weights(1, 0.5, 0), beams, gain, wavelength)
        site = Site([source._replace(length=array.length if declared else None)], HEIGHTS, 20, 30, 0.1)
        places = Patches.points(distances, bearings, np.zeros(40))
        formula, bound = site.ratio(places), replace(site, near_field=True).ratio(places)
        found.append(np.array([formula, np.maximum(formula, bound)]) / array.ratio(distances, height, tilt, bearings))
    return 10 * np.log10(np.hstack(found))


def test_the_exact_fields_give_one_dipole_its_known_gain():
    gain, cut = Collinear(1.0, np.zeros(1), np.ones(1)).gain_and_cut()
    assert (gain, cut[39]) == pytest.approx((1.641, 3.0), abs=0.02)


@pytest.mark.parametrize("declared", [True, slow(False)])
def test_the_bound_is_never_1_db_low_nor_4_db_high_in_the_median(declared):
    formula, bound = errors(150, declared)
    assert formula.min() < -10
    assert bound.min() >= -1
    assert np.median(bound) <= 4


NEC = json.loads(Path(__file__).with_name("nec_wires.json").read_bytes())  # from tests/manual/wires.py


def errors_beside_nec(name):
    model = NEC[name]
    beams = (PatternBeam(0.0, 0.0, 0.0, joined(np.array(model["horizontal"]), np.array(model["vertical"]))),)
    gain, shape = 10 ** (model["dbi"] / 10), (model["wavelength"], model["length"], model["is_level"], 0.0)
    site = Site([Source(0, 0, 0, gain / (40 * np.pi), Weights(1, 0, 0), beams, gain, *shape)], HEIGHTS, 20, 30, 0.1)
    east, north, height = np.array(model["places"]).T
    places = Patches.points(np.hypot(east, north), np.arctan2(east, north), -height)
    formula, bound = site.ratio(places), replace(site, near_field=True).ratio(places)
    return 10 * np.log10(np.array([formula, np.maximum(formula, bound)]) / model["mean_densities"])


def within_3_wavelengths(name):
    return np.linalg.norm(NEC[name]["places"], axis=1) < 3 * NEC[name]["wavelength"]


@pytest.mark.parametrize("name", NEC)
def test_the_bound_holds_for_yagis_and_wires(name):
    formula, bound = errors_beside_nec(name)
    assert formula.min() < -10
    assert bound[within_3_wavelengths(name)].min() >= -1.5
    assert bound.min() >= -5  # farther out, in the null off the ends of level elements
    assert np.median(bound) <= 10


@pytest.mark.parametrize("azimuth", [None, 0.0, 130.0])
def test_no_place_in_a_patch_exceeds_its_bound_beside_a_level_wire(azimuth):
    chance, model = np.random.default_rng(2), NEC["Wire, level, 5λ/4, 21 MHz"]
    cuts = joined(np.array(model["horizontal"]), np.array(model["vertical"]))
    beams = () if azimuth is None else (PatternBeam(azimuth, 0.0, 0.0, cuts),)
    site = Site(
        [Source(3, -2, 5, 1, Weights(1, 0, 0), beams, 3, 14, 18, True, azimuth)], HEIGHTS, 20, 30, 0.1, True, True
    )
    radius, bearing, depth, angle = chance.uniform((1, 0, 0, 0), (25, 6.3, 1, 0.1), (500, 4)).T
    bounds = site.ratio(Patches(radius, bearing, depth, angle, np.zeros(500)))
    for out, around in chance.uniform(-1, 1, (10, 2)):
        inside = Patches.points(radius + out * depth, bearing + around * angle, np.zeros(500))
        assert (site.ratio(inside) <= bounds * (1 + 1e-9)).all()


@pytest.mark.parametrize(
    ("keys", "place", "warns"),
    [
        # λ/2π is 6.82 m, and the wire is 6 m over a head: 3.24 m to the side, or past an end.
        ({"orientation": "level", "azimuth": "0 deg"}, {"at": ["13.2 m", "0 m"]}, True),
        ({"orientation": "level", "azimuth": "0 deg"}, {"at": ["13.3 m", "0 m"]}, False),
        ({"orientation": "level", "azimuth": "90 deg"}, {"at": ["3.2 m", "9 m"]}, True),
        ({"orientation": "level", "azimuth": "90 deg"}, {"at": ["3.3 m", "9 m"]}, False),
        ({"orientation": "level", "azimuth": "40 deg"}, {"from": "13.2 m"}, True),
        ({"orientation": "level", "azimuth": "40 deg"}, {"from": "13.3 m"}, False),
        ({"orientation": "level"}, {"at": ["0 m", "13.2 m"]}, True),
        ({}, {"at": ["6.8 m", "0 m"]}, True),
        ({}, {"at": ["6.9 m", "0 m"]}, False),
    ],
)
def test_the_reactive_field_lies_along_a_wire(keys, place, warns):
    site = station(emitter("7 MHz", position=(0, 0, 8), length="20 m", **keys), accessible=[place])
    assert [doubt.code for doubt in verdict(site, RULE).doubts] == ["reactive-field"] * warns


@pytest.mark.parametrize(("vertical", "down", "expected"), [(30, 15, 12 + 3), (31, 15.5, 12)])
def test_a_wide_beam_counts_only_the_larger_of_its_cuts(vertical, down, expected):
    beam, down = SectorBeam(0.0, 0.0, 0.0, 60, vertical), np.array([[down]], float)
    assert beam.close_by.least(np.array([60.0]), np.zeros(1), down, down) == pytest.approx(expected)


DISH = emitter("18 GHz", "0.1 W", (0, 0, 1.5), gain="38.5 dBi", model="itu-r-f.699", length="0.6 m", azimuth="0 deg")


def test_a_formula_that_is_over_the_limit_where_the_bound_is_not_needs_measuring():
    site = station(DISH, at=(0, 1.5))
    result = verdict(site, RULE)
    assert (result.status, [doubt.code for doubt in result.doubts]) == ("incomplete", ["near-field"])
    assert result.value.value > 100 > result.details["near_field_ratio"].value
    assert verdict(changed(site, measured=[profile("0.3 mW/cm2", "18 GHz", (0, 1.5))]), RULE).status == "pass"
    assert verdict(changed(site, emitters__0__power="0.2 W"), RULE).status == "fail"


PANEL = {"model": "sector", "beamwidth": "65 deg", "vertical_beamwidth": "7 deg", "azimuth": "0 deg"}


@pytest.mark.parametrize(
    ("power", "keys"),
    [
        ("60 W", PANEL | {"gain": "17 dBi", "length": "14 m"}),  # 1.4 m was meant
        ("80 W", {"gain": "8 dBi", "length": "14 m"}),
        ("5 W", PANEL | {"gain": "30 dBi", "beamwidth": "360 deg"}),
    ],
)
def test_a_length_or_beamwidth_at_odds_with_the_gain_does_not_soften_a_fail(power, keys):
    assert verdict(station(emitter("3500 MHz", power, (0, 0, 1.5), **keys), at=(0, 3)), RULE).status == "fail"


def test_a_length_does_not_soften_the_fail_of_a_buried_station():
    source = emitter("3500 MHz", "1 W", (0, 0, -0.15), gain="8 dBi", length="1 m")
    handhole = {"size": "H1-6", "material": "concrete", "cover": "frp"}
    site = station(source, installation="buried", handhole=handhole)
    result = verdict(site, RULE)
    assert (result.status, result.value.value > 100) == ("fail", True)


@pytest.mark.parametrize("near_field", [False, True])
def test_a_set_of_beams_gives_the_highest_of_its_members(near_field):
    beams = [SectorBeam(turn, tilt, 0, 65, high) for turn in (0, 90) for tilt in (0, 8) for high in (7, 9, 40)]
    source = Source(1, 2, 4, 1, Weights(1, 0, 0), tuple(beams), 50, 0.15)
    site = Site([source], HEIGHTS, 20, 30, 0.1, near_field=near_field)
    patches = Patches(*np.random.default_rng(3).uniform((1, 0, 0, 0, 0), (25, 6.3, 1, 0.1, 2), (200, 5)).T)
    singly = [site.density(source._replace(beams=(beam,)), patches) for beam in beams]
    assert site.density(source, patches) == pytest.approx(np.max(singly, axis=0))


def test_a_lesser_excess_elsewhere_still_fails():
    whip = emitter(power="60 W", position=(50, 0, 2.7))
    places = [{"at": ["0 m", "1.5 m"]}, {"at": ["50 m", "0 m"]}]
    assert 100 < verdict(station(whip, accessible=places), RULE).value.value < 200
    result = verdict(station(DISH, whip, accessible=places), RULE)
    assert (result.status, result.details["worst_y"].value) == ("fail", pytest.approx(1.5))


def test_the_guard_band_and_the_tightest_margin_take_the_bound():
    site = station(emitter(power="1 W", gain="3 dBi", position=(0, 0, 3.5), length="3 m"), at=(0.2, 0))
    result = verdict(site, RULE)
    left = -10 * np.log10(result.details["near_field_ratio"].value / 100)
    assert 0 < left < result.margin.value - 1
    assert result.details["bound_margin"].value == pytest.approx(left)
    assert tightest_margin([result]) == (pytest.approx(left), RULE)
    assert [verdict(site, RULE, guard_band=left + step).marginal for step in (-0.01, 0.01)] == [False, True]


def test_a_collinear_that_is_over_the_limit_does_not_pass():
    array = Collinear.of(0.375, 8, 0.85)
    gain, cut = array.gain_and_cut()
    name = pattern_file("p.msi", np.zeros(360), cut, f"GAIN {10 * np.log10(gain):.2f} dBi")
    watts = 1.3 / array.ratio(np.array([0.5]), 2.8)[0]
    source = emitter("800 MHz", f"{watts:.1f} W", (0, 0, 2.8), gain=None, pattern=name, azimuth="0 deg")
    result = verdict(station(source, at=(0.5, 0), reflection="none"), RULE)
    assert (result.status, [doubt.code for doubt in result.doubts]) == ("incomplete", ["near-field"])
    assert result.details["fence_distance"].value > 0.5


def test_a_long_antenna_without_a_pattern_has_a_near_field():
    site = station(emitter(power="60 W", gain="3 dBi", position=(0, 0, 3.5)), at=(0.2, 0))
    assert verdict(site, RULE).status == "pass"
    result = verdict(changed(site, emitters__0__length="3 m"), RULE)
    assert [doubt.code for doubt in result.doubts] == ["near-field"]
    assert result.details["fence_distance"].value > 0.2


LONG = emitter("800 MHz", "100 W", (0, 0, 3.2), **SECTOR)


def test_the_near_field_is_settled_by_a_profile_at_its_own_hot_spot():
    site = station(LONG | {"power": "30 W"}, accessible=[{"from": "1 m"}])
    result = verdict(site, RULE)
    assert [doubt.code for doubt in result.doubts] == ["near-field"]
    by_formula = [round(result.details[key].value, 2) for key in ("worst_x", "worst_y")]
    for place, status in ((by_formula, "incomplete"), ((0, 1), "pass")):
        assert verdict(changed(site, measured=[profile("0.1 mW/cm2", "800 MHz", place)]), RULE).status == status


def test_measuring_the_place_that_fails_leaves_the_near_field_of_another_open():
    site = station(LONG, accessible=[{"at": ["0 m", "1 m"]}, {"at": ["0 m", "9 m"], "floor": "2 m"}])
    in_the_beam = profile("0.2 mW/cm2", "800 MHz", (0, 9)) | {"floor": "2 m"}
    assert verdict(changed(site, measured=[in_the_beam]), RULE).status == "fail"
    both = [in_the_beam, profile("0.2 mW/cm2", "800 MHz", (0, 1))]
    assert verdict(changed(site, measured=both), RULE).status == "pass"


if __name__ == "__main__":
    for declared in (True, False):
        for name, error in zip(("formula", "with the bound"), errors(900, declared), strict=True):
            print(f"{name}, length {declared=}:", np.percentile(error, [0, 10, 50, 90]).round(1))
    for name in NEC:
        formula, bound = errors_beside_nec(name)
        print(
            name, np.round([formula.min(), bound[within_3_wavelengths(name)].min(), bound.min(), np.median(bound)], 1)
        )
