"""What stands where: the surfaces with their materials, and the receivers among them."""

import math
from collections.abc import Mapping
from itertools import product
from typing import NamedTuple

import numpy as np

from compliance import caps
from compliance.base import thresholds
from compliance.base.facts import hertz, metres, need
from compliance.errors import InputError
from compliance.kinds.scene.model import Grid, Receivers, Scene
from compliance.kinds.scene.solids import Block, Constants, Material, Room
from compliance.kinds.scene.terms import NamedMaterial
from compliance.physics import rays
from compliance.physics.maths import Array
from compliance.physics.rays.reflection import transmission
from compliance.physics.rays.world import TOUCHING, Mask
from compliance.text import Text, quoted, suggestion

_STAND_OFF = 1e-3  # m, between a surface and an antenna that is declared on it
_WAYS_OFF = sorted(product((0, 1, -1), repeat=3), key=np.count_nonzero)[1:]  # upward first
_FAINTEST_LEAK = 1e-6  # of a field: 120 dB


class Lattice(NamedTuple):
    """A grid's receivers run east, row after row from the south."""

    corner: rays.Point
    step: float
    rows: int
    columns: int


class Places(NamedTuple):
    points: Array
    headings: Array  # degrees; 0 for a link
    lattices: list[Lattice]
    kept: Mask  # which places of the lattices are among `points`

    @property
    def distinct(self) -> int:
        """How many, when those that crowd into one small square count once."""
        east, north = np.floor((self.points - self.points.min(axis=0))[:, :2] / thresholds.ONE_PLACE + 1e-6).T
        return len(np.unique(east + 1j * north))


def format_point(point: rays.Point | Array) -> str:
    return "(" + ", ".join(f"{round(value, 9) + 0.0:g}" for value in point) + ") m"


def check_size(cap: int, count: float, what: Text, pointer: str) -> None:
    if count > cap:
        raise too_large(cap, what, pointer)


def too_large(cap: int, what: Text, pointer: str) -> InputError:
    cause = Text(
        "this scene is too large: it has more than {cap:,} {what}",
        "シーンが大きすぎます。上限 {cap:,} を超えています: {what}",
        cap=cap,
        what=what,
    )
    return InputError(cause, pointer)


def world_of(scene: Scene, materials: Mapping[str, NamedMaterial], leaky: bool = False) -> rays.World:
    """If `leaky`, each block lets through what its clearest material would, across its thinnest side."""
    frequency = need(scene.frequency, "/frequency")

    def faces(solid: Room | Block, pointer: str) -> list[complex]:
        common = _permittivity(solid.material, materials, frequency, f"{pointer}/material")
        return [
            common if own is None else _permittivity(own, materials, frequency, f"{pointer}/surfaces/{side}")
            for side, own in solid.surfaces or [("", None)] * 6
        ]

    if scene.ground:
        world = rays.ground(_permittivity(scene.ground.material, materials, frequency, "/ground/material"))
    else:
        room = need(scene.room, "/room")
        world = rays.room(room.size, faces(room, "/room"))
    for index, block in enumerate(scene.blocks or ()):
        low, high = np.sort([block.from_, block.to], axis=0)
        if (high[2] <= 0) or (scene.room and ((high <= 0) | (low >= scene.room.size)).any()):
            raise _misplaced(scene, low, f"/blocks/{index}")
        sides = faces(block, f"/blocks/{index}")
        leak = max(transmission(side, min(high - low), frequency) for side in sides) if leaky else 0.0
        world += rays.block(low.tolist(), high.tolist(), sides, leak if leak > _FAINTEST_LEAK else 0.0)
    return world


def _permittivity(material: Material, known: Mapping[str, NamedMaterial], frequency: float, pointer: str) -> complex:
    if isinstance(material, Constants):
        return rays.complex_permittivity(material.permittivity, material.conductivity, frequency)
    if material not in known:
        cause = Text(
            "unknown material {name}; {hint}",
            "材質 {name} はありません。{hint}",
            name=quoted(material),
            hint=suggestion(material, known),
        )
        raise InputError(cause, pointer)
    named = known[material]
    if not named.band.holds(frequency):
        cause = Text(
            "{name} is known in {band}, not at {frequency}; give its `permittivity` and `conductivity`",
            "{name} の定数は {band} のもので、{frequency} では使えません。"
            "`permittivity` と `conductivity` を記載してください",
            name=quoted(material),
            band=named.band,
            frequency=hertz(frequency),
        )
        raise InputError(cause, pointer)
    return rays.complex_permittivity(named.permittivity, named.conductivity_at(frequency), frequency)


def _misplaced(scene: Scene, point: Array, pointer: str) -> InputError:
    if scene.room:
        cause = Text(
            "{point} is not inside the room, which runs from the origin to {size}",
            "{point} は室内(原点から {size} まで)にありません",
            point=format_point(point),
            size=format_point(scene.room.size),
        )
    else:
        cause = Text("{point} is not above the ground", "{point} は地面より上にありません", point=format_point(point))
    return InputError(cause, pointer)


def _inside(scene: Scene, points: Array) -> Mask:
    inside: Mask = points[:, 2] > 2 * TOUCHING
    if scene.room:
        inside &= ((points > 2 * TOUCHING) & (points < np.subtract(scene.room.size, 2 * TOUCHING))).all(axis=1)
    return inside


