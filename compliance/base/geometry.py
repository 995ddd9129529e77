"""Places on a site's own grid, and where its origin is on the Earth."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from compliance import caps
from compliance.base.fields import Coordinate, Model, Scalar, required
from compliance.errors import InputError
from compliance.quantities import Dimension
from compliance.text import Text

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry as Shape

Spot = Annotated[list[Coordinate], Field(min_length=2, max_length=2)]
Corners = Annotated[list[Spot], Field(min_length=3, max_length=caps.CORNERS)]


class Location(Model):
    """Where the origin is, in JGD2011 or WGS 84."""

    latitude: Annotated[float, Scalar(Dimension.ANGLE, -89, 89)] = required("North is positive.", "35.6812 deg")
    longitude: Annotated[float, Scalar(Dimension.ANGLE, -180, 180)] = required("East is positive.", "139.7671 deg")


def shape_of(corners: Sequence[Spot], holes: Sequence[Sequence[Spot]], pointer: str) -> "Shape":
    from compliance.physics.places import polygon_of  # brings numpy and shapely

    try:
        return polygon_of(corners, holes)
    except ValueError:
        cause = Text(
            "list the corners in order around the outline; it must not cross itself, and must leave an area",
            "頂点は外周に沿って順に記述してください。辺が交差する図形や、面積のない図形は指定できません",
        )
        raise InputError(cause, pointer) from None
