"""An entry of measured evidence, as it is declared."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from compliance.base.fields import (
    AnyOf,
    BandEdge,
    Count,
    Distance,
    Fraction,
    Frequency,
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
from compliance.evidence.supply import Voltage
from compliance.quantities import Dimension, Quantity
from compliance.quantities.units import TABLE
from compliance.text import Text

Level = Annotated[Quantity, AnyOf((Dimension.POWER, Dimension.VOLTAGE, Dimension.FIELD))]
Plane = Literal["port", "eirp", "erp"]
FrequencyUnit = Literal["Hz", "kHz", "MHz", "GHz"]


def over_dipole(plane: Plane | None) -> float:
    """What takes an ERP, which refers to a half-wave dipole, to an EIRP. Nothing at another plane."""
    return TABLE[Dimension.GAIN]["dBd"].offset if plane == "erp" else 0.0


class Stage(Model):
    """A part of the measuring chain: a loss, a gain or a file, with what its file leaves unstated."""

    loss: Words | None = optional("A loss in dB, or a file of them. It is added.", "3 dB")
    gain: Words | None = optional("An amplifier's gain in dB, or a file of them. It is taken off.", "30 dB")
    file: Words | None = optional("A correction file, taken as if it were named by itself.", "antenna-factor.csv")
    frequency_unit: FrequencyUnit | None = optional("The unit of the file's frequencies.", "MHz")
    unit: Literal["dB", "dB/m"] | None = optional(
        "The unit of the file's values. dB/m is an antenna factor, or with `length` a cable's loss.", "dB/m"
    )
    length: Distance | None = optional("The length of a cable whose file gives its loss per length.", "2 m")
    column: Words | None = optional("Which of the file's tables, as `compliance trace` names them.", "Rx")

    @model_validator(mode="after")
    def _one_key(self) -> Self:
        self.the_one("loss", "gain", "file")
        return self

    @property
    def key(self) -> str:
        """The one that holds the value or the file's name."""
        return self.the_one("loss", "gain", "file")


class TraceSettings(Model):
    """How levels were taken, where a file leaves it unstated. A key that contradicts the file is an error."""

    detector: Literal["peak", "rms", "average", "sample"] | None = optional(
        "The detector. A band reading is rms unless it says otherwise.", "rms"
    )
    rbw: Frequency | None = optional("The resolution bandwidth.", "1 MHz")
    unit: Words | None = optional("The unit of the file's levels: dBm, dBuV or dBuV/m.", "dBm")
    frequency_unit: FrequencyUnit | None = optional("The unit of the file's frequencies.", "MHz")
    trace: Count | None = optional(
        "Which trace of the file, from 1, as `compliance trace` lists them. Default: all.", 1
    )
    correction: Words | Stage | list[Words | Stage] | None = optional(
        "Added to the level: values in dB, antenna factors in dB/m, files of either, and named losses and gains.",
        ["0.5 dB", "cable-loss.csv", {"gain": "30 dB"}],
    )
    plane: Plane | None = optional("Where the level was taken; an ERP gains 2.15 dB. Default: port.", "eirp")
    gain: Gain | None = optional("The antenna's gain at the frequencies of this entry.", "5 dBi")
    distance: Distance | None = optional("The distance at which a field strength was measured.", "3 m")


class Spectrum(TraceSettings):
    """A trace of the wanted signal, from which its bandwidths are measured."""

    file: Words = required("An instrument file or glob, relative to the declaration.", "traces/channel-2.csv")
    method: Literal["power", "23dB"] = optional(
        "power leaves 0.5 % on each side; 23dB takes the outermost points within 23 dB of the peak.", "23dB", "power"
    )


class Entry(TraceSettings):
    """A reading (level, with band or frequency), an instrument file (file), or an omission (band, omitted)."""

    band: Annotated[list[BandEdge], Field(min_length=2, max_length=2)] | None = optional(
        "The lowest and highest frequency.", ["30 MHz", "55.62 GHz"]
    )
    level: Level | None = optional("The highest level found in the band, per its RBW.", "-41 dBm/MHz")
    file: Words | None = optional("An instrument file or glob, relative to the declaration.", "traces/*.csv")
    omitted: Literal["waveguide", "filter", "design-data"] | None = optional(
        "Why the test method lets this band go unmeasured.", "waveguide"
    )
    cutoff: Frequency | None = optional("The cutoff frequency of the waveguide.", "39.9 GHz")
    frequency: Frequency | None = optional("Where the level was found.", "56.98 GHz")
    duty: Fraction | None = optional("The duty of bursts that the reading averages over.", "25 %")
    noise_floor: bool = optional("Whether the level is only the analyser's noise.", True, False)
    notch: bool = optional("Whether a filter kept the carrier out of this measurement.", True, False)
    close_proximity: bool = optional("Whether the test method allows this distance, inside the far field.", True, False)
    mode: Label | None = optional("A test mode. Each is judged alone.", "MCS 12")
    channel: Frequency | None = optional(
        "The frequency of the channel in use. The lowest and the highest must then be covered.", "60.48 GHz"
    )
    voltage: Voltage | None = optional("The supply voltage. Each is judged alone. Default: the rated.", "3.3 V")
    polarisation: Literal["h", "v"] | None = optional(
        "The polarisation of the test antenna. Both are then needed.", "h"
    )
    port: Label | None = optional("An antenna port. The ports' levels add.", "A")
    uncertainty: Loss | None = uncertainty()

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        form = self.the_one("level", "file", "omitted")
        if form == "file":
            self.refuse("band", "frequency", "cutoff", beside=form)
            return self
        if self.omitted or self.frequency is None:
            self.demand("band", beside=form)
        self.refuse("unit", "frequency_unit", "trace", beside=form)
        if self.omitted == "waveguide":
            self.demand("cutoff", beside="waveguide")
        else:
            self.refuse("cutoff", beside=self.omitted or form)
        if self.omitted:
            self.refuse("detector", "rbw", "correction", "frequency", "duty", "gain", "distance", beside=form)
            self.refuse("polarisation", beside=form)
        low, high = self.band or (0, math.inf)
        if low >= high:
            raise InputError(Text("a band runs from low to high", "帯域は下限、上限の順に記述してください"), "/band")
        if self.frequency is not None and not low <= self.frequency <= high:
            raise InputError(Text("this frequency is outside the band", "周波数が帯域の外にあります"), "/frequency")
        return self


def entries(description: str) -> Any:
    return optional(description, [{"file": "traces/sweep.csv", "rbw": "1 MHz", "detector": "rms"}])
