"""The carrier in a sweep is held against the declared channels, power and bandwidth."""

from itertools import pairwise

import pytest

from tests.support import check, reading, sweep
from tests.support.laboratory import export, search, signal
from tests.support.radios import channel, radio

pytestmark = pytest.mark.usefixtures("here")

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
        (-2.1, -30, {}, {"carrier-under-power"}),
        (-1.9, -30, {}, set()),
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


FAULTS = [
    ({}, set()),
    ({"level": -70}, {"no-carrier"}),
    ({"level": 10}, {"power-contradicted"}),
    ({"level": -15, "spur": -40}, {"carrier-under-power"}),
    ({"width": 46}, {"carrier-wider"}),
]


@pytest.mark.parametrize("at", [2400, 2434, 2442, 2450.5, 2483.5])
@pytest.mark.parametrize(("keys", "expected"), FAULTS)
def test_splitting_a_sweep_changes_nothing(at, keys, expected):
    assert doubts(*split(rows(2442, **keys), at), centres=[2442]) == expected


def in_pieces(made, *cuts, **keys):
    edges = [0, *cuts, 1e6]
    return [export([row for row in made if low <= row[0] / 1e6 <= high], **keys) for low, high in pairwise(edges)]


def band_by_band(made, **keys):
    """The band itself in steps of 0.5 MHz, and each side in steps of 1 MHz."""
    return in_pieces([row for row in made if 2400e6 <= row[0] <= 2484e6 or row[0] % 1e6 == 0], 2400, 2484, **keys)


@pytest.mark.parametrize("cuts", [(2436, 2448), (2435, 2440, 2444, 2449), (2400, 2438, 2446)])
@pytest.mark.parametrize(("keys", "expected"), FAULTS)
def test_several_cuts_inside_the_carrier_change_nothing(cuts, keys, expected):
    assert doubts(*in_pieces(rows(2442, **keys), *cuts), centres=[2442]) == expected


@pytest.mark.parametrize(("keys", "expected"), FAULTS)
def test_sweeps_taken_band_by_band_may_differ_in_step(keys, expected):
    assert doubts(*band_by_band(rows(2442, **keys)), centres=[2442]) == expected


@pytest.mark.parametrize(("sweeps", "expected"), [([2442], {"channels-unmeasured"}), ([2412, 2472], set())])
def test_the_sides_are_of_the_channel_that_the_band_shows(sweeps, expected):
    made = ([(hertz, level - each / 1e4) for hertz, level in rows(each)] for each in sweeps)
    assert doubts(*(entry for each in made for entry in band_by_band(each))) == expected


def test_a_maximum_hold_that_fills_most_of_its_file_is_no_floor():
    assert doubts(*band_by_band(rows(*range(2412, 2473, 5)))) == set()


def test_a_band_swept_with_more_attenuation_is_no_carrier():
    parts = sweep(2300, 2400, 0.5, -70), sweep(2400, 2484, 0.5, -50), sweep(2484, 2600, 0.5, -70)
    assert doubts(*map(export, parts), centres=[2442]) == {"no-carrier"}


@pytest.mark.parametrize(("centre", "expected"), [(2462, set()), (2460, set()), (2457, {"wrong-channel"})])
def test_a_wide_carrier_on_the_next_channel_contradicts_its_label(centre, expected):
    entries = export(rows(2422, width=36), channel="2422 MHz"), export(rows(centre, width=36), channel="2462 MHz")
    assert doubts(*entries, centres=range(2422, 2463, 5), width=36) == expected


@pytest.mark.parametrize(("second", "expected"), [([2442], {"channels-unmeasured"}), ([2412, 2472], set())])
def test_one_modes_edges_do_not_serve_another(second, expected):
    modes = (("slow", 6, [2412, 2472]), ("fast", 5, second))
    entries = (export(rows(each, level=level)) | {"mode": mode} for mode, level, own in modes for each in own)
    assert doubts(*entries) == expected


@pytest.mark.parametrize(("level", "expected"), [(-63.9, {"carrier-under-power"}), (-64.1, {"no-carrier"})])
def test_a_carrier_that_barely_leaves_the_floor_is_too_faint(level, expected):
    assert doubts(export(rows(2442, level=level)), centres=[2442]) == expected


@pytest.mark.parametrize(("spur", "expected"), [(-43.9, {"carrier-under-power"}), (-44.2, set())])
def test_a_faint_peak_trace_lacks_the_crest_too(spur, expected):
    # 10 dB under the mean and 8 dB of crest, against -26.02 dBm/MHz.
    assert doubts(search(rows(2442, level=-4, spur=spur)), centres=[2442]) == expected


@pytest.mark.parametrize(("level", "expected"), [(6, set()), (-4, {"carrier-under-power"})])
def test_a_burst_is_held_against_the_power_over_its_duty(level, expected):
    power = {"rated": "4 mW/MHz", "measured": ["0.4 mW/MHz"], "duty": "10 %"}
    declared = radio("ofdm", "4 mW/MHz", channel(2442, 17), power=power)
    report = check(declared | {"unwanted_emissions": [search(rows(2442, level=level, spur=-30)), *ELSEWHERE]})
    assert {doubt.code for result in report.results for doubt in result.doubts} == expected


HOPPER = {"centres": (2402, 2441, 2480), "width": None, "modulation": "fh", "power": "0.1 mW/MHz"}  # 8.9 dBm in all


@pytest.mark.parametrize(("level", "expected"), [(-10, set()), (-70, {"no-carrier"})])
def test_a_hopper_may_be_swept_band_by_band(level, expected):
    assert doubts(*band_by_band(rows(2441, width=79, level=level)), **HOPPER) == expected


@pytest.mark.parametrize(("level", "expected"), [(5, set()), (-15, {"carrier-under-power"})])
def test_a_stopped_hopper_shows_all_of_its_power(level, expected):
    made = (rows(each, width=0.5, level=level, spur=-35) for each in (2402, 2480))
    assert doubts(*map(export, made), **HOPPER) == expected


def test_ripple_on_a_stopped_hopper_is_no_hopping():
    rippled = rows(2440, 2441, 2442, width=0.1, level=5)
    assert doubts(search(rippled), **HOPPER) == {"channels-unmeasured"}
