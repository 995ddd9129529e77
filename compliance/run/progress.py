"""How far one long calculation has come, on a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from compliance.base.facts import Progress
from compliance.run.stopping import if_stopped
from compliance.text import Language, Text

_WIDTH = 30  # columns


@contextmanager
def on_terminal(language: Language) -> Iterator[Progress]:
    """Redraws one line of stderr, and leaves it blank. click's bar would stay, between the lines of a report."""
    shown = ""

    def draw(line: str) -> None:
        nonlocal shown
        if line != shown:
            sys.stderr.write(f"\r{line}" if line else f"\r{' ' * _WIDTH}\r")
            sys.stderr.flush()
            shown = line

    def show(done: int, total: int) -> None:
        words = Text("tracing rays: {percent:3d} %", "レイトレース中: {percent:3d} %", percent=100 * done // total)
        draw(words.render(language) if done < total else "")

    try:
        with if_stopped(lambda: draw("")):
            yield show
    finally:
        draw("")
