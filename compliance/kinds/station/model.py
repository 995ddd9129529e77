"""The declaration of a station, and the terms that its pack sets."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from compliance import caps
from compliance.antennas.keys import AntennaKeys, FeederLoss
from compliance.base.fields import (
    AnyOf,
    Coordinate,
    Count,
    Declaration,
    Distance,
    Fraction,
    Frequency,
    FrequencyRange,
    Label,
    Loss,
    Model,
    Power,
    Radius,
    Scalar,
    optional,
    required,
    uncertainty,
)
from compliance.base.geometry import Corners, Location, Spot
from compliance.base.usual import Usual, UsualGiven
from compliance.errors import InputError
from compliance.quantities import Dimension, Quantity
from compliance.text import Text

Installation = Literal["above-ground", "buried"]
Reflection = Literal["ground", "water", "none"]
Material = Literal["concrete", "frp", "metal", "steel", "iron", "cast-iron", "resin", "plastic", "other"]
Factor = Annotated[float, Field(gt=0, lt=1e6)]
Strength = Annotated[Quantity, AnyOf((Dimension.POWER_DENSITY, Dimension.FIELD, Dimension.MAGNETIC_FIELD))]


def _usual_depth(_: object, station: "Station") -> Usual | None:
    return Usual(Dimension.LENGTH, typical=-0.15, low=-2, item=2) if station.installation == "buried" else None


class Emitter(AntennaKeys):
    """One antenna on one frequency."""

    name: str | None = optional("What the report calls it.", "sector A")
    frequency: Frequency = required("Its frequency.", "3500 MHz")
    power: Power = required("The power of one branch.", "20 W")
    position: Annotated[list[Coordinate], Field(min_length=3, max_length=3), UsualGiven(_usual_depth)] = required(
        "East, north and up from the ground.", ["0 m", "0 m", "25 m"]
    )
    branches: Count = optional("The number of MIMO branches.", 4, 1)
    duty: Annotated[Fraction, Usual(Dimension.SHARE, typical=50, low=1, scale=0.01)] = optional(
        "The share of any 6 minutes spent transmitting.", "75 %", "100 %"
    )
    feeder_loss: FeederLoss = optional("The loss between transmitter and antenna.", "1 dB", "0 dB")
    length: Annotated[float, Scalar(Dimension.LENGTH, 0.001, 1000)] | None = optional(
        "The antenna's length, for the near field. Default: from its vertical beamwidth.", "1.4 m"
    )
    orientation: Literal["upright", "level"] = optional(
        "How its `length` lies. A level antenna lies across its `azimuth`.", "level", "upright"
    )


class Accessible(Model):
    """Where people can stand: a point (at), a ring about the origin (from, to), or a polygon."""

    name: str | None = optional("What the report calls it.", "footpath")
    at: Spot | None = optional("East and north.", ["6 m", "0 m"])
    from_: Radius | None = optional("The inner radius. Default: 0 m.", "4 m", alias="from")
    to: Radius | None = optional("The outer radius. Default: no end.", "30 m")
    polygon: Corners | None = optional(
        "East and north of each corner, in order.", [["0 m", "0 m"], ["20 m", "0 m"], ["20 m", "12 m"]]
    )
    holes: Annotated[list[Corners], Field(max_length=100)] | None = optional(
        "Polygons within it that are fenced off.", [[["1 m", "1 m"], ["4 m", "1 m"], ["4 m", "2 m"]]]
    )
    floor: Coordinate = optional("The height of the floor above the ground.", "12 m", "0 m")

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        ring = self.from_ is not None or self.to is not None
        if self.holes:
            self.demand("polygon", beside="holes")
        shapes = ring + (self.at is not None) + (self.polygon is not None)
        if shapes != 1 or (self.to is not None and self.to < (self.from_ or 0)):
            raise InputError(
                Text(
                    'give a point ("at"), a ring ("from" up to "to") or a "polygon"',
                    '地点("at")、円環("from" から "to" まで)又は多角形("polygon")を指定してください',
                )
            )
        return self


class Handhole(Model):
    """The box in which a buried station's antennas stand."""

    size: Label | None = optional("Its standard size.", "H1-6")
    material: Material | None = optional("What the box is made of.", "concrete")
    cover: Material | None = optional("What the cover is made of.", "frp")


class Sample(Model):
    """One height of a measured profile."""

    height: Radius = required("Above the floor.", "0.1 m")
    level: Strength = required("A 6-minute mean: power density, or field strength in V/m or A/m.", "0.4 mW/cm2")


