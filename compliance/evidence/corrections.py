"""What an entry adds to its levels: typed values and tables."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from typing import TYPE_CHECKING, NamedTuple

from compliance.errors import InputError
from compliance.evidence.entries import Stage, TraceSettings
from compliance.physics.maths import Array
from compliance.quantities import Dimension, parse
from compliance.quantities.parsing import normalised
from compliance.readers.files import Files
from compliance.text import Text

if TYPE_CHECKING:
    from compliance.readers.corrections import CorrectionTable, Keys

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

    @property
    def questions(self) -> list[Text]:
        """What must be settled before its tables can be used."""
        return [table.question for table in self.tables if table.question]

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


def read_corrections(settings: TraceSettings, pointer: str, files: Files, of_a_field: bool = False) -> Correction:
    if settings.correction is None:
        return _NONE
    pointer += "/correction"
    constant, tables, antenna_factor, typed, bare = 0.0, [], False, [], []
    for place, words, stage in _items(settings.correction, pointer):
        role = stage.key if stage and stage.file is None else None
        if (stage and stage.file) or _is_file_name(words):
            tables.append(_table(words, role, stage, place, files, of_a_field))
            antenna_factor |= tables[-1].antenna_factor
            continue
        if stage and (stage.frequency_unit or stage.unit or stage.length or stage.column):
            cause = Text(
                "a typed value takes no other keys; they describe a file",
                "数値には他のキーを併記できません。これらはファイル用のキーです",
            )
            raise InputError(cause, place)
        value, is_factor = _value(words, role, place)
        constant += value
        antenna_factor |= is_factor
        if not is_factor:
            typed.append(value)
            bare += [] if role else [value]
    if abs(constant) + sum(abs(table.decibels).max() for table in tables) > _LARGEST:
        raise InputError(Text("the corrections are absurdly large", "補正値が大きすぎます"), pointer)
    return Correction(constant, tables, antenna_factor, typed, bare)


def _items(given: str | Stage | list[str | Stage], pointer: str) -> Iterator[tuple[str, str, Stage | None]]:
    """Each value or file name with its pointer, and the stage that holds it."""
    listed = (
        [(f"{pointer}/{i}", item) for i, item in enumerate(given)] if isinstance(given, list) else [(pointer, given)]
    )
    for place, item in listed:
        if isinstance(item, str):
            yield place, item, None
        else:
            yield f"{place}/{item.key}", getattr(item, item.key), item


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


def _table(
    name: str, role: str | None, stage: Stage | None, pointer: str, files: Files, of_a_field: bool
) -> "CorrectionTable":
    from compliance.readers.corrections import Keys, read_correction, read_for_a_field

    if stage is None:
        return files.read(name, read_for_a_field if of_a_field else read_correction, pointer)
    return files.read(name, _reader(Keys(role, stage.frequency_unit, stage.unit, stage.length, stage.column)), pointer)


@lru_cache
def _reader(keys: "Keys") -> Callable[[bytes], "CorrectionTable"]:
    """The same function for the same keys, because parsed files are kept by their reader."""
    from compliance.readers.corrections import read_with_keys

    return partial(read_with_keys, keys=keys)
