"""Entries as measurements in dBm at the plane that a limit speaks of."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from compliance import caps
from compliance.base.facts import between, field_name, hertz
from compliance.errors import InputError
from compliance.evidence.bounds.measurements import Measurement, Reading, Sweep
from compliance.evidence.entries import EmissionTerms, Entry
from compliance.evidence.traces import Correction, named_traces, read_corrections
from compliance.quantities import Quantity, decibels
from compliance.readers.files import Files
from compliance.text import Text, quoted

if TYPE_CHECKING:
    from compliance.readers.trace import Trace

DBUV_ABOVE_DBM = 106.99  # at 50 ohms
FIELD_ABOVE_EIRP = 104.77  # dBµV/m at 1 m, over dBm
_EVERYWHERE = (0.0, math.inf)
# Our own caution: so few points, so many RBWs apart, are markers, which say nothing of what lies between them.
_MOST_MARKERS = 20
_MARKERS_APART = 100


@dataclass(slots=True)
class Item:
    """An entry, or one trace of it. `flaw` says why part of `band` has no bound from it."""

    entry: Entry
    pointer: str
    band: tuple[float, float]
    file: str | None = None
    measurement: Measurement | None = None
    omitted: Sequence[tuple[float, float]] = ()
    flaw: Text | None = None

    @property
    def name(self) -> str:
        return f"{field_name(self.pointer)} ({self.file})" if self.file else field_name(self.pointer)


class _Conversion(NamedTuple):
    offset: float
    low: float
    high: float
    flaw: Text | None


def read_items(
    entries: Sequence[Entry], pointer: str, terms: EmissionTerms, gains: Sequence[float], files: Files
) -> list[Item]:
    """A measurement's `origin` is its item's index."""
    items: list[Item] = []
    for index, entry in enumerate(entries):
        place = f"{pointer}/{index}"
        correction = read_corrections(entry, place, files)
        if entry.file:
            for name, trace in named_traces(entry, entry.file, place, files):
                item = Item(entry, place, (float(trace.frequencies[0]), float(trace.frequencies[-1])), name)
                conversion = _conversion(item, str(trace.unit), correction, terms, gains)
                _add_sweep(item, len(items), trace, correction, conversion)
                items.append(item)
                if len(items) > caps.EVIDENCE_FILES:
                    cause = Text("more than {n} traces", "トレースが {n} 本を超えています", n=caps.EVIDENCE_FILES)
                    raise InputError(cause, pointer)
            continue
        low, high = entry.band or _EVERYWHERE
        item = Item(entry, place, (low, high))
        if entry.level:
            conversion = _conversion(item, entry.level.dimension.unit, correction, terms, gains)
            _add_reading(item, len(items), entry.level, correction, conversion)
        else:
            _add_omission(item, terms)
        items.append(item)
    return items


def _conversion(
    item: Item, unit: str, correction: Correction, terms: EmissionTerms, gains: Sequence[float]
) -> _Conversion:
    entry = item.entry
    offset = correction.constant - decibels(entry.duty or 1)
    radiated = entry.plane == "eirp"
    if unit == "dBuV/m" or correction.antenna_factor or entry.distance:
        offset += _field_to_eirp(item, unit, correction, terms)
        radiated = True
    elif unit == "dBuV":
        offset -= DBUV_ABOVE_DBM
    gain, (low, high), flaw = _to_plane(entry, radiated, terms, gains)
    if correction.tables:
        first, last = correction.reach
        low, high = max(low, first), min(high, last)
        if not flaw and (first > item.band[0] or last < item.band[1]):
            flaw = Text(
                "its correction files reach only from {range}",
                "補正ファイルの範囲が {range} に限られます",
                range=between(first, last),
            )
    return _Conversion(offset + gain, low, high, flaw)


def _field_to_eirp(item: Item, unit: str, correction: Correction, terms: EmissionTerms) -> float:
    entry = item.entry
    if (unit == "dBuV/m") == correction.antenna_factor:
        cause = Text(
            "a field strength is a level in dBuV/m, or a receiver's level with one antenna factor (dB/m) "
            'in "correction"; "distance" is for field strengths only',
            '電界強度は dBuV/m のレベル、又は受信レベルに "correction" でアンテナ係数(dB/m)を加えたものです。'
            '"distance" は電界強度にのみ指定できます',
        )
        raise InputError(cause, item.pointer)
    if entry.distance is None or entry.plane == "port":
        cause = Text(
            'a field strength needs its "distance", and its plane is always eirp',
            '電界強度には "distance" が必要で、plane は常に eirp です',
        )
        raise InputError(cause, item.pointer)
    constant = FIELD_ABOVE_EIRP if terms.field_to_power is None else terms.field_to_power
    to_dbuv = DBUV_ABOVE_DBM if unit == "dBm" else 0
    return to_dbuv + 2 * decibels(entry.distance / terms.field_distance) - constant


def _to_plane(
    entry: Entry, radiated: bool, terms: EmissionTerms, gains: Sequence[float]
) -> tuple[float, tuple[float, float], Text | None]:
    """What the antenna adds, the frequencies at which that is known, and why not elsewhere."""
    if terms.plane == "any" or terms.plane == ("eirp" if radiated else "port"):
        return 0.0, _EVERYWHERE, None
    if terms.plane == "port":
        if entry.gain is not None:
            return -entry.gain, _EVERYWHERE, None
        flaw = Text(
            "it is radiated, and the antenna's gain there is unknown: add `gain` to it",
            "放射測定ですが、その周波数の空中線利得が不明です。`gain` を追加してください",
        )
        if gains and terms.gain_known:
            return -min(gains), terms.gain_known[:2], flaw
        return 0.0, (0.0, 0.0), flaw
    if not gains:
        return 0.0, (0.0, 0.0), Text("it needs `antennas`", "`antennas` の記載が必要です")
    if radiated:
        return max(0.0, -min(max(gains), math.inf if entry.gain is None else entry.gain)), _EVERYWHERE, None
    gain = max(*gains, -math.inf if entry.gain is None else entry.gain)
    return gain if terms.plane == "eirp" else max(gain, 0.0), _EVERYWHERE, None


def _add_reading(item: Item, origin: int, level: Quantity, correction: Correction, conversion: _Conversion) -> None:
    entry = item.entry
    rbw = level.bandwidth or entry.rbw
    if rbw is None or not math.isclose(rbw, entry.rbw or rbw):
        cause = Text(
            'a reading has one bandwidth, in its unit ("-41 dBm/MHz") or else in "rbw"',
            '測定値の帯域幅は、単位("-41 dBm/MHz")又は "rbw" で 1 つだけ指定してください',
        )
        raise InputError(cause, f"{item.pointer}/level")
    low, high = max(item.band[0], conversion.low), min(item.band[1], conversion.high)
    whole = (low, high) == item.band
    item.flaw = None if whole else conversion.flaw
    if low < high:
        item.measurement = Reading(
            origin,
            entry.detector or "rms",
            rbw,
            low,
            high,
            noise_floor=entry.noise_floor,
            log_averaged=entry.detector == "average",
            uncertainty=entry.uncertainty or 0.0,
            level=level.value + conversion.offset,
            frequency=entry.frequency,
            correction=correction.extremes if correction.tables else None,
            whole=whole,
        )


def _add_sweep(item: Item, origin: int, trace: "Trace", correction: Correction, conversion: _Conversion) -> None:
    from compliance.evidence.bounds.steps import to_bins
    from compliance.readers.trace import DETECTORS

    if trace.relative:
        item.flaw = Text("its levels are relative to another trace", "レベルが他のトレースに対する相対値です")
        return
    if trace.detector is None:
        item.flaw = Text(
            "its detector is stated nowhere: add `detector`", "検波方式が不明です。`detector` を追加してください"
        )
        return
    if trace.detector not in DETECTORS:
        item.flaw = Text(
            "the detector {name} bounds nothing", "検波方式 {name} では判定できません", name=quoted(trace.detector)
        )
        return
    rbw = trace.rbw or 0.0
    levels = trace.levels + conversion.offset
    if correction.tables:
        levels += correction.tabled(trace.frequencies)
    if conversion.low > item.band[0] or conversion.high < item.band[1]:
        levels[(trace.frequencies < conversion.low) | (trace.frequencies > conversion.high)] = math.nan
        item.flaw = conversion.flaw
    bins = to_bins(trace.frequencies, levels, rbw, holds_peaks=trace.detector == "peak")
    sparse = not bins.dense and trace.detector != "peak"
    markers = len(levels) <= _MOST_MARKERS and bins.step > _MARKERS_APART * rbw
    if trace.holds_minimum:
        item.flaw = Text("it holds minima", "ミニマムホールドのトレースです")
    elif sparse:
        item.flaw = Text(
            "its step of {step} is wider than its RBW of {rbw}, so a spur can hide between points",
            "掃引間隔 {step} が RBW {rbw} より広く、測定点の間の不要発射を見落とすおそれがあります",
            step=hertz(bins.step),
            rbw=hertz(rbw),
        )
    elif markers:
        item.flaw = Text(
            "it is a table of markers, not a sweep: export the whole trace, or give band readings",
            "掃引データではなくマーカーの一覧です。トレース全体を出力するか、帯域ごとの測定値を記載してください",
        )
    elif not item.flaw and len(bins.frequencies) > len(levels):
        item.flaw = Text("it has a gap", "データに欠落があります")
    item.measurement = Sweep(
        origin,
        trace.detector,
        rbw,
        float(bins.steps.edges[0]),
        float(bins.steps.edges[-1]),
        noise_floor=item.entry.noise_floor,
        misses_peaks=sparse or markers or trace.holds_minimum,
        video_filtered=trace.vbw is not None and trace.vbw < rbw * (1 - 1e-6),
        log_averaged=trace.log_averaged,
        uncertainty=item.entry.uncertainty or 0.0,
        bins=bins,
    )


def _add_omission(item: Item, terms: EmissionTerms) -> None:
    entry, omissions = item.entry, terms.omissions
    if omissions is None:
        cause = Text("the test method of this category allows no omissions", "この区分の測定法では省略できません")
        raise InputError(cause, f"{item.pointer}/omitted")
    if entry.cutoff is None:
        spans = omissions.filter if entry.omitted == "filter" else omissions.design_data
        allowed = [(span.low, span.high) for span in spans]
    elif entry.cutoff < omissions.waveguide_cutoff_below:
        allowed = [(0.0, entry.cutoff * omissions.waveguide_share)]
    else:
        cause = Text(
            "a waveguide that carries the signal has its cutoff below {limit}",
            "信号を通す導波管のカットオフ周波数は {limit} 未満です",
            limit=hertz(omissions.waveguide_cutoff_below),
        )
        raise InputError(cause, f"{item.pointer}/cutoff")
    clipped = [(max(low, item.band[0]), min(high, item.band[1])) for low, high in allowed]
    item.omitted = [(low, high) for low, high in clipped if low < high]
    item.flaw = Text(
        "the test method allows no {kind} omission there",
        "その範囲は {kind} を理由に省略できません",
        kind=entry.omitted,
    )
