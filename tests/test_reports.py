"""Each format, read back by a real parser."""

import csv
import hashlib
import io
import json
import re
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

import html5lib
import jsonschema
import junitparser
import pytest
from markdown_it import MarkdownIt
from sarif_pydantic import Sarif

import compliance
from compliance import resources
from tests.support import FIXTURES, TEXT_FORMATS, changed, cli, emitter, save, template

EIRP = FIXTURES / "fail" / "60ghz-eirp.json"
IN_REPOSITORY = "fixtures/fail/60ghz-eirp.json"
HOSTILE = [
    "<script>alert(1)</script>",
    "=1+1",
    "a\n::error::b",
    "\x1b[31mred\x07",
    "[a](http://b) | *c* `d`",
    "]]>&\ufffe\u202e{0}",
]
TEMPLATES = list((FIXTURES / "templates").glob("*.json"))
COUNTS = {each: len(list((FIXTURES / each).glob("*.json"))) for each in ("invalid", "fail", "incomplete", "pass")}
COUNTS["pass"] += len(TEMPLATES)
FOR_READERS = [format for format in TEXT_FORMATS if format != "json"]
WAIVED = {"rule": "60ghz.eirp", "reason": "A smaller array is on order", "expires": "2999-01-01"}


@pytest.fixture(scope="module")
def everything():
    return compliance.check(FIXTURES, guard_band="1 dB")


def html_tree(text):
    return html5lib.HTMLParser(strict=True, namespaceHTMLElements=False).parse(text)


def annotations(text):
    """As the Actions runner reads them."""
    found = []
    for line in text.splitlines():
        if line.lstrip().startswith("::"):
            command, _, message = line.lstrip()[2:].partition("::")
            level, _, listed = command.partition(" ")
            found.append(
                (level, {k: unquote(v) for k, v in (p.split("=", 1) for p in listed.split(","))}, unquote(message))
            )
    return found


def test_text_gives_place_value_limit_margin_source_and_help():
    finding = compliance.render(compliance.check(EIRP)).split(f"{EIRP}:11:48: ")[1]
    assert finding.startswith(
        "fail[60ghz.eirp] antenna 1 (patch array): EIRP is 41.5 dBm, over the limit of 40 dBm\n"
        ' 11 | "antennas": [{"name": "patch array", "gain": "21.5 dBi"}],\n'
        "    |                                              ^^^^^^^^^^\n"
        "    = value: 41.50 dBm, limit: 40.00 dBm, margin: -1.50 dB\n"
        "    = source: 無線設備規則 第49条の20 第6号ロ\n"
        "    = help: at this gain the power may be at most 18.5 dBm"
    )


def test_one_file_shows_every_margin_and_many_show_only_findings(everything):
    assert re.search(r"pass +60ghz.id-code +48 bit +19 bit +\+29 bit", compliance.render(compliance.check(EIRP)))
    many = compliance.render(everything)
    assert "60ghz.id-code" not in many
    assert f"INVALID  {sum(COUNTS.values())} declarations: " + ", ".join(f"{n} {s}" for s, n in COUNTS.items()) in many
    assert f"; {len(TEMPLATES)} warnings\n" in many  # each is marked as an example


def test_json_meets_its_schema_and_keeps_its_keys(everything):
    report = json.loads(compliance.render(everything, "json"))
    jsonschema.validate(report, json.loads((resources.SCHEMAS / "report.schema.json").read_bytes()))
    (declaration,) = json.loads(compliance.render(compliance.check(EIRP), "json"))["declarations"]
    (eirp,) = [result for result in declaration["results"] if result["rule"] == "60ghz.eirp"]
    assert (
        eirp.items()
        >= {
            "status": "fail",
            "value": {"value": 41.5, "unit": "dBm"},
            "limit": {"value": 40, "unit": "dBm"},
            "margin": {"value": -1.5, "unit": "dB"},
            "pointer": "/antennas/0/gain",
            "line": 11,
            "details": {},
        }.items()
    )


