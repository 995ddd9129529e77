import pytest

from tests.support import error, reading, sweep
from tests.support.laboratory import (
    TWO_PORTS,
    bare_dock,
    clean,
    dock,
    dock_around,
    found_by_search,
    labelled,
    marker,
    quiet,
    search,
    status_of,
)

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.parametrize(("level", "expected"), [(-30, ("pass", 0)), (-33, ("pass", 3)), (-29.9, ("fail", -0.1))])
def test_a_zero_span_reading_settles_a_peak_search(level, expected):
    assert clean(dock(found_by_search(30240), marker(30243, level), without=["low"])) == expected


def test_a_reading_settles_only_the_emission_at_its_frequency():
    both = found_by_search(20160, 30240)
    assert status_of(dock(both, marker(30240, -35), without=["low"])) == "incomplete"
    assert status_of(dock(found_by_search(30240), marker(30340, -35), without=["low"])) == "incomplete"
    assert clean(dock(both, marker(30240, -35), marker(20160, -34), without=["low"])) == ("pass", 4)


def test_a_reading_settles_every_bin_that_its_emission_fills():
    rows = sweep(30, 55620, 10, -50, {30230: -28, 30240: -25, 30250: -27})
    assert clean(dock(search(rows), marker(30240, -35), without=["low"])) == ("pass", 5)


def test_a_reading_without_a_band_covers_nothing():
    assert status_of(dock(marker(30240, -50), without=["low"])) == "incomplete"


def test_a_reading_needs_a_band_or_a_frequency():
    assert error(dock({"level": "-50 dBm/MHz"}))[0].startswith("/unwanted_emissions/0")


@pytest.mark.parametrize(
    ("label", "expected"), [({"mode": "a"}, "pass"), ({"mode": "b"}, "incomplete"), ({}, "incomplete")]
)
@pytest.mark.parametrize("again", [marker(30240, -35), reading("30.2 GHz", "30.3 GHz", "-35 dBm/MHz")])
def test_only_the_same_mode_settles_a_labelled_entry(again, label, expected):
    labelled_search = found_by_search(30240) | {"mode": "a"}
    other = [reading("30 MHz", "55.62 GHz", "-40 dBm/MHz", mode="b")]
    assert status_of(dock(labelled_search, again | label, *other, without=["low"])) == expected


@pytest.mark.parametrize(("port", "expected"), [("A", "pass"), ("B", "incomplete")])
def test_only_the_same_port_settles_a_labelled_entry(port, expected):
    entries = [found_by_search(30240, port="A"), *labelled(quiet("low"), port="A"), *labelled(quiet(), port="B")]
    assert status_of(bare_dock(*entries, marker(30240, -35, port=port), **TWO_PORTS)) == expected


@pytest.mark.parametrize(("frequency", "expected"), [(30240, "pass"), (30240.5, "incomplete")])
def test_a_reading_on_the_slope_of_a_line_is_raised_to_its_top(frequency, expected):
    rows = sweep(30200, 30280, 0.5, -50, {30239.5: -28, 30240: -25, 30240.5: -28})
    assert status_of(dock_around(search(rows), marker(frequency, -32))) == expected
