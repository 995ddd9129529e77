"""Two clients' submissions side by side."""

import json
import shutil
from pathlib import Path

import openpyxl
import pytest

import compliance
from compliance.reports import FORMATS
from compliance.run import batch
from tests.support import FIXTURES, cli

PATTERN = FIXTURES / "evidence/panel.msi"
OUTSIDE = "outside the declaration's folder"


def run(*arguments):
    done = cli(*arguments)
    return done.returncode, done.stdout + done.stderr


def declare(name, file="in/a/d.json"):
    Path(file).write_text((FIXTURES / "pass/tower-patterns.json").read_text().replace("../evidence/panel.msi", name))
    return file


@pytest.fixture(autouse=True)
def clients(here):
    for file in ("in/a/own.msi", "in/b/secret.msi"):
        Path(file).parent.mkdir(parents=True)
        shutil.copy(PATTERN, file)
    Path("in/a/links").mkdir()
    for link, end in {"file.msi": "../../b/secret.msi", "folder.msi": "../../b", "own": "../own.msi"}.items():
        Path("in/a/links", link).symlink_to(end)


@pytest.mark.parametrize(
    "name",
    [
        "../*/*.msi",
        "../b/secret.msi",
        "HERE/in/b/*.msi",
        "../b/../a/own.msi",
        "*/../../b/*",
        "links/file.msi",
        "links/fol*",
        "links/*/*.msi",
        "links/folder.msi/../a/own.msi",
        "../b/ガ.msi",
    ],
)
@pytest.mark.parametrize("command", ["check", "plan"])
def test_the_words_are_the_same_whatever_is_outside(here, name, command):
    file = declare(name.replace("HERE", here.as_posix()))
    code, words = run(command, file, "--confine")
    assert code == 2
    assert OUTSIDE in words
    assert "secret" in name or "secret" not in words
    shutil.rmtree("in/b")
    assert run(command, file, "--confine") == (code, words)


@pytest.mark.parametrize(
    "name", ["own.msi", "o*.msi", "links/own", "links/../own.msi", "../a/own.msi", "HERE/in/a/own.msi"]
)
def test_its_own_files_are_read(here, name):
    (found,) = compliance.check(declare(name.replace("HERE", here.as_posix())), confine=True).declarations
    assert (found.status, [each.outside for each in found.evidence]) == ("pass", [False])


def test_the_setting_and_the_evidence_root():
    file = declare("../b/secret.msi")
    Path("compliance.toml").write_text("confine = true")
    assert run("check", file, "--evidence-root", "in")[0] == 2
    assert run("check", file, "--no-confine")[0] == 0
    assert "outside the evidence root" in run("check", declare("own.msi"), "--evidence-root", "in/b")[1]


@pytest.mark.parametrize(
    "command",
    ["check in/a/d.json", "check in/a", "plan in/a/d.json", "markets in/a/d.json", "draft in/a --design in/a/d.json"],
)
def test_a_declaration_that_is_a_link_is_not_opened(command):
    declare("secret.msi", "in/b/secret.json")
    Path("in/a/d.json").symlink_to("../b/secret.json")
    Path("in/a/more").symlink_to("../b")
    code, words = run(*command.split(), "--confine")
    assert "leads out of the folder" in words
    assert "secret" not in words
    shutil.rmtree("in/b")
    assert run(*command.split(), "--confine") == (code, words)


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_file_in_the_cache_is_refused_too(monkeypatch, jobs):
    monkeypatch.setattr(batch, "PARALLEL_FROM", 2)
    files = [declare("../b/secret.msi", f"in/{name}.json") for name in ("b/1", "b/2", "a/3", "a/4")]
    report = json.loads(run("check", *files, "--confine", "--format", "json", "-j", jobs)[1])
    assert [each["status"] for each in report["declarations"]] == ["pass", "pass", "invalid", "invalid"]


def test_draft_follows_no_link_out():
    Path("in/b/secret.csv").write_text("Frequency (MHz),Level (dBm)\n30,-70\n31,-70\n32,-70\n")
    Path("in/a/spurious.csv").symlink_to("../b/secret.csv")
    before = run("draft", "in/a", "--category", "60ghz-data")
    assert "leads out of the folder" in before[1]
    shutil.rmtree("in/b")
    assert run("draft", "in/a", "--category", "60ghz-data") == before


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("name", ["own.msi", "links/file.msi"])
def test_every_format_marks_evidence_from_outside(format, name):
    assert run("check", declare(name), "--format", format, "-o", f"report.{format}")[0] == 0
    if format == "xlsx":
        text = str([list(sheet.values) for sheet in openpyxl.load_workbook("report.xlsx")])
    else:
        text = Path(f"report.{format}").read_text("utf-8")
    assert ('"outside": true' in text or "evidence from outside" in text) == (name != "own.msi")


@pytest.mark.parametrize("command", ["check in/a/d.json --confine", "draft in/a --category 60ghz-data"])
@pytest.mark.parametrize("cell", ["t.csv", "../b/*.csv"])
def test_a_file_cell_stays_inside(command, cell):
    Path("in/b/secret.csv").write_text("Frequency (MHz),Level (dBm)\n30,-70\n31,-70\n32,-70\n")
    Path("in/a/t.csv").symlink_to("../b/secret.csv")
    Path("in/a/results.csv").write_text(f"Item,RBW (MHz),File\nSpurious emissions,1,{cell}\n")
    head = {"format": 1, "kind": "transmitter", "category": "60ghz-data", "name": "A", "results": ["results.csv"]}
    Path("in/a/d.json").write_text(json.dumps(head))
    before = run(*command.split())
    assert OUTSIDE in before[1]
    shutil.rmtree("in/b")
    assert run(*command.split()) == before


def test_a_search_lists_the_links_that_it_does_not_follow():
    declare("own.msi")
    declare("secret.msi", "in/b/secret.json")
    report = compliance.check("in/a", confine=True)
    assert [each.status for each in report.declarations] == ["pass"]
    assert [Path(name).name for name in report.skipped] == ["file.msi", "folder.msi"]


def test_the_notice_counts_a_folder_of_many_files_and_still_names_a_stray_one():
    Path("lab").mkdir()
    whole = json.loads(Path(declare("../b/secret.msi")).read_text())
    for n in range(12):
        shutil.copy(PATTERN, f"lab/{n}.msi")
        whole["emitters"].append(whole["emitters"][0] | {"name": f"n{n}", "pattern": f"../../lab/{n}.msi"})
    Path("in/a/d.json").write_text(json.dumps(whole))
    code, words = run("check", "in/a/d.json", "--strict", "--format", "github")
    assert code == 0
    assert "folder: 12 files in ../../lab/, ../b/secret.msi\n" in words


def test_a_linked_folder_of_submissions_is_entered_when_named_with_a_dot(monkeypatch):
    declare("own.msi")
    Path("office").mkdir()
    Path("office/submissions").symlink_to("../in")
    monkeypatch.chdir("office")
    assert run("check", "submissions/.", "--confine")[0] == 0


def test_a_submission_cannot_hide_as_a_virtual_environment():
    declare("own.msi")
    declare("missing.msi", "in/b/d.json")
    Path("in/b/pyvenv.cfg").touch()
    assert [run("check", "in", *flags)[0] for flags in ([], ["--confine"])] == [0, 2]
