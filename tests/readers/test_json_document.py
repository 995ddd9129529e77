"""The quick way to read JSON accepts and refuses what the strict way does."""

import json

import pytest
from hypothesis import given, settings

from compliance import caps
from compliance.errors import InputError
from compliance.readers.json_document import Document
from tests.strategies import damaged, json_values
from tests.support import FIXTURES

SAMPLES = [(FIXTURES / "templates" / f"{name}.json").read_bytes() for name in ("60ghz-data", "tower")]
EDGES = [
    *("null", "2.0", "-0", "1e999", "NaN", "[-Infinity]", "9" * 31, "9" * 101, "01", "1.", "[1,]", "\ufeff{}", "{} x"),
    *('{"a": 1, "a": 2}', '"\t"', '"\\ud800"', '"\x7f"', "[1,\r2]", "[\f]", "[１]", '["[[[[", "]"]'),
    *("[" * depth + "]" * depth for depth in (caps.NESTING, caps.NESTING + 1, 100_000)),
    *(json.dumps([0] * length) for length in (caps.LIST_LENGTH, caps.LIST_LENGTH + 1)),
]


def reading(text, lazy):
    try:
        document = Document(text, lazy=lazy)
    except InputError as error:
        return "refused", str(error)
    return repr(document.value), document.locate("/name"), document.locate("/0")


@pytest.mark.parametrize("text", EDGES, ids=range(len(EDGES)))
def test_both_ways_agree_at_the_edges(text):
    assert reading(text, lazy=True) == reading(text, lazy=False)


@settings(max_examples=300)
@given(damaged(SAMPLES) | json_values.map(lambda value: json.dumps(value, ensure_ascii=False).encode()))
def test_both_ways_agree_on_damaged_files(data):
    text = data.decode(errors="replace")
    assert reading(text, lazy=True) == reading(text, lazy=False)
