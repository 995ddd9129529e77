"""Reports as GitHub reads them, and as Windows saves them."""

import json
import re
from pathlib import Path

import html5lib
import numpy as np
import pint
import pytest
from markdown_it import MarkdownIt

import compliance
from compliance import caps
from compliance.engine import checker
from compliance.reports import FORMATS
from tests.support import changed, check, cli, save, template

pytestmark = pytest.mark.usefixtures("here")

DOCK = template("60ghz-data")
LOUD = changed(DOCK, antennas=[{"gain": "30 dBi", "name": "{0} array"}])


def sarif(path):
    (run,) = json.loads(compliance.render(compliance.check(path), "sarif"))["runs"]
    return run


def test_sarif_describes_each_rule_and_doubles_braces():
    run = sarif(save("a.json", LOUD))
    assert all(rule["fullDescription"]["text"] for rule in run["tool"]["driver"]["rules"])
    assert "({{0}} array)" in run["results"][0]["message"]["text"]


def test_a_fingerprint_follows_its_finding_and_not_its_line_or_value():
    def prints(declaration):
        return [
            result["partialFingerprints"]["primaryLocationLineHash"]
            for result in sarif(save("a.json", declaration))["results"]
        ]

    first = prints(LOUD)
    assert prints({"metadata": {"moves": "every line"}} | changed(LOUD, antennas__0__gain="31 dBi")) == first
    twice = prints(changed(LOUD, antennas=LOUD["antennas"] * 2, power={}, exposure={"a": 1, "b": 2}))
    assert len(set(twice)) == len(twice) > 2
    assert not set(twice) & set(first)


def test_paths_start_at_the_root_of_the_repository(here, monkeypatch):
    (here / ".git").mkdir()
    save("products/dock 2/a.json", LOUD)
    monkeypatch.chdir("products")
    for given in ("./dock 2/a.json", here / "products/dock 2/a.json"):
        assert (
            sarif(given)["results"][0]["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]
            == "products/dock%202/a.json"
        )
        assert "file=products/dock 2/a.json," in compliance.render(compliance.check(given), "github")


def test_a_waived_fail_is_no_sarif_error():
    waiver = {"rule": "60ghz.eirp", "reason": "A new antenna is on order", "expires": "2999-01-01"}
    levels = [
        next(r["level"] for r in sarif(save("a.json", each))["results"] if r["ruleId"] == "60ghz.eirp")
        for each in (LOUD, changed(LOUD, waivers=[waiver]))
    ]
    assert levels == ["error", "warning"]


@pytest.mark.parametrize("format", [each for each in FORMATS if each != "xlsx"])
@pytest.mark.parametrize("command", ["##[error]", "###[error]", "##vso[task.complete]"])
def test_no_name_reaches_a_runner_as_a_command(format, command):
    path = save(f"{command}.json", changed(LOUD, name=command, antennas__0__name=f"a {command}"))
    text = compliance.render(compliance.check(path), format)
    assert not re.search(r"##(vso)?\[", text)
    if format == "json":
        assert json.loads(text)["declarations"][0]["name"] == command
    if format == "html":
        assert command in "".join(html5lib.parse(text).itertext())


@pytest.mark.parametrize(
    "words", ["@octocat", "@org/team", "#12", "GH-12", "org/repo#12", "lab@example.com", "a|@b`#1"]
)
def test_markdown_makes_no_mention_or_reference(words):
    """GitHub finds these in the rendered text, where a backslash is gone, and passes over code."""
    text = compliance.render(compliance.check(changed(LOUD, name=words, antennas__0__name=words)), "markdown")
    page = html5lib.parse(MarkdownIt("js-default").render(text))
    assert f"antenna 1 ({words})" in "".join(page.itertext())
    outside_code = [e.text or "" for e in page.iter() if not e.tag.endswith("code")] + [
        e.tail or "" for e in page.iter()
    ]
    assert not re.search(r"[@#]\w|GH-\d", " ".join(outside_code))


def report_on(names, declaration):
    one = json.loads(compliance.render(compliance.check(declaration), "json"))
    return json.dumps(
        one | {"declarations": [one["declarations"][0] | {"file": name} for name in names]}, ensure_ascii=False
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_diff_knows_a_file_by_any_spelling_of_its_path(encoding):
    Path("old.json").write_text(report_on(["./lab/a.json", ".\\lab\\b.json"], DOCK), encoding)
    Path("new.json").write_text(report_on(["lab/a.json", "lab//b.json"], DOCK), encoding)
    assert json.loads(cli("diff", "old.json", "new.json", "--format", "json").stdout)["changes"] == []


def test_diff_names_the_cure_for_a_report_that_powershell_garbled():
    Path("old.json").write_text('{"format": 1, "source": "辟｡邱夊ｨｭ蛯呵ｦ丞援\ufffd}', "utf-16")
    done = cli("diff", "old.json", "old.json")
    assert (done.returncode, "--output" in done.stderr) == (2, True)


def test_the_errors_of_one_file_are_capped():
    report = check(DOCK | {f"key{n}": n for n in range(20_000)})
    assert len(report.errors) == caps.ERRORS + 1
    assert "more errors" in report.errors[-1].message
    assert len(check(DOCK | {f"key{n}": n for n in range(caps.ERRORS)}).errors) == caps.ERRORS


def test_running_out_of_memory_is_named(monkeypatch):
    def exhausted(_):
        raise MemoryError

    monkeypatch.setattr(checker, "Document", exhausted)
    assert "memory" in check(DOCK).errors[0].message


def test_the_api_takes_pint_densities_and_numpy_numbers():
    given = template("60ghz-data")
    given["unwanted_emissions"][1]["level"] = pint.Quantity(np.float32(-27), "dBm/MHz")
    given["unwanted_emissions"][1]["band"] = pint.Quantity(np.array([55.62, 57]), "GHz")
    given["features"] |= {"id_code_bits": np.int64(19), "carrier_sense": np.True_}
    report = compliance.check(given, guard_band=pint.Quantity(2, "dB"))
    margins = {(r.rule, r.key): (r.margin.value, r.marginal) for r in report.declarations[0].results if r.margin}
    assert margins["60ghz.unwanted-emissions", "(55.62 GHz, 57 GHz]"] == (1, True)
    assert margins["60ghz.id-code", ""] == (0, False)
