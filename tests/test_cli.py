"""The commands as processes, and the Python API."""

import json
import os
import pty
import re
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pint
import pytest

import compliance
from compliance import resources
from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.readers import files
from compliance.reports.style import Style
from compliance.resources import KINDS
from compliance.run import batch, output
from compliance.run.discovery import Target, affected_by
from tests.support import COMMAND, FIXTURES, changed, check, cli, save, sweep, template, trace

pytestmark = pytest.mark.usefixtures("here")

DOCK = template("60ghz-data")
LOUD = changed(DOCK, antennas__0__gain="21 dBi")
UNFINISHED = changed(DOCK, exposure=None)
WARNED = changed(DOCK, example=True)


def booster(level=-80, name="t.csv"):
    return template("satellite-if", leakage=[trace(name, sweep(2200, 3250, 1, level))])


@pytest.mark.parametrize(
    ("declarations", "flags", "code"),
    [
        ([DOCK], [], 0),
        ([DOCK, UNFINISHED], [], 3),
        ([DOCK, UNFINISHED], ["--allow-incomplete"], 0),
        ([LOUD, UNFINISHED], ["--allow-incomplete"], 1),
        ([{}, LOUD], [], 2),
        ([DOCK], ["--strict"], 0),
        ([WARNED], [], 0),
        ([WARNED], ["--strict"], 3),
        ([WARNED], ["--strict", "--allow-incomplete"], 0),
        ([DOCK], ["--edition", "draft"], 2),
        ([DOCK], ["--guard-band", "1.5"], 2),
        ([], [], 2),
        ([LOUD], ["--changed"], 1),
        ([], ["--changed", "."], 2),
    ],
)
def test_exit_codes(declarations, flags, code):
    assert cli("check", *flags, *(save(f"{n}.json", d) for n, d in enumerate(declarations))).returncode == code


def test_one_bad_file_never_stops_the_others():
    done = cli("check", "--format", "json", "gone.json", "-", save("./a.json", LOUD), input=json.dumps(DOCK))
    found = [(each["file"], each["status"]) for each in json.loads(done.stdout)["declarations"]]
    assert found == [("gone.json", "invalid"), ("-", "pass"), ("./a.json", "fail")]


def test_a_fault_of_ours_makes_one_file_invalid(monkeypatch):
    monkeypatch.setattr("compliance.physics.paths.free_space_loss", None)
    report = compliance.check([save("a.json", template("local-5g")), save("b.json", DOCK)])
    assert [each.status for each in report.declarations] == ["invalid", "pass"]


@pytest.mark.parametrize("kind", [*KINDS, "buried", "uwb-indoor"])
def test_init_prints_a_passing_declaration(kind):
    assert cli("check", "-", input=cli("init", kind).stdout).returncode == 0


def test_the_commands_that_explain():
    assert cli("--version").stdout == f"compliance {compliance.__version__}\n"
    assert cli("schema", "station").stdout == (resources.SCHEMAS / "station.schema.json").read_text("utf-8")
    assert "60ghz.eirp" in cli("rules").stdout
    assert "uwb.fixed-host" in cli("rules", "--edition", "report").stdout
    assert all(
        words in cli("rules", "60ghz.eirp").stdout
        for words in ("at most 40 dBm", "rated power + ", "第6号ロ", "6-2(1)エ")
    )
    assert 'did you mean "60ghz.eirp"' in cli("rules", "60ghz.erp").stderr
    assert "criterion.level  -124.9 dBm/MHz" in cli("presets").stdout


def test_rules_lists_and_explains_doubts():
    assert re.search(
        r"compliance rules CODE.*warns: .*duty-missing.*cannot pass: .*no-carrier", cli("rules").stdout, re.S
    )
    warns, blocks = (cli("rules", code).stdout for code in ("duty-missing", "wide-rbw"))
    assert all(words in warns for words in ("duty-missing: It would not pass if", "--strict", "`duty` on the entry"))
    assert all(words in blocks for words in ("cannot pass", "No answer lifts this", "A narrower RBW"))
    assert "解消方法" in cli("rules", "indoor-only", "--lang", "ja").stdout
    assert 'did you mean "duty-missing"' in cli("rules", "duty-mising").stderr


