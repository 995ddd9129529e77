"""The power that traced paths carry between two beams, for many aims at once."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from compliance.physics.antennas import ieee_802_15_3c_gain
from compliance.physics.maths import Array

# Single precision is good to 0.001 dB here, and several times as quick.
Singles = NDArray[np.float32]

_NEPERS = math.log(10) / 20


def aims(azimuths: Sequence[float], elevations: Sequence[float]) -> Array:
    """Unit vectors, by elevation and then azimuth, from degrees up and anticlockwise from east."""
    turn, rise = np.meshgrid(np.radians(azimuths), np.radians(elevations))
    return np.stack([np.cos(rise) * np.cos(turn), np.cos(rise) * np.sin(turn), np.sin(rise)], axis=-1).reshape(-1, 3)


def off_axis(axes: Array, rays: Array) -> Singles:
    """Degrees by receiver, axis and ray. `axes` are the same for all receivers, or are given for each."""
    half_chord = np.sqrt(np.clip((0.5 - 0.5 * (axes @ rays.transpose(0, 2, 1))).astype(np.float32), 0, 1))
    return np.asarray(np.arcsin(half_chord) * np.float32(360 / math.pi))


def off_azimuth(azimuths: Array, rays: Array) -> Singles:
    """As `off_axis`, but in the horizontal plane only. `azimuths` are in degrees, by receiver and axis."""
    bearings = np.degrees(np.arctan2(rays[..., 1], rays[..., 0]))
    return np.asarray(np.abs((bearings[:, None] - azimuths[..., None] + 180) % 360 - 180), dtype=np.float32)


def amplitudes(beamwidths: Sequence[float], angles: Singles) -> Singles:
    """`ieee_802_15_3c_gain` as a ratio of fields. The second index runs over the beamwidths, and in each the axes."""
    receivers, axes, rays = angles.shape
    found = np.empty((receivers, len(beamwidths), axes, rays), np.float32)
    squares = angles * angles
    for index, width in enumerate(beamwidths):
        peak, at_one_width, side_lobe = (_NEPERS * ieee_802_15_3c_gain(width, angle) for angle in (0, width, 180))
        main_lobe = peak + (at_one_width - peak) / width**2 * squares
        np.exp(np.where(angles <= 1.29 * width, main_lobe, np.float32(side_lobe)), out=found[:, index])
    return found.reshape(receivers, -1, rays)


def coupling(gain: NDArray[np.complex128], sending: Singles, taking: Singles, as_fields: bool) -> Singles:
    """Received over sent power, by receiver, sending beam and taking beam. Paths add as fields, or as powers."""
    weighted = (gain[:, None] * taking).transpose(0, 2, 1)
    if as_fields:
        real, imaginary = (sending @ np.ascontiguousarray(part, np.float32) for part in (weighted.real, weighted.imag))
        return np.asarray(real * real + imaginary * imaginary)
    return np.asarray(np.square(sending) @ np.ascontiguousarray(np.abs(weighted) ** 2, np.float32))
