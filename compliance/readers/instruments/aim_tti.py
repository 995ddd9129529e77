"""Aim-TTi PSA: `Name: value` titles over bare rows."""

import re

import numpy as np

from compliance.readers.raw_trace import RawTrace
from compliance.readers.read_tracker import ReadTracker
from compliance.readers.sheet import HEAD, Sheet, is_numeral
from compliance.readers.trace import Settings, Trace, frequency_unit, level_unit

_LOWEST_FLOOR = -20  # dBµV; well under the noise of these instruments


def read_psa(sheet: Sheet, tracker: ReadTracker) -> list[RawTrace] | None:
    if sheet.find("modeltypepsa.*") is None:
        return None
    start = next((i for i in range(HEAD) if any(map(is_numeral, sheet.cells(i)[:1]))), len(sheet))
    settings = Settings(sheet)
    for index in range(min(start, HEAD)):
        if cells := sheet.cells(index):
            settings.add(index, [*(part.strip() for part in cells[0].split(":", 1)), *cells[1:]])
    values = tracker.numbers(range(start, sheet.end_of_numbers(start)), (0, 1), 2)
    axis, unit = (re.sub(r"^[-+0-9., ]*", "", settings.word(key)) for key in ("startfrequency", "referencelevel"))
    stated = level_unit(unit)
    if stated != "dBm" and np.median(values[:, 1]) < _LOWEST_FLOOR:
        stated = None  # some models save dBm whatever unit they display
    trace = Trace(
        values[:, 0],
        values[:, 1],
        frequency_unit(axis) if axis else None,
        stated,
        rbw=settings.frequency("rbw"),
        vbw=settings.frequency("vbw"),
        detector=settings.word("detector"),
        mode=settings.word("tracemode", "tracetype"),
        instrument=settings.word("modeltype"),
    )
    span = settings.frequency("startfrequency"), settings.frequency("stopfrequency")
    return [RawTrace(trace, settings, range(start, len(sheet)), span=span)]
