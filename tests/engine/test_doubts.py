"""Every doubt is raised by a slip, and not by its honest twin. The cases are in `doubt_cases/`."""

import ast
import inspect
import subprocess
import sys

import pytest

from compliance.engine.doubts import catalogue
from tests.engine.doubt_cases import CASES
from tests.support import changed, results, verdict
from tests.support.sources import JAPANESE, SOURCES

each_case = pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.code}-{case.declarations.__name__}")


@pytest.fixture
def pair(case, here, request):
    """The slip and its twin."""
    return case.declarations(*map(request.getfixturevalue, inspect.signature(case.declarations).parameters))


def raised(declaration, case, **options):
    """The results of the case's rule that carry its doubt, each with that doubt."""
    judged = results(declaration, case.rule, **case.options, **options)
    found = [(result, doubt) for result in judged for doubt in result.doubts if doubt.code == case.code]
    assert found, [(result.status, result.message, result.doubts) for result in judged]
    return found


@each_case
def test_a_slip_raises_its_doubt(case, pair):
    slip, status = pair[0], "incomplete" if case.blocks else "pass"
    found = raised(slip, case)
    assert {(result.status, doubt.blocks) for result, doubt in found} == {(status, case.blocks)}
    assert {doubt.pointer for _, doubt in found} == case.pointers
    assert verdict(slip, case.rule, **case.options).status == status
    assert all(JAPANESE.search(doubt.message) for _, doubt in raised(slip, case, language="ja"))


@each_case
def test_its_honest_twin_raises_none(case, pair):
    twin = pair[1]
    assert [doubt for result in results(twin, case.rule, **case.options) for doubt in result.doubts] == []
    assert verdict(twin, case.rule, strict=True, **case.options).status == case.twin_status


@each_case
def test_strict_accepts_an_answer_to_a_warning_but_not_to_a_block(case, pair):
    slip = pair[0]
    assert {result.status for result, _ in raised(slip, case, strict=True)} == {"incomplete"}
    answered = changed(slip, answers=[{"doubt": case.code, "reason": "Checked"}])
    expected = ("incomplete", None) if case.blocks else ("pass", "Checked")
    assert {(result.status, doubt.answer) for result, doubt in raised(answered, case, strict=True)} == {expected}


def test_every_doubt_has_a_slip_and_a_twin():
    assert sorted({case.code for case in CASES}) == list(catalogue())


def test_the_catalogue_holds_each_doubt_of_the_source_once():
    calls = (node for tree in SOURCES.values() for node in ast.walk(tree) if isinstance(node, ast.Call))
    written = sorted(call.args[0].value for call in calls if getattr(call.func, "id", "") == "doubt")
    # In a process of its own: here, other tests have imported modules that the catalogue might forget.
    program = "from compliance.engine.doubts import catalogue; print(*catalogue())"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == written
