"""Finds the header and the frequency column of a table that a person laid out.

The header is the nearest line above the first row of numbers that names a frequency. Lines above it are titles.

>>> find_columns(Sheet(["Lab 2", "Level,Frequency", "dBm,MHz", "-70,100"], ","))
Columns(header=1, start=3, names=['Level (dBm)', 'Frequency (MHz)'], frequency=1, frequency_unit=1000000.0)
"""

import re
from functools import reduce
from itertools import zip_longest
from typing import NamedTuple

from compliance.errors import InputError
from compliance.readers.sheet import HEAD, Sheet, is_numeral
from compliance.readers.trace import HERTZ, no_spectrum_error
from compliance.text import Text

_FREQUENCY_NAME = re.compile(r"^(freq|f\b|f_|.{0,4}周波数)|\bfrequency\b", re.IGNORECASE)
_FREQUENCY_UNIT = re.compile(r"(?<![a-z/0-9])([kmg]?hz)(?![a-z])", re.IGNORECASE)
_OTHER_AXIS = re.compile(r"^(time|sec|angle|distance|date|時間|時刻|角度|距離)|[(\[][mun]?s(ec)?[)\]]", re.IGNORECASE)
_DECIBEL_UNIT = re.compile(r"(?<![a-z])db ?(?:\([^)]*\)|[a-z]*(?: ?/ ?[0-9.]* ?[a-z]+)*)", re.IGNORECASE)
_LINEAR_UNIT = re.compile(r"(?:^|[ _(\[])([kmunp]?[WV](?:/m)?|watts?|volts?)(?:$|[)\]])", re.IGNORECASE)
_SUBHEADING = re.compile(
    r"(?i)[hv]|hor(iz(ontal)?)?\.?|ver(t(ical)?)?\.?|(水平|垂直)(偏波)?|peak|pk|qp|rms|av(g|erage)?|(ant|port) ?\w"
)


class Columns(NamedTuple):
    header: int  # lines before this one are titles
    start: int
    names: list[str]
    frequency: int
    frequency_unit: float | None

    @property
    def others(self) -> list[int]:
        """The columns beside the frequency. A blank name among named ones is a margin left in Excel."""
        named = any(self.names)
        return [c for c, name in enumerate(self.names) if c != self.frequency and (name or not named)]


def find_unit(name: str) -> str:
    """The whole unit of level in a column's name, such as `dBm/MHz`; empty if there is none."""
    spelt = re.sub(r"(?i)\bd b", "db", name)
    spelt = re.sub(r"(?i)[ _]per[ _]|[)\]] ?/|(?<=[mv])[ _](?=(?:m|[0-9.]* ?[kmg]?hz)(?![a-z]))", "/", spelt)
    if match := _DECIBEL_UNIT.search(spelt):
        return re.sub(r"[() ]", "", match[0])
    match = _LINEAR_UNIT.search(name)
    return match[1] if match else ""


def _split_names(sheet: Sheet, index: int) -> list[str]:
    cells = sheet.cells(index)
    if sheet.delimiter == " ":  # a unit in brackets belongs to the name before it
        return re.findall(r"[^\s(\[]+(?: ?[(\[][^)\]]*[)\]])?|[(\[][^)\]]*[)\]]", " ".join(cells).removeprefix("# "))
    return cells


def find_columns(sheet: Sheet) -> Columns | None:
    """None if the sheet has no rows of numbers."""
    first = _find_first_row(sheet)
    if first is None:
        return None
    # Rows between the header and the first good row are data too: a damaged one must not be taken for a title.
    header = next((index for index in reversed(range(first)) if _is_header(sheet.cells(index))), None)
    if header is None:
        return _assume_two_columns(sheet, first)
    last = header
    while last + 1 < first and last < header + 2 and _is_subheader(sheet, last + 1, header):
        last += 1
    start = last + 1
    if not "".join(sheet.cells(start)).strip("-= "):  # a line of dashes under the header, or blank units
        start = min(start + 1, first)
    header, names = _read_header(sheet, header, last)
    frequency = next((c for c, name in enumerate(names) if _is_frequency_name(name)), None)
    if frequency is None:
        raise _header_error(header)
    unit = _FREQUENCY_UNIT.search(names[frequency].replace("/", " "))
    names = _join_title(sheet, header, names, frequency)
    return Columns(header, start, names, frequency, HERTZ[unit[1].lower()] if unit else None)


def _find_first_row(sheet: Sheet) -> int | None:
    lines = range(min(len(sheet), HEAD))
    first = next((index for index in lines if _is_data(sheet.cells(index))), None)
    if first is None:
        # No row is readable. Start under the header anyway, so that the error says what is wrong with the first.
        first = next((index + 1 for index in lines if _is_header(sheet.cells(index))), len(sheet))
        if sheet.next_filled(first) == len(sheet):
            return None
    return _skip_numeric_titles(sheet, first)


