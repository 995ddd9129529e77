"""Tektronix RSA: spectrum and EMC results."""

import re
from itertools import compress, takewhile

import numpy as np

from compliance.errors import InputError
from compliance.readers.raw_trace import RawTrace
from compliance.readers.read_tracker import ReadTracker
from compliance.readers.sheet import Sheet, is_numeral, simplify
from compliance.readers.trace import ScanRange, Settings, Trace, frequency_unit, other_mode_error
from compliance.text import Text


def read_rsa(sheet: Sheet, tracker: ReadTracker) -> list[RawTrace] | None:
    if sheet.find("globalparameters") is None:
        return None
    emc = sheet.find("emcemi[0-9]*|emc[0-9]*") is not None
    if not emc and sheet.find("spectrum[0-9]*") is None:
        raise other_mode_error()
    starts = [index for index in sheet.text_lines() if sheet.cells(index) == ["[Trace]"]]
    if not starts:
        return []
    settings, named = _read_settings(sheet, starts[0])
    for index in takewhile(lambda index: index < starts[0], sheet.text_lines()):
        tracker.mark_ignored(range(index, index + 1))  # a setting or a named result; the latter ends in two time stamps
    traces = [
        _read_trace(sheet, tracker, range(sheet.next_filled(start + 1), stop), emc, settings, named)
        for start, stop in zip(starts, [*starts[1:], len(sheet)], strict=True)
    ]
    if emc:
        _track_spot_results(sheet, tracker, starts[0])
    return traces


def _track_spot_results(sheet: Sheet, tracker: ReadTracker, stop: int) -> None:
    """The table of results lists the peaks of the scan, some of them measured again."""
    header = next((index for index in range(stop) if "Freq Abs" in sheet.cells(index)), None)
    if header is None:
        return
    names = sheet.cells(header)
    frequency = names.index("Freq Abs")
    levels = [column for column, name in enumerate(names) if re.fullmatch("(Scan|Spot) .*Ampl", name)]
    lines = range(header + 1, sheet.end_of_numbers(header + 1))
    rows = [(index, sheet.cells(index) + [""] * len(names)) for index in lines]
    if spots := [(index, [row[frequency], row[c]]) for index, row in rows for c in levels if is_numeral(row[c])]:
        values = sheet.convert(spots)
        tracker.mark_repeats(lines, values[:, 0], values[:, 1])


def _read_settings(sheet: Sheet, stop: int) -> tuple[Settings, dict[str, Settings]]:
    """The file's settings, and each trace's own by its name."""
    settings = Settings(sheet)
    named: dict[str, Settings] = {}
    own = Settings(sheet)
    for index in range(stop):
        key = sheet.key(index)
        if key == "ranges":
            settings.forget("enabled")  # markers use the same key
        elif key == "traceparameters":
            own = named[sheet.key(sheet.next_filled(index + 1))] = Settings(sheet)
        elif scan := re.fullmatch("scandetector([0-9])enabled", key):
            named.setdefault(f"scan{scan[1]}", Settings(sheet)).add(sheet.next_filled(index + 1))
        elif key in ("detection", "function", "traceprocessingfunction"):
            own.add(index)
        elif not settings.word(key):  # a repeated key is a default, not the value in use
            settings.add(index)
    return settings, named


def _read_scan_ranges(settings: Settings) -> list[ScanRange]:
    lows, highs, rbws = (settings.frequencies(key) for key in ("startfrequency", "stopfrequency", "rbw"))
    if len(set(rbws)) > 1 and not len(lows) == len(highs) == len(rbws):
        raise InputError(Text("its scan ranges are unreadable", "スキャン範囲を読めません"))
    enabled = [word.lower() != "false" for word in settings.cells("enabled")] + [True] * len(rbws)
    return list(compress(map(ScanRange, lows, highs, rbws), enabled))


def _read_trace(
    sheet: Sheet, tracker: ReadTracker, lines: range, emc: bool, settings: Settings, named: dict[str, Settings]
) -> RawTrace:
    title = [*sheet.cells(lines.start), "", "", ""]
    start = lines.start + 1
    while start < lines.stop and re.fullmatch("numberpoints|x[a-z]+|", sheet.key(start)):
        start += 1
    axis = Settings(sheet, range(lines.start + 1, start))
    text_lines = sheet.lines.find_text_lines(start, lines.stop)
    stop = next((i for i in text_lines if sheet.lines[i].lstrip('"').startswith("[")), lines.stop)
    low, high = axis.frequency("xstart"), axis.frequency("xstop")
    if len(sheet.cells(start)) == 1 and low is not None and high is not None:
        levels = tracker.numbers(range(start, stop), (0,), 1)[:, 0]
        frequencies = np.linspace(low, high, len(levels))
    else:
        frequencies, levels = tracker.numbers(range(start, stop), (0, 1) if emc else (1, 0), 2).T
    own = named.get(simplify(title[0]), Settings(sheet))
    filtered = "true" in (settings.word("videobandwidthenable").lower(), settings.word("vbwenable", column=1).lower())
    trace = Trace(
        frequencies,
        levels,
        frequency_unit(axis.word("xunits") or "Hz"),
        title[2],
        rbw=settings.frequency("resolutionbandwidth", "rbw", "actualrbw"),
        vbw=settings.frequency("videobandwidth") if filtered else None,
        detector=own.word("detection", "detectortype"),
        mode=own.word("function", "traceprocessingfunction"),
        relative=simplify(title[0]).startswith("math"),
        instrument="Tektronix RSA",
    )
    return RawTrace(
        trace, settings, range(start, stop), axis.points("numberpoints"), ranges=_read_scan_ranges(settings)
    )
