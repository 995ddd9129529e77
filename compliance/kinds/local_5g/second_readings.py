"""A Local 5G station's second readings: those of its antenna, and a model far outside its frequencies."""

from collections.abc import Iterator

from compliance.antennas.second_readings import DeclaredAntenna, antenna_readings
from compliance.base import thresholds
from compliance.base.doubts import Doubt
from compliance.base.facts import Question, between, hertz
from compliance.base.second_readings import Rewrite, SecondReadings
from compliance.kinds.local_5g.link import path_of
from compliance.kinds.local_5g.model import Local5G, Terms

second_readings = SecondReadings()
_LEVELS = ("boundary_level", "area")


def _antennas(station: Local5G) -> list[DeclaredAntenna]:
    has_levels = station.boundary or station.areas
    return [DeclaredAntenna(station, station.frequency, "")] if has_levels and station.frequency else []


for _reading in antenna_readings(_antennas):
    second_readings.register(only=_LEVELS)(_reading)


@second_readings.register(only=_LEVELS)
def beyond_the_model(station: Local5G, _: Question[Terms]) -> Iterator[Rewrite]:
    path = path_of(station)
    low, high = path.frequencies
    if not low / thresholds.MODEL_STRETCH <= path.frequency <= high * thresholds.MODEL_STRETCH:
        values = {"model": path.model, "range": between(low, high), "frequency": hertz(path.frequency)}
        yield Rewrite(Doubt("beyond-the-model", "/propagation", values), {"/propagation": "free-space"})
