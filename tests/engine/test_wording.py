"""Reports speak in the law's terms, and JSON keeps its keys and units."""

import pytest

import compliance
from compliance.quantities import Dimension, parse_interval
from tests.support import changed, template, verdict

DOCK = template("60ghz-data")
FOR_PEOPLE = ("text", "markdown", "html")


@pytest.mark.parametrize(
    ("written", "en", "ja"),
    [
        ("(55.62 GHz, 57 GHz]", "above 55.62 GHz up to 57 GHz", "55.62 GHz を超え 57 GHz 以下"),
        ("[1.6 GHz, 2.7 GHz)", "from 1.6 GHz to below 2.7 GHz", "1.6 GHz 以上 2.7 GHz 未満"),
        ("(0 Hz, 1 GHz)", "below 1 GHz", "1 GHz 未満"),
        ("(67.5 GHz, inf)", "above 67.5 GHz", "67.5 GHz 超"),
        ("[1 GHz, inf)", "from 1 GHz", "1 GHz 以上"),
    ],
)
def test_a_range_in_words(written, en, ja):
    words = parse_interval(written, Dimension.FREQUENCY).in_words()
    assert (words.render("en"), words.render("ja")) == (en, ja)


@pytest.mark.parametrize("format", FOR_PEOPLE)
def test_people_read_the_laws_unit_and_what_was_declared(format):
    text = compliance.render(compliance.check(DOCK), format).replace("<small>", "")
    for words in ("250 mW (23.98 dBm)", "4 nW/100kHz (-53.98 dBm/100kHz)", "above 67.5 GHz", "sealed or split-sealed"):
        assert words in text
    assert "inf)" not in text
    assert "unwanted_emissions[" not in text.replace("\\", "")


def test_json_keeps_its_units_and_keys():
    result = verdict(DOCK, "60ghz.receiver-emissions", language="ja")
    assert (result.key, result.subject, result.limit.unit) == ("[1 GHz, inf)", "1 GHz 以上", "dBm/MHz")


def test_a_yes_or_no_condition_says_what_was_declared():
    result = verdict(changed(DOCK, features__carrier_sense=False), "60ghz.carrier-sense")
    assert "`features.carrier_sense` says no" in result.message


@pytest.mark.parametrize("section", ["unwanted_emissions", "power"])
def test_a_missing_section_is_one_finding(section):
    report = compliance.check(changed(DOCK, **{section: None}))
    assert sum(result.status == "incomplete" for result in report.declarations[0].results) > 3
    assert compliance.render(report).count("incomplete[") == 1


def test_a_pass_ends_on_its_verdict_and_tightest_margin():
    last = compliance.render(compliance.check(DOCK)).splitlines()[-1]
    assert last.startswith("PASS")
    assert last.endswith("tightest margin +2.50 dB (60ghz.eirp)")


def test_japanese_glosses_a_fixed_value():
    page = compliance.render(compliance.check(DOCK, lang="ja"), "html")
    assert page.count("開封困難(sealed)") == 3  # as declared, as judged and as allowed
