import cmath
import math
import tomllib
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from compliance.physics import ieee_802_15_3c_gain, rays
from compliance.physics.rays import Source, World, beams, block, complex_permittivity, fresnel, ground, room
from compliance.physics.rays.reflection import transmission

HERTZ = 60e9
WAVELENGTH = 299_792_458 / HERTZ
CONCRETE, GLASS = 5.24 - 0.34j, 6.31 - 0.26j


def trace(world, start, end, reflections=3, keep=None):
    return Source(world, start, reflections).trace([end], HERTZ, keep)


def friis(metres):
    return WAVELENGTH / (4 * math.pi * metres) * cmath.exp(-2j * math.pi * metres / WAVELENGTH)


@pytest.mark.parametrize("end", [(4, 5, 1), (3, 2, 2.5), (1, 1, 2.5), (1, 1, 0.5)])
def test_without_reflections_it_is_friis(end):
    paths = trace(room((8, 6, 3), CONCRETE), (1, 1, 1), end, 0)
    direction = np.subtract(end, 1) / math.dist(end, (1, 1, 1))
    assert paths.gain[0] == approx([friis(math.dist(end, (1, 1, 1)))])
    assert (paths.departure[0, 0], paths.arrival[0, 0]) == (approx(direction), approx(-direction))


def test_fresnel_coefficients():
    assert fresnel(4, 1) == approx((-1 / 3, 1 / 3))
    assert fresnel(4, math.cos(math.atan(2))) == approx((-0.6, 0))  # Brewster's angle
    assert fresnel(CONCRETE, 0) == approx((-1, -1))
    assert fresnel(complex_permittivity(1, 1e7, HERTZ), 0.5) == approx((-1, 1), abs=0.005)
    assert complex_permittivity(5, 1, 1e9) == approx(5 - 17.975j, abs=0.001)


def by_snell(index, incidence):
    """Fresnel's sine and tangent laws, for TE and TM."""
    refracted = cmath.asin(math.sin(incidence) / index)
    less, more = incidence - refracted, incidence + refracted
    return -cmath.sin(less) / cmath.sin(more), cmath.tan(less) / cmath.tan(more)


@pytest.mark.parametrize("apart", [0.5, 7, 300])
def test_two_rays_over_a_plane(apart):
    _, tm = by_snell(CONCRETE**0.5, math.atan2(apart, 2.5))
    paths = trace(ground(CONCRETE), (0, 0, 2), (0.6 * apart, 0.8 * apart, 0.5))
    assert paths.gain[0] == approx([friis(math.hypot(apart, 1.5)), tm * friis(math.hypot(apart, 2.5))])


def test_a_wall_reflects_a_level_ray_as_te_with_its_own_material():
    wall = block((-9, 3, -9), (9, 4, 9), [CONCRETE, CONCRETE, GLASS, CONCRETE, CONCRETE, CONCRETE])
    te, _ = by_snell(GLASS**0.5, math.atan2(4, 3))
    paths = trace(wall, (-4, 0, 0), (4, 0, 0))
    assert paths.gain[0] == approx([friis(8), te * friis(10)])
    assert (paths.departure[0, 1], paths.arrival[0, 1]) == (approx([0.8, 0.6, 0]), approx([-0.8, 0.6, 0]))


def test_perfect_conductors_keep_the_whole_field_of_a_vertical_antenna():
    paths = trace(room((8, 6, 3), 1 - 1e20j), (1, 2, 2.2), (6.5, 4.1, 0.7))
    assert abs(paths.gain) == approx(WAVELENGTH / (4 * math.pi * paths.length))


@pytest.mark.parametrize("seed", range(5))
def test_reciprocity(seed):
    world = room((8, 6, 3), [CONCRETE, GLASS] * 3) + block((3, 2, 0), (4, 4, 1.8), 2 - 0.1j)
    start, end = np.random.default_rng(seed).uniform([(0, 0, 0), (4, 0, 0)], [(3, 6, 3), (8, 6, 3)])
    there, back = trace(world, start, end), trace(world, end, start)
    assert there.gain.size > 10
    assert there.gain == approx(back.gain, rel=1e-6)
    assert there.departure == approx(back.arrival)


@pytest.mark.parametrize(("start", "end"), [((1.1, 2.3, 0.7), (3.2, 0.9, 2.9)), ((1, 1, 1), (3, 3, 3))])
def test_a_box_has_one_path_for_each_image_even_into_its_corners(start, end):
    assert np.bincount(trace(room((4, 4, 4), CONCRETE), start, end).reflections[0]).tolist() == [1, 6, 18, 38]


