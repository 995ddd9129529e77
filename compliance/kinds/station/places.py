"""The fact for one place, whether its levels were calculated or measured."""

import numpy as np

from compliance.base.facts import Fact, metres
from compliance.base.figures import HeightProfile
from compliance.physics.site import Site, Sums
from compliance.quantities import Dimension, Quantity
from compliance.text import Text

_CRITERIA = (
    Text("spatial mean", "空間的平均値"),
    Text("spatial maximum", "空間的最大値"),
    Text("instantaneous field", "瞬時の電界・磁界強度"),
)


def share(ratio: float) -> Quantity:
    return Quantity(100 * ratio, Dimension.SHARE)


def place_words(x: float, y: float, floor: float) -> Text:
    east, north = (metres(round(value, 2) + 0.0) for value in (x, y))
    words = Text("{x} east, {y} north", "東 {x}、北 {y}", x=east, y=north)
    return Text("{place}, floor {floor}", "{place}、床高 {floor}", place=words, floor=metres(floor)) if floor else words


def at_place(site: Site, sums: Sums, x: float, y: float, floor: float, pointer: str, drawings: bool) -> Fact:
    """The fact for one place, from its sums by height."""
    candidates = sums.candidates(site.fewest_heights)[:, 0]
    criterion, top = deciding(site, sums)
    height = site.heights[top if criterion else sums.mean[0, : top + 1].argmax()]
    fact = Fact(share(float(candidates.max())), pointer)
    fact.explanation.where = Text(
        "{criterion} at {place}; strongest {height} above the floor",
        "{criterion}、{place}、最大となる高さ {height}",
        criterion=_CRITERIA[criterion],
        place=place_words(x, y, floor),
        height=metres(float(height)),
    )
    place = {"worst_x": x, "worst_y": y, "worst_floor": floor, "worst_height": float(height)}
    fact.explanation.details = {name: metres(value) for name, value in place.items()}
    if drawings and sums.mean.any():
        peak = int(sums.maximum.argmax())
        maximum = float(sums.mean[0, peak] / sums.maximum[0, peak]) if sums.maximum.any() else None
        mean = float(candidates[0].max())
        fact.explanation.drawings = [HeightProfile(site.heights.tolist(), sums.mean[0].tolist(), mean, maximum)]
    return fact


def deciding(site: Site, sums: Sums) -> tuple[int, int]:
    """Which kind of limit decides a place, and at which height or up to which top."""
    candidates = sums.candidates(site.fewest_heights)[:, 0]
    criterion, top = np.unravel_index(candidates.argmax(), candidates.shape)
    return int(criterion), int(top)
