"""Rewrite `schemas/` and the generated parts of the pages: `python -m tests.manual.generate`."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from compliance.base.catalogue import codes, entry
from compliance.engine.report import EDITIONS
from compliance.engine.rulebook import Rulebook
from compliance.engine.rules import Rule
from compliance.engine.schemas import generate
from compliance.kinds import load_kind
from compliance.quantities import Dimension
from compliance.reports.catalogue import example_lines, limit_lines, packs
from compliance.reports.markdown import table
from compliance.reports.style import Style
from compliance.resources import KINDS
from tests.manual.published import Comparison, comparisons

ROOT = Path(__file__).parents[2]


def _limit(rule: Rule) -> str:
    return "<br>".join([*limit_lines(rule, Style()), *(f"`{term}`" for term in rule.own_terms)]) or "no such rule"


def _unchecked(book: Rulebook) -> str:
    rows = [["Pack", "Condition", "In the ordinance edition", "In the report edition"]]
    for name in book.names:
        sources: dict[str, dict[str, str]] = {}
        for edition in EDITIONS:
            for each in pack.unchecked if (pack := book.pack(name, edition)) else ():
                sources.setdefault(f"{each.title.en}<br>{each.title.ja}", {})[edition] = each.source
        rows += [[f"`{name}`", title, *(cited.get(e, "") for e in EDITIONS)] for title, cited in sources.items()]
    return table(rows)


def rules() -> Iterator[str]:
    book = Rulebook()
    differences = [["Pack", "Rule", "Ordinance", "Report"]]
    caveats: dict[tuple[str, str], set[str]] = {}
    for pack in packs(book, "ordinance"):
        report = book.pack(pack.name, "report")
        rows = [["Rule", "Title", "Limit", "Source"]]
        for rule in (rule for rule in pack.rules if rule.cases):
            rows.append([f"`{rule.id}`", f"{rule.title}<br>{rule.title.ja}", _limit(rule), str(rule.source)])
        yield f"### `{pack.name}`: {pack.title}\n\n{table(rows)}"
        if report is None:
            differences.append([f"`{pack.name}`", "all", "as above", "no such category"])
        for enacted, proposed in zip(pack.rules, report.rules if report else (), strict=False):
            if _limit(enacted) != _limit(proposed):
                differences.append([f"`{pack.name}`", f"`{enacted.id}`", _limit(enacted), _limit(proposed)])
    for edition in EDITIONS:
        for rule in (rule for pack in packs(book, edition) for rule in pack.rules if rule.caveat):
            caveats.setdefault((rule.id, str(rule.caveat)), set()).add(edition)
    yield f"## Differences between the editions\n\n{table(differences)}"
    rows = [[f"`{name}`", ", ".join(sorted(editions)), words] for (name, words), editions in caveats.items()]
    yield f"## What is not checked\n\n{_unchecked(book)}"
    yield f"## What could not be verified\n\n{table([['Rule', 'Edition', 'Caveat'], *rows])}"


def doubts() -> Iterator[str]:
    for doubt in map(entry, codes()):
        example = "\n".join(example_lines(doubt, Style()))
        yield f"### `{doubt.code}`\n\n{doubt.when}."
        yield f"**{str(doubt.effect.value).capitalize()}.** Settled by: {doubt.settled_by}."
        yield f"```text\n{example}\n```"


def facts() -> Iterator[str]:
    for kind in (each for each in KINDS if load_kind(each).facts):
        rows = [["Fact", "Holds", "Meaning"]]
        for name, fact in load_kind(kind).facts.items():
            if isinstance(fact.holds, Dimension):
                holds = str(fact.holds.noun) + " per MHz" * bool(fact.bandwidth)
            else:
                holds = ", ".join(fact.holds) if isinstance(fact.holds, tuple) else "true or false"
            rows.append([f"`{name}`", "evidence for a mask" if fact.holds == "mask" else holds, str(fact.meaning)])
        yield f"### `{kind}`\n\n{table(rows)}"


def _keys(schema: dict[str, Any]) -> str:
    rows = [["Key", "Meaning", "Example"]]
    for key, field in schema["properties"].items():
        text = json.dumps(field)
        meaning = field["description"].partition("\n")[0]
        if words := re.search(r'"enum": \[(.*?)\]', text):
            meaning += " One of " + words[1].replace('"', "`") + "."
        if field.get("default") is not None:
            meaning += f" Default: {json.dumps(field['default']).strip(chr(34))}."
        inner = re.search(r"#/\$defs/(\w+)", text)
        example = f"see {inner[1]}" if inner else f"`{json.dumps(field['examples'][0], ensure_ascii=False)}`"
        rows.append([f"`{key}`" + " (required)" * (key in schema.get("required", ())), meaning, example])
    return table(rows)


def _features(branches: list[dict[str, Any]]) -> Iterator[str]:
    """Those that most categories share, then what each other category adds or changes."""
    groups = [
        (each["if"]["properties"]["category"]["enum"], each["then"]["properties"]["features"]["properties"])
        for each in branches
    ]
    groups.sort(key=lambda group: -len(group[0]))
    for index, (names, features) in enumerate(groups):
        own = {key: field for key, field in features.items() if not index or groups[0][1].get(key) != field}
        heading = f"Features that {', '.join(f'`{name}`' for name in names)} adds" if index else "Features"
        yield f"### {heading}\n\n{_keys({'properties': own})}"


def keys() -> Iterator[str]:
    shown: list[dict[str, Any]] = []
    common = ("$schema", "format", "kind", "name", "metadata", "filing", "waivers", "answers", "example")
    for kind in KINDS:
        schema = json.loads(generate(kind, Rulebook()))
        own = {key: field for key, field in schema["properties"].items() if key not in common}
        yield f"## `{kind}`\n\n{_keys(schema | {'properties': own})}"
        for name, part in schema["$defs"].items():
            if part not in shown:
                shown.append(part)
                yield f"### {name}\n\n{part['description']}\n\n{_keys(part)}"
        yield from _features(schema.get("allOf", []))


def _deviation(comparison: Comparison) -> list[str]:
    published, ours = max(comparison.pairs, key=lambda pair: abs(pair[1] - pair[0]))
    share = f" ({100 * (ours / published - 1):+.2f} %)" if comparison.unit in ("m", "mW/cm²") else ""
    return [comparison.title, str(len(comparison.pairs)), f"{ours - published:+.2g} {comparison.unit}{share}"]


def validation() -> Iterator[str]:
    found = comparisons()
    yield table([["Table", "Figures", "Largest deviation"], *map(_deviation, found)], {1, 2})
    for each in found:
        digits = {"°": ".0f", "mW/cm²": ".4g", "m": ".1f"}.get(each.unit, ".2f")
        rows = [
            [row.label, *(f"{theirs:g} / {ours:{digits}}" for theirs, ours in zip(*row[1:], strict=True))]
            for row in each.rows
        ]
        body = table([each.columns, *rows], set(range(1, len(each.columns))))
        yield f"### {each.title}\n\nPublished / ours, in {each.unit}.\n\n{body}"


def files() -> dict[Path, str]:
    """What each generated file should hold."""
    wanted = {ROOT / "schemas" / f"{name}.schema.json": generate(name, Rulebook()) for name in (*KINDS, "report")}
    pages = {"reference/rules": rules, "reference/doubts": doubts, "reference/packs": facts, "reference/keys": keys}
    pages["validation"] = validation
    for name, blocks in pages.items():
        page = ROOT / "docs" / f"{name}.md"
        before, start, rest = page.read_text("utf-8").partition("<!-- generated: start -->")
        _, end, after = rest.partition("<!-- generated: end -->")
        wanted[page] = "\n\n".join([before + start, *blocks(), end + after])
    return wanted


if __name__ == "__main__":
    for path, text in files().items():
        path.write_text(text, "utf-8", newline="\n")
