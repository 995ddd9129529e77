"""What must hold of any evidence, tried on seeded spectra."""

import math
import random

import pytest

from tests.support import reading, results, sweep
from tests.support.laboratory import LEAKAGE, UNWANTED, booster, dock, export, marker, search
from tests.support.slow import seeds

pytestmark = pytest.mark.usefixtures("here")


def spectrum(rng, span, rbw, floor, tops, places):
    """Rows of lines over a floor, as a Gaussian filter shows them at a step of half its width."""
    lines = [(rng.choice(places) + rng.uniform(-1, 1), rng.uniform(*tops)) for _ in range(3)]

    def level(mhz):
        shown = sum(10 ** (top / 10 - 1.204 * min(((mhz - at) / rbw) ** 2, 99)) for at, top in lines)
        return round(10 * math.log10(10 ** (floor / 10) + shown) + rng.uniform(-0.3, 0.3), 2)

    return [(hertz, level(hertz / 1e6)) for hertz, _ in sweep(*span, rbw / 2, floor)]


def leakage(rng):
    """A limit per 33.7561 MHz, so always in a sliding window."""
    rows = spectrum(rng, (2220, 3228), 1, rng.uniform(-90, -70), (-60, -49), range(2500, 2650))
    options = {"edition": rng.choice(["ordinance", "report"])}
    return rows, 1, {"plane": "eirp"}, lambda entries: results(booster(*entries), LEAKAGE, **options)


def skirt(rng):
    """Across the step from -30 to -26 dBm/MHz at 55.62 GHz."""
    rbw = rng.choice([1, 0.25])
    rows = spectrum(rng, (55600, 55640), rbw, -60, (-36, -26), [55610, 55619, 55621, 55621, 55630])
    around = [reading("30 MHz", "55.6 GHz", "-60 dBm/MHz"), reading("55.64 GHz", "57 GHz", "-60 dBm/MHz")]
    return rows, rbw, {}, lambda entries: results(dock(*entries, *around, without=["low", "skirt"]), UNWANTED)


def summary(found):
    return [(each.status, each.margin and round(each.margin.value, 3), [d.code for d in each.doubts]) for each in found]


@pytest.mark.parametrize("seed", seeds(60, quick=8))
@pytest.mark.parametrize("bench", [leakage, skirt])
def test_more_evidence_that_agrees_never_spoils_a_pass(bench, seed):
    rng = random.Random(seed)
    rows, rbw, keys, judged = bench(rng)
    whole = export(rows, rbw=rbw, **keys)
    strongest = sorted(range(len(rows)), key=lambda index: -rows[index][1])
    top = rng.choice(strongest[:4])
    zoom = rows[max(top - rng.randint(3, 40), 0) : top + rng.randint(3, 40)]
    spots = [
        marker(rows[index][0] / 1e6, 0, **keys) | {"level": f"{rows[index][1]} dBm", "rbw": f"{rbw} MHz"}
        for index in (*strongest[:3], rng.randrange(len(rows)))
    ]
    peaks = search([(hertz, level + 6) for hertz, level in rows], rbw, **keys)
    before = summary(judged([whole]))
    for more in (spots, [export(zoom, rbw=rbw, **keys)], [peaks], [peaks, *spots]):
        for (status, _, doubts), (after, _, later) in zip(before, summary(judged([whole, *more])), strict=True):
            assert (after, later) == (status, doubts) if status == "pass" else after != "pass"


@pytest.mark.parametrize("seed", seeds(60, quick=8))
@pytest.mark.parametrize("bench", [leakage, skirt])
def test_splitting_a_trace_changes_nothing(bench, seed):
    rng = random.Random(seed)
    rows, rbw, keys, judged = bench(rng)
    top = max(range(len(rows)), key=lambda index: rows[index][1])
    before = summary(judged([export(rows, rbw=rbw, **keys)]))
    for cut in (top, top + 1, rng.randrange(len(rows))):
        cut = min(max(cut, 5), len(rows) - 5)
        parts = rows[: cut + rng.randint(0, 2)], rows[cut:]
        assert summary(judged([export(part, rbw=rbw, **keys) for part in parts])) == before
