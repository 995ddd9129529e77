"""A client of the local page."""

import re
import signal
import subprocess
from contextlib import contextmanager
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

from compliance.page.app import create_app
from compliance.page.workspace import Workspace

TOKEN = "the-token"


def client_of(folder, **flags):
    """Flask's test client, let in. It sends `Host: localhost`, which is port 80."""
    client = create_app(Workspace(folder, flags), TOKEN, 80).test_client()
    client.set_cookie("compliance-80", TOKEN)
    return client


def drag(page, *paths):
    """Drop real files or folders on a tab of Chromium, as from a file manager."""
    session = page.context.new_cdp_session(page)
    data = {"items": [], "files": [str(path) for path in paths], "dragOperationsMask": 1}
    for step in ("dragEnter", "dragOver", "drop"):
        session.send("Input.dispatchDragEvent", {"type": step, "x": 400, "y": 400, "data": data})


def fetch(address, path, **query):
    """From a real server, by the address that it printed."""
    url = address.replace("/?", f"{path}?{urlencode(query)}&")
    with build_opener(ProxyHandler({})).open(url, timeout=60) as response:
        return response.read().decode()


@contextmanager
def served(*command, **options):
    """The process of a `serve` command, and the address that it printed."""
    with subprocess.Popen(
        [*command, "--no-browser"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job would ignore it
        **options,
    ) as process:
        try:
            line = process.stdout.readline() or process.stderr.read()
            address = re.search(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{43}", line)
            assert address, line
            yield process, address[0]
        finally:
            process.kill()
