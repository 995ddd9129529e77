import json

import pytest
from sarif_pydantic import Sarif

import compliance
from tests.support import changed, save, template
from tests.support.reports import BRACED, IN_REPOSITORY


def sarif(path):
    (run,) = json.loads(compliance.render(compliance.check(path), "sarif"))["runs"]
    return run


@pytest.mark.usefixtures("here")
def test_sarif_describes_each_rule_and_doubles_braces():
    run = sarif(save("a.json", BRACED))
    assert all(rule["fullDescription"]["text"] for rule in run["tool"]["driver"]["rules"])
    assert "({{0}} array)" in run["results"][0]["message"]["text"]


@pytest.mark.usefixtures("here")
def test_a_fingerprint_follows_its_finding_and_not_its_line_or_value():
    def prints(declaration):
        return [
            result["partialFingerprints"]["complianceFinding/v1"]
            for result in sarif(save("a.json", declaration))["results"]
        ]

    first = prints(BRACED)
    assert prints({"metadata": {"moves": "every line"}} | changed(BRACED, antennas__0__gain="31 dBi")) == first
    twice = prints(changed(BRACED, antennas=BRACED["antennas"] * 2, power={}, exposure={"a": 1, "b": 2}))
    assert len(set(twice)) == len(twice) > 2
    assert not set(twice) & set(first)


def test_paths_start_at_the_root_of_the_repository(here, monkeypatch):
    (here / ".git").mkdir()
    save("products/dock 2/a.json", BRACED)
    monkeypatch.chdir("products")
    for given in ("./dock 2/a.json", here / "products/dock 2/a.json"):
        assert (
            sarif(given)["results"][0]["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]
            == "products/dock%202/a.json"
        )
        assert "file=products/dock 2/a.json," in compliance.render(compliance.check(given), "github")


@pytest.mark.usefixtures("here")
def test_a_waived_fail_is_no_sarif_error():
    waiver = {"rule": "60ghz.eirp", "reason": "A new antenna is on order", "expires": "2999-01-01"}
    levels = [
        next(r["level"] for r in sarif(save("a.json", each))["results"] if r["ruleId"] == "60ghz.eirp")
        for each in (BRACED, changed(BRACED, waivers=[waiver]))
    ]
    assert levels == ["error", "note"]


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


@pytest.mark.usefixtures("here")
def test_a_waived_finding_says_so_where_suppressions_are_ignored():
    waiver = {"rule": "satellite-if.leakage", "reason": "The chamber is booked", "expires": "2099-03-31"}
    booster = {"format": 1, "kind": "satellite-if", "name": "Booster", "waivers": [waiver]}
    (result,) = sarif(save("a.json", booster))["results"]
    assert (result["level"], list(result["partialFingerprints"])) == ("note", ["complianceFinding/v1"])
    assert result["message"]["text"].startswith("incomplete (waived): ")
    assert "The chamber is booked" in result["message"]["text"]
