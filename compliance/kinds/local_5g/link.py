"""From the station to a receiver: what the boundary and the areas share."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from compliance.base.facts import Context, between, hertz, metres, need
from compliance.base.link_budget import Line
from compliance.kinds.local_5g.model import Area, Boundary, Local5G
from compliance.physics.paths import HATA, Path
from compliance.text import Text

if TYPE_CHECKING:
    from compliance.antennas.antenna import Antenna
    from compliance.physics.beams import Beam


class Receiver(NamedTuple):
    threshold: float
    gain: float
    body_loss: float

    @classmethod
    def at(cls, boundary: Boundary) -> "Receiver":
        return cls(boundary.threshold, boundary.receiver_gain, boundary.body_loss)

    @classmethod
    def inside(cls, area: Area, boundary: Boundary | None) -> "Receiver":
        _, gain, body_loss = cls.at(boundary) if boundary else (0.0, 0.0, 0.0)
        return cls(
            area.threshold,
            gain if area.receiver_gain is None else area.receiver_gain,
            body_loss if area.body_loss is None else area.body_loss,
        )


class Place(NamedTuple):
    """`bearing` is None where all are alike. A place nearby may be `slack` dB stronger."""

    bearing: float | None
    distance: float
    attenuation: float = 0.0
    slack: float = 0.0


@dataclass(frozen=True)
class Link:
    """A plain gain has no `antenna`, which would bring numpy."""

    power: float
    gain: float
    feeder_loss: float
    path: Path
    antenna: "Antenna | None" = None

    @property
    def beams(self) -> Sequence["Beam"]:
        return self.antenna.beams if self.antenna else ()

    def lines(self, receiver: Receiver, wall_loss: float, place: Place) -> list[Line]:
        """They add up to the level at the place."""
        near, distance = self.path.span[0], metres(place.distance)
        way = Text("free-space loss over {d}", "自由空間損失({d})", d=distance)
        if self.path.model != "free-space" and place.distance >= near:
            way = Text("{model} loss over {d}", "伝搬損失({model}、{d})", model=self.path.model, d=distance)
        pattern = Line(Text("pattern attenuation", "指向性減衰量"), -place.attenuation)
        return [
            Line(Text("antenna power", "空中線電力"), self.power, "dBm"),
            Line(Text("antenna gain", "空中線利得"), self.gain, "dBi"),
            *([pattern] if self.beams else []),
            Line(Text("feeder loss", "給電線損失"), -self.feeder_loss),
            Line(Text("wall loss", "建物侵入損"), -wall_loss),
            Line(way, -self.path.loss(place.distance)),
            Line(Text("receiver gain", "受信空中線利得"), receiver.gain, "dBi"),
            Line(Text("body loss", "人体損失"), -receiver.body_loss),
            *([Line(Text("allowance of the search", "探索の余裕分"), place.slack)] if place.slack else []),
        ]

    def reach(self, receiver: Receiver, bearings: Sequence[float], wall_losses: Sequence[float]) -> list[float]:
        """On each bearing, the outermost distance at which the level reaches the receiver's threshold."""
        spare = self.power + self.gain - self.feeder_loss + receiver.gain - receiver.body_loss - receiver.threshold
        losses = [spare - wall_loss for wall_loss in wall_losses]
        if self.beams:
            from compliance.physics.coverage import TOLERANCE, Coverage

            # With the search's allowance, so that a boundary at this distance passes.
            return Coverage(self.beams, self.path).reach(bearings, [loss + TOLERANCE for loss in losses])
        distances = {loss: self.path.reach(loss) for loss in set(losses)}
        return [distances[loss] for loss in losses]

    def notes(self, farthest: float) -> list[Text]:
        """What a reader should know of a result that reaches out to `farthest`."""
        notes, model, frequency = [], self.path.model, self.path.frequency
        (low, high), far = self.path.frequencies, self.path.span[1]
        if far < math.inf:
            notes.append(Text("the path loss is the median of {m}", "伝搬損失は {m} の中央値です", m=model))
        if not low <= frequency <= high:
            words = Text(
                "{frequency} is outside the {range} for which {model} is stated",
                "{frequency} は {model} の適用範囲({range})外です",
                frequency=hertz(frequency),
                model=model,
                range=between(low, high),
            )
            notes.append(words)
        if farthest > far:
            words = Text(
                "{model} ends at {d}; beyond that, the loss keeps the excess over free space that it has there",
                "{model} の適用範囲は {d} までです。それ以遠は、その距離での超過損失を自由空間損失に加えています",
                model=model,
                d=metres(far),
            )
            notes.append(words)
        for flaw in self.antenna.flaws[:1] if self.antenna else ():
            notes.append(Text("the peak gain is used all round: {why}", "全方向で最大利得を用います。{why}", why=flaw))
        return notes


def path_of(station: Local5G) -> Path:
    frequency, height = need(station.frequency, "/frequency"), station.height
    if station.is_directional or station.propagation.startswith(HATA):
        height = need(height, "/height")
    return Path(station.propagation, frequency, height or station.receiver_height, station.receiver_height)


def link_of(station: Local5G, context: Context) -> Link:
    frequency, power, path = need(station.frequency, "/frequency"), need(station.power, "/power"), path_of(station)
    if not station.is_directional:
        return Link(power, need(station.gain, "/gain"), station.feeder_loss, path)
    from compliance.antennas.antenna import antenna_of

    antenna = antenna_of(station, frequency, "", context)
    return Link(power, antenna.gain, station.feeder_loss, path, antenna)
