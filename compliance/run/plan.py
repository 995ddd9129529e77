"""`compliance plan`, from its settings to its output."""

import os
import sys
from pathlib import Path
from typing import Any

from compliance import caps
from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.engine.planning import plan_for
from compliance.errors import InputError, SetupError
from compliance.readers.files import read_declaration, too_large
from compliance.reports.plan import RENDERERS, as_text
from compliance.reports.style import Style
from compliance.run import output
from compliance.run.discovery import Found, Target
from compliance.run.overwriting import guard_output
from compliance.run.settings import merge_settings
from compliance.text import Text

_SHARED_WITH_CHECK = ("edition", "rules", "schema", "evidence_root", "confine", "strict")


def run_plan(
    file: str,
    flags: dict[str, Any],
    config: Path | None,
    isolated: bool,
    destination: Path | None,
    force: bool,
    ports: int | None,
) -> int:
    given, config = merge_settings(flags, config, isolated)
    options = Options(language=given.get("lang", "en"), **{k: given[k] for k in _SHARED_WITH_CHECK if k in given})
    # A project's `format` is meant for its reports, and a workbook must not replace the text by surprise.
    is_workbook = flags.get("format") == "xlsx"
    if is_workbook and destination in (None, Path("-")) and sys.stdout.isatty():
        words = Text(
            "a workbook cannot be shown on a terminal; add --output plan.xlsx",
            "ブックは端末に表示できません。--output plan.xlsx を指定してください",
        )
        raise SetupError(words.render(options.language))
    checker = Checker(options)
    try:
        data = _read_declaration(file, options.confine)
    except InputError as error:
        raise SetupError(f"{file}: {error.text.render(options.language)}") from None
    plan = plan_for(checker, file, data, os.path.dirname(file), ports)
    if plan.report.errors:
        output.print_errors(plan.report)
        return 2

    render = RENDERERS.get(given.get("format", "text"), as_text)  # the settings may name one that only `check` has
    style = Style(options.language, width=output.terminal_width() if destination in (None, Path("-")) else None)
    if is_workbook:
        from compliance.reports.plan_workbook import as_workbook

        chunks = [as_workbook(plan, style)]
    else:
        chunks = [render(plan, style).encode(errors="backslashreplace")]
    if destination and destination != Path("-"):
        if not force:
            guard_output(destination, checker, Found([Target(file, data, confine=options.confine)]), config)
        output.to_file(chunks, destination)
    else:
        output.to_stdout(chunks, for_people=render is as_text and not is_workbook)
    return 0


def _read_declaration(file: str, confine: bool) -> bytes:
    if file != "-":
        return read_declaration(file, confine)
    if len(data := sys.stdin.buffer.read(caps.DECLARATION_BYTES + 1)) > caps.DECLARATION_BYTES:
        raise too_large(caps.DECLARATION_BYTES)
    return data