class Profile(Model):
    """Measured levels against height, at one place and frequency, with the station at full power."""

    at: Spot = required("East and north.", ["0 m", "0 m"])
    floor: Coordinate = optional("The height of the floor above the ground.", "0 m", "0 m")
    frequency: Frequency = required("The frequency of the emitters that were measured.", "3500 MHz")
    samples: Annotated[list[Sample], Field(min_length=1)] = required(
        "The level at each height from 0.1 to 2.0 m.", [{"height": "0.1 m", "level": "0.4 mW/cm2"}]
    )
    uncertainty: Loss | None = uncertainty()


class Station(Declaration):
    """A fixed station, for the RF exposure around it."""

    kind: Literal["station"] = required("The kind of declaration.", "station")
    installation: Installation | None = optional("Where the antennas are.", "above-ground")
    location: Location | None = optional(
        "Where the origin is, for maps.", {"latitude": "35.6812 deg", "longitude": "139.7671 deg"}
    )
    emitters: Annotated[list[Emitter], Field(min_length=1, max_length=caps.EMITTERS)] | None = optional(
        "Every antenna and band at the site.",
        [{"frequency": "3500 MHz", "power": "20 W", "gain": "17 dBi", "position": ["0 m", "0 m", "25 m"]}],
    )
    accessible: Annotated[list[Accessible], Field(min_length=1)] | None = optional(
        "Where people can stand. Default: all the ground.", [{"from": "4 m", "to": "100 m"}]
    )
    reflection: Reflection = optional("The surface that reflects.", "water", "ground")
    extra_reflection: Loss = optional("An allowance for nearby reflecting structures.", "6 dB", "0 dB")
    handhole: Handhole | None = optional(
        "The box of a buried station.", {"size": "H1-6", "material": "concrete", "cover": "frp"}
    )
    correction: Loss | None = optional("A buried station's coefficient, if it is declared.", "7.8 dB")
    measured: Annotated[list[Profile], Field(min_length=1)] | None = optional(
        "Measured profiles, for a site that calculation cannot settle.",
        [{"at": ["0 m", "0 m"], "frequency": "3500 MHz", "samples": [{"height": "0.1 m", "level": "30 V/m"}]}],
    )

    @model_validator(mode="after")
    def _buried_keys(self) -> Self:
        if self.installation == "above-ground":
            self.refuse("handhole", "correction", beside="above-ground")
        return self

    @model_validator(mode="after")
    def _searchable(self) -> Self:
        places, emitters = self.accessible or (), len(self.emitters or ())
        rings = sum(place.at is None for place in places)
        if rings * emitters > caps.RINGS_TIMES_EMITTERS or len(places) * emitters > caps.PLACES_TIMES_EMITTERS:
            cause = Text(
                "rings times emitters may be at most {rings}, and all places times emitters {places}",
                "円環の数と送信空中線の数の積は {rings} まで、全ての場所の数との積は {places} までです",
                rings=caps.RINGS_TIMES_EMITTERS,
                places=caps.PLACES_TIMES_EMITTERS,
            )
            raise InputError(cause, "/accessible")
        return self


class Curve(Model):
    """times x f**power / over, with f in MHz."""

    times: Factor = 1.0
    power: Annotated[float, Field(ge=-2, le=2)] = 0.0
    over: Factor = 1.0

    def at(self, frequency: float) -> float:
        return float(self.times * (frequency / 1e6) ** self.power / self.over)


class GuidelineRow(Model):
    """Limits in V/m, A/m and mW/cm2."""

    band: FrequencyRange
    electric: Curve
    magnetic: Curve
    density: Curve | None = None
    spatial_maximum: Curve | None = None


class ReflectionFactors(Model):
    ground: Factor
    water: Factor
    none: Factor
    low_band: FrequencyRange
    ground_in_low_band: Factor


class Method(Model):
    height_step: Distance
    top: Distance
    nearest: Distance
    deepest_null: Loss


class Buried(Model):
    coefficient: Loss
    unconfirmed_coefficient: Loss | None = None
    credit_patterns: bool
    lowest_top: Distance
    least_depth: Distance
    band: FrequencyRange
    sizes: list[str]
    material: Material
    cover: Material


class Terms(Model):
    guideline: list[GuidelineRow] | None = None
    instant: GuidelineRow | None = None
    reflection: ReflectionFactors | None = None
    method: Method | None = None
    buried: Buried | None = None
