"""Combines a file's table with the declaration's keys into the decibels to add to a level.

A wrong sign would lower a level and could give a false pass, so no sign or unit is guessed. A column "Loss (dB)" of 3
adds 3 dB, "Gain (dB)" of 20 adds -20 dB, and "Loss (dB)" of -3 is refused until the declaration calls it a loss.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from compliance.errors import InputError
from compliance.readers.corrections.choosing import choose_table
from compliance.readers.corrections.stated import HIGHEST, Meaning, RawTable
from compliance.readers.sheet import Array
from compliance.readers.trace import HERTZ
from compliance.text import Text, quoted

_METRES = {"dB/m": 1.0, "dB/100m": 100.0, "dB/km": 1000.0, "dB/ft": 0.3048, "dB/100ft": 30.48}
_GAINS = (Meaning.GAIN, Meaning.AMPLIFIER_GAIN, Meaning.ANTENNA_GAIN, Meaning.S21)
_RIPPLE = 0.5  # dB by which a measured table may stray across zero
_DOMINANT = 3  # times the largest value of the other sign
_LOG_STEP = 1e-3  # of frequency; straight lines this short follow a logarithmic scale to within 0.001 dB


class Keys(NamedTuple):
    """What a declaration says of a file. `role` is "loss" or "gain"."""

    role: str | None = None
    frequency_unit: str | None = None
    unit: str | None = None
    length: float | None = None
    column: str | None = None


class CorrectionTable(NamedTuple):
    frequencies: Array  # Hz, rising
    decibels: Array  # to be added, interpolated linearly
    antenna_factor: bool
    lacks_length: bool = False  # a cable's loss per metre, standing where an antenna factor may
    question: Text | None = None  # what the user must settle; until then the table adds nothing


def resolve_table(tables: Sequence[RawTable], keys: Keys) -> CorrectionTable:
    table = choose_table(tables, keys.column, is_described=bool(keys.role or keys.unit))
    if isinstance(table, Text):
        return _leave_open(tables, keys, table)
    if table.may_be_linear and not keys.unit:
        question = Text(
            '{name} may be linear or in dB; add "(linear)" or "(dB)" to its heading',
            "{name} がリニア値か dB 値か判別できません。見出しに (linear) 又は (dB) を付けてください",
            name=quoted(table.name),
        )
        return _leave_open(tables, keys, question)
    try:
        return _apply_keys(table, keys)
    except InputError as error:
        # Format 1 accepts any column without a unit beside one that has a unit, so that is flagged instead of refused.
        if table.unit or not any(other.unit for other in tables):
            raise
        return _leave_open(tables, keys, error.within(table.name).text)


def _leave_open(tables: Sequence[RawTable], keys: Keys, question: Text) -> CorrectionTable:
    """A table that adds nothing. It stands for an antenna factor if the file seems to hold one."""
    likely = [table for table in tables if table.unit] or tables
    is_factor = any(_is_factor(table, table.unit or keys.unit, keys) for table in likely)
    return CorrectionTable(np.array([0.0, HIGHEST]), np.zeros(2), is_factor, question=question)


def _is_factor(table: RawTable, unit: str | None, keys: Keys) -> bool:
    return table.meaning is Meaning.ANTENNA_FACTOR or (
        unit == "dB/m" and table.meaning is not Meaning.LOSS and keys.length is None
    )


def _apply_keys(table: RawTable, keys: Keys) -> CorrectionTable:
    frequency_unit, unit = _resolve_frequency_unit(table, keys), _resolve_unit(table, keys)
    is_factor = _is_factor(table, unit, keys)
    if is_factor and (keys.role or keys.length):
        raise InputError(
            Text(
                'an antenna factor is neither a loss nor a gain: name its file by itself, or under "file"',
                'アンテナ係数は損失でも利得でもありません。ファイル名をそのまま、又は "file" に記載してください',
            )
        )
    scale = 1 if is_factor else _choose_sign(table, keys.role) * _scale_for_length(unit, keys.length)
    frequencies, added = _sort_rows(table._replace(rows=table.rows * [1, scale]), frequency_unit)
    if table.logarithmic:
        frequencies, added = _resample_logarithmic(frequencies, added)
    return CorrectionTable(frequencies, added + 0.0, is_factor)  # adding 0 takes the sign off a zero


def resolve_for_field(tables: Sequence[RawTable]) -> CorrectionTable:
    """Format 1 accepts any table in dB/m beside a field strength, so a cable loss is flagged instead of refused."""
    table = choose_table(tables, None, is_described=False)
    if isinstance(table, RawTable) and table.meaning is Meaning.LOSS and table.unit == "dB/m":
        return resolve_table([table._replace(meaning=Meaning.ANTENNA_FACTOR)], Keys())._replace(lacks_length=True)
    return resolve_table(tables, Keys())


def _resolve_frequency_unit(table: RawTable, keys: Keys) -> float:
    given = HERTZ[keys.frequency_unit.lower()] if keys.frequency_unit else table.frequency_unit
    if given is None:
        raise _missing_key_error("frequency_unit", "MHz")
    if table.frequency_unit not in (None, given):
        raise _contradiction_error("frequency_unit")
    return given


def _resolve_unit(table: RawTable, keys: Keys) -> str:
    if table.meaning is Meaning.ANTENNA_FACTOR:  # which is often headed plain dB
        if keys.unit == "dB" != table.unit:
            raise _contradiction_error("unit")
        return "dB/m"
    if keys.unit and (table.unit not in (None, keys.unit) or (table.meaning in _GAINS and keys.unit != "dB")):
        raise _contradiction_error("unit")
    if not (table.unit or keys.unit or keys.role or table.frequency_unit) and table.meaning is Meaning.UNNAMED:
        raise _missing_key_error("unit", "dB")
    return table.unit or keys.unit or "dB"


def _scale_for_length(unit: str, length: float | None) -> float:
    """The multiplier for a loss per length: 2 m of a cable in dB/100m gives 0.02."""
    if unit in _METRES and length is not None:
        return length / _METRES[unit]
    if unit in _METRES:
        cause = Text(
            'a cable\'s loss in {unit} is no antenna factor; give its length, as in {{"file": ..., "length": "2 m"}}',
            'ケーブルの損失({unit})はアンテナ係数ではありません。{{"file": ..., "length": "2 m"}} のように'
            "長さを指定してください",
            unit=unit,
        )
        raise InputError(cause)
    if length is not None:
        raise InputError(Text('"length" is for a loss in dB/m', '"length" は dB/m の損失にのみ指定できます'))
    return 1.0


def _choose_sign(table: RawTable, role: str | None) -> int:
    """+1 to add the values, -1 to subtract them. One sign serves all rows, as a gain turns negative out of band."""
    meaning, values = table.meaning, table.rows[:, 1]
    if meaning is Meaning.ANTENNA_GAIN and role != "gain":
        raise InputError(
            Text(
                "a gain in dBi may be either antenna's; for the test antenna give its antenna factor, or "
                '{"gain": ...} beside the path\'s loss; the equipment\'s gain belongs in "antennas"',
                "dBi の利得はどちらの空中線のものか判別できません。測定用空中線であればアンテナ係数を指定するか、"
                '伝搬損失と共に {"gain": ...} で記載し、機器の空中線であれば "antennas" に記載してください',
            )
        )
    if meaning is Meaning.TRANSMISSION:
        if role == "gain" or _is_negative(values) or (table.is_signed and role is None):
            return -1
        table = table._replace(meaning=(meaning := Meaning.UNNAMED))
    sign = -1 if meaning in _GAINS or (meaning is Meaning.UNNAMED and role == "gain") else 1
    if role is None:
        must_be_positive = meaning in (Meaning.LOSS, Meaning.UNNAMED)
        if (must_be_positive and table.negative_line) or (meaning is Meaning.AMPLIFIER_GAIN and _is_negative(values)):
            cause = Text(
                'this value is negative, so its direction is unclear; name the file as {"loss": ...} or '
                '{"gain": ...}, or the column "Correction" if it is to be added as it stands',
                'この値は負のため、加算か減算か判別できません。ファイルを {"loss": ...} 又は {"gain": ...} で'
                "指定するか、そのまま加算する場合は列名を「補正値」としてください",
            )
            raise InputError(cause, line=table.negative_line)
        return sign
    return _reconcile_sign(table, role, sign)


def _reconcile_sign(table: RawTable, role: str, sign: int) -> int:
    """Keep or flip the `sign` that the file's own words imply, so that the table acts as the declared loss or gain."""
    meaning, values = table.meaning, table.rows[:, 1]
    # A mixer's or a small antenna's gain is truly negative, and taking it off raises the level.
    if role == "gain" and meaning in (Meaning.GAIN, Meaning.ANTENNA_GAIN):
        return sign
    if role == "gain" and meaning is Meaning.CORRECTION and table.layout == "table":
        return _choose_gain_sign(values)
    if not _is_negative(values * (sign if role == "loss" else -sign)):
        return sign
    # Losses are often written negative, but a named quantity that is positive means what it says.
    if meaning in (Meaning.UNNAMED, Meaning.CORRECTION) or (meaning is not Meaning.S21 and _is_negative(values)):
        return -sign
    raise _contradiction_error(role)


