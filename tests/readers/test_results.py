"""Tables of results, as laboratories write them."""

import io
import random

import pytest
from openpyxl import Workbook

from compliance.errors import InputError
from compliance.readers.results import HEADINGS, SECTIONS, looks_like_results, read_tables


def read(text, **keys):
    return read_tables(text.encode() if isinstance(text, str) else text, **keys)


def rows(text, **keys):
    results = read(text, **keys)
    assert (errors(results), unread(results)) == ([], [])
    return [row for table in results.tables for row in table.rows]


def texts(text, **keys):
    return [{key: each.text for key, each in {**row.labels, **row.figures}.items()} for row in rows(text, **keys)]


def errors(results):
    return [str(error.text) for error in results.errors]


def unread(results):
    return [str(words) for words in (*results.unread, *(w for table in results.tables for w in table.unread))]


def workbook(sheets, formats=(), hidden=()):
    book = Workbook()
    book.remove(book.active)
    for name, lines in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for line in lines:
            sheet.append(line)
        for cell, code in formats:
            sheet[cell].number_format = code
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.parametrize("column", HEADINGS)
def test_each_written_heading_is_read_back(column):
    for heading in HEADINGS[column]:
        assert column in read(f"Mode,Channel,Section,Frequency,Level,{heading}").tables[0].columns


@pytest.mark.parametrize(
    ("heading", "column", "unit"),
    [
        ("Conducted RF output power density (mW/MHz)", "power", "mW/MHz"),
        ("空中線電力（ｍＷ）", "power", "mW"),
        ('"空中線電力\nAntenna power\n[dBm]"', "power", "dBm"),
        ("power_dBm", "power", "dBm"),
        ("Max.Level[μW]", "level", "uW"),
        ("Level / dBm/100kHz", "level", "dBm/100kHz"),
        ("測定値 (nW)", "level", "nW"),
        ("99% OBW in MHz", "occupied_bandwidth", "MHz"),
        ("Spread Bandwidth (MHz)", "spreading_bandwidth", "MHz"),
        ("-10 dB BW (MHz)", "bandwidth_10db", "MHz"),
        ("fL (GHz)", "lower_edge", "GHz"),
    ],
)
def test_headings_and_their_units(heading, column, unit):
    assert texts(f"Mode,{heading}\nA,2.5") == [{"mode": "A", column: f"2.5 {unit}"}]


@pytest.mark.parametrize("heading", ["Pout (mW)", "Pout", "Peak power (mW)", "Reading (dBuV)", "Measured (MHz)"])
def test_nothing_is_guessed(heading):
    results = read(f"Mode,{heading}\nA,2.5")
    assert not results.tables[0].rows
    assert unread(results) == [f'the column "{heading}", from cell B2']


def test_columns_name_a_heading_or_have_it_ignored():
    table = "Mode,Pout (mW),Step\nA,2.5,7"
    assert texts(table, columns={"pout": "power", "Step": "remarks"}) == [{"mode": "A", "power": "2.5 mW"}]
    with pytest.raises(InputError, match='did you mean "power"'):
        read(table, columns={"Pout": "powr"})


def test_a_row_of_units_says_what_loose_headings_mean():
    (row,) = rows("Mode,CH,Measured,Tolerance,Result,Limit\n,,MHz,kHz,ppm,ppm\nA,CH1:2412MHz,2411.950,-50,-20.7,+/-50")
    assert (row.figures["carrier"].quantity.value, row.figures["carrier"].step) == (2411.95e6, pytest.approx(0.001))
    assert [each.text for each in row.sums["carrier"].deviations] == ["-50 kHz", "-20.7 ppm"]


def test_a_slipped_row_of_units_is_not_put_right():
    results = read("Mode,Channel,Measured frequency,Power\n,MHz,mW,\nA,2412,2411.9,8")
    assert [error.cell for error in results.errors] == ["C3", "D3"]


