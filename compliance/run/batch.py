"""Checking and rendering many declarations, on every core, in the order given."""

import os
import signal
from collections import Counter
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import takewhile
from pathlib import Path

from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.engine.report import DeclarationReport
from compliance.engine.summary import Brief, brief
from compliance.errors import InputError
from compliance.readers.files import Shelf
from compliance.reports import Format, renderer
from compliance.reports.common import Style
from compliance.run.discovery import Target, evidence_of, names_in

# Below this many files, starting processes costs more than it saves.
PARALLEL_FROM = 48
_LARGEST_CHUNK = 50

Rendered = tuple[Brief, bytes]


def check_target(checker: Checker, target: Target) -> DeclarationReport:
    if target.error:
        return checker.refused(target.path, target.error)
    if target.data is not None:
        return checker.check_bytes(target.path, target.data, "")
    return checker.check_file(target.path)


def _render(checker: Checker, format: Format, style: Style, target: Target) -> Rendered:
    declaration = check_target(checker, target)
    summary = brief(declaration, style.language, checker.options.fail_marginal)
    return summary, renderer(format).part(declaration, style).encode()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else min(os.cpu_count() or 1, 61)


def rendered(
    targets: Sequence[Target], checker: Checker, format: Format, style: Style, jobs: int
) -> Generator[Rendered, None, None]:
    if jobs < 2 or len(targets) < PARALLEL_FROM:
        yield from (_render(checker, format, style, target) for target in targets)
        return
    # Checked here first, so that forked workers inherit the imports instead of each repeating them.
    yield _render(checker, format, style, targets[0])
    done = 1
    chunk = max(1, min(_LARGEST_CHUNK, len(targets) // (8 * jobs)))
    setup = checker.options, checker.shelf, format, style
    # Workers start at once on declarations that name no files. From the first that does, evidence may be shared.
    for result in _pooled(takewhile(lambda target: not names_in(target), targets[1:]), jobs, chunk, setup):
        done += 1
        yield result
    _read_shared_evidence(targets[done:], checker)
    yield from _pooled(targets[done:], jobs, chunk, setup)


def _pooled(
    targets: Iterable[Target], jobs: int, chunk: int, setup: tuple[Options, Shelf, Format, Style]
) -> Iterator[Rendered]:
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    pool = ProcessPoolExecutor(jobs, initializer=_start, initargs=setup)
    try:
        yield from pool.map(_work, targets, chunksize=chunk)
    except BaseException:
        for process in multiprocessing.active_children():
            process.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _read_shared_evidence(targets: Sequence[Target], checker: Checker) -> None:
    """Parse what several declarations name once, here, rather than once in each worker."""
    root = checker.options.evidence_root
    uses = Counter(
        use for t in targets for use in {(key, os.path.realpath(path)) for key, path in evidence_of(t, root)}
    )
    for (key, path), count in uses.most_common():
        if count < 2 or checker.shelf.full:
            return
        from compliance.readers.corrections import read_correction
        from compliance.readers.instruments import read_traces
        from compliance.readers.patterns import read_pattern

        reader = {"file": read_traces, "correction": read_correction, "pattern": read_pattern}[key]
        with suppress(InputError):  # each declaration reports it for itself
            checker.shelf.get(Path(path), reader)


_worker: tuple[Checker, Format, Style]


def _start(options: Options, shelf: Shelf, format: Format, style: Style) -> None:
    global _worker
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent stops the workers
    _worker = Checker(options, shelf), format, style


def _work(target: Target) -> Rendered:
    return _render(*_worker, target)
