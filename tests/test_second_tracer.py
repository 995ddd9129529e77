"""Our rays against those of an independent tracer. `differt_paths.toml` says how its figures were made."""

import tomllib
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from compliance.physics import rays

STORED = tomllib.loads(Path(__file__).with_name("differt_paths.toml").read_text("utf-8"))
FREQUENCY = STORED["frequency"]
MATERIALS = {name: rays.complex_permittivity(*each, FREQUENCY) for name, each in STORED["materials"].items()}


def world_of(scene):
    if "room" in scene:
        return rays.room(scene["room"], [MATERIALS[name] for name in scene["faces"]])
    blocks = (rays.block(each["low"], each["high"], MATERIALS[each["material"]]) for each in scene["blocks"])
    return sum(blocks, rays.ground(MATERIALS[scene["ground"]]))


@pytest.mark.parametrize(("name", "count"), [("room", 126), ("street", 49)])
def test_every_path_agrees_with_differt(name, count):
    scene = STORED["scenes"][name]
    places = [receiver["at"] for receiver in scene["receivers"]]
    paths = rays.Source(world_of(scene), scene["source"], reflections=3).trace(places, FREQUENCY)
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
