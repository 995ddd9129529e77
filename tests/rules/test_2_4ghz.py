import json

import pytest

from tests.support import changed, check, cli, outcome, results, template
from tests.support.laboratory import export, search
from tests.support.radios import SHOULDERS, SPURIOUS, channel, humps, radio

pytestmark = pytest.mark.usefixtures("here")

WIFI = template("2.4ghz-data")
TAG = template("bluetooth-le")
CH14 = template("2.4ghz-data-ch14")


@pytest.mark.parametrize(
    ("name", "category"),
    [
        ("wifi", "2.4ghz-data"),
        ("2.4ghz-data", "2.4ghz-data"),
        ("bluetooth-le", "2.4ghz-data"),
        ("2.4ghz-data-ch14", "2.4ghz-data-ch14"),
        ("60ghz-sensor-cs", "60ghz-sensor-cs"),
    ],
)
def test_init_prints_a_declaration_that_passes(name, category):
    printed = json.loads(cli("init", name).stdout)
    assert (printed["category"], printed["example"], check(printed).status) == (category, True, "pass")


def test_wifi_at_five_times_the_limit_fails():
    strong = changed(WIFI, power={"rated": "50 mW/MHz", "measured": ["50 mW/MHz"]}, antennas__0__gain="2.14 dBi")
    assert outcome(strong, "2.4ghz.power") == ("fail", -6.99)


def test_a_narrow_channel_lends_a_wide_one_nothing():
    mixed = changed(WIFI, power__rated="8 mW/MHz", channels__1__occupied_bandwidth="36 MHz")
    assert [result.status for result in results(mixed, "2.4ghz.power")] == ["pass", "fail", "pass"]


def test_compensation_must_hold_with_every_antenna():
    compensated = changed(TAG, power__rated="13 dBm", antennas=[{"gain": "-3 dBi"}])
    assert outcome(compensated, "2.4ghz.power") == ("pass", 2.14)
    with_a_better_one = changed(compensated, antennas=[{"gain": "-3 dBi"}, {"gain": "0 dBi"}])
    assert outcome(with_a_better_one, "2.4ghz.power") == ("fail", -0.86)


@pytest.mark.parametrize(("radio", "rated"), [(WIFI, "1 mW"), (CH14, "1 mW"), (TAG, "1 mW/MHz")])
def test_a_power_in_the_other_form_is_not_compared(radio, rated):
    assert outcome(changed(radio, power={"rated": rated}), "2.4ghz.power")[0] == "incomplete"


def test_without_a_modulation_no_power_limit_is_chosen():
    assert outcome(changed(WIFI, features__modulation=None), "2.4ghz.power")[0] == "incomplete"


def test_each_band_refuses_the_other_ones_channel():
    assert outcome(changed(WIFI, channels=CH14["channels"]), "2.4ghz.band")[0] == "fail"
    assert outcome(changed(CH14, channels=WIFI["channels"][-1:]), "2.4ghz.band")[0] == "fail"


def test_radiolocation_is_never_better_than_incomplete():
    assert (
        check(changed(WIFI, features__use="radiolocation", features__echo_discrimination=True)).status == "incomplete"
    )


def test_only_channel_14_has_a_lower_power_tolerance():
    assert check(changed(WIFI, power__measured=["0.4 mW/MHz"])).status == "pass"
    assert outcome(changed(CH14, power__measured=["0.4 mW/MHz"]), "2.4ghz.power-tolerance") == ("fail", -10)


@pytest.mark.parametrize(("hops", "expected"), [((2402, 2480), ("fail", -2.22)), ((2402, 2426), ("pass", 3.01))])
def test_a_hopper_uses_all_between_its_lowest_and_highest_hop(hops, expected):
    channels = [{"frequency": f"{hop} MHz", "occupied_bandwidth": "1 MHz"} for hop in hops]
    hopper = changed(TAG, channels=channels, power={"rated": "5 mW/MHz"}, features__modulation="fh")
    assert outcome(changed(hopper, antennas__0__gain="2.14 dBi"), "2.4ghz.power") == expected


def doubts(declaration, checker=None):
    return {doubt.code for result in check(declaration, checker).results for doubt in result.doubts}


# An honest 2.4 GHz laboratory

HOPS = range(2402, 2481)


def test_a_hop_in_a_trace_contradicts_no_mean_density():
    """4 mW over 79 MHz is 0.05 mW/MHz, and a held trace shows 6 dBm/MHz wherever it hopped."""
    held = export(humps(2390, 2492, 0.5, HOPS, 1, 6), mode="MAX HOLD")
    for density, expected in (("0.05 mW/MHz", set()), ("0.02 mW/MHz", {"power-contradicted"})):
        assert doubts(radio("fh", density, channel(2441, spectrum=held))) == expected


