"""RF Explorer's cumulative files: one sweep in each row. They state neither unit, RBW nor detector."""

import numpy as np

from compliance import caps
from compliance.errors import InputError
from compliance.readers.raw_trace import RawTrace
from compliance.readers.read_tracker import ReadTracker
from compliance.readers.sheet import Array, Sheet, is_numeral
from compliance.readers.trace import (
    HERTZ,
    Settings,
    Trace,
    merge_long_recording,
    read_long_row,
    require_rows,
    require_width,
)
from compliance.text import Text


def read_cumulative(sheet: Sheet, tracker: ReadTracker) -> list[RawTrace] | None:
    top = sheet.find("rfexplorercsvdatafile.*")
    count = sheet.find("(steps|datapoints)perentry[0-9]*")
    if top is None or count is None:
        return None
    settings = Settings(sheet)
    for index in range(top, count + 1):
        settings.add(index, [part.strip() for part in ",".join(sheet.cells(index)).split(":", 1)])
    points = settings.points("stepsperentry", "datapointsperentry")
    start = sheet.next_filled(count + 1)
    if sheet.key(start) == "sweep":
        names = read_long_row(sheet, start)
        first = next((column for column, name in enumerate(names) if is_numeral(name)), len(names))
        require_width(start, names, first + max(points, 2))
        megahertz = _convert_row(sheet, start, names[first:])
        start += 1
    else:  # the first version has no header, and only a counter before the levels
        low, step = settings.frequency("startfrequency"), settings.frequency("stepfrequency")
        if low is None or step is None:
            return None
        first = 1
        require_width(start, read_long_row(sheet, start), first + max(points, 2))
        megahertz = (low + step * np.arange(points)) / HERTZ["mhz"]
    lines = range(start, sheet.end_of_numbers(start))
    rows = [index for index in lines if sheet.cells(index)]
    require_rows(len(rows), max(1, settings.points("totaldataentries")), max(rows, default=start) + 1)
    if len(rows) * len(megahertz) > caps.TRACE_POINTS:
        raise InputError(Text("it holds more than {n} levels", "レベルが {n} 個を超えています", n=caps.TRACE_POINTS))
    tracker.mark_ignored(range(count, lines.stop))
    sweeps = []
    for index in rows:
        cells = read_long_row(sheet, index)
        require_width(index, cells, first + len(megahertz), exactly=True)
        trace = Trace(megahertz, _convert_row(sheet, index, cells[first:]), HERTZ["mhz"], instrument="RF Explorer")
        try:
            sweeps += RawTrace(trace, None, range(index, index + 1)).finish(sheet)
        except InputError as error:  # its points share one line
            raise InputError(error.text, line=index + 1) from None
    return [RawTrace(sweep, None, lines) for sweep in merge_long_recording(sweeps)]


def _convert_row(sheet: Sheet, index: int, cells: list[str]) -> Array:
    return sheet.convert([(index, [cell]) for cell in cells])[:, 0]
