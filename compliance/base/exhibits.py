"""Tables and drawings that go with a fact, as plain data. Reports decide how they look."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from compliance.quantities import Quantity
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


class Cuts(NamedTuple):
    """An antenna's two cuts, untilted: dB under `gain` at each whole degree, clockwise or downward from the front."""

    name: Text
    gain: float
    horizontal: Sequence[float]
    vertical: Sequence[float]
    credited: bool


Spot = tuple[float, float]  # m east and north of the origin
Polygon = Sequence[Sequence[Spot]]  # its outline, then its holes


class Feature(NamedTuple):
    """One thing on a plan: a `spot`, or some `polygons`. `figures` are what a map's reader may look up."""

    role: Literal["antenna", "worst-place", "accessible", "over-limit", "area", "boundary"]
    name: Text
    spot: Spot | None = None
    polygons: Sequence[Polygon] = ()
    figures: Mapping[str, Quantity] | None = None  # such as azimuth, height, floor and threshold


class Plan(NamedTuple):
    """A site from above. `origin` is its latitude and longitude, if they are declared."""

    origin: tuple[float, float] | None
    features: Sequence[Feature]


Drawing = MaskPanel | ExposureMap | HeightProfile | Cuts | Plan
