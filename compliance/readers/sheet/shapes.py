"""Converts many cells to numbers at once.

`-81.25` and `-97.40` have one shape, `-11.11`, and a column has few shapes. `numerals` reads each shape as if it were
a cell, which leaves only the adding up of digits to be done here.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.readers.sheet.grid import Grid, Places
from compliance.readers.sheet.numerals import is_numeral, normalise_number, parse_number

Array = NDArray[np.float64]
Digits = NDArray[np.uint8]

_WIDEST = 40  # bytes
_MOST_SHAPES = 200
_FIRST_BYTES = np.tri(_WIDEST + 1, _WIDEST, -1, np.uint8) * np.uint8(255)  # row n keeps n bytes
# A float holds these, and whole numbers below 2**53, exactly. One product or quotient then rounds as `float` does.
_POWERS = np.array([float(10**n) for n in range(23)])


class _Group(NamedTuple):
    shape: str
    rows: Places


class Column:
    """One cell from each row of a grid."""

    def __init__(self, grid: Grid, column: int) -> None:
        self._grid, self._column = grid, column
        codes = _align_cells(grid.data, *grid.spans(column))
        self._digits = codes - np.uint8(ord("0"))
        self._groups = []
        odd = np.ones(len(codes), np.bool_)
        for group in _group_by_shape(codes, self._digits):
            if is_numeral(group.shape) and "  " not in group.shape:  # beside wide text, two spaces become one
                self._groups.append(group)
                odd[group.rows] = False
        self._odd: list[int] = np.flatnonzero(odd).tolist()

    def list_samples(self) -> list[str]:
        """Each shape and each odd cell, in the order in which they first appear."""
        firsts = [(int(rows[0]), shape) for shape, rows in self._groups]
        return [cell for _, cell in sorted(firsts + [(row, self._cell(row)) for row in self._odd])]

    def values(self, mark: str | None) -> Array:
        values = np.full(len(self._digits), np.nan)
        for shape, rows in self._groups:
            if form := normalise_number(shape, mark):
                values[rows] = _compute_values(self._digits.take(rows, axis=0), shape, form)
        for row in np.flatnonzero(~np.isfinite(values)).tolist():
            values[row] = parse_number(self._cell(row), mark, int(self._grid.rows[row]))
        return values

    def _cell(self, row: int) -> str:
        return self._grid.cells(int(self._grid.rows[row]))[self._column]


def _align_cells(data: bytes, begins: Places, lengths: Places) -> Digits:
    """A row of bytes for each cell, filled up with zeros to whole words. A cell that is too wide comes out empty."""
    lengths = np.where(lengths > _WIDEST, 0, lengths)
    width = max(-(-int(lengths.max()) // 8), 1) * 8
    windows = np.ndarray(len(data), f"V{width}", data + bytes(width), strides=(1,))
    codes = windows[begins].view(np.uint8).reshape(-1, width)
    codes &= _FIRST_BYTES[:, :width].take(lengths, axis=0)
    return codes


def _group_by_shape(codes: Digits, digits: Digits) -> Iterator[_Group]:
    """The cells by shape. Every digit becomes 1 but a leading 0, which tells that 0,125 has no thousands."""
    is_digit = digits < 10
    shapes = codes - (digits - np.uint8(1)) * is_digit.view(np.uint8)
    shapes[:, 0] -= digits[:, 0] == 0
    shapes[:, 1] -= (digits[:, 1] == 0) & ~is_digit[:, 0]
    words = np.ascontiguousarray(shapes.view(np.uint64).T)
    left = np.ones(len(codes), np.bool_)
    for _ in range(_MOST_SHAPES):
        first = left.argmax()
        if not left[first]:
            return
        alike = (words == words[:, first, None]).all(axis=0)
        left &= ~alike
        yield _Group(shapes[first].tobytes().rstrip(b"\0").decode("latin-1"), np.flatnonzero(alike))


def _compute_values(digits: Digits, shape: str, form: str) -> Array:
    """The values of cells of one shape, which `normalise_number` turns into `form`."""
    places = _find_digits(shape)
    mantissa, _, exponent = form.lower().partition("e")
    count = len(_find_digits(mantissa))
    significant = count
    while significant > 15 and not digits[:, places[significant - 1]].any():  # as in 2224000000.000000000
        significant -= 1
    whole = _join_digits(digits, places[:significant])
    shift = count - significant - len(mantissa.partition(".")[2])
    powers = np.array([shift])
    if exponent:
        powers = _join_digits(digits, places[count:]).astype(np.intp) * (-1 if exponent[0] == "-" else 1) + shift
    scales = _POWERS.take(np.abs(powers), mode="clip")
    values: Array = np.where(powers < 0, whole / scales, whole * scales)
    if form[0] == "-":
        values = -values

    inexact = np.flatnonzero((whole >= 2**53) | (np.abs(powers) >= len(_POWERS)))
    if len(inexact):
        texts = np.tile(np.frombuffer(form.encode(), np.uint8), (len(inexact), 1))
        texts[:, _find_digits(form)] = digits[inexact][:, places] + np.uint8(ord("0"))
        values[inexact] = list(map(float, texts.view(f"S{len(form)}").ravel().tolist()))
    return values


def _find_digits(text: str) -> list[int]:
    return [match.start() for match in re.finditer("[0-9]", text)]


def _join_digits(digits: Digits, places: list[int]) -> Array:
    total = digits[:, places[0]].astype(np.float64)
    for place in places[1:]:
        total *= 10
        total += digits[:, place]
    return total
