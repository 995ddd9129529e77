"""The interference that reaches one victim, for one setting or for arrays of them."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from compliance.antennas.models import model_gain
from compliance.base.facts import dbm, metres, need, numbered, term
from compliance.base.link_budget import Line
from compliance.errors import InputError
from compliance.evidence.planes import FIELD_ABOVE_EIRP
from compliance.kinds.coexistence.air import absorption_across, counted_absorption
from compliance.kinds.coexistence.model import Antenna, Coexistence, Interferer, Path, Terms, Victim
from compliance.kinds.coexistence.victims import with_preset
from compliance.physics.maths import distance_where, operands
from compliance.physics.propagation import (
    P2109_FREQUENCIES,
    building_entry_loss,
    free_space_distance,
    free_space_loss,
    mean_loss,
    ring_loss,
)
from compliance.quantities import decibels
from compliance.text import Subject, Text

_VICTIM = Text("victim", "被干渉局")


class Setting(NamedTuple):
    """What a sweep varies, as numbers or arrays. None leaves the antenna's own value."""

    density: Any  # dBm/MHz
    beamwidth: Any = None
    interferer_angle: Any = None
    victim_angle: Any = None


def _gain(antenna: Antenna | None, beamwidth: Any, angle: Any, frequency: float, pointer: str) -> Any:
    antenna = need(antenna, pointer)
    if antenna.model is None:
        if antenna.beamwidth is not None or antenna.off_axis or beamwidth is not None:
            raise InputError(
                Text('a beamwidth or an angle needs a "model"', 'ビーム幅や角度には "model" が必要です'), pointer
            )
        return need(antenna.gain, f"{pointer}/gain")
    beamwidth = antenna.beamwidth if beamwidth is None else beamwidth
    angle = (antenna.off_axis or 0.0) if angle is None else angle
    return model_gain(antenna.model, antenna.gain, beamwidth, angle, frequency, pointer)


def _as_eirp(interferer: Interferer) -> Interferer:
    """An interferer that is known by its field strength, as an EIRP into an isotropic antenna."""
    if (field := interferer.field_strength) is None:
        return interferer
    eirp = dbm(field.level.value + 2 * decibels(field.distance) - FIELD_ABOVE_EIRP, field.level.bandwidth)
    return interferer.model_copy(update={"power": eirp, "antenna": Antenna.model_construct(gain=0.0)})


