"""Leaving unprinted results unworded changes no report."""

import re

import pytest

import compliance
from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.engine.summary import brief
from compliance.reports import FORMATS, renderer, shows_findings_only
from compliance.reports.style import Style
from compliance.run.batch import check_target
from compliance.run.discovery import discover
from tests.support import FIXTURES, save, template
from tests.support.slow import slow

WAIVER = {"rule": "60ghz.eirp", "reason": "A smaller array is on order", "expires": "2999-01-01"}


@pytest.mark.parametrize("options", [{}, slow({"strict": True}), slow({"guard_band": 3.0, "language": "ja"})], ids=str)
def test_reports_of_findings_are_the_same_without_the_other_words(options, here):
    waived = [
        save(f"{gain}.json", template("60ghz-data", antennas__0__gain=f"{gain} dBi", waivers=[WAIVER]))
        for gain in (17, 25)
    ]
    folders = [str(FIXTURES / name) for name in ("pass", "fail", "incomplete", "invalid")]
    targets = discover([*folders, str(FIXTURES / "templates" / "uwb-indoor.json"), *waived]).targets
    style = Style(options.get("language", "en"), many=True)
    formats = [each for each in FORMATS if shows_findings_only(each, style)]

    def rendered(findings_only):
        checker = Checker(Options(findings_only=findings_only, **options))
        reports = [check_target(checker, target) for target in targets]
        worded = sum(bool(result.message) for report in reports for result in report.results)
        shown = [(brief(r, style.language, False), *(renderer(f).part(r, style) for f in formats)) for r in reports]
        return worded, shown

    (few, quick), (many, whole) = rendered(True), rendered(False)
    assert quick == whole
    assert few < many


def test_a_table_says_when_its_figure_is_the_other_of_two_limits():
    text = compliance.render(compliance.check(template("2.4ghz-data")))  # 4 mW/MHz into 1.8 dBi
    assert re.search(r"2.4ghz.power +EIRP 7.82 dBm/MHz +12.14 dBm/MHz", text)
