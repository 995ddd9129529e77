"""Channel plans, supply voltages, and what each needs measured."""

import json

import pytest

from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.engine.planning import plan_for
from tests.support import check, error, reading, results
from tests.support.radios import SHOULDERS, SPURIOUS, channel, radio

WIFI, HOPS = "2412～2472MHz(5MHz間隔13波)", "2402-2480 MHz step 1 MHz"
VOLTAGES = ("3.3 V", "2.97 V", "3.63 V")
MASK = "2.4ghz.unwanted-emissions"


def wifi(*channels, rated="5 mW/MHz", **changes):
    return radio("ofdm", rated, WIFI, *channels, **changes)


def found(declaration, rule):
    return {result.subject: result.status for result in results(declaration, f"2.4ghz.{rule}")}


def measured_at(*voltages, **supply):
    whole = wifi(supply={"rated": "3.3 V", **supply}, power={"rated": "5 mW/MHz"})
    keys = [{"voltage": each} for each in voltages]
    outer = [channel(each, 17, measured_power="5 mW/MHz") for each in (2412, 2472)]
    whole["channels"] = [WIFI, *(each | key for key in keys for each in outer)]
    for section in ("unwanted_emissions", "receiver_emissions"):
        whole[section] = [entry | key for key in keys for entry in whole[section]]
    return whole


def tasks(declaration):
    return plan_for(Checker(Options()), "test.json", json.dumps(declaration).encode(), "").tasks


# Channels


def test_only_the_outer_channels_need_measurements():
    whole = wifi(channel(2412, 17), {"frequency": "2442 MHz"}, channel(2472, 17))
    assert check(whole).status == "pass"
    assert list(found(whole, "band")) == ["channel 2.412 GHz", "channel 2.472 GHz"]


@pytest.mark.parametrize("rule", ["band", "occupied-bandwidth", "frequency-tolerance"])
def test_an_unmeasured_outer_channel_is_asked_for_by_its_frequency(rule):
    *_, last = results(wifi(channel(2412, 17), channel(2442, 17)), f"2.4ghz.{rule}")
    assert (last.status, last.channel.value, last.pointer) == ("incomplete", 2472, "/channels/0")
    assert "for channel 2.472 GHz" in last.help


@pytest.mark.parametrize(("width", "status"), [(33, "pass"), (33.2, "fail")])
def test_an_unmeasured_channel_takes_the_widest_bandwidth(width, status):
    bands = found(wifi(channel(2412, 17), channel(2442, width), channel(2472, 17)), "band")
    assert bands.pop("channel 2.467 GHz") == status
    assert list(bands.values()) == ["pass"] * 3


def test_two_objects_of_one_frequency_are_two_channels():
    whole = radio("ofdm", "5 mW/MHz", channel(2442, 17), channel(2442, 41), channel(2442))
    assert [each.status for each in results(whole, "2.4ghz.occupied-bandwidth")] == ["pass", "fail", "incomplete"]


@pytest.mark.parametrize("subject", ["channel 2", "チャネル 2", "channel 2.472 GHz"])
def test_a_waiver_may_name_a_channel_by_its_place_or_its_frequency(subject):
    waiver = {"rule": "2.4ghz.band", "reason": "Booked", "expires": "2999-01-01", "subject": subject}
    bands = results(radio("ofdm", "5 mW/MHz", channel(2412), channel(2472), waivers=[waiver]), "2.4ghz.band")
    assert [(each.key, bool(each.waiver)) for each in bands] == [("channel 1", False), ("channel 2", True)]


@pytest.mark.parametrize(
    ("edges", "status"), [((2400, 2419), "pass"), ((2399.9, 2419), "fail"), ((2430, 2450), "incomplete")]
)
def test_measured_edges_are_judged_where_they_lie(edges, status):
    whole = radio("ofdm", "5 mW/MHz", channel(2412, occupied_band=[f"{each} MHz" for each in edges]))
    assert found(whole, "band") == {"channel 2.412 GHz": status}


@pytest.mark.parametrize("on", [2402, 2441])
@pytest.mark.parametrize(("top", "status"), [(2483.5, "pass"), (2483.6, "fail")])
def test_a_hoppers_band_holds_for_every_channel(on, top, status):
    hopping = channel(on, occupied_band=["2401.5 MHz", f"{top} MHz"])
    assert list(found(radio("fh", "1 mW/MHz", HOPS, hopping), "band").values()) == [status]


