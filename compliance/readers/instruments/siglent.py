"""Siglent SSA and SVA."""

from compliance.readers.conditions import with_conditions
from compliance.readers.sheet import Sheet
from compliance.readers.trace import (
    Settings,
    Trace,
    averages_power,
    checked,
    detector_name,
    level_unit,
    other_measurement,
)


def ssa(sheet: Sheet) -> list[Trace] | None:
    if sheet.find("machinemodule") is None:
        return None
    if sheet.find("tracedata") is None:
        raise other_measurement()
    settings = Settings(sheet)
    traces = []
    for index in sheet.wordy_lines():
        key = sheet.key(index)
        if key == "tracename":
            settings.forget("tracetype", "tracedetector")
        settings.add(index)
        if key == "tracedata" and settings.word("tracetype").lower() != "blank":
            values = sheet.numbers(index + 1, sheet.end_of_numbers(index + 1), (0, 1), 2)
            trace = Trace(
                values[:, 0],
                values[:, 1],
                unit=level_unit(settings.word("yaxisunit")),
                rbw=settings.frequency("rbw"),
                vbw=settings.frequency("vbw"),
                detector=detector_name(settings.word("tracedetector")),
                power_averaged=averages_power(settings.word("averagetype")),
                mode=settings.word("tracetype"),
            )
            trace = with_conditions(trace, settings, settings.word("machinemodule") or "Siglent")
            traces += checked(trace, sheet, index + 1, settings.points("numberofpoints"))
    return traces
