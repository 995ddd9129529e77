import csv
import io
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import html5lib
import pytest
from markdown_it import MarkdownIt
from sarif_pydantic import Sarif

import compliance
from tests.support import FIXTURES, TEXT_FORMATS, save, template
from tests.support.reports import EIRP, WAIVED, annotations, html_tree

FOR_READERS = [format for format in TEXT_FORMATS if format != "json"]


@pytest.mark.parametrize("format", TEXT_FORMATS)
def test_an_omission_and_a_waived_finding_are_in_every_report(format):
    omitting = FIXTURES / "pass" / "60ghz-lab-evidence.json"
    assert "not measured: waveguide" in compliance.render(compliance.check([omitting, EIRP]), format)
    waived = template("60ghz-data", antennas__0__gain="21 dBi", waivers=[WAIVED])
    text = compliance.render(compliance.check(waived), format)
    assert all(words in text for words in ("over the limit", "fail", WAIVED["reason"]))


def line_of(path, words):
    return next(n for n, line in enumerate(Path(path).read_text("utf-8").splitlines(), 1) if words in line)


def warnings_in(format, text):
    """The line and the words of each finding whose code is example-values."""
    if format == "github":
        return [
            (int(p["line"]), f"{p['title']} {m}") for _, p, m in annotations(text) if "example-values" in p["title"]
        ]
    if format == "sarif":
        (run,) = Sarif.model_validate_json(text).runs
        found = (result for result in run.results if result.rule_id == "example-values")
        return [(r.locations[0].physical_location.region.start_line, r.message.text) for r in found]
    if format == "geojson":
        listed = (each["properties"].get("findings", "") for each in json.loads(text)["features"])
        shown = (words for each in listed for words in each.split(" / ") if "example-values" in words)
        return [(int(re.search(r"\(line (\d+)\)", words)[1]), words) for words in shown]
    if format == "csv":
        rows = csv.DictReader(io.StringIO(text))
        return [(int(row["line"]), " ".join(row.values())) for row in rows if row["rule"] == "example-values"]
    if format == "junit":
        cases = (case for case in ElementTree.fromstring(text).iter("testcase") if "example-values" in case.get("name"))
        return [(int(case.get("line")), f"{case.get('name')} {case.find('skipped').text}") for case in cases]
    if format == "text":
        blocks = re.findall(r"json:(\d+):\d+: (\w+\[example-values\].*?)\n\n", text, re.S)
        return [(int(line), words) for line, words in blocks]
    page = html5lib.parse(MarkdownIt().render(text) if format == "markdown" else text, namespaceHTMLElements=False)
    items = page.findall("body/ul/li") + page.findall("body/section/div")
    shown = (words for words in ("".join(item.itertext()) for item in items) if "example-values" in words)
    return [(int(re.search(r"\(line (\d+)\)", words)[1]), words) for words in shown]


@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.parametrize("format", FOR_READERS)
def test_a_warning_on_every_result_is_one_finding_at_its_own_line(format, strict, here):
    path = save("a.json", template("60ghz-data", example=True))
    for paths in ([path], [path, save("b.json", template("60ghz-data"))]):
        text = compliance.render(compliance.check(paths, strict=strict), format)
        ((line, words),) = warnings_in(format, text)
        assert line == line_of(path, '"example"')
        assert all(each in words for each in ("warning", "made-up values", "14 rules"))
        assert ("--strict" in words) == strict
        if format not in ("csv", "junit"):  # which also have a record for each result
            assert text.count("made-up values") == 1
            assert "is not settled" not in text


@pytest.mark.parametrize("format", FOR_READERS)
def test_a_warning_is_shown_as_answered_only_for_the_rule_of_its_answer(format, here):
    answer = {"doubt": "example-values", "reason": "Taken from the data sheet", "rule": "60ghz.eirp"}
    path = save("a.json", template("60ghz-data", example=True, answers=[answer]))
    (_, unanswered), (_, answered) = warnings_in(format, compliance.render(compliance.check(path), format))
    assert ("13 rules" in unanswered, answer["reason"] in unanswered) == (True, False)
    assert all(words in answered for words in ("answered", answer["reason"], "60ghz.eirp antenna 1"))


