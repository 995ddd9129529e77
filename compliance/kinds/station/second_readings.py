"""Keys of a station that are easily misread, and that lower its exposure when they are."""

from collections.abc import Iterator

from compliance.antennas.second_readings import DeclaredAntenna, antenna_readings
from compliance.base import thresholds
from compliance.base.doubts import Doubt
from compliance.base.facts import Question, metres
from compliance.base.second_readings import Rewrite, SecondReadings
from compliance.kinds.station.model import Station, Terms
from compliance.physics.maths import SPEED_OF_LIGHT

second_readings = SecondReadings()


def _antennas(station: Station) -> list[DeclaredAntenna]:
    return [DeclaredAntenna(each, each.frequency, f"/emitters/{i}") for i, each in enumerate(station.emitters or ())]


for _reading in antenna_readings(_antennas):
    second_readings.register()(_reading)


@second_readings.register()
def height_from_roof(station: Station, _: Question[Terms]) -> Iterator[Rewrite]:
    """Lifts each antenna onto the highest floor that lies above it and nearby."""
    top = max((place.floor for place in station.accessible or ()), default=0.0)
    if not (low := {i: each.position for i, each in enumerate(station.emitters or ()) if 0 <= each.position[2] < top}):
        return
    from compliance.kinds.station.site import TooManyCornersError, areas_of  # brings numpy

    try:
        areas, floors = areas_of(station), {}
    except TooManyCornersError:  # no search is made, at any height
        return
    for index, (x, y, z) in low.items():
        if above := [a.floor for a in areas if z < a.floor and a.distance_to(x, y) <= thresholds.ON_THE_ROOF]:
            floors[index] = max(above)
    for index, floor in sorted(floors.items(), key=lambda pair: -pair[1]):  # the warning names the first
        pointer = f"/emitters/{index}/position"
        doubt = Doubt("height-from-roof", pointer, {"floor": metres(floor)})
        yield Rewrite(doubt, {f"{pointer}/2": low[index][2] + floor})


@second_readings.register()
def short_antenna(station: Station, question: Question[Terms]) -> Iterator[Rewrite]:
    for emitter, declared in zip(station.emitters or (), _antennas(station), strict=True):
        if emitter.length and emitter.is_directional:
            from compliance.physics.site import line_length  # brings numpy

            wavelength, beams = SPEED_OF_LIGHT / emitter.frequency, declared.load(question.context).beams
            needed = max((line_length(beam, wavelength) for beam in beams), default=0.0)
            if emitter.length < thresholds.SHORTEST_ANTENNA * needed:
                pointer = f"{declared.pointer}/length"
                yield Rewrite(Doubt("short-antenna", pointer, {"length": metres(needed)}), {pointer: None})


@second_readings.register()
def no_reflection(station: Station, _: Question[Terms]) -> Iterator[Rewrite]:
    if station.reflection == "none" and station.installation != "buried":
        yield Rewrite(Doubt("no-reflection", "/reflection"), {"/reflection": "ground"})