def _read_header(sheet: Sheet, header: int, last: int) -> tuple[int, list[str]]:
    """The first line and the names of a header. Rows of names, of subheadings and of units are joined."""
    names = _split_names(sheet, header)
    if all(len(name) <= 12 and not _FREQUENCY_NAME.search(name) for name in names):
        above = [index for index in reversed(range(header)) if sheet.cells(index)][:2]
        if above and _is_header(sheet.cells(above[0])):
            header = above[0]
        elif above[1:] and _is_header(sheet.cells(above[1])) and _is_subheader(sheet, *above):
            header = above[1]
    rows = (_split_names(sheet, index) for index in range(header, last + 1))
    return header, reduce(_join_rows, filter(None, rows))


def _is_subheader(sheet: Sheet, index: int, header: int) -> bool:
    """Whether a line divides the headings above it, as 水平 and 垂直 do. It has nothing new under the frequency."""
    cells = sheet.cells(index)
    pairs = zip(sheet.cells(header), cells, strict=False)
    if not cells or next((cell for name, cell in pairs if _is_frequency_name(name) and cell != name), ""):
        return False
    words = [cell for cell in cells if cell]
    is_words = all(re.match(r"[\w(\[]", word) and not is_numeral(word) for word in words)
    return is_words and (len(words) > 1 or bool(find_unit(words[0])))


def _join_rows(upper: list[str], lower: list[str]) -> list[str]:
    """A merged cell has its words in its first column only."""
    if "H" in lower:  # so that V is not taken for volts
        lower = [{"H": "Horizontal", "V": "Vertical"}.get(cell, cell) for cell in lower]
    names, merged, first = [], "", ""
    for name, cell in zip_longest(upper, lower, fillvalue=""):
        if name or not cell:
            merged, first = name, cell
        is_under = first and cell != first and not _is_frequency_name(merged)
        own = name or (merged if is_under else "")
        names.append(f"{own} ({cell})" if cell and cell != own else own)
    return names


def _join_title(sheet: Sheet, header: int, names: list[str], frequency: int) -> list[str]:
    """The line above a header may hold `Level (dBm)`, merged over names such as 水平 and 垂直."""
    title = sheet.cells(header - 1) if header else []
    first = next((column for column, cell in enumerate(title) if cell), 0)
    if first <= frequency or not re.fullmatch("(?i)db(m|uv).*", find_unit(title[first])):
        return names
    joined = _join_rows(title, names)
    return [new if _SUBHEADING.fullmatch(name) else name for name, new in zip(names, joined, strict=False)]


def _skip_numeric_titles(sheet: Sheet, first: int) -> int:
    """A title such as `2026,12` looks like data, but a header follows it and it holds no level in dBm."""
    if any(_is_header(sheet.cells(index)) for index in range(first)):
        return first
    for index in range(first, first + 5):
        if any(cell.startswith("-") for cell in sheet.cells(index)):
            break
        if _is_header(sheet.cells(index)):
            return next((i for i in range(index, index + 5) if _is_data(sheet.cells(i))), index + 1)
    return first


def _is_data(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    numerals = [is_numeral(cell) for cell in filled]
    return sum(numerals) >= 2 and numerals[0]


def _is_frequency_name(name: str) -> bool:
    if re.search(r"db|[0-9] ?[kmg]?hz", name, re.IGNORECASE):
        return False
    return bool(_FREQUENCY_NAME.search(name) or _FREQUENCY_UNIT.search(name))


def _is_header(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return len(filled) >= 2 and not any(map(is_numeral, filled)) and any(map(_is_frequency_name, filled))


def _assume_two_columns(sheet: Sheet, first: int) -> Columns:
    names = ["", ""]
    start = first
    for index in reversed(range(first)):
        cells = sheet.cells(index)
        if len(cells) == 2 and not any(map(is_numeral, cells)):
            names = cells
        if cells and not is_numeral(cells[0]):
            break
        start = index if cells else start
    if _OTHER_AXIS.search(names[0]):
        raise no_spectrum_error(Text("its first column is not frequency", "最初の列が周波数ではありません"))
    if len(sheet.cells(first)) != 2:
        raise _header_error(first)
    return Columns(start, start, names, 0, None)


def _header_error(index: int) -> InputError:
    cause = Text(
        'cannot tell the columns apart; save a plain CSV under a header such as "Frequency (Hz),Level (dBm)"',
        '列を判別できません。"Frequency (Hz),Level (dBm)" のような見出しを付けた CSV で保存してください',
    )
    return InputError(cause, line=index + 1)
