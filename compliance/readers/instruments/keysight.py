"""Keysight and Agilent: X-Series, ESA, N9340B, N9320B and FieldFox."""

import re
from dataclasses import replace

from compliance.errors import InputError
from compliance.readers.raw_trace import RawTrace
from compliance.readers.read_tracker import ReadTracker
from compliance.readers.sheet import Sheet, simplify
from compliance.readers.titles import apply_titles
from compliance.readers.trace import (
    HERTZ,
    Settings,
    Trace,
    averages_power,
    frequency_unit,
    no_spectrum_error,
    other_mode_error,
    read_rows_with_units,
)
from compliance.text import Text


def find_data_line(sheet: Sheet) -> int:
    if (data := sheet.find("data")) is None:
        raise InputError(Text("the file ends before its DATA line", "DATA 行がありません"), line=len(sheet))
    return data


def find_model(sheet: Sheet) -> str:
    firmware = sheet.find("[a-z][0-9]{4}.*")  # such as A.25.08, then the model
    return "" if firmware is None else "".join(sheet.cells(firmware)[1:2])


def read_x_series(sheet: Sheet, tracker: ReadTracker) -> list[RawTrace] | None:
    top = sheet.find("(all)?traces?")
    data = sheet.find("data")
    if top is None or len(sheet.cells(top)) > 1 or (data is None and sheet.find("sweptsa") is None):
        return None
    if sheet.find("sweptsa") is None:
        raise other_mode_error()
    data = find_data_line(sheet)
    settings = Settings(sheet, range(top, data))
    width = max(2, len(sheet.cells(sheet.next_filled(data + 1))))
    rows = range(data + 1, len(sheet))
    values = tracker.numbers(rows, range(width), width)
    traces = []
    for column in range(width - 1):
        trace = Trace(
            values[:, 0],
            values[:, column + 1],
            frequency_unit(settings.word("xaxisunits") or "Hz"),
            settings.word("yaxisunits"),
            rbw=settings.frequency("rbw"),
            vbw=settings.frequency("vbw"),
            detector=settings.word("detector", column=column),
            power_averaged=averages_power(settings.word("averagetype")),
            mode=settings.word("tracetype", column=column),
            instrument=find_model(sheet) or "Keysight X-Series",
        )
        traces.append(RawTrace(trace, settings, rows, settings.points("numberofpoints"), column=column))
    return traces


def _apply_esa_settings(trace: Trace, settings: Settings) -> Trace:
    return replace(
        trace,
        rbw=settings.frequency("resolutionbandwidth", "resolutionbw", "rbw"),
        vbw=settings.frequency("videobandwidth", "videobw", "vbw"),
        detector=settings.word("detector"),
        mode=settings.word("tracetype", "tracemode"),
        instrument=settings.word("model") or "Keysight",
    )


def read_esa(sheet: Sheet, tracker: ReadTracker) -> list[RawTrace] | None:
    count = sheet.find("numpoints")
    if count is None or sheet.find("resolutionbandwidth") is None:
        return None
    units = sheet.find("|".join(HERTZ), count)
    if units is None:
        raise other_mode_error()
    settings = Settings(sheet, range(units))
    names = sheet.cells(units) + [""] * 8
    width = max(2, len(sheet.cells(sheet.next_filled(units + 1))))
    rows = range(units + 1, len(sheet))
    values = tracker.numbers(rows, range(width), width)
    traces = []
    for column in range(1, width):
        unit = "".join(names[column : column + 1])
        trace = Trace(values[:, 0], values[:, column], frequency_unit(names[0]), unit)
        traces.append(RawTrace(_apply_esa_settings(trace, settings), settings, rows, settings.points("numpoints")))
    return traces


