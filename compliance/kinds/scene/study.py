"""A scene made ready to trace, and how much interference each place takes in it."""

import copy
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple, Self

import numpy as np

from compliance import caps
from compliance.base.facts import MEGAHERTZ, need, per_megahertz, term
from compliance.kinds.scene.layout import (
    check_size,
    fewest_places,
    in_the_open,
    off_surfaces,
    places_of,
    too_large,
    world_of,
)
from compliance.kinds.scene.model import Scene
from compliance.kinds.scene.terms import Terms
from compliance.physics import ieee_802_15_3c_gain, radar_received_power, rays
from compliance.physics.maths import Array
from compliance.physics.rays import beams
from compliance.physics.rays.tracing import TooManyRoutesError
from compliance.physics.rays.world import Mask
from compliance.quantities import decibels, linear
from compliance.text import Text

_TRACED_AT_ONCE = 4096  # receivers
_HELD_AT_ONCE = 400_000  # figures in one array, so that it stays in the processor's cache
_SCANS_PER_BEAMWIDTH = 10  # the worst angle is missed by 0.03 dB at most
_SAME_PLACE = 1e-6  # m
# Fitted to the templates.
_RAY_SECONDS, _BLOCK_SECONDS, _ROUTE_SECONDS, _TERM_SECONDS = 3.5e-7, 5e-8, 2e-4, 1.2e-9
_TRACED_AGAIN = 10_000  # receivers


class Axes(NamedTuple):
    """The axes of the combinations: a count for each, or the index of one combination."""

    position: int
    beamwidth: int
    elevation: int
    azimuth: int
    wanted: int
    receiving: int


class Batch(NamedTuple):
    """Some places under the interferer at one position."""

    position: int
    places: slice
    load: Array  # by place and combination: the interference of 1 mW, over what the place tolerates
    reached: Mask  # whether any ray of the interferer's arrives


