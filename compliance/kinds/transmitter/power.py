"""Facts about antenna power and gain."""

from collections.abc import Iterator, Sequence
from functools import partial

from compliance.base.doubts import Doubt
from compliance.base.facts import (
    MEGAHERTZ,
    Account,
    Fact,
    FactType,
    Question,
    dbi,
    dbm,
    missing,
    need,
    not_declared,
    numbered,
    per_megahertz,
    term,
)
from compliance.errors import InputError
from compliance.evidence.entries import over_dipole
from compliance.kinds.transmitter import doubts
from compliance.kinds.transmitter.channels import channel_name, extents, traced_body
from compliance.kinds.transmitter.features import hops
from compliance.kinds.transmitter.model import Antenna, Terms, Transmitter
from compliance.quantities import Dimension, Quantity, decibels, linear, power_sum
from compliance.quantities.quantity import DECIBEL_TOLERANCE
from compliance.text import Text

_ANTENNA = Text("antenna", "空中線")
_RATED = Text("the rated power", "空中線電力の定格値")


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


def _at_ports(transmitter: Transmitter, ports: Sequence[Quantity], pointer: str, terms: Terms) -> tuple[float, float]:
    """The least and the most that a measured power can be at the ports."""
    power = need(transmitter.power, "/power")
    as_density = power.rated.bandwidth is not None
    if any((port.bandwidth is not None) != as_density for port in ports):
        cause = Text(
            "measured and rated power must both be totals, or both be densities",
            "測定値と定格値は、共に総電力か、共に電力密度でなければなりません",
        )
        raise InputError(cause, pointer)
    total = power_sum(level(port, as_density, f"{pointer}/{index}") for index, port in enumerate(ports))
    if not terms.peak_power:
        total -= decibels(power.duty or 1)
    if power.plane == "port":
        return total, total
    total += over_dipole(power.plane)
    gains = [antenna.gain for antenna in need(transmitter.antennas, "/antennas")]
    return total - max(gains), total - min(gains)


def above_rated(transmitter: Transmitter, terms: Terms) -> tuple[float, str] | None:
    """By how many dB the highest measured power is over the rated, and where it stands; None if it is not."""
    power = need(transmitter.power, "/power")
    if power.plane != "port" and not transmitter.antennas:
        return None
    rated = _rated(transmitter, power.rated.bandwidth is not None)
    found = transmitter.measured_powers()
    highest = max(((_at_ports(transmitter, ports, at, terms)[0] - rated, at) for at, ports, _ in found), default=None)
    return highest if highest and highest[0] > 0 else None


def _with_measured(transmitter: Transmitter, question: Question[Terms], value: Quantity) -> list[Doubt]:
    excess = above_rated(transmitter, question.terms) if question.limit else None
    return doubts.measured_over_limit(excess[1], value._replace(value=value.value + excess[0])) if excess else []


