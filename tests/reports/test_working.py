"""A station's calculation, redone from nothing but what its report prints."""

import io
import json
import math
import re
from functools import cache

import html5lib
import openpyxl
import pytest
from pytest import approx

import compliance
from tests.support import FIXTURES, emitter, station
from tests.support.slow import slow

PANEL = {"model": "sector", "gain": "17 dBi", "beamwidth": "65 deg", "vertical_beamwidth": "7 deg", "tilt": "5 deg"}
SITES = {
    "roof": FIXTURES / "pass/shared-roof.json",
    "tower": FIXTURES / "pass/tower-patterns.json",
    "buried": json.loads(next(FIXTURES.glob("templates/*buried*.json")).read_text()) | {"example": False},
    "maximum": station(emitter(position=(0, 0, 2.3)), emitter("800 MHz", "0.125 W", (1, 0, 3))),
    "two factors": station(emitter("50 MHz"), emitter("430 MHz"), at=(7, 2), extra_reflection="3 dB"),
    "instant": station(emitter("1.9 MHz", "1 kW", duty="20 %"), emitter("3.5 MHz", "1 kW"), at=(60, 0)),
    "panel close by": station(emitter(**PANEL, azimuth="0 deg", length="1.4 m"), at=(0, 4)),
    "water": station(emitter(**PANEL, azimuth="80 deg"), at=(30, 4), reflection="water"),
}


def words(element):
    return "".join(element.itertext())


def parsed(report):
    return html5lib.HTMLParser(strict=True, namespaceHTMLElements=False).parse(compliance.render(report, "html"))


@cache
def printed(name):
    report = compliance.check(SITES[name])
    return report, parsed(report)


def table(page, title):
    """The rows by their first cell, each by its headings."""
    for figure in (each for each in page.iter("figure") if words(each.find("figcaption")).startswith(title)):
        head, *rows = ([words(cell) for cell in row] for row in figure.iter("tr"))
        return {row[0]: dict(zip(head[1:], row[1:], strict=True)) for row in rows}
    return {}


def method(page):
    return {item: row["How it is found"] for item, row in table(page, "Method").items()}


def numbers(text):
    return [float(each) for each in re.findall(r"-?\d+(?:\.\d+)?", text)]


def density(watts, gain, attenuation, k, distance):
    return watts * 10 ** ((gain - attenuation) / 10) * k / (40 * math.pi * distance**2)


@pytest.mark.parametrize("name", [slow(name) if name == "roof" else name for name in SITES])
def test_the_printed_numbers_give_the_ratio(name):
    report, page = printed(name)
    steps, terms, by_height = method(page), table(page, "The formula at"), table(page, "A (dB)")
    east, north, floor, *_ = numbers(steps["Worst place"])
    top, stated, *_ = numbers(steps["Ratio"])
    is_mean, is_instant = "spatial mean" in steps["Ratio"], "instantaneous" in steps["Ratio"]
    heights = [n / 10 for n in range(1, round(top * 10) + 1)] if is_mean else [top]
    sums = dict.fromkeys(heights, 0.0)
    for each, antenna in table(page, "Antennas as").items():
        term, power = terms[each], table(page, "Powers and")[each]
        watts = float(power["Power of a branch (W)"]) * int(power["Branches"]) * float(power["Duty (%)"]) / 100
        watts /= 10 ** (float(power["Feeder loss (dB)"]) / 10)
        position = [float(antenna[key]) for key in ("East (m)", "North (m)", "Height (m)")]
        for height in heights:
            attenuation = float(by_height[each][str(height)] if by_height else term["A (dB)"])
            distance = math.dist(position, (east, north, floor + height))
            level = density(watts, float(antenna["Gain used (dBi)"]), attenuation, float(term["K"]), distance)
            sums[height] += (level / float(term["Limit (mW/cm²)"])) ** (0.5 if is_instant else 1)
    redone = 100 * sum(sums.values()) ** (2 if is_instant else 1) / len(sums)
    assert redone == approx(stated, rel=0.01)
    assert stated == approx(report.declarations[0].results[0].value.value, rel=1e-3)


