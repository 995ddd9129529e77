"""Plain CSV, TSV or xlsx: frequency and level, under optional titles and a header."""

import re
from dataclasses import replace
from itertools import islice

from compliance import caps
from compliance.errors import InputError
from compliance.quantities import Dimension, parse
from compliance.readers.columns import Columns, find_columns, unit_in
from compliance.readers.conditions import with_conditions
from compliance.readers.level_columns import (
    LIMIT,
    MARKER_NUMBER,
    SETTING,
    level_columns,
    names_a_level,
    require_losses_included,
)
from compliance.readers.read_tracker import ReadTracker
from compliance.readers.sheet import HEAD, Sheet
from compliance.readers.titles import differ_by_column, rbw_in, read_titles, several_settings
from compliance.readers.trace import DETECTORS, Trace, checked, detector_name, level_unit
from compliance.text import Text

_MARKER_VALUE = re.compile(r"(marker|mkr|マーカー?) ?(freq|x\b|周波数)")
_PEAK_LIST = re.compile(
    r"(?i)(?:(?:peak|marker|signal|spur(?:ious)?) ?(?:list|table)|final ?results?"
    r"|(?:ピーク|マーカー?|信号)(?:リスト|テーブル|一覧))(?![a-z]|[ ;:=]+o(?:n|ff)\b)"
)
_MODE = re.compile(
    r"(?i)hold|max|(?<![a-z])(min|writ|avg)|aver|clear|clr|ホールド|ミニマム|最[大小]|平均|アベレージ|クリア|ライト"
)


def table(sheet: Sheet, tracker: ReadTracker) -> list[Trace] | None:
    columns = find_columns(sheet)
    if columns is None or all(LIMIT.search(columns.names[column].lower()) for column in columns.others):
        return None
    levels, unread = level_columns(sheet, columns)
    width = len(columns.names)
    values = tracker.numbers(
        range(columns.start, len(sheet)), [columns.frequency, *levels], width, ignoring=range(width)
    )
    require_losses_included(columns, levels)
    for part in unread:
        tracker.report(part)
    comments = _comments(sheet, columns.start)
    in_columns = _settings_in_columns(sheet, columns)
    more = "\n".join([in_columns, *comments])
    try:
        titles, comments_disagree = read_titles(sheet, columns.header, more, levels, levels[0]), False
    except InputError:  # format 1 opens a table whatever its comments say
        more = in_columns
        titles, comments_disagree = read_titles(sheet, columns.header, more, levels, levels[0]), True
    by_column = len(levels) <= caps.TRACES_PER_FILE and differ_by_column(sheet, columns.header, levels)
    peak_list = _lists_peaks(sheet, columns, titles.text)
    traces = []
    for position, column in enumerate(levels, 1):
        name = columns.names[column]
        if by_column:
            titles = read_titles(sheet, columns.header, more, levels, column)
        trace = Trace(
            values[:, 0],
            values[:, position],
            columns.frequency_unit,
            rbw=rbw_in(name) or titles.rbw,
            vbw=titles.vbw,
            detector=_detector_in(name, alone=len(levels) == 1) or titles.detector,
            mode=f"{titles.mode} {name if _MODE.search(name) else ''}".strip(),
            peak_list=peak_list,
            stray_settings=by_column or bool(comments),
            comments_disagree=comments_disagree,
        )
        unit = _unit(name, _unit_beside(sheet, columns, column) or titles.unit)
        trace = with_conditions(_with_unit(trace, unit), titles.settings, None)
        traces += checked(trace, sheet, columns.start)
    return traces


def _lists_peaks(sheet: Sheet, columns: Columns, titles: str) -> bool:
    if _PEAK_LIST.search(titles) or _MARKER_VALUE.match(columns.names[columns.frequency].lower()):
        return True
    # Beside a sweep, a column of markers is blank but for a few rows.
    numbered = (column for column in columns.others if MARKER_NUMBER.fullmatch(columns.names[column].lower()))
    return any(_numbers_every_row(sheet, columns.start, column) for column in numbered)


def _numbers_every_row(sheet: Sheet, start: int, column: int) -> bool:
    seen = {""}
    for cells in filter(None, map(sheet.cells, range(start, len(sheet)))):
        if (cell := "".join(cells[column : column + 1])) in seen:
            return False
        seen.add(cell)
    return True


def _unit(name: str, in_titles: str) -> str:
    """`Amplitude (dB)` does not say of what: the titles or the entry must."""
    units = [unit for unit in (unit_in(name), in_titles) if unit]
    return next((unit for unit in units if unit.lower() != "db" or not names_a_level(name)), "")


def _unit_beside(sheet: Sheet, columns: Columns, column: int) -> str:
    """From a column of units to the right of the levels, if their own name has none."""
    beside = "".join(columns.names[column + 1 : column + 2]).lower()
    if beside not in ("unit", "units", "単位") or _unit(columns.names[column], ""):
        return ""
    units = {unit for cell in sheet.distinct(columns.start, column + 1) if (unit := unit_in(cell).lower()) != "db"}
    if len(units - {""}) > 1:
        raise several_settings()
    return max(units, default="")


def _comments(sheet: Sheet, start: int) -> list[str]:
    """Those among and below the rows, which may state settings as titles do."""
    rows = map(sheet.cells, islice(sheet.lines.holding("#", start), HEAD))
    joint = " " if sheet.delimiter == " " else ";"
    return [joint.join(cells) for cells in rows if cells and cells[0].startswith("#")]


def _settings_in_columns(sheet: Sheet, columns: Columns) -> str:
    lines = []
    for column in (c for c in columns.others if SETTING.match(columns.names[c].lower())):
        values = sheet.distinct(columns.start, column)
        if len(values) > 1:
            raise several_settings()
        lines += [f"{columns.names[column]};{value}" for value in values]
    return "\n".join(lines)


def _detector_in(name: str, alone: bool) -> str | None:
    """A column named only for its detector. Alone, "Peak" or "Average" may just mean the highest or usual level."""
    words = re.split(r"[(\[]", name)[0].strip()
    if re.search(r"(?i)quasi|\bqp\b|neg\w* ?peak|準尖頭", words):
        return words[:40]
    detector = detector_name(words)
    return detector if not alone and detector in DETECTORS else None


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
