"""Excel workbooks, as tab-separated lines."""

import io
import math
import re
import warnings
import zipfile
from collections import Counter
from decimal import Decimal
from functools import cache, lru_cache
from itertools import islice
from typing import Any, NamedTuple

from compliance import caps
from compliance.errors import InputError
from compliance.readers.files import too_large
from compliance.text import Text

_COLUMNS = 2 * caps.TRACES_PER_FILE


class UnstoredFormulas(NamedTuple):
    """The formulas of one column that have no stored value, as when a script wrote the file."""

    heading: str
    first: str  # a cell, such as B2
    size: int


class Worksheet(NamedTuple):
    lines: list[str]
    name: str
    hidden: bool
    unstored: tuple[UnstoredFormulas, ...]


def read_workbook(data: bytes, as_shown: bool = False, first_rows: int | None = None) -> list[Worksheet]:
    """The lines of every sheet, or its `first_rows`. A formula gives the value that Excel last stored for it.

    With `as_shown` a number has its format's percent sign and trailing zeros. No stored digit is dropped.
    """
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > caps.EVIDENCE_BYTES:
                raise too_large(caps.EVIDENCE_BYTES)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and charts, which are not read
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            formulas = cache(lambda: load_workbook(io.BytesIO(data), read_only=True))
            sheets: list[Worksheet] = []
            for sheet in book.worksheets:
                most_rows = caps.WORKBOOK_ROWS - sum(len(done.lines) for done in sheets)
                lines, blanks = _read_lines(sheet, most_rows, as_shown, first_rows)
                unstored = _find_unstored(formulas()[sheet.title], lines, blanks) if blanks else ()
                sheets.append(Worksheet(lines, sheet.title, sheet.sheet_state != "visible", unstored))
            return sheets
    except InputError:
        raise
    except Exception:  # openpyxl and zipfile raise a dozen unrelated types for a damaged file
        raise InputError(
            Text(
                "not a readable .xlsx workbook; save it as .xlsx or CSV",
                ".xlsx ブックとして読めません。.xlsx 又は CSV で保存してください",
            )
        ) from None


def _read_lines(sheet: Any, most_rows: int, as_shown: bool, first_rows: int | None) -> tuple[list[str], dict[int, int]]:
    """A sheet's lines, and for each row the cells that were written without a value, one bit a column."""
    from openpyxl.cell.read_only import EMPTY_CELL

    sheet.reset_dimensions()  # the stored size is often wrong
    lines: list[str] = []
    blanks = {}
    for index, row in enumerate(islice(sheet.iter_rows(), first_rows)):
        values = [_show(cell) if as_shown else cell.value for cell in row]
        if index >= most_rows or any(value is not None for value in values[_COLUMNS:]):
            raise InputError(Text("the workbook is too large", "ブックが大きすぎます"))
        lines.append("\t".join(map(_format_cell, values[:_COLUMNS])).rstrip("\t"))
        # A formula whose stored result is "" has no value either, but has the type of a string.
        empty = (c for c, cell in enumerate(row[:_COLUMNS]) if cell.value is None and cell is not EMPTY_CELL)
        if bits := sum(1 << c for c in empty if row[c].data_type == "n"):
            blanks[index] = bits
    return lines, blanks


def _find_unstored(sheet: Any, lines: list[str], blanks: dict[int, int]) -> tuple[UnstoredFormulas, ...]:
    """Which of the blanks are formulas. openpyxl shows values or formulas, so the sheet is read again."""
    sheet.reset_dimensions()
    firsts: dict[int, tuple[str, str]] = {}
    sizes: Counter[int] = Counter()
    for index, row in enumerate(sheet.iter_rows(max_row=max(blanks) + 1)):
        for c, cell in enumerate(row[:_COLUMNS]):
            if cell.data_type == "f" and blanks.get(index, 0) >> c & 1:
                sizes[c] += 1
                if c not in firsts:
                    above = lines[index - 1].split("\t") if index else []
                    firsts[c] = ("".join(above[c : c + 1]), cell.coordinate)
    return tuple(UnstoredFormulas(*first, sizes[c]) for c, first in firsts.items())


def _format_cell(cell: object) -> str:
    return "" if cell is None else " ".join(str(cell).replace('"', " ").split())


def _show(cell: Any) -> object:
    value = cell.value
    if type(value) not in (int, float):
        return value
    digits = f"{value:.15g}"  # all that Excel keeps; the rest is the noise of its arithmetic
    decimals, percent = _read_format(cell.number_format) if cell.has_style else (0, False)
    if not (decimals or percent) or not math.isfinite(value):
        return digits
    number = Decimal(digits).scaleb(2 * percent)
    return f"{number:.{max(decimals, -int(number.as_tuple().exponent))}f}{'%' * percent}"


@lru_cache(maxsize=256)
def _read_format(number_format: str) -> tuple[int, bool]:
    """The decimals that a format always shows, and whether it shows hundredths as a percentage."""
    code = re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", number_format).partition(";")[0]
    zeros = re.search(r"\.(0+)", code)
    return len(zeros[1]) if zeros and "E" not in code.upper() else 0, "%" in code