@pytest.mark.parametrize("name", [slow("roof"), "tower", "buried", "maximum", "two factors", "water"])
def test_each_line_and_the_sum_follow_from_their_own_numbers(name):
    *terms, total = table(printed(name)[1], "The formula at").values()
    for term in terms:
        level = density(*(float(term[key]) for key in ("P (W)", "G (dBi)", "A (dB)", "K", "R (m)")))
        assert level == approx(float(term["S (mW/cm²)"]), rel=0.005)
        assert 100 * level / float(term["Limit (mW/cm²)"]) == approx(float(term["Ratio (%)"]), rel=0.005)
    assert sum(float(term["Ratio (%)"]) for term in terms) == approx(float(total["Ratio (%)"]), rel=0.001)


@pytest.mark.parametrize(
    ("name", "factors", "why"),
    [
        ("tower", {2.56}, "2.56: the factor of 告示第300号 where the ground reflects"),
        ("water", {4}, "where water"),
        ("buried", {3.981}, "6 dB (the ARIB study's)"),
        ("two factors", {7.981, 5.108}, "4 at 50 MHz, 2.56 at 430 MHz"),
        ("two factors", {7.981, 5.108}, "times 1.995, for the 3 dB"),
    ],
)
def test_the_reflection_factor_is_given_with_its_reason(name, factors, why):
    page = printed(name)[1]
    assert {float(row["K"]) for row in table(page, "The formula at").values() if row["K"]} == factors
    assert why in method(page)["K (reflection factor)"]


def test_an_antenna_is_listed_with_its_beam_and_length():
    (row,) = table(printed("water")[1], "Antennas as").values()
    length = 0.886 * (299.79 / 3500) / math.radians(7)
    assert [float(cell) for cell in list(row.values())[:-1]] == approx([0, 0, 5, 80, 5, 17, 65, 7, length], abs=0.001)
    assert row["Length from"] == "beamwidth"


def test_the_near_field_bound_stands_beside_the_formula():
    report, page = printed("panel close by")
    result, (formula, bound) = report.declarations[0].results[0], table(page, "The formula beside").values()
    assert float(formula["Formula (%)"]) == approx(result.value.value, rel=1e-3)
    assert float(bound["Near-field bound (%)"]) == approx(result.details["near_field_ratio"].value, rel=1e-3)
    assert "near-field bound" in words(page.find(".//table[@class='margins']"))


@pytest.mark.slow
def test_a_mast_is_one_labelled_mark_and_the_key_names_every_antenna():
    page, declared = printed("roof")[1], json.loads(SITES["roof"].read_text())
    captions = [words(each) for each in page.iter("figcaption")]
    marks = [words(each) for each in page.iter() if each.get("class") == "mast halo"]
    assert marks == ["M1", "M2", "M3"] * 2  # on the plan and on the heat map
    key = words(page.find(".//ul[@class='key']"))
    assert all(each["name"] in key for each in (*declared["emitters"], *declared["accessible"]))
    cuts = {(each["beamwidth"], each["vertical_beamwidth"]) for each in declared["emitters"]}
    assert sum(caption.startswith("Antenna pattern") for caption in captions) == len(cuts)


@pytest.mark.parametrize(("apart", "count"), [(1.9, 1), (2.1, 2)])
def test_antennas_that_stand_apart_are_two_masts(apart, count):
    page = parsed(compliance.check(station(emitter(), emitter(position=(apart, 0, 9)))))
    assert len(re.findall(r"M\d:", words(page.find(".//ul[@class='key']")))) == count


def test_the_other_formats_hold_the_same_tables():
    report, page = printed("tower")
    tables = json.loads(compliance.render(report, "json"))["declarations"][0]["results"][0]["tables"]
    sheet = openpyxl.load_workbook(io.BytesIO(compliance.render(report, "xlsx")))["Calculations"]
    cells, markdown = [cell for row in sheet.values for cell in row], compliance.render(report, "markdown")
    assert len(tables) > 5
    for each in tables:
        assert table(page, each["title"])
        assert each["title"] in cells
        assert f"### {each['title']}" in markdown
        last = each["rows"][-1][-1]
        assert (last if isinstance(last, str) else approx(last)) in cells
    assert "Method of calculation" not in compliance.render(report, "text")