def _choose_gain_sign(values: Array) -> int:
    """A "Correction" may give gains with either sign, and has both if it runs beyond the amplifier's band."""
    up, down = float(values.max()), -float(values.min())
    if min(up, down) < _RIPPLE or max(up, down) >= _DOMINANT * min(up, down):
        return -1 if up > down else 1
    raise InputError(
        Text(
            'cannot tell which sign is the gain; name the column "Gain", or give the file under "file" to add it',
            "どちらの符号が利得か判別できません。列名を「利得」とするか、"
            'そのまま加算する場合は "file" に記載してください',
        )
    )


def _is_negative(values: Array) -> bool:
    return bool(values.max() < min(_RIPPLE, -values.min()))


def _sort_rows(table: RawTable, unit: float) -> tuple[Array, Array]:
    rows = table.rows
    if table.has_steps and (np.diff(rows[:, 0]) >= 0).all():
        rows = rows[np.append(True, np.diff(rows, axis=0).any(axis=1))]
        frequencies = np.round(rows[:, 0] * unit, 3)
        steps = np.flatnonzero(np.diff(frequencies) == 0)
        if not (np.diff(steps) == 1).any():
            # The higher value holds at the step itself.
            rises = rows[steps, 1] < rows[steps + 1, 1]
            frequencies[steps + ~rises] = np.nextafter(frequencies[steps], np.where(rises, 0, math.inf))
    else:
        rows = np.unique(rows, axis=0)
        frequencies = np.round(rows[:, 0] * unit, 3)
    if len(rows) < 2 or not np.diff(frequencies).all():
        raise InputError(
            Text(
                "a correction table needs two or more frequencies, with one value at each",
                "補正表には 2 点以上の周波数が必要で、各周波数の値は 1 つでなければなりません",
            )
        )
    return frequencies, rows[:, 1]


