"""How it was measured."""

from pathlib import Path

import openpyxl

from tests.engine.doubt_cases.forms import FIRST, MEAN_IN_BAND, SPECTRUM, blocks, warns
from tests.support import reading, sweep, template
from tests.support.laboratory import (
    LEAKAGE,
    UNWANTED,
    anchor,
    anchor_rows,
    booster,
    dock,
    dock_around,
    export,
    signal,
    spur,
    table,
)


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


@warns("within-a-wavelength", "satellite-if.leakage", "/leakage/0/distance")
def field_strength_in_the_near_field():
    return [template("satellite-if", leakage__0__distance=each) for each in ("9.2 cm", "9.4 cm")]  # λ is 9.3 cm


@blocks("detector-unstated", "uwb.peak-power", "/in_band_emissions/1")
def peak_reading_without_its_detector():
    return anchor(in_band_emissions__1__detector=None), anchor()


@warns("over-reference", UNWANTED, FIRST)
def flat_top_above_the_reference_level():
    rows = signal(spur(30240, -60), 30240, 10, -33)
    return tuple(dock_around(export(rows, header=f"Ref Level;{level};dBm")) for level in (-40, -20))
