"""SARIF 2.1.0, for code scanning."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any
from urllib.parse import quote

from compliance.base.catalogue import entry
from compliance.engine.report import DeclarationReport, Report
from compliance.engine.summary import Brief
from compliance.readers.files import digest
from compliance.reports import findings, phrases
from compliance.reports.catalogue import doubt_rows
from compliance.reports.escaping import plain
from compliance.reports.findings import Finding
from compliance.reports.paths import in_repository
from compliance.reports.style import Style
from compliance.text import Text

SEPARATOR = ",\n"

_LONGEST_DESCRIPTION = 1000  # GitHub shows 1,024 characters
_OWN_RULES = {
    "invalid": Text(
        "The declaration, or a file that it names, cannot be read", "申告書又は参照先のファイルを読み込めません"
    ),
    "outside": Text("Evidence lies outside the declaration's folder", "測定データが申告書のフォルダーの外にあります"),
    "waiver": Text("A waiver has expired, is unused or was not applied", "免除が失効しているか、適用されていません"),
}


def part(declaration: DeclarationReport, style: Style) -> str:
    path = Path(in_repository(declaration.file))
    uri = path.as_uri() if path.is_absolute() else quote(path.as_posix())
    results = []
    seen: Counter[str] = Counter()
    for finding in findings.findings(declaration, style, by_rule=True):
        # What the finding is about, and not its line or value. GitHub's uploader adds a fingerprint of its own.
        about = finding.result.key if finding.result else finding.warned.doubt.pointer if finding.warned else ""
        about = "\n".join([about, *findings.origin_of(finding)])
        fingerprint = digest(f"{uri}\n{finding.code}\n{about}".encode())[:16]
        seen[fingerprint] += 1
        prints = {"partialFingerprints": {"complianceFinding/v1": f"{fingerprint}:{seen[fingerprint]}"}}
        results.append(json.dumps(_result(finding, uri, style) | prints, ensure_ascii=False))
    return SEPARATOR.join(results)


def _message(text: str) -> dict[str, str]:
    if "](" in text:  # would be a link, even in plain text (SARIF 3.11.6)
        text = text.replace("\\", "\\\\").replace("[", "\\[").replace("]", "\\]")
    return {"text": text.replace("{", "{{").replace("}", "}}")}  # single ones are placeholders (3.11.5)


def _suppressions(justification: str) -> list[dict[str, str]]:
    return [{"kind": "inSource", "status": "accepted", "justification": plain(justification)}]


def _result(finding: Finding, uri: str, style: Style) -> dict[str, Any]:
    label = style.word(finding.label)
    if finding.result and finding.result.waiver:
        label = phrases.verdict(finding.result, style)
    text = f"{label}: " + "\n".join(findings.in_full(finding, style))
    region = {"startLine": finding.line or 1, "startColumn": finding.column or 1}
    result: dict[str, Any] = {
        "ruleId": finding.code,
        "level": "note" if finding.level == "notice" else finding.level,
        "message": _message(text),
        "locations": [{"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}],
    }
    if found := finding.result:
        result["properties"] = {"status": found.status, "marginal": found.marginal}
        result["properties"] |= {k: asdict(v) for k in ("value", "limit", "margin") if (v := getattr(found, k))}
        if found.mode:
            result["properties"]["mode"] = plain(found.mode)
        if found.doubts:
            result["properties"]["doubts"] = list(dict.fromkeys(doubt.code for doubt in found.doubts))
        if found.waiver:
            result["suppressions"] = _suppressions(phrases.waived(found.waiver, style))
    if finding.warned:
        doubt, results = finding.warned
        result["properties"] = {"rules": list(dict.fromkeys(each.rule for each in results))}
        if doubt.answer:
            result["suppressions"] = _suppressions(doubt.answer)
    if "suppressions" in result:  # GitHub ignores them, so the level and the message say it too
        result["level"] = "note"
    return result


def frame(report: Report, briefs: Sequence[Brief], style: Style) -> tuple[str, str]:
    titles = {code: style.say(text) for code, text in _OWN_RULES.items()}
    helps: dict[str, dict[str, None]] = {code: {title: None} for code, title in titles.items()}
    for each in briefs:
        for code, (title, explanation) in each.cited_rules.items():
            titles[code] = title
            helps.setdefault(code, {})[f"{each.pack}: {explanation}"] = None
    for check in map(entry, {code for each in briefs for code in each.warnings}):
        titles[check.code] = style.say(check.when)
        helps[check.code] = dict.fromkeys(f"{label}: {text}" for label, text in doubt_rows(check, style))
    unchecked = [
        {
            "level": "note",
            "message": _message("\n".join(map(plain, findings.unchecked_list(*each, style)))),
        }
        for each in findings.unchecked(briefs, style).items()
    ]
    rules = [
        {
            "id": code,
            "shortDescription": _message(titles[code]),
            "fullDescription": _message(" ".join(helps[code])[:_LONGEST_DESCRIPTION]),
            "help": _message("\n".join(helps[code])),
        }
        for code in sorted(titles)
    ]
    run = {
        "tool": {"driver": {"name": "compliance", "version": report.provenance.version, "rules": rules}},
        "invocations": [{"executionSuccessful": True, "toolExecutionNotifications": unchecked}],
        "columnKind": "unicodeCodePoints",
        "properties": {key: asdict(getattr(report, key)) for key in ("decision_rule", "provenance")}
        | {"status": report.status},
        "results": [],
    }
    log = {"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run]}
    head, _, tail = json.dumps(log, ensure_ascii=False, indent=2).rpartition("[]")
    return f"{head}[\n", f"\n]{tail}\n"
