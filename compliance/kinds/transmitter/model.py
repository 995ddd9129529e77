"""The declaration of a transmitter, and the terms that its packs may set."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator
from pydantic_core import CoreSchema, core_schema

from compliance import caps
from compliance.base.fields import (
    Declaration,
    Distance,
    Fraction,
    Frequency,
    Gain,
    Loss,
    Model,
    PowerDensity,
    PowerOrDensity,
    Radius,
    Scalar,
    optional,
    required,
    uncertainty,
)
from compliance.errors import InputError
from compliance.evidence.entries import Entry, Plane, Spectrum, entries
from compliance.evidence.results.source import Results, results_field
from compliance.evidence.supply import Supply, Voltage
from compliance.evidence.terms import BandwidthMethod, EmissionTerms
from compliance.quantities import Dimension, Quantity
from compliance.quantities.channel_plans import parse_plan
from compliance.quantities.parsing import normalised
from compliance.text import Text

Share = Annotated[float, Scalar(Dimension.PERCENT, 0, scale=0.01)]
Width = Annotated[float, Scalar(Dimension.ANGLE, 0, 360, "(]")]
FrequencyMethod = Literal["tolerance", "designated-band"]


@dataclass(frozen=True, slots=True)
class ChannelPlan:
    """A string of `channels`: one frequency, or several."""

    frequencies: tuple[float, ...]

    @classmethod
    def __get_pydantic_core_schema__(cls, *_: object) -> CoreSchema:
        string = core_schema.str_schema(strict=True)
        return core_schema.no_info_after_validator_function(lambda text: cls(parse_plan(text)), string)


class Channel(Model):
    """One channel, with typed bandwidths or a trace to measure them from."""

    frequency: Frequency = required("The centre frequency.", "60.48 GHz")
    voltage: Voltage | None = optional("The supply voltage of these measurements. Default: the rated.", "3.3 V")
    measured_frequency: Frequency | Annotated[list[Frequency], Field(min_length=1)] | None = optional(
        "The measured carrier frequency, or a list with one for each port, of which the worst counts.", "60.4802 GHz"
    )
    measured_power: PowerOrDensity | Annotated[list[PowerOrDensity], Field(min_length=1)] | None = optional(
        "The power measured on this channel, or a list with one for each port.", ["95 mW", "100 mW"]
    )
    occupied_bandwidth: Frequency | None = optional("The 99 % bandwidth.", "2.16 GHz")
    occupied_band: Annotated[list[Frequency], Field(min_length=2, max_length=2)] | None = optional(
        "The lower and upper edge of the 99 % band. A hopper's holds for all its channels.", ["59.4 GHz", "61.56 GHz"]
    )
    bandwidth_10db: Frequency | None = optional("The 10 dB bandwidth, for UWB.", "500 MHz")
    spectrum: Spectrum | None = optional(
        "A trace of the signal, in place of typed bandwidths.", {"file": "traces/channel.csv", "rbw": "1 MHz"}
    )

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.spectrum:
            self.refuse("occupied_bandwidth", "occupied_band", "bandwidth_10db", beside="spectrum")
        if self.occupied_band and self.occupied_band[0] >= self.occupied_band[1]:
            cause = Text("a band runs from low to high", "帯域は下限、上限の順に記述してください")
            raise InputError(cause, "/occupied_band")
        return self

    @property
    def frequencies(self) -> tuple[float]:
        return (self.frequency,)

    @property
    def typed_width(self) -> float | None:
        """The occupied bandwidth, or the distance between the edges; the wider if both are given."""
        low, high = self.occupied_band or (0.0, 0.0)
        return max(self.occupied_bandwidth or 0.0, high - low) or None

    @property
    def measured_frequencies(self) -> list[float]:
        given = self.measured_frequency
        return given if isinstance(given, list) else [given] if given else []


class Power(Model):
    """Antenna power: a total at 60 GHz, a density per MHz for UWB."""

    rated: PowerOrDensity = required("The rated power, which the limits bind.", "200 mW")
    measured: Annotated[list[PowerOrDensity], Field(min_length=1)] | None = optional(
        "The measured power of each port.", ["95 mW", "100 mW"]
    )
    duty: Fraction | None = optional(
        "The duty of bursts that the measured power averages over. A peak power is never divided by it.", "50 %"
    )
    plane: Plane = optional("Where the power was measured; an ERP gains 2.15 dB.", "eirp", "port")
    uncertainty: Loss | None = uncertainty()


class OverDipole(float):
    """A gain in dBi that was written in dBd."""


@dataclass(frozen=True)
class _GainAsWritten(Scalar):
    def read(self, text: object) -> float:
        gain = super().read(text)
        return OverDipole(gain) if "dbd" in normalised(str(text)).lower() else gain


class Antenna(Model):
    """One antenna that the equipment may use."""

    name: str | None = optional("What the report calls it.", "array")
    gain: Annotated[float, _GainAsWritten(Dimension.GAIN, -100, 100)] = required(
        "The peak gain, in dBi or dBd.", "16 dBi"
    )
    aperture: Distance | None = optional("The side of its square aperture, for the near field.", "16 mm")
    beamwidth: Width | None = optional("The horizontal half-power beamwidth.", "60 deg")
    vertical_beamwidth: Width | None = optional("The vertical half-power beamwidth.", "30 deg")


class Exposure(Model):
    """How close people come, and for how long."""

    distance: Radius | None = optional("The least distance from the antenna to a body.", "30 cm")
    duty: Fraction = optional("The share of any 6 minutes spent transmitting.", "50 %", "100 %")
    measured: PowerDensity | None = optional(
        "A measured power density, already averaged. It replaces the calculation.", "1.2 mW/cm2"
    )
    other_ratios: list[Share] | None = optional(
        "The share of their limits that other radios in the same case use.", ["30 %"]
    )
    uncertainty: Loss | None = uncertainty()


class Transmitter(Declaration):
    """Licence-exempt radio equipment."""

    kind: Literal["transmitter"] = required("The kind of declaration.", "transmitter")
    category: str = required("The rule pack that applies; `compliance rules` lists them.", "60ghz-data")
    channels: Annotated[list[Channel | ChannelPlan], Field(min_length=1)] | None = optional(
        "Every channel that the equipment can use: a frequency, a plan, or an object with measurements.",
        ["58.32-62.64 GHz step 2.16 GHz", {"frequency": "58.32 GHz", "occupied_bandwidth": "2.16 GHz"}],
    )
    supply: Supply | None = optional("The supply voltage, which says at which voltages to measure.", {"rated": "3.3 V"})
    frequency_method: FrequencyMethod = optional(
        "Whether frequency is held to a tolerance or to a designated band.", "designated-band", "tolerance"
    )
    power: Power | None = optional("Rated and measured antenna power.", {"rated": "200 mW"})
    antennas: Annotated[list[Antenna], Field(min_length=1)] | None = optional(
        "Every antenna that the equipment may use.", [{"gain": "16 dBi"}]
    )
    features: dict[str, Any] | None = optional(
        "What the equipment has and does, as its category names it.", {"enclosure": "sealed"}
    )
    in_band_emissions: list[Entry] | None = entries("Mean and peak levels in the band, for UWB.")
    unwanted_emissions: list[Entry] | None = entries("Levels outside the band while transmitting.")
    receiver_emissions: list[Entry] | None = entries("Levels while receiving.")
    results: Results | None = results_field()
    exposure: Exposure | None = optional("How close people come.", {"distance": "30 cm"})

    @model_validator(mode="after")
    def _not_too_many_channels(self) -> Self:
        if len(self.frequencies) > caps.CHANNELS:
            cause = Text("more than {n} channels", "チャネルが {n} 個を超えています", n=caps.CHANNELS)
            raise InputError(cause, "/channels")
        return self

    @property
    def frequencies(self) -> list[float]:
        """Of every declared channel, in rising order, each once."""
        return sorted({frequency for item in self.channels or () for frequency in item.frequencies})

    @property
    def channel_objects(self) -> list[tuple[int, Channel]]:
        """The items of `channels` that are not strings, each with its index."""
        return [(index, item) for index, item in enumerate(self.channels or ()) if isinstance(item, Channel)]

    def measured_powers(self) -> Iterator[tuple[str, list[Quantity], int | None]]:
        """Each measurement of the ports' powers: its pointer, its values, and its channel's index if it has one."""
        if self.power and self.power.measured:
            yield "/power/measured", self.power.measured, None
        for index, channel in self.channel_objects:
            if ports := channel.measured_power:
                yield f"/channels/{index}/measured_power", ports if isinstance(ports, list) else [ports], index


class NearBody(Model):
    distance: Distance
    limit: PowerDensity
    area: Annotated[float, Scalar(Dimension.AREA, 0, edges="(]", scale=1e4)] | None = None  # cm²


class Terms(EmissionTerms):
    bandwidth_method: BandwidthMethod | None = None
    frequency_tolerance: Annotated[float, Scalar(Dimension.PPM, 0, scale=1e-6)] = 0.0
    dipole_gain: Gain | None = None
    omnidirectional_eirp: PowerOrDensity | None = None
    band_about: Literal["nominal", "measured"] = "nominal"
    band_holds_10db: bool = False
    harmonic_of: Literal["channel", "band-top"] = "channel"
    near_body: NearBody | None = None
    least_aperture_efficiency: Fraction | None = None
