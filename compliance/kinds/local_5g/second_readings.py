"""A Local 5G station's second readings are those of its antenna."""

from compliance.antennas.second_readings import DeclaredAntenna, antenna_readings
from compliance.base.second_readings import SecondReadings
from compliance.kinds.local_5g.model import Local5G

second_readings = SecondReadings()


def _antennas(station: Local5G) -> list[DeclaredAntenna]:
    """Only the level at a boundary has a pass that the antenna can lose."""
    return [DeclaredAntenna(station, station.frequency, "")] if station.boundary and station.frequency else []


for _reading in antenna_readings(_antennas):
    second_readings.register(skips=("area",))(_reading)
