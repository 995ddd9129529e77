"""Converting a record to dBm at the plane of one rule's limit: the antenna port, or EIRP.

A laboratory measures where it can, and the law binds one plane. An EIRP of -20 dBm from an antenna of 15 dBi is -35 dBm
at the port, but only at frequencies where that gain is known. Of several gains, the one that gives most is taken.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from compliance.base.facts import hertz
from compliance.errors import InputError
from compliance.evidence.bounds.measurements import Measurement, Reading, Signal, Sweep
from compliance.evidence.bounds.ranges import Range
from compliance.evidence.entries import over_dipole
from compliance.evidence.measurements import Record
from compliance.evidence.terms import EmissionTerms
from compliance.physics.maths import Array
from compliance.quantities import Interval, decibels
from compliance.quantities.units import DBUV_ABOVE_DBM
from compliance.text import Text

FIELD_ABOVE_EIRP = 104.77  # dBµV/m at 1 m, over dBm
_EVERYWHERE = (0.0, math.inf)
_NOWHERE = (0.0, 0.0)


@dataclass(slots=True, eq=False)
class ConvertedRecord:
    """`offset` takes a level to the plane, tables aside. It holds where the gain is known, and is a guess elsewhere."""

    record: Record
    offset: float = 0.0
    gain: float = 0.0  # the part of the offset that the antenna adds
    gain_known: Range = _EVERYWHERE
    measurement: Measurement | None = None
    omitted: Sequence[Range] = ()

    @property
    def reach(self) -> Range:
        """Where its levels can be taken to the plane."""
        if not self.record.correction.tables:
            return self.gain_known
        low, high = self.record.correction.reach
        return max(low, self.gain_known[0]), min(high, self.gain_known[1])

    def signals(self, span: Interval, above: float, bandwidth: float = 0, on_a_slope: bool = False) -> Iterator[Signal]:
        """What was seen in a span above a level, strongest first, even where it bounds nothing.

        A trace with a narrower RBW is summed over `bandwidth`.
        """
        record, entry = self.record, self.record.entry
        if record.trace:
            yield from record.trace.signals(span, above, self._guessed, bandwidth, on_a_slope)
        elif entry.level and not entry.noise_floor:
            found = entry.frequency
            low, high = (found, found) if found else (max(record.band[0], span.low), min(record.band[1], span.high))
            if span.holds(found) if found else low < high:
                known = self.gain_known[0] <= low and high <= self.gain_known[1]
                level = entry.level.value + self.offset + record.correction.extremes(low, high)[0]
                level += 0 if known else max(-self.gain, 0)
                if level > above:
                    yield Signal(level, found, low, high)

    def _guessed(self, frequencies: Array) -> Array:
        """What to add to levels, if tables stay as they end and an unknown gain is at most 0 dBi."""
        unknown = (frequencies < self.gain_known[0]) | (frequencies > self.gain_known[1])
        tabled = self.record.correction.tabled(frequencies, beyond=None)
        return self.offset + tabled + unknown * max(-self.gain, 0)


def convert(record: Record, origin: int, terms: EmissionTerms, gains: Sequence[float]) -> ConvertedRecord:
    """`origin` is the caller's own number for it, which its measurement carries."""
    if record.entry.omitted:
        return ConvertedRecord(record, omitted=_omitted(record, terms))
    gain, known = _to_plane(record, terms, gains)
    item = ConvertedRecord(record, to_dbm(record, terms) + gain, gain, known)
    if record.trace:
        item.measurement = _sweep(item, origin)
    else:
        item.measurement = _reading(item, origin, may_be_peak=may_be_a_peak(record, terms))
    return item


def may_be_a_peak(record: Record, terms: EmissionTerms) -> bool:
    """Whether a reading names no detector, but has the bandwidth of a peak limit."""
    return record.rbw == terms.peak_bandwidth and record.entry.detector is None and record.trace is None


def to_dbm(record: Record, terms: EmissionTerms) -> float:
    """What takes a level to dBm in a burst at the record's own plane, tables aside. An ERP becomes an EIRP."""
    offset = record.correction.constant + over_dipole(record.entry.plane)
    if record.entry.duty and record.detector != "peak":
        offset -= decibels(record.entry.duty)
    if record.is_field:
        return offset + _field_to_eirp(record, terms)
    return offset - DBUV_ABOVE_DBM if record.unit == "dBuV" else offset


