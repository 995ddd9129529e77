"""The project's own rules: import order, translations and generated files."""

import ast
import re
from graphlib import TopologicalSorter
from string import Formatter

import pytest

import compliance
from compliance.engine.report import EDITIONS
from compliance.engine.rulebook import Rulebook
from compliance.reports.catalogue import packs
from tests.manual import generate
from tests.support import FIXTURES, ROOT

SOURCES = {path: ast.parse(path.read_text("utf-8")) for path in sorted((ROOT / "compliance").rglob("*.py"))}
JAPANESE = re.compile("[\u3040-\u30ff\u4e00-\u9fff]")

# A room imports only from itself and from rooms after it.
ROOMS = """
    __main__ cli __init__ api run reports engine kinds evidence antennas base readers physics quantities
    errors text caps resources version
"""


def module_name(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


MODULES = {module_name(path): tree for path, tree in SOURCES.items()}


def imported_by(tree):
    """Imports inside functions and under TYPE_CHECKING count too."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (name.name for name in node.names if name.name in MODULES)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level
            inner = (f"{node.module}.{name.name}" for name in node.names)
            yield from (name if name in MODULES else node.module for name in inner if node.module in MODULES)


IMPORTS = {name: set(imported_by(tree)) for name, tree in MODULES.items()}


def test_imports_run_one_way():
    def floor(name):
        return ROOMS.split().index(f"{name}.__init__".split(".")[1])

    assert [(name, other) for name, others in IMPORTS.items() for other in others if floor(other) < floor(name)] == []


def test_no_modules_import_each_other_in_a_circle():
    assert set(TopologicalSorter(IMPORTS).static_order()) == set(MODULES)  # a circle raises, and names its members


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
    page = (ROOT / "docs" / "rules.md").read_text("utf-8")
    for rule in (rule for pack in packs(Rulebook(), edition) for rule in pack.rules):
        assert all(JAPANESE.search(text.ja) for text in (rule.title, rule.help, rule.note, rule.caveat) if text)
        assert rule.source.en
        assert f"`{rule.id}`" in page


def test_a_japanese_report_has_no_english_sentence():
    for declaration in compliance.check(FIXTURES, lang="ja", guard_band="3 dB").declarations:
        sentences = [error.message for error in declaration.errors]
        sentences += [words for r in declaration.results for words in (r.title, r.message, r.help, *r.notes) if words]
        assert [words for words in sentences if not JAPANESE.search(words)] == []


def test_generated_files_are_current():
    """After changing a model or a pack, run `python -m tests.manual.generate`."""
    assert [path.name for path, text in generate.files().items() if path.read_text("utf-8") != text] == []
