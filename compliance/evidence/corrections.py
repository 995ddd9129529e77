"""What an entry adds to its levels: typed values and tables."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from compliance.errors import InputError
from compliance.evidence.entries import Stage, TraceSettings
from compliance.physics.maths import Array
from compliance.quantities import Dimension, parse
from compliance.quantities.parsing import normalised
from compliance.readers.files import Files
from compliance.text import Text

if TYPE_CHECKING:
    from compliance.readers.corrections import CorrectionTable

_LARGEST = 500  # dB


class Correction(NamedTuple):
    """A constant and tables that add up. Tables are never extrapolated."""

    constant: float = 0.0
    tables: Sequence["CorrectionTable"] = ()
    antenna_factor: bool = False
    typed: Sequence[float] = ()  # the values in dB that make up the constant, with their signs
    bare: Sequence[float] = ()  # those of them that are named neither a loss nor a gain

    @property
    def reach(self) -> tuple[float, float]:
        low = max((float(table.frequencies[0]) for table in self.tables), default=0.0)
        return low, min((float(table.frequencies[-1]) for table in self.tables), default=math.inf)

    def tabled(self, frequencies: Array, beyond: float | None = math.nan) -> Array:
        """What the tables add. Past its end a table gives `beyond`, or with None its last value."""
        import numpy as np

        added = np.zeros(len(frequencies))
        for table in self.tables:
            added += np.interp(frequencies, table.frequencies, table.decibels, beyond, beyond)
        return added

    def extremes(self, low: float, high: float) -> tuple[float, float]:
        """The least and the most that the tables add over a range."""
        if not self.tables:
            return 0.0, 0.0
        import numpy as np

        corners = np.concatenate([(low, high), *(table.frequencies for table in self.tables)])
        added = self.tabled(corners[(corners >= low) & (corners <= high)], beyond=None)
        return float(added.min()), float(added.max())


_NONE = Correction()


def read_corrections(settings: TraceSettings, pointer: str, files: Files) -> Correction:
    if settings.correction is None:
        return _NONE
    pointer += "/correction"
    constant, tables, antenna_factor, typed, bare = 0.0, [], False, [], []
    for place, words, role in _items(settings.correction, pointer):
        if _is_file_name(words):
            tables.append(_table(words, role, place, files))
            antenna_factor |= tables[-1].antenna_factor
            continue
        value, is_factor = _value(words, role, place)
        constant += value
        antenna_factor |= is_factor
        if not is_factor:
            typed.append(value)
            bare += [] if role else [value]
    if abs(constant) + sum(abs(table.decibels).max() for table in tables) > _LARGEST:
        raise InputError(Text("the corrections are absurdly large", "補正値が大きすぎます"), pointer)
    return Correction(constant, tables, antenna_factor, typed, bare)


def _items(given: str | Stage | list[str | Stage], pointer: str) -> Iterator[tuple[str, str, str | None]]:
    """Each value or file name with its pointer, and whether it is called a loss or a gain."""
    listed = (
        [(f"{pointer}/{i}", item) for i, item in enumerate(given)] if isinstance(given, list) else [(pointer, given)]
    )
    for place, item in listed:
        if isinstance(item, str):
            yield place, item, None
        else:
            yield f"{place}/{item.role}", getattr(item, item.role), item.role


def _is_file_name(correction: str) -> bool:
    return not re.fullmatch(r"[+-]?[0-9., ]*[0-9][0-9., ]*(db[a-z/]*)?", normalised(correction[:200]).lower())


def _value(words: str, role: str | None, pointer: str) -> tuple[float, bool]:
    """What a typed value adds, and whether it is an antenna factor."""
    try:
        value, dimension, _ = parse(words, Dimension.DECIBELS, *([] if role else [Dimension.ANTENNA_FACTOR]))
    except InputError as error:
        raise InputError(error.text, pointer) from None
    if role and value < 0:
        raise InputError(Text("a loss or a gain is not negative", "損失及び利得は正の値で記述してください"), pointer)
    return -value if role == "gain" else value, dimension is Dimension.ANTENNA_FACTOR


def _table(name: str, role: str | None, pointer: str, files: Files) -> "CorrectionTable":
    from compliance.readers.corrections import read_correction

    table = files.read(name, read_correction, pointer)
    if role is None:
        return table
    if table.antenna_factor:
        cause = Text(
            "an antenna factor is neither a loss nor a gain: list its file by itself",
            "アンテナ係数は損失でも利得でもありません。ファイル名をそのまま記載してください",
        )
        raise InputError(cause, pointer)
    # The role decides the sign of the table as a whole, as an amplifier has a loss beyond its band.
    largest = max(table.decibels, key=abs)
    return table._replace(decibels=table.decibels * (1 if (largest >= 0) == (role == "loss") else -1))
