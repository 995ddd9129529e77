"""A reading and the factors that the laboratory added to it. Only their result is evidence."""

import re

from compliance.errors import InputError
from compliance.readers.results.figures import LEVEL, FigureReader
from compliance.readers.results.headings import split_unit
from compliance.readers.results.layout import Place
from compliance.readers.results.rows import Addition, Figure
from compliance.readers.results.words import is_nothing, plain, simplified

_READING = re.compile(
    r"(sa|analy[sz]er|meter|receiver|raw)?(read(ing)?|raw)(level|value|power|data)?|(sa|analy[sz]er|uncorrected)level"
    r"|(スペアナ|測定器)?の?(読み?(取り?)?値?|指示値)|補正前(レベル|値)?"
)
_GAIN = re.compile(r"(pre)?amp(lifier)?(gain|factor)?|(プリ)?アンプ(利得|ゲイン)?|増幅器利得")
_LOSS = re.compile(
    r"(cable|path|total|filter|insertion)?loss|att(en(uat(or|ion))?)?|(ケーブル|経路)?(損失?|ロス)|減衰量"
)
_FACTOR = re.compile(
    r"(ant(enna)?|corr(ect(ion|ed)?)?|total|cable|duty(cycle)?|conversion)?factor|corr(ection)?|[ac]f|offset"
    r"|補正(値|量|係数)?|(アンテナ)?(係数|ファクター?)|オフセット"
)
_RESULTS = ("level", "power", "value")
_IN_DECIBELS = ("", "db", "db/m")
_DECIBELS = re.compile(r"(?i)([+-]?[0-9]{1,4}(?:[.,]([0-9]{1,20}))?) ?(?:db(?:/m)?)?").fullmatch


def find_additions(places: list[Place]) -> list[Place]:
    """Name the columns "reading" and "factor", if a result stands beside them. Otherwise they stay unknown."""
    words = [simplified(split_unit(place.heading)[0]) if not place.column else "" for place in places]
    factors = [
        index
        for index, word in enumerate(words)
        if any(each.fullmatch(word) for each in (_GAIN, _LOSS, _FACTOR)) and places[index].unit.lower() in _IN_DECIBELS
    ]
    readings = [index for index, word in enumerate(words) if _READING.fullmatch(word)]
    results = [index for index, place in enumerate(places) if place.column in _RESULTS and not _is_verdict(place)]
    if factors and not readings and len(results) > 1 and results[0] < factors[0] < results[1]:
        readings.append(results.pop(0))  # Measured, Factor, Result
    if len(readings) != 1 or not results or not factors:
        return places
    names = dict.fromkeys(factors, "factor") | {readings[0]: "reading"}
    return [place._replace(column=names.get(index, place.column)) for index, place in enumerate(places)]


def _is_verdict(place: Place) -> bool:
    return place.column == "value" and not place.unit


def read_addition(reader: FigureReader, cells: list[tuple[Place, str]]) -> Addition | None:
    """From the cells of the reading and the factors. None if one is unreadable, and the sum is then not checked."""
    place, cell = next(pair for pair in cells if pair[0].column == "reading")
    try:
        reading = reader.figure(cell, place.unit, LEVEL)
    except InputError:
        return None
    total = rounding = 0.0
    for place, cell in (pair for pair in cells if pair[0].column == "factor" and not is_nothing(pair[1])):
        if not (match := _DECIBELS(plain(cell))):
            return None
        number, word = float(match[1].replace(",", ".")), simplified(split_unit(place.heading)[0])
        # A gain and a loss are written with either sign.
        total += -abs(number) if _GAIN.fullmatch(word) else abs(number) if _LOSS.fullmatch(word) else number
        rounding += 10.0 ** -len(match[2] or "") / 2
    return Addition(Figure._make((*reading, "")), total, rounding)
