"""Rohde & Schwarz: the ASCII export of analysers and receivers."""

import re
from dataclasses import replace

import numpy as np

from compliance.errors import InputError
from compliance.readers.conditions import with_conditions
from compliance.readers.read_tracker import ReadTracker
from compliance.readers.sheet import Array, Sheet, is_numeral, simplified
from compliance.readers.trace import (
    ScanRange,
    Settings,
    Trace,
    by_scan_range,
    checked,
    detector_name,
    frequency_unit,
    level_unit,
    peaks_by_rbw,
    require_rows,
    successive,
)
from compliance.text import Text

_OF_ONE_TRACE = ("detector", "finaldetector", "tracemode")
_OF_ONE_RANGE = ("start", "stop", "rbw", "vbw", "detector")
_FRAME_KEYS = ("frames", "frame", "timestamp")


def ascii_export(sheet: Sheet, tracker: ReadTracker) -> list[Trace] | None:
    if sheet.find("type|xunit") is None or sheet.find("values") is None:
        return None
    return _Export(sheet, tracker).read()


class _Export:
    """The file from top to bottom. A setting holds until it is restated, unless it is of one trace or range."""

    def __init__(self, sheet: Sheet, tracker: ReadTracker) -> None:
        self.sheet = sheet
        self.tracker = tracker
        self.settings = Settings(sheet)
        self.ranges: list[Settings] = []
        self.detector_is_above = False  # stated above the trace's heading
        self.finals: dict[int, Settings] = {}  # by trace number: one list holds the final results of them all

    def read(self) -> list[Trace]:
        sheet, settings = self.sheet, self.settings
        traces = []
        section = ""  # "range", "trace" or "final", from its heading until its values
        for index in sheet.wordy_lines():
            key = sheet.key(index)
            if heading := re.fullmatch("trace([0-9]{0,3})(final)?", key):
                if section in ("trace", "final"):  # otherwise they were stated above this trace, as older models do
                    settings.forget(*_OF_ONE_TRACE)
                self.detector_is_above = bool(settings.word("detector"))
                section = "final" if heading[2] else "trace"
                if heading[2]:
                    self.finals[int(heading[1] or 1)] = Settings(sheet)
            elif re.fullmatch("(scan|range)[0-9]+", key):
                section = "range"
                self.ranges.append(Settings(sheet))
            elif key == "type" and len(sheet.cells(index)) == 2:  # another export follows
                section, self.ranges = "", []
                settings.add(index)
            elif section == "range" and key in _OF_ONE_RANGE and not self.ranges[-1].word(key):
                self.ranges[-1].add(index)
            elif section == "final" and key in _OF_ONE_TRACE:
                next(reversed(self.finals.values())).add(index)
            else:
                settings.add(index)
            if key == "values":
                traces += self._values(index + 1)
                settings.forget(*_OF_ONE_TRACE)
                section, self.finals = "", {}
        return traces

    def _values(self, start: int) -> list[Trace]:
        lines = range(start, self.sheet.end_of_numbers(start))
        if not self.settings.points("values"):
            return []
        if simplified(self.settings.word("tracemode")) == "blank":
            self.tracker.mark_ignored(lines)
            return []
        first = self.sheet.next_filled(start)
        cells = self.sheet.cells(first)
        if self.sheet.key(first) in _FRAME_KEYS:
            return self._spectrogram(first)
        if self.finals:
            return self._final_results(lines)
        if len(cells) > 6 and all(map(is_numeral, cells[:6])):
            return self._evaluation_list(lines)
        return self._split(self._sweep(lines))

    def _sweep(self, lines: range) -> list[Trace]:
        # An AUTOPEAK row is frequency, maximum, minimum.
        width = 3 if simplified(self.settings.word("detector")) == "autopeak" else 2
        values = self.tracker.numbers(lines, (0, 1), width, ignoring=[2])
        trace = self._trace(values[:, 0], values[:, 1], self.settings)
        return checked(trace, self.sheet, lines.start, self.settings.points("values"))

    def _spectrogram(self, index: int) -> list[Trace]:
        sheet, stated = self.sheet, Settings(self.sheet)
        frames: list[Trace] = []
        count = 0
        while sheet.key(index) in _FRAME_KEYS:
            stated.add(index)
            lines = range(index + 1, sheet.end_of_numbers(index + 1))
            if sheet.next_filled(lines.start) < lines.stop:
                frames += self._sweep(lines)
                count += 1
            index = lines.stop
        if count < (promised := max(1, stated.points("frames"))):
            cause = Text(
                "the spectrogram ends after {found} of {promised} frames",
                "スペクトログラムが {promised} フレームのうち {found} フレームで終わっています",
                found=count,
                promised=promised,
            )
            raise InputError(cause, line=index)
        return self._split(successive(frames))

    def _final_results(self, lines: range) -> list[Trace]:
        """Rows of trace number, frequency, level and the distance to the limit."""
        numbers, frequencies, levels = self._list(lines, (0, 1, 2)).T
        traces = []
        for number in np.unique(numbers).tolist():
            own = self.settings.merged(self.finals.get(number, Settings(self.sheet)))
            trace = self._trace(frequencies[numbers == number], levels[numbers == number], own)
            traces += checked(replace(trace, peak_list=True), self.sheet, lines.start)
        return self._split(traces)

    def _evaluation_list(self, lines: range) -> list[Trace]:
        """The peaks of a spurious or mask measurement: range, start, stop, RBW, frequency, level in dBm, margins."""
        rbws, frequencies, levels = self._list(lines, (3, 4, 5)).T
        trace = replace(self._trace(frequencies, levels, self.settings), unit="dBm", peak_list=True)
        detectors = {detector_name(own.word("detector")) for own in self.ranges}
        if trace.detector is None and len(detectors) == 1:
            trace = replace(trace, detector=detectors.pop())
        return peaks_by_rbw(trace, rbws, self.sheet, lines.start)

    def _list(self, lines: range, columns: tuple[int, ...]) -> Array:
        values = self.tracker.numbers(lines, columns, None, ignoring=range(10))
        require_rows(len(values), self.settings.points("values"), self.sheet.line_of(lines.start, len(values) - 1))
        return values

    def _trace(self, frequencies: Array, levels: Array, settings: Settings) -> Trace:
        trace = Trace(
            frequencies,
            levels,
            frequency_unit(settings.word("xunit") or "Hz"),
            level_unit(settings.word("yunit")),
            rbw=settings.frequency("rbw"),
            vbw=settings.frequency("vbw"),
            detector=detector_name(settings.word("finaldetector", "detector")),
            mode=settings.word("tracemode"),
            stray_settings=self.detector_is_above,
        )
        return with_conditions(trace, settings, settings.word("type") or "R&S")

    def _split(self, traces: list[Trace]) -> list[Trace]:
        ranges = [
            ScanRange(
                own.frequency("start") or 0.0,
                own.frequency("stop") or 0.0,
                own.frequency("rbw") or 0.0,
                vbw=own.frequency("vbw"),
                detector=detector_name(own.word("detector")),
            )
            for own in self.ranges
            if own.word("rbw")
        ]
        return [part for trace in traces for part in by_scan_range(trace, ranges)]
