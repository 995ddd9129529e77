"""What rays meet: rectangles that reflect on one side, and boxes that stop them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.physics.maths import Array

Point = Sequence[float]
Mask = NDArray[np.bool_]
# One complex permittivity, or six: west, east, south, north, bottom, top.
Faces = complex | Sequence[complex]

TOUCHING = 1e-9  # m
_CLEARANCE = 1e-5  # m; a ray leaves the surface that reflected it before it can be stopped


class Surface(NamedTuple):
    """The rectangle from `low` to `high`, which are equal on `axis`. It faces up that axis if `side` is 1."""

    axis: int
    side: int
    low: Point
    high: Point
    permittivity: complex

    def ahead(self, coordinate: float) -> float:
        return self.side * (coordinate - self.low[self.axis])

    def sees(self, other: "Surface") -> bool:
        return max(self.ahead(other.low[self.axis]), self.ahead(other.high[self.axis])) > TOUCHING


class Box(NamedTuple):
    low: Point
    high: Point
    leak: float = 0.0  # the share of a ray's field that passes through

    def holds(self, points: Array) -> Mask:
        """For rows of x, y and z. Its faces are part of it."""
        inside = (points >= np.subtract(self.low, TOUCHING)) & (points <= np.add(self.high, TOUCHING))
        return np.asarray(inside.all(axis=-1))


@dataclass(frozen=True)
class World:
    """Surfaces and blocks. Worlds combine with `+`, and an empty one is free space."""

    surfaces: tuple[Surface, ...] = ()
    blocks: tuple[Box, ...] = ()

    def __add__(self, other: "World") -> "World":
        return World(self.surfaces + other.surfaces, self.blocks + other.blocks)

    def passed(self, start: Array, end: Array) -> Array:
        """The share of the field that passes the blocks, for segments whose ends are given as columns.

        A segment that grazes a block counts as meeting it, so that no ray slips between two blocks that touch.
        """
        corners = np.array([(box.low, box.high) for box in self.blocks], dtype=float)[..., None]
        step = end - start
        with np.errstate(divide="ignore", invalid="ignore"):
            low, high = (corners[:, 0] - TOUCHING - start) / step, (corners[:, 1] + TOUCHING - start) / step
            trim = _CLEARANCE / np.linalg.norm(step, axis=0)
        enters = np.maximum(np.fmin(low, high).max(axis=1), trim)
        leaves = np.minimum(np.fmax(low, high).min(axis=1), 1 - trim)
        return np.asarray(np.where(enters <= leaves, [[box.leak] for box in self.blocks], 1.0).prod(axis=0))


def room(size: Point, permittivity: Faces) -> World:
    """The inside of a box from the origin to `size`."""
    return World(_faces((0.0, 0.0, 0.0), size, permittivity, 1))


def ground(permittivity: complex) -> World:
    """The plane z = 0."""
    return World((Surface(2, 1, (-math.inf, -math.inf, 0.0), (math.inf, math.inf, 0.0), permittivity),))


def block(low: Point, high: Point, permittivity: Faces, leak: float = 0.0) -> World:
    """A solid between two corners, which lets `leak` of a ray's field through."""
    return World(_faces(low, high, permittivity, -1), (Box(low, high, leak),))


def _faces(low: Point, high: Point, permittivity: Faces, inward: int) -> tuple[Surface, ...]:
    if not all(a < b for a, b in zip(low, high, strict=True)):
        raise ValueError("a box must have a size along every axis")
    each = permittivity if isinstance(permittivity, Sequence) else [permittivity] * 6
    faces = []
    for index, material in zip(range(6), each, strict=True):
        axis, upper = divmod(index, 2)
        start, end = list(low), list(high)
        start[axis] = end[axis] = (high if upper else low)[axis]
        faces.append(Surface(axis, -inward if upper else inward, start, end, complex(material)))
    return tuple(faces)
