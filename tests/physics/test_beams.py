import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from compliance.physics.beams import PatternBeam, SectorBeam
from tests.support import emitter, station, verdict
from tests.support.antenna_cuts import DEGREES, joined, lobe, panel, pattern_file, sector_loss, turned

pytestmark = pytest.mark.usefixtures("here")


RULE = "station.exposure"
AZIMUTH = 70


@st.composite
def cuts(draw):
    chance = np.random.default_rng(draw(st.integers(0, 2**32)))
    kinds = {
        "panel": panel(chance),
        "split": (np.minimum(lobe(33, -30), lobe(33, 30)), panel(chance)[1]),
        "dish": (lobe(chance.uniform(1, 4), floor=50), lobe(2, floor=50)),
        "collinear": (chance.uniform(0, 1, 360), np.minimum(lobe(8, 3), lobe(8, 177))),
        "noise": chance.uniform(2, 40, (2, 360)),
    }
    return kinds[draw(st.sampled_from(list(kinds)))]


tilts = st.one_of(st.just(0), st.floats(-20, 20), st.floats(-90, 90))


def read(cut, angle):
    return np.interp(angle, DEGREES, cut - cut.min(), period=360)


def loss_towards(beam, bearing, depression):
    """`depression` has a row for each bearing."""
    return np.minimum(beam.least(bearing, np.zeros_like(bearing), depression, depression), 30)


def loss(beam, turn, down):
    """Towards directions that are given in the antenna's own frame."""
    turn, down = (grid.ravel() for grid in np.broadcast_arrays(turn, down))
    bearing, depression = turned(turn, down, -beam.tilt)
    return loss_towards(beam, bearing + beam.azimuth, depression[:, None])[:, 0]


def beam_of(pair, tilt):
    return PatternBeam(AZIMUTH, tilt, 0.0, joined(*pair))


def directions(widest=180, steepest=89):
    return np.random.default_rng(0).uniform((-widest, -steepest), (widest, steepest), (2000, 2)).T


@given(cuts(), tilts)
def test_tilt_turns_the_whole_antenna(pair, tilt):
    assert loss(beam_of(pair, tilt), *directions()) == approx(loss(beam_of(pair, 0), *directions()), abs=1e-4)


def test_tilt_lowers_the_beam_lifts_the_back_lobe_and_leaves_the_sides_level():
    beam = beam_of((np.zeros(360), np.minimum(lobe(8), lobe(8, 180))), 10)
    downs = np.arange(-30.0, 31)
    gains = -loss_towards(beam, AZIMUTH + np.array([0.0, 90, 180, 270]), np.tile(downs, (4, 1)))
    assert downs[gains.argmax(axis=1)].tolist() == [10, 0, -10, 0]


@given(cuts(), tilts)
def test_in_the_plane_of_the_boresight_the_vertical_cut_is_the_most(pair, tilt):
    down = np.linspace(-89.9, 89.9, 700)
    assert (loss(beam_of(pair, tilt), 0, down) <= read(pair[1], down) + 0.01).all()
    assert (loss(beam_of(pair, tilt), 180, down) <= read(pair[1], 180 - down) + 0.01).all()


@given(cuts(), tilts)
def test_no_direction_gets_more_than_both_cuts_or_30_db(pair, tilt):
    turn, down = directions()
    found = loss(beam_of(pair, tilt), turn, down)
    assert (found <= np.minimum(read(pair[0], turn) + read(pair[1], down) + 0.5, 30)).all()
    assert (found >= 0).all()


@given(cuts(), tilts, st.sampled_from([-89.995, 89.995]))
def test_there_is_no_step_at_the_poles(pair, tilt, pole):
    assert np.ptp(loss(beam_of(pair, tilt), DEGREES, pole)) <= 0.5


@given(cuts(), tilts)
def test_in_front_and_near_the_horizon_the_cuts_add(pair, tilt):
    turn, down = directions(90, 30)
    # Where the horizontal cut is weak at the boresight, the vertical cut alone holds there, and the sum close beside.
    beside = abs(turn) >= read(pair[0], 0) / 5
    both = np.minimum(read(pair[0], turn) + read(pair[1], down), 30)
    assert loss(beam_of(pair, tilt), turn, down)[beside] == approx(both[beside], abs=0.5)


@pytest.mark.parametrize("tilt", [0, 4, 15, 60])
def test_straight_below_a_tilted_antenna_is_like_the_places_around(tilt):
    name = pattern_file("p.msi", lobe(65), lobe(70))
    source = emitter(position=(0, 0, 30), pattern=name, azimuth="0 deg", tilt=f"{tilt} deg")
    margins = [verdict(station(source, at=at), RULE).margin.value for at in ((0, 0), (0, 0.01), (0, -0.01), (0.01, 0))]
    assert np.ptp(margins) < 0.05


@given(st.floats(10, 180), st.floats(3, 90), tilts)
def test_a_sector_is_a_fading_parabola_plus_the_side_lobe_envelope(across, vertical, tilt):
    turn, down = directions()
    expected = sector_loss(turn, down, across, vertical)
    assert loss(SectorBeam(AZIMUTH, tilt, 0.0, across, vertical), turn, down) == approx(expected, abs=1e-3)
