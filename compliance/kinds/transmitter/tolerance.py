"""The measured power against the rated."""

from compliance.base.facts import MEGAHERTZ, Explanation, Fact, FactType, Question, dbm, missing, need
from compliance.kinds.transmitter.channels import channel_name, traced_measurements
from compliance.kinds.transmitter.checks import MeasuredPower, power_checks
from compliance.kinds.transmitter.model import Terms, Transmitter
from compliance.kinds.transmitter.ratings import at_ports, rating
from compliance.quantities import Dimension, Quantity, linear
from compliance.text import Text


def _power_deviation(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    power = need(transmitter.power, "/power")
    rating(transmitter, power.rated.bandwidth is not None)
    found = need(list(transmitter.measured_powers()) or None, "/power/measured")
    facts = [_deviation(transmitter, question, *each) for each in found]
    if all(index is not None for _, _, index in found):
        by_frequency = sorted(enumerate(transmitter.channels or ()), key=lambda each: each[1].frequency)
        edges = dict((by_frequency[0], by_frequency[-1]))
        unmeasured = (index for index, channel in edges.items() if channel.measured_power is None)
        facts += [missing(f"/channels/{index}/measured_power", channel_name(index)) for index in unmeasured]
    return facts


def _deviation(
    transmitter: Transmitter, question: Question[Terms], pointer: str, ports: list[Quantity], index: int | None
) -> Fact:
    power, terms = need(transmitter.power, "/power"), question.terms
    bandwidth = MEGAHERTZ if power.rated.bandwidth else None
    rated = rating(transmitter, bandwidth is not None)

    def deviation(measured: float) -> Quantity:
        return Quantity(100 * linear(measured - rated) - 100, Dimension.PERCENT)

    least, most = at_ports(transmitter, ports, pointer, terms)
    measured, doubts = dbm(most, bandwidth), []
    if not question.context.is_second_reading:  # a power that was rewritten would contradict the traces
        measurements = traced_measurements(transmitter, question)
        channel = None if index is None else measurements.equipment.carriers[index].frequency
        doubts = power_checks.run(MeasuredPower(dbm(least, bandwidth), measured, channel, measurements, question))
    return Fact(
        deviation(least),
        pointer,
        None if index is None else channel_name(index),
        other_end=deviation(most) if least != most else None,
        doubts=doubts,
        uncertainty=(100 + deviation(most).value) * (linear(power.uncertainty) - 1) if power.uncertainty else 0.0,
        explain=lambda: Explanation(details={"measured": measured}),
    )


FACTS = {
    "power_deviation": FactType(
        _power_deviation,
        Dimension.PERCENT,
        Text(
            "measured power (ports summed, divided by `duty` unless `peak_power`) against rated",
            "測定電力(端子の総和。`peak_power` でなければ `duty` で除す)の定格値に対する偏差",
        ),
    ),
}
