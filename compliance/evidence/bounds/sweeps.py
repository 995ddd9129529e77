"""The bounds that analyser sweeps put on one segment of a mask.

Against a limit on mean power, sweeps without holes whose RBW is narrower than the reference bandwidth are joined and
summed in a sliding window. Any other sweep is bounded point by point, as a reading is. The window is tighter: one
line of -35 dBm, swept with 100 kHz, gives about -35 dBm in 1 MHz, where the point alone allows -25 dBm.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial, reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.evidence.bounds.edges import may_be_across_an_edge
from compliance.evidence.bounds.measurements import (
    LOG_AVERAGING_ERROR,
    Ceiling,
    Labels,
    Mask,
    Measurement,
    Point,
    Segment,
    Setting,
    Sweep,
)
from compliance.evidence.bounds.ranges import EDGE, Range, overlap
from compliance.evidence.bounds.steps import Steps, common_edges, highest_of, runs_of, sliding_window
from compliance.physics.maths import Array
from compliance.quantities import decibels

# A sweep in more pieces than this is bounded point by point, which is slacker but as safe.
_MOST_STRETCHES = 500


class Floors(NamedTuple):
    """Lower bounds at many frequencies, and the highest of them. The upper bounds lie `slack` above."""

    frequencies: Array
    levels: Array
    highest: Point
    slack: float
    across_edge: bool = False  # they may have come from across an edge, so they cannot fail the segment


def sweep_bounds(sweeps: Sequence[Sweep], mask: Mask, segment: Segment) -> tuple[list[Ceiling], list[Floors]]:
    ceilings: list[Ceiling] = []
    floors: list[Floors] = []
    joinable: dict[Setting, list[tuple[Sweep, Steps]]] = defaultdict(list)
    for sweep in (each for each in sweeps if overlap((each.low, each.high), segment.required)):
        steps = _in_segment(sweep, mask, segment)
        if sweep.is_windowed(mask, segment) and len(steps.levels):
            joinable[sweep.setting].append((sweep, steps))
            continue
        floors += _point_floors(sweep, mask, segment)
        raised = _shifted(steps, sweep.offsets(mask, segment)[1])
        ceilings += _ceiling(raised, [sweep], segment, covers=sweep.has_upper_bound(mask))
    for parts in joinable.values():
        joined_ceilings, joined_floors = _windowed_bounds(parts, mask, segment)
        ceilings += joined_ceilings
        floors += joined_floors
    return ceilings, floors


def _wanted_ends(sweep: Sweep, mask: Mask, segment: Segment) -> list[tuple[int, Range]]:
    """The first (0) or last (-1) bin in a segment, with its part of it, if its point is in the wanted band."""
    bins = sweep.bins.steps.overlap(segment.low, segment.high)
    ends = []
    for end, index in ((0, bins.start), (-1, bins.stop - 1)) if bins.start < bins.stop else ():
        frequency = float(sweep.bins.frequencies[index])
        # A sweep that stops at the edge of the band has seen only the mask's side of it.
        stops_here = index in (0, len(sweep.bins.frequencies) - 1) and abs(frequency - segment.required[end]) <= EDGE
        if mask.is_wanted(frequency) and not stops_here and not np.isnan(sweep.bins.steps.levels[index]):
            low, high = sweep.bins.steps.edges[index : index + 2].clip(segment.low, segment.high).tolist()
            ends.append((end, (low, high)))
    return ends


def covered_by_wanted_points(sweeps: Sequence[Sweep], mask: Mask, segment: Segment) -> list[Range]:
    """A point in the wanted band covers the mask beside it, but is not held to it."""
    return [part for s in sweeps if s.has_upper_bound(mask) for _, part in _wanted_ends(s, mask, segment)]


def _in_segment(sweep: Sweep, mask: Mask, segment: Segment) -> Steps:
    steps = sweep.bins.steps.within(segment.low, segment.high)
    for end, (low, high) in _wanted_ends(sweep, mask, segment):
        # The next point still sees a sliver. Anything wider went unseen, and must not lower other ceilings.
        steps = Steps(steps.edges, steps.levels.copy())
        steps.levels[end] = -np.inf if high - low <= segment.bandwidth else np.nan
    return steps


def _point_floors(sweep: Sweep, mask: Mask, segment: Segment, only: Steps | None = None) -> list[Floors]:
    """The lower bound that each point gives by itself. With `only`, leave out the points in the gaps of `only`."""
    offset, upper = sweep.offsets(mask, segment)
    if offset is None:
        return []
    low = segment.low + (-EDGE if segment.span.holds(segment.low) else EDGE)
    high = segment.high + (EDGE if segment.span.holds(segment.high) else -EDGE)
    points = slice(*np.searchsorted(sweep.bins.frequencies, (low, high)))
    frequencies, levels = sweep.bins.frequencies[points], sweep.bins.steps.levels[points] + offset
    if only:
        levels[np.isnan(only.sample(np.clip(frequencies, segment.low + EDGE, segment.high - EDGE)))] = np.nan
    across_edge = may_be_across_an_edge(sweep, frequencies, levels - offset, mask, segment)
    parts = [(frequencies, levels, False)]
    if across_edge.any():
        parts = [(frequencies, np.where(across_edge, np.nan, levels), False)]
        parts += [(frequencies[first:stop], levels[first:stop], True) for first, stop in runs_of(across_edge)]
    floors = []
    for places, own, is_across_edge in parts:
        if (top := np.fmax.reduce(own, initial=-np.inf)) > -np.inf:
            highest = Point(float(top), float(places[np.argmax(own == top)]), sweep)
            slack = upper - offset if sweep.suits(mask) else 0.0
            floors.append(Floors(places, own, highest, slack=slack, across_edge=is_across_edge))
    return floors


def _ceiling(
    steps: Steps, sweeps: Sequence[Sweep], segment: Segment, covers: bool = True, windowed: bool = False
) -> list[Ceiling]:
    """The steps as a list of one ceiling, or of none if they are all gaps."""
    if np.isnan(top := steps.highest()):
        return []
    first = sweeps[0]
    ceiling = Ceiling(
        low=float(steps.edges[0]),
        high=float(steps.edges[-1]),
        level=top,
        source=first,
        setting=first.setting,
        labels=first.labels.union(*(sweep.labels for sweep in sweeps)),
        covers=covers,
        steps=steps,
        locate=partial(_strongest_point, sweeps, segment, windowed),
        windowed=windowed,
        noise_floor=all(sweep.noise_floor for sweep in sweeps),
    )
    return [ceiling]


def _strongest_point(
    sweeps: Sequence[Sweep], segment: Segment, windowed: bool, centre: float
) -> tuple[float, Measurement]:
    """The highest point of the bin or the window at `centre`, and the sweep that holds it."""
    best: tuple[float, float, Measurement] = (-np.inf, centre, sweeps[0])
    for sweep in sweeps:
        reach = segment.bandwidth + sweep.bins.step if windowed else 2 * EDGE
        bins = sweep.bins.steps.overlap(max(centre - reach, segment.low), min(centre + reach, segment.high))
        frequencies, levels = sweep.bins.frequencies[bins], sweep.bins.steps.levels[bins]
        levels = np.nan_to_num(levels, nan=-np.inf)
        if windowed:  # a point beyond the edge may be the wanted signal
            levels[(frequencies < segment.low) | (frequencies > segment.high)] = -np.inf
        if len(levels) and levels.max() > best[0]:
            best = levels.max(), float(frequencies[levels.argmax()]), sweep
    return best[1:]


def _windowed_bounds(
    parts: list[tuple[Sweep, Steps]], mask: Mask, segment: Segment
) -> tuple[list[Ceiling], list[Floors]]:
    """Join sweeps of one setting, and sum them in a sliding window."""
    sweeps = [sweep for sweep, _ in parts]
    rbw, width = sweeps[0].rbw, segment.bandwidth
    has_lower_bound = any(sweep.offsets(mask, segment)[0] is not None for sweep in sweeps)
    upper = highest_of([_shifted(steps, LOG_AVERAGING_ERROR * sweep.log_averaged) for sweep, steps in parts])
    lower = _proven_levels(parts, mask, segment)
    ceilings: list[Ceiling] = []
    floors = [f for sweep in sweeps for f in _point_floors(sweep, mask, segment) if f.across_edge] if lower else []

    # Stretches narrower than a window are left in `short`, and bounded point by point.
    short = _shifted(upper, decibels(width / rbw))
    runs = upper.runs()
    wide = runs[upper.edges[runs[:, 1]] - upper.edges[runs[:, 0]] >= width - EDGE]
    for first, stop in wide[:_MOST_STRETCHES]:
        short.levels[first:stop] = np.nan
        windows, exact = sliding_window(upper.part(first, stop), rbw, width)
        ceilings += _ceiling(windows, sweeps, segment, windowed=True)
        if has_lower_bound:
            if lower:
                windows, exact = sliding_window(lower.part(first, stop), rbw, width)
            top = int(windows.levels.argmax())
            frequency, source = _strongest_point(sweeps, segment, True, float(windows.edges[top]))
            highest = Point(float(windows.levels[top]), frequency, source)
            floors.append(Floors(windows.edges[1:-1], exact, highest, slack=LOG_AVERAGING_ERROR * source.log_averaged))
    if stretches := _ceiling(short, sweeps, segment):
        ceilings += stretches
        floors += [floor for sweep in sweeps for floor in _point_floors(sweep, mask, segment, only=short)]
    if upper.highest() > segment.limit:
        # With a step below the RBW, the window reads a lone point low. One that is over the limit must not pass.
        over = Steps(upper.edges, np.where(upper.levels > segment.limit, upper.levels, np.nan))
        ceilings += _ceiling(over, sweeps, segment, covers=False)
    return ceilings, floors


def _proven_levels(parts: list[tuple[Sweep, Steps]], mask: Mask, segment: Segment) -> Steps | None:
    """The joined levels that count for a lower bound; None if they are the same as for the upper bound."""
    unproven = [
        may_be_across_an_edge(sweep, steps.middles(), steps.levels, mask, segment)
        | (sweep.offsets(mask, segment)[0] is None)
        for sweep, steps in parts
    ]
    if not any(flags.any() for flags in unproven) and not any(sweep.log_averaged for sweep, _ in parts):
        return None
    drops = (np.where(flags, -np.inf, 0) for flags in unproven)
    return highest_of([Steps(s.edges, s.levels + drop) for (_, s), drop in zip(parts, drops, strict=True)])


def _shifted(steps: Steps, offset: float) -> Steps:
    return Steps(steps.edges, steps.levels + offset) if offset else steps


def with_end_level(ceiling: Ceiling, end: int, level: float) -> Ceiling:
    """A windowed ceiling with `level` over its first (0) or last (-1) half window."""
    assert ceiling.steps is not None
    levels = ceiling.steps.levels.copy()
    levels[end] = level
    return replace(ceiling, steps=Steps(ceiling.steps.edges, levels), level=max(ceiling.level, level))


def combined_steps(ceilings: Sequence[Ceiling], low: float, high: float) -> Steps:
    """The upper bound, bin by bin, over a range that all the ceilings span. At least one must have steps."""
    parts = [ceiling.steps.within(low, high) for ceiling in ceilings if ceiling.steps is not None]
    if len(ceilings) == 1 and ceilings[0].covers:
        return parts[0]
    edges = common_edges(parts, low, high)
    return Steps(edges, bound_at_each(ceilings, (edges[:-1] + edges[1:]) / 2))


def scan_bins(
    ceilings: Sequence[Ceiling], low: float, high: float, limit: float, omitted: bool
) -> tuple[float, list[Range], list[Range]]:
    """The frequency at which `combined_steps` is highest, its uncovered ranges, and its ranges over the limit."""
    edges, bound = combined_steps(ceilings, low, high)

    def ranges(flags: NDArray[np.bool_]) -> list[Range]:
        return [(start, stop) for start, stop in edges[runs_of(flags)].tolist()] if flags.any() else []

    worst = int(np.argmax(bound == np.fmax.reduce(bound, initial=-np.inf)))
    uncovered = [] if omitted else ranges(np.isnan(bound))
    return float(edges[worst] + edges[worst + 1]) / 2, uncovered, ranges(bound > limit)


def bound_at_each(ceilings: Sequence[Ceiling], frequencies: Array) -> Array:
    """As `envelope.bound_at`, for many frequencies."""
    nothing = np.full(len(frequencies), np.nan)
    highest: dict[Setting, Array] = {}
    covered: dict[tuple[Labels, Setting], NDArray[np.bool_]] = {}
    for ceiling in ceilings:
        levels = ceiling.level if ceiling.steps is None else ceiling.steps.sample(frequencies)
        highest[ceiling.setting] = np.fmax(highest.get(ceiling.setting, nothing), levels)
        if ceiling.covers:
            key = ceiling.labels, ceiling.setting
            covered[key] = covered.get(key, np.zeros(len(frequencies), dtype=bool)) | ~np.isnan(levels)
    bound = nothing
    for wanted in {labels for labels, _ in covered}:
        candidates = (np.where(where, highest[s], np.nan) for (labels, s), where in covered.items() if labels >= wanted)
        bound = np.fmax(bound, reduce(np.fmin, candidates))
    return bound


def summed_floors(ports: Sequence[tuple[Sequence[Point], Sequence[Floors]]]) -> tuple[float, float]:
    """The highest sum of the ports' lower bounds at one frequency, to the hertz, and that frequency."""
    columns = []
    for points, floors in ports:
        located = [point for point in points if point.frequency is not None]
        frequencies = np.concatenate([[p.frequency or 0.0 for p in located], *(f.frequencies for f in floors)])
        levels = np.concatenate([[p.level for p in located], *(f.levels for f in floors)])
        columns.append((np.round(frequencies), levels))
    grid = np.unique(np.concatenate([[0.0], *(frequencies for frequencies, _ in columns)]))
    total = np.zeros(len(grid))
    for frequencies, levels in columns:
        highest = np.full(len(grid), -np.inf)
        np.fmax.at(highest, np.searchsorted(grid, frequencies), levels)
        total += 10 ** (highest / 10)
    return decibels(float(total.max())), float(grid[total.argmax()])
