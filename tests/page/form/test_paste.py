"""Cells from Excel become rows, and nothing is assumed or left out in silence."""

import json

import pytest

START = {"format": 1, "kind": "transmitter", "category": "60ghz-data", "name": "x"}


@pytest.fixture
def paste(client):
    def paste(table, cells, rows=None, row=0, column=0, start=START):
        posted = {"file": "a.json", "text": json.dumps(start | ({table: rows} if rows else {}))}
        place = {"table": f"/{table}", "row": row, "column": column, "cells": cells}
        answer = client.post("/api/form/paste", json=posted | place).json
        text = client.post("/api/edit", json=posted | {"edits": answer["edits"]}).json["text"]
        return json.loads(text)[table], answer["note"]

    return paste


def test_rows_start_at_the_cell_and_grow_the_table(paste):
    rows, note = paste("antennas", "3\r\n−1.5 dBd\r\n\r\n５\r\n", [{"name": "a", "gain": "1 dBi"}], column=1)
    assert rows == [{"name": "a", "gain": "3 dBi"}, {"gain": "−1.5 dBd"}, {"gain": "5 dBi"}]
    assert "Rows pasted: 3" in note
    assert "in dBi" in note


def test_quoted_cells_keep_their_tabs_and_quotes(paste):
    assert paste("antennas", '"5"" whip\tA"\t2 dBi\n')[0] == [{"name": '5" whip\tA', "gain": "2 dBi"}]


@pytest.mark.parametrize(
    "headings",
    [
        "Level (uW/MHz)\tband [MHz]\t\tdetector",
        "level(uW/MHz)\tStart (MHz)\tStop frequency (MHz)\t検波方式",
        "level（uW/MHz）\t下端（MHz）\t上端（MHz）\tDetector",
    ],
)
def test_headings_choose_columns_and_units(paste, headings):
    rows, note = paste("unwanted_emissions", f"{headings}\n0.2\t30\t1000\tRMS\n")
    assert rows == [{"level": "0.2 uW/MHz", "band": ["30 MHz", "1000 MHz"], "detector": "rms"}]
    assert note == "Rows pasted: 1."


@pytest.mark.parametrize("cell", ["1-12.5 GHz", "1 GHz ～ 12.5 GHz", "1 to 12.5 GHz"])
def test_a_range_may_stand_in_one_cell(paste, cell):
    rows, _ = paste("unwanted_emissions", f"band\tnoise_floor\ttrace\n{cell}\tはい\t2\n")
    assert rows == [{"band": ["1 GHz", "12.5 GHz"], "noise_floor": True, "trace": 2}]


def test_a_range_in_one_cell_takes_one_column_without_headings(paste):
    rows, _ = paste("unwanted_emissions", "30-1000 MHz\t-50 dBm/MHz\n")
    assert rows == [{"band": ["30 MHz", "1000 MHz"], "level": "-50 dBm/MHz"}]


def test_what_is_left_out_is_said(paste):
    rows, note = paste("antennas", "gain\tPrice\n2 dBi\t100\n")
    assert rows == [{"gain": "2 dBi"}]
    assert "Price" in note
    assert "beyond the last column" in paste("antennas", "a\t2 dBi\t100\n")[1]


def test_a_channel_plan_is_stepped_over_and_the_column_gives_the_unit(paste):
    plan = "58.32-62.64 GHz step 2.16 GHz"
    rows, _ = paste("channels", "58.32\t58.3201\n60.48\t\n", [{"frequency": "1 GHz"}, plan])
    assert rows == [{"frequency": "58.32 GHz", "measured_frequency": "58.3201 GHz"}, plan, {"frequency": "60.48 GHz"}]


def test_an_empty_cell_empties_only_its_own_key(paste):
    rows, _ = paste("antennas", "\t2 dBi\n", [{"name": "a", "gain": "1 dBi", "aperture": "1 cm"}])
    assert rows == [{"gain": "2 dBi", "aperture": "1 cm"}]


def test_corners_of_a_polygon(client):
    posted = {"file": "a.json", "text": '{"kind": "local-5g"}'}
    place = {"table": "/boundary/polygon", "row": 0, "column": 0, "cells": "y (m)\tx (m)\n1\t-2\n3\t4\n"}
    edits = client.post("/api/form/paste", json=posted | place).json["edits"]
    text = client.post("/api/edit", json=posted | {"edits": edits}).json["text"]
    assert json.loads(text)["boundary"] == {"polygon": [["-2 m", "1 m"], ["4 m", "3 m"]]}


def test_a_laboratorys_headings_are_understood(paste):
    headings = "StartFre[MHz]\tStopFre[MHz]\tMax.Fre[GHz]\tMax.Level[nW]\tLimit[nW]"
    rows, note = paste("receiver_emissions", f"{headings}\n30\t1000\t0.8\t0.2\t<4\n")
    assert rows == [{"band": ["30 MHz", "1000 MHz"], "frequency": "0.8 GHz", "level": "0.2 nW"}]
    assert "Limit[nW]" in note


@pytest.mark.parametrize(
    "headings",
    [
        "試験周波数(GHz)\t測定周波数(MHz)\t送信出力(dBm)",
        "Test Frequency\tCarrier\tOutput power\nGHz\t(MHz)\t[dBm]",
    ],
)
def test_a_laboratorys_channels_with_units_beside_or_under_the_headings(paste, headings):
    rows, _ = paste("channels", f"{headings}\n60.48\t60480.1\t9\n")
    assert rows == [{"frequency": "60.48 GHz", "measured_frequency": "60480.1 MHz", "measured_power": "9 dBm"}]


def test_a_channel_number_is_not_taken_as_a_frequency(paste):
    rows, note = paste("channels", "CH\tFrequency (GHz)\n2\t60.48\n")
    assert rows == [{"frequency": "60.48 GHz"}]
    assert "CH" in note


def test_rows_of_several_modes_are_not_pasted_into_one(client):
    posted = {"file": "a.json", "text": json.dumps(START)}
    place = {"table": "/channels", "row": 0, "column": 0, "cells": "Mode\tFrequency\nA\t58.32\nB\t60.48\n"}
    answer = client.post("/api/form/paste", json=posted | place)
    assert answer.status_code >= 400
    assert "another mode" in answer.text


@pytest.mark.parametrize(("label", "is_taken"), [("fast", True), ("MCS 3", True), ("SLOW", False), ("S mode", False)])
def test_a_mode_takes_no_rows_of_another(client, label, is_taken):
    modes = [{"name": "fast"}, {"name": "slow", "aliases": ["S mode"]}]
    posted = {"file": "a.json", "text": json.dumps(START | {"kind": "product", "modes": modes})}
    cells = f"Mode\tLevel\n{label}\t-50 dBm/MHz\n"
    place = {"table": "/modes/0/unwanted_emissions", "row": 0, "column": 0, "cells": cells}
    answer = client.post("/api/form/paste", json=posted | place)
    assert (answer.status_code == 200, "another mode" in answer.text) == (is_taken, not is_taken)