def test_headings_of_two_lines():
    table = "Mode,Frequency range (MHz),,Level,\n,Start,Stop,Measured (nW),Limit (nW)\nA,30,1000,0.5,4"
    assert texts(table) == [{"mode": "A", "start": "30 MHz", "stop": "1000 MHz", "level": "0.5 nW"}]


def test_one_column_of_values_for_several_test_items():
    table = "試験項目,測定値,単位\n周波数の偏差,2412.01,MHz\n"
    table += "占有周波数帯幅,17.5,MHz\n空中線電力,4,mW\n副次的に発する電波等,1,nW"
    assert texts(table) == [
        {"carrier": "2412.01 MHz"},
        {"occupied_bandwidth": "17.5 MHz"},
        {"power": "4 mW"},
        {"section": "receiver_emissions", "level": "1 nW"},
    ]


def test_labels_continue_over_titles_blanks_and_repeated_headings_until_a_dash():
    heading = "Mode,Port,Power (mW)\n"
    table = f"Report 12\nTemperature,23,°C\n{heading}A,1,5\n\n* warm\n{heading},,6\nB,,\n,-,7\n,,-\nHumidity,40\nEnd"
    assert texts(table) == [
        {"mode": "A", "port": "1", "power": "5 mW"},
        {"mode": "A", "port": "1", "power": "6 mW"},
        {"mode": "B", "power": "7 mW"},
    ]


def test_a_changed_heading_starts_another_table():
    table = "Mode,Power (mW)\nA,5\nPort: 2\nChannel (MHz),Power (dBm)\n2412,6"
    assert texts(table) == [{"mode": "A", "power": "5 mW"}, {"port": "2", "channel": "2412 MHz", "power": "6 dBm"}]


def test_a_mode_may_be_called_like_a_heading():
    assert len(rows("Mode,Channel,Power (mW)\nTX mode,2412,5\nTest mode,2442,6")) == 2


def test_a_range_continues_only_for_what_lies_in_it():
    table = "Frequency range (MHz),Frequency (MHz),Level (dBm),RBW\n30～1GHz,50,-60,100 kHz\n,900,-61,\n,1500,-62,"
    assert [(row.get("stop"), row["rbw"]) for row in texts(table.replace("30～", "30MHz～"))] == [
        ("1 GHz", "100 kHz"),
        ("1 GHz", "100 kHz"),
        (None, "100 kHz"),
    ]


def test_columns_mean_what_their_neighbours_show():
    assert texts("CH,Frequency (MHz),Power (mW)\n19,2440,4") == [{"channel": "2440 MHz", "power": "4 mW"}]
    assert texts("下限周波数 (MHz),上限周波数 (MHz),測定周波数 (MHz),レベル (nW)\n30,1000,50,1") == [
        {"start": "30 MHz", "stop": "1000 MHz", "frequency": "50 MHz", "level": "1 nW"}
    ]


@pytest.mark.parametrize(
    ("sheet", "title", "section"),
    [
        *((name, None, section) for section, names in SECTIONS.items() for name in names),
        ("Rx spurious", None, "receiver_emissions"),
        ("Sheet1", None, None),
        ("Unwanted and receiver", None, None),
        ("Spurious", "Table 4: Receiver spurious emissions", "receiver_emissions"),
        ("Spurious", "Spurious emissions while receiving", None),
        ("Spurious", "Report on the RX-100", "unwanted_emissions"),
        ("Spurious", "Output power at its highest", "unwanted_emissions"),
    ],
)
def test_a_section_is_named_and_never_assumed(sheet, title, section):
    (row,) = texts(workbook({sheet: [[title], ["Frequency (MHz)", "Level (nW)"], [50, 1]]}))
    assert row.get("section") == section