class Study:
    def __init__(self, scene: Scene, terms: Terms) -> None:
        self.scene = scene
        self.frequency = need(scene.frequency, "/frequency")
        self.world = world_of(scene, term(terms.materials))
        self.receivers = receivers = need(scene.receivers, "/receivers")
        self.interferer = interferer = need(scene.interferer, "/interferer")
        wanted = None if scene.radar else need(scene.wanted, "/wanted")
        self.leaky_world = world_of(scene, term(terms.materials), leaky=True)
        self.paths = scene.paths
        self.absorption = 0.0  # dB/km, on the wanted path
        fewest = fewest_places(scene, receivers)
        self.azimuths = [n * interferer.azimuth_step for n in range(math.ceil(360 / interferer.azimuth_step - 1e-9))]
        self.shape = Axes(
            len(interferer.positions),
            len(interferer.beamwidths),
            len(interferer.elevations),
            len(self.azimuths),
            len(wanted.beamwidths) if wanted else 1,
            len(receivers.beamwidths),
        )
        scan = scene.radar.scan if scene.radar else 0.0
        self._scans = np.linspace(
            -scan, scan, 1 + 2 * math.ceil(scan * _SCANS_PER_BEAMWIDTH / min(receivers.beamwidths))
        )
        self.combinations = math.prod(self.shape)
        self._refuse_many_combinations()

        self._routes = 0
        self._wanted = self._source(wanted.position, "/wanted/position") if wanted else None
        self._sources = [self._source(p, f"/interferer/positions/{n}") for n, p in enumerate(interferer.positions)]
        self._refuse_much_work(fewest)
        self.places = places_of(scene, receivers, self.world)
        self._refuse_much_work(len(self.places.points))

        self._aims = beams.aims(self.azimuths, interferer.elevations)
        floor = per_megahertz(term(terms.noise_density)) + decibels(receivers.bandwidth / MEGAHERTZ)
        self.noise = floor + receivers.noise_figure
        self.share = min(1.0, receivers.bandwidth / (interferer.bandwidth or receivers.bandwidth))

    def _refuse_many_combinations(self) -> None:
        what = Text(
            "combinations of position, aim and beamwidths; list fewer, or use a longer `azimuth_step`",
            "位置、放射方向及び半値角の組合せの数。項目を減らすか `azimuth_step` を大きくしてください",
        )
        check_size(caps.SCENE_COMBINATIONS, self.combinations, what, "/interferer")
        what = Text(
            "receiving beams, each scan angle counted; use fewer or wider beams, or a narrower `scan`",
            "スキャン角を含む受信ビームの数。半値角を減らすか広くし、又は `scan` を狭くしてください",
        )
        check_size(caps.SCENE_BEAMS, self.shape.receiving * len(self._scans), what, "/receivers/beamwidths")

    def _refuse_much_work(self, places: int) -> None:
        what = Text(
            "receivers times combinations times paths or cells; use fewer of any",
            "受信点数 × 組合せ数 × パス数又は表の欄数。いずれかを減らしてください",
        )
        check_size(caps.SCENE_TERMS, places * self._terms_per_place, what, "/receivers")
        what = Text(
            "rays to try; use fewer receivers, positions, blocks or reflections",
            "試行するレイの数。受信点、位置、ブロック又は反射回数を減らしてください",
        )
        check_size(caps.SCENE_RAYS, places * self._routes * (1 + len(self.world.blocks)), what, "/receivers")

    @property
    def _terms_per_place(self) -> int:
        return self.combinations * len(self._scans) * max(self.scene.paths, len(self.interferer.levels))

    @property
    def seconds(self) -> float:
        """Roughly how long the scene takes on one slow core, with the samples that its checks trace again."""
        places = len(self.places.points)
        places += min(2 * places, _TRACED_AGAIN)
        ray = _RAY_SECONDS + _BLOCK_SECONDS * len(self.world.blocks)
        route = places * ray + math.ceil(places / _TRACED_AT_ONCE) * _ROUTE_SECONDS
        return self._routes * route + places * self._terms_per_place * _TERM_SECONDS

    def _source(self, position: rays.Point, pointer: str) -> rays.Source:
        points = off_surfaces(self.scene, self.world, np.array([position]))
        in_the_open(self.scene, self.world, points, pointer)
        position = points[0].tolist()
        try:
            source = rays.Source(self.world, position, self.scene.reflections, caps.SCENE_ROUTES - self._routes)
        except TooManyRoutesError:
            what = Text(
                "routes among its surfaces; use fewer reflections, blocks or positions",
                "反射面をたどる経路の数。反射回数、ブロック又は位置を減らしてください",
            )
            raise too_large(caps.SCENE_ROUTES, what, "/blocks" if self.scene.blocks else "/reflections") from None
        self._routes += source.routes
        return source

    def varied(self, absorption: float, leaky: bool, reflections: int, paths: int, most_routes: int) -> Self:
        """The study with absorption, leaks or more reflections. Only the interferer's rays leak through blocks."""
        other = copy.copy(self)
        other.absorption, other.paths, other._routes = absorption, paths, 0

        def again(source: rays.Source, world: rays.World) -> rays.Source:
            found = rays.Source(world, source.position, reflections, most_routes - other._routes)
            other._routes += found.routes
            return found

        other._wanted = self._wanted and again(self._wanted, self.world)
        other._sources = [again(source, self.leaky_world if leaky else self.world) for source in self._sources]
        return other

    def aimed(self, elevation: float) -> Self:
        """The study with the interferer at one other elevation."""
        other = copy.copy(self)
        other.shape, other._aims = self.shape._replace(elevation=1), beams.aims(self.azimuths, [elevation])
        return other

    def sampled(self, count: int) -> Self:
        """The study at no more than so many of its places, the same ones on every run."""
        other, places = copy.copy(self), self.places
        chosen = np.random.RandomState(0).permutation(len(places.points))[:count]
        other.places = places._replace(points=places.points[chosen], headings=places.headings[chosen])
        return other

    @property
    def echoes(self) -> list[float]:
        """A radar's wanted signal in dBm, for each beamwidth."""
        radar = need(self.scene.radar, "/radar")
        gains = map(ieee_802_15_3c_gain, self.receivers.beamwidths)
        return [radar_received_power(radar.power, g, radar.cross_section, radar.range, self.frequency) for g in gains]

    def batches(self, positions: Sequence[int]) -> Iterator[Batch]:
        """Every place under each of these positions, a few places at a time. Nothing is traced twice."""
        _, *sending, wanted, receiving = self.shape
        sent, taken, paths = math.prod(sending), receiving * len(self._scans), self.paths
        size = max(1, _HELD_AT_ONCE // max(sent * paths, taken * paths, sent * taken * wanted, wanted * paths))
        for start in range(0, len(self.places.points), _TRACED_AT_ONCE):
            points = self.places.points[start : start + _TRACED_AT_ONCE]
            parts = [slice(first, min(first + size, len(points))) for first in range(0, len(points), size)]
            link = self._wanted.trace(points, self.frequency, paths) if self._wanted else None
            if link and self.absorption:
                link = link._replace(gain=link.gain * 10 ** (-self.absorption * link.length / 1000 / 20))
            for position in positions:
                source = self._sources[position]
                found = source.trace(points, self.frequency, paths)
                for part in parts:
                    places = slice(start + part.start, start + part.stop)
                    tolerated = self._tolerated(places, link and _slice_of(link, part))
                    tolerated[_is_at(points[part], source.position)] = 0
                    load = self._load(places, _slice_of(found, part), tolerated)
                    yield Batch(position, places, load, found.gain[part, 0] != 0)

    def _tolerated(self, places: slice, link: rays.Paths | None) -> Array:
        """The interference in mW that still meets the CNR, by place, wanted beam and receiving beam."""
        points = self.places.points[places]
        if link and self._wanted and (wanted := self.scene.wanted):
            sending = beams.amplitudes(wanted.beamwidths, beams.off_axis(-self._facing(places), link.departure))
            signal = linear(wanted.power) * self._coupling(places, link, sending)
            signal[_is_at(points, self._wanted.position)] = 0
        else:
            there_and_back = 2 * self.absorption * need(self.scene.radar, "/radar").range / 1000
            signal = np.tile([linear(echo - there_and_back) for echo in self.echoes], (len(points), 1, 1))
        return signal / linear(self.receivers.cnr) - linear(self.noise)

    def _load(self, places: slice, paths: rays.Paths, tolerated: Array) -> Array:
        sending = beams.amplitudes(self.interferer.beamwidths, beams.off_axis(self._aims, paths.departure))
        lost = tolerated <= 0
        load = self._coupling(places, paths, sending)[:, :, None] * (self.share / np.where(lost, 1, tolerated))[:, None]
        if lost.any():
            np.copyto(load, np.inf, where=lost[:, None])
        return load.reshape(len(load), -1)

    def _coupling(self, places: slice, paths: rays.Paths, sending: beams.Singles) -> Array:
        """By place, sending beam and receiving beam; a radar's at its worst scan angle."""
        if self.scene.radar:
            angles = beams.off_azimuth(self.places.headings[places, None] + self._scans, paths.arrival)
        else:
            angles = beams.off_axis(self._facing(places), paths.arrival)
        taking = beams.amplitudes(self.receivers.beamwidths, angles)
        found = beams.coupling(paths.gain, sending, taking, self.scene.sum == "fields")
        return np.asarray(found.reshape(*found.shape[:2], self.shape.receiving, -1).max(axis=-1), dtype=float)

    def _facing(self, places: slice) -> Array:
        line = (np.array(need(self._wanted, "/wanted").position) - self.places.points[places])[:, None]
        return np.asarray(line / np.maximum(np.linalg.norm(line, axis=-1, keepdims=True), _SAME_PLACE))


def _slice_of(paths: rays.Paths, part: slice) -> rays.Paths:
    return rays.Paths(
        paths.gain[part], paths.length[part], paths.reflections[part], paths.departure[part], paths.arrival[part]
    )


def _is_at(points: Array, position: rays.Point) -> Mask:
    return np.asarray(np.linalg.norm(points - position, axis=1) < _SAME_PLACE)
