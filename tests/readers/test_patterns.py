import random
from contextlib import suppress

import numpy as np
import pytest
from pytest import approx

from compliance.errors import InputError
from compliance.readers.patterns import read_pattern
from tests.support.strategies import damaged, fuzz

pytestmark = pytest.mark.usefixtures("here")

# Clockwise and downward: the beam is 6° below the horizon.
ACROSS = {0: 0, 90: 10, 180: 25, 270: 20}
UPRIGHT = {0: 3, 6: 0, 90: 15, 180: 25, 270: 28, 354: 12}
AZIMUTH = {-180: -25, -90: -20, 0: 0, 90: -10, 180: -25}
ELEVATION = {-180: -25, -90: -15, -6: 0, 0: -3, 6: -12, 90: -28, 180: -25}


def msi(header="NAME test\nGAIN 0 dBi"):
    cuts = (("HORIZONTAL", ACROSS), ("VERTICAL", UPRIGHT))
    return f"{header}\n" + "".join(
        f"{name} {len(cut)}\n" + "".join(f"{a} {v}\n" for a, v in cut.items()) for name, cut in cuts
    )


def atoll(*rows, cross="0"):
    across, upright = (" ".join(f"{a} {v}" for a, v in cut.items()) for cut in (ACROSS, UPRIGHT))
    titles = "Name\tGain (dBi)\tPattern\tPattern Electrical Tilt (°)\tMin Frequency (MHz)\tMax Frequency (MHz)\n"
    return titles + "".join(
        f"panel\t{gain}\t2 0 0 4 {across} 1 0 6 {upright} {cross}\t{tilt}\t{low}\t{high}\n"
        for gain, tilt, low, high in rows or [(17.5, 6, 1710, 2690)]
    )


def nsma_cut(plane, points, polarisation="V/V"):
    rows = "".join(f"{a},{v},\n" for a, v in points.items())
    return f"PATCUT:,{plane}\nPOLARI:,{polarisation}\nNUPOIN:,{len(points)}\n{rows}"


def nsma(azimuth=AZIMUTH, elevation=ELEVATION, units="DBI/DBR", tilt="6.0,0.5", more=""):
    header = f"REVNUM:,NSMA WG16.99.050\nGUNITS:,{units}\nMDGAIN:,15.0,0.5 ! typical\nELTILT:,{tilt}\nPATFRE:,851\n"
    return f"{header}{nsma_cut('AZ', azimuth)}{nsma_cut('EL', elevation)}{more}ENDFIL:,EOF\n"


def one(text, encoding="utf-8"):
    (pattern,) = read_pattern(text.encode(encoding))
    return pattern


def at(cut, *angles):
    return np.interp(angles, cut[:, 0], cut[:, 1], period=360).tolist()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932", "cp1252"])
@pytest.mark.parametrize("text", [msi("TILT 6"), atoll(), nsma()], ids=["msi", "atoll", "nsma"])
def test_every_format_puts_the_beam_below_the_horizon(text, encoding):
    pattern = one(text.replace("\n", "\r\n"), encoding)
    assert dict(pattern.vertical.tolist()) == UPRIGHT
    assert pattern.electrical_tilt == 6


@pytest.mark.parametrize(
    ("header", "tilt"),
    [
        *[(line, 6) for line in ("ELECTRICAL_TILT 6", "Electrical Tilt: 6.0 deg", "ELECTRICAL_TILT 6 fixed")],
        *[(line, 6) for line in ("TILT 6", "TILT ELECTRICAL 6", "TILT 6° ELECTRICAL", "TILT 6T", "TILT T06")],
        ("NAME panel_1845_06T_y1\nTILT ELECTRICAL", 6),
        ("TILT 2\nTILT 2\nELECTRICAL_TILT 6", 6),
        ("ELECTRICAL_TILT -2,5", -2.5),
        *[(line, None) for line in ("TILT MECHANICAL 6", "TILT 6 MECHANICAL", "MECHANICAL_TILT 6", "TILT 2-12")],
        *[(line, None) for line in ("NAME 8T8R", "NAME a_06T\nTILT MECHANICAL", "ELECTRICAL_TILT 2 - 12")],
    ],
)
def test_msi_gives_only_an_electrical_tilt(header, tilt):
    assert one(msi(header)).electrical_tilt == tilt


