"""What a printed figure may have been before it was rounded."""

from compliance.quantities import Dimension, decibels, parse
from compliance.readers.results import Figure

Span = tuple[float, float]

_SLACK = 1e-9


def printed_span(figure: Figure) -> Span:
    """In the unit that it was printed in."""
    return figure.number - figure.step / 2, figure.number + figure.step / 2


def span_of(figure: Figure) -> Span:
    """In its dimension's own unit. 8.62 mW stands for anything from 9.353 to 9.358 dBm."""
    value, dimension, _ = figure.quantity
    half = figure.step / 2
    if not dimension.logarithmic:
        half *= abs(value / figure.number) if figure.number else _scale_of(figure)
    elif not is_in_decibels(figure):
        share, factor = half / figure.number, 1 if dimension is Dimension.POWER else 2
        return value + factor * decibels(1 - share), value + factor * decibels(1 + share)
    return value - half, value + half


def is_in_decibels(figure: Figure) -> bool:
    return figure.unit[:2].lower() == "db"


def meet(first: Span, second: Span) -> bool:
    slack = _SLACK * min(1.0, max(map(abs, second)))
    return first[0] <= second[1] + slack and second[0] <= first[1] + slack


def _scale_of(figure: Figure) -> float:
    return parse(f"1 {figure.unit}", figure.quantity.dimension).value
