"""What a laboratory worked out from carriers, powers and bandwidths, each with the law that it is held to."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from compliance.base.facts import per_megahertz
from compliance.base.parts import Outcome
from compliance.evidence.entries import over_dipole
from compliance.evidence.results.review import FEEDS, Reviewed, about
from compliance.evidence.results.rounding import Span, span_of
from compliance.evidence.results.rows import OwnRow
from compliance.evidence.results.sums import Claim
from compliance.kinds.transmitter.model import Transmitter
from compliance.quantities import Dimension, Quantity, decibels, power_sum

_RATINGS = {"rated_power", "rated_level", "eirp_level"}

PortSet = Mapping[str | None, Sequence[OwnRow]]


class Measured(NamedTuple):
    """The rows of one channel and voltage, with the indices of the objects of `channels` that they became."""

    frequency: float
    rows: Sequence[OwnRow]
    port_sets: Sequence[PortSet]
    objects: range


def outcomes_of(measured: Measured, column: str, outcomes: Sequence[Outcome]) -> list[int]:
    """Those that a column of these rows fed. Failing that, the nearest in kind."""
    fed = FEEDS.get(column, FEEDS["occupied_bandwidth"])
    alike = about(outcomes, fed[:1]) if any(fed[0] in each.facts for each in outcomes) else about(outcomes, fed)
    pointers = tuple(f"/channels/{index}/" for index in measured.objects)
    return [index for index in alike if outcomes[index].pointer.startswith(pointers)] or alike


def claims_of(transmitter: Transmitter, groups: Sequence[Measured], outcomes: Sequence[Outcome]) -> Iterator[Reviewed]:
    rated = transmitter.power.rated if transmitter.power else None
    most = _most_rated(rated, outcomes)
    for measured in groups:
        totals = {own: total for ports in measured.port_sets for own, total in _totals(ports)}
        for column in sorted({column for own in measured.rows for column in own.row.sums} - {"level"}):
            indices = outcomes_of(measured, column, outcomes)
            allowed = _allowed(column, [outcomes[index] for index in indices])
            for own in (each for each in measured.rows if column in each.row.sums):
                claim = Claim(column, own.row.figures[column], own.row.sums[column])
                if column == "carrier":
                    claim = claim._replace(nominal=measured.frequency)
                elif column == "power" and rated:
                    claim = _of_a_power(claim, totals.get(own), rated, transmitter)
                yield Reviewed(own, claim, partial(_law, claim, allowed, most), indices)


def _totals(ports: PortSet) -> Iterator[tuple[OwnRow, Span]]:
    """For each row of several ports, the least and the most that their sum may be."""
    if len(ports) > 1:
        spans = [[span_of(own.row.figures["power"]) for own in rows] for rows in ports.values()]
        total = power_sum(min(each)[0] for each in spans), power_sum(max(each)[1] for each in spans)
        yield from ((own, total) for rows in ports.values() for own in rows)


def _of_a_power(claim: Claim, total: Span | None, rated: Quantity, transmitter: Transmitter) -> Claim:
    """The laboratory may have added the ports, allowed for the duty, or taken off the antenna's gain."""
    power, measured = transmitter.power, claim.figure.quantity
    assert power is not None
    shifts = {0.0, -decibels(power.duty or 1)}
    if power.plane != "port":
        gains = [antenna.gain for antenna in transmitter.antennas or ()]
        shifts |= {shift + over_dipole(power.plane) - gain for shift in shifts for gain in gains}
    own = span_of(claim.figure)
    spans = [(low + shift, high + shift) for low, high in filter(None, (own, total)) for shift in sorted(shifts)]
    nominal = per_megahertz(rated) - (per_megahertz(measured) - measured.value)
    return claim._replace(nominal=nominal, others=[span for span in spans if span != own])


def _allowed(column: str, outcomes: Sequence[Outcome]) -> Span | None:
    """The lowest and the highest value that the law allows, in the unit of the column's fact."""
    for outcome in (each for each in outcomes if column in FEEDS and FEEDS[column][0] in each.facts):
        if spans := outcome.intervals:
            return min(span.low for span in spans), max(span.high for span in spans)
        if limit := outcome.written_limit or outcome.limit:
            return (limit.value, math.inf) if column == "bandwidth_10db" else (-math.inf, limit.value)
    return None


def _most_rated(rated: Quantity | None, outcomes: Sequence[Outcome]) -> Quantity | None:
    """The law's limit on the rating."""
    limits = (each.written_limit for each in outcomes if _RATINGS.intersection(each.facts) and each.written_limit)
    return next((each for each in limits if rated and bool(each.bandwidth) == bool(rated.bandwidth)), None)


def _law(claim: Claim, allowed: Span | None, most_rated: Quantity | None, like: Quantity) -> list[Span]:
    nominal, dimension = claim.nominal, like.dimension
    if allowed is None:
        return []
    low, high = allowed
    if claim.column not in ("carrier", "power"):
        return [allowed] if dimension is Dimension.FREQUENCY else []
    if nominal is None:
        return []
    if claim.column == "carrier":
        scale = {Dimension.PPM: 1.0, Dimension.PERCENT: 1e-4, Dimension.FREQUENCY: nominal / 1e6}.get(dimension)
        centre = nominal if dimension is Dimension.FREQUENCY and abs(like.value) > nominal / 2 else 0.0
        return [(centre + low * scale, centre + high * scale)] if scale else []
    if dimension is Dimension.PERCENT:
        return [allowed]
    low, high = (decibels(max(1 + end / 100, 0.0)) for end in allowed)
    if dimension is Dimension.DECIBELS:
        return [(low, high)]
    # A limit in watts is the law's on the rating, or the rating with its tolerance.
    if dimension is Dimension.POWER and most_rated and most_rated.bandwidth == claim.figure.quantity.bandwidth:
        return [(-math.inf, most_rated.value), (nominal + low, nominal + high)]
    return []