@pytest.mark.parametrize("band", ["1710-2690", "1710 MHz ~ 2690 MHz", "1.71 to 2.69 GHz"])
@pytest.mark.parametrize(("mhz", "other"), [(1367, True), (1369, False), (1710, False), (3586, False), (3587, True)])
def test_another_band_is_a_quarter_beyond_the_edge_of_a_range(band, mhz, other):
    assert one(msi(f"FREQUENCY {band}")).is_for_another_band(mhz * 1e6) == other


@pytest.mark.parametrize("text", [atoll(), atoll().replace("\t", ";").replace(".", ","), atoll(cross="")])
def test_atoll_runs_clockwise_in_dbi(text):
    assert dict(one(text).horizontal.tolist()) == ACROSS
    assert one(text).gain == 17.5


def test_atoll_has_a_pattern_in_each_row():
    patterns = read_pattern(atoll((15, 2, 800, 900), (18, 8, "2,000", "2 200")).encode())
    assert [(p.gain, p.electrical_tilt, p.frequency) for p in patterns] == [(15, 2, 850e6), (18, 8, 2100e6)]


def test_cross_polar_power_adds():
    cross = nsma_cut("AZ", {-180: -25, 0: -40, 180: -25}, "V/H")
    for text in (nsma(more=cross), atoll(cross="1 0 0 4 0 40 90 40 180 25 270 40")):
        assert at(one(text).horizontal, 0, 180) == approx([0, 21.99], abs=0.01)


def test_nsma_takes_the_stronger_port():
    other = nsma_cut("AZ", {-180: -18, 0: 0, 180: -18}, "H/H")
    assert at(one(nsma(more=other)).horizontal, 180) == [18]


def test_nsma_azimuth_is_read_both_ways():
    assert at(one(nsma()).horizontal, 90, 270) == [10, 10]


@pytest.mark.parametrize("tilt", ["", "0", "-6"])
def test_nsma_elevation_is_read_both_ways_unless_a_downtilt_confirms_it(tilt):
    assert at(one(nsma(tilt=tilt)).vertical, 6, -6, 90, -90) == [0, 0, 15, 15]


def test_nsma_half_circles_are_completed():
    pattern = one(nsma({0: 0, 90: -10, 180: -25}, {a: v for a, v in ELEVATION.items() if abs(a) <= 90}))
    assert at(pattern.vertical, 6, 174, 186) == [0, 0, 12]
    assert at(pattern.horizontal, 270) == [10]


@pytest.mark.parametrize(
    ("units", "peak", "back", "gain"),
    [
        ("DBD/DBR", 0, -20, 17.15),
        ("DBI/DBI", 16, -4, 16),
        ("DBI/DBD", 14, -6, 16.15),
        ("DBD/DBI", 16, -4, 17.15),
        ("DBI/LIN", 1, 0.01, 15),
    ],
)
def test_nsma_units(units, peak, back, gain):
    cut = {-180: back, 0: peak, 180: back}
    pattern = one(nsma(cut, cut, units))
    assert [pattern.gain, *at(pattern.horizontal, 0, 180)] == approx([gain, 0, 20], abs=0.01)


def test_nsma_has_a_pattern_for_each_frequency():
    more = "PATFRE:,1900\n" + nsma_cut("H", {-180: -9, 0: 0, 180: -9}) + nsma_cut("V", ELEVATION)
    patterns = read_pattern(nsma(more=more).encode())
    assert [(p.frequency, *at(p.horizontal, 180)) for p in patterns] == [(851e6, 25), (1900e6, 9)]


