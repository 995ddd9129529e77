"""What a run must not miss: closed folders, files that change, the hook's files, and Windows's ways."""

import ctypes
import errno
import io
import os
import subprocess
import sys
import tempfile
from hashlib import sha256
from pathlib import Path
from types import SimpleNamespace

import pytest

from compliance import SetupError
from compliance import cli as commands
from compliance.errors import InputError
from compliance.readers.files import Files, Shelf, read_bytes
from compliance.run import output
from tests.support import changed, cli, save, sweep, template, trace

pytestmark = pytest.mark.usefixtures("here")

DOCK = template("60ghz-data")
LOUD = changed(DOCK, antennas__0__gain="21 dBi")
UNFINISHED = changed(DOCK, exposure=None)


def booster(name, written=None):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    return template("satellite-if", leakage=[trace(name, sweep(2200, 3250, 1, -80), file=written or name)])


def git(*arguments):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    subprocess.run(["git", *identity, *arguments], check=True, capture_output=True)


def stage():
    git("init")
    git("add", "-A")


def commit():
    stage()
    git("commit", "-m", "Change")


def obey_permissions():
    """Root passes every check, unless Linux is told to withhold its two capabilities for that."""
    drop_from_bounding_set, override, read_and_search = 24, 1, 2
    if os.geteuid() == 0:
        for capability in (override, read_and_search):
            assert ctypes.CDLL(None).prctl(drop_from_bounding_set, capability, 0, 0, 0) == 0


def with_closed(folder, mode, *arguments):
    os.chmod(folder, mode)
    try:
        done = cli("check", *arguments, preexec_fn=obey_permissions)
    finally:
        os.chmod(folder, 0o755)
    return done.returncode, "Permission denied" in done.stdout + done.stderr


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
    booster("lab/closed/day/t.csv")
    assert with_closed("lab/closed", 0o444, save("a.json", booster("lab/open/day/t.csv", pattern))) == (2, True)


def test_a_closed_folder_hides_nothing_from_the_hook():
    save("closed/a.json", booster("t.csv", "../t.csv"))
    commit()
    assert with_closed("closed", 0o444, "--changed", "t.csv") == (2, True)


def test_a_declaration_sees_one_version_of_each_file():
    Path("a.csv").write_text("first")
    files = Files("", Shelf())
    assert (files.matching("*.csv", ""), files.read("a.csv", bytes.decode, "")) == (["a.csv"], "first")
    Path("a.csv").write_text("the second")
    Path("b.csv").touch()
    assert (files.matching("*.csv", ""), files.read("a.csv", bytes.decode, "")) == (["a.csv"], "first")
    with pytest.raises(InputError, match="changed while"):
        files.read("a.csv", len, "")
    assert files.digests == {"a.csv": sha256(b"first").hexdigest()}


@pytest.mark.parametrize("call", ["stat", "fstat"])
def test_a_growing_file_is_never_read_in_part(call, monkeypatch):
    def then_grow(what):
        monkeypatch.setattr(os, call, original)
        status = original(what)
        with open("a.csv", "a") as file:
            file.write(", loud")
        return status

    Path("a.csv").write_text("quiet")
    original = getattr(os, call)
    monkeypatch.setattr(os, call, then_grow)
    if call == "stat":
        assert read_bytes("a.csv", 100) == b"quiet, loud"
    else:
        with pytest.raises(InputError, match="changed while"):
            read_bytes("a.csv", 100)


BETWEEN = {"PRE_COMMIT_FROM_REF": "HEAD~", "PRE_COMMIT_TO_REF": "HEAD"}


@pytest.mark.parametrize(("name", "written"), [("t.csv", "t.csv"), ("t[1].csv", "t[1].csv"), ("x/t.csv", "**/*.csv")])
def test_the_hook_sees_evidence_deleted_between_two_commits(name, written):
    save("lab[2]/a.json", booster(f"lab[2]/{name}", written))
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
