"""A mode's rating line, as a certificate gives it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from compliance.base.fields import Declaration
from compliance.base.figures import Rating
from compliance.kinds.transmitter.model import Transmitter
from compliance.text import Text

_IN_GIGAHERTZ = 10e9  # certificates write frequencies from here up in GHz


def rating_of(declared: Mapping[str, Any], transmitter: Declaration, category: Text) -> Rating:
    """`declared` is the JSON of a valid mode."""
    assert isinstance(transmitter, Transmitter)
    frequencies = transmitter.frequencies
    written = [each for each in declared.get("channels") or () if isinstance(each, str)]
    is_range = len(frequencies) == 2 and len(written) == 1 and any(dash in written[0] for dash in "～〜~-–")
    return Rating(channel_plan(frequencies, is_range), (declared.get("power") or {}).get("rated"), category)


def channel_plan(frequencies: Sequence[float], is_range: bool = False) -> str:
    """Sorted frequencies in Hz, with three or more at even steps written as one plan.

    >>> channel_plan([2412e6, 2417e6, 2422e6, 2484e6])
    '2412～2422MHz(5MHz間隔3波), 2484MHz'
    """
    scale, unit = (1e9, "GHz") if frequencies and frequencies[0] >= _IN_GIGAHERTZ else (1e6, "MHz")
    plans = []
    for run in [frequencies] if is_range else _even_runs(frequencies):
        ends = "～".join(dict.fromkeys(f"{each / scale:.10g}" for each in (run[0], run[-1])))
        steps = f"({(run[1] - run[0]) / scale:.8g}{unit}間隔{len(run)}波)" if len(run) > 2 else ""
        plans.append(ends + unit + steps)
    return ", ".join(plans)


def _even_runs(frequencies: Sequence[float]) -> Iterator[Sequence[float]]:
    start = 0
    while start < len(frequencies):
        stop = start + 2
        while stop < len(frequencies) and _same_step(frequencies[stop - 2 : stop + 1]):
            stop += 1
        if stop == start + 2:
            stop = start + 1
        yield frequencies[start:stop]
        start = stop


def _same_step(three: Sequence[float]) -> bool:
    return abs(three[0] + three[2] - 2 * three[1]) < 1  # Hz
