"""Parameters of which plain `pytest` takes the quick ones, and `pytest -m slow` the others."""

from pathlib import Path

import pytest

BIG_SCENES = ("shared-roof", "meeting-room", "crossroads")  # fixtures that take seconds to check


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


def seeds(count, quick):
    """`range(count)`, of which the first `quick` are not slow."""
    return [seed if seed < quick else slow(seed) for seed in range(count)]


def big_scenes_slow(templates):
    """Takes names or paths."""
    return [slow(each) if Path(each).stem in BIG_SCENES else each for each in templates]
