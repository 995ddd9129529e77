"""Finds the tables on a sheet: their headings and units, the titles above them, and the numbers outside them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise, zip_longest
from typing import NamedTuple

from compliance.readers.results.figures import is_figure, unit_in
from compliance.readers.results.headings import Heading, read_heading, split_unit
from compliance.readers.results.lines import Cells, column_letters
from compliance.readers.results.rows import MEASURED, Label
from compliance.readers.results.words import choose, find_items, is_nothing, is_unit, plain, simplified

SUMS = ("rated", "deviation", "tolerance", "limit", "margin", "verdict")
IGNORED = ("remarks", "settings")

_SMALLEST_TABLE = 4  # figures; a cover page has fewer
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?").fullmatch
_NOTE = re.compile(r"(?i)[*※#]|\(?(notes?|remarks?)\b|\(?注|備考")
# What a title such as "Port: A" may say of the table under it. Anything else there is a description.
_STATED = {
    "port": r"(?i)(ant(enna)?|port|chain)? ?\w",
    "voltage": r"(?i)(dc ?)?[0-9.]+ ?v|(normal|high|low)( voltage)?|常圧",
    "channel": r"(?i)(ch ?)?[0-9]{1,3}|[0-9.]+ ?[mg]hz|low|mid(dle)?|high",
    "polarisation": r"(?i)h|v|horizontal|vertical|水平|垂直",
}


class Place(NamedTuple):
    """One column of a table."""

    column: str  # empty if its heading is not known
    unit: str
    heading: str


class Context(NamedTuple):
    """What the sheet's name and the titles say of the rows under them."""

    item: Label | None
    labels: Mapping[str, Label]


@dataclass
class Block:
    """A heading, and the numbered lines down to the next one."""

    line: int
    places: list[Place]
    width: int
    lines: list[tuple[int, Cells, Context]] = field(default_factory=list)


class Layout(NamedTuple):
    blocks: list[Block]
    stray: int | None  # the first line with figures above every heading


def find_layout(lines: list[Cells], sheet: str, columns: Mapping[str, str]) -> Layout:
    finder = _Finder(sheet, columns)
    for line, cells in enumerate(lines, 1):
        if any(cells):
            finder.take(line, cells)
    strays = finder.strays
    matters = strays and (finder.blocks or sum(strays.values()) >= _SMALLEST_TABLE)
    return Layout(finder.blocks, min(strays) if matters else None)


