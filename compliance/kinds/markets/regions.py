"""The limits of each region, from `rules/markets/`."""

import tomllib
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from compliance import resources
from compliance.base.fields import AnyOf, Bilingual, Frequency, Gain, Loss, Model, Power
from compliance.quantities import Dimension, Quantity, decibels

# A plain `eirp` or `power` is one whose source says neither mean nor peak.
Measure = Literal["eirp", "mean-eirp", "peak-eirp", "eirp-density", "power", "peak-power", "gain"]
Level = Annotated[Quantity, AnyOf((Dimension.POWER, Dimension.GAIN))]


class Reduction(Model):
    """The limit drops `for_each_db` of gain `below` this one, down to `floor`."""

    below: Gain
    for_each_db: Loss
    floor: Power


class Limit(Model):
    of: Measure
    only: Bilingual | None = None  # the use that it is for
    at_most: Level | None = None
    at_least: Level | None = None
    reduced: Reduction | None = None
    pro_rata_below: Frequency | None = None
    source: str | None = None  # with `as_of`, where they are not the region's
    as_of: Bilingual | None = None

    @model_validator(mode="after")
    def _one_side(self) -> Self:
        self.the_one("at_most", "at_least")
        return self

    def level(self, gain: float | None, bandwidth: float | None) -> Quantity | None:
        """None if it depends on what is not known."""
        level = self.at_most or self.at_least
        assert level
        value = level.value
        if cut := self.reduced:
            if gain is None:
                return None
            value = max(value - cut.for_each_db * max(cut.below - gain, 0), cut.floor)
        if self.pro_rata_below:
            if bandwidth is None:
                return None
            value += decibels(min(bandwidth / self.pro_rata_below, 1))
        return level._replace(value=value)


class Region(Model):
    format: Literal[1]
    title: Bilingual
    source: str
    as_of: Bilingual
    band: Annotated[list[Frequency], Field(min_length=2, max_length=2)]
    note: Bilingual | None = None
    limit: list[Limit]


def read_region(toml: str) -> Region:
    return Region.model_validate(tomllib.loads(toml))


def regions() -> dict[str, Region]:
    return {path.stem: read_region(path.read_text("utf-8")) for path in sorted(resources.RULES.glob("markets/*.toml"))}
