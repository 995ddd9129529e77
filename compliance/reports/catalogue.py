"""The rules, the doubts and the victim presets, as `compliance rules` and `compliance presets` print them."""

import json
import textwrap
from collections.abc import Iterator

from compliance import resources
from compliance.base.catalogue import Changes, Effect, Entry, codes, entry
from compliance.engine.pack_format import flattened, read_toml
from compliance.engine.report import EDITIONS, Edition
from compliance.engine.rulebook import Pack, Rulebook
from compliance.engine.rules import Rule
from compliance.errors import SetupError
from compliance.reports.columns import aligned, fitted, indented, wrapped
from compliance.reports.escaping import plain
from compliance.reports.style import Style
from compliance.text import Text, quoted, suggestion, verbatim

_EFFECTS = {
    Effect.WARNS: Text(
        "the pass stands, but is a finding. Under --strict it is incomplete, unless `answers` gives a reason",
        "適合のまま指摘します。--strict では、`answers` に理由がなければ判定不能とします",
    ),
    Effect.BLOCKS: Text(
        "a value within the limit is incomplete. No answer lifts this",
        "許容値以内でも判定不能とします。回答では解消できません",
    ),
    Effect.PREVENTS_FAIL: Text(
        "a value beyond the limit is incomplete. No answer lifts this",
        "許容値を外れていても判定不能とします。回答では解消できません",
    ),
    Effect.PREVENTS_VERDICT: Text(
        "the result is incomplete. No answer lifts this", "判定不能とします。回答では解消できません"
    ),
}


def packs(rulebook: Rulebook, edition: Edition) -> Iterator[Pack]:
    return filter(None, (rulebook.pack(name, edition) for name in rulebook.names))


def rule_list(rulebook: Rulebook, edition: Edition, style: Style) -> str:
    blocks = []
    for pack in packs(rulebook, edition):
        rows = indented(
            [(rule.id, style.say(rule.title)) for rule in pack.rules if rule.cases], style.width, headed=False
        )
        blocks.append("\n".join([f"{pack.name}: {plain(style.say(pack.title))}", *rows]))
    return fitted("\n\n".join([*blocks, _doubt_list(style)]), style.width) + "\n"


def _doubt_list(style: Style) -> str:
    heading = Text("Doubts: `compliance rules CODE` explains one", "疑義: `compliance rules コード` で説明を表示します")
    lines = [style.say(heading)]
    for effect in Effect:
        listed = f"{style.say(effect.value)}: {', '.join(code for code in codes() if entry(code).effect is effect)}"
        lines += wrapped(listed, style.width or 100, 4, "  ")
    return "\n".join(lines)


def doubt_rows(doubt: Entry, style: Style) -> list[tuple[str, str]]:
    return [
        (style.say(Text("Effect", "効果")), f"{style.say(doubt.effect.value)}: {style.say(_EFFECTS[doubt.effect])}"),
        (style.say(Text("Settled by", "解消方法")), style.say(doubt.settled_by)),
    ]


def example_lines(doubt: Entry, style: Style) -> list[str]:
    example, note = doubt.example, doubt.messages.get("example_note")
    start = Text(
        "Example: in `compliance init {template}`, for the rule {rule}",
        "例: `compliance init {template}` のひな形、条件 {rule}",
        template=example.template,
        rule=example.rule,
    )
    groups = [
        (Text("In both", "共通"), _change_lines(example.both, style) if example.both else []),
        (Text("Bad", "誤った例"), _change_lines(example.bad, style)),
        (Text("Good", "正しい例"), _change_lines(example.good, style)),
        *((verbatim(name), content.splitlines()) for name, content in example.files.items()),
    ]
    rows = [("" if index else style.say(label), line) for label, lines in groups for index, line in enumerate(lines)]
    return [style.say(start), *aligned(rows, room=style.width, headed=False), *([style.say(note)] if note else [])]


def _change_lines(changes: Changes, style: Style) -> list[str]:
    removed = [Text("no {key}", "{key} なし", key=key) for key in changes.get("without", ())]
    lines = [f"{key}: {json.dumps(value, ensure_ascii=False)}" for key, value in changes.items() if key != "without"]
    return [*map(style.say, removed), *lines] or [style.say(Text("no further change", "ほかに変更なし"))]


def limit_lines(rule: Rule, style: Style) -> list[str]:
    """One line for each case, or for each row of a mask."""
    lines = []
    for case in rule.cases:
        prefix = ""
        if case.when:
            prefix = style.say(Text("when {when}: ", "{when}場合: ", when=case.condition))
        elif len(rule.cases) > 1:
            prefix = style.say(Text("otherwise: ", "その他の場合: "))
        lines += [prefix + line for line in map(style.say, case.rows if case.form == "mask" else [case.requirement])]
    return lines


def explanation(rulebook: Rulebook, wanted: str, style: Style) -> str:
    """A doubt, or a rule in every pack and edition that has it. Editions that agree are shown once."""
    if wanted in codes():
        doubt = entry(wanted)
        example = "\n".join(example_lines(doubt, style._replace(width=style.width and style.width - 2)))
        rows = indented(doubt_rows(doubt, style), style.width, headed=False)
        lines = [f"{wanted}: {style.say(doubt.when)}", "", *rows, "", textwrap.indent(example, "  "), ""]
        return fitted("\n".join(lines), style.width)
    versions: dict[tuple[str, tuple[tuple[str, str], ...]], list[str]] = {}
    known = set()
    title = ""
    for name in rulebook.names:
        for edition in EDITIONS:
            for rule in pack.rules if (pack := rulebook.pack(name, edition)) else ():
                known.add(rule.id)
                if rule.id == wanted and rule.cases:
                    title = style.say(rule.title)
                    versions.setdefault((name, _rows(rule, style)), []).append(edition)
    if not versions:
        hint = suggestion(wanted, [*sorted(known), *codes()])
        raise SetupError(f"unknown rule {quoted(wanted)}; {hint.render('en')}")
    blocks = [f"{wanted}: {plain(title)}"]
    for (name, table), editions in versions.items():
        heading = style.say(
            Text("{name}, edition: {editions}", "{name}、版: {editions}", name=name, editions=", ".join(editions))
        )
        blocks.append("\n".join([heading, *indented(table, style.width, headed=False)]))
    return fitted("\n\n".join(blocks), style.width) + "\n"


def _rows(rule: Rule, style: Style) -> tuple[tuple[str, str], ...]:
    meanings = dict.fromkeys(style.say(fact.meaning) for case in rule.cases for fact in case.facts.values())
    groups = {
        style.word("limit"): limit_lines(rule, style),
        style.say(Text("Formula", "算出")): list(meanings),
        style.say(Text("Terms", "係数等")): list(rule.own_terms),
        style.word("source"): [style.say(rule.source)],
        style.word("note"): [style.say(text) for text in (rule.help, rule.note) if text],
    }
    return tuple(("" if index else label, line) for label, lines in groups.items() for index, line in enumerate(lines))


def preset_list(style: Style) -> str:
    """The presets as their pack writes them, which is how a declaration overrides them."""
    blocks = []
    for name, preset in read_toml(resources.RULES / "presets" / "victims.toml")[0]["terms"]["presets"].items():
        rows = [("band", preset["band"]), *flattened(preset["victim"]), ("source", preset["source"])]
        blocks.append(
            "\n".join([f"{name}: {preset['title'][style.language]}", *indented(rows, style.width, headed=False)])
        )
    return fitted("\n\n".join(blocks), style.width) + "\n"
