"""Facts about the rated power, and what the antennas make of it."""

from collections.abc import Sequence
from functools import partial

from compliance.base.doubts import Doubt
from compliance.base.facts import (
    MEGAHERTZ,
    Explanation,
    Fact,
    FactType,
    Question,
    dbi,
    dbm,
    need,
    not_declared,
    per_megahertz,
    term,
)
from compliance.kinds.transmitter.channels import width_of_all
from compliance.kinds.transmitter.extents import extents
from compliance.kinds.transmitter.feature_checks import unused_dwell
from compliance.kinds.transmitter.features import hops
from compliance.kinds.transmitter.model import Terms, Transmitter
from compliance.kinds.transmitter.ratings import antennas, clause_gain, rating
from compliance.quantities import Dimension, Quantity, decibels, linear
from compliance.quantities.quantity import DECIBEL_TOLERANCE
from compliance.text import Text

_RATED = Text("the rated power", "空中線電力の定格値")


def _rated_power(transmitter: Transmitter, _: Question[Terms]) -> list[Fact]:
    return [Fact(dbm(rating(transmitter)), "/power/rated")]


def _trade_off(limit: float, power: float, gain: float, bandwidth: float | None, floor: float | None) -> Text:
    """What would pass. With a `floor`, a lower gain than that earns nothing."""
    highest = dbm(limit - gain, bandwidth).rounded_down()
    milliwatts = Quantity(linear(limit - gain), Dimension.NUMBER).rounded_down()
    advice = Text(
        "at this gain the power may be at most {power}",
        "この利得では空中線電力を {power} 以下にしてください",
        power=highest if bandwidth else f"{highest} ({milliwatts} mW)",
    )
    if floor is not None and limit - power < floor:
        return advice
    return Text(
        "{advice}; at this power the gain may be at most {gain}",
        "{advice}。この空中線電力では利得を {gain} 以下にしてください",
        advice=advice,
        gain=dbi(limit - power).rounded_down(),
    )


def _explain_eirp(limit: float, power: float, gain: float, bandwidth: float | None, floor: float | None) -> Explanation:
    return Explanation(remedy=partial(_trade_off, limit, power, gain, bandwidth, floor))


def _eirp(
    transmitter: Transmitter, question: Question[Terms], as_density: bool = False, doubts: Sequence[Doubt] = ()
) -> list[Fact]:
    rated, bandwidth = rating(transmitter, as_density), MEGAHERTZ if as_density else None
    floor = 0.0 if question.terms.plane == "eirp-or-port" else None
    facts = []
    for antenna, pointer, subject in antennas(transmitter):
        gain = clause_gain(antenna, question.terms)
        gain = gain if floor is None else max(gain, floor)
        explain = (
            partial(_explain_eirp, question.limit.value, rated, gain, bandwidth, floor) if question.limit else None
        )
        facts.append(Fact(dbm(rated + gain, bandwidth), f"{pointer}/gain", subject, doubts=doubts, explain=explain))
    return facts


