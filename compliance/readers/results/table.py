"""Reads the rows under one heading."""

import re
from functools import cache
from typing import Any

from compliance.errors import InputError
from compliance.quantities import parse
from compliance.readers.results.cells import DITTO, OF_FIGURES, CellReader
from compliance.readers.results.columns import settle_columns
from compliance.readers.results.figures import FREQUENCY, Printed, holds_number, is_restated
from compliance.readers.results.layout import LABELS, SUMS, Block, Place
from compliance.readers.results.lines import Cells, column_letters
from compliance.readers.results.rows import MEASURED, BadCell, Figure, Label, Limit, Row, Sums, Table
from compliance.readers.results.sums import Sum, share_out
from compliance.readers.results.titles import Context
from compliance.readers.results.unread import Unread
from compliance.readers.results.words import CHOICES, SECTIONS, is_nothing, plain
from compliance.readers.sheet import Sheet
from compliance.text import Text

_ONCE = ("file", "omitted", "noise_floor")  # labels that do not continue
_SETTINGS = ("rbw", "distance")  # figures that do
# A total of ports or channels must not be taken for one more of them.
_SUMMARY = re.compile(r"(?i)((sub|grand )?totals?|sum|average|mean|[合小総]?計|平均値?):?").fullmatch
_OF_ALL_PORTS = re.compile(r"(?i)total|sum|合計").fullmatch  # such a power is judged by itself


