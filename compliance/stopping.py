"""Lets a long check be dropped. Loops that can take seconds call `checkpoint`, which otherwise does nothing."""

from contextvars import ContextVar
from threading import Event

# A thread that sets this has its check stopped once the event is set.
STOP: ContextVar[Event | None] = ContextVar("stop", default=None)


class Stopped(BaseException):
    """Like `KeyboardInterrupt`, it passes the handlers that turn faults into an invalid declaration."""


def checkpoint() -> None:
    if (stop := STOP.get()) and stop.is_set():
        raise Stopped
