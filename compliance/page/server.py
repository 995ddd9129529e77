"""Starts the server on the loopback address, and opens the browser."""

import logging
import secrets
import socket
import sys
import threading
import webbrowser

import click
from waitress.server import create_server

from compliance import caps
from compliance.errors import SetupError
from compliance.page.app import create_app
from compliance.page.guard import HOST
from compliance.page.workspace import Workspace
from compliance.text import Text

_THREADS = 8


class Server:
    """It listens from the moment that it is made. Port 0 is any free one."""

    def __init__(self, workspace: Workspace, port: int = 0) -> None:
        listener, token = _listen(port), secrets.token_urlsafe(32)
        port = listener.getsockname()[1]
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # it warns whenever a request has to wait
        self.address = f"http://{HOST}:{port}/?token={token}"
        self._waitress = create_server(
            create_app(workspace, token, port),
            sockets=[listener],
            threads=_THREADS,
            max_request_body_size=caps.EVIDENCE_BYTES + caps.MEGABYTE,
        )

    def run(self) -> None:
        """Until the process ends."""
        self._waitress.run()

    def open_browser(self) -> None:
        threading.Thread(target=webbrowser.open, args=[self.address], daemon=True).start()


def serve(workspace: Workspace, port: int, opens_browser: bool) -> None:
    server = Server(workspace, port)
    words = Text(
        "The page is at {address} (Ctrl+C stops it)", "ページ: {address} (Ctrl+C で終了)", address=server.address
    )
    click.echo(words.render(workspace.setup.language or "en"))
    if opens_browser:
        server.open_browser()
    server.run()


def _listen(port: int) -> socket.socket:
    listener = socket.socket()
    # Windows would otherwise let another program bind the same port.
    option = getattr(socket, "SO_EXCLUSIVEADDRUSE" if sys.platform == "win32" else "SO_REUSEADDR")
    listener.setsockopt(socket.SOL_SOCKET, option, 1)
    try:
        listener.bind((HOST, port))
    except OSError as error:
        listener.close()
        raise SetupError(f"port {port}: {error.strerror}; leave out --port to take a free one") from None
    return listener
