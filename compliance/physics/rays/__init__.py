"""A ray tracer: specular paths between isotropic, vertically polarised antennas, by the image method.

At 60 GHz a few reflections carry most of what the direct ray does not. The source is mirrored in each sequence of
surfaces; the straight line from an image to a receiver is a path if it meets each of those surfaces and no block
stops it. Between antennas 1.5 m above the ground and 4 m apart there is the direct ray, and one of 5 m from the
image below:

>>> concrete = complex_permittivity(5.24, 1.14, 60.48e9)
>>> paths = Source(ground(concrete), (0, 0, 1.5)).trace([(4, 0, 1.5)], 60.48e9)
>>> paths.length.tolist(), paths.reflections.tolist()
([[4.0, 5.0]], [[0, 1]])

Worlds add, as in `room(size, concrete) + block(low, high, concrete)`. Lengths are in metres; x is east, y north and
z up. Every surface is square to an axis. Nothing is diffracted, and nothing passes through a block unless it is
given a `leak`.
"""

from compliance.physics.rays.reflection import complex_permittivity, fresnel
from compliance.physics.rays.tracing import Paths, Source
from compliance.physics.rays.world import Point, World, block, ground, room

__all__ = ["Paths", "Point", "Source", "World", "block", "complex_permittivity", "fresnel", "ground", "room"]
