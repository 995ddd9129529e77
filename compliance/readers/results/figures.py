"""Reads the figure, the range or the limit in one cell, and keeps how finely it was printed."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from compliance.errors import InputError
from compliance.quantities import Dimension, Quantity, parse
from compliance.readers.results.rows import Figure
from compliance.readers.results.words import plain
from compliance.readers.sheet.numerals import MAY_BE_GROUPED, find_decimal_mark, normalise_number
from compliance.text import Text, quoted

FREQUENCY = (Dimension.FREQUENCY,)
LEVEL = (Dimension.POWER, Dimension.VOLTAGE, Dimension.FIELD)
ANY = (*FREQUENCY, *LEVEL, Dimension.PPM, Dimension.PERCENT, Dimension.DECIBELS)

USUAL_NUMBER = re.compile(r"-?[0-9]{1,20}(?:\.([0-9]{1,20}))?").fullmatch
_DIGITS = r"[.,]?[0-9](?:[0-9.,']| (?=[0-9]{3}(?![0-9])))*+(?:[eE][+-]?[0-9]{1,3})?"
_UNIT = r"(?:[A-Za-z%][A-Za-z]*+(?: ?/ ?[0-9.]* ?[A-Za-z]+){0,2})?"
_FIGURE = re.compile(rf"([+-]?) ?({_DIGITS}) ?({_UNIT})")
_NUMERAL = re.compile(_DIGITS)
_BELOW = re.compile(r"(?i)(?:<=?|=<|≤|≦|max\.?|less than|below) ?(.+)|(.+?) ?(?:以下|未満|以内|max\.?|or less)")
_ABOVE = re.compile(r"(?i)(?:>=?|≥|≧|min\.?|more than) ?(.+)|(.+?) ?(?:以上|min\.?|or more)")
_EITHER_WAY = re.compile(r"(?i)(?:within )?(?:±|\+/?-) ?(.+)")
_END = rf"([+-]? ?{_DIGITS}) ?((?!to\b){_UNIT})"
_PAIR = re.compile(rf"{_END} ?(?:[-~〜/、;,]|to|から|以上|を?超え|[<≤≦] ?f ?[<≤≦]|(?=[+-])) ?{_END}(?:未満|以下)?")
_UP_TO = re.compile(
    rf"(?i)(?:f ?)?(?:<=?|≤|≦|~|〜|below|under|less than|up to) ?{_END}"
    rf"|{_END} ?(?:以下|未満|まで|(?:or|and) (?:less|below))"
)
_FROM = re.compile(
    rf"(?i)(?:f ?)?(?:>=?|≥|≧|above|over|(?:more|greater) than) ?{_END}"
    rf"|{_END} ?(?:以上|超|を?超える?(?:もの)?|~|〜|[<≤≦] ?f|(?:or|and) (?:more|above))"
)
_POWER_AMONG_WORDS = re.compile(r"^[<>≤≦~ ]*[+-]?[0-9][0-9.]*+ ?(?:dBm|[pnum]W)")
_FOOTNOTE = re.compile(r" ?([*†‡]+[0-9]?|※[0-9]?|\((?:\*|※|注|[Nn]ote ?)[0-9]?\))$")


class Printed(NamedTuple):
    """A `Figure` without its cell, so that equal cells are read once."""

    number: float
    unit: str
    step: float
    quantity: Quantity
    text: str
    below: bool


def is_figure(cell: str) -> bool:
    return bool(_FIGURE.fullmatch(_without_bound(_bare(cell))[0]))


def _unit_in(cell: str) -> str:
    match = _FIGURE.fullmatch(_without_bound(_bare(cell))[0])
    return match[3].replace(" ", "") if match else ""


def is_range(cell: str) -> bool:
    return not is_figure(cell) and bool(_PAIR.fullmatch(_bare(cell)))


def is_open_range(cell: str) -> bool:
    """`Below 2387 MHz` or `2496.5 MHz 超`."""
    return bool(_UP_TO.fullmatch(_bare(cell)) or _FROM.fullmatch(_bare(cell)))


def holds_number(cell: str) -> bool:
    """Whether a cell starts with a number. Names such as 11B and 64QAM do not count."""
    unit = _unit_in(cell)
    if is_figure(cell):
        return not unit or bool(re.match(r"(?i)db|[pnumk]?w|[kmg]?hz|ppm|%|[um]?v", unit))
    if _POWER_AMONG_WORDS.search(plain(cell)):
        return True
    return bool(re.match(r"[<>≤≦±~ ]*[+-]?[0-9]+([.,][0-9]+)?(?![0-9A-Za-z./:-])", plain(cell))) or is_range(cell)


def is_written_as_limit(cell: str) -> bool:
    return not _FIGURE.fullmatch(_bare(cell))


def find_decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that the unambiguous numbers among some cells show."""
    numerals = (numeral.rstrip(".,") for cell in cells for numeral in _NUMERAL.findall(plain(cell)))
    return {mark for numeral in numerals if (mark := find_decimal_mark([numeral]))}


