"""`compliance plan`, from its settings to its output."""

import os
import sys
from pathlib import Path
from typing import Any

from compliance import caps, resources
from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.engine.planning import plan_for
from compliance.errors import InputError, SetupError
from compliance.readers.files import read_bytes, too_large
from compliance.reports.plan import RENDERERS, as_text
from compliance.reports.style import Style
from compliance.run import output
from compliance.run.discovery import discover, list_evidence
from compliance.run.settings import merge_settings

_SHARED_WITH_CHECK = ("edition", "rules", "schema", "evidence_root", "strict")


def run_plan(
    file: str, flags: dict[str, Any], config: Path | None, isolated: bool, destination: Path | None, ports: int | None
) -> int:
    given, config = merge_settings(flags, config, isolated)
    options = Options(language=given.get("lang", "en"), **{k: given[k] for k in _SHARED_WITH_CHECK if k in given})
    checker = Checker(options)
    try:
        data = _read_declaration(file)
    except InputError as error:
        raise SetupError(f"{file}: {error.text.render(options.language)}") from None
    plan = plan_for(checker, file, data, os.path.dirname(file), ports)
    if plan.report.errors:
        output.print_errors(plan.report)
        return 2

    render = RENDERERS.get(given.get("format", "text"), as_text)  # the settings may name one that only `check` has
    chunks = [render(plan, Style(options.language)).encode(errors="backslashreplace")]
    if destination and destination != Path("-"):
        evidence = (path for target in discover([file], data).targets for _, path in list_evidence(target))
        setup = (*filter(None, (config, options.schema)), *checker.rulebook.paths, *resources.RULES.rglob("*.toml"))
        output.refuse_inputs(destination, (file, *setup, *evidence))
        output.to_file(chunks, destination)
    else:
        output.to_stdout(chunks, for_people=render is as_text)
    return 0


def _read_declaration(file: str) -> bytes:
    if file != "-":
        return read_bytes(file, caps.DECLARATION_BYTES)
    if len(data := sys.stdin.buffer.read(caps.DECLARATION_BYTES + 1)) > caps.DECLARATION_BYTES:
        raise too_large(caps.DECLARATION_BYTES)
    return data
