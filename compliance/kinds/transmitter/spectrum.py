"""A channel's bandwidths, measured from its trace."""

import re

import numpy as np

from compliance.base.facts import db, hertz
from compliance.evidence.bandwidth import occupied_edges, outermost_above, peak_without_carrier
from compliance.evidence.bounds.steps import to_bins
from compliance.evidence.entries import Spectrum
from compliance.evidence.traces import named_traces, read_corrections
from compliance.kinds.transmitter.model import BandwidthMethod, Channel
from compliance.physics.maths import Array
from compliance.readers.files import Files
from compliance.text import Text

Widths = tuple[float, float, float, float]  # lower edge, upper edge, occupied bandwidth, 10 dB bandwidth

# Carrier leak is looked for as far off as the laxest frequency tolerance lets a carrier stray.
_LEAK_DRIFT = 500e-6
# A line at the carrier that stands more dB than this above a wider signal is leak, not the signal's peak.
_LEAK_HEIGHT = 3


def measure(channel: Channel, spectrum: Spectrum, pointer: str, method: BandwidthMethod, files: Files) -> Widths | Text:
    """The worst of each figure over the traces, or what to measure again."""
    correction = read_corrections(spectrum, pointer, files)
    traces = [trace for _, trace in named_traces(spectrum, spectrum.file, pointer, files)]
    sweeps: list[tuple[Array, Array, float]] = []
    for trace in sorted(traces, key=lambda trace: (trace.rbw, trace.frequencies[0])):
        frequencies, levels = trace.frequencies, trace.levels + correction.tabled(trace.frequencies)
        if trace.holds_minimum or trace.relative or re.search("neg|min|-p", (trace.detector or "").lower()):
            return Text(
                "measure the spectrum without minimum hold, negative peak or normalising",
                "ミニマムホールド、ネガティブピーク、ノーマライズを使わずに測定してください",
            )
        if sweeps and sweeps[-1][2] == trace.rbw and sweeps[-1][0][-1] <= frequencies[0]:
            # The next file of one sweep; it may repeat the last point.
            earlier, earlier_levels, _ = sweeps.pop()
            keep = earlier < frequencies[0]
            frequencies, levels = (np.append(earlier[keep], frequencies), np.append(earlier_levels[keep], levels))
        sweeps.append((frequencies, levels, trace.rbw or 0.0))
    found = []
    for sweep in sweeps:
        widths = _widths(*sweep, channel, spectrum, method)
        if isinstance(widths, Text):
            return widths
        found.append(widths)
    lows, highs, occupied, ten_decibel = zip(*found, strict=True)
    return min(lows), max(highs), max(occupied), min(ten_decibel)


def _widths(
    frequencies: Array, levels: Array, rbw: float, channel: Channel, spectrum: Spectrum, method: BandwidthMethod
) -> Widths | Text:
    bins = to_bins(frequencies, levels, rbw, holds_peaks=True)
    if np.isnan(bins.steps.levels).any() or not frequencies[0] < channel.frequency < frequencies[-1]:
        return Text(
            "supply a trace around {frequency} without gaps, and corrections that reach across it",
            "{frequency} を含み欠落のないトレースと、その全域にわたる補正値を用意してください",
            frequency=hertz(channel.frequency),
        )
    peak = float(levels.max())
    carrier = channel.measured_frequency or channel.frequency
    reach = max(3 * rbw, 3 * bins.step, _LEAK_DRIFT * carrier)
    beside_carrier = peak_without_carrier(frequencies, levels, carrier, reach)
    if spectrum.method == "power":
        drop = method.clearance
        low, high = occupied_edges(bins.steps, method.tail)
        leaks = peak > beside_carrier + _LEAK_HEIGHT and high - low > 2 * reach
        clear = max(levels[0], levels[-1]) <= (beside_carrier if leaks else peak) - drop + 1e-9
    elif method.noise_limited_drop is None or not np.isclose(rbw, method.noise_limited_rbw or 0):
        return Text(
            "the 23dB method is for 60 GHz with an RBW of 1 MHz; use the power method or measure again",
            "23dB 法は 60 GHz 帯で RBW が 1 MHz の場合に限られます。power 法を使うか再測定してください",
        )
    else:
        drop = method.noise_limited_drop
        line = beside_carrier - drop
        clear = max(levels[0], levels[-1]) < line - 1e-9
        low, high = outermost_above(frequencies, levels, line)
        if high - low < _LEAK_DRIFT * carrier:
            return Text(
                "only a narrow line stands within 23 dB of the peak; if it is carrier leak, give `measured_frequency`",
                "最大点から 23 dB 以内にあるのは狭い線スペクトルのみです。"
                "キャリアリークであれば `measured_frequency` を記載してください",
            )
    if not clear:
        return Text(
            "measure the spectrum over a wider span, until both ends lie {drop} below its peak, carrier leak aside",
            "両端が最大点(キャリアリークを除く)より {drop} 低くなるまで掃引幅を広げて測定してください",
            drop=db(drop),
        )
    first, last = outermost_above(frequencies, levels, peak - 10)
    return low, high, high - low, last - first
