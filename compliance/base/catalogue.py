"""The catalogue of doubts: one file, `rules/doubts/CODE.toml`, for each.

An entry holds everything about a doubt but its condition: its effect, its words in both languages, and an example. A
file is read when its doubt is first raised or explained, so a clean check reads none.

>>> entry("example-values").effect.name
'WARNS'
"""

import tomllib
from collections.abc import Mapping
from enum import Enum
from functools import cache
from types import MappingProxyType
from typing import Any, NamedTuple

from compliance.resources import DOUBTS
from compliance.text import Text

# Keys of a declaration, such as `antennas[0].gain`, with their new values. `without` lists keys to remove.
Changes = Mapping[str, Any]


class Effect(Enum):
    WARNS = Text("warns", "警告")  # the pass stands, unless the run is strict
    BLOCKS = Text("cannot pass", "適合としない")
    PREVENTS_FAIL = Text("cannot fail", "不適合としない")  # the value is only an upper bound
    PREVENTS_VERDICT = Text("cannot pass or fail", "判定しない")  # the value is no bound at all

    @property
    def stops_a_pass(self) -> bool:
        return self in (Effect.BLOCKS, Effect.PREVENTS_VERDICT)

    @property
    def stops_a_fail(self) -> bool:
        return self in (Effect.PREVENTS_FAIL, Effect.PREVENTS_VERDICT)


class Example(NamedTuple):
    """Two variants of a template: `rule` raises the doubt on the bad one, and no doubt on the good one."""

    template: str
    rule: str
    bad: Changes
    good: Changes
    both: Changes = MappingProxyType({})
    files: Mapping[str, str] = MappingProxyType({})  # by name; a line that starts `1 to 9 step 2` stands for five lines


class Entry(NamedTuple):
    code: str
    effect: Effect
    when: Text
    settled_by: Text
    messages: Mapping[str, Text]  # `message`, and any further sentences or parts of sentences, by name
    example: Example


@cache
def codes() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in DOUBTS.glob("*.toml")))


@cache
def entry(code: str) -> Entry:
    content = tomllib.loads((DOUBTS / f"{code}.toml").read_text("utf-8"))
    effect = Effect[content.pop("effect").upper().replace("-", "_")]
    example = Example(**content.pop("example"))
    texts = {name: Text(pair["en"], pair["ja"]) for name, pair in content.items()}
    return Entry(code, effect, texts.pop("when"), texts.pop("settled_by"), texts, example)


def phrase(code: str, key: str, /, **values: object) -> Text:
    """One of an entry's messages, with its values filled in."""
    template = entry(code).messages[key]
    return Text(template.en, template.ja, **values)
