"""Facts about each channel: where it lies, how wide it is and how exact."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from compliance.base.doubts import Doubt, Effect
from compliance.base.facts import (
    Explanation,
    Fact,
    FactType,
    Question,
    hertz,
    missing,
    need,
    not_declared,
    numbered,
    term,
)
from compliance.errors import InputError
from compliance.evidence.measurements import Measurements
from compliance.kinds.transmitter.checks import ChannelWidth, width_checks
from compliance.kinds.transmitter.measurements import measurements_of
from compliance.kinds.transmitter.model import Channel, FrequencyMethod, Terms, Transmitter
from compliance.quantities import Dimension, Quantity
from compliance.text import Text

_CHANNEL = Text("channel", "チャネル")


class Extent(NamedTuple):
    """A channel's band and its bandwidths, as far as they are known. With a trace, `rbw` is its widest."""

    low: float | None = None
    high: float | None = None
    occupied: float | None = None
    ten_decibel: float | None = None
    doubts: Sequence[Doubt] = ()
    rbw: float | None = None
    explain: Callable[[], Explanation] | None = None  # draws the trace


def channel_name(index: int) -> Text:
    return numbered(_CHANNEL, index)


def extents(transmitter: Transmitter, question: Question[Terms]) -> Iterator[tuple[Channel, Extent, str, Text]]:
    """Each channel with its extent, pointer and subject."""
    terms, memo = question.terms, question.context.memo
    for index, channel in enumerate(need(transmitter.channels, "/channels")):
        pointer = f"/channels/{index}"
        if channel.spectrum:
            key = pointer, id(terms.bandwidth_method), terms.band_holds_10db
            if key not in memo:
                memo[key] = _traced(transmitter, channel, f"{pointer}/spectrum", question)
            extent = memo[key]
        else:
            extent = _typed(channel, terms, transmitter.frequency_method)
        yield channel, extent, pointer, channel_name(index)


def traced_measurements(transmitter: Transmitter, question: Question[Terms]) -> Measurements:
    """The evidence, with each carrier as wide as its `spectrum` shows it."""
    measurements = measurements_of(transmitter, question.context)
    if not question.terms.bandwidth_method or not any(channel.spectrum for channel in transmitter.channels or ()):
        return measurements
    carriers = list(measurements.equipment.carriers)
    with suppress(InputError):  # the rules on bandwidth report a broken trace
        for index, (channel, extent, _, _) in enumerate(extents(transmitter, question)):
            if (
                channel.spectrum
                and extent.low
                and extent.high
                and not any(d.effect.stops_a_pass for d in extent.doubts)
            ):
                half = max(channel.frequency - extent.low, extent.high - channel.frequency)
                carriers[index] = carriers[index]._replace(width=2 * half)
    return measurements.with_carriers(carriers)


def _typed(channel: Channel, terms: Terms, method: FrequencyMethod) -> Extent:
    if not (occupied := channel.occupied_bandwidth):
        return Extent(ten_decibel=channel.bandwidth_10db)
    half = max(occupied, (terms.band_holds_10db and channel.bandwidth_10db) or 0) / 2
    # Where no tolerance ties the carrier to its nominal frequency, the band is where the carrier is.
    drifts = method == "designated-band" or terms.band_about == "measured"
    centres = (drifts and channel.measured_frequencies) or [channel.frequency]
    return Extent(min(centres) - half, max(centres) + half, occupied, channel.bandwidth_10db)


def _traced(transmitter: Transmitter, channel: Channel, pointer: str, question: Question[Terms]) -> Extent:
    from compliance.evidence.spectrum import drawn, measure  # brings numpy

    records = measurements_of(transmitter, question.context).records(pointer)
    carrier = (channel.measured_frequencies or [channel.frequency])[0]
    by_power = channel.spectrum is not None and channel.spectrum.method == "power"
    declared, method = [each.frequency for each in transmitter.channels or ()], term(question.terms.bandwidth_method)
    widths, doubts = measure(records, carrier, declared, by_power, method)

    def explain() -> Explanation:
        return Explanation(drawings=drawn(records, channel.frequency, widths, question.terms.band_holds_10db))

    drawing = explain if question.context.drawings else None
    if widths is None:
        return Extent(doubts=doubts, explain=drawing)
    ends = (widths.low, widths.high, *(widths.ten_decibel_band if question.terms.band_holds_10db else ()))
    return Extent(min(ends), max(ends), widths.occupied, widths.ten_decibel, doubts, widths.rbw, drawing)


def _doubts(extent: Extent, value: float | None, pointer: str) -> list[Doubt]:
    """Those of the trace; failing them, a request for a value that is missing."""
    return list(extent.doubts) or (not_declared(pointer) if value is None else [])


def _hertz(value: float | None) -> Quantity | None:
    return None if value is None else hertz(value)


