"""`compliance-page [FOLDER]`: the page without a terminal. It asks for the folder, and a small window ends it."""

import locale
import os
import sys
import threading
from pathlib import Path
from typing import TYPE_CHECKING

from compliance.errors import SetupError
from compliance.run.stopping import stop, stop_on_signals
from compliance.text import Language, Text

if TYPE_CHECKING:
    import tkinter

_TITLE = "compliance"
_CHOOSE = Text("Choose the folder of the declarations", "申告書のフォルダーを選んでください")
_RUNNING = Text(
    "The page works while this window is open. Save your edits before you quit.",
    "このウィンドウを開いている間、ページを使えます。終了する前に編集内容を保存してください。",
)
_OPEN = Text("Open the page", "ページを開く")
_QUIT = Text("Quit", "終了")


def main() -> None:
    # Without a terminal there are no streams, and libraries write to them all the same.
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
    stop_on_signals()
    stop(launch(sys.argv[1] if len(sys.argv) > 1 else None))


def launch(folder: str | None) -> int:
    """The exit code, once the person has quit. A folder or declaration that is dropped on the program is given."""
    try:
        import tkinter
        from tkinter import filedialog, messagebox

        window = tkinter.Tk()
    except Exception as error:  # Python came without Tk, or there is no display
        print(f"error: no window can be opened ({error}); use `compliance serve FOLDER`", file=sys.stderr)
        return 2
    window.withdraw()
    language = _language()
    if chosen := folder or filedialog.askdirectory(title=_CHOOSE.render(language), mustexist=True):
        try:
            _serve(window, Path(chosen).parent if os.path.isfile(chosen) else Path(chosen), language)
        except (SetupError, OSError) as error:
            messagebox.showerror(_TITLE, str(error))
            return 2
    return 0


def _language() -> Language:
    """Windows names the locale `Japanese_Japan`, and other systems `ja_JP`."""
    return "ja" if locale.setlocale(locale.LC_CTYPE).lower().startswith("ja") else "en"


def _serve(window: "tkinter.Tk", folder: Path, language: Language) -> None:
    from tkinter import ttk

    from compliance.page.server import Server
    from compliance.page.workspace import Workspace

    os.listdir(folder)  # says why it cannot be opened
    workspace = Workspace(folder)
    server, language = Server(workspace), workspace.setup.language or language
    threading.Thread(target=server.run, daemon=True).start()

    frame = ttk.Frame(window, padding=16)
    frame.pack()
    ttk.Label(frame, text=f"{workspace.folder.root}\n\n{_RUNNING.render(language)}", wraplength=420).pack(pady=(0, 16))
    ttk.Button(frame, text=_QUIT.render(language), command=window.destroy).pack(side="right")
    ttk.Button(frame, text=_OPEN.render(language), command=server.open_browser).pack(side="right", padx=8)
    window.title(_TITLE)
    window.resizable(False, False)
    window.deiconify()
    server.open_browser()
    window.mainloop()
