"""The calculated exposure at the worst accessible place.

The site is searched against the rule's own limit, so that a stricter house limit is as sharp as the law's: with a limit
of 50 %, a place at 40 % has a ratio of 0.8. A second reading asks only whether the site passes, so its search stops
once that is known, and goes on to the exact value only where it does not pass.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from compliance.base.facts import Question, term
from compliance.kinds.station.buried import coefficient
from compliance.kinds.station.model import Station, Terms
from compliance.kinds.station.site import Layout, clearance
from compliance.physics.places import Area
from compliance.physics.search import Worst, worst_place
from compliance.physics.site import Site, Sums
from compliance.quantities import decibels, linear
from compliance.quantities.quantity import DECIBEL_TOLERANCE


@dataclass(frozen=True)
class Calculation:
    station: Station
    layout: Layout
    areas: Sequence[Area]  # those of the layout that touch no antenna
    limit: float  # as a share of the law's
    scaled: Site  # its ratios are to `limit`, as are those of `worst` and `near`
    worst: Worst
    verdict_only: bool
    largest_coefficient: float | None  # in dB, with which a buried station passes
    feared_coefficient: float | None  # what the unread notice may set, if the station declares none
    reserve: float  # dB by which that exceeds the coefficient used

    @property
    def passes(self) -> bool:
        return decibels(self.worst.ratio) <= DECIBEL_TOLERANCE

    @cached_property
    def sums(self) -> Sums:
        return self.layout.site.sums(self.worst.place)

    @cached_property
    def near(self) -> Worst | None:
        return in_near_field(self.scaled, self.areas, self.verdict_only)

    @property
    def bound(self) -> float:
        """No place exceeds this ratio, by the formula or by the near-field bound."""
        return max(self.worst.bound, self.near.bound if self.near else 0, 1e-300)


def calculate(station: Station, layout: Layout, areas: Sequence[Area], question: Question[Terms]) -> Calculation:
    limit, verdict_only = term(question.limit).value / 100, question.context.is_second_reading
    buried = term(question.terms.buried) if station.installation == "buried" else None
    feared = buried.unconfirmed_coefficient if buried and station.correction is None else None
    reserve = feared - buried.coefficient if buried and feared else 0.0
    scaled = layout.site.scaled(1 / limit)
    worst = search(scaled, areas, verdict_only, reserve)
    return Calculation(
        station=station,
        layout=layout,
        areas=areas,
        limit=limit,
        scaled=scaled,
        worst=worst,
        verdict_only=verdict_only,
        largest_coefficient=coefficient(station, buried) - decibels(max(worst.ratio, 1e-300)) if buried else None,
        feared_coefficient=feared,
        reserve=reserve,
    )


def search(site: Site, areas: Sequence[Area], verdict_only: bool, reserve: float = 0.0) -> Worst:
    """The worst place. With `verdict_only` it is exact only if the site does not pass with `reserve` dB in hand."""
    if verdict_only:
        factor = linear(max(reserve, 0))
        found = worst_place(site.scaled(factor), areas, verdict_only=True)
        if found.ratio <= 1:
            return found._replace(ratio=found.ratio / factor, bound=found.bound / factor)
    # The near-field bound is good to decibels at best, so far under the limit it is not worth pinning down.
    return worst_place(site, areas, rough=site.near_field)


def in_near_field(site: Site, areas: Sequence[Area], verdict_only: bool) -> Worst | None:
    """The worst place by the near-field bound; None if no place is that close to an antenna."""
    near = [area for area in areas if any(clearance(site, each, area) < each.far_field for each in site.sources)]
    return search(replace(site, near_field=True), near, verdict_only) if near else None
