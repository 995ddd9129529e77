"""JUnit XML: a suite for each declaration and a case for each result. What is incomplete is a failure."""

from collections import Counter
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from compliance.engine.report import DeclarationReport, Report
from compliance.engine.summary import Brief
from compliance.reports import common
from compliance.reports.common import Style, plain

SEPARATOR = "\n"


def part(declaration: DeclarationReport, style: Style) -> str:
    file = plain(declaration.file)
    suite = Element("testsuite", name=f"{file}: {plain(declaration.name)}" if declaration.name else file)
    loose = [line for f in common.findings(declaration, style) if not f.result for line in common.in_full(f, style)]
    if declaration.errors:
        case = SubElement(suite, "testcase", classname=file, name="invalid", file=file)
        error = SubElement(case, "error", type="invalid", message=loose[0])
        error.text = "\n".join(f"{e.line or 1}: {line}" for e, line in zip(declaration.errors, loose, strict=True))
    for result in declaration.results:
        name = plain(f"{result.rule} {result.subject}" if result.subject else result.rule)
        case = SubElement(suite, "testcase", classname=file, name=name, file=file, line=str(result.line or 1))
        message = plain(f"{common.verdict(result, style)}: {result.message}")
        text = "\n".join([message, *(f"{label}: {plain(line)}" for label, line in common.particulars(result, style))])
        if result.status == "not-applicable":
            SubElement(case, "skipped", message=message)
        elif result.status == "pass" and not (result.marginal and style.fail_marginal):
            SubElement(case, "system-out").text = text
        else:
            SubElement(
                case, "failure", type="marginal" if result.marginal else result.status, message=message
            ).text = text
    if loose and not declaration.errors:
        SubElement(suite, "system-err").text = "\n".join(loose)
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
    tests = errors + total("fail", "incomplete", "pass", "not-applicable")
    head = f'<testsuites name="compliance" tests="{tests}" failures="{failures}" errors="{errors}">'
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{head}\n', "\n</testsuites>\n"
