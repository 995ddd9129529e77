"""Finds the cells of many lines at once, as byte offsets, because splitting each line in Python is too slow.

Separators, blanks and quotes become boolean arrays, and the cell edges follow from those: in `100, -70` the cells are
bytes 0 to 3 and 5 to 8. An "odd" line (a stray quote, a control character, a comment) is left to `cells.split`.
"""

import re
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from compliance.quantities.parsing import normalised
from compliance.readers.sheet.cells import LONGEST_LINE, is_row, split
from compliance.readers.sheet.lines import NEWLINE, Lines, as_text

Flags = NDArray[np.bool_]
Places = NDArray[np.intp]

_TAB, _SPACE, _QUOTE, _APOSTROPHE, _HASH = b"\t \"'#"


class Grid:
    """The rows among a batch of lines: `rows` holds their lines' indices, and `widths` their numbers of cells."""

    def __init__(self, lines: Lines, batch: range, delimiter: str) -> None:
        self._lines, self._delimiter = lines, delimiter
        too_long = lines.find_longer_than(LONGEST_LINE, batch)
        self.data = b"\n" if len(too_long) == len(batch) == 1 else _narrow_text(lines.encoded(batch))
        codes = np.frombuffer(self.data, np.uint8)
        self._begins, self._ends, lasts, oddities = _locate_cells(self.data, delimiter)
        firsts = np.concatenate(([0], lasts[:-1] + 1))

        filled = self._begins < self._ends
        if not filled.all():
            lasts = np.maximum.accumulate(np.where(filled, np.arange(len(filled)), -1))[lasts]
        widths = lasts - firsts + 1

        odd = np.zeros(len(batch), np.bool_)
        odd[too_long] = True
        if len(oddities):
            odd[np.flatnonzero(codes == NEWLINE).searchsorted(oddities)] = True
        if _HASH in self.data:
            odd |= codes[self._begins[firsts]] == _HASH
        self._split: dict[int, list[str]] = {}
        for place in np.flatnonzero(odd).tolist():
            cells = self.cells(batch[place])
            widths[place] = len(cells) if is_row(cells) else 0

        kept = np.flatnonzero(widths > 0)
        self.rows, self.widths = kept + batch.start, widths[kept]
        self._firsts, self._odd = firsts[kept], odd[kept]

    def spans(self, column: int) -> tuple[Places, Places]:
        """Where each row's cell begins in `data`, and its length. The cells of odd lines come out empty."""
        cells = self._firsts + column
        begins = self._begins.take(cells, mode="clip")
        lengths = np.maximum(self._ends.take(cells, mode="clip") - begins, 0)
        lengths[self._odd] = 0
        return begins, lengths

    def distinct(self, column: int) -> set[str]:
        """The different cells of a column. Only one row of each kind is split."""
        begins, lengths = self.spans(column)
        spans = zip(begins.tolist(), (begins + lengths * (self.widths > column)).tolist(), strict=True)
        kinds = dict(zip((self.data[begin:end] for begin, end in spans), self.rows.tolist(), strict=True))
        rows = (*kinds.values(), *self.rows[self._odd].tolist())
        return {cell for index in rows for cell in self.cells(index)[column : column + 1] if cell}

    def cells(self, index: int) -> list[str]:
        if index not in self._split:
            self._split[index] = split(self._lines[index], self._delimiter)
        return self._split[index]


def _narrow_text(data: bytes) -> bytes:
    """Replace full-width digits, signs, spaces and separators by ASCII. Other characters cannot affect a number."""
    if data.isascii():
        return data
    codes = np.frombuffer(data, np.uint8)
    points = np.frombuffer(as_text(codes[codes > 127].tobytes()).encode("utf-32-le", "surrogatepass"), "<u4")
    for point in np.flatnonzero(np.bincount(points) > 0).tolist():
        if narrow := _narrow_character(chr(point)):
            data = data.replace(chr(point).encode(), narrow)
    return data


@lru_cache(maxsize=4096)
def _narrow_character(character: str) -> bytes | None:
    form = normalised(f"0{character}0")[1:-1]  # between digits, so that a space is not trimmed
    return form.encode() if re.search("[-+0-9eE.,;|\"'# ]", form) else None