def test_shell_completion():
    asking = {"_COMPLIANCE_COMPLETE": "bash_complete", "COMP_WORDS": "compliance rules 60ghz.gain", "COMP_CWORD": "2"}
    assert cli(env=asking).stdout.split() == ["plain,60ghz.gain-max", "plain,60ghz.gain-min"]
    assert cli(env=asking | {"COMP_WORDS": "compliance rules duty-m"}).stdout.split() == ["plain,duty-missing"]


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
        return sorted(target.path for target in affected_by(paths, [Path("compliance.toml")], ()).targets)

    assert affected("lab/t.csv") == ["a/named.json", "globbed.json"]
    assert affected("lab/deleted.csv", "plain.json") == ["globbed.json", "plain.json"]
    assert affected("README.md") == []
    assert len(affected("compliance.toml")) == 3


def test_output_never_overwrites_an_input():
    save("a.json", booster())
    save("broken.json", changed(booster(name="u.csv"), format=2))
    os.link("t.csv", "hard-link.csv")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    for name in ("a.json", "./t.csv", "u.csv", "hard-link.csv"):
        done = cli("check", "a.json", "broken.json", "--output", name)
        assert (done.returncode, "is an input" in done.stderr) == (2, True)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before
    assert "cannot be written" in cli("check", "a.json", "--output", "nowhere/report.txt").stderr


def test_output_is_whole_or_not_at_all():
    def interrupted():
        yield b"half"
        raise KeyboardInterrupt

    Path("report.txt").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        output.to_file(interrupted(), Path("report.txt"))
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"report.txt": "old"}
    output.to_file([b"new"], Path("report.txt"))
    assert Path("report.txt").read_text() == "new"


