"""Decides which columns of a table that a person laid out hold levels.

Laboratories put limits, margins, losses and row numbers beside their levels. Each column is classified by its name
and a sample of its cells. One that cannot be classified is listed as unread, as it could hide a fail. Under
`MHz,Level (dBm),Limit (dBm),DUT B`, the level is read, the limit is ignored and `DUT B` is listed.
"""

import re
from collections.abc import Iterator
from enum import Enum, auto
from itertools import pairwise
from typing import Literal

from compliance.errors import InputError
from compliance.readers.columns import Columns, find_unit
from compliance.readers.quantity_names import IMAGINARY, NEITHER, PHASE, UNCERTAINTY, words_of
from compliance.readers.sheet import Sheet, is_numeral
from compliance.readers.titles import DETECTOR, RBW, VBW
from compliance.readers.trace import no_spectrum_error
from compliance.readers.unread import describe_line, is_surely_no_level
from compliance.text import Text, quoted

LIMIT = re.compile(
    r"limit(?!e)|margin|mask|delta|\bspec\b|\bref\b(?!\.? ?(plane|point))|threshold"
    r"|許容|規格|基準(?![点面])|限度|マージン|余裕"
)
SETTING = re.compile(f"{RBW}|{VBW}|{DETECTOR}")
MARKER_NUMBER = re.compile(r"(marker|mkr|マーカー?) ?(no\.?|#|number|番号)?|(peak|ピーク) ?(no\.?|#|number|番号)")

_ABSOLUTE = re.compile("dbm|dbuv")
_LEVEL = re.compile(
    r"level|ampl(?!if)|magn|\bmag|power|pwr|trace|reading|\braw\b|meas|value|data|peak|\b(pk|qp|av)\b|rms|aver|avg|max"
    r"|\bmin|hold|total|final|result|corrected|e\.?i?\.?r\.?p|field|^[(\[]?db[)\]]?$"
    r"|レベル|振幅|電力|強度|測定|読み?値|指示値|トレース|ピーク|平均|最[大小]|補正[前後]|合計|結果"
)
_RELATIVE = re.compile(r"\brel(ative|\b)|normali[sz]|相対|正規化")
_FACTOR = re.compile(r"\bs[12][12]\b|vswr|loss|\batt|factor|\baf\b|gain|preamp|offset|損失|減衰|係数|利得")
_ADDEND = re.compile(r"loss|factor|\baf\b|損失|係数|corr(ection|\.)? ?[(\[]|補正値")
_CORRECTION = re.compile(
    r"(?<![a-z])(corr(ection)?|ampcor|c\.?f|cable|transd(ucer)?)(?![a-z])|補正(?![前後済])|ケーブル"
)
# Such a name is a correction even if its unit is mistyped as dBm.
_ONLY_CORRECTION = re.compile(
    r"((cable|path|total|antenna|amp|preamp|ext|external|level)[ _.]*)?"
    r"(loss|gain|offset|corr(ection|\.)?([ _](factor|value))?|factor|att(enuat(ion|or))?)[ _]*([(\[].*|db\w*)?"
    r"|(ケーブル)?(損失|補正[値量]?|利得|オフセット) ?([(\[].*)?"
)
_RAW = re.compile(r"reading|\braw\b|uncorr|読み?値|指示値|補正前")
_CORRECTED = re.compile(r"(?<!un)corr|incl|total|final|result|補正(?!前)|合計|結果")
_OTHER_SIGNED_QUANTITY = re.compile(rf"angle|azimuth|elevation|temp(?!l)|角度|温度|phase|位相|{UNCERTAINTY.pattern}")
_NEVER_LEVEL = re.compile(rf"{NEITHER.pattern}|\bimag(inary)?\b|\bs[1-4][1-4]\b|formatted data")
_SURELY_LEVEL = re.compile(r"level|power|e\.?i?\.?r\.?p|noise|incl|with|\+|レベル|電力|込|含")
# Beside a phase or an imaginary part, these are the other half of a network analyser's ratio.
_HALF_OF_A_RATIO = re.compile(r"(log|lin)?[ _]?mag(nitude)?(?![a-z])|re(al)?(?![a-z])|ampl(itude)?(?![a-z])|振幅")
_OTHER_HALF = re.compile(f"{PHASE.pattern}|{IMAGINARY.pattern}")
_AROUND_A_NAME = re.compile(r"measurement|expanded|測定|拡張|tr(c|ace)? ?[0-9]|log|mag(nitude)?|dbm|dbuv|[\W_]")
_OTHER_QUANTITY = re.compile(
    r"^(no\b|#|index|point|row|ch\b|channel)|time|date|height|\bpol|humid|番号|時刻|日時|高さ|偏波|湿度"
)
_SIDES: dict[Literal["h", "v"], str] = {
    "h": r"\b(horiz(ontal)?|hor|h[ -]?pol|pol\.? ?h)\b|水平",
    "v": r"\b(vert(ical)?|ver(?!\.? ?[0-9])|v[ -]?pol|pol\.? ?v)\b|垂直",
}
_LETTER = r"(?<![a-z0-9])(?<![0-9] )(?<!ch ){}(?![a-z0-9]| ?ch)"
_SAMPLED = 50  # rows from the top, and as many from all over


