"""A test plan: what the results of a declaration leave open, as measurements to take."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from math import isfinite
from typing import Any

from compliance.base.facts import Question
from compliance.base.tasks import Served, Task, numbered_ports
from compliance.engine.checker import Checker
from compliance.engine.judge import Judge
from compliance.engine.parts import Part
from compliance.engine.report import DeclarationReport, Edition, Result
from compliance.engine.rules import Case
from compliance.engine.selection import Selection
from compliance.evidence.plan import MaskToPlan, plan_sweeps
from compliance.kinds import load_kind
from compliance.quantities import Quantity
from compliance.readers.decoding import decode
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
    read = checker.read(Document(decode(data)).value, checker.files(folder))
    assert not isinstance(read, list)
    for part in read.parts:
        results = [result for result in report.results if result.mode == part.mode]
        tasks = _tasks_for(part, results, ports)
        _list_the_rest(plan, part, tasks, results)
        plan.tasks += [replace(task, mode=part.mode or task.mode) for task in tasks]
    return plan


def _tasks_for(part: Part, results: Sequence[Result], ports: int | None) -> list[Task]:
    planners = load_kind(part.pack.kind).load_planners()
    selection = Selection(part.declaration, part.context)
    masks, tasks = [], []
    for rule in part.pack.rules:
        # A result's pointer is into the file, and a planner's into the part.
        own = zip(Judge(selection).apply(rule), (result for result in results if result.rule == rule.id), strict=True)
        unsettled = {verdict.fact.pointer for verdict, result in own if result.status == "incomplete"}
        for fact, case in (each for each in selection.binding(rule) if each[0] in planners):
            question: Question[Any] = Question(part.context, case.terms, case.limit, case.mask)
            for need in planners[fact](part.declaration, question, unsettled):
                # A mask that passes is planned too, since the plan may replace an entry that it leans on.
                if isinstance(need, MaskToPlan):
                    masks.append(need._replace(rule=rule.id, watts=case.watts))
                elif isinstance(need, Task) and unsettled:
                    tasks.append(replace(need, serves=(Served(rule.id, _limit(case), _figure(fact, case)),)))
    sweeps = plan_sweeps(masks, ports)
    return [*(_at_each_port(task, sweeps, ports) for task in _once_each(tasks)), *sweeps]


def _at_each_port(task: Task, sweeps: Sequence[Task], ports: int | None) -> Task:
    """The ports' powers add, so each is measured. They are named as in the sweeps."""
    if task.purpose != "power" or task.plane != "port":
        return task
    count = len(task.ports) or ports or 1
    named = tuple(dict.fromkeys(sweep.port for sweep in sweeps if sweep.port))
    return replace(task, ports=() if count == 1 else named if len(named) == count else numbered_ports(count))


def _limit(case: Case) -> Text:
    return case.allowed if case.intervals else case.requirement


def _figure(fact: str, case: Case) -> str:
    if fact not in ("frequency_deviation", "power_deviation", "occupied_bandwidth"):
        return ""
    if case.form == "at_most":
        return f"≤ {case.written[0]}" if case.limit and len(case.written) == 1 else ""
    ends = [Quantity(end, span.dimension) for span in case.intervals for end in (span.low, span.high)]
    return f"{ends[0]} to {ends[1]}" if len(ends) == 2 and all(isfinite(end.value) for end in ends) else ""


def _once_each(tasks: Iterable[Task]) -> Iterator[Task]:
    """One measurement may serve several rules, and then has the narrowest RBW of them."""
    by_place: dict[object, list[Task]] = {}
    for task in tasks:
        by_place.setdefault((task.purpose, task.pointer, task.channel, task.voltage), []).append(task)
    for alike in by_place.values():
        serves = {(served.rule, str(served.limit)): served for task in alike for served in task.serves}
        answers = tuple(dict.fromkeys(pointer for task in alike for pointer in task.answers))
        values = tuple(dict.fromkeys(column for task in alike for column in task.values))
        narrowest = min(alike, key=lambda task: task.rbw or 0)
        yield replace(narrowest, serves=tuple(serves.values()), answers=answers, values=values)


def _list_the_rest(plan: TestPlan, part: Part, tasks: Sequence[Task], results: Sequence[Result]) -> None:
    filled = {part.origin_of(pointer).pointer for task in tasks for pointer in (task.pointer, *task.answers)}
    served = {served.rule for task in tasks for served in task.serves}
    prefix = f"{part.mode}: " if part.mode else ""
    for result in results:
        if result.status == "fail":
            plan.failures.append(f"{prefix}{result.rule}: {result.message}")
        # Without the channels a mask has no known end, so its gaps say nothing yet.
        first = [doubt for doubt in result.doubts if doubt.pointer.endswith("/channels")]
        for doubt in (first or result.doubts) if result.status == "incomplete" else ():
            if doubt.code == "not-declared":
                plan.declare += [] if doubt.pointer in filled else [prefix + doubt.message]
            elif not doubt.answer and not (result.rule in served and doubt.code in ("not-covered", "upper-bound")):
                plan.resolve.append(f"{prefix}{doubt.code}: {doubt.message}")
    for lines in (plan.declare, plan.resolve, plan.failures):
        lines[:] = dict.fromkeys(lines)
