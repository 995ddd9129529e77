"""One section of evidence against one mask, for each mode, channel and voltage at which it was taken."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, TypeVar

from compliance import caps
from compliance.base.facts import MaskRows
from compliance.errors import InputError
from compliance.evidence.bounds.envelope import Bounds
from compliance.evidence.bounds.masks import mask_bounds
from compliance.evidence.bounds.measurements import Mask, Measurement, Reading, Segment, Sweep
from compliance.evidence.bounds.ranges import Range, overlap, without
from compliance.evidence.bounds.sums import sum_of_ports
from compliance.evidence.measurements import Measurements, Record
from compliance.evidence.planes import ConvertedRecord, convert
from compliance.evidence.setups import Setup, setups_of
from compliance.evidence.terms import EmissionTerms
from compliance.text import Text

T = TypeVar("T")


@dataclass(slots=True)
class MaskEvaluation:
    """The bounds of the evidence. `bounds` and each list of `by_port` have an item for each segment of the mask."""

    measurements: Measurements
    section: str
    terms: EmissionTerms
    mask: Mask
    setup: Setup
    ports: Sequence[str]
    all_items: Sequence[ConvertedRecord]  # of the section, by their measurements' `origin`
    items: Sequence[ConvertedRecord]  # of this setup
    unasked: Sequence[Range] = ()  # what a spot check leaves out
    shared: dict[object, Any] = field(default_factory=dict)  # with the other setups of this section and mask
    by_port: list[list[Bounds]] = field(init=False)
    bounds: list[Bounds] = field(init=False)
    has_gaps: bool = field(init=False)  # some range has no upper bound, or one that decides nothing
    has_radiated: bool = field(init=False)

    def __post_init__(self) -> None:
        self.by_port = self._by_port({})
        self.bounds = self._summed(self.by_port)
        self.has_gaps = any(each.uncovered or each.undecided or not each.upper for each in self.bounds)
        self.has_radiated = any(item.record.is_radiated for item in self.items)

    @property
    def is_transmitting(self) -> bool:
        return self.measurements.sections[self.section].state == "transmitting"

    @property
    def everywhere(self) -> range:
        return range(len(self.mask.segments))

    def source_of(self, measurement: Measurement) -> ConvertedRecord:
        return self.all_items[measurement.origin]

    def segments_in(self, band: Range) -> list[int]:
        return [index for index, segment in enumerate(self.mask.segments) if overlap(band, segment.required)]

    def once(self, find: Callable[["MaskEvaluation"], T]) -> T:
        """What is the same for every setup is found for the first, and kept."""
        if find not in self.shared:
            self.shared[find] = find(self)
        found: T = self.shared[find]
        return found

    def elsewhere(self) -> Iterator[ConvertedRecord]:
        """The transmit evidence of other sections that may show something in the mask."""
        measurements = self.measurements
        if not self.is_transmitting:
            return
        for record in measurements.everything("transmitting", but=self.section):
            low, high = record.band
            is_inside = any(each.span.low <= low and high <= each.span.high for each in self.mask.segments)
            if (record.trace or record.entry.frequency or is_inside) and not measurements.is_repeat(
                record, self.section
            ):
                with suppress(InputError):  # a spectrum need not say how its levels convert
                    yield convert(record, 0, self.terms, measurements.equipment.gains)

    def bounds_with(self, rises: Mapping[ConvertedRecord, float | None]) -> list[Bounds]:
        """The bounds with some records raised by so many dB, and those given None left out."""
        return self._summed(self._by_port(rises))

    def _by_port(self, rises: Mapping[ConvertedRecord, float | None]) -> list[list[Bounds]]:
        by_port = []
        for port in self.ports or [""]:
            measurements = []
            omitted = list(self.unasked)
            for item in self.items:
                if item.record.entry.port in (None, port):
                    omitted += item.omitted
                    if item.measurement and (rise := rises.get(item, 0.0)) is not None:
                        measurements.append(item.measurement.raised(rise) if rise else item.measurement)
            by_port.append(mask_bounds(measurements, omitted, self.mask))
        return by_port

    def _summed(self, by_port: list[list[Bounds]]) -> list[Bounds]:
        if len(by_port) == 1:
            return by_port[0]
        return [sum_of_ports(ports, segment) for segment, *ports in zip(self.mask.segments, *by_port, strict=True)]


def evaluations(
    measurements: Measurements, section: str, rows: MaskRows, terms: EmissionTerms, highest: float | None
) -> Iterator[MaskEvaluation]:
    """`highest` is the frequency whose harmonic the evidence must reach."""
    records = measurements.records(section)
    items = [convert(record, origin, terms, measurements.equipment.gains) for origin, record in enumerate(records)]
    mask = mask_of(rows, terms, highest)
    if measurements.sections[section].state == "transmitting":
        mask = mask._replace(carriers=tuple(carrier.band for carrier in measurements.equipment.carriers))
    for reading in (item.measurement for item in items if isinstance(item.measurement, Reading)):
        reading.is_summed = reading.detector != "peak" and reading.spans_an_edge(mask)
    if measurements.has_files:
        _mark_swept_readings(items, mask)
    (count, setups), ports = setups_of(records, measurements.equipment), _ports(records)
    if count * max(len(ports), 1) > caps.MODES_AND_PORTS:
        cause = Text(
            "more than {n} modes times channels, voltages and ports",
            "モード、チャネル、電圧及び端子の数の積が {n} を超えています",
            n=caps.MODES_AND_PORTS,
        )
        raise InputError(cause, section)
    shared: dict[object, Any] = {}
    for setup, indices, spots in setups:
        own = [items[index] for index in indices]
        unasked = () if spots is None else _left_out([items[index] for index in spots], mask)
        yield MaskEvaluation(measurements, section, terms, mask, setup, ports, items, own, unasked, shared)


def _mark_swept_readings(items: Sequence[ConvertedRecord], mask: Mask) -> None:
    sweeps = [(item.measurement, item.record.entry.voltage) for item in items if isinstance(item.measurement, Sweep)]
    for item in items:
        if isinstance(reading := item.measurement, Reading) and reading.frequency:
            own = (sweep for sweep, voltage in sweeps if voltage == item.record.entry.voltage)
            reading.is_swept = any(sweep.surrounds(reading, mask) for sweep in own)


def _left_out(items: Sequence[ConvertedRecord], mask: Mask) -> list[Range]:
    ranges = [segment.required for segment in mask.segments]
    for item in items:
        if item.measurement and item.measurement.has_upper_bound(mask):
            ranges = without(ranges, item.record.band)
    return ranges


def mask_of(rows: MaskRows, terms: EmissionTerms, highest: float | None) -> Mask:
    top = terms.evidence_to or math.inf
    if terms.evidence_to_harmonic and highest:
        top = terms.evidence_to_harmonic * highest
    segments = _segments(rows, terms.evidence_from, top)
    return Mask(segments, terms.detector == "peak", terms.noise_like, terms.polarisations_add)


@lru_cache(maxsize=256)
def _segments(rows: MaskRows, bottom: float, top: float) -> tuple[Segment, ...]:
    """The range of evidence closes a mask's open ends. It never drops a row."""
    segments = []
    for span, limit in rows:
        low = bottom if span.low < bottom < span.high else span.low
        high = span.high
        if high == math.inf:
            high = top if low < top < math.inf else 2 * max(low, 1)
        segments.append(Segment(span, low, high, limit.value, limit.bandwidth or 0))
    return tuple(segments)


def _ports(records: Sequence[Record]) -> list[str]:
    ports = sorted({record.entry.port for record in records if record.entry.port})
    for record in records if ports else ():
        if record.entry.port is None and not record.entry.omitted:
            cause = Text(
                'other entries name their "port", so this one must too',
                '他の項目に "port" があるため、この項目にも指定してください',
            )
            raise InputError(cause, record.pointer)
    return ports
