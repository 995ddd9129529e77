"""Further slips, each with an honest twin, beside the catalogue's examples. The cases are in `doubt_cases/`."""

import inspect

import pytest

from compliance.engine.report import STATUSES, worst
from tests.engine.doubt_cases import CASES
from tests.support import changed, results
from tests.support.slow import slow
from tests.support.sources import JAPANESE

each_case = pytest.mark.parametrize(
    "case",
    [slow(case) if case.rule.startswith("scene.") else case for case in CASES],
    ids=lambda case: f"{case.code}-{case.declarations.__name__}",
)


@pytest.fixture
def pair(case, here, request):
    """The slip and its twin."""
    return case.declarations(*map(request.getfixturevalue, inspect.signature(case.declarations).parameters))


def raised(declaration, case, **options):
    return with_doubt(results(declaration, case.rule, **case.options, **options), case)


def with_doubt(judged, case):
    """The results that carry the case's doubt, each with that doubt."""
    found = [(result, doubt) for result in judged for doubt in result.doubts if doubt.code == case.code]
    assert found, [(result.status, result.message, result.doubts) for result in judged]
    return found


@each_case
def test_a_slip_raises_its_doubt(case, pair):
    slip, status = pair[0], "incomplete" if case.blocks else "pass"
    judged = results(slip, case.rule, **case.options)
    found = with_doubt(judged, case)
    assert {(result.status, doubt.blocks) for result, doubt in found} == {(status, case.blocks)}
    assert {doubt.pointer for _, doubt in found} == case.pointers
    assert worst(result.status for result in judged) == status


@each_case
def test_its_honest_twin_raises_none(case, pair):
    judged = results(pair[1], case.rule, strict=True, **case.options)
    assert [doubt for result in judged for doubt in result.doubts] == []
    assert max((result.status for result in judged), key=STATUSES.index) == case.twin_status


@pytest.mark.parametrize("case", [next(each for each in CASES if each.blocks is blocks) for blocks in (True, False)])
def test_strict_accepts_an_answer_to_a_warning_but_not_to_a_block(case, pair):
    assert_strict_needs_an_answer(case, pair[0])


@pytest.mark.slow
@each_case
def test_every_doubt_is_strict_and_in_japanese(case, pair):
    assert_strict_needs_an_answer(case, pair[0])
    assert all(JAPANESE.search(doubt.message) for _, doubt in raised(pair[0], case, language="ja"))


def assert_strict_needs_an_answer(case, slip):
    assert {result.status for result, _ in raised(slip, case, strict=True)} == {"incomplete"}
    answered = changed(slip, answers=[{"doubt": case.code, "reason": "Checked"}])
    expected = ("incomplete", None) if case.blocks else ("pass", "Checked")
    assert {(result.status, doubt.answer) for result, doubt in raised(answered, case, strict=True)} == {expected}
