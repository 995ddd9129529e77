"""From JSON to a typed declaration, or to all of its errors at once.

The model accepts nothing that the schema refuses, so jsonschema, which is slow to import, runs only
when there is something to explain.
"""

from typing import Any

from pydantic import ValidationError

from compliance.base.fields import Declaration
from compliance.errors import InputError
from compliance.kinds import load_kind
from compliance.readers.json_document import pointer_to
from compliance.resources import KINDS
from compliance.text import Text, quoted, suggestion, verbatim


def kind_of(value: object) -> str:
    if not isinstance(value, dict):
        raise InputError(Text("a declaration is one JSON object", "申告書は 1 つの JSON オブジェクトです"))
    kind = value.get("kind")
    if not isinstance(kind, str):
        cause = Text(
            'a declaration needs a "kind"; {hint}', '申告書には "kind" が必要です。{hint}', hint=suggestion("", KINDS)
        )
        raise InputError(cause, "/kind")
    if kind not in KINDS:
        cause = Text(
            "unknown kind {kind}; {hint}",
            "種別 {kind} はありません。{hint}",
            kind=quoted(kind),
            hint=suggestion(kind, KINDS),
        )
        raise InputError(cause, "/kind")
    return kind


def validate(value: dict[str, Any], kind: str) -> Declaration | list[InputError]:
    try:
        return load_kind(kind).model.model_validate(value)
    except ValidationError as refusal:
        found = refusal.errors(include_url=False, include_input=False)
    from compliance.engine.schemas import built_in_errors

    ours = []
    for error in found:
        if isinstance(cause := error.get("ctx", {}).get("error"), InputError):
            ours.append(InputError(cause.text, _pointer(value, error["loc"]) + cause.pointer))
    explained = {error.pointer for error in ours}
    errors = ours + [error for error in built_in_errors(kind, value) if error.pointer not in explained]
    return errors or [InputError(verbatim(error["msg"]), _pointer(value, error["loc"])) for error in found]


def _pointer(value: Any, location: tuple[int | str, ...]) -> str:
    """pydantic's location without the names that it gives to the members of a union."""
    steps = []
    for step in location:
        if (isinstance(value, dict) and step in value) or (isinstance(value, list) and isinstance(step, int)):
            steps.append(step)
            value = value[step]  # type: ignore[index]
    return pointer_to(steps)