def test_only_the_strongest_are_kept_however_many_images_there_are():
    scene = room((8, 6, 3), CONCRETE), (1, 2, 2.2), (6.5, 4.1, 0.7), 5
    every = abs(trace(*scene).gain[0])
    assert len(every) == 231
    assert abs(trace(*scene, keep=25).gain[0]) == approx(sorted(every, reverse=True)[:25])


@pytest.mark.parametrize(("low", "high", "left"), [(0, 0.2, [0, 1]), (0, 0.9, [0]), (0.9, 2, [1]), (0, 2, [])])
def test_a_block_stops_the_rays_that_cross_it(low, high, left):
    # At 2 m east the direct ray is 1 m high, and the ground's 0.5 m.
    paths = trace(ground(CONCRETE) + block((2, -1, low), (2.1, 1, high), CONCRETE), (0, 0, 1), (8, 0, 1), 1)
    assert paths.reflections[paths.gain != 0].tolist() == left


def test_no_ray_slips_between_blocks_that_touch():
    wall = block((2, -1, 0), (3, 0, 2), CONCRETE) + block((2, 0, 0), (3, 1, 2), CONCRETE)
    assert not trace(wall, (0, 0, 1), (8, 0, 1)).gain.any()


def test_a_face_reflects_only_as_far_as_it_reaches():
    counts = [trace(block((x, 3, -1), (9, 4, 1), GLASS), (-4, 0, 0), (4, 0, 0)).gain.size for x in (-0.01, 0.01)]
    assert counts == [2, 1]


def test_a_receiver_at_the_source_has_no_direct_path():
    assert not trace(World(), (1, 1, 1), (1, 1, 1)).gain.any()


@pytest.mark.parametrize("width", [0.5, 5.2, 60, 150])
def test_the_quick_pattern_is_the_reference_pattern(width):
    angles = np.minimum(width * np.array([0, 0.5, 1.28, 1.3, 400]), 180)
    rays = beams.aims(angles, [0])[None]
    found = beams.amplitudes([width], beams.off_axis(beams.aims([0], [0]), rays))
    assert 20 * np.log10(found[0, 0]) == approx(ieee_802_15_3c_gain(width, angles), abs=0.001)


def test_a_slab_loses_at_its_faces_and_within():
    # An index of 2 reflects a ninth of the power at each face. A poor conductor loses 1636 σ / √ε dB/m.
    assert transmission(4, 1, 60e9) == approx(8 / 9)
    lossy = transmission(complex_permittivity(4, 0.1, 60e9), 0.1, 60e9)
    assert 20 * np.log10(lossy * 9 / 8) == approx(-8.18, abs=0.01)


def test_a_ray_is_weakened_by_each_block_that_it_crosses():
    screens = block((1, -1, -1), (1.1, 1, 1), 4, leak=0.5) + block((2, -1, -1), (2.1, 1, 1), 4, leak=0.2)
    places = [(0.5, 0, 0), (1.5, 0, 0), (3, 0, 0)]
    free, behind = (Source(world, (0, 0, 0), 0).trace(places, 60e9).gain for world in (World(), screens))
    assert (behind / free).ravel() == approx([1, 0.5, 0.1])


STORED = tomllib.loads(Path(__file__).with_name("differt_paths.toml").read_text("utf-8"))
STORED_FREQUENCY = STORED["frequency"]
MATERIALS = {name: rays.complex_permittivity(*each, STORED_FREQUENCY) for name, each in STORED["materials"].items()}


def world_of(scene):
    if "room" in scene:
        return rays.room(scene["room"], [MATERIALS[name] for name in scene["faces"]])
    blocks = (rays.block(each["low"], each["high"], MATERIALS[each["material"]]) for each in scene["blocks"])
    return sum(blocks, rays.ground(MATERIALS[scene["ground"]]))


@pytest.mark.parametrize(("name", "count"), [("room", 126), ("street", 49)])
def test_every_path_agrees_with_differt(name, count):
    scene = STORED["scenes"][name]
    places = [receiver["at"] for receiver in scene["receivers"]]
    paths = rays.Source(world_of(scene), scene["source"], reflections=3).trace(places, STORED_FREQUENCY)
    assert np.count_nonzero(paths.gain) == count
    for index, receiver in enumerate(scene["receivers"]):
        gain, length, reflections, *ends = (each[index][paths.gain[index] != 0] for each in paths)
        azimuths = [np.degrees(np.arctan2(end[:, 1], end[:, 0])) for end in ends]
        ours = np.column_stack([reflections, length, 20 * np.log10(abs(gain)), *azimuths])[
            np.lexsort((length, reflections))
        ]
        theirs = np.reshape(receiver["paths"], (-1, 5))
        for column, tolerance in enumerate((0, 1e-4, 0.002, 0.01, 0.01)):
            assert ours[:, column] == approx(theirs[:, column], abs=tolerance)
