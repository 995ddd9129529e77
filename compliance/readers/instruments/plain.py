"""Plain CSV, TSV or xlsx: frequency and level, under optional titles and a header."""

import re
from dataclasses import replace

from compliance.errors import InputError
from compliance.quantities import Dimension, parse
from compliance.readers.columns import Columns, find_columns, unit_in
from compliance.readers.sheet import Sheet
from compliance.readers.trace import Trace, checked, detector_name, holds_minimum, level_unit, no_spectrum
from compliance.text import Text

_LEVEL = re.compile(r"level|amp|power|trace|magn|reading|result|field|peak|rms|av|レベル|電力|振幅|電界|測定値|強度")
_NOT_A_LEVEL = re.compile(r"limit|margin|mask|delta|corr|loss|factor|許容|規格|限度|マージン|補正|損失|係数")
_NOT_A_SPECTRUM = re.compile(r"\bs[12][12]\b|vswr|loss|atten|factor|gain|損失|減衰|係数|利得")
_SETTING = r"(?:^|[\s,;(])(?:{names})(?: ?[(\[](\w+)[)\]])?[\s,;:=]+"
_FREQUENCY = r"([0-9][0-9.,]*(?:e[+-]?[0-9]+)?)[ ;]?([kmg]?hz)?"


def table(sheet: Sheet) -> list[Trace] | None:
    columns = find_columns(sheet)
    if columns is None:
        return None
    levels = _level_columns(columns)
    values = sheet.numbers(columns.start, len(sheet), [columns.frequency, *levels], len(columns.names))
    titles = "\n".join(";".join(sheet.cells(index)) for index in range(columns.header))
    detector = re.search(_SETTING.format(names="detector|検波(?:方式|器)?") + r"([^;,\n)]+)", titles, re.I)
    traces = []
    for position, column in enumerate(levels, 1):
        trace = Trace(
            values[:, 0],
            values[:, position],
            columns.frequency_unit,
            rbw=_bandwidth(titles, "rbw|resolution bandwidth|分解能帯域幅"),
            vbw=_bandwidth(titles, "vbw|video bandwidth|ビデオ帯域幅"),
            detector=detector_name(detector[2]) if detector else None,
            minimum_hold=len(levels) == 1 and holds_minimum(columns.names[column]),
        )
        traces += checked(_with_unit(trace, unit_in(columns.names[column])), sheet, columns.start)
    return traces


def _level_columns(columns: Columns) -> list[int]:
    others = {column: columns.names[column].lower() for column in columns.others}
    if len(others) == 1:
        name = "".join(others.values())
        if _NOT_A_SPECTRUM.search(name) and not re.search("dbm|dbuv", name):
            raise no_spectrum(Text("it is a table of losses or factors", "損失又は係数の表です"))
        return list(others)
    # A column with a level's unit always counts, unless it is plainly something else: leaving out
    # the corrected level, or the worst trace, would be a false pass.
    levels = [
        column
        for column, name in others.items()
        if (re.search("dbm|dbuv", name) or (_LEVEL.search(name) and not unit_in(name)))
        and (not _NOT_A_LEVEL.search(name) or re.search("corrected|補正後|補正済", name))
    ]
    if not levels or sum(bool(re.search("freq|周波数", name.lower())) for name in columns.names) > 1:
        cause = Text(
            "cannot tell which columns to read; keep one frequency column, and give each level its unit",
            "読むべき列を判別できません。周波数の列は 1 つにし、レベルの列には単位を付けてください",
        )
        raise InputError(cause, line=columns.header + 1)
    return levels


def _with_unit(trace: Trace, unit: str) -> Trace:
    """A unit such as dBm/MHz states the RBW too."""
    per = re.fullmatch(r"(.+)/ ?([0-9.]*) ?([kmg]?hz)", unit, re.IGNORECASE)
    if not per:
        return replace(trace, unit=level_unit(unit))
    rbw = parse(f"{per[2] or 1} {per[3]}", Dimension.FREQUENCY).value
    if trace.rbw not in (None, rbw):
        raise InputError(
            Text(
                "the levels are scaled to another bandwidth than the RBW; export them as measured",
                "レベルが RBW と異なる帯域幅に換算されています。測定値のまま出力してください",
            )
        )
    return replace(trace, unit=level_unit(per[1]), rbw=rbw)


def _bandwidth(titles: str, names: str) -> float | None:
    match = re.search(_SETTING.format(names=names) + _FREQUENCY, titles, re.IGNORECASE)
    if not match:
        return None
    unit = match[3] or match[1]
    try:
        hertz = parse(f"{match[2].rstrip(',.')} {unit or 'Hz'}", Dimension.FREQUENCY).value
    except InputError:
        raise InputError(Text("a bandwidth in the title rows is unreadable", "表題行の帯域幅を読めません")) from None
    return hertz if unit or hertz > 1000 else None  # a bare 100 may be in kHz
