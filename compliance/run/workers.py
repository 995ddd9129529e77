"""A pool of worker processes in which a killed worker costs only the item that it was working on.

When the system kills a worker for lack of memory, the standard pools hang or drop all their work. Here each worker has
its own pipe and shares no lock. If one dies on item 7 of items 5 to 9, item 7 is reported as lost, and the other four
go to a new worker. Workers exit when their parent does.
"""

import multiprocessing
import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from contextlib import suppress
from itertools import islice
from multiprocessing.connection import wait
from typing import Any, Generic, NoReturn, TypeVar

from compliance.run.stopping import if_stopped, leave_signals_to_parent, signals_held

Item = TypeVar("Item")
Result = TypeVar("Result")

# A fork inherits the imports and the parsed evidence, but is safe only on Linux.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"
_MOST_WORKERS = 61 if sys.platform == "win32" else 256  # Windows waits on at most 63 handles
_POLL_SECONDS = 0.25  # between checks that a silent worker is alive


def map_in_workers(
    work: Callable[[Item], Result], lost: Callable[[Item, int], Result], items: Iterable[Item], jobs: int, size: int
) -> Generator[Result, None, None]:
    """Yield `work(item)` for each item, in order. Workers receive `size` items at a time.

    If a worker dies, `lost(item, exit_code)` gives the result for its current item, and its other items are redone.
    """
    pool = _Pool(work, lost, items, min(jobs, _MOST_WORKERS), size)
    with if_stopped(pool.end):
        try:
            number = 0
            while pool.advance():
                while number in pool.results:
                    yield pool.results.pop(number)
                    number += 1
        finally:
            pool.end()


class _Worker(Generic[Item]):
    """It asks for each chunk by sending the results of the last, so the two sides never write at once."""

    def __init__(self, work: Callable[[Item], object], chunk: dict[int, Item]) -> None:
        context: Any = multiprocessing.get_context(START_METHOD)
        self.chunk = chunk
        self.current = context.RawValue("q", -1)
        self.pipe, theirs = context.Pipe()
        inherited = work if START_METHOD == "fork" else None
        self.process = context.Process(target=_serve, args=(theirs, self.current, inherited), daemon=True)
        with theirs:
            self.process.start()

    def end(self) -> int:
        self.process.kill()
        self.process.join()
        self.pipe.close()
        return int(self.process.exitcode)


class _Pool(Generic[Item, Result]):
    def __init__(
        self,
        work: Callable[[Item], Result],
        lost: Callable[[Item, int], Result],
        items: Iterable[Item],
        jobs: int,
        size: int,
    ) -> None:
        self.results: dict[int, Result] = {}
        self._work, self._lost, self._jobs = work, lost, jobs
        numbered = enumerate(items)
        self._chunks = iter(lambda: dict(islice(numbered, size)), {})
        self._waiting: deque[dict[int, Item]] = deque()
        self._workers: list[_Worker[Item]] = []

    def advance(self) -> bool:
        """Wait for some results. False once there is nothing more to do."""
        while len(self._workers) < self._jobs and self._has_more():
            self._start_worker()
        if self._workers:
            self._has_more()  # made ready while the workers are busy
            ready = wait([worker.pipe for worker in self._workers], _POLL_SECONDS)
            for worker in list(self._workers):
                if worker.pipe in ready:
                    self._handle_message(worker)
                elif not ready and not worker.process.is_alive():
                    self._recover_from_death(worker)
            return True
        if not self._has_more():
            return False
        self.results |= {number: self._work(item) for number, item in self._waiting.popleft().items()}
        return True

    def end(self) -> None:
        for worker in self._workers:
            worker.process.kill()
        for worker in self._workers:
            worker.end()

    def _has_more(self) -> bool:
        if not self._waiting:
            self._waiting.extend(islice(self._chunks, 1))
        return bool(self._waiting)

    def _start_worker(self) -> None:
        try:
            with signals_held():
                self._workers.append(_Worker(self._work, self._waiting[0]))
        except OSError:  # the system allows no more; with none at all, the work is done here
            self._jobs = len(self._workers)
        else:
            self._waiting.popleft()

    def _handle_message(self, worker: _Worker[Item]) -> None:
        try:
            message = worker.pipe.recv()
        except (EOFError, OSError):
            self._recover_from_death(worker)
            return
        if isinstance(message, Exception):
            raise message
        if message:
            self.results |= message
            if not self._has_more():
                self._remove_worker(worker)
                return
            worker.chunk = self._waiting.popleft()
        with suppress(OSError):  # it has just died, which the next poll will show
            if not message and START_METHOD != "fork":
                worker.pipe.send(self._work)
            worker.pipe.send(worker.chunk)

    def _remove_worker(self, worker: _Worker[Item]) -> int:
        code = worker.end()
        self._workers.remove(worker)
        return code

    def _recover_from_death(self, worker: _Worker[Item]) -> None:
        worker.process.join(_POLL_SECONDS)  # its pipe closes just before it has an exit code
        code = self._remove_worker(worker)
        # One item is given up even if none was begun, so that workers that cannot start are not tried for ever.
        number = worker.current.value if worker.current.value in worker.chunk else min(worker.chunk)
        self.results[number] = self._lost(worker.chunk.pop(number), code)
        if worker.chunk:
            self._waiting.appendleft(worker.chunk)


def _serve(pipe: Any, current: Any, inherited: Callable[[Any], object] | None) -> NoReturn:
    try:
        leave_signals_to_parent()
        threading.Thread(target=_exit_with_parent, daemon=True).start()
        pipe.send({})
        work = inherited or pipe.recv()
        while True:
            results = {}
            for number, item in pipe.recv().items():
                current.value = number
                results[number] = work(item)
            pipe.send(results)
    except Exception as error:
        pipe.send(error)
        pipe.recv()  # until the parent has read it
    finally:
        os._exit(1)


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
