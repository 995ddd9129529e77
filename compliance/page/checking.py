"""Checks that follow the typing. Each runs in a thread, and a tab's newer check drops its older one."""

import threading
from collections.abc import Generator
from contextlib import suppress
from copy import copy
from dataclasses import replace
from queue import Empty, SimpleQueue
from typing import NamedTuple

from compliance.engine.checker import Checker
from compliance.engine.report import DeclarationReport
from compliance.errors import InputError
from compliance.page.edits import parse
from compliance.page.workspace import Workspace
from compliance.stopping import STOP, Stopped, checkpoint

_PULSE = 0.25  # seconds between reports of progress; writing them also shows that a tab was closed
_TABS = 16  # whose last check is remembered
_DRAWN_LATER = ("station", "local-5g")  # their maps take longer than their verdict


class Working(NamedTuple):
    share: float | None  # of the work that is done, if the kind can tell


class Checked(NamedTuple):
    report: DeclarationReport
    is_drawn: bool  # it has its drawings, and is the last step


class Check:
    """One text being checked. It is the checker's `Progress`."""

    def __init__(self, workspace: Workspace, checker: Checker, name: str, text: str) -> None:
        self._workspace, self._checker, self._name, self._text = workspace, checker, name, text
        self._input = name, text, checker.options, checker.rulebook
        self._steps: SimpleQueue[Checked | Exception | None] = SimpleQueue()
        self._stop, self.ended = threading.Event(), threading.Event()
        self._share: float | None = None
        self._last: DeclarationReport | None = None
        checker.progress = self

    def expect(self, seconds: float) -> None:
        self._share = 0

    def show(self, done: int, total: int) -> None:
        self._share = done / total
        checkpoint()

    def start(self, previous: "Check | None") -> None:
        threading.Thread(target=self._run, args=[previous], daemon=True).start()

    def drop(self) -> None:
        self._stop.set()
        self._steps.put(None)

    def steps(self) -> Generator[Working | Checked, None, None]:
        """Ends early if the check is dropped. Closing it drops the check."""
        try:
            while step := self._next():
                if isinstance(step, Exception):
                    raise step
                yield step
        finally:
            self.drop()

    def _next(self) -> Working | Checked | Exception | None:
        try:
            return self._steps.get(timeout=_PULSE)
        except Empty:
            return Working(self._share)

    def _run(self, previous: "Check | None") -> None:
        STOP.set(self._stop)
        try:
            if previous:
                previous.ended.wait()  # so that fast typing never has a tab use more than one core
            self._last = (previous and self._reused(previous)) or self._check()
            self._steps.put(Checked(self._last, is_drawn=True))
        except Stopped:
            pass
        except Exception as error:
            self._steps.put(error)
        finally:
            self._steps.put(None)
            self.ended.set()

    def _reused(self, previous: "Check") -> DeclarationReport | None:
        """A window asks again whenever it regains focus. A scene that reads no file need not be traced again."""
        last = previous._last
        return last if last and previous._input == self._input and not (last.evidence or last.errors) else None

    def _check(self) -> DeclarationReport:
        checkpoint()
        if _is_drawn_later(self._text):
            plain = copy(self._checker)
            plain.options = replace(plain.options, drawings=False)
            self._steps.put(Checked(self._workspace.check(plain, self._name, self._text), is_drawn=False))
            checkpoint()
        return self._workspace.check(self._checker, self._name, self._text)


def _is_drawn_later(text: str) -> bool:
    with suppress(InputError):
        return parse(text).get("kind") in _DRAWN_LATER
    return False


class Tabs:
    """The newest check of each tab."""

    def __init__(self) -> None:
        self._newest: dict[str, tuple[int, Check]] = {}
        self._lock = threading.Lock()

    def start(self, tab: str, serial: int, check: Check) -> None:
        """Requests can overtake each other, so the tab numbers them."""
        with self._lock:
            newest, previous = self._newest.get(tab, (-1, None))
            if serial < newest:
                check.drop()
                return
            if previous:
                previous.drop()
                del self._newest[tab]
            self._newest[tab] = serial, check
            for old in [each for each, (_, last) in self._newest.items() if last.ended.is_set()][:-_TABS]:
                del self._newest[old]
            check.start(previous)
