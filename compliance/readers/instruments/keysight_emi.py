"""Keysight EMI receivers: frequency scans and signal lists."""

import re
from dataclasses import replace

from compliance.errors import InputError
from compliance.readers.conditions import apply_conditions
from compliance.readers.instruments.keysight import find_data_line, find_model
from compliance.readers.raw_trace import RawTrace
from compliance.readers.read_tracker import ReadTracker
from compliance.readers.sheet import Sheet, is_numeral, simplify
from compliance.readers.trace import ScanRange, Settings, Trace, other_mode_error, require_width, split_by_rbw
from compliance.text import Text

_RANGE_COLUMNS = ("startfreq(uency)?", "stopfreq(uency)?", "rbw|resbw", "(scan)?points")


def read_receiver(sheet: Sheet, tracker: ReadTracker) -> list[RawTrace] | None:
    mode = sheet.find("emifscan")
    if mode is None:
        return None
    data = find_data_line(sheet)
    settings = Settings(sheet, range(mode, data))
    model = find_model(sheet) or "Keysight EMI receiver"
    if sheet.find("signallist") is not None:
        return _read_signal_list(sheet, tracker, sheet.next_filled(data + 1), settings, model)
    if sheet.find("(all)?traces?") not in range(mode):
        raise other_mode_error()
    return _read_scan(sheet, tracker, data, settings, model)


def _read_scan(sheet: Sheet, tracker: ReadTracker, data: int, settings: Settings, model: str) -> list[RawTrace]:
    start = sheet.next_filled(data + 1)
    while re.fullmatch("trace[a-z]*|det[a-z]*", sheet.key(start)):
        settings.add(start)
        start = sheet.next_filled(start + 1)
    width = max(2, len(sheet.cells(start)), 1 + len(settings.cells("detector")))
    rows = range(start, len(sheet))
    values = tracker.numbers(rows, range(width), width)
    table = _read_ranges(sheet, tracker, data)
    # The table may list ranges that were switched off, and neighbours may share an end point.
    scanned = [(own, points) for own, points in table if own.low < values[:, 0].max() and own.high > values[:, 0].min()]
    promised = 1 + sum(points - 1 for _, points in scanned) if len(scanned) == 1 or _are_disjoint(scanned) else 0
    traces = []
    for column in range(width - 1):
        trace = Trace(
            values[:, 0],
            values[:, column + 1],
            unit=settings.word("yaxisunit", "yaxisunits"),
            rbw=settings.frequency("rbw"),
            detector=settings.word("detector", column=column),
            mode=settings.word("tracetype", column=column),
            instrument=model,
        )
        traces.append(RawTrace(trace, settings, rows, promised, column=column, ranges=[own for own, _ in scanned]))
    return traces


def _are_disjoint(table: list[tuple[ScanRange, int]]) -> bool:
    edges = [edge for own, _ in table for edge in (own.low, own.high)]
    return edges == sorted(edges)


def _read_ranges(sheet: Sheet, tracker: ReadTracker, data: int) -> list[tuple[ScanRange, int]]:
    """Each range of the table above the data, with its number of points."""
    for header in range(data):
        names = [simplify(cell) for cell in sheet.cells(header)]
        found = [next((c for c, name in enumerate(names) if re.fullmatch(key, name)), None) for key in _RANGE_COLUMNS]
        if None not in found[:3]:
            columns = [column for column in found if column is not None]
            stop = next((i for i in range(header + 1, data) if 0 < len(sheet.cells(i)) <= max(columns)), data)
            rows = tracker.numbers(range(header + 1, stop), columns, None, ignoring=range(len(names))).tolist()
            return [(ScanRange(*row[:3]), int(sum(row[3:]))) for row in rows]
    return []


def _read_signal_list(
    sheet: Sheet, tracker: ReadTracker, header: int, settings: Settings, model: str
) -> list[RawTrace]:
    names = [name.upper() for name in sheet.cells(header)]
    if "FREQ" not in names:
        raise InputError(
            Text("the signal list has no FREQ column", "信号リストに FREQ 列がありません"), line=header + 1
        )
    rows = [(index, cells) for index in range(header + 1, len(sheet)) if (cells := sheet.cells(index))]
    tracker.mark_ignored(range(header, len(sheet)))
    levels = [column for column, name in enumerate(names) if name.endswith(" AMPL")]
    shared = [names.index(name) for name in ("FREQ", "RBW") if name in names]
    for index, cells in rows:
        require_width(index, cells, max(levels + shared) + 1)
    if _has_amplitude_correction(names, [cells for _, cells in rows]):
        settings.add(header, ["transducer", "AMPCOR"])
    traces = []
    for column in levels:
        # Dashes stand for a signal that was not measured with this detector.
        measured = [(i, [row[c] for c in (column, *shared)]) for i, row in rows if not re.fullmatch("--+", row[column])]
        if measured:
            values = sheet.convert(measured)
            trace = Trace(
                values[:, 1],
                values[:, 0],
                unit=settings.word("yaxisunit", "yaxisunits"),
                detector=names[column].removesuffix(" AMPL"),
                instrument=model,
            )
            trace = replace(apply_conditions(trace, settings), peak_list=True)
            traces += split_by_rbw(trace, values[:, -1] * ("RBW" in names), header + 1)
    return [RawTrace(trace, None, range(header + 1, len(sheet))) for trace in traces]


def _has_amplitude_correction(names: list[str], rows: list[list[str]]) -> bool:
    """Whether an AMPCOR column holds any number but zero."""
    cells = (cell for c, name in enumerate(names) if "AMPCOR" in name for row in rows for cell in row[c : c + 1])
    return any(is_numeral(cell) and re.match("[^eE]*[1-9]", cell) for cell in cells)
