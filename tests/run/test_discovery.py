import json
from pathlib import Path

import pytest

import compliance
from compliance import resources
from compliance.run.discovery import Target, find_affected, list_all_names
from tests.support import changed, cli, save, sweep, template, trace
from tests.support.docks import DOCK, LOUD, UNFINISHED
from tests.support.runs import booster, commit, git, with_closed

pytestmark = pytest.mark.usefixtures("here")


def booster_naming(name, written=None):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    return template("satellite-if", leakage=[trace(name, sweep(2200, 3250, 1, -80), file=written or name)])


@pytest.mark.parametrize("mode", [0o444, 0o111])
def test_a_closed_folder_hides_no_declaration(mode):
    save("good.json", DOCK)
    save("closed/below/bad.json", LOUD)
    assert with_closed("closed", mode, ".") == (2, True)
    assert with_closed("closed", mode, ".", "--exclude", "closed") == (0, False)


def test_a_link_into_a_closed_folder_is_reported_and_a_broken_one_is_not():
    save("open/good.json", DOCK)
    save("closed/below/bad.json", LOUD)
    Path("open/loop").symlink_to("loop")
    Path("open/dangling").symlink_to("nowhere")
    assert with_closed("closed", 0o444, "open") == (0, False)
    Path("open/link").symlink_to("../closed/below")
    assert with_closed("closed", 0o444, "open") == (2, True)


@pytest.mark.parametrize("pattern", ["lab/**/*.csv", "lab/*/*/*.csv", "lab/*/day/t.csv"])
def test_a_closed_folder_hides_no_evidence(pattern):
    booster_naming("lab/closed/day/t.csv")
    assert with_closed("lab/closed", 0o444, save("a.json", booster_naming("lab/open/day/t.csv", pattern))) == (2, True)


def test_a_closed_folder_hides_nothing_from_the_hook():
    save("closed/a.json", booster_naming("t.csv", "../t.csv"))
    commit()
    assert with_closed("closed", 0o444, "--changed", "t.csv") == (2, True)


BETWEEN = {"PRE_COMMIT_FROM_REF": "HEAD~", "PRE_COMMIT_TO_REF": "HEAD"}


@pytest.mark.parametrize(("name", "written"), [("t.csv", "t.csv"), ("t[1].csv", "t[1].csv"), ("x/t.csv", "**/*.csv")])
def test_the_hook_sees_evidence_deleted_between_two_commits(name, written):
    save("lab[2]/a.json", booster_naming(f"lab[2]/{name}", written))
    commit()
    git("mv", f"lab[2]/{name}", "moved.txt")
    commit()
    assert cli("check", "--changed", "moved.txt").returncode == 0
    done = cli("check", "--changed", "moved.txt", env=BETWEEN)
    assert (done.returncode, "lab[2]/a.json" in done.stdout) == (2, True)


def test_the_hook_sees_deleted_settings_and_refuses_unknown_commits():
    save("a.json", UNFINISHED)
    Path("compliance.toml").write_text("allow-incomplete = true\n")
    commit()
    assert "git cannot compare" in cli("check", "--changed", env=BETWEEN).stderr
    git("rm", "compliance.toml")
    assert cli("check", "--changed").returncode == 3


OTHER_JSON = {
    "package.json": '{"name": "site", "version": "1.0.0", "scripts": {"kind": "transmitter"}}',
    "tsconfig.json": '{\n  // a comment\n  "compilerOptions": {},\n}',
    "pod.json": '{"apiVersion": "v1", "kind": "Pod", "metadata": {"name": "x"}}',
    "diff.json": '{"format": 1, "changes": []}',
    "list.json": "[1, 2]",
    "empty-object.json": "{}",
    "schema.json": (resources.SCHEMAS / "station.schema.json").read_text("utf-8"),
}
WHOLE = json.dumps(DOCK)
BROKEN = {
    "cut": WHOLE[:200],
    "cut early": '{"format": 1, "ki',
    "empty": "",
    "kind": WHOLE.replace("transmitter", "transmiter"),
    "key": WHOLE.replace('"kind"', '"knid"'),
    "case": WHOLE.upper(),
    "quotes": WHOLE.replace('"', "'"),
    "no kind": json.dumps(changed(DOCK, kind=None, format=None)),
    "short": '{"format": 1, "type": "station", "name": "x"}',
    "listed": f"[{WHOLE}]",
    "late": json.dumps({"metadata": {"photo": "A" * 1_100_000}, **DOCK, "format": 2}),
    "comment": f"// dock\n{WHOLE}",
}


def test_a_scan_leaves_other_json_alone():
    for name, text in OTHER_JSON.items():
        Path(name).write_text(text, "utf-8")
    save("node_modules/x/a.json", LOUD)
    assert "no declaration in this folder" in compliance.check(".").declarations[0].errors[0].message
    save("申告/深い/A.JSON", DOCK)
    Path("申告/深い/loop").symlink_to(Path.cwd())
    assert cli("check", ".", "--format", "json", "-o", "report.json").returncode == 0
    report = compliance.check(".")
    assert ([each.file for each in report.declarations], set(report.skipped)) == (
        ["申告/深い/A.JSON"],
        {*OTHER_JSON, "report.json"},
    )
    assert compliance.check("package.json").status == "invalid"


@pytest.mark.parametrize("name", BROKEN)
def test_a_scan_never_skips_a_broken_declaration(name):
    save("good.json", DOCK)
    Path("broken.json").write_text(BROKEN[name])
    assert [(each.file, each.status) for each in compliance.check(".").declarations] == [
        ("broken.json", "invalid"),
        ("good.json", "pass"),
    ]


def test_exclude():
    save("drafts/a.json", LOUD)
    save("b.json", DOCK)
    assert [
        cli("check", ".", *flags).returncode for flags in ([], ["--exclude", "drafts"], ["--exclude", "*/a.json"])
    ] == [1, 0, 0]


def test_changed_files_lead_to_the_declarations_that_name_them():
    Path("lab").mkdir()
    save("a/named.json", changed(booster(name="lab/t.csv"), leakage__0__file="..\\lab\\t.csv"))
    save("globbed.json", changed(booster(name="lab/u.csv"), leakage__0__file="lab/*.csv"))
    save("plain.json", DOCK)

    def affected(*paths):
        return sorted(target.path for target in find_affected(paths, [Path("compliance.toml")], ()).targets)

    assert affected("lab/t.csv") == ["a/named.json", "globbed.json"]
    assert affected("lab/deleted.csv", "plain.json") == ["globbed.json", "plain.json"]
    assert affected("README.md") == []
    assert len(affected("compliance.toml")) == 3


@pytest.mark.parametrize("key", ["file", "loss", "gain"])
def test_the_file_of_a_stage_is_evidence(key):
    Path("path.csv").touch()
    data = json.dumps({"leakage": [{"gain": "path.csv", "correction": [{key: "path.csv"}]}]}).encode()
    assert [name for _, name in list_all_names(Target("a.json", data))] == ["path.csv"]
