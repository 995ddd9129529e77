from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from compliance.engine.report import STATUSES
from compliance.evidence.bounds.steps import Steps, sliding_window, thinned
from tests.support import reading, template, trace, verdict

pytestmark = pytest.mark.usefixtures("here")


START, STOP = 2220, 3228  # MHz, a little more than the band
seeds = st.integers(0, 2**32)
detectors = st.sampled_from(["rms", "peak", "average", "sample"])


def random_rows(seed, step, low=START, high=STOP, around=-72):
    chance = np.random.default_rng(seed)
    frequencies = np.arange(low, high + 1, step)
    levels = chance.normal(around, 3, len(frequencies))
    levels[chance.integers(len(levels))] += chance.uniform(0, 25)
    return [(int(f) * 10**6, round(float(level), 2)) for f, level in zip(frequencies, levels, strict=True)]


@st.composite
def evidence(draw):
    """Pieces that cover the band, and perhaps overlap: (rows or None, entry keys)."""
    cuts = sorted(draw(st.sets(st.integers(1, 20), max_size=3)))
    pieces = []
    for low, high in pairwise([START, *(START + 48 * cut for cut in cuts), STOP]):
        low -= draw(st.sampled_from([0, 0, 24]))
        keys = {"detector": draw(detectors), "noise_floor": draw(st.sampled_from([False, False, True]))}
        if draw(st.booleans()):
            level = f"{draw(st.integers(-75, -45))} dBm/{draw(st.sampled_from(['1', '33.7561', '50']))}MHz"
            pieces.append((None, reading(f"{low} MHz", f"{high} MHz", level, **keys)))
        else:
            rows = random_rows(draw(seeds), draw(st.sampled_from([2, 4])), low, high)
            pieces.append((rows, keys | {"rbw": draw(st.sampled_from(["2 MHz", "4 MHz"]))}))
    return pieces


def judged(pieces):
    entries = [trace(f"{n}.csv", rows, **keys) if rows else keys for n, (rows, keys) in enumerate(pieces)]
    result = verdict(template("satellite-if", leakage=entries), "satellite-if.leakage")
    return result.status, result.margin and result.margin.value


@given(evidence(), st.data(), st.floats(0.01, 20))
def test_raising_a_level_never_improves_a_margin(pieces, data, rise):
    status, margin = judged(pieces)
    index = data.draw(st.integers(0, len(pieces) - 1))
    rows, keys = pieces[index]
    if rows:
        row = data.draw(st.integers(0, len(rows) - 1))
        rows[row] = rows[row][0], rows[row][1] + rise
    else:
        level, unit = keys["level"].split()
        keys["level"] = f"{float(level) + rise} {unit}"
    raised_status, raised_margin = judged(pieces)
    assert STATUSES.index(raised_status) >= STATUSES.index(status)
    assert None in (margin, raised_margin) or raised_margin <= margin + 1e-9


@given(seeds, detectors, st.integers(5, 490), st.integers(3, 40), st.booleans())
def test_a_hole_is_always_found(seed, detector, start, length, split):
    rows, keys = random_rows(seed, 2, around=-110), {"detector": detector, "rbw": "2 MHz"}
    assert judged([(rows, keys)])[0] == "pass"
    before, after = rows[:start], rows[min(start + length, len(rows) - 2) :]
    assert judged([(before, keys), (after, keys)] if split else [(before + after, keys)])[0] == "incomplete"


@given(st.integers(2225, 3220), st.floats(0.001, 3))
def test_a_hole_between_readings_is_always_found(start, length):
    bands = (("2 GHz", f"{start} MHz"), (f"{start + length} MHz", "4 GHz"))
    assert judged([(None, reading(*band, "-99 dBm/MHz")) for band in bands])[0] == "incomplete"


@given(evidence(), st.randoms())
def test_the_order_of_entries_changes_nothing(pieces, chance):
    assert judged(chance.sample(pieces, len(pieces))) == approx(judged(pieces), abs=1e-9)


@given(
    seeds,
    detectors,
    st.sampled_from(["2 MHz", "3 MHz", "40 MHz"]),
    st.sets(st.integers(1, 250), max_size=4),
    st.integers(0, 9),
)
def test_splitting_a_sweep_into_files_changes_nothing(seed, detector, rbw, cuts, overlap):
    rows, keys = random_rows(seed, 2), {"detector": detector, "rbw": rbw}
    parts = [(rows[2 * first : 2 * stop + overlap], keys) for first, stop in pairwise([0, *sorted(cuts), len(rows)])]
    assert judged(parts) == approx(judged([(rows, keys)]), abs=1e-9)


def test_files_with_rounded_frequencies_still_abut():
    rows = [(round(2220e6 + n * 1008e6 / 701), -90) for n in range(702)]
    keys = {"rbw": "2 MHz"}
    assert {judged([(rows[:cut], keys), (rows[cut:], keys)])[0] for cut in range(300, 310)} == {"pass"}


@given(seeds, st.integers(2, 40), st.integers(1, 200))
def test_the_window_agrees_with_a_brute_force_sum(seed, bins, width):
    chance = np.random.default_rng(seed)
    widths = chance.integers(1, 9, bins)
    levels = chance.uniform(-90, -40, bins)
    width = min(width, int(widths.sum()))
    windows, _ = sliding_window(Steps(np.concatenate(([0.0], np.cumsum(widths))), levels), rbw=10, width=width)
    per_hertz = np.repeat(10 ** (levels / 10) / 10, widths)
    sums = [10 * np.log10(per_hertz[start : start + width].sum()) for start in range(len(per_hertz) - width + 1)]
    assert windows.highest() == approx(max(sums), abs=1e-6)
    assert all(windows.at(start + width / 2) >= level - 1e-6 for start, level in enumerate(sums))


@given(seeds)
def test_a_whole_check_agrees_with_a_brute_force_sum(seed):
    rows = random_rows(seed, 2)
    lows, power = np.array([(f / 1e6 - 1, 10 ** (level / 10) / 3) for f, level in rows]).T
    starts = np.clip(np.concatenate((lows, lows - 33.7561)), 2224.41, 3223.25 - 33.7561)[:, None]
    inside = np.clip(np.minimum(lows + 2, starts + 33.7561) - np.maximum(lows, starts), 0, None)
    status, margin = judged([(rows, {"rbw": "3 MHz"})])
    if status == "incomplete":
        assert max(level for _, level in rows) > -49.1
    else:
        assert margin == approx(-49.1 - 10 * np.log10((inside * power).sum(axis=1).max()))


def test_thinning_keeps_a_single_peak():
    levels = np.full(100_000, -90.0)
    levels[54_321] = -20
    columns = thinned(Steps(np.arange(100_001.0), levels), range(0, 100_001, 500))
    assert columns == [-20 if column == 108 else -90 for column in range(200)]
