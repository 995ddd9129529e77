"""The account of the numbers in one table that were not understood. Each column is named once."""

from compliance.readers.results.layout import IGNORED, SUMS, Place
from compliance.readers.results.lines import column_letters
from compliance.readers.results.rows import Label
from compliance.readers.results.sums import Sum
from compliance.readers.sheet import Sheet
from compliance.readers.unread import describe_sheet
from compliance.text import Text, quoted


class Unread:
    def __init__(self, sheet: Sheet, places: list[Place]) -> None:
        self._sheet, self._places = sheet, places
        self._found: dict[int | str, Text] = {}

    @property
    def texts(self) -> list[Text]:
        return list(self._found.values())

    def add_column(self, index: int, cell: str) -> None:
        if index in self._found:
            return
        if heading := " ".join(self._places[index].heading.split()):
            words = Text("the column {heading}, from {place}", "列 {heading}({place} 以降)")
        else:
            words = Text("numbers under no heading, from {place}", "{place} 以降にある、見出しのない数値")
        self._add(index, words, cell, heading=quoted(heading))

    def add_sum(self, alone: Sum) -> None:
        """A deviation, a margin or a fail shows that something was measured, although the row does not say what."""
        index, column, value = alone
        if column in ("deviation", "margin") or (isinstance(value, Label) and value.text == "fail"):
            self._add(index, Text("{place}, whose measured value is missing", "測定値のない {place}"), value.cell)

    def add_detector(self, stated: Label) -> None:
        words = Text("the detector {name} in {place}", "{place} の検波方式 {name}")
        self._add("detector", words, stated.cell, name=quoted(stated.text))

    def add_summary(self, cell: str) -> None:
        self._add("summary", Text("the total or mean in the row of {place}", "{place} の行の合計又は平均"), cell)

    def add_unstored_formulas(self, heading_line: int) -> None:
        ignored = {column_letters(i) for i, place in enumerate(self._places) if place.column in (*SUMS, *IGNORED)}
        for formulas in self._sheet.unstored:
            letters = formulas.first.rstrip("0123456789")
            is_in_title = formulas.size == 1 and int(formulas.first.removeprefix(letters)) < heading_line
            if letters not in ignored and not is_in_title:
                words = Text("formulas without stored values, from {place}", "{place} 以降にある、計算結果のない数式")
                self._add("formulas", words, formulas.first)

    def _add(self, key: int | str, words: Text, cell: str, **values: str) -> None:
        place = Text("cell {cell}", "セル {cell}", cell=cell)
        if self._sheet.name:
            place = Text("{cell} of {sheet}", "{sheet} の{cell}", cell=place, sheet=describe_sheet(self._sheet))
        self._found.setdefault(key, Text(words.en, words.ja, place=place, **values))
