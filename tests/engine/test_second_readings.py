"""The mechanism, tried with made-up readings of a dock of 100 mW and 17.5 dBi, at 50 cm from a body."""

import pytest

from compliance.base.doubts import Doubt
from compliance.base.second_readings import Rewrite, SecondReading
from compliance.engine import second_readings
from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.quantities import Dimension, Quantity
from tests.support import check
from tests.support.laboratory import HOUSE, dock, house_pack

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
