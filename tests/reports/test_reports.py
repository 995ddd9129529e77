import csv
import io

import html5lib
import junitparser
import pytest
from markdown_it import MarkdownIt

import compliance
from tests.support import TEXT_FORMATS, cli
from tests.support.reports import EIRP, IN_REPOSITORY, QUICK_FIXTURES, annotations


@pytest.mark.parametrize("format", TEXT_FORMATS)
def test_the_command_and_the_api_give_the_same_bytes(format):
    done = cli("check", "--format", format, EIRP, encoding=None)
    assert done.stdout == compliance.render(compliance.check(EIRP), format).encode()


@pytest.mark.slow
@pytest.mark.parametrize("format", TEXT_FORMATS)
def test_the_same_inputs_give_the_same_bytes(format, everything):
    flags = ("--format", format, "--guard-band", "1dB")
    done = cli("check", *flags, *QUICK_FIXTURES, env={"PYTHONHASHSEED": "7"}, encoding=None)
    assert done.stdout == compliance.render(everything, format).encode()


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
