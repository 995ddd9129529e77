"""Rigol DSA. Its files state neither RBW nor detector."""

from dataclasses import replace

from compliance.readers.sheet import Sheet, simplified
from compliance.readers.trace import Trace, checked, rows_with_units


def dsa(sheet: Sheet) -> list[Trace] | None:
    first = sheet.find("freq")
    if first is None or [simplified(cell) for cell in sheet.cells(first)[:3]] != ["freq", "", "amp"]:
        return None
    # Further traces stand beside the first or below it.
    headers = [index for index in sheet.wordy_lines() if sheet.key(index) == "freq"]
    traces = []
    for header, stop in zip(headers, [*headers[1:], len(sheet)], strict=True):
        lines = [i for i in range(header + 1, stop) if sheet.cells(i) and not sheet.key(i).startswith("trace")]
        rows = [(index, [cell for cell in sheet.cells(index) if cell]) for index in lines]
        for column in range([simplified(cell) for cell in sheet.cells(header)].count("freq")):
            own = [(index, cells[4 * column : 4 * column + 4]) for index, cells in rows]
            traces += checked(replace(rows_with_units(sheet, own), instrument="Rigol DSA"), sheet, header + 1)
    return traces
