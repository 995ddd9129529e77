"""Rohde & Schwarz handhelds: the FSH and its relatives."""

import re
from contextlib import suppress

from compliance.errors import InputError
from compliance.readers.raw_trace import RawTrace
from compliance.readers.read_tracker import ReadTracker
from compliance.readers.sheet import Sheet, simplify
from compliance.readers.trace import Settings, Trace, frequency_unit, other_mode_error, read_long_row
from compliance.text import Text


def read_fsh(sheet: Sheet, tracker: ReadTracker) -> list[RawTrace] | None:
    if sheet.find("instrumentmode|measmode") is None or sheet.find("instrument|tracedetector") is None:
        return None
    header = sheet.find("freq(uency)?[kmg]?hz")
    if header is None:
        raise other_mode_error()
    stop = sheet.end_of_numbers(header + 1)  # a spectrogram of past sweeps may follow
    if stop < len(sheet) and sheet.cells(stop - 1) and not sheet.key(stop).startswith("timestamp"):
        raise InputError(Text("a value in this row is not a number", "この行の値が数値ではありません"), line=stop + 1)
    # A second trace stands beside the first, with its own settings and frequencies.
    names = sheet.cells(header)
    firsts = [column for column, name in enumerate(names) if simplify(name).startswith("freq")]
    blocks = map(range, firsts, [*firsts[1:], len(names)])
    traces = [trace for block in blocks for trace in _read_block(sheet, tracker, header, stop, block)]
    with suppress(InputError):  # the tracker then lists its rows as unread
        _track_spectrogram(sheet, tracker, stop)
    return traces


def _track_spectrogram(sheet: Sheet, tracker: ReadTracker, start: int) -> None:
    """Past sweeps, one in each column. They are not read as traces, but must not rise above the trace."""
    while sheet.key(start).startswith("timestamp"):
        start = sheet.next_filled(start + 1)
    if sheet.key(start) != "frequencyhz":
        return
    lines = range(start + 1, sheet.end_of_numbers(start + 1))
    width = len(read_long_row(sheet, sheet.next_filled(lines.start)))
    if width > 1:
        values = sheet.numbers(lines.start, lines.stop, range(width), width)
        tracker.mark_repeats(lines, values[:, 0], values[:, 1:].max(axis=1))


def _read_block(sheet: Sheet, tracker: ReadTracker, header: int, stop: int, block: range) -> list[RawTrace]:
    settings = Settings(sheet)
    for index in range(header):
        settings.add(index, sheet.cells(index)[block.start : block.start + 3])
    if re.search("network|vector|distance|cable|powermeter", simplify(settings.word("instrumentmode"))):
        raise other_mode_error()
    names = sheet.cells(header)
    units = ["".join(re.findall(r"[\[(](.*)[\])]", name)) for name in names]
    rows, traces = range(header + 1, stop), []
    minima = [column for column in block if names[column].lower().startswith("min")]
    for column in (c for c in block[1:] if units[c] and c not in minima):
        values = tracker.numbers(rows, (block.start, column), len(names), ignoring=minima)
        trace = Trace(
            values[:, 0],
            values[:, 1],
            frequency_unit(units[block.start]),
            units[column],
            rbw=settings.frequency("rbw"),
            vbw=settings.frequency("vbw"),
            detector=settings.word("tracedetector"),
            mode=settings.word("tracemode"),
            instrument=settings.word("instrument").partition(" - ")[0] or "R&S FSH",  # without the serial number
        )
        traces.append(trace)
    centre, width = settings.frequency("centerfrequency"), settings.frequency("span")
    span = (centre - width / 2, centre + width / 2) if centre and width else (None, None)
    return [RawTrace(trace, settings, rows, span=span) for trace in traces]