def _gain(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    return [
        Fact(dbi(clause_gain(antenna, question.terms)), f"{pointer}/gain", subject)
        for antenna, pointer, subject in antennas(transmitter)
    ]


def _is_density(transmitter: Transmitter) -> bool:
    return need(transmitter.power, "/power").rated.bandwidth is not None


def _rated_level(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    as_density = _is_density(transmitter)
    rated = dbm(rating(transmitter, as_density), MEGAHERTZ if as_density else None)
    return [Fact(rated, "/power/rated", doubts=unused_dwell(question))]


def _eirp_level(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    return _eirp(transmitter, question, _is_density(transmitter), unused_dwell(question))


def _total_power(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    if not _is_density(transmitter):
        return _rated_power(transmitter, question)
    facts, channels = [], extents(transmitter, question)
    # A hopper's density is its mean over all its hops, even where its bandwidth was measured on one.
    least_width = max(width_of_all(channels) if hops(question) else 0.0, MEGAHERTZ)
    for row, extent in channels:
        if extent.occupied is None:
            doubts = extent.doubts or row.request("occupied_bandwidth")
            facts.append(Fact(None, f"/channels/{row.item}", row.subject, doubts=doubts))
            continue
        total = dbm(rating(transmitter, as_density=True) + decibels(max(extent.occupied, least_width) / MEGAHERTZ))
        found = [*extent.doubts, Doubt("flat-spectrum", "/power/rated")]
        facts.append(Fact(total, "/power/rated", row.subject, doubts=found))
    return facts


def _beamwidth(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    """An antenna may raise the EIRP above that of an omnidirectional one only by narrowing its beam as much."""
    reference, facts = term(question.terms.omnidirectional_eirp), []
    rated = rating(transmitter, _is_density(transmitter))
    if _is_density(transmitter) != (reference.bandwidth is not None):
        unit = Text("in {unit}", "単位は {unit} です", unit=reference.unit.replace("dBm", "mW"))
        return [Fact(None, "/power/rated", doubts=not_declared("/power/rated", unit))]
    for antenna, pointer, subject in antennas(transmitter):
        eirp = rated + clause_gain(antenna, question.terms)
        excess = eirp - (per_megahertz(reference) if reference.bandwidth else reference.value)
        widths = {"beamwidth": antenna.beamwidth, "vertical_beamwidth": antenna.vertical_beamwidth}
        limit = Quantity(360 / linear(excess), Dimension.ANGLE)
        known = {key: width for key, width in widths.items() if width}
        if excess <= DECIBEL_TOLERANCE:
            exempt = Text(
                "the EIRP is low enough for any beam", "等価等方輻射電力が低く、主輻射の角度の幅に制限はありません"
            )
            facts.append(Fact(None, f"{pointer}/gain", subject, exempt=exempt))
            continue
        lacking = [doubt for key in widths if key not in known for doubt in not_declared(f"{pointer}/{key}")]
        key = max(known, key=known.__getitem__, default="beamwidth")
        widest = Quantity(known[key], Dimension.ANGLE) if known else None
        facts.append(Fact(widest, f"{pointer}/{key}", subject, limit=limit, doubts=lacking))
    return facts


FACTS = {
    "rated_power": FactType(_rated_power, Dimension.POWER, _RATED, name=_RATED),
    "gain": FactType(_gain, Dimension.GAIN, Text("each antenna's gain", "各空中線の絶対利得")),
    "eirp": FactType(_eirp, Dimension.POWER, Text("rated power + each antenna's gain", "定格電力 + 各空中線の利得")),
    "eirp_density": FactType(
        partial(_eirp, as_density=True),
        Dimension.POWER,
        Text(
            "rated density + each antenna's gain; at least 0 dBi if `plane` is `eirp-or-port`",
            "定格電力密度 + 各空中線の利得(`plane` が `eirp-or-port` のときは 0 dBi 以上とみなす)",
        ),
        bandwidth=MEGAHERTZ,
    ),
    "rated_level": FactType(
        _rated_level,
        Dimension.POWER,
        Text("the rated power, in total or per MHz as it is declared", "空中線電力の定格値(総電力又は 1 MHz 当たり)"),
        either_form=True,
        name=_RATED,
    ),
    "eirp_level": FactType(
        _eirp_level,
        Dimension.POWER,
        Text("`rated_level` + each antenna's gain", "`rated_level` + 各空中線の利得"),
        either_form=True,
    ),
    "total_power": FactType(
        _total_power,
        Dimension.POWER,
        Text(
            "the rated power; a density times each channel's occupied bandwidth, which is an upper bound",
            "空中線電力の定格値(電力密度の場合は各チャネルの占有周波数帯幅を乗じた上限値)",
        ),
        ("bandwidth_method", "at_most"),
    ),
    "beamwidth": FactType(
        _beamwidth,
        Dimension.ANGLE,
        Text(
            "each antenna's wider beamwidth; its limit is 360° × `omnidirectional_eirp` / EIRP",
            "各空中線の主輻射の角度の幅のうち広い方(上限は 360° × `omnidirectional_eirp` / 等価等方輻射電力)",
        ),
        ("omnidirectional_eirp",),
        sets_limit=True,
    ),
}
