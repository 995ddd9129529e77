"""Each of a region's limits beside the equipment's figure, or the reason that there is none."""

from collections.abc import Iterator
from typing import NamedTuple

from compliance.base.facts import MEGAHERTZ, db, dbi, dbm, hertz, supply
from compliance.kinds.markets.equipment import Equipment
from compliance.kinds.markets.regions import Limit, Measure, Region
from compliance.quantities import Quantity, decibels
from compliance.quantities.quantity import equal
from compliance.text import Text

_NO_WIDTH = Text(
    "every channel needs its `occupied_bandwidth`, or a trace that shows it",
    "各チャネルの `occupied_bandwidth`、又はそれを読み取れるトレースが必要です",
)
_NO_PEAK = Text("the declaration gives the mean power, not the peak", "申告書の電力は平均電力で、尖頭電力は不明です")
_NO_MEAN = Text("the declaration gives the peak power, not the mean", "申告書の電力は尖頭電力で、平均電力は不明です")
_FLAT = Text(
    "the density is that of a flat spectrum over the narrowest channel; a real one peaks higher",
    "電力密度は最も狭いチャネルで平坦なスペクトルを仮定した値で、実際の最大値はこれより高くなります",
)


class Row(NamedTuple):
    """A margin is positive on the safe side. Without one, `gap` says why."""

    measure: str
    subject: Text | None
    value: Quantity | None
    limit: Quantity | None
    is_minimum: bool
    source: str
    as_of: Text
    only: Text | None = None
    gap: Text | None = None

    @property
    def margin(self) -> Quantity | None:
        if self.value is None or self.limit is None:
            return None
        value, limit, in_decibels = self.value.value, self.limit.value, self.limit.dimension.logarithmic
        room = 0.0 if equal(value, limit, in_decibels) else value - limit if self.is_minimum else limit - value
        return db(room) if in_decibels else hertz(room)


class Screening(NamedTuple):
    title: Text
    rows: list[Row]
    notes: list[Text]


def screen(equipment: Equipment, region: Region) -> Screening:
    rows = [*_edges(equipment, region), *(row for limit in region.limit for row in _rows(equipment, limit, region))]
    notes = [region.note.text] if region.note else []
    if any(row.measure == "eirp-density" and row.value for row in rows):
        notes.append(_FLAT)
    return Screening(region.title.text, rows, notes)


def _edges(equipment: Equipment, region: Region) -> Iterator[Row]:
    """The lowest and the highest channel. One of unknown width could be either."""
    channels, as_of = equipment.channels, region.as_of.text
    for measure, edge, is_minimum in (("lower-edge", region.band[0], True), ("upper-edge", region.band[1], False)):
        row = Row(measure, None, None, hertz(edge), is_minimum, region.source, as_of)
        if not channels:
            yield row._replace(gap=supply("/channels"))
        ends = [(name, extent.low if is_minimum else extent.high) for name, extent in channels]
        if known := [(end, name) for name, end in ends if end is not None]:
            end, name = (min if is_minimum else max)(known, key=lambda pair: pair[0])
            yield row._replace(subject=name, value=hertz(end))
        yield from (row._replace(subject=name, gap=_NO_WIDTH) for name, end in ends if end is None)


def _rows(equipment: Equipment, limit: Limit, region: Region) -> Iterator[Row]:
    at_the_port = limit.of in ("power", "peak-power")
    source, as_of = limit.source or region.source, (limit.as_of or region.as_of).text
    for name, gain in [(None, None)] if at_the_port or not equipment.gains else equipment.gains:
        found, level = _value(equipment, limit.of, gain), limit.level(gain, equipment.narrowest)
        value, gap = (None, found) if isinstance(found, Text) else (found, None if level else _NO_WIDTH)
        only = limit.only.text if limit.only else None
        yield Row(limit.of, name, value, level, limit.at_least is not None, source, as_of, only, gap)


def _value(equipment: Equipment, measure: Measure, gain: float | None) -> Quantity | Text:
    """The equipment's figure, or why it is not known."""
    if measure == "gain":
        return supply("/antennas") if gain is None else dbi(gain)
    if equipment.power is None:
        return supply("/power")
    if measure in ("peak-eirp", "peak-power") and not equipment.is_peak:
        return _NO_PEAK
    if measure in ("mean-eirp", "eirp-density") and equipment.is_peak:
        return _NO_MEAN
    if measure in ("power", "peak-power"):
        return dbm(equipment.power)
    if gain is None:
        return supply("/antennas")
    if measure != "eirp-density":
        return dbm(equipment.power + gain)
    if equipment.narrowest is None:
        return _NO_WIDTH
    return dbm(equipment.power + gain - decibels(max(equipment.narrowest / MEGAHERTZ, 1)), MEGAHERTZ)
