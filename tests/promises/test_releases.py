"""What each release accepted still opens, and what it offered is still there.

Everything in a release's folder (`release_1/` is 553e4c0, `release_2/` is 3779f4c) was written or accepted by that
release, so never regenerate it with later code.
"""

import json
import re
from contextlib import chdir
from functools import cached_property
from pathlib import Path

import jsonschema
import pytest
from click.testing import CliRunner

import compliance
from compliance.cli import commands
from compliance.engine.rulebook import Rulebook
from compliance.reports.catalogue import packs
from tests.promises import surface


class Release:
    def __init__(self, name):
        self.name, self.folder = name, Path(__file__).parent / name
        self.report, self.schema, self.surface = (
            json.loads((self.folder / f"{name}.json").read_bytes()) for name in ("report", "report.schema", "surface")
        )
        self.declarations = {declaration["file"]: declaration for declaration in self.report["declarations"]}

    def run(self, *arguments):
        """The exit code and output of today's command, run among the stored files."""
        with chdir(self.folder):
            done = CliRunner().invoke(commands, arguments, standalone_mode=False, catch_exceptions=False)
        return done.return_value or 0, done.stdout

    @cached_property
    def today(self):
        return json.loads(self.run("check", "declarations", "slip.json")[1])

    def pairs(self, file):
        """Each stored result of a file, with today's for the same rule and subject."""
        (today,) = (declaration for declaration in self.today["declarations"] if declaration["file"] == file)
        results = {(result["rule"], result["key"]): result for result in today["results"]}
        return [(old, results.get((old["rule"], old["key"]))) for old in self.declarations[file]["results"]]


RELEASES = FIRST, SECOND = Release("release_1"), Release("release_2")
every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


def every(items):
    """A test for each release and each `item` of it."""
    cases = [pytest.param(each, item, id=f"{each.name}-{item}") for each in RELEASES for item in items(each)]
    return pytest.mark.parametrize(("release", "item"), cases)


# The results that the release got wrong, by file and rule, and why. Any other may only become incomplete.
_CABLE = "a cable's loss in dB/m was taken for an antenna factor"
CORRECTED = {
    ("declarations/cable-per-metre.json", "satellite-if.leakage"): _CABLE,
    ("declarations/cable-per-metre.json", "house.leakage"): _CABLE,
    ("declarations/roof.json", "station.exposure"): "the sector model had no side lobes",
}


def differences(old, new):
    if new is None:
        return ["gone"]
    if new["status"] != old["status"]:
        return [] if new["status"] == "incomplete" else [f"{old['status']} became {new['status']}"]
    amounts = (key for key in ("value", "limit", "margin") if old[key])
    return [f"{key}: {old[key]} became {new[key]}" for key in amounts if new[key] != pytest.approx(old[key], abs=1e-5)]


def shape(value, path=""):
    """The type of everything that is not null, by its path."""
    if isinstance(value, dict | list):
        items = value.items() if isinstance(value, dict) else (("*", item) for item in value)
        return {(path, type(value))}.union(*(shape(item, f"{path}/{key}") for key, item in items))
    return set() if value is None else {(path, float if type(value) is int else type(value))}


@every_release
def test_every_declaration_opens_and_keeps_its_status_or_becomes_incomplete(release):
    today = {declaration["file"]: declaration for declaration in release.today["declarations"]}
    assert today.keys() == release.declarations.keys()
    assert [file for file, declaration in today.items() if declaration["errors"]] == ["slip.json"]
    assert [
        file for file, old in release.declarations.items() if today[file]["status"] not in (old["status"], "incomplete")
    ] == []


@every(lambda release: [file for file, declaration in release.declarations.items() if declaration["results"]])
def test_results_agree_unless_they_were_wrong(release, item):
    for old, new in release.pairs(item):
        if reason := CORRECTED.get((item, old["rule"])):
            assert (new["status"], new["margin"]) != (old["status"], old["margin"]), reason
        else:
            assert differences(old, new) == [], (old["rule"], old["key"])


