"""The checks of a channel's width, of a measured power and of the exposure, each with the value that it looks at."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from compliance.base import thresholds
from compliance.base.doubts import Checks, Doubt
from compliance.base.facts import MEGAHERTZ, Question, dbm, hertz, metres
from compliance.evidence.measurements import IN_BAND, Measurements
from compliance.evidence.power import Asked, shown_power
from compliance.kinds.transmitter.features import hops
from compliance.kinds.transmitter.model import Terms, Transmitter
from compliance.kinds.transmitter.rows import rows_of
from compliance.quantities import Dimension, Quantity, decibels
from compliance.quantities.quantity import DECIBEL_TOLERANCE


class ChannelWidth(NamedTuple):
    """A width in Hz, as one fact reads it. `rbw` is None if it was typed."""

    of: Literal["band", "occupied_bandwidth", "bandwidth_10db"]
    width: float
    rbw: float | None
    pointer: str
    transmitter: Transmitter
    question: Question[Terms]


class MeasuredPower(NamedTuple):
    """The least and the most that one measurement can be at the ports."""

    least: Quantity
    most: Quantity
    rated: Quantity
    pointer: str
    channel: float | None
    voltage: float | None
    measurements: Measurements
    question: Question[Terms]


class BodyExposure(NamedTuple):
    """Densities within `edge`, where the laxer limit near a body holds. They include the share of other radios."""

    edge: float
    calculated: Quantity | None  # None if it was measured
    just_beyond: Quantity
    far_limit: Quantity


width_checks = Checks[ChannelWidth]()
power_checks = Checks[MeasuredPower]()
exposure_checks = Checks[BodyExposure]()


@width_checks.register
def wide_rbw(channel: ChannelWidth) -> Iterator[Doubt]:
    if channel.rbw and channel.of != "band":
        least = hertz(max(channel.width - thresholds.RBW_WIDENING * channel.rbw, 0))
        yield Doubt("wide-rbw", channel.pointer, {"rbw": hertz(channel.rbw), "least": least}, instead=[least])


@width_checks.register
def one_hop(channel: ChannelWidth) -> Iterator[Doubt]:
    is_narrow_band = channel.of == "band" and channel.width <= thresholds.WIDEST_HOP
    if (
        is_narrow_band
        and hops(channel.question)
        and len(rows_of(channel.transmitter, channel.question.context).outer) == 1
    ):
        yield Doubt("one-hop", channel.pointer, {"width": hertz(channel.width)})


@width_checks.register
def narrower_than_a_subcarrier(channel: ChannelWidth) -> Iterator[Doubt]:
    spacing = channel.question.context.features.get("subcarrier_spacing")
    is_known = isinstance(spacing, Quantity) and spacing.dimension is Dimension.FREQUENCY
    if is_known and spacing and channel.of == "occupied_bandwidth" and channel.width < spacing.value:
        yield Doubt("narrower-than-a-subcarrier", channel.pointer, {"width": hertz(channel.width), "spacing": spacing})


@power_checks.register
def antenna_unknown(power: MeasuredPower) -> Iterator[Doubt]:
    if power.least != power.most:
        yield Doubt("antenna-unknown", "/power/plane")


@power_checks.register
def power_far_below(power: MeasuredPower) -> Iterator[Doubt]:
    if power.rated.value - power.most.value > thresholds.FAR_BELOW_RATED + DECIBEL_TOLERANCE:
        yield Doubt("power-far-below", power.pointer, {"measured": power.most, "rated": power.rated})


@power_checks.register
def power_contradicted(power: MeasuredPower) -> Iterator[Doubt]:
    """A mean level over the measured power blocks. A peak trace only warns, as its crest factor is not known."""
    if not (power.measurements.has_files or power.measurements.sections[IN_BAND].entries):
        return
    measured, terms, is_hopping = power.most, power.question.terms, hops(power.question)
    carriers = power.measurements.equipment.carriers
    frequencies = [carrier.frequency for carrier in carriers]
    hopped = max(frequencies) - min(frequencies) if carriers and is_hopping else 0.0
    widest = max((high - low for low, high in (carrier.band for carrier in carriers)), default=0.0)
    is_pulsed = terms.band_about == "measured"  # sensors and UWB, which have no steady carrier, pulse or sweep
    for code, by_peak, allowed, spread_over in (
        ("power-contradicted", False, thresholds.AGREEMENT, widest * is_hopping),
        ("peak-over-power", True, thresholds.CARRIER_CREST, max(widest, hopped) * (is_hopping or is_pulsed)),
    ):
        moves = terms.peak_power or is_hopping or (by_peak and is_pulsed)
        asked = Asked(power.channel, power.voltage, measured.bandwidth is not None, moves, by_peak)
        shown = shown_power(power.measurements, terms, asked)
        # A hopper's density is its mean over the whole band, but a trace catches all of its power in one hop.
        spread = decibels(max(spread_over / MEGAHERTZ, 1)) if asked.as_density else 0.0
        if shown and shown[0] > measured.value + spread + allowed:
            values = {"name": shown[1].name, "level": dbm(shown[0], measured.bandwidth), "measured": measured}
            yield Doubt(code, shown[1].pointer, values)
            return


@exposure_checks.register
def near_body(exposure: BodyExposure) -> Iterator[Doubt]:
    if exposure.calculated:
        yield Doubt("near-body", "/exposure/distance", instead=[exposure.calculated])


@exposure_checks.register
def beyond_20_cm(exposure: BodyExposure) -> Iterator[Doubt]:
    density, limit = exposure.just_beyond, exposure.far_limit
    if density.value > limit.value:
        values = {"edge": metres(exposure.edge), "limit": limit, "density": density}
        yield Doubt("beyond-20-cm", "/exposure/distance", values, instead=[density], limit=limit)
