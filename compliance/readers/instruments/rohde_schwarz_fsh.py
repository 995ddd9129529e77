"""Rohde & Schwarz handhelds: the FSH and its relatives."""

import re
from contextlib import suppress

from compliance.errors import InputError
from compliance.readers.conditions import with_conditions
from compliance.readers.read_tracker import ReadTracker
from compliance.readers.sheet import Sheet, simplified
from compliance.readers.trace import (
    Settings,
    Trace,
    checked,
    detector_name,
    frequency_unit,
    level_unit,
    other_measurement,
    require_whole_span,
    whole_row,
)
from compliance.text import Text


def fsh(sheet: Sheet, tracker: ReadTracker) -> list[Trace] | None:
    if sheet.find("instrumentmode|measmode") is None or sheet.find("instrument|tracedetector") is None:
        return None
    header = sheet.find("freq(uency)?[kmg]?hz")
    if header is None:
        raise other_measurement()
    stop = sheet.end_of_numbers(header + 1)  # a spectrogram of past sweeps may follow
    if stop < len(sheet) and sheet.cells(stop - 1) and not sheet.key(stop).startswith("timestamp"):
        raise InputError(Text("a value in this row is not a number", "この行の値が数値ではありません"), line=stop + 1)
    # A second trace stands beside the first, with its own settings and frequencies.
    names = sheet.cells(header)
    firsts = [column for column, name in enumerate(names) if simplified(name).startswith("freq")]
    blocks = map(range, firsts, [*firsts[1:], len(names)])
    traces = [trace for block in blocks for trace in _fsh_block(sheet, tracker, header, stop, block)]
    with suppress(InputError):  # the ledger then reports its rows
        _spectrogram(sheet, tracker, stop, traces)
    return traces


def _spectrogram(sheet: Sheet, tracker: ReadTracker, start: int, traces: list[Trace]) -> None:
    """Past sweeps, one in each column. They are no traces of their own, but must agree with the one above."""
    while sheet.key(start).startswith("timestamp"):
        start = sheet.next_filled(start + 1)
    if sheet.key(start) != "frequencyhz":
        return
    lines = range(start + 1, sheet.end_of_numbers(start + 1))
    width = len(whole_row(sheet, sheet.next_filled(lines.start)))
    if width > 1:
        values = sheet.numbers(lines.start, lines.stop, range(width), width)
        tracker.repeats(lines, values[:, 0], values[:, 1:].max(axis=1), traces)


def _fsh_block(sheet: Sheet, tracker: ReadTracker, header: int, stop: int, block: range) -> list[Trace]:
    settings = Settings(sheet)
    for index in range(header):
        settings.add(index, sheet.cells(index)[block.start : block.start + 3])
    if re.search("network|vector|distance|cable|powermeter", simplified(settings.word("instrumentmode"))):
        raise other_measurement()
    names = sheet.cells(header)
    units = ["".join(re.findall(r"[\[(](.*)[\])]", name)) for name in names]
    traces = []
    minima = [column for column in block if names[column].lower().startswith("min")]
    for column in (c for c in block[1:] if units[c] and c not in minima):
        values = tracker.numbers(range(header + 1, stop), (block.start, column), len(names), ignoring=minima)
        trace = Trace(
            values[:, 0],
            values[:, 1],
            frequency_unit(units[block.start]),
            level_unit(units[column]),
            rbw=settings.frequency("rbw"),
            vbw=settings.frequency("vbw"),
            detector=detector_name(settings.word("tracedetector")),
            mode=settings.word("tracemode"),
        )
        model = settings.word("instrument").partition(" - ")[0]  # the serial number follows
        traces += checked(with_conditions(trace, settings, model or "R&S FSH"), sheet, header + 1)
    centre, span = settings.frequency("centerfrequency"), settings.frequency("span")
    if centre and span and traces:
        require_whole_span(traces[0], centre - span / 2, centre + span / 2, stop)
    return traces
