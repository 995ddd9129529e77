"""The report in each output format. A format is a module with `SEPARATOR`, `part` and `frame` (see `Renderer`).

`part` renders one declaration alone, and `frame` gives the text before and after all the parts, from a small `Brief`
of each. So a large batch is rendered on every core and is never held in memory whole. In CSV, for example, a
declaration with 12 results and one warning is a part of 13 rows; the frame is the header row and the conditions that
no rule checks. No format decides anything: every status and margin comes from the report model.
"""

from collections.abc import Sequence
from functools import cache
from importlib import import_module
from typing import Literal, Protocol, get_args, overload

from compliance.engine.report import DeclarationReport, Report
from compliance.engine.summary import Brief, brief
from compliance.reports.style import Style

TextFormat = Literal["text", "json", "html", "markdown", "csv", "sarif", "junit", "github", "geojson"]
Format = Literal[TextFormat, "xlsx"]
FORMATS: tuple[Format, ...] = get_args(Format)


class Renderer(Protocol):
    SEPARATOR: str

    def part(self, declaration: DeclarationReport, style: Style) -> str: ...

    def frame(self, report: Report, briefs: Sequence[Brief], style: Style) -> tuple[str, str]: ...


@cache
def renderer(name: Format) -> Renderer:
    if name not in FORMATS:
        raise ValueError(f"unknown format {name!r}; use one of {', '.join(FORMATS)}")
    module: Renderer = import_module(f"compliance.reports.{name}")
    return module


def shows_findings_only(format: Format, style: Style) -> bool:
    """Whether other results are only counted, and so need no words."""
    return format in ("sarif", "github") or (style.many and format in ("text", "markdown"))


@overload
def render(report: Report, format: TextFormat = "text") -> str: ...
@overload
def render(report: Report, format: Literal["xlsx"]) -> bytes: ...
def render(report: Report, format: Format = "text") -> str | bytes:
    """A report in one of the formats of `compliance check --format`: bytes for `xlsx`, and otherwise text."""
    chosen = renderer(format)
    style = Style(report.language, many=len(report.declarations) != 1, fail_marginal=report.decision_rule.fail_marginal)
    briefs = [brief(each, report.language, style.fail_marginal) for each in report.declarations]
    head, tail = chosen.frame(report, briefs, style)
    parts = (chosen.part(declaration, style) for declaration in report.declarations)
    text = head + chosen.SEPARATOR.join(filter(None, parts)) + tail
    if format == "xlsx":
        from compliance.reports.workbook import build_workbook

        return build_workbook(text.splitlines(), style)
    return text
