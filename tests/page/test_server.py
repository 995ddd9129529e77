import re
import signal
import socket
import subprocess
import sys
from urllib.error import HTTPError
from urllib.parse import urlsplit

import pytest

from compliance.errors import SetupError
from compliance.page import server
from compliance.page.workspace import Workspace
from tests.support import FIXTURES, ROOT
from tests.support.pages import fetch, served


def test_it_listens_on_loopback_only():
    with server._listen(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


def test_a_port_in_use_is_explained(folder):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(SetupError, match="leave out --port"):
        server.Server(Workspace(folder, isolated=True), taken.getsockname()[1])


@pytest.mark.slow
@pytest.mark.parametrize(("number", "words"), [(signal.SIGINT, "interrupted\n"), (signal.SIGTERM, "terminated\n")])
def test_the_printed_address_opens_until_a_signal_ends_it(folder, number, words):
    (folder / "a.json").write_text("{}")
    with served(sys.executable, "-m", "compliance", "serve", folder, cwd=ROOT) as (process, address):
        assert "a.json" in fetch(address, "/edit", file="a.json")
        with pytest.raises(HTTPError, match="403"):
            fetch(address + "x", "/edit", file="a.json")
        with socket.create_connection(("127.0.0.1", urlsplit(address).port)):  # a tab that is still open
            process.send_signal(number)
            assert (process.communicate(timeout=30), process.returncode) == (("", words), 128 + number)


def test_check_imports_nothing_of_the_page():
    command = [sys.executable, "-X", "importtime", "-m", "compliance", "check", "--format", "html"]
    declaration = sorted((FIXTURES / "pass").glob("*.json"))[0]
    imports = subprocess.run([*command, declaration], cwd=ROOT, capture_output=True, text=True, check=True).stderr
    assert "compliance.engine.checker" in imports
    assert re.findall(r"compliance\.page|flask|werkzeug|jinja2|waitress|tkinter", imports) == []
