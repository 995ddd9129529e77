"""Rows of levels, traces and omissions, as the entries that would have been typed."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

from compliance.base.doubts import Doubt
from compliance.base.facts import between, hertz
from compliance.base.fields import Model
from compliance.errors import InputError
from compliance.evidence.bounds.ranges import Range
from compliance.evidence.entries import Entry
from compliance.evidence.results.rounding import span_of
from compliance.evidence.results.rows import OpenFile, OwnRow, Tables
from compliance.evidence.results.source import ENTRY_KEYS, RbwSteps
from compliance.readers.results import Figure
from compliance.text import Text

_OF_A_FILE = ("unit", "frequency_unit", "trace")
_OF_A_READING = ("band", "frequency")
_LOWEST, _HIGHEST = 9e3, 3e12  # Hz
_PICTURE = re.compile(r"(?i)\.(png|jpe?g|gif|bmp|tiff?|[ew]mf|svg|pdf)$")

_NO_SECTION = Text(
    "nothing says what this level is of; add a Section column, or give `section` beside `file`",
    "何のレベルか不明です。試験項目の列を設けるか、`file` と共に `section` を指定してください",
)
_NO_RBW = Text(
    "this level has no bandwidth; add an RBW column, or give `rbw` beside `file`",
    "このレベルの帯域幅が不明です。分解能帯域幅の列を設けるか、`file` と共に `rbw` を指定してください",
)
_NO_LEVEL = Text("this kind of declaration takes only levels", "この種別の申告書に使用できるのはレベルだけです")
_NO_PLACE = Text(
    "this row needs a start and a stop, or a frequency", "この行には開始周波数と終了周波数、又は周波数が必要です"
)
_TWO_BANDWIDTHS = Text(
    "the RBW differs from the bandwidth in the level's unit", "分解能帯域幅がレベルの単位の帯域幅と異なります"
)


class Level(NamedTuple):
    """A row, with the pointers of the entries that it became, and the doubt if its frequency is outside its range."""

    own: OwnRow
    pointers: Sequence[str]
    slip: Doubt | None


class _CellError(Exception):
    def __init__(self, cell: str, cause: Text, once: bool = False) -> None:
        self.cell, self.cause, self.once = cell, cause, once


def trace_in(own: OwnRow) -> str | None:
    """The name in a row's File cell. Beside a figure, a picture of the screen is only an illustration."""
    label = own.row.labels.get("file")
    return label.text if label and not (_PICTURE.search(label.text) and own.row.figures) else None


def add_levels(
    tables: Tables, rows: Sequence[OwnRow], declaration: Model, sections: Sequence[str]
) -> tuple[dict[str, list[Entry]], list[Level]]:
    """The `sections` that gain entries, each with its typed ones first."""
    lists: dict[str, list[Entry]] = {}
    levels = []
    blank = cache(_blank_entry)
    for own in rows:
        try:
            section = _section(own, sections)
            made, slip = _entries(tables, own, blank(own.table.file))
        except _CellError as error:
            tables.refuse(own.table, error.cell, error.cause, error.once)
            continue
        if section not in lists:
            lists[section] = list(getattr(declaration, section) or ())
        entries, pointers = lists[section], []
        for entry, cell in made:
            pointers.append(f"/{section}/{len(entries)}")
            tables.origins[pointers[-1]] = own.table.origin(cell)
            entries.append(entry)
        levels.append(Level(own, pointers, slip))
    return lists, levels


def _section(own: OwnRow, sections: Sequence[str]) -> str:
    if own.section is None:
        raise _CellError(own.cell, _NO_SECTION, once=True)
    if own.section not in sections:
        raise _CellError(own.cell, _no_such_section(own.section), once=True)
    if not ("level" in own.row.figures or own.row.labels.keys() & {"file", "omitted"}):
        raise _CellError(own.cell, _NO_LEVEL, once=True)
    return own.section


@cache
def _no_such_section(name: str) -> Text:
    return Text("this kind of declaration has no `{name}`", "この種別の申告書に `{name}` はありません", name=name)


def _blank_entry(file: OpenFile) -> Entry:
    """What the keys beside `file` give to every row."""
    given = {key: value for key in ENTRY_KEYS if (value := getattr(file.keys, key)) is not None}
    return Entry.model_construct(**given)


def _entries(tables: Tables, own: OwnRow, blank: Entry) -> tuple[list[tuple[Entry, str]], Doubt | None]:
    """Each entry with its cell."""
    labels, figures = own.row.labels, own.row.figures
    named = {"mode": own.mode, "channel": own.channel, "voltage": own.voltage, "port": own.port}
    keys, band = named | _settings(own), _band(figures, blank, _steps(own))
    made: list[tuple[Entry, str]] = []
    slip = None
    if level := figures.get("level"):
        readings, slip = _readings(tables, own, level, band, blank)
        keys_of_all = keys | dict.fromkeys(_OF_A_FILE)
        made += [(blank.model_copy(update=keys_of_all | each), level.cell) for each in readings]
    if name := trace_in(own):
        steps = _steps(own)
        spans = _split(band or (0.0, math.inf), steps)
        rbw = spans[0][1] if len(spans) == 1 else steps[0][1] if len(steps) == 1 else None
        trace = keys | dict.fromkeys(_OF_A_READING) | {"file": tables.trace_named(own.table, name), "rbw": rbw}
        made.append((blank.model_copy(update=trace), labels["file"].cell))
    if why := labels.get("omitted"):
        cutoff = figures["cutoff"].quantity.value if "cutoff" in figures else None
        omission = Entry.model_construct(band=band and list(band), omitted=why.text, cutoff=cutoff, **named)  # type: ignore[arg-type]
        try:
            omission.demand("band", *(["cutoff"] if why.text == "waveguide" else []), beside=why.text)
        except InputError as error:
            raise _CellError(why.cell, error.text) from None
        made.append((omission, why.cell))
    return made, slip


