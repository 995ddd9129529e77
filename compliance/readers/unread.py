"""Describes the sheets and formulas of a workbook that no reader took, and that may hold levels."""

import re
from itertools import accumulate

from compliance.readers.columns import find_columns
from compliance.readers.sheet import Sheet, is_numeral
from compliance.text import Text, folded, quoted

# Names of columns that are ignored without a report. "Ref antenna" and 基準アンテナ are not, as they may head levels.
SURELY_NO_LEVEL = re.compile(
    r"limit(?!e)|margin|mask|delta|threshold|verdict|judg|pass ?/ ?fail|許容|規格|限度|マージン|余裕|判定"
    r"|基準値|^(spec|ref|基準)\.? ?(level|line|value|レベル)? ?([(\[]|$)",
    re.IGNORECASE,
)
_MEASURED = r"meas|actual|reading|result|worst|測定|実測|結果|読み"
_LEVEL = rf"{_MEASURED}|level|power|emission|ampl|レベル|電力|強度"
_MAY_BE_MEASURED = re.compile(
    rf"(?i)(?:{_MEASURED})(?!.*(?:limit|margin|delta|threshold|許容|規格|限度|マージン|余裕|判定))"
    rf"|(?:{_LEVEL}).*(?:\b(?:at|in|within|inside|outside|under|near|vs|against|with)\b|[(\[,/:]).*(?:limit|mask|許容|規格)"
)
_A_DIFFERENCE = re.compile(r"(?i)^(margin|delta|マージン|余裕)|verdict|judg|pass ?/ ?fail|判定")
_SMALLEST_TABLE = 4  # two frequencies and their levels


def is_surely_no_level(name: str) -> bool:
    """`Peak limit` is none, but `Mask, measured` and `Level vs limit` may be levels."""
    words = name.replace("_", " ")
    return bool(SURELY_NO_LEVEL.search(name) and (_A_DIFFERENCE.search(words) or not _MAY_BE_MEASURED.search(words)))


def describe_unstored_formulas(sheet: Sheet) -> Text | None:
    cells = [column for column in sheet.unstored if not is_surely_no_level(folded(column.heading))]
    if sum(column.size for column in cells) < 2:  # one alone is a summary, or leaves a short row that is refused
        return None
    return Text(
        "formulas without stored values, from cell {cell} of {sheet}",
        "{sheet} のセル {cell} 以降にある、計算結果が保存されていない数式",
        cell=cells[0].first,
        sheet=describe_sheet(sheet),
    )


def describe_unread_sheet(sheet: Sheet) -> Text | None:
    """Describe a sheet that no reader took; None for a cover page or a table of limits."""
    if not any(
        total >= _SMALLEST_TABLE for total in accumulate(_count_numbers(sheet.cells(i)) for i in range(len(sheet)))
    ):
        return None
    columns = find_columns(sheet)
    if columns and columns.others and all(is_surely_no_level(columns.names[c]) for c in columns.others):
        return None
    return Text("the numbers on {sheet}", "{sheet} の数値", sheet=describe_sheet(sheet))


def _count_numbers(cells: list[str]) -> int:
    """The numbers in a row, unless it is a setting: one number beside its name."""
    count = sum(map(is_numeral, cells))
    return 0 if count == 1 and sum(map(bool, cells)) > 1 else count


def describe_sheet(sheet: Sheet) -> Text:
    if sheet.hidden:
        return Text("the hidden sheet {name}", "非表示のシート {name}", name=quoted(sheet.name))
    return Text("the sheet {name}", "シート {name}", name=quoted(sheet.name))


def describe_line(sheet: Sheet, line: int) -> Text:
    if sheet.name:
        return Text("row {line} of {sheet}", "{sheet} の {line} 行目", line=line, sheet=describe_sheet(sheet))
    return Text("line {line}", "{line} 行目", line=line)
