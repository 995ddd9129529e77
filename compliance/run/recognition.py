"""Tells from its content whether a file is somebody's work, which an output must not replace."""

import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from compliance import caps
from compliance.errors import InputError
from compliance.readers.decoding import decode
from compliance.readers.sniffing import looks_like_declaration
from compliance.run.settings import Settings
from compliance.text import Text

_DECLARATION = Text("it looks like a declaration", "申告書のようです")
_SCHEMA = Text("it looks like a house schema", "社内スキーマのようです")
_PACK_OR_SETTINGS = Text("it looks like a rule pack or settings", "ルールパック又は設定ファイルのようです")
_EVIDENCE = Text("it looks like evidence", "測定データのようです")
_RESULTS = Text("it holds results", "測定値が記入されています")
_UNKNOWN = Text("it cannot be read, so it may be evidence", "読み込めないため、測定データの可能性があります")

# Text is searched, not parsed, so that a broken file is still known.
_START = 1_000_000  # bytes
_JSON = re.compile(r'(?:\s|//.*|/\*(?s:.*?)\*/)*+(?:\{|\[\s*\{|"[$\w]+"\s*:)')
_SCHEMA_KEYS = re.compile(
    r'json-schema\.org/|"(?:required|allOf|anyOf|oneOf)"\s*:\s*\[|"\$(?:ref|defs)"\s*:|"type"\s*:\s*"object"'
    r'|\A\s*\{\s*"(?:properties|patternProperties|additionalProperties|propertyNames|dependentRequired|not|if)"\s*:'
)
_JSON_REPORT = re.compile(
    r'\s*\{(?:[^{\[]*"(?:FeatureCollection"|runs"\s*:)|(?=[^{\[]*"edition"\s*:)[^{\[]*"status"\s*:)'
)
_TOML_KEYS = "|".join(("kind", "category", "include", *(str(each.alias) for each in Settings.model_fields.values())))
_TOML = re.compile(
    rf"""^[ \t]*(?:["']?(?:{_TOML_KEYS})["']?[ \t]*=[ \t]*["'\[\dtf]|(?:tool\.)?compliance\.[\w-]+ *="""
    r"|\[+(?:tool\.compliance|rules?|terms|tables)[].])",
    re.M,
)
# How the reports and plans start whose tables could be taken for a laboratory's.
_OTHER_REPORT = re.compile(
    r"<!doctype html|<\?xml[^>]*>\s*<testsuite|# compliance: |file,name,line,rule,|ファイル,名称,行,条件,"
    r"|Test plan for .* edition\)\r?\n|.* の試験計画\([\w-]+、版: ",
    re.I,
)
_NUMBER = r'"?[-+]?\d[\d.]*+(?:[eE][-+]?\d+)?"?'
_ROWS_OF_NUMBERS = re.compile(rf"(?:^[ \t]*+{_NUMBER}(?:[,; \t]++{_NUMBER})++[,; \t\r]*+\n){{3}}", re.M)
# Evidence that no reader takes as it is: a heading with a frequency and a level, and then figures.
_HEADED_FIGURES = re.compile(r"^(?=.{0,200}\([kMG]?Hz\))(?=.{0,200}\(dB).*+\n[-+.\deE]++[,;\t] *[-+]?\d", re.M)
_BEFORE_JSON = re.compile(r"(?:(?:#|<{7}).*\n)*+")  # a comment, or the mark of a merge conflict


def recognise(path: Path) -> Text | None:
    """Why a file is worth keeping. None for a report, a blank plan or any other file."""
    try:
        with open(path, "rb") as file:
            data = file.read(caps.EVIDENCE_BYTES)
    except OSError:
        return _UNKNOWN
    if data.startswith(b"PK\3\4"):
        return _recognise_workbook(data) if b"xl/" in data else None
    text = _decode_start(data)
    if not text.strip() or _OTHER_REPORT.match(text) or _JSON_REPORT.match(text):
        return None
    if _JSON.match(body := _BEFORE_JSON.sub("", text, count=1)):
        return _DECLARATION if looks_like_declaration(body) else _SCHEMA if _SCHEMA_KEYS.search(text) else None
    if _TOML.search(text):
        return _PACK_OR_SETTINGS
    if _ROWS_OF_NUMBERS.search(text) or _HEADED_FIGURES.search(text) or _is_read_as_evidence(data):
        return _EVIDENCE
    from compliance.readers.results import looks_like_results

    return _RESULTS if looks_like_results(data) else None


def _decode_start(data: bytes) -> str:
    try:
        return decode(data[:_START])
    except InputError:
        return data[:_START].replace(b"\0", b"").decode("utf-8-sig", "ignore")


def _recognise_workbook(data: bytes) -> Text | None:
    from compliance.reports.workbook import is_report

    if is_report(data):
        return None
    try:
        return _RESULTS if _holds_results(data) else _EVIDENCE if _is_read_as_evidence(data) else None
    except InputError:
        return _UNKNOWN


def _holds_results(data: bytes) -> bool:
    from compliance.readers.results import read_tables

    results = read_tables(data)
    return bool(results.errors or any(table.rows for table in results.tables))


def _is_read_as_evidence(data: bytes) -> bool:
    from compliance.readers.corrections import detect_corrections
    from compliance.readers.instruments import read_traces
    from compliance.readers.patterns import read_pattern

    readers: tuple[Callable[[bytes], object], ...] = (read_traces, detect_corrections, read_pattern)
    for read in readers:
        with suppress(InputError):
            if read(data):
                return True
    return False
