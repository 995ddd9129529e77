"""Every doubt is worded in both languages, is raised by the source, and does what its example shows."""

import ast
import re
from decimal import Decimal
from pathlib import Path
from string import Formatter

import pytest

from compliance import caps
from compliance.base.catalogue import codes, entry
from compliance.engine.checker import Checker
from compliance.engine.options import Options
from tests.support import changed, check, cli, template
from tests.support.sources import JAPANESE, SOURCES

each_code = pytest.mark.parametrize("code", codes())
_RUN = re.compile(r"(-?[\d.]+) to (-?[\d.]+) step ([\d.]+)(.*)")


def applied(declaration, changes):
    wanted = dict.fromkeys(changes.get("without", ())) | {k: v for k, v in changes.items() if k != "without"}
    return changed(declaration, **{"__".join(re.findall(r"\w+", key)): value for key, value in wanted.items()})


def expanded(line):
    """`1 to 5 step 2,-60` as `1,-60`, `3,-60` and `5,-60`."""
    if not (run := _RUN.fullmatch(line)):
        return [line]
    first, last, step = map(Decimal, run.groups()[:3])
    return [f"{first + n * step}{run[4]}" for n in range(int((last - first) / step) + 1)]


def judged(example, changes, language="en", **more):
    """The results of the example's rule. Packs among its files are in `house/`."""
    for name, content in example.files.items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text("".join(f"{row}\n" for line in content.splitlines() for row in expanded(line)), "utf-8")
    declaration = applied(applied(template(example.template), example.both), changes) | more
    if Path("house").is_dir():
        report = check(declaration, Checker(Options(language=language, rules=(Path("house"),))))
    else:
        report = check(declaration, language=language)
    assert not report.errors
    return [result for result in report.results if result.rule == example.rule]


@each_code
def test_the_bad_example_raises_the_doubt(code, here, monkeypatch):
    if code == "unfinished-search":  # as its `example_note` says
        monkeypatch.setattr(caps, "SEARCH_PATCHES", 10)
    example = entry(code).example
    found = [(r, doubt) for r in judged(example, example.bad, "ja") for doubt in r.doubts if doubt.code == code]
    assert found, "check the condition, that it is registered, and the example's rule"
    for result, doubt in found:
        assert result.status == ("incomplete" if doubt.blocks else "pass")
        assert JAPANESE.search(doubt.message)


@each_code
def test_the_good_example_passes_with_no_doubt(code, here):
    example = entry(code).example
    results = judged(example, example.good)
    assert [doubt for result in results for doubt in result.doubts] == []
    assert {result.status for result in results} - {"not-applicable"} == {"pass"}


@each_code
def test_both_languages_have_the_same_fields(code):
    def fields(words):
        return {name for _, name, _, _ in Formatter().parse(words) if name is not None}

    doubt = entry(code)
    for text in (doubt.when, doubt.settled_by, *doubt.messages.values()):
        assert fields(text.en) == fields(text.ja)
        assert JAPANESE.search(text.ja) or not re.search("[a-z]{4}", re.sub(r"\{.*?\}|`.*?`", "", text.en))


def test_the_source_and_the_catalogue_name_the_same_doubts_and_messages():
    nodes = [node for tree in SOURCES.values() for node in ast.walk(tree)]
    calls = [n for n in nodes if isinstance(n, ast.Call) and getattr(n.func, "id", "") in ("Doubt", "phrase")]
    named = {call.args[0].value for call in calls if call.args and isinstance(call.args[0], ast.Constant)}
    strings = {node.value for node in nodes if isinstance(node, ast.Constant)}
    assert named <= set(codes()) <= strings
    assert [(code, key) for code in codes() for key in entry(code).messages if key not in strings] == []


def test_rules_shows_the_example():
    shown = cli("rules", "calibration-expired").stdout
    assert re.search(r'Bad +filing.instruments\[0\].calibration_due: "2026-03-31"', shown)
    assert re.search(r'Good +filing.instruments\[0\].calibration_due: "2026-04-01"', shown)
