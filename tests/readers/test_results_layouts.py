"""Tables with several results in a row, and labels that stand in headings and titles."""

import pytest

from tests.readers import test_results as plain
from tests.readers.test_results import workbook


def texts(table, **keys):
    return plain.texts(table.replace("|", "\n"), **keys)


def unread(table):
    return plain.unread(plain.read(table.replace("|", "\n")))


def pairs(table, label, column, **keys):
    return [(row.get(label), row[column]) for row in texts(table, **keys)]


@pytest.mark.parametrize(
    "table",
    [
        ",Ant 1,Ant 2|CH,Power (mW),Power (mW)|1,2.5,2.5",
        "CH,Ant 1,Ant 2|,Power (mW),Power (mW)|1,2.5,2.5",
        "CH,Power (mW),|,Ant 1,Ant 2|1,2.5,2.5",
        "CH,Ant 1 Power (mW),Power (Ant 2) [mW]|1,2.5,2.5",
        "CH,Port,Ant 1 Power (mW),Ant 2 Power (mW)|1,MIMO,2.5,2.5",
        "Antenna power|CH,Ant 1 (mW),Ant 2 (mW)|1,2.5,2.5",
        "Ant 1|CH,Power (mW)|1,2.5|Ant 2|CH,Power (mW)|1,2.5",
        "CH,Power (mW)|Ant 1|1,2.5|Ant 2|1,2.5",
        "Output power (Ant 1)|CH,Power (mW)|1,2.5|Output power (Ant 2)|CH,Power (mW)|1,2.5",
        "Mode: 11N,Port: Ant 1|CH,Power (mW)|1,2.5|Mode: 11N,Port: Ant 2|CH,Power (mW)|1,2.5",
    ],
)
def test_ports_are_told_apart_wherever_they_are_named(table):
    assert texts(table) == [{"channel": "1", "port": port, "power": "2.5 mW"} for port in ("Ant 1", "Ant 2")]


def test_a_sheet_may_name_its_port():
    data = workbook({name: [["CH", "Power (mW)"], [1, 2]] for name in ("Power_Ant1", "アンテナ2", "Report A")})
    assert [row.get("port") for row in plain.texts(data)] == ["Ant1", "アンテナ2", None]


def test_a_title_labels_only_what_it_is_about():
    table = "CH,Power (mW)|1,2"
    assert pairs(f"Antenna 1: dipole|{table}", "port", "power") == [(None, "2 mW")]
    found = texts(f"Output power (Ant 1)|{table}|Total|{table}|Occupied bandwidth|CH,OBW (MHz)|1,17")
    assert [row.get("port") for row in found] == ["Ant 1", "Total", None]
    levels = "Frequency (MHz),Level (nW)|50,1"
    assert pairs(f"Spurious (Low channel)|{levels}", "channel", "level") == [("Low channel", "1 nW")]
    assert pairs(f"Spurious above 1000 MHz|{levels}", "channel", "level") == [(None, "1 nW")]
    assert pairs(f"Detector: Average|{levels}", "detector", "level") == [("average", "1 nW")]
    found = texts(f"Unwanted|{levels}|Table 5,Receiver spurious emissions|{levels}")
    assert [row["section"] for row in found] == ["unwanted_emissions", "receiver_emissions"]


@pytest.mark.parametrize(
    "table", ["Port,Power (mW)|Ant 1,2|Ant 2,3|Total,5", "CH,Power (mW),,|,Ant 1,Ant 2,Total|1,2,3,5"]
)
def test_the_total_power_of_ports_is_read(table):
    assert pairs(table, "port", "power") == [("Ant 1", "2 mW"), ("Ant 2", "3 mW"), ("Total", "5 mW")]


@pytest.mark.parametrize(
    "heading",
    [
        "Frequency (MHz),Level (dBm),|,Peak,Average",
        "Frequency (MHz),Peak,Average|,Level (dBm),Level (dBm)",
        "Frequency (MHz),Peak (dBm),AV (dBm)",
        "周波数 (MHz),測定値 (dBm),|,尖頭値,平均値",
    ],
)
def test_peak_and_average_side_by_side(heading):
    found = pairs(f"{heading}|2390,-20,-35|2395,-,-36", "detector", "level")
    assert found == [("peak", "-20 dBm"), ("average", "-35 dBm"), ("average", "-36 dBm")]


def test_each_result_keeps_its_own_sums():
    rows = plain.rows("Frequency (MHz),Peak (dBm),Limit,AV (dBm),Limit,Margin (dB)\n2390,-20,-6,-35,-26,9")
    assert [[limit.high.text for limit in row.sums["level"].limits] for row in rows] == [["-6 dBm"], ["-26 dBm"]]
    assert not rows[0].sums["level"].margins


