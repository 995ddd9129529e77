"""Victims with their presets filled in, and the interference that each tolerates."""

from collections.abc import Mapping
from typing import NamedTuple, TypeVar

from compliance.base.facts import MEGAHERTZ, hertz, need, per_megahertz
from compliance.base.fields import Model
from compliance.base.link_budget import Line
from compliance.errors import InputError
from compliance.kinds.coexistence.model import Antenna, Criterion, Preset, Victim
from compliance.physics.antennas import ieee_802_15_3c_gain
from compliance.physics.propagation import radar_received_power
from compliance.quantities import Quantity, decibels, linear, power_sum
from compliance.text import Text, quoted, suggestion

M = TypeVar("M", bound=Model)


def _overridden(base: M, over: M) -> M:
    return base.model_copy(update={key: value for key, value in over if value is not None})


def with_preset(victim: Victim, presets: Mapping[str, Preset], pointer: str) -> Victim:
    if victim.preset is None:
        return victim
    if victim.preset not in presets:
        cause = Text(
            "unknown preset {name}; {hint}",
            "プリセット {name} はありません。{hint}",
            name=quoted(victim.preset),
            hint=suggestion(victim.preset, presets),
        )
        raise InputError(cause, f"{pointer}/preset")
    base = presets[victim.preset].victim
    merged = _overridden(base, victim)
    if base.antenna and victim.antenna and not _replaces_antenna(base.antenna, victim.antenna):
        merged = merged.model_copy(update={"antenna": _overridden(base.antenna, victim.antenna)})
    if base.criterion and (criterion := victim.criterion) and criterion.level is None and criterion.inr is None:
        kept = base.criterion if base.criterion.cnr is not None else Criterion()
        if criterion.wanted is not None or criterion.radar:
            kept = Criterion.model_construct(cnr=kept.cnr)
        merged = merged.model_copy(update={"criterion": _overridden(kept, criterion)})
    return _with_radar_gain(merged, victim)


def _with_radar_gain(merged: Victim, declared: Victim) -> Victim:
    """A preset's radar sends and receives with one antenna. If the study changes that antenna, the echo changes too."""
    criterion, antenna, own = merged.criterion, merged.antenna, declared.antenna
    if not (criterion and criterion.radar and antenna and antenna.model and own):
        return merged
    if (declared.criterion and declared.criterion.radar) or (own.beamwidth is None and own.gain is None):
        return merged
    peak = ieee_802_15_3c_gain(antenna.beamwidth) if antenna.beamwidth else antenna.gain
    radar = criterion.radar.model_copy(update={"gain": peak})
    return merged.model_copy(update={"criterion": criterion.model_copy(update={"radar": radar})})


def _replaces_antenna(base: Antenna, over: Antenna) -> bool:
    return over.model not in (None, base.model) or (over.gain is not None and base.gain is None)


class Tolerance(NamedTuple):
    """A victim's criterion. If its limit is in dBm, `spread` takes a density to the power in the victim's bandwidth."""

    limit: Quantity
    spread: Line | None
    lines: list[Line]
    noise: float | None = None  # dBm, where it adds to the interference

    def received(self, level: float) -> float:
        return level + self.spread.value if self.spread else level

    def compared(self, level: float) -> float:
        """The figure to compare with `limit`, for interference of so many dBm/MHz."""
        return self.received(level) if self.noise is None else power_sum((self.received(level), self.noise))

    @property
    def highest_interference(self) -> float | None:
        """In dBm/MHz; None if noise alone breaks the criterion."""
        headroom = linear(self.limit.value) - (0 if self.noise is None else linear(self.noise))
        return decibels(headroom) - (self.spread.value if self.spread else 0) if headroom > 0 else None


def tolerance(
    victim: Victim, pointer: str, signal_bandwidth: float | None, frequency: float, absorption: float, noise: Quantity
) -> Tolerance:
    criterion = need(victim.criterion, f"{pointer}/criterion")
    try:
        form = criterion.the_one("level", "inr", "cnr")
        if form == "cnr":
            criterion.the_one("wanted", "radar")
        else:
            criterion.refuse("wanted", "radar", beside=form)
    except InputError as error:
        raise InputError(error.text, f"{pointer}/criterion{error.pointer}") from None
    allowed = Text("allowed interference", "許容干渉電力")
    if (level := criterion.level) and level.bandwidth:
        limit = level._replace(value=per_megahertz(level), bandwidth=MEGAHERTZ)
        return Tolerance(limit, None, [Line(allowed, limit.value, limit.unit)])

    bandwidth = need(victim.bandwidth, f"{pointer}/bandwidth")
    received = min(bandwidth, signal_bandwidth or bandwidth)
    spread = Line(Text("received over {b}", "受信帯域幅換算({b})", b=hertz(received)), decibels(received / MEGAHERTZ))
    if level:
        return Tolerance(level, spread, [Line(allowed, level.value, "dBm")])

    figure = need(victim.noise_figure, f"{pointer}/noise_figure")
    floor = per_megahertz(noise) + decibels(bandwidth / MEGAHERTZ) + figure
    name = Text(
        "noise in {b}, noise figure {nf:g} dB", "雑音電力({b}、雑音指数 {nf:g} dB)", b=hertz(bandwidth), nf=figure
    )
    lines = [Line(name, floor, "dBm")]
    in_dbm = noise._replace(bandwidth=None)
    if criterion.inr is not None:
        lines += [
            Line(Text("allowed INR", "許容 INR"), criterion.inr),
            Line(_total(allowed), floor + criterion.inr, "dBm"),
        ]
        return Tolerance(in_dbm._replace(value=lines[-1].value), spread, lines)

    wanted, cnr = criterion.wanted or 0.0, criterion.cnr or 0.0
    if radar := criterion.radar:
        round_trip = 2 * absorption * radar.range / 1000
        wanted = radar_received_power(radar.power, radar.gain, radar.cross_section, radar.range, frequency, round_trip)
    lines += [
        Line(Text("wanted signal", "希望波受信電力"), wanted, "dBm"),
        Line(Text("required CNR", "所要 CNR"), -cnr),
        Line(_total(Text("allowed noise and interference", "許容される雑音と干渉の合計")), wanted - cnr, "dBm"),
    ]
    return Tolerance(in_dbm._replace(value=wanted - cnr), spread, lines, floor)


def _total(name: Text) -> Text:
    return Text("= {name}", "= {name}", name=name)