def _settings(own: OwnRow) -> dict[str, Any]:
    labels, figures = own.row.labels, own.row.figures
    keys: dict[str, Any] = {key: labels[key].text for key in ("polarisation", "detector", "plane") if key in labels}
    if "noise_floor" in labels:
        keys["noise_floor"] = labels["noise_floor"].text == "true"
    for key in ("rbw", "distance", "duty", "frequency"):
        if (figure := figures.get(key)) and not 0 < figure.quantity.value <= (100 if key == "duty" else math.inf):
            cause = Text("{value} is not possible here", "{value} はあり得ない値です", value=figure.text)
            raise _CellError(figure.cell, cause)
    if "distance" in figures:
        keys["distance"] = figures["distance"].quantity.value
    if "duty" in figures:
        keys["duty"] = figures["duty"].quantity.value / 100
    return keys


def _band(figures: Mapping[str, Figure], blank: Entry, steps: RbwSteps) -> Range | None:
    start, stop = figures.get("start"), figures.get("stop")
    if start and stop:
        # An open end is that of the keys beside `file`, or else that of the radio spectrum.
        lowest, highest = (min(blank.band), max(blank.band)) if blank.band else (_LOWEST, _HIGHEST)
        low = start.quantity.value or max(lowest, steps[0][0] if steps else 0.0)
        high = stop.quantity.value if math.isfinite(stop.quantity.value) else highest
        if low >= high:
            raise _CellError(stop.cell, Text("a band runs from low to high", "帯域は下限、上限の順に記述してください"))
        return low, high
    if alone := start or stop:
        raise _CellError(alone.cell, _NO_PLACE)
    return (min(blank.band), max(blank.band)) if blank.band else None


def _steps(own: OwnRow) -> RbwSteps:
    rbw = own.row.figures.get("rbw")
    return ((0.0, rbw.quantity.value),) if rbw else own.table.file.keys.rbw or ()


def _split(band: Range, steps: RbwSteps) -> list[tuple[Range, float | None]]:
    """A range, cut wherever the RBW changes."""
    if len(steps) == 1 and steps[0][0] <= band[0]:
        return [(band, steps[0][1])]
    cuts = [band[0], *(start for start, _ in steps if band[0] < start < band[1]), band[1]]
    return [(part, _rbw_at(part[0], steps)) for part in pairwise(cuts)]


def _rbw_at(frequency: float, steps: RbwSteps) -> float | None:
    return next((rbw for start, rbw in reversed(steps) if start <= frequency), None)


def _readings(
    tables: Tables, own: OwnRow, level: Figure, band: Range | None, blank: Entry
) -> tuple[list[dict[str, Any]], Doubt | None]:
    figures, steps = own.row.figures, _steps(own)
    if per := level.quantity.bandwidth:
        if (rbw := figures.get("rbw")) and not math.isclose(rbw.quantity.value, per):
            raise _CellError(rbw.cell, _TWO_BANDWIDTHS)
        steps = ((0.0, per),)
    stated = figures.get("frequency")
    found = stated.quantity.value if stated else blank.frequency
    if not (band or found):
        raise _CellError(level.cell, _NO_PLACE)
    readings = list(_places(band, found, steps))
    if not all(each["rbw"] for each in readings):
        raise _CellError(level.cell, _NO_RBW, once=True)
    for each in readings:
        each["level"] = level.quantity
        if level.below:
            each["noise_floor"] = True
    slip = None
    if band and found and stated and not band[0] <= found <= band[1]:
        # A marker at the end of a sweep may stand half an RBW beyond it.
        low, high = span_of(stated)
        reach = readings[-1]["rbw"] / 2
        if max(high, found + reach) < band[0] or min(low, found - reach) > band[1]:
            values = {"frequency": hertz(found), "range": between(*band)}
            slip = Doubt("outside-its-range", tables.pointer_to(own.table, stated.cell), values)
    return readings, slip


def _places(band: Range | None, found: float | None, steps: RbwSteps) -> Iterator[dict[str, Any]]:
    """Where a level is held to the limit: throughout its range, and at its frequency if that lies elsewhere."""
    parts = _split(band, steps) if band else []
    for (low, high), rbw in parts:
        is_here = found is not None and low <= found <= high and (found < high or (low, high) == parts[-1][0])
        place = {"band": [low, high], "rbw": rbw, "frequency": found if is_here else None}
        # Of several parts the level was found in one, and only bounds the others from above.
        yield place if is_here or len(parts) == 1 else place | {"noise_floor": True}
    if found and not (band and band[0] <= found <= band[1]):
        yield {"band": None, "rbw": _rbw_at(found, steps) or (parts[0][1] if parts else None), "frequency": found}