def test_only_an_answer_quietens_a_warning_and_the_summary_counts_both():
    waiver = WAIVED | {"rule": "60ghz.power"}
    answer = {"doubt": "example-values", "reason": "Data sheet", "rule": "60ghz.eirp"}
    dock = template("60ghz-data", example=True, waivers=[waiver], answers=[answer])
    report = compliance.check(dock, guard_band="4 dB")
    (run,) = json.loads(compliance.render(report, "sarif"))["runs"]
    found = [(r["ruleId"], r["level"], "suppressions" in r) for r in run["results"] if r["ruleId"] != "60ghz.eirp"]
    assert found == [
        ("60ghz.power", "note", True),
        ("example-values", "warning", False),
        ("example-values", "note", True),
    ]
    assert "; 1 warning, 1 answered warning; tightest" in compliance.render(report)
    assert "; 警告 1 件, 回答済の警告 1 件; 最小" in compliance.render(compliance.check(dock, lang="ja"))


def test_a_gap_is_not_buried_under_results_that_only_await_an_answer():
    report = compliance.check(template("60ghz-data", example=True, exposure=None), strict=True)
    assert (
        html_tree(compliance.render(report, "html")).find(".//table[@class='margins']//code").text == "60ghz.exposure"
    )


def test_a_result_that_awaits_an_answer_still_shows_its_omission():
    dock = template("60ghz-data", example=True)
    dock["unwanted_emissions"][:1] = [
        {"band": ["30 MHz", "27 GHz"], "omitted": "waveguide", "cutoff": "39.9 GHz"},
        {"band": ["27 GHz", "55.62 GHz"], "level": "-44.5 dBm/MHz"},
    ]
    text = compliance.render(compliance.check(dock, strict=True))
    assert ("omitted[60ghz.unwanted-emissions]" in text, text.count("made-up values")) == (True, 1)


@pytest.mark.parametrize("format", TEXT_FORMATS)
def test_an_incomplete_result_shows_the_codes_of_its_doubts(format):
    text = compliance.render(compliance.check([FIXTURES / "incomplete" / "60ghz-peak-search.json", EIRP]), format)
    assert all(code in text for code in ("not-covered", "upper-bound"))


@pytest.mark.parametrize(("lang", "words"), [("en", "general limit of 4 nW"), ("ja", "一般的な限度")])
def test_unchecked_conditions_are_listed_once_for_each_category(lang, words, here):
    paths = [save(f"{n}.json", template(name)) for n, name in enumerate(["satellite-if", "satellite-if", "tower"])]
    reports = [compliance.check(chosen, lang=lang) for chosen in (paths[:1], paths, paths[2:])]
    for format in TEXT_FORMATS:
        alone, together, other = (compliance.render(report, format) for report in reports)
        assert [text.count(words) for text in (alone, together, other)] == [1, 2 if format == "json" else 1, 0], format
        assert "第24条第1項" in alone or format == "github"


@pytest.mark.parametrize(
    ("name", "edition", "listed", "absent"),
    [
        ("60ghz-data", "ordinance", ["別表第一号 注34"], "委員会報告"),
        ("60ghz-data", "report", ["6-2(1)オ"], "規則"),
        ("60ghz-sensor-fmcw", "ordinance", ["別表第二号 第28", "第14条の2"], "第49条の20"),
        ("60ghz-sensor-pulse", "ordinance", ["別表第二号 第28", "第14条の2"], "第49条の20"),
        ("uwb-indoor", "ordinance", ["第49条の27 第1項第1号", "第14条の2 第2項"], "4-1-3"),
        ("uwb-indoor", "report", ["4-1-3"], "第14条の2"),
        ("uwb-outdoor-narrow", "ordinance", ["第49条の27 第3項第1号"], "第49条の27 第4項"),
        ("uwb-outdoor-wide", "ordinance", ["第49条の27 第4項第1号"], "第49条の27 第3項"),
        ("satellite-if", "report", ["第24条第1項"], "第30項"),
        ("local-5g", "ordinance", ["第49条の6の12 第7項", "第21条の4"], "第14条の2"),
        ("tower", "report", ["参考2"], "告示"),
    ],
)
def test_unchecked_conditions_cite_their_own_category_and_edition(name, edition, listed, absent):
    (declaration,) = compliance.check(template(name), edition=edition).declarations
    sources = " ".join(each.source for each in declaration.unchecked)
    assert ([clause for clause in listed if clause not in sources], absent in sources) == ([], False)
