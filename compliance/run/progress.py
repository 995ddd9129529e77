"""What stderr says about one long calculation: how long it will take and, on a terminal, how far it has come."""

import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from compliance.base import thresholds
from compliance.run.stopping import if_stopped
from compliance.text import Language, Text

_WIDTH = 30  # columns


@dataclass
class OnStderr:
    """Redraws one line, and leaves it blank. click's bar would stay, between the lines of a report."""

    language: Language
    redraws: bool
    shown: str = ""

    def expect(self, seconds: float) -> None:
        if seconds >= thresholds.LONG_CALCULATION:
            words = Text(
                "note: this scene is large, and may take about {minutes} min; fewer receivers take less",
                "注: このシーンは大きいため、約 {minutes} 分かかる見込みです。受信点を減らすと短くなります",
                minutes=math.ceil(seconds / 60),
            )
            with suppress(OSError):  # a closed stderr must not spoil the check
                print(words.render(self.language), file=sys.stderr, flush=True)

    def show(self, done: int, total: int) -> None:
        words = Text("tracing rays: {percent:3d} %", "レイトレース中: {percent:3d} %", percent=100 * done // total)
        self.draw(words.render(self.language) if done < total else "")

    def draw(self, line: str) -> None:
        if self.redraws and line != self.shown:
            sys.stderr.write(f"\r{line}" if line else f"\r{' ' * _WIDTH}\r")
            sys.stderr.flush()
            self.shown = line


@contextmanager
def on_stderr(language: Language, redraws: bool) -> Iterator[OnStderr]:
    progress = OnStderr(language, redraws)
    try:
        with if_stopped(lambda: progress.draw("")):
            yield progress
    finally:
        progress.draw("")
