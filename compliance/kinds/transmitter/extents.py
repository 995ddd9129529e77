"""Where each channel's signal lies: as typed, as its trace shows it, or as the measured channels imply."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Literal, NamedTuple

from compliance.base import thresholds
from compliance.base.doubts import Doubt
from compliance.base.facts import Explanation, Question, between, hertz, term
from compliance.errors import InputError
from compliance.evidence.measurements import Measurements
from compliance.kinds.transmitter.features import band_while_hopping, hops
from compliance.kinds.transmitter.measurements import carriers_of, measurements_of
from compliance.kinds.transmitter.model import Channel, Terms, Transmitter
from compliance.kinds.transmitter.rows import ChannelRow, ChannelRows, declared_rows, rows_of

Width = Literal["occupied_bandwidth", "bandwidth_10db"]


class Extent(NamedTuple):
    """A channel's band and its bandwidths, as far as they are known. With a trace, `rbw` is its widest."""

    low: float | None = None
    high: float | None = None
    occupied: float | None = None
    ten_decibel: float | None = None
    doubts: Sequence[Doubt] = ()
    rbw: float | None = None
    explain: Callable[[], Explanation] | None = None  # draws the trace

    def width(self, which: Width) -> float | None:
        return self.occupied if which == "occupied_bandwidth" else self.ten_decibel


Extents = list[tuple[ChannelRow, Extent]]


def extents(transmitter: Transmitter, question: Question[Terms], which: Width = "occupied_bandwidth") -> Extents:
    """Each row with its extent. That width is None only where it is still needed, or where a trace does not show it."""
    terms, memo = question.terms, question.context.memo
    key = Extent, which, id(terms.bandwidth_method), terms.band_holds_10db, terms.band_about
    if key not in memo:
        memo[key] = list(_extents(transmitter, question, which))
    found: Extents = memo[key]
    return found


def _extents(transmitter: Transmitter, question: Question[Terms], which: Width) -> Iterator[tuple[ChannelRow, Extent]]:
    def has(channel: Channel) -> object:
        return channel.spectrum or (channel.typed_width if which == "occupied_bandwidth" else channel.bandwidth_10db)

    rows = declared_rows(transmitter, question.context)
    own = {row.number: _own(transmitter, row, question) for row in rows.written.values() if has(row.channel)}
    known = [(rows.all[number], extent) for number, extent in own.items() if extent.width(which)]
    known.sort(key=lambda pair: pair[1].width(which) or 0.0)  # so the widest of each group comes last
    hopping = _hopping_bands(known, rows) if hops(question) and which == "occupied_bandwidth" else {}
    lacking = {row.number for row in rows.lacking(has) if row.voltage not in hopping}
    by_frequency = {row.channel.frequency: (row, extent) for row, extent in known}
    for row in rows.all:
        frequency = row.channel.frequency
        if row.number in own or row.number in lacking:
            yield row, own.get(row.number) or Extent()
        elif hopping:
            bands = hopping.get(row.voltage) or next(iter(hopping.values()))
            yield row.assumed(), _reaching(bands, frequency, row.pointer("frequency"))
        elif known:
            source, extent = by_frequency.get(frequency, known[-1])
            yield row.assumed(), _moved(transmitter, extent, source.channel, row.channel, question.terms)


def _moved(transmitter: Transmitter, extent: Extent, source: Channel, channel: Channel, terms: Terms) -> Extent:
    """Measured edges stay where they are on their own frequency. Any other width is centred on the channel."""
    stays = source.frequency == channel.frequency and (source.occupied_band or source.spectrum)
    return (extent if stays else _centred(transmitter, channel, extent, terms))._replace(explain=None)


def _hopping_bands(
    known: Iterable[tuple[ChannelRow, Extent]], rows: ChannelRows
) -> Mapping[float | None, Sequence[Extent]]:
    """By voltage, the bands that were measured while hopping, in the order of `known`."""
    bands: dict[float | None, list[Extent]] = {}
    for row, extent in known:
        widest_hop = thresholds.WIDEST_HOP if row.channel.occupied_band else thresholds.WIDEST_OFDM_HOP
        if (extent.occupied or 0.0) > widest_hop or all(_holds(extent, each) for each in rows.outer):
            bands.setdefault(row.voltage, []).append(extent._replace(explain=None))
    return bands


def _holds(extent: Extent, hop: float) -> bool:
    slack = thresholds.BEYOND_THE_HOPPING_BAND * (extent.occupied or 0.0)
    return (extent.low or 0.0) - slack <= hop <= (extent.high or 0.0) + slack


