"""Further slips, each with an honest twin, beside the catalogue's examples. The cases are in `doubt_cases/`."""

import inspect

import pytest

from tests.engine.doubt_cases import CASES
from tests.support import changed, results, verdict
from tests.support.sources import JAPANESE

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
