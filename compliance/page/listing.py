"""The declarations of the folder as rows: first as they are found, and then with their verdicts."""

import json
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from queue import SimpleQueue
from typing import NamedTuple

from compliance.engine.checker import Checker
from compliance.engine.summary import Brief, brief
from compliance.errors import InputError
from compliance.page.workspace import Workspace
from compliance.readers.decoding import decode
from compliance.run.batch import check_target
from compliance.run.discovery import Target, search_within
from compliance.stopping import STOP, Stopped
from compliance.text import Text

_PATIENCE = 0.25  # seconds that one check may keep the next waiting, and between two batches of rows
_AT_ONCE = 4  # checks; each may take hundreds of megabytes
_FOUND_AT_ONCE = 500
_SLOWNESS = {"station": 1, "local-5g": 1, "scene": 2}  # these wait for the other kinds
_PRODUCT = Text("Product with several modes", "複数のモードを持つ製品")


class Row(NamedTuple):
    """`file` is below the folder. `about` is the title of the tightest margin's rule, or the first error."""

    file: str
    name: str
    kind: str
    title: Text | None
    opens: bool
    brief: Brief | None = None  # until it is checked
    about: str = ""


def find(workspace: Workspace, checker: Checker) -> Iterator[Row]:
    root = workspace.folder.root
    for target in search_within(str(root), workspace.setup.exclude, checker.options.confine):
        name, kind, category = _read_heading(target)
        pack = (
            checker.rulebook.in_any_edition(category or kind) if (category or kind) in checker.rulebook.names else None
        )
        title = _PRODUCT if kind == "product" else pack and pack.title
        row = Row(Path(target.path).relative_to(root).as_posix(), name, kind, title, opens=not target.error)
        yield _judged(row, checker, target) if target.error else row


def follow(workspace: Workspace, checker: Checker) -> Generator[list[Row], None, None]:
    """Batches of rows: all as they are found, and then each again with its verdict. Closing it stops the work."""
    found, waiting = find(workspace, checker), []
    while batch := list(islice(found, _FOUND_AT_ONCE)):
        waiting += [row for row in batch if not row.brief]
        yield batch
    stop = threading.Event()

    def check(row: Row) -> Row:
        STOP.set(stop)
        try:
            path = workspace.folder.path(row.file)  # it may have become a link since it was found
            return _judged(row, checker, Target(str(path), confine=checker.options.confine))
        except (Exception, Stopped):
            return row  # it stays unchecked, and opening it says why

    try:
        yield from _overtaking(check, sorted(waiting, key=lambda row: _SLOWNESS.get(row.kind, 0)))
    finally:
        stop.set()


def _overtaking(check: Callable[[Row], Row], rows: Iterable[Row]) -> Iterator[list[Row]]:
    """One check at a time, but a slow one is left running while the next begins. A batch may be empty."""
    waiting, done = deque(rows), SimpleQueue[Row]()
    running: list[threading.Thread] = []
    sent = 0.0

    def work(row: Row) -> None:
        done.put(check(row))

    while waiting or running:
        if waiting and len(running) < _AT_ONCE:
            running.append(threading.Thread(target=work, args=[waiting.popleft()], daemon=True))
            running[-1].start()
        running[-1].join(_PATIENCE)
        running = [thread for thread in running if thread.is_alive()]
        if time.monotonic() - sent >= _PATIENCE or not (waiting or running):
            yield [done.get() for _ in range(done.qsize())]
            sent = time.monotonic()


def _read_heading(target: Target) -> list[str]:
    """The name, kind and category, as far as they can be read."""
    value = None
    with suppress(InputError, ValueError, RecursionError):
        value = json.loads(decode(target.data or b""))
    given = (value.get(key) if isinstance(value, dict) else None for key in ("name", "kind", "category"))
    return [each if isinstance(each, str) else "" for each in given]


def _judged(row: Row, checker: Checker, target: Target) -> Row:
    report = check_target(checker, target)
    summary = brief(report, checker.options.language, checker.options.fail_marginal)
    rule = summary.tightest[1] if summary.tightest else None
    about = [*(error.message for error in report.errors), *(each.title for each in report.results if each.rule == rule)]
    return row._replace(brief=summary, about=next(filter(None, about), ""))
