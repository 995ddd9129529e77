"""The paths from one source to many receivers."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.physics.maths import SPEED_OF_LIGHT, Array, Values, phasor
from compliance.physics.rays.reflection import polarisation
from compliance.physics.rays.world import TOUCHING, Point, Surface, World
from compliance.stopping import checkpoint

Gains = NDArray[np.complex128]
Indices = NDArray[np.intp]

_PENDING = 128  # images whose gains are held before the weak are dropped


class Paths(NamedTuple):
    """By receiver, then by path, strongest first. A receiver with fewer paths than others has gains of 0 at the end."""

    gain: Gains  # λ/(4πd) · exp(−j2πd/λ) times the polarisation product
    length: Array
    reflections: Indices
    departure: Array  # unit vectors, x, y and z last
    arrival: Array  # likewise, from the receiver towards where the ray comes from


class _Route(NamedTuple):
    """Surfaces in the order met. `images` has the source, then its image after each."""

    surfaces: tuple[Surface, ...]
    images: tuple[tuple[float, ...], ...]

    def then(self, surface: Surface) -> "_Route":
        image = list(self.images[-1])
        image[surface.axis] = 2 * surface.low[surface.axis] - image[surface.axis]
        return _Route((*self.surfaces, surface), (*self.images, tuple(image)))

    def may_meet(self, surface: Surface) -> bool:
        if surface.ahead(self.images[-1][surface.axis]) <= TOUCHING:
            return False
        return all(last.sees(surface) and surface.sees(last) for last in self.surfaces[-1:])

    @property
    def flips(self) -> tuple[int, ...]:
        return tuple((-1) ** sum(surface.axis == axis for surface in self.surfaces) for axis in range(3))


class TooManyRoutesError(ValueError):
    pass


class Source:
    """A transmitter with its images. `routes` counts the orders of surfaces that are tried for each receiver."""

    def __init__(self, world: World, position: Point, reflections: int = 3, most_routes: float = math.inf) -> None:
        self.world, self.position = world, position
        newest = [_Route((), (tuple(position),))]
        routes = list(newest)
        for _ in range(reflections):
            start = len(routes)
            for route in newest:
                routes += [route.then(surface) for surface in world.surfaces if route.may_meet(surface)]
                if len(routes) > most_routes:
                    raise TooManyRoutesError
            newest = routes[start:]
        self.routes = len(routes)
        # Routes that end in the same image are grouped, so that a ray into a corner is counted only once.
        alike: dict[tuple[float, ...], list[_Route]] = {}
        for route in routes:
            key = (*(round(value, 9) for value in route.images[-1]), *route.flips, len(route.surfaces))
            alike.setdefault(key, []).append(route)
        self._routes_by_image = list(alike.values())
        self._images = np.array([first.images[-1] for first, *_ in self._routes_by_image], dtype=float)
        self._flips = np.array([first.flips for first, *_ in self._routes_by_image], dtype=float)
        self._orders = np.array([len(first.surfaces) for first, *_ in self._routes_by_image], dtype=np.intp)

    def trace(self, receivers: Values, frequency: float, keep: int | None = None) -> Paths:
        """The `keep` strongest paths, or all, to rows of x, y and z. Memory grows with the receivers: give thousands.

        A receiver at the source itself has no direct path.
        """
        places = np.asarray(receivers, dtype=float).reshape(-1, 3)
        columns = np.ascontiguousarray(places.T)
        gains: list[Gains] = [np.zeros(len(places), complex)]
        images: list[Indices] = [np.zeros(len(places), np.intp)]
        for index in range(len(self._routes_by_image)):
            if (found := self._gains_via_image(index, columns)).any():
                gains.append(found)
                images.append(np.full(len(places), index))
            if len(gains) > _PENDING:
                gain, image = _keep_strongest(gains, images, keep)
                gains, images = [gain], [image]
        gain, image = _keep_strongest(gains, images, keep)
        back = self._images[image] - places[:, None]
        length = np.sqrt(np.einsum("rpx,rpx->rp", back, back))
        arrival = back / np.maximum(length, TOUCHING)[..., None]
        wavelength = SPEED_OF_LIGHT / frequency
        delay = 2 * math.pi / wavelength * length
        gain *= wavelength / (4 * math.pi) * phasor(-delay)
        departure = -arrival * self._flips[image]
        return Paths(gain=gain, length=length, reflections=self._orders[image], departure=departure, arrival=arrival)

    def _gains_via_image(self, index: int, places: Array) -> Gains:
        """For each receiver, the polarisation product over the path's length, or 0 if no ray comes from this image."""
        checkpoint()
        line = places - self._images[index][:, None]
        length = np.sqrt(np.einsum("xr,xr->r", line, line))
        gains = np.zeros(len(length), complex)
        waiting = length > TOUCHING
        for route in self._routes_by_image[index]:
            reached, left = self._trace_back(route, places, np.flatnonzero(waiting))
            if reached.size:
                waiting[reached] = False
                departure = line.take(reached, axis=1) * self._flips[index][:, None] / length[reached]
                gains[reached] = left * polarisation(departure, route.surfaces) / length[reached]
        return gains

    def _trace_back(self, route: _Route, places: Array, chosen: Indices) -> tuple[Indices, Array]:
        """Follow a route back from the chosen receivers, dropping each whose ray misses a surface or is blocked.

        Returns the receivers that remain, and for each the share of the field that passes the blocks.
        """
        here, left = places.take(chosen, axis=1), np.ones(len(chosen))
        for surface, image in zip(route.surfaces[::-1], route.images[::-1], strict=False):
            ahead = surface.side * (here[surface.axis] - surface.low[surface.axis])
            share = ahead / (np.abs(ahead) - surface.ahead(image[surface.axis]))
            hit = here + share * (np.array(image)[:, None] - here)
            on = ahead >= -TOUCHING
            for axis in {0, 1, 2} - {surface.axis}:
                on &= (hit[axis] >= surface.low[axis] - TOUCHING) & (hit[axis] <= surface.high[axis] + TOUCHING)
            if self.world.blocks and on.any():
                left[on] *= self.world.passed(here[:, on], hit[:, on])
                on &= left > 0
            chosen, here, left = chosen.compress(on), hit.compress(on, axis=1), left.compress(on)
            if not chosen.size:
                return chosen, left
        if self.world.blocks:
            left *= self.world.passed(here, np.array(route.images[0])[:, None])
        return chosen.compress(left > 0), left.compress(left > 0)


def _keep_strongest(gains: Sequence[Gains], images: Sequence[Indices], keep: int | None) -> tuple[Gains, Indices]:
    gain, image = np.column_stack(gains), np.column_stack(images)
    most = max(1, int(np.count_nonzero(gain, axis=1).max(initial=0)))
    # Rounded, so that mirror-image paths tie on every machine.
    order = np.argsort(-np.abs(gain).astype(np.float32), axis=1, kind="stable")[:, : min(most, keep or most)]
    return np.take_along_axis(gain, order, axis=1), np.take_along_axis(image, order, axis=1)
