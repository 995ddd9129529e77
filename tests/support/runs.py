"""What a run meets: batches, terminals, git and closed folders."""

import ctypes
import os
import pty
import subprocess
from contextlib import suppress

from tests.support import COMMAND, changed, cli, save, sweep, template, trace
from tests.support.docks import LOUD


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


def booster(level=-80, name="t.csv"):
    return template("satellite-if", leakage=[trace(name, sweep(2200, 3250, 1, level))])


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


def many(count):
    shared = booster()
    return [save(f"{n:04}.json", changed(shared if n > 20 and n % 3 else LOUD, name=str(n))) for n in range(count)]
