"""The traces that an entry names: with its keys filled in where the file is silent, and how each was taken."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from compliance.base import thresholds
from compliance.base.facts import hertz
from compliance.errors import InputError
from compliance.evidence.bounds.measurements import Signal
from compliance.evidence.bounds.ranges import EDGE, Range
from compliance.evidence.bounds.signals import local_floor, strongest_runs
from compliance.evidence.bounds.steps import Bins, Steps, has_irregular_steps, to_bins
from compliance.evidence.entries import TraceSettings
from compliance.physics.maths import Array
from compliance.quantities import Interval
from compliance.readers.files import Files, printable_path
from compliance.readers.instruments import read_traces
from compliance.readers.minimum_hold import is_minimum_hold
from compliance.readers.trace import DETECTORS, HERTZ, Trace, level_unit
from compliance.text import Text, counted, quoted

T = TypeVar("T")


@dataclass(eq=False)
class ResolvedTrace:
    """A trace whose frequencies are in Hz, and whose unit and RBW are known. Its levels are as in the file."""

    raw: Trace
    name: str
    sha256: str
    number: int
    contradictions: Sequence[InputError] = ()  # between the entry's keys and the file's stray settings

    @property
    def band(self) -> Range:
        return float(self.raw.frequencies[0]), float(self.raw.frequencies[-1])

    @property
    def identity(self) -> tuple[str, int]:
        return self.sha256, self.number

    @property
    def rbw(self) -> float:
        return self.raw.rbw or 0.0

    @cached_property
    def detector(self) -> str | None:
        """The detector that it reads as; None if it bounds nothing."""
        trace = self.raw
        if trace.relative or trace.detector not in DETECTORS:
            return None
        smoothed = trace.detector == "peak" and (trace.vbw or math.inf) < thresholds.NARROW_VBW * self.rbw * (1 - 1e-6)
        return "average" if smoothed else trace.detector

    @property
    def holds_minimum(self) -> bool:
        return is_minimum_hold(self.raw.mode)

    @property
    def is_clear_write(self) -> bool:
        return self._mode_says(r"clear|clr|(?<![a-z])writ|クリア|ライト") and not self.is_averaged

    @property
    def is_averaged(self) -> bool:
        """Whether several sweeps were averaged."""
        return self._mode_says(r"aver|(?<![a-z])avg|平均|アベレージ")

    @property
    def is_log_averaged(self) -> bool:
        averaged = self.detector == "average" or (self.detector == "sample" and self.is_averaged)
        return averaged and (self.raw.detector == "peak" or not self.raw.power_averaged)

    @property
    def is_video_filtered(self) -> bool:
        return (self.raw.vbw or math.inf) < self.rbw * (1 - 1e-6)

    @property
    def is_sparse(self) -> bool:
        return not self.bins.dense and self.detector != "peak"

    @cached_property
    def is_peak_list(self) -> bool:
        """Whether its rows are chosen peaks, which say nothing of what lies between them."""
        trace, step = self.raw, self.bins.step
        few = len(trace.levels) <= thresholds.MOST_MARKERS and step > thresholds.MARKERS_APART * self.rbw
        return trace.peak_list or few or (step > self.rbw and has_irregular_steps(trace.frequencies))

    @cached_property
    def bins(self) -> Bins:
        frequencies, levels = self.raw.frequencies, self.raw.levels
        if len(levels) == 1:  # a list of one peak has no step
            edges = frequencies[0] + np.array([-0.5, 0.5]) * self.rbw
            return Bins(Steps(edges, levels), frequencies, self.rbw, dense=False)
        return to_bins(frequencies, levels, self.rbw, holds_peaks=self.detector == "peak")

    @cached_property
    def floor(self) -> Array:
        """The floor under each point. A list of peaks has none."""
        levels = self.raw.levels
        return np.full(len(levels), -np.inf) if self.is_peak_list else local_floor(levels)

    def heights(self, points: slice, on_a_slope: bool = False) -> Array:
        """How far points stand above the floor. A slope up to the trace's end would pass for a floor of its own."""
        floor = self.floor[points]
        return self.raw.levels[points] - (floor.min(initial=np.inf) if on_a_slope else floor)

    def per(self, bandwidth: float, levels: Array) -> Array:
        """The levels of a stretch of points, each raised to the power in a wider bandwidth about it."""
        if bandwidth <= self.rbw or not self.bins.dense or self.is_peak_list:
            return levels
        count = int(bandwidth / self.bins.step + 1e-6)
        total = np.concatenate(([0.0], np.cumsum(10 ** (levels / 10))))
        first = np.arange(len(levels)) - count // 2
        power = total.take(first + count, mode="clip") - total.take(first, mode="clip")
        summed: Array = 10 * np.log10(np.maximum(power * self.bins.step / self.rbw, 1e-300))
        return np.maximum(levels, summed)

    def points(self, low: float, high: float) -> slice:
        return slice(*np.searchsorted(self.raw.frequencies, (low - EDGE, high + EDGE)).tolist())

    def signals(
        self, span: Interval, above: float, added: Callable[[Array], Array], bandwidth: float, on_a_slope: bool
    ) -> Iterator[Signal]:
        """The signals in a span that are above a level per a bandwidth once `added` corrects them, strongest first."""
        points = self.points(
            span.low + 2 * EDGE * (not span.low_included), span.high - 2 * EDGE * (not span.high_included)
        )
        frequencies = self.raw.frequencies[points]
        levels = self.per(bandwidth, self.raw.levels[points] + added(frequencies))
        if not (over := levels > above).any():
            return
        if self.is_peak_list:
            half = self.rbw / 2
            runs: Iterator[tuple[int, int, int]] = ((i, i, i) for i in np.argsort(-levels)[: over.sum()].tolist())
        else:
            half = max(self.bins.step, self.rbw) / 2
            runs = strongest_runs(over & (self.heights(points, on_a_slope) >= thresholds.SIGNAL), levels)
        for first, top, last in runs:
            low, high = float(frequencies[first]) - half, float(frequencies[last]) + half
            yield Signal(float(levels[top]), float(frequencies[top]), low, high)

    def _mode_says(self, pattern: str) -> bool:
        return bool(re.search(pattern, self.raw.mode.lower()))


