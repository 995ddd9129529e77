"""The loss that each wall may claim, and the bearings on which it counts."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from compliance.base.facts import Explanation, Fact, Question, db, missing, need, term
from compliance.kinds.local_5g.model import JOINT, Local5G, Terms, Wall
from compliance.text import Text


class Side(NamedTuple):
    """The bearings behind one wall, or behind none: clockwise from `first`, in [0, 360), to `last`."""

    first: float
    last: float
    loss: float | None = 0.0  # None if the wall claims none
    pointer: str = ""
    subject: Text | None = None
    distance: float | None = None
    uncertainty: float = 0.0

    def holds(self, bearing: float) -> bool:
        return (bearing - self.first + JOINT) % 360 <= self.last - self.first + 2 * JOINT

    @property
    def credited(self) -> float:
        return need(self.loss, f"{self.pointer}/entry_loss")


def sides_of(station: Local5G, terms: Terms) -> list[Side]:
    """One for each wall, then one for each gap between them. Together they go all round."""
    sides = []
    for wall, pointer, subject in station.walls:
        first = wall.bearings[0] % 360 if wall.bearings else 0.0
        last = first + wall.width
        loss = None if wall.entry_loss is None else min(wall.entry_loss, allowed_loss(wall, station, terms))
        sides.append(Side(first, last, loss, pointer, subject, wall.distance, wall.uncertainty or 0.0))
    return [*sides, *_gaps(sides)] if sides else [Side(0.0, 360.0)]


def _gaps(walls: Sequence[Side]) -> Iterator[Side]:
    covered = max(wall.last for wall in walls) - 360
    for wall in sorted(walls, key=lambda wall: wall.first):
        if (width := wall.first - covered) > JOINT:
            first = covered % 360
            name = Text("no wall, {a:g}° to {b:g}°", "壁なし({a:g}°～{b:g}°)", a=first, b=wall.first or 360)
            yield Side(first, first + width, subject=name)
        covered = max(covered, wall.last)


def allowed_loss(wall: Wall, station: Local5G, terms: Terms) -> float:
    if wall.measured is not None:
        return wall.measured
    frequency = need(station.frequency, "/frequency")
    nearest = min(term(terms.medians), key=lambda row: max(row.band.low - frequency, frequency - row.band.high))
    return nearest.traditional if wall.class_ == "traditional" else nearest.thermally_efficient


def entry_loss(station: Local5G, question: Question[Terms]) -> list[Fact]:
    facts = []
    for wall, pointer, subject in station.walls:
        if wall.entry_loss is None:
            facts.append(missing(f"{pointer}/entry_loss", subject))
            continue
        measured = wall.measured is not None
        where = Text("the measured loss", "測定値") if measured else Text("the standard median", "標準値")
        fact = Fact(
            db(wall.entry_loss),
            f"{pointer}/entry_loss",
            subject,
            limit=db(allowed_loss(wall, station, question.terms)),
            uncertainty=wall.uncertainty or 0.0,
            explain=partial(Explanation, where=where),
        )
        facts.append(fact)
    return facts


def wall_material(station: Local5G, _: Question[Terms]) -> list[Fact]:
    facts = []
    for wall, pointer, subject in station.walls:
        if wall.class_ == "traditional":
            exempt = Text("the wall is traditional", "一般的な壁です")
            facts.append(Fact(None, f"{pointer}/class", subject, exempt=exempt))
        elif wall.material and wall.material.strip():
            note = Text("material, for the examiner: {material}", "壁の材質: {material}", material=wall.material)
            facts.append(Fact(True, f"{pointer}/material", subject, explain=partial(Explanation, notes=[note])))
        else:
            facts.append(missing(f"{pointer}/material", subject))
    return facts
