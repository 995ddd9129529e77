"""The measured power against the rated."""

from compliance.base.facts import (
    MEGAHERTZ,
    Explanation,
    Fact,
    FactType,
    Question,
    dbm,
    missing,
    need,
)
from compliance.kinds.transmitter import doubts
from compliance.kinds.transmitter.channels import channel_name, traced_measurements
from compliance.kinds.transmitter.features import hops
from compliance.kinds.transmitter.model import Terms, Transmitter
from compliance.kinds.transmitter.ratings import at_ports, rating
from compliance.quantities import Dimension, Quantity, decibels, linear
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
    subject = None if index is None else channel_name(index)
    fact = Fact(deviation(least), pointer, subject, explanation=Explanation(details={"measured": dbm(most, bandwidth)}))
    if power.uncertainty:
        fact.uncertainty = (100 + deviation(most).value) * (linear(power.uncertainty) - 1)
    if least != most:
        fact.other_end = deviation(most)

    measurements = traced_measurements(transmitter, question)
    channel = None if index is None else measurements.equipment.carriers[index].frequency
    found = doubts.antenna_unknown(least, most)
    found += doubts.power_contradicted(measurements, dbm(most, bandwidth), channel, terms, hops(question))
    if index is None and len(ports) > 1:
        alone = [deviation(at_ports(transmitter, [port], pointer, terms)[0]) for port in ports]
        found += doubts.power_per_channel(measurements, len(ports), alone)
    if terms.peak_power and power.duty and power.duty < 1:
        peak = most - decibels(power.duty)
        found += doubts.power_averaged(dbm(peak, bandwidth), deviation(peak))
    lists = {
        i: len(p) for i, each in enumerate(transmitter.channels or ()) if isinstance(p := each.measured_power, list)
    }
    if index in lists and len(ports) < (count := max(lists.values())):
        found += doubts.port_left_out(pointer, len(ports), count, deviation(most + decibels(count / len(ports))))
    fact.doubts = found
    return fact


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
