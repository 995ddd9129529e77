"""The mechanism, tried with made-up readings of a dock of 100 mW and 17.5 dBi, at 50 cm from a body."""

import pytest

from compliance.base.doubts import Doubt
from compliance.base.second_readings import Rewrite, SecondReading
from compliance.engine import second_readings
from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.quantities import Dimension, Quantity
from tests.support import changed, check, template
from tests.support.laboratory import HOUSE, anchor, dock, house_pack

GAIN = "/antennas/0/gain"
TWO_ANTENNAS = [{"gain": "12 dBi"}, {"gain": "17.5 dBi"}]


def rewrite(pointer, value, subject=None):
    return Rewrite(Doubt("unusual-value", pointer, {"given": "this", "typical": "that"}), {pointer: value}, subject)


@pytest.fixture
def suspect(monkeypatch):
    def install(*rewrites, **options):
        monkeypatch.setattr(second_readings, "_FOR_EVERY_KIND", [SecondReading(lambda *_: rewrites, **options)])

    return install


def warned(declaration, checker=None):
    results = check(declaration, checker).results
    return [(result.rule, result.key, doubt.pointer) for result in results for doubt in result.doubts]


@pytest.mark.parametrize(
    ("gain", "rules"),
    # 40 dBm is the limit on EIRP. 1 mW/cm² at 50 cm is 44.97 dBm.
    [(20.0, []), (20.1, ["60ghz.eirp"]), (24.9, ["60ghz.eirp"]), (25.0, ["60ghz.eirp", "60ghz.exposure"])],
)
def test_each_rule_that_would_lose_its_pass_warns(suspect, gain, rules):
    suspect(rewrite(GAIN, gain))
    assert [rule for rule, _, _ in warned(dock())] == rules


def test_the_warning_quotes_the_second_value_and_the_first_verdict_stands(suspect):
    suspect(rewrite(GAIN, 21.0))
    (result,) = (each for each in check(dock()).results if each.doubts)
    assert (result.status, result.margin.value) == ("pass", pytest.approx(2.5))
    assert "41" in result.doubts[0].message


def test_a_house_rule_is_reached_too(suspect, here):
    house_pack("transmitter", "60ghz-data", 'fact = "gain"\nat_most = "18 dBi"')
    suspect(rewrite(GAIN, 19.0))
    assert warned(dock(), Checker(Options(**HOUSE))) == [("house.rule", "antenna 1 (patch array)", GAIN)]


def test_a_fail_gains_no_warning(suspect):
    suspect(rewrite(GAIN, 22.0))
    assert warned(dock(antennas__0__gain="21 dBi")) == []


def test_each_result_names_the_change_that_is_nearest_to_it(suspect):
    suspect(rewrite(GAIN, 21.0), rewrite("/antennas/1/gain", 21.0))
    assert warned(dock(antennas=TWO_ANTENNAS)) == [
        ("60ghz.eirp", "antenna 1", GAIN),
        ("60ghz.eirp", "antenna 2", "/antennas/1/gain"),
    ]


def test_a_rewrite_for_one_subject_leaves_the_others_alone(suspect):
    suspect(rewrite("/power/rated", Quantity(23.0, Dimension.POWER), "antenna 1"))
    assert warned(dock(antennas=TWO_ANTENNAS)) == []  # only antenna 2 would fail


def test_skipped_facts_are_not_judged_again(suspect):
    suspect(rewrite(GAIN, 25.0), skips=["eirp"])
    assert [rule for rule, _, _ in warned(dock())] == ["60ghz.exposure"]


@pytest.mark.parametrize(("keeps_cases", "rules"), [(False, ["60ghz.frequency-tolerance"]), (True, [])])
def test_the_first_declaration_may_still_choose_the_limits(suspect, keeps_cases, rules):
    # Over 10 mW, the tolerance is 20 ppm and not 500. The carrier is 99 ppm off.
    suspect(rewrite("/power/rated", Quantity(10.1, Dimension.POWER)), keeps_cases=keeps_cases)
    weak = dock(power={"rated": "10 mW", "measured": ["10 mW"]}, channels__0__measured_frequency="60.486 GHz")
    assert [rule for rule, _, _ in warned(weak)] == rules


def test_a_reading_may_name_the_only_facts_to_judge_again(suspect):
    suspect(rewrite(GAIN, 25.0), only=["eirp"])
    assert [rule for rule, _, _ in warned(dock())] == ["60ghz.eirp"]


