"""Tables and drawings that go with a fact, as plain data. Reports decide how they look."""

from collections.abc import Sequence
from typing import NamedTuple

from compliance.text import Text

Cell = Text | str | float | None


class Table(NamedTuple):
    title: Text
    columns: Sequence[Text]
    rows: Sequence[Sequence[Cell]]


class MaskPanel(NamedTuple):
    """One segment of a mask. Each curve has a level, or None, for each column between `edges`."""

    use: Text  # its mode and channel, or blank
    edges: Sequence[float]
    logarithmic: bool
    limit: float
    unit: str
    curves: Sequence[Sequence[float | None]]
    worst: tuple[float, float] | None  # frequency, level
    uncovered: Sequence[tuple[float, float]]
    omitted: Sequence[tuple[float, float]]


class ExposureMap(NamedTuple):
    """Ratios on a square grid about the origin, from north-west to south-east."""

    half_width: float
    ratios: Sequence[Sequence[float]]
    emitters: Sequence[tuple[float, float]]
    worst: tuple[float, float]
    fence: float
    floor: float
    rings: Sequence[tuple[float, float]]  # where people can stand


class HeightProfile(NamedTuple):
    """Ratios to the limit on the mean, by height, at one place."""

    heights: Sequence[float]
    ratios: Sequence[float]
    mean: float
    maximum: float | None  # the ratio at which the limit on the spatial maximum is met


Drawing = MaskPanel | ExposureMap | HeightProfile
