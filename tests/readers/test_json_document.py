import json
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

import compliance
from compliance import caps
from compliance.errors import InputError
from compliance.readers.decoding import decode
from compliance.readers.json_document import Document
from compliance.readers.sniffing import looks_like_declaration
from tests.support import FIXTURES, changed
from tests.support.docks import DOCK
from tests.support.strategies import damaged, fuzz, json_values

pytestmark = pytest.mark.usefixtures("here")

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


@fuzz(damaged(SAMPLES) | json_values.map(lambda value: json.dumps(value, ensure_ascii=False).encode()), examples=300)
def test_both_ways_agree_on_damaged_files(data):
    text = data.decode(errors="replace")
    assert reading(text, lazy=True) == reading(text, lazy=False)


@pytest.mark.parametrize(
    ("text", "cause", "line", "column"),
    [
        ('{"a": 1,\n "a": 2}', 'duplicate key "a"; it first stands on line 1', 2, 2),
        ('{"a": NaN}', "no NaN", 1, 7),
        ('{"a": -Infinity}', "no NaN", 1, 7),
        ('{"a": 1e999}', "too large", 1, 7),
        ('{\n  // note\n  "a": 1}', "no comments", 2, 3),
        ('{"a": 1 /* note */}', "no comments", 1, 9),
        ('{"a": 1,\n}', "trailing comma", 1, 8),
        ("[1, 2, ]", "trailing comma", 1, 6),
        ('{"a": "b', "not closed", 1, 9),
        ('{"a": "traces\\low.csv"}', "write a backslash", 1, 14),
        ("{'a': 1}", "double quotes", 1, 2),
        ('{"a":\u30001}', r"U\+3000", 1, 6),
        ('{"a": "\\ud800"}', "half a character", 1, 7),
        ('{"a": 1} x', "end of the file", 1, 10),
        ("", "the file ends", 1, 1),
        ("[" * 33 + "]" * 33, "deeper than 32", 1, 33),
        pytest.param("[" + "0," * 2000 + "0]", "more than 2000 items", 1, 1, id="long"),
    ],
)
def test_bad_json_is_refused_with_its_cause_and_place(text, cause, line, column):
    with pytest.raises(InputError, match=cause) as refusal:
        Document(text)
    assert (refusal.value.line, refusal.value.column) == (line, column)


def test_values_have_positions():
    document = Document('{\n  "名前": "x", "a/b": [1,\n    {"c": true}]\n}')
    assert [document.locate(p) for p in ("", "/名前", "/a~1b/1/c", "/a~1b/1/gone")] == [(1, 1), (2, 9), (3, 11), (3, 5)]
    assert document.locate_key("/a~1b") == (2, 14)


@given(json_values, st.sampled_from([None, 1, "\t"]), st.booleans())
def test_the_reader_agrees_with_the_standard_library(value, indent, escaped):
    assert Document(json.dumps(value, indent=indent, ensure_ascii=escaped)).value == value


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp932"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_any_saved_form_gives_the_clean_result(encoding, line_end, tmp_path):
    text = json.dumps(changed(DOCK, name="ソフト表示", power__rated="１００ｍＷ"), indent=1, ensure_ascii=False)
    clean, saved = tmp_path / "clean.json", tmp_path / "申告 書.json"
    clean.write_bytes(text.encode())
    saved.write_bytes(text.replace("\n", line_end).encode(encoding))
    first, second = compliance.check([clean, saved]).declarations
    assert (second.name, second.status, second.results) == ("ソフト表示", "pass", first.results)


@fuzz(damaged([path.read_bytes() for path in sorted(FIXTURES.glob("fail/*.json"))]))
def test_fuzz_json(data):
    with suppress(InputError):
        text = decode(data)
        assert looks_like_declaration(text) in (True, False)
        assert Document(text).value == json.loads(text, parse_int=float)
