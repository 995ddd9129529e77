"""One section of evidence against one mask, for each mode and channel in which it was taken."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from compliance import caps
from compliance.base.facts import MaskRows
from compliance.errors import InputError
from compliance.evidence.bounds.envelope import Bounds
from compliance.evidence.bounds.masks import mask_bounds
from compliance.evidence.bounds.measurements import Mask, Measurement, Segment
from compliance.evidence.bounds.ranges import Range, overlap, without
from compliance.evidence.bounds.sums import sum_of_ports
from compliance.evidence.measurements import Measurements, Record
from compliance.evidence.planes import View, view_of
from compliance.evidence.terms import EmissionTerms
from compliance.text import Text


class ModeChannel(NamedTuple):
    """A mode on a channel, judged alone. A record that names neither belongs to every use."""

    mode: str | None = None
    channel: float | None = None

    def takes(self, record: Record) -> bool:
        return record.entry.mode in (None, self.mode) and record.channel in (None, self.channel)


@dataclass(slots=True)
class MaskEvaluation:
    """What the doubts look at. `bounds` and each list of `by_port` have an item for each segment of the mask."""

    measurements: Measurements
    section: str
    terms: EmissionTerms
    mask: Mask
    use: ModeChannel
    ports: Sequence[str]
    all_views: Sequence[View]  # of the section, by their measurements' `origin`
    views: Sequence[View]  # of this use
    unasked: Sequence[Range] = ()  # what a spot check leaves out
    by_port: list[list[Bounds]] = field(init=False)
    bounds: list[Bounds] = field(init=False)

    def __post_init__(self) -> None:
        self.by_port = self._by_port({})
        self.bounds = self._summed(self.by_port)

    @property
    def everywhere(self) -> range:
        return range(len(self.mask.segments))

    def view_of(self, measurement: Measurement) -> View:
        return self.all_views[measurement.origin]

    def segments_in(self, band: Range) -> list[int]:
        return [index for index, segment in enumerate(self.mask.segments) if overlap(band, segment.required)]

    def elsewhere(self) -> Iterator[View]:
        """The transmit evidence of other sections that may show something in the mask."""
        measurements = self.measurements
        if measurements.sections[self.section].state != "transmitting":
            return
        for record in measurements.everything("transmitting", but=self.section):
            low, high = record.band
            is_inside = any(each.span.low <= low and high <= each.span.high for each in self.mask.segments)
            if (record.swept or record.entry.frequency or is_inside) and not measurements.is_repeat(
                record, self.section
            ):
                with suppress(InputError):  # a spectrum need not say how its levels convert
                    yield view_of(record, 0, self.terms, measurements.equipment.gains)

    def retried(self, rises: Mapping[View, float | None]) -> list[Bounds]:
        """The bounds with some views raised by so many dB, and those given None left out."""
        return self._summed(self._by_port(rises))

    def failing_with(self, rises: Mapping[View, float | None]) -> list[int]:
        """The segments that pass, but would not when `retried`."""
        most = max((math.inf if rise is None else rise for rise in rises.values()), default=0)
        at_risk = [
            (index, segment.limit)
            for index, (segment, bounds) in enumerate(zip(self.mask.segments, self.bounds, strict=True))
            if bounds.upper and bounds.upper.level + most > segment.limit and bounds.passes(segment.limit)
        ]
        again = self.retried(rises) if at_risk and rises else self.bounds
        return [index for index, limit in at_risk if not again[index].passes(limit)]

    def _by_port(self, rises: Mapping[View, float | None]) -> list[list[Bounds]]:
        by_port = []
        for port in self.ports or [""]:
            measurements = []
            omitted = list(self.unasked)
            for view in self.views:
                if view.record.entry.port in (None, port):
                    omitted += view.omitted
                    if view.measurement and (rise := rises.get(view, 0.0)) is not None:
                        measurements.append(view.measurement.raised(rise) if rise else view.measurement)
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
    views = [view_of(record, origin, terms, measurements.equipment.gains) for origin, record in enumerate(records)]
    mask = mask_of(rows, terms, highest)
    uses, ports = _uses(records, measurements), _ports(records)
    if len(uses) * max(len(ports), 1) > caps.MODES_AND_PORTS:
        cause = Text(
            "more than {n} modes times ports", "モード数と端子数の積が {n} を超えています", n=caps.MODES_AND_PORTS
        )
        raise InputError(cause, section)
    for use in uses:
        own = [view for view in views if use.takes(view.record)]
        unasked = _left_out(own, mask) if _is_spot_check(use, uses) else ()
        yield MaskEvaluation(measurements, section, terms, mask, use, ports, views, own, unasked)


def _is_spot_check(use: ModeChannel, uses: Sequence[ModeChannel]) -> bool:
    """Only the lowest and the highest channel need full coverage, but each mode needs it somewhere."""
    channels = [each.channel for each in uses if each.channel]
    if not use.channel or use.channel in (edges := (min(channels), max(channels))):
        return False
    return use.mode is None or any(ModeChannel(use.mode, edge) in uses for edge in edges)


def _left_out(views: Sequence[View], mask: Mask) -> list[Range]:
    ranges = [segment.required for segment in mask.segments]
    for view in views:
        if view.record.channel and view.measurement and view.measurement.has_upper_bound(mask):
            ranges = without(ranges, view.record.band)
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


def _uses(records: Sequence[Record], measurements: Measurements) -> list[ModeChannel]:
    named = {
        ModeChannel(record.entry.mode, record.channel) for record in records if record.entry.mode or record.channel
    }
    if not named:
        return [ModeChannel()]
    channels = {use.channel for use in named if use.channel}
    if channels and (declared := [carrier.frequency for carrier in measurements.equipment.carriers]):
        channels |= {min(declared), max(declared)}
    uses = {use for use in named if use.mode and use.channel}
    for mode in {use.mode for use in named if use.mode} - {use.mode for use in uses}:
        uses.update([ModeChannel(mode, channel) for channel in channels] or [ModeChannel(mode)])
    uses.update([ModeChannel(None, channel) for channel in channels - {use.channel for use in uses}])
    return sorted(uses, key=lambda use: (use.mode or "", use.channel or 0))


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
