"""The terms on which a pack judges evidence."""

from typing import Literal

from compliance.base.fields import BandEdge, Count, Decibels, Distance, Fraction, Frequency, FrequencyRange, Loss, Model


class Omissions(Model):
    waveguide_share: Fraction
    waveguide_cutoff_below: Frequency
    filter: list[FrequencyRange]
    design_data: list[FrequencyRange]
    design_data_receiving: list[FrequencyRange] | None = None


class BandwidthMethod(Model):
    tail: Fraction
    clearance: Loss
    noise_limited_drop: Loss | None = None
    noise_limited_rbw: Frequency | None = None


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
    polarisations_add: bool = False
    test_distance: Distance | None = None
    peak_bandwidth: Frequency | None = None
    peak_power: bool = False
    leakage: bool = False
