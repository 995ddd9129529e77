"""The carrier in a sweep is held against the declared channels, power and bandwidth."""

import pytest

from tests.support import check, reading, sweep
from tests.support.laboratory import export, search, signal
from tests.support.radios import channel, radio

FLOOR = sweep(2300, 2600, 0.5, -70)
ELSEWHERE = [reading("30 MHz", "2300 MHz", "-50 dBm/MHz"), reading("2600 MHz", "12.5 GHz", "-50 dBm/MHz")]
THREE = (2412, 2442, 2472)
CODES = {"no-carrier", "wrong-channel", "reused-file", "channels-unmeasured", "power-contradicted", "peak-over-power"}
CODES |= {"carrier-under-power", "carrier-wider"}


def rows(*centres, width=17, level=6, spur=-70):
    made = [(hertz, spur if hertz == 2550e6 else floor) for hertz, floor in FLOOR]
    for centre in centres:
        made = signal(made, centre, width, level)
    return made


def doubts(*entries, centres=THREE, width=17, modulation="ofdm", power="4 mW/MHz", **changes):
    """Of a radio whose 4 mW/MHz is 6.02 dBm/MHz."""
    declared = radio(modulation, power, *(channel(each, width) for each in centres))
    declared |= {
        "unwanted_emissions": [*entries, *ELSEWHERE],
        "power": {"rated": power, "measured": [power]},
        **changes,
    }
    report = check(declared)
    assert not report.errors
    return {doubt.code for result in report.results for doubt in result.doubts} & CODES


def split(made, at, **keys):
    return [export([row for row in made if side * (row[0] - at * 1e6) >= 0], **keys) for side in (-1, 1)]


@pytest.mark.parametrize(
    ("sweeps", "expected"),
    [
        ([[2442]], {"channels-unmeasured"}),
        ([[2412], [2442]], {"channels-unmeasured"}),
        ([[2412], [2472]], set()),
        ([THREE], set()),
    ],
)
def test_a_sweep_serves_the_channels_that_it_shows(sweeps, expected):
    assert doubts(*(export(rows(*each)) for each in sweeps)) == expected


def test_a_maximum_hold_over_overlapping_channels_serves_them_all():
    every = range(2412, 2473, 5)
    assert doubts(search(rows(*every, level=15)), centres=every) == set()


def test_each_side_may_be_swept_on_its_nearest_channel():
    assert doubts(split(rows(2412), 2430)[0], split(rows(2472), 2455)[1]) == set()


def test_modes_may_be_names_of_channels():
    assert doubts(*(export(rows(each), mode=f"{each}") | {"mode": str(each)} for each in THREE)) == set()


@pytest.mark.parametrize(("centre", "expected"), [(2412, set()), (2413, set()), (2417, {"wrong-channel"})])
def test_a_label_is_held_against_the_carrier(centre, expected):
    entries = export(rows(centre), channel="2412 MHz"), export(rows(2472), channel="2472 MHz")
    assert doubts(*entries, centres=range(2412, 2473, 5)) == expected


def test_a_spur_in_a_sweep_that_stops_short_is_no_carrier():
    short = split(rows(2412, width=1, level=-35), 2430, channel="2472 MHz")[0]
    assert doubts(short, export(rows(2412), channel="2412 MHz"), export(rows(2472), channel="2472 MHz")) == set()


@pytest.mark.parametrize(("made", "expected"), [(rows(2412, 2472), set()), (rows()[:150], {"reused-file"})])
def test_one_file_serves_two_channels_only_if_it_shows_them(made, expected):
    assert doubts(*(export(made, channel=f"{each} MHz") for each in (2412, 2472))) == expected


@pytest.mark.parametrize(
    ("level", "spur", "keys", "expected"),
    [
        (-4.1, -30, {}, {"carrier-under-power"}),
        (-3.9, -30, {}, set()),
        (-4.1, -37, {}, set()),  # -26.9 dBm/MHz would still pass
        (-4.1, -30, {"notch": True}, set()),
        (-4.1, -30, {"duty": "50 %"}, set()),
        (-14, -47, {"correction": "20 dB"}, set()),
    ],
)
def test_a_faint_carrier_warns_where_the_difference_would_lose_a_pass(level, spur, keys, expected):
    assert doubts(export(rows(2442, level=level, spur=spur), **keys), centres=[2442]) == expected


def test_the_cross_polarised_carrier_may_be_faint():
    sides = (export(rows(2442, level=level, spur=-35), polarisation=side) for side, level in (("h", 6), ("v", -15)))
    assert doubts(*sides, centres=[2442]) == set()


@pytest.mark.parametrize(("level", "expected"), [(18, set()), (18.1, {"peak-over-power"})])
def test_peaks_lie_at_most_12_db_over_the_power(level, expected):
    assert doubts(search(rows(2442, level=level)), centres=[2442]) == expected


@pytest.mark.parametrize(("level", "expected"), [(9, set()), (22, {"peak-over-power"})])
def test_a_hoppers_highest_point_is_held_against_its_total_power(level, expected):
    hopping = search(rows(2441, width=79, level=level))  # 0.1 mW/MHz over 78 MHz is 8.9 dBm
    assert doubts(hopping, centres=(2402, 2441, 2480), width=1, modulation="fh", power="0.1 mW/MHz") == expected


@pytest.mark.parametrize(
    ("typed", "width", "expected"), [(26, 44, {"carrier-wider"}), (28, 44, set()), (10, 19, set())]
)
def test_a_wide_carrier_warns_where_its_width_would_lose_a_pass(typed, width, expected):
    assert doubts(export(rows(2442, width=width)), centres=[2442], width=typed) == expected


@pytest.mark.parametrize("at", [2400, 2434, 2442, 2450.5, 2483.5])
@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({}, set()),
        ({"level": -70}, {"no-carrier"}),
        ({"level": 10}, {"power-contradicted"}),
        ({"level": -15, "spur": -40}, {"carrier-under-power"}),
        ({"width": 46}, {"carrier-wider"}),
    ],
)
def test_splitting_a_sweep_changes_nothing(at, keys, expected):
    assert doubts(*split(rows(2442, **keys), at), centres=[2442]) == expected
