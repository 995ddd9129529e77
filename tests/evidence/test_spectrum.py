import pytest
from pytest import approx

from tests.support import outcome, sweep, template, trace, verdict

pytestmark = pytest.mark.usefixtures("here")


def with_spectrum(name, file="s.csv", **keys):
    frequency = "60 GHz" if name == "60ghz-data" else "8 GHz"
    return template(name, channels=[{"frequency": frequency, "spectrum": {"file": file, "rbw": "1 MHz", **keys}}])


def test_the_band_rule_checks_the_edges_in_the_trace():
    rows = sweep(56_000, 56_899, 1, -200) + sweep(56_900, 60_899, 1, 0) + sweep(60_900, 61_000, 1, -200)
    trace("s.csv", rows)
    assert outcome(with_spectrum("60ghz-data"), "60ghz.band") == ("fail", -80.5)  # 56,899.5 MHz + 0.5 % of 4 GHz
    trace("part-1.csv", rows[:2000])
    trace("part-2.csv", rows[1999:])
    assert outcome(with_spectrum("60ghz-data", "part-*.csv"), "60ghz.band") == ("fail", -80.5)
    trace("s.csv", rows[:2000] + rows[2100:])
    assert outcome(with_spectrum("60ghz-data"), "60ghz.band") == ("incomplete", None)


def test_the_10_db_bandwidth_spans_the_outermost_points():
    trace("s.csv", sweep(7500, 8500, 1, -80, {7699: -50.01, 7700: -50, 8000: -40, 8200: -50}))
    assert verdict(with_spectrum("uwb-indoor"), "uwb.bandwidth").value.value == approx(500)


def test_the_23_db_method_leaves_carrier_leak_out():
    trace("s.csv", sweep(59_000, 61_000, 1, -60, {59_200: -52, 59_900: -30, 60_000: -10, 60_800: -52}))
    assert verdict(with_spectrum("60ghz-data", method="23dB"), "60ghz.occupied-bandwidth").value.value == approx(1600)
    assert outcome(with_spectrum("60ghz-data", method="23dB", rbw="3 MHz"), "60ghz.band") == ("incomplete", None)


def test_the_23_db_method_is_not_fooled_by_a_stray_line():
    signal = sweep(58_000, 58_999, 1, -70) + sweep(59_000, 61_000, 1, -30) + sweep(61_001, 62_000, 1, -70)
    for line, expected in ((60_005, ("pass", 2000)), (60_500, ("incomplete", None))):
        trace("s.csv", [(f, 0 if f == line * 10**6 else level) for f, level in signal])
        assert outcome(with_spectrum("60ghz-data", method="23dB"), "60ghz.band") == expected


@pytest.mark.parametrize(("ends", "status"), [(-40, "incomplete"), (-54.9, "incomplete"), (-55, "pass")])
def test_carrier_leak_does_not_clear_the_ends_of_a_spectrum(ends, status):
    trace("s.csv", sweep(59_500, 60_500, 1, -40, {59_500: ends, 60_000: -20, 60_500: ends}))
    assert verdict(with_spectrum("60ghz-data"), "60ghz.band").status == status


def test_a_bare_carrier_is_the_signal():
    trace("s.csv", sweep(59_500, 60_500, 1, -90, {60_000: -20}))
    assert verdict(with_spectrum("60ghz-data"), "60ghz.band").status == "pass"
