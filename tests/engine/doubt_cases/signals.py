"""Signals that were seen."""

from tests.engine.doubt_cases.forms import FIRST, MEAN_IN_BAND, PEAK_IN_BAND, SPECTRUM, blocks, warns
from tests.support import reading, sweep
from tests.support.laboratory import (
    LEAKAGE,
    RECEIVER,
    UNWANTED,
    anchor,
    anchor_rows,
    bare_dock,
    booster,
    dock,
    dock_around,
    export,
    marker,
    quiet,
    search,
    signal,
    spur,
    table,
)


@blocks("unexplained-level", UNWANTED, FIRST)
def spur_without_a_detector():
    return dock(export(spur(30240, -29.9), None)), dock(export(spur(30240, -30.1), None))


@blocks("unexplained-level", UNWANTED, FIRST)
def quasi_peak_spur_until_it_is_read_again():
    seen = export(spur(900, -20), "QUASIPEAK")
    return dock(seen), dock(seen, marker(900, -41))


@blocks("unexplained-level", UNWANTED, FIRST)
def spur_read_again_in_another_mode():
    seen = export(spur(900, -20), None) | {"mode": "fast"}
    return dock(seen, marker(900, -41, mode="slow")), dock(seen, marker(900, -41, mode="fast"))


@blocks("unexplained-level", UNWANTED, FIRST)
def radiated_harmonic_of_unknown_gain():
    harmonic = marker(120960, -25, plane="eirp")
    return dock(harmonic), dock(harmonic | {"gain": "15 dBi"})


@blocks("unexplained-level", UNWANTED, FIRST)
def spur_beyond_the_correction_table():
    def cable(top):
        return table([(1000, 1), (top, 1)], "Frequency (MHz),Loss (dB)")

    rows = spur(30240, -25)
    return dock(export(rows, correction=cable(30200))), dock(export(spur(30240, -45), correction=cable(30200)))


@blocks("unexplained-level", UNWANTED, FIRST)
def peak_above_the_required_range():
    seen = search(spur(181440, -20))
    return dock(seen), dock(seen, marker(181440, -35))


@blocks("unexplained-level", UNWANTED, FIRST)
def spur_called_noise():
    omitted = {"band": ["67.86 GHz", "132 GHz"], "omitted": "design-data"}
    edge = reading("67.5 GHz", "110 GHz", "-40 dBm/MHz")
    return tuple(
        dock(export(spur(120960, level, floor=-28), noise_floor=True), omitted, edge, without=["high"])
        for level in (-17.9, -18.1)
    )


@blocks("unexplained-level", UNWANTED, FIRST)
def skirt_that_rises_to_the_end_of_a_trace_without_a_detector():
    def skirt(top):
        rows = [(hertz, max(-55, top - (57e9 - hertz) / 20e6)) for hertz, _ in sweep(55620, 57000, 1, 0)]
        return dock(export(rows, None))

    return skirt(-24), skirt(-27)


@blocks("unexplained-level", UNWANTED, FIRST)
def broad_signal_through_a_narrow_rbw_without_a_detector():
    floor = sweep(30200, 30300, 0.1, -70)
    return tuple(dock(export(signal(floor, 30240, 5, level), None, 0.1)) for level in (-39.9, -40.1))


@blocks("unexplained-level", UNWANTED, FIRST)
def listed_peak_until_a_sweep_shows_its_mean():
    peaks = table([(20_160e6, -40), (30_240e6, -24), (33_000e6, -50), (51_000e6, -45)])
    listed = {"file": peaks, "rbw": "1 MHz", "detector": "peak"}
    return dock(listed), dock(listed, export(sweep(29000, 32000, 1, -45, {30240: -38})))


@blocks("unexplained-level", "uwb.unwanted-mean", "/in_band_emissions/0")
def radiated_spur_below_the_band_in_the_in_band_trace():
    def seen(level):
        rows = signal(anchor_rows(-43, floor=-85, start=7000), 7100, 0, level)
        return anchor(in_band_emissions__0=export(rows, plane="eirp"))

    return seen(-69.9), seen(-70.1)


