"""Ranges of frequency, in Hz."""

from collections.abc import Sequence

Range = tuple[float, float]

# Ranges that share less than this only touch.
EDGE = 1e-3


def overlap(first: Range, second: Range) -> bool:
    return min(first[1], second[1]) - max(first[0], second[0]) > EDGE


def without(ranges: Sequence[Range], hole: Range) -> list[Range]:
    parts = (part for low, high in ranges for part in ((low, min(high, hole[0])), (max(low, hole[1]), high)))
    return [(low, high) for low, high in parts if high - low > EDGE]


def extend(ranges: list[Range], more: Sequence[Range]) -> None:
    """Add rising ranges, joining those that touch."""
    for low, high in more:
        if ranges and low - ranges[-1][1] <= EDGE:
            ranges[-1] = ranges[-1][0], max(high, ranges[-1][1])
        else:
            ranges.append((low, high))
