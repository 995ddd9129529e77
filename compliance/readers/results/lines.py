"""Splits a file into sheets, and each sheet into rows of cells as a spreadsheet would number them."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from compliance import caps
from compliance.errors import InputError
from compliance.readers.results.headings import read_heading
from compliance.readers.sheet import Sheet, read_sheets
from compliance.readers.workbook import read_workbook
from compliance.text import Text, folded, quoted

Cells = list[str]

_DELIMITERS = ",;\t|"
_SEARCHED = 200  # lines, for a heading


def read_pages(
    data: bytes, name: str | None = None, most_lines: int | None = None
) -> Iterator[tuple[Sheet, list[Cells]]]:
    """Each sheet with its rows, or only the sheet of that `name`."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        pages = read_workbook(data, as_shown=True, first_rows=most_lines)
        chosen = [page for page in pages if name is None or folded(page.name) == folded(name)]
        if name is not None and not chosen:
            names = ", ".join(quoted(page.name) for page in pages)
            cause = Text("there is no sheet {name}, only {names}", "シート {name} がありません(シート: {names})")
            raise InputError(Text(cause.en, cause.ja, name=quoted(name), names=names))
        for page in chosen:
            yield Sheet([], "\t", page.name, page.hidden, page.unstored), [line.split("\t") for line in page.lines]
        return
    if name is not None:
        raise InputError(Text("only a workbook has sheets", "シートを指定できるのはブックだけです"))
    (sheet,) = read_sheets(data)
    if len(sheet) > caps.WORKBOOK_ROWS:
        raise InputError(Text("the file has more than {n} rows", "行数が {n} を超えています", n=caps.WORKBOOK_ROWS))
    lines = list(islice(sheet.lines, most_lines))
    sheet.delimiter = _find_delimiter(lines[:_SEARCHED]) or sheet.delimiter
    yield sheet, _split(lines, sheet.delimiter)


def _find_delimiter(lines: Sequence[str]) -> str | None:
    """The separator that gives a line the most known headings. Rows of results need not start with a number."""

    def count_headings(delimiter: str) -> int:
        rows = (line[:2000].split(delimiter) for line in lines if delimiter in line)
        return max((sum(bool(read_heading(cell).column) for cell in row) for row in rows), default=0)

    best = max(_DELIMITERS, key=count_headings)
    return best if count_headings(best) else None


def _split(lines: Sequence[str], delimiter: str) -> list[Cells]:
    """A quoted cell may hold line breaks, as headings often do. A stray quote must not swallow the rows after it."""
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    swallowed = re.compile(rf"\n.*{re.escape(delimiter)}[ <+-]*[0-9]")
    rows: list[Cells] = []
    try:
        for cells in reader:
            if any("\n" in cell and swallowed.search(cell) for cell in cells):
                break
            rows.append([cell.strip() for cell in cells])
        else:
            return rows
    except csv.Error:
        pass
    cause = Text(
        "a quotation mark in this row is not closed, or a cell is too long",
        "この行の引用符が閉じていないか、セルが長すぎます",
    )
    raise InputError(cause, line=len(rows) + 1)


def column_letters(index: int) -> str:
    """A for 0, and AA for 26."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
