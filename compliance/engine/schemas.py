"""JSON Schema: generating ours, and putting any schema's errors in plain words. Nothing is ever fetched."""

import json
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from urllib.request import url2pathname

from jsonschema import Draft202012Validator, SchemaError, ValidationError
from jsonschema.protocols import Validator
from jsonschema.validators import validator_for
from pydantic import TypeAdapter
from pydantic.json_schema import GenerateJsonSchema
from referencing import Registry, Resource
from referencing.exceptions import NoSuchResource, Unresolvable
from referencing.jsonschema import DRAFT202012

from compliance import caps, resources
from compliance.engine.report import PackDigest, Report
from compliance.engine.rulebook import Pack, Rulebook
from compliance.errors import InputError, SetupError, UnknownKeyError
from compliance.kinds import load_kind
from compliance.readers.decoding import decode
from compliance.readers.files import digest, printable_path, read_bytes
from compliance.readers.json_document import Document, pointer_to
from compliance.text import Text, counted, joined, quoted, suggestion, verbatim

_TYPES = {
    "string": Text("a string", "文字列"),
    "integer": Text("a whole number", "整数"),
    "number": Text("a number", "数値"),
    "boolean": Text("true or false", "true 又は false"),
    "array": Text("a list", "リスト"),
    "object": Text("an object", "オブジェクト"),
}
_BOUNDS = {
    "minItems": Text("this list needs at least {n}", "このリストには {n} 個以上の要素が必要です"),
    "maxItems": Text("this list may have at most {n}", "このリストの要素は {n} 個までです"),
    "minimum": Text("this must be at least {n}", "{n} 以上でなければなりません"),
    "maximum": Text("this must be at most {n}", "{n} 以下でなければなりません"),
    "const": Text("this must be {n}", "{n} でなければなりません"),
    "pattern": Text("this must match {n}", "{n} に一致しなければなりません"),
}


class _Generator(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: object) -> bool:
        return False


def generate(name: str, rulebook: Rulebook) -> str:
    """The text of `schemas/NAME.schema.json`, for a kind or for "report"."""
    if name == "report":
        schema = TypeAdapter(Report).json_schema(mode="serialization", schema_generator=_Generator)
    else:
        schema = load_kind(name).model.model_json_schema(schema_generator=_Generator)
        if load_kind(name).has_categories:
            _add_categories(schema, [pack for pack in rulebook.every_pack() if pack.kind == name])
    return json.dumps({"$schema": _Generator.schema_dialect, **schema}, indent=2, ensure_ascii=False) + "\n"


def _add_categories(schema: dict[str, Any], packs: Iterable[Pack]) -> None:
    """Add each category's features. Unknown categories are still allowed, since a user's pack may define them."""
    sharing: dict[str, list[str]] = {}
    for pack in packs:
        features = {name: feature.schema() for name, feature in pack.features.items()}
        sharing.setdefault(json.dumps(features), []).append(pack.name)
    schema["properties"]["category"]["examples"] = sorted(name for names in sharing.values() for name in names)
    schema["allOf"] = [
        {
            "if": {"properties": {"category": {"enum": names}}, "required": ["category"]},
            "then": {"properties": {"features": {"properties": json.loads(features), "additionalProperties": False}}},
        }
        for features, names in sharing.items()
    ]


@cache
def _validator(kind: str) -> Validator:
    schema = json.loads((resources.SCHEMAS / f"{kind}.schema.json").read_bytes())
    schema.pop("allOf", None)  # the features of each category, which its pack checks
    return Draft202012Validator(schema, registry=Registry())


def built_in_errors(kind: str, value: Any) -> list[InputError]:
    return _explain_all(_validator(kind).iter_errors(value))


def _explain_all(errors: Iterable[ValidationError]) -> list[InputError]:
    # A value of the wrong type breaks other keywords too, which would only repeat it.
    every = list(errors)
    mistyped = {tuple(error.absolute_path) for error in every if error.validator == "type"}
    every = [error for error in every if error.validator == "type" or tuple(error.absolute_path) not in mistyped]
    # Enough to show that there are too many, even if each comes twice.
    found = islice((explained for error in every for explained in _explain(error)), 4 * caps.ERRORS)
    return list({(error.pointer, str(error)): error for error in found}.values())


