"""A strict grammar for quantities as people type them."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache

from compliance import caps
from compliance.errors import InputError
from compliance.quantities.quantity import Dimension, Quantity
from compliance.quantities.units import Unit, from_pint, from_table
from compliance.text import Text, joined, quoted

_SPELLINGS = str.maketrans(dict.fromkeys("−‐‑‒–—―ー", "-") | {"μ": "u"})
_USUAL = re.compile(r"(-?[0-9]{1,20}(?:\.[0-9]{1,20})?) ([A-Za-z%][A-Za-z0-9/]{0,30})")
_QUANTITY = re.compile(r"([+-]?) ?(\.?[0-9](?:[0-9.,]| (?=[0-9]))*)([eE][+-]?[0-9]{1,3})? ?(.*)", re.DOTALL)
_PER_BANDWIDTH = re.compile(r"(.+)/([0-9][0-9.,]*)?([kMGT]?Hz)", re.IGNORECASE)
_HAS_BANDWIDTH = (Dimension.POWER, Dimension.VOLTAGE, Dimension.FIELD)

_PLAIN = re.compile(r"[0-9]+\.?[0-9]*|\.[0-9]+")
_AMBIGUOUS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_DECIMAL_COMMA = re.compile(r"([0-9]+|[1-9][0-9]{0,2}((\.[0-9]{3})+|( [0-9]{3})+)),[0-9]+")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}((,[0-9]{3})+|( [0-9]{3})+)(\.[0-9]+)?")

# Beyond these sizes a value is a slip of the keyboard, and arithmetic on it would overflow.
_LARGEST_DECIBELS = 500
_SMALLEST, _LARGEST = Decimal("1e-20"), Decimal("1e13")


def normalised(text: str) -> str:
    """Text with one width, one minus sign, one micro sign and single spaces."""
    return " ".join(unicodedata.normalize("NFKC", text).translate(_SPELLINGS).split())


@lru_cache(maxsize=4096)
def parse(text: str, *dimensions: Dimension) -> Quantity:
    """Read a quantity of one of the given dimensions, or raise `InputError` with the cause."""
    try:
        return _parse(text, dimensions)
    except InputError as error:
        cause = Text("{text} {cause}", "{text}: {cause}", text=quoted(text), cause=error.text)
        raise InputError(cause) from None


def _parse(text: str, dimensions: tuple[Dimension, ...]) -> Quantity:
    digits, name = usual.groups() if (usual := _USUAL.fullmatch(text)) else _split(text, dimensions[0])
    dimension, unit, bandwidth = _read_unit(name, dimensions)
    return Quantity(_convert(Decimal(digits), unit, dimension), dimension, bandwidth)


def _split(text: str, dimension: Dimension) -> tuple[str, str]:
    """The number, in plain digits, and the name of the unit."""
    example = quoted(dimension.example)
    # Normalising would turn 10³ into 103.
    readable = len(text) <= caps.QUANTITY_CHARACTERS and not re.search(r"[\d.,]\s*[⁰¹²³⁴-⁹₀-₉]", text)
    match = _QUANTITY.fullmatch(normalised(text)) if readable else None
    if not match or re.match(r"[*^+\-(]", match[4]):
        raise InputError(
            Text(
                "is not a number with a unit, such as {example}",
                "{example} のように数値と単位で記述してください",
                example=example,
            )
        )
    sign, digits, exponent, name = match.groups("")
    number = sign + _plain_digits(digits) + exponent
    if not name:
        raise InputError(
            Text("has no unit; write it like {example}", "単位がありません(例: {example})", example=example)
        )
    return number, re.sub(r" |\^|\*\*", "", name)


@lru_cache(maxsize=256)
def _read_unit(name: str, dimensions: tuple[Dimension, ...]) -> tuple[Dimension, Unit, float | None]:
    bandwidth = None
    if (per := _PER_BANDWIDTH.fullmatch(name)) and any(d in _HAS_BANDWIDTH for d in dimensions):
        name, bandwidth = per[1], _parse(f"{per[2] or 1} {per[3]}", (Dimension.FREQUENCY,)).value
    dimension, unit = _find_unit(name, dimensions)
    if bandwidth is not None and (bandwidth == 0 or dimension not in _HAS_BANDWIDTH):
        raise InputError(Text("has an impossible reference bandwidth", "参照帯域幅が不正です"))
    return dimension, unit, bandwidth


def _plain_digits(digits: str) -> str:
    if _PLAIN.fullmatch(digits):
        return digits
    if _AMBIGUOUS.fullmatch(digits):
        raise InputError(
            Text(
                "is ambiguous: write {whole} or {decimal}",
                "桁区切りか小数点か判別できません。{whole} 又は {decimal} と記述してください",
                whole=digits.replace(",", ""),
                decimal=digits.replace(",", "."),
            )
        )
    if _DECIMAL_COMMA.fullmatch(digits):
        return re.sub("[. ]", "", digits).replace(",", ".")
    if _GROUPED.fullmatch(digits):
        return re.sub("[, ]", "", digits)
    raise InputError(Text("has misplaced separators in its number", "数値の区切り記号の位置が不正です"))


def _find_unit(name: str, dimensions: tuple[Dimension, ...]) -> tuple[Dimension, Unit]:
    if re.match(r"M[Ww]|M[VA]/|[Mm]egawatt|[GT]W", name):
        raise InputError(
            Text(
                "is absurdly large; the prefix for milli is a small m, as in mW",
                "値が大きすぎます。ミリの接頭語は mW のように小文字の m です",
            )
        )
    for dimension in dimensions:
        if unit := from_table(name, dimension):
            return dimension, unit
    if name.lower() == "db" and Dimension.GAIN in dimensions:
        raise InputError(Text("does not name its reference: write dBi or dBd", "dBi 又は dBd で記述してください"))
    wanted = joined((dimension.noun for dimension in dimensions), " or ", "又は")
    base = per[1] if (per := _PER_BANDWIDTH.fullmatch(name)) else name
    for other in Dimension:
        if other not in dimensions and from_table(base, other):
            raise InputError(
                Text(
                    "is {found}, not {wanted}",
                    "{wanted}が必要ですが、{found}が指定されています",
                    found=other.noun,
                    wanted=wanted,
                )
            )
    for dimension in dimensions:
        if unit := from_pint(name, dimension):
            return dimension, unit
    raise InputError(
        Text(
            "has no known unit of {wanted}; write it like {example}",
            "{wanted}の単位として認識できません(例: {example})",
            wanted=wanted,
            example=quoted(dimensions[0].example),
        )
    )


def _convert(number: Decimal, unit: Unit, dimension: Dimension) -> float:
    if unit.log_factor and number <= 0:
        raise InputError(Text("must be above zero", "0 より大きい値でなければなりません"))
    in_decibels = dimension.logarithmic and not unit.log_factor
    if in_decibels or number == 0 or _SMALLEST <= abs(number * unit.scale) <= _LARGEST:
        value = unit.convert(number)
        if not dimension.logarithmic or abs(value) <= _LARGEST_DECIBELS:
            return value
    raise InputError(Text("is absurdly large or small", "値が大きすぎるか小さすぎます"))