def resolve_traces(settings: TraceSettings, file: str, pointer: str, files: Files) -> Iterator[ResolvedTrace]:
    for name in files.matching(file, f"{pointer}/file"):
        traces = files.read(name, read_traces, f"{pointer}/file")
        shown = printable_path(name)
        try:
            if settings.trace and settings.trace > len(traces):
                cause = Text(
                    "it has {n} with data", "データのあるトレースは {n} 本です", n=counted(len(traces), "trace")
                )
                raise InputError(cause, "/trace")
            for number, trace in enumerate(traces, 1):
                if settings.trace in (None, number):
                    title = shown if len(traces) == 1 else f"{shown} #{number}"
                    completed, contradictions = _completed(trace, settings)
                    if contradictions and not trace.stray_settings:
                        raise contradictions[0]
                    yield ResolvedTrace(completed, title, files.digests[shown], number, contradictions)
        except InputError as error:
            raise error.within(shown, pointer + error.pointer) from None


def _completed(trace: Trace, settings: TraceSettings) -> tuple[Trace, list[InputError]]:
    """With the keys that contradict the file, whose own settings stand."""
    contradictions: list[InputError] = []
    unit_names = {scale: name.upper().replace("Z", "z").replace("K", "k") for name, scale in HERTZ.items()}
    stated_unit = unit_names.get(trace.frequency_unit or 0)
    scale = HERTZ[_stated("frequency_unit", stated_unit, settings.frequency_unit, contradictions).lower()]
    try:
        # What bounds nothing needs no unit.
        declared_unit = level_unit(settings.unit or ("dBm" if trace.relative and not trace.unit else ""))
    except InputError:
        raise InputError(
            Text("write dBm, dBuV or dBuV/m", "dBm、dBuV 又は dBuV/m を指定してください"), "/unit"
        ) from None
    stated_rbw, declared_rbw = (hertz(rbw) if rbw else None for rbw in (trace.rbw, settings.rbw))
    if trace.rbw and settings.rbw and math.isclose(trace.rbw, settings.rbw, rel_tol=1e-6):
        declared_rbw = stated_rbw
    # Keysight calls its RMS detector "Average", with the average type set to power.
    same = trace.detector == "average" and trace.power_averaged and settings.detector == "rms"
    detector: str | None = None if same else settings.detector
    completed = replace(
        trace,
        frequencies=trace.hertz(scale),
        frequency_unit=1.0,
        unit=_stated("unit", trace.unit, declared_unit, contradictions),
        rbw=_stated("rbw", stated_rbw, declared_rbw, contradictions).value,
        detector=_stated("detector", trace.detector, detector, contradictions) if trace.detector or detector else None,
    )
    return completed, contradictions


def _stated(key: str, in_file: T | None, declared: T | None, contradictions: list[InputError]) -> T:
    if in_file is not None and declared is not None and in_file != declared:
        cause = Text(
            'the file states {stated}, but "{key}" says {declared}',
            'ファイルの記載は {stated} ですが、"{key}" は {declared} です',
            stated=quoted(str(in_file)),
            key=key,
            declared=quoted(str(declared)),
        )
        contradictions.append(InputError(cause, f"/{key}"))
    value = declared if in_file is None else in_file
    if value is None:
        raise InputError(
            Text(
                'the file does not state its {key}; add "{key}" to this entry',
                'ファイルに {key} の記載がありません。この項目に "{key}" を追加してください',
                key=key,
            )
        )
    return value
