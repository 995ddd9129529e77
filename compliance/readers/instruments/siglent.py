"""Siglent SSA and SVA, and Keysight N934xC, which share a layout."""

from compliance.readers.conditions import with_conditions
from compliance.readers.read_tracker import ReadTracker
from compliance.readers.sheet import Sheet, simplified
from compliance.readers.trace import (
    Settings,
    Trace,
    averages_power,
    checked,
    detector_name,
    frequency_unit,
    level_unit,
    other_measurement,
)


def ssa(sheet: Sheet, tracker: ReadTracker) -> list[Trace] | None:
    top = sheet.find("[0-9]*machinemodule")  # a block length may be glued to it
    if top is None:
        return None
    if sheet.find("tracedata") is None:
        raise other_measurement()
    settings = Settings(sheet)
    settings.add(top, ["machinemodule", *sheet.cells(top)[1:]])
    traces = []
    for index in sheet.wordy_lines():
        key = sheet.key(index)
        if key == "tracename":
            settings.forget("tracetype", "tracedetector")
        settings.add(index)
        if key == "tracedata":
            traces += _block(sheet, tracker, range(index + 1, sheet.end_of_numbers(index + 1)), settings)
    return traces


def _block(sheet: Sheet, tracker: ReadTracker, lines: range, settings: Settings) -> list[Trace]:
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
        result = simplified(settings.word("tracevariablez"))
        if result and result != simplified(settings.word("tracename", column=column)):
            own.forget("tracemath")  # it is stated once, and changes only trace Z
        trace = Trace(
            values[:, 0],
            values[:, column + 1],
            frequency_unit(own.word("xaxisunits", "xaxisunit") or "Hz"),
            level_unit(own.word("yaxisunit", "yaxisunits")),
            rbw=own.frequency("rbw"),
            vbw=own.frequency("vbw"),
            detector=detector_name(own.word("tracedetector", column=column)),
            power_averaged=averages_power(own.word("averagetype")),
            mode=own.word("tracetype", column=column),
        )
        trace = with_conditions(trace, own, own.word("machinemodule") or "Siglent")
        traces += checked(trace, sheet, lines.start, own.points("numberofpoints"))
    return traces
