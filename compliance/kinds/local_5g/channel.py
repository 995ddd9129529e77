"""The channel, and where it may be used."""

from collections.abc import Iterator

from compliance.base import thresholds
from compliance.base.doubts import Effect, Observation, doubt
from compliance.base.facts import Fact, Question, between, hertz, need
from compliance.kinds.local_5g.model import Local5G, Terms
from compliance.text import Text


def channel(station: Local5G, question: Question[Terms]) -> list[Fact]:
    centre, half = need(station.frequency, "/frequency"), need(station.bandwidth, "/bandwidth") / 2
    outdoors = indoor_only(station, centre - half, centre + half, question.terms)
    return [Fact(hertz(centre - half), "/frequency", other_end=hertz(centre + half), doubts=outdoors)]


@doubt(
    "indoor-only",
    Effect.BLOCKS,
    when=Text(
        "A Local 5G station without `building` reaches into the range that is reported to be for indoor use. "
        "Walls on under half of the bearings only warn",
        "`building` の記載がないローカル5G基地局が、屋内限定とされる周波数にかかる(壁が方位の半分に満たない場合は警告)",
    ),
    settled_by=Text("`building`, or another channel", "`building` を記載するか、周波数を変える"),
)
def indoor_only(station: Local5G, low: float, high: float, terms: Terms) -> Iterator[Observation]:
    indoors = terms.indoor_only
    if not (indoors and low < indoors.high and high > indoors.low):
        return
    span = between(indoors.low, indoors.high)
    if station.building is None:
        words = Text(
            "{range} is reported to be for indoor use only: supply `building`, or move the channel above it",
            "{range} は屋内限定とされています。`building` を記載するか、これより高い周波数を使用してください",
            range=span,
        )
        yield Observation("/frequency", words)
    elif (covered := sum(listed.wall.width for listed in station.walls)) < thresholds.LEAST_ENCLOSED:
        words = Text(
            "{range} is reported to be for indoor use only, and the walls cover {covered:g}° of the bearings: "
            "list every wall, or move the channel above it",
            "{range} は屋内限定とされていますが、壁は方位の {covered:g}° 分しかありません。"
            "全ての壁を記載するか、これより高い周波数を使用してください",
            range=span,
            covered=covered,
        )
        yield Observation("/building", words, effect=Effect.WARNS)
