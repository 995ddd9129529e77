"""The measured power against the rated."""

from compliance.base.facts import MEGAHERTZ, Explanation, Fact, FactType, Question, dbm, need
from compliance.kinds.transmitter.checks import MeasuredPower, power_checks
from compliance.kinds.transmitter.extents import traced_measurements
from compliance.kinds.transmitter.model import Terms, Transmitter
from compliance.kinds.transmitter.ratings import at_ports, rating
from compliance.kinds.transmitter.rows import ChannelRow, ChannelRows, rows_of
from compliance.quantities import Dimension, Quantity, linear
from compliance.text import Text


def lacking_power(transmitter: Transmitter, rows: ChannelRows) -> list[ChannelRow]:
    """`power.measured` stands for every channel, but only at the rated voltage."""
    lacking = rows.lacking(lambda channel: channel.measured_power, any_will_do=True)
    stands_for_all = transmitter.power and transmitter.power.measured
    return [row for row in lacking if not (stands_for_all and row.voltage == rows.voltages[0])]


def _power_deviation(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    power, rows = need(transmitter.power, "/power"), rows_of(transmitter, question.context)
    rating(transmitter, power.rated.bandwidth is not None)
    found = need(list(transmitter.measured_powers()) or None, "/power/measured")
    facts = [
        _deviation(transmitter, question, pointer, ports, None if index is None else rows.written[index])
        for pointer, ports, index in found
    ]
    return facts + [row.missing("measured_power") for row in lacking_power(transmitter, rows)]


def _deviation(
    transmitter: Transmitter, question: Question[Terms], pointer: str, ports: list[Quantity], row: ChannelRow | None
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
        channel, voltage = (row.channel.frequency, row.channel.voltage) if row else (None, None)
        taken = MeasuredPower(
            dbm(least, bandwidth), measured, dbm(rated, bandwidth), pointer, channel, voltage, measurements, question
        )
        doubts = power_checks.run(taken)
    return Fact(
        deviation(least),
        pointer,
        row.subject if row else None,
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
