"""A Local 5G base station, and the wall loss that it claims."""

from collections.abc import Iterator
from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from compliance.base.doubts import Effect, Seen, doubt
from compliance.base.facts import Fact, FactType, Kind, Question, db, dbm, hertz, metres, missing, need, numbered, term
from compliance.base.fields import (
    Declaration,
    Distance,
    Frequency,
    FrequencyRange,
    Gain,
    Loss,
    Model,
    Power,
    optional,
    required,
    uncertainty,
)
from compliance.base.link_budget import Line, budget_table
from compliance.physics.propagation import BuildingClass, free_space_distance, free_space_loss
from compliance.quantities import Dimension
from compliance.text import Text


class Wall(Model):
    """A wall between the station and the boundary."""

    name: str | None = optional("What the report calls it.", "north wall")
    class_: BuildingClass = required(
        "thermally-efficient is metallised glass or foil-backed panels.", "traditional", alias="class"
    )
    entry_loss: Loss | None = optional("The loss that is claimed.", "16.2 dB")
    measured: Loss | None = optional("The measured loss, which replaces the standard median.", "24 dB")
    material: str | None = optional("What it is made of, for the examiner.", "steel sandwich panel")
    distance: Distance | None = optional("How far the boundary is through this wall, if not as elsewhere.", "45 m")
    uncertainty: Loss | None = uncertainty()


class Boundary(Model):
    """The edge of the site, and the level that may reach it."""

    distance: Distance = required("From the antenna to the boundary.", "60 m")
    threshold: Power = required("The highest level allowed there.", "-91 dBm")
    receiver_gain: Gain = optional("The gain of the receiver there.", "0 dBi", "0 dBi")
    body_loss: Loss = optional("The loss in the user's body.", "8 dB", "0 dB")


class Local5G(Declaration):
    """A Local 5G base station."""

    kind: Literal["local-5g"] = required("The kind of declaration.", "local-5g")
    frequency: Frequency | None = optional("The centre frequency.", "4850 MHz")
    bandwidth: Frequency | None = optional("The channel bandwidth.", "100 MHz")
    power: Power | None = optional("The antenna power.", "24 dBm")
    gain: Gain | None = optional("The antenna gain.", "5 dBi")
    feeder_loss: Loss = optional("The loss between transmitter and antenna.", "1 dB", "0 dB")
    building: Wall | Annotated[list[Wall], Field(min_length=1)] | None = optional(
        "The wall, or a list of the walls in different directions; their losses do not add. Outdoors, leave it out.",
        {"class": "traditional", "entry_loss": "16.2 dB"},
    )
    boundary: Boundary | None = optional("The edge of the site.", {"distance": "60 m", "threshold": "-91 dBm"})


class Medians(Model):
    band: FrequencyRange
    traditional: Loss
    thermally_efficient: Loss


class Terms(Model):
    indoor_only: FrequencyRange | None = None
    medians: Annotated[list[Medians], Field(min_length=1)] | None = None


class _Listed(NamedTuple):
    wall: Wall
    pointer: str
    subject: Text | None


def _walls(station: Local5G) -> list[_Listed]:
    if isinstance(station.building, list):
        noun = Text("wall", "壁")
        return [_Listed(w, f"/building/{i}", numbered(noun, i, w.name)) for i, w in enumerate(station.building)]
    return [_Listed(station.building, "/building", None)] if station.building else []


def _allowed_loss(wall: Wall, station: Local5G, terms: Terms) -> float:
    if wall.measured is not None:
        return wall.measured
    frequency = need(station.frequency, "/frequency")
    nearest = min(term(terms.medians), key=lambda row: max(row.band.low - frequency, frequency - row.band.high))
    return nearest.traditional if wall.class_ == "traditional" else nearest.thermally_efficient


def _channel(station: Local5G, question: Question[Terms]) -> list[Fact]:
    centre, half = need(station.frequency, "/frequency"), need(station.bandwidth, "/bandwidth") / 2
    outdoors = indoor_only(station, centre - half, centre + half, question.terms)
    return [Fact(hertz(centre - half), "/frequency", other_end=hertz(centre + half), doubts=outdoors)]


@doubt(
    "indoor-only",
    Effect.BLOCKS,
    when=Text(
        "A Local 5G station without `building` reaches into the range that is reported to be for indoor use",
        "`building` の記載がないローカル5G基地局が、屋内限定とされる周波数にかかる",
    ),
    settled_by=Text("`building`, or another channel", "`building` を記載するか、周波数を変える"),
)
def indoor_only(station: Local5G, low: float, high: float, terms: Terms) -> Iterator[Seen]:
    indoors = terms.indoor_only
    if indoors and station.building is None and low < indoors.high and high > indoors.low:
        yield Seen(
            "/frequency",
            Text(
                "{range} is reported to be for indoor use only: supply `building`, or move the channel above it",
                "{range} は屋内限定とされています。`building` を記載するか、これより高い周波数を使用してください",
                range=indoors,
            ),
        )


