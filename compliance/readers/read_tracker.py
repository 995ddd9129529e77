"""Tracks which numbers of a sheet were read, so that none is dropped in silence.

A second sweep that a reader overlooks could hide a fail. So readers take their numbers through a `ReadTracker`, and
any other row or column that looks like levels is listed as unread, which the report then shows.

>>> tracker = ReadTracker(Sheet(["100,-70", "101,-68", "Memory", "100,-20", "101,-21"], ","))
>>> tracker.numbers(range(2), (0, 1), 2).tolist()
[[100.0, -70.0], [101.0, -68.0]]
>>> [str(part) for part in tracker.list_unread([])]
['the numbers from line 4']
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import numpy as np

from compliance.readers.sheet import Array, Sheet, is_numeral
from compliance.readers.trace import Trace
from compliance.readers.unread import describe_line
from compliance.text import Text

# dB by which a repeat may exceed its trace at the same frequency, and its highest level, as sweeps do by chance.
_ABOVE_POINT = 10
_ABOVE_PEAK = 3
_MOST_REPORTED = 10
_LONGEST_SETTING = 8  # numbers in a row: one for each trace or marker

_AROUND_FIGURE = re.compile(r"(?i)^P_[0-9]+=| ?(?:[kmg]?hz|db[a-z/]*)$")
_MARKERS = re.compile(r"(?i)marker|mkr|マーカ")
_NO_LEVELS = re.compile(
    rf"(?i){_MARKERS.pattern}|^[mdt][0-9]+$|lim|mask|thresh|trig|ref|offset|scale|gps|gnss|position|location|temp"
    r"|許容|規格|限度|基準値|温度"
)


class ReadTracker:
    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._handled: list[range] = []
        self._columns: dict[range, set[int]] = {}
        self._reported: list[Text] = []
        self._repeats: list[tuple[range, Array, Array]] = []

    def numbers(self, lines: range, columns: Sequence[int], width: int | None, ignoring: Iterable[int] = ()) -> Array:
        """As `Sheet.numbers`. `ignoring` names the columns that are known to hold no levels."""
        values = self._sheet.numbers(lines.start, lines.stop, columns, width)
        self._columns.setdefault(lines, set()).update(columns, ignoring)
        self.mark_ignored(lines)
        return values

    def mark_ignored(self, lines: range) -> None:
        """Lines that the reader took apart itself, or knows to hold no levels."""
        self._handled.append(lines)

    def report(self, part: Text) -> None:
        self._reported.append(part)

    def mark_repeats(self, lines: range, hertz: Array, levels: Array) -> None:
        """Earlier or later readings of the same traces. They are reported only if they rise above those traces."""
        self.mark_ignored(lines)
        self._repeats.append((lines, hertz, levels))

    def list_unread(self, traces: Sequence[Trace]) -> list[Text]:
        return [
            *self._reported,
            *self._find_higher_repeats(traces),
            *islice(self._find_unread_columns(), _MOST_REPORTED),
            *islice(self._find_unread_rows(), _MOST_REPORTED),
        ]

    def _find_higher_repeats(self, traces: Sequence[Trace]) -> Iterator[Text]:
        for lines, hertz, levels in self._repeats:
            allowed = np.full(len(levels), -np.inf)
            for trace in traces:
                beside = np.interp(hertz, trace.hertz(trace.frequency_unit or 1), trace.levels, -np.inf, -np.inf)
                allowed = np.maximum(allowed, np.minimum(beside + _ABOVE_POINT, trace.levels.max() + _ABOVE_PEAK))
            if (higher := levels[levels > allowed]).size:
                yield Text(
                    "further readings from {place}, which rise above the trace to {level}",
                    "{place}以降の他の測定値(トレースを上回り、最大 {level})",
                    place=describe_line(self._sheet, lines.start + 1),
                    level=f"{higher.max():.2f} {traces[0].unit or ''}".strip() if traces else f"{higher.max():.2f}",
                )

    def _find_unread_columns(self) -> Iterator[Text]:
        for lines, known in self._columns.items():
            first = self._sheet.next_filled(lines.start)
            for column, cell in enumerate(self._sheet.cells(first)):
                if column not in known and is_numeral(cell):
                    where = describe_line(self._sheet, first + 1)
                    yield Text("column {n}, from {place}", "{place}以降の {n} 列目", n=column + 1, place=where)

    def _find_unread_rows(self) -> Iterator[Text]:
        start = 0
        for lines in [*sorted(self._handled, key=lambda lines: lines.start), range(len(self._sheet), 0)]:
            if (first := self._find_first_levels(range(start, lines.start))) is not None:
                yield Text("the numbers from {place}", "{place}以降の数値", place=describe_line(self._sheet, first + 1))
            start = max(start, lines.stop)

    def _find_first_levels(self, lines: range) -> int | None:
        """The first of some lines that may hold levels. Markers only repeat points of a trace."""
        run: list[int] = []
        under_markers = False
        for index in lines:
            cells = [_AROUND_FIGURE.sub("", cell) or cell for cell in self._sheet.cells(index) if cell]
            figures = list(filter(is_numeral, cells))
            if not cells:
                continue
            if not is_numeral(cells[0]):
                if len(figures) == len(cells) - 1 and _is_named_row(cells[0], figures):
                    return index
                run, under_markers = [], not figures and bool(_MARKERS.search(" ".join(cells)))
            elif not under_markers and (len(figures) > 1 or len(cells) == 1):
                run.append(index)
                # Two whole numbers alone are a date or a list of options; one number alone is anything.
                measured = len(figures) > 1 and any(re.search("^-|[.,][0-9]*[1-9]", figure) for figure in figures)
                if measured or len(run) > 2:
                    return run[0]
        return None


def _is_named_row(name: str, figures: list[str]) -> bool:
    """Whether a row that starts with a name holds levels: a whole sweep, or one frequency and a negative level."""
    negative = [figure.startswith("-") for figure in figures]
    return not _NO_LEVELS.search(name) and (len(figures) > _LONGEST_SETTING or negative[:2] == [False, True])