def _explain(error: ValidationError) -> Iterator[InputError]:
    pointer, keyword, instance = pointer_to(error.absolute_path), str(error.validator), error.instance
    rule: Any = error.validator_value
    schema: Any = error.schema
    if keyword == "anyOf":
        yield from _explain_any_of(error, schema, pointer)
    elif keyword == "type":
        yield _wrong_type([rule], schema, pointer)
    elif keyword == "required" and isinstance(instance, dict):
        for key in (key for key in rule if key not in instance):
            yield InputError(Text("the key {key} is missing", "キー {key} がありません", key=quoted(key)), pointer)
    elif keyword == "additionalProperties" and isinstance(instance, dict) and "patternProperties" not in schema:
        known = schema.get("properties", {})
        for key in (key for key in instance if key not in known):
            cause = Text(
                "unknown key {key}; {hint}",
                "不明なキー {key} があります。{hint}",
                key=quoted(key),
                hint=suggestion(key, known),
            )
            yield UnknownKeyError(cause, pointer + pointer_to([key]))
    else:
        yield InputError(_describe_wrong_value(keyword, rule, instance), pointer)


def _explain_any_of(error: ValidationError, schema: dict[str, Any], pointer: str) -> Iterator[InputError]:
    """The branches differ by type, so only the errors of a branch of the right type are of any help."""
    wrong = {e.relative_schema_path[0]: e for e in error.context if e.validator == "type" and not e.path}
    fitting = [e for e in error.context if e.relative_schema_path[0] not in wrong]
    if not fitting:
        yield _wrong_type([e.validator_value for e in wrong.values()], schema, pointer)
    yield from _explain_all(fitting)


def _describe_wrong_value(keyword: str, rule: Any, instance: object) -> Text:
    if keyword == "enum":
        hint = suggestion(str(instance), map(str, rule))
        return Text(
            "{value} is not allowed; {hint}", "{value} は指定できません。{hint}", value=quoted(str(instance)), hint=hint
        )
    if keyword in _BOUNDS:
        bound = counted(rule, "item") if keyword.endswith("Items") else json.dumps(rule, ensure_ascii=False)
        return Text(_BOUNDS[keyword].en, _BOUNDS[keyword].ja, n=bound)
    return Text(
        "this breaks the schema's `{keyword}` rule", "スキーマの `{keyword}` の条件に反しています", keyword=keyword
    )


def _wrong_type(types: list[Any], schema: dict[str, Any], pointer: str) -> InputError:
    names = [name for each in types for name in ([each] if isinstance(each, str) else each)]
    wanted = joined([_TYPES[name] for name in names if name in _TYPES] or [verbatim("null")], " or ", "又は")
    if not schema.get("examples"):
        return InputError(Text("this must be {wanted}", "{wanted}でなければなりません", wanted=wanted), pointer)
    example = json.dumps(schema["examples"][0], ensure_ascii=False)
    cause = Text(
        "this must be {wanted}, such as {example}",
        "{wanted}でなければなりません(例: {example})",
        wanted=wanted,
        example=example,
    )
    return InputError(cause, pointer)


class HouseSchema:
    """A user's own schema, which every declaration must meet too. It may refer to local files."""

    def __init__(self, path: Path) -> None:
        self.digests: dict[Path, PackDigest] = {}
        self._loaded: dict[str, Resource[Any]] = {}
        self._name = printable_path(path.name)
        uri = path.resolve().as_uri()
        self._server = urlsplit(uri).netloc  # of a Windows share; no other server is ever asked
        schema = self._load(path)
        try:
            dialect = validator_for(schema, Draft202012Validator) if isinstance(schema, dict) else Draft202012Validator
            dialect.check_schema(schema)
        except (SchemaError, TypeError, AttributeError) as error:
            raise SetupError(f"{path}: not a JSON Schema: {getattr(error, 'message', error)}") from None
        self._loaded[uri] = Resource.from_contents(schema, DRAFT202012)
        self._validator = dialect({"$ref": uri}, registry=Registry(retrieve=self._retrieve))  # type: ignore[call-arg]

    def _load(self, path: Path) -> Any:
        try:
            data = read_bytes(path, caps.DECLARATION_BYTES)
            self.digests[path] = PackDigest(True, printable_path(path.name), digest(data))
            return Document(decode(data)).value
        except InputError as error:
            raise SetupError(str(error.within(str(path)))) from None

    def _retrieve(self, uri: str) -> Resource[Any]:
        if uri not in self._loaded:
            parts = urlsplit(uri)
            if parts.scheme != "file" or parts.netloc.lower() not in ("", self._server.lower()):
                raise NoSuchResource(uri)
            path = url2pathname(f"//{parts.netloc}{parts.path}" if parts.netloc else parts.path)
            self._loaded[uri] = Resource.from_contents(self._load(Path(path)), DRAFT202012)
        return self._loaded[uri]

    def errors(self, value: Any) -> list[InputError]:
        try:
            found = _explain_all(self._validator.iter_errors(value))
        except (Unresolvable, RecursionError):
            cause = Text(
                "a $ref cannot be followed; only local files are read, and references may not loop",
                "$ref を解決できません。参照できるのはローカルのファイルのみで、循環もできません",
            )
            found = [InputError(cause)]
        return [error.within(self._name, error.pointer) for error in found]