@pytest.mark.parametrize(
    "env",
    [
        {"PYTHONIOENCODING": "cp932"},
        {"PYTHONIOENCODING": "ascii"},
        {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"},
    ],
)
def test_any_console_and_locale(env):
    Path("測定").mkdir()
    path = save("申告😀.json", changed(booster(-50, "測定/波形.csv"), name="µ😀"))
    done = cli("check", "--lang", "ja", path, env=env, encoding=None)
    assert (done.returncode, done.stderr) == (1, b"")
    assert ("不適合" in done.stdout.decode("cp932")) == ("cp932" in env.values())
    (declaration,) = json.loads(cli("check", "--format", "json", ".", env=env).stdout)["declarations"]
    assert (declaration["file"], declaration["status"]) == (path, "fail")


def on_a_terminal(*arguments, env=None):
    ours, theirs = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": ""} | (env or {})
    with subprocess.Popen([*COMMAND, *arguments], stdout=theirs, stderr=theirs, env=environment):
        os.close(theirs)
        seen = b""
        with suppress(OSError):  # how a terminal says that the other side has closed
            while chunk := os.read(ours, 65536):
                seen += chunk
    os.close(ours)
    return seen.decode()


def test_colour_only_on_a_terminal():
    path = save("a.json", LOUD)
    assert "\x1b[1;31mFAIL" in on_a_terminal("check", path)
    assert "\x1b" not in on_a_terminal("check", path, env={"NO_COLOR": "1"}) + cli("check", path).stdout


def many(count):
    shared = booster()
    return [save(f"{n:04}.json", changed(shared if n > 20 and n % 3 else LOUD, name=str(n))) for n in range(count)]


def test_a_batch_is_the_same_on_any_number_of_cores_and_shows_progress():
    paths = many(90)[::-1] + many(20)
    alone, together = (cli("check", "--format", "json", "--jobs", jobs, *paths[::-1]) for jobs in (1, 3))
    assert (alone.stdout, together.stderr) == (together.stdout, "")
    assert len(json.loads(alone.stdout)["declarations"]) == 90
    assert "90/90" in on_a_terminal("check", ".", "-o", "report.txt")


def test_workers_hand_back_their_warnings_and_unchecked_conditions():
    paths = [*many(60), save("z.json", template("local-5g", example=True))]
    alone, together = (cli("check", "--format", "sarif", "--jobs", jobs, *paths).stdout for jobs in (1, 2))
    assert alone == together
    assert all(words in together for words in ('"id": "example-values"', "Not checked for local-5g"))


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_shared_trace_is_read_once(jobs, monkeypatch):
    def logged(path, cap):
        with open("reads.log", "a") as log:
            log.write(f"{Path(path).name}\n")
        return read_bytes(path, cap)

    read_bytes = files.read_bytes
    monkeypatch.setattr(files, "read_bytes", logged)
    targets = [Target(path) for path in many(60)]
    assert len(list(batch.rendered(targets, Checker(Options()), "json", Style(), jobs))) == 60
    assert Path("reads.log").read_text() == "t.csv\n"


def test_a_changed_trace_is_read_again():
    checker = Checker(Options())
    assert check(booster(-80), checker).status == "pass"
    stamp = os.stat("t.csv")
    time.sleep(0.02)  # past one tick of the file system's clock
    louder = booster(-50)
    os.utime("t.csv", ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    assert check(louder, checker).status == "fail"


def test_a_closed_pipe_is_quiet_and_keeps_the_verdict():
    with subprocess.Popen(
        [*COMMAND, "check", "--format", "json", *many(40)], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.read(10)
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 1)


@pytest.mark.parametrize("name", ["60ghz-data", "uwb-indoor", "satellite-if", "local-5g", "coexistence"])
def test_a_check_without_trace_or_grid_imports_nothing_heavy(name):
    code = "import sys, compliance; compliance.render(compliance.check(sys.argv[1]), 'html'); print(*sys.modules)"
    modules = subprocess.check_output(
        [sys.executable, "-c", code, FIXTURES / "templates" / f"{name}.json"], text=True
    ).split()
    assert "pydantic" in modules
    assert not {"numpy", "pint", "jsonschema", "openpyxl", "matplotlib"} & set(modules)


def test_the_api_takes_a_dict_with_pint_quantities():
    given = json.loads(json.dumps(DOCK))
    given["power"]["rated"] = pint.Quantity(0.2, "W")
    given["exposure"] = {
        "distance": pint.Quantity(2, "ft"),
        "measured": pint.Quantity(5, "W/m**2"),
        "duty": pint.Quantity(5, "%"),
    }
    given["unwanted_emissions"][1]["level"] = pint.Quantity(1, "uW/MHz")
    results = {r.rule: r for r in compliance.check(given).declarations[0].results if r.subject != "(66 GHz, 67.5 GHz]"}
    assert (round(results["60ghz.eirp"].margin.value, 2), results["60ghz.eirp"].line) == (-0.51, None)
    assert results["60ghz.exposure"].value == compliance.Amount(0.5, "mW/cm2")
    assert compliance.check(given | {"name": object()}).status == "invalid"


def test_the_api_finds_the_files_of_a_dict_in_its_folder():
    Path("lab").mkdir()
    declaration = changed(booster(name="lab/t.csv"), leakage__0__file="t.csv")
    assert [compliance.check(declaration, folder=folder).status for folder in ("lab", ".")] == ["pass", "invalid"]
    for bad in ({"edition": "draft"}, {"guard_band": "-1 dB"}):
        with pytest.raises(compliance.SetupError):
            compliance.check(declaration, **bad)


def test_the_public_names():
    public = {"check", "render", "Report", "DeclarationReport", "Result", "Problem", "Amount", "Status", "SetupError"}
    public |= {"Doubt", "Unchecked"}
    assert set(compliance.__all__) == public | {"__version__"}
    assert all(getattr(compliance, name) for name in compliance.__all__)
