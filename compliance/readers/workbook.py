"""Excel workbooks, as tab-separated lines."""

import io
import math
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, lru_cache
from itertools import islice, pairwise
from typing import Any, NamedTuple

from compliance import caps
from compliance.errors import InputError
from compliance.readers.files import too_large
from compliance.text import Text, folded, quoted

_COLUMNS = 2 * caps.TRACES_PER_FILE
_FAR_ROWS = 1_000  # a note after this many empty rows is no part of what stands above
_FAR_SHEETS = 16  # that may reach down to Excel's last row

# Excel's XML for a cell, and for a row, that has formatting and nothing else.
_EMPTY_CELL = re.compile(rb"<(?:\w+:)?c [^<>/]*+(?:/>|></(?:\w+:)?c>)")
_EMPTY_ROW = re.compile(rb"<(?:\w+:)?row [^<>/]*+(?:/>|>\s*+</(?:\w+:)?row>)")
_UNNUMBERED = re.compile(rb"<(?:\w+:)?(?:c|row)(?=[\s/>])(?![^<>]*\sr=)")
_DIMENSION = re.compile(rb"<(?:\w+:)?dimension [^<>]*+>")
_NUMBER = re.compile(r"[^\w]{0,3}\d[\d.,eE+-]*+ ?\S{0,12}")  # with or without a unit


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


@dataclass
class _Budget:
    """The rows that a workbook may still have: those that hold something, and all down to the last of them."""

    filled: int
    spanned: int


def read_workbook(data: bytes, as_shown: bool = False, first_rows: int | None = None) -> list[Worksheet]:
    """The lines of every sheet, or its `first_rows`. A formula gives the value that Excel last stored for it.

    With `as_shown` a number has its format's percent sign and trailing zeros. No stored digit is dropped.
    """
    from openpyxl import load_workbook

    try:
        data = _drop_empty_cells(data)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and charts, which are not read
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            formulas = cache(lambda: load_workbook(io.BytesIO(data), read_only=True))
            sheets: list[Worksheet] = []
            budget = _Budget(caps.WORKBOOK_ROWS, _FAR_SHEETS * caps.WORKBOOK_ROWS)
            for sheet in book.worksheets:
                lines, blanks = _read_lines(sheet, as_shown, first_rows, budget)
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


def _drop_empty_cells(data: bytes) -> bytes:
    """The workbook without the cells and rows that only have formatting, of which there may be millions."""
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(packed, "w") as copy:
        if sum(member.file_size for member in archive.infolist()) > caps.EVIDENCE_BYTES:
            raise too_large(caps.EVIDENCE_BYTES)
        for name in dict.fromkeys(archive.namelist()):
            if "/media/" in name:
                continue
            part = archive.read(name)
            if re.search(r"worksheets/[^/]+\.xml$", name):
                # The stored size is often wrong, and sometimes no range at all.
                part = _DIMENSION.sub(lambda tag: re.sub(rb'ref="[^"]*"', b'ref="A1"', tag[0]), part, 1)
                if not _UNNUMBERED.search(part):  # such a cell is placed by those before it
                    part = _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", part))
            copy.writestr(name, part)
    return packed.getvalue()


def _filled_rows(sheet: Any, first_rows: int | None, budget: _Budget) -> Iterator[tuple[int, Sequence[Any]]]:
    """The rows that have cells, with their index and without the notes far to their right."""
    sheet.reset_dimensions()
    for index, row in enumerate(islice(sheet.iter_rows(), first_rows)):
        budget.spanned -= 1
        budget.filled -= bool(row)
        if budget.spanned < 0 or budget.filled < 0:
            raise InputError(Text("the workbook is too large", "ブックが大きすぎます"))
        if len(row) > _COLUMNS:
            _refuse_far_data(sheet.title, row)
        if row:
            yield index, row[:_COLUMNS]


def _refuse_far_data(sheet: str, row: Sequence[Any]) -> None:
    """Beyond the columns that are read, only a note may stand: not a number, nor the rest of a table."""
    for c in range(_COLUMNS, len(row)):
        value = row[c].value
        if value is not None and (_is_number(value) or (c == _COLUMNS and row[c - 1].value is not None)):
            raise InputError(
                Text(
                    "the workbook is too large: sheet {sheet} has data in {cell}, and only {n} columns are read",
                    "ブックが大きすぎます: シート {sheet} の {cell} にデータがあります(読み取るのは {n} 列まで)",
                    sheet=quoted(sheet),
                    cell=row[c].coordinate,
                    n=_COLUMNS,
                )
            )


def _is_number(value: object) -> bool:
    return type(value) in (int, float) or (isinstance(value, str) and bool(_NUMBER.fullmatch(folded(value).strip())))


def _read_lines(
    sheet: Any, as_shown: bool, first_rows: int | None, budget: _Budget
) -> tuple[list[str], dict[int, int]]:
    """A sheet's lines, and for each row the cells that were written without a value, one bit a column."""
    from openpyxl.cell.read_only import EMPTY_CELL

    filled: dict[int, str] = {}
    blanks = {}
    for index, row in _filled_rows(sheet, first_rows, budget):
        values = (_show(cell) if as_shown else cell.value for cell in row)
        if line := "\t".join(map(_format_cell, values)).rstrip("\t"):
            filled[index] = line
        # A formula whose stored result is "" has no value either, but has the type of a string.
        empty = (c for c, cell in enumerate(row) if cell.value is None and cell is not EMPTY_CELL)
        if bits := sum(1 << c for c in empty if row[c].data_type == "n"):
            blanks[index] = bits
    return [filled.get(index, "") for index in range(_find_end(filled))], blanks


def _find_end(filled: dict[int, str]) -> int:
    """The index after the last line, leaving out the notes far below: rows with a single cell that is no number."""
    end = max(filled, default=-1) + 1
    for index, above in pairwise(reversed(filled)):
        line = filled[index].lstrip("\t")
        if "\t" in line or _is_number(line):
            break
        if index - above > _FAR_ROWS:
            end = above + 1
    return end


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
                    above = lines[index - 1].split("\t") if 0 < index <= len(lines) else []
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
