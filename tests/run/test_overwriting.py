"""What `--output` may replace, and where it may write."""

import json
from pathlib import Path

import pytest
from openpyxl import Workbook, load_workbook

from compliance.cli import commands
from compliance.errors import SetupError
from compliance.reports import FORMATS
from tests.support import ROOT, cli, save, template
from tests.support.runs import booster

pytestmark = pytest.mark.usefixtures("here")

CUT = "0 0\n90 12\n180 25\n270 12\n"
KEPT = {
    "declaration": json.dumps(template("60ghz-data")),
    "broken declaration": '{"format": 1, "kind": "transmitter", "name": ',
    "pack": (ROOT / "rules" / "60ghz-data.toml").read_text("utf-8"),
    "settings": 'guard-band = "1.5 dB"\n',
    "quoted settings": '"guard-band"\t= "1.5 dB"\n',
    "dotted settings": "[tool]\ncompliance.strict = true\n",
    "declaration in conflict": '<<<<<<< HEAD\n{"format": 1, "kind": "transmitter"}',
    "short damaged trace": "Frequency (Hz),Level (dBm)\n100,-50\n200,-1.#J\n300,-50\n",
    "pyproject": "[project]\n[tool.compliance]\n",
    "schema": '{"required": ["metadata"]}',
    "trace": "Frequency (MHz),Level (dBm)\n100,-50\n200,-51\n",
    "trace that is cut off": "Type;FSW;\nValues;1001;\n1;-50;\n2;-50;\n3;-50;\n",
    "loss": "# MHz S DB R 50\n100 -30 0 -1 0 -1 0 -30 0\n200 -30 0 -2 0 -2 0 -30 0\n",
    "pattern": f"GAIN 15 dBi\nHORIZONTAL 4\n{CUT}VERTICAL 4\n{CUT}",
    "results": "Mode,CH,Power (mW)\n11B,1,8.62\n",
}


def run(*arguments):
    return commands.main(list(arguments), standalone_mode=False)


def is_refused(output, *arguments):
    before = Path(output).read_bytes() if Path(output).exists() else None
    with pytest.raises(SetupError, match="--force"):
        run(*arguments or ("check", "a.json"), "-o", output)
    return (Path(output).read_bytes() if Path(output).exists() else None) == before


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("what", KEPT)
def test_work_is_replaced_only_by_force(what, encoding):
    save("a.json", booster())
    Path("kept").write_text(KEPT[what], encoding)
    Path("link").symlink_to("kept")
    assert is_refused("kept")
    assert is_refused("link", "plan", "a.json", "--lang", "ja")
    assert run("check", "a.json", "--format", "json", "-o", "kept", "--force") == 0
    assert json.loads(Path("kept").read_text())["status"] == "pass"


def test_a_filled_in_workbook_is_kept():
    save("a.json", booster())
    book = Workbook()
    for row in (["Mode", "CH", "Power (mW)"], ["11B", 1, 8.62]):
        book.active.append(row)
    book.save("lab.xlsx")
    assert is_refused("lab.xlsx", "check", "a.json", "--format", "xlsx")


@pytest.mark.parametrize("entry", [None, 2400])
def test_a_plan_is_kept_from_its_first_entry(entry):
    save("a.json", {"format": 1, "kind": "satellite-if", "name": "Booster"})
    plan = ("plan", "a.json", "--format", "xlsx")
    run(*plan, "-o", "plan.xlsx")
    book = load_workbook("plan.xlsx")
    (heading,) = (cell for row in book.active for cell in row if cell.value == "Frequency (MHz)")
    heading.offset(row=1).value = entry  # with no level, the row is not yet a result
    book.save("plan.xlsx")
    assert is_refused("plan.xlsx", *plan) if entry else run(*plan, "-o", "plan.xlsx") == 0


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_reports_and_blank_plans_are_replaced(lang):
    save("a.json", {"format": 1, "kind": "satellite-if", "name": "Booster"})
    plans = [("plan", format) for format in ("xlsx", "csv", "json", "markdown", "text")]
    for command, format in (*plans, *(("check", format) for format in FORMATS), plans[0]):
        code = run(command, "a.json", "--format", format, "--lang", lang, "-o", "out.json")
        assert code == {"plan": 0, "check": 3}[command]


@pytest.mark.parametrize("text", ["", "{}", '{"name": "app", "version": "1"}', "Notes\nkind: none\n", "a = 1\n"])
def test_other_files_are_replaced(text):
    save("a.json", booster())
    Path("out.json").write_text(text)
    assert run("check", "a.json", "-o", "out.json") == 0
    assert "pass" in Path("out.json").read_text()


def test_what_a_broken_declaration_names_is_kept():
    Path("a.json").write_text('{"kind": "satellite-if", "leakage": [{"file": "odd.dat"},')
    Path("odd.dat").write_text("a layout that nothing reads")
    assert is_refused("odd.dat")


def test_the_file_on_standard_input_is_kept():
    Path("in.txt").write_text("not even JSON")
    with open("in.txt") as file:
        done = cli("check", "-", "-o", "in.txt", stdin=file)
    assert (done.returncode, "--force" in done.stderr, Path("in.txt").read_text()) == (2, True, "not even JSON")


@pytest.mark.parametrize("glob", ["lab/*.csv", "*/*.CSV", "lab/**/*.csv", "link/*.csv", "l*/../lab/[a-z]*.csv"])
def test_a_report_is_not_written_where_a_glob_will_read_it(glob):
    Path("lab").mkdir()
    Path("link").symlink_to("lab")
    save("b.json", booster(name="lab/t.csv"))
    save("a.json", template("satellite-if", leakage=[booster(name="lab/t.csv")["leakage"][0] | {"file": glob}]))
    assert is_refused("lab/report.csv")
    assert is_refused("link/report.csv", "check", "b.json")
    assert is_refused("lab/plan.csv", "plan", "a.json")
    for elsewhere in ("report.csv", "lab/report.txt", "lab/.report.csv"):
        assert run("check", "b.json", "-o", elsewhere) == 0


def test_a_draft_replaces_a_file_only_by_force():
    Path("lab").mkdir()
    save("a.json", booster(name="lab/t.csv"))
    draft = ("draft", "lab", "--category", "satellite-if")
    assert is_refused("a.json", *draft)
    run(*draft, "-o", "a.json", "--force")
    assert json.loads(Path("a.json").read_text())["name"] == "lab"


def test_a_confined_glob_keeps_no_report_from_being_written_outside_its_folder():
    save("client/a.json", template("satellite-if", leakage=[{"file": "../*.csv"}]))
    assert is_refused("report.csv", "check", "client")
    run("check", "client", "--confine", "-o", "report.csv")
    assert "invalid" in Path("report.csv").read_text()
