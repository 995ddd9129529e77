"""Tables under a row of headings, which say what each column holds."""

import re

import numpy as np

from compliance import caps
from compliance.errors import InputError
from compliance.readers.columns import Columns, find_columns
from compliance.readers.corrections.headings import Heading, Scale, name_of_pair, read_heading
from compliance.readers.corrections.stated import Meaning, RawTable, Standing, check_table
from compliance.readers.sheet import Array, Sheet, is_numeral
from compliance.text import Text, quoted

_LEVEL = re.compile(r"level|amplitude|reading|trace|corrected|peak|average|result|レベル|読み|指示値|補正後|測定値")


def read_tables(sheet: Sheet, name_the_sheet: bool) -> list[RawTable]:
    columns = find_columns(sheet)
    return read_columns(sheet, columns, len(sheet), sheet.name if name_the_sheet else "") if columns else []


def read_columns(sheet: Sheet, columns: Columns, stop: int, prefix: str) -> list[RawTable]:
    """A table for each column down to line `stop`. One that is no correction has no rows."""
    headings = {column: read_heading(columns.names[column]) for column in columns.others}
    has_units = any(heading.unit != "" for heading in headings.values())
    if not 0 < len(headings) <= caps.TRACES_PER_FILE or _holds_only_levels(list(headings.values())):
        raise layout_error()
    first = sheet.cells(sheet.next_filled(columns.start))
    found = []
    for column, heading in headings.items():
        name = f"{prefix} {columns.names[column]}".strip()
        table = RawTable("table", name, heading.meaning, np.empty((0, 2)), columns.frequency_unit, heading.unit or None)
        table = table._replace(standing=heading.standing, ports=heading.ports)
        is_beside_units = has_units and not heading.unit
        is_text = not any(map(is_numeral, first[column : column + 1]))
        is_remark = is_text and not heading.unit and len(headings) > 1 and heading.standing is not Standing.KNOWN
        if heading.standing is Standing.NEVER or heading.scale is Scale.IMAGINARY or is_remark:
            found.append(table._replace(standing=Standing.NEVER))
            continue
        try:
            table = _add_rows(table, heading.scale, sheet, columns, column, stop)
        except InputError as error:
            if not is_beside_units and heading.standing is not Standing.OTHER:
                raise
            table = table._replace(fault=error.within(name).text)
        found.append(table)
    return found


def _holds_only_levels(headings: list[Heading]) -> bool:
    return any(each.unit is None for each in headings) and all(each.standing is not Standing.KNOWN for each in headings)


def _add_rows(table: RawTable, scale: Scale, sheet: Sheet, columns: Columns, column: int, stop: int) -> RawTable:
    names = columns.names
    # Tables that stand side by side each have their own frequencies.
    frequency = max((c for c in range(column) if names[c] == names[columns.frequency]), default=columns.frequency)
    pair = [c for c in columns.others if scale is Scale.REAL and name_of_pair(names[c]) == name_of_pair(names[column])]
    rows = sheet.numbers(columns.start, stop, [frequency, *(pair or [column])], len(names))
    is_transmission, is_positive = table.meaning is Meaning.TRANSMISSION, rows[:, 1].min() >= 0
    if is_transmission and (len(pair) == 2 or (scale is Scale.VOLTAGE_RATIO and is_positive)):
        table = table._replace(rows=_in_decibels(rows), is_signed=True)
    elif scale in (Scale.DECIBELS, Scale.UNSTATED):
        table = table._replace(rows=rows, may_be_linear=bool(scale is Scale.UNSTATED and is_positive))
    else:
        cause = Text(
            "{name} is neither in dB nor a linear S21; save it in dB",
            "{name} は dB 値でもリニアの S21 でもありません。dB で保存してください",
            name=quoted(table.name),
        )
        return table._replace(fault=cause)
    return check_table(sheet, columns.start, table._replace(has_steps=True))


def _in_decibels(rows: Array) -> Array:
    """From a magnitude, or a real and an imaginary part. Where nothing passes, the loss is taken as 200 dB."""
    magnitude = np.hypot.reduce(np.abs(rows[:, 1:]), axis=1)
    return np.column_stack([rows[:, 0], 20 * np.log10(np.maximum(magnitude, 1e-10))])


def has_correction_headers(sheets: list[Sheet]) -> bool:
    """Whether the headers name a correction or a property of a network, and nothing that may be a level."""
    try:
        headers = list(filter(None, map(find_columns, sheets)))
    except InputError:
        return False
    names = [columns.names[column] for columns in headers for column in columns.others]
    headings = list(map(read_heading, names))
    if any(heading.unit is None for heading in headings):
        return False
    if any(heading.is_of_a_network for heading in headings):
        return True
    if any(_LEVEL.search(name.lower()) for name in names):
        return False
    has_units = any(heading.unit for heading in headings if heading.standing is not Standing.NEVER)
    return any(each.is_phase or (each.standing is Standing.KNOWN and (each.unit or not has_units)) for each in headings)


def layout_error() -> InputError:
    return InputError(
        Text(
            'a correction file is a table under a header such as "Frequency (MHz),Loss (dB)", '
            "a Touchstone .s2p, or an analyser's correction file",
            '補正ファイルは "Frequency (MHz),Loss (dB)" のような見出しを付けた表、'
            "Touchstone の .s2p、又は測定器の補正ファイルにしてください",
        )
    )
