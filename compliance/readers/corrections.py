"""Two-column tables of decibels against frequency: cable loss and antenna factor."""

import re
from typing import NamedTuple

import numpy as np

from compliance.errors import InputError
from compliance.readers.columns import find_columns, unit_in
from compliance.readers.sheet import Array, read_sheets
from compliance.text import Text

_ANTENNA_FACTOR = re.compile(r"db ?/ ?m\b|1/m|antenna.?factor|\baf\b|アンテナ(係数|ファクタ)")
_MAY_BE_NEGATIVE = re.compile(r"corr|offset|factor|補正|係数|オフセット")


class CorrectionTable(NamedTuple):
    frequencies: Array  # Hz, rising
    decibels: Array
    antenna_factor: bool


def read_correction(data: bytes) -> CorrectionTable:
    tables = [(sheet, columns) for sheet in read_sheets(data) if (columns := find_columns(sheet))]
    if len(tables) != 1 or tables[0][1].frequency_unit is None:
        raise _not_a_table()
    sheet, columns = tables[0]
    others = [column for column in columns.others if unit_in(columns.names[column])] or columns.others
    name = " ".join(columns.names[column] for column in others).lower()
    if len(others) != 1 or not re.fullmatch("(db(/m|1/m)?)?", unit_in(name)):
        raise _not_a_table()
    values = sheet.numbers(columns.start, len(sheet), [columns.frequency, *others], len(columns.names))

    # A sign the wrong way round would lower every level that the table corrects.
    wrong = (np.abs(values[:, 1]) > 300) | (values[:, 0] < 0) | (values[:, 0] > 1e13)
    if not (_MAY_BE_NEGATIVE.search(name) or _ANTENNA_FACTOR.search(name)):
        wrong |= values[:, 1] < 0
    if wrong.any():
        cause = Text(
            "this value is negative or absurd; a correction is added to the level, so a loss is positive "
            '(name the column "Correction" if it is meant to be negative)',
            "この値は負又は異常です。補正値はレベルに加算されるため、損失は正の値で記述してください"
            "(負の値を意図する場合は列名を「補正値」としてください)",
        )
        raise InputError(cause, line=sheet.line_of(columns.start, int(wrong.argmax())))

    values = np.unique(values, axis=0)
    frequencies = np.round(values[:, 0] * (columns.frequency_unit or 1), 3)
    if len(values) < 2 or not np.diff(frequencies).all():
        raise InputError(
            Text(
                "a correction table needs two or more frequencies, with one value at each",
                "補正表には 2 点以上の周波数が必要で、各周波数の値は 1 つでなければなりません",
            )
        )
    return CorrectionTable(frequencies, values[:, 1], bool(_ANTENNA_FACTOR.search(name)))


def _not_a_table() -> InputError:
    return InputError(
        Text(
            'a correction file is one table of two columns, under a header such as "Frequency (MHz),Loss (dB)"',
            '補正ファイルは "Frequency (MHz),Loss (dB)" のような見出しを付けた 2 列の表にしてください',
        )
    )