@pytest.mark.parametrize("format", ["json", "html"])
def test_provenance_has_the_digest_of_every_input(format):
    path = FIXTURES / "pass" / "60ghz-lab-evidence.json"
    text = compliance.render(compliance.check(path), format)
    evidence = [FIXTURES / "evidence" / f"{name}.csv" for name in ("cable-loss", "channel", "lower-skirt-peak")]
    packs = [
        resources.RULES / name
        for name in ("60ghz-data.toml", "common/60ghz-method.toml", "common/law.toml", "common/features.toml")
    ]
    assert set(re.findall("[0-9a-f]{64}", text)) == {
        hashlib.sha256(p.read_bytes()).hexdigest() for p in (path, *evidence, *packs)
    }
    assert all(fact in text for fact in (compliance.__version__, "2026-04-03", "2026-05-27", "not a certificate"))


@pytest.mark.parametrize("format", TEXT_FORMATS)
def test_the_same_inputs_give_the_same_bytes(format, everything):
    done = cli("check", "--format", format, "--guard-band", "1dB", FIXTURES, env={"PYTHONHASHSEED": "7"}, encoding=None)
    assert done.stdout == compliance.render(everything, format).encode()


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
        ("60ghz.power", "warning", True),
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
@pytest.mark.parametrize("format", TEXT_FORMATS)
def test_unchecked_conditions_are_listed_once_for_each_category(format, lang, words, here):
    paths = [save(f"{n}.json", template(name)) for n, name in enumerate(["satellite-if", "satellite-if", "tower"])]
    alone, together, other = (
        compliance.render(compliance.check(chosen, lang=lang), format) for chosen in (paths[:1], paths, paths[2:])
    )
    assert [text.count(words) for text in (alone, together, other)] == [1, 2 if format == "json" else 1, 0]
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


def test_sarif(everything):
    log = json.loads(compliance.render(everything, "sarif"))
    (run,) = log["runs"]
    helps = {rule["id"]: rule["help"]["text"] for rule in run["tool"]["driver"]["rules"]}
    assert log["version"] == "2.1.0"
    assert {result["ruleId"] for result in run["results"]} <= helps.keys()
    assert "at most 40 dBm" in helps["60ghz.eirp"]
    (eirp,) = [result for result in run["results"] if result["ruleId"] == "60ghz.eirp"]
    place = {"artifactLocation": {"uri": IN_REPOSITORY}, "region": {"startLine": 11, "startColumn": 48}}
    assert (eirp["level"], eirp["locations"]) == ("error", [{"physicalLocation": place}])
    assert json.loads(compliance.render(compliance.check(template("tower")), "sarif"))["runs"][0]["results"] == []


def test_a_sarif_reader_finds_every_finding(everything):
    (run,) = Sarif.model_validate_json(compliance.render(everything, "sarif")).runs
    read = {(result.rule_id, result.locations[0].physical_location.region.start_line) for result in run.results}
    results = [result for declaration in everything.declarations for result in declaration.results]
    findings = {(result.rule, result.line) for result in results if result.status in ("fail", "incomplete")}
    assert findings
    assert findings <= read


def test_junit_never_shows_an_incomplete_result_as_passed(everything):
    suites = junitparser.JUnitXml.fromstring(compliance.render(everything, "junit").encode())
    cases = [case for suite in suites for case in suite]
    statuses = [result.status for declaration in everything.declarations for result in declaration.results]
    assert sum(case.is_passed for case in cases) == statuses.count("pass")
    assert (suites.tests, suites.errors) == (len(cases), 1)
    assert (
        suites.failures
        == sum(case.is_failure for case in cases)
        == statuses.count("fail") + statuses.count("incomplete")
    )


def test_github():
    ((level, properties, message),) = annotations(compliance.render(compliance.check(EIRP), "github"))
    assert (level, properties) == (
        "error",
        {"file": IN_REPOSITORY, "line": "11", "col": "48", "title": "fail 60ghz.eirp"},
    )
    assert "\nmargin: -1.50 dB\n" in message