class _Role(Enum):
    LEVEL = auto()
    IRRELEVANT = auto()
    CORRECTION = auto()
    UNCLEAR = auto()
    OTHER_QUANTITY = auto()


def find_level_columns(sheet: Sheet, columns: Columns) -> tuple[list[int], list[Text]]:
    """The columns of levels, and a description of each other column that may hold levels or a missing correction."""
    roles = dict(_classify_columns(sheet, columns))
    levels = [column for column, role in roles.items() if role is _Role.LEVEL]
    if others := [column for column in levels if is_other_quantity(columns, column)]:
        if others == levels:  # such a table opens, and bounds nothing
            roles |= dict.fromkeys(others, _Role.OTHER_QUANTITY)
        levels = [column for column in levels if column not in others] or levels
    if not levels or sum(bool(re.search("freq|周波数", name.lower())) for name in columns.names) > 1:
        cause = Text(
            "cannot tell which columns to read; keep one frequency column, and give each level its unit",
            "読むべき列を判別できません。周波数の列は 1 つにし、レベルの列には単位を付けてください",
        )
        raise InputError(cause, line=columns.header + 1)
    reported = {_Role.UNCLEAR, _Role.OTHER_QUANTITY}
    if not _has_corrected_level(columns, levels):
        reported.add(_Role.CORRECTION)
    return levels, [
        _describe_unread(sheet, columns, column, role) for column, role in roles.items() if role in reported
    ]


