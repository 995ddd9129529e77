"""Gives each of the laboratory's sums to the measured figure that it was worked out from."""

from collections.abc import Mapping
from typing import NamedTuple

from compliance.quantities import Dimension
from compliance.readers.results.rows import Figure, Label, Limit, Sums, Verdict


class Sum(NamedTuple):
    place: int
    column: str
    value: Figure | Limit | Label  # a verdict's label is "pass" or "fail"


def share_out(sums: list[Sum], measured: Mapping[int, str]) -> dict[str, Sums]:
    """A sum belongs to the nearest measured column on its left that its unit suits, or else on its right."""
    shared: dict[str, Sums] = {}
    since = -1
    for place, column, value in sums:
        if isinstance(value, Label):
            owners = {name for at, name in measured.items() if since < at < place} or set(measured.values())
            since = place
            for name in owners:
                verdict = Verdict(value.text == "pass", len(owners) > 1, value.cell)
                shared[name] = shared.get(name, Sums())._replace(verdict=verdict)
        elif owner := _find_owner(place, value, measured):
            rated, deviations, limits, margins, judged = shared.get(owner) or Sums()
            if isinstance(value, Limit):
                limits += (value,)
            elif column == "rated":
                rated = value
            elif column == "deviation":
                deviations += (value,)
            else:
                margins += (value,)
            shared[owner] = Sums(rated, deviations, limits, margins, judged)
    return shared


def _find_owner(place: int, value: Figure | Limit, measured: Mapping[int, str]) -> str | None:
    if len(measured) == 1:
        return next(iter(measured.values()))
    figure = (value.high or value.low) if isinstance(value, Limit) else value
    nearest = sorted(measured, key=lambda at: (at > place, abs(at - place)))
    suited = [measured[at] for at in nearest if figure and _suits(figure.quantity.dimension, measured[at])]
    if isinstance(value, Limit) and value.low is None and "occupied_bandwidth" in suited:
        # The spreading bandwidth has a lower limit, so an upper one after both is the occupied bandwidth's.
        suited = [name for name in suited if name != "spreading_bandwidth"]
    return next(iter(suited), None)


def _suits(dimension: Dimension, column: str) -> bool:
    if dimension is Dimension.PPM:
        return column == "carrier"
    return (dimension is Dimension.FREQUENCY) != (column in ("power", "level"))
