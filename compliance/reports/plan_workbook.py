"""A test plan as a workbook for the laboratory to fill in. `plan_sheets` says what the sheets hold."""

from collections import Counter
from math import ceil
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from compliance.engine.planning import TestPlan
from compliance.reports.columns import width
from compliance.reports.plan_sheets import Blank, Cell, Sheet, sheets_of
from compliance.reports.style import Style
from compliance.reports.workbook import fit_to_cell, save_workbook

_FILLS = {Blank.NEEDED: PatternFill("solid", fgColor="FFF2A8"), Blank.OPTIONAL: PatternFill("solid", fgColor="F2F2F2")}
_HEADING_FILL = PatternFill("solid", fgColor="E4E8EE")
_THIN = Side("thin", color="999999")
_BORDER = Border(_THIN, _THIN, _THIN, _THIN)
_BOLD = Font(name="Calibri", size=11, bold=True)
_WRAPPED = Alignment(wrap_text=True, vertical="center", horizontal="left")
_CENTRED = Alignment(wrap_text=True, vertical="center", horizontal="center")
_NARROWEST, _WIDEST, _LEAST_PAGE = 10, 70, 120  # in characters
_LINE = 15.5  # points


def as_workbook(plan: TestPlan, style: Style) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    names: Counter[str] = Counter()
    for sheet in sheets_of(plan, style):
        names[sheet.name] += 1
        _write_sheet(book.create_sheet(sheet.name + f" {names[sheet.name]}" * (names[sheet.name] > 1)), sheet)
    return save_workbook(book)


def _write_sheet(page: Any, sheet: Sheet) -> None:
    """The title, the notes, and then the table, under which the laboratory may add rows."""
    widths = [_column_width(heading, cells) for heading, *cells in zip(sheet.headings, *sheet.rows, strict=True)] or [0]
    widths[-1] += max(_LEAST_PAGE - sum(widths), 0)
    for number, size in enumerate(widths, 1):
        page.column_dimensions[get_column_letter(number)].width = size
    for row, line in enumerate((sheet.title, *sheet.notes), 1):
        _put(page, row, 1, line).alignment = _WRAPPED
        page.merge_cells(start_row=row, end_row=row, start_column=1, end_column=len(widths))
        page.row_dimensions[row].height = _height(line, sum(widths))
    page["A1"].font = _BOLD

    top = len(sheet.notes) + 3
    table: list[list[Cell]] = [[*sheet.headings], *sheet.rows]
    for row, cells in enumerate(table, top):
        page.row_dimensions[row].height = max(map(_height, cells, widths), default=_LINE)
        for column, value in enumerate(cells, 1):
            cell = _put(page, row, column, value)
            cell.border, cell.alignment = _BORDER, _CENTRED if column < len(widths) else _WRAPPED
            if row == top:
                cell.font, cell.fill = _BOLD, _HEADING_FILL
    page.print_title_rows = f"{top}:{top}"
    page.page_setup.orientation, page.page_setup.paperSize, page.page_setup.fitToHeight = "landscape", 9, 0  # A4
    page.sheet_properties.pageSetUpPr.fitToPage = True
    page.page_margins.left = page.page_margins.right = 0.5


def _height(cell: Cell, room: int) -> float:
    """Not every program fits a row to its wrapped text."""
    size = width(cell) if isinstance(cell, str) else 0
    return _LINE * ceil((size + 1) / room) + 3


def _column_width(heading: str, cells: list[Cell]) -> int:
    """A heading may wrap before its unit."""
    words = [*heading.split(" ("), *(str(cell) for cell in cells if not isinstance(cell, Blank))]
    return min(max(_NARROWEST, *(width(each) + 3 for each in words)), _WIDEST)


def _put(page: Any, row: int, column: int, value: Cell) -> Any:
    cell = page.cell(row, column)
    if isinstance(value, Blank):
        cell.fill = _FILLS[value]
    elif not isinstance(value, str):
        cell.value = value
    elif value:
        cell.value = fit_to_cell(value)
        cell.data_type = "s"  # or a mode called "=1+1" would be a formula
        cell.quotePrefix = value.startswith(("=", "+", "-", "@"))
    return cell