def read_n9320b(sheet: Sheet, tracker: ReadTracker) -> list[RawTrace] | None:
    header = sheet.find("no")
    if header is None or [simplify(cell) for cell in sheet.cells(header)] != ["no", "frequency", "amplitude"]:
        return None
    rows = []
    for index in range(header + 1, len(sheet)):
        if cells := sheet.cells(index):
            parts = [part for cell in cells[1:] for part in re.split(r"([kMG]?Hz|dB\S*)$", cell[:80])]
            rows.append((index, [part.strip() for part in parts if part.strip()]))
    if rows and len(rows[0][1]) == 2:
        return None  # the same names over bare numbers: a plain table
    tracker.mark_ignored(range(header, len(sheet)))
    settings = Settings(sheet, range(header))
    trace = _apply_esa_settings(read_rows_with_units(sheet, rows), settings)
    return [RawTrace(trace, settings, range(header + 1, len(sheet)), settings.points("numpoints", "numberofpoints"))]


def read_n9340b(sheet: Sheet, tracker: ReadTracker) -> list[RawTrace] | None:
    marker = sheet.find("tracedataunit.*")
    if marker is None:
        return None
    settings = Settings(sheet)
    for index in range(marker):
        cells = sheet.cells(index)
        for first in range(min(len(cells), 12)):  # several settings share a line
            settings.add(index, cells[first : first + 2])
    header = sheet.next_filled(marker + 1)
    names = sheet.cells(header)
    axis = re.fullmatch(r"Frequency ?\((\w+)\)", "".join(names[:1]), re.IGNORECASE)
    if not axis or len(names) < 2 or settings.word("psdmode").upper() == "ON":
        raise other_mode_error()
    rows = range(header + 1, len(sheet))
    values = tracker.numbers(rows, range(len(names)), len(names))
    traces = []
    for column, name in enumerate(names[1:], 1):
        if "blank" not in name.lower():
            trace = Trace(
                values[:, 0],
                values[:, column],
                frequency_unit(axis[1]),
                " ".join(sheet.cells(marker)).rpartition(":")[2],
                rbw=settings.frequency("rbw"),
                vbw=settings.frequency("vbw"),
                mode=name,
                instrument="N9340B",
            )
            span = settings.frequency("startfreq"), settings.frequency("stopfreq")
            traces.append(RawTrace(trace, settings, rows, span=span))
    return traces


def read_fieldfox(sheet: Sheet, tracker: ReadTracker) -> list[RawTrace] | None:
    if sheet.find("begin") is None or sheet.find("data(freq|time|dist).*") is None:
        return None
    traces = []
    stated: dict[str, str] = {}
    begin = None
    for index in sheet.text_lines():
        line = ",".join(sheet.cells(index)) if sheet.delimiter != " " else sheet.lines[index]
        if match := re.match(r"! ?(DATA UNIT|FREQ UNIT|DATA|MODEL) (.*)", line):
            stated[match[1]] = match[2]
        elif simplify(line) == "begin" and begin is None:
            begin = index
        elif simplify(line) == "end" and begin is not None:
            traces += _read_fieldfox_block(sheet, tracker, range(begin + 1, index), stated)
            begin = None
    if begin is not None:
        raise InputError(Text("the file ends before its END line", "END 行がありません"), line=len(sheet))
    return traces


def _read_fieldfox_block(sheet: Sheet, tracker: ReadTracker, lines: range, stated: dict[str, str]) -> list[RawTrace]:
    names = [name.strip() for name in stated.get("DATA", "").split(",")]
    if len(names) < 2 or not all(name.upper().startswith("SA") for name in names[1:]):
        raise no_spectrum_error(
            Text("it holds S-parameters or another measurement", "S パラメーターなど別の測定結果です")
        )
    values = tracker.numbers(lines, range(len(names)), len(names))
    traces = []
    for column, name in enumerate(names[1:], 1):
        if "blank" not in name.lower():
            trace = Trace(
                values[:, 0],
                values[:, column],
                frequency_unit(stated["FREQ UNIT"]) if "FREQ UNIT" in stated else None,
                stated.get("DATA UNIT", ""),
                mode=name,
                instrument=stated.get("MODEL", "").strip() or "Keysight FieldFox",
            )
            traces.append(apply_titles(trace, sheet, sheet.find("begin") or 0, lines))
    return traces
