"""Tells whether a laboratory has started on a plan's workbook, even if no row of it is a result yet."""

from contextlib import closing, suppress
from pathlib import Path

from openpyxl import load_workbook

from compliance.reports.plan_sheets import Blank
from compliance.reports.plan_workbook import _FILLS
from compliance.reports.workbook import is_report

_MOST_ROWS, _MOST_COLUMNS = 10_000, 50  # far above any plan; one formatted cell can lie a million rows down


def has_entries(path: Path) -> bool:
    """Whether a cell that the plan left to fill in holds anything."""
    needed, optional = (_FILLS[blank].fgColor.rgb[2:] for blank in (Blank.NEEDED, Blank.OPTIONAL))
    with suppress(Exception), open(path, "rb") as file:  # a damaged workbook raises errors of many kinds
        if is_report(path.read_bytes()):
            return False
        with closing(load_workbook(file, read_only=True)) as book:
            cells = {
                (str(cell.fill.fgColor.rgb)[2:], cell.value is not None)
                for sheet in book.worksheets
                for row in sheet.iter_rows(max_row=_MOST_ROWS, max_col=_MOST_COLUMNS)
                for cell in row
                if cell.fill
            }
        # The grey is common in other workbooks, and the yellow is not.
        return (needed, True) in cells or {(needed, False), (optional, True)} <= cells
    return False
