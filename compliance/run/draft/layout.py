"""The frequency ranges in which a pack wants evidence, and the signal that a sweep shows within its bands."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from compliance.engine.rulebook import Pack
from compliance.evidence.bounds.ranges import Range
from compliance.kinds import load_kind
from compliance.readers.trace import Trace

RECEIVER = "receiver_emissions"
_IN_BAND = "in_band_emissions"

# The noise of a sample detector reaches about 12 dB above its median.
_ABOVE_THE_FLOOR = 15.0
# Narrower than this many points, or RBWs, a signal may be a receiver's oscillator.
_NARROWEST_SIGNAL = 5
# A sweep may overshoot the edge of a mask by this share of its span without counting for the next mask.
_OVERSHOOT = 0.02


class Signal(NamedTuple):
    """The outermost points in the band that are within 10 dB of the highest."""

    low: float
    high: float
    step: float
    is_modulated: bool
    fills_its_sweep: bool

    @property
    def centre(self) -> float:
        return (self.low + self.high) / 2

    def is_centred_on(self, frequency: float) -> bool:
        return abs(frequency - self.centre) <= max(0.05 * (self.high - self.low), 2 * self.step)


class Layout(NamedTuple):
    masks: dict[str, list[Range]]  # by the section of the declaration
    bands: list[Range]
    has_states: bool

    def in_band(self, frequency: float) -> bool:
        return any(low < frequency < high for low, high in self.bands)

    def transmit_sections(self, span: Range) -> list[str]:
        """The sections whose masks a sweep overlaps. One across the band may belong to several."""
        shared = {
            section: max(min(high, span[1]) - max(low, span[0]) for low, high in mask)
            for section, mask in self.masks.items()
            if section != RECEIVER
        }
        clearly = [section for section, width in shared.items() if width > _OVERSHOOT * (span[1] - span[0])]
        return clearly or [section for section, width in shared.items() if width > 0 or width == span[1] - span[0]]

    def would_show_a_carrier(self, span: Range) -> bool:
        return any(min(high, span[1]) - max(low, span[0]) > 0.9 * (high - low) for low, high in self.bands)

    def signal(self, traces: list[Trace]) -> Signal | None:
        return next((found for trace in traces for band in self.bands if (found := _find_signal(trace, band))), None)


def build_layout(pack: Pack) -> Layout:
    keys = load_kind(pack.kind).model.model_fields
    masks: dict[str, list[Range]] = {}
    bands = []
    for case in pack.cases:
        for name, fact in case.facts.items():
            if case.mask and (section := fact.reads or name) in keys:
                masks.setdefault(section, []).extend((span.low, span.high) for span, _ in case.mask)
            if name == "occupied_band":
                bands += [(span.low, span.high) for span in case.intervals]
    outside = sorted({span for section, mask in masks.items() if section != RECEIVER for span in mask})
    gaps = [(below[1], above[0]) for below, above in pairwise(outside) if below[1] < above[0]]
    has_states = RECEIVER in keys
    return Layout(masks, (bands or masks.get(_IN_BAND) or gaps) if has_states else [], has_states)


def _find_signal(trace: Trace, band: Range) -> Signal | None:
    frequencies, levels = trace.hertz(trace.frequency_unit or 1), trace.levels
    inside = (frequencies > band[0]) & (frequencies < band[1])
    if trace.peak_list or not inside.any():
        return None
    top = levels[inside].max()
    floor = min(np.median(part) for part in np.array_split(levels, min(20, len(levels))))
    if top < floor + _ABOVE_THE_FLOOR:
        return None
    strong = frequencies[inside & (levels >= top - 10)]
    low, high, span = float(strong[0]), float(strong[-1]), float(frequencies[-1] - frequencies[0])
    is_modulated = len(strong) >= _NARROWEST_SIGNAL and high - low > _NARROWEST_SIGNAL * (trace.rbw or 0)
    is_whole = bool(max(levels[0], levels[-1]) < top - 10)
    return Signal(low, high, span / (len(levels) - 1), is_modulated, is_whole and high - low >= span / 10)
