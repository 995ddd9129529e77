"""Reading and validating a declaration."""

import json

import jsonschema
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

import compliance
from compliance import resources
from compliance.errors import InputError
from compliance.kinds import load_kind
from compliance.readers.json_document import Document
from compliance.resources import KINDS
from tests.strategies import json_values, mangled_declarations
from tests.support import FIXTURES, changed, check, error, template

SCHEMAS = {kind: json.loads((resources.SCHEMAS / f"{kind}.schema.json").read_bytes()) for kind in KINDS}
VALIDATORS = {kind: jsonschema.Draft202012Validator(schema) for kind, schema in SCHEMAS.items()}
DOCK = template("60ghz-data")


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


def test_all_errors_come_at_once_in_file_order():
    slips = changed(
        DOCK,
        category="60ghz",
        channels=[],
        power__rated=200,
        antennas__0__gain=None,
        features__enclosure="Sealed ",
        features__carier_sense=True,
        features__id_code_bits="48",
        exposure__duty="0 %",
    )
    assert [(e.pointer, e.message) for e in check(slips).errors] == [
        ("/category", 'unknown category "60ghz"; did you mean "60ghz-data"?'),
        ("/channels", "this list needs at least 1 item"),
        ("/power/rated", 'a quantity is a string with its unit, such as "250 mW"'),
        ("/antennas/0", 'the key "gain" is missing'),
        ("/features/enclosure", '"Sealed " is not allowed; did you mean "sealed"?'),
        ("/features/id_code_bits", "this must be a whole number, such as 48"),
        ("/features/carier_sense", 'unknown key "carier_sense"; did you mean "carrier_sense"?'),
        ("/exposure/duty", '"0 %" must be above 0 %'),
    ]


@pytest.mark.parametrize(
    ("declaration", "pointer"),
    [
        (changed(DOCK, format=2), "/format"),
        (changed(DOCK, format=True), "/format"),
        (changed(DOCK, kind=None), "/kind"),
        (changed(DOCK, category="station"), "/category"),
        (changed(DOCK, power__measured=[]), "/power/measured"),
        (changed(DOCK, power={"rated": "10 dBm/MHz"}), "/power/rated"),
        (changed(DOCK, power__measured=["10 dBm/MHz"]), "/power/measured"),
        (changed(DOCK, power__duty="100.1 %"), "/power/duty"),
        (template("uwb-indoor", power={"rated": "1 mW"}), "/power/rated"),
        (template("uwb-indoor", power__measured=["-20 dBm/50MHz"]), "/power/measured/0"),
        (template("uwb-indoor", features__places=[]), "/features/places"),
        (template("tower", accessible=[]), "/accessible"),
        (template("tower", emitters__0__branches=0), "/emitters/0/branches"),
        (template("tower", emitters__0__feeder_loss="-1 dB"), "/emitters/0/feeder_loss"),
        (template("local-5g", building__1__entry_loss="16"), "/building/1/entry_loss"),
        (template("local-5g", building={"class": "traditional", "measured": "3"}), "/building/measured"),
        (changed(DOCK, waivers=[{"rule": "a.b", "reason": "c", "expires": "2027-02-30"}]), "/waivers/0/expires"),
        ([DOCK], ""),
    ],
)
def test_an_error_points_at_its_value(declaration, pointer):
    assert error(declaration)[0] == pointer


@pytest.mark.parametrize("path", sorted(resources.TEMPLATES.glob("*.json")), ids=lambda path: path.stem)
def test_a_missing_section_is_never_an_error(path):
    whole = template(path.stem)
    needless = {"reflection", "accessible", "equipment", "shielded", "feeder_loss", "boundary", "building", "location"}
    if path.stem == "factory":  # a sector's keys stand or fall together
        needless |= {"propagation", "areas", "tilt", "model", "gain", "azimuth"}
        needless |= {"beamwidth", "vertical_beamwidth"}
    if whole["kind"] == "scene":
        needless |= {"metadata", "blocks", "reflections", "sum"}
    for key in whole.keys() - {"format", "kind", "name", "category"} - needless:
        report = check(changed(whole, **{key: None}))
        assert report.status == "incomplete", key
        assert any(key in (result.help or "") for result in report.results), key


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("*/*.json")), ids=lambda path: path.stem)
def test_each_fixture_has_the_status_of_its_folder(path):
    assert compliance.check(path).status == path.parent.name.replace("templates", "pass")


@pytest.mark.parametrize("kind", KINDS)
def test_each_field_has_a_description_and_a_valid_example(kind):
    schema = SCHEMAS[kind]
    jsonschema.Draft202012Validator.check_schema(schema)
    for part in (schema, *schema["$defs"].values()):
        for field in part["properties"].values():
            assert field["description"]
            jsonschema.validate(field["examples"][0], field | {"$defs": schema["$defs"]})


@settings(max_examples=600)
@given(mangled_declarations())
def test_the_fast_path_accepts_nothing_that_the_schema_refuses(pair):
    kind, value = pair
    try:
        load_kind(kind).model.model_validate(Document(json.dumps(value)).value)
    except ValidationError:
        assert check(value).status == "invalid"
    else:
        VALIDATORS[kind].validate(value)
