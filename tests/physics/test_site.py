"""The near-field bound against the exact fields of dipole arrays, and what settles it.

`python -m tests.physics.test_site` prints the figures in docs/validation.md.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pytest

from compliance.physics.beams import PatternBeam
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
