"""The laboratory's own sums on one measured figure, against ours and against the law.

Every figure stands for the span that its rounding allows. Where a sum may fairly have been made in several ways, as
from one port or from all, it is wrong only if it fits none of them.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from compliance.base.doubts import Doubt
from compliance.evidence.results.rounding import Span, is_in_decibels, meet, printed_span, span_of
from compliance.quantities import Dimension, Quantity, decibels, linear
from compliance.readers.results import Figure, Limit, Sums

_LEAST = ("bandwidth_10db", "spreading_bandwidth", "lower_edge")  # a lone limit on these is a lower one
_RATIOS = (Dimension.PERCENT, Dimension.DECIBELS)
_SLACK = 1e-9

# The law's lowest and highest value, in the terms of a quantity: once for each fair way to state them.
Law = Callable[[Quantity], Sequence[Span]]


class Claim(NamedTuple):
    """A measured figure, with what the laboratory made of it."""

    column: str
    figure: Figure
    sums: Sums
    nominal: float | None = None  # the channel's frequency, or the rating in dBm
    others: Sequence[Span] = ()  # what else the sums may have started from
    rbw: float | None = None


def check_sums(claim: Claim, law: Law) -> Iterator[Doubt]:
    """Each doubt's pointer is the address of its cell."""
    sums = claim.sums
    if sums.rated or sums.deviations:
        yield from _check_rating_and_deviation(claim)
    yield from _check_addition(claim)
    limits = _limits(claim)
    for limit in limits:
        yield from _check_limit(limit, law)
    for margin in sums.margins:
        yield from _check_margin(claim, margin, limits, law)
    if sums.verdict and sums.verdict.passed:
        for limit in limits:
            if is_beyond(claim, limit) and (ours := _shown(claim, limit)):
                yield Doubt("verdict-differs", sums.verdict.cell, ours)
                break


def may_fail(claim: Claim) -> bool:
    """Whether the row's own figures can explain a fail."""
    return any(is_beyond(claim, limit, surely=False) for limit in _limits(claim))


def wrong_fail(claim: Claim, cell: str) -> Doubt:
    values = next(filter(None, (_shown(claim, limit) for limit in _limits(claim))), None)
    return Doubt("verdict-differs", cell, values or {}, "of_a_fail" if values else "unexplained")


def is_beyond(claim: Claim, limit: Limit, surely: bool = True) -> bool:
    """`surely`: however it was rounded and worked out. Otherwise: in at least one way."""
    low, high = (end.quantity.value if end else side * math.inf for end, side in ((limit.low, -1), (limit.high, 1)))
    spans = _as(claim, _end(limit).quantity)
    if surely:
        return bool(spans) and not any(meet(span, (low, high)) for span in spans)
    return any(least <= low or most >= high for least, most in spans)


def _end(limit: Limit) -> Figure:
    end = limit.high or limit.low
    assert end is not None
    return end


def _limits(claim: Claim) -> Sequence[Limit]:
    """With the side that a bare number leaves open."""
    if claim.column == "level":
        return claim.sums.limits
    limits = []
    for limit in claim.sums.limits:
        low, high, cell = limit
        if high and not low and claim.column in _LEAST:
            limit = Limit(high, None, cell)
        elif high and not low and claim.column == "carrier" and not _is_absolute(claim, high.quantity):
            opposite = high.quantity._replace(value=-high.quantity.value)
            limit = Limit(high._replace(number=-high.number, quantity=opposite, text=f"-{high.text}"), high, cell)
        elif low and high and claim.column == "occupied_bandwidth" and low.quantity.value > claim.figure.quantity.value:
            continue  # the band in which it must lie
        limits.append(limit)
    return limits


def _is_absolute(claim: Claim, like: Quantity) -> bool:
    """Whether a figure is a value like the measured one, rather than a deviation."""
    is_offset = claim.column == "carrier" and abs(like.value) < claim.figure.quantity.value / 2
    return like.dimension is claim.figure.quantity.dimension and not is_offset


def _as(claim: Claim, like: Quantity) -> list[Span]:
    """The measurement in the terms of another figure. Empty if the two cannot be compared."""
    spans, nominal = [span_of(claim.figure), *claim.others], claim.nominal
    if _is_absolute(claim, like):
        own = claim.figure.quantity.bandwidth or claim.rbw
        if like.bandwidth and own and own != like.bandwidth:
            shift = decibels(like.bandwidth / own)
            spans += [(low + shift, high + shift) for low, high in spans]
        return spans if claim.column != "power" or bool(like.bandwidth) == bool(own) else []
    if nominal is None:
        return []
    if claim.column == "carrier":
        scales = {Dimension.FREQUENCY: 1.0, Dimension.PPM: 1e6 / nominal, Dimension.PERCENT: 100 / nominal}
        scale = scales.get(like.dimension)
        return [((low - nominal) * scale, (high - nominal) * scale) for low, high in spans] if scale else []
    if like.dimension is Dimension.PERCENT:
        return [(100 * linear(low - nominal) - 100, 100 * linear(high - nominal) - 100) for low, high in spans]
    return [(low - nominal, high - nominal) for low, high in spans] if like.dimension in _RATIOS else []


def _in_unit_of(figure: Figure, value: float) -> str:
    """A value in its dimension's own unit, printed like a figure."""
    own, dimension, _ = figure.quantity
    if not dimension.logarithmic:
        if not figure.number:
            return str(Quantity(value, dimension))
        number = value * figure.number / own
    elif is_in_decibels(figure):
        number = value + figure.number - own
    else:
        number = figure.number * linear((value - own) / (1 if dimension is Dimension.POWER else 2))
    return f"{number:.{9 if abs(number) >= 1000 else 4}g} {figure.unit}"