def test_a_hoppers_band_excuses_no_hop_beyond_it():
    hopping = channel(2441, occupied_band=["2401.5 MHz", "2480.5 MHz"])
    assert found(radio("fh", "1 mW/MHz", HOPS, "2490 MHz", hopping), "band")["channel 2.49 GHz"] == "fail"


@pytest.mark.parametrize("on", [2402, 2441, 2480])
@pytest.mark.parametrize(("width", "status"), [(60, "incomplete"), (76, "pass"), (82, "pass"), (82.2, "fail")])
def test_a_bandwidth_while_hopping_lies_about_the_middle_of_the_hops(on, width, status):
    carriers = [channel(each, width if each == on else None) for each in (2402, 2441, 2480)]
    assert check(radio("fh", "1 mW/MHz", HOPS, *carriers)).status == status


@pytest.mark.parametrize(
    ("modulation", "width", "top"), [("ofdm-fh", 40, 2440), ("fh", 10, 2412), ("fh", 78, 2420), ("ofdm", 78, 2480)]
)
def test_any_other_bandwidth_stays_on_its_channel(modulation, width, top):
    bands = found(radio(modulation, "1 mW/MHz", channel(2404, width), channel(top, width)), "band")
    assert bands["channel 2.404 GHz"] == "fail"


@pytest.mark.parametrize(("low", "status"), [(2403.8, "pass"), (2404, "incomplete"), (2431, "incomplete")])
def test_a_band_that_misses_a_hop_shows_nothing_of_it(low, status):
    hopping = channel(2441, occupied_band=[f"{low} MHz", "2480.5 MHz"])
    assert check(radio("fh", "1 mW/MHz", HOPS, channel(2402), hopping, channel(2480))).status == status


def test_the_hops_may_be_measured_in_two_halves():
    lower = channel(2402, occupied_band=["2401.5 MHz", "2441.5 MHz"])
    upper = channel(2480, occupied_band=["2441.5 MHz", "2480.5 MHz"])
    assert check(radio("fh", "1 mW/MHz", HOPS, lower, upper)).status == "pass"


@pytest.mark.parametrize(("rated", "status"), [(7.34, "pass"), (7.35, "incomplete")])
def test_a_hoppers_total_power_counts_every_hop(rated, status):
    """0.58 W over 79 MHz is 7.342 mW/MHz. The product is only an upper bound, so it cannot fail."""
    stopped = radio("fh", f"{rated} mW/MHz", HOPS, channel(2402, 1), channel(2480, 1))
    assert set(found(stopped, "total-power").values()) == {status}


@pytest.mark.parametrize(("width", "status"), [(21, "pass"), (21.2, "fail")])
def test_edges_do_not_excuse_a_wider_bandwidth_beside_them(width, status):
    both = channel(2410, width, occupied_band=["2400 MHz", "2420 MHz"])
    assert found(radio("ofdm", "5 mW/MHz", both), "band") == {"channel 2.41 GHz": status}


def test_the_band_of_one_hop_holds_for_no_other():
    stopped = channel(2441, occupied_band=["2440.5 MHz", "2441.5 MHz"])
    assert found(radio("fh", "1 mW/MHz", HOPS, stopped), "band")["channel 2.48 GHz"] == "incomplete"


@pytest.mark.parametrize(
    ("rated", "status", "limit"),
    [(5, "pass", 5), (5.2, "incomplete", None), (10.3, "incomplete", None), (10.4, "fail", 10)],
)
def test_a_verdict_that_every_row_gives_needs_no_bandwidth(rated, status, limit):
    """At 2 dBi, the EIRP allows 0.14 dB more than the row."""
    (result,) = results(wifi(rated=f"{rated} mW/MHz"), "2.4ghz.power")
    assert result.status == status
    if limit:
        assert 10 ** ((result.limit.value - 2.14) / 10) == pytest.approx(limit)


# Supply voltages


def test_every_measurement_is_needed_at_each_voltage():
    assert check(measured_at(*VOLTAGES)).status == "pass"
    lacking = [each for each in check(measured_at(*VOLTAGES[:2])).results if each.status == "incomplete"]
    assert {each.voltage.value for each in lacking} == {3.63}
    rules = {"band", "frequency-tolerance", "power-tolerance", "unwanted-emissions", "receiver-emissions"}
    assert {each.rule.removeprefix("2.4ghz.") for each in lacking} >= rules


