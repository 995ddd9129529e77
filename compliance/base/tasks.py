"""A measurement that is still needed: one row of a test plan."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from compliance.text import Text

Purpose = Literal["search", "sweep", "power", "frequency", "bandwidth"]

MOST_POINTS_OF_A_SEARCH = 1001
WIDEST_RBW_OF_A_MEAN = 1e6  # a wider reference bandwidth is summed from a sweep


class Served(NamedTuple):
    """A limit that a measurement answers."""

    rule: str
    limit: Text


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
    keys: Mapping[str, str] = field(default_factory=dict)  # that label its entry
    serves: tuple[Served, ...] = ()
    notes: tuple[Text, ...] = ()
    answers: tuple[str, ...] = ()  # pointers of other missing results that this measurement supplies too
