"""The two model antennas, as stations and coexistence studies declare them."""

from typing import Any, Literal

from compliance.base import thresholds
from compliance.errors import InputError
from compliance.physics.antennas import F699_FREQUENCIES, F699_LOWEST_GAIN, f699_gain, ieee_802_15_3c_gain
from compliance.quantities import decibels
from compliance.text import Text

AntennaModel = Literal["ieee-802.15.3c", "itu-r-f.699"]


def model_gain(
    model: AntennaModel, gain: float | None, beamwidth: Any, off_axis: Any, frequency: float, pointer: str
) -> Any:
    """The gain in dBi, for numbers or arrays of beamwidth and angle."""
    if model == "ieee-802.15.3c":
        if beamwidth is None or gain is not None:
            cause = Text(
                'this model takes a "beamwidth", from which its gain follows, and no "gain"',
                'このモデルには "beamwidth" を指定します。利得はそこから決まるため "gain" は指定できません',
            )
            raise InputError(cause, pointer)
        return ieee_802_15_3c_gain(beamwidth, off_axis)
    low, high = F699_FREQUENCIES
    if beamwidth is not None or gain is None or gain <= F699_LOWEST_GAIN or not low <= frequency <= high:
        cause = Text(
            'this model takes a "gain" above -15.1 dBi and no "beamwidth", and holds from 1 to 70 GHz',
            'このモデルは 1～70 GHz で有効です。-15.1 dBi を超える "gain" を指定し、"beamwidth" は指定しません',
        )
        raise InputError(cause, pointer)
    return f699_gain(gain, off_axis, frequency)


def sector_excess(model: str | None, beamwidth: float | None, frequency: float) -> float:
    """How many dB more than this pencil beam a sector of its width has, where one may have been meant."""
    if model != "ieee-802.15.3c" or not beamwidth or frequency >= thresholds.PENCIL_BEAMS_FROM:
        return 0.0
    sector = thresholds.SECTOR_GAIN + decibels(thresholds.SECTOR_WIDTH / beamwidth)
    return max(0.0, sector - float(ieee_802_15_3c_gain(beamwidth)))
