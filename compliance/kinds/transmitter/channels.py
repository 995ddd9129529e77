"""Facts about each channel: where it lies, how wide it is and how exact."""

from collections.abc import Iterator
from typing import NamedTuple

from compliance.base.facts import Fact, FactType, Question, hertz, missing, need, numbered, supply, term
from compliance.kinds.transmitter.model import Channel, Terms, Transmitter
from compliance.quantities import Dimension, Quantity
from compliance.text import Text

_CHANNEL = Text("channel", "チャネル")


class Extent(NamedTuple):
    """A channel's occupied band and its bandwidths, as far as they are known. `doubt` says why not."""

    low: float | None = None
    high: float | None = None
    occupied: float | None = None
    ten_decibel: float | None = None
    doubt: Text | None = None


def extents(transmitter: Transmitter, question: Question[Terms]) -> Iterator[tuple[Channel, Extent, str, Text]]:
    """Each channel with its extent, pointer and subject."""
    for index, channel in enumerate(need(transmitter.channels, "/channels")):
        pointer = f"/channels/{index}"
        if channel.spectrum:
            from compliance.kinds.transmitter.spectrum import measure

            key = pointer, id(question.terms.bandwidth_method)
            if key not in question.context.memo:
                method = term(question.terms.bandwidth_method)
                found = measure(channel, channel.spectrum, f"{pointer}/spectrum", method, question.context.files)
                question.context.memo[key] = Extent(doubt=found) if isinstance(found, Text) else Extent(*found)
            extent = question.context.memo[key]
        elif width := channel.occupied_bandwidth:
            centre = channel.frequency
            extent = Extent(centre - width / 2, centre + width / 2, width, channel.bandwidth_10db)
        else:
            extent = Extent(ten_decibel=channel.bandwidth_10db)
        yield channel, extent, pointer, numbered(_CHANNEL, index)


def _fact(value: float | None, extent: Extent, pointer: str, subject: Text) -> Fact:
    if value is None:
        return Fact(None, pointer, subject, blocks_pass=extent.doubt or supply(pointer))
    return Fact(hertz(value), pointer, subject)


def _key(channel: Channel, typed: str) -> str:
    return "/spectrum" if channel.spectrum else f"/{typed}"


def _occupied_band(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    facts = []
    for channel, extent, pointer, subject in extents(transmitter, question):
        key = _key(channel, "frequency" if extent.occupied else "occupied_bandwidth")
        facts.append(_fact(extent.low, extent, pointer + key, subject))
        facts[-1].other_end = None if extent.high is None else hertz(extent.high)
    return facts


def _occupied_bandwidth(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    facts = []
    for channel, extent, pointer, subject in extents(transmitter, question):
        facts.append(_fact(extent.occupied, extent, pointer + _key(channel, "occupied_bandwidth"), subject))
        if question.limit and (tolerance := question.terms.frequency_tolerance):
            facts[-1].limit = hertz(question.limit.value - 2 * tolerance * channel.frequency)
    return facts


def _bandwidth_10db(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    return [
        _fact(extent.ten_decibel, extent, pointer + _key(channel, "bandwidth_10db"), subject)
        for channel, extent, pointer, subject in extents(transmitter, question)
    ]


def _frequency_deviation(transmitter: Transmitter, _: Question[Terms]) -> list[Fact]:
    facts = []
    for index, channel in enumerate(need(transmitter.channels, "/channels")):
        pointer, subject = f"/channels/{index}/measured_frequency", numbered(_CHANNEL, index)
        if channel.measured_frequency is None:
            facts.append(missing(pointer, subject))
        else:
            ppm = (channel.measured_frequency - channel.frequency) * 1e6 / channel.frequency
            facts.append(Fact(Quantity(ppm, Dimension.PPM), pointer, subject))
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
    ),
    "occupied_bandwidth": FactType(
        _occupied_bandwidth,
        Dimension.FREQUENCY,
        Text(
            "each channel's occupied bandwidth; 2 × `frequency_tolerance` × frequency comes off the limit",
            "各チャネルの占有周波数帯幅(許容値から 2 × `frequency_tolerance` × 周波数を減じる)",
        ),
        _MEASURED,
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
