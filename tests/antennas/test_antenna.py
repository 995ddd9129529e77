from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from compliance.errors import InputError
from compliance.readers.patterns import read_pattern
from tests.support import emitter, station, verdict
from tests.support.antenna_cuts import SECTOR, lobe, pattern_file

pytestmark = pytest.mark.usefixtures("here")


RULE = "station.exposure"


def gain_at(turn, **keys):
    """In dBi, on the horizon."""
    place = [round(5000 * f(np.radians(turn)), 6) for f in (np.sin, np.cos)]
    bare, fitted = (station(emitter(position=(0, 0, 1), **each), at=place) for each in ({}, keys))
    return verdict(bare, RULE).margin.value - verdict(fitted, RULE).margin.value


def test_a_declared_sector_is_3_db_down_at_half_its_width():
    assert [gain_at(turn, **SECTOR) for turn in (0, 32.5, -65, 180)] == approx([17, 14, 5, -13], abs=0.01)


@pytest.mark.parametrize("given", [["left.msi", "right.msi"], "*.msi"])
def test_of_several_files_the_highest_gain_counts_in_each_direction(given):
    pattern_file("left.msi", lobe(40, -40), lobe(60), "GAIN 17 dBi")
    pattern_file("right.msi", lobe(20, 40), lobe(60), "GAIN 24 dBi")
    gains = [gain_at(turn, pattern=given, azimuth="0 deg", gain=None) for turn in (-40, -20, 30, 40, 180)]
    assert gains == approx([17, 14, 21, 24, -6], abs=0.01)


def test_a_cut_that_never_reaches_0_db_is_shifted():
    name = pattern_file("p.msi", lobe(60) + 4, lobe(60) + 7)
    assert gain_at(30, pattern=name, azimuth="0 deg", gain=None) == approx(14, abs=0.01)


@pytest.mark.parametrize(
    ("horizontal", "vertical", "header", "credited"),
    [
        *((lobe(65), lobe(20, peak), "", abs(peak) <= 45) for peak in (45, 46, -45, -46)),
        (lobe(65), 30 - lobe(120), "", False),
        *((lobe(65), lobe(7, peak), "ELECTRICAL_TILT 6", peak >= 0) for peak in (6, 0, -1, -6)),
        *((lobe(65), lobe(7, peak), "ELECTRICAL_TILT -6", peak < 0) for peak in (6, -6)),
        *((np.minimum(lobe(65) + less, lobe(65, 180)), lobe(7), "", less <= 3) for less in (3, 3.01)),
        (lobe(65), lobe(7, 180), "", False),
        *((lobe(65), np.minimum(lobe(7) + less, lobe(7, 180)), "", less <= 3) for less in (3, 3.01)),
        *((lobe(65), lobe(7), f"FREQUENCY {f}", 2625 <= f <= 4375) for f in (2624, 2625, 4375, 4376)),
    ],
)
def test_an_implausible_pattern_earns_no_credit(horizontal, vertical, header, credited):
    name = pattern_file("p.msi", horizontal, vertical, f"GAIN 17 dBi\n{header}")
    gain = gain_at(90, pattern=name, azimuth="0 deg", gain=None)
    assert gain < 0 if credited else gain == approx(17)


def test_a_file_gain_of_0_dbi_is_a_gain_too():
    name = pattern_file("p.msi", np.zeros(360), np.zeros(360), "GAIN 0 dBi")
    result = verdict(station(emitter(power="1000 W", gain="-3 dBi", pattern=name, azimuth="0 deg")), RULE)
    assert [doubt.code for doubt in result.doubts] == ["gain-below-pattern"]


def test_a_steered_beam_with_a_null_at_0_degrees_and_a_grating_lobe_is_plausible():
    name = pattern_file("p.msi", np.minimum.reduce([lobe(12, 50), lobe(12, -60) + 1, lobe(40, 180) + 20]), lobe(7))
    assert gain_at(20, pattern=name, azimuth="0 deg", gain=None) == approx(-13, abs=0.01)


def test_a_steered_beam_keeps_its_gain_where_its_vertical_cut_runs_through_the_null():
    name = pattern_file("p.msi", lobe(12, 50), np.minimum(lobe(7) + 12, lobe(7, 180)))
    assert [gain_at(turn, pattern=name, azimuth="0 deg", gain=None) for turn in (50, 56)] == approx([17, 14], abs=0.01)


def beam_table(*horizontals):
    def diagram(plane, cut):
        return f"{plane} 0 360 " + " ".join(f"{angle} {level}" for angle, level in enumerate(cut))

    rows = (f"beam {n}\t17\t2 {diagram(0, cut)} {diagram(1, lobe(7))} 0" for n, cut in enumerate(horizontals))
    return "\n".join(["Name\tGain\tPattern", *rows]).encode()


def test_only_rounding_may_take_an_attenuation_under_zero():
    for under in (1e-15, 0.05):
        assert read_pattern(beam_table(lobe(65) - under))[0].horizontal[0].tolist() == [0, 0]
    with pytest.raises(InputError):
        read_pattern(beam_table(lobe(65) - 0.06))


def test_an_implausible_beam_of_a_set_is_named_by_its_row():
    Path("set.txt").write_bytes(beam_table(lobe(65), lobe(65, 180), lobe(20, 40)))
    source = emitter(power="1000 W", position=(0, 0, 12), pattern="set.txt", azimuth="0 deg", gain=None)
    (doubt,) = verdict(station(source, at=(0, 10)), RULE).doubts
    assert "set.txt, row 3 (beam 1): " in doubt.message
    assert doubt.message.count("row ") == 1
