"""Rohde & Schwarz: the ASCII export of analysers and receivers."""

import re
from dataclasses import replace

import numpy as np

from compliance.errors import InputError
from compliance.readers.conditions import apply_conditions
from compliance.readers.raw_trace import RawTrace
from compliance.readers.read_tracker import ReadTracker
from compliance.readers.sheet import Array, Sheet, is_numeral, simplify
from compliance.readers.trace import (
    ScanRange,
    Settings,
    Trace,
    detector_name,
    frequency_unit,
    merge_long_recording,
    require_rows,
    split_by_rbw,
)
from compliance.text import Text

_OF_ONE_TRACE = ("detector", "finaldetector", "tracemode")
_OF_ONE_RANGE = ("start", "stop", "rbw", "vbw", "detector")
_FRAME_KEYS = ("frames", "frame", "timestamp")


def read_ascii_export(sheet: Sheet, tracker: ReadTracker) -> list[RawTrace] | None:
    if sheet.find("type|xunit") is None or sheet.find("values") is None:
        return None
    return _ExportParser(sheet, tracker).read()


class _ExportParser:
    """Reads from top to bottom. A setting holds until it is restated, unless it belongs to one trace or range."""

    def __init__(self, sheet: Sheet, tracker: ReadTracker) -> None:
        self.sheet = sheet
        self.tracker = tracker
        self.settings = Settings(sheet)
        self.ranges: list[Settings] = []
        self.detector_is_above = False  # stated above the trace's heading
        self.finals: dict[int, Settings] = {}  # by trace number: one list holds the final results of them all

    def read(self) -> list[RawTrace]:
        sheet, settings = self.sheet, self.settings
        traces = []
        section = ""  # "range", "trace" or "final", from its heading until its values
        for index in sheet.text_lines():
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
                traces += self._read_values(index + 1)
                settings.forget(*_OF_ONE_TRACE)
                section, self.finals = "", {}
        return traces

    def _read_values(self, start: int) -> list[RawTrace]:
        lines = range(start, self.sheet.end_of_numbers(start))
        if not self.settings.points("values"):
            return []
        if simplify(self.settings.word("tracemode")) == "blank":
            self.tracker.mark_ignored(lines)
            return []
        first = self.sheet.next_filled(start)
        cells = self.sheet.cells(first)
        if self.sheet.key(first) in _FRAME_KEYS:
            return self._read_spectrogram(first)
        if self.finals:
            return self._read_final_results(lines)
        if len(cells) > 6 and all(map(is_numeral, cells[:6])):
            return self._read_evaluation_list(lines)
        return [self._read_sweep(lines)._replace(ranges=self._list_scan_ranges())]

    def _read_sweep(self, lines: range) -> RawTrace:
        # An AUTOPEAK row is frequency, maximum, minimum.
        width = 3 if simplify(self.settings.word("detector")) == "autopeak" else 2
        values = self.tracker.numbers(lines, (0, 1), width, ignoring=[2])
        trace = self._build_trace(values[:, 0], values[:, 1], self.settings)
        return RawTrace(trace, None, lines, self.settings.points("values"))

    def _read_spectrogram(self, index: int) -> list[RawTrace]:
        sheet, stated = self.sheet, Settings(self.sheet)
        frames: list[Trace] = []
        count = 0
        while sheet.key(index) in _FRAME_KEYS:
            stated.add(index)
            lines = range(index + 1, sheet.end_of_numbers(index + 1))
            if sheet.next_filled(lines.start) < lines.stop:
                frames += self._read_sweep(lines).finish(sheet)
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
        return [RawTrace(frame, None, lines, ranges=self._list_scan_ranges()) for frame in merge_long_recording(frames)]

    def _read_final_results(self, lines: range) -> list[RawTrace]:
        """Rows of trace number, frequency, level and the distance to the limit."""
        numbers, frequencies, levels = self._read_list(lines, (0, 1, 2)).T
        traces = []
        for number in np.unique(numbers).tolist():
            own = self.settings.merged(self.finals.get(number, Settings(self.sheet)))
            trace = self._build_trace(frequencies[numbers == number], levels[numbers == number], own)
            traces.append(RawTrace(replace(trace, peak_list=True), None, lines, ranges=self._list_scan_ranges()))
        return traces

    def _read_evaluation_list(self, lines: range) -> list[RawTrace]:
        """The peaks of a spurious or mask measurement: range, start, stop, RBW, frequency, level in dBm, margins."""
        rbws, frequencies, levels = self._read_list(lines, (3, 4, 5)).T
        trace = replace(self._build_trace(frequencies, levels, self.settings), unit="dBm", peak_list=True)
        detectors = {detector_name(own.word("detector")) for own in self.ranges}
        if trace.detector is None and len(detectors) == 1:
            trace = replace(trace, detector=detectors.pop())
        return [RawTrace(peaks, None, lines) for peaks in split_by_rbw(trace, rbws, lines.start)]

    def _read_list(self, lines: range, columns: tuple[int, ...]) -> Array:
        values = self.tracker.numbers(lines, columns, None, ignoring=range(10))
        require_rows(len(values), self.settings.points("values"), self.sheet.line_of(lines.start, len(values) - 1))
        return values

    def _build_trace(self, frequencies: Array, levels: Array, settings: Settings) -> Trace:
        trace = Trace(
            frequencies,
            levels,
            frequency_unit(settings.word("xunit") or "Hz"),
            settings.word("yunit"),
            rbw=settings.frequency("rbw"),
            vbw=settings.frequency("vbw"),
            detector=settings.word("finaldetector", "detector"),
            mode=settings.word("tracemode"),
            stray_settings=self.detector_is_above,
            instrument=settings.word("type") or "R&S",
        )
        return apply_conditions(trace, settings)  # now, since later lines change the settings

    def _list_scan_ranges(self) -> list[ScanRange]:
        return [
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
