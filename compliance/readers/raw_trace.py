"""What an instrument's reader returns, and the steps that turn it into a checked `Trace`."""

from collections.abc import Sequence
from typing import NamedTuple

from compliance.readers.conditions import apply_conditions
from compliance.readers.sheet import Sheet
from compliance.readers.trace import ScanRange, Settings, Trace, check_trace, require_whole_span, split_by_scan_range


class RawTrace(NamedTuple):
    """A trace as it stands in the file, and what the header says about it."""

    trace: Trace  # its unit and detector may be in the file's own words
    settings: Settings | None  # searched for offsets, transducers and so on; None if `apply_conditions` was called
    rows: range  # the lines of its numbers, so that an error can name one
    points: int = 0  # how many the header promises, or
    span: tuple[float | None, float | None] = (None, None)  # its start and stop in Hz; either exposes a truncated file
    column: int = 0  # its place in settings that list one value for each trace
    ranges: Sequence[ScanRange] = ()  # a receiver's scan ranges, each with its own RBW

    def finish(self, sheet: Sheet) -> list[Trace]:
        """Apply the settings, sort and check the rows, and split them by scan range. An unused trace gives nothing."""
        trace = self.trace if self.settings is None else apply_conditions(self.trace, self.settings, self.column)
        checked = check_trace(trace, sheet, self.rows.start, self.points)
        if checked is None:
            return []
        require_whole_span(checked, *self.span, self.rows.stop)
        return split_by_scan_range(checked, self.ranges)
