"""The supply voltages at which equipment is measured."""

import math
import re
import tomllib
from functools import cache
from typing import Annotated, Self

from pydantic import model_validator

from compliance import resources
from compliance.base.facts import hertz
from compliance.base.fields import Model, Scalar, optional, required
from compliance.errors import InputError
from compliance.quantities import Dimension, Quantity
from compliance.quantities.parsing import normalised, parse
from compliance.text import Text, verbatim

_ROUNDING = 0.005  # of a voltage that is written with three figures


@cache
def _swing() -> float:
    """The share of the rated voltage by which the supply is lowered and raised."""
    method = tomllib.loads((resources.RULES / "presets" / "supply-voltage.toml").read_text("utf-8"))
    return parse(method["swing"], Dimension.PERCENT).value / 100


class _Volts(Scalar):
    def read(self, text: object) -> float:
        return super().read(re.sub("^(DC|AC) ?", "", normalised(text)) if isinstance(text, str) else text)


Voltage = Annotated[float, _Volts(Dimension.SUPPLY, 0, edges="(]")]


def volts(value: float) -> Quantity:
    return Quantity(value, Dimension.SUPPLY)


def conditions_in_words(channel: float | None, voltage: float | None) -> list[Text]:
    words = [Text("channel {f}", "チャネル {f}", f=hertz(channel))] if channel else []
    return [*words, verbatim(str(volts(voltage)))] if voltage else words


class Supply(Model):
    """The supply voltage. Every measurement is needed at the rated voltage, the lowest and the highest."""

    rated: Voltage = required("The rated voltage.", "3.3 V")
    least: Voltage | None = optional(
        "The lowest voltage, where the design limits it. Default: 10 % under the rated.", "3.1 V", alias="lowest"
    )
    most: Voltage | None = optional(
        "The highest voltage, where the design limits it. Default: 10 % over the rated.", "3.5 V", alias="highest"
    )
    regulated: bool = optional(
        "The radio's own supply moves by at most 1 %, so the rated voltage is enough.", True, False
    )

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.lowest > self.rated:
            raise InputError(Text("this is above the rated voltage", "定格電圧を超えています"), "/lowest")
        if self.highest < self.rated:
            raise InputError(Text("this is below the rated voltage", "定格電圧を下回っています"), "/highest")
        return self

    @property
    def lowest(self) -> float:
        return self.least or round(self.rated * (1 - _swing()), 9)

    @property
    def highest(self) -> float:
        return self.most or round(self.rated * (1 + _swing()), 9)

    @property
    def voltages(self) -> tuple[float, ...]:
        """Those that need measuring, the rated first."""
        return (self.rated,) if self.regulated else tuple(dict.fromkeys((self.rated, self.lowest, self.highest)))

    def counted_as(self, voltage: float | None) -> float:
        """The voltage that a measurement counts for. One that names none counts for the rated."""
        if voltage is None:
            return self.rated
        nearest = min((self.rated, self.lowest, self.highest), key=lambda each: abs(each - voltage))
        return nearest if math.isclose(nearest, voltage, rel_tol=_ROUNDING) else voltage
