import math
from pathlib import Path

import pytest

from compliance.errors import InputError
from tests.support import error, outcome, reading, results, sweep, template, trace, verdict
from tests.support.evidence import SKIRT, dock_with, skirt
from tests.support.instrument_files import FILES, LISTS, laid_out, read
from tests.support.laboratory import UNWANTED, dock, status_of, table

pytestmark = pytest.mark.usefixtures("here")


RULE = "60ghz.unwanted-emissions"


def test_a_glob_reads_every_match():
    Path("lab/deep").mkdir(parents=True)
    entry = trace("lab/a.csv", sweep(55_620, 56_000, 1, -40))
    trace("lab/B.CSV", sweep(56_001, 57_000, 1, -27))
    trace("lab/deep/c.csv", sweep(56_001, 56_100, 1, -25))
    Path("lab/~$a.csv").write_text("Excel's lock")
    assert outcome(dock_with(entry | {"file": "lab\\*.csv"}), RULE) == ("pass", 1)
    assert outcome(dock_with(entry | {"file": "lab/**/*.csv"}), RULE) == ("fail", -1)


def test_each_trace_of_a_file_counts_unless_one_is_chosen():
    rows = "".join(f"{f},-40,-25\n" for f in range(55_621, 57_001))
    Path("t.csv").write_text("MHz,Trace 1 (dBm),Trace 2 (dBm)\n" + rows)
    entry = {"file": "t.csv", "rbw": "1 MHz", "detector": "rms"}
    edge = reading("55.62 GHz", "55.621 GHz", "-90 dBm/MHz")
    assert [outcome(dock_with(entry | more, edge), RULE) for more in ({}, {"trace": 1})] == [("fail", -1), ("pass", 14)]


@pytest.mark.parametrize(
    ("entry", "pointer", "cause"),
    [
        ({"file": "gone.csv"}, "/file", "gone.csv: no such file"),
        ({"file": "*.dat"}, "/file", "no file matches"),
        ({"file": "t.csv"}, "", 'add "rbw"'),
        ({"file": "bare.csv", "rbw": "1 MHz", "unit": "dBm"}, "", 'add "frequency_unit"'),
        ({"file": "bare.csv", "rbw": "1 MHz", "frequency_unit": "Hz"}, "", 'add "unit"'),
        ({"file": "t.csv", "rbw": "1 MHz", "unit": "dBuV"}, "/unit", 'the file states "dBm"'),
        ({"file": "t.csv", "rbw": "1 MHz", "frequency_unit": "MHz"}, "/frequency_unit", 'the file states "Hz"'),
        ({"file": "titled.csv", "rbw": "1 MHz"}, "/rbw", 'the file states "3 MHz"'),
        ({"file": "titled.csv", "detector": "rms"}, "/detector", 'the file states "peak"'),
        ({"file": "titled.csv", "trace": 2}, "/trace", "1 trace"),
        ({"file": "t.csv", "level": "1 dBm"}, "", "exactly one"),
        (skirt("-40 dBm"), "/level", "one bandwidth"),
        (skirt("-40 dBm/MHz", rbw="3 MHz"), "/level", "one bandwidth"),
        (skirt("-40 dBm/MHz", frequency="50 GHz"), "/frequency", "outside the band"),
        (reading("57 GHz", "55 GHz", "-40 dBm/MHz"), "/band", "low to high"),
        (skirt("40 dBuV/m/MHz"), "", 'needs its "distance"'),
        (skirt("40 dBuV/MHz", distance="3 m", correction="2 dB"), "", "antenna factor"),
        (skirt("-40 dBm/MHz", correction="3"), "/correction", "no unit"),
        (skirt("-40 dBm/MHz", correction=["1 dB", "neg.csv"]), "/correction/1", "neg.csv:2: this value is negative"),
        (skirt("-40 dBm/MHz", correction="t.csv"), "/correction", "a correction file is"),
        ({"band": list(SKIRT), "omitted": "waveguide"}, "", 'needs "cutoff"'),
    ],
)
def test_an_entry_that_cannot_be_read_is_invalid(entry, pointer, cause):
    rows = sweep(55_620, 55_630, 1, -40)
    trace("t.csv", rows)
    trace("bare.csv", rows, header="")
    trace("titled.csv", rows, header="RBW: 3 MHz\nDetector: Max Peak\nFrequency (Hz),Level (dBm)")
    Path("neg.csv").write_text("Frequency (GHz),Loss (dB)\n55,-2\n57,-3\n")
    found, message = error(dock_with(entry))
    assert found == f"/unwanted_emissions/0{pointer}"
    assert cause in message


