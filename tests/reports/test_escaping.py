import csv
import io
import json
import re
from pathlib import Path

import html5lib
import junitparser
import pytest
from markdown_it import MarkdownIt

import compliance
from compliance.reports import FORMATS
from tests.support import TEXT_FORMATS, changed, emitter, save, template
from tests.support.reports import BRACED, WAIVED, annotations

HOSTILE = [
    "<script>alert(1)</script>",
    "=1+1",
    "a\n::error::b",
    "\x1b[31mred\x07",
    "[a](http://b) | *c* `d`",
    "]]>&\ufffe\u202e{0}",
]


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


def test_a_modes_name_stays_text(here):
    name = "<script>[a](http://b) | *c* ##[error]"
    product = template("product", modes__1__name=f"={name}", modes__1__power__measured=["9 mW"])
    report = compliance.check(save("product.json", product))
    for format in ("text", "html", "markdown", "csv", "junit", "github", "sarif"):
        text = compliance.render(report, format)
        assert "##[" not in text
        assert any("=<script>[a](http://b) | *c*" in seen for seen in read_back(format, text)), format


def test_a_file_name_cannot_start_a_ci_command(here):
    path = save(Path("::error::x.json"), template("60ghz-data", antennas__0__gain="30 dBi"))
    assert annotations(compliance.render(compliance.check(path))) == []


@pytest.mark.parametrize("format", [each for each in FORMATS if each != "xlsx"])
@pytest.mark.parametrize("command", ["##[error]", "###[error]", "##vso[task.complete]"])
@pytest.mark.usefixtures("here")
def test_no_name_reaches_a_runner_as_a_command(format, command):
    path = save(f"{command}.json", changed(BRACED, name=command, antennas__0__name=f"a {command}"))
    text = compliance.render(compliance.check(path), format)
    assert not re.search(r"##(vso)?\[", text)
    if format == "json":
        assert json.loads(text)["declarations"][0]["name"] == command
    if format == "html":
        assert command in "".join(html5lib.parse(text).itertext())


@pytest.mark.parametrize(
    "words", ["@octocat", "@org/team", "#12", "GH-12", "org/repo#12", "lab@example.com", "a|@b`#1"]
)
@pytest.mark.usefixtures("here")
def test_markdown_makes_no_mention_or_reference(words):
    """GitHub finds these in the rendered text, where a backslash is gone, and passes over code."""
    text = compliance.render(compliance.check(changed(BRACED, name=words, antennas__0__name=words)), "markdown")
    page = html5lib.parse(MarkdownIt("js-default").render(text))
    assert f"antenna 1 ({words})" in "".join(page.itertext())
    outside_code = [e.text or "" for e in page.iter() if not e.tag.endswith("code")] + [
        e.tail or "" for e in page.iter()
    ]
    assert not re.search(r"[@#]\w|GH-\d", " ".join(outside_code))
