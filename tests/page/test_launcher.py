"""Tk is a mock here, since CI has no display. The server is real."""

import sys
from unittest.mock import MagicMock

import pytest

from compliance.page import launcher
from compliance.page.server import Server
from tests.support.pages import fetch


@pytest.fixture
def tk(monkeypatch):
    tk = MagicMock()
    monkeypatch.setitem(sys.modules, "tkinter", tk)
    monkeypatch.setattr(Server, "open_browser", lambda server: tk.browser(server.address))
    monkeypatch.setattr(launcher.locale, "setlocale", lambda _: "Japanese_Japan.932")
    return tk


@pytest.mark.parametrize("dropped", [None, ".", "a.json"])
def test_it_serves_the_folder_with_no_terminal_until_the_person_quits(tk, folder, monkeypatch, dropped):
    (folder / "a.json").write_text("{}")
    tk.filedialog.askdirectory.return_value = str(folder)
    pages, codes = [], []
    tk.Tk().mainloop = lambda: pages.append(fetch(*tk.browser.call_args.args, "/edit", file="a.json"))
    monkeypatch.setattr(launcher, "stop", codes.append)
    monkeypatch.setattr(launcher, "stop_on_signals", lambda: None)
    for name, value in {
        "stdout": None,
        "stderr": None,
        "argv": ["page", *([str(folder / dropped)] if dropped else [])],
    }.items():
        monkeypatch.setattr(sys, name, value)
    launcher.main()
    assert (codes, "a.json" in pages[0], tk.filedialog.askdirectory.called) == ([0], True, not dropped)
    assert {call.kwargs["text"]: call.kwargs["command"] for call in tk.ttk.Button.call_args_list}[
        "終了"
    ] is tk.Tk().destroy


def test_choosing_no_folder_starts_nothing(tk):
    tk.filedialog.askdirectory.return_value = ""
    assert (launcher.launch(None), tk.browser.called) == (0, False)


@pytest.mark.parametrize(("name", "cause"), [("missing", "missing"), (".", "compliance.toml")])
def test_what_keeps_it_from_starting_is_shown_in_a_box(tk, folder, name, cause):
    (folder / "compliance.toml").write_text("=")
    assert (launcher.launch(str(folder / name)), tk.browser.called) == (2, False)
    assert cause in tk.messagebox.showerror.call_args.args[1]


def test_without_tk_it_names_the_command(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "tkinter", None)
    assert launcher.launch(None) == 2
    assert "compliance serve" in capsys.readouterr().err