def _rated_power(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    rated = dbm(_rated(transmitter))
    return [Fact(rated, "/power/rated", doubts=_with_measured(transmitter, question, rated))]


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
        eirp = dbm(rated + gain, bandwidth)
        fact = Fact(eirp, f"{pointer}/gain", subject, doubts=_with_measured(transmitter, question, eirp))
        if question.limit:
            fact.account.remedy = partial(_trade_off, question.limit.value, rated, gain, bandwidth, floor)
        facts.append(fact)
    return facts


def _gain(transmitter: Transmitter, _: Question[Terms]) -> list[Fact]:
    return [Fact(dbi(antenna.gain), f"{pointer}/gain", subject) for antenna, pointer, subject in antennas(transmitter)]


def _is_density(transmitter: Transmitter) -> bool:
    return need(transmitter.power, "/power").rated.bandwidth is not None


def _rated_level(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    as_density = _is_density(transmitter)
    rated = dbm(_rated(transmitter, as_density), MEGAHERTZ if as_density else None)
    return [Fact(rated, "/power/rated", doubts=_with_measured(transmitter, question, rated))]


def _eirp_level(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    return _eirp(transmitter, question, _is_density(transmitter))


def _total_power(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    if not _is_density(transmitter):
        return _rated_power(transmitter, question)
    facts = []
    for _, extent, pointer, subject in extents(transmitter, question):
        if extent.occupied is None:
            facts.append(
                Fact(None, pointer, subject, doubts=extent.doubts or not_declared(f"{pointer}/occupied_bandwidth"))
            )
            continue
        total = dbm(_rated(transmitter, as_density=True) + decibels(max(extent.occupied / MEGAHERTZ, 1)))
        found = [*extent.doubts, *doubts.flat_spectrum(), *_with_measured(transmitter, question, total)]
        facts.append(Fact(total, "/power/rated", subject, doubts=found))
    return facts


def _beamwidth(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    """An antenna may raise the EIRP above that of an omnidirectional one only by narrowing its beam as much."""
    reference, facts = term(question.terms.omnidirectional_eirp), []
    rated = _rated(transmitter, _is_density(transmitter))
    if _is_density(transmitter) != (reference.bandwidth is not None):
        unit = Text("in {unit}", "単位は {unit} です", unit=reference.unit.replace("dBm", "mW"))
        return [Fact(None, "/power/rated", doubts=not_declared("/power/rated", unit))]
    for antenna, pointer, subject in antennas(transmitter):
        excess = rated + antenna.gain - (per_megahertz(reference) if reference.bandwidth else reference.value)
        widths = {"beamwidth": antenna.beamwidth, "vertical_beamwidth": antenna.vertical_beamwidth}
        limit = Quantity(360 / linear(excess), Dimension.ANGLE)
        known = {key: width for key, width in widths.items() if width}
        if excess <= DECIBEL_TOLERANCE:
            exempt = Text(
                "the EIRP is low enough for any beam", "等価等方輻射電力が低く、主輻射の角度の幅に制限はありません"
            )
            facts.append(Fact(None, f"{pointer}/gain", subject, exempt=exempt))
            continue
        lacking = [doubt for key in widths if key not in known for doubt in not_declared(f"{pointer}/{key}")]
        key = max(known, key=known.__getitem__, default="beamwidth")
        widest = Quantity(known[key], Dimension.ANGLE) if known else None
        if widest and (over := above_rated(transmitter, question.terms)):
            eirp = dbm(rated + antenna.gain + over[0], reference.bandwidth and MEGAHERTZ)
            narrower = limit._replace(value=limit.value / linear(over[0]))
            lacking += doubts.measured_over_limit(over[1], eirp, (widest, narrower))
        facts.append(Fact(widest, f"{pointer}/{key}", subject, limit=limit, doubts=lacking))
    return facts


def _power_deviation(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    power = need(transmitter.power, "/power")
    _rated(transmitter, power.rated.bandwidth is not None)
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
    rated = _rated(transmitter, bandwidth is not None)

    def deviation(measured: float) -> Quantity:
        return Quantity(100 * linear(measured - rated) - 100, Dimension.PERCENT)

    least, most = _at_ports(transmitter, ports, pointer, terms)
    subject = None if index is None else channel_name(index)
    fact = Fact(deviation(least), pointer, subject, account=Account(details={"measured": dbm(most, bandwidth)}))
    if power.uncertainty:
        fact.uncertainty = (100 + deviation(most).value) * (linear(power.uncertainty) - 1)
    if least != most:
        fact.other_end = deviation(most)

    body = traced_body(transmitter, question)
    channel = None if index is None else body.equipment.carriers[index].frequency
    found = doubts.antenna_unknown(least, most)
    found += doubts.power_contradicted(body, dbm(most, bandwidth), channel, terms, hops(question))
    if index is None and len(ports) > 1:
        alone = [deviation(_at_ports(transmitter, [port], pointer, terms)[0]) for port in ports]
        found += doubts.power_per_channel(body, len(ports), alone)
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
    "rated_power": FactType(_rated_power, Dimension.POWER, _RATED, name=_RATED),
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
    "rated_level": FactType(
        _rated_level,
        Dimension.POWER,
        Text("the rated power, in total or per MHz as it is declared", "空中線電力の定格値(総電力又は 1 MHz 当たり)"),
        either_form=True,
        name=_RATED,
    ),
    "eirp_level": FactType(
        _eirp_level,
        Dimension.POWER,
        Text("`rated_level` + each antenna's gain", "`rated_level` + 各空中線の利得"),
        either_form=True,
    ),
    "total_power": FactType(
        _total_power,
        Dimension.POWER,
        Text(
            "the rated power; a density times each channel's occupied bandwidth, which is an upper bound",
            "空中線電力の定格値(電力密度の場合は各チャネルの占有周波数帯幅を乗じた上限値)",
        ),
        ("bandwidth_method", "at_most"),
    ),
    "beamwidth": FactType(
        _beamwidth,
        Dimension.ANGLE,
        Text(
            "each antenna's wider beamwidth; its limit is 360° × `omnidirectional_eirp` / EIRP",
            "各空中線の主輻射の角度の幅のうち広い方(上限は 360° × `omnidirectional_eirp` / 等価等方輻射電力)",
        ),
        ("omnidirectional_eirp",),
        sets_limit=True,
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
