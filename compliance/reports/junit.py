"""JUnit XML: a suite for each declaration and a case for each result. What is incomplete is a failure.

JUnit has no warnings, so each is a skipped case: a dashboard shows it, but neither as passed nor as failed.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from compliance.engine.report import DeclarationReport, Report, Result, Unchecked
from compliance.engine.summary import Brief
from compliance.reports import findings, phrases
from compliance.reports.escaping import plain
from compliance.reports.style import Style

SEPARATOR = "\n"


def part(declaration: DeclarationReport, style: Style) -> str:
    file = plain(declaration.file)
    suite = Element("testsuite", name=f"{file}: {plain(declaration.name)}" if declaration.name else file)
    found = list(findings.findings(declaration, style))
    uncoded = [plain(finding.message) for finding in found if not finding.shown_code]
    errors, remarks = uncoded[: len(declaration.errors)], uncoded[len(declaration.errors) :]
    if declaration.errors:
        case = SubElement(suite, "testcase", classname=file, name="invalid", file=file)
        error = SubElement(case, "error", type="invalid", message=uncoded[0])
        error.text = "\n".join(f"{e.line or 1}: {line}" for e, line in zip(declaration.errors, errors, strict=True))
    suite.extend([_result_case(file, result, style) for result in declaration.results])
    suite.extend([_warning_case(file, finding, style) for finding in found if finding.warned])
    if declaration.unchecked and not style.many:
        _add_unchecked(suite, {findings.scope_of(declaration, style): declaration.unchecked}, style)
    if remarks:
        SubElement(suite, "system-err").text = "\n".join(remarks)
    return _suite_xml(suite)


def _result_case(file: str, result: Result, style: Style) -> Element:
    name = plain(f"{result.rule} {result.subject}" if result.subject else result.rule)
    case = Element("testcase", classname=file, name=name, file=file, line=str(result.line or 1))
    codes = f" [{phrases.codes(result)}]" if result.doubts else ""
    message = plain(f"{phrases.verdict(result, style)}: {result.message}{codes}")
    text = "\n".join([message, *(f"{label}: {plain(line)}" for label, line in phrases.particulars(result, style))])
    if result.status == "not-applicable":
        SubElement(case, "skipped", message=message)
    elif result.status == "pass" and not (result.marginal and style.fail_marginal):
        SubElement(case, "system-out").text = text
    else:
        SubElement(case, "failure", type="marginal" if result.marginal else result.status, message=message).text = text
    return case


def _warning_case(file: str, finding: findings.Finding, style: Style) -> Element:
    name = f"{style.word(finding.label)} {finding.code}{phrases.at_line(finding.line, style)}"
    name = plain(" ".join([name, *findings.origin_of(finding)]))
    case = Element("testcase", classname=file, name=name, file=file, line=str(finding.line or 1))
    lines = findings.in_full(finding, style)
    SubElement(case, "skipped", message=f"{name}: {lines[0]}").text = "\n".join(lines)
    return case


def _add_unchecked(suite: Element, packs: Mapping[str, Sequence[Unchecked]], style: Style) -> None:
    lines = (line for each in packs.items() for line in findings.unchecked_list(*each, style))
    SubElement(suite, "system-out").text = "\n".join(map(plain, lines))


def _suite_xml(suite: Element) -> str:
    tags = Counter(child.tag for case in suite for child in case)
    counts = {"tests": len(suite.findall("testcase")), "failures": tags["failure"], "errors": tags["error"]}
    suite.attrib |= {name: str(count) for name, count in (counts | {"skipped": tags["skipped"]}).items()}
    indent(suite)
    return tostring(suite, encoding="unicode")


def frame(report: Report, briefs: Sequence[Brief], style: Style) -> tuple[str, str]:
    def total(*statuses: str) -> int:
        return sum(each.counts.get(status, 0) for each in briefs for status in statuses)

    errors = sum(each.status == "invalid" for each in briefs)
    failures = total("fail", "incomplete") + total("marginal") * style.fail_marginal
    tests = errors + total("fail", "incomplete", "pass", "not-applicable", "warning", "answered")
    head = f'<testsuites name="compliance" tests="{tests}" failures="{failures}" errors="{errors}">'
    tail = "\n</testsuites>\n"
    if style.many and (unchecked := findings.unchecked(briefs, style)):
        suite = Element("testsuite", name=style.word("unchecked"))
        _add_unchecked(suite, unchecked, style)
        tail = SEPARATOR + _suite_xml(suite) + tail
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{head}\n', tail
