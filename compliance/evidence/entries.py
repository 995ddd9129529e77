"""An entry of measured evidence, and the terms on which a pack judges it."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from compliance.base.fields import (
    AnyOf,
    BandEdge,
    Count,
    Decibels,
    Distance,
    Fraction,
    Frequency,
    FrequencyRange,
    Gain,
    Label,
    Loss,
    Model,
    Words,
    optional,
    required,
    uncertainty,
)
from compliance.errors import InputError
from compliance.quantities import Dimension, Quantity
from compliance.text import Text

Level = Annotated[Quantity, AnyOf((Dimension.POWER, Dimension.VOLTAGE, Dimension.FIELD))]


class TraceSettings(Model):
    """What an instrument file may leave unstated. A key that contradicts the file is an error."""

    detector: Literal["peak", "rms", "average", "sample"] | None = optional(
        "The detector. A band reading is rms unless it says otherwise.", "rms"
    )
    rbw: Frequency | None = optional("The resolution bandwidth.", "1 MHz")
    unit: Words | None = optional("The unit of the file's levels: dBm, dBuV or dBuV/m.", "dBm")
    frequency_unit: Literal["Hz", "kHz", "MHz", "GHz"] | None = optional("The unit of the file's frequencies.", "MHz")
    trace: Count | None = optional(
        "Which trace of the file, from 1, as `compliance trace` lists them. Default: all.", 1
    )
    correction: Words | list[Words] | None = optional(
        "Added to the level: values in dB, antenna factors in dB/m, and two-column files of either.",
        ["0.5 dB", "cable-loss.csv"],
    )


class Spectrum(TraceSettings):
    """A trace of the wanted signal, from which its bandwidths are measured."""

    file: Words = required("An instrument file or glob, relative to the declaration.", "traces/channel-2.csv")
    method: Literal["power", "23dB"] = optional(
        "power leaves 0.5 % on each side; 23dB takes the outermost points within 23 dB of the peak.", "23dB", "power"
    )


class Entry(TraceSettings):
    """A band reading (band, level), an instrument file (file), or an omission (band, omitted)."""

    band: Annotated[list[BandEdge], Field(min_length=2, max_length=2)] | None = optional(
        "The lowest and highest frequency.", ["30 MHz", "55.62 GHz"]
    )
    level: Level | None = optional("The highest level found in the band, per its RBW.", "-41 dBm/MHz")
    file: Words | None = optional("An instrument file or glob, relative to the declaration.", "traces/*.csv")
    omitted: Literal["waveguide", "filter", "design-data"] | None = optional(
        "Why the test method lets this band go unmeasured.", "waveguide"
    )
    cutoff: Frequency | None = optional("The cutoff frequency of the waveguide.", "39.9 GHz")
    frequency: Frequency | None = optional("Where in its band the level was found.", "56.98 GHz")
    duty: Fraction | None = optional("The duty of bursts that the reading averages over.", "25 %")
    plane: Literal["port", "eirp"] | None = optional("Where the level was taken. Default: port.", "eirp")
    gain: Gain | None = optional("The antenna's gain at the frequencies of this entry.", "5 dBi")
    distance: Distance | None = optional("The distance at which a field strength was measured.", "3 m")
    noise_floor: bool = optional("Whether the level is only the analyser's noise.", True, False)
    mode: Label | None = optional("A channel or test mode. Each is judged alone.", "channel 2")
    port: Label | None = optional("An antenna port. The ports' levels add.", "A")
    uncertainty: Loss | None = uncertainty()

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        form = self.the_one("level", "file", "omitted")
        if form == "file":
            self.refuse("band", "frequency", "cutoff", beside=form)
            return self
        self.demand("band", beside=form)
        self.refuse("unit", "frequency_unit", "trace", beside=form)
        if self.omitted == "waveguide":
            self.demand("cutoff", beside="waveguide")
        else:
            self.refuse("cutoff", beside=self.omitted or form)
        if self.omitted:
            self.refuse("detector", "rbw", "correction", "frequency", "duty", "gain", "distance", beside=form)
        low, high = self.band or (0, 0)
        if low >= high:
            raise InputError(Text("a band runs from low to high", "帯域は下限、上限の順に記述してください"), "/band")
        if self.frequency is not None and not low <= self.frequency <= high:
            raise InputError(Text("this frequency is outside the band", "周波数が帯域の外にあります"), "/frequency")
        return self


def entries(description: str) -> Any:
    return optional(description, [{"file": "traces/sweep.csv", "rbw": "1 MHz", "detector": "rms"}])


class Omissions(Model):
    waveguide_share: Fraction
    waveguide_cutoff_below: Frequency
    filter: list[FrequencyRange]
    design_data: list[FrequencyRange]


class EmissionTerms(Model):
    detector: Literal["mean", "peak"] = "mean"
    plane: Literal["port", "eirp", "eirp-or-port", "any"] = "port"
    evidence_from: BandEdge = 0.0
    evidence_to: Frequency | None = None
    evidence_to_harmonic: Count | None = None
    gain_known: FrequencyRange | None = None
    omissions: Omissions | None = None
    field_to_power: Decibels | None = None
    field_distance: Distance = 1.0
    noise_like: bool = False
