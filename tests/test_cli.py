import json
import re
import subprocess
import sys

import pytest

import compliance
from compliance import resources
from compliance.resources import KINDS
from tests.support import FIXTURES, cli, cli_process, save
from tests.support.docks import DOCK, LOUD, UNFINISHED, WARNED

pytestmark = pytest.mark.usefixtures("here")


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
    done = cli_process("check", "--format", "json", "gone.json", "-", save("./a.json", LOUD), input=json.dumps(DOCK))
    found = [(each["file"], each["status"]) for each in json.loads(done.stdout)["declarations"]]
    assert found == [("gone.json", "invalid"), ("-", "pass"), ("./a.json", "fail")]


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


@pytest.mark.parametrize("name", ["60ghz-data", "uwb-indoor", "satellite-if", "local-5g", "coexistence"])
def test_a_check_without_trace_or_grid_imports_nothing_heavy(name):
    code = "import sys, compliance; compliance.render(compliance.check(sys.argv[1]), 'html'); print(*sys.modules)"
    modules = subprocess.check_output(
        [sys.executable, "-c", code, FIXTURES / "templates" / f"{name}.json"], text=True
    ).split()
    assert "pydantic" in modules
    assert not {"numpy", "pint", "jsonschema", "openpyxl", "matplotlib"} & set(modules)


@pytest.mark.parametrize("name", ["60ghz-data", "satellite-if"])
def test_the_check_command_imports_nothing_of_other_commands_formats_or_kinds(name):
    code = "import sys, compliance.cli; code = compliance.cli.run(); print(*sys.modules); sys.exit(code)"
    command = [sys.executable, "-c", code, "check", "--isolated", FIXTURES / "templates" / f"{name}.json"]
    modules = {module.removeprefix("compliance.") for module in subprocess.check_output(command, text=True).split()}
    assert "reports.text" in modules
    assert not modules & {
        *("base.tasks", "evidence.plan", "kinds.transmitter.plan", "engine.planning", "run.draft", "page"),
        *("readers.sheet", "readers.results", "readers.corrections", "reports.html", "reports.json"),
        *("kinds.product", "kinds.station", "subprocess", "multiprocessing"),
    }
