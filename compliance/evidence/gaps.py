"""The ranges of a mask that must still be measured, and the old records that the new measurements must replace.

A gap is a range that has no evidence, or whose upper bound is over the limit without proving a failure. Each port
and polarisation has its own gaps. A peak search at -25 dBm leaves a gap under a mean limit of -30 dBm, and an RMS
sweep closes it. If the search's own noise is that high, a quieter search would not lower the bound while the old one
is still declared, because the highest level of one setting counts. So the old record must go.
"""

from collections.abc import Collection, Iterator, Sequence
from math import isclose
from typing import NamedTuple

from compliance.base import thresholds
from compliance.evidence.bounds.envelope import Bounds, envelope
from compliance.evidence.bounds.masks import mask_bounds
from compliance.evidence.bounds.measurements import Measurement, Segment
from compliance.evidence.bounds.ranges import Range, overlap, without
from compliance.evidence.checks import checks
from compliance.evidence.evaluation import MaskEvaluation
from compliance.evidence.measurements import Record
from compliance.evidence.next_sweeps import is_wide, sweep_ranges
from compliance.quantities import decibels
from compliance.quantities.quantity import DECIBEL_TOLERANCE

# Doubts that call for another file, and those that call for a closer look at a signal.
_DISCREDITING = {"no-carrier", "reused-file", "test-distance"}
_OF_A_SIGNAL = {"unexplained-level", "seen-elsewhere"}


class Path(NamedTuple):
    """One antenna port, or one polarisation, which is measured by itself."""

    port: str | None = None
    polarisation: str | None = None

    def takes(self, record: Record) -> bool:
        return record.entry.port in (None, self.port) and record.entry.polarisation in (None, self.polarisation)


class Gap(NamedTuple):
    path: Path
    segment: Segment
    ranges: Sequence[Range]
    is_searched: bool  # a signal is known to be there, so another peak search would tell nothing new


def records_to_replace(evaluation: MaskEvaluation) -> Iterator[Record]:
    """The records that would still prevent a pass beside a new measurement."""
    yield from _discredited_records(evaluation)
    for segment, bounds in zip(evaluation.mask.segments, evaluation.bounds, strict=True):
        if _is_undecided(bounds, segment):
            yield from _too_high_records(evaluation, segment, bounds)


def _discredited_records(evaluation: MaskEvaluation) -> Iterator[Record]:
    for doubt in (each for each in checks.run(evaluation) if each.code in _DISCREDITING):
        for record in (item.record for item in evaluation.items if _is_named(item.record, doubt.pointer)):
            if any(map(doubt.bears_on, evaluation.segments_in(record.band))):
                yield record


def _too_high_records(evaluation: MaskEvaluation, segment: Segment, bounds: Bounds) -> Iterator[Record]:
    """Those over the limit that a new measurement would not lower, since it would have the same setting."""
    wide = [span for span in sweep_ranges(bounds.undecided, segment) if is_wide(span, segment)]
    for ceiling in bounds.ceilings:
        source, band = ceiling.source, (ceiling.low, ceiling.high)
        line = segment.limit - (decibels(len(evaluation.ports) or 1) if source.noise_floor else 0)
        # A narrower sweep settles what a trace shows of the carrier, so the trace may stay.
        still_open = _away_from_carriers(bounds.undecided, source, evaluation) if ceiling.steps else bounds.undecided
        is_open = any(overlap(band, span) for span in still_open)
        is_search = source.detector == "peak" and isclose(source.rbw, segment.bandwidth)
        is_noisy = source.noise_floor or (is_search and any(overlap(band, span) for span in wide))
        if is_open and ceiling.level > line and (is_noisy or _is_exact(source, evaluation, segment)):
            yield evaluation.source_of(source).record


def _away_from_carriers(ranges: list[Range], source: Measurement, evaluation: MaskEvaluation) -> list[Range]:
    reach = thresholds.EDGE_BANDWIDTHS * source.rbw
    for edge in evaluation.mask.edges_near_a_carrier(source.rbw):
        ranges = without(ranges, (edge - reach, edge + reach))
    return ranges


