import csv
import io
import json
from pathlib import Path

import junitparser
import openpyxl
import pytest

import compliance
from compliance.kinds.product.rating import channel_plan
from tests.support import changed, cli, save
from tests.support.reports import annotations, html_tree, table_rows

pytestmark = pytest.mark.usefixtures("here")

RANGES = [("30 MHz", "2387 MHz"), ("2387 MHz", "2400 MHz"), ("2483.5 MHz", "2496.5 MHz"), ("2496.5 MHz", "12.5 GHz")]
VOLTAGES = ("2.97 V", "3.3 V", "3.63 V")


def mode(name, power="4.4 mW/MHz"):
    """Its carrier is 10 ppm high."""
    channels = [
        {
            "frequency": f"{megahertz} MHz",
            "voltage": voltage,
            "measured_frequency": f"{megahertz * 1.00001:.5f} MHz",
            "occupied_bandwidth": "14 MHz",
            "measured_power": power,
        }
        for megahertz in (2412, 2472)
        for voltage in VOLTAGES
    ]
    return {"name": name, "channels": ["2412-2472 MHz step 5 MHz", *channels]}


def module(*modes, **keys):
    return {
        "format": 1,
        "kind": "product",
        "name": "Module",
        "category": "2.4ghz-data",
        "filing": {"report_number": "TR-7", "certificate_number": "000-123456"},
        "supply": {"rated": "3.3 V"},
        "power": {"rated": "4 mW/MHz"},
        "antennas": [{"gain": "0 dBi"}],
        "features": {"enclosure": "sealed", "id_code_bits": 48, "modulation": "ds"},
        "unwanted_emissions": [{"band": b, "level": "0.5 uW/MHz", "voltage": v} for b in RANGES for v in VOLTAGES],
        "modes": list(modes),
        **keys,
    }


STRONG = mode("B", "5 mW/MHz")  # 25 % over the rating


@pytest.fixture(scope="module")
def report():
    return compliance.check(json.loads(json.dumps(module(mode("A"), STRONG))))


def item(page, title):
    """The header and the rows of a test item's table, as words."""
    (table,) = (each for each in page.iter("table") if each.findtext(".//h3", "").endswith(f". {title}"))
    return [["".join(cell.itertext()).strip() for cell in row] for row in table.iter("tr")][1:]


@pytest.mark.parametrize(
    ("megahertz", "plan"),
    [
        ([], ""),
        ([2484], "2484MHz"),
        ([2402, 2440, 2480], "2402MHz, 2440MHz, 2480MHz"),
        ([2402, 2412, 2417, 2422], "2402MHz, 2412～2422MHz(5MHz間隔3波)"),
        ([58320, 60480, 62640], "58.32～62.64GHz(2.16GHz間隔3波)"),
    ],
)
def test_channel_plans_are_written_as_on_a_certificate(megahertz, plan):
    assert channel_plan([each * 1e6 for each in megahertz]) == plan


def test_two_ends_stay_a_range():
    text = compliance.render(compliance.check(module({"name": "FH", "channels": ["2402～2480MHz"]})))
    assert " 2402～2480MHz " in text


def test_html_opens_with_ratings_and_the_matrix(report):
    page = html_tree(compliance.render(report, "html"))
    assert [row[:3] for row in table_rows(page, "ratings")] == [
        [name, "2412～2472MHz(5MHz間隔13波)", "4 mW/MHz"] for name in "AB"
    ]
    assert ["Power deviation", "pass +10.00 points", "fail -5.00 points"] in table_rows(page, "matrix")
    assert {"TR-7", "000-123456"} <= {each.text for each in page.iter("dd")}


def test_an_item_has_a_row_for_each_mode_channel_and_voltage(report):
    page = html_tree(compliance.render(report, "html"))
    header, *rows = item(page, "Frequency deviation")
    assert header[:6] == ["Mode", "Channel MHz", "Voltage V", "Measured MHz", "Value ppm", "Limit ppm"]
    assert [row[:3] for row in rows] == [[m, c, v[:-2]] for m in "AB" for c in ("2412", "2472") for v in VOLTAGES]
    assert rows[0][3:] == ["2412.02412", "+10.00", "±50", "+40.00", "pass"]
    header, first, *_ = item(page, "Unwanted emissions")
    wanted = {"Subject": "< 2387 MHz", "Value µW/MHz": "0.5", "Limit µW/MHz": "≤ 2.5"}
    assert dict(zip(header, first, strict=True)).items() >= wanted.items()


def test_modes_with_the_same_mask_share_one_drawing(report):
    page = html_tree(compliance.render(report, "html"))
    assert [each.text for each in page.iter("figcaption")] == ["Unwanted emission: A, 2.97 V; B, 2.97 V"]


@pytest.mark.parametrize(
    ("rated", "shown"),
    [
        ("10 mW/MHz", ["Antenna power", "10 mW/MHz", "≤ 10 mW/MHz"]),
        ("11 mW/MHz", ["Antenna power: EIRP", "10.41 dBm/MHz", "≤ 12.14 dBm/MHz"]),
    ],
)
def test_the_plain_limit_is_shown_if_it_passes(rated, shown):
    checked = compliance.check(module(mode("A"), power={"rated": rated}))
    header, first, *_ = item(html_tree(compliance.render(checked, "html")), "Rated power and antennas")
    assert [first[header.index(name)] for name in ("Subject", "Value", "Limit")] == shown


