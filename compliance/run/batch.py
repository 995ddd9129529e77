"""Checking and rendering many declarations, on every core, in the order given."""

import os
import signal
from collections import Counter
from collections.abc import Generator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

from compliance.base.facts import Progress
from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.engine.report import DeclarationReport, PackDigest
from compliance.engine.summary import Brief, brief
from compliance.errors import InputError, SetupError
from compliance.readers.files import FileCache
from compliance.reports import Format, renderer
from compliance.reports.style import Style
from compliance.run.discovery import Target, list_named_files, match_names
from compliance.text import Text

# Below this many files, starting processes costs more than it saves.
PARALLEL_FROM = 48
_LARGEST_CHUNK = 50

Rendered = tuple[Brief, bytes]


def check_target(checker: Checker, target: Target) -> DeclarationReport:
    target = target.load()
    if target.error:
        return checker.refused(target.path, target.error)
    return checker.check_bytes(target.path, target.data or b"", os.path.dirname(target.path))


@dataclass
class _Job:
    """What is done to each target, here or in a worker."""

    checker: Checker
    format: Format
    style: Style

    def __call__(self, target: Target) -> Rendered:
        with suppress(MemoryError):
            return self._render(target)
        cause = Text("there is not enough memory to check this", "メモリー不足のため検査できません")
        return self._render(target._replace(error=InputError(cause)))

    def render_lost(self, target: Target, exit_code: int) -> Rendered:
        return self._render(target._replace(error=InputError(_describe_killed_worker(exit_code))))

    def _render(self, target: Target) -> Rendered:
        declaration = check_target(self.checker, target)
        summary = brief(declaration, self.style.language, self.checker.options.fail_marginal)
        return summary, renderer(self.format).part(declaration, self.style).encode()

    def __reduce__(self) -> tuple[object, ...]:
        """Compiled rules cannot be pickled, so a worker that is not forked loads them again."""
        return _reload_job, (
            self.checker.options,
            self.checker.file_cache,
            _collect_house_digests(self.checker),
            self.format,
            self.style,
            self.checker.progress,
        )


def _reload_job(
    options: Options,
    file_cache: FileCache,
    house_rules: set[PackDigest],
    format: Format,
    style: Style,
    progress: Progress | None,
) -> _Job:
    checker = Checker(options, file_cache)
    checker.progress = progress
    if changed := _collect_house_digests(checker) ^ house_rules:
        raise SetupError(f"{min(changed).file}: this changed during the run; run it again")
    return _Job(checker, format, style)


def _collect_house_digests(checker: Checker) -> set[PackDigest]:
    schema, path = checker.house_schema, checker.options.schema
    return {*checker.rulebook.added, *([schema.digests[path]] if schema and path else [])}


def _describe_killed_worker(exit_code: int) -> Text:
    names = {-each.value: each.name for each in signal.Signals}
    return Text(
        "not checked: its worker process was killed ({how}), perhaps for lack of memory; fewer --jobs need less",
        "ワーカープロセスが強制終了され({how})、未検査です。メモリー不足の場合は --jobs を減らしてください",
        how=names.get(exit_code) or Text("exit code {code}", "終了コード {code}", code=exit_code),
    )


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def check_and_render(
    targets: Sequence[Target], checker: Checker, format: Format, style: Style, jobs: int
) -> Generator[Rendered, None, None]:
    job = _Job(checker, format, style)
    if jobs < 2 or len(targets) < PARALLEL_FROM:
        yield from map(job, targets)
        return
    from compliance.run.workers import map_in_workers

    # Checked here first, so that forked workers inherit the imports instead of each repeating them.
    yield job(targets[0])
    done = 1
    chunk = max(1, min(_LARGEST_CHUNK, len(targets) // (8 * jobs)))
    # Workers start at once on declarations that name no files. From the first that does, evidence may be shared.
    plain = takewhile(lambda target: not list_named_files(target), map(Target.load, targets[1:]))
    with closing(map_in_workers(job, job.render_lost, plain, jobs, chunk)) as results:
        for result in results:
            done += 1
            yield result
    _read_shared_evidence(targets[done:], checker)
    yield from map_in_workers(job, job.render_lost, targets[done:], jobs, chunk)


def _read_shared_evidence(targets: Sequence[Target], checker: Checker) -> None:
    """Parse what several declarations name once, here, rather than once in each worker."""
    root = checker.options.evidence_root
    named = (match_names(target, list_named_files(target), root) for target in targets)
    uses = Counter(use for own in named for use in {(key, os.path.realpath(path)) for key, path in own})
    for (key, path), count in uses.most_common():
        if count < 2 or checker.file_cache.full:
            return
        from compliance.readers.corrections import read_correction
        from compliance.readers.instruments import read_traces
        from compliance.readers.patterns import read_pattern

        if key == "results":
            continue
        reader = {"file": read_traces, "correction": read_correction, "pattern": read_pattern}[key]
        with suppress(Exception):  # each declaration reports it for itself
            checker.file_cache.get(Path(path), reader)
