"""A test plan: what the results of a declaration leave open, as measurements to take."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from compliance.base.facts import Context, Question
from compliance.base.tasks import Served, Task
from compliance.engine.checker import Checker
from compliance.engine.report import DeclarationReport, Edition, Result
from compliance.engine.rules import Case
from compliance.engine.selection import Selection
from compliance.evidence.plan import MaskToPlan, plan_sweeps
from compliance.kinds import load_kind
from compliance.readers.decoding import decode
from compliance.readers.files import Files
from compliance.readers.json_document import Document
from compliance.text import Text


@dataclass(slots=True)
class TestPlan:
    """Beside the measurements stands what no measurement settles, in the language of the run."""

    report: DeclarationReport
    edition: Edition
    tasks: list[Task] = field(default_factory=list)
    declare: list[str] = field(default_factory=list)
    resolve: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)


def plan_for(checker: Checker, name: str, data: bytes, folder: str, ports: int | None = None) -> TestPlan:
    """The plan of an invalid declaration is empty, and its report says why."""
    options, report = checker.options, checker.check_bytes(name, data, folder)
    plan = TestPlan(report, options.edition)
    if report.status in ("invalid", "pass"):
        return plan
    assert report.kind
    valid = checker.read(Document(decode(data)).value, report.kind)
    assert not isinstance(valid, list)
    declaration, pack, features = valid
    planners = load_kind(report.kind).planners or {}
    context = Context(Files(folder, checker.file_cache, options.evidence_root), features=features)
    selection = Selection(declaration, context)

    masks, tasks = [], []
    for rule in pack.rules:
        unsettled = {r.pointer for r in report.results if r.rule == rule.id and r.status == "incomplete"}
        for fact, case in (each for each in selection.binding(rule) if each[0] in planners):
            question: Question[Any] = Question(context, case.terms, case.limit, case.mask)
            for need in planners[fact](declaration, question, unsettled):
                # A mask that passes is planned too, since the plan may replace an entry that it leans on.
                if isinstance(need, MaskToPlan):
                    masks.append(need._replace(rule=rule.id, watts=case.watts))
                elif isinstance(need, Task) and unsettled:
                    tasks.append(replace(need, serves=(Served(rule.id, _limit(case)),)))
    plan.tasks = [*_once_each(tasks), *plan_sweeps(masks, ports)]
    _list_the_rest(plan, report.results)
    return plan


def _limit(case: Case) -> Text:
    return case.allowed if case.intervals else case.requirement


def _once_each(tasks: Iterable[Task]) -> Iterator[Task]:
    """One measurement may serve several rules, and then has the narrowest RBW of them."""
    by_place: dict[str, list[Task]] = {}
    for task in tasks:
        by_place.setdefault(task.pointer, []).append(task)
    for alike in by_place.values():
        serves = {(served.rule, str(served.limit)): served for task in alike for served in task.serves}
        yield replace(min(alike, key=lambda task: task.rbw or 0), serves=tuple(serves.values()))


def _list_the_rest(plan: TestPlan, results: Sequence[Result]) -> None:
    filled = {pointer for task in plan.tasks for pointer in (task.pointer, *task.answers)}
    served = {served.rule for task in plan.tasks for served in task.serves}
    for result in results:
        if result.status == "fail":
            plan.failures.append(f"{result.rule}: {result.message}")
        # Without the channels a mask has no known end, so its gaps say nothing yet.
        first = [doubt for doubt in result.doubts if doubt.pointer == "/channels"]
        for doubt in (first or result.doubts) if result.status == "incomplete" else ():
            if doubt.code == "not-declared":
                plan.declare += [] if doubt.pointer in filled else [doubt.message]
            elif not doubt.answer and not (result.rule in served and doubt.code in ("not-covered", "upper-bound")):
                plan.resolve.append(f"{doubt.code}: {doubt.message}")
    for lines in (plan.declare, plan.resolve, plan.failures):
        lines[:] = dict.fromkeys(lines)
