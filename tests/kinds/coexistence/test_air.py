import math

import numpy as np
import pytest
from pytest import approx

from compliance.physics import gaseous_absorption
from tests.manual import published
from tests.support import changed, error, template, verdict

RULE = "coexistence.interference"
CLEAR = -20 * math.log10(4 * math.pi * 1000 * 64.8e9 / 299_792_458)  # dBm/MHz at the victim, with no absorption
STUDY = template(
    "coexistence",
    interferer={"frequency": "64.8 GHz", "power": "0 dBm/MHz", "antenna": {"gain": "0 dBi"}},
    path={"distance": "1 km"},
    victim={"antenna": {"gain": "0 dBi"}, "criterion": {"level": f"{CLEAR} dBm/MHz"}},
)
FIELD = {"frequency": "64.8 GHz", "field_strength": {"level": "84.77 dBuV/m/MHz", "distance": "10 m"}}  # 0 dBm/MHz


@pytest.mark.parametrize(
    ("absorption", "margin", "notes"),
    [
        (None, 0, ["no absorption is counted; ITU-R P.676 gives 4.50 dB/km at sea level"]),
        ("itu-r-p.676", 4.497784, ["ITU-R P.676 gives 4.50 dB/km at sea level"]),
        ("ITU-R-P.676", 4.497784, ["ITU-R P.676 gives 4.50 dB/km at sea level"]),
        ("0 dB/km", 0, []),
        ("3 dB/km", 3, []),
    ],
)
def test_the_absorption_that_a_study_counts(absorption, margin, notes):
    result = verdict(changed(STUDY, path__absorption=absorption), RULE)
    assert (result.margin.value, list(result.notes)) == (approx(margin, abs=1e-6), notes)


@pytest.mark.parametrize(
    ("typed", "needed", "status", "warns"),
    [
        (6.5, 5, "pass", True),
        (6.49, 5, "pass", False),
        (15, 4.5, "pass", True),
        (15, 4.49, "pass", False),
        (15, 16, "fail", False),
    ],
)
def test_overclaimed_absorption_warns_only_if_the_pass_needs_it(typed, needed, status, warns):
    study = changed(STUDY, path__absorption=f"{typed} dB/km", victim__criterion__level=f"{CLEAR - needed} dBm/MHz")
    result = verdict(study, RULE)
    assert (result.status, [doubt.code for doubt in result.doubts]) == (status, ["absorption-overclaimed"] * warns)


WIDE = changed(STUDY, interferer__bandwidth="2160 MHz", path__absorption="itu-r-p.676")
ACROSS = gaseous_absorption(np.linspace(63.72e9, 65.88e9, 2001))


@pytest.mark.parametrize("study", [WIDE, changed(WIDE, interferer__bandwidth=None, victim__bandwidth="2160 MHz")])
@pytest.mark.parametrize("km", [1, 5])
def test_the_power_that_gets_through_a_wide_channel_is_averaged(study, km):
    result = verdict(changed(study, path__distance=f"{km} km"), RULE)
    absorbed = -10 * math.log10(np.mean(10 ** (-ACROSS * km / 10)))
    assert result.margin.value == approx(20 * math.log10(km) + absorbed, abs=0.02)
    assert "averaged" in result.notes[1]


RING = changed(WIDE, interferer__density="5 /km2", path__outer_distance="9 km")


def test_a_ring_is_averaged_over_the_channel():
    radii = np.arange(1000.5, 9000)
    through = np.mean(10 ** (-np.outer(radii, ACROSS[5::10]) / 10_000), axis=1)
    total = np.sum(5e-6 * 2 * math.pi * radii * (1000 / radii) ** 2 * through)
    assert verdict(RING, RULE).value.value == approx(CLEAR + 10 * math.log10(total), abs=0.02)


@pytest.mark.parametrize("study", [WIDE, RING, changed(WIDE, interferer__power=None, sweep={"power": ["50 dBm"]})])
def test_a_wide_channel_has_no_margin_at_its_separation(study):
    separation = verdict(study, RULE).details["separation"].value
    assert verdict(changed(study, path__distance=f"{separation} m"), RULE).margin.value == approx(0, abs=1e-6)


def test_overclaimed_absorption_is_held_to_the_whole_channel():
    # Over 5 km, the centre of the channel absorbs 22.5 dB, and the whole under 20.
    study = changed(WIDE, path={"distance": "5 km", "absorption": "15 dB/km"}, interferer__power="35 dBm/MHz")
    assert [doubt.code for doubt in verdict(study, RULE).doubts] == ["absorption-overclaimed"]


