"""The power density that a device puts on a body."""

import math
from typing import NamedTuple

from compliance.base.doubts import Doubt
from compliance.base.facts import MEGAHERTZ, Fact, FactType, Question, dbm, metres, missing, need, term
from compliance.kinds.transmitter import doubts
from compliance.kinds.transmitter.channels import extents
from compliance.kinds.transmitter.model import Antenna, Exposure, NearBody, Terms, Transmitter
from compliance.kinds.transmitter.ratings import antennas, excess_of, level
from compliance.physics.exposure import Radiator, aperture_efficiency
from compliance.quantities import Dimension, Quantity, decibels, equal, linear
from compliance.text import Text


class _Limits(NamedTuple):
    far: float
    near_body: NearBody | None
    others: float  # the share of their limits that other radios use

    def is_near(self, distance: float) -> bool:
        near = self.near_body
        return near is not None and (distance < near.distance or equal(distance, near.distance))

    def at(self, distance: float) -> float:
        return self.near_body.limit if self.near_body and self.is_near(distance) else self.far

    def compliance_distance(self, radiator: Radiator) -> float:
        distance = radiator.compliance_distance(self.far * (1 - self.others))
        return radiator.compliance_distance(self.at(distance) * (1 - self.others))


def _density(value: float) -> Quantity:
    return Quantity(value, Dimension.POWER_DENSITY)


def _power_density(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    exposure = need(transmitter.exposure, "/exposure")
    limits = _Limits(term(question.limit).value, question.terms.near_body, sum(exposure.other_ratios or ()))
    if exposure.measured is not None:
        fact = _fact(exposure.measured, need(exposure.distance, "/exposure/distance"), limits, "/exposure/measured")
        fact.uncertainty = exposure.uncertainty or 0.0
        if limits.near_body and exposure.distance is not None:
            # Even in a near field the density falls about as fast as 1 / R.
            falling = exposure.distance / limits.near_body.distance
            fact.doubts = _just_beyond(exposure.measured * falling, exposure.distance, limits)
        return [fact]

    rated = need(transmitter.power, "/power").rated
    power = level(rated, rated.bandwidth is not None, "/power/rated")
    channels = []
    for channel, extent, pointer, _ in extents(transmitter, question):
        width = need(extent.occupied, f"{pointer}/occupied_bandwidth") / MEGAHERTZ if rated.bandwidth else 1
        channels.append((linear(power - 30) * width * exposure.duty, channel.frequency))
    facts, excess = [], excess_of(transmitter, question)
    for antenna, _, subject in antennas(transmitter):
        radiators = [_radiator(antenna, watts, frequency, question.terms) for watts, frequency in channels]
        facts.append(_calculated(radiators, exposure, limits, dbm(power, MEGAHERTZ if rated.bandwidth else None)))
        facts[-1].subject = subject
        if excess and exposure.distance is not None and facts[-1].value:
            own = _own_density(radiators, exposure.distance, limits) * linear(excess[0])
            with_measured = _density(own + limits.others * limits.at(exposure.distance))
            facts[-1].doubts = [*facts[-1].doubts, *doubts.measured_over_limit(excess[1], with_measured)]
        if antenna.aperture and not all(radiator.side for radiator in radiators):
            note = Text(
                "the aperture is too large for this gain to be credited",
                "利得に対して開口が大きすぎるため、開口は考慮しません",
            )
            facts[-1].explanation.notes = [*facts[-1].explanation.notes, note]
    return facts


def _radiator(antenna: Antenna, watts: float, frequency: float, terms: Terms) -> Radiator:
    gain, side, least = linear(antenna.gain), antenna.aperture, terms.least_aperture_efficiency
    credited = side and least and aperture_efficiency(gain, side, frequency) >= least
    return Radiator(watts, gain, frequency, side if credited else None)


def _fact(own: float, distance: float, limits: _Limits, pointer: str) -> Fact:
    """Other radios count as the density that would use the same share of our limit."""
    limit = limits.at(distance)
    fact = Fact(_density(own + limits.others * limit), pointer, limit=_density(limit))
    if limits.others >= 1:
        fact.explanation.remedy = lambda: Text(
            "the other radios alone use the whole limit: lower `exposure.other_ratios`",
            "他の無線設備だけで許容値に達しています。`exposure.other_ratios` を低減してください",
        )
    if limits.others:
        fact.explanation.details = {"own_density": _density(own)}
        fact.explanation.notes = [
            Text(
                "the value is our own {own} and {share} of the limit for other radios",
                "値は自局の {own} に、他の無線設備の分として許容値の {share} を加えたものです",
                own=_density(own),
                share=Quantity(100 * limits.others, Dimension.PERCENT),
            )
        ]
    return fact


def _own_density(radiators: list[Radiator], distance: float, limits: _Limits) -> float:
    density = max(radiator.density(distance) for radiator in radiators)
    if limits.near_body and limits.near_body.area and limits.is_near(distance):
        # No more than the whole power can cross the area over which the law averages.
        return min(density, 1000 * max(radiator.watts for radiator in radiators) / limits.near_body.area)
    return density


def _just_beyond(own: float, distance: float, limits: _Limits) -> list[Doubt]:
    """`own` is the density where the laxer limit near the body ends."""
    if not (limits.near_body and limits.is_near(distance)):
        return []
    total = _density(own + limits.others * limits.far)
    return doubts.beyond_20_cm(limits.near_body.distance, total, _density(limits.far))


def _calculated(radiators: list[Radiator], exposure: Exposure, limits: _Limits, rated: Quantity) -> Fact:
    pointer, distance = "/exposure/distance", exposure.distance
    own = math.inf if distance is None else _own_density(radiators, distance, limits)
    safe = max(map(limits.compliance_distance, radiators)) if limits.others < 1 else None
    if distance is None:
        fact = missing(pointer)
    elif own == math.inf:
        fact = Fact(None, pointer, doubts=doubts.near_body(None))
    else:
        fact = _fact(own, distance, limits, pointer)
        if safe is not None:
            room = decibels(limits.at(distance) * (1 - limits.others) / own)
            fact.explanation.remedy = lambda: Text(
                "keep people {distance} away, or lower the rated power to {power}",
                "人体との距離を {distance} 以上とするか、空中線電力を {power} 以下にしてください",
                distance=metres(safe).rounded_up(),
                power=rated._replace(value=rated.value + room).rounded_down(),
            )
        if limits.near_body and limits.is_near(distance) and safe is not None:
            at_edge = max(radiator.density(limits.near_body.distance) for radiator in radiators)
            total = _density(own + limits.others * limits.at(distance))
            fact.doubts = doubts.near_body(total) + _just_beyond(at_edge, distance, limits)
    if safe is not None:
        fact.explanation.details = {**(fact.explanation.details or {}), "compliance_distance": metres(safe)}
    return fact


FACTS = {
    "power_density": FactType(
        _power_density,
        Dimension.POWER_DENSITY,
        Text(
            "P·G / (40πR²) at `exposure.distance`, or an aperture's near field, or `exposure.measured`",
            "`exposure.distance` における P·G / (40πR²)、開口面の近傍界の値、又は `exposure.measured`",
        ),
        ("bandwidth_method", "at_most"),
        reads="exposure",
    )
}
