"""Changes to a declaration's text, by JSON pointer. The order of keys and the digits of numbers are kept."""

import json
from collections.abc import Iterable
from typing import Any, Literal, Self

from pydantic import BaseModel

from compliance import caps
from compliance.errors import InputError
from compliance.readers.json_document import Document
from compliance.text import Text

_WIDTH = 120  # an object or list that fits stays on one line


class Edit(BaseModel):
    """`set` makes the objects and lists on its way. `insert` puts an item before an index of a list."""

    op: Literal["set", "insert", "remove"]
    pointer: str
    value: Any = None


class _Written(float):
    """A number with the digits that it was written with."""

    digits: str

    def __new__(cls, digits: str) -> Self:
        number = super().__new__(cls, digits)
        number.digits = digits
        return number


def parse(text: str) -> dict[str, Any]:
    """Raises `InputError` for text that `check` cannot read as a JSON object."""
    if not isinstance(Document(text).value, dict):
        raise InputError(Text("this must be an object", "オブジェクトでなければなりません"))
    value: dict[str, Any] = json.loads(text, parse_float=_Written)
    return value


def written(value: dict[str, Any]) -> str:
    """Half of a surrogate pair stays an escape, since it has no UTF-8."""
    return _broken(value, "").encode(errors="backslashreplace").decode() + "\n"


def is_same(stored: str, text: str) -> bool:
    """Whether the text is the stored one, or what the form makes of it without a change."""
    try:
        return text.replace("\r\n", "\n") == stored.replace("\r\n", "\n") or text == written(parse(stored))
    except InputError:
        return False


def edited(text: str, edits: Iterable[Edit]) -> str:
    value = parse(text)
    for edit in edits:
        path = [step.replace("~1", "/").replace("~0", "~") for step in edit.pointer.split("/")[1:]]
        if not 0 < len(path) <= caps.NESTING:
            raise InputError(Text("an edit names a key", "編集するキーを指定してください"))
        (_remove if edit.op == "remove" else _put)(value, path, edit)
    return written(value)


def _put(parent: Any, path: list[str], edit: Edit) -> None:
    step, *rest = path
    key: Any = step
    if isinstance(parent, list):
        if not step.isdecimal() or int(step) > len(parent):
            raise InputError(Text("the list has no such row", "リストにその行はありません"), edit.pointer)
        key = int(step)
        if key == len(parent) or (edit.op == "insert" and not rest):
            parent.insert(key, None)
    if not rest:
        parent[key] = edit.value
        return
    if not isinstance(parent[key] if isinstance(parent, list) else parent.get(key), dict | list):
        parent[key] = [] if rest[0].isdecimal() else {}
    _put(parent[key], rest, edit)


def _remove(parent: Any, path: list[str], edit: Edit) -> None:
    """A key goes when its object or list becomes empty. A row stays, so that the others keep their pointers."""
    step, *rest = path
    is_row = isinstance(parent, list) and step.isdecimal() and int(step) < len(parent)
    if not (is_row or (isinstance(parent, dict) and step in parent)):
        return
    key: Any = int(step) if is_row else step
    was_filled = bool(parent[key])
    if rest:
        _remove(parent[key], rest, edit)
    if not rest or (was_filled and not parent[key] and not is_row):
        del parent[key]


def _members(value: dict[str, Any] | list[Any]) -> tuple[str, str, list[tuple[str, Any]]]:
    if isinstance(value, list):
        return "[", "]", [("", item) for item in value]
    return "{", "}", [(f"{_line(key)}: ", item) for key, item in value.items()]


def _line(value: Any) -> str:
    if not isinstance(value, dict | list):
        return value.digits if isinstance(value, _Written) else json.dumps(value, ensure_ascii=False)
    start, end, members = _members(value)
    return start + ", ".join(key + _line(item) for key, item in members) + end


def _broken(value: dict[str, Any] | list[Any], indent: str) -> str:
    """A line for each member."""
    start, end, members = _members(value)
    inner, lines = indent + "  ", []
    for key, item in members:
        line = inner + key + _line(item)
        is_long = len(line) >= _WIDTH and isinstance(item, dict | list) and item
        lines.append(inner + key + _broken(item, inner) if is_long else line)
    return f"{start}\n" + ",\n".join(lines) + f"\n{indent}{end}"
