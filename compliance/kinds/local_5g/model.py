"""The declaration of a Local 5G base station."""

from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, model_validator

from compliance.antennas.keys import AntennaKeys, FeederLoss
from compliance.base.facts import numbered
from compliance.base.fields import (
    Angle,
    Declaration,
    Distance,
    Frequency,
    FrequencyRange,
    Gain,
    Loss,
    Model,
    Power,
    Scalar,
    Words,
    optional,
    required,
    uncertainty,
)
from compliance.base.geometry import Corners, Location
from compliance.base.usual import Usual
from compliance.errors import InputError
from compliance.physics.paths import Propagation
from compliance.physics.propagation import BuildingClass
from compliance.quantities import Dimension
from compliance.text import Text

MOST_AREAS = 16
# Walls whose bearings are this close, in degrees, meet.
JOINT = 1e-7

Height = Annotated[float, Scalar(Dimension.LENGTH, 0, 10_000, "(]")]
_USUAL_BODY_LOSS = Usual(Dimension.DECIBELS, typical=8, high=20)


class Wall(Model):
    """A wall between the station and the boundary."""

    name: str | None = optional("What the report calls it.", "north wall")
    class_: BuildingClass = required(
        "thermally-efficient is metallised glass or foil-backed panels.", "traditional", alias="class"
    )
    entry_loss: Loss | None = optional("The loss that is claimed.", "16.2 dB")
    measured: Loss | None = optional("The measured loss, which replaces the standard median.", "24 dB")
    material: str | None = optional("What it is made of, for the examiner.", "steel sandwich panel")
    distance: Distance | None = optional("How far the boundary is through this wall, if not as elsewhere.", "45 m")
    bearings: Annotated[list[Angle], Field(min_length=2, max_length=2)] | None = optional(
        "From and to, clockwise from north, as seen from the antenna. Default: all round.", ["315 deg", "45 deg"]
    )
    uncertainty: Loss | None = uncertainty()

    @model_validator(mode="after")
    def _some_width(self) -> Self:
        if self.bearings and abs(self.bearings[1] - self.bearings[0]) < 1e-6:
            cause = Text(
                "the two bearings are the same; for a wall all round, leave `bearings` out",
                "2 つの方位が同じです。全周の壁では `bearings` を省略してください",
            )
            raise InputError(cause, "/bearings")
        return self

    @property
    def width(self) -> float:
        """The degrees that it covers."""
        start, end = self.bearings or (0.0, 360.0)
        return width if (width := (end - start) % 360) > JOINT else 360.0


class Listed(NamedTuple):
    wall: Wall
    pointer: str
    subject: Text | None


class Boundary(Model):
    """The edge of the site, and the level that may reach it."""

    distance: Distance | None = optional("From the antenna to the boundary, along the ground.", "60 m")
    polygon: Corners | None = optional(
        "In place of `distance`, the land's corners: east and north of the antenna.",
        [["-40 m", "-60 m"], ["90 m", "-60 m"], ["90 m", "50 m"], ["-40 m", "50 m"]],
    )
    threshold: Power = required("The highest level allowed there and beyond.", "-91 dBm")
    receiver_gain: Gain = optional("The gain of the receiver there.", "0 dBi", "0 dBi")
    body_loss: Annotated[Loss, _USUAL_BODY_LOSS] = optional("The loss in the user's body.", "8 dB", "0 dB")

    @model_validator(mode="after")
    def _one_outline(self) -> Self:
        self.the_one("distance", "polygon")
        return self


class Area(Model):
    """An area to draw, such as the covered one or the one in which to coordinate."""

    name: Words = required("What the report calls it.", "coverage")
    threshold: Power = required("The level at its edge.", "-85 dBm")
    receiver_gain: Gain | None = optional("The gain of the receiver. Default: the boundary's, or 0 dBi.", "0 dBi")
    body_loss: Annotated[Loss | None, _USUAL_BODY_LOSS] = optional(
        "The loss in the user's body. Default: the boundary's, or 0 dB.", "8 dB"
    )


class Local5G(AntennaKeys, Declaration):
    """A Local 5G base station."""

    kind: Literal["local-5g"] = required("The kind of declaration.", "local-5g")
    frequency: Frequency | None = optional("The centre frequency.", "4850 MHz")
    bandwidth: Frequency | None = optional("The channel bandwidth.", "100 MHz")
    power: Power | None = optional("The antenna power.", "24 dBm")
    height: Height | None = optional("Of the antenna. A pattern, a model and extended Hata need it.", "7 m")
    receiver_height: Height = optional("Of the receiver, above the same ground.", "1.5 m", "1.5 m")
    propagation: Propagation = optional("The model of the path.", "extended-hata-suburban", "free-space")
    location: Location | None = optional(
        "Where the antenna is, for maps.", {"latitude": "35.6812 deg", "longitude": "139.7671 deg"}
    )
    feeder_loss: FeederLoss = optional("The loss between transmitter and antenna.", "1 dB", "0 dB")
    building: Wall | Annotated[list[Wall], Field(min_length=1)] | None = optional(
        "The wall, or a list of the walls in different directions; their losses do not add. Outdoors, leave it out.",
        {"class": "traditional", "entry_loss": "16.2 dB"},
    )
    boundary: Boundary | None = optional("The edge of the site.", {"distance": "60 m", "threshold": "-91 dBm"})
    areas: Annotated[list[Area], Field(min_length=1, max_length=MOST_AREAS)] | None = optional(
        "The areas to draw.", [{"name": "coverage", "threshold": "-85 dBm"}]
    )

    @model_validator(mode="after")
    def _one_boundary(self) -> Self:
        for wall, pointer, _ in self.walls if self.boundary and self.boundary.polygon else ():
            if wall.distance:
                cause = Text(
                    "`boundary.polygon` gives the distance; say where this wall is with `bearings`",
                    "距離は `boundary.polygon` から求めます。壁の位置は `bearings` で指定してください",
                )
                raise InputError(cause, f"{pointer}/distance")
        return self

    @property
    def walls(self) -> list[Listed]:
        if isinstance(self.building, list):
            noun = Text("wall", "壁")
            return [Listed(w, f"/building/{i}", numbered(noun, i, w.name)) for i, w in enumerate(self.building)]
        return [Listed(self.building, "/building", None)] if self.building else []


class Medians(Model):
    band: FrequencyRange
    traditional: Loss
    thermally_efficient: Loss


class Overrun(Model):
    """How far a channel's nominal edge may cross an edge of this band, or the line of indoor use in it."""

    band: FrequencyRange
    subcarrier: Frequency


class Terms(Model):
    overruns: list[Overrun] | None = None
    indoor_only: FrequencyRange | None = None
    medians: Annotated[list[Medians], Field(min_length=1)] | None = None
