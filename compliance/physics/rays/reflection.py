"""What a reflection does to a field. Time runs as exp(jωt)."""

import cmath
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from compliance.physics.maths import SPEED_OF_LIGHT, Array, Computed, Values
from compliance.physics.rays.world import Surface

_VACUUM_PERMITTIVITY = 8.8541878128e-12  # F/m


def complex_permittivity(permittivity: float, conductivity: float, frequency: float) -> complex:
    """From the relative permittivity, the conductivity in S/m and the frequency in Hz."""
    return complex(permittivity, -conductivity / (2 * math.pi * frequency * _VACUUM_PERMITTIVITY))


def fresnel(permittivity: complex, cosine: Values) -> tuple[Computed, Computed]:
    """The TE and TM reflection coefficients of a half-space, for the cosine of the angle from its normal."""
    c = np.asarray(cosine, dtype=float)
    root = np.sqrt(c * c + complex(permittivity - 1))
    scaled = permittivity * c
    return (c - root) / (c + root), (scaled - root) / (scaled + root)


def transmission(permittivity: complex, thickness: float, frequency: float) -> float:
    """The share of a field that crosses a slab square on, without the echoes inside it."""
    index = cmath.sqrt(permittivity)
    nepers = 2 * math.pi * frequency / SPEED_OF_LIGHT * abs(index.imag) * thickness
    return abs(4 * index / (1 + index) ** 2) * math.exp(-nepers)


def polarisation(departure: Array, surfaces: Sequence[Surface]) -> Computed:
    """The share of a vertical antenna's field that another takes up after these reflections. Rays are columns."""
    direction = list(departure)
    field: list[Any] = _vertical(direction)
    for surface in surfaces:
        a, b, c = ((surface.axis + turn) % 3 for turn in range(3))
        te, tm = fresnel(surface.permittivity, np.abs(direction[a]))
        sine, along_b, along_c = _bearing(direction[b], direction[c])
        across = te * (along_b * field[c] - along_c * field[b])
        within = tm * (sine * field[a] - direction[a] * (along_b * field[b] + along_c * field[c]))
        tangent = within * direction[a]
        field[a] = within * sine
        field[b] = tangent * along_b - across * along_c
        field[c] = tangent * along_c + across * along_b
        direction[a] = -direction[a]
    return sum(part * wanted for part, wanted in zip(field, _vertical(direction), strict=True))


def _vertical(direction: Sequence[Array]) -> list[Array]:
    level, east, north = _bearing(direction[0], direction[1])
    return [direction[2] * east, direction[2] * north, -level]


def _bearing(first: Array, second: Array) -> tuple[Array, Array, Array]:
    """The length of a vector in a plane, and its direction. Any direction will do for one of no length."""
    length = np.sqrt(first * first + second * second)
    none = length < 1e-12
    return length, (first + none) / (length + none), second / (length + none)
