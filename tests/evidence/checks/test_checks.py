import pytest

from tests.support import check, reading, sweep
from tests.support.laboratory import (
    CHANNELS,
    UNWANTED,
    anchor,
    anchor_rows,
    bare_dock,
    clean,
    dock,
    dock_around,
    export,
    in_two_files,
    signal,
    spur,
    table,
)

pytestmark = pytest.mark.usefixtures("here")


# Correct work that could be taken for a slip


@pytest.mark.parametrize("centre", [58320, 60480, 62640])
def test_the_carrier_may_stand_in_either_file_of_a_sweep(centre):
    files = in_two_files(signal(sweep(30, 132000, 30, -50), centre, 2000, -20), 60030)
    others = [reading("30 MHz", "132 GHz", "-50 dBm/MHz", channel=each["frequency"]) for each in CHANNELS]
    assert clean(bare_dock(*files, *others, channels=CHANNELS)) == ("pass", 20)


def test_a_weak_carrier_need_not_rise_out_of_the_floor():
    weak = {"power": {"rated": "0.5 mW", "measured": ["0.5 mW"]}}  # -36 dBm/MHz
    assert clean(dock(export(signal(sweep(57000, 66000, 1, -35), 60480, 2000, -32.5)), **weak))[0] == "pass"


def test_an_unmodulated_carrier_does_not_fill_a_wide_step():
    assert clean(dock(export(sweep(57000, 66000, 10, -60, {60480: 20}))), "60ghz.power-tolerance")[0] == "pass"


@pytest.mark.parametrize("rule", ["uwb.mean-power", "uwb.power-tolerance"])
def test_the_loss_of_a_notch_raises_the_floor_and_not_the_carrier(rule):
    notch = table([(7000, 1), (7500, 1), (7700, 60), (8300, 60), (8500, 1), (11000, 1)], "Frequency (MHz),Loss (dB)")
    assert clean(anchor(export(sweep(7300, 10200, 1, -90), notch=True, correction=notch)), rule)[0] == "pass"


def test_the_floor_of_an_in_band_trace_is_no_unwanted_emission():
    wide = export(anchor_rows(floor=-68, start=7000))
    assert clean(anchor(in_band_emissions__0=wide), "uwb.unwanted-mean")[0] == "pass"


def test_one_range_measured_on_several_channels_is_no_conflict():
    skirts = [reading("55.62 GHz", "57 GHz", f"{level} dBm/MHz") for level in (-28, -45)]
    spurs = [export(spur(30240, level)) for level in (-33, -60)]
    assert clean(dock(*skirts, without=["skirt"], channels=CHANNELS)) == ("pass", 2)
    assert clean(dock_around(*spurs, channels=CHANNELS)) == ("pass", 3)


@pytest.mark.parametrize(("level", "clean"), [(-20, False), (-45, True)])
def test_a_strong_signal_at_the_end_of_a_trace_is_no_floor(level, clean):
    report = check(dock(export(signal(sweep(20000, 21000, 1, -60), 21000, 400, level), None)))
    codes = {doubt.code for result in report.results if result.rule == UNWANTED for doubt in result.doubts}
    assert codes == (set() if clean else {"unexplained-level"})