def test_csv_opens_in_japanese_excel():
    data = cli("check", "--format", "csv", "--lang", "ja", EIRP, encoding=None).stdout
    assert data.startswith(b"\xef\xbb\xbf")
    (row,) = [row for row in csv.DictReader(io.StringIO(data.decode("utf-8-sig"))) if row["条件"] == "60ghz.eirp"]
    assert (row["判定"], row["マージン"], row["マージン 単位"]) == ("不適合", "-1.5", "dB")


def test_markdown():
    page = html5lib.parse(
        MarkdownIt("js-default").render(compliance.render(compliance.check(EIRP), "markdown")),
        namespaceHTMLElements=False,
    )
    first = ["".join(cell.itertext()) for cell in page.find(".//tbody/tr")]
    assert first[:6] == ["fail", "60ghz.eirp", "antenna 1 (patch array)", "41.50 dBm", "40.00 dBm", "-1.50 dB"]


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


def read_back(format, text):
    """The strings that a consumer of the format sees."""
    if format in ("html", "markdown"):
        page = html5lib.parse(MarkdownIt("js-default", {"html": True}).render(text) if format == "markdown" else text)
        assert not [e for e in page.iter() if re.search("}(script|em|img)$", e.tag) or "http" in e.get("href", "")]
        return list(page.itertext())
    if format == "csv":
        cells = [cell for row in csv.reader(io.StringIO(text)) for cell in row]
        assert not [cell for cell in cells if re.match(r"\s*[=+@]|-\D", cell)]
        return cells
    if format == "junit":
        return [
            t
            for suite in junitparser.JUnitXml.fromstring(text.encode())
            for case in suite
            for t in (suite.name, case.name)
        ]
    if format == "github":
        assert {properties["file"][-5:] for _, properties, _ in annotations(text)} == {".json"}
        return [message for _, _, message in annotations(text)]
    if format == "sarif":
        messages = (r["message"]["text"].format() for r in json.loads(text)["runs"][0]["results"])
        return [re.sub(r"\\([\[\]\\])", r"\1", each) if "](" in each else each for each in messages]
    if format == "geojson":
        cells = [str(cell) for each in json.loads(text)["features"] for cell in each["properties"].values()]
        assert not [cell for cell in cells if re.search("<[a-z/]", cell)]
        return [cell.replace("＜", "<") for cell in cells]
    assert annotations(text) == []
    return [text]


@pytest.mark.parametrize("words", HOSTILE, ids=range(len(HOSTILE)))
@pytest.mark.parametrize("format", TEXT_FORMATS)
def test_users_text_stays_text(format, words, here):
    dock = template(
        "60ghz-data", name=words, antennas=[{"gain": "30 dBi", "name": words}], waivers=[WAIVED | {"reason": words}]
    )
    dock = changed(dock, example=True, answers=[{"doubt": "example-values", "reason": words}])
    dock["waivers"].append(WAIVED | {"subject": words})
    dock["unwanted_emissions"][0]["mode"] = words
    others = [
        template("tower", name=words, emitters=[emitter(name=words)]),
        template("tower", **{words.replace("__", ""): words}),
    ]
    paths = [save(f"{words.replace('/', '')}{n}.json", each) for n, each in enumerate([dock, *others])]
    visible = (
        words.replace("\n", "\\n")
        .replace("\x1b", "\\x1b")
        .replace("\x07", "\\x07")
        .replace("\ufffe\u202e", "\\ufffe\\u202e")
    )
    for chosen in (paths, paths[:1]):
        text = compliance.render(compliance.check(chosen), format)
        if format == "json":
            assert json.loads(text)["declarations"][0]["name"] == words
        else:
            assert not re.search("[\x1b\x07\u202e]", text)
            assert any(visible in seen for seen in read_back(format, text))


def test_a_file_name_cannot_start_a_ci_command(here):
    path = save(Path("::error::x.json"), template("60ghz-data", antennas__0__gain="30 dBi"))
    assert annotations(compliance.render(compliance.check(path))) == []
