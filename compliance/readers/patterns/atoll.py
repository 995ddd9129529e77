"""Atoll's table of antennas, one a row.

A Pattern cell has a co-polar section and then a cross-polar one. A section is a count of diagrams; a diagram is
its plane (0 horizontal, 1 vertical), the angle at which it was cut, a count of points, and pairs of angle and
attenuation. The angles run as in MSI/Planet.
"""

import csv
import re
from collections.abc import Iterator

import numpy as np

from compliance import caps
from compliance.errors import InputError
from compliance.quantities.parsing import normalised
from compliance.readers.patterns.cuts import check_count, check_full_circle, sum_powers
from compliance.readers.patterns.pattern import PatternFile, band_centre, parse_band, parse_gain, parse_tilt
from compliance.readers.sheet import HEAD, Array, simplify
from compliance.text import Text

_HORIZONTAL, _VERTICAL = 0, 1
_PLANES = Text("horizontal", "水平面"), Text("vertical", "垂直面")
_NUMBER = re.compile(r"[+-]?([0-9]{1,9}(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]{1,3})?")
_DAMAGED = Text(
    "the Pattern cell is cut short, or its counts do not match its points",
    "Pattern 欄が途中で切れているか、点数とデータが一致しません",
)


def read_atoll(lines: list[str]) -> list[PatternFile]:
    """Nothing if the file has another format."""
    for index, line in enumerate(lines[:HEAD]):
        for delimiter in "\t;,":
            titles = [simplify(normalised(title)) for title in line[:10_000].split(delimiter)]
            if "pattern" in titles and {"gain", "gaindbi", "gaindbd"} & set(titles):
                patterns = [
                    _read_antenna(row, number) for number, row in _read_rows(lines, index + 1, delimiter, titles)
                ]
                if not patterns:
                    raise InputError(Text("the table has no antennas", "表にアンテナがありません"), line=index + 1)
                return patterns
    return []


def _read_rows(lines: list[str], start: int, delimiter: str, titles: list[str]) -> Iterator[tuple[int, dict[str, str]]]:
    reader = csv.reader((f"{line}\n" for line in lines[start:]), delimiter=delimiter, strict=True)
    try:
        for count, cells in enumerate(row for row in reader if "".join(row).strip()):
            if count >= caps.LIST_LENGTH:
                cause = Text("the file has more than {n} rows", "行数が {n} を超えています", n=caps.LIST_LENGTH)
                raise InputError(cause, line=start + reader.line_num)
            yield start + reader.line_num, dict(zip(titles, (normalised(c).strip() for c in cells), strict=False))
    except csv.Error:
        cause = Text("a cell is too long, or its quotes do not pair", "欄が長すぎるか、引用符が対応していません")
        raise InputError(cause, line=start + reader.line_num) from None


def _read_antenna(row: dict[str, str], line: int) -> PatternFile:
    def cell(*titles: str) -> str:
        return next((row[title] for title in titles if row.get(title)), "").replace(",", ".")

    horizontal, vertical = _read_cuts(cell("pattern"), line)
    stated = cell("gaindbd", "gaindbi", "gain")
    gain = parse_gain(stated, "dBd" if cell("gaindbd") else "dBi", line) if stated else None
    low, high = (_strip_thousands(cell(f"{end}frequencymhz", f"{end}frequency", f"f{end}")) for end in ("min", "max"))
    band = parse_band(_strip_thousands(cell("frequency", "frequencymhz"))) or parse_band(f"{low}-{high}")
    # The degree sign that ends this title comes out as anything in another code page.
    tilt = parse_tilt(cell(*(title for title in row if re.match("(pattern)?electricaltilt", title))))
    return PatternFile(gain, band_centre(band), horizontal, vertical, tilt, band, line, row.get("name", "")[:80])


def _strip_thousands(megahertz: str) -> str:
    """`2.100` and `2 100` are 2100: Atoll plans nothing at 2.1 MHz."""
    return re.sub(r"^([0-9]{1,2})[. ]([0-9]{3})(?![0-9]| ?GHz)", r"\1\2", megahertz)


def _read_cuts(cell: str, line: int) -> list[Array]:
    words = cell.split()
    if not words:
        raise InputError(Text("the Pattern cell is empty", "Pattern 欄が空です"), line=line)
    for word in dict.fromkeys(words):
        if not _NUMBER.fullmatch(word):
            cause = Text(
                "{word} in Pattern is not a number", "Pattern 欄の {word} は数値ではありません", word=word[:40]
            )
            raise InputError(cause, line=line)
    co_polar, rest = _read_section(np.array(words, dtype=float), line)
    cross_polar, rest = _read_section(rest, line) if len(rest) else ({}, rest)
    if rest.any():
        raise InputError(_DAMAGED, line=line)
    if len(co_polar) < 2:
        cause = Text("Pattern needs a horizontal and a vertical diagram", "Pattern 欄には水平面と垂直面が必要です")
        raise InputError(cause, line=line)
    return [
        sum_powers([section[plane] for section in (co_polar, cross_polar) if plane in section])
        for plane in (_HORIZONTAL, _VERTICAL)
    ]


def _read_section(numbers: Array, line: int) -> tuple[dict[int, Array], Array]:
    """Its cuts by plane, and the numbers after it."""
    cuts: dict[int, Array] = {}
    rest = numbers[1:]
    while len(cuts) != numbers[0]:
        if len(rest) < 3 or rest[0] not in (_HORIZONTAL, _VERTICAL) or rest[2] < 0:
            raise InputError(_DAMAGED, line=line)
        if 2 * rest[2] > len(rest) - 3:
            cause = Text(
                "the Pattern cell is cut short: its {plane} diagram has {found} points, not {promised:g}",
                "Pattern 欄が途中で切れています。{plane}は {promised:g} 点のはずですが {found} 点です",
                plane=_PLANES[int(rest[0])],
                found=(len(rest) - 3) // 2,
                promised=float(rest[2]),
            )
            raise InputError(cause, line=line)
        plane, angle, count = int(rest[0]), rest[1], int(rest[2])
        if plane in cuts or 90 <= angle % 360 <= 270:
            cause = Text(
                "only one horizontal and one vertical diagram, through the beam, can be read",
                "読み込めるのは、主ビームを通る水平面と垂直面の各 1 面のみです",
            )
            raise InputError(cause, line=line)
        check_count(count, count, line)
        cuts[plane] = check_full_circle(rest[3 : 3 + 2 * count].reshape(-1, 2), [line] * count, line)
        rest = rest[3 + 2 * count :]
    return cuts, rest
