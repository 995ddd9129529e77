"""Siglent SSA and SVA, and Keysight N934xC, which share a layout."""

from compliance.readers.raw_trace import RawTrace
from compliance.readers.read_tracker import ReadTracker
from compliance.readers.sheet import Sheet, simplify
from compliance.readers.trace import Settings, Trace, averages_power, frequency_unit, other_mode_error


def read_ssa(sheet: Sheet, tracker: ReadTracker) -> list[RawTrace] | None:
    top = sheet.find("[0-9]*machinemodule")  # a block length may be glued to it
    if top is None:
        return None
    if sheet.find("tracedata") is None:
        raise other_mode_error()
    settings = Settings(sheet)
    settings.add(top, ["machinemodule", *sheet.cells(top)[1:]])
    traces = []
    for index in sheet.text_lines():
        key = sheet.key(index)
        if key == "tracename":
            settings.forget("tracetype", "tracedetector")
        settings.add(index)
        if key == "tracedata":
            traces += _read_block(sheet, tracker, range(index + 1, sheet.end_of_numbers(index + 1)), settings)
    return traces


def _read_block(sheet: Sheet, tracker: ReadTracker, lines: range, settings: Settings) -> list[RawTrace]:
    """One column of levels for each trace that the lines above name."""
    count = max(1, len(settings.cells("tracename")))
    used = [column for column in range(count) if settings.word("tracetype", column=column).lower() != "blank"]
    if not used:
        tracker.mark_ignored(lines)
        return []
    values = tracker.numbers(lines, range(count + 1), count + 1)
    traces = []
    for column in used:
        own = settings.merged()
        result = simplify(settings.word("tracevariablez"))
        if result and result != simplify(settings.word("tracename", column=column)):
            own.forget("tracemath")  # it is stated once, and changes only trace Z
        trace = Trace(
            values[:, 0],
            values[:, column + 1],
            frequency_unit(own.word("xaxisunits", "xaxisunit") or "Hz"),
            own.word("yaxisunit", "yaxisunits"),
            rbw=own.frequency("rbw"),
            vbw=own.frequency("vbw"),
            detector=own.word("tracedetector", column=column),
            power_averaged=averages_power(own.word("averagetype")),
            mode=own.word("tracetype", column=column),
            instrument=own.word("machinemodule") or "Siglent",
        )
        traces.append(RawTrace(trace, own, lines, own.points("numberofpoints")))
    return traces
