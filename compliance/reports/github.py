"""GitHub Actions workflow commands, which annotate the lines of a pull request."""

from collections.abc import Sequence

from compliance.engine.report import DeclarationReport, Report
from compliance.engine.summary import Brief
from compliance.reports import findings, totals
from compliance.reports.escaping import plain
from compliance.reports.paths import in_repository
from compliance.reports.style import Style

SEPARATOR = ""


def _message(text: str) -> str:
    return text.replace("%", "%25").replace("\n", "%0A")


def _property(text: str) -> str:
    return _message(plain(text)).replace(":", "%3A").replace(",", "%2C")


def part(declaration: DeclarationReport, style: Style) -> str:
    lines = []
    for finding in findings.findings(declaration, style):
        title = f"{style.word(finding.label)} {finding.shown_code}".rstrip()
        place = {"file": in_repository(declaration.file), "line": finding.line, "col": finding.column, "title": title}
        properties = ",".join(f"{key}={_property(str(value))}" for key, value in place.items() if value)
        message = _message("\n".join(findings.in_full(finding, style)))
        lines.append(f"::{finding.level} {properties}::{message}\n")
    return "".join(lines)


def frame(report: Report, briefs: Sequence[Brief], style: Style) -> tuple[str, str]:
    summary = "; ".join(totals.closing(report, briefs, style))
    # What was not checked belongs to no line of a file, so it goes to the log and spends no annotation.
    lines = [findings.unchecked_line(*each, style) for each in findings.unchecked(briefs, style).items()]
    lines.append(f"{style.word(report.status)}; {summary}".removesuffix("; "))
    return "", "".join(f"compliance: {plain(line)}\n" for line in lines)