def test_a_hopper_stopped_on_its_lowest_hop_shows_its_carrier():
    hopping = channel(2441, spectrum=search(humps(2390, 2492, 0.1, HOPS, 1, 6), 0.1))
    stopped = search(humps(2387, 2497, 0.5, [2402], 1, 6))
    assert doubts(radio("fh", "0.05 mW/MHz", hopping, unwanted_emissions=[stopped, *SPURIOUS])) == set()


@pytest.mark.parametrize("hops", [HOPS, [*range(2402, 2427), *range(2450, 2481)]], ids=["all", "adaptive"])
@pytest.mark.parametrize("traced", [True, False])
def test_a_sweep_of_a_hopper_shows_its_carrier(hops, traced):
    hopping = channel(2441, 79)
    if traced:
        hopping = channel(2441, spectrum=search(humps(2390, 2492, 0.1, hops, 1, 6), 0.1))
    swept = search(humps(2387, 2497, 0.5, hops, 1, 6))
    assert doubts(radio("fh", "0.05 mW/MHz", hopping, unwanted_emissions=[swept, *SPURIOUS])) == set()


def test_the_other_channels_of_a_held_sweep_are_not_summed_into_one():
    lowest = channel(2402, spectrum=search(humps(2399, 2405, 0.02, [2402], 1, 0), 0.03))
    held = export(humps(2387, 2497, 0.5, range(2402, 2481, 2), 0.5, 6), mode="MAX HOLD")
    assert doubts(radio("gfsk", "4 mW", lowest, unwanted_emissions=[held, *SPURIOUS])) == set()


def test_the_floor_of_a_spectrum_beside_the_highest_channel_is_no_emission():
    highest = channel(2480, spectrum=export(humps(2474, 2486, 0.02, [2480], 1, -4, floor=-30), rbw=0.1))
    declaration = radio("gfsk", "4 mW", highest, unwanted_emissions=[*SPURIOUS, *SHOULDERS])
    assert check(declaration).status == "pass"


@pytest.mark.parametrize(("width", "status"), [(17, "pass"), (24, "fail")])
def test_channel_13_is_held_to_the_edge_of_the_band(width, status):
    traced = channel(2472, spectrum=search(humps(2452, 2492, 0.1, [2472], width, 0), 0.1))
    declaration = changed(radio("ds", "8 mW/MHz", traced), power__measured=["4 mW/MHz"] * 2)
    assert check(declaration).status == status


OUTER_HOPS = [{"frequency": f"{each} MHz", "occupied_bandwidth": "1 MHz"} for each in (2402, 2480)]
TWO_HOPS = changed(TAG, channels=OUTER_HOPS, power={"rated": "1 mW/MHz"}, features__modulation="fh")
HOPPER_ON_14 = changed(
    CH14,
    channels=[{"frequency": f"{each} MHz", "occupied_bandwidth": "1 MHz"} for each in (2473, 2495)],
    features__modulation="fh",
)


def doubts_on(declaration, rule):
    own = [result for result in check(declaration).results if result.rule == f"2.4ghz.{rule}"]
    assert own
    return {doubt.code for result in own for doubt in result.doubts} - {"example-values"}


@pytest.mark.parametrize(
    ("base", "key", "agrees", "disagrees"),
    [
        (changed(CH14, channels__0__occupied_bandwidth="19 MHz"), "spreading_bandwidth", "19 MHz", "19.001 MHz"),
        (HOPPER_ON_14, "spreading_bandwidth", "23 MHz", "23.001 MHz"),
        (changed(TWO_HOPS, features__dwell_time="3 ms"), "dwell_total", "0.003 s", "2.999 ms"),
    ],
)
def test_a_feature_that_contradicts_another_value_warns(base, key, agrees, disagrees):
    rule = key.replace("_", "-")
    assert doubts_on(changed(base, **{f"features__{key}": agrees}), rule) == set()
    assert doubts_on(changed(base, **{f"features__{key}": disagrees}), rule) == {"values-disagree"}


@pytest.mark.parametrize("key", ["dwell_time", "dwell_total"])
def test_a_dwell_time_warns_unless_the_radio_hops(key):
    dwell = {f"features__{key}": "0.3 s"}
    for steady in (TAG, WIFI, CH14):
        assert doubts_on(changed(steady, **dwell), "power") == {"dwell-unused"}
    assert doubts_on(changed(TWO_HOPS, **dwell), "power") == set()
