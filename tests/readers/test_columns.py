"""Headings of several rows, and columns that hold no levels."""

import pytest

from compliance.readers.instruments import read_traces
from tests.support import check, outcome, template
from tests.support.evidence import dock_with

pytestmark = pytest.mark.usefixtures("here")


def read(header, first="-70,-50", second="-60,-40"):
    return read_traces(f"{header}|100,{first}|101,{second}".replace("|", "\n").encode())


@pytest.mark.parametrize(
    "header",
    [
        "周波数 (MHz),レベル (dBm/MHz),|,水平,垂直",
        "周波数,レベル (dBm/MHz),|(MHz),水平,垂直",
        "Frequency,Level,|,H,V|MHz,dBm/MHz,dBm/MHz",
        "Frequency (MHz),Level,|,H,V|,dBm/MHz,dBm/MHz",
        ",レベル (dBm/MHz),|周波数 (MHz),水平,垂直",
    ],
)
def test_a_merged_heading_holds_for_each_column_under_it(header):
    found = [(each.levels[0], each.unit, each.rbw, each.frequency_unit, each.unread) for each in read(header)]
    assert found == [(-70, "dBm", 1e6, 1e6, ()), (-50, "dBm", 1e6, 1e6, ())]


def test_subheadings_name_detectors_and_a_merged_limit_is_no_level():
    traces = read("MHz,Level (dBm),,Limit (dBm),|,Peak,Average,Peak,Average", "-70,-75,-10,-30", "-70,-75,-10,-30")
    assert [(each.detector, each.levels[0]) for each in traces] == [("peak", -70), ("average", -75)]


@pytest.mark.parametrize("other", ["Phase", "SWR", "Uncertainty (dBm)", "Return loss (dB)", "S21 (dBm)", "位相"])
def test_other_quantities_beside_a_level_are_not_read(other):
    (only,) = read(f"Frequency (MHz),Level (dBm),{other}")
    assert (only.levels.tolist(), only.relative) == ([-70, -60], False)


def test_a_measured_column_that_mentions_a_mask_is_not_dropped():
    assert read("Frequency (MHz),Level (dBm),Mask measured (dBm)")[0].unread
    assert not read("Frequency (MHz),Level (dBm),Emission mask (dBm)")[0].unread


@pytest.mark.parametrize(
    ("name", "status"),
    [("Level", "pass"), *((name, "incomplete") for name in ("Correction", "Phase (deg)", "Uncertainty", "SWR"))],
)
def test_a_table_of_another_quantity_opens_and_does_not_pass(name, status):
    with open("t.csv", "w") as file:
        file.write(f"Frequency (MHz),{name}\n" + "".join(f"{mhz},-90\n" for mhz in range(2220, 3231)))
    entry = {"file": "t.csv", "rbw": "1 MHz", "detector": "rms", "plane": "eirp", "unit": "dBm"}
    report = check(template("satellite-if", leakage=[entry]))
    assert not report.errors
    assert {each.status for each in report.results if each.rule == "satellite-if.leakage"} == {status}


def test_a_magnitude_beside_a_phase_bounds_nothing():
    assert all(each.relative for each in read("Frequency (MHz),Mag (dB),Phase (deg)"))
    assert all(each.relative for each in read("Frequency (MHz),Trc1_S21 (dBm),Phase (deg)"))


@pytest.mark.parametrize("names", ["0 deg,90 deg", "25°C,85°C", "Amplitude,Uncertainty", "Phase 1 (dBm),Phase 2 (dBm)"])
def test_the_conditions_of_a_test_are_no_other_quantity(names):
    assert not any(each.relative for each in read(f"Frequency (MHz),{names}"))


@pytest.mark.parametrize("name", ["IM", "Mismatch", "Return", "Reflected", "RL 0"])
def test_a_word_that_rules_out_a_correction_may_head_levels(name):
    assert len(read(f"Frequency (MHz),Level (dBm),{name} (dBm)")) == 2


@pytest.mark.parametrize(
    ("header", "sides"),
    [
        ("周波数 (MHz),レベル (dBm),|,水平,垂直", ["h", "v"]),
        ("MHz,Level_V (dBuV/m),Level_H (dBuV/m)", ["v", "h"]),
        ("MHz,Horizontal (dBm),Max of horizontal and vertical (dBm)", ["h", None]),
        ("MHz,H ch (dBm),3.3 V (dBm)", [None, None]),
        ("MHz,L (dBm),H (dBm)", [None, None]),
        ("Horizontal (MHz),Vertical 1 (dBm),Vertical 2 (dBm)", [None, None]),
    ],
)
def test_a_heading_names_its_polarisation(header, sides):
    assert [each.polarisation for each in read(header)] == sides


@pytest.mark.parametrize(
    ("level", "keys", "status"), [(-34, {}, "pass"), (-32, {}, "fail"), (-34, {"trace": 1}, "incomplete")]
)
def test_horizontal_and_vertical_columns_add_and_both_are_needed(level, keys, status):
    rows = "".join(f"{mhz},{level},{level}\n" for mhz in range(55_600, 57_021))
    with open("t.csv", "w", encoding="utf-8") as file:
        file.write("周波数 (MHz),水平 (dBm),垂直 (dBm)\n" + rows)
    entry = {"file": "t.csv", "rbw": "1 MHz", "detector": "rms", "plane": "eirp", "gain": "0 dBi", **keys}
    assert outcome(dock_with(entry), "60ghz.unwanted-emissions")[0] == status


@pytest.mark.parametrize(
    ("words", "rbw"), [("BW 10k", 1e4), ("RB=3k", 3e3), ("IFBW 9k", 9e3), ("VBW 10k", None), ("BW 20M", None)]
)
def test_a_bandwidth_may_leave_out_its_hertz(words, rbw):
    assert read(f"MHz,Level (dBm) {words}", "-70", "-70")[0].rbw == rbw


MARKERS = "MeasurementResult\nSwept SA\nA.01.01,N9020A\nResult Type,{} Table\nRBW,100000\nY Axis Units,dBm\nDATA\n"


def test_x_series_marker_and_peak_tables_are_lists_of_peaks():
    rows = "MKR,MODE,TRC,SCL,X,Y,FUNCTION\n1,Normal,1,Frequency,3E9,-31,Off\n2,Off,1,Frequency,0,0,Off\n"
    (markers,) = read_traces((MARKERS.format("Marker") + rows).encode())
    (peaks,) = read_traces((MARKERS.format("Peak") + "Peak,Frequency,Amplitude\n1,3E9,-31\n2,,\n").encode())
    for each in (markers, peaks):
        assert (each.frequencies.tolist(), each.levels.tolist()) == ([3e9], [-31])
        assert (each.rbw, each.peak_list, each.unread) == (1e5, True, ())
    (beside_delta,) = read_traces((MARKERS.format("Marker") + rows + "3,Delta1,1,Frequency,1E6,20,Off").encode())
    assert (beside_delta.levels.tolist(), len(beside_delta.unread)) == ([-31], 1)