def _field_to_eirp(record: Record, terms: EmissionTerms) -> float:
    entry = record.entry
    if (record.unit == "dBuV/m") == record.correction.antenna_factor:
        cause = Text(
            "a field strength is a level in dBuV/m, or a receiver's level with one antenna factor (dB/m) "
            'in "correction"; "distance" is for field strengths only',
            '電界強度は dBuV/m のレベル、又は受信レベルに "correction" でアンテナ係数(dB/m)を加えたものです。'
            '"distance" は電界強度にのみ指定できます',
        )
        raise InputError(cause, record.pointer)
    if entry.distance is None or entry.plane not in (None, "eirp"):
        cause = Text(
            'a field strength needs its "distance", and its plane is always eirp',
            '電界強度には "distance" が必要で、plane は常に eirp です',
        )
        raise InputError(cause, record.pointer)
    constant = FIELD_ABOVE_EIRP if terms.field_to_power is None else terms.field_to_power
    to_dbuv = DBUV_ABOVE_DBM if record.unit == "dBm" else 0
    return to_dbuv + 2 * decibels(entry.distance / terms.field_distance) - constant


def _to_plane(record: Record, terms: EmissionTerms, gains: Sequence[float]) -> tuple[float, Range]:
    """What the antenna adds, and the frequencies at which that is known."""
    own, radiated = record.entry.gain, record.is_radiated
    if terms.plane == "any" or terms.plane == ("eirp" if radiated else "port"):
        return 0.0, _EVERYWHERE
    if terms.plane == "port":
        if own is not None:
            return -own, _EVERYWHERE
        return (-min(gains), terms.gain_known[:2]) if gains and terms.gain_known else (0.0, _NOWHERE)
    if not gains:
        return 0.0, _NOWHERE
    if radiated:
        return max(0.0, -min(max(gains), math.inf if own is None else own)), _EVERYWHERE
    gain = max(*gains, -math.inf if own is None else own)
    return gain if terms.plane == "eirp" else max(gain, 0.0), _EVERYWHERE


def _reading(item: ConvertedRecord, origin: int, may_be_peak: bool) -> Reading | None:
    record, entry = item.record, item.record.entry
    first, last = item.reach
    low, high = max(record.band[0], first), min(record.band[1], last)
    if low >= high or entry.level is None:
        return None
    return Reading(
        origin,
        str(record.detector),
        record.rbw,
        low,
        high,
        record.labels,
        entry.polarisation,
        noise_floor=entry.noise_floor,
        log_averaged=record.detector == "average",
        may_be_peak=may_be_peak,
        level=entry.level.value + item.offset,
        frequency=entry.frequency,
        correction=record.correction.extremes if record.correction.tables else None,
        whole=(low, high) == record.band,
    )


def _sweep(item: ConvertedRecord, origin: int) -> Sweep | None:
    record, trace = item.record, item.record.trace
    if trace is None or record.detector is None:
        return None
    bins = trace.bins
    levels = bins.steps.levels + item.offset
    if record.correction.tables:
        levels += record.correction.tabled(bins.frequencies)
    low, high = item.reach
    if low > record.band[0] or high < record.band[1]:
        levels[(bins.frequencies < low) | (bins.frequencies > high)] = math.nan
    return Sweep(
        origin,
        record.detector,
        record.rbw,
        float(bins.steps.edges[0]),
        float(bins.steps.edges[-1]),
        record.labels,
        record.entry.polarisation,
        noise_floor=record.entry.noise_floor,
        misses_peaks=trace.is_sparse or trace.is_peak_list or trace.holds_minimum,
        smooths_peaks=trace.is_video_filtered or trace.is_averaged,
        log_averaged=trace.is_log_averaged,
        bins=bins._replace(steps=bins.steps._replace(levels=levels)),
    )


def _omitted(record: Record, terms: EmissionTerms) -> list[Range]:
    entry, omissions = record.entry, terms.omissions
    if omissions is None:
        cause = Text("the test method of this category allows no omissions", "この区分の測定法では省略できません")
        raise InputError(cause, f"{record.pointer}/omitted")
    if entry.cutoff is None:
        design_data = (record.state == "receiving" and omissions.design_data_receiving) or omissions.design_data
        allowed = [(span.low, span.high) for span in (omissions.filter if entry.omitted == "filter" else design_data)]
    elif entry.cutoff < omissions.waveguide_cutoff_below:
        allowed = [(0.0, entry.cutoff * omissions.waveguide_share)]
    else:
        cause = Text(
            "a waveguide that carries the signal has its cutoff below {limit}",
            "信号を通す導波管のカットオフ周波数は {limit} 未満です",
            limit=hertz(omissions.waveguide_cutoff_below),
        )
        raise InputError(cause, f"{record.pointer}/cutoff")
    clipped = [(max(low, record.band[0]), min(high, record.band[1])) for low, high in allowed]
    return [(low, high) for low, high in clipped if low < high]