def test_the_workbook_opens_with_the_product_and_keeps_names_as_text():
    checked = compliance.check(module(mode("=1+1")), lang="ja")
    book = openpyxl.load_workbook(io.BytesIO(compliance.render(checked, "xlsx")))
    assert book.sheetnames[:3] == ["製品", "試験項目", "概要"]
    assert ("=1+1", "2412～2472MHz(5MHz間隔13波)", "4 mW/MHz") in [row[:3] for row in book["製品"].values]
    first = next(row for row in book["試験項目"].values if row[0] == "=1+1")
    assert (*first[1:3], *first[7:10]) == (2412, 2.97, pytest.approx(10), "±50", "ppm")
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]


def test_the_terminal_gives_like_findings_a_line_each(report):
    text = compliance.render(report)
    assert text.count("fail[2.4ghz.power-tolerance]") == 1
    assert text.count("= also: B: channel") == 5
    assert "modes: A incomplete, B fail" in text
    assert len(text.splitlines()) < 100


def test_formats_for_programs_keep_every_finding_apart(report):
    found = json.loads(compliance.render(report, "sarif"))["runs"][0]["results"]
    assert sum(each["ruleId"] == "2.4ghz.power-tolerance" for each in found) == 6
    assert all(each["partialFingerprints"]["complianceFinding/v1"].endswith(":1") for each in found)
    assert len({words for level, _, words in annotations(compliance.render(report, "github")) if level == "error"}) == 6
    (suite,) = junitparser.JUnitXml.fromstring(compliance.render(report, "junit").encode())
    assert len({case.name for case in suite}) == suite.tests


def test_csv_has_columns_for_mode_channel_and_voltage(report):
    failed = [row for row in csv.DictReader(io.StringIO(compliance.render(report, "csv"))) if row["status"] == "fail"]
    assert {(row["mode"], float(row["channel"]), f"{row['voltage']} {row['voltage unit']}") for row in failed} == {
        ("B", channel, voltage) for channel in (2412, 2472) for voltage in VOLTAGES
    }


def test_a_laboratorys_mistakes_stand_at_their_rows_and_stay_apart():
    lines = ["A,2412,5.00,25,20,PASS", "A,2442,4.00,0,20,PASS", "A,2472,6.00,50,20,PASS"]
    Path("power.csv").write_text("\n".join(["Mode,Channel,Power (mW/MHz),Deviation (%),Limit (%),Verdict", *lines]))
    declaration = module({"name": "A", "channels": ["2412-2472 MHz step 5 MHz"]}, results=["power.csv"])
    del declaration["supply"], declaration["unwanted_emissions"]
    checked = compliance.check(save("m.json", declaration))
    _, first, remark, second, *_ = item(html_tree(compliance.render(checked, "html")), "Power deviation")
    assert (first[-2:], remark[1][-4:], second[-2:]) == (["C2", "fail!1"], "[F2]", ["C3", "pass"])
    assert {"= help: bring it within the limit: 20 %", "= warning: verdict-differs"} <= set(
        map(str.strip, compliance.render(checked).splitlines())
    )
    rows = csv.DictReader(io.StringIO(compliance.render(checked, "csv")))
    assert [row["cell"] for row in rows if row["status"] == "warning"] == ["power.csv, F2", "power.csv, F4"]
    found = json.loads(compliance.render(checked, "sarif"))["runs"][0]["results"]
    assert all(each["partialFingerprints"]["complianceFinding/v1"].endswith(":1") for each in found)
    (suite,) = junitparser.JUnitXml.fromstring(compliance.render(checked, "junit").encode())
    assert len({case.name for case in suite}) == suite.tests


def test_each_product_keeps_its_own_unchecked_conditions():
    paths = [save(f"{name}.json", module(mode("A"), other_radios=[name])) for name in ("NFC", "LTE")]
    lines = [line for line in compliance.render(compliance.check(paths)).splitlines() if "Not checked" in line]
    assert sorted((line.split()[3], line.split()[-1]) for line in lines) == [("LTE.json:", "LTE"), ("NFC.json:", "NFC")]


def test_diff_gives_a_mode_that_came_or_went_one_line():
    quiet = [{"band": ["30 MHz", "12.5 GHz"], "level": "0.1 nW/100kHz", "voltage": each} for each in VOLTAGES]
    old = module(mode("A"), mode("C"), receiver_emissions=quiet)
    for name, declaration in (("old", old), ("new", changed(old, modes=[mode("A"), STRONG]))):
        Path(name).write_text(compliance.render(compliance.check(save("m.json", declaration)), "json"), "utf-8")
    done = cli("diff", "old", "new")
    lines = done.stdout.splitlines()
    assert done.returncode == 1
    assert lines[:3] == ["m.json: pass -> fail", "m.json mode C: pass -> absent", "m.json mode B: absent -> fail"]
    assert [line.split()[1] for line in lines[3:-1]] == ["2.4ghz.power-tolerance"] * 6
    assert cli("diff", "new", "new").stdout.startswith("0 verdicts changed")
