"""What changed between two JSON reports: verdicts that differ, and margins that shrank."""

import json
from collections import Counter
from pathlib import Path
from typing import Literal, NamedTuple

from pydantic import BaseModel, ValidationError

from compliance import caps
from compliance.engine.report import STATUSES, Amount, Status
from compliance.errors import InputError, SetupError
from compliance.quantities.quantity import DECIBEL_TOLERANCE
from compliance.readers.decoding import decode
from compliance.readers.files import read_bytes
from compliance.readers.json_document import pointer_to
from compliance.reports.common import Style, log_path, margin, plain
from compliance.text import Text


class _Result(BaseModel):
    rule: str
    status: Status
    subject: str | None = None
    key: str | None = None
    margin: Amount | None = None


class _Declaration(BaseModel):
    file: str
    status: Status
    results: list[_Result]


class _Report(BaseModel):
    """The part of a report that is compared. Other keys, of any release, are passed over."""

    format: Literal[1]
    edition: str
    declarations: list[_Declaration]


class Change(NamedTuple):
    """With no `rule`, of a whole declaration. A status is None where the other report has no such thing."""

    file: str
    rule: str | None
    subject: str | None
    old_status: Status | None
    new_status: Status | None
    old_margin: Amount | None = None
    new_margin: Amount | None = None

    @property
    def is_worse(self) -> bool:
        passing = STATUSES.index("pass")
        return STATUSES.index(self.new_status or "pass") > max(STATUSES.index(self.old_status or "pass"), passing)


def _read(path: Path) -> _Report:
    try:
        return _Report.model_validate_json(decode(read_bytes(path, caps.REPORT_BYTES)))
    except InputError as error:
        raise SetupError(str(error.within(str(path)))) from None
    except ValidationError as error:
        first = error.errors()[0]
        cause = f"{pointer_to(first['loc'])} {first['msg']}".strip()
        raise SetupError(f"{path}: not a report from `compliance check --format json`: {cause}") from None


def _keyed(declaration: _Declaration) -> dict[tuple[str, str, int], _Result]:
    seen: Counter[tuple[str, str]] = Counter()
    keyed = {}
    for result in declaration.results:
        name = result.rule, result.key or result.subject or ""
        seen[name] += 1
        keyed[*name, seen[name]] = result
    return keyed


def changes(old_path: Path, new_path: Path) -> list[Change]:
    old, new = ({each.file: each for each in _read(path).declarations} for path in (old_path, new_path))
    if len(old) == len(new) == 1:  # two versions of one declaration, whatever they are called
        old = dict(zip(new, old.values(), strict=True))
    found = []
    for file in new | old:
        before, after = old.get(file), new.get(file)
        if not (before and after and before.status == after.status):
            found.append(Change(file, None, None, before.status if before else None, after.status if after else None))
        if before and after and before.results and after.results:
            found += _result_changes(file, _keyed(before), _keyed(after))
    return found


def _result_changes(
    file: str, old: dict[tuple[str, str, int], _Result], new: dict[tuple[str, str, int], _Result]
) -> list[Change]:
    found = []
    for key, named in (old | new).items():
        before, after = old.get(key), new.get(key)
        statuses = before.status if before else None, after.status if after else None
        was, now = before.margin if before else None, after.margin if after else None
        shrank = was and now and was.unit == now.unit and now.value < was.value - DECIBEL_TOLERANCE
        if statuses[0] != statuses[1] or shrank:
            found.append(Change(file, named.rule, named.subject, *statuses, was, now))
    return found


def as_json(found: list[Change]) -> str:
    entries = [change._asdict() | {"worse": change.is_worse} for change in found]
    text = json.dumps({"format": 1, "changes": entries}, indent=2, default=lambda a: {"value": a.value, "unit": a.unit})
    return text + "\n"


def as_text(found: list[Change], style: Style) -> str:
    def state(status: Status | None, amount: Amount | None) -> str:
        return f"{style.word(status)} {margin(amount)}".strip() if status else style.say(Text("absent", "なし"))

    lines = []
    for change in found:
        what = "".join(f" {plain(part)}" for part in (change.rule, change.subject) if part)
        before, after = (state(change.old_status, change.old_margin), state(change.new_status, change.new_margin))
        lines.append(f"{log_path(change.file)}{what}: {plain(before)} -> {plain(after)}")
    verdicts = sum(change.old_status != change.new_status for change in found)
    summary = Text(
        "{verdicts} verdict(s) changed, {worse} for the worse; {shrank} other margin(s) shrank",
        "判定の変化 {verdicts} 件(うち悪化 {worse} 件)、その他のマージンの減少 {shrank} 件",
        verdicts=verdicts,
        worse=sum(change.is_worse for change in found),
        shrank=len(found) - verdicts,
    )
    return "\n".join([*lines, style.say(summary)]) + "\n"
