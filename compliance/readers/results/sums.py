"""Gives each of the laboratory's sums to the measured figure that it was worked out from."""

from collections.abc import Container, Mapping
from functools import lru_cache
from typing import NamedTuple

from compliance.quantities import Dimension
from compliance.readers.results.rows import Figure, Label, Limit, Sums, Verdict

_NONE = Sums()


class Sum(NamedTuple):
    place: int
    column: str
    value: Figure | Limit | Label  # a verdict's label is "pass" or "fail"


def share_out(
    sums: list[Sum], measured: Mapping[int, str], filled: Container[str]
) -> tuple[dict[str, Sums], list[Sum]]:
    """The sums of each measured column that is `filled`, and those that are left over.

    A sum belongs to the nearest measured column on its left that its unit suits, or else on its right. A verdict
    belongs to all since the verdict before it.
    """
    shared: dict[str, Sums] = {}
    alone = []
    since = -1
    for each in sums:
        place, column, value = each
        if isinstance(value, Label):
            names = [name for at, name in measured.items() if since < at < place] or measured.values()
            owners, since = {name for name in names if name in filled}, place
            for name in owners:
                verdict = Verdict(value.text == "pass", len(owners) > 1, value.cell)
                shared[name] = shared.get(name, _NONE)._replace(verdict=verdict)
            if not owners:
                alone.append(each)
        elif (owner := _find_owner(place, column, value, measured)) in filled:
            shared[owner] = _add(shared.get(owner, _NONE), column, value)
        else:
            alone.append(each)
    return shared, alone


def _add(sums: Sums, column: str, value: Figure | Limit) -> Sums:
    rated, deviations, limits, margins, verdict, _ = sums
    if isinstance(value, Limit):
        limits += (value,)
    elif column == "rated":
        rated = value
    elif column == "deviation":
        deviations += (value,)
    else:
        margins += (value,)
    return Sums(rated, deviations, limits, margins, verdict)


def _find_owner(place: int, column: str, value: Figure | Limit, measured: Mapping[int, str]) -> str:
    figure = (value.high or value.low) if isinstance(value, Limit) else value
    assert figure
    is_upper_limit = isinstance(value, Limit) and value.low is None
    return _choose(place, column, figure.quantity.dimension, is_upper_limit, tuple(measured.items()))


@lru_cache(maxsize=256)
def _choose(
    place: int, column: str, dimension: Dimension, is_upper_limit: bool, measured: tuple[tuple[int, str], ...]
) -> str:
    nearest = sorted(measured, key=lambda each: (each[0] > place, abs(each[0] - place)))
    suited = [name for _, name in nearest if _suits(column, dimension, name)]
    if is_upper_limit and "occupied_bandwidth" in suited:
        # The spreading bandwidth has a lower limit, so an upper one after both is the occupied bandwidth's.
        suited = [name for name in suited if name != "spreading_bandwidth"]
    return next(iter(suited), "")


def _suits(column: str, dimension: Dimension, measured: str) -> bool:
    if dimension is Dimension.PPM or (dimension is Dimension.FREQUENCY and column == "deviation"):
        return measured == "carrier"
    return (dimension is Dimension.FREQUENCY) != (measured in ("power", "level"))