@pytest.mark.parametrize(
    ("label", "words"),
    [
        ("channel", "Low,Mid,High"),
        ("channel", "CH1,CH7,CH13"),
        ("channel", "2412 MHz,2442 MHz,2472 MHz"),
        ("voltage", "Low,Normal,High"),
        ("voltage", "2.97 V,3.3 V,3.63 V"),
        ("voltage", "常圧,高圧,低圧"),
    ],
)
def test_a_column_for_each_channel_or_voltage(label, words):
    found = pairs(f"Mode,Power (mW),,|,{words}|A,1,2,3", label, "power")
    assert found == list(zip(words.split(","), ("1 mW", "2 mW", "3 mW"), strict=True))


def test_tables_side_by_side_keep_their_own_labels():
    assert texts("Mode,CH,Power (mW),,CH,OBW (MHz)|A,1,8,,13,17") == [
        {"mode": "A", "channel": "1", "power": "8 mW"},
        {"mode": "A", "channel": "13", "occupied_bandwidth": "17 MHz"},
    ]


@pytest.mark.parametrize(
    "table",
    [
        "CH,Power (mW),Power (mW)|1,2.5,2.5",
        "Mode,Power (mW),|,Low,High|A,1,2",
        "CH,Peak,Average|,Power (mW),Power (mW)|1,9,-",
        "CH,Power (mW),Duty (%)|1,4,50",
        "Frequency (MHz),Level (uW),Retest|900,1,50uW@900MHz",
        "Unwanted,,Receiver|Frequency (MHz),Level (nW),Frequency (MHz),Level (nW)|50,1,60,2",
    ],
)
def test_what_is_unclear_is_left_unread(table):
    assert unread(table)


def test_columns_have_the_last_word():
    given = {"Peak": "remarks", "RMS": "power"}
    assert texts("CH,Peak (mW),RMS (mW)|1,9,4", columns=given) == [{"channel": "1", "power": "4 mW"}]


def test_a_round_frequency_beside_another_result_is_no_measured_carrier():
    heading = "測定周波数(MHz),空中線電力(mW)"
    assert texts(f"{heading}|2412,8") == [{"channel": "2412 MHz", "power": "8 mW"}]
    assert texts(f"{heading}|2412.000,8") == [{"carrier": "2412.000 MHz", "power": "8 mW"}]


def test_a_merged_unit_continues_within_its_test_item():
    table = "試験項目,測定値,単位|空中線電力,4,mW|,5,"
    assert texts(table) == [{"power": "4 mW"}, {"power": "5 mW"}]
    assert [error.cell for error in plain.read(f"{table}|不要発射,6,".replace("|", "\n")).errors] == ["B4"]


@pytest.mark.parametrize("cell", ["30MHz≦f<1000MHz", "30MHz以上1000MHz未満", "30MHzを超え1000MHz以下"])
def test_ranges_as_the_law_writes_them(cell):
    assert texts(f"周波数範囲,レベル (nW)|{cell},1†") == [{"start": "30 MHz", "stop": "1000 MHz", "level": "1 nW"}]


@pytest.mark.parametrize(("low", "mid"), [("2412MHz", "2442MHz"), ("2412 MHz", "2442 MHz"), ("Low", "Mid")])
def test_a_row_for_each_test_item_and_a_column_for_each_channel(low, mid):
    assert texts(f"試験項目,単位,{low},{mid},判定|空中線電力,mW,1,2,良|占有周波数帯幅,MHz,17,-,良") == [
        {"channel": low, "power": "1 mW"},
        {"channel": mid, "power": "2 mW"},
        {"channel": low, "occupied_bandwidth": "17 MHz"},
    ]


def test_a_title_may_take_several_cells():
    table = "CH,Power (mW)|1,2"
    found = texts(f"11N,Ant 1,Normal voltage|{table}|11N,Ant 2,3.63 V|{table}")
    assert [(row["port"], row["voltage"]) for row in found] == [("Ant 1", "Normal voltage"), ("Ant 2", "3.63 V")]


def test_a_limit_goes_to_the_detector_that_it_names():
    rows = plain.rows("Frequency (MHz),Level (dBm),,Limit (dBm),\n,Peak,AV,Peak,AV\n2390,-20,-35,-6,-26")
    assert [[limit.high.text for limit in row.sums["level"].limits] for row in rows] == [["-6 dBm"], ["-26 dBm"]]


def test_a_row_above_a_repeated_heading_is_no_title():
    table = "Port,OBW|Ant 1,2160 MHz|Port,OBW|Ant 2,2170 MHz"
    assert pairs(table, "port", "occupied_bandwidth") == [("Ant 1", "2160 MHz"), ("Ant 2", "2170 MHz")]
