import math

import numpy as np
import pytest
from pytest import approx

from tests.support import changed, error, outcome, results, template, verdict
from tests.support.local_5g import FREQUENCY
from tests.support.stations import db

RULE = "coexistence.interference"
STUDY = template(
    "coexistence",
    interferer={"frequency": FREQUENCY, "power": "-10 dBm", "bandwidth": "10 MHz", "antenna": {"gain": "0 dBi"}},
    path={"distance": "100 m"},
    victim={
        "antenna": {"gain": "0 dBi"},
        "bandwidth": "100 MHz",
        "noise_figure": "3.8 dB",
        "criterion": {"level": "-100 dBm/MHz"},
    },
)  # the interference is -100 dBm/MHz, or -90 dBm in all, and so is the noise


@pytest.mark.parametrize(
    ("changes", "margin"),
    [
        ({}, 0),
        ({"interferer__power": "-23 dBm/100kHz"}, -7),
        ({"interferer__mask_offset": "-30 dB"}, 30),
        ({"interferer__count": 1000, "interferer__activity": "1 %"}, -10),
        ({"interferer__antenna": {"model": "ieee-802.15.3c", "beamwidth": "30 deg", "off_axis": "15 deg"}}, -12.92),
        ({"victim__antenna__gain": "17 dBi", "victim__feeder_loss": "5 dB"}, -12),
        ({"path__losses": ["1 dB", "2 dB"], "path__absorption": "15 dB/km"}, 4.5),
        ({"victim__criterion": {"level": "-150 dBm/Hz"}}, 10),
        ({"victim__criterion": {"level": "-89 dBm"}}, 1),
        ({"victim__criterion": {"inr": "-6 dB"}}, -6),
        ({"victim__criterion": {"inr": "-6 dB"}, "victim__bandwidth": "1 MHz"}, -16),
        (
            {"victim__criterion": {"inr": "-6 dB"}, "interferer__power": "-20 dBm/MHz", "interferer__bandwidth": None},
            -16,
        ),
        ({"victim__criterion": {"cnr": "10 dB", "wanted": "-70 dBm"}}, 10 - db(2)),
    ],
)
def test_margin_and_separation(changes, margin):
    study = changed(STUDY, **changes)
    result = verdict(study, RULE)
    assert (result.margin.value, result.details["required_improvement"].value) == approx((margin, -margin), abs=0.005)
    at_separation = changed(study, path__distance=f"{result.details['separation'].value!r} m")
    assert verdict(at_separation, RULE).margin.value == approx(0, abs=1e-6)
    assert verdict(changed(study, path__distance=None), RULE).details["separation"] == result.details["separation"]


def test_the_budget_adds_up_line_by_line():
    building = {"class": "traditional", "probability": "50 %"}
    result = verdict(changed(STUDY, interferer__count=3, path__building=building, path__absorption="9 dB/km"), RULE)
    names, values, _ = zip(*result.tables[0].rows, strict=True)
    total = names.index("= interference")
    assert sum(values[:total]) == approx(values[total]) == result.value.value
    assert -result.details["entry_loss"].value in values


def test_noise_alone_can_break_a_cnr():
    result = verdict(changed(STUDY, victim__criterion={"cnr": "10 dB", "wanted": "-85 dBm"}), RULE)
    assert (result.status, "separation" in result.details) == ("fail", False)


def test_a_radar_gives_the_wanted_level():
    radar = {"power": "30 dBm", "gain": "0 dBi", "cross_section": "1 m2", "range": "10 m"}
    echo = 30 - 60 - db(4 * math.pi * 100)  # free space out to the target, and spreading back
    result = verdict(changed(STUDY, victim__criterion={"cnr": "3 dB", "radar": radar}), RULE)
    assert result.limit.value == approx(echo - 3)


