"""The tables of what went into a station's calculation: its antennas, its powers and its reflection factor."""

from compliance.base.facts import db, hertz
from compliance.base.figures import Cell, Table
from compliance.kinds.station.emitters import mean_power
from compliance.kinds.station.model import Emitter, Station
from compliance.kinds.station.site import emitter_name
from compliance.physics.exposure import density_at_one_metre
from compliance.physics.site import Site, Source
from compliance.quantities import decibels, linear
from compliance.text import Text, joined, sentences

EMITTER = Text("Emitter", "送信空中線")
EAST, NORTH, HEIGHT = Text("East (m)", "東(m)"), Text("North (m)", "北(m)"), Text("Height (m)", "高さ(m)")
_SURFACES = {
    "ground": Text("the ground reflects", "大地面の反射を考慮"),
    "water": Text("water, or another surface than the ground, reflects", "水面等、大地面以外の反射を考慮"),
    "none": Text("nothing reflects", "反射を考慮しない"),
}


def watts(emitter: Emitter) -> float:
    """The mean power into the antenna."""
    return linear(mean_power(emitter) - emitter.feeder_loss - 30)


def factor(emitter: Emitter, source: Source) -> float:
    """The K that a source's strength holds."""
    return source.strength / density_at_one_metre(watts(emitter), source.gain)


def why_the_factor(station: Station, site: Site) -> Text:
    frequencies: dict[float, set[float]] = {}
    for emitter, source in zip(station.emitters or (), site.sources, strict=True):
        plain = factor(emitter, source) / linear(station.extra_reflection)
        frequencies.setdefault(round(plain, 9), set()).add(emitter.frequency)
    values = joined(
        Text("{k} at {f}", "{f} で {k}", k=f"{k:.4g}", f=", ".join(str(hertz(each)) for each in sorted(where)))
        if len(frequencies) > 1
        else f"{k:.4g}"
        for k, where in frequencies.items()
    )
    if station.installation == "buried":
        origin = Text("the ARIB study's", "ARIB の検討値") if station.correction is None else Text("declared", "申告値")
        why = Text(
            "{k}: the coefficient for a buried station, {db} ({origin}), stands in place of reflection",
            "{k}: 反射係数に代えて地中埋設型基地局の係数 {db}({origin})を用います",
            k=values,
            db=db(decibels(max(frequencies))),
            origin=origin,
        )
    else:
        why = Text(
            "{k}: the factor of 告示第300号 where {surface}, as declared",
            "{k}: 申告に基づく告示第300号の係数({surface})",
            k=values,
            surface=_SURFACES[station.reflection],
        )
    extra = Text(
        "K is that times {times}, for the {db} declared for nearby structures",
        "近傍の構造物による反射 {db}(申告値)として、これを {times} 倍します",
        times=f"{linear(station.extra_reflection):.4g}",
        db=db(station.extra_reflection),
    )
    return sentences([why, extra]) if station.extra_reflection else why


def antenna_table(station: Station, site: Site) -> Table:
    rows: list[list[Cell]] = []
    for index, (emitter, source) in enumerate(zip(station.emitters or (), site.sources, strict=True)):
        aim = [(emitter.azimuth or 0.0) % 360, emitter.tilt] if emitter.is_directional else [None, None]
        planes = zip(*(beam.widths for beam in source.beams), strict=True)
        widths = [round(min(plane), 1) for plane in planes] or [None, None]
        origin = Text("declared", "申告値") if emitter.length else Text("beamwidth", "半値幅")
        length: list[Cell] = [round(source.longest, 3), origin] if source.longest else [None, None]
        gain = round(decibels(source.gain), 2)
        rows.append([emitter_name(emitter, index), *emitter.position, *aim, gain, *widths, *length])
    columns = (
        *(EMITTER, EAST, NORTH, HEIGHT),
        Text("Azimuth (°)", "方位角(°)"),
        Text("Tilt (°)", "チルト角(°)"),
        Text("Gain used (dBi)", "使用した利得(dBi)"),
        Text("Horizontal beamwidth (°)", "水平面半値幅(°)"),
        Text("Vertical beamwidth (°)", "垂直面半値幅(°)"),
        Text("Length (m)", "長さ(m)"),
        Text("Length from", "長さの根拠"),
    )
    return Table(Text("Antennas as calculated", "算出に用いた空中線の諸元"), columns, rows, working=True)


def power_table(station: Station, site: Site) -> Table:
    rows: list[list[Cell]] = []
    for index, (emitter, source) in enumerate(zip(station.emitters or (), site.sources, strict=True)):
        branches = [linear(emitter.power - 30), float(emitter.branches)]
        power = [*branches, 100 * emitter.duty, emitter.feeder_loss, watts(emitter)]
        limits = [1 / weight if weight else None for weight in (source.weights.mean, source.weights.maximum)]
        rows.append([emitter_name(emitter, index), emitter.frequency / 1e6, *power, *limits])
    columns = (
        EMITTER,
        Text("Frequency (MHz)", "周波数(MHz)"),
        Text("Power of a branch (W)", "空中線電力(W)"),
        Text("Branches", "ブランチ数"),
        Text("Duty (%)", "時間率(%)"),
        Text("Feeder loss (dB)", "給電線損失(dB)"),
        Text("P (W)", "P(W)"),
        Text("Limit on the mean (mW/cm²)", "平均値の基準値(mW/cm²)"),
        Text("Limit on the maximum (mW/cm²)", "最大値の基準値(mW/cm²)"),
    )
    return Table(Text("Powers and limits", "空中線入力電力と基準値"), columns, rows, working=True)
