"""The workbook, as openpyxl reads it back."""

import io
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest

import compliance
from compliance.reports import workbook
from tests.support import COMMAND, FIXTURES, cli, save, template

pytestmark = pytest.mark.usefixtures("here")

EIRP = FIXTURES / "fail" / "60ghz-eirp.json"


def book_of(declarations, **options):
    return openpyxl.load_workbook(io.BytesIO(compliance.render(compliance.check(declarations, **options), "xlsx")))


def rows(sheet):
    header, *rest = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rest]


def test_numbers_are_numbers_beside_their_units_and_the_laws_terms():
    book = book_of(EIRP)
    by_rule = {row["Rule"]: row for row in rows(book["Results"])}
    wanted = {"Status": "fail", "Value": 41.5, "Limit": 40, "Limit unit": "dBm", "Margin": -1.5, "Margin unit": "dB"}
    assert by_rule["60ghz.eirp"].items() >= wanted.items()
    assert by_rule["60ghz.power"]["Limit as stated"] == "250 mW (23.98 dBm)"
    assert book["Summary"]["B2"].value == "fail"
    assert [(row["Fail"], row["Tightest margin (dB)"]) for row in rows(book["Declarations"])] == [(1, -1.5)]
    assert all((sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", sheet.dimensions) for sheet in book)


def test_doubts_errors_and_unchecked_conditions_in_japanese():
    Path("broken.json").write_text("{")
    others = [FIXTURES / "incomplete" / "60ghz-peak-search.json", FIXTURES / "templates" / "satellite-if.json"]
    book = book_of(["broken.json", *others], lang="ja")
    seen = {(row["判定"], row["コード"]) for row in rows(book["疑義とエラー"])}
    assert seen >= {("読込不可", None), ("判定不能", "not-covered"), ("警告", "example-values")}
    assert any("一般的な限度" in row["条件名"] for row in rows(book["未判定の条件"]))


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("=1+1", "=1+1"),
        ("#N/A", "#N/A"),
        ("a\x07\ufffe<b>&", "a\\x07\\ufffe<b>&"),
        ("😀" * 20_000, "😀" * 16_383 + "…"),
    ],
    ids=["formula", "error", "illegal", "long"],
)
def test_users_text_stays_text(name, shown):
    cell = book_of(template("satellite-if", name=name))["Results"]["B2"]
    assert (cell.value, cell.data_type) == (shown, "s")


def test_a_full_sheet_continues_on_another(monkeypatch):
    monkeypatch.setattr(workbook, "_ROWS", 10)
    sheets = [sheet for sheet in book_of(EIRP) if sheet.title.startswith("Results")]
    assert max(sheet.max_row for sheet in sheets) == 10
    assert sum(len(rows(sheet)) for sheet in sheets) == len(compliance.check(EIRP).declarations[0].results)


def test_workers_give_the_same_undated_bytes():
    paths = [save(f"{n:02}.json", template("satellite-if")) for n in range(50)]
    assert cli("check", *paths, "--format", "xlsx", "-j", 2, "-o", "out.xlsx").returncode == 0
    assert Path("out.xlsx").read_bytes() == compliance.render(compliance.check(paths), "xlsx")
    with zipfile.ZipFile("out.xlsx") as archive:
        assert {member.date_time[0] for member in archive.infolist()} == {1980}


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_is_refused():
    ours, theirs = os.openpty()
    command = [*COMMAND, "check", EIRP, "--format", "xlsx"]
    done = subprocess.run(command, stdout=theirs, stderr=subprocess.PIPE, timeout=60)
    os.close(ours)
    os.close(theirs)
    assert (done.returncode, b"--output" in done.stderr) == (2, True)