def _resample_logarithmic(frequencies: Array, values: Array) -> tuple[Array, Array]:
    """Add points to a table on a logarithmic frequency scale, so that it can be interpolated linearly."""
    low, high = frequencies[0], frequencies[-1]
    if low < 1:
        raise InputError(Text("a logarithmic scale cannot start at 0 Hz", "対数軸は 0 Hz から始められません"))
    between = np.setdiff1d(np.geomspace(low, high, 2 + int(math.log(high / low) / _LOG_STEP))[1:-1], frequencies)
    places = np.searchsorted(frequencies, between)
    added = np.interp(np.log(between), np.log(frequencies), values)
    return np.insert(frequencies, places, between), np.insert(values, places, added)


def _missing_key_error(key: str, example: str) -> InputError:
    return InputError(
        Text(
            'the file does not state its "{key}"; give it as in {{"file": ..., "{key}": "{example}"}}',
            'ファイルに "{key}" の記載がありません。{{"file": ..., "{key}": "{example}"}} のように指定してください',
            key=key,
            example=example,
        )
    )


def _contradiction_error(key: str) -> InputError:
    return InputError(
        Text(
            '"{key}" contradicts the file; `compliance trace` shows what the file states',
            '"{key}" がファイルの内容と矛盾します。内容は `compliance trace` で確認できます',
            key=key,
        )
    )
