"""Tables that a person laid out. The name of a column says what it holds."""

import re

from compliance import caps
from compliance.errors import InputError
from compliance.readers.columns import Columns, find_columns, find_unit
from compliance.readers.corrections.stated import Meaning, RawTable, check_table
from compliance.readers.sheet import Sheet
from compliance.text import Text

_UNITS = {unit.lower(): unit for unit in ("dB", "dBi", "dB/m", "dB/100m", "dB/km", "dB/ft", "dB/100ft")}
_UNITS |= {"db1/m": "dB/m", "": ""}

_ANTENNA_FACTOR = re.compile(r"1/m|antenna.?factor|\baf\b|アンテナ(係数|ファクタ)")
_ANTENNA = re.compile(r"antenna|\bant\b|アンテナ|空中線")
_RECEIVING = re.compile(r"\brx|receiv|受信")
_SIGNED = re.compile(r"corr|offset|factor|補正|係数|オフセット")
_LOSS = re.compile(r"loss|\batt|損|減衰|ロス")
_CABLE = re.compile(r"cable|coax|waveguide|ケーブル|同軸|導波管")
_TRANSDUCER = re.compile(r"factor|transducer|horn|bicon|dipole|probe|係数|ファクタ|ホーン")
_CABLE_INCLUDED = re.compile(
    r"\b(with|incl\w*\.?) cable|cable( loss)? incl(uded|\.)? ?[()\[]|ケーブル(損失?|ロス)?を?[込含]"
)
_GAIN = re.compile(r"gain(?!st)|利得|ゲイン|増幅[度率]")
_AMPLIFIER = re.compile(r"amp(?!litude)|lna|アンプ|増幅")
_LEVEL = re.compile(r"level|amplitude|reading|trace|corrected|peak|average|result|レベル|読み|指示値|補正後|測定値")


def read_tables(sheet: Sheet, name_the_sheet: bool) -> list[RawTable]:
    columns = find_columns(sheet)
    if columns is None:
        return []
    chosen = _find_value_columns(columns)
    units = [_find_correction_unit(columns.names[column]) for column in chosen]
    if not 0 < len(chosen) <= caps.TRACES_PER_FILE or None in units:
        raise layout_error()
    values = sheet.numbers(columns.start, len(sheet), [columns.frequency, *chosen], len(columns.names))
    found = []
    for position, (column, unit) in enumerate(zip(chosen, units, strict=True), 1):
        name = columns.names[column]
        shown = f"{sheet.name} {name}".strip() if name_the_sheet else name
        table = RawTable(
            "table", shown, _infer_meaning(name), values[:, [0, position]], columns.frequency_unit, unit or None
        )
        found.append(check_table(sheet, columns.start, table))
    return found


def has_correction_headers(sheets: list[Sheet]) -> bool:
    """Whether the headers name a correction, and nothing that may be a level."""
    try:
        headers = list(filter(None, map(find_columns, sheets)))
    except InputError:
        return False
    names = [columns.names[column] for columns in headers for column in columns.others]
    if any(_find_correction_unit(name) is None or _LEVEL.search(name.lower()) for name in names):
        return False
    values = (columns.names[column] for columns in headers for column in _find_value_columns(columns))
    return any(_infer_meaning(name) is not Meaning.UNNAMED or _GAIN.search(name.lower()) for name in values)


def _find_value_columns(columns: Columns) -> list[int]:
    """The columns with a unit, if any has one; the others are then remarks."""
    with_unit = [column for column in columns.others if find_unit(columns.names[column])]
    return with_unit or columns.others


def _find_correction_unit(name: str) -> str | None:
    """Empty if the name has none; None if it is no unit of a correction."""
    return _UNITS.get(find_unit(name).lower())


def _infer_meaning(column: str) -> Meaning:
    name, unit = column.lower().replace("_", " "), _find_correction_unit(column) or ""
    if unit == "dBi":
        return Meaning.ANTENNA_GAIN
    if unit.startswith("dB/") and unit != "dB/m":
        return Meaning.LOSS
    if _ANTENNA_FACTOR.search(name):
        return Meaning.ANTENNA_FACTOR
    if unit == "dB/m":
        return Meaning.LOSS if _is_cable_loss(name) else Meaning.ANTENNA_FACTOR
    if _SIGNED.search(name):
        return Meaning.CORRECTION
    if not _GAIN.search(name):
        return Meaning.LOSS if _LOSS.search(name) else Meaning.UNNAMED
    # "Gain/loss" gives no direction, and the gain of the equipment's own antenna must never lower a level.
    if _LOSS.search(name) or (_ANTENNA.search(name) and not _RECEIVING.search(name)):
        return Meaning.UNNAMED
    return Meaning.AMPLIFIER_GAIN if _AMPLIFIER.search(name) else Meaning.GAIN


def _is_cable_loss(name: str) -> bool:
    """Whether a column in dB/m is a cable's loss per metre, rather than an antenna factor that may include a cable."""
    of_antenna = _ANTENNA.search(name)
    of_cable = _CABLE.search(name) or (_LOSS.search(name) and not of_antenna)
    combined = (of_antenna or _TRANSDUCER.search(name)) and re.search(r"\+|&|\b(and|with|incl)|込|含", name)
    return bool(of_cable and not combined and not _CABLE_INCLUDED.search(name))


def layout_error() -> InputError:
    return InputError(
        Text(
            'a correction file is a table under a header such as "Frequency (MHz),Loss (dB)", '
            "a Touchstone .s2p, or an analyser's correction file",
            '補正ファイルは "Frequency (MHz),Loss (dB)" のような見出しを付けた表、'
            "Touchstone の .s2p、又は測定器の補正ファイルにしてください",
        )
    )
