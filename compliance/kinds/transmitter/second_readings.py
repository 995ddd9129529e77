"""A transmitter's powers, as they may have been meant."""

from collections.abc import Iterator, Sequence

from compliance.base import thresholds
from compliance.base.doubts import Doubt
from compliance.base.facts import MEGAHERTZ, Question, dbm, hertz, per_megahertz
from compliance.base.second_readings import Rewrite, SecondReadings
from compliance.evidence.surveys import all_surveys
from compliance.kinds.transmitter import exposure, power, tolerance
from compliance.kinds.transmitter.extents import traced_measurements
from compliance.kinds.transmitter.measurements import measurements_of
from compliance.kinds.transmitter.model import Terms, Transmitter
from compliance.kinds.transmitter.ratings import above_rated, at_ports
from compliance.kinds.transmitter.rows import rows_of
from compliance.quantities import Quantity, decibels

second_readings = SecondReadings()


def _raised(powers: Sequence[Quantity], rise: float) -> list[Quantity]:
    return [each._replace(value=each.value + rise) for each in powers]


@second_readings.register(only=(power.FACTS | exposure.FACTS).keys() - {"gain"}, keeps_cases=True, terms=["peak_power"])
def measured_over_limit(transmitter: Transmitter, question: Question[Terms]) -> Iterator[Rewrite]:
    """The law binds the rated power, but the equipment gives the measured one."""
    if transmitter.power and (excess := above_rated(transmitter, question.terms)):
        rise, pointer = excess
        (rated,) = _raised([transmitter.power.rated], rise)
        yield Rewrite(Doubt("measured-over-limit", pointer), {"/power/rated": rated}, worst_rise=rise)


@second_readings.register(only=tolerance.FACTS)
def power_per_channel(transmitter: Transmitter, question: Question[Terms]) -> Iterator[Rewrite]:
    """As many values as channels may be one for each channel. They would not add, and the weakest would decide."""
    ports = (transmitter.power and transmitter.power.measured) or ()
    if len(ports) < 2:
        return
    measurements = measurements_of(transmitter, question.context)
    # Of a plan, only the channels that have an object were tested.
    tested = {channel.frequency for _, channel in transmitter.channel_objects}
    if len(ports) not in (len(measurements.equipment.carriers), len(tested)):
        return
    sections = measurements.sections.values()
    if not any(entry.port for section in sections for entry in section.entries or ()):
        doubt = Doubt("power-per-channel", "/power/measured", {"n": len(ports)})
        yield Rewrite(doubt, {"/power/measured": [min(ports, key=per_megahertz)]})


@second_readings.register(only=tolerance.FACTS, terms=["peak_power"])
def power_averaged(transmitter: Transmitter, question: Question[Terms]) -> Iterator[Rewrite]:
    """A peak power is never divided by the duty, but one that comes with a duty may be a mean."""
    declared = transmitter.power
    if not (question.terms.peak_power and declared and declared.duty and declared.duty < 1):
        return
    rise = -decibels(declared.duty)
    for pointer, ports, index in transmitter.measured_powers():
        _, most = at_ports(transmitter, ports, pointer, question.terms)
        doubt = Doubt(
            "power-averaged", "/power/duty", {"peak": dbm(most + rise, declared.rated.bandwidth and MEGAHERTZ)}
        )
        subject = "" if index is None else rows_of(transmitter, question.context).written[index].subject.key
        yield Rewrite(doubt, {pointer: _raised(ports, rise)}, subject=subject)


@second_readings.register(only=tolerance.FACTS)
def port_left_out(transmitter: Transmitter, _: Question[Terms]) -> Iterator[Rewrite]:
    """A channel that lists fewer ports than another may lack some that are as strong as the rest."""
    channels = transmitter.channel_objects
    lists = {index: ports for index, channel in channels if isinstance(ports := channel.measured_power, list)}
    most = max(map(len, lists.values()), default=0)
    for index, ports in lists.items():
        if len(ports) < most:
            pointer = f"/channels/{index}/measured_power"
            doubt = Doubt("port-left-out", pointer, {"listed": len(ports), "ports": most})
            yield Rewrite(doubt, {pointer: _raised(ports, decibels(most / len(ports)))})


@second_readings.register()
def carrier_wider(transmitter: Transmitter, question: Question[Terms]) -> Iterator[Rewrite]:
    """A sweep may show a wider signal than the one whose bandwidth was typed."""
    typed = [(index, channel) for index, channel in transmitter.channel_objects if channel.typed_width]
    if not (typed and measurements_of(transmitter, question.context).has_files):
        return
    measurements = traced_measurements(transmitter, question)
    # Maximum hold over several channels, or over a hopper's hops, is wider than the signal.
    seen = [
        (carrier, survey.record_at(carrier.centre))
        for survey in (() if measurements.equipment.hops else all_surveys(measurements))
        for carrier in survey.carriers
        if measurements.sections[survey.record.section].is_list
        and (len(carrier.channels) == 1 or survey.record.channel in carrier.channels)
    ]
    for carrier, record in sorted(seen, key=lambda pair: pair[0].least_width):  # so the widest has the last word
        frequency = record.channel if record.channel in carrier.channels else min(carrier.channels)
        own = [each for each in typed if each[1].frequency == frequency] or typed  # the widest stands for the rest
        index, channel = max(own, key=lambda each: each[1].typed_width or 0.0)
        if carrier.least_width >= thresholds.WIDER_CARRIER * (width := channel.typed_width or 0.0):
            values = {"name": record.name, "width": hertz(carrier.least_width), "typed": hertz(width)}
            changes = {f"/channels/{index}/occupied_bandwidth": carrier.least_width}
            yield Rewrite(Doubt("carrier-wider", record.pointer, values), changes)