@pytest.mark.parametrize("absorption", [0, 15, 400])
def test_a_density_sums_the_ring(absorption):
    ring = changed(
        STUDY, interferer__density="200 /km2", path__outer_distance="5 km", path__absorption=f"{absorption} dB/km"
    )
    radii = np.arange(100.0025, 5000, 0.005)
    summed = (200e-6 * 2 * np.pi * radii * 0.005 * (100 / radii) ** 2 * 10 ** (-absorption * radii / 1e4)).sum()
    result = verdict(ring, RULE)
    assert result.margin.value == approx(-db(summed), abs=1e-3)
    if absorption < 100:
        assert outcome(changed(ring, path__distance=f"{result.details['separation'].value!r} m"), RULE) == ("pass", 0)
    assert outcome(changed(ring, path__outer_distance=None), RULE) == ("incomplete", None)


def test_presets_are_open_to_override():
    victims = [
        {"preset": "xgp-base"},
        {"preset": "xgp-base", "feeder_loss": "0 dB", "criterion": {"level": "-110 dBm/MHz"}},
        {"preset": "entrance-link", "antenna": {"off_axis": "90 deg"}},
        {"preset": "fpu", "antenna": {"gain": "0 dBi"}},
        {"preset": "fpu", "criterion": {"cnr": "3 dB"}, "name": "half done"},
    ]
    assert error(changed(STUDY, victim=victims))[0] == "/victim/4/criterion"
    margins = [r.margin.value for r in results(changed(STUDY, victim=victims[:4]), RULE)]
    assert margins == approx([-26, -27, -89.65 - 10 + 90 + 7.1, -86.44 - 20 + 90], abs=0.01)


def test_the_worst_cell_of_a_sweep_decides():
    sweep = {"power": ["-30 dBm", "-20 dBm"], "beamwidth": ["60 deg", "30 deg"], "off_axis": ["15 deg", "90 deg"]}
    study = changed(STUDY, sweep=sweep, interferer__power=None, interferer__antenna={"model": "ieee-802.15.3c"})
    result = verdict(study, RULE)
    assert (result.status, result.margin.value) == ("fail", approx(10 - 12.92, abs=0.005))
    assert "-20 dBm, 30 deg, 15 deg" in result.message
    assert result.tables[1].rows[2] == [
        "30 deg",
        "15 deg",
        approx(44.26, abs=0.02),
        approx(result.details["separation"].value),
    ]


@pytest.mark.parametrize(
    ("changes", "pointer"),
    [
        ({"victim": {"preset": "xgp"}}, "/victim/preset"),
        ({"victim__criterion__inr": "-10 dB"}, "/victim/criterion"),
        ({"victim__antenna__off_axis": "10 deg"}, "/victim/antenna"),
        ({"sweep": {"power": ["1 dBm"]}}, "/interferer/power"),
        ({"sweep": {"power": ["1 dBm"] * 200, "off_axis": ["1 deg"] * 101}}, "/sweep"),
        ({"interferer__count": 2, "interferer__density": "1 /km2"}, "/interferer/count"),
        ({"path__outer_distance": "1 km"}, "/path/outer_distance"),
        ({"path__building": {"class": "traditional", "probability": "100 %"}}, "/path/building/probability"),
        (
            {"path__building": {"class": "traditional", "probability": "5 %"}, "interferer__frequency": "1 MHz"},
            "/path/building",
        ),
    ],
)
def test_a_study_that_makes_no_sense_is_invalid(changes, pointer):
    assert error(changed(STUDY, **changes))[0] == pointer


OWN_RADAR = {"power": "3 mW", "gain": "31.056 dBi", "cross_section": "10 m2", "range": "120 m"}


@pytest.mark.parametrize(
    ("keys", "lost"),
    [
        ({"antenna": {"beamwidth": "15 deg"}}, 4 * db(math.sin(math.radians(7.5)) / math.sin(math.radians(2.6)))),
        ({"antenna": {"model": "itu-r-f.699", "gain": "21.056 dBi"}}, 20),
        ({"antenna": {"off_axis": "5 deg"}}, 0),
        ({"antenna": {"gain": "0 dBi"}}, 0),
        ({"antenna": {"beamwidth": "15 deg"}, "criterion": {"radar": OWN_RADAR}}, 0),
    ],
)
def test_the_echo_of_a_presets_radar_follows_its_beam(keys, lost):
    plain, other = (verdict(changed(STUDY, victim={"preset": "car-radar", **each}), RULE) for each in ({}, keys))
    assert plain.limit.value - other.limit.value == approx(lost, abs=0.01)
