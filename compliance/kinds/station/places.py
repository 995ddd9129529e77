"""The ratio at one place, and its explanation, whether its levels were calculated or measured."""

import numpy as np

from compliance.base.facts import Explanation, metres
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


def ratio_at(site: Site, sums: Sums) -> Quantity:
    return share(float(sums.candidates(site.fewest_heights)[:, 0].max()))


def explain_place(site: Site, sums: Sums, x: float, y: float, floor: float, drawings: bool) -> Explanation:
    criterion, top = deciding(site, sums)
    height = float(site.heights[top if criterion else sums.mean[0, : top + 1].argmax()])
    where = Text(
        "{criterion} at {place}; strongest {height} above the floor",
        "{criterion}、{place}、最大となる高さ {height}",
        criterion=_CRITERIA[criterion],
        place=place_words(x, y, floor),
        height=metres(height),
    )
    place = {"worst_x": x, "worst_y": y, "worst_floor": floor, "worst_height": height}
    return Explanation(
        where=where,
        details={name: metres(value) for name, value in place.items()},
        drawings=[_height_profile(site, sums)] if drawings and sums.mean.any() else [],
    )


def _height_profile(site: Site, sums: Sums) -> HeightProfile:
    peak = int(sums.maximum.argmax())
    maximum = float(sums.mean[0, peak] / sums.maximum[0, peak]) if sums.maximum.any() else None
    mean = float(sums.candidates(site.fewest_heights)[0, 0].max())
    return HeightProfile(site.heights.tolist(), sums.mean[0].tolist(), mean, maximum)


def deciding(site: Site, sums: Sums) -> tuple[int, int]:
    """Which kind of limit decides a place, and at which height or up to which top."""
    candidates = sums.candidates(site.fewest_heights)[:, 0]
    criterion, top = np.unravel_index(candidates.argmax(), candidates.shape)
    return int(criterion), int(top)