@pytest.mark.parametrize(
    ("voltages", "supply", "status"),
    [
        (["3.3 V"], {"regulated": True}, "pass"),
        (["3.63 V"], {"regulated": True}, "incomplete"),
        (["DC 3.3 V", "3 V", "3600 mV"], {"lowest": "3.0 V", "highest": "3.6 V"}, "pass"),
        (["3.3 V", "3 V", "3.6 V"], {}, "incomplete"),
    ],
)
def test_the_design_says_which_voltages_are_needed(voltages, supply, status):
    assert check(measured_at(*voltages, **supply)).status == status


@pytest.mark.parametrize("voltages", [("3.0 V", "3.63 V"), ("2.97 V", "3.6 V"), ("2.94 V", "3.66 V")])
def test_the_supply_swings_by_ten_percent(voltages):
    assert check(measured_at("3.3 V", *voltages)).status == "incomplete"


def test_a_measurement_without_a_voltage_counts_for_the_rated_only():
    whole = wifi(channel(2412, 17), channel(2472, 17), supply={"rated": "3.3 V"})
    assert {each.voltage.value for each in check(whole).results if each.status == "incomplete"} == {2.97, 3.63}


def test_voltages_are_never_summed():
    whole = measured_at(*VOLTAGES)
    whole["unwanted_emissions"] = [each | {"level": "2.4 uW/MHz"} for each in whole["unwanted_emissions"]]
    assert {(each.status, len(each.doubts)) for each in results(whole, MASK)} == {("pass", 0)}


@pytest.mark.parametrize("supply", [{"supply": {"rated": "3.3 V", "regulated": True}}, {}])
@pytest.mark.parametrize(("level", "status"), [(2.5, "pass"), (2.6, "fail")])
def test_what_is_measured_at_a_voltage_that_is_not_needed_is_judged(supply, level, status):
    spot = reading("4 GHz", "5 GHz", f"{level} uW/MHz") | {"voltage": "3.63 V"}
    whole = wifi(channel(2412, 17), channel(2472, 17), unwanted_emissions=[*SPURIOUS, *SHOULDERS, spot], **supply)
    assert check(whole).status == status


def test_a_narrow_bandwidth_at_one_voltage_lends_its_limit_to_no_other():
    whole = radio("ofdm", "8 mW/MHz", channel(2442, 25.9, voltage="3 V"), channel(2442, 26.1, voltage="3.6 V"))
    assert found(whole, "power") == {"channel 2.442 GHz, 3 V": "pass", "channel 2.442 GHz, 3.6 V": "fail"}


def test_voltage_is_unchecked_only_without_a_supply():
    def is_listed(declaration):
        return any("告示第88号" in each.source for each in check(declaration).unchecked)

    assert is_listed(wifi())
    assert not is_listed(wifi(supply={"rated": "3.3 V"}))


def test_the_rated_voltage_lies_between_the_others():
    assert "above the rated voltage" in str(error(wifi(supply={"rated": "3.3 V", "lowest": "3.4 V"})))


# The plan


@pytest.mark.parametrize("purpose", ["frequency", "power", "bandwidth", "search"])
def test_the_plan_asks_for_three_channels_at_each_voltage(purpose):
    design = wifi(supply={"rated": "3.3 V"}, power={"rated": "5 mW/MHz"})
    del design["unwanted_emissions"]
    asked = {(t.channel, t.voltage) for t in tasks(design) if t.purpose == purpose and t.state == "transmitting"}
    assert asked == {(each * 1e6, voltage) for each in (2412, 2442, 2472) for voltage in (2.97, 3.3, 3.63)}


def test_the_plan_asks_for_the_middle_with_an_outer_channel():
    lowest = [each | {"channel": "2412 MHz"} for each in (*SPURIOUS, *SHOULDERS)]
    asked = {(t.purpose, t.channel) for t in tasks(wifi(channel(2412, 17), unwanted_emissions=lowest))}
    asked.remove(("sweep", 2472e6))  # at the edge, which its unmeasured bandwidth may come close to
    assert asked == {(purpose, each) for purpose in ("frequency", "bandwidth", "search") for each in (2442e6, 2472e6)}


def test_a_hopper_is_planned_three_carriers_and_one_band():
    asked = sorted((task.purpose, task.channel / 1e6) for task in tasks(radio("fh", "1 mW/MHz", HOPS)))
    assert asked == [("bandwidth", 2441), ("frequency", 2402), ("frequency", 2441), ("frequency", 2480)]
