"""The declaration of a coexistence study."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from compliance import caps
from compliance.antennas.models import AntennaModel
from compliance.base.channel_offsets import ChannelOffset
from compliance.base.fields import (
    AnyOf,
    Beamwidth,
    Count,
    Decibels,
    Declaration,
    Distance,
    Elevation,
    Fraction,
    Frequency,
    FrequencyRange,
    Gain,
    Loss,
    Model,
    Power,
    PowerOrDensity,
    Radius,
    Scalar,
    optional,
    required,
)
from compliance.base.usual import Usual
from compliance.errors import InputError
from compliance.kinds.coexistence.air import Absorption
from compliance.physics.propagation import BuildingClass
from compliance.quantities import Dimension, Quantity
from compliance.text import Text

TERMINAL_HEIGHT = 1.5  # m

OffAxis = Annotated[float, Scalar(Dimension.ANGLE, -180, 180)]


class Antenna(Model):
    """A plain gain, or a model with an angle."""

    gain: Gain | None = optional("The gain towards the other system; for itu-r-f.699, the peak gain.", "17 dBi")
    model: AntennaModel | None = optional("A reference pattern.", "ieee-802.15.3c")
    beamwidth: Beamwidth | None = optional("The half-power beamwidth, for ieee-802.15.3c.", "30 deg")
    off_axis: OffAxis | None = optional("The angle from the axis to the other system. Default: 0.", "10 deg")


class FieldStrength(Model):
    """A field measured in free space, towards the victim. It holds the antenna's gain."""

    level: Annotated[Quantity, AnyOf((Dimension.FIELD,))] = required(
        "A total, with `bandwidth`, or a level per bandwidth.", "33.9 dBuV/m/33.7561MHz"
    )
    distance: Distance = required("How far from the interferer it was measured.", "3 m")


class Interferer(Model):
    """The system that transmits."""

    frequency: Frequency = required("The frequency at which the path is calculated.", "60.48 GHz")
    power: PowerOrDensity | None = optional("A total, with `bandwidth`, or a density.", "25 dBm")
    field_strength: FieldStrength | None = optional(
        "A field at a distance, in place of `power` and `antenna`.", {"level": "40 dBuV/m/MHz", "distance": "3 m"}
    )
    bandwidth: Frequency | None = optional("The bandwidth of the signal.", "2160 MHz")
    antenna: Antenna | None = optional("Its antenna.", {"gain": "0 dBi"})
    mask_offset: ChannelOffset = optional(
        "Added to the density, for a victim beside the channel: dB, or same, adjacent or next.", "-30 dB", "0 dB"
    )
    count: Count | None = optional("How many there are at the one distance. Default: 1.", 100)
    density: Annotated[float, Scalar(Dimension.PER_AREA, 0, edges="(]", scale=1e-6)] | None = optional(
        "How many there are per area, in a ring out to `path.outer_distance`.", "200 /km2"
    )
    activity: Fraction = optional("The share of them that transmit at once.", "5 %", "100 %")

    @model_validator(mode="after")
    def _one_aggregate(self) -> Self:
        if self.density:
            self.refuse("count", beside="density")
        return self

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.field_strength:
            self.refuse("power", "antenna", beside="field_strength")
        return self


class Building(Model):
    """A building whose entry loss, by ITU-R P.2109, is on the path."""

    class_: BuildingClass = required("The class of building.", "traditional", alias="class")
    probability: Annotated[float, Scalar(Dimension.PERCENT, 0, 100, "()", scale=0.01)] = required(
        "The probability that the loss is not exceeded; a low one is cautious.", "50 %"
    )
    elevation: Elevation = optional("The elevation of the path at the facade.", "10 deg", "0 deg")


class Path(Model):
    """What lies between the two systems."""

    distance: Distance | None = optional("The distance at which the margin is taken.", "100 m")
    outer_distance: Distance | None = optional("The outer edge of the ring of interferers.", "5 km")
    elevation: Annotated[float, Scalar(Dimension.ANGLE, 0.01, 90)] | None = optional(
        "In place of `distance`: the elevation of the victim's satellite, in line with which the interferer stands.",
        "47.8 deg",
    )
    interferer_height: Radius | None = optional("With `elevation`, the interferer's height above ground.", "10 m")
    victim_height: Radius | None = optional("With `elevation`, the victim's height. Default: 1.5 m.", "2 m")
    absorption: Absorption | None = optional(
        "Atmospheric absorption, or itu-r-p.676 to compute it at sea level. Default: 0 dB/km.", "15 dB/km"
    )
    losses: Annotated[list[Loss], Field(max_length=caps.PATH_LOSSES)] | None = optional(
        "Fixed losses, such as a wall or a box.", ["12 dB"]
    )
    building: Building | None = optional("A building on the path.", {"class": "traditional", "probability": "50 %"})

    @model_validator(mode="after")
    def _a_ring(self) -> Self:
        if self.distance and self.outer_distance and self.outer_distance <= self.distance:
            raise InputError(
                Text('this must be beyond "distance"', '"distance" より大きい値にしてください'), "/outer_distance"
            )
        return self

    @model_validator(mode="after")
    def _a_slant(self) -> Self:
        if self.elevation:
            self.refuse("distance", "outer_distance", beside="elevation")
        for key in ("interferer_height", "victim_height"):
            if getattr(self, key) is not None:
                self.demand("elevation", beside=key)
        if self.interferer_height is not None and self.interferer_height <= self.foot:
            cause = Text("this must be above the victim's height", "被干渉局の地上高より高い値にしてください")
            raise InputError(cause, "/interferer_height")
        return self

    @property
    def foot(self) -> float:
        """The height at which a slant path starts."""
        return TERMINAL_HEIGHT if self.victim_height is None else self.victim_height

    @property
    def length(self) -> float | None:
        if self.elevation and self.interferer_height:
            return (self.interferer_height - self.foot) / math.sin(math.radians(self.elevation))
        return self.distance