def find_gaps(
    evaluation: MaskEvaluation, paths: Sequence[Path], sharing: int, replaced: Collection[Record]
) -> Iterator[Gap]:
    """The gaps of each path. `sharing` is how many of the paths add up against the limit."""
    by_path = {path: _path_bounds(evaluation, path, replaced) for path in paths}
    seen = list(_unexplained_signals(evaluation))
    for index, (segment, total) in enumerate(zip(evaluation.mask.segments, evaluation.bounds, strict=True)):
        own = {path: bounds[index] for path, bounds in by_path.items()}
        loose = _ranges_over_share(evaluation, segment, own, sharing) if _is_undecided(total, segment) else {}
        for path, bounds in own.items():
            # What a replaced record left open is measured again, even where other evidence covers it.
            old = [item.record.band for item in evaluation.items if item.record in replaced and path.takes(item.record)]
            reopened = [(max(a[0], b[0]), min(a[1], b[1])) for a in old for b in total.undecided if overlap(a, b)]
            shown = [span for where, record, span in seen if where == index and path.takes(record)]
            yield Gap(path, segment, [*bounds.uncovered, *reopened], is_searched=False)
            yield Gap(path, segment, [*loose.get(path, ()), *shown], is_searched=True)


def _is_named(record: Record, pointer: str) -> bool:
    return f"{pointer}/".startswith(f"{record.pointer}/")


def _is_undecided(bounds: Bounds, segment: Segment) -> bool:
    fails = bounds.lower is not None and bounds.lower.level > segment.limit + DECIBEL_TOLERANCE
    return bool(bounds.undecided) and not fails


def _is_exact(source: Measurement, evaluation: MaskEvaluation, segment: Segment) -> bool:
    """Whether it has the limit's own settings, which nothing improves on."""
    return source.detector == ("peak" if evaluation.mask.peak else "rms") and isclose(source.rbw, segment.bandwidth)


def _path_bounds(evaluation: MaskEvaluation, path: Path, replaced: Collection[Record]) -> list[Bounds]:
    items = [item for item in evaluation.items if path.takes(item.record) and item.record not in replaced]
    omitted = [span for item in items for span in item.omitted]
    measurements = [item.measurement.unpolarised() for item in items if item.measurement]
    # Omissions may excuse part of a mask, but never all of it.
    is_all_omitted = not measurements and not any(each.uncovered for each in mask_bounds((), omitted, evaluation.mask))
    return mask_bounds(measurements, [*evaluation.unasked, *(() if is_all_omitted else omitted)], evaluation.mask)


def _ranges_over_share(
    evaluation: MaskEvaluation, segment: Segment, by_path: dict[Path, Bounds], sharing: int
) -> dict[Path, list[Range]]:
    """Where each path's bound is over its share of the limit, and a better measurement could lower it.

    If a path is over its share but was measured exactly, the other paths must be shown to be lower than theirs.
    """
    found: dict[Path, list[Range]] = {}
    for lowered in (0, thresholds.AGREEMENT, thresholds.SIGNAL) if sharing > 1 else (0,):
        line = segment.limit - decibels(sharing) - lowered
        for path, bounds in by_path.items():
            ranges = envelope(bounds.ceilings, (), *segment.required, line).undecided
            for ceiling in (
                each for each in bounds.ceilings if each.covers and _is_exact(each.source, evaluation, segment)
            ):
                ranges = without(ranges, (ceiling.low, ceiling.high))
            found[path] = ranges or bounds.undecided
        if any(found.values()):
            break
    return found


def _unexplained_signals(evaluation: MaskEvaluation) -> Iterator[tuple[int, Record, Range]]:
    """The signals over a limit that a doubt asks about, each with the index of its segment."""
    for doubt in (each for each in checks.run(evaluation) if each.code in _OF_A_SIGNAL):
        for item in (*evaluation.items, *evaluation.elsewhere()):
            if _is_named(item.record, doubt.pointer):
                for index in filter(doubt.bears_on, evaluation.everywhere):
                    segment = evaluation.mask.segments[index]
                    for signal in item.signals(segment.span, segment.limit + DECIBEL_TOLERANCE):
                        yield index, item.record, (signal.low, signal.high)