class FigureReader:
    """Reads the cells of one table. `comma` and `point` say what each means in 1,234 and 1.234.

    Each is that number's decimal mark, or None where the table leaves it open.
    """

    def __init__(self, comma: str | None, point: str | None) -> None:
        self._marks = {",": comma, ".": point}

    def figure(self, cell: str, unit: str, dimensions: tuple[Dimension, ...]) -> Printed:
        if unit and self._marks["."] == "." and (usual := USUAL_NUMBER(cell)):  # the quick way for most cells
            text = f"{cell} {unit}"
            return Printed(float(cell), unit, 10.0 ** -len(usual[1] or ""), parse(text, *dimensions), text, False)
        words, below = _without_bound(_bare(cell))
        if not (match := _FIGURE.fullmatch(words)):
            raise _error(Text("{cell} is not a number", "{cell} は数値ではありません"), cell)
        return self._read(match[1] + match[2], match[3] or unit, dimensions, below)

    def range(self, cell: str, unit: str, dimensions: tuple[Dimension, ...]) -> tuple[Printed, Printed]:
        """`30-1000`, `30 MHz to 1 GHz` or `+20/-80%`, in the order written."""
        if not (match := _PAIR.fullmatch(_bare(cell))) or is_figure(cell):
            raise _error(
                Text("{cell} is not a range, such as 30-1000", "{cell} は 30-1000 のような範囲ではありません"), cell
            )
        first, first_unit, second, second_unit = match.groups()
        if first.startswith("+") and second[0] not in "+-" and "-" in match.string[match.end(2) : match.start(3)]:
            second = "-" + second  # +20 -80
        return (
            self._read(first, first_unit or second_unit or unit, dimensions),
            self._read(second, second_unit or unit or first_unit, dimensions),
        )

    def open_range(self, cell: str, unit: str) -> tuple[Printed, Printed]:
        """From 0 Hz, or to infinity."""
        below = _UP_TO.fullmatch(_bare(cell))
        match = below or _FROM.fullmatch(_bare(cell))
        assert match
        given = self._read(match[1] or match[3], match[2] or match[4] or unit, FREQUENCY)
        hertz = 0.0 if below else math.inf
        other = Printed(hertz, "Hz", 1.0, Quantity(hertz, Dimension.FREQUENCY), f"{hertz:g} Hz", False)
        return (other, given) if below else (given, other)

    def limit(self, cell: str, unit: str) -> tuple[Printed | None, Printed | None]:
        """The lower and the upper end."""
        words, _ = _without_bound(_bare(cell))
        if match := _EITHER_WAY.fullmatch(words):
            return self.figure("-" + match[1], unit, ANY), self.figure(match[1], unit, ANY)
        if match := _ABOVE.fullmatch(words):
            return self.figure(match[1] or match[2], unit, ANY), None
        if is_range(words):
            low, high = sorted(self.range(words, unit, ANY), key=lambda end: end.quantity.value)
            return low, high
        return None, self.figure(words, unit, ANY)

    def label(self, cell: str, unit: str) -> str:
        """A channel or a voltage. A number gains a decimal point and its column's unit; words stay as they are."""
        match = _FIGURE.fullmatch(plain(cell))
        if not match or not re.fullmatch(r"(?i)([kmg]?hz|m?v)?", match[3]):
            return cell
        return f"{match[1]}{self._digits(match[2])} {match[3] or unit}".strip()

    def _read(self, numeral: str, unit: str, dimensions: tuple[Dimension, ...], below: bool = False) -> Printed:
        digits = ("-" if numeral[0] == "-" else "") + self._digits(numeral.lstrip("+- "))
        if not unit:
            cause = Text(
                "{cell} has no unit; write it in the heading, in a row under it, or in the cell",
                "{cell} に単位がありません。見出し、その下の行、又はセルに記述してください",
            )
            raise _error(cause, numeral)
        unit = unit.replace(" ", "")
        text = f"{digits} {unit}"
        quantity = parse(text, *dimensions)
        return Printed(float(digits), unit, 10.0 ** min(_last_place(digits), 20), quantity, text, below)

    def _digits(self, numeral: str) -> str:
        if numeral.isdigit():
            return numeral
        if not MAY_BE_GROUPED.fullmatch(numeral):
            mark = find_decimal_mark([numeral])
        elif not (mark := self._marks[numeral[-4]]):
            cause = Text(
                "{cell} may have decimals or thousands; write it without a thousands mark, or with a fourth decimal",
                "{cell} は小数か桁区切りか判別できません。桁区切りを除くか、小数第 4 位まで記述してください",
            )
            raise _error(cause, numeral)
        if digits := normalise_number(numeral, mark):
            return digits
        raise _error(Text("{cell} is not a number", "{cell} は数値ではありません"), numeral)


def _last_place(digits: str) -> int:
    return int(Decimal(digits).as_tuple().exponent)


def _bare(cell: str) -> str:
    return _FOOTNOTE.sub("", plain(cell))


def _without_bound(words: str) -> tuple[str, bool]:
    match = None if words[-1:].isdigit() and words[0].isdigit() else _BELOW.fullmatch(words)
    return (match[1] or match[2], True) if match else (words, False)


def _error(cause: Text, cell: str) -> InputError:
    return InputError(Text(cause.en, cause.ja, cell=quoted(" ".join(cell.split()))))


def is_restated(first: Figure, second: Figure) -> bool:
    """Whether two figures are one value in two units, such as dBm and mW."""
    a, b = first.quantity, second.quantity
    if first.unit == second.unit and a.dimension in LEVEL:
        return False  # two ports may well have the same power, and then add
    if first.unit == second.unit or a.dimension is not b.dimension or a.bandwidth != b.bandwidth:
        return a == b
    return abs(a.value - b.value) <= _rounding(first) + _rounding(second)


def _rounding(figure: Figure) -> float:
    """How far rounding may have moved a figure, in its quantity's unit. Never more than a tenth of a decibel."""
    if not figure.quantity.dimension.logarithmic:
        return abs(figure.quantity.value / (figure.number or 1)) * figure.step / 2
    return min(0.1, figure.step / 2 if figure.unit.lower().startswith("db") else 4.35 * figure.step / figure.number / 2)