@pytest.mark.parametrize(
    ("cell", "number", "step", "below"),
    [
        ("<0.01", 0.01, 0.01, True),
        ("０．５０以下", 0.5, 0.01, True),
        ("1.2E-05", 1.2e-5, 1e-6, False),
        ("8,62", 8.62, 0.01, False),
        ("1,234", 1.234, 0.001, False),
        ("1.234,5", 1234.5, 0.1, False),
        ("25 *1", 25, 1, False),
    ],
)
def test_figures_keep_how_they_were_printed(cell, number, step, below):
    level = rows(f"Mode;Level (uW)\nA;{cell}")[0].figures["level"]
    assert (level.number, level.step, level.below, level.cell) == (number, pytest.approx(step), below, "B2")


@pytest.mark.parametrize(
    ("cell", "low", "high"),
    [
        ("+/-50", -50, 50),
        ("±50 %以内", -50, 50),
        ("<25", None, 25),
        ("25以下", None, 25),
        ("≧5", 5, None),
        ("+20/-80%", -80, 20),
        ("+20% -80%", -80, 20),
        ("-80～+20", -80, 20),
        ("-80 to 20", -80, 20),
    ],
)
def test_limits(cell, low, high):
    (limit,) = rows(f"Power (mW),Limit (%)\n5,{cell}")[0].sums["power"].limits
    assert (limit.low and limit.low.number, limit.high and limit.high.number) == (low, high)


def test_verdicts():
    words = ["PASS", "Complies", "良", "合", "適", "○", "Fail", "否", "不適合", "Not comply"]
    found = rows("Power (mW),Result\n" + "\n".join(f"5,{word}" for word in words))
    assert [row.sums["power"].verdict.passed for row in found] == [True] * 6 + [False] * 4


def test_sums_go_to_their_own_figure_even_if_another_is_missing():
    table = "Carrier (MHz),Limit (ppm),OBW (MHz),Limit (MHz),Power (mW),Error (%),Margin\n2412,50,,26,5,-3,7"
    sums = rows(table)[0].sums
    assert [limit.high.text for limit in sums["carrier"].limits] == ["50 ppm"]
    assert (sums["power"].deviations[0].text, sums["power"].limits, sums["power"].margins) == ("-3 %", (), ())


def test_a_workbook_is_read_as_it_is_shown():
    data = workbook({"P": [["Power (mW)", "Error"], [9, 0.042], [0.1 + 0.2]]}, [("A2", "0.00"), ("B2", "0.0%")])
    first, second = rows(data)
    assert (first.figures["power"].text, first.sums["power"].deviations[0].text) == ("9.00 mW", "4.2 %")
    assert second.figures["power"].text == "0.3 mW"


def test_every_bad_cell_is_listed():
    lines = [["Power (mW)", "Detector"], ["#REF!"], [5, "quasi"], ["5 MHz", "rms"], ["<5"], ["10³"], ["1,234"], [6]]
    results = read(workbook({"P": [[None, *line] for line in lines]}))
    assert [words.split(":")[0] for words in errors(results)] == ["P!B2", "P!C3", "P!B4", "P!B5", "P!B6", "P!B7"]
    assert [row.line for row in results.tables[0].rows] == [8]


def test_a_point_among_decimal_commas_may_mark_thousands():
    lines = [["Frequency (MHz)", "Level (nW)"], ["1.000", "0,5"]]
    assert [error.cell for error in read(workbook({"P": lines})).errors] == ["A2"]
    assert texts("\n".join(map(";".join, lines))) == [{"frequency": "1000 MHz", "level": "0.5 nW"}]


