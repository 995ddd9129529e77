"""The sheets of the `xlsx` report, written row by row, so that a large batch is never in memory as cells."""

import io
import json
import math
import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime
from itertools import zip_longest
from shutil import copyfileobj
from tempfile import SpooledTemporaryFile
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.writer.excel import ExcelWriter

from compliance import caps
from compliance.reports.columns import width
from compliance.reports.escaping import printable
from compliance.reports.style import WORDS, Style
from compliance.text import Text, verbatim

# Excel's own limits. It counts a cell's length in UTF-16.
_ROWS = 1_048_576
_CELL_LENGTH = 32_767
_TALLEST = 409  # points
_A4 = 9
_NO_DATE = datetime(1980, 1, 1)  # the earliest that a zip file holds

_HEADINGS = WORDS | {
    "item": Text("Item", "項目"),
    "content": WORDS["message"],
    "title": Text("Condition", "条件名"),
    "code": Text("Code", "コード"),
    "tightest": Text("Tightest margin (dB)", "最小マージン(dB)"),
    "sha256": verbatim("SHA-256"),
    "stated_value": Text("Value as stated", "値(法令の表記)"),
    "stated_limit": Text("Limit as stated", "許容値(法令の表記)"),
    "value_unit": Text("Value unit", "値の単位"),
    "limit_unit": Text("Limit unit", "許容値の単位"),
    "margin_unit": Text("Margin unit", "マージンの単位"),
}
_SHEETS = {
    "summary": (Text("Summary", "概要"), "item content"),
    "results": (
        Text("Results", "判定結果"),
        "file name status rule title subject stated_value stated_limit value value_unit limit limit_unit "
        "margin margin_unit message help source note waiver doubts line",
    ),
    "declarations": (
        Text("Declarations", "申告書"),
        "file name category status fail incomplete pass not-applicable tightest rule sha256",
    ),
    "doubts": (Text("Doubts and errors", "疑義とエラー"), "file name status code message affects help answer line"),
    "unchecked": (Text("Not checked", "未判定の条件"), "category title source"),
}
# These sheets hold several tables each, so their columns have only widths.
_PAGES = {
    "product": (Text("Product", "製品"), (42, 32, 30, 32, 30)),
    "items": (Text("Test items", "試験項目"), (14, 12, 11, 32, 14, 14, 11, 25, 19, 14, 12, 8, 14, 22)),
    "tables": (Text("Calculations", "算出過程"), (34, *[14] * 10)),
}
_WIDTHS = {"content": 110, "message": 70, "sha256": 68, "help": 50, "source": 44, "note": 44, "affects": 44}
_WIDTHS |= dict.fromkeys(("file", "rule", "title", "subject", "stated_value", "stated_limit"), 32)
_WIDTHS |= dict.fromkeys(("name", "item", "category", "status", "code", "doubts", "waiver", "answer"), 20)
_MARGIN = "+0.00##;-0.00##;0.00"
_FORMATS = {"margin": _MARGIN, "tightest": _MARGIN}
_TONES = {"pass": "D9EFD9", "fail": "F8D0D0", "invalid": "F8D0D0", "incomplete": "FFF0C0", "warning": "FFF0C0"}
_FILLS = {tone: PatternFill("solid", fgColor=colour) for tone, colour in (_TONES | {"heading": "E4E8EE"}).items()}
_FILLS["marginal"] = _FILLS["warning"]
_BOLD, _TITLE = (Font(name="Calibri", size=size, bold=True) for size in (11, 13))
_WRAPPED = Alignment(wrap_text=True, vertical="top")
_WORDS, _NUMBER = (Alignment(side, "top", wrap_text=True, indent=1) for side in ("left", "right"))
_LINE = Side("thin", color="CCD1D9")
_RULED = Border(_LINE, _LINE, _LINE, _LINE)