def _key(channel: Channel, typed: str) -> str:
    return "/spectrum" if channel.spectrum else f"/{typed}"


def _occupied_band(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    facts = []
    for channel, extent, pointer, subject in extents(transmitter, question):
        at = pointer + _key(channel, "frequency" if extent.occupied else "occupied_bandwidth")
        doubts = _doubts(extent, extent.low, at)
        if extent.occupied:
            doubts += width_checks.run(
                ChannelWidth("band", extent.occupied, extent.rbw, pointer, transmitter, question)
            )
        facts.append(Fact(_hertz(extent.low), at, subject, _hertz(extent.high), doubts=doubts, explain=extent.explain))
    return facts


def _whole_band(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    bands = _occupied_band(transmitter, question)
    edges = [edge.value for band in bands for edge in (band.value, band.other_end) if isinstance(edge, Quantity)]
    if unknown := [band for band in bands if band.value is None]:
        return [Fact(None, unknown[0].pointer, doubts=unknown[0].doubts)]
    doubts = [doubt for band in bands for doubt in band.doubts]
    return [Fact(hertz(min(edges)), "/channels", other_end=hertz(max(edges)), doubts=doubts)]


def _occupied_bandwidth(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    facts, tolerance = [], question.terms.frequency_tolerance
    for channel, extent, pointer, subject in extents(transmitter, question):
        width, at = extent.occupied, pointer + _key(channel, "occupied_bandwidth")
        doubts = _doubts(extent, width, at)
        if width is not None:
            doubts += width_checks.run(ChannelWidth("occupied_bandwidth", width, extent.rbw, at, transmitter, question))
        limit = (
            hertz(question.limit.value - 2 * tolerance * channel.frequency) if question.limit and tolerance else None
        )
        facts.append(Fact(_hertz(width), at, subject, limit=limit, doubts=doubts))
    return facts


def _bandwidth_10db(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    facts = []
    for channel, extent, pointer, subject in extents(transmitter, question):
        width, at = extent.ten_decibel, pointer + _key(channel, "bandwidth_10db")
        # Noise widens the 99 % band, not the points within 10 dB of the peak.
        own = extent._replace(doubts=[doubt for doubt in extent.doubts if doubt.effect is not Effect.PREVENTS_FAIL])
        doubts = _doubts(own, width, at)
        if width is not None:
            doubts += width_checks.run(ChannelWidth("bandwidth_10db", width, extent.rbw, at, transmitter, question))
        facts.append(Fact(_hertz(width), at, subject, doubts=doubts))
    return facts


def _frequency_deviation(transmitter: Transmitter, _: Question[Terms]) -> list[Fact]:
    facts = []
    for index, channel in enumerate(need(transmitter.channels, "/channels")):
        pointer, subject = f"/channels/{index}/measured_frequency", numbered(_CHANNEL, index)
        if offsets := [measured - channel.frequency for measured in channel.measured_frequencies]:
            ppm = max(offsets, key=abs) * 1e6 / channel.frequency
            facts.append(Fact(Quantity(ppm, Dimension.PPM), pointer, subject))
        else:
            facts.append(missing(pointer, subject))
    return facts


_MEASURED = ("bandwidth_method",)

FACTS = {
    "occupied_band": FactType(
        _occupied_band,
        Dimension.FREQUENCY,
        Text(
            "each channel's frequency ± half its occupied bandwidth, or the edges in its trace",
            "各チャネルの周波数 ± 占有周波数帯幅の半分、又はトレースから求めた上限と下限",
        ),
        _MEASURED,
        name=Text("the occupied band", "使用周波数帯"),
    ),
    "whole_band": FactType(
        _whole_band,
        Dimension.FREQUENCY,
        Text("from the lowest edge of any channel to the highest", "全チャネルの最も低い端から最も高い端まで"),
        _MEASURED,
        name=Text("the band of all channels", "全チャネルの周波数範囲"),
    ),
    "occupied_bandwidth": FactType(
        _occupied_bandwidth,
        Dimension.FREQUENCY,
        Text(
            "each channel's occupied bandwidth; 2 × `frequency_tolerance` × frequency comes off the limit",
            "各チャネルの占有周波数帯幅(許容値から 2 × `frequency_tolerance` × 周波数を減じる)",
        ),
        _MEASURED,
        name=Text("the occupied bandwidth", "占有周波数帯幅"),
    ),
    "bandwidth_10db": FactType(
        _bandwidth_10db,
        Dimension.FREQUENCY,
        Text("each channel's 10 dB bandwidth", "各チャネルの 10 dB 帯域幅"),
        _MEASURED,
    ),
    "frequency_deviation": FactType(
        _frequency_deviation,
        Dimension.PPM,
        Text("each channel's measured frequency against its nominal one", "各チャネルの周波数の偏差"),
    ),
}
