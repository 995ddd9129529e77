"""A served folder: through Flask's test client, or in a real browser."""

import os
import shutil
import socket
import threading

import pytest
from waitress.server import create_server

from compliance.page.app import create_app
from compliance.page.workspace import Workspace
from tests.support.pages import TOKEN, client_of


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "served").mkdir()
    return tmp_path / "served"


@pytest.fixture
def client(folder):
    return client_of(folder)


@pytest.fixture(scope="session")
def browser():
    if not (chromium := shutil.which("chromium")) and not os.environ.get("CI"):
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def address(folder):
    listener = socket.create_server(("127.0.0.1", 0))
    port = listener.getsockname()[1]
    server = create_server(create_app(Workspace(folder, isolated=True), TOKEN, port), sockets=[listener], threads=8)
    threading.Thread(target=server.run, daemon=True).start()
    yield f"http://127.0.0.1:{port}"
    server.task_dispatcher.shutdown(timeout=60)  # or a late answer writes to a descriptor that the next test has reused
    with server.trigger.lock:  # its own thread closes the server, but not before the trigger has been pulled
        server.trigger.thunks.append(server.close)
        server.trigger.pull_trigger()


@pytest.fixture
def page(browser, address):
    """A tab that has been let in. A script error or a breach of the content security policy fails the test."""
    context = browser.new_context(viewport={"width": 1280, "height": 720}, base_url=address, locale="en")
    context.request.get(f"/static/icon.svg?token={TOKEN}")
    tab, errors = context.new_page(), []
    tab.on("pageerror", lambda error: errors.append(error.message))
    tab.on("console", lambda message: "Content Security Policy" in message.text and errors.append(message.text))
    yield tab
    context.close()
    assert errors == []
