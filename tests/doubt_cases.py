"""For each doubt, slips that raise it, each with an honest twin that does not.

To add one, write a function under `@blocks` or `@warns` that returns the two declarations. It runs in an empty working
folder, and its parameters are pytest fixtures. The twin should differ as little as it can: by the key that settles the
doubt, or by a figure across its threshold. The decorator takes the doubt's code, the rule, the doubt's pointer or a set
of them, the twin's status unless that is a pass, and options of the run.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import openpyxl

from compliance import caps
from tests.antenna_cuts import SECTOR, lobe, pattern_file
from tests.laboratory import (
    CHANNELS,
    HOUSE,
    LEAKAGE,
    RECEIVER,
    TWO_PORTS,
    UNWANTED,
    anchor,
    anchor_rows,
    bare_dock,
    booster,
    dock,
    dock_around,
    dock_spectrum,
    export,
    house_pack,
    in_two_files,
    labelled,
    marker,
    quiet,
    search,
    signal,
    spur,
    table,
)
from tests.radios import channel, humps, radio
from tests.support import changed, emitter, reading, small_scene, station, sweep, template


@dataclass(frozen=True)
class Case:
    code: str
    rule: str
    pointers: set[str]
    blocks: bool
    twin_status: str
    options: dict
    declarations: Callable[..., tuple[dict, dict]]


CASES = []


def _case(blocks, code, rule, pointer, twin="pass", **options):
    def register(declarations):
        pointers = {pointer} if isinstance(pointer, str) else pointer
        CASES.append(Case(code, rule, pointers, blocks, twin, options, declarations))
        return declarations

    return register


blocks = partial(_case, True)
warns = partial(_case, False)

FIRST = "/unwanted_emissions/0"
SPECTRUM = "/channels/0/spectrum"
MEAN_IN_BAND = reading("7.25 GHz", "10.25 GHz", "-44.6 dBm/MHz")
PEAK_IN_BAND = reading("7.25 GHz", "10.25 GHz", "-5 dBm/50MHz", detector="peak")


# Signals that were seen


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
    return dock(listed), dock(listed, export(sweep(29000, 32000, 1, -45, {30240: -41})))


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


# Whose evidence it is


@blocks("power-contradicted", "60ghz.power-tolerance", SPECTRUM)
def trace_with_twice_the_measured_power():
    return dock(channels=[dock_spectrum(level=-9.8)]), dock(channels=[dock_spectrum(level=-10.2)])


@blocks("power-contradicted", "uwb.power-tolerance", "/in_band_emissions/0")
def in_band_level_over_the_measured_density():
    return tuple(anchor(power__measured=[f"{density} dBm/MHz"]) for density in (-47.7, -47.5))


@blocks("power-contradicted", "uwb.power-tolerance", "/in_band_emissions/0")
def density_through_a_narrow_rbw():
    def narrow(level):
        in_band = [export(anchor_rows(level, -90, step=0.1, start=7600, stop=8400), rbw=0.1)]
        return anchor(power__measured=["-50 dBm/MHz"], in_band_emissions=in_band)

    return narrow(-56.9), narrow(-57.1)


@blocks("power-contradicted", "uwb.power-tolerance", "/in_band_emissions/0")
def ports_that_show_too_much_together():
    in_band = [reading("7.25 GHz", "10.25 GHz", "-48 dBm/MHz", port=port) for port in "AB"]
    return tuple(anchor(power__measured=[f"{each} dBm/MHz"] * 2, in_band_emissions=in_band) for each in (-51.1, -50.9))


@blocks("no-carrier", UNWANTED, {FIRST, "/unwanted_emissions/1"})
def transmitter_off_in_a_sweep_of_two_files():
    floor = sweep(30, 132000, 30, -50)
    return tuple(
        bare_dock(*in_two_files(signal(floor, 62640, 2000, level), 60030), channels=CHANNELS) for level in (-50, -20)
    )


@blocks("no-carrier", "60ghz-sensor.unwanted-emissions", FIRST)
def sensor_off_under_a_floor_near_its_mean_density():
    floor = sweep(30, 132000, 30, -33)
    sweeps = [search(signal(floor, 60500, 5500, level)) for level in (-33, 5)]
    return tuple(template("60ghz-sensor-fmcw", unwanted_emissions=[each]) for each in sweeps)


@blocks("no-carrier", "uwb.peak-power", "/in_band_emissions/1")
def peak_under_the_mean_power_in_its_bandwidth():
    # -44.6 dBm/MHz is -27.6 dBm in 50 MHz.
    return tuple(anchor(in_band_emissions__1__level=f"{level} dBm/50MHz") for level in (-37.7, -37.5))


@blocks("no-carrier", "uwb.mean-power", "/in_band_emissions/0")
def carrier_notched_out_of_the_in_band_evidence():
    notched = reading("7.25 GHz", "10.25 GHz", "-80 dBm/MHz", notch=True)
    return tuple(anchor(in_band_emissions=[notched, *rest]) for rest in ([PEAK_IN_BAND], [MEAN_IN_BAND, PEAK_IN_BAND]))


@blocks("no-carrier", UNWANTED, FIRST)
def transmitter_off():
    floor = sweep(30, 132000, 30, -50)
    return tuple(bare_dock(search(signal(floor, 60480, 2000, level))) for level in (-44.1, -43.9))


@blocks("no-carrier", UNWANTED, FIRST)
def carrier_notched_out():
    floor = search(sweep(30, 132000, 30, -50))
    return bare_dock(floor), bare_dock(floor | {"notch": True})


@blocks("no-carrier", UNWANTED, FIRST)
def carrier_on_another_channel_than_the_label():
    seen = search(signal(sweep(30, 132000, 30, -50), 60480, 2000, -10))
    return tuple(dock(seen | {"channel": f"{mhz} MHz"}, channels=CHANNELS) for mhz in (58320, 60480))


@blocks("no-carrier", "uwb.mean-power", "/in_band_emissions/0")
def in_band_level_far_under_the_measured_density():
    return tuple(anchor(in_band_emissions__0__level=f"{level} dBm/MHz") for level in (-54.7, -54.5))


@blocks("wrong-channel", "60ghz.band", SPECTRUM)
def spectrum_of_the_next_channel():
    return dock(channels=[dock_spectrum(62640)]), dock(channels=[dock_spectrum(60480)])


@blocks("reused-file", UNWANTED, {FIRST, "/unwanted_emissions/1"})
def one_file_for_two_ports():
    def ports(second):
        sweeps = [search(sweep(30, 55620, 10, level), port=port) for port, level in (("A", -50), ("B", second))]
        rest = [*labelled(quiet("low"), port="A"), *labelled(quiet("low"), port="B")]
        return bare_dock(*sweeps, *rest, **TWO_PORTS)

    return ports(-50), ports(-51)


@blocks("reused-file", UNWANTED, FIRST)
def receive_sweep_handed_in_for_transmitting():
    def both(level):
        receiving = [search(sweep(1000, 50000, 10, -60)), *dock()["receiver_emissions"]]
        return dock(search(sweep(1000, 50000, 10, level)), receiver_emissions=receiving)

    return both(-60), both(-59)


@warns("ports-unlabelled", UNWANTED, FIRST)
def two_ports_without_labels():
    def ports(level):
        return dock_around(*(export(spur(30240, level, floor)) for floor in (-60, -61)), **TWO_PORTS)

    return ports(-32.9), ports(-33.1)


@warns("ports-unlabelled", UNWANTED, FIRST)
def two_ports_swept_over_unequal_spans():
    def ports(level):
        return dock(*(export(sweep(55620, stop, 1, level)) for stop in (57000, 57500)), without=["skirt"], **TWO_PORTS)

    return ports(-28.9), ports(-29.1)


@warns("ports-unlabelled", UNWANTED, {FIRST, "/unwanted_emissions/2"})
def two_ports_in_each_polarisation():
    def ports(level):
        rows = [sweep(55620, 57000, 1, -60 - number, {56900: level}) for number in range(4)]
        files = [export(each, polarisation=side) for each, side in zip(rows, "hhvv", strict=True)]
        return dock(*files, without=["skirt"], **TWO_PORTS)

    return ports(-31.9), ports(-32.1)


@blocks("ports-missing", UNWANTED, "/unwanted_emissions")
def one_port_of_two():
    first, second = labelled(quiet(), port="A"), labelled(quiet(), port="B")
    return bare_dock(*first, **TWO_PORTS), bare_dock(*first, *second, **TWO_PORTS)


@warns("channels-unmeasured", UNWANTED, "/unwanted_emissions")
def one_mode_for_three_channels():
    entries = labelled(quiet(), mode="channel 2")
    return bare_dock(*entries, channels=CHANNELS), bare_dock(*entries)


@warns("power-per-channel", "60ghz.power-tolerance", "/power/measured")
def one_power_for_each_channel():
    return tuple(dock(channels=CHANNELS[:2], power__measured=[each, each]) for each in ("29 mW", "31 mW"))


# How it was measured


@blocks("contradicted-key", "satellite-if.leakage", "/leakage/0/detector")
def detector_in_a_comment_below_the_rows():
    rows = "".join(f"{frequency},{level}\n" for frequency, level in sweep(2220, 3230, 1, -90.0))
    Path("noted.csv").write_text(f"Frequency (Hz),Level (dBm)\n{rows}# Detector: peak\n", "utf-8")
    entry = {"file": "noted.csv", "rbw": "1 MHz", "plane": "eirp"}
    return [template("satellite-if", leakage=[entry | {"detector": detector}]) for detector in ("rms", "peak")]


@blocks("contradicted-key", "satellite-if.leakage", "/leakage/0/file")
def comment_with_another_rbw_than_the_title():
    rows = "".join(f"{frequency},{level}\n" for frequency, level in sweep(2220, 3230, 1, -90.0))
    for name, rbw in (("other.csv", "100 kHz"), ("same.csv", "1 MHz")):
        Path(name).write_text(f"RBW,1 MHz\nFrequency (Hz),Level (dBm)\n{rows}# RBW: {rbw}\n", "utf-8")
    entry = {"detector": "rms", "plane": "eirp"}
    return [template("satellite-if", leakage=[entry | {"file": name}]) for name in ("other.csv", "same.csv")]


@blocks("cable-length", "satellite-if.leakage", "/leakage/0/correction")
def cable_loss_per_metre_without_a_length():
    Path("cable.csv").write_text("Frequency (MHz),Cable loss (dB/m)\n2000,0.5\n4000,0.7\n", "utf-8")
    entry = reading("2224.41 MHz", "3223.25 MHz", "5 dBuV/33.7561MHz", distance="3 m")
    cables = "cable.csv", {"file": "cable.csv", "length": "2 m"}
    return [template("satellite-if", leakage=[entry | {"correction": ["28 dB/m", cable]}]) for cable in cables]


@blocks("unread-data", UNWANTED, FIRST)
def column_of_formulas_without_values():
    def workbook(name, corrected):
        book = openpyxl.Workbook()
        book.active.append(["Frequency (Hz)", "Level (dBm)"])
        for row, (hertz, level) in enumerate(spur(30240, -50), 2):
            book.active.append([hertz, level, corrected and f"=B{row}+30"])
        book.save(name)
        return dock({"file": name, "rbw": "1 MHz", "detector": "rms"})

    return workbook("formulas.xlsx", True), workbook("plain.xlsx", None)


@blocks("raw-level", LEAKAGE, "/leakage/0")
def leakage_straight_from_the_analyser():
    raw = export(sweep(2220, 3230, 1, -80))
    return booster(raw), booster(raw | {"plane": "eirp"})


@blocks("raw-level", LEAKAGE, "/leakage/0")
def leakage_typed_in_dbuv():
    raw = reading("2224.41 MHz", "3223.25 MHz", "10 dBuV/33.7561MHz")
    return booster(raw), booster(raw | {"correction": "28 dB/m", "distance": "3 m"})


@warns("raw-level", LEAKAGE, "/leakage/0")
def leakage_in_a_plain_table():
    raw = {"file": table(sweep(2220, 3230, 1, -80)), "rbw": "1 MHz", "detector": "rms"}
    return booster(raw), booster(raw | {"correction": "2 dB"})


@blocks("averaged-peak", "uwb.peak-power", "/in_band_emissions/1")
def peak_detector_with_averaged_sweeps():
    rows = anchor_rows(-5, -45, step=10)
    return tuple(
        anchor(in_band_emissions=[MEAN_IN_BAND, export(rows, "MAXPEAK", 50, mode=mode)])
        for mode in ("AVERAGE", "MAX HOLD")
    )


@warns("single-sweep", "uwb.peak-power", "/in_band_emissions/1")
def one_sweep_against_a_peak_limit():
    rows = anchor_rows(-5, -45, step=10)
    return tuple(
        anchor(in_band_emissions=[MEAN_IN_BAND, export(rows, "MAXPEAK", 50, mode=mode, header="Sweep Count;1;")])
        for mode in ("CLR/WRITE", "MAX HOLD")
    )


@blocks("noisy-bandwidth", "60ghz.band", SPECTRUM)
def noise_widens_the_band_past_its_edge():
    def channel(floor):
        rows = signal(sweep(62300, 67300, 10, floor), 64800, 2000, -13)
        return dock(channels=[{"frequency": "64.8 GHz", "spectrum": export(rows)}])

    return channel(-30), channel(-50)


@blocks("wide-rbw", "uwb.bandwidth", SPECTRUM)
def bandwidth_through_a_wide_rbw():
    rows = anchor_rows(-50, width=500, start=7400, stop=8600)
    return tuple(anchor(channels=[{"frequency": "7987.2 MHz", "spectrum": export(rows, rbw=rbw)}]) for rbw in (30, 20))


def _radiated(distance, aperture="20 mm", **keys):
    """2D²/λ is 15.2 cm at 57 GHz for 20 mm, and 3.8 m for 100 mm."""
    skirt = reading("55.62 GHz", "57 GHz", "70 dBuV/m/MHz", distance=distance, **keys)
    return dock(skirt, without=["skirt"], antennas__0__aperture=aperture)


@blocks("test-distance", UNWANTED, f"{FIRST}/distance")
def inside_the_far_field():
    return _radiated("14 cm"), _radiated("16 cm")


@blocks("test-distance", UNWANTED, f"{FIRST}/distance")
def nearer_than_3_m_to_a_large_aperture():
    return _radiated("2.9 m", "100 mm"), _radiated("3 m", "100 mm")


@blocks("test-distance", UNWANTED, f"{FIRST}/distance")
def close_without_saying_so():
    return _radiated("5 cm"), _radiated("5 cm", close_proximity=True)


@blocks("detector-unstated", "uwb.peak-power", "/in_band_emissions/1")
def peak_reading_without_its_detector():
    return anchor(in_band_emissions__1__detector=None), anchor()


@warns("over-reference", UNWANTED, FIRST)
def flat_top_above_the_reference_level():
    rows = signal(spur(30240, -60), 30240, 10, -33)
    return tuple(dock_around(export(rows, header=f"Ref Level;{level};dBm")) for level in (-40, -20))


# Second readings of the input


@warns("duty-missing", UNWANTED, FIRST)
def bursts_averaged_over():
    bursts = {"power__measured": ["25 mW"], "power__duty": "25 %"}  # 6.02 dB
    return dock(marker(30240, -36), **bursts), dock(marker(30240, -36.1), **bursts)


@warns("negative-correction", UNWANTED, f"{FIRST}/correction")
def loss_typed_as_a_negative_number():
    return dock(marker(30240, -32, correction="-3 dB")), dock(marker(30240, -32, correction={"gain": "3 dB"}))


@warns("negative-correction", UNWANTED, f"{FIRST}/correction")
def negative_correction_that_decides():
    return tuple(dock(marker(30240, level, correction=["1 dB", "-3 dB"])) for level in (-33.9, -34.1))


@warns("offset-twice", UNWANTED, f"{FIRST}/correction")
def amplifier_taken_off_twice():
    def amplified(offset):
        return dock_around(export(spur(30240, -25), header=f"Level Offset;{offset};dB", correction={"gain": "20 dB"}))

    return amplified(-20), amplified(0)


@warns("gain-out-of-band", "uwb.unwanted-mean", "/unwanted_emissions/1")
def lossy_antenna_credited_at_a_spur():
    def lossy(level):
        tag = anchor(category="uwb-outdoor-wide", antennas__0__gain="-5 dBi")
        return changed(tag, unwanted_emissions__1__level=f"{level} dBm/MHz")  # 2.7 to 7.25 GHz

    return lossy(-69.9), lossy(-70.1)


@warns("measured-over-limit", "60ghz.power", "/power/measured")
def measured_power_over_the_limit():
    return tuple(dock(power={"rated": "200 mW", "measured": [power]}) for power in ("251 mW", "250 mW"))


@warns("measured-over-limit", "60ghz.eirp", "/power/measured")
def measured_eirp_over_the_limit():
    return tuple(dock(antennas__0__gain="20 dBi", power__measured=[power]) for power in ("101 mW", "100 mW"))


@warns("measured-over-limit", "60ghz.exposure", "/power/measured")
def measured_power_over_the_exposure_limit():
    # 10 W of EIRP gives 0.884 mW/cm² at 30 cm.
    near = {"antennas__0__gain": "20 dBi", "exposure__distance": "30 cm"}
    return tuple(dock(**near, power__measured=[power]) for power in ("114 mW", "113 mW"))


@warns("beyond-20-cm", "60ghz.exposure", "/exposure/distance")
def limit_halves_beyond_20_cm():
    # 1 mW/cm² at 20 cm is 37.01 dBm of EIRP.
    return tuple(dock(exposure__distance="20 cm", antennas__0__gain=gain) for gain in ("17.1 dBi", "17 dBi"))


@warns("unused-input", "60ghz.band", "/in_band_emissions")
def in_band_levels_at_60_ghz():
    return dock(in_band_emissions=[marker(60480, -13)]), dock()


@warns("example-values", "60ghz.band", "/example")
def template_left_as_it_was():
    return dock(example=True), dock(example=False)


@warns("draft-unfinished", "60ghz.band", "/metadata/draft/unplaced")
def sweep_that_the_draft_could_not_place():
    return dock(metadata={"draft": {"unplaced": ["spur.csv"]}}), dock(metadata={"draft": True})


def _tested_on(days, **calibration):
    return dock(filing={"test_date": days, "instruments": [{"name": "analyser", **calibration}]})


@warns("calibration-expired", "60ghz.band", "/filing/instruments/0/calibration_due")
def calibration_ran_out_during_the_test():
    days = ["2026-04-01", "2026-03-30"]
    return _tested_on(days, calibration_due="2026-03-31"), _tested_on(days, calibration_due="2026-04-01")


@warns("calibration-expired", "60ghz.band", "/filing/instruments/0/calibration_date")
def calibrated_only_after_the_test():
    day = "2026-04-01"
    return _tested_on(day, calibration_date="2026-04-02"), _tested_on(day, calibration_date=day)


# Gaps in the evidence


@blocks("not-declared", "60ghz.carrier-sense", "/features/carrier_sense")
def feature_left_out():
    return dock(features__carrier_sense=None), dock()


@blocks("nothing-to-judge", "house.rule", "", **HOUSE)
def house_rule_for_walls_without_a_building():
    house_pack("local-5g", "local-5g", 'fact = "entry_loss"\nat_most = "derived"')
    return template("local-5g", building=None), template("local-5g")


@blocks("no-row", "house.rule", "/features/carrier_sense", rules=(Path("tabled"),))
def equipment_that_a_table_leaves_out():
    row = '[[table.t]]\nwhen = { carrier_sense = true }\nvalue = "20 dBi"'
    house_pack("transmitter", "60ghz-data", f'fact = "gain"\nat_most = {{ table = "t" }}\n{row}')
    Path("house").rename("tabled")
    return dock(features__carrier_sense=False), dock(features__carrier_sense=True)


@blocks("unread-notice", "2.4ghz.interference-prevention", "/features/echo_discrimination")
def radiolocation_at_2_4_ghz():
    usual = radio("ds", "8 mW/MHz", channel(2437, 14), features__echo_discrimination=True)
    return changed(usual, features__use="radiolocation"), usual


@blocks("wrong-form", "2.4ghz.power", "/power/rated")
def total_where_the_limit_is_per_megahertz():
    return tuple(radio("ofdm", rated, channel(2437, 18)) for rated in ("8 mW", "8 mW/MHz"))


@blocks("wrong-form", "2.4ghz.power", "/power/rated")
def density_where_the_limit_is_a_total():
    return tuple(radio("gfsk", rated, channel(2440, 2.1)) for rated in ("8 mW/MHz", "8 mW"))


@blocks("flat-spectrum", "2.4ghz.total-power", "/power/rated")
def density_that_may_add_up_to_too_much():
    return tuple(radio("ds", rated, channel(2437, 20)) for rated in ("29.1 mW/MHz", "29 mW/MHz"))


@warns("own-category", "house.rule", "/category", rules=(Path("own"),))
def category_of_a_name_that_is_now_built_in():
    Path("own").mkdir()
    for name in ("2.4ghz-data", "wifi"):
        Path("own", f"{name}.toml").write_text(
            f'format = 1\nkind = "transmitter"\ncategory = "{name}"\n[[rule]]\nid = "house.rule"\n'
            'title = { en = "Own", ja = "社内" }\nsource = "House"\nfact = "gain"\nat_most = "3 dBi"',
            "utf-8",
        )
    bare = {"format": 1, "kind": "transmitter", "name": "radio", "antennas": [{"gain": "2 dBi"}]}
    return bare | {"category": "2.4ghz-data"}, bare | {"category": "wifi"}


@blocks("neighbours-spectrum", "2.4ghz.band", "/channels/1/spectrum")
def trace_of_channel_12_for_channel_13():
    def traced(centre):
        highest = channel(2472, spectrum=search(humps(2447, 2492, 0.1, [centre], 17, 0), 0.1))
        return radio("ofdm", "8 mW/MHz", channel(2467, 17), highest)

    return traced(2467), traced(2471)


@blocks("not-covered", UNWANTED, "/unwanted_emissions")
def evidence_short_of_the_second_harmonic():
    return tuple(dock(reading("67.5 GHz", top, "-40 dBm/MHz"), without=["high"]) for top in ("120.9 GHz", "120.96 GHz"))


def _skirt(entry, **changes):
    return dock(entry, without=["skirt"], **changes)


@blocks("unusable-trace", UNWANTED, FIRST)
def needed_trace_without_a_detector():
    unstated = export(sweep(55620, 57000, 1, -40), None)
    return _skirt(unstated), _skirt(unstated | {"detector": "rms"})


@blocks("sparse-trace", UNWANTED, FIRST)
def step_wider_than_the_rbw():
    return tuple(_skirt(export(sweep(55620, 57000, step, -40))) for step in (2, 1))


@blocks("peak-list", UNWANTED, FIRST)
def markers_in_place_of_a_sweep():
    return tuple(_skirt(search(sweep(55620, 57000, step, -40))) for step in (138, 10))


@blocks("unknown-gain", UNWANTED, FIRST)
def radiated_far_from_the_band():
    radiated = reading("67.5 GHz", "132 GHz", "-35 dBm/MHz", plane="eirp")
    return dock(radiated, without=["high"]), dock(radiated | {"gain": "3 dBi"}, without=["high"])


@blocks("beyond-correction", UNWANTED, FIRST)
def cable_table_that_ends_too_soon():
    cables = (table([(50000, 1), (top, 2)], "Frequency (MHz),Loss (dB)") for top in (56900, 57000))
    return tuple(_skirt(export(sweep(55620, 57000, 1, -40), correction=cable)) for cable in cables)


@blocks("omission-not-allowed", UNWANTED, FIRST)
def waveguide_omission_too_near_its_cutoff():
    def omitted(top):
        skipped = {"band": ["30 MHz", top], "omitted": "waveguide", "cutoff": "40 GHz"}
        return dock(skipped, reading(top, "55.62 GHz", "-40 dBm/MHz"), without=["low"])

    return omitted("28.1 GHz"), omitted("28 GHz")


@blocks("upper-bound", UNWANTED, FIRST, twin="fail")
def peak_over_a_mean_limit():
    return tuple(_skirt(reading("55.62 GHz", "57 GHz", "-25 dBm/MHz", detector=each)) for each in ("peak", "rms"))


@blocks("unusable-spectrum", "60ghz.band", SPECTRUM)
def spectrum_whose_ends_are_too_high():
    def channel(end):
        rows = signal(sweep(59380, 61580, 10, end), 60480, 2000, -13)
        return dock(channels=[{"frequency": "60.48 GHz", "spectrum": export(rows)}])

    return channel(-27.9), channel(-28)


@blocks("antenna-unknown", "60ghz.power-tolerance", "/power/plane", twin="fail")
def eirp_of_one_of_two_antennas():
    radiated = {"rated": "100 mW", "measured": ["37 dBm"], "plane": "eirp"}
    return tuple(dock(power=radiated, antennas=[{"gain": "12 dBi"}, {"gain": gain}]) for gain in ("17 dBi", "12 dBi"))


@blocks("near-body", "60ghz.exposure", "/exposure/distance")
def calculation_over_the_limit_near_the_body():
    return dock(exposure__distance="5 cm"), dock(exposure={"distance": "5 cm", "measured": "1.5 mW/cm2"})


# Stations


@blocks("implausible-value", "local-5g.boundary", "/boundary/threshold")
def threshold_without_its_sign():
    return tuple(template("local-5g", boundary__threshold=each) for each in ("91 dBm", "-91 dBm"))


@blocks("implausible-value", "local-5g.areas", "/areas/0/threshold")
def area_without_its_sign():
    return tuple(template("factory", areas__0__threshold=each) for each in ("85 dBm", "-85 dBm"))


@warns("beyond-the-model", "local-5g.boundary", "/propagation")
def street_model_that_ends_at_715_m():
    street = template("local-5g", building=None, propagation="p1411-street-high-rise", boundary__distance="300 m")
    return changed(street, power="16 dBm"), changed(street, power="15 dBm")


def _study(criterion, **interferer):
    """6 m of free space take 56.2 dB, which leaves -116.2 dBm/MHz."""
    sender = {"frequency": "2560 MHz", "power": "-60 dBm/MHz", "antenna": {"gain": "0 dBi"}, **interferer}
    victim = {"antenna": {"gain": "0 dBi"}, "bandwidth": "1 MHz", "noise_figure": "5 dB", "criterion": criterion}
    return template("coexistence", interferer=sender, path={"distance": "6 m"}, victim=victim)


@blocks("implausible-value", "coexistence.interference", "/victim/criterion/level")
def criterion_without_its_sign():
    return tuple(_study({"level": each}) for each in ("114 dBm/MHz", "-114 dBm/MHz"))


@blocks("implausible-value", "coexistence.interference", "/victim/criterion/wanted")
def wanted_signal_without_its_sign():
    return tuple(_study({"cnr": "18 dB", "wanted": each}) for each in ("44 dBm", "-44 dBm"))


@warns("single-activity", "coexistence.interference", "/interferer/activity")
def activity_of_one_interferer():
    return tuple(_study({"level": each}, activity="5 %") for each in ("-117 dBm/MHz", "-116 dBm/MHz"))


@warns("single-activity", "coexistence.interference", "/interferer/activity")
def activity_that_leaves_less_than_one_interferer():
    return tuple(_study({"level": each}, activity="5 %", count=2) for each in ("-117 dBm/MHz", "-116 dBm/MHz"))


def _in_air(frequency, level, **path):
    return changed(_study({"level": f"{level} dBm/MHz"}, frequency=frequency), path=path)


@warns("absorption-overclaimed", "coexistence.interference", "/path/absorption")
def absorption_of_another_channel():
    return tuple(_in_air(each, -200, distance="1 km", absorption="15 dB/km") for each in ("64.8 GHz", "60.48 GHz"))


@warns("thin-air", "coexistence.interference", "/path/absorption")
def sea_level_air_up_to_a_satellite():
    return tuple(_in_air("60 GHz", -300, distance=each, absorption="itu-r-p.676") for each in ("833 km", "10 km"))


@blocks("indoor-only", "local-5g.band", "/frequency")
def outdoors_below_4800_mhz():
    return tuple(template("local-5g", building=None, frequency=each) for each in ("4849 MHz", "4850 MHz"))


@blocks("outside-the-study", "station.exposure", "/handhole/material")
def metal_handhole():
    return template("buried", handhole__material="metal"), template("buried")


@blocks("unread-coefficient", "station.exposure", "/correction")
def buried_station_with_little_in_hand():
    return tuple(template("buried", emitters__0__power="1 W", correction=each) for each in (None, "6 dB"))


@blocks("below-ground", "station.exposure", "/installation")
def buried_antenna_of_a_station_above_ground():
    return tuple(station(emitter(power="0.1 W", position=(3, 0, height))) for height in (-0.2, 0.2))


@blocks("touches-antenna", "station.exposure", "/accessible/0")
def place_within_10_cm_of_the_antenna():
    return tuple(station(emitter(power="0.1 W", position=(east, 0, 1))) for east in (0.09, 0.11))


@blocks("no-limit", "station.exposure", "/emitters/0/frequency")
def frequency_below_the_guideline():
    return tuple(station(emitter(frequency, "1 W"), at=(5000, 0)) for frequency in ("10 kHz", "11 kHz"))


@blocks("unfinished-search", "station.exposure", "/accessible")
def search_that_runs_out_near_the_limit(monkeypatch):
    monkeypatch.setattr(caps, "SEARCH_PATCHES", 10)
    places = [(9, 4, 5), (11, -6, 5)]
    return tuple(station(*(emitter(power=power, position=p) for p in places), at=None) for power in ("600 W", "1 W"))


@blocks("near-field", "station.exposure", "/accessible")
def place_just_under_a_long_antenna():
    return tuple(station(emitter("800 MHz", "100 W", (0, 0, z), **SECTOR), at=(0, 1)) for z in (3.2, 9))


def panel_on_a_mast(power, vertical, header="GAIN 17 dBi", name="panel.msi", **keys):
    """Seen from 30 m, 15 degrees down."""
    keys = {"pattern": pattern_file(name, lobe(65), vertical, header), "azimuth": "0 deg", "gain": None, **keys}
    return station(emitter(power=power, position=(0, 0, 9), **keys), accessible=[{"at": ["0 m", "30 m"]}, FAR_OFF])


FAR_OFF = {"from": "1000 m"}


@blocks("pattern-implausible", "station.exposure", "/emitters/0/pattern")
def pattern_of_another_band():
    return tuple(panel_on_a_mast("2000 W", lobe(7), f"GAIN 17 dBi\nFREQUENCY {f}", f"{f}.msi") for f in (800, 3500))


@warns("tilt-twice", "station.exposure", "/emitters/0/tilt")
def electrical_tilt_given_as_mechanical():
    header = "GAIN 17 dBi\nELECTRICAL_TILT 14"
    return tuple(panel_on_a_mast("2000 W", lobe(7, 14), header, tilt=tilt) for tilt in ("14 deg", "12 deg"))


@warns("gain-below-pattern", "station.exposure", "/emitters/0/gain")
def gain_in_dbd_given_as_dbi():
    return tuple(panel_on_a_mast(power, lobe(7, 15), gain="14.85 dBi") for power in ("1300 W", "900 W"))


@warns("gain-from-beamwidth", "station.exposure", "/emitters/0/model")
def pencil_beam_for_a_sector():
    beam = {"gain": None, "model": "ieee-802.15.3c", "beamwidth": "65 deg", "azimuth": "0 deg"}
    return tuple(station(emitter(frequency, **beam)) for frequency in ("29.9 GHz", "30 GHz"))


@warns("places-left-out", "station.exposure", "/accessible")
def ring_that_ends_before_the_beam_lands():
    source = emitter(power="1000 W", position=(0, 0, 8), tilt="20 deg", **SECTOR)
    return station(source, accessible=[{"to": "3 m"}]), station(source, accessible=[{"to": "3 m"}, FAR_OFF])


@warns("places-left-out", "station.exposure", "/emitters/0/position")
def height_taken_from_the_roof():
    return tuple(station(emitter(position=(0, 0, z)), accessible=[{"to": "9 m", "floor": "20 m"}]) for z in (4, 24))


@warns("reactive-field", "station.exposure", "/emitters/0")
def place_close_to_a_short_wave_antenna():
    # λ/2π is 6.82 m.
    return tuple(station(emitter("7 MHz", position=(0, 0, 2)), at=(east, 0)) for east in (6.8, 6.85))


@blocks("implausible-value", "station.exposure", "/measured/0")
def profile_taken_with_the_station_off():
    def measured(level):
        samples = [{"height": f"{10 * step} cm", "level": f"{level} mW/cm2"} for step in range(1, 21)]
        profile = {"at": ["0 m", "0 m"], "frequency": "3500 MHz", "samples": samples}
        return station(emitter(power="2000 W"), measured=[profile])

    # The formula gives 1.697 mW/cm2 at the lowest height.
    return measured(0.00169), measured(0.00171)


@blocks("partial-profile", "station.exposure", "/measured/0")
def profile_that_stops_short_of_2_m():
    def measured(count):
        samples = [{"height": f"{10 * step} cm", "level": "5 V/m"} for step in range(1, count + 1)]
        profile = {"at": ["0 m", "0 m"], "frequency": "3500 MHz", "samples": samples}
        return template("buried", handhole__material="metal", measured=[profile])

    return measured(19), measured(20)


@warns("coarse-azimuths", "scene.location-rate", "/interferer/azimuth_step")
def interferer_that_turns_past_the_receivers():
    return tuple(small_scene(interferer__azimuth_step=step) for step in ("31 deg", "30 deg"))


@warns("few-paths", "scene.location-rate", "/reflections")
def room_without_reflections():
    return small_scene(reflections=0), small_scene(reflections=1)


@warns("few-paths", "scene.location-rate", "/paths")
def fewer_paths_than_the_walls_give():
    return small_scene(paths=6), small_scene(paths=7)


@warns("few-places", "scene.location-rate", "/receivers")
def rate_from_a_handful_of_places():
    return small_scene(receivers__to=["4 m", "4 m"]), small_scene()


@warns("few-places", "scene.location-rate", "/receivers")
def twenty_receivers_at_nearly_one_place():
    return tuple(
        small_scene(receivers__to=[f"{1000 + 19 * step} mm", "1 m"], receivers__step=f"{step} mm") for step in (1, 100)
    )


@warns("absorbing-air", "scene.location-rate", "/frequency")
def long_link_that_needs_a_vacuum():
    # At 390 m, 20 dBm arrives 6.3 dB above the CNR, and the air takes 5.9 dB.
    keys = {"room": None, "ground": {"material": {"permittivity": 1, "conductivity": "0 S/m"}}}
    keys |= {"wanted__position": ["393 m", "2 m", "1 m"], "interferer__positions": [["3 m", "900 m", "1 m"]]}
    link = small_scene(**keys, wanted__beamwidths=["15 deg"], receivers__beamwidths=["15 deg"])
    return changed(link, wanted__power="19 dBm"), changed(link, wanted__power="21 dBm")


@warns("leaking-blocks", "scene.location-rate", "/blocks")
def glass_screen_taken_for_a_shield():
    def screened(material):
        screen = {"from": ["6.3 m", "1.8 m", "0.5 m"], "to": ["6.31 m", "2.6 m", "1.5 m"], "material": material}
        keys = {"interferer__positions": [["6.5 m", "2.2 m", "1 m"]], "interferer__power": "30 dBm"}
        return small_scene(blocks=[screen], reflections=3, required_rate="97 %", **keys)

    return screened("glass"), screened("metal")


@warns("later-reflections", "scene.location-rate", "/reflections")
def metal_room_that_rings_on():
    loud = small_scene(reflections=3, interferer__power="20 dBm", required_rate="92 %")
    return changed(loud, room__material="metal"), loud


@warns("unlikely-figure", "scene.location-rate", "/receivers/cnr")
def sensitivity_typed_as_the_cnr():
    return small_scene(receivers__cnr="-31 dB"), small_scene(receivers__cnr="-30 dB")


@warns("unlikely-figure", "scene.location-rate", "/interferer/power")
def interferer_under_the_noise_of_70_dbm():
    return small_scene(interferer__power="-71 dBm"), small_scene(interferer__power="-70 dBm")


@warns("unlikely-figure", "scene.location-rate", "/interferer/mask_offset")
def offset_that_silences_the_interferer():
    return small_scene(interferer__mask_offset="-81 dB"), small_scene(interferer__mask_offset="-80 dB")


@warns("unlikely-figure", "scene.location-rate", "/interferer/bandwidth")
def interferer_wider_than_the_band():
    return small_scene(interferer__bandwidth="15 GHz"), small_scene(interferer__bandwidth="14 GHz")


@warns("unlikely-figure", "scene.location-rate", "/wanted/power")
def wanted_power_of_a_broadcaster():
    return small_scene(wanted__power="71 dBm"), small_scene(wanted__power="70 dBm")


@warns("unlikely-figure", "scene.location-rate", {"/radar/range", "/radar/cross_section"})
def radar_with_a_vast_target_at_its_nose():
    def radar(distance, area):
        return template("crossroads", radar__range=distance, radar__cross_section=area, reflections=2)

    return radar("0.99 m", "10001 m2"), radar("1 m", "10000 m2")


def _partitioned(east, height):
    wall = {"from": [f"{east} m", "0 m", "0 m"], "to": [f"{east + 0.1} m", "5 m", height], "material": "plasterboard"}
    return small_scene(blocks=[wall], interferer__positions=[["7 m", "2.2 m", "1 m"]], required_rate="50 %")


@blocks("shadowed-interferer", "scene.location-rate", "/interferer/positions/0")
def interferer_behind_a_partition():
    return _partitioned(6.5, "2.7 m"), _partitioned(6.5, "0.5 m")


@warns("shadowed-interferer", "scene.location-rate", "/interferer/positions/0")
def most_receivers_behind_a_partition():
    return _partitioned(4.5, "2.7 m"), _partitioned(4.5, "0.5 m")


@blocks("long-wavelength", "scene.location-rate", "/frequency")
def megahertz_typed_for_gigahertz():
    # Five wavelengths at 555.2 MHz are the room's height.
    wooden = small_scene(room__material="wood", receivers__bandwidth="1 MHz")
    return changed(wooden, frequency="555 MHz"), changed(wooden, frequency="556 MHz")