@pytest.mark.parametrize(("worst_rise", "rules"), [(2.4, []), (2.6, ["60ghz.eirp"])])
def test_a_pass_with_more_margin_than_the_worst_rise_is_not_judged_again(suspect, worst_rise, rules):
    suspect(rewrite(GAIN, 25.0)._replace(worst_rise=worst_rise), only=["eirp"])  # 37.5 dBm, under 40
    assert [rule for rule, _, _ in warned(dock())] == rules


def house_warnings(declaration, rule):
    """The real readings' warnings on each pass of a house rule."""
    house_pack("transmitter", declaration["category"], rule)
    results = check(declaration, Checker(Options(**HOUSE))).results
    passes = (each for each in results if each.rule == "house.rule" and each.status == "pass")
    return {each.key: [doubt.code for doubt in each.doubts] for each in passes}


@pytest.mark.parametrize(("duty", "codes"), [("66 %", ["power-averaged"]), ("67 %", [])])
def test_a_rule_that_alone_takes_the_power_as_a_peak_is_warned(here, duty, codes):
    rule = 'fact = "power_deviation"\nat_most = "50 %"\nterms.peak_power = true'
    assert house_warnings(dock(power__duty=duty), rule) == {"": codes}


@pytest.mark.parametrize(("duty", "codes"), [("59 %", ["measured-over-limit"]), ("61 %", [])])
def test_a_rule_that_alone_divides_by_the_duty_is_warned(here, duty, codes):
    sensor = template("60ghz-sensor-fmcw", power={"rated": "4 mW", "measured": ["3 mW"], "duty": duty})
    rule = 'fact = "rated_power"\nat_most = "5 mW"\nterms.peak_power = false'
    assert house_warnings(sensor, rule) == {"": codes}


@pytest.mark.parametrize(("duty", "codes"), [("83 %", ["power-averaged"]), ("84 %", [])])
def test_a_power_is_warned_of_where_a_rule_is_applied_to_each_antenna(here, duty, codes):
    power = {"rated": "4 mW", "measured": ["4 mW"], "duty": duty}
    sensor = template("60ghz-sensor-fmcw", power=power, antennas=[{"gain": "2 dBi"}, {"gain": "6 dBi"}])
    rule = 'fact = "power_deviation"\nat_most = "20 %"\nwhen = { gain = { above = "3 dBi" } }'
    assert house_warnings(sensor, rule) == {"antenna 2": codes}


@pytest.mark.parametrize(("level", "codes"), [(-69.9, ["gain-out-of-band"]), (-70.1, [])])
def test_a_segment_is_warned_of_where_a_rule_is_applied_to_each_antenna(here, level, codes):
    tag = anchor(category="uwb-outdoor-wide", antennas=[{"gain": "-5 dBi"}, {"gain": "-8 dBi"}])
    tag = changed(tag, unwanted_emissions__1__level=f"{level} dBm/MHz")  # 2.7 to 7.25 GHz
    rule = 'fact = "unwanted_emissions"\nmask = { "[2.7 GHz, 7.25 GHz)" = "-70 dBm/MHz" }\n'
    rule += 'when = { gain = { above = "-6 dBi" } }'
    assert house_warnings(tag, rule) == {"antenna 1, [2.7 GHz, 7.25 GHz)": codes}


def test_each_victim_is_warned_of_its_own_feeder_loss():
    # -70 dBm/MHz less 3 dB and 62.2 dB of free space is -135.2 dBm/MHz, before the feeder.
    victim = {"antenna": {"gain": "0 dBi"}, "criterion": {"level": "-140 dBm/MHz"}}
    study = template("coexistence", victim=[victim | {"feeder_loss": loss} for loss in ("15 dB", "25 dB")])
    assert [(key, pointer) for _, key, pointer in warned(study)] == [
        ("victim 1", "/victim/0/feeder_loss"),
        ("victim 2", "/victim/1/feeder_loss"),
    ]


@pytest.mark.parametrize(
    ("duty", "correction", "codes"),
    [("50 %", "-3 dB", ["duty-missing"]), ("100 %", "-3 dB", []), ("50 %", {"gain": "3 dB"}, [])],
)
def test_a_pass_warns_if_each_way_to_comply_rests_on_a_slip_of_its_own(here, duty, correction, codes):
    # The first way has 2 dB to spare, and the second 2.25 dB: 7.5 nW less 3 dB is -54.25 dBm.
    rule = """either = [
        { fact = "unwanted_emissions", mask = { "[66 GHz, 67.5 GHz)" = "-34 dBm/MHz" } },
        { fact = "receiver_emissions", mask = { "[1 GHz, 100 GHz)" = "-52 dBm/MHz" } },
    ]"""
    declaration = dock(power__duty=duty, receiver_emissions__1__correction=correction)
    assert house_warnings(declaration, rule) == {"[66 GHz, 67.5 GHz)": codes}
