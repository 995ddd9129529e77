"""Finds the tables on a sheet: their headings and units, the titles above them, and the numbers outside them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise, zip_longest
from typing import NamedTuple

from compliance.readers.results.conditions import is_condition, split_conditions
from compliance.readers.results.figures import USUAL_NUMBER, holds_number, is_figure
from compliance.readers.results.headings import Heading, read_heading, split_unit
from compliance.readers.results.lines import Cells, column_letters
from compliance.readers.results.rows import MEASURED, Label
from compliance.readers.results.statements import column_stated, split_statements
from compliance.readers.results.titles import Context, names_only_a_port
from compliance.readers.results.words import SECTIONS, choose, find_items, is_nothing, is_unit, plain, simplified

SUMS = ("rated", "deviation", "tolerance", "limit", "margin", "verdict")
LABELS = ("mode", "channel", "voltage", "port", "polarisation", "section", "detector", "plane")
IGNORED = ("remarks", "settings")

_SMALLEST_TABLE = 4  # figures; a cover page has fewer
# A row with another separator than the rest arrives as one cell.
_UNSPLIT = re.compile(r"([;|,\t][<+-]?[0-9][0-9.]*+[^;|,\t ]{0,8}){2}|(^|\s)(-?[0-9][0-9.]*+\s++){2}-?[0-9]")
_NOTE = re.compile(r"(?i)[*※]|\(?(notes?|remarks?)\b|\(?注|備考")


class Place(NamedTuple):
    """One column of a table."""

    column: str  # empty if its heading is not known
    unit: str
    heading: str
    is_given: bool = False  # by `columns`


@dataclass
class Block:
    """A heading, and the numbered lines down to the next one."""

    line: int
    cells: Cells
    places: list[Place]
    context: Context
    has_second_line: bool = False
    lines: list[tuple[int, Cells, Context]] = field(default_factory=list)


class Layout(NamedTuple):
    blocks: list[Block]
    stray: int | None  # the first line with figures that are in no table


def find_layout(lines: list[Cells], sheet: str, columns: Mapping[str, str]) -> Layout:
    finder = _Finder(sheet, columns)
    filled = [(line, cells) for line, cells in enumerate(lines, 1) if any(cells)]
    for (line, cells), (_, following) in pairwise([*filled, (0, [])]):
        finder.take(line, cells, following)
    strays = finder.strays
    # On a sheet with no table, one figure in a row is a serial number or the like.
    matters = strays and (finder.blocks or sum(n for n in strays.values() if n > 1) >= _SMALLEST_TABLE)
    return Layout(_join_repeats(finder.blocks), min(strays) if matters else None)


def _join_repeats(blocks: list[Block]) -> list[Block]:
    """A heading that is repeated, as on each printed page, does not end its table. Its row of units may be left out."""
    joined: list[Block] = []
    for block in blocks:
        last = joined[-1] if joined else None
        is_repeat = last and (block.places == last.places or (block.cells == last.cells and not block.has_second_line))
        if last and is_repeat and block.context == last.context:
            last.lines += block.lines
        else:
            joined.append(block)
    return joined


class _Finder:
    def __init__(self, sheet: str, columns: Mapping[str, str]) -> None:
        self.blocks: list[Block] = []
        self.strays: dict[int, int] = {}  # how many figures, by line
        self._given = {simplified(heading) or heading: column for heading, column in columns.items()}
        self._context = Context.of_sheet(sheet)
        self._seen: dict[str, Heading] = {}
        self._first = 0  # the place of the current heading's first cell
        self._at_heading = False
        self._under_conditions = False

    def take(self, line: int, cells: Cells, following: Cells) -> None:
        at_heading, self._at_heading = self._at_heading, False
        under_conditions, self._under_conditions = self._under_conditions, False
        filled = list(filter(None, cells))
        # Nearly every line is a row of a table, which this tells quickly.
        if self.blocks and len(list(filter(USUAL_NUMBER, filled))) > 1 and not self._heading(filled[0]).column:
            self.blocks[-1].lines.append((line, cells, self._context))
        elif under_conditions or (at_heading and self._continues_heading(cells)):
            self._at_heading = self.blocks[-1].has_second_line = True
            self.blocks[-1].places = self._join(self.blocks[-1].places, cells)
        else:
            self._take_other(line, cells, filled, following)

    def _take_other(self, line: int, cells: Cells, filled: Cells, following: Cells) -> None:
        if len(filled) == 1 and _UNSPLIT.search(filled[0]):
            self.strays[line] = _SMALLEST_TABLE // 2
        elif self._take_statement(line, cells, filled, following) or self._take_titles(line, cells, filled, following):
            pass
        elif (is_upper := self._is_over_headings(cells, filled, following)) or self._is_heading(filled, following):
            self._under_conditions = is_upper
            self._at_heading, self._first = True, cells.index(filled[0])
            self._start_table(line, cells)
            if not is_upper and (count := self._count_figures(filled)):
                self.strays[line] = count
        elif self._is_note(filled) or (len(filled) == 1 and self._take_title(line, cells, filled[0])):
            if self._has_result(cells):
                self.strays[line] = 1
        elif self.blocks:
            self.blocks[-1].lines.append((line, cells, self._context))
        elif not _is_settings(filled) and (count := sum(map(holds_number, filled))):
            self.strays[line] = count

    def _place(self, cell: str) -> Place:
        return Place(*self._heading(cell), cell, bool(self._given_column(cell)))

    def _given_column(self, cell: str) -> str | None:
        if not self._given:
            return None
        return self._given.get(simplified(cell) or cell) or self._given.get(simplified(split_unit(cell)[0]))

    def _heading(self, cell: str) -> Heading:
        if cell not in self._seen:
            name, unit = ("", "") if USUAL_NUMBER(cell) else split_unit(cell)
            given = self._given_column(cell)
            self._seen[cell] = Heading(given, unit) if given else read_heading(cell) if name else Heading("", unit)
        return self._seen[cell]

    def _count_figures(self, filled: Cells) -> int:
        """In `Test item, 2412 MHz, 2472 MHz` they are headings, and do not count."""
        figures = [cell for cell in filled if is_figure(cell) and not self._heading(cell).column]
        has_items = len(figures) > 1 and self._heading(filled[0]).column == "section"
        return 0 if has_items and all(map(is_condition, figures)) else len(figures)

    def _is_over_headings(self, cells: Cells, filled: Cells, following: Cells) -> bool:
        """`Ant 1, Ant 2` over `Power, Power`."""
        if sum(map(is_condition, filled)) < 2 or not all(is_condition(c) or self._heading(c).column for c in filled):
            return False
        below = list(filter(None, following))
        results = [column for cell in below if (column := self._heading(cell).column) in (*MEASURED, "value")]
        return len(results) > len(set(results)) and not self._count_figures(below) and not self._has_result(cells)

    def _is_heading(self, filled: Cells, following: Cells) -> bool:
        known = [column for cell in filled if (column := self._heading(cell).column) not in ("", *IGNORED)]
        # Under a table a mode may be called "TX mode", so a heading that proves little must start with an old one.
        starts_well = filled[0] in self.blocks[-1].cells if self.blocks else bool(known)
        if figures := self._count_figures(filled):
            # `Mode, 2412, 2442` heads a table, though not one that can be read.
            return figures > 1 and starts_well and bool(self.blocks)
        if self.blocks and (len(filled) == 1 or any(choose("verdict", cell) for cell in filled)):
            return False
        # `Mode, Pout` may be a heading, or a line of a cover page. The next line tells.
        is_likely = len(filled) > 1 and (starts_well or len(known) > 1)
        return self._is_surely_heading(filled, known) or (is_likely and self._is_data(following))

    def _is_surely_heading(self, filled: Cells, known: list[str]) -> bool:
        if known and any(all(split_unit(cell)) for cell in filled):  # a name with its unit
            return True
        if len(filled) > 1 and all(self._heading(cell).column for cell in filled):
            return True
        return len(known) > (2 if set(known).isdisjoint(MEASURED) else 1)

    def _is_data(self, cells: Cells) -> bool:
        filled = list(filter(None, cells))
        return any(is_figure(cell) or is_unit(plain(cell)) for cell in filled) and not self._heading(filled[0]).column

    def _continues_heading(self, cells: Cells) -> bool:
        """A row of units, or the second line of headings under cells that are merged."""
        filled = [cell for cell in cells if not is_nothing(cell)]
        if filled and all(not split_unit(cell)[0] or self._heading(cell).column == "unit" for cell in filled):
            return True
        under_first = "".join(cells[self._first : self._first + 1])
        if not under_first and self._names_conditions(cells):
            return True
        known = any(self._heading(cell).column or self._heading(cell).unit for cell in filled)
        return not under_first and known and not any(map(is_figure, filled))

    def _names_conditions(self, cells: Cells) -> bool:
        """`Low, Mid, High` under one merged heading. Under that of a frequency, `2412 MHz` is a result."""
        places = self.blocks[-1].places
        named = [index for index, cell in enumerate(cells) if split_conditions(cell)[0]]
        if len(named) < 2 or any(is_figure(cell) for index, cell in enumerate(cells) if index not in named):
            return False
        if any(is_figure(cell) and cell.lower().endswith("hz") for cell in cells):
            above = places[named[0]].column if named[0] < len(places) else ""
            return above in ("power", "level")
        return any(index >= len(places) or not places[index].heading for index in named)

    def _join(self, places: list[Place], cells: Cells) -> list[Place]:
        joined: list[Place] = []
        above = nothing = Place("", "", "")
        for place, cell in zip_longest(places, cells):
            place = place or nothing
            if not cell or is_nothing(cell) or self._heading(cell).column == "unit":
                joined.append(place)
                above = nothing
                continue
            above = place if place.heading else above  # a merged cell has its words in its first column
            words = f"{above.heading} {cell}".strip()
            own = self._heading(cell)
            if is_condition(cell) and not own.column:
                own = Heading("", "")  # the V of 3.3 V is not the column's unit
            if not split_unit(cell)[0]:
                # Two units for one column leave it unknown.
                column = above.column if place.unit.lower() in ("", own.unit.lower()) else ""
            else:
                column = self._heading(words).column or _join_columns(above.column, own.column)
            joined.append(Place(column, own.unit or above.unit, words, any(map(self._given_column, (words, cell)))))
        return joined

    def _take_statement(self, line: int, cells: Cells, filled: Cells, following: Cells) -> bool:
        """A line such as `Port: A` labels the rows under it. It may hold several."""
        has_colon = bool(re.search("[:=]", plain(filled[0])))
        is_statement = False
        for name, words, cell in split_statements(filled):
            if not (column := column_stated(name)):
                continue
            if column in ("mode", "detector") and not has_colon and self._may_be_heading(column, cell, following):
                return False
            unit = split_unit(name)[1] if column == "rbw" and USUAL_NUMBER(words) else ""
            context = self._context.stating(column, Label(f"{words} {unit}".strip(), _address(line, cells, cell)))
            if column in context.labels or has_colon:
                self._context, is_statement = context, True
        # `Mode: Receiver` and `Unwanted emissions, RBW: 1 MHz` are titles too.
        return is_statement and not (len(filled) == 1 and find_items(filled[0]))

    def _may_be_heading(self, column: str, second: str, following: Cells) -> bool:
        """`Mode, Pout` over a row of results, or a row of the mode "TX mode"."""
        if column == "detector":
            return not choose(column, second)
        is_row = bool(self.blocks) and any(place.column == "mode" for place in self.blocks[-1].places)
        return is_row or any(self._heading(second)) or holds_number(second) or self._is_data(following)

    def _start_table(self, line: int, cells: Cells) -> None:
        """The RBW that was stated for one test item does not hold for the next."""
        last = self.blocks[-1].context if self.blocks else self._context
        if last.item != self._context.item and last.labels.get("rbw") == self._context.labels.get("rbw"):
            self._context = self._context.stating("rbw", Label("", ""))
        self.blocks.append(Block(line, cells, [self._place(cell) for cell in cells], self._context))

    def _take_titles(self, line: int, cells: Cells, filled: Cells, following: Cells) -> bool:
        """A title in several cells: `Table 5, Receiver` or `11N, Ant 1`. Two sections side by side are not read."""
        if not self._is_over_a_table(filled, following) or self._has_result(cells):
            return False
        sections = {item for cell in filled for item in find_items(cell) if item in SECTIONS}
        if len(sections) > 1:
            self.strays[line] = _SMALLEST_TABLE
        elif not (sections and len(filled) == 2) and sum(map(names_only_a_port, filled)) != 1:
            return False
        title = Label(", ".join(filled), _address(line, cells, filled[0]))
        self._context = self._context.under_title(title, not self.blocks).naming(title)
        for cell in filter(is_condition, filled):
            self._context = self._context.naming(Label(cell, _address(line, cells, cell)))
        return True

    def _is_over_a_table(self, filled: Cells, following: Cells) -> bool:
        """Whether a line has several cells of words, and the next one has headings of results."""
        if len(filled) < 2 or any(holds_number(cell) and not is_condition(cell) for cell in filled):
            return False
        below = {self._heading(cell).column for cell in following if cell}
        named = (self._heading(cell) for cell in filled if not is_condition(cell))
        # "Spurious" alone is a title, although it may also head a column of levels.
        is_heading = any(unit or column not in ("", "section", "level") for column, unit in named)
        return not is_heading and not below.isdisjoint((*MEASURED, "value"))

    def _is_note(self, filled: Cells) -> bool:
        """A footnote, or a line such as `Temperature, 23`."""
        if self._heading(filled[0].rstrip(":")).column in IGNORED:
            return _is_settings(filled)
        return bool(_NOTE.match(plain(filled[0]))) and len(filled) < 3 and not any(map(is_figure, filled[1:]))

    def _has_result(self, cells: Cells) -> bool:
        pairs = zip(self.blocks[-1].places if self.blocks else (), cells, strict=False)
        return any(place.column in (*MEASURED, "value") and is_figure(cell) for place, cell in pairs)

    def _take_title(self, line: int, cells: Cells, words: str) -> bool:
        """Whether a cell that stands alone is a title, and not a label or a value."""
        index = cells.index(words)
        places = self.blocks[-1].places if self.blocks else []
        column = places[index].column if index < len(places) else ""
        title = Label(words, _address(line, cells, words))
        if find_items(words) and column not in (*IGNORED, "file"):
            self._context = self._context.under_title(title, not self.blocks).naming(title)
            return column != "section"
        is_value = holds_number(words) or re.match("#[A-Z]", words)  # as Excel writes #REF!
        is_title = not is_value and index <= self._first and column not in (*LABELS, "file")
        # `Ant 2` between two tables is no channel, although it stands in that column.
        if is_title or (index <= self._first and column != "port" and names_only_a_port(words)):
            self._context = self._context.naming(title)
            return True
        return False


def _address(line: int, cells: Cells, cell: str) -> str:
    return f"{column_letters(cells.index(cell))}{line}"


def _join_columns(upper: str, lower: str) -> str:
    """The column under a heading of two lines, such as Power over Limit."""
    if not lower or upper in SUMS:
        return upper if upper in ("limit", "margin") else ""
    if upper in MEASURED and lower == "value":
        return upper
    return lower


def _is_settings(filled: Cells) -> bool:
    """Whether a line is of names and their values: `Temperature, 23, Cable loss, 1.5, dB`."""
    cells = [cell for cell in filled if not is_unit(plain(cell)) and plain(cell) not in ("°C", "dBi")]
    return len(cells) % 2 == 0 and not any(plain(name).lstrip("<+-")[:1].isdigit() for name in cells[::2])
