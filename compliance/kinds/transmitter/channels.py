"""Facts about each channel: where it lies, how wide it is and how exact."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from compliance.base.doubts import Doubt, Effect
from compliance.base.facts import Fact, FactType, Question, hertz, missing, need, not_declared, numbered, term
from compliance.base.figures import Drawing
from compliance.errors import InputError
from compliance.evidence.doubts.spectra import neighbours_spectrum, wide_rbw
from compliance.evidence.measurements import Measurements
from compliance.kinds.transmitter.doubts import narrower_than_a_subcarrier, one_hop
from compliance.kinds.transmitter.features import hops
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
    drawings: Sequence[Drawing] = ()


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
    widths, doubts = measure(records, carrier, by_power, term(question.terms.bandwidth_method))
    marks_10db = question.terms.band_holds_10db
    drawings = drawn(records, channel.frequency, widths, marks_10db) if question.context.drawings else []
    if widths is None:
        return Extent(doubts=doubts, drawings=drawings)
    if not any(doubt.effect.stops_a_pass for doubt in doubts):
        declared = [each.frequency for each in transmitter.channels or ()]
        doubts += neighbours_spectrum(pointer, channel.frequency, widths.low, widths.high, declared)
    ends = (widths.low, widths.high, *(widths.ten_decibel_band if question.terms.band_holds_10db else ()))
    return Extent(min(ends), max(ends), widths.occupied, widths.ten_decibel, doubts, widths.rbw, drawings)


def _fact(value: float | None, extent: Extent, pointer: str, subject: Text) -> Fact:
    if value is None:
        return Fact(None, pointer, subject, doubts=extent.doubts or not_declared(pointer))
    return Fact(hertz(value), pointer, subject, doubts=extent.doubts)


def _width(value: float | None, extent: Extent, pointer: str, subject: Text) -> Fact:
    fact = _fact(value, extent, pointer, subject)
    if value is not None and extent.rbw:
        fact.doubts = [*fact.doubts, *wide_rbw(pointer, value, extent.rbw)]
    return fact


def _key(channel: Channel, typed: str) -> str:
    return "/spectrum" if channel.spectrum else f"/{typed}"


def _occupied_band(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    facts = []
    for channel, extent, pointer, subject in extents(transmitter, question):
        key = _key(channel, "frequency" if extent.occupied else "occupied_bandwidth")
        facts.append(_fact(extent.low, extent, pointer + key, subject))
        facts[-1].other_end = None if extent.high is None else hertz(extent.high)
        facts[-1].explanation.drawings = extent.drawings
        if extent.occupied and len(transmitter.channels or ()) == 1 and hops(question):
            facts[-1].doubts = [*facts[-1].doubts, *one_hop(pointer, extent.occupied)]
    return facts


def _whole_band(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    bands = _occupied_band(transmitter, question)
    edges = [edge.value for band in bands for edge in (band.value, band.other_end) if isinstance(edge, Quantity)]
    if unknown := [band for band in bands if band.value is None]:
        return [Fact(None, unknown[0].pointer, doubts=unknown[0].doubts)]
    doubts = [doubt for band in bands for doubt in band.doubts]
    return [Fact(hertz(min(edges)), "/channels", other_end=hertz(max(edges)), doubts=doubts)]


def _occupied_bandwidth(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    facts, spacing = [], question.context.features.get("subcarrier_spacing")
    for channel, extent, pointer, subject in extents(transmitter, question):
        facts.append(_width(extent.occupied, extent, pointer + _key(channel, "occupied_bandwidth"), subject))
        if extent.occupied and isinstance(spacing, Quantity) and spacing.dimension is Dimension.FREQUENCY:
            fact = facts[-1]
            fact.doubts = [*fact.doubts, *narrower_than_a_subcarrier(fact.pointer, extent.occupied, spacing)]
        if question.limit and (tolerance := question.terms.frequency_tolerance):
            facts[-1].limit = hertz(question.limit.value - 2 * tolerance * channel.frequency)
    return facts


def _bandwidth_10db(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    facts = []
    for channel, extent, pointer, subject in extents(transmitter, question):
        # Noise widens the 99 % band, not the points within 10 dB of the peak.
        own = extent._replace(doubts=[doubt for doubt in extent.doubts if doubt.effect is not Effect.PREVENTS_FAIL])
        facts.append(_width(extent.ten_decibel, own, pointer + _key(channel, "bandwidth_10db"), subject))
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
