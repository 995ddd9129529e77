"""What keeps a calculation or a measured profile from passing, or warns on its pass."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from compliance.antennas.antenna import pattern_doubt
from compliance.base import thresholds
from compliance.base.catalogue import phrase
from compliance.base.doubts import Checks, Doubt, Effect
from compliance.base.facts import db, hertz, metres
from compliance.kinds.station.calculation import Calculation
from compliance.kinds.station.places import place_words, share
from compliance.kinds.station.site import clearance_of_length
from compliance.physics.places import Area
from compliance.physics.search import VERDICT_TOLERANCE, worst_place
from compliance.quantities.quantity import DECIBEL_TOLERANCE
from compliance.text import joined

_RAISED = re.compile(r"\b(roof(top)?s?|balcon(y|ies))\b|屋上|バルコニー|ベランダ", re.IGNORECASE)


class MeasuredFrequency(NamedTuple):
    """What the profiles of one place hold at one frequency."""

    pointer: str
    frequency: float
    missing_heights: Sequence[float]
    needs_both_fields: bool = False
    shortfall: float = 0.0  # dB under the calculation, at the height where it comes closest


checks = Checks[Calculation]()
profile_checks = Checks[MeasuredFrequency]()


@checks.register
def pattern_implausible(calculation: Calculation) -> Iterator[Doubt]:
    if not calculation.passes and (flawed := [each for each in calculation.layout.antennas if each.flaws]):
        claimed = calculation.layout.as_claimed().scaled(1 / calculation.limit)
        if worst_place(claimed, calculation.areas, verdict_only=True).ratio <= 1:
            yield pattern_doubt(flawed)


@checks.register
def near_field(calculation: Calculation) -> Iterator[Doubt]:
    if calculation.passes and (near := calculation.near):
        bound, place = share(near.ratio * calculation.limit), place_words(*near.east_and_north, near.floor)
        yield Doubt("near-field", "/accessible", {"place": place, "bound": bound}, instead=[bound])


@checks.register
def formula_too_high(calculation: Calculation) -> Iterator[Doubt]:
    """A fail stands if any one place is over the limit both by the formula and by the bound."""
    if calculation.passes or not any(source.far_field for source in calculation.scaled.sources):
        return
    if calculation.station.installation == "buried":  # its coefficient was fitted to the formula, close by
        return
    site, worst = calculation.scaled, calculation.worst
    there = float(replace(site, near_field=True).ratio(worst.place)[0])
    if there > 1:
        return
    both = worst_place(replace(site, near_field=True, lesser=True), calculation.areas, verdict_only=True)
    if both.ratio <= 1 and both.bound <= VERDICT_TOLERANCE:
        values = {"place": place_words(*worst.east_and_north, worst.floor), "bound": share(there * calculation.limit)}
        yield Doubt("near-field", "/accessible", values, "formula_too_high", own_effect=Effect.PREVENTS_VERDICT)


@checks.register
def floor_missing(calculation: Calculation) -> Iterator[Doubt]:
    for index, place in enumerate(calculation.station.accessible or ()):
        if "floor" not in place.model_fields_set and _RAISED.search(place.name or ""):
            yield Doubt("floor-missing", f"/accessible/{index}")


@checks.register
def exceeded_beyond_the_places(calculation: Calculation) -> Iterator[Doubt]:
    if calculation.verdict_only or not calculation.passes:  # a warning is then not worth a search
        return
    outermost: dict[float, float] = {}
    for area in calculation.layout.areas:
        reach = math.inf if area.polygon and area.floor > 0 else area.outer  # a raised floor ends at its outline
        outermost[area.floor] = max(reach, outermost.get(area.floor, 0))
    beyond = [Area(radius, math.inf, floor) for floor, radius in outermost.items() if radius < math.inf]
    if beyond and (worst := worst_place(calculation.scaled, beyond, verdict_only=True)).ratio > 1:
        values = {"floor": metres(worst.floor), "radius": metres(outermost[worst.floor])}
        yield Doubt("places-left-out", "/accessible", values)


@checks.register
def antenna_below_every_floor(calculation: Calculation) -> Iterator[Doubt]:
    lowest = min(area.floor for area in calculation.layout.areas)
    for index, source in enumerate(calculation.scaled.sources):
        if 0 <= source.z < lowest:
            yield Doubt("places-left-out", f"/emitters/{index}/position", wording="below_every_floor")
            return


@checks.register
def reactive_field(calculation: Calculation) -> Iterator[Doubt]:
    site = calculation.scaled
    for index, (emitter, source) in enumerate(zip(calculation.station.emitters or (), site.sources, strict=True)):
        is_wire = emitter.length is None and emitter.frequency < thresholds.WIRES_BELOW
        reach = source.wavelength * (1 / (2 * math.pi) + (0.25 if is_wire else 0))
        if any(clearance_of_length(site, source, emitter.tilt, area) < reach for area in calculation.areas):
            values = {"reach": metres(reach).rounded_up()}
            yield Doubt("reactive-field", f"/emitters/{index}", values, "wire" if is_wire else "message")
            return


@checks.register
def unfinished_search(calculation: Calculation) -> Iterator[Doubt]:
    if calculation.passes and calculation.bound > VERDICT_TOLERANCE:
        near = calculation.near
        if not (near and near.ratio > 1):
            yield Doubt("unfinished-search", "/accessible", {"bound": share(calculation.bound * calculation.limit)})


@checks.register
def unread_coefficient(calculation: Calculation) -> Iterator[Doubt]:
    largest, feared = calculation.largest_coefficient, calculation.feared_coefficient
    if feared and largest is not None and largest < feared - DECIBEL_TOLERANCE:
        yield Doubt("unread-coefficient", "/correction", {"largest": db(largest).rounded_down(), "feared": db(feared)})


@profile_checks.register
def implausibly_low(measured: MeasuredFrequency) -> Iterator[Doubt]:
    if measured.shortfall >= thresholds.IMPLAUSIBLY_LOW:
        yield Doubt("implausible-value", measured.pointer, {"gap": thresholds.IMPLAUSIBLY_LOW})


@profile_checks.register
def partial_profile(measured: MeasuredFrequency) -> Iterator[Doubt]:
    if measured.missing_heights:
        values = {
            "frequency": hertz(measured.frequency),
            "fields": phrase("partial-profile", "both_fields") if measured.needs_both_fields else "",
            "heights": joined(str(metres(height)) for height in measured.missing_heights),
        }
        yield Doubt("partial-profile", measured.pointer, values)
