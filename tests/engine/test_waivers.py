import json
import re
from datetime import date

import pytest

import compliance
from tests.support import changed, check, cli, save, template
from tests.support.docks import DOCK, LOUD
from tests.support.house_rules import GAP

pytestmark = pytest.mark.usefixtures("here")


def waiving(declaration, rule="60ghz.eirp", expires="2999-12-31"):
    return changed(declaration, waivers=[{"rule": rule, "reason": "on order", "expires": expires}])


def test_a_waiver_changes_only_the_exit_code():
    report = compliance.check(waiving(LOUD))
    assert (report.status, report.exit_code, report.declarations[0].waivers[0].state) == ("fail", 0, "applied")
    assert compliance.check(waiving(changed(LOUD, exposure=None))).exit_code == 3
    assert compliance.check(waiving(changed(LOUD, power__rated="1"))).exit_code == 2
    path = save("a.json", waiving(LOUD))
    assert [cli("check", path, *flags).returncode for flags in ([], ["--no-waivers"])] == [0, 1]


def test_a_waiver_holds_through_its_last_day():
    dock = waiving(LOUD, expires="2027-03-31")
    assert [check(dock, today=day).waivers[0].state for day in (date(2027, 3, 31), date(2027, 4, 1))] == [
        "applied",
        "expired",
    ]


@pytest.mark.parametrize(
    ("declaration", "words", "code"),
    [
        (waiving(LOUD, expires="2020-01-01"), "expired on 2020-01-01", 1),
        (waiving(DOCK), "unused", 0),
        (waiving(LOUD, "60ghz.eirq"), "unused", 1),
    ],
)
def test_a_stale_waiver_is_reported(declaration, words, code):
    report = compliance.check(declaration)
    assert (words in compliance.render(report), report.exit_code) == (True, code)


def narrowed(declaration, *scopes, rule="60ghz.unwanted-emissions"):
    return changed(declaration, waivers=[{"rule": rule, "reason": "x", "expires": "2999-12-31"} | s for s in scopes])


SPUR = changed(DOCK, unwanted_emissions__0__level="0 dBm/MHz")
BOTH = changed(GAP, unwanted_emissions__0__level="0 dBm/MHz")


@pytest.mark.parametrize(
    ("declaration", "scopes", "lax", "strict"),
    [
        (GAP, [{}], 0, 0),
        (BOTH, [{}], 0, 1),
        (GAP, [{"status": "incomplete"}], 0, 0),
        (BOTH, [{"status": "incomplete"}], 1, 1),
        (SPUR, [{"status": "fail"}], 0, 0),
        (BOTH, [{"status": "fail"}], 3, 3),
        (GAP, [{"subject": "(67.5 GHz, inf)"}], 0, 0),
        (GAP, [{"subject": "67.5 GHz"}], 3, 3),
        (BOTH, [{"subject": "(67.5 GHz, inf)"}], 1, 1),
        (SPUR, [{"subject": "(0 Hz, 55.62 GHz]"}], 0, 1),
        (SPUR, [{"subject": "(0 Hz, 55.62 GHz]", "status": "incomplete"}], 1, 1),
        (BOTH, [{}, {"subject": "(0 Hz, 55.62 GHz]", "status": "fail"}], 0, 0),
    ],
)
def test_a_waiver_forgives_only_its_status_and_subject(declaration, scopes, lax, strict):
    assert [compliance.check(narrowed(declaration, *scopes), strict=s).exit_code for s in (False, True)] == [
        lax,
        strict,
    ]


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_a_waiver_names_its_subject_in_either_language(lang):
    (japanese,) = [r.subject for r in compliance.check(LOUD, lang="ja").declarations[0].results if r.status == "fail"]
    assert not japanese.isascii()
    subjects = ["antenna 1 (patch array)", " ＡＮＴＥＮＮＡ １ (Patch Array)", japanese, "antenna 2 (patch array)"]
    waived = [narrowed(LOUD, {"subject": subject}, rule="60ghz.eirp") for subject in subjects]
    assert [compliance.check(each, lang=lang).exit_code for each in waived] == [0, 0, 0, 1]


def test_the_report_says_why_a_waiver_was_not_applied():
    def fate(declaration, *scopes):
        report = compliance.check(narrowed(declaration, *scopes), strict=True)
        first = json.loads(compliance.render(report, "json"))["declarations"][0]["waivers"][0]
        said = re.findall("the waiver of \\S+ (.*)", compliance.render(report))
        return [first[key] for key in ("state", "refused", "status", "subject")], said

    needs_status = ['was not applied to a fail: under --strict it must say "status": "fail"']
    assert fate(SPUR, {}) == (["unused", "fail", None, None], needs_status)
    assert fate(BOTH, {}) == (["applied", "fail", None, None], needs_status)
    assert fate(BOTH, {}, {"status": "fail"}) == (["applied", None, None, None], [])
    assert fate(SPUR, {"status": "fail", "subject": "x"}) == (
        ["unused", None, "fail", "x"],
        ['is unused: no finding with "status": "fail" and "subject": "x" needs it'],
    )


@pytest.mark.parametrize("scope", [{}, {"status": "incomplete"}])
def test_a_waiver_is_no_answer_to_a_warning(scope):
    booster = narrowed(template("satellite-if", example=True), scope, rule="satellite-if.leakage")
    report = compliance.check(booster, strict=True)
    text = compliance.render(report)
    assert (report.exit_code, "warning[example-values]" in text, "not applied to a warning" in text) == (3, True, True)
    answered = changed(booster, answers=[{"doubt": "example-values", "reason": "An exercise"}])
    assert compliance.check(answered, strict=True).exit_code == 0


@pytest.mark.parametrize(("guard_band", "code"), [("3 dB", 1), ("2 dB", 0)])
def test_a_strict_run_that_forgives_incomplete_results_still_fails_a_marginal_one(guard_band, code):
    example = template("60ghz-data", example=True)  # 2.5 dB in hand, and a warning
    report = compliance.check(example, strict=True, allow_incomplete=True, fail_marginal=True, guard_band=guard_band)
    assert (report.status, report.exit_code) == ("incomplete", code)
