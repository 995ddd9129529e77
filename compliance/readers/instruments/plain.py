"""Plain CSV, TSV or xlsx: frequency and level, under optional titles and a header."""

import re
from dataclasses import replace
from itertools import islice

from compliance import caps
from compliance.errors import InputError
from compliance.quantities import Dimension, parse
from compliance.readers.bandwidths import find_bandwidths, find_bandwidths_in_titles, without_root
from compliance.readers.columns import Columns, find_columns, find_unit
from compliance.readers.level_columns import (
    LIMIT,
    MARKER_NUMBER,
    SETTING,
    find_level_columns,
    find_polarisations,
    is_level_name,
    is_other_quantity,
    require_losses_included,
)
from compliance.readers.raw_trace import RawTrace
from compliance.readers.read_tracker import ReadTracker
from compliance.readers.sheet import HEAD, Sheet
from compliance.readers.titles import Titles, differ_by_column, find_rbw, read_titles, several_settings_error
from compliance.readers.trace import DETECTORS, Trace, detector_name, level_unit
from compliance.text import Text

_MARKER_VALUE = re.compile(r"(marker|mkr|マーカー?) ?(freq|x\b|周波数)")
_PEAK_LIST = re.compile(
    r"(?i)(?:(?:peak|marker|signal|spur(?:ious)?) ?(?:list|table)|final ?results?"
    r"|(?:ピーク|マーカー?|信号)(?:リスト|テーブル|一覧))(?![a-z]|[ ;:=]+o(?:n|ff)\b)"
)
_MODE = re.compile(
    r"(?i)hold|max|(?<![a-z])(min|writ|avg)|aver|clear|clr|ホールド|ミニマム|最[大小]|平均|アベレージ|クリア|ライト"
)


def read_table(sheet: Sheet, tracker: ReadTracker) -> list[RawTrace] | None:
    columns = find_columns(sheet)
    if columns is None or all(LIMIT.search(columns.names[column].lower()) for column in columns.others):
        return None
    levels, unread = find_level_columns(sheet, columns)
    width = len(columns.names)
    rows = range(columns.start, len(sheet))
    values = tracker.numbers(rows, [columns.frequency, *levels], width, ignoring=range(width))
    require_losses_included(columns, levels)
    for part in unread:
        tracker.report(part)
    comments = _read_comments(sheet, columns.start)
    in_columns = _read_setting_columns(sheet, columns)
    more = "\n".join([in_columns, *comments])
    try:
        titles, comments_disagree = read_titles(sheet, columns.header, more, levels, levels[0]), False
    except InputError:  # format 1 opens a table whatever its comments say
        more = in_columns
        titles, comments_disagree = read_titles(sheet, columns.header, more, levels, levels[0]), True
    by_column = len(levels) <= caps.TRACES_PER_FILE and differ_by_column(sheet, columns.header, levels)
    peak_list = _is_peak_list(sheet, columns, titles.text)
    polarisations = find_polarisations(columns, levels)
    traces = []
    for position, column in enumerate(levels, 1):
        name = columns.names[column]
        if by_column:
            titles = read_titles(sheet, columns.header, more, levels, column)
        trace = Trace(
            values[:, 0],
            values[:, position],
            columns.frequency_unit,
            rbw=find_rbw(name) or titles.rbw,
            vbw=titles.vbw,
            detector=_find_detector(name, alone=len(levels) == 1) or titles.detector,
            mode=f"{titles.mode} {name if _MODE.search(name) else ''}".strip(),
            peak_list=peak_list,
            polarisation=polarisations[position - 1],
            stray_settings=by_column or bool(comments),
            comments_disagree=comments_disagree,
        )
        if is_other_quantity(columns, column):
            trace = replace(trace, relative=True, stray_settings=True)
        else:
            units = _read_unit_column(sheet, columns, column)
            trace = _apply_unit(trace, _choose_unit(name, _agree_on_unit(units) or titles.unit.rstrip("/")))
            trace = _apply_bandwidths(trace, name, units, titles)
            trace = _apply_subheading(trace, name) if len(levels) > 1 else trace
        traces.append(RawTrace(trace, titles.settings, rows))
    return traces