def _sample_rows(sheet: Sheet, columns: Columns) -> list[list[list[str]]]:
    """The first rows, and others spread over the rest. Each is padded to reach every column."""
    spread = range(columns.start + _SAMPLED, len(sheet), max(1, len(sheet) // _SAMPLED))
    return [
        [cells + [""] * len(columns.names) for index in lines if (cells := sheet.cells(index))]
        for lines in (range(columns.start, columns.start + _SAMPLED), spread)
    ]


def _classify_columns(sheet: Sheet, columns: Columns) -> Iterator[tuple[int, _Role]]:
    names = [name.lower() for name in columns.names]
    if len(names) == 2 and len(columns.others) == 1 and find_unit(name := names[columns.others[0]]):
        yield columns.others[0], _classify_only_column(name)  # the usual table, whose cells need no look
        return
    top, rest = _sample_rows(sheet, columns)
    with_units = any(_ABSOLUTE.search(name) and not LIMIT.search(name) for name in names)
    for column in (c for c in range(len(names)) if c != columns.frequency):
        cells = [row[column] for row in top]
        if any(names) and _is_row_counter(cells) and not find_unit(names[column]):
            yield column, _Role.IRRELEVANT
        elif columns.others == [column]:
            yield column, _classify_only_column(names[column])
        elif column in columns.others:
            yield column, _classify_column(names[column], cells, [row[column] for row in rest], with_units)
        else:
            yield column, _Role.UNCLEAR if _is_mostly_numbers(cells) else _Role.IRRELEVANT


def is_other_quantity(columns: Columns, column: int) -> bool:
    """Whether a column is a phase, an uncertainty, a network analyser's result or a correction, whatever its unit."""
    name = words_of(columns.names[column])
    if _ABSOLUTE.search(name):  # "Phase 2 (dBm)" names a test
        return bool(_NEVER_LEVEL.fullmatch(_AROUND_A_NAME.sub("", name)))
    if _HALF_OF_A_RATIO.match(name) and any(_OTHER_HALF.search(words_of(each)) for each in columns.names):
        return True
    return bool(_ONLY_CORRECTION.fullmatch(name) or (_NEVER_LEVEL.search(name) and not _SURELY_LEVEL.search(name)))


def find_polarisations(columns: Columns, levels: list[int]) -> list[Literal["h", "v"] | None]:
    """That of each column of levels. A letter needs the other: V may be volts, and H the high channel."""
    if re.search(_SIDES["h"], columns.names[columns.frequency].lower()):  # the axes of a graph
        return [None] * len(levels)
    names = [re.sub(r"db ?\(?[uμ]v", "", words_of(columns.names[column])) for column in levels]
    paired = all(any(re.search(_LETTER.format(side), name) for name in names) for side in _SIDES)
    found = [
        [side for side, word in _SIDES.items() if re.search(f"{word}|{_LETTER.format(side)}" if paired else word, name)]
        for name in names
    ]
    return [sides[0] if len(sides) == 1 else None for sides in found]


def is_level_name(name: str) -> bool:
    """Whether a column in plain dB may be absolute levels, whose unit the entry can then state."""
    return bool(_LEVEL.search(name.lower())) and not _RELATIVE.search(name.lower())


def require_losses_included(columns: Columns, levels: list[int]) -> None:
    """Refuse a table with a column of losses unless a level is known to include them: they are never added here."""
    names = (words_of(columns.names[column]) for column in columns.others if column not in levels)
    addends = any(_ADDEND.search(name) and not _NEVER_LEVEL.search(name) for name in names)
    if addends and not _has_corrected_level(columns, levels):
        cause = Text(
            "the table has a column of losses or factors, and does not say whether the levels include it; "
            'if they do, name them "Corrected level"; if not, move that column to a "correction" file',
            "損失又は係数の列がありますが、レベルに含まれているか判別できません。"
            "含まれていれば列名を「補正後レベル」とし、"
            '含まれていなければその列を "correction" のファイルに移してください',
        )
        raise InputError(cause, line=columns.header + 1)


def _has_corrected_level(columns: Columns, levels: list[int]) -> bool:
    names = [columns.names[column].lower() for column in levels]
    raw = sum(bool(_RAW.search(name)) for name in names)
    return 0 < raw < len(names) or any(map(_CORRECTED.search, names))


def _classify_only_column(name: str) -> _Role:
    if not _ABSOLUTE.search(name) and _FACTOR.search(name):
        raise no_spectrum_error(Text("it is a table of losses or factors", "損失又は係数の表です"))
    return _Role.LEVEL


def _classify_column(name: str, top: list[str], rest: list[str], with_units: bool) -> _Role:
    """`top` holds the first cells of the column, and `rest` a sample of the others."""
    numeric = _is_mostly_numbers(top) or any(map(is_numeral, top[:1]))
    if MARKER_NUMBER.fullmatch(name) or SETTING.match(name):
        return _Role.IRRELEVANT if not _ABSOLUTE.search(name) else _Role.LEVEL
    if LIMIT.search(name):
        return _Role.UNCLEAR if numeric and not is_surely_no_level(name) else _Role.IRRELEVANT
    if _ABSOLUTE.search(name):
        return _Role.CORRECTION if _ONLY_CORRECTION.fullmatch(name) else _Role.LEVEL
    if not numeric:
        return _Role.UNCLEAR if _LEVEL.search(name) and any(map(is_numeral, top + rest)) else _Role.IRRELEVANT
    return _classify_numbers(name, top, with_units)


def _classify_numbers(name: str, top: list[str], with_units: bool) -> _Role:
    """A column of numbers that is neither a limit nor in dBm or dBµV.

    If another column has such a unit (`with_units`), this one is a level only if its name says so.
    """
    if _FACTOR.search(name) or _OTHER_SIGNED_QUANTITY.search(name):
        return _Role.IRRELEVANT
    if (
        _ONLY_CORRECTION.fullmatch(name)
        or _ADDEND.search(name)
        or (_CORRECTION.search(name) and not _LEVEL.search(name))
    ):
        return _Role.CORRECTION
    if _OTHER_QUANTITY.search(name):  # "Ch 1" and "Pol H" may head levels
        return _Role.UNCLEAR if all(cell.startswith("-") for cell in top if cell) else _Role.IRRELEVANT
    if find_unit(name).startswith("db"):
        return _Role.LEVEL if not with_units and is_level_name(name) else _Role.CORRECTION
    return _Role.LEVEL if not with_units or _LEVEL.search(name) else _Role.UNCLEAR


def _is_mostly_numbers(cells: list[str]) -> bool:
    return 2 * sum(map(is_numeral, cells)) > len(cells)


def _is_row_counter(cells: list[str]) -> bool:
    """Whether the cells are row numbers: they rise by one, from 0 or 1 or for at least five rows."""
    if len(cells) < 2 or not all(re.fullmatch(r"\+?[0-9]+([.,][0-9]*)?([eE]\+?[0-9]{1,2})?", cell) for cell in cells):
        return False
    counts = [float(cell.replace(",", ".")) for cell in cells]
    begins = counts[0] in (0, 1) or (counts[0].is_integer() and len(counts) >= 5)
    return begins and all(b == a + 1 for a, b in pairwise(counts))


def _describe_unread(sheet: Sheet, columns: Columns, column: int, role: _Role) -> Text:
    name = quoted(columns.names[column]) if columns.names[column] else str(column + 1)
    where = describe_line(sheet, columns.header + 1)
    if role is _Role.OTHER_QUANTITY:
        return Text(
            "the column {name} ({place}), which is not named as a level",
            "列 {name}({place}。レベルを表す列名ではありません)",
            name=name,
            place=where,
        )
    if role is _Role.CORRECTION:
        return Text(
            "the column {name} ({place}), a correction that the levels may not include",
            "列 {name}({place}。レベルに含まれているか不明な補正値)",
            name=name,
            place=where,
        )
    return Text(
        "the column {name} ({place}), which may hold levels",
        "列 {name}({place}。レベルの可能性があります)",
        name=name,
        place=where,
    )
