"""Rigol DSA. Its files state neither RBW nor detector."""

from dataclasses import replace

from compliance.readers.raw_trace import RawTrace
from compliance.readers.read_tracker import ReadTracker
from compliance.readers.sheet import Sheet, simplify
from compliance.readers.titles import apply_titles
from compliance.readers.trace import read_rows_with_units


def read_dsa(sheet: Sheet, tracker: ReadTracker) -> list[RawTrace] | None:
    first = sheet.find("freq")
    if first is None or [simplify(cell) for cell in sheet.cells(first)[:3]] != ["freq", "", "amp"]:
        return None
    # Further traces stand beside the first or below it.
    headers = [index for index in sheet.text_lines() if sheet.key(index) == "freq"]
    traces = []
    for header, stop in zip(headers, [*headers[1:], len(sheet)], strict=True):
        lines = [i for i in range(header + 1, stop) if sheet.cells(i) and not sheet.key(i).startswith("trace")]
        rows = [(index, [cell for cell in sheet.cells(index) if cell]) for index in lines]
        tracker.mark_ignored(range(header, stop))
        named = [simplify(cell) for cell in sheet.cells(header)].count("freq")
        for column in range(max([named, *((len(cells) + 3) // 4 for _, cells in rows)])):
            own = [(index, cells[4 * column : 4 * column + 4]) for index, cells in rows]
            trace = replace(read_rows_with_units(sheet, own), instrument="Rigol DSA")
            traces.append(apply_titles(trace, sheet, first, range(header + 1, stop)))
    return traces
