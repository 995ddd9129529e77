"""What the form shows at its fields, and the entry that answers a warning."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from compliance.engine.report import DeclarationReport
from compliance.reports.findings import Finding

_LEVELS = {"invalid": "invalid", "fail": "fail", "incomplete": "incomplete"} | dict.fromkeys(
    ("marginal", "warning", "waiver"), "warning"
)


class Mark(NamedTuple):
    pointer: str
    level: str
    message: str


def pointer_of(finding: Finding) -> str:
    """An incomplete result leads to what has to be supplied."""
    if finding.warned:
        return finding.warned.doubt.pointer
    if result := finding.result:
        blocking = (doubt.pointer for doubt in result.doubts if doubt.blocks and result.status == "incomplete")
        return next(blocking, result.pointer)
    return "/waivers" if finding.label == "waiver" else ""


def marks(report: DeclarationReport, found: Sequence[Finding], words: Callable[[str], str]) -> list[Mark]:
    """One for each field and level. A table of results can have thousands of findings under one pointer."""
    messages = [((error.pointer, "invalid"), error.message) for error in report.errors]
    messages += [((pointer_of(each), _LEVELS[each.label]), each.message) for each in found if each.label in _LEVELS]
    first: dict[tuple[str, str], str] = {}
    for place, message in messages:
        first.setdefault(place, message)
    return [Mark(*place, words(message)) for place, message in first.items()]


def answer_to(group: Sequence[Finding]) -> dict[str, str]:
    """The entry of `answers`, but for its reason. It is as narrow as it can be, so that it hides no later warning."""
    results = [result for each in group if each.warned for result in each.warned.results]
    scopes = {"rule": {each.rule for each in results}, "mode": {each.mode or "" for each in results}}
    only = {key: values.pop() for key, values in scopes.items() if len(values) == 1}
    return {"doubt": group[0].code} | {key: value for key, value in only.items() if value}
