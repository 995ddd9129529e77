"""An emitter's power and gain, and the limits at its frequency."""

from compliance.kinds.station.model import Emitter, GuidelineRow, Terms
from compliance.physics.exposure import density_of_electric_field, density_of_magnetic_field
from compliance.quantities import decibels


def mean_power(emitter: Emitter) -> float:
    """In dBm, before feeder loss."""
    return emitter.power + decibels(emitter.branches * emitter.duty)


def guideline_row(frequency: float, terms: Terms) -> GuidelineRow | None:
    return next((row for row in terms.guideline or () if row.band.holds(frequency)), None)


def instant_row(frequency: float, terms: Terms) -> GuidelineRow | None:
    return terms.instant if terms.instant and terms.instant.band.holds(frequency) else None


def density_limit(row: GuidelineRow, frequency: float) -> float:
    """The row's power density, or else the plane wave that first meets one of its field limits."""
    if row.density:
        return row.density.at(frequency)
    electric, magnetic = row.electric.at(frequency), row.magnetic.at(frequency)
    return min(density_of_electric_field(electric), density_of_magnetic_field(magnetic))
