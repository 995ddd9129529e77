"""Specular rays between isotropic, vertically polarised antennas, by the image method.

    concrete = complex_permittivity(5.24, 1.14, 60.48e9)
    world = room((10.8, 6.2, 3.0), concrete) + block((4, 2, 0), (5, 3, 1), concrete)  # or ground(concrete) + ...
    paths = Source(world, (1, 1, 2.5), reflections=3).trace([(8, 5, 1), (9, 2, 1)], 60.48e9, keep=25)
    paths.gain  # complex, by receiver and path

Lengths are in metres; x is east, y north and z up. Every surface is square to an axis. Nothing is diffracted, and
nothing passes through a block unless it is given a `leak`.
"""

from compliance.physics.rays.reflection import complex_permittivity, fresnel
from compliance.physics.rays.tracing import Paths, Source
from compliance.physics.rays.world import Point, World, block, ground, room

__all__ = ["Paths", "Point", "Source", "World", "block", "complex_permittivity", "fresnel", "ground", "room"]
