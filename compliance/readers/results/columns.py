"""Settles what each column of a table is, where that depends on the columns beside it."""

import re

from compliance.readers.results.additions import find_additions
from compliance.readers.results.headings import split_unit
from compliance.readers.results.layout import SUMS, Block, Place
from compliance.readers.results.rows import MEASURED
from compliance.readers.results.words import SECTIONS, is_nothing, plain, simplified

_REPEATABLE = ("", "remarks", "settings", "unit", "channel", "value", "factor", *MEASURED, *SUMS)
_ROUND_FREQUENCY = re.compile(r"(?i)([0-9]{4}(0|\.0)?|[0-9]\.[0-9]{3}|[0-9]{2}\.[0-9]{2}) ?([mg]hz)?").fullmatch


def settle_columns(block: Block) -> list[Place]:
    renamed = _rename({place.column for place in block.places}, block.context.item.text if block.context.item else "")
    places: list[Place] = []
    for index, place in enumerate(find_additions(block.places)):
        column = renamed.get(place.column, place.column)
        if column == "carrier" and _holds_channels(block, index):
            column = "channel"
        if column == "rated" and re.fullmatch("(?i).?hz", place.unit):
            column = "channel"  # "Nominal (MHz)"
        if column == "remarks" and not place.is_given and _may_hold_levels(place, block):
            column = ""
        # Of two columns with one heading, such as tables side by side, nobody can say which goes with which.
        repeated = column not in _REPEATABLE and any(column == earlier.column for earlier in places)
        places.append(place._replace(column="" if repeated else column))
    return places


def _may_hold_levels(place: Place, block: Block) -> bool:
    """`Spectrum mask` is a test item as well as a limit. Beside a level or a power, `Mask` alone is its limit."""
    name = simplified(split_unit(place.heading)[0])
    if not re.search("mask|マスク", name) or re.search("limit|margin|line|許容|規格|判定", name):
        return False
    has_result = any(each.column in ("level", "power", "value") for each in block.places)
    return not (has_result and name in ("mask", "マスク"))


def _holds_channels(block: Block, index: int) -> bool:
    """測定周波数 may be where a test was made. Beside another result, 2412 is no measured carrier."""
    others = {place.column for place in block.places} & {*MEASURED, "value"} - {"carrier"}
    if not others or ("value" not in others and any(place.unit.lower() == "ppm" for place in block.places)):
        return False
    cells = [cells[index] for _, cells, _ in block.lines if index < len(cells) and not is_nothing(cells[index])]
    return bool(cells) and all(_ROUND_FREQUENCY(plain(cell)) for cell in cells)


def _rename(names: set[str], item: str) -> dict[str, str]:
    renamed = {"tolerance": "limit"} if {"tolerance", "deviation"} <= names and "limit" not in names else {}
    of_carrier = bool(names & {"rated", "deviation", "tolerance"})
    searched = item in SECTIONS or bool(names & {"start", "stop", "range"})
    if "level" in names or (searched and "value" in names):
        return renamed | _rename_beside_levels(names, of_carrier)
    if searched and "power" in names and not of_carrier and "section" not in names and item != "power":
        return renamed | _rename_beside_levels(names, of_carrier) | {"power": "level"}
    return renamed | _rename_frequency(names, item, of_carrier)


def _rename_beside_levels(names: set[str], of_carrier: bool) -> dict[str, str]:
    renamed = {}
    if not of_carrier and "frequency" not in names:
        renamed["carrier"] = "frequency"  # where the emission was found
    if not names & {"start", "stop", "range", "occupied_bandwidth", "section"}:
        renamed |= {"lower_edge": "start", "upper_edge": "stop"}
    return renamed


def _rename_frequency(names: set[str], item: str, of_carrier: bool) -> dict[str, str]:
    if names & {*MEASURED} or ("value" in names and (of_carrier or item)):
        return {} if names & {"section", "file"} else {"frequency": "channel"}
    # With nothing else measured, it may be the measured frequency or only the channel's.
    return {"frequency": ""} if item == "carrier" else {}
