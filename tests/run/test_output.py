import ctypes
import errno
import io
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace

import pytest

from compliance import SetupError
from compliance.run import output
from tests.support import COMMAND, changed, cli, save
from tests.support.docks import DOCK, LOUD
from tests.support.runs import booster, many, on_a_terminal, with_closed

pytestmark = pytest.mark.usefixtures("here")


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


def test_colour_only_on_a_terminal():
    path = save("a.json", LOUD)
    assert "\x1b[1;31mFAIL" in on_a_terminal("check", path)
    assert "\x1b" not in on_a_terminal("check", path, env={"NO_COLOR": "1"}) + cli("check", path).stdout


def test_a_closed_pipe_is_quiet_and_keeps_the_verdict():
    with subprocess.Popen(
        [*COMMAND, "check", "--format", "json", *many(40)], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.read(10)
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 1)


def test_a_read_only_folder_is_tried_once(monkeypatch):
    Path("closed").mkdir()
    assert with_closed("closed", 0o555, save("a.json", DOCK), "-o", "closed/report.txt") == (2, True)
    tries = []

    def refuse(path, *_):
        tries.append(path)
        assert len(tries) == 1
        raise PermissionError(errno.EACCES, "Access is denied")

    # On Windows the folder seems writable, and yet every file in it is refused.
    monkeypatch.setattr(tempfile, "_os", SimpleNamespace(**vars(os) | {"name": "nt", "open": refuse}))
    monkeypatch.setattr(output, "open", refuse, raising=False)
    with pytest.raises(SetupError, match="cannot be written: Access is denied"):
        output.to_file([b"report"], Path("closed/report.txt"))


def test_a_closed_pipe_on_windows(monkeypatch):
    def refuse(_):
        raise OSError(errno.EINVAL, "Invalid argument")

    with open("pipe", "w") as pipe, monkeypatch.context() as patch:
        patch.setattr(
            sys, "stdout", SimpleNamespace(encoding="cp932", buffer=SimpleNamespace(write=refuse), fileno=pipe.fileno)
        )
        with pytest.raises(OSError, match="Invalid argument"):
            output.to_stdout([b"report"], for_people=True)
        patch.setattr(sys, "platform", "win32")
        output.to_stdout([b"report"], for_people=True)
        assert os.path.samestat(os.fstat(pipe.fileno()), os.stat(os.devnull))


@pytest.mark.parametrize(("is_console", "agrees", "modes"), [(1, 1, [5]), (1, 0, [5]), (0, 1, [])])
def test_colour_on_windows_needs_the_console_to_agree(is_console, agrees, modes, monkeypatch):
    asked = []
    kernel = SimpleNamespace(
        GetConsoleMode=lambda *_: is_console, SetConsoleMode=lambda _, m: asked.append(m) or agrees
    )
    with monkeypatch.context() as patch:
        patch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
        patch.setitem(sys.modules, "msvcrt", SimpleNamespace(get_osfhandle=int))
        patch.setattr(os, "environ", {})
        patch.setattr(sys, "stdout", SimpleNamespace(isatty=lambda: True, fileno=lambda: 1))
        patch.setattr(sys, "platform", "win32")
        colour = output.wants_colour()
    assert (colour, asked) == (bool(is_console and agrees), modes)


def test_units_stay_legible_in_code_page_932(monkeypatch):
    monkeypatch.setattr(sys, "stdout", console := io.TextIOWrapper(io.BytesIO(), "cp932"))
    text = "適合 dB\u00b5V/m mW/cm² 😀".encode()
    output.to_stdout([text[:2], text[2:]], for_people=True)
    assert console.buffer.getvalue().decode("cp932") == "適合 dBuV/m mW/cm2 \\U0001f600"
