"""A table as its file states it, before its sign and units are settled."""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from compliance.errors import InputError
from compliance.readers.sheet import Array, Sheet
from compliance.text import Text

_LARGEST = 300  # dB
HIGHEST = 1e13  # Hz


class Meaning(Enum):
    """What a file calls its values."""

    UNNAMED = auto()
    CORRECTION = auto()  # added with its sign
    LOSS = auto()
    GAIN = auto()
    AMPLIFIER_GAIN = auto()
    ANTENNA_GAIN = auto()  # in dBi
    ANTENNA_FACTOR = auto()
    S21 = auto()  # of a Touchstone file, whose sign is certain
    TRANSMISSION = auto()  # S21 in a table, where a person may have dropped the sign


class Standing(Enum):
    """How far a heading shows that its column is a correction."""

    KNOWN = auto()  # a loss, gain, factor or transmission
    PART = auto()  # named after a part of the path, such as "Cable A"
    NEUTRAL = auto()  # such as "Value (dB)"
    UNKNOWN = auto()
    OTHER = auto()  # such as "Limit (dB)": read only if `column` names it
    NEVER = auto()  # such as an uncertainty, a reflection or a phase


class RawTable(NamedTuple):
    layout: str
    name: str
    meaning: Meaning
    rows: Array  # frequency and value, in the file's order and units
    frequency_unit: float | None
    unit: str | None
    negative_line: int | None = None  # of the first negative value
    logarithmic: bool = False  # interpolated over the logarithm of frequency
    has_steps: bool = False  # two values at one frequency make a step
    standing: Standing = Standing.KNOWN
    ports: str = ""  # "21" for S21
    is_signed: bool = False  # a transmission that is positive is a gain
    may_be_linear: bool = False
    fault: Text | None = None  # why its values cannot be used


def check_table(sheet: Sheet, start: int, table: RawTable) -> RawTable:
    """Check a table whose rows begin at line `start`, and note the line of its first negative value."""
    if (row := find_absurd_row(table.rows)) is not None:
        raise absurd_row_error(sheet.line_of(start, row))
    negative = table.rows[:, 1] < 0
    return table._replace(negative_line=sheet.line_of(start, int(negative.argmax())) if negative.any() else None)


def find_absurd_row(rows: Array) -> int | None:
    sound = (np.abs(rows[:, 1]) <= _LARGEST) & (rows[:, 0] >= 0) & (rows[:, 0] <= HIGHEST)
    return None if sound.all() else int(sound.argmin())


def absurd_row_error(line: int) -> InputError:
    cause = Text(
        "the frequency is negative or absurd, or the value is beyond ±{n} dB",
        "周波数が負若しくは異常な値であるか、値が ±{n} dB を超えています",
        n=_LARGEST,
    )
    return InputError(cause, line=line)


def point_count_error(found: int, line: int) -> InputError:
    cause = Text(
        "the file holds {n} points, not as many as this row states; export it again",
        "データは {n} 点で、この行の点数と一致しません。出力し直してください",
        n=found,
    )
    return InputError(cause, line=line)
