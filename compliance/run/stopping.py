"""Ending the process on Ctrl-C or SIGTERM.

The handler tidies up and exits by itself. An exception would not do: Python drops one that is raised in
a finaliser or a fork hook, and one that is raised while tidying up leaves the job half done.
"""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
_CLEANUP_SECONDS = 2

_cleanups: list[Callable[[], object]] = []


def stop_on_signals() -> None:
    for number in _SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:  # as `nohup` asks
            signal.signal(number, _stop)


def _stop(number: int, _frame: object) -> NoReturn:
    stop(128 + number, b"interrupted\n" if number == signal.SIGINT else b"terminated\n")


def stop(code: int, last_words: bytes = b"") -> NoReturn:
    """Tidy up after every thread, and end the process. Call it in the main thread."""
    try:
        for each in _SIGNALS:
            signal.signal(each, lambda *_: None)
        with suppress(RuntimeError):  # a write to a full pipe must not block the exit
            threading.Timer(_CLEANUP_SECONDS, os._exit, [code]).start()
        for cleanup in _cleanups[::-1]:
            with suppress(Exception):
                cleanup()
        os.write(2, last_words)
    finally:
        os._exit(code)


@contextmanager
def if_stopped(cleanup: Callable[[], object]) -> Iterator[None]:
    """Call `cleanup` if a signal ends the process within the block, as then no `finally` runs."""
    _cleanups.append(cleanup)
    try:
        yield
    finally:
        _cleanups.remove(cleanup)


@contextmanager
def signals_held() -> Iterator[None]:
    """Signals wait until the block ends. In a worker that it starts, they wait for `leave_signals_to_parent`."""
    if sys.platform == "win32":
        yield
    else:
        before = signal.pthread_sigmask(signal.SIG_BLOCK, _SIGNALS)
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def leave_signals_to_parent() -> None:
    """Ctrl-C reaches every process on the terminal, and only the parent answers it."""
    for number in _SIGNALS:
        signal.signal(number, signal.SIG_DFL if number == signal.SIGTERM else signal.SIG_IGN)
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _SIGNALS)