def test_broken_csv_is_refused():
    assert [error.cell for error in read("Mode,Power (mW),Remarks\nA,8,62,").errors] == ["D2"]
    with pytest.raises(InputError, match="quotation mark"):
        read('Mode,Power (mW),Remarks\nA,5,"warm\nB,50,')


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Mode,Power (mW)\nA,5,50", "numbers under no heading, from cell C2"),
        ("A,2412,50\nMode,Power (mW)\nA,5", "numbers under no known heading, from line 1"),
        ("Mode,Power (mW)\nA,5\nB;2412;50", "numbers under no known heading, from line 3"),
        ("Mode,Power (mW)\nA,5\nMode,2412,2442", "numbers under no known heading, from line 3"),
        ("Power (mW),Power (dBm)\n5,17", 'the column "Power (dBm)", from cell B2'),
        ("Port,Level (nW)\nA,5\nB,5\nTotal,10", "the total or mean in the row of cell A4"),
        ("Power (mW),Error (ppm)\n5,80", "cell B2, whose measured value is missing"),
        ("Power (mW),Verdict\n,FAIL", "cell B2, whose measured value is missing"),
        ("Power (mW),Verdict\n5,50", 'the column "Verdict", from cell B2'),
    ],
)
def test_what_is_not_understood_is_reported(table, words):
    assert unread(read(table)) == [words]


def test_one_value_may_stand_in_two_units():
    assert texts("Power (mW),Power (dBm)\n5.00,6.99") == [{"power": "5.00 mW"}]


def test_sheets_that_are_hidden_uncalculated_or_without_tables():
    table = [["Mode", "Power (mW)"], ["A", 5]]
    sheets = {
        "Cover": [["Test report"], ["Mode", "802.11b"], ["Temperature", 23], ["Antenna gain", 2, "dBi"]],
        "Instruments": [["No.", "Instrument", "Serial No."], [1, "Analyser", 1001], [2, "Meter", 1002]],
        "New": [*table, ["B", "=B2*10"]],
        "Old": table,
    }
    data = workbook(sheets, hidden=["Old"])
    assert unread(read(data)) == [
        'the numbers on the hidden sheet "Old"',
        'formulas without stored values, from cell B3 of the sheet "New"',
    ]
    assert texts(data, sheet="old") == [{"mode": "A", "power": "5 mW"}]
    with pytest.raises(InputError, match='no sheet "Older"'):
        read(data, sheet="Older")


def test_no_damaged_row_is_dropped_in_silence():
    chance = random.Random(1)
    junk = ["", "-", "Mode", "Power", "TX mode", "Note", "*", "PASS", "mW", "Port: A", "Receiver", "7", "1-2", "x"]
    for _ in range(400):
        row = [*chance.choices(junk, k=2), chance.choice(["77.5", "77.5 mW"]), chance.choice(junk)]
        results = read(f"Mode,Channel,Power (mW),Remarks\nA,1,5,\n{','.join(row)}")
        powers = [row.figures["power"].number for table in results.tables for row in table.rows]
        assert 77.5 in powers or results.errors or unread(results), row


def test_a_table_of_results_is_told_from_a_trace():
    assert looks_like_results("モード\t空中線電力 (mW)\nA\t5\n".encode("utf-16") + "A\t5\n".encode("utf-16-le") * 9000)
    assert looks_like_results(workbook({"Cover": [["Report"]], "P": [["Channel", "Power"], [1, "5 mW"]]}))
    assert not looks_like_results(b"Frequency (MHz),Level (dBm)\n30,-70\n31,-71")
    assert not looks_like_results(b"PK\x03\x04 damaged")


# Several results in a row, and labels in headings and titles. A `|` ends a line.


def texts_of(table, **keys):
    return texts(table.replace("|", "\n"), **keys)


def unread_in(table):
    return unread(read(table.replace("|", "\n")))


def pairs(table, label, column, **keys):
    return [(row.get(label), row[column]) for row in texts_of(table, **keys)]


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
        "Rate: MCS0,Port: Ant 1|CH,Power (mW)|1,2.5|Rate: MCS0,Port: Ant 2|CH,Power (mW)|1,2.5",
    ],
)
def test_ports_are_told_apart_wherever_they_are_named(table):
    assert texts_of(table) == [{"channel": "1", "port": port, "power": "2.5 mW"} for port in ("Ant 1", "Ant 2")]


