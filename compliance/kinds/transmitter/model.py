"""The declaration of a transmitter, and the terms that its packs may set."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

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
from compliance.evidence.entries import Entry, Plane, Spectrum, entries
from compliance.evidence.results.source import Results, tables
from compliance.evidence.terms import BandwidthMethod, EmissionTerms
from compliance.quantities import Dimension, Quantity

Share = Annotated[float, Scalar(Dimension.PERCENT, 0, scale=0.01)]
Width = Annotated[float, Scalar(Dimension.ANGLE, 0, 360, "(]")]
FrequencyMethod = Literal["tolerance", "designated-band"]


class Channel(Model):
    """One channel, with typed bandwidths or a trace to measure them from."""

    frequency: Frequency = required("The centre frequency.", "60.48 GHz")
    measured_frequency: Frequency | Annotated[list[Frequency], Field(min_length=1)] | None = optional(
        "The measured carrier frequency, or a list with one for each port, of which the worst counts.", "60.4802 GHz"
    )
    measured_power: PowerOrDensity | Annotated[list[PowerOrDensity], Field(min_length=1)] | None = optional(
        "The power measured on this channel, or a list with one for each port.", ["95 mW", "100 mW"]
    )
    occupied_bandwidth: Frequency | None = optional("The 99 % bandwidth.", "2.16 GHz")
    bandwidth_10db: Frequency | None = optional("The 10 dB bandwidth, for UWB.", "500 MHz")
    spectrum: Spectrum | None = optional(
        "A trace of the signal, in place of typed bandwidths.", {"file": "traces/channel.csv", "rbw": "1 MHz"}
    )

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.spectrum:
            self.refuse("occupied_bandwidth", "bandwidth_10db", beside="spectrum")
        return self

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


class Antenna(Model):
    """One antenna that the equipment may use."""

    name: str | None = optional("What the report calls it.", "array")
    gain: Gain = required("The peak gain, in dBi or dBd.", "16 dBi")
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
    channels: Annotated[list[Channel], Field(min_length=1)] | None = optional(
        "Every channel that the equipment can use.", [{"frequency": "60.48 GHz", "occupied_bandwidth": "2.16 GHz"}]
    )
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
    results: Results | None = tables()
    exposure: Exposure | None = optional("How close people come.", {"distance": "30 cm"})

    def measured_powers(self) -> Iterator[tuple[str, list[Quantity], int | None]]:
        """Each measurement of the ports' powers: its pointer, its values, and its channel's index if it has one."""
        if self.power and self.power.measured:
            yield "/power/measured", self.power.measured, None
        for index, channel in enumerate(self.channels or ()):
            if ports := channel.measured_power:
                yield f"/channels/{index}/measured_power", ports if isinstance(ports, list) else [ports], index


class NearBody(Model):
    distance: Distance
    limit: PowerDensity
    area: Annotated[float, Scalar(Dimension.AREA, 0, edges="(]", scale=1e4)] | None = None  # cm²


class Terms(EmissionTerms):
    bandwidth_method: BandwidthMethod | None = None
    frequency_tolerance: Annotated[float, Scalar(Dimension.PPM, 0, scale=1e-6)] = 0.0
    peak_power: bool = False
    omnidirectional_eirp: PowerOrDensity | None = None
    band_about: Literal["nominal", "measured"] = "nominal"
    band_holds_10db: bool = False
    harmonic_of: Literal["channel", "band-top"] = "channel"
    near_body: NearBody | None = None
    least_aperture_efficiency: Fraction | None = None
