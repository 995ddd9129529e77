import re

import pytest

import compliance
from tests.support import FIXTURES, sweep, template, trace
from tests.support.reports import COUNTS, EIRP, FILED, html_tree, page_of, table_rows


def test_the_equipment_is_shown_as_declared():
    page = page_of(template("60ghz-data", power__rated="0.1 W", antennas=[{"name": "horn", "gain": "12 dBd"}]))
    shown = {pair[0].text: pair[1].text for pair in page.findall(".//dl/div")}
    assert (shown["Rated power"], shown["Carrier sense"]) == ("0.1 W", "yes")
    assert ["1", "horn", "12 dBd"] in table_rows(page, "listed")


def test_doubts_answers_and_unchecked_conditions_come_before_the_margins():
    answered = template("60ghz-data", example=True, answers=[{"doubt": "example-values", "reason": "A drill"}])
    words = "".join(page_of(answered).itertext())
    assert words.index("A drill") < words.index("Not checked for") < words.index("Margins, tightest")


def test_each_trace_is_listed_with_its_corrections(here):
    entry = trace("skirt.csv", sweep(55620, 57000, 1, -60), correction=["2 dB", {"gain": "20 dB"}], port="A")
    assert table_rows(page_of(template("60ghz-data", unwanted_emissions=[entry])), "listed traces") == [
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
    page = page_of([FIXTURES / "incomplete", FIXTURES / "invalid", *FILED], lang=lang)
    assert [words for words in page.itertext() if "`" in words] == []
    assert "example" in [code.text for code in page.iter("code")]


@pytest.mark.parametrize("name", ["the `big` one", "5` dish"])
def test_a_users_backticks_stay(name):
    page = page_of(template("60ghz-data", example=True, antennas=[{"name": name, "gain": "30 dBi"}]))
    findings = [each for each in page.iter("div") if each.get("class") == "finding fail"]
    assert any(name in "".join(each.itertext()) for each in findings)


def test_html_has_an_index_and_needs_no_other_file(everything):
    text = compliance.render(everything, "html")
    page = html_tree(text)
    links = [link.get("href") for link in page.iter("a")]
    assert links == [f"#{section.get('id')}" for section in page.iter("section")]
    assert len(set(links)) == sum(COUNTS.values())
    assert not re.search(r"<script|src=|url\(|@import|https?:", text)


def test_html_puts_the_verdict_first_and_the_tightest_margin_next():
    page = html_tree(compliance.render(compliance.check(EIRP), "html"))
    assert page.find("body/header/div/strong").text == "fail"
    cells = [row[4].text or "" for row in page.findall(".//table[@class='margins']/tbody/tr[1]")]
    margins = [float(cell.split()[0]) for cell in cells if cell.endswith(" dB")]
    assert margins[0] == -1.5
    assert margins == sorted(margins)


@pytest.mark.parametrize(
    ("name", "marks"),
    [
        ("incomplete/60ghz-peak-search", ["limit", "evidence", "worst", "uncovered", "skipped"]),
        ("fail/rooftop", ["map", "profile", "ring dashed", "worst"]),
        ("fail/coexistence-sweep", ["exhibit"]),
    ],
)
def test_html_draws_the_evidence(name, marks):
    page = html_tree(compliance.render(compliance.check(FIXTURES / f"{name}.json"), "html"))
    assert {element.get("class") for figure in page.iter("figure") for element in figure.iter()} >= set(marks)