@pytest.mark.parametrize(
    ("rows", "step", "expected"),
    [
        (2, 1380, ("incomplete", None)),
        (20, 101, ("incomplete", None)),
        (20, 100, ("pass", 14)),
        (21, 101, ("pass", 14)),
    ],
)
def test_a_table_of_markers_is_no_sweep(rows, step, expected):
    points = sweep(55_620, 55_620 + (rows - 1) * step, step, -40)
    edge = reading("56.9 GHz", "57 GHz", "-40 dBm/MHz", detector="peak")
    assert outcome(dock_with(trace("t.csv", points, detector="peak"), edge), RULE) == expected


def test_two_markers_do_not_cover_the_whole_mask():
    markers = trace("t.csv", [(30.24e9, -44), (120.96e9, -38)], detector="peak")
    found = results(dock_with(markers, quiet=[]), RULE)
    assert [result.status for result in found] == ["incomplete"] * 4
    assert "a table of markers" in found[0].help


@pytest.mark.parametrize(
    ("old", "new", "margin"),
    [
        ("Normal,Peak", "Normal,Average", 11.5),
        (
            "Power(RMS)\nRBW,1000000\nVBW,3000000\nTrace Type,Clearwrite,Maxhold,Clearwrite\nDetector,Normal,Peak",
            "LogPower(Video)\nRBW,1e6\nDetector,,Average",
            8.99,
        ),
        ("Normal,Peak", "Normal,Quasi Peak", None),
        ("Maxhold", "Minhold", None),
        ("DATA", "Normalize,On\nDATA", None),
        ("DATA", "Average Type,LogPower(Video)\nTrace Type,,Average\nDetector,,Sample\nDATA", 8.99),
    ],
)
def test_the_settings_in_a_file_decide_its_bounds(old, new, margin, here):
    Path("x.csv").write_text(FILES["x-series"][0].replace(old, new))
    rest = [reading(*band, "-90 dBm/MHz") for band in (("30 MHz", "100 MHz"), ("104 MHz", "132 GHz"))]
    result = verdict(template("60ghz-data", unwanted_emissions=[{"file": "x.csv"}, *rest]), "60ghz.unwanted-emissions")
    assert (result.status, result.margin and round(result.margin.value, 2)) == (
        "pass" if margin else "incomplete",
        margin,
    )


def judged(text, *others, **keys):
    Path("x.csv").write_text(text, "utf-8")
    entries = [{"file": "x.csv", **keys}, *others]
    return verdict(template("60ghz-data", unwanted_emissions=entries), "60ghz.unwanted-emissions")


AROUND = [reading(*band, "-90 dBm/MHz") for band in (("30 MHz", "100 MHz"), ("104 MHz", "132 GHz"))]


@pytest.mark.parametrize(("level", "status"), [(-29, "fail"), (-31, "incomplete")])
def test_a_list_of_one_peak_can_fail_but_covers_nothing(level, status, here):
    head = LISTS["final results"].partition("Values")[0].replace("MAX PEAK", "RMS").replace("120000", "1e6")
    assert judged(f"{head}Values;1;\n1;102e6;{level};0;\n", *AROUND).status == status


@pytest.mark.parametrize(("mode", "status"), [("MAXHOLD", "pass"), ("MINHOLD", "incomplete")])
def test_a_minimum_hold_stated_above_the_trace_does_not_pass(mode, status, here):
    assert judged(FILES["r&s-old"][0].replace("MAXHOLD", mode), *AROUND).status == status


def test_plain_decibels_need_the_entry_to_say_of_what(here):
    text = laid_out("Frequency (MHz),Amplitude (dB)", "{mhz},{level}", "RBW,1 MHz\nDetector,RMS\n")
    assert judged(text, *AROUND, unit="dBm").margin.value == pytest.approx(11.5)
    assert 'add "unit"' in str(error(template("60ghz-data", unwanted_emissions=[{"file": "x.csv"}])))
    for name in ("Relative level (dB)", "Isolation (dB)"):
        with pytest.raises(InputError, match="no spectrum"):
            read(text.replace("Amplitude (dB)", name))


@pytest.mark.parametrize("count", [5, 30, 500])
def test_a_list_of_peaks_covers_nothing_however_long(count):
    step = (55620 - 30) / count
    inner = [30 + step * (n + 0.4 * math.sin(n * n)) for n in range(1, count)]
    rows = [(round(mhz * 1e6), -50) for mhz in (30, *inner, 55620)]
    assert status_of(dock({"file": table(rows), "rbw": "1 MHz", "detector": "peak"}, without=["low"])) == "incomplete"


def test_a_list_of_peaks_still_fails():
    rows = [(20_160e6, -50), (30_240e6, -29), (33_000e6, -50), (51_000e6, -50)]
    assert outcome(dock({"file": table(rows), "rbw": "1 MHz", "detector": "rms"}), UNWANTED) == ("fail", -1)
