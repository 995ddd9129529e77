import json

import pytest
from hypothesis import strategies as st

import compliance
from compliance import caps
from compliance.engine import checker
from tests.support import check, save, template
from tests.support.docks import DOCK
from tests.support.strategies import fuzz, mangled_declarations

pytestmark = pytest.mark.usefixtures("here")


def test_the_errors_of_one_file_are_capped():
    report = check(DOCK | {f"key{n}": n for n in range(20_000)})
    assert len(report.errors) == caps.ERRORS + 1
    assert "more errors" in report.errors[-1].message
    assert len(check(DOCK | {f"key{n}": n for n in range(caps.ERRORS)}).errors) == caps.ERRORS


def test_running_out_of_memory_is_named(monkeypatch):
    def exhausted(*_, **__):
        raise MemoryError

    monkeypatch.setattr(checker, "Document", exhausted)
    assert "memory" in check(DOCK).errors[0].message


def refuse_constant(name):
    raise AssertionError(name)


@fuzz(mangled_declarations(), st.sampled_from(["en", "ja"]))
def test_fuzz_whole_declarations(pair, lang):
    report = compliance.check(pair[1], lang=lang)
    text = compliance.render(report, "json")
    assert "internal error" not in text
    assert "内部エラー" not in text
    assert '"value": null,\n' + " " * 12 + '"unit"' not in text  # how an infinite number would come out
    json.loads(text, parse_constant=refuse_constant)
    assert all(compliance.render(report, format) for format in ("text", "html"))


def test_a_fault_of_ours_makes_one_file_invalid(monkeypatch):
    monkeypatch.setattr("compliance.physics.paths.free_space_loss", None)
    report = compliance.check([save("a.json", template("local-5g")), save("b.json", DOCK)])
    assert [each.status for each in report.declarations] == ["invalid", "pass"]
