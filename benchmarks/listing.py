"""How soon `compliance serve` shows a folder of 1,000 declarations, beside a cold `compliance check` of it."""

import http.client
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import click

from benchmarks import inputs

COUNT = 1000
_COMMAND = [sys.executable, "-m", "compliance"]


def _visit(folder: Path) -> tuple[float, float, float]:
    """Seconds from asking a new server for its page to the first rows, to the first verdict, and to the last."""
    with subprocess.Popen([*_COMMAND, "serve", "--isolated", "--no-browser", folder], stdout=subprocess.PIPE) as server:
        try:
            printed = re.search(r":(\d+)/\?token=(\S+)", server.stdout.readline().decode() if server.stdout else "")
            if not printed:
                raise click.ClickException("the server did not start")
            port, token = printed.groups()
            with closing(http.client.HTTPConnection("127.0.0.1", int(port))) as connection:
                return _read_folder(connection, {"Cookie": f"compliance-{port}={token}"})
        finally:
            server.kill()


def _read_folder(connection: http.client.HTTPConnection, headers: dict[str, str]) -> tuple[float, float, float]:
    start = time.perf_counter()
    connection.request("GET", "/", headers=headers)
    has_rows = b"data-status" in connection.getresponse().read()
    first = time.perf_counter() - start
    connection.request("GET", "/api/rows", headers=headers)
    verdicts = [
        time.perf_counter() - start
        for line in connection.getresponse()
        for _ in re.finditer(rb'data-status=\\"(pass|fail)', line)
    ]
    if not has_rows or len(verdicts) != COUNT:
        raise click.ClickException("the page did not list every declaration")
    return first, verdicts[0], verdicts[-1]


def _check(folder: Path) -> float:
    start = time.perf_counter()
    if subprocess.run([*_COMMAND, "check", "--isolated", folder], stdout=subprocess.DEVNULL).returncode > 1:
        raise click.ClickException("the check was refused")
    return time.perf_counter() - start


def measure(runs: int) -> Iterator[tuple[str, float, float]]:
    """Each work with its median seconds, and those of the check. The two take turns."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        inputs.declarations(folder, COUNT)
        *ours, check = map(
            statistics.median, zip(*[(*_visit(folder), _check(folder)) for _ in range(runs)], strict=True)
        )
    for what, seconds in zip(("first rows", "first verdict", "last verdict"), ours, strict=True):
        yield f"The page's {what} of {COUNT:,} declarations, beside `check` of them", seconds, check


if __name__ == "__main__":
    for work, seconds, beside in measure(3):
        click.echo(f"| {work} | {seconds:.2f} s | {beside:.2f} s | {seconds / beside:.2f} x |")
