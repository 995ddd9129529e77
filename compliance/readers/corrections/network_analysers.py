"""The CSV files of network analysers. Their headings are read like any table's, but the sign of S21 is certain."""

import re
from collections.abc import Iterator

from compliance import caps
from compliance.errors import InputError
from compliance.readers.columns import Columns, find_columns
from compliance.readers.corrections.headings import read_heading
from compliance.readers.corrections.plain import read_columns
from compliance.readers.corrections.stated import RawTable
from compliance.readers.sheet import Sheet, simplify
from compliance.readers.trace import HERTZ
from compliance.text import Text

_LAYOUT = "network analyser"
_TRACE_NAME = re.compile(r"trc[0-9]+_s[0-9]{2}|^formatted data$", re.IGNORECASE)


def read_blocks(sheet: Sheet, first_only: bool = False) -> list[RawTable] | None:
    """Keysight's blocks between `BEGIN` and `END`. A PNA's start with headings; a FieldFox states them above."""
    if sheet.find("begin(ch[0-9]+data)?") is None:
        return None
    blocks = list(_find_blocks(sheet))
    names = [name for _, columns, _ in blocks for name in columns.names[1:]]
    if not names or any(name.upper().startswith("SA") or read_heading(name).unit is None for name in names):
        return None  # a spectrum
    found = []
    for title, columns, stop in blocks[: 1 if first_only else None]:
        if not columns.names or not columns.names[0].lower().startswith("freq"):
            return None
        found += read_columns(sheet, columns, stop, title if len(blocks) > 1 else "")
    return list(map(_as_measured, found))


def read_named_traces(sheet: Sheet) -> list[RawTable] | None:
    """R&S's `freq[Hz];db:Trc1_S21`, and the ENA's `Frequency, Formatted Data, Formatted Data`. Both are in Hz."""
    header = sheet.find("freq.*")
    if header is None or not any(map(_TRACE_NAME.search, sheet.cells(header))) or not (columns := find_columns(sheet)):
        return None
    found = read_columns(sheet, columns._replace(frequency_unit=columns.frequency_unit or 1.0), len(sheet), "")
    if len(found) == 2 and found[0].name == found[1].name and not found[1].rows[:, 1].any():
        del found[1]  # the ENA fills its second column with zeros, unless the format is complex
    return list(map(_as_measured, found))


def _as_measured(table: RawTable) -> RawTable:
    return table._replace(layout=_LAYOUT, is_signed=True)


def _find_blocks(sheet: Sheet) -> Iterator[tuple[str, Columns, int]]:
    """The title, the columns and the end of each."""
    stated: dict[str, str] = {}
    begin, count = None, 0
    for index in sheet.text_lines():
        line = (" " if sheet.delimiter == " " else ",").join(sheet.cells(index))
        if match := re.match(r"! ?(DATA UNIT|FREQ UNIT|DATA) (.*)", line):
            stated[match[1]] = match[2].strip()
        elif begin is None and line.upper().startswith("BEGIN"):
            begin, title = index, line[len("BEGIN") :].strip()
        elif begin is not None and simplify(line) == "end":
            if (count := count + 1) > caps.TRACES_PER_FILE:
                raise InputError(Text("it has too many sections", "セクションが多すぎます"))
            yield title, _find_block_columns(sheet, begin, stated), index
            begin = None
    if begin is not None:
        raise InputError(Text("the file ends before its END line", "END 行がありません"), line=len(sheet))


def _find_block_columns(sheet: Sheet, begin: int, stated: dict[str, str]) -> Columns:
    if "DATA" in stated:
        frequency, *names = (name.strip() for name in stated["DATA"].split(","))
        unit = stated.get("DATA UNIT")
        names = [f"{name} ({unit})" if unit else name for name in names]
        return Columns(begin, begin + 1, [frequency, *names], 0, HERTZ.get(stated.get("FREQ UNIT", "").lower()))
    header = sheet.next_filled(begin + 1)
    return Columns(header, header + 1, sheet.cells(header), 0, HERTZ.get(sheet.key(header).removeprefix("freq")))
