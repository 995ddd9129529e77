"""How a run ends: signals, killed workers and lack of memory."""

import json
import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from compliance import SetupError
from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.reports.style import Style
from compliance.run import batch, workers
from compliance.run.discovery import Target
from tests.support import save, template
from tests.support.slow import slow

pytestmark = pytest.mark.usefixtures("here")


PROGRAM = """
import os, signal, sys, time
from compliance.__main__ import main
from compliance.run import batch, output, workers

parent = os.getpid()

def before(owner, name, action):
    original = getattr(owner, name)
    setattr(owner, name, lambda *given, **named: (action(*given), original(*given, **named))[1])

def on(name, action):
    before(batch, "check_target", lambda checker, target: target.path == name and not target.error and action())

def exhaust(*_):
    raise MemoryError

{fault}
main()
"""


def declarations():
    dock = template("60ghz-data")
    return [save(f"{n:02}.json", dock) for n in range(60)]


def run_with(fault, *flags):
    """A batch with a fault put in. It returns only when every process has let go of the pipes."""
    command = [sys.executable, "-c", PROGRAM.format(fault=fault), "check", "-j", "2", *flags, *declarations()]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(command, start_new_session=True, **pipes) as process:
        try:
            out, err = process.communicate(timeout=60)
        except subprocess.TimeoutExpired:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            raise
    return process.returncode, out, err


MOMENTS = {
    "before the workers": "on('00.json', lambda: {send})",
    "in a fork hook": "os.register_at_fork(after_in_parent=lambda: {send})",
    "in a new worker": "os.register_at_fork(after_in_child=lambda: {send})",
    "in a finaliser": "on('00.json', type('Dropped', (), dict(__del__=lambda self: {send})))",
    "in a busy worker": "on('30.json', lambda: ({send}, time.sleep(600)))",
    "while workers end": "before(workers._Worker, 'end', lambda self: {send})",
    "while writing": "before(os, 'fsync', lambda handle: {send})",
}
QUICK_MOMENTS = ("before the workers", "in a busy worker")


@pytest.mark.parametrize("moment", [each if each in QUICK_MOMENTS else slow(each) for each in MOMENTS])
@pytest.mark.parametrize(
    ("send", "code", "word"),
    [("os.killpg(parent, signal.SIGINT)", 130, "interrupted"), ("os.kill(parent, signal.SIGTERM)", 143, "terminated")],
    ids=["Ctrl-C", "SIGTERM"],
)
def test_a_signal_ends_everything_and_writes_nothing(moment, send, code, word):
    assert run_with(MOMENTS[moment].format(send=send), "-o", "report.txt") == (code, "", f"{word}\n")
    assert {path.suffix for path in Path().iterdir()} == {".json"}


def test_busy_workers_die_with_a_killed_parent():
    fault = "on('01.json', lambda: time.sleep(600)); on('30.json', lambda: (os.kill(parent, 9), time.sleep(600)))"
    assert run_with(fault) == (-signal.SIGKILL, "", "")


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("on('32.json', lambda: os.kill(os.getpid(), 9))", "worker process was killed (SIGKILL)"),
        ("on('32.json', lambda: os.kill(os.getpid(), 15))", "worker process was killed (SIGTERM)"),
        ("on('32.json', lambda: os._exit(0))", "worker process was killed (exit code 0)"),
        ("before(batch, 'brief', lambda d, *_: d.file == '32.json' and d.results and exhaust())", "not enough memory"),
    ],
)
def test_a_lost_declaration_is_named_and_the_others_are_checked(fault, words):
    code, out, err = run_with(fault, "--format", "json")
    found = json.loads(out)["declarations"]
    assert (code, err) == (2, "")
    assert [each["status"] for each in found] == ["pass"] * 32 + ["invalid"] + ["pass"] * 27
    assert words in found[32]["errors"][0]["message"]


def test_lack_of_memory_outside_a_declaration_is_named():
    assert run_with("before(output, 'to_stdout', exhaust)") == (2, "", "error: there is not enough memory\n")


def check_and_render(checker, jobs):
    return [part for _, part in batch.check_and_render([*map(Target, declarations())], checker, "json", Style(), jobs)]


def test_the_work_is_done_where_no_process_can_start(monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    assert check_and_render(Checker(Options()), 2) == check_and_render(Checker(Options()), 1)


@pytest.mark.slow
def test_spawned_workers_give_the_same_report_or_refuse_changed_rules(monkeypatch):
    monkeypatch.setattr(workers, "START_METHOD", "spawn")
    checker = Checker(Options(schema=Path(save("house.schema", {"required": ["name"]}))))
    assert check_and_render(checker, 2) == check_and_render(checker, 1)
    save("house.schema", {})
    with pytest.raises(SetupError, match=r"house\.schema: this changed during the run"):
        check_and_render(checker, 2)
