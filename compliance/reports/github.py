"""GitHub Actions workflow commands, which annotate the lines of a pull request."""

from collections.abc import Sequence

from compliance.engine.report import DeclarationReport, Report
from compliance.engine.summary import Brief
from compliance.reports import common
from compliance.reports.common import Style, plain

SEPARATOR = ""


def _message(text: str) -> str:
    return text.replace("%", "%25").replace("\n", "%0A")


def _property(text: str) -> str:
    return _message(plain(text)).replace(":", "%3A").replace(",", "%2C")


def part(declaration: DeclarationReport, style: Style) -> str:
    lines = []
    for finding in common.findings(declaration, style):
        title = style.word(finding.label) + (f" {finding.code}" if finding.result else "")
        place = {"file": declaration.file, "line": finding.line, "col": finding.column, "title": title}
        properties = ",".join(f"{key}={_property(str(value))}" for key, value in place.items() if value)
        message = _message("\n".join(common.in_full(finding, style)))
        lines.append(f"::{finding.level} {properties}::{message}\n")
    return "".join(lines)


def frame(report: Report, briefs: Sequence[Brief], style: Style) -> tuple[str, str]:
    summary = "; ".join(common.closing(report, briefs, style))
    return "", f"compliance: {style.word(report.status)}; {plain(summary)}".removesuffix("; ") + "\n"