class TableReader:
    """Goes down a table once. Bad cells are added to `errors`."""

    def __init__(self, sheet: Sheet, block: Block, errors: list[BadCell]) -> None:
        self._sheet, self._block, self._errors = sheet, block, errors
        width = max((len(cells) for _, cells, _ in block.lines), default=0)
        self._places = settle_columns(block)
        self._places += [Place("", "", "")] * (width - len(self._places))
        self._letters = [column_letters(index) for index in range(len(self._places))]
        self._columns = frozenset(place.column for place in self._places) - {""}
        self._label_places = self._find(*LABELS, *_ONCE)
        self._unit_places = self._find("unit")
        self._figure_places = self._find(*OF_FIGURES)
        self._unknown_places = self._find("")
        self._measured = {index: self._places[index].column for index in self._find(*MEASURED)}
        self._naming_places = self._find("mode", "channel", "voltage", "port")
        self._total_places = self._find("port") if set(self._measured.values()) == {"power"} else []

        self._setting_places = self._find(*_SETTINGS)
        self._range_places = self._find("start", "stop", "range")

        reader = CellReader(sheet, block, self._places)
        # Most cells of a long table repeat, and are read once.
        self._read_cell, self._read_label = cache(reader.figures), cache(reader.label)
        self._read_addition, self._read_stated = reader.addition, cache(reader.stated_rbw)
        self._reading_places = self._find("reading")
        self._labels: dict[int, Label] = {}  # by place, as they continue
        self._units: dict[int, str] = {}  # by place, as they continue within one test item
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

    def _read_row(self, line: int, cells: Cells, context: Context) -> Row | None:
        if self._note_summary(line, cells):
            return None
        labels, moved = self._read_labels(line, cells, context)
        item = labels.pop("section", None)
        self._continue_units(cells)
        figures, measured, sums = self._read_figures(line, cells, item)
        self._note_duty_of_a_power(figures)
        for index in self._unknown_places:
            if cells[index] and holds_number(cells[index]):
                self._unread.add_column(index, f"{self._letters[index]}{line}")
        self._continue_figures(figures, cells, moved)

        shared, alone = share_out(sums, self._measured | measured, figures) if sums else ({}, [])
        self._add_addition(line, cells, figures, shared)
        self._apply_statements(labels, figures)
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

    def _add_addition(self, line: int, cells: Cells, figures: dict[str, Figure], shared: dict[str, Sums]) -> None:
        """A reading is never evidence, so one without its result is unread."""
        for index in (index for index in self._reading_places if not is_nothing(cells[index])):
            if column := next((each for each in ("level", "power") if each in figures), None):
                shared[column] = shared.get(column, Sums())._replace(addition=self._read_addition(cells))
            else:
                self._unread.add_column(index, f"{self._letters[index]}{line}")

    def _apply_statements(self, labels: dict[str, Label], figures: dict[str, Figure]) -> None:
        """An RBW above the table gives way to the row's own, and to a bandwidth in the level's unit."""
        level, rbw = figures.get("level"), labels.pop("rbw", None)
        if rbw and "rbw" not in figures and (not level.quantity.bandwidth if level else "file" in labels):
            figures["rbw"] = _at(self._read_stated(rbw.text), rbw.cell)
        if (detector := labels.get("detector")) and detector.text not in CHOICES["detector"]:
            del labels["detector"]
            if level:
                self._unread.add_detector(detector)

    def _note_summary(self, line: int, cells: Cells) -> bool:
        for index in self._naming_places:
            is_total_power = index in self._total_places and _OF_ALL_PORTS(cells[index])
            if _SUMMARY(cells[index]) and not is_total_power and any(map(holds_number, cells)):
                self._unread.add_summary(f"{self._letters[index]}{line}")
                return True
        return False

    def _read_figures(
        self, line: int, cells: Cells, item: Label | None
    ) -> tuple[dict[str, Figure], dict[int, str], list[Sum]]:
        """A row's figures, the places of the measured ones, and the laboratory's sums."""
        figures: dict[str, Figure] = {}
        measured: dict[int, str] = {}
        sums: list[Sum] = []
        for index in self._figure_places:
            if not (cell := cells[index]):
                continue
            address = f"{self._letters[index]}{line}"
            unit = self._find_unit(index, cells) if self._unit_places else self._places[index].unit
            try:
                column, parts = self._read_cell(index, cell, unit, item.text if item else None)
            except InputError as error:
                self._errors.append(BadCell(self._sheet.name, address, error.text))
                continue
            if column in SUMS:
                sums.append(Sum(index, column, _place_sum(column, parts, address)))
            elif column == "" or (column and not _add_figure(figures, column, parts, address)):
                self._unread.add_column(index, address)
            elif column in MEASURED:
                measured[index] = column
        return figures, measured, sums

    def _read_labels(self, line: int, cells: Cells, context: Context) -> tuple[dict[str, Label], bool]:
        """A row's labels, and whether its mode, channel or voltage differs from the row above."""
        labels = {**context.labels, "section": context.item} if context.item else {**context.labels}
        moved = False
        for index in self._label_places:
            column, cell = self._places[index].column, cells[index]
            if (cell and cell not in DITTO) or column in _ONCE:
                before = self._labels.pop(index, None)
                address = f"{self._letters[index]}{line}"
                try:
                    if (text := self._read_label(index, cell)) is not None:
                        self._labels[index] = Label(text, address)
                        moved |= column in ("mode", "channel", "voltage") and (not before or before.text != text)
                except InputError as error:
                    if any(cells[index + 1 :]) or any(cells[:index]):  # alone, it is a title
                        self._errors.append(BadCell(self._sheet.name, address, error.text))
            if label := self._labels.get(index):
                # Of a channel's number and its frequency, the frequency says more.
                earlier = labels.get(column) if column == "channel" and column not in context.labels else None
                if not earlier or not earlier.text.lower().endswith("hz"):
                    labels[column] = label
                elif _names_another_frequency(label, earlier):
                    self._unread.add_column(index, label.cell)
        return labels, moved

    def _find_unit(self, index: int, cells: Cells) -> str:
        """The heading's unit, or else that of the Unit column: the next one to the right, or the last."""
        column, unit, _, _ = self._places[index]
        if unit or not self._unit_places or column not in (*MEASURED, "value", *SUMS):
            return unit
        at = next((place for place in self._unit_places if place > index), self._unit_places[-1])
        cell = cells[at] or self._units.get(at, "")
        return "" if is_nothing(cell) else plain(cell).strip("()[]")

    def _continue_units(self, cells: Cells) -> None:
        if self._unit_places and any(cells[index] for index in self._find("section")):
            self._units.clear()
        self._units |= {index: cells[index] for index in self._unit_places if cells[index]}

    def _note_duty_of_a_power(self, figures: dict[str, Figure]) -> None:
        """Nothing says whether the power was corrected for it."""
        if (duty := figures.get("duty")) and duty.quantity.value < 100 and "power" in figures:
            self._unread.add_column(self._find("duty")[0], duty.cell)

    def _continue_figures(self, figures: dict[str, Figure], cells: Cells, moved: bool) -> None:
        """An empty setting continues. So does a range, for further emissions that were found in the same search."""
        above = self._above
        for index in self._setting_places:
            column = self._places[index].column
            if column in above and cells[index] in ("", *DITTO):
                figures[column] = above[column]
        if "start" not in figures and "stop" not in figures and "start" in above and "stop" in above and not moved:
            found = figures.get("frequency")
            empty = all(cells[index] in ("", *DITTO) for index in self._range_places)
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


def _at(printed: Printed, address: str) -> Figure:
    return Figure._make((*printed, address))


def _add_figure(figures: dict[str, Figure], column: str, parts: tuple[Printed, ...], address: str) -> bool:
    """False if the row already has another figure for this column."""
    figure = _at(parts[0], address)
    if column == "range":
        stop = _at(parts[1], address)
        return figures.setdefault("start", figure) is figure and figures.setdefault("stop", stop) is stop
    first = figures.setdefault(column, figure)
    return first is figure or is_restated(first, figure)


def _place_sum(column: str, parts: tuple[Any, ...], address: str) -> Figure | Limit | Label:
    if column == "limit":
        low, high = parts
        return Limit(low and _at(low, address), high and _at(high, address), address)
    return Label(parts[0], address) if column == "verdict" else _at(parts[0], address)


def _names_another_frequency(label: Label, channel: Label) -> bool:
    try:
        return parse(label.text, *FREQUENCY) != parse(channel.text, *FREQUENCY)
    except InputError:
        return False