class Link(NamedTuple):
    """The interferer and one victim, whose preset is filled in."""

    interferer: Interferer
    path: Path
    victim: Victim
    pointer: str  # of the victim
    subject: Subject

    @property
    def absorption(self) -> float:
        """In dB/km, at the centre of the channel."""
        return counted_absorption(self.path.absorption, self.interferer.frequency)

    @property
    def channel_width(self) -> float:
        """In Hz. An interferer with no bandwidth fills the victim's."""
        return self.interferer.bandwidth or self.victim.bandwidth or 0.0

    @property
    def absorptions(self) -> list[float]:
        return absorption_across(self.path.absorption, self.interferer.frequency, self.channel_width)

    @property
    def entry_loss(self) -> float | None:
        building, frequency = self.path.building, self.interferer.frequency
        if building is None:
            return None
        if not P2109_FREQUENCIES[0] <= frequency <= P2109_FREQUENCIES[1]:
            cause = Text("ITU-R P.2109 holds from 0.08 to 100 GHz", "ITU-R P.2109 は 0.08～100 GHz で有効です")
            raise InputError(cause, "/path/building")
        return float(building_entry_loss(frequency, building.probability, building.class_, building.elevation))

    def fixed_lines(self, setting: Setting) -> list[Line]:
        """Every term that does not depend on distance. They add up to dBm/MHz."""
        interferer, frequency = self.interferer, self.interferer.frequency
        sending = _gain(
            interferer.antenna, setting.beamwidth, setting.interferer_angle, frequency, "/interferer/antenna"
        )
        receiving = _gain(self.victim.antenna, None, setting.victim_angle, frequency, f"{self.pointer}/antenna")
        lines = [
            Line(Text("power density", "与干渉電力密度"), setting.density, "dBm/MHz"),
            Line(Text("interferer's antenna gain", "与干渉局の空中線利得"), sending, "dBi"),
            Line(Text("victim's antenna gain", "被干渉局の空中線利得"), receiving, "dBi"),
        ]
        others = [
            Line(Text("mask offset", "送信帯域オフセット"), interferer.mask_offset.value),
            Line(Text("{n} interferers", "与干渉局数 {n}", n=interferer.count), decibels(interferer.count or 1)),
            Line(Text("activity", "稼働率"), decibels(interferer.activity)),
            *(Line(Text("fixed loss", "遮蔽損失"), -loss) for loss in self.path.losses or ()),
            Line(Text("building entry loss (ITU-R P.2109)", "建物侵入損(ITU-R P.2109)"), -(self.entry_loss or 0)),
            Line(Text("victim's feeder loss", "被干渉局の給電線損失"), -(self.victim.feeder_loss or 0)),
        ]
        return lines + [line for line in others if line.value]

    def _outer_distance(self) -> float | None:
        if self.interferer.density:
            return need(self.path.outer_distance, "/path/outer_distance")
        if self.path.outer_distance:
            cause = Text("this needs `interferer.density`", "`interferer.density` の記載が必要です")
            raise InputError(cause, "/path/outer_distance")
        return None

    def path_lines(self, distance: float) -> list[Line]:
        one = free_space_loss(distance, self.interferer.frequency)
        lines = [Line(Text("free-space loss over {d}", "自由空間損失({d})", d=metres(distance)), -one)]
        if absorbed := mean_loss([per_km * distance / 1000 for per_km in self.absorptions]):
            lines.append(Line(Text("absorption", "大気吸収損失"), -absorbed))
        if outer := self._outer_distance():
            ring = -self._path_loss(distance)
            name = Text("sum over the ring out to {d}", "{d} までの全与干渉局の総和", d=metres(outer))
            lines.append(Line(name, ring - sum(line.value for line in lines)))
        return lines

    def _path_loss(self, distance: Any) -> Any:
        """Over the whole channel, from one interferer or from the ring that starts at this distance."""
        frequency = self.interferer.frequency
        if outer := self._outer_distance():
            ring = mean_loss([ring_loss(distance, outer, frequency, per_km) for per_km in self.absorptions])
            return ring - decibels(self.interferer.density or 0)
        return mean_loss([free_space_loss(distance, frequency, per_km) for per_km in self.absorptions])

    def separation(self, setting: Setting, highest_interference: float) -> Any:
        """The distance of zero margin, in m."""
        frequency, absorptions = self.interferer.frequency, self.absorptions
        maths, (loss,) = operands(sum(line.value for line in self.fixed_lines(setting)) - highest_interference)
        loss = maths.minimum(maths.maximum(loss, -4000), 4000)
        if outer := self._outer_distance():
            inside = outer * (1 - 1e-12)
            return distance_where(
                maths, lambda near: self._path_loss(maths.minimum(near, inside)) < loss, outer + 0 * loss
            )
        farthest = free_space_distance(loss, frequency, min(absorptions))
        if len(absorptions) == 1:
            return farthest
        return distance_where(maths, lambda distance: self._path_loss(distance) < loss, farthest)


def links_of(study: Coexistence, terms: Terms) -> Iterator[Link]:
    interferer, declared = _as_eirp(need(study.interferer, "/interferer")), need(study.victim, "/victim")
    for index, victim in enumerate(declared if isinstance(declared, list) else [declared]):
        pointer = f"/victim/{index}" if isinstance(declared, list) else "/victim"
        filled_in = with_preset(victim, term(terms.presets), pointer)
        subject = numbered(_VICTIM, index, victim.name or victim.preset)
        yield Link(interferer, study.path or Path(), filled_in, pointer, subject)
