"""Tables and drawings that go with a fact, as plain data. Reports decide how they look."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from compliance.quantities import Quantity
from compliance.text import Text

Cell = Text | str | float | None
Curve = Sequence[float | None]


class Table(NamedTuple):
    title: Text
    columns: Sequence[Text]
    rows: Sequence[Sequence[Cell]]
    working: bool = False  # a step of a calculation, for a reader who will redo it


class Description(NamedTuple):
    """What was declared, in words. `particulars` are names, each with its value."""

    particulars: Sequence[tuple[Text, Text]] = ()
    lists: Sequence[Table] = ()
    traces: Table | None = None


class Rating(NamedTuple):
    """A mode's line on a certificate."""

    channel_plan: str
    power: str | None  # as it was written
    category: Text


class MaskPanel(NamedTuple):
    """One segment of a mask. A curve has a level, or None, for each column between `edges`."""

    use: Text  # its mode and channel, or blank
    edges: Sequence[float]
    logarithmic: bool
    limit: float
    unit: str
    bound: Curve  # the upper bound that decided
    superseded: Curve  # what other evidence settled, where that is higher
    ports: int  # how many are summed
    worst: tuple[float, float] | None  # frequency, level
    uncovered: Sequence[tuple[float, float]]
    omitted: Sequence[tuple[float, float]]


class ChannelSpectrum(NamedTuple):
    """A channel's sweeps, in dB from the peak of each, for even columns from `low` to `high`."""

    low: float
    high: float
    curves: Sequence[Curve]
    centre: float
    occupied: tuple[float, float] | None
    ten_decibel: tuple[float, float] | None


class ExposureMap(NamedTuple):
    """Ratios on a square grid about `centre`, from north-west to south-east. Antennas and areas are in a `Plan`."""

    centre: tuple[float, float]
    half_width: float
    ratios: Sequence[Sequence[float]]
    fence: float
    floor: float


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

    role: Literal["antenna", "worst-place", "accessible", "over-limit", "undecided", "area", "boundary"]
    name: Text
    spot: Spot | None = None
    polygons: Sequence[Polygon] = ()
    figures: Mapping[str, Quantity] | None = None  # such as azimuth, height, floor and threshold

    @property
    def spots(self) -> list[Spot]:
        return [self.spot] if self.spot else [spot for outline, *_ in self.polygons for spot in outline]

    @property
    def is_endless(self) -> bool:
        return self.figure("continues_beyond") is not None

    def figure(self, key: str) -> float | None:
        return self.figures[key].value if self.figures and key in self.figures else None

    def is_on(self, floor: float | None) -> bool:
        """A feature with no floor of its own is on every floor."""
        return self.figure("floor") in (None, floor)


class Plan(NamedTuple):
    """A site from above. `origin` is its latitude and longitude, if they are declared."""

    origin: tuple[float, float] | None
    features: Sequence[Feature]


Rectangle = tuple[Spot, Spot]  # its south-west and north-east corners


class Patch(NamedTuple):
    """Even squares over an area, in rows from the south: the share of cases lost in each, or None for no receiver."""

    area: Rectangle
    lost: Sequence[Curve]


class SceneMap(NamedTuple):
    """Where a scene's victim fails: in a share of the combinations if `graded`, else in one."""

    title: Text
    room: Rectangle | None
    blocks: Sequence[Rectangle]
    patches: Sequence[Patch]
    graded: bool
    wanted: Spot | None
    interferers: Sequence[Feature]


Drawing = SceneMap | MaskPanel | ChannelSpectrum | ExposureMap | HeightProfile | Cuts | Plan