class _Table:
    """A sheet, and those that continue it when it is full."""

    def __init__(self, book: Workbook, title: Text, columns: str, style: Style) -> None:
        self._book, self._title, self._columns, self._style = book, style.say(title), columns.split(), style
        self._sheets = 0
        self._begin()

    def _begin(self) -> None:
        self._sheets += 1
        self._sheet: Any = self._book.create_sheet(self._title + f" {self._sheets}" * (self._sheets > 1))
        self._sheet.freeze_panes = "A2"
        self._sheet.print_title_rows = "1:1"
        headings = [self._style.say(_HEADINGS[key]) for key in self._columns]
        cells = [WriteOnlyCell(self._sheet, heading[:1].upper() + heading[1:]) for heading in headings]
        for number, (key, heading, cell) in enumerate(zip(self._columns, headings, cells, strict=True), 1):
            self._sheet.column_dimensions[get_column_letter(number)].width = max(
                _WIDTHS.get(key, 12), width(heading) + 4
            )
            cell.font, cell.fill = _BOLD, _FILLS["heading"]
        self._sheet.append(cells)
        self._rows = 1

    def add(self, row: dict[str, Any]) -> None:
        if self._rows == _ROWS:
            self.finish()
            self._begin()
        self._sheet.append([self._cell(key, row.get(key), row.get("tone", "")) for key in self._columns])
        self._rows += 1

    def finish(self) -> None:
        self._sheet.auto_filter.ref = f"A1:{get_column_letter(len(self._columns))}{self._rows}"

    def _cell(self, key: str, value: str | float | None, tone: str) -> object:
        if value is None or value == "":
            return None
        cell = _number_or_text(self._sheet, value)
        if key in _FORMATS and cell.data_type == "n":
            cell.number_format = _FORMATS[key]
        if key in ("status", "content") and tone in _TONES:
            cell.fill = _FILLS[tone]
        if key == "content":
            cell.alignment = _WRAPPED
        return cell


class _Page:
    """A sheet of several tables, from the lines of `product_sheets`. It prints one page wide."""

    def __init__(self, book: Workbook, key: str, style: Style) -> None:
        title, self._widths = _PAGES[key]
        self._book, self._title = book, style.say(title)
        self._place = list(_PAGES).index(key) + style.many  # the summary of many stays first
        self._sheets = 0
        self._begin()

    def _begin(self) -> None:
        self._sheets += 1
        title = self._title + f" {self._sheets}" * (self._sheets > 1)
        self._sheet: Any = self._book.create_sheet(title, self._place if self._sheets == 1 else None)
        self._sheet.sheet_view.showGridLines = False
        self._sheet.sheet_properties.pageSetUpPr.fitToPage = True
        setup = self._sheet.page_setup
        setup.orientation, setup.paperSize, setup.fitToHeight = "landscape", _A4, 0
        for index in range(max(len(self._widths), caps.MODES + 1)):
            self._sheet.column_dimensions[get_column_letter(index + 1)].width = self._width(index)
        self._rows = 0

    def _width(self, index: int) -> int:
        return self._widths[min(index, len(self._widths) - 1)]

    def add(self, line: dict[str, Any]) -> None:
        if self._rows == _ROWS:
            self._begin()
        self._rows += 1
        form, values = line["form"], line["cells"]
        room = [self._width(index) for index in range(len(values))]
        if form == "prose":
            room[-1] = sum(self._widths[len(values) - 1 :])
            first, last = get_column_letter(len(values)), get_column_letter(len(self._widths))
            self._sheet.merged_cells.ranges.add(CellRange(f"{first}{self._rows}:{last}{self._rows}"))
        if form != "title":  # Excel does not fit a row to merged cells
            needed = (
                width(each) / (size - 3) for each, size in zip(values, room, strict=True) if isinstance(each, str)
            )
            self._sheet.row_dimensions[self._rows].height = min(15 * math.ceil(max([1, *needed])), _TALLEST)
        self._sheet.append([self._cell(form, *each) for each in zip_longest(values, line["tones"])])

    def _cell(self, form: str, value: str | float | None, tone: str | None) -> object:
        cell = WriteOnlyCell(self._sheet) if value is None or value == "" else _number_or_text(self._sheet, value)
        if form == "title":
            cell.font = _TITLE
            return cell
        cell.alignment = _NUMBER if isinstance(value, int | float) else _WORDS
        if form != "prose":
            cell.border = _RULED
        if form == "heading":
            cell.font, tone = _BOLD, "heading"
        if tone in _FILLS:
            cell.fill = _FILLS[tone]
        if isinstance(value, float) and math.isfinite(value):
            cell.number_format = _shown_digits(value)
        return cell


