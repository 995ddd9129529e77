"""The traces and corrections that an entry names, with the entry's keys filled in where the file is silent."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from compliance.base.facts import hertz
from compliance.errors import InputError
from compliance.evidence.entries import TraceSettings
from compliance.quantities import Dimension, parse
from compliance.quantities.parsing import normalised
from compliance.readers.files import Files, printable_path
from compliance.text import Text, quoted

if TYPE_CHECKING:
    from compliance.physics.maths import Array
    from compliance.readers.corrections import CorrectionTable
    from compliance.readers.trace import Trace

T = TypeVar("T")


def is_file_name(correction: str) -> bool:
    return not re.fullmatch(r"[+-]?[0-9., ]*[0-9][0-9., ]*(db[a-z/]*)?", normalised(correction[:200]).lower())


class Correction(NamedTuple):
    """A constant and tables that add up. Tables are never extrapolated."""

    constant: float = 0.0
    tables: Sequence["CorrectionTable"] = ()
    antenna_factor: bool = False

    @property
    def reach(self) -> tuple[float, float]:
        low = max((float(table.frequencies[0]) for table in self.tables), default=0.0)
        return low, min((float(table.frequencies[-1]) for table in self.tables), default=math.inf)

    def tabled(self, frequencies: "Array") -> "Array":
        """What the tables add; NaN beyond any of them."""
        import numpy as np

        added = np.zeros(len(frequencies))
        for table in self.tables:
            added += np.interp(frequencies, table.frequencies, table.decibels, np.nan, np.nan)
        return added

    def extremes(self, low: float, high: float) -> tuple[float, float]:
        import numpy as np

        corners = np.concatenate([(low, high), *(table.frequencies for table in self.tables)])
        added = self.tabled(corners[(corners >= low) & (corners <= high)])
        return float(added.min()), float(added.max())


def read_corrections(settings: TraceSettings, pointer: str, files: Files) -> Correction:
    if settings.correction is None:
        return Correction()
    pointer += "/correction"
    if isinstance(settings.correction, str):
        items = [(pointer, settings.correction)]
    else:
        items = [(f"{pointer}/{index}", item) for index, item in enumerate(settings.correction)]
    constant, tables, antenna_factor = 0.0, [], False
    for place, item in items:
        if is_file_name(item):
            from compliance.readers.corrections import read_correction

            tables.append(files.read(item, read_correction, place))
            antenna_factor |= tables[-1].antenna_factor
            continue
        try:
            value = parse(item, Dimension.DECIBELS, Dimension.ANTENNA_FACTOR)
        except InputError as error:
            raise InputError(error.text, place) from None
        constant += value.value
        antenna_factor |= value.dimension is Dimension.ANTENNA_FACTOR
    if abs(constant) + sum(abs(table.decibels).max() for table in tables) > 500:
        raise InputError(Text("the corrections are absurdly large", "補正値が大きすぎます"), pointer)
    return Correction(constant, tables, antenna_factor)


def named_traces(settings: TraceSettings, file: str, pointer: str, files: Files) -> Iterator[tuple[str, "Trace"]]:
    """Each chosen trace with a name for it. Its frequencies are in Hz, and its unit and RBW are known."""
    from compliance.readers.instruments import read_traces

    for name in files.matching(file, f"{pointer}/file"):
        traces = files.read(name, read_traces, f"{pointer}/file")
        shown = printable_path(name)
        try:
            if settings.trace and settings.trace > len(traces):
                cause = Text("it has {n} trace(s) with data", "データのあるトレースは {n} 本です", n=len(traces))
                raise InputError(cause, "/trace")
            for number, trace in enumerate(traces, 1):
                if settings.trace in (None, number):
                    yield shown if len(traces) == 1 else f"{shown} #{number}", _completed(trace, settings)
        except InputError as error:
            raise error.within(shown, pointer + error.pointer) from None


def _completed(trace: "Trace", settings: TraceSettings) -> "Trace":
    from compliance.readers.trace import HERTZ, level_unit

    unit_names = {scale: name.upper().replace("Z", "z").replace("K", "k") for name, scale in HERTZ.items()}
    stated_unit = unit_names.get(trace.frequency_unit or 0)
    scale = HERTZ[_stated("frequency_unit", stated_unit, settings.frequency_unit).lower()]
    try:
        declared_unit = level_unit(settings.unit or "")
    except InputError:
        raise InputError(
            Text("write dBm, dBuV or dBuV/m", "dBm、dBuV 又は dBuV/m を指定してください"), "/unit"
        ) from None
    stated_rbw, declared_rbw = (hertz(rbw) if rbw else None for rbw in (trace.rbw, settings.rbw))
    if trace.rbw and settings.rbw and math.isclose(trace.rbw, settings.rbw, rel_tol=1e-6):
        declared_rbw = stated_rbw
    # Keysight calls its RMS detector "Average", with the average type set to power.
    same = trace.detector == "average" and trace.power_averaged and settings.detector == "rms"
    detector: str | None = None if same else settings.detector
    return replace(
        trace,
        frequencies=trace.hertz(scale),
        frequency_unit=1.0,
        unit=_stated("unit", trace.unit, declared_unit),
        rbw=_stated("rbw", stated_rbw, declared_rbw).value,
        detector=_stated("detector", trace.detector, detector) if trace.detector or detector else None,
    )


def _stated(key: str, in_file: T | None, declared: T | None) -> T:
    if in_file is not None and declared is not None and in_file != declared:
        cause = Text(
            'the file states {stated}, but "{key}" says {declared}',
            'ファイルの記載は {stated} ですが、"{key}" は {declared} です',
            stated=quoted(str(in_file)),
            key=key,
            declared=quoted(str(declared)),
        )
        raise InputError(cause, f"/{key}")
    value = declared if in_file is None else in_file
    if value is None:
        raise InputError(
            Text(
                'the file does not state its {key}; add "{key}" to this entry',
                'ファイルに {key} の記載がありません。この項目に "{key}" を追加してください',
                key=key,
            )
        )
    return value
