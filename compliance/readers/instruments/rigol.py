"""Rigol DSA. Its files state neither RBW nor detector."""

from compliance.readers.read_tracker import ReadTracker
from compliance.readers.sheet import Sheet, simplified
from compliance.readers.titles import with_titles
from compliance.readers.trace import Trace, checked, rows_with_units


def dsa(sheet: Sheet, tracker: ReadTracker) -> list[Trace] | None:
    first = sheet.find("freq")
    if first is None or [simplified(cell) for cell in sheet.cells(first)[:3]] != ["freq", "", "amp"]:
        return None
    # Further traces stand beside the first or below it.
    headers = [index for index in sheet.wordy_lines() if sheet.key(index) == "freq"]
    traces = []
    for header, stop in zip(headers, [*headers[1:], len(sheet)], strict=True):
        lines = [i for i in range(header + 1, stop) if sheet.cells(i) and not sheet.key(i).startswith("trace")]
        rows = [(index, [cell for cell in sheet.cells(index) if cell]) for index in lines]
        tracker.mark_ignored(range(header, stop))
        named = [simplified(cell) for cell in sheet.cells(header)].count("freq")
        for column in range(max([named, *((len(cells) + 3) // 4 for _, cells in rows)])):
            own = [(index, cells[4 * column : 4 * column + 4]) for index, cells in rows]
            traces += checked(with_titles(rows_with_units(sheet, own), sheet, first, "Rigol DSA"), sheet, header + 1)
    return traces
