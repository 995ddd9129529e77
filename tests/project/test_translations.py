import ast
import re
from string import Formatter

import pytest

import compliance
from compliance.engine.report import EDITIONS
from compliance.engine.rulebook import Rulebook
from compliance.reports.catalogue import packs
from tests.support import FIXTURES, ROOT
from tests.support.slow import slow
from tests.support.sources import JAPANESE, SOURCES


def fields(template):
    return sorted({name for _, name, _, _ in Formatter().parse(template) if name is not None})


def test_every_sentence_is_translated():
    calls = [
        n
        for tree in SOURCES.values()
        for n in ast.walk(tree)
        if isinstance(n, ast.Call) and getattr(n.func, "id", "") == "Text"
    ]
    written = [
        (*(arg.value for arg in call.args), call)
        for call in calls
        if all(isinstance(arg, ast.Constant) for arg in call.args)
    ]
    assert len(written) > 300
    for en, ja, call in written:
        words = re.search("[a-z]{4}", re.sub(r"\{.*?\}", "", en))
        assert JAPANESE.search(ja) or not words or "、" in ja, en
        assert fields(en) == fields(ja), en
        assert not call.keywords or sorted(keyword.arg for keyword in call.keywords) == fields(en), en


@pytest.mark.parametrize("edition", EDITIONS)
def test_every_rule_is_translated_cited_and_documented(edition):
    page = (ROOT / "docs" / "reference" / "rules.md").read_text("utf-8")
    for rule in (rule for pack in packs(Rulebook(), edition) for rule in pack.rules):
        assert all(JAPANESE.search(text.ja) for text in (rule.title, rule.help, rule.note, rule.caveat) if text)
        assert rule.source.en
        assert f"`{rule.id}`" in page


@pytest.mark.parametrize("folder", ["invalid", "incomplete", "pass", slow("fail"), slow("templates")])
def test_a_japanese_report_has_no_english_sentence(folder):
    for declaration in compliance.check(FIXTURES / folder, lang="ja", guard_band="3 dB").declarations:
        sentences = [error.message for error in declaration.errors]
        sentences += [words for r in declaration.results for words in (r.title, r.message, r.help, *r.notes) if words]
        assert [words for words in sentences if not JAPANESE.search(words)] == []