@every_release
def test_most_margins_are_still_there_to_compare(release):
    margins = [new["margin"] for file in release.declarations for old, new in release.pairs(file) if old["margin"]]
    assert margins.count(None) < len(margins) / 5


@every_release
def test_the_report_keeps_its_keys_and_their_types(release):
    assert shape(release.report) - shape(release.today) == set()
    jsonschema.validate(release.today, release.schema)


@every_release
def test_diff_reads_the_stored_report(release, tmp_path):
    (tmp_path / "today.json").write_text(json.dumps(release.today), "utf-8")
    assert release.run("diff", "report.json", "report.json")[0] == 0
    code, changes = release.run("diff", "report.json", str(tmp_path / "today.json"))
    assert code in (0, 1)
    if release is FIRST:
        assert (code, "cable-per-metre.json" in changes) == (1, True)


@every_release
@pytest.mark.parametrize("settings", ["compliance.toml", "pyproject.toml"])
def test_settings_keep_their_meaning(release, settings):
    today = json.loads(release.run("check", "declarations/taken-category.json", "--config", settings)[1])
    for key in {"guard_band", "fail_marginal", "allow_incomplete", "waivers", "strict"} & release.report[
        "decision_rule"
    ].keys():
        assert today["decision_rule"][key] == release.report["decision_rule"][key]
    assert {"house.schema.json", "house/taken.toml"} <= {pack["file"] for pack in today["provenance"]["packs"]}


@every(lambda release: release.surface["exit_codes"])
def test_exit_codes(release, item):
    assert release.run(*item.split())[0] == release.surface["exit_codes"][item]


@every(lambda release: release.surface["names"])
def test_old_calls_still_bind(release, item):
    old, new = release.surface["names"][item], surface.names()[item]
    for key in old:
        assert set(old[key]) <= set(new[key])
    before, now = old.get("parameters", []), new.get("parameters", [])
    positional = [each for each in before if "POSITIONAL" in each]
    assert now[: len(positional)] == positional
    required = [each for each in now if len(each.split()) == 2 and " VAR_" not in each]
    assert set(required) <= set(before)


@every(lambda release: release.surface["commands"])
def test_old_flags_and_choices_remain(release, item):
    old, new = release.surface["commands"][item], surface.flags()[item]
    for flag, takes in old.items():
        if isinstance(takes, list) and new[flag] != "text":  # free text takes any choice
            assert set(takes) <= set(new[flag])
        else:
            assert (new[flag] == "flag") == (takes == "flag")


@pytest.mark.parametrize("name", sorted({*FIRST.surface["commands"]["init"]["KIND"], *SECOND.surface["templates"]}))
def test_templates_remain(name):
    assert json.loads(FIRST.run("init", name)[1])["format"] == 1


@every(lambda release: release.surface["rules"])
def test_rule_ids_remain(release, item):
    assert set(release.surface["rules"][item]) <= {
        rule.id for pack in packs(Rulebook(), item) for rule in pack.rules if rule.cases
    }


def test_doubt_codes_remain():
    assert set(SECOND.surface["doubts"]) <= set(re.findall(r"[\w-]+", SECOND.run("rules")[1]))


@every_release
def test_presets_hooks_and_csv_columns_remain(release):
    assert set(release.surface["presets"]) <= {
        line.partition(":")[0] for line in release.run("presets")[1].splitlines()
    }
    assert set(release.surface["hooks"]) <= set(surface.hooks())
    header = (
        compliance.render(compliance.check(release.folder / "slip.json"), "csv").removeprefix("\ufeff").splitlines()[0]
    )
    assert header.split(",")[: len(release.surface["csv"])] == release.surface["csv"]


def test_a_folder_with_other_json_and_odd_tables_still_opens():
    report = json.loads(FIRST.run("check", "mixed", "--isolated", "--format", "json")[1])
    found = {Path(declaration["file"]).stem: declaration for declaration in report["declarations"]}
    assert {name: each["status"] for name, each in found.items()} == {
        "correction-only": "incomplete",
        "serial-number": "pass",  # its loss table starts like a Touchstone file
    }
