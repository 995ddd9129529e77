"""The public functions, and the sources' published figures."""

import numpy as np
import pint
import pytest
from pytest import approx

from compliance import physics
from tests.manual import published


@pytest.mark.parametrize(
    ("comparison", "count", "relative", "absolute"),
    [
        (lambda: published.fpu()[0], 100, 0.002, 0.1),
        (lambda: published.fpu()[1], 60, 0.05, 0.1),
        (published.entrance_link, 3, 0, 0.5),
        (published.level_crossing, 6, 0.002, 0.1),
        (published.video_relay, 12, 0.002, 0.1),
        (published.earth_exploration, 1, 0, 0.05),
        (published.device_exposure, 3, 0.005, 0),
        (published.satellite, 10, 0.01, 0.05),
        (published.entry_loss, 16, 0, 0.05),
    ],
)
def test_published_figures(comparison, count, relative, absolute):
    pairs = comparison().pairs
    assert len(pairs) == count
    assert [(theirs, ours) for theirs, ours in pairs if abs(ours - theirs) > relative * theirs + absolute] == []


def test_table_3_5_17_agrees_to_2_degrees_but_for_the_cell_that_contradicts_its_neighbours():
    pairs = published.balcony().pairs
    assert len(pairs) == 36
    assert [(theirs, ours) for theirs, ours in pairs if not 0 <= ours - theirs <= 2] == [(21, 27)]


def test_entry_loss_agrees_with_the_itu_r_study_group_3_workbook():
    assert physics.building_entry_loss(28e9, [1e-7, 0.9954054], "traditional") == approx([-0.275, 52.581], abs=1e-3)
    assert physics.building_entry_loss(2e9, 0.9977001, "thermally-efficient", -45) == approx(79.101, abs=1e-3)


def test_the_ieee_antenna():
    assert physics.ieee_802_15_3c_gain([15, 30, 60, 90]) == approx([21.9, 15.9, 10.2, 7.2], abs=0.05)
    assert physics.ieee_802_15_3c_gain(30, [15, -38.7, 38.71]) == approx([12.92, -4.105, -11.998], abs=0.005)


@pytest.mark.parametrize(
    ("gain", "angles", "expected"),
    [
        (41.7, [0, 1, 1.7, 10, 47.9, 48, -180], [41.7, 35.42, 27.5, 10, -7.008, -7, -7]),  # 50 wavelengths across
        (53.7, [0.2, 0.5, 10, 48], [49.719, 36.5, 7, -10]),  # 200
    ],
)
def test_the_f699_antenna(gain, angles, expected):
    assert physics.f699_gain(gain, angles, 58e9) == approx(expected, abs=0.005)
    assert [physics.f699_gain(gain, angle, 58e9) for angle in angles] == approx(expected, abs=0.005)


def test_free_space_loss_and_its_inverse():
    assert physics.free_space_loss(1000, 1e9) == approx(92.45, abs=0.005)
    assert physics.free_space_loss(2000, 1e9, absorption=15) == approx(92.45 + 6.02 + 30, abs=0.005)
    metres, absorption = np.array([[0.01], [3.0], [5e4]]), np.array([0, 15.0])
    loss = physics.free_space_loss(metres, 60e9, absorption)
    assert physics.free_space_distance(loss, 60e9, absorption) == approx(np.broadcast_to(metres, (3, 2)))


def test_the_radar_equation_gives_the_level_crossing_radar_of_table_3_4_6():
    assert physics.radar_received_power(10, 28.5, 0.001, 25, 60.5e9, losses=0.75) == approx(-98.7, abs=0.06)


def test_numbers_give_a_float():
    assert type(physics.free_space_loss(np.int64(1), 1e9)) is float
    assert type(physics.building_entry_loss(np.float32(3e9), np.float32(0.5), "traditional")) is float


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (physics.free_space_loss, (0, 1e9)),
        (physics.free_space_loss, ([1, float("nan")], 1e9)),
        (physics.free_space_loss, (1, 1e9, -1)),
        (physics.free_space_distance, (100, 0)),
        (physics.building_entry_loss, (0.079e9, 0.5, "traditional")),
        (physics.building_entry_loss, ([1e9, 101e9], 0.5, "traditional")),
        (physics.building_entry_loss, (1e9, 0, "traditional")),
        (physics.building_entry_loss, (1e9, 1, "traditional")),
        (physics.building_entry_loss, (1e9, 0.5, "wooden")),
        (physics.building_entry_loss, (1e9, 0.5, "traditional", 90.1)),
        (physics.ieee_802_15_3c_gain, (0,)),
        (physics.ieee_802_15_3c_gain, (30, 181)),
        (physics.f699_gain, (40, 0, 70.1e9)),
        (physics.f699_gain, (40, 0, 0.9e9)),
        (physics.radar_received_power, (10, 30, 0, 25, 60e9)),
    ],
)
def test_input_outside_the_valid_range_is_refused(function, arguments):
    with pytest.raises(ValueError, match="must"):
        function(*arguments)


def test_a_pint_quantity_is_refused_rather_than_stripped():
    with pytest.raises(TypeError, match="plain numbers"):
        physics.free_space_loss(pint.Quantity(1, "km"), 1e9)
