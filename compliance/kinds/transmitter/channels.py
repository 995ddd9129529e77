"""Facts about each channel: where it lies, how wide it is and how exact."""

from compliance.base.doubts import Doubt, Effect
from compliance.base.facts import Fact, FactType, Question, hertz
from compliance.kinds.transmitter.checks import ChannelWidth, width_checks
from compliance.kinds.transmitter.extents import Extent, Extents, Width, extents
from compliance.kinds.transmitter.model import Terms, Transmitter
from compliance.kinds.transmitter.rows import ChannelRow, declared_rows
from compliance.quantities import Dimension, Quantity
from compliance.text import Text


def _doubts(row: ChannelRow, extent: Extent, which: Width) -> list[Doubt]:
    """Those of the measurement; failing them, a request for a width that is missing."""
    return list(extent.doubts) or (row.request(which) if extent.width(which) is None else [])


def _hertz(value: float | None) -> Quantity | None:
    return None if value is None else hertz(value)


def _pointer(row: ChannelRow, typed: str) -> str:
    channel = row.channel
    if channel.occupied_band and typed != "bandwidth_10db" and not getattr(channel, typed, None):
        typed = "occupied_band"
    return row.pointer("spectrum" if channel.spectrum else typed)


def _occupied_band(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    facts = []
    for row, extent in extents(transmitter, question):
        key = "occupied_band" if row.channel.occupied_band else "frequency" if extent.occupied else "occupied_bandwidth"
        doubts = _doubts(row, extent, "occupied_bandwidth")
        if extent.occupied:
            width = ChannelWidth("band", extent.occupied, extent.rbw, f"/channels/{row.item}", transmitter, question)
            doubts += width_checks.run(width)
        low, high = _hertz(extent.low), _hertz(extent.high)
        facts.append(Fact(low, _pointer(row, key), row.subject, high, doubts=doubts, explain=extent.explain))
    return facts


def _whole_band(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    bands = _occupied_band(transmitter, question)
    edges = [edge.value for band in bands for edge in (band.value, band.other_end) if isinstance(edge, Quantity)]
    if unknown := [band for band in bands if band.value is None]:
        return [Fact(None, unknown[0].pointer, doubts=unknown[0].doubts)]
    doubts = list({id(doubt): doubt for band in bands for doubt in band.doubts}.values())
    return [Fact(hertz(min(edges)), "/channels", other_end=hertz(max(edges)), doubts=doubts)]


def width_of_all(channels: Extents) -> float:
    """From the lowest edge of any channel to the highest. A channel without edges counts by its frequency."""
    edges = [edge or row.channel.frequency for row, extent in channels for edge in (extent.low, extent.high)]
    return max(edges, default=0.0) - min(edges, default=0.0)


def _occupied_bandwidth(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    facts, tolerance = [], question.terms.frequency_tolerance
    for row, extent in extents(transmitter, question):
        width, at = extent.occupied, _pointer(row, "occupied_bandwidth")
        doubts = _doubts(row, extent, "occupied_bandwidth")
        if width is not None:
            doubts += width_checks.run(ChannelWidth("occupied_bandwidth", width, extent.rbw, at, transmitter, question))
        drift = 2 * tolerance * row.channel.frequency
        limit = hertz(question.limit.value - drift) if question.limit and drift else None
        facts.append(Fact(_hertz(width), at, row.subject, limit=limit, doubts=doubts))
    return facts


def _bandwidth_10db(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    facts = []
    for row, extent in extents(transmitter, question, "bandwidth_10db"):
        width, at = extent.ten_decibel, _pointer(row, "bandwidth_10db")
        # Noise widens the 99 % band, not the points within 10 dB of the peak.
        own = extent._replace(doubts=[doubt for doubt in extent.doubts if doubt.effect is not Effect.PREVENTS_FAIL])
        doubts = _doubts(row, own, "bandwidth_10db")
        if width is not None:
            doubts += width_checks.run(ChannelWidth("bandwidth_10db", width, extent.rbw, at, transmitter, question))
        facts.append(Fact(_hertz(width), at, row.subject, doubts=doubts))
    return facts


def _frequency_deviation(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    facts, rows = [], declared_rows(transmitter, question.context)
    lacking = {row.number for row in rows.lacking(lambda channel: channel.measured_frequency)}
    for row in rows.all:
        channel = row.channel
        if offsets := [measured - channel.frequency for measured in channel.measured_frequencies]:
            ppm = max(offsets, key=abs) * 1e6 / channel.frequency
            facts.append(Fact(Quantity(ppm, Dimension.PPM), row.pointer("measured_frequency"), row.subject))
        elif row.number in lacking:
            facts.append(row.missing("measured_frequency"))
    return facts


_MEASURED = ("bandwidth_method",)

FACTS = {
    "occupied_band": FactType(
        _occupied_band,
        Dimension.FREQUENCY,
        Text(
            "each channel's frequency ± half its occupied bandwidth, or its measured edges",
            "各チャネルの周波数 ± 占有周波数帯幅の半分、又は測定した上限と下限",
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
