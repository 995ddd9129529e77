"""An antenna, as it is declared."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from compliance import caps
from compliance.base.fields import Angle, Beamwidth, Elevation, Gain, Loss, Model, Scalar, Words, optional
from compliance.base.usual import Usual, UsualGiven
from compliance.errors import InputError
from compliance.quantities import Dimension, decibels
from compliance.text import Text

FeederLoss = Annotated[Loss, Usual(Dimension.DECIBELS, typical=1.5, high=10)]


def _usual_gain(keys: "AntennaKeys", _: object) -> Usual | None:
    """A sector's gain is about 31,000 over the product of its beamwidths. Only a lower one can hide an excess."""
    if not (keys.beamwidth and keys.vertical_beamwidth):
        return None
    typical = decibels(31_000 / (keys.beamwidth * keys.vertical_beamwidth))
    return Usual(Dimension.GAIN, typical, low=typical - 6)


class AntennaKeys(Model):
    gain: Annotated[Gain | None, UsualGiven(_usual_gain)] = optional(
        "The peak gain. A pattern file or an ieee-802.15.3c model can give it.", "17 dBi"
    )
    pattern: Words | Annotated[list[Words], Field(min_length=1, max_length=caps.PATTERNS)] | None = optional(
        "A pattern file, a glob or a list of them. In each direction the highest gain counts.", "patterns/panel.msi"
    )
    model: Literal["ieee-802.15.3c", "itu-r-f.699", "sector"] | None = optional(
        "A reference pattern, in place of a file.", "sector"
    )
    beamwidth: Annotated[float, Scalar(Dimension.ANGLE, 0.01, 360)] | None = optional(
        "The half-power beamwidth, for ieee-802.15.3c; for a sector, the horizontal one.", "65 deg"
    )
    vertical_beamwidth: Beamwidth | None = optional("A sector's vertical half-power beamwidth.", "10 deg")
    azimuth: Angle | None = optional("Where the antenna points, clockwise from north.", "120 deg")
    tilt: Elevation = optional("Mechanical tilt, positive downward.", "4 deg", "0 deg")

    @model_validator(mode="after")
    def _one_antenna(self) -> Self:
        if self.pattern:
            self.refuse("model", "beamwidth", "vertical_beamwidth", beside="pattern")
            self.demand("azimuth", beside="pattern")
        elif self.model == "sector":
            self.demand("azimuth", "gain", "beamwidth", "vertical_beamwidth", beside="sector")
        elif self.model:
            self.demand("azimuth", beside="model")
            self.refuse("vertical_beamwidth", beside=self.model)
            if (self.beamwidth or 0) > 180:
                cause = Text("this model's beamwidth is at most 180 deg", "このモデルの半値角は 180 deg 以下です")
                raise InputError(cause, "/beamwidth")
        elif self.beamwidth or self.vertical_beamwidth:
            self.demand("model", beside="beamwidth" if self.beamwidth else "vertical_beamwidth")
        return self

    @property
    def is_directional(self) -> bool:
        return bool(self.pattern or self.model)
