"""The forms that a probe takes, and the list that they add to."""

import math
from collections.abc import Callable
from typing import NamedTuple

from pytest import approx

from tests.support import changed, check, reading, results, verdict
from tests.support.stations import db


class Probe(NamedTuple):
    pack: str
    rule: str
    edition: str
    run: Callable  # takes the checker


PROBES = []
BOTH = ("ordinance", "report")
ENACTED = ("ordinance",)


def probe(pack, rule, editions):
    def register(run):
        PROBES.extend(Probe(pack, rule, edition, run) for edition in editions)

    return register


def expect(rule, declaration, status, margin=None, editions=BOTH, **details):
    """The status of a rule's deciding result, or "invalid" for the whole declaration."""

    @probe(declaration.get("category", declaration["kind"]), rule, editions)
    def _(checker):
        if status == "invalid":
            assert check(declaration, checker).status == "invalid"
            return
        result = verdict(declaration, rule, checker=checker)
        assert result.status == status
        if margin is not None:
            assert result.margin.value == approx(margin, abs=1e-4)
        assert {key: result.details[key].value for key in details} == approx(details, abs=1e-3)


def limit(rule, base, path, at, beyond, editions=BOTH):
    """With `at` as the value of `path` (keys joined by `__`), `base` passes with no margin; with `beyond` it fails."""
    expect(rule, changed(base, **{path: at}), "pass", 0, editions)
    expect(rule, changed(base, **{path: beyond}), "fail", None, editions)


def choices(rule, base, feature, passing, failing, editions=BOTH):
    for status, values in (("pass", passing), ("fail", failing), ("incomplete", [None])):
        for value in values:
            expect(rule, changed(base, **{f"features__{feature}": value}), status, None, editions)


def on_channel(base, centre, width):
    return changed(base, channels=[{"frequency": f"{centre:.3f} MHz", "occupied_bandwidth": f"{width} MHz"}])


def band(rule, base, low, high, brackets, editions=BOTH, width=500):
    """In MHz. A channel stands on each edge, and 1 kHz to either side of it."""
    for edge, inward, included in ((low, 1, brackets[0] == "["), (high, -1, brackets[1] == "]")):
        for shift, status in ((0, "pass" if included else "fail"), (0.001, "pass"), (-0.001, "fail")):
            expect(rule, on_channel(base, edge + inward * (width / 2 + shift), width), status, shift, editions)


def mask(rule, base, key, rows, owner, *, gain=0, per="MHz", cover=None, editions=BOTH, **keys):  # noqa: C901
    """Rows are (low MHz, high MHz, dBm). `owner` says which row holds a shared edge: "[" the upper, "]" the lower.
    Where the rows differ, it is a list of each row's brackets.

    `gain` is what the antenna adds to a port level, and `cover` the range that evidence must span.
    """
    pack = base.get("category", base["kind"])
    first, last = cover or (rows[0][0], rows[-1][1])
    widths = per if isinstance(per, list) else [per] * len(rows)

    def entry(index, excess=0, **more):
        low, high, level = rows[index]
        ends = more.pop("ends", (max(low, first), min(high, last)))
        return reading(
            *(f"{end:.6f} MHz" for end in ends), f"{level - gain + excess!r} dBm/{widths[index]}", **keys, **more
        )

    def judged(entries, checker):
        return results(changed(base, **{key: entries}), rule, checker=checker)

    at_the_limits = [entry(index) for index in range(len(rows))]

    @probe(pack, rule, editions)
    def _levels(checker):
        assert [(r.status, r.margin.value) for r in judged(at_the_limits, checker)] == [("pass", 0)] * len(rows)
        over = [entry(index, 0.01) for index in range(len(rows))]
        assert [(r.status, round(r.margin.value, 6)) for r in judged(over, checker)] == [("fail", -0.01)] * len(rows)

    @probe(pack, rule, editions)
    def _coverage(checker):
        for index, (low, high, _) in enumerate(rows):
            low, high = max(low, first), min(high, last)
            for ends in ((low + 0.001, high), (low, high - 0.001)):
                entries = [*at_the_limits[:index], entry(index, ends=ends), *at_the_limits[index + 1 :]]
                assert [r.status == "incomplete" for r in judged(entries, checker)] == [
                    i == index for i in range(len(rows))
                ]

    def holder(frequency):
        for index, (low, high, _) in enumerate(rows):
            own = owner[index] if isinstance(owner, list) else owner
            if low < frequency < high or (frequency == low and "[" in own) or (frequency == high and "]" in own):
                return [index]
        return []

    @probe(pack, rule, editions)
    def _edges(checker):
        for edge in sorted({end for row in rows for end in row[:2] if 0 < end < math.inf}):
            for frequency in (edge - 0.001, edge, edge + 0.001):
                spur = entry(0, 150, ends=(edge - 1, edge + 1), frequency=f"{frequency:.6f} MHz")
                assert [i for i, r in enumerate(judged([spur], checker)) if r.status == "fail"] == holder(frequency)


