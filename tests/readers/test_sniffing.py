import json
from pathlib import Path

import pytest

from compliance.readers import sniffing
from compliance.readers.sniffing import looks_like_declaration
from compliance.resources import KINDS
from tests.support import cli

ROOT = Path(__file__).parents[2]
TEMPLATES = sorted((ROOT / "fixtures/templates").glob("*.json"))

# The first release skipped each of these.
OTHERS = [
    '{"receivers": ["SA-67"], "channels": [1, 2]}',
    '{"receivers": [{"name": "SA-67", "span": "67 GHz"}], "room": "B2"}',
    '{"format": "csv", "receivers": []}',
    '{"required_rate": 5, "power": 1}',
    '{"kind": "scheme"}',
    '{"kind": "scene"}',
    '{"kind": "scene", "name": "Evening", "room": "hall"}',
    '{"kind": "scene", "objects": [], /* a comment */}',
    '{"kind": "produce", "name": "Leek"}',
    '{"kind": "product", "sku": "A1"}',
    '{"kind": "product", "sku": "A1", "modes": [{"power": "10 dBm"}]}',
    '{"kind": "product", "name": "Fan", "modes": [{"power": "20 W"}]}',
    '{"kind": "product", "name": "Amplifier", "power": "5 mW"}',
    '{"kind": "product", "name": "2.4 GHz whip", "category": "antennas"}',
    '{"kind": "product", "name": "Test results", "category": "books", "modes": ["print"]}',
    '{"kind": "scene", "name": "5 GHz survey", "room": "B2"}',
    '{"modes": ["a"], "results": [1]}',
    '{"name": "Run 4", "modes": [{"power": "10 dBm"}], "results": ["a.csv"]}',
    '{"format": 1, "results": [], "modes": []}',
    '{"example": 1}\n{"example": 2}',
    '{"answers": [1, 2,',
]


@pytest.mark.parametrize("text", OTHERS)
def test_other_json_is_skipped(text):
    assert not looks_like_declaration(text)


def test_a_large_file_is_not_ours_for_one_word():
    padding = {"data": "x" * 1_100_000}
    assert not looks_like_declaration(json.dumps(padding | {"nodes": [{"kind": "scene"}]}))
    assert looks_like_declaration(json.dumps({"metadata": padding, "format": 1, "kind": "scene"}))


def damaged(whole):
    def without(*keys):
        return {key: value for key, value in whole.items() if key not in keys}

    for value in (
        *(without(*keys) for keys in (["kind"], ["format"], ["kind", "name"], ["format", "kind", "name"])),
        *(rest | {"kind": kind} for rest in (whole, without("format")) for kind in (whole["kind"][:-1], "x", None)),
        without("format") | {"colour": "red"},
        [whole],
        {"metadata": {}} | whole | {"edition": "2", "status": "draft"},
    ):
        text = json.dumps(value, indent=1)
        yield from (text, text[:-3], text.replace('"', "'"), text.replace(",\n", "\n"))
    text = json.dumps(whole)
    yield from (text[:length] for length in range(0, 200, 7))
    yield json.dumps(without("format"))[:45]


@pytest.mark.parametrize("path", TEMPLATES, ids=lambda path: path.stem)
def test_a_damaged_declaration_is_still_known(path):
    assert [text for text in damaged(json.loads(path.read_bytes())) if not looks_like_declaration(text)] == []


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind not in sniffing._FIRST_KINDS])
def test_the_keys_of_a_later_kind_are_known(kind):
    keys = json.loads((ROOT / f"schemas/{kind}.schema.json").read_bytes())["properties"].keys()
    signs = sniffing._LATER_KINDS[kind]
    assert keys <= {*sniffing._LATER_COMMON, signs.main, *signs.telling, *signs.others}


@pytest.mark.parametrize(
    ("command", "template"),
    [("check", "60ghz-data"), ("plan", "60ghz-data"), ("plan", "product"), ("markets", "60ghz-data")],
)
def test_our_own_output_is_skipped(command, template):
    output = cli(command, ROOT / f"fixtures/templates/{template}.json", "--format", "json").stdout
    assert json.loads(output)["format"] == 1
    assert not looks_like_declaration(output)
