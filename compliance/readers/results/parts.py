"""Splits a table whose rows hold several results: tables side by side, or a column for each port, detector or channel.

Each part is the whole table with the other parts' columns ignored, so cells keep their addresses.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from compliance.readers.results.conditions import POSITION, split_conditions
from compliance.readers.results.headings import read_heading, split_unit
from compliance.readers.results.layout import SUMS, Block, Place
from compliance.readers.results.lines import column_letters
from compliance.readers.results.rows import MEASURED, Label
from compliance.readers.results.words import SECTIONS

_RESULTS = (*MEASURED, "value")
_OF_A_RESULT = (*_RESULTS, *SUMS, "frequency")
_FIRST_OF_A_TABLE = ("mode", "channel", "voltage", "port", "start", "range", "frequency")
_TOTAL = re.compile(r"(?i)\b(total|sum)\b|合計|総和")
_IGNORED = Place("remarks", "", "")

_Conditions = tuple[tuple[str, str], ...]  # each label's column and words


def split_block(block: Block) -> list[Block]:
    read = [_read_place(place, block) for place in block.places]
    places, conditions = [place for place, _ in read], [own for _, own in read]
    if {words for own in conditions for column, words in own if column == "detector"} == {"peak"}:
        # With no other detector beside it, "Peak level" may only mean the highest.
        conditions = [_without_detector(own) for own in conditions]
    return [part for side in _sides(places) for part in _by_conditions(block, side, conditions)]


def _read_place(written: Place, block: Block) -> tuple[Place, _Conditions]:
    if _is_total_power(written, block.places):
        return written._replace(column="power"), (("port", "Total"),)
    place, own = _without_conditions(written, block), _conditions_of(written, block.places)
    if own is None or place.column not in _OF_A_RESULT:
        return written, ()
    if place.column in _RESULTS and place.column != "level" and "detector" in dict(own):
        # A peak power is not the antenna power.
        return (place, _without_detector(own)) if place.is_given else (written._replace(column=""), ())
    return place, own


def _without_detector(own: _Conditions) -> _Conditions:
    return tuple(pair for pair in own if pair[0] != "detector")


def _is_total_power(place: Place, places: list[Place]) -> bool:
    rest, count = _TOTAL.subn("", place.heading)
    is_power = count and not place.is_given and read_heading(rest).column == "power"
    return bool(is_power) and any("port" in split_conditions(each.heading)[0] for each in places)


def _without_conditions(place: Place, block: Block) -> Place:
    """`Ant 1 Power (mW)` is a power. `Ant 1 (mW)` is whatever the test item measures."""
    labels, rest = split_conditions(place.heading)
    if not labels or _is_plain(place):
        return place
    if not place.is_given and place.column in ("", "remarks"):
        place = place._replace(column="", unit="")  # the V of 3.3 V is not the column's unit
    column, unit = (place.column, place.unit) if place.column else read_heading(rest)
    item = block.context.item.text if block.context.item else None
    if not split_unit(rest)[0] and not column and (item or "detector" in labels or _has_items(block)):
        column = "value"
    if column == "value" and "detector" in labels and (item is None or item in SECTIONS):
        column = "level"
    return place._replace(column=column, unit=place.unit or unit) if column in _OF_A_RESULT else place


def _has_items(block: Block) -> bool:
    return any(place.column == "section" for place in block.places)


def _is_plain(place: Place) -> bool:
    """Whether a heading is known with all its words, as `Average power` is and `Peak limit` is not."""
    column = read_heading(place.heading).column
    is_a_sum = column == "remarks" and read_heading(split_conditions(place.heading)[1]).column in SUMS
    return bool(column) and not is_a_sum


def _conditions_of(place: Place, places: list[Place]) -> _Conditions | None:
    """None if the heading has a word such as Low, and the other headings do not show what it is of."""
    if _is_plain(place):
        return ()
    labels = dict(split_conditions(place.heading)[0])
    if position := labels.pop(POSITION, None):
        words = {split_conditions(each.heading)[0].get(POSITION, "").lower() for each in places}
        kinds = {"channel"} if words & {"mid", "middle"} else {"voltage"} if "normal" in words else set()
        kinds -= {each.column for each in places} | labels.keys()
        if not kinds:
            return None
        labels[kinds.pop()] = position
    return tuple(labels.items())


def _sides(places: list[Place]) -> Iterator[list[Place]]:
    """Another table starts where a label's column comes again between results. It shares the labels before that one."""
    columns = [place.column for place in places]
    start, shared = 0, set[int]()
    for index, column in enumerate([*columns, None]):
        is_between = not set(columns[start:index]).isdisjoint(_RESULTS) and not set(columns[index:]).isdisjoint(
            _RESULTS
        )
        if column is None or (column in _FIRST_OF_A_TABLE and column in columns[start:index] and is_between):
            own = {*range(start, index), *(at for at in shared if columns[at] not in columns[start:index])}
            yield [place if at in own else _IGNORED for at, place in enumerate(places)]
            if column:
                shared = {at for at in own if at < columns.index(column, start) and columns[at] not in _RESULTS}
            start = index


def _by_conditions(block: Block, places: list[Place], conditions: list[_Conditions]) -> Iterator[Block]:
    firsts: dict[_Conditions, int] = {}
    for index, place in enumerate(places):
        if place.column in _RESULTS:
            firsts.setdefault(conditions[index], index)
    if not any(firsts):
        yield replace(block, places=places)
        return
    owners = _find_owners(places, conditions, firsts)
    for own, first in firsts.items():
        labels = {column: Label(words, f"{column_letters(first)}{block.line}") for column, words in own}
        lines = [(line, cells, old._replace(labels={**old.labels, **labels})) for line, cells, old in block.lines]
        # A Port column beside `Ant 1` and `Ant 2` can only say that both were on.
        pairs = zip(places, owners, strict=True)
        kept = [place if own in owner and place.column not in labels else _IGNORED for place, owner in pairs]
        yield replace(block, places=kept, lines=lines)


def _find_owners(
    places: list[Place], conditions: list[_Conditions], firsts: dict[_Conditions, int]
) -> list[list[_Conditions]]:
    """The parts that read each column."""
    owners = []
    last: _Conditions = ()
    columns = [place.column for place in places if place.column]
    for place, own in zip(places, conditions, strict=True):
        column = place.column
        last = own if column in _RESULTS else last
        if column in _RESULTS:
            owners.append([own])
        elif column in SUMS and columns.count(column) >= len(firsts):
            owners.append([own if own and own in firsts else last])  # each part has its own
        elif column in ("deviation", "tolerance", "margin"):
            owners.append([])  # nothing says which result it was worked out from
        else:
            owners.append([own] if own and own in firsts and columns.count(column) > 1 else [*firsts])
    return owners
