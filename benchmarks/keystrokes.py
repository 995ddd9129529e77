"""From a keystroke to the new verdict: the two requests that the page's script makes, to a real server."""

import json
import re
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from http.client import HTTPConnection, HTTPResponse
from itertools import count
from pathlib import Path
from typing import NamedTuple

import click

from benchmarks import inputs


class Row(NamedTuple):
    work: str
    declaration: Callable[[Path], Path]
    target: float  # seconds


ROWS = (
    Row("A keystroke in a typed declaration, beside a cold check", inputs.typed, 0.15),
    Row("A keystroke with 60 traces, beside a cold check", lambda folder: inputs.laboratory_set(folder)[0], 0.4),
)


class Page(NamedTuple):
    port: int
    token: str

    def post(self, path: str, **body: object) -> HTTPResponse:
        connection = HTTPConnection("127.0.0.1", self.port)
        headers = {"Content-Type": "application/json", "Connection": "close"}
        connection.request("POST", f"{path}?token={self.token}", json.dumps(body).encode(), headers)
        return connection.getresponse()


@contextmanager
def serving(program: Sequence[str | Path], folder: Path) -> Iterator[tuple[Page, int]]:
    """The page of a folder, and its server's process id."""
    command = [*program, "serve", "--isolated", "--no-browser", folder]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r":(\d+)/\?token=([\w-]+)", server.stdout.readline() if server.stdout else "")
            if not address:
                raise click.ClickException("the server printed no address")
            yield Page(int(address[1]), address[2]), server.pid
        finally:
            server.terminate()


def typing(page: Page, file: Path) -> Iterator[float]:
    """The seconds that each new value of the antenna's gain takes to its verdict."""
    text = file.read_text("utf-8")
    for serial in count():
        start = time.perf_counter()
        edit = {"op": "set", "pointer": "/antennas/0/gain", "value": f"{17 - serial / 1000:.3f} dBi"}
        with page.post("/api/edit", file=file.name, text=text, edits=[edit]) as edited:
            text = json.load(edited)["text"]
        with page.post("/api/check", file=file.name, text=text, serial=serial) as lines:
            status = next((each["status"] for each in map(json.loads, lines) if "status" in each), None)
            seconds = time.perf_counter() - start
            lines.read()
        if status != "pass":  # a refusal would be quick, and prove nothing
            raise click.ClickException(f"the verdict on {file.name} is {status}")
        yield seconds
