"""The plan's workbook, there and back."""

import json
from pathlib import Path

import pytest
from openpyxl import load_workbook

from tests.support import FIXTURES, check, cli, save
from tests.support.slow import slow
from tests.support.workbooks import blanks

pytestmark = pytest.mark.usefixtures("here")

# What a device that complies shows: power in the heading's unit, and MHz of bandwidth. Each is by its mode's name.
READINGS = {
    "60ghz-data": {"": (91, 1880)},
    "60ghz-sensor-cs": {"": (None, 1800)},
    "60ghz-sensor-fmcw": {"": (None, 5500)},
    "60ghz-sensor-pulse": {"": (10, 5500)},
    "2.4ghz-data": {"": (3.7, 17.7)},
    "2.4ghz-data-ch14": {"": (None, 19)},
    "bluetooth-le": {"": (2.3, 1.05)},
    "uwb-indoor": {"": (-44.6, 560)},
    "uwb-outdoor-narrow": {"": (None, 560)},
    "uwb-outdoor-wide": {"": (None, 560)},
    "satellite-if": {"": (None, None)},
    "product": {"60 GHz": (91, 1880), "LE": (2.3, 1.05)},
    "wifi-module": {"11b": (7.4, 13.4), "11g": (3.8, 16.6), "11n HT40": (1.8, 36.2)},
}


def design(name, **changes):
    keys = json.loads(cli("init", name, "--design").stdout)
    del keys["example"]
    return keys | changes


def plan(declaration, *flags, to="plan.xlsx"):
    done = cli("plan", save("design.json", declaration), "--format", "xlsx", "--output", to, *flags)
    assert done.returncode == 0, done.stderr
    return load_workbook(to)


def fill(book, name, ports=1, to="plan.xlsx"):
    shipped = json.loads((FIXTURES / "templates" / f"{name}.json").read_bytes())
    for cell, heading, row in blanks(book):
        power, width = READINGS[name][row.get("Mode", "")] if heading != "Level" else (None, None)
        if heading == "Level":
            cell.value = row["Limit"] - 3.1
        elif heading == "Power":
            cell.value = (power or float(shipped["power"]["measured"][0].split()[0])) / ports
        else:
            centre = row["Channel"]
            known = {"Measured frequency": centre + 0.01, "Lower edge": 2401.5, "Upper edge": 2480.5}
            cell.value = known.get(heading, width)
    book.save(to)


def outcome(declaration, *books):
    report = check(declaration | {"results": list(books or ["plan.xlsx"])})
    assert not report.errors
    return report.status, sorted({doubt.code for result in report.results for doubt in result.doubts})


QUICK = ("product", "uwb-indoor", "satellite-if")


@pytest.mark.parametrize(
    ("name", "lang"),
    [(n, lang) if n in QUICK and lang == "en" else slow(n, lang) for n in READINGS for lang in ("en", "ja")],
)
def test_a_filled_workbook_passes_and_an_empty_one_is_incomplete(name, lang):
    keys = design(name)
    book = plan(keys, "--lang", lang)
    assert outcome(keys)[0] == "incomplete"
    fill(book, name)
    assert outcome(keys) == ("pass", [])


@pytest.mark.parametrize(
    ("changes", "ports"),
    [
        ({"supply": {"rated": "3.3 V"}}, 2),
        ({"power": {"rated": "2.5 mW", "duty": "95 %"}}, 1),
        ({"power": {"rated": "2.5 mW", "plane": "eirp"}}, 1),
    ],
)
def test_voltages_ports_bursts_and_radiated_rows(changes, ports):
    keys = design("bluetooth-le", **changes)
    fill(plan(keys, "--lang", "ja", "--ports", str(ports)), "bluetooth-le", ports)
    assert outcome(keys) == ("pass", [])


def test_a_hopper_is_asked_once_for_its_edges():
    keys = design("bluetooth-le", power={"rated": "2.5 mW/MHz"})
    keys["features"] |= {"modulation": "fh", "dwell_time": "3 ms", "dwell_total": "0.3 s"}
    book = plan(keys)
    assert [heading for _, heading, _ in blanks([book["Bandwidth"]])] == ["Lower edge", "Upper edge"]
    fill(book, "bluetooth-le")
    assert outcome(keys) == ("pass", [])


def test_planning_again_lists_only_what_is_left():
    keys = design("wifi-module")
    fill(book := plan(keys), "wifi-module")
    for cell, heading, row in blanks(book):
        if (heading, row.get("Mode"), row.get("Channel")) == ("Power", "11g", 2472):
            cell.value = None
    book.save("plan.xlsx")
    assert outcome(keys)[0] == "incomplete"
    rest = plan(keys | {"results": ["plan.xlsx"]}, to="rest.xlsx")
    assert [(heading, row["Mode"], row["Channel"]) for _, heading, row in blanks(rest)] == [("Power", "11g", 2472)]
    fill(rest, "wifi-module", to="rest.xlsx")
    assert outcome(keys, "plan.xlsx", "rest.xlsx") == ("pass", [])


@pytest.mark.parametrize(("level", "status"), [(-49.2, "pass"), (-49.0, "fail")])
def test_both_sides_of_a_limit(level, status):
    book = plan(keys := design("satellite-if"))
    ((cell, _, row),) = blanks(book)
    assert (row["Limit"], row["RBW"]) == (-49.1, 33.7561)
    cell.value = level
    book.save("plan.xlsx")
    assert outcome(keys)[0] == status


def test_a_mode_with_one_port_does_not_continue_the_port_of_another():
    keys = design("product")
    keys["modes"][0]["power"]["measured"] = ["45 mW", "46 mW"]
    levels = [row for _, heading, row in blanks(plan(keys)) if heading == "Level"]
    assert {(row["Mode"], row.get("Port", "no column")) for row in levels} == {
        ("60 GHz", "1"),
        ("60 GHz", "2"),
        ("LE", "no column"),
    }


def test_a_name_stays_text():
    keys = design("product")
    keys["modes"][1]["name"] = "=1+1"
    cells = [cell for sheet in plan(keys) for row in sheet.iter_rows() for cell in row if cell.value == "=1+1"]
    assert {cell.data_type for cell in cells} == {"s"}


def test_results_are_never_written_over():
    keys = design("satellite-if")
    plan(keys)
    fill(plan(keys), "satellite-if")
    before = Path("plan.xlsx").read_bytes()
    done = cli("plan", "design.json", "--format", "xlsx", "--output", "plan.xlsx")
    assert (done.returncode, "holds results" in done.stderr, Path("plan.xlsx").read_bytes()) == (2, True, before)


def test_what_passes_has_no_row():
    assert list(blanks(plan(json.loads(cli("init", "satellite-if").stdout)))) == []


@pytest.mark.parametrize("format", ["text", "markdown", "csv", "json"])
def test_the_other_formats_show_mode_and_voltage(format):
    save("design.json", design("wifi-module", supply={"rated": "3.3 V"}))
    shown = cli("plan", "design.json", "--format", format).stdout
    assert ("11n HT40" in shown, "2.97" in shown, "3.63" in shown) == (True, True, True)
