"""What the first release accepted still opens, and what it offered is still there.

Everything in `format_1/` was written or accepted by that release, so never regenerate it with later code.
"""

import json
from contextlib import chdir
from pathlib import Path

import jsonschema
import pytest
from click.testing import CliRunner

import compliance
from compliance.cli import commands
from compliance.engine.rulebook import Rulebook
from compliance.reports.catalogue import packs
from tests.promises import surface

STORED = Path(__file__).parent / "format_1"
REPORT, SCHEMA, SURFACE = (
    json.loads((STORED / f"{name}.json").read_bytes()) for name in ("report", "report.schema", "surface")
)
RELEASED = {declaration["file"]: declaration for declaration in REPORT["declarations"]}

# The results that the release got wrong, by file and rule, and why. Any other may only become incomplete.
_CABLE = "a cable's loss in dB/m was taken for an antenna factor"
CORRECTED = {
    ("declarations/cable-per-metre.json", "satellite-if.leakage"): _CABLE,
    ("declarations/cable-per-metre.json", "house.leakage"): _CABLE,
}


def run(*arguments):
    """The exit code and output of a command, run among the stored files."""
    with chdir(STORED):
        done = CliRunner().invoke(commands, arguments, standalone_mode=False, catch_exceptions=False)
    return done.return_value or 0, done.stdout


@pytest.fixture(scope="module")
def report():
    return json.loads(run("check", "declarations", "slip.json")[1])


def pairs(report, file):
    """Each stored result of a file, with today's for the same rule and subject."""
    (today,) = (declaration for declaration in report["declarations"] if declaration["file"] == file)
    results = {(result["rule"], result["key"]): result for result in today["results"]}
    return [(old, results.get((old["rule"], old["key"]))) for old in RELEASED[file]["results"]]


def differences(old, new):
    if new is None:
        return ["gone"]
    if new["status"] != old["status"]:
        return [] if new["status"] == "incomplete" else [f"{old['status']} became {new['status']}"]
    amounts = (key for key in ("value", "limit", "margin") if old[key])
    return [f"{key}: {old[key]} became {new[key]}" for key in amounts if new[key] != pytest.approx(old[key], abs=1e-6)]


def shape(value, path=""):
    """The type of everything that is not null, by its path."""
    if isinstance(value, dict | list):
        items = value.items() if isinstance(value, dict) else (("*", item) for item in value)
        return {(path, type(value))}.union(*(shape(item, f"{path}/{key}") for key, item in items))
    return set() if value is None else {(path, float if type(value) is int else type(value))}


def test_every_declaration_opens_and_keeps_its_status_or_becomes_incomplete(report):
    today = {declaration["file"]: declaration for declaration in report["declarations"]}
    assert today.keys() == RELEASED.keys()
    assert [file for file, declaration in today.items() if declaration["errors"]] == ["slip.json"]
    assert [file for file, old in RELEASED.items() if today[file]["status"] not in (old["status"], "incomplete")] == []


@pytest.mark.parametrize("file", [file for file, declaration in RELEASED.items() if declaration["results"]])
def test_results_agree_unless_they_were_wrong(report, file):
    for old, new in pairs(report, file):
        if reason := CORRECTED.get((file, old["rule"])):
            assert (new["status"], new["margin"]) != (old["status"], old["margin"]), reason
        else:
            assert differences(old, new) == [], (old["rule"], old["key"])


def test_most_margins_are_still_there_to_compare(report):
    margins = [new["margin"] for file in RELEASED for old, new in pairs(report, file) if old["margin"]]
    assert margins.count(None) < len(margins) / 5


def test_the_report_keeps_its_keys_and_their_types(report):
    assert shape(REPORT) - shape(report) == set()
    jsonschema.validate(report, SCHEMA)


def test_diff_reads_the_stored_report(report, tmp_path):
    (tmp_path / "today.json").write_text(json.dumps(report), "utf-8")
    assert run("diff", "report.json", "report.json")[0] == 0
    code, changes = run("diff", "report.json", str(tmp_path / "today.json"))
    assert code == 1
    assert "cable-per-metre.json" in changes


@pytest.mark.parametrize("settings", ["compliance.toml", "pyproject.toml"])
def test_settings_keep_their_meaning(settings):
    today = json.loads(run("check", "declarations/taken-category.json", "--config", settings)[1])
    for key in ("guard_band", "fail_marginal", "allow_incomplete", "waivers"):
        assert today["decision_rule"][key] == REPORT["decision_rule"][key]
    assert {"house.schema.json", "house/taken.toml"} <= {pack["file"] for pack in today["provenance"]["packs"]}


@pytest.mark.parametrize(("command", "code"), SURFACE["exit_codes"].items())
def test_exit_codes(command, code):
    assert run(*command.split())[0] == code


@pytest.mark.parametrize(("name", "old"), SURFACE["names"].items())
def test_old_calls_still_bind(name, old):
    new = surface.names()[name]
    for key in old:
        assert set(old[key]) <= set(new[key])
    before, now = old.get("parameters", []), new.get("parameters", [])
    positional = [each for each in before if "POSITIONAL" in each]
    assert now[: len(positional)] == positional
    required = [each for each in now if len(each.split()) == 2 and " VAR_" not in each]
    assert set(required) <= set(before)


@pytest.mark.parametrize(("command", "old"), SURFACE["commands"].items())
def test_old_flags_and_choices_remain(command, old):
    new = surface.flags()[command]
    for flag, takes in old.items():
        if isinstance(takes, list) and new[flag] != "text":  # free text takes any choice
            assert set(takes) <= set(new[flag])
        else:
            assert (new[flag] == "flag") == (takes == "flag")


@pytest.mark.parametrize("name", SURFACE["commands"]["init"]["KIND"])
def test_templates_remain(name):
    assert json.loads(run("init", name)[1])["format"] == 1


@pytest.mark.parametrize(("edition", "ids"), SURFACE["rules"].items())
def test_rule_ids_remain(edition, ids):
    assert set(ids) <= {rule.id for pack in packs(Rulebook(), edition) for rule in pack.rules if rule.cases}


def test_presets_hooks_and_csv_columns_remain():
    assert set(SURFACE["presets"]) <= {line.partition(":")[0] for line in run("presets")[1].splitlines()}
    assert set(SURFACE["hooks"]) <= set(surface.hooks())
    header = compliance.render(compliance.check(STORED / "slip.json"), "csv").removeprefix("\ufeff").splitlines()[0]
    assert header.split(",")[: len(SURFACE["csv"])] == SURFACE["csv"]