def test_less_absorption_helps_a_radar_near_its_interferer():
    study = changed(STUDY, path={"distance": "10 m", "absorption": "15 dB/km"}, victim={"preset": "car-radar"})
    margin = verdict(changed(study, interferer__power="40 dBm/MHz"), RULE).margin.value
    result = verdict(changed(study, interferer__power=f"{40 + margin - 0.01} dBm/MHz"), RULE)
    assert (result.status, list(result.doubts)) == ("pass", [])


@pytest.mark.parametrize(
    ("path", "warns"),
    [
        ({"distance": "100 km"}, False),
        ({"distance": "100.1 km"}, True),
        ({"elevation": "3 deg", "interferer_height": "1000 m"}, False),
        ({"elevation": "3 deg", "interferer_height": "1001 m"}, True),
    ],
)
def test_computed_absorption_is_for_sea_level(path, warns):
    study = changed(STUDY, path=path | {"absorption": "itu-r-p.676"}, interferer__power="60 dBm/MHz")
    result = verdict(study, RULE)
    assert (result.status, [doubt.code for doubt in result.doubts]) == ("pass", ["thin-air"] * warns)


@pytest.mark.parametrize(
    "heights", [{"interferer_height": "501.5 m"}, {"interferer_height": "500 m", "victim_height": "0 m"}]
)
def test_a_slant_path(heights):
    result = verdict(changed(STUDY, path={"elevation": "30 deg", **heights}), RULE)
    assert result.margin.value == approx(0, abs=1e-9)
    assert result.details["required_height"].value == approx(float(heights["interferer_height"][:-2]))
    assert result.details["horizontal_separation"].value == approx(500 * math.sqrt(3))


def test_an_elevation_alone_gives_the_height():
    result = verdict(changed(STUDY, path={"elevation": "30 deg"}), RULE)
    assert (result.status, result.pointer) == ("incomplete", "/path/interferer_height")
    assert "an interferer 501.5 m high" in result.help


def test_a_field_strength_is_an_eirp():
    total = changed(STUDY, interferer=FIELD, interferer__field_strength__level="104.77 dBuV/m")
    for study in (changed(STUDY, interferer=FIELD), changed(total, interferer__bandwidth="100 MHz")):
        assert verdict(study, RULE).margin.value == approx(0, abs=1e-9)
    assert verdict(total, RULE).pointer == "/interferer/bandwidth"


@pytest.mark.parametrize(
    ("changes", "pointer"),
    [
        ({"path__absorption": "p.676"}, "/path/absorption"),
        ({"path__absorption": "-1 dB/km"}, "/path/absorption"),
        ({"path__absorption": 15}, "/path/absorption"),
        ({"path__absorption": "itu-r-p.676", "interferer__frequency": "920 MHz"}, "/path/absorption"),
        ({"path__elevation": "30 deg"}, "/path/distance"),
        ({"path__interferer_height": "10 m"}, "/path"),
        ({"path": {"elevation": "0 deg"}}, "/path/elevation"),
        ({"path": {"elevation": "30 deg", "interferer_height": "1.5 m"}}, "/path/interferer_height"),
        ({"interferer__field_strength": FIELD["field_strength"]}, "/interferer/power"),
        ({"interferer": FIELD, "interferer__antenna": {"gain": "3 dBi"}}, "/interferer/antenna"),
        ({"interferer": FIELD, "interferer__field_strength__level": "0 dBm"}, "/interferer/field_strength/level"),
        ({"interferer": FIELD, "sweep": {"power": ["1 dBm"]}}, "/sweep/power"),
    ],
)
def test_what_a_study_cannot_mean(changes, pointer):
    assert error(changed(STUDY, **changes))[0] == pointer


def test_the_published_figures():
    margins, places = published.slant_paths()
    for comparison, tolerance in [
        (margins, 0.05),
        (places, 0.11),
        (published.measured_booster(), 0.06),
        (published.absorption(), 0.12),
    ]:
        printed, ours = zip(*comparison.pairs, strict=True)
        assert ours == approx(printed, abs=tolerance)
    assert published.entrance_link_turned().pairs == [(776, approx(764, abs=0.5))]


def test_the_crowd_template_sums_its_ring():
    ring = 200e-6 * 0.05 * (299_792_458 / 8.5e9) ** 2 / (8 * math.pi) * math.log(50_000 / 50)
    assert verdict(template("uwb-crowd"), RULE).value.value == approx(-41.3 - 12 + 10 * math.log10(ring))