def _entry_loss(station: Local5G, question: Question[Terms]) -> list[Fact]:
    facts = []
    for wall, pointer, subject in _walls(station):
        if wall.entry_loss is None:
            facts.append(missing(f"{pointer}/entry_loss", subject))
            continue
        fact = Fact(db(wall.entry_loss), f"{pointer}/entry_loss", subject, uncertainty=wall.uncertainty or 0.0)
        fact.limit = db(_allowed_loss(wall, station, question.terms))
        measured = wall.measured is not None
        fact.where = Text("the measured loss", "測定値") if measured else Text("the standard median", "標準値")
        facts.append(fact)
    return facts


def _wall_material(station: Local5G, _: Question[Terms]) -> list[Fact]:
    facts = []
    for wall, pointer, subject in _walls(station):
        if wall.class_ == "traditional":
            exempt = Text("the wall is traditional", "一般的な壁です")
            facts.append(Fact(None, f"{pointer}/class", subject, exempt=exempt))
        elif wall.material and wall.material.strip():
            note = Text("material, for the examiner: {material}", "壁の材質: {material}", material=wall.material)
            facts.append(Fact(True, f"{pointer}/material", subject, notes=[note]))
        else:
            facts.append(missing(f"{pointer}/material", subject))
    return facts


def _boundary_level(station: Local5G, question: Question[Terms]) -> list[Fact]:
    facts = []
    for wall, pointer, subject in _walls(station):
        if wall.entry_loss is None:
            facts.append(missing(f"{pointer}/entry_loss", subject))
        else:
            loss = min(wall.entry_loss, _allowed_loss(wall, station, question.terms))
            facts.append(_through(station, loss, wall.distance))
            facts[-1].subject, facts[-1].uncertainty = subject, wall.uncertainty or 0.0
    return facts or [_through(station, 0.0, None)]


def _through(station: Local5G, wall_loss: float, distance: float | None) -> Fact:
    boundary, frequency = need(station.boundary, "/boundary"), need(station.frequency, "/frequency")
    power, distance = need(station.power, "/power"), distance or boundary.distance
    path_loss = free_space_loss(distance, frequency)
    lines = [
        Line(Text("antenna power", "空中線電力"), power, "dBm"),
        Line(Text("antenna gain", "空中線利得"), need(station.gain, "/gain"), "dBi"),
        Line(Text("feeder loss", "給電線損失"), -station.feeder_loss),
        Line(Text("wall loss", "建物侵入損"), -wall_loss),
        Line(Text("free-space loss over {d}", "自由空間損失({d})", d=metres(distance)), -path_loss),
        Line(Text("receiver gain", "受信空中線利得"), boundary.receiver_gain, "dBi"),
        Line(Text("body loss", "人体損失"), -boundary.body_loss),
    ]
    level = sum(line.value for line in lines)
    margin = boundary.threshold - level
    reach = free_space_distance(path_loss - margin, frequency)
    lines.append(Line(Text("= level at the boundary", "= 境界での受信電力"), level, "dBm"))
    return Fact(
        dbm(level),
        "/boundary/threshold",
        limit=dbm(boundary.threshold),
        details={"range": metres(reach), "wall_loss": db(wall_loss), "highest_power": dbm(power + margin)},
        tables=[budget_table(lines)],
        remedy=lambda: Text(
            "lower the power to {power}, or move the boundary out to {reach}",
            "空中線電力を {power} 以下にするか、境界までの距離を {reach} 以上にしてください",
            power=dbm(power + margin).rounded_down(),
            reach=metres(reach).rounded_up(),
        ),
    )


def _declared(key: str) -> FactType:
    def derive(station: Local5G, _: Question[Terms]) -> list[Fact]:
        return [Fact(getattr(station, key) is not None, f"/{key}")]

    return FactType(derive, bool, Text("`{key}` is declared", "`{key}` の記載がある", key=key))


def _frequency(key: str) -> FactType:
    def derive(station: Local5G, _: Question[Terms]) -> list[Fact]:
        return [Fact(hertz(need(getattr(station, key), f"/{key}")), f"/{key}")]

    return FactType(derive, Dimension.FREQUENCY, Text("the declared `{key}`", "記載された `{key}`", key=key))


KIND = Kind(
    Local5G,
    Terms,
    {
        "frequency": _frequency("frequency"),
        "bandwidth": _frequency("bandwidth"),
        "building": _declared("building"),
        "boundary": _declared("boundary"),
        "channel": FactType(
            _channel, Dimension.FREQUENCY, Text("frequency ± half the bandwidth", "周波数 ± 帯域幅の半分")
        ),
        "entry_loss": FactType(
            _entry_loss,
            Dimension.DECIBELS,
            Text(
                "each wall's claimed loss; its limit is the measured loss, or else the standard median",
                "各壁の申告損失(上限は測定値、なければ標準値)",
            ),
            ("medians",),
            sets_limit=True,
        ),
        "wall_material": FactType(
            _wall_material,
            bool,
            Text("each thermally efficient wall names its `material`", "断熱壁の `material` の記載"),
        ),
        "boundary_level": FactType(
            _boundary_level,
            Dimension.POWER,
            Text(
                "power + gains − feeder, wall, free-space and body loss; its limit is `boundary.threshold`",
                "空中線電力 + 利得 − 給電線・壁・自由空間・人体の損失(上限は `boundary.threshold`)",
            ),
            ("medians",),
            sets_limit=True,
        ),
    },
)
