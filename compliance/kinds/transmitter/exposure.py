"""The power density that a device puts on a body."""

import math
from functools import partial
from typing import NamedTuple

from compliance.base.doubts import Doubt
from compliance.base.facts import (
    MEGAHERTZ,
    Explanation,
    Fact,
    FactType,
    Question,
    dbm,
    metres,
    need,
    not_declared,
    term,
)
from compliance.kinds.transmitter.checks import BodyExposure, exposure_checks
from compliance.kinds.transmitter.extents import extents
from compliance.kinds.transmitter.model import Antenna, Exposure, NearBody, Terms, Transmitter
from compliance.kinds.transmitter.ratings import antennas, level
from compliance.physics.exposure import Radiator, aperture_efficiency
from compliance.quantities import Dimension, Quantity, decibels, equal, linear
from compliance.text import Text

_OTHERS_USE_ALL = Text(
    "the other radios alone use the whole limit: lower `exposure.other_ratios`",
    "他の無線設備だけで許容値に達しています。`exposure.other_ratios` を低減してください",
)
_APERTURE_IGNORED = Text(
    "the aperture is too large for this gain to be credited", "利得に対して開口が大きすぎるため、開口は考慮しません"
)


class _Limits(NamedTuple):
    far: float
    near_body: NearBody | None
    others: float  # the share of their limits that other radios use

    def is_near(self, distance: float) -> bool:
        near = self.near_body
        return near is not None and (distance < near.distance or equal(distance, near.distance))

    def at(self, distance: float) -> float:
        return self.near_body.limit if self.near_body and self.is_near(distance) else self.far

    def with_others(self, own: float, distance: float) -> Quantity:
        """Other radios count as the density that would use the same share of our limit."""
        return _density(own + self.others * self.at(distance))

    def compliance_distance(self, radiator: Radiator) -> float:
        distance = radiator.compliance_distance(self.far * (1 - self.others))
        return radiator.compliance_distance(self.at(distance) * (1 - self.others))


def _density(value: float) -> Quantity:
    return Quantity(value, Dimension.POWER_DENSITY)


class _Calculation(NamedTuple):
    """For one antenna. `own` is None without a distance, or where no formula holds."""

    radiators: list[Radiator]  # one for each channel
    distance: float | None
    own: float | None
    limits: _Limits
    rated: Quantity
    ignores_aperture: bool


