import sys
from pathlib import Path

import pytest

from compliance import cli as commands
from tests.support import changed, cli, save
from tests.support.docks import DOCK, LOUD, UNFINISHED
from tests.support.runs import commit, stage

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.parametrize("name", ["-h", "--help", "--allow-incomplete", "-o", "--exclude=*", "--changed", "--", "-"])
def test_a_staged_file_is_never_an_option(name):
    Path(name).touch()
    save("-a.json", UNFINISHED)
    stage()
    done = cli("check", "--changed", "--lang", "ja", name, "-a.json")
    assert (done.returncode, done.stderr, "申告書" in done.stdout) == (3, "", True)


def test_an_option_survives_a_file_of_its_name():
    Path("--strict").touch()
    save("a.json", changed(DOCK, example=True))
    stage()
    assert [cli("check", "--changed", *["--strict"] * n, "a.json").returncode for n in (1, 2)] == [0, 3]
    commit()
    assert "both an option and the name of a file" in cli("check", "--changed", "--strict", "a.json").stderr


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["dock[2].json"], 1),
        (["dock?.json"], 0),
        (["*.json"], 1),
        (["dock[2]*"], 1),
        (["**/in*.json"], 3),
        (["dock2.json", "none*.json"], 2),
        ([".", "--exclude", "in*", "--exclude", "dock???.json"], 0),
        (["~/dock2.json"], 0),
    ],
)
def test_wildcards_on_windows(arguments, code, here, monkeypatch):
    save("lab[1]/dock2.json", DOCK)
    save("lab[1]/dock[2].json", LOUD)
    save("lab[1]/in1/in.json", UNFINISHED)
    save("lab[1]/in2/in.json", UNFINISHED)
    monkeypatch.chdir("lab[1]")
    monkeypatch.setenv("HOME", str(here / "lab[1]"))
    monkeypatch.setattr(commands, "_WINDOWS", True)
    monkeypatch.setattr(sys, "argv", ["compliance", "check", *arguments])
    assert commands.run() == code
