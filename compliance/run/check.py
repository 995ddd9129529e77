"""`compliance check`, from its settings to its exit code."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import Any

import click

from compliance import caps, resources
from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.engine.summary import summarise
from compliance.errors import SetupError
from compliance.readers.files import too_large
from compliance.reports import Format, renderer, shows_findings_only
from compliance.reports.style import Style
from compliance.run import batch, output, progress
from compliance.run.discovery import Found, affected_by, discover, evidence_of
from compliance.run.settings import find_settings, read_settings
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
    jobs: int | None,
) -> int:
    """`flags` holds the options that settings may give too; None is one that was not given."""
    destination = None if destination == Path("-") else destination
    config = config or (None if isolated else find_settings(Path.cwd()))
    given = (read_settings(config) if config else {}) | {k: v for k, v in flags.items() if v is not None and v != ()}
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
    setup = [*filter(None, (config, *options.rules)), *(checker.house_schema.digests if checker.house_schema else ())]
    if not isolated:
        setup.append(Path("compliance.toml"))  # it may just have been deleted
    found = affected_by(paths, setup, exclude) if changed else _discover(paths, exclude)
    if destination:
        output.refuse_inputs(destination, chain(setup, _inputs(found, checker)))

    colour = format == "text" and destination is None and output.wants_colour()
    style = Style(options.language, changed or len(found.targets) != 1, colour, options.fail_marginal)
    chosen = renderer(format)
    checker.options = replace(options, findings_only=shows_findings_only(format, style))
    briefs = []
    # The verdict comes first in a report and is known last, so the parts wait in a spool.
    with SpooledTemporaryFile(16 * caps.MEGABYTE) as spool:
        parts = batch.rendered(found.targets, checker, format, style, jobs or batch.cores())
        hidden = len(found.targets) < batch.PARALLEL_FROM or not sys.stderr.isatty()
        bar = click.progressbar(parts, len(found.targets), file=sys.stderr, hidden=hidden, show_pos=True)
        with closing(parts), if_stopped(bar.render_finish), bar, progress.on_terminal(options.language) as show:
            # A large batch has its own bar, and workers.
            checker.progress = show if hidden and sys.stderr.isatty() else None
            for brief, part in bar:
                briefs.append(brief)
                spool.write(chosen.SEPARATOR.encode() + part if part and spool.tell() else part)
        report = summarise(briefs, options, checker.rulebook.added, found.skipped)
        head, tail = chosen.frame(report, briefs, style)
        spool.seek(0)
        chunks: Iterable[bytes]
        if format == "xlsx":
            from compliance.reports.workbook import build_workbook

            chunks = [build_workbook(chain(head.encode().splitlines(), spool, tail.encode().splitlines()), style)]
        else:
            chunks = chain([head.encode()], iter(partial(spool.read, caps.MEGABYTE), b""), [tail.encode()])
        if destination:
            output.to_file(chunks, destination)
        else:
            output.to_stdout(chunks, for_people=format == "text")
    return report.exit_code


def _discover(paths: Sequence[str], exclude: Sequence[Path]) -> Found:
    if not paths:
        raise SetupError("name a declaration, a folder, or - for standard input")
    stdin = sys.stdin.buffer.read(caps.DECLARATION_BYTES + 1) if "-" in paths else None
    found = discover(paths, stdin, exclude)
    if stdin and len(stdin) > caps.DECLARATION_BYTES:
        error = too_large(caps.DECLARATION_BYTES)
        found.targets = [t._replace(error=error) if t.path == "-" else t for t in found.targets]
    return found


def _inputs(found: Found, checker: Checker) -> Iterator[str | Path]:
    yield from checker.rulebook.paths
    yield from resources.RULES.rglob("*.toml")
    for target in found.targets:
        yield target.path
        yield from (path for _, path in evidence_of(target))