def _shown(claim: Claim, limit: Limit) -> dict[str, str]:
    end = _end(limit)
    if not (spans := _as(claim, end.quantity)):
        return {}
    middle = sum(spans[0]) / 2
    value = claim.figure.text if _is_absolute(claim, end.quantity) else _in_unit_of(end, middle)
    return {"value": value, "limit": (limit.low if limit.low and middle < limit.low.quantity.value else end).text}


def _check_rating_and_deviation(claim: Claim) -> Iterator[Doubt]:
    rated, nominal, measured = claim.sums.rated, claim.nominal, claim.figure.quantity
    if nominal is None:
        return
    if rated and rated.quantity.dimension is measured.dimension:
        # A heading often leaves "/MHz" off the rating, so only a stated bandwidth is converted.
        shift = decibels(1e6 / rated.quantity.bandwidth) if rated.quantity.bandwidth else 0.0
        if not meet(span_of(rated), (nominal - shift, nominal - shift)):
            values = {"stated": rated.text, "ours": _in_unit_of(rated, nominal - shift)}
            yield Doubt("sum-differs", rated.cell, values, "of_rating")
            claim = claim._replace(nominal=rated.quantity.value + shift)  # one mistake is reported once
    for deviation in claim.sums.deviations:
        spans = [] if _is_absolute(claim, deviation.quantity) else _as(claim, deviation.quantity)
        if spans and not any(meet(span, span_of(deviation)) for span in spans):
            values = {"stated": deviation.text, "ours": _in_unit_of(deviation, sum(spans[0]) / 2)}
            yield Doubt("sum-differs", deviation.cell, values)
            return


def _check_addition(claim: Claim) -> Iterator[Doubt]:
    """A result in another kind of unit took a constant that the table does not show, and is not checked."""
    if not claim.sums.addition:
        return
    (reading, added, rounding), result = claim.sums.addition, claim.figure
    kinds = reading.quantity.dimension, result.quantity.dimension
    if reading.below or result.below or (kinds[0] is not kinds[1] and kinds != (Dimension.VOLTAGE, Dimension.FIELD)):
        return
    own, wanted = reading.quantity.bandwidth or claim.rbw, result.quantity.bandwidth
    shifts = (added, added + decibels(wanted / own)) if own and wanted else (added,)
    low, high = span_of(reading)
    if not any(meet((low + shift - rounding, high + shift + rounding), span_of(result)) for shift in shifts):
        values = {"stated": result.text, "ours": _in_unit_of(result, reading.quantity.value + added)}
        yield Doubt("sum-differs", result.cell, values, "of_result")


def _check_limit(limit: Limit, law: Law) -> Iterator[Doubt]:
    if not (ways := law(_end(limit).quantity)):
        return
    lowest, highest = min(low for low, _ in ways), max(high for _, high in ways)
    if limit.high and span_of(limit.high)[0] > highest + _SLACK:
        yield Doubt("laxer-limit", limit.cell, {"stated": limit.high.text, "ours": _in_unit_of(limit.high, ways[0][1])})
    elif limit.low and span_of(limit.low)[1] < lowest - _SLACK:
        yield Doubt("laxer-limit", limit.cell, {"stated": limit.low.text, "ours": _in_unit_of(limit.low, ways[0][0])})


def _check_margin(claim: Claim, margin: Figure, limits: Sequence[Limit], law: Law) -> Iterator[Doubt]:
    """Laboratories differ on which way round a margin is taken, so only its size is compared."""
    in_decibels = is_in_decibels(margin)
    gaps = _gaps(claim, margin, _ends(claim, margin, limits, law))
    low, high = printed_span(margin) if in_decibels else span_of(margin)
    in_watts = margin.quantity.dimension is Dimension.POWER and not in_decibels
    low, high = (linear(low), linear(high)) if in_watts else (low, high)
    if gaps and not any(meet(gap, (low, high)) or meet(gap, (-high, -low)) for gap in gaps):
        size = min((abs(sum(gap) / 2) for gap in gaps[: 2 if limits and limits[0].low else 1]), default=0.0)
        ours = f"{size:.2f} dB" if in_decibels else _in_unit_of(margin, decibels(size) if in_watts else size)
        yield Doubt("sum-differs", margin.cell, {"stated": margin.text, "ours": ours}, "of_margin")


def _ends(claim: Claim, margin: Figure, limits: Sequence[Limit], law: Law) -> list[tuple[Quantity, Span]]:
    """What a margin may have been taken from: the row's limits, and then the law's."""
    stated = [(end.quantity, span_of(end)) for limit in limits for end in (limit.high, limit.low) if end]
    like = claim.figure.quantity if is_in_decibels(margin) else margin.quantity
    return stated + [(like, (end, end)) for way in law(like) for end in reversed(way) if math.isfinite(end)]


def _gaps(claim: Claim, margin: Figure, ends: Sequence[tuple[Quantity, Span]]) -> list[Span]:
    """From the measurement to each end that the margin's unit suits."""
    in_decibels = is_in_decibels(margin)
    gaps = []
    for end, (least, most) in ends:
        if end.dimension.logarithmic if in_decibels else end.dimension is margin.quantity.dimension:
            scale = linear if end.dimension is Dimension.POWER and not in_decibels else float
            if in_decibels or scale is linear or not end.dimension.logarithmic:
                gaps += [(scale(least) - scale(high), scale(most) - scale(low)) for low, high in _as(claim, end)]
    return gaps
