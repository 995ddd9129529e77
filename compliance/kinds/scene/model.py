"""The declaration of a scene."""

from typing import Annotated, Literal, Self, TypeVar

from pydantic import BeforeValidator, Field, model_validator

from compliance import caps
from compliance.base.channel_offsets import ChannelOffset
from compliance.base.fields import (
    Angle,
    Beamwidth,
    Coordinate,
    Declaration,
    Elevation,
    Frequency,
    Model,
    Power,
    Scalar,
    optional,
    required,
)
from compliance.base.geometry import Spot
from compliance.errors import InputError
from compliance.kinds.scene.solids import Block, Ground, Length, Position, Room
from compliance.quantities import Dimension
from compliance.text import Text

T = TypeVar("T")

Several = Annotated[list[T], Field(min_length=1)]
OneOrSeveral = Annotated[
    Several[T], BeforeValidator(lambda given: given if isinstance(given, list) else [given], str | Several[str])
]


class Wanted(Model):
    """The transmitter of the link. It and each receiver aim at each other."""

    position: Position = required("East, north and up.", ["4 m", "2.5 m", "2.4 m"])
    power: Power = required("Its antenna power.", "10 dBm")
    beamwidths: Several[Beamwidth] = required("The half-power beamwidths to try.", ["30 deg"])


class SceneRadar(Model):
    """Each receiver is a radar, whose wanted signal is its weakest echo. It sends through its receiving beam."""

    power: Power = required("Its antenna power.", "3 mW")
    cross_section: Annotated[float, Scalar(Dimension.AREA, 1e-9, 1e9)] = required("Of the target.", "10 m2")
    range: Length = required("The distance to the farthest target.", "120 m")
    scan: Annotated[float, Scalar(Dimension.ANGLE, 0, 180)] = optional(
        "How far the beam turns to each side of the heading. The worst angle counts.", "14 deg", "0 deg"
    )


class Grid(Model):
    """Receivers over a rectangle, along a line or at one place."""

    from_: Spot | None = optional("The south-west corner: east and north.", ["0.5 m", "0.5 m"], alias="from")
    to: Spot | None = optional("The north-east corner. Default: one receiver, at `from`.", ["7.5 m", "4.5 m"])
    step: Length | None = optional("The distance between receivers.", "0.25 m")
    heading: Angle | None = optional("Where radars face, anticlockwise from east.", "90 deg")

    @model_validator(mode="after")
    def _not_empty(self) -> Self:
        if self.to:
            self.demand("step", beside="to")
        elif self.step:
            self.demand("to", beside="step")
        if self.from_ and self.to and any(end < start for start, end in zip(self.from_, self.to, strict=True)):
            cause = Text(
                'the grid is empty: "to" must not lie west or south of "from"',
                '受信点がありません。"to" は "from" より西又は南にできません',
            )
            raise InputError(cause, "/to")
        return self


class Receivers(Grid):
    """The victim's receiver, and the places at which it is tried: one grid, or `grids`."""

    grids: Several[Grid] | None = optional(
        "Several grids, in place of one.", [{"from": ["-30 m", "5 m"], "to": ["30 m", "5 m"], "step": "2 m"}]
    )
    height: Coordinate = required("The height of every receiver.", "1 m")
    skip_blocks: bool = optional("Leave out the places inside blocks, which are otherwise an error.", True, False)
    beamwidths: Several[Beamwidth] = required("The half-power beamwidths to try.", ["30 deg"])
    bandwidth: Frequency = required("The receiver's bandwidth.", "2160 MHz")
    noise_figure: Annotated[float, Scalar(Dimension.DECIBELS, 0, 100)] = required("Its noise figure.", "10 dB")
    cnr: Annotated[float, Scalar(Dimension.DECIBELS, -100, 100)] = required(
        "The least ratio of wanted signal to noise and interference.", "8.5 dB"
    )

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if bool(self.grids) == bool(self.from_):
            keys = '"from", "grids"'
            raise InputError(Text("give exactly one of {keys}", "{keys} のうち 1 つだけを指定してください", keys=keys))
        if self.grids:
            self.refuse("to", "step", "heading", beside="grids")
        return self


