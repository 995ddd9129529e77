import json
import socket
from pathlib import PureWindowsPath

import jsonschema
import pytest
from pydantic import ValidationError

import compliance
from compliance import SetupError, resources
from compliance.engine import schemas
from compliance.kinds import load_kind
from compliance.readers.json_document import Document
from compliance.resources import KINDS
from tests.support import changed, check, save
from tests.support.docks import DOCK
from tests.support.strategies import fuzz, mangled_declarations

pytestmark = pytest.mark.usefixtures("here")

SCHEMAS = {kind: json.loads((resources.SCHEMAS / f"{kind}.schema.json").read_bytes()) for kind in KINDS}
VALIDATORS = {kind: jsonschema.Draft202012Validator(schema) for kind, schema in SCHEMAS.items()}


@pytest.mark.parametrize("kind", KINDS)
def test_each_field_has_a_description_and_a_valid_example(kind):
    schema = SCHEMAS[kind]
    jsonschema.Draft202012Validator.check_schema(schema)
    for part in (schema, *schema["$defs"].values()):
        for field in part["properties"].values():
            assert field["description"]
            jsonschema.Draft202012Validator(field | {"$defs": schema["$defs"]}).validate(field["examples"][0])


@fuzz(mangled_declarations(), examples=600)
def test_the_fast_path_accepts_nothing_that_the_schema_refuses(pair):
    kind, value = pair
    try:
        load_kind(kind).model.model_validate(Document(json.dumps(value)).value)
    except ValidationError:
        assert check(value).status == "invalid"
    else:
        # Features belong to the pack, so they are validated after the kind's model.
        refused = [list(error.absolute_path)[:1] for error in VALIDATORS[kind].iter_errors(value)]
        assert all(path == ["features"] for path in refused)
        assert not refused or check(value).status == "invalid"


def test_a_house_schema_adds_errors():
    save("parts.json", {"$defs": {"lab": {"required": ["lab"]}}})
    house = save(
        "house.json", {"required": ["metadata"], "properties": {"metadata": {"$ref": "parts.json#/$defs/lab"}}}
    )
    (error,) = compliance.check(changed(DOCK, metadata={}), schema=house).declarations[0].errors
    assert (error.pointer, error.message) == ("/metadata", 'house.json: the key "lab" is missing')
    report = compliance.check(changed(DOCK, metadata={"lab": 2}), schema=house)
    assert (report.status, [pack.file for pack in report.provenance.packs if pack.added]) == (
        "pass",
        ["house.json", "parts.json"],
    )
    with pytest.raises(SetupError, match="not a JSON Schema"):
        compliance.check(DOCK, schema=save("bad.json", {"type": "list"}))


def test_no_schema_reference_reaches_the_network():
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        address = f"http://127.0.0.1:{server.getsockname()[1]}/schema.json"
        assert compliance.check(DOCK | {"$schema": address}).status == "pass"
        (error,) = compliance.check(DOCK, schema=save("house.json", {"$ref": address})).declarations[0].errors
        assert "only local files" in error.message
        with pytest.raises(BlockingIOError):
            server.accept()


@pytest.mark.parametrize(("reference", "cause"), [("part.json", "missing"), ("//other/lab/part.json", "$ref")])
def test_a_house_schema_on_a_share_refers_only_to_its_own_server(monkeypatch, reference, cause):
    stored = {"//server/lab/house.json": {"$ref": reference}, "//server/lab/part.json": {"required": ["name"]}}

    class Share(PureWindowsPath):
        def resolve(self):
            return self

        def as_uri(self):
            return f"file:{self.as_posix()}"

    monkeypatch.setattr(schemas, "url2pathname", str)
    monkeypatch.setattr(schemas.HouseSchema, "_load", lambda _, path: stored[path.as_posix()])
    (error,) = schemas.HouseSchema(Share("//server/lab/house.json")).errors({})
    assert cause in str(error)