def _is_peak_list(sheet: Sheet, columns: Columns, titles: str) -> bool:
    if _PEAK_LIST.search(titles) or _MARKER_VALUE.match(columns.names[columns.frequency].lower()):
        return True
    # Beside a sweep, a column of markers is blank but for a few rows.
    numbered = (column for column in columns.others if MARKER_NUMBER.fullmatch(columns.names[column].lower()))
    return any(_is_unique_in_every_row(sheet, columns.start, column) for column in numbered)


def _is_unique_in_every_row(sheet: Sheet, start: int, column: int) -> bool:
    seen = {""}
    for cells in filter(None, map(sheet.cells, range(start, len(sheet)))):
        if (cell := "".join(cells[column : column + 1])) in seen:
            return False
        seen.add(cell)
    return True


def _choose_unit(name: str, in_titles: str) -> str:
    """The unit in a column's name, or else in the titles. A plain "dB", as in `Amplitude (dB)`, counts as no unit."""
    units = [unit for unit in (find_unit(without_root(name)), in_titles) if unit]
    return next((unit for unit in units if unit.lower() != "db" or not is_level_name(name)), "")


def _read_unit_column(sheet: Sheet, columns: Columns, column: int) -> set[str]:
    """The cells of a "Unit" column to the right of the levels, if their own name has none."""
    beside = "".join(columns.names[column + 1 : column + 2]).lower()
    if beside not in ("unit", "units", "単位") or _choose_unit(columns.names[column], ""):
        return set()
    return sheet.distinct(columns.start, column + 1)


def _agree_on_unit(cells: set[str]) -> str:
    units = {unit for cell in cells if (unit := find_unit(without_root(cell)).lower()) != "db"}
    if len(units - {""}) > 1:
        raise several_settings_error()
    return max(units, default="")


def _read_comments(sheet: Sheet, start: int) -> list[str]:
    """The comment lines among and below the rows. They may state settings, as titles do."""
    rows = map(sheet.cells, islice(sheet.lines.find_containing("#", start), HEAD))
    joint = " " if sheet.delimiter == " " else ";"
    return [joint.join(cells) for cells in rows if cells and cells[0].startswith("#")]


def _read_setting_columns(sheet: Sheet, columns: Columns) -> str:
    lines = []
    for column in (c for c in columns.others if SETTING.match(columns.names[c].lower())):
        values = sheet.distinct(columns.start, column)
        if len(values) > 1:
            raise several_settings_error()
        lines += [f"{columns.names[column]};{value}" for value in values]
    return "\n".join(lines)


def _find_detector(name: str, alone: bool) -> str | None:
    """A column named only for its detector. Alone, "Peak" or "Average" may just mean the highest or usual level."""
    words = re.split(r"[(\[]", name)[0].strip()
    if re.search(r"(?i)quasi|\bqp\b|neg\w* ?peak|準尖頭", words):
        return words[:40]
    detector = detector_name(words)
    return detector if not alone and detector in DETECTORS else None


def _apply_subheading(trace: Trace, name: str) -> Trace:
    """`Level (dBm)` merged over `Peak` and `Average` gives `Level (dBm) (Peak)`. The unit may come from a title."""
    parts = re.findall(r"\(([^()]*)\)", name)
    detector = next(filter(None, (_find_detector(part, alone=False) for part in parts)), None)
    is_joined = len(parts) > 1 or detector is not None
    return replace(trace, detector=detector or trace.detector, stray_settings=trace.stray_settings or is_joined)


def _apply_bandwidths(trace: Trace, name: str, units: set[str], titles: Titles) -> Trace:
    """A bandwidth anywhere in the heading or the unit is the RBW. Levels that are given two have been rescaled."""
    found = {hertz for words in (name, *units) for hertz in find_bandwidths(words)}
    found = found or find_bandwidths_in_titles(titles.text)
    if found <= {trace.rbw}:
        return trace
    if trace.rbw and not find_rbw(name):
        found.add(trace.rbw)
    return replace(trace, rbw=min(found), relative=len(found) > 1, stray_settings=True)


def _apply_unit(trace: Trace, unit: str) -> Trace:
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
