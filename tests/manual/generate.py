"""Rewrite `schemas/`, the drawing and the generated parts of the pages: `python -m tests.manual.generate`."""

import json
import re
from collections.abc import Iterable, Iterator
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
from tests.manual.bounds_drawing import drawing
from tests.manual.published import Comparison, comparisons

ROOT = Path(__file__).parents[2]


def _limit(rule: Rule) -> str:
    return "<br>".join([*limit_lines(rule, Style()), *(f"`{term}`" for term in rule.own_terms)]) or "no such rule"


def _names(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


class _Tables:
    """Tables that refer to an earlier one in place of repeating several of its rows."""

    def __init__(self, *header: str) -> None:
        self._header = list(header)
        self._earlier: dict[str, list[list[str]]] = {}

    def add(self, link: str, rows: list[list[str]]) -> str:
        shared = {name: [row for row in rows if row in theirs] for name, theirs in self._earlier.items()}
        name, same = max(shared.items(), key=lambda pair: len(pair[1]), default=("", []))
        same = same if len(same) >= 3 else []
        own = self._earlier[link] = [row for row in rows if row not in same]
        blocks = [table([self._header, *own])] if own else []
        if same:
            blocks.append(f"{'Also, as' if own else 'As'} for {name}: {', '.join(row[0] for row in same)}.")
        return "\n\n".join(blocks)


def anchor(heading: str) -> str:
    """As GitHub makes it."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def _limits(book: Rulebook) -> Iterator[str]:
    tables = _Tables("Rule", "Title", "Limit", "Source")
    first = ("60ghz", "uwb", "satellite", "station")
    for pack in sorted(packs(book, "ordinance"), key=lambda pack: [not pack.name.startswith(each) for each in first]):
        heading = f"`{pack.name}`: {pack.title}"
        rows = [
            [f"`{rule.id}`", f"{rule.title}<br>{rule.title.ja}", _limit(rule), _source(rule)]
            for rule in pack.rules
            if rule.cases
        ]
        yield f"### {heading}\n\n" + tables.add(f"[`{pack.name}`](#{anchor(heading)})", rows)


def _source(rule: Rule) -> str:
    return str(rule.source).replace(f"({rule.caveat})", "([caveat](#what-could-not-be-verified))")


def _differences(book: Rulebook) -> Iterator[str]:
    rows, lacking = [["Pack", "Rule", "Ordinance", "Report"]], []
    for pack in packs(book, "ordinance"):
        if (report := book.pack(pack.name, "report")) is None:
            lacking.append(pack.name)
            continue
        for enacted, proposed in zip(pack.rules, report.rules, strict=False):
            if _limit(enacted) != _limit(proposed):
                rows.append([f"`{pack.name}`", f"`{enacted.id}`", _limit(enacted), _limit(proposed)])
    yield f"The report edition lacks {_names(lacking)}."
    yield table(rows)
    yield (
        "The editions also differ in the [instantaneous exposure limit](exposure.md), in "
        "[buried stations](stations.md#buried-stations), and in [narrow readings](bounds.md) of satellite IF leakage."
    )


def _unchecked(book: Rulebook) -> str:
    bound: dict[str, dict[str, None]] = {}
    for pack in (pack for edition in EDITIONS for pack in packs(book, edition)):
        for each in pack.unchecked:
            bound.setdefault(each.title.en, {})[pack.name] = None
    return table([["Condition", "Packs"], *([title, _names(names)] for title, names in bound.items())])


def _caveats(book: Rulebook) -> str:
    found: dict[tuple[str, str], set[str]] = {}
    for edition in EDITIONS:
        for rule in (rule for pack in packs(book, edition) for rule in pack.rules if rule.caveat):
            found.setdefault((rule.id, str(rule.caveat)), set()).add(edition)
    rows = [[f"`{name}`", ", ".join(sorted(editions)), words] for (name, words), editions in found.items()]
    return table([["Rule", "Edition", "Caveat"], *rows])


def rules() -> Iterator[str]:
    book = Rulebook()
    yield from _limits(book)
    yield "## Differences between the editions"
    yield from _differences(book)
    yield "## What is not checked"
    yield (
        "These conditions apply, in one edition or both, but no rule judges them. Each report lists its own, with "
        "their sources. They come from the clauses that we read, and leave out general provisions for all equipment."
    )
    yield _unchecked(book)
    yield f"## What could not be verified\n\n{_caveats(book)}"


def doubts() -> Iterator[str]:
    for doubt in map(entry, codes()):
        example = "\n".join(example_lines(doubt, Style())[1:])
        yield f"### `{doubt.code}`"
        yield f"**{str(doubt.effect.value).capitalize()}.** {doubt.when}.\nSettled by: {doubt.settled_by}."
        yield f"<details><summary>Example, from template <code>{doubt.example.template}</code></summary>"
        yield f"```text\n{example}\n```\n\n</details>"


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


def _keys(schema: dict[str, Any]) -> list[list[str]]:
    rows = []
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
    return rows


def _features(branches: list[dict[str, Any]], tables: _Tables) -> Iterator[str]:
    """Those that most categories share, then what each other category adds or changes."""
    groups = [
        (each["if"]["properties"]["category"]["enum"], each["then"]["properties"]["features"]["properties"])
        for each in branches
    ]
    groups.sort(key=lambda group: -len(group[0]))
    for index, (names, features) in enumerate(groups):
        own = {key: field for key, field in features.items() if not index or groups[0][1].get(key) != field}
        heading = f"Features that {_names(names)} adds" if index else "Features"
        yield f"### {heading}\n\n" + tables.add(f"[{heading}](#{anchor(heading)})", _keys({"properties": own}))


def keys() -> Iterator[str]:
    shown: list[dict[str, Any]] = []
    tables = _Tables("Key", "Meaning", "Example")
    common = ("$schema", "format", "kind", "name", "metadata", "filing", "waivers", "answers", "example")
    for kind in KINDS:
        schema = json.loads(generate(kind, Rulebook()))
        own = {key: field for key, field in schema["properties"].items() if key not in common}
        yield f"## `{kind}`\n\n" + tables.add(f"[`{kind}`](#{kind})", _keys(schema | {"properties": own}))
        for name, part in schema["$defs"].items():
            if part not in shown:
                shown.append(part)
                yield f"### {name}\n\n{part['description']}"
                yield tables.add(f"[{name}](#{anchor(name)})", _keys(part))
        yield from _features(schema.get("allOf", []), tables)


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
    wanted[ROOT / "docs" / "reference" / "bounds.svg"] = drawing()
    return wanted


if __name__ == "__main__":
    for path, text in files().items():
        path.write_text(text, "utf-8", newline="\n")
