"""How a scene declares what its rays meet: a room or the ground, blocks, and their materials."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from compliance.base.fields import Coordinate, Model, Scalar, optional, required
from compliance.errors import InputError
from compliance.quantities import Dimension
from compliance.text import Text

Position = Annotated[list[Coordinate], Field(min_length=3, max_length=3)]
Length = Annotated[float, Scalar(Dimension.LENGTH, 1e-3, 1e6)]


class Constants(Model):
    """A material, at the scene's frequency."""

    permittivity: float = required("The relative permittivity.", 5.24, ge=1, le=1e6)
    conductivity: Annotated[float, Scalar(Dimension.CONDUCTIVITY, 0, 1e9)] = required("The conductivity.", "1.14 S/m")


Material = str | Constants


def _surface(which: str) -> Any:
    return optional(f"The material of the {which}, if it differs.", "glass")


class Sides(Model):
    west: Material | None = _surface("west side")
    east: Material | None = _surface("east side")
    south: Material | None = _surface("south side")
    north: Material | None = _surface("north side")


class RoomSurfaces(Sides):
    """The surfaces of a room that have a material of their own."""

    floor: Material | None = _surface("floor")
    ceiling: Material | None = _surface("ceiling")


class BlockSurfaces(Sides):
    """The surfaces of a block that have a material of their own."""

    bottom: Material | None = _surface("bottom")
    top: Material | None = _surface("top")


class Room(Model):
    """A box whose south-west corner, on the floor, is the origin."""

    size: Annotated[list[Length], Field(min_length=3, max_length=3)] = required(
        "East, north and up.", ["8 m", "5 m", "2.7 m"]
    )
    material: Material = required("A material's name, or its constants.", "concrete")
    surfaces: RoomSurfaces | None = optional("Other materials for single surfaces.", {"ceiling": "ceiling-board"})


class Ground(Model):
    """An endless plane at a height of 0."""

    material: Material = required("A material's name, or its constants.", "concrete")


class Block(Model):
    """A solid box that reflects rays, and lets none through."""

    from_: Position = required("One corner: east, north and up.", ["3 m", "2 m", "0 m"], alias="from")
    to: Position = required("The opposite corner.", ["4 m", "3 m", "0.7 m"])
    material: Material = required("A material's name, or its constants.", "wood")
    surfaces: BlockSurfaces | None = optional("Other materials for single surfaces.", {"top": "metal"})

    @model_validator(mode="after")
    def _solid(self) -> Self:
        if any(abs(a - b) < 1e-3 for a, b in zip(self.from_, self.to, strict=True)):
            cause = Text(
                "a block is at least 1 mm long, wide and high", "ブロックの各辺の長さは 1 mm 以上にしてください"
            )
            raise InputError(cause, "/to")
        return self
