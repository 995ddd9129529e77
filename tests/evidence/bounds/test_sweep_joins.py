import pytest

from tests.support import outcome, reading, sweep, trace
from tests.support.laboratory import booster

pytestmark = pytest.mark.usefixtures("here")


def test_a_window_across_a_join_holds_both_sides():
    rest = reading("2600 MHz", "3300 MHz", "-52 dBm/33.7561MHz")
    for level, expected in ((-90, ("pass", 2.88)), (-67, ("incomplete", None))):  # -67 dBm/MHz is -51.7 in a window
        assert outcome(booster(trace("t.csv", sweep(2200, 2600, 1, level)), rest), "satellite-if.leakage") == expected


def test_a_window_across_two_joins_holds_all_three_parts():
    below = trace("a.csv", sweep(2200, 2700, 1, -120, {2700: -53}))
    above = trace("b.csv", sweep(2731, 3250, 1, -120, {2731: -53}))
    middle = trace("c.csv", sweep(2700.75, 2730.25, 0.5, -71.3), rbw="500 kHz")  # -53.5 dBm in all
    assert outcome(booster(below, middle, above), "satellite-if.leakage") == ("incomplete", None)