class _Finder:
    def __init__(self, sheet: str, columns: Mapping[str, str]) -> None:
        self.blocks: list[Block] = []
        self.strays: dict[int, int] = {}
        self._given = {simplified(heading) or heading: column for heading, column in columns.items()}
        items = find_items(sheet)
        self._context = Context(Label(items[0], "") if len(items) == 1 else None, {})
        self._seen: dict[str, Heading] = {}
        self._first = 0  # the place of the current heading's first cell
        self._at_heading = False

    def take(self, line: int, cells: Cells) -> None:
        at_heading, self._at_heading = self._at_heading, False
        # Nearly every line is a row of a table, which this tells quickly.
        ordinary = self.blocks and sum(1 for cell in cells if _NUMBER(cell)) > 1 and not self._starts_heading(cells)
        if ordinary:
            self.blocks[-1].lines.append((line, cells, self._context))
        elif at_heading and self._continues_heading(cells):
            self._at_heading = True
            self.blocks[-1].places = self._join(self.blocks[-1].places, cells)
        elif self._take_statement(line, cells):
            pass
        elif self._is_heading(cells):
            self._at_heading = True
            self._first = next(index for index, cell in enumerate(cells) if cell)
            self.blocks.append(Block(line, [Place(*self._heading(cell), cell) for cell in cells], len(cells)))
        elif self._take_title(line, cells):
            pass
        elif self.blocks:
            self.blocks[-1].lines.append((line, cells, self._context))
        elif count := _count_figures(cells):
            self.strays[line] = count

    def _heading(self, cell: str) -> Heading:
        if cell not in self._seen:
            name, unit = ("", "") if _NUMBER(cell) else split_unit(cell)
            given = self._given and (self._given.get(simplified(cell) or cell) or self._given.get(simplified(name)))
            self._seen[cell] = Heading(given, unit) if given else read_heading(cell) if name else Heading("", unit)
        return self._seen[cell]

    def _starts_heading(self, cells: Cells) -> bool:
        """`Mode, 2412, 2442` heads a table, though not one that can be read."""
        return self._heading(next(filter(None, cells))).column in ("mode", "channel", "voltage", "section")

    def _is_heading(self, cells: Cells) -> bool:
        filled = [cell for cell in cells if cell]
        headings = [self._heading(cell) for cell in filled]
        known = [heading.column for heading in headings if heading.column not in ("", *IGNORED)]
        figures = sum(is_figure(cell) and not self._heading(cell).column for cell in filled)
        if figures:
            return figures > 1 and self._starts_heading(cells) and not _is_settings(filled)
        if self.blocks and any(choose("verdict", cell) for cell in filled):
            return False
        has_unit = any(heading.unit and not is_unit(plain(c)) for heading, c in zip(headings, filled, strict=True))
        return len(known) > 1 or (bool(known) and has_unit and (len(filled) > 1 or not self.blocks))

    def _continues_heading(self, cells: Cells) -> bool:
        """A row of units, or the second line of headings under cells that are merged."""
        filled = [cell for cell in cells if not is_nothing(cell)]
        if filled and all(not split_unit(cell)[0] or self._heading(cell).column == "unit" for cell in filled):
            return True
        under_first = "".join(cells[self._first : self._first + 1])
        known = any(self._heading(cell).column or self._heading(cell).unit for cell in filled)
        return not under_first and known and not any(map(is_figure, filled))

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
            if not split_unit(cell)[0]:
                # Two units for one column leave it unknown.
                column = above.column if place.unit.lower() in ("", own.unit.lower()) else ""
            else:
                column = self._heading(words).column or _join_columns(above.column, own.column)
            joined.append(Place(column, own.unit or above.unit, words))
        return joined

    def _take_statement(self, line: int, cells: Cells) -> bool:
        """A line such as `Port: A` labels the rows under it."""
        filled = [cell for cell in cells if cell]
        parts = re.split(" ?: ?", plain(filled[0]), maxsplit=1) if len(filled) == 1 else filled
        if len(parts) != 2 or (column := self._heading(parts[0]).column) not in _STATED:
            return False
        labels = {key: label for key, label in self._context.labels.items() if key != column}
        if stated := bool(re.fullmatch(_STATED[column], text := plain(parts[1]))):
            text = (choose(column, text) or text) if column == "polarisation" else text
            labels[column] = Label(text, f"{column_letters(cells.index(filled[-1]))}{line}")
        elif len(filled) > 1:
            return False
        self._context = self._context._replace(labels=labels)
        return stated or len(filled) == 1

    def _take_title(self, line: int, cells: Cells) -> bool:
        """A title that names a test item holds for the rows under it. One that names several leaves it open."""
        filled = [cell for cell in cells if cell]
        index = cells.index(filled[0])
        if _NOTE.match(plain(filled[0])) and not _count_figures(cells) and (len(filled) < 3 or not self.blocks):
            return not any(map(is_figure, filled[1:]))
        places = self.blocks[-1].places if self.blocks else []
        column = places[index].column if index < len(places) else ""
        if len(filled) > 1 or is_figure(filled[0]) or column in (*IGNORED, "file"):
            return False
        if items := find_items(filled[0]):
            current = self._context.item
            named = Label(items[0], f"{column_letters(index)}{line}") if len(items) == 1 else None
            kept = current if current and current.text in items and not self.blocks else None
            self._context = self._context._replace(item=named or kept)
            return column != "section"
        # Under a label's heading it may be that label, for the rows that follow.
        return index == self._first and column not in ("mode", "channel", "voltage", "port", "polarisation", "section")


def _join_columns(upper: str, lower: str) -> str:
    """The column under a heading of two lines, such as Power over Limit."""
    if not lower or upper in SUMS:
        return upper if upper in ("limit", "margin") else ""
    if upper in MEASURED and lower == "value":
        return upper
    return lower


def _is_settings(filled: Cells) -> bool:
    """Whether each figure follows a name of its own: `Temperature, 23, Humidity, 45`."""
    return not is_figure(filled[0]) and not any(is_figure(a) and is_figure(b) for a, b in pairwise(filled))


def _count_figures(cells: Cells) -> int:
    filled = [cell for cell in cells if cell]
    if len(filled) % 2 == 0 and _is_settings(filled) and not any(map(is_figure, filled[::2])):
        return 0
    return sum(is_figure(cell) and (not unit_in(cell) or is_unit(unit_in(cell))) for cell in filled)