def mask_60(top):
    return [(0, 55_620, -30), (55_620, 57_000, -26), (top, 67_500, -26), (67_500, math.inf, -30)]


RECEIVER = [(0, 1000, db(4e-6)), (1000, math.inf, db(20e-6))]


def radiated_between(base, low, high, top):
    """Receiver evidence that is radiated, without a gain of its own, from low to high MHz."""
    middle = reading(f"{low} MHz", f"{high} MHz", "-100 dBm/MHz", plane="eirp")
    sides = [reading("30 MHz", f"{low} MHz", "-100 dBm/MHz"), reading(f"{high} MHz", top, "-100 dBm/MHz")]
    return changed(base, receiver_emissions=[middle, *sides])


def gain_known(rule, base, low, high, top, editions=BOTH):
    for lower, higher, status in ((0, 0, "pass"), (0.001, 0, "incomplete"), (0, 0.001, "incomplete")):
        expect(rule, radiated_between(base, low - lower, high + higher, top), status, None, editions)


def bandwidth_method(rule, base, centre, step=1):
    """A flat signal of 1,000 steps, each `step` MHz, with both ends of the trace `drop` dB down."""

    def measured(checker, drop, shoulder=-200, **keys):
        rows = [(-502, -drop), (-501, shoulder), *((n, 0) for n in range(-500, 500)), (500, shoulder), (501, -drop)]
        with open("signal.csv", "w") as file:
            file.writelines(["MHz,dBm\n", *(f"{centre + offset * step:.6f},{level}\n" for offset, level in rows)])
        channel = {"frequency": f"{centre} MHz", "spectrum": {"file": "signal.csv", "rbw": f"{step} MHz", **keys}}
        return verdict(changed(base, channels=[channel]), rule, checker=checker)

    @probe(base["category"], rule, ENACTED)
    def _(checker):
        assert measured(checker, 200).value.value == approx(990 * step, abs=1e-3 * step)
        assert [measured(checker, drop).status for drop in (15, 14.99)] == ["pass", "incomplete"]
        if centre > 57_000:
            widths = [measured(checker, 40, shoulder, method="23dB").value.value for shoulder in (-23, -23.01)]
            assert widths == [1001, 999]
            assert [measured(checker, drop, method="23dB").status for drop in (23.01, 23)] == ["pass", "incomplete"]


def tolerance(rule, base, editions):
    base = changed(base, power__rated="10 mW")
    limit(rule, base, "power__measured", ["15 mW"], ["15.001 mW"], editions)
    limit(rule, base, "power__measured", ["3 mW"], ["2.999 mW"], editions)


def exposure(rule, base, gigahertz, editions, spread):
    """`spread` is the rated power that fills the averaging area to the limit, and one just over it."""
    worn = changed(base, exposure={"distance": "0 m"}, antennas=[{"gain": "0 dBi"}])
    for rated, status in zip(spread, ("pass", "incomplete"), strict=True):
        expect(rule, changed(worn, power={"rated": rated}), status, None, ENACTED)
    for distance, allowed, where in (("20.001 cm", 1, editions), ("20 cm", 2, ENACTED), ("20 cm", 1, editions[1:])):
        near = changed(base, exposure={"distance": distance})
        limit(rule, near, "exposure__measured", f"{allowed} mW/cm2", f"{allowed + 0.001} mW/cm2", where)
    # At 10 dBi, this side gives an aperture efficiency of 0.25.
    side = math.sqrt(10 / (4 * math.pi * 0.25)) * 0.299792458 / gigahertz
    for scale, credited in ((0.9999, True), (1.0001, False)):
        antenna = {"gain": "10 dBi", "aperture": f"{side * scale!r} m"}

        @probe(base["category"], rule, editions)
        def _(checker, antenna=antenna, credited=credited):
            touching = changed(base, antennas=[antenna], exposure={"distance": "0 m"})
            notes = verdict(touching, rule, checker=checker).notes
            assert any("too large" in note for note in notes) != credited


def nearest_test_distance(rule, base, low, high):
    """A 1 m aperture has its far field beyond 3 m."""
    for distance, status in (("3 m", "pass"), ("2.999 m", "incomplete")):
        near = reading(low, high, "-30 dBuV/m/MHz", distance=distance, gain="0 dBi")
        radio = changed(base, antennas__0__aperture="1 m", receiver_emissions=[near, *base["receiver_emissions"]])
        expect(rule, radio, status, None, ENACTED)
