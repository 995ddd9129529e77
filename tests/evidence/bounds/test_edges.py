import pytest

from tests.support import reading, sweep, template, trace, verdict
from tests.support.laboratory import clean, dock, export, search, status_of

pytestmark = pytest.mark.usefixtures("here")


def anchor(*entries):
    """At 2.7 GHz its peak limit steps from -79 up to -64 dBm/MHz."""
    quiet = reading("3 GHz", "26 GHz", "-95 dBm/MHz", detector="peak")
    return template("uwb-indoor", unwanted_emissions=[*entries, quiet])


@pytest.mark.parametrize(
    ("rows", "rbw", "status"),
    [
        # The bin of the point at 2695 MHz reaches 2705 MHz, where -70 dBm is allowed and -63 dBm is not.
        (sweep(15, 3015, 20, -95, {2695: -70}), "1 MHz", "incomplete"),
        (sweep(15, 3015, 20, -95, {2695: -63}), "1 MHz", "fail"),
        (sweep(15, 3015, 20, -95, {2675: -70}), "1 MHz", "fail"),
        (sweep(15, 3015, 20, -95, {2715: -70}), "1 MHz", "pass"),
        # A filter of 3 MHz sees over the edge too.
        (sweep(30, 3000, 1, -95, {2698: -65}), "3 MHz", "incomplete"),
        (sweep(30, 3000, 1, -95, {2690: -65}), "3 MHz", "fail"),
        (sweep(30, 3000, 1, -95, {2699: -70}), "1 MHz", "fail"),
    ],
)
def test_a_point_that_may_show_the_far_side_of_an_edge_cannot_fail(rows, rbw, status):
    assert verdict(anchor(trace("t.csv", rows, detector="peak", rbw=rbw)), "uwb.unwanted-peak").status == status


def test_only_another_sweep_clears_a_level_from_across_an_edge():
    wide = trace("wide.csv", sweep(30, 3000, 1, -95, {2698: -65}), detector="peak", rbw="3 MHz")
    fine = trace("fine.csv", sweep(2680, 2720, 1, -95), detector="peak")
    typed = reading("30 MHz", "3 GHz", "-95 dBm/MHz", detector="peak")
    assert verdict(anchor(wide, fine), "uwb.unwanted-peak").status == "pass"
    assert verdict(anchor(wide, typed), "uwb.unwanted-peak").status == "incomplete"


@pytest.mark.parametrize(("spur", "rbw", "status"), [(2226, 3, "incomplete"), (2232, 3, "fail"), (2226, 1, "fail")])
def test_a_wide_filter_at_the_edge_of_a_window_may_see_outside_the_band(spur, rbw, status):
    entry = trace("t.csv", sweep(2220, 3228, rbw, -90, {spur: -40}), rbw=f"{rbw} MHz", plane="eirp")
    assert verdict(template("satellite-if", leakage=[entry]), "satellite-if.leakage").status == status


# Sweeps


def band_by_band(low_stop=55620):
    """The skirt's floor is over the limit of its neighbour, and its first point stands on their edge."""
    sweeps = [search(sweep(30, low_stop, 10, -45)), search(sweep(55620, 57000, 10, -28))]
    return dock(*sweeps, without=["low", "skirt"])


def test_an_end_point_on_an_edge_is_left_to_the_sweep_on_the_other_side():
    assert clean(band_by_band()) == ("pass", 2)


def test_an_end_point_is_not_left_to_a_sweep_that_stops_short():
    assert status_of(band_by_band(low_stop=55000)) == "incomplete"


def test_rms_sweeps_with_different_floors_do_not_fail_at_their_edge():
    sweeps = [export(sweep(55000, 55620, 1, -45)), export(sweep(55620, 57000, 1, -28))]
    declaration = dock(*sweeps, reading("30 MHz", "55 GHz", "-45 dBm/MHz"), without=["low", "skirt"])
    assert clean(declaration) == ("pass", 2)
