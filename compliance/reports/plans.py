"""What the formats that show a plan share."""

import math
from collections.abc import Sequence
from itertools import cycle
from typing import NamedTuple

from compliance.base.figures import Feature, Plan, Spot
from compliance.engine.report import Result
from compliance.text import Text

ROLES = {
    "antenna": Text("antenna", "空中線"),
    "worst-place": Text("worst place", "最悪地点"),
    "accessible": Text("accessible", "立入可能"),
    "over-limit": Text("over the limit", "基準値超過"),
    "undecided": Text("search ran out", "探索打切り"),
    "area": Text("area", "区域"),
    "boundary": Text("boundary", "敷地境界"),
}
_COLOURS = {"accessible": "#17662f", "over-limit": "#c4302b", "undecided": "#c46a00", "worst-place": "#c4302b"}
_AREA_COLOURS = ("#1d4f91", "#c46a00", "#7b3294", "#00807a")
_ONE_MAST = 2.0  # m between antennas, seen from above


class Mast(NamedTuple):
    """Antennas that stand too close together to be drawn apart."""

    label: str
    spot: Spot
    antennas: Sequence[Feature]


def masts(features: Sequence[Feature]) -> list[Mast]:
    groups: list[list[Feature]] = []
    for antenna in (each for each in features if each.role == "antenna"):
        near = (group for group in groups if math.dist(group[0].spots[0], antenna.spots[0]) <= _ONE_MAST)
        if group := next(near, None):
            group.append(antenna)
        else:
            groups.append([antenna])
    return [Mast(f"M{number}", _middle(group), group) for number, group in enumerate(groups, 1)]


def _middle(antennas: Sequence[Feature]) -> Spot:
    east, north = zip(*dict.fromkeys(each.spots[0] for each in antennas), strict=True)
    return sum(east) / len(east), sum(north) / len(north)


def plan_of(results: Sequence[Result]) -> Plan | None:
    """The plans of a declaration's results as one. What several of them show is shown once."""
    plans = [drawing for result in results for drawing in result.drawings if isinstance(drawing, Plan)]
    features = {repr(feature): feature for plan in plans for feature in plan.features}
    return Plan(plans[0].origin, list(features.values())) if plans else None


def painted(features: Sequence[Feature]) -> list[tuple[Feature, str]]:
    """The features with their colours, from the bottom layer to the top, so that no large one hides a small one."""
    areas = cycle(_AREA_COLOURS)
    pairs = [(each, next(areas) if each.role == "area" else _COLOURS.get(each.role, "#000000")) for each in features]
    layers = ("area", "accessible", "boundary", "undecided", "over-limit", "antenna", "worst-place")
    return sorted(pairs, key=lambda pair: (layers.index(pair[0].role), -extent([pair[0]])))


def extent(features: Sequence[Feature]) -> float:
    """The side of the square that holds them."""
    spots = (spot for feature in features for spot in feature.spots)
    return max((max(axis) - min(axis) for axis in zip(*spots, strict=True)), default=0.0)
