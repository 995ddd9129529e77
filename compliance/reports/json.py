"""The report model as it is. Many declarations stand one to a line."""

from collections.abc import Sequence
from dataclasses import replace

from pydantic import TypeAdapter
from pydantic_core import to_json

from compliance.engine.report import DeclarationReport, Report
from compliance.engine.summary import Brief
from compliance.reports.escaping import escape_ci_commands
from compliance.reports.style import Style

SEPARATOR = ",\n"
BRACKET = "\\u005b"

_DECLARATION = TypeAdapter(DeclarationReport)


def part(declaration: DeclarationReport, style: Style) -> str:
    text = escape_ci_commands(_DECLARATION.dump_json(declaration, indent=None if style.many else 2).decode(), BRACKET)
    return text if style.many else "    " + text.replace("\n", "\n    ")


def frame(report: Report, briefs: Sequence[Brief], style: Style) -> tuple[str, str]:
    head, _, tail = to_json(replace(report, declarations=[]), indent=2).decode().rpartition("[]")
    return f"{escape_ci_commands(head, BRACKET)}[\n", f"\n  ]{tail}\n"
