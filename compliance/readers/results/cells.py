"""Says what one cell of a table is, by its column, its unit and its test item."""

import re
from contextlib import suppress
from typing import Any

from compliance.errors import InputError
from compliance.quantities import Dimension
from compliance.readers.results.additions import read_addition
from compliance.readers.results.figures import (
    ANY,
    FREQUENCY,
    LEVEL,
    USUAL_NUMBER,
    FigureReader,
    Printed,
    find_decimal_marks,
    holds_number,
    is_open_range,
    is_range,
    is_written_as_limit,
)
from compliance.readers.results.layout import SUMS, Block, Place
from compliance.readers.results.rows import MEASURED, Addition
from compliance.readers.results.words import CHOICES, SECTIONS, choose, find_items, is_nothing
from compliance.readers.sheet import Sheet
from compliance.text import Text, quoted

_DIMENSIONS = {
    **dict.fromkeys((*MEASURED, "start", "stop", "frequency", "rbw", "cutoff"), FREQUENCY),
    "power": LEVEL,
    "level": LEVEL,
    "duty": (Dimension.PERCENT,),
    "distance": (Dimension.LENGTH,),
}
OF_FIGURES = (*_DIMENSIONS, "range", "value", *SUMS)
DITTO = ('"', "〃", "同上", "↑", "ditto")

# What a cell turned out to be, and its parts without their address. None is nothing, and "" is not understood.
_Content = tuple[str | None, tuple[Any, ...]]


class CellReader:
    def __init__(self, sheet: Sheet, block: Block, places: list[Place]) -> None:
        self._places = places
        self._columns = {place.column for place in places}
        self._in_ppm = any(place.unit.lower() == "ppm" for place in places)
        self._reader = FigureReader(*self._find_marks(sheet, block))

    def label(self, index: int, cell: str) -> str | None:
        if is_nothing(cell):
            return None
        column, unit, _, _ = self._places[index]
        if column in ("channel", "voltage"):
            return self._reader.label(cell, unit)
        if column == "section":
            items = find_items(cell)
            return items[0] if len(items) == 1 else ""
        if column not in CHOICES:
            return cell
        if word := choose(column, cell):
            return word
        cause = Text("{cell} is not one of: {words}", "{cell} は次のいずれでもありません: {words}")
        raise InputError(Text(cause.en, cause.ja, cell=quoted(cell), words=", ".join(CHOICES[column])))

    def figures(self, index: int, cell: str, unit: str, item: str | None) -> _Content:
        if is_nothing(cell):
            return None, ()
        if cell in DITTO:
            return "" if self._places[index].column in (*MEASURED, "value") else None, ()
        column = self._decide_column(index, cell, unit, item)
        if column in SUMS:
            return self._read_sum(column, cell, unit or self._lend_unit(index, column))
        if column == "range" and is_open_range(cell):
            return column, self._reader.open_range(cell, unit)
        if column == "range":
            return column, self._reader.range(cell, unit, FREQUENCY)
        if not column:
            return "", ()
        figure = self._reader.figure(cell, unit, _DIMENSIONS[column])
        if figure.below and column != "level":
            cause = Text("{cell} is a bound, which only a level may be", "{cell}: 上限値で記述できるのはレベルだけです")
            raise InputError(Text(cause.en, cause.ja, cell=quoted(cell)))
        return column, (figure,)

    def stated_rbw(self, words: str) -> Printed:
        return FigureReader(".", ".").figure(words, "", FREQUENCY)

    def addition(self, cells: list[str]) -> Addition | None:
        return read_addition(self._reader, list(zip(self._places, cells, strict=False)))

    def _read_sum(self, column: str, cell: str, unit: str) -> _Content:
        """The laboratory's sums are no evidence, so one that cannot be read is merely not checked."""
        if column == "verdict":
            if word := choose("verdict", cell):
                return column, (word,)
        else:
            with suppress(InputError):
                reader = self._reader
                return column, reader.limit(cell, unit) if column == "limit" else (reader.figure(cell, unit, ANY),)
        # A number for a verdict has slipped from another column. A deviation may be all that a table gives.
        matters = column == "verdict" or (column == "deviation" and self._columns.isdisjoint(MEASURED))
        return "" if matters and holds_number(cell) else None, ()

    def _lend_unit(self, index: int, column: str) -> str:
        """A limit or a rating without a unit has that of the figure before it."""
        before = (place for place in reversed(self._places[:index]) if place.column in (*MEASURED, "value", *SUMS))
        return next((place.unit for place in before), "") if column in ("limit", "rated") else ""

    def _decide_column(self, index: int, cell: str, unit: str, item: str | None) -> str:
        """What a cell is, where its heading may mean several things. Empty if nothing says."""
        column = self._places[index].column
        if column == "tolerance":
            return "limit" if is_written_as_limit(cell) else "deviation"
        if column == "frequency" and not USUAL_NUMBER(cell) and (is_range(cell) or is_open_range(cell)):
            return "range"
        if column != "value":
            return column
        if choose("verdict", cell):
            return "verdict"
        return self._decide_value(self._reader.figure(cell, unit, ANY).quantity.dimension, item)

    def _decide_value(self, dimension: Dimension, item: str | None) -> str:
        """What a figure under `Measured` or `Result` is, by its unit and its test item."""
        if dimension in LEVEL:
            if item == "power" or (item is None and "rated" in self._columns):
                return "power"
            return "level" if item is None or item in SECTIONS else ""
        if dimension is Dimension.FREQUENCY:
            if item is None:
                return "carrier" if self._in_ppm else ""
            return item if item in MEASURED and item != "power" else ""
        return "" if dimension is Dimension.DECIBELS else "deviation"

    def _find_marks(self, sheet: Sheet, block: Block) -> tuple[str | None, str | None]:
        """The decimal marks of 1,234 and of 1.234, as far as the table's other numbers show them."""
        places = [i for i, place in enumerate(self._places) if place.column in (*OF_FIGURES, "channel", "voltage")]
        cells = {row[index] for _, row, _ in block.lines for index in places if index < len(row)}
        if not re.search("[,，]", "".join(cells)):
            return None, "."
        shown = find_decimal_marks(cells) or ({","} if sheet.delimiter == ";" else set())
        mark = next(iter(shown)) if len(shown) == 1 else None
        if sheet.name and "," in shown:
            # A workbook's number cells arrive with points, whatever its text cells have.
            return mark, "." if "." in shown else None
        return mark, mark if "," in shown else "."
