import io
import re
import zipfile

import pytest
from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Font

from compliance import caps
from compliance.errors import InputError
from compliance.readers.results.lines import read_pages
from compliance.readers.sheet import read_sheets
from compliance.readers.workbook import read_workbook

LINES = ["Frequency (MHz)\tLevel (dBm)", "100\t-70.5", "101\t-68"]
BOLD = Font(bold=True)


def saved(change=lambda sheet: None, sheets=2):
    book = Workbook()
    book.remove(book.active)
    for _ in range(sheets):
        sheet = book.create_sheet()
        for row in (["Frequency (MHz)", "Level (dBm)"], [100, -70.5], [101, -68]):
            sheet.append(row)
        change(sheet)
    book.save(data := io.BytesIO())
    return data.getvalue()


def rewritten(data, old, new):
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(result := io.BytesIO(), "w") as copy:
        for name in source.namelist():
            copy.writestr(name, re.sub(old, new, source.read(name)) if "worksheets/" in name else source.read(name))
    return result.getvalue()


def setting(cell, attribute, value):
    return lambda sheet: setattr(sheet[cell], attribute, value)


def assert_only_the_table(data):
    assert [list(sheet.lines) for sheet in read_sheets(data)] == [LINES] * 2  # traces and corrections
    assert [rows for _, rows in read_pages(data)] == [[line.split("\t") for line in LINES]] * 2


@pytest.mark.parametrize("cell", ["XFD2", "A1048576", "XFD1048576"])
def test_a_far_cell_with_formatting_or_a_comment_is_not_read(cell):
    assert_only_the_table(saved(setting(cell, "font", BOLD)))
    assert_only_the_table(saved(setting(cell, "comment", Comment("Checked", "Lab"))))


@pytest.mark.parametrize("cell", ["EA1", "XFD2", "A5000", "XFD5000", pytest.param("C1048576", marks=pytest.mark.slow)])
def test_a_far_note_is_not_read(cell):
    assert_only_the_table(saved(setting(cell, "value", "2 cables were swapped")))


def test_formatted_rows_and_columns_do_not_count(monkeypatch):
    def embolden(sheet):
        sheet.column_dimensions["XFD"].font = BOLD
        for n in range(1, 200):
            sheet.row_dimensions[n].font = sheet.cell(n, 2).font = sheet.cell(2, n).font = BOLD

    monkeypatch.setattr(caps, "WORKBOOK_ROWS", 6)
    assert_only_the_table(saved(embolden))
    with pytest.raises(InputError, match="too large"):
        read_workbook(saved(lambda sheet: sheet.append([102, -60])))


@pytest.mark.parametrize("size", [b"A1:XFD1048576", b"A1", b"", b"A1:?"])
def test_the_stored_size_is_ignored(size):
    assert_only_the_table(rewritten(saved(), rb'(?<=<dimension ref=")[^"]*', size))


@pytest.mark.parametrize("value", [-20, "-20", "-20.5 dBm", "<-20", "－２０"])
def test_a_number_beyond_the_last_column_is_refused(value):
    assert read_workbook(saved(setting("DX2", "value", value)))[0].lines[1].endswith(str(value))
    with pytest.raises(InputError, match=r"too large.*DY2"):
        read_workbook(saved(setting("DY2", "value", value)))


def test_a_table_that_runs_past_the_last_column_is_refused():
    with pytest.raises(InputError, match="DY4"):
        read_workbook(saved(lambda sheet: sheet.append(["yes"] * 129)))


@pytest.mark.parametrize(("cell", "value"), [("A5000", -20), ("A5000", "-20 dBm"), ("A1003", "Note")])
def test_a_far_number_and_a_near_note_keep_their_rows(cell, value):
    lines = read_workbook(saved(setting(cell, "value", value)))[0].lines
    assert (len(lines), lines[-1]) == (int(cell[1:]), str(value))


def test_an_empty_cell_keeps_its_place_where_cells_are_not_numbered():
    def gap(sheet):
        sheet["A4"].font, sheet["B4"] = BOLD, 5

    assert read_workbook(rewritten(saved(gap), rb'(?<=<c) r="\w+"', b""))[0].lines[3] == "\t5"


def test_a_row_beyond_any_sheet_is_refused(monkeypatch):
    monkeypatch.setattr(caps, "WORKBOOK_ROWS", 100)
    with pytest.raises(InputError, match="too large"):
        read_workbook(rewritten(saved(), rb'<row r="3"', b'<row r="2000000000"'))