def test_a_sheet_may_name_its_port():
    data = workbook({name: [["CH", "Power (mW)"], [1, 2]] for name in ("Power_Ant1", "アンテナ2", "Report A")})
    assert [row.get("port") for row in texts(data)] == ["Ant1", "アンテナ2", None]


def test_a_title_labels_only_what_it_is_about():
    table = "CH,Power (mW)|1,2"
    assert pairs(f"Antenna 1: dipole|{table}", "port", "power") == [(None, "2 mW")]
    found = texts_of(f"Output power (Ant 1)|{table}|Total|{table}|Occupied bandwidth|CH,OBW (MHz)|1,17")
    assert [row.get("port") for row in found] == ["Ant 1", "Total", None]
    levels = "Frequency (MHz),Level (nW)|50,1"
    assert pairs(f"Spurious (Low channel)|{levels}", "channel", "level") == [("Low channel", "1 nW")]
    assert pairs(f"Spurious above 1000 MHz|{levels}", "channel", "level") == [(None, "1 nW")]
    assert pairs(f"Detector: Average|{levels}", "detector", "level") == [("average", "1 nW")]
    found = texts_of(f"Unwanted|{levels}|Table 5,Receiver spurious emissions|{levels}")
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
    found = rows("Frequency (MHz),Peak (dBm),Limit,AV (dBm),Limit,Margin (dB)\n2390,-20,-6,-35,-26,9")
    assert [[limit.high.text for limit in row.sums["level"].limits] for row in found] == [["-6 dBm"], ["-26 dBm"]]
    assert not found[0].sums["level"].margins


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
    assert texts_of("Mode,CH,Power (mW),,CH,OBW (MHz)|A,1,8,,13,17") == [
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
    assert unread_in(table)


def test_columns_have_the_last_word():
    given = {"Peak": "remarks", "RMS": "power"}
    assert texts_of("CH,Peak (mW),RMS (mW)|1,9,4", columns=given) == [{"channel": "1", "power": "4 mW"}]


def test_a_round_frequency_beside_another_result_is_no_measured_carrier():
    heading = "測定周波数(MHz),空中線電力(mW)"
    assert texts_of(f"{heading}|2412,8") == [{"channel": "2412 MHz", "power": "8 mW"}]
    assert texts_of(f"{heading}|2412.000,8") == [{"carrier": "2412.000 MHz", "power": "8 mW"}]


def test_a_merged_unit_continues_within_its_test_item():
    table = "試験項目,測定値,単位|空中線電力,4,mW|,5,"
    assert texts_of(table) == [{"power": "4 mW"}, {"power": "5 mW"}]
    assert [error.cell for error in read(f"{table}|不要発射,6,".replace("|", "\n")).errors] == ["B4"]


@pytest.mark.parametrize("cell", ["30MHz≦f<1000MHz", "30MHz以上1000MHz未満", "30MHzを超え1000MHz以下"])
def test_ranges_as_the_law_writes_them(cell):
    assert texts_of(f"周波数範囲,レベル (nW)|{cell},1†") == [{"start": "30 MHz", "stop": "1000 MHz", "level": "1 nW"}]


@pytest.mark.parametrize(("low", "mid"), [("2412MHz", "2442MHz"), ("2412 MHz", "2442 MHz"), ("Low", "Mid")])
def test_a_row_for_each_test_item_and_a_column_for_each_channel(low, mid):
    assert texts_of(f"試験項目,単位,{low},{mid},判定|空中線電力,mW,1,2,良|占有周波数帯幅,MHz,17,-,良") == [
        {"channel": low, "power": "1 mW"},
        {"channel": mid, "power": "2 mW"},
        {"channel": low, "occupied_bandwidth": "17 MHz"},
    ]


def test_a_title_may_take_several_cells():
    table = "CH,Power (mW)|1,2"
    found = texts_of(f"11N,Ant 1,Normal voltage|{table}|11N,Ant 2,3.63 V|{table}")
    assert [(row["port"], row["voltage"]) for row in found] == [("Ant 1", "Normal voltage"), ("Ant 2", "3.63 V")]


def test_a_limit_goes_to_the_detector_that_it_names():
    found = rows("Frequency (MHz),Level (dBm),,Limit (dBm),\n,Peak,AV,Peak,AV\n2390,-20,-35,-6,-26")
    assert [[limit.high.text for limit in row.sums["level"].limits] for row in found] == [["-6 dBm"], ["-26 dBm"]]


def test_a_row_above_a_repeated_heading_is_no_title():
    table = "Port,OBW|Ant 1,2160 MHz|Port,OBW|Ant 2,2170 MHz"
    assert pairs(table, "port", "occupied_bandwidth") == [("Ant 1", "2160 MHz"), ("Ant 2", "2170 MHz")]


def test_a_heading_in_capitals_keeps_its_micro_sign():
    assert texts("MODE,MAX.LEVEL[μW]\nA,2".upper()) == [{"mode": "A", "level": "2 uW"}]


@pytest.mark.parametrize(
    "above",
    [
        "Mode: 11B\nRBW: 100 kHz\nDetector: Peak",
        '"Test mode: 11B, RBW = 100 kHz, VBW = 300 kHz, Detector: Positive peak"',
        "Mode,11B\nRBW (kHz),100\nDetector,Peak",
        "Mode:,11B,RBW/VBW:,100 kHz / 300 kHz,Detector:,Peak (max hold)",
        "Mode: 11B\nRBW,100,kHz,Detector,Peak",
        "モード：11B\n分解能帯域幅：100 kHz\n検波方式：ピーク",
    ],
)
def test_settings_above_a_table_hold_for_its_rows(above):
    (row,) = texts(f"{above}\nFrequency (MHz),Level (dBm)\n900,-50")
    assert (row["mode"], row["rbw"], row["detector"]) == ("11B", "100 kHz", "peak")


def test_a_stated_rbw_gives_way_and_ends_with_its_test_item():
    table = "Frequency (MHz),Level ({})\n900,-50\n"
    assert "rbw" not in texts("RBW: 100 kHz\n" + table.format("dBm/MHz"))[0]
    both = texts(f"Unwanted\nRBW: 1 MHz\n{table}Receiver\n{table}".format("dBm", "dBm"))
    assert [row.get("rbw") for row in both] == ["1 MHz", None]
    assert "mode" not in texts("Mode: Continuous TX\n" + table.format("dBm"))[0]
    (row,) = texts('Mode: 11N Ant 1\n"Unwanted emissions, RBW: 1 MHz"\n' + table.format("dBm"))
    assert [row[key] for key in ("mode", "port", "section", "rbw")] == ["11N", "Ant 1", "unwanted_emissions", "1 MHz"]
    assert "QP" in unread(read("Detector: QP\n" + table.format("dBm")))[0]


@pytest.mark.parametrize(
    ("heading", "is_unread"),
    [
        *((name, True) for name in ("Spectrum mask", "Mask measured", "Level at mask edge", "Level vs limit")),
        *((name, False) for name in ("Mask", "Mask limit", "Emission limit", "Limit line", "Margin to limit")),
    ],
)
def test_a_heading_that_mentions_a_limit_may_hold_levels(heading, is_unread):
    assert bool(unread(read(f"Frequency (MHz),Level (dBm),{heading} (dBm)\n900,-50,-20"))) == is_unread


def test_a_reading_without_its_result_is_unread():
    assert unread(read("Frequency (MHz),Reading (dBm),Factor (dB)\n900,-50,10"))
    assert unread(read("Frequency (MHz),Reading (dBm),Factor (dB),Result (dBm)\n900,-50,10,"))
    assert unread(read("Frequency (MHz),Level (dBm),Factor (dB)\n900,-50,10"))