def _locate_cells(data: bytes, delimiter: str) -> tuple[Places, Places, Places, Places]:
    """Where each trimmed cell begins and ends, which cells end a line, and the bytes that make a line odd."""
    codes = np.frombuffer(data, np.uint8)
    newlines = codes == NEWLINE
    if np.count_nonzero(codes <= _APOSTROPHE) == np.count_nonzero(newlines):  # no blank, quote or control character
        ends = np.flatnonzero((codes == ord(delimiter)) | newlines)
        return np.concatenate(([0], ends[:-1] + 1)), ends, np.flatnonzero(newlines[ends]), np.empty(0, np.intp)
    tabs = codes == _TAB
    blanks = (codes == _SPACE) | tabs
    odd = (codes < _SPACE) & ~newlines & ~tabs
    if delimiter == " ":
        separators = blanks.copy()  # the first blank after a word
        separators[0] = False
        separators[1:] &= ~(blanks | newlines)[:-1]
    else:
        separators = codes == ord(delimiter)
    if _QUOTE in data:
        quotes = codes == _QUOTE
        inside, unclosed = _find_quoted(quotes, newlines)
        separators &= ~inside
        odd[unclosed] = True
        if delimiter != "\t":
            odd |= tabs  # unlike a space, it keeps the quote after it from opening a cell

    ends = np.flatnonzero(separators | newlines)
    lasts = np.flatnonzero(newlines[ends])
    begins = np.concatenate(([0], ends[:-1] + 1))
    padding = _measure_runs(blanks & ~separators)
    _trim(begins, ends, padding)

    if _QUOTE in data:
        # Quotes may only surround a cell, or stand doubled within it.
        opening, closing = np.roll(quotes, 1), np.roll(quotes, -1)
        filled = begins < ends
        opening[begins] = closing[ends[filled] - 1] = True
        odd |= quotes & ((inside & ~opening) | (~inside & ~closing))
        wrapped = quotes[begins] & filled
        begins += wrapped
        ends -= wrapped
        _trim(begins, ends, padding)
    if _APOSTROPHE in data:
        begins += (codes[begins] == _APOSTROPHE) & (begins < ends)
    return begins, ends, lasts, np.flatnonzero(odd)


def _find_quoted(quotes: Flags, newlines: Flags) -> tuple[Flags, Places]:
    """The bytes from each opening quote up to its closing one, and the ends of the lines that leave one open."""
    inside = _accumulate_parity(quotes)
    if not (inside & newlines).any():
        return inside, np.empty(0, np.intp)
    ends = np.flatnonzero(newlines)
    unclosed = ends[np.diff(inside[ends], prepend=False)]
    closed = quotes.copy()
    closed[unclosed] = True
    return _accumulate_parity(closed), unclosed


def _accumulate_parity(flags: Flags) -> Flags:
    """`np.logical_xor.accumulate`, eight bytes at a step."""
    ones = np.uint64(0x0101010101010101)
    counts = np.frombuffer(flags.tobytes() + bytes(-len(flags) % 8), "<u8") * ones  # each byte adds those before it
    counts[1:] ^= np.bitwise_xor.accumulate(counts[:-1] >> np.uint64(56)) * ones
    return np.frombuffer((counts & ones).astype("<u8", copy=False), np.bool_, len(flags))


def _measure_runs(blanks: Flags) -> NDArray[np.int32] | None:
    """The length of each run of blanks, at its first byte and at its last."""
    if not blanks.any():
        return None
    edges = np.flatnonzero(np.diff(blanks, prepend=False))  # in pairs, since the last byte ends a line
    begins, ends = edges[::2], edges[1::2]
    lengths = np.zeros(len(blanks), np.int32)
    lengths[begins] = lengths[ends - 1] = ends - begins
    return lengths


def _trim(begins: Places, ends: Places, padding: NDArray[np.int32] | None) -> None:
    if padding is not None:
        begins += padding[begins]
        ends -= padding[ends - 1]