def _reaching(bands: Sequence[Extent], hop: float, pointer: str) -> Extent:
    """The last band that holds a hop. One that every band misses is still used, but nothing shows where it ends."""
    extent = next((each for each in reversed(bands) if _holds(each, hop)), bands[-1])
    low, high = extent.low or hop, extent.high or hop
    if not _holds(extent, hop):
        doubt = Doubt("hop-unmeasured", pointer, {"band": between(low, high), "hop": hertz(hop)})
        extent = extent._replace(doubts=[*extent.doubts, doubt])
    return extent._replace(low=min(low, hop), high=max(high, hop))


def _own(transmitter: Transmitter, row: ChannelRow, question: Question[Terms]) -> Extent:
    channel = row.channel
    if channel.spectrum:
        key = row.item, id(question.terms.bandwidth_method), question.terms.band_holds_10db
        if key not in (memo := question.context.memo):
            memo[key] = _traced(transmitter, row, question)
        traced: Extent = memo[key]
        return traced
    widths = Extent(occupied=channel.typed_width, ten_decibel=channel.bandwidth_10db)
    outer = rows_of(transmitter, question.context).outer
    if not (band := channel.occupied_band or band_while_hopping(channel, outer, question.context)):
        return _centred(transmitter, channel, widths, question.terms)
    low, high = band
    beyond = _width_to_hold(channel, high - low, question.terms) - (high - low)
    extent = widths._replace(low=low - beyond / 2, high=high + beyond / 2)
    if hops(question):
        return _reaching([extent], channel.frequency, row.pointer("frequency"))
    if low <= channel.frequency <= high:
        return extent
    values = {"band": between(low, high), "channel": hertz(channel.frequency)}
    return extent._replace(doubts=[Doubt("wrong-channel", row.pointer("occupied_band"), values, "typed")])


def _width_to_hold(channel: Channel, between_edges: float, terms: Terms) -> float:
    """Edges do not excuse a wider bandwidth that is typed beside them."""
    typed = channel.occupied_bandwidth or 0.0
    occupied = typed if typed > between_edges * (1 + thresholds.EDGES_ROUNDING) else between_edges
    return max(occupied, (terms.band_holds_10db and channel.bandwidth_10db) or 0.0)


def _centred(transmitter: Transmitter, channel: Channel, widths: Extent, terms: Terms) -> Extent:
    if not widths.occupied:
        return widths
    ten_decibel = channel.bandwidth_10db or widths.ten_decibel
    half = max(widths.occupied, (terms.band_holds_10db and ten_decibel) or 0) / 2
    # Where no tolerance ties the carrier to its nominal frequency, the band is where the carrier is.
    drifts = transmitter.frequency_method == "designated-band" or terms.band_about == "measured"
    centres = (drifts and channel.measured_frequencies) or [channel.frequency]
    return widths._replace(low=min(centres) - half, high=max(centres) + half)


def _traced(transmitter: Transmitter, row: ChannelRow, question: Question[Terms]) -> Extent:
    from compliance.evidence.spectrum import drawn, measure  # brings numpy
    from compliance.evidence.spectrum_ends import beyond_the_span

    channel = row.channel
    measurements = measurements_of(transmitter, question.context)
    records = measurements.records(row.pointer("spectrum"))
    carrier = (channel.measured_frequencies or [channel.frequency])[0]
    by_power = channel.spectrum is not None and channel.spectrum.method == "power"
    declared, method = rows_of(transmitter, question.context).frequencies, term(question.terms.bandwidth_method)
    widths, doubts = measure(records, carrier, declared, by_power, method)

    def explain() -> Explanation:
        return Explanation(drawings=drawn(records, channel.frequency, widths, question.terms.band_holds_10db))

    drawing = explain if question.context.drawings else None
    if widths is None:
        return Extent(doubts=doubts, explain=drawing)
    if by_power:
        doubts += beyond_the_span(records, widths.occupied, method.tail, measurements)
    ends = (widths.low, widths.high, *(widths.ten_decibel_band if question.terms.band_holds_10db else ()))
    return Extent(min(ends), max(ends), widths.occupied, widths.ten_decibel, doubts, widths.rbw, drawing)


def traced_measurements(transmitter: Transmitter, question: Question[Terms]) -> Measurements:
    """The evidence, with each carrier as wide as its `spectrum` shows it."""
    measurements = measurements_of(transmitter, question.context)
    if not measurements.has_files:
        return measurements
    rows = rows_of(transmitter, question.context)
    traced = [row for row in rows.written.values() if row.channel.spectrum]
    if not (question.terms.bandwidth_method and traced):
        return measurements
    widths = {}
    for row in traced:
        with suppress(InputError):  # the rules on bandwidth report a broken trace
            extent, frequency = _own(transmitter, row, question), row.channel.frequency
            if extent.low and extent.high and not any(doubt.effect.stops_a_pass for doubt in extent.doubts):
                widths[row.number] = 2 * max(frequency - extent.low, extent.high - frequency)
    return measurements.with_carriers(carriers_of(rows, widths, question.context))
