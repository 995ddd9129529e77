"""Keys of a station that are easily misread, and that lower its exposure when they are."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from compliance.base import thresholds
from compliance.base.doubts import Effect, Observation, doubt
from compliance.base.facts import metres
from compliance.kinds.station.model import Station
from compliance.quantities import Quantity
from compliance.text import Text

if TYPE_CHECKING:
    from compliance.physics.places import Area
    from compliance.physics.site import Site

# The exposure ratio of another site at the same places, by the formula or the near-field bound.
ValueOf = Callable[["Site"], Quantity]

_RAISED = re.compile(r"\b(roof(top)?s?|balcon(y|ies))\b|屋上|バルコニー|ベランダ", re.IGNORECASE)


@doubt(
    "floor-missing",
    Effect.WARNS,
    when=Text(
        "A place is named as a roof or a balcony, but has no `floor`, and so lies on the ground",
        "屋上やバルコニーと名付けられた場所に `floor` がなく、地面として計算している",
    ),
    settled_by=Text('`floor`, even if it is "0 m"', '`floor` を記載する(地面であれば "0 m")'),
)
def floor_missing(station: Station) -> Iterator[Observation]:
    for index, place in enumerate(station.accessible or ()):
        if "floor" not in place.model_fields_set and _RAISED.search(place.name or ""):
            words = Text(
                "without `floor` this place lies on the ground: give its height above the ground",
                "`floor` がないため、この場所を地面として計算しています。地面からの床の高さを記載してください",
            )
            yield Observation(f"/accessible/{index}", words)


@doubt(
    "height-from-roof",
    Effect.WARNS,
    when=Text(
        "An antenna lies below a raised floor within 10 m, and would not pass if its height were from that floor",
        "空中線が 10 m 以内にある床面より低く、高さをその床面からの値とすると適合しない",
    ),
    settled_by=Text("The antenna's height from the ground", "空中線の高さを地面からの値で記載する"),
)
def height_from_roof(site: "Site", areas: Sequence["Area"], value_of: ValueOf) -> Iterator[Observation]:
    lifts = []
    for source in site.sources:
        above = (area for area in areas if 0 <= source.z < area.floor)
        floors = (area.floor for area in above if area.distance_to(source.x, source.y) <= thresholds.ON_THE_ROOF)
        lifts.append(max(floors, default=0.0))
    if floor := max(lifts):
        lifted = [source._replace(z=source.z + lift) for source, lift in zip(site.sources, lifts, strict=True)]
        value = value_of(replace(site, sources=lifted))
        words = Text(
            "this antenna lies below the floor at {floor}; that high above it the value is {value}, "
            "which would not pass: give its height from the ground",
            "この空中線は床高 {floor} より低い位置にあります。高さをその床面からの値とすると {value} となり"
            "適合しません。地面からの高さを記載してください",
            floor=metres(floor),
            value=value,
        )
        yield Observation(f"/emitters/{lifts.index(floor)}/position", words, instead=[value])


@doubt(
    "no-reflection",
    Effect.WARNS,
    when=Text(
        'A station with `"reflection": "none"` would not pass with the reflection of the ground',
        '`"reflection": "none"` の無線局が、大地面の反射を考慮すると適合しない',
    ),
    settled_by=Text("Removing `reflection`", "`reflection` を削除する"),
)
def no_reflection(value: Quantity) -> Iterator[Observation]:
    words = Text(
        '"none" leaves out the floor that people stand on, not just nearby structures; with it the value is {value}, '
        "which would not pass: remove `reflection`",
        '"none" は周囲の構造物だけでなく、人が立つ面の反射も除きます。これを考慮すると {value} となり適合しません。'
        "`reflection` を削除してください",
        value=value,
    )
    yield Observation("/reflection", words, instead=[value])


@doubt(
    "short-antenna",
    Effect.WARNS,
    when=Text(
        "`length` is under half of what the vertical beamwidth needs, and the near-field bound passes only with it",
        "`length` が垂直面の半値角に必要な長さの半分未満で、その場合にのみ近傍界の上限値が適合する",
    ),
    settled_by=Text("Correcting or removing `length`", "`length` を訂正するか削除する"),
)
def short_antenna(site: "Site", value_of: ValueOf) -> Iterator[Observation]:
    sources, short = list(site.sources), []
    for index, source in enumerate(site.sources):
        by_its_beam = source._replace(length=None)
        if source.longest < thresholds.SHORTEST_ANTENNA * by_its_beam.longest:
            sources[index] = by_its_beam
            short.append(index)
    if short:
        value = value_of(replace(site, sources=sources))
        words = Text(
            "this vertical beamwidth needs an antenna about {length} long, whose near field may reach {value}, "
            "which would not pass: check `length` and its unit",
            "この垂直面の半値角には約 {length} の長さが必要で、"
            "その近傍界では {value} に達するおそれがあり適合しません。`length` とその単位を確認してください",
            length=metres(sources[short[0]].longest),
            value=value,
        )
        yield Observation(f"/emitters/{short[0]}/length", words, instead=[value])
