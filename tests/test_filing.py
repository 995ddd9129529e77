"""The HTML report as it is filed: what was declared, and plots that agree with the verdict."""

import json

import pytest

import compliance
from compliance.base.exhibits import ChannelSpectrum, MaskPanel
from tests.support import FIXTURES, check, error, reading, results, sweep, template, trace
from tests.test_reports import html_tree

UNWANTED = "60ghz.unwanted-emissions"
LAB = FIXTURES / "pass" / "60ghz-lab-evidence.json"
TEMPLATES = [FIXTURES / "templates" / f"{name}.json" for name in ("60ghz-data", "uwb-indoor", "local-5g")]
ANALYSER = {
    "name": "analyser",
    "model": "SA-67",
    "serial_number": "101234",
    "calibration_date": "2026-04-01",
    "calibration_due": "2027-03-31",
}
PARTIES = {
    "applicant": "<b>Applicant</b>",
    "maker": "Works",
    "model": "AP-60",
    "serial_number": "0001",
    "laboratory": "Room 2",
    "conditions": "23 °C",
}


def page_of(source, **options):
    return html_tree(compliance.render(compliance.check(source, **options), "html")).find("body")


def rows(page, class_):
    found = page.findall(f".//table[@class='{class_}']/tbody/tr")
    return [["".join(cell.itertext()).replace("\xa0", " ") for cell in row] for row in found]


def skirt(*entries):
    """The drawing of 55.62 to 57 GHz, where the limit is -26 dBm/MHz."""
    judged = results(template("60ghz-data", unwanted_emissions=list(entries)), UNWANTED, drawings=True)
    (result,) = (each for each in judged if each.key == "(55.62 GHz, 57 GHz]")
    return result.status, result.drawings[0]


def top(curve):
    return max((level for level in curve if level is not None), default=None)


@pytest.mark.parametrize("name", ["60ghz-data", "satellite-if", "tower", "local-5g", "coexistence"])
def test_every_kind_carries_its_filing(name):
    filed = template(name, filing=PARTIES | {"test_date": "2026-10-05", "instruments": [ANALYSER]})
    carried = json.loads(compliance.render(compliance.check(filed), "json"))["declarations"][0]["filing"]
    assert carried == PARTIES | {"test_dates": ["2026-10-05"], "instruments": [ANALYSER]}
    page = page_of(filed)
    assert {each.text for each in page.iter("dd")} > {*PARTIES.values(), "2026-10-05"}
    assert list(ANALYSER.values()) in rows(page, "listed")


@pytest.mark.parametrize(
    ("filing", "pointer"),
    [
        ({"test_date": "2026-02-30"}, "/filing/test_date"),
        ({"test_date": ["2026-02-03", "soon"]}, "/filing/test_date/1"),
        ({"instruments": [ANALYSER | {"calibration_due": "2026-03-31"}]}, "/filing/instruments/0/calibration_due"),
    ],
)
def test_an_impossible_date_is_refused(filing, pointer):
    assert error(template("tower", filing=filing))[0] == pointer


def test_the_equipment_is_shown_as_declared():
    page = page_of(template("60ghz-data", power__rated="0.1 W", antennas=[{"name": "horn", "gain": "12 dBd"}]))
    shown = {pair[0].text: pair[1].text for pair in page.findall(".//dl/div")}
    assert (shown["Rated power"], shown["Carrier sense"]) == ("0.1 W", "yes")
    assert ["1", "horn", "12 dBd"] in rows(page, "listed")


def test_doubts_answers_and_unchecked_conditions_come_before_the_margins():
    answered = template("60ghz-data", example=True, answers=[{"doubt": "example-values", "reason": "A drill"}])
    words = "".join(page_of(answered).itertext())
    assert words.index("A drill") < words.index("Not checked for") < words.index("Margins, tightest")


def test_each_trace_is_listed_with_its_corrections(here):
    entry = trace("skirt.csv", sweep(55620, 57000, 1, -60), correction=["2 dB", {"gain": "20 dB"}], port="A")
    assert rows(page_of(template("60ghz-data", unwanted_emissions=[entry])), "listed traces") == [
        [
            "skirt.csv",
            "unwanted, port A",
            "55.62 GHz to 57 GHz",
            "1381",
            "1 MHz",
            "RMS",
            "dBm",
            "2 dB, less a gain of 20 dB",
        ]
    ]


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_no_backtick_is_printed(lang):
    page = page_of([FIXTURES / "incomplete", FIXTURES / "invalid", *TEMPLATES], lang=lang)
    assert [words for words in page.itertext() if "`" in words] == []
    assert "example" in [code.text for code in page.iter("code")]


@pytest.mark.parametrize("name", ["the `big` one", "5` dish"])
def test_a_users_backticks_stay(name):
    page = page_of(template("60ghz-data", example=True, antennas=[{"name": name, "gain": "30 dBi"}]))
    findings = [each for each in page.iter("div") if each.get("class") == "finding fail"]
    assert any(name in "".join(each.itertext()) for each in findings)


def test_a_settled_search_is_drawn_apart_from_the_bound(here):
    search = trace("search.csv", sweep(55620, 57000, 1, -50, {56500: -20}), detector="peak")
    status, panel = skirt(search, {"frequency": "56.5 GHz", "level": "-29 dBm/MHz"})
    assert (status, top(panel.bound), top(panel.superseded)) == ("pass", pytest.approx(-29), pytest.approx(-20))
    status, panel = skirt(search)
    assert (status, top(panel.bound), top(panel.superseded)) == ("incomplete", pytest.approx(-20), None)


def test_ports_are_drawn_summed():
    _, panel = skirt(*(reading("55.62 GHz", "57 GHz", "-40 dBm/MHz", port=port) for port in "AB"))
    assert list(panel.bound) == pytest.approx([-36.99] * len(panel.bound), abs=0.005)


def test_no_passing_mask_is_drawn_over_its_limit():
    passes = [
        r for each in compliance.check([LAB, *TEMPLATES]).declarations for r in each.results if r.status == "pass"
    ]
    panels = [each for result in passes for each in result.drawings if isinstance(each, MaskPanel)]
    assert any(top(panel.superseded) is not None and top(panel.superseded) > panel.limit for panel in panels)
    assert all(level <= panel.limit + 1e-9 for panel in panels for level in panel.bound if level is not None)


def test_a_limit_is_labelled_in_the_laws_unit():
    assert "4 nW/100kHz (-53.98 dBm/100kHz)" in [
        each.text for each in page_of(template("60ghz-data")).iter() if each.tag.endswith("}text")
    ]


def test_a_spectrum_is_drawn_with_its_edges_and_only_on_request(here):
    flat = trace("channel.csv", sweep(58480, 62480, 2, -70, dict.fromkeys(range(59480, 61481, 2), -10)), rbw="3 MHz")
    dock = template("60ghz-data", channels=[{"frequency": "60.48 GHz", "spectrum": flat}])
    (drawing,) = results(dock, "60ghz.band", drawings=True)[0].drawings
    assert isinstance(drawing, ChannelSpectrum)
    assert drawing.occupied == pytest.approx((59490e6, 61470e6), abs=2e6)  # 0.5 % of 2 GHz off each side
    assert [each.get("class") for each in page_of(dock).iter()].count("edge") == 3  # with the legend's
    plain = check(dock)
    assert plain.description is None
    assert not any(result.drawings for result in plain.results)