def _shown_digits(value: float) -> str:
    """Five significant digits, and three decimals of a frequency in MHz, with no zeros at the end."""
    decimals = 3 if abs(value) >= 1000 or not value else min(4 - math.floor(math.log10(abs(value))), 12)
    needed = len(f"{value:.{max(decimals, 3)}f}".partition(".")[2].rstrip("0"))
    return ("0." + "0" * needed).rstrip(".")


def _number_or_text(sheet: Any, value: str | float) -> Any:
    if not isinstance(value, str) and math.isfinite(value):
        return WriteOnlyCell(sheet, value)
    cell = WriteOnlyCell(sheet, text := fit_to_cell(str(value)))
    cell.data_type = "s"  # or "=1+1" would be a formula, and "#N/A" an error
    if text.startswith(("=", "+", "-", "@")):
        cell.quotePrefix = True  # it stays text when it is edited
    return cell


def fit_to_cell(words: str) -> str:
    text = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", printable(words))  # Excel reads _x000A_ as a line break
    units = text.encode("utf-16-le")
    return text if len(units) <= 2 * _CELL_LENGTH else units[: 2 * _CELL_LENGTH - 2].decode("utf-16-le", "ignore") + "…"


def build_workbook(rows: Iterable[str | bytes], style: Style) -> bytes:
    """The workbook of the rows that `xlsx` rendered."""
    book = Workbook(write_only=True)
    tables = {key: _Table(book, title, columns, style) for key, (title, columns) in _SHEETS.items()}
    pages: dict[str, _Page] = {}
    for sheet, cells in map(json.loads, rows):
        if sheet in _PAGES and sheet not in pages:
            pages[sheet] = _Page(book, sheet, style)
        (tables.get(sheet) or pages[sheet]).add(cells)
    for table in tables.values():
        table.finish()
    return save_workbook(book)


def save_workbook(book: Workbook) -> bytes:
    """It holds no time, so the same cells give the same bytes."""
    book.properties.creator = "compliance"
    book.properties.created = book.properties.modified = _NO_DATE
    with SpooledTemporaryFile(16 * caps.MEGABYTE) as dated:
        ExcelWriter(book, ZipFile(dated, "w")).save()
        with ZipFile(dated) as archive:
            return _strip_dates(archive)


def _strip_dates(archive: ZipFile) -> bytes:
    buffer = io.BytesIO()
    with ZipFile(buffer, "w") as copy:
        for member in archive.infolist():
            bare = ZipInfo(member.filename)
            bare.compress_type, bare.create_system, bare.file_size = ZIP_DEFLATED, 0, member.file_size
            with archive.open(member) as source, copy.open(bare, "w") as target:
                copyfileobj(source, target)
    return buffer.getvalue()


def is_report(data: bytes) -> bool:
    """Whether a workbook is ours and has the sheets of a report. A plan to fill in has others."""
    with suppress(Exception), ZipFile(io.BytesIO(data)) as book:  # a damaged zip file raises errors of many kinds
        author, sheets = (
            book.open(name).read(caps.MEGABYTE).decode() for name in ("docProps/core.xml", "xl/workbook.xml")
        )
        titles = (_SHEETS[key][0] for key in ("summary", "declarations"))
        return ">compliance<" in author and all(f'"{t.en}"' in sheets or f'"{t.ja}"' in sheets for t in titles)
    return False
