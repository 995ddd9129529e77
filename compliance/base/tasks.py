"""A measurement that is still needed: one row of a test plan."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from compliance.quantities import Quantity
from compliance.text import Text

Purpose = Literal["search", "sweep", "power", "frequency", "bandwidth"]

MOST_POINTS_OF_A_SEARCH = 1001


class Served(NamedTuple):
    """A limit that a measurement answers."""

    rule: str
    limit: Text
    figure: str = ""  # the limit as a laboratory's table prints it, where it binds the measured value or its deviation


class TypingNote(Text):
    """A note on files and keys, which a laboratory that fills in the workbook does not need."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Task:
    """Levels are in dBm in the RBW, as the detector shows them after corrections. None leaves a setting free."""

    purpose: Purpose
    pointer: str  # where the result goes in the declaration
    state: str = "transmitting"
    mode: str | None = None
    channel: float | None = None
    voltage: float | None = None  # of the supply
    port: str | None = None
    polarisation: str | None = None
    span: tuple[float, float] | None = None
    rbw: float | None = None
    detector: str | None = None
    points: int | None = None
    plane: str | None = None  # that the levels refer to
    noise_floor: float | None = None  # the highest that can show a pass
    again_above: float | None = None  # a higher level is measured again, for its mean
    highest: float | None = None  # its share of the limit, within a burst and in the limit's bandwidth
    window: float | None = None  # that bandwidth, where it is summed from a narrower RBW
    less_gain: bool = False  # it is radiated, but the limit binds the port
    rated: Quantity | None = None
    values: tuple[str, ...] = ()  # the columns of a table that take a frequency or bandwidths
    ports: tuple[str, ...] = ()  # that each have a power of their own, if there are several
    keys: Mapping[str, str] = field(default_factory=dict)  # that label its entry
    serves: tuple[Served, ...] = ()
    notes: tuple[Text, ...] = ()
    answers: tuple[str, ...] = ()  # pointers of other missing results that this measurement supplies too


def numbered_ports(count: int) -> tuple[str, ...]:
    return tuple(str(number) for number in range(1, count + 1))