@pytest.mark.parametrize(
    ("write", "old", "new", "cause", "line"),
    [
        (msi, "\n90 10\n", "\n90 NaN\n", "not a number", 5),
        (msi, "\n90 10\n", "\n90 -1\n", "positive dB", 5),
        (msi, "\n90 10\n", "\n90\n", "an angle and an attenuation", 5),
        (msi, "\n90 10\n", "\n", "3 rows, not 4", 3),
        (msi, "0 dBi", "high", "GAIN is not", 2),
        (msi, "VERTICAL", "VERT", "needs a HORIZONTAL and a VERTICAL", None),
        (atoll, " 90 10", " 90 -10", "positive dB", 2),
        (atoll, " 90 10", " 90 NaN", "not a number", 2),
        (atoll, " 354 12", "", "cut short: its vertical diagram has 5 points, not 6", 2),
        (atoll, "2 0 0 4", "2 0 0 1e999", "its horizontal diagram", 2),
        (atoll, "\t2 0 0 4", "\t\t2 0 0 4", "cell is empty", 2),
        (atoll, " 1 0 6", " 1 180 6", "through the beam", 2),
        (atoll, "panel", '"panel', "quotes", 3),
        (nsma, "90,-10", "90,10", "out of range", 12),
        (nsma, "DBI/DBR", "DBI", "GUNITS", 2),
        (nsma, "ENDFIL:,EOF\n", "", "cut short", 24),
        (nsma, "NUPOIN:,5", "NUPOIN:,9", "5 rows, not 9", 6),
        (nsma, "PATCUT:,EL", "PATCUT:,AZ", "no co-polar EL", 6),
        (nsma, "V/V", "V/H", "no co-polar AZ", 6),
        (nsma, "PATCUT:,EL", "PATCUT:,045", "045 cannot be read", 14),
        (nsma, "-180,-25,\n-90,-20", "-20,-25,\n-10,-20", "round the circle", 6),
    ],
)
def test_a_broken_pattern_is_refused(write, old, new, cause, line):
    with pytest.raises(InputError, match=cause) as refusal:
        read_pattern(write().replace(old, new).encode())
    assert refusal.value.line == line


@pytest.mark.parametrize("write", [atoll, nsma])
def test_a_damaged_file_is_refused_or_gives_sound_cuts(write):
    chance, text = random.Random(1), write()
    for _ in range(300):
        start = chance.randrange(len(text))
        damaged = text[:start] + chance.choice(["", *'-9e,\t\n"\0']) + text[start + chance.randrange(4) :]
        with suppress(InputError):
            for pattern in read_pattern(damaged.encode()):
                for cut in (pattern.horizontal, pattern.vertical):
                    assert np.isfinite(cut).all()
                    assert cut.min() >= 0


@fuzz(
    damaged(
        [
            b"NAME x\nFREQUENCY 900\nGAIN 3 dBd\nHORIZONTAL 4\n0 0\n90 3\n180 9\n270 3\n"
            b"VERTICAL 4\n0 0\n90 9\n180 9\n270 9\n"
        ]
    )
)
def test_fuzz_patterns(data):
    with suppress(InputError):
        for found in read_pattern(data):
            assert min(found.horizontal.min(), found.vertical.min()) >= 0


@pytest.mark.parametrize(
    "header",
    ["GAIN: 17 dBi\nFREQUENCY: 900", "Gain=17dBi\nFrequency = 900 MHz", "GAIN (dBi) 17\nFREQUENCY [GHz]: 0.9"],
)
@pytest.mark.parametrize("between", [" ", ","])
def test_msi_keys_may_have_a_separator_or_a_unit_and_rows_a_comma(header, between):
    cut = "0 0\n90 12.5\n180 25\n270 12\n".replace(" ", between)
    (pattern,) = read_pattern(f"{header}\nHORIZONTAL: 4\n{cut}VERTICAL 4\n{cut}".encode())
    assert (pattern.gain, pattern.frequency, pattern.vertical[1].tolist()) == (17, 900e6, [90, 12.5])


@pytest.mark.parametrize("blank", ["GAIN", "GAIN\t", "GAIN:", "GAIN dBi", "GAIN (dBd)"])
def test_a_blank_msi_gain_is_left_to_the_declaration(blank):
    assert one(msi(f"{blank}\nFREQUENCY")).gain is None


def test_other_msi_keys_may_begin_with_the_same_word():
    pattern = one(msi("Horizontal Beamwidth 65\nVERTICAL HPBW: 7\nGAIN 17 dBi\nGAIN UNIT dBi"))
    assert (pattern.gain, dict(pattern.horizontal.tolist())) == (17, ACROSS)
