"""What changed between two JSON reports: verdicts, margins, doubts, omissions and the edition."""

import codecs
from collections import Counter
from collections.abc import Iterator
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
from compliance.reports.paths import portable


class _Doubt(BaseModel):
    code: str
    blocks: bool
    message: str
    pointer: str
    answer: str | None = None


class _Details(BaseModel):
    omitted_from: Amount | None = None
    omitted_to: Amount | None = None


class _Result(BaseModel):
    rule: str
    status: Status
    subject: str | None = None
    key: str | None = None
    mode: str | None = None
    margin: Amount | None = None
    details: _Details = _Details()
    doubts: list[_Doubt] | None = None  # None in a report of a release without doubts


_Keyed = dict[tuple[str, str, int], _Result]


class _Mode(BaseModel):
    name: str
    status: Status


class _Declaration(BaseModel):
    file: str
    status: Status
    results: list[_Result]
    modes: list[_Mode] = []


class _Report(BaseModel):
    """The part of a report that is compared. Other keys, of any release, are passed over."""

    format: Literal[1]
    edition: str
    declarations: list[_Declaration]


class Change(NamedTuple):
    """A changed verdict or margin. With no `rule`, of a whole declaration or `mode`. A missing status is None."""

    file: str
    rule: str | None
    subject: str | None
    old_status: Status | None
    new_status: Status | None
    old_margin: Amount | None = None
    new_margin: Amount | None = None
    mode: str | None = None

    @property
    def is_worse(self) -> bool:
        passing = STATUSES.index("pass")
        return STATUSES.index(self.new_status or "pass") > max(STATUSES.index(self.old_status or "pass"), passing)


class NewDoubt(NamedTuple):
    """A doubt that the old report did not have, listed once with all the rules on which it is new."""

    file: str
    code: str
    blocks: bool
    message: str
    pointer: str
    answer: str | None
    rules: list[str]


class NewOmission(NamedTuple):
    """A result that leaves unmeasured what it did not before. The range is that of all its omissions."""

    file: str
    rule: str
    subject: str | None
    omitted_from: Amount
    omitted_to: Amount


class Difference(NamedTuple):
    old_edition: str
    new_edition: str
    changes: list[Change]  # verdicts that differ, and margins that shrank
    new_doubts: list[NewDoubt]
    new_omissions: list[NewOmission]


def _read(path: Path) -> _Report:
    try:
        data = read_bytes(path, caps.REPORT_BYTES)
        return _Report.model_validate_json(decode(data))
    except InputError as error:
        raise SetupError(str(error.within(str(path)))) from None
    except ValidationError as error:
        first = error.errors()[0]
        cause = f"{pointer_to(first['loc'])} {first['msg']}".strip()
        if data.startswith(codecs.BOM_UTF16_LE):
            cause += "; PowerShell's > can garble a report, so write it with --output"
        raise SetupError(f"{path}: not a report from `compliance check --format json`: {cause}") from None


def _keyed(declaration: _Declaration | None) -> _Keyed:
    seen: Counter[tuple[str, str]] = Counter()
    keyed = {}
    for result in declaration.results if declaration else ():
        name = result.rule, result.key or result.subject or ""
        seen[name] += 1
        keyed[*name, seen[name]] = result
    return keyed


def compare(old_path: Path, new_path: Path) -> Difference:
    reports = _read(old_path), _read(new_path)
    old, new = ({portable(each.file): each for each in report.declarations} for report in reports)
    if len(old) == len(new) == 1:  # two versions of one declaration, whatever they are called
        old = dict(zip(new, old.values(), strict=True))
    found = Difference(reports[0].edition, reports[1].edition, [], [], [])
    for file in new | old:
        before, after = old.get(file), new.get(file)
        statuses = before.status if before else None, after.status if after else None
        if statuses[0] != statuses[1]:
            found.changes.append(Change(file, None, None, *statuses))
        was, now = _keyed(before), _keyed(after)
        if before and after and was and now:
            modes = _mode_changes(file, before, after)
            whole = {each.mode for each in modes if not (each.old_status and each.new_status)}
            # A mode that came or went is one change. Of its results, only new findings are listed.
            results = (each for each in _result_changes(file, was, now) if each.mode not in whole or each.is_worse)
            found.changes.extend([*modes, *results])
            found.new_omissions.extend(_new_omissions(file, was, now))
        found.new_doubts.extend(_new_doubts(file, was, now))
    return found


def _mode_changes(file: str, before: _Declaration, after: _Declaration) -> list[Change]:
    old, new = ({mode.name: mode.status for mode in each.modes} for each in (before, after))
    changed = (name for name in old | new if old.get(name) != new.get(name))
    return [Change(file, None, None, old.get(name), new.get(name), mode=name) for name in changed]


def _result_changes(file: str, old: _Keyed, new: _Keyed) -> list[Change]:
    found = []
    for key, named in (old | new).items():
        before, after = old.get(key), new.get(key)
        statuses = before.status if before else None, after.status if after else None
        was, now = before.margin if before else None, after.margin if after else None
        shrank = was and now and was.unit == now.unit and now.value < was.value - DECIBEL_TOLERANCE
        if statuses[0] != statuses[1] or shrank:
            found.append(Change(file, named.rule, named.subject, *statuses, was, now, named.mode))
    return found


def _new_doubts(file: str, old: _Keyed, new: _Keyed) -> list[NewDoubt]:
    rules: dict[tuple[str, bool, str, str, str | None], dict[str, None]] = {}
    for key, result in new.items():
        for each in _not_raised_before(old.get(key), result.doubts or []):
            rules.setdefault((each.code, each.blocks, each.message, each.pointer, each.answer), {})[result.rule] = None
    return [NewDoubt(file, *doubt, list(named)) for doubt, named in rules.items()]


def _not_raised_before(before: _Result | None, doubts: list[_Doubt]) -> list[_Doubt]:
    """Doubts are matched by code: a message changes with the language, and a pointer with the order of a list.

    One that has lost its answer is new again.
    """
    if before is None:
        return doubts
    if before.doubts is None:  # it does not say why it was incomplete, so no block is known to be new
        return [doubt for doubt in doubts if not (doubt.blocks and before.status == "incomplete")]
    unmatched, fresh = list(before.doubts), []
    unmoved = {(doubt.code, doubt.pointer) for doubt in unmatched}
    for doubt in sorted(doubts, key=lambda each: (each.code, each.pointer) not in unmoved):
        alike = [each for each in unmatched if (each.code, each.blocks) == (doubt.code, doubt.blocks)]
        if known := [each for each in alike if doubt.answer or not each.answer]:
            unmatched.remove(known[0])
        else:
            fresh.append(doubt)
    return fresh


def _new_omissions(file: str, old: _Keyed, new: _Keyed) -> Iterator[NewOmission]:
    for key, result in new.items():
        low, high = result.details.omitted_from, result.details.omitted_to
        if low and high:
            was = old[key].details if key in old else _Details()
            start, end = was.omitted_from, was.omitted_to
            if not (start and end and start.value <= low.value and high.value <= end.value):
                yield NewOmission(file, result.rule, result.subject, low, high)
