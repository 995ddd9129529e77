"""What the pack gives a scene: the noise density and the named materials."""

import math

from compliance.base.fields import FrequencyRange, Model, PowerOrDensity


class NamedMaterial(Model):
    """Its conductivity is `conductivity` times the frequency in GHz to the power `exponent`, in S/m."""

    permittivity: float
    conductivity: float
    exponent: float
    band: FrequencyRange

    def conductivity_at(self, frequency: float) -> float:
        return self.conductivity * math.pow(frequency / 1e9, self.exponent)


class Terms(Model):
    noise_density: PowerOrDensity | None = None
    materials_source: str | None = None
    materials: dict[str, NamedMaterial] | None = None
