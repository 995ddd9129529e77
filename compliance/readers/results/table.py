"""Reads the rows under one heading."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache

from compliance.errors import InputError
from compliance.quantities import Dimension, parse
from compliance.readers.results.columns import settle_columns
from compliance.readers.results.figures import (
    ANY,
    FREQUENCY,
    LEVEL,
    FigureReader,
    find_decimal_marks,
    holds_number,
    is_range,
    is_restated,
    is_written_as_limit,
)
from compliance.readers.results.layout import LABELS, SUMS, Block, Place
from compliance.readers.results.lines import Cells, column_letters
from compliance.readers.results.rows import MEASURED, BadCell, Figure, Label, Limit, Row, Table
from compliance.readers.results.sums import Sum, share_out
from compliance.readers.results.titles import Context
from compliance.readers.results.unread import Unread
from compliance.readers.results.words import CHOICES, SECTIONS, choose, find_items, is_nothing, plain
from compliance.readers.sheet import Sheet
from compliance.text import Text, quoted

_ONCE = ("file", "omitted", "noise_floor")  # labels that do not continue
_SETTINGS = ("rbw", "distance")  # figures that do
_DIMENSIONS = {
    **dict.fromkeys((*MEASURED, "start", "stop", "frequency", "rbw", "cutoff"), FREQUENCY),
    "power": LEVEL,
    "level": LEVEL,
    "duty": (Dimension.PERCENT,),
    "distance": (Dimension.LENGTH,),
}
_DITTO = ('"', "〃", "同上", "↑", "ditto")
# A total of ports or channels must not be taken for one more of them.
_SUMMARY = re.compile(r"(?i)((sub|grand )?totals?|sum|average|mean|[合小総]?計|平均値?):?").fullmatch
_NOT_FILLED = Place("", "", "")


class TableReader:
    """Goes down a table once. Bad cells are added to `errors`."""

    def __init__(self, sheet: Sheet, block: Block, errors: list[BadCell]) -> None:
        self._sheet, self._block, self._errors = sheet, block, errors
        width = max((len(cells) for _, cells, _ in block.lines), default=0)
        self._places = settle_columns(block)
        self._places += [_NOT_FILLED] * (width - len(self._places))
        self._letters = [column_letters(index) for index in range(len(self._places))]
        self._columns = frozenset(place.column for place in self._places) - {""}
        self._label_places = self._find(*LABELS, *_ONCE)
        self._unit_places = self._find("unit")
        self._figure_places = self._find(*_DIMENSIONS, "range", "value", *SUMS)
        self._unknown_places = self._find("")
        self._measured = {index: self._places[index].column for index in self._find(*MEASURED)}
        self._naming_places = self._find("mode", "channel", "voltage", "port")
        self._in_ppm = any(place.unit.lower() == "ppm" for place in self._places)

        reader = FigureReader(*self._find_marks())
        self._figure, self._range, self._limit = cache(reader.figure), cache(reader.range), cache(reader.limit)
        self._label = cache(reader.label)
        self._is_nothing: Callable[[str], bool] = cache(is_nothing)
        self._labels: dict[int, Label] = {}  # by place, as they continue
        self._above: dict[str, Figure] = {}
        self._unread = Unread(sheet, self._places)

    def read(self) -> Table:
        rows = []
        for line, cells, context in self._block.lines:
            known = len(self._errors)
            row = self._read_row(line, cells + [""] * (len(self._places) - len(cells)), context)
            if len(cells) > len(self._block.cells) and self._sheet.delimiter == ",":
                self._refuse_split_number(line, cells)
            if row and len(self._errors) == known:
                rows.append(row)
        self._unread.add_unstored_formulas(self._block.line)
        measured = {column for row in rows for column in row.figures}
        return Table(self._sheet.name, self._block.line, self._columns | measured, rows, self._unread.texts)

    def _find(self, *columns: str) -> list[int]:
        return [index for index, place in enumerate(self._places) if place.column in columns]

    def _find_marks(self) -> tuple[str | None, str | None]:
        """The decimal marks of 1,234 and of 1.234, as far as the table's other numbers show them."""
        places = {*self._figure_places, *self._find("channel", "voltage")}
        cells = {cell for _, row, _ in self._block.lines for index, cell in enumerate(row) if index in places}
        if not any("," in cell or "，" in cell for cell in cells):
            return None, "."
        shown = find_decimal_marks(cells) or ({","} if self._sheet.delimiter == ";" else set())
        mark = next(iter(shown)) if len(shown) == 1 else None
        # A workbook's numbers arrive with points, whatever its text cells have.
        return mark, "." if self._sheet.name or "," not in shown else mark

    def _read_row(self, line: int, cells: Cells, context: Context) -> Row | None:
        for index in self._naming_places:
            if _SUMMARY(cells[index]) and any(map(holds_number, cells)):
                self._unread.add_summary(f"{self._letters[index]}{line}")
                return None
        labels, moved = self._read_labels(line, cells, context)
        item = labels.pop("section", None)
        figures, measured, sums = self._read_figures(line, cells, item)
        for index in self._unknown_places:
            if cells[index] and holds_number(cells[index]):
                self._unread.add_column(index, f"{self._letters[index]}{line}")
        self._continue_figures(figures, cells, moved)

        shared, alone = share_out(sums, self._measured | measured, figures) if sums else ({}, [])
        if not measured and ("file" in labels or "omitted" in labels):
            alone = []
        for each in alone:
            self._unread.add_sum(each)
        if not measured and "file" not in labels and "omitted" not in labels:
            return None
        if item and item.text in SECTIONS:
            labels["section"] = item
        if measured and "level" not in figures and (frequency := figures.pop("frequency", None)):
            labels.setdefault("channel", Label(frequency.text, frequency.cell))
        return Row(line, labels, figures, shared)

    def _read_figures(
        self, line: int, cells: Cells, item: Label | None
    ) -> tuple[dict[str, Figure], dict[int, str], list[Sum]]:
        """A row's figures, the places of the measured ones, and the laboratory's sums."""
        figures: dict[str, Figure] = {}
        measured: dict[int, str] = {}
        sums: list[Sum] = []
        for index in self._figure_places:
            if not self._is_nothing(cell := cells[index]) and cell not in _DITTO:
                address = f"{self._letters[index]}{line}"
                try:
                    unit = self._find_unit(index, cells)
                    column = self._decide_column(index, cell, unit, item)
                    if column in SUMS:
                        sums += self._read_sum(index, column, cell, unit, address)
                    elif not column or not self._add_figure(figures, column, cell, unit, address):
                        self._unread.add_column(index, address)
                    elif column in MEASURED:
                        measured[index] = column
                except InputError as error:
                    self._errors.append(BadCell(self._sheet.name, address, error.text))
            elif cell in _DITTO and self._places[index].column in (*MEASURED, "value"):
                self._unread.add_column(index, f"{self._letters[index]}{line}")
        return figures, measured, sums

    def _read_labels(self, line: int, cells: Cells, context: Context) -> tuple[dict[str, Label], bool]:
        """A row's labels, and whether its mode, channel or voltage differs from the row above."""
        labels = {**context.labels, "section": context.item} if context.item else {**context.labels}
        moved = False
        for index in self._label_places:
            column, cell = self._places[index].column, cells[index]
            if (cell and cell not in _DITTO) or column in _ONCE:
                before = self._labels.pop(index, None)
                if not self._is_nothing(cell):
                    address = f"{self._letters[index]}{line}"
                    try:
                        self._labels[index] = Label(text := self._read_label(index, cell), address)
                        moved |= column in ("mode", "channel", "voltage") and (not before or before.text != text)
                    except InputError as error:
                        if any(cells[index + 1 :]) or any(cells[:index]):
                            self._errors.append(BadCell(self._sheet.name, address, error.text))
            if label := self._labels.get(index):
                # Of a channel's number and its frequency, the frequency says more.
                earlier = labels.get(column) if column == "channel" and column not in context.labels else None
                if not earlier or not earlier.text.lower().endswith("hz"):
                    labels[column] = label
                elif _names_another_frequency(label, earlier):
                    self._unread.add_column(index, label.cell)
        return labels, moved

    def _read_label(self, index: int, cell: str) -> str:
        column, unit, _ = self._places[index]
        if column in ("channel", "voltage"):
            return self._label(cell, unit)
        if column == "section":
            items = find_items(cell)
            return items[0] if len(items) == 1 else ""
        if column not in CHOICES:
            return cell
        if word := choose(column, cell):
            return word
        cause = Text("{cell} is not one of: {words}", "{cell} は次のいずれでもありません: {words}")
        raise InputError(Text(cause.en, cause.ja, cell=quoted(cell), words=", ".join(CHOICES[column])))

    def _find_unit(self, index: int, cells: Cells) -> str:
        """The heading's unit, or else that of the Unit column: the next one to the right, or the last."""
        column, unit, _ = self._places[index]
        if unit or not self._unit_places or column not in (*MEASURED, "value", *SUMS):
            return unit
        cell = cells[next((place for place in self._unit_places if place > index), self._unit_places[-1])]
        return "" if self._is_nothing(cell) else plain(cell).strip("()[]")

    def _decide_column(self, index: int, cell: str, unit: str, item: Label | None) -> str:
        """What a cell is, where its heading may mean several things. Empty if nothing says."""
        column = self._places[index].column
        if column == "tolerance":
            return "limit" if is_written_as_limit(cell) else "deviation"
        if column == "frequency" and not cell.replace(".", "").isdigit() and is_range(cell):
            return "range"
        if column != "value":
            return column
        if choose("verdict", cell):
            return "verdict"
        return self._decide_value(self._figure(cell, unit, ANY).quantity.dimension, item.text if item else None)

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

    def _add_figure(self, figures: dict[str, Figure], column: str, cell: str, unit: str, address: str) -> bool:
        """False if the row already has another figure for this column."""
        if column == "range":
            start, stop = (Figure(*end, address) for end in self._range(cell, unit, FREQUENCY))
            return figures.setdefault("start", start) is start and figures.setdefault("stop", stop) is stop
        figure = Figure(*self._figure(cell, unit, _DIMENSIONS[column]), address)
        if figure.below and column != "level":
            cause = Text("{cell} is a bound, which only a level may be", "{cell}: 上限値で記述できるのはレベルだけです")
            raise InputError(Text(cause.en, cause.ja, cell=quoted(cell)))
        first = figures.setdefault(column, figure)
        return first is figure or is_restated(first, figure)

    def _read_sum(self, index: int, column: str, cell: str, unit: str, address: str) -> list[Sum]:
        """The laboratory's sums are no evidence, so one that cannot be read is merely not checked."""
        if column == "verdict":
            if word := choose("verdict", cell):
                return [Sum(index, column, Label(word, address))]
        else:
            with suppress(InputError):
                unit = unit or self._lend_unit(index, column)
                if column != "limit":
                    return [Sum(index, column, Figure(*self._figure(cell, unit, ANY), address))]
                low, high = self._limit(cell, unit)
                return [
                    Sum(index, column, Limit(low and Figure(*low, address), high and Figure(*high, address), address))
                ]
        # A number for a verdict has slipped from another column. A deviation may be all that a table gives.
        if (column == "verdict" or (column == "deviation" and not self._measured)) and holds_number(cell):
            self._unread.add_column(index, address)
        return []

    def _lend_unit(self, index: int, column: str) -> str:
        """A limit or a rating without a unit has that of the figure before it."""
        before = (place for place in reversed(self._places[:index]) if place.column in (*MEASURED, "value", *SUMS))
        return next(before, _NOT_FILLED).unit if column in ("limit", "rated") else ""

    def _continue_figures(self, figures: dict[str, Figure], cells: Cells, moved: bool) -> None:
        """An empty setting continues. So does a range, for further emissions that were found in the same search."""
        above = self._above
        for index in self._figure_places:
            column = self._places[index].column
            if column in _SETTINGS and column in above and cells[index] in ("", *_DITTO):
                figures[column] = above[column]
        if "start" not in figures and "stop" not in figures and "start" in above and "stop" in above and not moved:
            found = figures.get("frequency")
            empty = all(cells[index] in ("", *_DITTO) for index in self._find("start", "stop", "range"))
            start, stop = above["start"], above["stop"]
            if empty and (not found or start.quantity.value <= found.quantity.value <= stop.quantity.value):
                figures |= {"start": start, "stop": stop}
        self._above = figures

    def _refuse_split_number(self, line: int, cells: Cells) -> None:
        for index in self._figure_places:
            if re.fullmatch(r"[<+-]?[0-9]+,[0-9]+\S*", ",".join(cells[index : index + 2])) and cells[index + 1 :]:
                cause = Text(
                    "this row has more cells than the heading; a comma in a number may have split it",
                    "この行のセルが見出しより多くなっています。数値中のカンマで分割された可能性があります",
                )
                self._errors.append(BadCell(self._sheet.name, f"{self._letters[len(cells) - 1]}{line}", cause))
                return


def _names_another_frequency(label: Label, channel: Label) -> bool:
    try:
        return parse(label.text, *FREQUENCY) != parse(channel.text, *FREQUENCY)
    except InputError:
        return False
