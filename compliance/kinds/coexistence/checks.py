"""Figures of a study that no real system has."""

from collections.abc import Iterator

from compliance.base import thresholds
from compliance.base.doubts import Checks, Doubt
from compliance.base.facts import dbm, hertz
from compliance.kinds.coexistence.budget import Budget
from compliance.kinds.coexistence.model import Criterion

checks = Checks[Budget]()


@checks.register
def implausible_criterion(budget: Budget) -> Iterator[Doubt]:
    criterion = budget.link.victim.criterion or Criterion()
    key, level = ("level", criterion.level) if criterion.wanted is None else ("wanted", dbm(criterion.wanted))
    if level and level.value > 0:
        yield Doubt("implausible-value", f"{budget.link.pointer}/criterion/{key}", {"value": level}, "threshold")


@checks.register
def impossible_bandwidth(budget: Budget) -> Iterator[Doubt]:
    link = budget.link
    for pointer, width in (("/interferer", link.interferer.bandwidth), (link.pointer, link.victim.bandwidth)):
        if width and width > max(link.interferer.frequency, thresholds.WIDEST_SIGNAL):
            yield Doubt("impossible-bandwidth", f"{pointer}/bandwidth", {"width": hertz(width)})