@blocks("unexplained-level", LEAKAGE, "/leakage/0")
def leak_just_outside_the_bandwidth_of_a_reading():
    seen = export(spur(2600, -40, -90), None, plane="eirp")
    band = reading("2224.41 MHz", "3223.25 MHz", "-55 dBm/33.7561MHz")
    return booster(seen, band | {"frequency": "2630 MHz"}), booster(seen, band | {"frequency": "2610 MHz"})


@blocks("unexplained-level", RECEIVER, "/receiver_emissions/0")
def oscillator_without_a_detector_while_receiving():
    usual = dock()["receiver_emissions"]
    return tuple(dock(receiver_emissions=[export(spur(20160, level, -80), None), *usual]) for level in (-46, -48))


@blocks("seen-elsewhere", "uwb.unwanted-mean", "/in_band_emissions/0")
def spur_below_the_band_in_the_in_band_trace():
    def seen(level):
        rows = signal(anchor_rows(floor=-85, start=7000), 7100, 0, level)
        return anchor(in_band_emissions=[export(rows), PEAK_IN_BAND])

    return seen(-69.9), seen(-77)


@blocks("seen-elsewhere", "uwb.mean-power", SPECTRUM)
def channel_spectrum_over_the_mean_limit():
    def seen(level):
        return anchor(channels=[{"frequency": "7987.2 MHz", "spectrum": export(anchor_rows(level))}])

    return seen(-43.2), seen(-43.4)  # 2 dBi on top


@blocks("seen-elsewhere", "uwb.peak-power", FIRST)
def carrier_over_the_peak_limit_in_an_unwanted_sweep():
    return tuple(anchor(search(anchor_rows(level, -50, step=10, start=7400, stop=9000), 50)) for level in (-1, -5))


@blocks("seen-elsewhere", UNWANTED, SPECTRUM)
def skirt_over_the_mask_in_a_channel_spectrum():
    def seen(level):
        rows = signal(signal(sweep(56500, 60000, 1, -60), 58320, 2000, -13), 56800, 0, level)
        return dock(channels=[{"frequency": "58.32 GHz", "spectrum": export(rows)}])

    return seen(-25.9), seen(-36)


@blocks("seen-elsewhere", "uwb.unwanted-mean", "/in_band_emissions/0")
def spur_just_out_of_a_floor_near_the_limit():
    def seen(level):
        return anchor(in_band_emissions__0=export(signal(anchor_rows(floor=-74, start=7000), 7100, 0, level)))

    return seen(-69.9), seen(-70.1)


@blocks("seen-elsewhere", "uwb.unwanted-mean", "/in_band_emissions/2")
def unwanted_reading_typed_in_the_in_band_list():
    def typed(level):
        return anchor(in_band_emissions=[MEAN_IN_BAND, PEAK_IN_BAND, reading("6 GHz", "7 GHz", f"{level} dBm/MHz")])

    return typed(-69.9), typed(-70)


@warns("conflict", UNWANTED, FIRST)
def spur_above_the_highest_level_of_its_band():
    band = reading("30 MHz", "55.62 GHz", "-38 dBm/MHz")
    return tuple(dock(marker(30240, level), band, without=["low"]) for level in (-34.9, -35.1))


@warns("conflict", UNWANTED, FIRST)
def spur_that_a_wider_sweep_missed():
    def wide(level):
        return dock_around(export(spur(30240, -31)), export(sweep(30000, 31000, 1, -60, {30240: level})))

    return wide(-60), wide(-33)


@warns("conflict", UNWANTED, "/unwanted_emissions/1")
def quiet_sweep_beside_a_reading_near_the_limit():
    return tuple(
        bare_dock(search(sweep(30, 55620, 10, -50)), marker(30240, level), *quiet("low")) for level in (-35.9, -36.1)
    )


@warns("below-range", UNWANTED, FIRST)
def clock_under_30_mhz():
    def seen(level):
        return dock(export(sweep(0, 100, 1, -60, {0: 0, 1: -12, 2: -40, 24: level})))

    return seen(-29.9), seen(-30.1)


@warns("below-range", UNWANTED, FIRST)
def typed_peak_under_30_mhz():
    return tuple(dock(marker(24, level, detector="peak")) for level in (-29.9, -30))