class Radar(Model):
    """A radar's weakest echo, by the radar equation. The path's absorption applies both ways."""

    power: Power = required("The radar's antenna power.", "10 mW")
    gain: Gain = required("The gain of its antenna.", "28.5 dBi")
    cross_section: Annotated[float, Scalar(Dimension.AREA, 0, edges="(]")] = required("Of the target.", "10 m2")
    range: Distance = required("The distance to the farthest target.", "120 m")


class Criterion(Model):
    """One of level, inr, or cnr with wanted or radar."""

    level: PowerOrDensity | None = optional("The highest interference, as a density.", "-114 dBm/MHz")
    inr: Decibels | None = optional("The highest ratio of interference to noise.", "-10 dB")
    cnr: Decibels | None = optional("The least ratio of wanted signal to noise and interference.", "18 dB")
    wanted: Power | None = optional("The wanted signal at the receiver.", "-43.9 dBm")
    radar: Radar | None = optional(
        "The wanted signal as a radar's echo.",
        {"power": "3 mW", "gain": "31 dBi", "cross_section": "10 m2", "range": "120 m"},
    )


class Victim(Model):
    """The system that receives. Keys given beside a preset override it."""

    name: str | None = optional("What the report calls it.", "rooftop base station")
    preset: str | None = optional("A victim from the sources; `compliance presets` lists them.", "xgp-base")
    bandwidth: Frequency | None = optional("The receiver's bandwidth.", "26 MHz")
    noise_figure: Loss | None = optional("The receiver's noise figure.", "10 dB")
    antenna: Antenna | None = optional("Its antenna.", {"gain": "17 dBi"})
    feeder_loss: Annotated[Loss | None, Usual(Dimension.DECIBELS, typical=1.5, high=10)] = optional(
        "The loss between antenna and receiver. Default: 0 dB.", "5 dB"
    )
    criterion: Criterion | None = optional("How much interference it tolerates.", {"inr": "-10 dB"})


class Sweep(Model):
    """Values to try in every combination, each in place of the single value. The worst decides."""

    power: Annotated[list[PowerOrDensity], Field(min_length=1)] | None = optional(
        "The interferer's powers.", ["10 dBm", "25 dBm"]
    )
    beamwidth: Annotated[list[Beamwidth], Field(min_length=1)] | None = optional(
        "The beamwidths of the interferer's ieee-802.15.3c antenna.", ["15 deg", "30 deg"]
    )
    off_axis: Annotated[list[OffAxis], Field(min_length=1)] | None = optional(
        "The angles by which the antennas turn away.", ["0 deg", "10 deg"]
    )
    turn: Literal["both", "interferer", "victim"] = optional("Whose model antenna turns.", "interferer", "both")


class Coexistence(Declaration):
    """A study of one system's interference with others."""

    kind: Literal["coexistence"] = required("The kind of declaration.", "coexistence")
    interferer: Interferer | None = optional(
        "The system that transmits.", {"frequency": "2545 MHz", "power": "-64.4 dBm/MHz", "antenna": {"gain": "0 dBi"}}
    )
    path: Path | None = optional("What lies between the systems.", {"distance": "30 m"})
    victim: Victim | Annotated[list[Victim], Field(min_length=1)] | None = optional(
        "The system that receives, or a list of them.", {"preset": "xgp-base"}
    )
    sweep: Sweep | None = optional("Values to try in every combination.", {"power": ["10 dBm", "25 dBm"]})

    @model_validator(mode="after")
    def _sweep_size(self) -> Self:
        cells = len(self.victim) if isinstance(self.victim, list) else 1
        for values in (self.sweep.power, self.sweep.beamwidth, self.sweep.off_axis) if self.sweep else ():
            cells *= len(values or [0])
        if cells > caps.SWEEP_CELLS:
            cause = Text("a sweep has at most {n} cells", "組合せは {n} 通りまでです", n=caps.SWEEP_CELLS)
            raise InputError(cause, "/sweep")
        return self

    @model_validator(mode="after")
    def _a_field_is_not_swept(self) -> Self:
        if self.interferer and self.interferer.field_strength and self.sweep:
            try:
                self.sweep.refuse("power", "beamwidth", beside="field_strength")
            except InputError as error:
                raise InputError(error.text, f"/sweep{error.pointer}") from None
        return self


class Preset(Model):
    title: dict[Literal["en", "ja"], str] = Field(min_length=2)
    source: str
    band: FrequencyRange
    victim: Victim


class Terms(Model):
    noise_density: PowerOrDensity | None = None
    presets: dict[str, Preset] | None = None
