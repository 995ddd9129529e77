"""Facts about antenna power and gain."""

from collections.abc import Iterator
from functools import partial

from compliance.base.facts import MEGAHERTZ, Fact, FactType, Question, dbi, dbm, need, numbered, per_megahertz
from compliance.errors import InputError
from compliance.kinds.transmitter.model import Antenna, Power, Terms, Transmitter
from compliance.quantities import Dimension, Quantity, decibels, linear, power_sum
from compliance.quantities.quantity import DECIBEL_TOLERANCE
from compliance.text import Text

_ANTENNA = Text("antenna", "空中線")


def antennas(transmitter: Transmitter) -> Iterator[tuple[Antenna, str, Text]]:
    """Each antenna with its pointer and subject."""
    for index, antenna in enumerate(need(transmitter.antennas, "/antennas")):
        yield antenna, f"/antennas/{index}", numbered(_ANTENNA, index, antenna.name)


def level(power: Quantity, as_density: bool, pointer: str) -> float:
    """A total in dBm or a density in dBm/MHz, whichever the category is rated in."""
    if not as_density and power.bandwidth is None:
        return power.value
    # A level per a wider bandwidth could hide a higher one in some megahertz of it.
    if as_density and power.bandwidth is not None and power.bandwidth <= MEGAHERTZ:
        return per_megahertz(power)
    example = "-43 dBm/MHz" if as_density else "200 mW"
    cause = Text(
        'this category takes a power such as "{example}"',
        'この区分では "{example}" の形式で記述します',
        example=example,
    )
    raise InputError(cause, pointer)


def _rated(transmitter: Transmitter, as_density: bool = False) -> float:
    return level(need(transmitter.power, "/power").rated, as_density, "/power/rated")


def _measured(transmitter: Transmitter, power: Power, terms: Terms) -> tuple[float, float]:
    """The least and the most that the measured power can be at the ports."""
    as_density = power.rated.bandwidth is not None
    ports = need(power.measured, "/power/measured")
    if any((port.bandwidth is not None) != as_density for port in ports):
        cause = Text(
            "measured and rated power must both be totals, or both be densities",
            "測定値と定格値は、共に総電力か、共に電力密度でなければなりません",
        )
        raise InputError(cause, "/power/measured")
    total = power_sum(level(port, as_density, f"/power/measured/{index}") for index, port in enumerate(ports))
    if not terms.peak_power:
        total -= decibels(power.duty or 1)
    if power.plane == "port":
        return total, total
    gains = [antenna.gain for antenna in need(transmitter.antennas, "/antennas")]
    return total - max(gains), total - min(gains)


def _measured_over(transmitter: Transmitter, question: Question[Terms], rated: float, gain: float) -> list[Text]:
    power, limit = transmitter.power, question.limit
    if not (power and power.measured and limit and (transmitter.antennas or power.plane == "port")):
        return []
    measured = _measured(transmitter, power, question.terms)[0] + gain
    if not rated + gain <= limit.value + DECIBEL_TOLERANCE < measured:
        return []
    return [
        Text(
            "the measured power gives {value}, which is over this limit; the limit binds the rated power",
            "測定値では {value} となり許容値を超えますが、許容値は定格値に適用されます",
            value=dbm(measured, limit.bandwidth),
        )
    ]


def _rated_power(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    rated = _rated(transmitter)
    return [Fact(dbm(rated), "/power/rated", notes=_measured_over(transmitter, question, rated, 0))]


def _trade_off(limit: float, power: float, gain: float, bandwidth: float | None, floor: float | None) -> Text:
    """What would pass. With a `floor`, a lower gain than that earns nothing."""
    highest = dbm(limit - gain, bandwidth).rounded_down()
    milliwatts = Quantity(linear(limit - gain), Dimension.NUMBER).rounded_down()
    advice = Text(
        "at this gain the power may be at most {power}",
        "この利得では空中線電力を {power} 以下にしてください",
        power=highest if bandwidth else f"{highest} ({milliwatts} mW)",
    )
    if floor is not None and limit - power < floor:
        return advice
    return Text(
        "{advice}; at this power the gain may be at most {gain}",
        "{advice}。この空中線電力では利得を {gain} 以下にしてください",
        advice=advice,
        gain=dbi(limit - power).rounded_down(),
    )


def _eirp(transmitter: Transmitter, question: Question[Terms], as_density: bool = False) -> list[Fact]:
    rated, bandwidth = _rated(transmitter, as_density), MEGAHERTZ if as_density else None
    floor = 0.0 if question.terms.plane == "eirp-or-port" else None
    facts = []
    for antenna, pointer, subject in antennas(transmitter):
        gain = antenna.gain if floor is None else max(antenna.gain, floor)
        fact = Fact(dbm(rated + gain, bandwidth), f"{pointer}/gain", subject)
        fact.notes = _measured_over(transmitter, question, rated, gain)
        if question.limit:
            fact.remedy = partial(_trade_off, question.limit.value, rated, gain, bandwidth, floor)
        facts.append(fact)
    return facts


def _gain(transmitter: Transmitter, _: Question[Terms]) -> list[Fact]:
    return [Fact(dbi(antenna.gain), f"{pointer}/gain", subject) for antenna, pointer, subject in antennas(transmitter)]


def _power_deviation(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    power = need(transmitter.power, "/power")
    bandwidth = MEGAHERTZ if power.rated.bandwidth else None
    rated = _rated(transmitter, bandwidth is not None)
    least, most = _measured(transmitter, power, question.terms)
    low, high = (Quantity(100 * linear(value - rated) - 100, Dimension.PERCENT) for value in (least, most))
    fact = Fact(low, "/power/measured", details={"measured": dbm(most, bandwidth)})
    if power.uncertainty:
        fact.uncertainty = (100 + high.value) * (linear(power.uncertainty) - 1)
    if least != most:
        fact.other_end = high
        fact.blocks_fail = Text(
            "it is not known which antenna's gain comes off the EIRP: give the power at the ports",
            "EIRP から差し引く空中線利得が特定できません。空中線端子での電力を記載してください",
        )
    return [fact]


FACTS = {
    "rated_power": FactType(_rated_power, Dimension.POWER, Text("the rated power", "空中線電力の定格値")),
    "gain": FactType(_gain, Dimension.GAIN, Text("each antenna's gain", "各空中線の絶対利得")),
    "eirp": FactType(_eirp, Dimension.POWER, Text("rated power + each antenna's gain", "定格電力 + 各空中線の利得")),
    "eirp_density": FactType(
        partial(_eirp, as_density=True),
        Dimension.POWER,
        Text(
            "rated density + each antenna's gain; at least 0 dBi if `plane` is `eirp-or-port`",
            "定格電力密度 + 各空中線の利得(`plane` が `eirp-or-port` のときは 0 dBi 以上とみなす)",
        ),
        bandwidth=MEGAHERTZ,
    ),
    "power_deviation": FactType(
        _power_deviation,
        Dimension.PERCENT,
        Text(
            "measured power (ports summed, divided by `duty` unless `peak_power`) against rated",
            "測定電力(端子の総和。`peak_power` でなければ `duty` で除す)の定格値に対する偏差",
        ),
    ),
}
