"""The lines of a text, kept as bytes: a million strings would take four times the memory."""

from collections.abc import Iterator, Sequence
from typing import Self, overload

import numpy as np

NEWLINE = ord("\n")
# Large enough to repay numpy's cost for each call, and small enough that the arrays made from it take a few MB.
BATCH_BYTES = 1 << 19
_DECODED = 256  # lines at a time, since a caller may want only the first few

_BEFORE_A_NUMBER = " \t\"'+-.,;"


class Lines(Sequence[str]):
    """What `text.split("\\n")` would give, for a text in UTF-8."""

    def __init__(self, data: bytes, count: int | None = None) -> None:
        self._data = data
        self._starts = np.empty((data.count(b"\n") + 1 if count is None else count) + 1, np.uint32)
        codes = np.frombuffer(data, np.uint8)
        self._starts[0], found = 0, 1
        for offset in range(0, len(data), BATCH_BYTES):
            ends = np.flatnonzero(codes[offset : offset + BATCH_BYTES] == NEWLINE)
            self._starts[found : found + len(ends)] = ends + (offset + 1)
            found += len(ends)
        self._starts[found:] = len(data) + 1

    @classmethod
    def of(cls, lines: Sequence[str]) -> Self:
        return cls("\n".join(lines).encode("utf-8", "surrogatepass"), len(lines))

    def __len__(self) -> int:
        return len(self._starts) - 1

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        if index < 0:
            index = range(len(self))[index]
        return as_text(self._data[self._starts.item(index) : self._starts.item(index + 1) - 1])

    def __iter__(self) -> Iterator[str]:
        for start in range(0, len(self), _DECODED):
            for batch in self.batches(start, start + _DECODED):
                yield from as_text(self.encoded(batch)).split("\n")[:-1]

    def batches(self, start: int, stop: int) -> Iterator[range]:
        """Runs of lines of at most `BATCH_BYTES`. A longer line stands alone."""
        stop = min(stop, len(self))
        while start < stop:
            fitting = int(self._starts.searchsorted(self._starts[start] + np.uint32(BATCH_BYTES), "right")) - 1
            batch = range(start, min(max(fitting, start + 1), stop))
            yield batch
            start = batch.stop

    def size(self, batch: range) -> int:
        """The bytes in a run of lines, with their ends."""
        return int(self._starts[batch.stop] - self._starts[batch.start]) if batch else 0

    def find_longer_than(self, size: int, batch: range) -> list[int]:
        """The places in a batch of the lines with more than `size` bytes."""
        sizes = np.diff(self._starts[batch.start : batch.stop + 1])
        return list(np.flatnonzero(sizes > size + 1))

    def encoded(self, batch: range) -> bytes:
        """A run of lines, each with its end."""
        data = self._data[self._starts[batch.start] : self._starts[batch.stop]]
        return data + b"\n" if batch.stop == len(self) else data

    def find_containing(self, words: Sequence[str], start: int = 0) -> Iterator[int]:
        """The lines that hold any of some words, whose ASCII letters are given in lower case and match either."""
        wanted = [word.encode() for word in words]
        initials = {initial for word in wanted for initial in (word[:1], word[:1].upper())}
        for batch in self.batches(start, len(self)):
            data = self.encoded(batch)
            # One byte is far quicker to look for than a word, and rows of numbers have no letters.
            if (last := max(map(data.rfind, initials))) < 0:
                continue
            data = data[: data.index(b"\n", last)].lower()
            if present := [word for word in wanted if word in data]:
                lines = zip(batch, data.split(b"\n"), strict=False)
                yield from (index for index, line in lines if any(word in line for word in present))

    def find_text_lines(self, start: int, stop: int) -> Iterator[int]:
        """The lines that hold something and do not start with a number."""
        for batch in self.batches(start, stop):
            codes = np.frombuffer(b"\n" + self.encoded(batch).translate(None, _BEFORE_A_NUMBER.encode()), np.uint8)
            firsts = codes[np.flatnonzero(codes[:-1] == NEWLINE) + 1]
            for place in np.flatnonzero((firsts != NEWLINE) & ((firsts < ord("0")) | (firsts > ord("9")))).tolist():
                if firsts[place] < 128 or not self[batch[place]].lstrip(_BEFORE_A_NUMBER)[0].isdigit():
                    yield batch[place]


def as_text(data: bytes) -> str:
    return data.decode("utf-8", "surrogatepass")  # a workbook can hold half a pair
