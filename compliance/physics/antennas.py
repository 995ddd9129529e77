"""The two reference antenna patterns of the 60 GHz report."""

from compliance.physics.maths import Computed, Values, operands, require, unwrapped

F699_FREQUENCIES = (1e9, 70e9)
# Below this the main lobe would be weaker than the first side lobe, and the pattern is undefined.
F699_LOWEST_GAIN = -15.1


def ieee_802_15_3c_gain(beamwidth: Values, off_axis: Values = 0.0) -> Computed:
    """Gain in dBi of the IEEE 802.15.3c reference antenna.

    陸上無線通信委員会報告 (2015) 3-1-4(4), equations (2) to (5). `beamwidth` is the half-power
    beamwidth, in (0, 180] degrees; `off_axis` is in [-180, 180] degrees.
    """
    maths, (width, angle) = operands(beamwidth, off_axis)
    require(maths, (width > 0) & (width <= 180), "beamwidth must be in (0, 180] degrees")
    require(maths, abs(angle) <= 180, "off_axis must be in [-180, 180] degrees")
    peak = 20 * maths.log10(1.62 / maths.sin(maths.radians(width / 2)))
    main_lobe = peak - 3.01 * (2 * angle / width) ** 2
    side_lobe = -0.411 * maths.log(width) - 10.6
    return unwrapped(maths.where(abs(angle) <= 1.29 * width, main_lobe, side_lobe))


def f699_gain(gain: Values, off_axis: Values, frequency: Values) -> Computed:
    """Gain in dBi of the Recommendation ITU-R F.699 pattern for 1 to 70 GHz.

    `gain` is the peak gain in dBi, `off_axis` is in [-180, 180] degrees and `frequency` is in Hz.
    """
    maths, (peak, angle, hertz) = operands(gain, off_axis, frequency)
    low, high = F699_FREQUENCIES
    require(maths, (hertz >= low) & (hertz <= high), "frequency must be from 1 to 70 GHz")
    require(maths, (peak > F699_LOWEST_GAIN) & (peak <= 100), "gain must be in (-15.1, 100] dBi")
    require(maths, abs(angle) <= 180, "off_axis must be in [-180, 180] degrees")
    angle = abs(angle) + 0 * hertz
    log_size = (peak - 7.7) / 20
    size = 10**log_size  # diameter over wavelength
    first_side_lobe = 2 + 15 * log_size
    large = size > 100
    slope = maths.where(large, 32, 52 - 10 * log_size) - 25 * maths.log10(maths.maximum(angle, 1e-9))
    result = maths.where(angle < 48, slope, maths.where(large, -10, 10 - 10 * log_size))
    result = maths.where(angle < maths.where(large, 15.85 * size**-0.6, 100 / size), first_side_lobe, result)
    in_main_lobe = angle <= 20 * maths.sqrt(maths.maximum(peak - first_side_lobe, 0)) / size
    return unwrapped(maths.where(in_main_lobe, peak - 0.0025 * (size * angle) ** 2, result))
