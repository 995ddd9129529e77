"""Settles what each column of a table is, where that depends on the columns beside it."""

from compliance.readers.results.layout import SUMS, Block, Place
from compliance.readers.results.rows import MEASURED
from compliance.readers.results.words import SECTIONS

_REPEATABLE = ("", "remarks", "settings", "unit", "channel", "value", *MEASURED, *SUMS)


def settle_columns(block: Block) -> list[Place]:
    names = {place.column for place in block.places}
    item = block.lines[0][2].item if block.lines else None
    searched = bool(names & {"start", "stop", "range"}) or bool(item and item.text in SECTIONS)
    of_carrier = bool(names & {*MEASURED, "rated", "deviation", "tolerance"}) or bool(item)
    renamed = {}
    if searched and "level" not in names and "value" not in names and "rated" not in names:
        renamed["power"] = "level"
    if searched or "level" in names:
        if "frequency" not in names and not names & {"deviation", "tolerance"}:
            renamed["carrier"] = "frequency"  # where the emission was measured
    elif of_carrier and not names & {"section", "file"} and not _is_peak_list(names):
        renamed["frequency"] = "channel"
    if "tolerance" in names and "deviation" in names and "limit" not in names:
        renamed["tolerance"] = "limit"

    places: list[Place] = []
    for place in block.places:
        column = renamed.get(place.column, place.column)
        # Of two columns with one heading, such as tables side by side, nobody can say which goes with which.
        repeated = column not in _REPEATABLE and any(column == earlier.column for earlier in places)
        places.append(place._replace(column="" if repeated else column))
    return places


def _is_peak_list(names: set[str]) -> bool:
    return "value" in names and bool(names & {"rbw", "detector"}) and not names & {"rated", "deviation"}