def _power_density(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    exposure = need(transmitter.exposure, "/exposure")
    limits = _Limits(term(question.limit).value, question.terms.near_body, sum(exposure.other_ratios or ()))
    if exposure.measured is not None:
        return [_measured(exposure.measured, exposure, limits)]

    declared, distance = need(transmitter.power, "/power").rated, exposure.distance
    rated = dbm(level(declared, declared.bandwidth is not None, "/power/rated"), declared.bandwidth and MEGAHERTZ)
    channels = []
    for row, extent in extents(transmitter, question):
        if rated.bandwidth and extent.occupied is None:
            return [row.missing("occupied_bandwidth")._replace(subject=None)]
        width = extent.occupied / MEGAHERTZ if rated.bandwidth and extent.occupied else 1
        channels.append((linear(rated.value - 30) * width * exposure.duty, row.channel.frequency))
    facts = []
    for antenna, _, subject in antennas(transmitter):
        radiators = [_radiator(antenna, watts, frequency, question.terms) for watts, frequency in channels]
        own = math.inf if distance is None else _own_density(radiators, distance, limits)
        ignores_aperture = bool(antenna.aperture) and not all(radiator.side for radiator in radiators)
        calculation = _Calculation(
            radiators, distance, None if own == math.inf else own, limits, rated, ignores_aperture
        )
        facts.append(_calculated(calculation, subject))
    return facts


def _radiator(antenna: Antenna, watts: float, frequency: float, terms: Terms) -> Radiator:
    gain, side, least = linear(antenna.gain), antenna.aperture, terms.least_aperture_efficiency
    credited = side and least and aperture_efficiency(gain, side, frequency) >= least
    return Radiator(watts, gain, frequency, side if credited else None)


def _own_density(radiators: list[Radiator], distance: float, limits: _Limits) -> float:
    density = max(radiator.density(distance) for radiator in radiators)
    if limits.near_body and limits.near_body.area and limits.is_near(distance):
        # No more than the whole power can cross the area over which the law averages.
        return min(density, 1000 * max(radiator.watts for radiator in radiators) / limits.near_body.area)
    return density


def _measured(own: float, exposure: Exposure, limits: _Limits) -> Fact:
    distance, doubts = need(exposure.distance, "/exposure/distance"), []
    if limits.near_body and limits.is_near(distance):
        # Even in a near field the density falls about as fast as 1 / R.
        doubts = _near_body_doubts(None, own * (distance / limits.near_body.distance), limits)
    return Fact(
        limits.with_others(own, distance),
        "/exposure/measured",
        limit=_density(limits.at(distance)),
        doubts=doubts,
        uncertainty=exposure.uncertainty or 0.0,
        explain=partial(_explain_others, own, limits),
    )


def _calculated(calculation: _Calculation, subject: Text) -> Fact:
    pointer, explain = "/exposure/distance", partial(_explain, calculation)
    distance, own, limits = calculation.distance, calculation.own, calculation.limits
    if distance is None or own is None:
        doubts = not_declared(pointer) if distance is None else [Doubt("near-body", pointer, wording="touching")]
        return Fact(None, pointer, subject, doubts=doubts, explain=explain)
    total, doubts = limits.with_others(own, distance), []
    if limits.near_body and limits.is_near(distance) and limits.others < 1:
        at_edge = max(radiator.density(limits.near_body.distance) for radiator in calculation.radiators)
        doubts = _near_body_doubts(total, at_edge, limits)
    return Fact(total, pointer, subject, limit=_density(limits.at(distance)), doubts=doubts, explain=explain)


def _near_body_doubts(calculated: Quantity | None, own_at_edge: float, limits: _Limits) -> list[Doubt]:
    just_beyond = _density(own_at_edge + limits.others * limits.far)
    return exposure_checks.run(
        BodyExposure(term(limits.near_body).distance, calculated, just_beyond, _density(limits.far))
    )


def _explain_others(own: float, limits: _Limits) -> Explanation:
    if not limits.others:
        return Explanation()
    note = Text(
        "the value is our own {own} and {share} of the limit for other radios",
        "値は自局の {own} に、他の無線設備の分として許容値の {share} を加えたものです",
        own=_density(own),
        share=Quantity(100 * limits.others, Dimension.PERCENT),
    )
    remedy = (lambda: _OTHERS_USE_ALL) if limits.others >= 1 else None
    return Explanation(remedy=remedy, details={"own_density": _density(own)}, notes=[note])


def _explain(calculation: _Calculation) -> Explanation:
    own, limits = calculation.own, calculation.limits
    shared = Explanation() if own is None else _explain_others(own, limits)
    notes = [*shared.notes, _APERTURE_IGNORED] if calculation.ignores_aperture else shared.notes
    if limits.others >= 1:
        return shared._replace(notes=notes)
    safe = metres(max(map(limits.compliance_distance, calculation.radiators)))
    remedy = None if own is None else partial(_remedy, calculation, safe)
    return Explanation(remedy=remedy, details={**(shared.details or {}), "compliance_distance": safe}, notes=notes)


def _remedy(calculation: _Calculation, safe: Quantity) -> Text:
    limits, rated = calculation.limits, calculation.rated
    assert calculation.distance is not None
    assert calculation.own is not None
    headroom = decibels(limits.at(calculation.distance) * (1 - limits.others) / calculation.own)
    return Text(
        "keep people {distance} away, or lower the rated power to {power}",
        "人体との距離を {distance} 以上とするか、空中線電力を {power} 以下にしてください",
        distance=safe.rounded_up(),
        power=rated._replace(value=rated.value + headroom).rounded_down(),
    )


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