class SceneInterferer(Model):
    """One transmitter, tried at every position, aim and beamwidth."""

    positions: Several[Position] = required("Each east, north and up.", [["6 m", "1 m", "1 m"]])
    powers: OneOrSeveral[Power] = required(
        "Its antenna power, or a list for a table.", ["10 dBm", "20 dBm"], alias="power"
    )
    offsets: OneOrSeveral[ChannelOffset] = optional(
        "Added to the power, for a victim beside the channel: decibels, `same`, `adjacent` or `next`, or a list.",
        ["same", "-21 dB"],
        "0 dB",
        alias="mask_offset",
    )
    bandwidth: Frequency | None = optional(
        "The bandwidth of its signal. Default: all its power falls in the receiver's.", "2160 MHz"
    )
    beamwidths: Several[Beamwidth] = required("The half-power beamwidths to try.", ["30 deg"])
    azimuth_step: Annotated[float, Scalar(Dimension.ANGLE, 0.01, 360)] = optional(
        "It turns in these steps, anticlockwise from east.", "30 deg", "15 deg"
    )
    elevations: Several[Elevation] = optional("The elevations to try; down is negative.", ["-45 deg"], ["0 deg"])

    @property
    def levels(self) -> list[float]:
        """Each power with each offset: the cells of the table."""
        return [power + offset.value for offset in self.offsets for power in self.powers]

    @model_validator(mode="after")
    def _table_size(self) -> Self:
        if len(self.powers) * len(self.offsets) > caps.SCENE_CELLS:
            cause = Text(
                "a table has at most {n} pairs of power and offset",
                "電力とオフセットの組合せは {n} 通りまでです",
                n=caps.SCENE_CELLS,
            )
            raise InputError(cause, "/power")
        if any(abs(offset.value) > 200 for offset in self.offsets):
            cause = Text("an offset must be within 200 dB", "オフセットは ±200 dB 以内にしてください")
            raise InputError(cause, "/mask_offset")
        return self


class Scene(Declaration):
    """A study of the places at which a link or a radar survives one interferer."""

    kind: Literal["scene"] = required("The kind of declaration.", "scene")
    frequency: Annotated[float, Scalar(Dimension.FREQUENCY, 1e3, 1e12)] | None = optional(
        "The frequency at which rays are traced.", "60.48 GHz"
    )
    room: Room | None = optional("A room.", {"size": ["8 m", "5 m", "2.7 m"], "material": "concrete"})
    ground: Ground | None = optional("Open ground, in place of a room.", {"material": "concrete"})
    blocks: Annotated[list[Block], Field(max_length=caps.SCENE_BLOCKS)] | None = optional(
        "Buildings or furniture.", [{"from": ["3 m", "2 m", "0 m"], "to": ["4 m", "3 m", "0.7 m"], "material": "wood"}]
    )
    wanted: Wanted | None = optional(
        "The transmitter of the victim link.",
        {"position": ["4 m", "2.5 m", "2.4 m"], "power": "10 dBm", "beamwidths": ["30 deg"]},
    )
    radar: SceneRadar | None = optional(
        "A radar as the victim, in place of `wanted`.", {"power": "3 mW", "cross_section": "10 m2", "range": "120 m"}
    )
    receivers: Receivers | None = optional(
        "The victim's receivers.",
        {
            "from": ["1 m", "1 m"],
            "height": "1 m",
            "beamwidths": ["30 deg"],
            "bandwidth": "2160 MHz",
            "noise_figure": "10 dB",
            "cnr": "8.5 dB",
        },
    )
    interferer: SceneInterferer | None = optional(
        "The system that interferes.",
        {"positions": [["6 m", "1 m", "1 m"]], "power": "10 dBm", "beamwidths": ["30 deg"]},
    )
    required_rate: Annotated[float, Scalar(Dimension.PERCENT, 0, 100, "(]")] | None = optional(
        "The share of places that must survive. The sources set none.", "90 %"
    )
    reflections: int = optional("The most reflections on a path.", 2, 3, ge=0, le=6)
    paths: int = optional("How many paths are kept, the strongest between isotropic antennas.", 50, 25, ge=1, le=200)
    sum: Literal["powers", "fields"] = optional("How paths add.", "fields", "powers")

    @property
    def material_names(self) -> list[str]:
        solids: list[Room | Block] = [*([self.room] if self.room else []), *(self.blocks or ())]
        used = [self.ground and self.ground.material, *(solid.material for solid in solids)]
        used += [material for solid in solids for _, material in solid.surfaces or ()]
        return sorted({each for each in used if isinstance(each, str)})

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.room:
            self.refuse("ground", beside="room")
        if self.wanted:
            self.refuse("radar", beside="wanted")
        for key, part in (("receivers", self.receivers), ("interferer", self.interferer)):
            if part and self.frequency and (part.bandwidth or 0) > self.frequency:
                cause = Text(
                    "this is wider than the frequency itself: check its unit",
                    "帯域幅が周波数を超えています。単位を確認してください",
                )
                raise InputError(cause, f"/{key}/bandwidth")
        return self
