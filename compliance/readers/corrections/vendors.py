"""The correction files that analysers and testers save."""

import re
from collections.abc import Mapping
from typing import TypeVar

from compliance import caps
from compliance.errors import InputError
from compliance.readers.corrections.stated import Meaning, RawTable, check_table, point_count_error
from compliance.readers.sheet import HEAD, Sheet, is_numeral, simplify
from compliance.readers.trace import HERTZ
from compliance.text import Text

T = TypeVar("T")

_KEYSIGHT_TITLES = 5  # lines of free text before the settings
_KEYSIGHT_SETTING = re.compile("frequencyunit|antennaunit|frequencyinterpolation|bias|overlap")
_LOGARITHMIC = {"lin": False, "linear": False, "log": True, "logarithmic": True}
_ANTENNA_UNITS = {"none": False, "leveldb": False, "db": False, "dbuvm": True, "leveldbuvm": True}


def read_keysight(sheet: Sheet) -> list[RawTable] | None:
    """An X-Series amplitude correction. The format sets Hz where the unit is left out."""
    first, marker = sheet.next_filled(0), sheet.find("data")
    if sheet.key(first) != "amplitudecorrection" or len(sheet.cells(first)) > 1 or marker is None:
        return None
    if sheet.find("freq(uency)?.*", marker) is not None and sheet.find("frequencyunit") is None:
        return None  # only the title of a plain table
    for index in range(first + _KEYSIGHT_TITLES, marker):
        if sheet.cells(index) and not _KEYSIGHT_SETTING.match(sheet.key(index)):
            cause = Text(
                "this setting is not known; correct its name, or remove the row",
                "この設定は不明です。名称を訂正するか、行を削除してください",
            )
            raise InputError(cause, line=index + 1)
    overlap = sheet.find("overlap")
    if overlap is not None and re.search("[1-9]", "".join(sheet.cells(overlap)[1:])):
        cause = Text(
            "an overlap has two corrections for one frequency; save those of the band in use, without this row",
            "Overlap の範囲には補正値が 2 通りあります。この行を除き、使用したバンドの補正値だけを保存してください",
        )
        raise InputError(cause, line=overlap + 1)
    table = _read_analyser_table(sheet, "Keysight", marker + 1, "antennaunit", "frequencyinterpolation")
    return [table._replace(frequency_unit=_read_setting(sheet, "frequencyunit", HERTZ) or 1.0)]


def read_rohde_schwarz(sheet: Sheet) -> list[RawTable] | None:
    """A transducer factor, as the FSW, FPL and ESW export it."""
    kind = sheet.find("type")
    if kind is None or _read_value(sheet, kind) != "rstransducerfactor":
        return None
    _read_setting(sheet, "yaxisscalemode", {"absolute": True})
    start = next(
        (i for i in range(kind, min(len(sheet), HEAD)) if any(map(is_numeral, sheet.cells(i)[:1]))), len(sheet)
    )
    table = _read_analyser_table(sheet, "R&S", start, "yaxisunit", "xaxisscaling")
    if (count := sheet.find("noofpoints")) is not None and _read_value(sheet, count) != str(len(table.rows)):
        raise point_count_error(len(table.rows), count + 1)
    return [table]


def read_anritsu(sheet: Sheet) -> list[RawTable] | None:
    """A `.cbl` file of path losses, with a section for each direction."""
    if sheet.cells(sheet.next_filled(0)) != ["[Header]"] or sheet.find("[tr]x[0-9]*") is None:
        return None
    marks = [i for i in sheet.text_lines() if re.fullmatch(r"\[.*\]", "".join(sheet.cells(i)))]
    if len(marks) > caps.TRACES_PER_FILE:
        raise InputError(Text("it has too many sections", "セクションが多すぎます"))
    found = []
    for mark, stop in zip(marks[1:], [*marks[2:], len(sheet)], strict=True):
        header = sheet.next_filled(mark + 1)
        if header >= stop:
            continue
        names = re.fullmatch("frequency([kmg]?hz)(?:level|loss)db", simplify("".join(sheet.cells(header))))
        if not names:
            cause = Text(
                'a section starts with "Frequency[MHz],Level[dB]"',
                'セクションは "Frequency[MHz],Level[dB]" で始めてください',
            )
            raise InputError(cause, line=header + 1)
        if sheet.next_filled(header + 1) < stop:
            rows, name = sheet.numbers(header + 1, stop, [0, 1], 2), "".join(sheet.cells(mark))[1:-1]
            found.append(
                check_table(sheet, header + 1, RawTable("Anritsu", name, Meaning.UNNAMED, rows, HERTZ[names[1]], "dB"))
            )
    return found


def _read_analyser_table(sheet: Sheet, layout: str, start: int, unit_key: str, scale_key: str) -> RawTable:
    """Values that the analyser adds. Laboratories save antenna factors as plain dB too, so that unit stays open."""
    is_factor = _read_setting(sheet, unit_key, _ANTENNA_UNITS)
    table = RawTable(
        layout,
        "",
        Meaning.ANTENNA_FACTOR if is_factor else Meaning.CORRECTION,
        sheet.numbers(start, len(sheet), [0, 1], 2),
        1.0,
        "dB/m" if is_factor else None,
        logarithmic=bool(_read_setting(sheet, scale_key, _LOGARITHMIC)),
        has_steps=True,
    )
    return check_table(sheet, start, table)


def _read_value(sheet: Sheet, index: int) -> str:
    return simplify("".join(sheet.cells(index)[1:]))


def _read_setting(sheet: Sheet, key: str, known: Mapping[str, T]) -> T | None:
    """None if the row is absent. A row that is present but not understood is refused."""
    index = sheet.find(f"{key}({'|'.join(known)})?")
    if index is None:
        return None
    value = simplify("".join(sheet.cells(index))).removeprefix(key)
    if value not in known:
        cause = Text(
            "this setting cannot be used; a correction is in absolute dB or for dBuV/m, "
            "over a linear or logarithmic scale of Hz, kHz, MHz or GHz",
            "この設定は使用できません。補正値は dB の絶対指定又は dBuV/m 用とし、"
            "周波数は Hz、kHz、MHz、GHz の線形軸又は対数軸としてください",
        )
        raise InputError(cause, line=index + 1)
    return known[value]
