"""`compliance check`, from its settings to its exit code."""

import sys
from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO, Any

import click

from compliance import caps
from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.engine.summary import Brief, summarise
from compliance.errors import SetupError
from compliance.readers.files import too_large
from compliance.reports import Format, renderer, shows_findings_only
from compliance.reports.style import Style
from compliance.run import batch, output, progress
from compliance.run.discovery import Found, Target, discover, find_affected
from compliance.run.overwriting import guard_output
from compliance.run.settings import merge_settings
from compliance.run.stopping import if_stopped
from compliance.text import Text


def run_check(
    paths: Sequence[str],
    flags: dict[str, Any],
    *,
    config: Path | None,
    isolated: bool,
    changed: bool,
    destination: Path | None,
    force: bool,
    jobs: int | None,
) -> int:
    """`flags` holds the options that settings may give too, with None for those that were not given."""
    destination = None if destination == Path("-") else destination
    given, config = merge_settings(flags, config, isolated)
    format: Format = given.pop("format", "text")
    exclude = given.pop("exclude", ())
    options = Options(language=given.pop("lang", "en"), drawings=format in ("html", "geojson"), **given)
    if format == "xlsx" and destination is None and sys.stdout.isatty():
        words = Text(
            "a workbook cannot be shown on a terminal; add --output report.xlsx",
            "ブックは端末に表示できません。--output report.xlsx を指定してください",
        )
        raise SetupError(words.render(options.language))
    checker = Checker(options)
    setup = _list_setup_files(checker, config, isolated)
    found = (
        find_affected(paths, setup, exclude, options.confine) if changed else _discover(paths, exclude, options.confine)
    )
    if destination and not force:
        guard_output(destination, checker, found, config)

    is_shown = format == "text" and destination is None
    colour, width = is_shown and output.wants_colour(), output.terminal_width() if is_shown else None
    style = Style(options.language, changed or len(found.targets) != 1, colour, options.fail_marginal, width)
    checker.options = replace(options, findings_only=shows_findings_only(format, style))
    # The verdict comes first in a report and is known last, so the parts wait in a spool.
    with SpooledTemporaryFile(16 * caps.MEGABYTE) as spool:
        briefs = _check_into(spool, found.targets, checker, format, style, jobs or batch.cores())
        report = summarise(briefs, options, checker.rulebook.added, found.skipped)
        chunks = _assemble_report(spool, *renderer(format).frame(report, briefs, style), format, style)
        if destination:
            output.to_file(chunks, destination)
        else:
            output.to_stdout(chunks, for_people=format == "text")
    return report.exit_code


def _list_setup_files(checker: Checker, config: Path | None, isolated: bool) -> list[Path]:
    """The settings, packs and house schemas: a change to any of them affects every declaration."""
    schemas = checker.house_schema.digests if checker.house_schema else ()
    setup = [*filter(None, (config, *checker.options.rules)), *schemas]
    return setup if isolated else [*setup, Path("compliance.toml")]  # it may just have been deleted


def _check_into(
    spool: IO[bytes], targets: Sequence[Target], checker: Checker, format: Format, style: Style, jobs: int
) -> list[Brief]:
    """Check each target, showing progress, and write its part of the report to `spool`."""
    briefs, separator = [], renderer(format).SEPARATOR.encode()
    parts = batch.check_and_render(targets, checker, format, style, jobs)
    hidden = len(targets) < batch.PARALLEL_FROM or not sys.stderr.isatty()
    bar = click.progressbar(parts, len(targets), file=sys.stderr, hidden=hidden, show_pos=True)
    redraws = hidden and sys.stderr.isatty()  # a large batch has its own bar, and workers
    with closing(parts), if_stopped(bar.render_finish), bar, progress.on_stderr(style.language, redraws) as told:
        checker.progress = told
        for brief, part in bar:
            briefs.append(brief)
            spool.write(separator + part if part and spool.tell() else part)
    return briefs


def _assemble_report(spool: IO[bytes], head: str, tail: str, format: Format, style: Style) -> Iterable[bytes]:
    spool.seek(0)
    if format == "xlsx":
        from compliance.reports.workbook import build_workbook

        return [build_workbook(chain(head.encode().splitlines(), spool, tail.encode().splitlines()), style)]
    return chain([head.encode()], iter(partial(spool.read, caps.MEGABYTE), b""), [tail.encode()])


def _discover(paths: Sequence[str], exclude: Sequence[Path], confine: bool) -> Found:
    if not paths:
        raise SetupError("name a declaration, a folder, or - for standard input")
    stdin = sys.stdin.buffer.read(caps.DECLARATION_BYTES + 1) if "-" in paths else None
    found = discover(paths, stdin, exclude, confine)
    if stdin and len(stdin) > caps.DECLARATION_BYTES:
        error = too_large(caps.DECLARATION_BYTES)
        found.targets = [t._replace(error=error) if t.path == "-" else t for t in found.targets]
    return found
