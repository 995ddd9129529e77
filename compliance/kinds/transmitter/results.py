"""A transmitter with the rows of its tables added: levels as entries, and the rest as objects of `channels`.

The rows of one channel and voltage become one object. Of a repeated measurement the worst is kept, and where either
extreme may be the worst, as with a power, the other gets a further object.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import zip_longest
from operator import attrgetter
from typing import Any, NamedTuple

from compliance.base.doubts import Doubt, Effect
from compliance.base.facts import MEGAHERTZ, Context, per_megahertz
from compliance.base.parts import Origin, Outcome, WithResults
from compliance.evidence.entries import Spectrum, TraceSettings
from compliance.evidence.results.levels import Level, add_levels, trace_in
from compliance.evidence.results.review import review
from compliance.evidence.results.rows import OwnRow, Tables
from compliance.kinds.transmitter.claims import Measured, claims_of, outcomes_of
from compliance.kinds.transmitter.model import Channel, Transmitter
from compliance.quantities import Dimension, Quantity, power_sum
from compliance.readers.results import MEASURED, Figure
from compliance.text import Text, joined

_SECTIONS = ("in_band_emissions", "unwanted_emissions", "receiver_emissions")
_OF_A_CHANNEL = [column for column in MEASURED if column != "level"]
_WIDTHS = {"occupied_bandwidth", "lower_edge", "upper_edge", "bandwidth_10db"}

_NO_CHANNEL = Text(
    "this names no channel; fill in a Channel column, or give `channel` beside `file`",
    "チャネルの指定がありません。チャネルの列に記入するか、`file` と共に `channel` を指定してください",
)
_NO_CHANNELS = Text("this needs `channels` in the declaration", "申告書に `channels` が必要です")
_ONLY_FOR_LEVELS = Text(
    "`correction`, `duty` and `plane` beside `file` are for levels, and this file has none; `power` has its own keys",
    "ここでの `correction`、`duty`、`plane` はレベル用です。空中線電力には `power` のキーを使用してください",
)


class _Kept(NamedTuple):
    """The value of one key of a channel, with the cell that it came from."""

    value: Any
    origin: Origin


def add_results(transmitter: Transmitter, context: Context) -> WithResults:
    tables = Tables(transmitter.results or [], context, transmitter.frequencies, transmitter.supply)
    lists, levels = add_levels(tables, [own for own in tables.rows if _has_levels(own)], transmitter, _SECTIONS)
    groups: dict[tuple[float, float | None], list[OwnRow]] = defaultdict(list)
    for own in tables.rows:
        if _is_spectrum(own) or not own.row.figures.keys().isdisjoint(_OF_A_CHANNEL):
            voltage = transmitter.supply.counted_as(own.voltage) if transmitter.supply else own.voltage
            for frequency in _channels_of(own, tables) if _is_sound(own, transmitter, tables) else ():
                groups[frequency, voltage].append(own)

    channels = list(transmitter.channels or ())
    measured = []
    for (frequency, voltage), rows in sorted(groups.items(), key=lambda group: (group[0][0], group[0][1] or 0.0)):
        first = len(channels)
        for keys in _objects(rows, frequency, tables):
            _note_origins(f"/channels/{len(channels)}", keys, tables.origins)
            values = {key: kept.value for key, kept in keys.items()}
            channels.append(Channel.model_construct(frequency=frequency, voltage=voltage, **values))
        measured.append(Measured(frequency, rows, _port_sets(rows), range(first, len(channels))))
    added = transmitter.model_copy(update={**lists, "channels": channels or None})
    return WithResults(added, tables.origins, partial(_review, added, tables, levels, measured), tables.errors)


def _review(
    transmitter: Transmitter,
    tables: Tables,
    levels: Sequence[Level],
    measured: Sequence[Measured],
    outcomes: Sequence[Outcome],
) -> Iterator[tuple[int, Doubt]]:
    yield from review(tables, levels, claims_of(transmitter, measured, outcomes), outcomes)
    yield from _missing_ports(tables, measured, outcomes)


def _is_spectrum(own: OwnRow) -> bool:
    """A trace of no section, in a table of bandwidths."""
    is_of_widths = not _WIDTHS.isdisjoint(own.table.table.columns)
    return is_of_widths and own.section is None and "level" not in own.row.figures and trace_in(own) is not None


def _has_levels(own: OwnRow) -> bool:
    return "level" in own.row.figures or "omitted" in own.row.labels or bool(trace_in(own) and not _is_spectrum(own))


def _is_sound(own: OwnRow, transmitter: Transmitter, tables: Tables) -> bool:
    """Refuses what would be refused if it were typed."""
    figures, keys = own.row.figures, own.table.file.keys
    wrong = list(_wrong_figures(figures, transmitter))
    for figure, cause in wrong:
        tables.refuse(own.table, figure.cell, cause)
    is_adjusted = "power" in figures and (keys.correction or keys.duty or keys.plane)
    if is_adjusted and not any(each.table.columns & {"level", "file"} for each in own.table.file.tables):
        tables.refuse(own.table, figures["power"].cell, _ONLY_FOR_LEVELS, once=True)
    return not wrong


def _wrong_figures(figures: Mapping[str, Figure], transmitter: Transmitter) -> Iterator[tuple[Figure, Text]]:
    for column in _OF_A_CHANNEL:
        if column != "power" and (figure := figures.get(column)) and figure.quantity.value <= 0:
            yield figure, Text("{value} is not possible here", "{value} はあり得ない値です", value=figure.text)
    lower, upper = figures.get("lower_edge"), figures.get("upper_edge")
    if lower and upper and lower.quantity.value >= upper.quantity.value:
        yield upper, Text("a band runs from low to high", "帯域は下限、上限の順に記述してください")
    elif not (lower and upper) and (alone := lower or upper):
        yield alone, Text("this row needs both edges", "この行には下限と上限の両方の周波数が必要です")
    if power := figures.get("power"):
        per = power.quantity.bandwidth
        is_density = bool(transmitter.power.rated.bandwidth if transmitter.power else per)
        if power.quantity.dimension is not Dimension.POWER or bool(per) != is_density or (per or 0) > MEGAHERTZ:
            cause = Text(
                "{value} is not in the rating's form, such as {unit}",
                "{value} は定格値と同じ形式({unit} など)ではありません",
                value=power.text,
                unit="mW/MHz" if is_density else "mW",
            )
            yield power, cause


def _channels_of(own: OwnRow, tables: Tables) -> Sequence[float]:
    """Without a channel, a band is that of the channels within it, and a power stands for all, as `power.measured`."""
    declared, figures = tables.frequencies, own.row.figures
    if not declared:
        tables.refuse(own.table, own.cell, _NO_CHANNELS, once=True)
        return []
    if own.channel:
        return [own.channel]
    if len(declared) == 1:
        return declared
    within: Sequence[float] = []
    if "lower_edge" in figures and "carrier" not in figures:
        low, high = figures["lower_edge"].quantity.value, figures["upper_edge"].quantity.value
        within = [each for each in declared if low <= each <= high]
    elif figures.keys() & _OF_A_CHANNEL == {"power"} and "channel" not in own.table.table.columns:
        within = declared
    if not within:
        tables.refuse(own.table, own.cell, _NO_CHANNEL, once=True)
    return list(dict.fromkeys([*within[:1], *within[-1:]]))


def _objects(rows: Sequence[OwnRow], frequency: float, tables: Tables) -> Iterator[dict[str, _Kept]]:
    """The keys of each object that the rows of one channel and voltage become."""
    kept = {
        "occupied_band": _bands(rows),
        "occupied_bandwidth": _extremes(rows, "occupied_bandwidth")[:1],
        "bandwidth_10db": _extremes(rows, "bandwidth_10db"),
        "measured_frequency": _carriers(rows, frequency),
        "measured_power": _powers(rows),
    }
    objects = [
        {key: each for key, each in zip(kept, values, strict=True) if each} for values in zip_longest(*kept.values())
    ]
    for own in filter(_is_spectrum, rows):
        spectrum = {"spectrum": _spectrum(own, frequency, tables)}
        if objects and objects[0].keys() <= {"measured_frequency", "measured_power"}:
            objects[0] = spectrum | objects[0]
        else:
            objects.append(spectrum)
    yield from objects


def _note_origins(pointer: str, keys: Mapping[str, _Kept], origins: dict[str, Origin]) -> None:
    """The channel as a whole, and so its band, points at its first key: a bandwidth, if it has one."""
    first = next(iter(keys.values())).origin
    origins |= {pointer: Origin(first.pointer), f"{pointer}/frequency": first}
    origins |= {f"{pointer}/{key}": kept.origin for key, kept in keys.items()}


def _found(rows: Sequence[OwnRow], column: str) -> list[_Kept]:
    figures = ((own, own.row.figures.get(column)) for own in rows)
    return [_Kept(figure.quantity.value, own.table.origin(figure.cell)) for own, figure in figures if figure]


def _extremes(rows: Sequence[OwnRow], column: str) -> list[_Kept]:
    """The highest, and the lowest if it differs."""
    found = _found(rows, column)
    return list(dict.fromkeys(pick(found, key=attrgetter("value")) for pick in (max, min))) if found else []


def _carriers(rows: Sequence[OwnRow], frequency: float) -> list[_Kept]:
    found = sorted(_extremes(rows, "carrier"), key=lambda kept: -abs(kept.value - frequency))
    return [_Kept([kept.value for kept in found], found[0].origin)] if found else []


def _bands(rows: Sequence[OwnRow]) -> list[_Kept]:
    """The widest, the one that reaches lowest, and the one that reaches highest."""
    edges = zip(_found(rows, "lower_edge"), _found(rows, "upper_edge"), strict=True)
    bands = {(low.value, high.value): low.origin for low, high in edges}
    orders = (lambda band: band[1] - band[0], lambda band: -band[0], lambda band: band[1])
    worst = dict.fromkeys(max(bands, key=order) for order in orders) if bands else ()
    return [_Kept(list(band), bands[band]) for band in worst]


def _port_sets(rows: Sequence[OwnRow]) -> list[dict[str | None, list[OwnRow]]]:
    """The rows of power whose ports add, by port. A row that names no port is a total, and stands apart."""
    sets: dict[object, dict[str | None, list[OwnRow]]] = defaultdict(lambda: defaultdict(list))
    for own in (each for each in rows if "power" in each.row.figures):
        # Without `supply`, High and Low have no figure, and still must not be summed.
        word = label.text if own.voltage is None and (label := own.row.labels.get("voltage")) else None
        sets[own.mode, word, own.port is None][own.port].append(own)
    return list(sets.values())


def _power(own: OwnRow) -> Quantity:
    return own.row.figures["power"].quantity


def _level(own: OwnRow) -> float:
    return per_megahertz(_power(own))


def _powers(rows: Sequence[OwnRow]) -> list[_Kept]:
    """The highest sum of ports, and the lowest if it differs."""
    sets, kept = _port_sets(rows), {}
    for pick in (max, min) if sets else ():
        sums = ([pick(repeats, key=_level) for repeats in ports.values()] for ports in sets)
        chosen = pick(sums, key=lambda ports: power_sum(map(_level, ports)))
        strongest = max(chosen, key=_level)
        origin = strongest.table.origin(strongest.row.figures["power"].cell)
        kept[tuple(chosen)] = _Kept([*map(_power, chosen)] if strongest.port else _power(strongest), origin)
    return list(kept.values())


def _spectrum(own: OwnRow, frequency: float, tables: Tables) -> _Kept:
    keys, labels = own.table.file.keys, own.row.labels
    settings = {key: getattr(keys, key) for key in TraceSettings.model_fields}
    settings |= {key: labels[key].text for key in ("detector", "plane") if key in labels}
    settings["rbw"] = next((rbw for start, rbw in reversed(keys.rbw or ()) if start <= frequency), None)
    settings |= {key: figure.quantity.value for key in ("rbw", "distance") if (figure := own.row.figures.get(key))}
    spectrum = Spectrum.model_construct(file=tables.trace_named(own.table, labels["file"].text), **settings)
    return _Kept(spectrum, own.table.origin(labels["file"].cell))


def _missing_ports(
    tables: Tables, measured: Sequence[Measured], outcomes: Sequence[Outcome]
) -> Iterator[tuple[int, Doubt]]:
    """A sum that lacks a port which other rows have is too low. It can still fail by being too high."""
    labelled = [(each, ports) for each in measured for ports in each.port_sets if None not in ports]
    known: dict[str | None, set[str | None]] = defaultdict(set)
    for _, ports in labelled:
        known[next(iter(ports.values()))[0].mode] |= ports.keys()
    for each, ports in labelled:
        own = next(iter(ports.values()))[0]
        if lacking := sorted(filter(None, known[own.mode] - ports.keys())):
            pointer = tables.pointer_to(own.table, own.row.figures["power"].cell)
            for index in outcomes_of(each, "power", outcomes):
                is_low = (value := outcomes[index].value) is not None and value.value < 0
                effect = Effect.PREVENTS_VERDICT if is_low else None
                yield index, Doubt("port-missing", pointer, {"ports": joined(lacking)}, own_effect=effect)
