"""Parses strict JSON and records where each value stands, so that a report can point to a line and column.

The standard parser keeps no positions, and accepts duplicate keys and NaN. It serves only as a fast path.

>>> Document('{"power": {"rated": "10 mW"}}').locate("/power/rated")
(1, 21)
"""

import json
import math
import re
from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate
from typing import Any

from compliance import caps
from compliance.errors import InputError
from compliance.text import Text, quoted

_SPACE = r"[ \t\n]*+"
_CHARACTERS = r'(?:[^"\\\x00-\x1f]++|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*+'
_NUMBER = r"-?(?:0|[1-9][0-9]{0,99})(?:\.[0-9]++)?(?:[eE][+-]?[0-9]++)?(?![0-9.])"
_VALUE = re.compile(rf'{_SPACE}("{_CHARACTERS}"|[{{\[]|{_NUMBER}|true|false|null){_SPACE}')
# A key, and its value too if that is a string without escapes, as most are.
_MEMBER = re.compile(rf'{_SPACE}"({_CHARACTERS})"{_SPACE}:(?:{_SPACE}"([^"\\\x00-\x1f]*+)"{_SPACE})?')
_LINE_END = re.compile("\n")
_SKIP = re.compile(_SPACE)
_OPEN_STRING = re.compile(f'"{_CHARACTERS}')
_BRACKETS = re.compile(r"[{}\[\]]")
_ORDINARY_DIGITS = 30
_WORDS = {"true": True, "false": False, "null": None}


def pointer_to(path: Iterable[str | int]) -> str:
    """The JSON Pointer (RFC 6901) of a path of keys and indices."""
    return "".join("/" + str(step).replace("~", "~0").replace("/", "~1") for step in path)


def _build_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        raise ValueError("duplicate key")
    return members


def _parse_number(token: str) -> int | float:
    if len(token) > _ORDINARY_DIGITS or not math.isfinite(number := float(token)):
        raise ValueError("no ordinary number")
    return int(number) if number.is_integer() else number


_DECODER = json.JSONDecoder(
    object_pairs_hook=_build_object, parse_int=_parse_number, parse_float=_parse_number, parse_constant=_parse_number
)


def _parse_fast(text: str) -> Any:
    """The value, by the standard parser; None for anything that the strict one might refuse."""
    if "\\" in text or "\r" in text or text.count(",") >= caps.LIST_LENGTH:
        return None
    try:
        value = _DECODER.decode(text)
    except (ValueError, RecursionError):
        return None
    if text.count("{") + text.count("[") > caps.NESTING:
        brackets = _BRACKETS.findall("".join(text.split('"')[::2]))
        if max(accumulate(1 if bracket in "{[" else -1 for bracket in brackets), default=0) > caps.NESTING:
            return None
    return value