def off_surfaces(scene: Scene, world: rays.World, points: Array, skip_blocks: bool = False) -> Array:
    """An antenna on a ceiling, a wall or a table stands just off it. The side of a skipped block is skipped too."""

    def in_blocks(tried: Array) -> Mask:
        return np.asarray(np.any([np.zeros(len(tried), bool), *(box.holds(tried) for box in world.blocks)], axis=0))

    def is_open(tried: Array) -> Mask:
        return _inside(scene, tried) & ~in_blocks(tried)

    points, stuck = points.copy(), np.flatnonzero(~is_open(points))
    for box in world.blocks:  # no way leads out from deep inside
        here = points[stuck]
        stuck = stuck[~((here - box.low > 2 * _STAND_OFF) & (box.high - here > 2 * _STAND_OFF)).all(axis=1)]
    for way in np.array(_WAYS_OFF):
        here = points[stuck]
        freed = is_open(here + 10 * TOUCHING * way) & is_open(here + _STAND_OFF * way)
        if skip_blocks and way[2] <= 0:
            freed &= ~in_blocks(here)
        points[stuck[freed]] += _STAND_OFF * way
        stuck = stuck[~freed]
    return points


def in_the_open(scene: Scene, world: rays.World, points: Array, pointer: str, skip_blocks: bool = False) -> Mask:
    """Which points are in no block. Any other is an error, unless it may be skipped."""
    inside = _inside(scene, points)
    if not inside.all():
        raise _misplaced(scene, points[inside.argmin()], pointer)
    for index, block in enumerate(world.blocks):
        inside &= ~block.holds(points)
        if not (inside.any() if skip_blocks else inside.all()):
            cause = Text(
                "{point} is in `blocks[{index}]`",
                "{point} は `blocks[{index}]` の内部にあります",
                point=format_point(points[block.holds(points).argmax()]),
                index=index,
            )
            if inside.any():
                cause = Text(
                    "{cause}; `skip_blocks` leaves such places out",
                    "{cause}。`skip_blocks` でこのような受信点を除外できます",
                    cause=cause,
                )
            raise InputError(cause, pointer)
    return inside


def _grids(receivers: Receivers) -> dict[str, Grid]:
    grids = {f"/receivers/grids/{index}": grid for index, grid in enumerate(receivers.grids or ())}
    return grids or {"/receivers": receivers}


def fewest_places(scene: Scene, receivers: Receivers) -> int:
    """How many there are at least, without laying them out. Grids may overlap, and blocks may cover them."""
    lattices = [_lattice(grid, pointer) for pointer, grid in _grids(receivers).items()]
    counts = [each.rows * each.columns for each in lattices]
    what = Text("receivers; use a longer `step`", "受信点の数。`step` を大きくしてください")
    check_size(caps.SCENE_RECEIVERS, sum(counts), what, "/receivers")
    return 1 if scene.blocks and receivers.skip_blocks else max(counts)


def places_of(scene: Scene, receivers: Receivers, world: rays.World) -> Places:
    grids = _grids(receivers)
    lattices = [_lattice(grid, pointer) for pointer, grid in grids.items()]
    points, headings, kept = [], [], []
    for (pointer, grid), lattice in zip(grids.items(), lattices, strict=True):
        north, east = np.indices((lattice.rows, lattice.columns)).reshape(2, -1) * lattice.step
        found = np.column_stack([east + lattice.corner[0], north + lattice.corner[1], 0 * east + receivers.height])
        found = off_surfaces(scene, world, found, receivers.skip_blocks)
        kept.append(in_the_open(scene, world, found, pointer, receivers.skip_blocks))
        points.append(found[kept[-1]])
        headings.append(np.full(len(points[-1]), _heading(scene, grid, pointer)))
    places = Places(np.concatenate(points), np.concatenate(headings), lattices, np.concatenate(kept))
    return _without_duplicates(places) if len(grids) > 1 else places


def _without_duplicates(places: Places) -> Places:
    """Grids may overlap, but a place that counted twice would weigh on the rate."""
    rows = np.column_stack([places.points, places.headings % 360]).round(6) + 0.0
    first = np.sort(np.unique(rows, axis=0, return_index=True)[1])
    kept = np.zeros_like(places.kept)
    kept[np.flatnonzero(places.kept)[first]] = True
    return Places(places.points[first], places.headings[first], places.lattices, kept)


def _lattice(grid: Grid, pointer: str) -> Lattice:
    corner = need(grid.from_, f"{pointer}/from")
    if not (grid.to and grid.step):
        return Lattice(corner, 0.0, 1, 1)
    spans = [end - start for start, end in zip(corner, grid.to, strict=True)]
    columns, rows = (math.floor(span / grid.step + 1e-6) + 1 for span in spans)
    if rows * columns == 1 and any(spans):
        cause = Text(
            "a step of {step} is longer than the grid, and leaves only its corner",
            "間隔 {step} が範囲より大きく、受信点が 1 点しかありません",
            step=metres(grid.step),
        )
        raise InputError(cause, f"{pointer}/step")
    return Lattice(corner, grid.step, rows, columns)


def _heading(scene: Scene, grid: Grid, pointer: str) -> float:
    if scene.radar:
        return need(grid.heading, f"{pointer}/heading")
    if grid.heading is not None:
        cause = Text(
            "only a radar has a heading; a link's receivers aim at its transmitter",
            "向きを指定できるのはレーダーだけです。回線の受信点は送信局に正対します",
        )
        raise InputError(cause, f"{pointer}/heading")
    return 0.0
