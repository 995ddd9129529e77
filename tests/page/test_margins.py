import pytest

from compliance.page import margins
from compliance.reports.style import Style
from tests.support import check, template, verdict


@pytest.mark.parametrize(("gain", "length"), [("15 dBi", 0.25), ("20 dBi", 0), ("22 dBi", -0.1), ("45 dBi", -1)])
def test_a_bar_starts_at_the_limit_and_is_full_at_20_decibels(gain, length):
    eirp = verdict(template("60ghz-data", antennas__0__gain=gain), "60ghz.eirp")  # 20 dBm, against 40 dBm
    assert margins.bar(eirp) == pytest.approx(length)


def test_what_is_not_shown_to_comply_has_no_bar_and_comes_first():
    first = margins.conditions(check(template("60ghz-data", receiver_emissions=None)).results)[0].worst
    assert (first.status, margins.bar(first)) == ("incomplete", None)


def test_the_tightest_margin_is_in_decibels_unless_another_fails():
    assert margins.tightest(check(template("60ghz-data")).results).rule == "60ghz.eirp"
    assert margins.tightest(check(template("60ghz-data", power__measured=["160 mW"])).results).margin.unit == "%"


@pytest.mark.parametrize(("factor", "passes"), [(1, True), (1.01, False)])
def test_the_highest_power_of_one_emitter_is_what_one_types(factor, passes):
    first = margins.key_figures(check(template("buried")).results, Style())[0]
    watts = float(first.value.removesuffix(" W")) * factor
    assert (check(template("buried", emitters__0__power=f"{watts} W")).status == "pass") == passes


def test_of_several_highest_powers_only_the_lowest_is_shown():
    results = check(template("local-5g")).results
    powers = [each.details["highest_power"].value for each in results if "highest_power" in each.details]
    (shown,) = (each for each in margins.key_figures(results, Style()) if "highest power" in each.name)
    assert float(shown.value.split()[0]) == pytest.approx(min(powers), abs=0.01)
