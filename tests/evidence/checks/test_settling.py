"""Spectra seen through a Gaussian filter at the edges of the 2.4 GHz band, and what may settle them."""

import numpy as np
import pytest
from openpyxl import load_workbook

from tests.support import cli, reading, results, save, sweep, template
from tests.support.laboratory import LEAKAGE, UNWANTED, booster, dock, export, search, signal
from tests.support.workbooks import blanks

pytestmark = pytest.mark.usefixtures("here")

RULE = "2.4ghz.unwanted-emissions"  # -16.02 dBm/MHz within 13 MHz of the band
GRID = np.arange(2380, 2500, 0.005)  # in MHz; a spectrum is the mW at each
OFF = 0 * GRID
SILENT, WARNED = ("pass", set()), ("pass", {"settled-too-low"})


def bluetooth(centre):
    away = abs(GRID - centre)
    shape = np.exp(-0.5 * (away / 0.21) ** 2) + 6e-4 * np.exp(-4 * away)
    return 10 * shape / shape.sum()


def wifi(centre):
    return 0.005 * 10 ** (np.interp(abs(GRID - centre), [8.3, 9, 11, 20, 30], [5.7, -14, -19, -27, -50]) / 10)


def line(frequency, level):
    return 10 ** (level / 10) * (abs(GRID - frequency) < 0.002)


def shown(spectrum, start, stop, rbw=1.0, up=0):
    points = np.linspace(start, stop, 135)
    powers = (spectrum @ 0.5 ** ((2 * (GRID - point) / rbw) ** 2) + 1e-6 * rbw for point in points)
    return [(round(1e6 * f), round(10 * np.log10(p) + up, 2)) for f, p in zip(points, powers, strict=True)]


def narrow(spectrum, **keys):
    return export(shown(spectrum, 2398, 2400, 0.03), rbw=0.03, **keys)


def radio(*entries, channels=(2402,), width=1.05):
    rest = [reading("30 MHz", "2387 MHz", "-50 dBm/MHz"), reading("2483.5 MHz", "12.5 GHz", "-50 dBm/MHz")]
    declared = [
        {"frequency": f"{each} MHz", "measured_frequency": f"{each} MHz", "occupied_bandwidth": f"{width} MHz"}
        for each in channels
    ]
    return template("2.4ghz-data", channels=declared, unwanted_emissions=[*entries, *rest])


def judged(declaration, rule=RULE, **options):
    found = results(declaration, rule, **options)
    statuses = {result.status for result in found} - {"pass"}
    return min(statuses, default="pass"), {doubt.code for result in found for doubt in result.doubts}


@pytest.mark.parametrize("take", [search, export])
def test_a_spur_beside_the_carrier_is_not_cleared_with_the_transmitter_off(take):
    spectrum = bluetooth(2402) + line(2399.6, -12)
    wide = take(shown(spectrum, 2387, 2400))
    assert judged(radio(wide, narrow(spectrum)))[0] == "fail"
    assert judged(radio(wide, narrow(OFF))) == WARNED
    assert judged(radio(wide, narrow(OFF)), strict=True)[0] == "incomplete"


@pytest.mark.parametrize("take", [search, export])
def test_nor_with_the_pad_forgotten(take):
    padded = (bluetooth(2402) + line(2399.6, -12)) / 10
    assert judged(radio(take(shown(padded, 2387, 2400), correction="10 dB"), narrow(padded))) == WARNED


@pytest.mark.parametrize("take", [search, export])
@pytest.mark.parametrize("centre", [2401, 2401.3])
def test_the_carrier_alone_is_cleared_in_silence(take, centre):
    wide = take(shown(bluetooth(centre), 2387, 2400))
    assert judged(radio(wide, channels=[centre]))[0] == "incomplete"
    assert judged(radio(wide, narrow(bluetooth(centre)), channels=[centre])) == SILENT


@pytest.mark.parametrize(
    ("level", "status"),
    [("-17 dBm/MHz", "pass"), ("-15 dBm/MHz", "fail"), ("-32 dBm/30kHz", "pass"), ("-31 dBm/30kHz", "incomplete")],
)
def test_a_typed_narrow_sweep_decides_too(level, status):
    wide = export(shown(bluetooth(2401), 2387, 2400))
    assert judged(radio(wide, reading("2398 MHz", "2400 MHz", level), channels=[2401]))[0] == status


