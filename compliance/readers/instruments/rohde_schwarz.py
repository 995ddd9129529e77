"""Rohde & Schwarz: the ASCII export of analysers and receivers, and the handheld FSH."""

import re

from compliance.errors import InputError
from compliance.readers.conditions import with_conditions
from compliance.readers.sheet import Sheet, simplified
from compliance.readers.trace import (
    Settings,
    Trace,
    by_scan_range,
    checked,
    detector_name,
    frequency_unit,
    level_unit,
    other_measurement,
    require_whole_span,
)
from compliance.text import Text


def ascii_export(sheet: Sheet) -> list[Trace] | None:
    if sheet.find("type") is None or sheet.find("values") is None:
        return None
    settings = Settings(sheet)
    ranges: list[tuple[float, float, float]] = []
    first = sheet.find("trace[0-9]*")
    traces = []
    for index in sheet.wordy_lines():
        key = sheet.key(index)
        if re.fullmatch("trace[0-9]*", key):
            if index != first:  # older models state these above their only trace
                settings.forget("detector", "tracemode")
        elif re.fullmatch("(scan|range)[0-9]+", key):
            settings.add(index, ["scanning", "yes"])
        settings.add(index)
        if key == "rbw" and settings.word("scanning"):
            low, high, rbw = (settings.frequency(name) or 0.0 for name in ("start", "stop", "rbw"))
            ranges.append((low, high, rbw))
        elif key == "values" and settings.points("values") and simplified(settings.word("tracemode")) != "blank":
            for trace in _values(sheet, index + 1, settings):
                traces += by_scan_range(trace, ranges)
    return traces


def _values(sheet: Sheet, start: int, settings: Settings) -> list[Trace]:
    # An AUTOPEAK row is frequency, maximum, minimum.
    width = 3 if simplified(settings.word("detector")) == "autopeak" else 2
    values = sheet.numbers(start, sheet.end_of_numbers(start), (0, 1), width)
    trace = Trace(
        values[:, 0],
        values[:, 1],
        frequency_unit(settings.word("xunit") or "Hz"),
        level_unit(settings.word("yunit")),
        rbw=settings.frequency("rbw"),
        vbw=settings.frequency("vbw"),
        detector=detector_name(settings.word("detector")),
        mode=settings.word("tracemode"),
    )
    return checked(
        with_conditions(trace, settings, settings.word("type") or "R&S"), sheet, start, settings.points("values")
    )


def fsh(sheet: Sheet) -> list[Trace] | None:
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
    return [trace for block in blocks for trace in _fsh_block(sheet, header, stop, block)]


def _fsh_block(sheet: Sheet, header: int, stop: int, block: range) -> list[Trace]:
    settings = Settings(sheet)
    for index in range(header):
        settings.add(index, sheet.cells(index)[block.start : block.start + 3])
    if re.search("network|vector|distance|cable|powermeter", simplified(settings.word("instrumentmode"))):
        raise other_measurement()
    names = sheet.cells(header)
    units = ["".join(re.findall(r"[\[(](.*)[\])]", name)) for name in names]
    traces = []
    for column in (c for c in block[1:] if units[c] and not names[c].lower().startswith("min")):
        values = sheet.numbers(header + 1, stop, (block.start, column), len(names))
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
