import json

import pytest

from compliance.engine.report import EDITIONS
from compliance.engine.rulebook import Rulebook
from compliance.page.labels import choice, label
from compliance.reports.catalogue import packs
from compliance.resources import KINDS, SCHEMAS
from tests.support.sources import JAPANESE

FIELDS = [
    (name, key, field)
    for schema in (json.loads((SCHEMAS / f"{kind}.schema.json").read_bytes()) for kind in KINDS)
    for name, model in {schema["title"]: schema, **schema["$defs"]}.items()
    for key, field in model.get("properties", {}).items()
]


def fixed_values(node):
    if isinstance(node, dict):
        yield from (value for value in [*node.get("enum", []), node.get("const")] if isinstance(value, str))
    if isinstance(node, dict | list):
        for inner in node.values() if isinstance(node, dict) else node:
            yield from fixed_values(inner)


def test_every_key_has_a_name_and_help_in_both_languages():
    def is_labelled(found):
        return found and found.name.en and found.name.ja and found.help.en and JAPANESE.search(found.help.ja)

    assert len(FIELDS) > 400
    assert {(model, key) for model, key, _ in FIELDS if not is_labelled(label(model, key))} == set()


def test_no_two_keys_of_a_model_share_a_name():
    keys = {(model, key) for model, key, _ in FIELDS}
    for language in ("en", "ja"):
        assert len({(model, label(model, key).name.render(language)) for model, key in keys}) == len(keys)


def test_every_fixed_value_has_words():
    values = {value for _, _, field in FIELDS for value in fixed_values(field)}
    features = [each for edition in EDITIONS for pack in packs(Rulebook(), edition) for each in pack.features.values()]
    values |= {value for feature in features if isinstance(feature.holds, tuple) for value in feature.holds}
    units = {"Hz", "kHz", "MHz", "GHz", "dB", "dB/m"}
    assert {"rms", "sealed"} < values
    assert {value for value in values if value in (choice(value).en, choice(value).ja)} == units


@pytest.mark.parametrize(
    ("model", "key", "name", "unit"),
    [
        ("Power", "rated", "Rated power", "mW"),
        ("Supply", "rated", "Rated supply", "V"),
        ("Emitter", "gain", "Antenna gain", "dBi"),
        ("Stage", "gain", "Amplifier gain", "dB"),
        ("Profile", "floor", "Floor height", "m"),
        ("RoomSurfaces", "floor", "Floor", ""),
    ],
)
def test_a_model_can_give_a_key_another_meaning(model, key, name, unit):
    assert (label(model, key).name.en, label(model, key).unit) == (name, unit)


def test_what_is_not_shipped_has_no_label_and_stands_for_itself():
    assert label("Transmitter", "colour") is None
    assert choice("{mine}").render("ja") == "{mine}"