def test_a_typed_row_for_the_whole_segment_is_no_narrow_sweep():
    wide = export(shown(bluetooth(2401), 2387, 2400))
    assert judged(radio(wide, reading("2387 MHz", "2400 MHz", "-20 dBm/MHz"), channels=[2401]))[0] == "incomplete"


def test_the_carrier_of_another_channel_explains_nothing():
    wide = search(shown(line(2399.95, -12), 2387, 2400), channel="2480 MHz")
    lowest = reading("2387 MHz", "2400 MHz", "-30 dBm/MHz", channel="2402 MHz")
    assert judged(radio(wide, narrow(OFF, channel="2480 MHz"), lowest, channels=[2402, 2480])) == WARNED


def test_a_plateau_that_joins_the_carrier_is_not_the_carriers():
    wide = search(shown(bluetooth(2401) + 0.0016 * (abs(GRID - 2395) < 5), 2387, 2400))
    assert judged(radio(wide, reading("2387 MHz", "2400 MHz", "-45 dBm/MHz"), channels=[2401])) == WARNED


@pytest.mark.parametrize(("again", "expected"), [(wifi(2412), SILENT), (OFF, WARNED)], ids=["on", "off"])
def test_a_skirt_is_a_signal(again, expected):
    entries = search(shown(wifi(2412), 2387, 2400, up=11)), export(shown(again, 2387, 2400))
    assert judged(radio(*entries, channels=[2412], width=17.7)) == expected


def test_a_floor_that_rises_far_from_the_band_is_none():
    rows = [(hertz, -45 + 18 * hertz / 55620e6) for hertz, _ in sweep(30, 55620, 50, 0)]
    quieter = reading("30 MHz", "55.62 GHz", "-50 dBm/MHz")
    assert judged(dock(search(rows), quieter, without=["low"]), UNWANTED) == SILENT


@pytest.mark.parametrize(("mean", "expected"), [(-51, SILENT), (-58, WARNED)])
def test_a_narrow_search_is_summed_over_the_limits_bandwidth(mean, expected):
    """34 MHz of -55 dBm/MHz make -39.7 dBm."""
    found = search(signal(sweep(2224, 3224, 0.5, -80), 2630, 34, -55), plane="eirp")
    typed = reading("2224.41 MHz", "3223.25 MHz", f"{mean} dBm/33.7561MHz", plane="eirp")
    assert judged(booster(found, typed), LEAKAGE) == expected


def typed_level(row, spectrum):
    """What a laboratory types in a row of the workbook. Modulation puts the peaks 9 dB over the mean."""
    start, stop = row["Start"], row["Stop"]
    if start < GRID[0] or stop > GRID[-1]:
        return -45
    if stop - start <= 2:
        return max(10 * np.log10(spectrum[abs(GRID - f) <= 0.5].sum() + 1e-6) for f in (start + 0.5, stop - 0.5))
    return max(level for _, level in shown(spectrum, start, stop, up=9 * (row["Detector"].lower() == "peak")))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("source", "channels", "width", "spur", "status"),
    [
        (bluetooth, (2402, 2440, 2480), 1.05, -90, "pass"),
        (bluetooth, (2401, 2440, 2482.5), 1.05, -90, "pass"),
        (bluetooth, (2402, 2440, 2480), 1.05, -14, "fail"),
        (wifi, (2412, 2442, 2472), 17.7, -90, "pass"),
    ],
)
def test_the_plans_workbooks_decide_both_edges(source, channels, width, spur, status):
    keys = radio(channels=channels, width=width)
    del keys["unwanted_emissions"]
    for name in ("first.xlsx", "second.xlsx"):
        assert cli("plan", save("design.json", keys), "--format", "xlsx", "--output", name).returncode == 0
        book = load_workbook(name)
        cells = [(cell, row) for cell, heading, row in blanks(book) if heading == "Level"]
        for cell, row in cells:
            cell.value = float(typed_level(row, source(row["Channel"]) + line(2399.6, spur)))
        book.save(name)
        keys["results"] = [*keys.get("results", []), *[name] * bool(cells)]
    assert judged(keys) == (status, set())
