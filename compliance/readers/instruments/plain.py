"""Plain CSV, TSV or xlsx: frequency and level, under optional titles and a header."""

import re
from dataclasses import replace

from compliance.errors import InputError
from compliance.quantities import Dimension, parse
from compliance.readers.columns import Columns, find_columns, unit_in
from compliance.readers.conditions import with_conditions
from compliance.readers.sheet import Sheet, is_numeral
from compliance.readers.titles import DETECTOR, RBW, VBW, read_titles, several_settings
from compliance.readers.trace import DETECTORS, Trace, checked, detector_name, level_unit, no_spectrum
from compliance.readers.unread import unread_columns
from compliance.text import Text

_LIMIT = re.compile(r"limit|margin|mask|delta|\bspec\b|\bref\b|threshold|許容|規格|基準|限度|マージン|余裕")
_FACTOR = re.compile(r"\bs[12][12]\b|vswr|loss|\batt|factor|\baf\b|gain|preamp|offset|損失|減衰|係数|利得")
_CORRECTION = re.compile(r"corr(ection|\.)? ?[(\[]|補正値")
_ADDEND = re.compile(rf"loss|factor|\baf\b|損失|係数|{_CORRECTION.pattern}")
_RAW = re.compile(r"reading|\braw\b|uncorr|読み?値|指示値|補正前")
_CORRECTED = re.compile(r"(?<!un)corr|incl|total|final|result|補正(?!前)|合計|結果")
_BYSTANDER = re.compile(
    r"^(no\b|#|index|point|row|ch\b|channel)|time|date|angle|azimuth|height|\bpol|phase|temp|番号|時刻|日時|角度|高さ|偏波"
)
_MARKER_NUMBER = re.compile(r"(marker|mkr|マーカー?) ?(no\.?|#|number|番号)?|(peak|ピーク) ?(no\.?|#|number|番号)")
_MARKER_VALUE = re.compile(r"(marker|mkr|マーカー?) ?(freq|x\b|周波数)")
_PEAK_LIST = re.compile(
    r"(?i)(?:(?:peak|marker|signal|spur(?:ious)?) ?(?:list|table)|final ?results?"
    r"|(?:ピーク|マーカー?|信号)(?:リスト|テーブル|一覧))(?![a-z]|[ ;:=]+o(?:n|ff)\b)"
)
_SETTING = re.compile(f"{RBW}|{VBW}|{DETECTOR}")


def table(sheet: Sheet) -> list[Trace] | None:
    columns = find_columns(sheet)
    if columns is None or all(_LIMIT.search(columns.names[column].lower()) for column in columns.others):
        return None
    levels = _level_columns(sheet, columns)
    values = sheet.numbers(columns.start, len(sheet), [columns.frequency, *levels], len(columns.names))
    _require_losses_included(columns, levels)
    titles = read_titles(sheet, columns.header, _settings_in_columns(sheet, columns))
    peak_list = _lists_peaks(sheet, columns, titles.text)
    traces = []
    for position, column in enumerate(levels, 1):
        name = columns.names[column]
        trace = Trace(
            values[:, 0],
            values[:, position],
            columns.frequency_unit,
            rbw=titles.rbw,
            vbw=titles.vbw,
            detector=_detector_in(name, alone=len(levels) == 1) or titles.detector,
            mode=f"{titles.mode} {name}",
            peak_list=peak_list,
            unread=unread_columns(sheet, columns, levels),
        )
        trace = with_conditions(_with_unit(trace, unit_in(name) or titles.unit), titles.settings, None)
        traces += checked(trace, sheet, columns.start)
    return traces


def _lists_peaks(sheet: Sheet, columns: Columns, titles: str) -> bool:
    if _PEAK_LIST.search(titles) or _MARKER_VALUE.match(columns.names[columns.frequency].lower()):
        return True
    # Beside a sweep, a column of markers is blank but for a few rows.
    numbered = (column for column in columns.others if _MARKER_NUMBER.fullmatch(columns.names[column].lower()))
    return any(len(set(cells := _column(sheet, columns.start, len(sheet), c)) - {""}) == len(cells) for c in numbered)


def _level_columns(sheet: Sheet, columns: Columns) -> list[int]:
    """A column of numbers is a level unless it is plainly something else: leaving one out could hide the worst."""
    first = sheet.cells(sheet.next_filled(columns.start)) + [""] * len(columns.names)
    levels = []
    for column in columns.others:
        name = columns.names[column].lower()
        if _MARKER_NUMBER.fullmatch(name) and len(columns.others) > 1:
            continue
        if re.search("dbm|dbuv", name):
            if not _LIMIT.search(name):
                levels.append(column)
        elif len(columns.others) == 1:
            if _FACTOR.search(name):
                raise no_spectrum(Text("it is a table of losses or factors", "損失又は係数の表です"))
            levels.append(column)
        elif not any(kind.search(name) for kind in (_LIMIT, _FACTOR, _CORRECTION, _BYSTANDER, _SETTING)):
            levels += [column] * (is_numeral(first[column]) or _mostly_numbers(sheet, columns.start, column))
    if not levels or sum(bool(re.search("freq|周波数", name.lower())) for name in columns.names) > 1:
        cause = Text(
            "cannot tell which columns to read; keep one frequency column, and give each level its unit",
            "読むべき列を判別できません。周波数の列は 1 つにし、レベルの列には単位を付けてください",
        )
        raise InputError(cause, line=columns.header + 1)
    return levels


def _require_losses_included(columns: Columns, levels: list[int]) -> None:
    """A column of losses is never added, so some level must be known to hold it already."""
    if not any(_ADDEND.search(columns.names[c].lower()) for c in columns.others if c not in levels):
        return
    names = [columns.names[column].lower() for column in levels]
    raw = sum(bool(_RAW.search(name)) for name in names)
    if 0 < raw < len(names) or any(map(_CORRECTED.search, names)):
        return
    cause = Text(
        "the table has a column of losses or factors, and does not say whether the levels include it; "
        'if they do, name them "Corrected level"; if not, move that column to a "correction" file',
        "損失又は係数の列がありますが、レベルに含まれているか判別できません。"
        '含まれていれば列名を「補正後レベル」とし、含まれていなければその列を "correction" のファイルに移してください',
    )
    raise InputError(cause, line=columns.header + 1)


def _column(sheet: Sheet, start: int, stop: int, column: int) -> list[str]:
    return ["".join(cells[column : column + 1]) for index in range(start, stop) if (cells := sheet.cells(index))]


def _mostly_numbers(sheet: Sheet, start: int, column: int) -> bool:
    cells = _column(sheet, start, min(start + 50, len(sheet)), column)
    return 2 * sum(map(is_numeral, cells)) > len(cells)


def _settings_in_columns(sheet: Sheet, columns: Columns) -> str:
    lines = []
    for column in (c for c in columns.others if _SETTING.match(columns.names[c].lower())):
        values = set(_column(sheet, columns.start, len(sheet), column)) - {""}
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
