"""Radio propagation, antenna patterns and exposure, as pure functions on floats and numpy arrays.

Nothing here knows of declarations, rules or wording, so each formula can be checked against its source alone. The
names exported here are public. Each takes numbers or arrays, which broadcast, gives a float for numbers and an array
for arrays, and raises `ValueError` outside its valid range.

>>> round(free_space_loss(distance=10, frequency=60e9), 1)
88.0
"""

from compliance.physics.absorption import gaseous_absorption
from compliance.physics.antennas import f699_gain, ieee_802_15_3c_gain
from compliance.physics.medians import extended_hata_loss, p1411_loss
from compliance.physics.propagation import (
    building_entry_loss,
    free_space_distance,
    free_space_loss,
    radar_received_power,
)

__all__ = [
    "building_entry_loss",
    "extended_hata_loss",
    "f699_gain",
    "free_space_distance",
    "free_space_loss",
    "gaseous_absorption",
    "ieee_802_15_3c_gain",
    "p1411_loss",
    "radar_received_power",
]