class Document:
    """A parsed JSON text. Line ends must already be `\\n`."""

    def __init__(self, text: str, lazy: bool = False) -> None:
        """With `lazy`, an ordinary text is read at speed, and read again only if a position is asked for."""
        self.text = text
        self._values: dict[str, int] = {}
        self.value: Any = _parse_fast(text) if lazy else None
        if self.value is None:
            self._read_all()

    def _read_all(self) -> None:
        self._line_starts = [0, *map(re.Match.end, _LINE_END.finditer(self.text))]
        self.value, end = self._read_value(0, "", 0)
        if end < len(self.text):
            raise self._syntax_error(end, Text("the end of the file", "ファイルの終わり"))

    def locate(self, pointer: str) -> tuple[int, int]:
        """Line and column, from 1, of a value; of the nearest parent if it is absent."""
        if not self._values:
            self._read_all()
        while pointer not in self._values:
            pointer = pointer.rpartition("/")[0]
        return self._position(self._values[pointer])

    def locate_key(self, pointer: str) -> tuple[int, int]:
        """Line and column of the key of a member."""
        self.locate(pointer)
        value = self._values[pointer]
        closing = self.text.rfind('"', 0, value)
        return self._position(max(self.text.rfind('"', 0, closing), 0))

    def _position(self, offset: int) -> tuple[int, int]:
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    def _read_value(self, at: int, pointer: str, depth: int) -> tuple[Any, int]:
        """The value at an offset, and the offset of the next token."""
        match = _VALUE.match(self.text, at)
        if not match:
            raise self._syntax_error(at, Text("a value", "値"), pointer)
        token = match[1]
        self._values[pointer] = start = match.start(1)
        if token[0] == '"':
            return self._unescape(token[1:-1], start) if "\\" in token else token[1:-1], match.end()
        if token == "{" or token == "[":
            if depth >= caps.NESTING:
                cause = Text("nesting is deeper than {n}", "入れ子が {n} 段を超えています", n=caps.NESTING)
                raise self._error(start, cause, pointer)
            read = self._read_object if token == "{" else self._read_list
            value, end = read(match.end(), pointer, depth + 1)
            return value, end + 1 if self.text[end + 1 : end + 2] == "," else self._skip_space(end + 1)
        if token in _WORDS:
            return _WORDS[token], match.end()
        if not math.isfinite(number := float(token)):
            raise self._error(start, Text("this number is too large", "数値が大きすぎます"), pointer)
        return int(number) if number.is_integer() else number, match.end()  # to JSON Schema, 2.0 is whole

    def _read_object(self, at: int, pointer: str, depth: int) -> tuple[dict[str, Any], int]:
        text = self.text
        members: dict[str, Any] = {}
        if text[at : at + 1] == "}":
            return members, at
        while True:
            match = _MEMBER.match(text, at)
            if not match:
                raise self._syntax_error(at, Text('a key such as "name":', '"name": のようなキー'), pointer)
            key, string = match.groups()
            if "\\" in key:
                key = self._unescape(key, match.start(1))
            child = pointer + pointer_to([key]) if "/" in key or "~" in key else f"{pointer}/{key}"
            if key in members:
                raise self._duplicate_error(key, match.start(1) - 1, child)
            if string is None:
                members[key], at = self._read_value(match.end(), child, depth)
            else:
                members[key], self._values[child], at = string, match.start(2) - 1, match.end()
            mark = text[at : at + 1]
            if mark == "}":
                return members, at
            if mark != ",":
                raise self._syntax_error(at, Text("a comma or a closing brace", "カンマ又は閉じ波括弧"), pointer)
            at += 1

    def _read_list(self, at: int, pointer: str, depth: int) -> tuple[list[Any], int]:
        items: list[Any] = []
        if self.text[at : at + 1] == "]":
            return items, at
        while len(items) < caps.LIST_LENGTH:
            item, at = self._read_value(at, f"{pointer}/{len(items)}", depth)
            items.append(item)
            mark = self.text[at : at + 1]
            if mark == "]":
                return items, at
            if mark != ",":
                raise self._syntax_error(at, Text("a comma or a closing bracket", "カンマ又は閉じ角括弧"), pointer)
            at += 1
        cause = Text("a list has more than {n} items", "リストの要素が {n} 個を超えています", n=len(items))
        raise self._error(self._values[pointer], cause, pointer)

    def _unescape(self, characters: str, at: int) -> str:
        string: str = json.loads(f'"{characters}"')
        if re.search("[\ud800-\udfff]", string):
            raise self._error(at, Text("a \\u escape is half a character", "\\u エスケープが不完全です"))
        return string

    def _skip_space(self, at: int) -> int:
        match = _SKIP.match(self.text, at)
        return match.end() if match else at

    def _error(self, at: int, cause: Text, pointer: str = "") -> InputError:
        return InputError(cause, pointer, *self._position(at))

    def _duplicate_error(self, key: str, at: int, pointer: str) -> InputError:
        cause = Text(
            "duplicate key {key}; it first stands on line {line}",
            "キー {key} が重複しています(最初は {line} 行目)",
            key=quoted(key),
            line=self.locate(pointer)[0],
        )
        return self._error(at, cause, pointer)

    def _syntax_error(self, at: int, expected: Text, pointer: str = "") -> InputError:
        start = self._skip_space(at)
        rest = self.text[start : start + 12]
        if rest[:1] in ("}", "]") and self.text[at - 1 : at] == ",":
            cause = Text("JSON allows no trailing comma; remove it", "末尾のカンマは使えません")
            return self._error(at - 1, cause, pointer)
        string = _OPEN_STRING.match(self.text, start)
        if string and not self.text.startswith('"', string.end()):
            return self._error(string.end(), _explain_broken_string(self.text[string.end() :][:1]), pointer)
        return self._error(start, _explain_syntax_error(rest, expected), pointer)


def _explain_broken_string(character: str) -> Text:
    if character == "\\":
        return Text(
            "unknown escape in a string; write a backslash as \\\\, or use / in paths",
            "文字列のエスケープが不正です。\\ は \\\\ と書くか、パスには / を使ってください",
        )
    if character in ("", "\n"):
        return Text("a string is not closed", "文字列が閉じられていません")
    return Text("a string holds a raw tab or control character", "文字列にタブ又は制御文字があります")


def _explain_syntax_error(rest: str, expected: Text) -> Text:
    if not rest:
        return Text(
            "the file ends where {expected} should follow",
            "{expected}が必要な位置でファイルが終わっています",
            expected=expected,
        )
    if rest.startswith(("//", "/*", "#")):
        return Text(
            'JSON allows no comments; put remarks in "metadata"',
            'コメントは使えません。備考は "metadata" に記述してください',
        )
    if re.match("[+-]?(nan|inf)", rest, re.IGNORECASE):
        return Text("JSON allows no NaN or Infinity", "NaN と Infinity は使えません")
    if rest[0] in "'“”‘’＂":
        return Text('strings need straight double quotes (")', '文字列は半角の " で囲んでください')
    if not rest[0].isascii():
        return Text(
            "expected {expected}, not the full-width or special character U+{code:04X}",
            "{expected}が必要ですが、全角文字又は特殊文字 U+{code:04X} があります",
            expected=expected,
            code=ord(rest[0]),
        )
    return Text("not valid JSON: expected {expected}", "JSON の構文エラー: {expected}が必要です", expected=expected)
