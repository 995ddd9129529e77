"""SARIF 2.1.0, for code scanning."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any
from urllib.parse import quote

from compliance.engine.report import DeclarationReport, Report
from compliance.engine.summary import Brief
from compliance.reports import common
from compliance.reports.common import Finding, Style
from compliance.text import Text

SEPARATOR = ",\n"

_OWN_RULES = {
    "invalid": Text(
        "The declaration, or a file that it names, cannot be read", "申告書又は参照先のファイルを読み込めません"
    ),
    "waiver": Text("A waiver has expired or is unused", "免除が失効しているか、使われていません"),
}


def part(declaration: DeclarationReport, style: Style) -> str:
    path = Path(declaration.file)
    uri = path.as_uri() if path.is_absolute() else quote(path.as_posix())
    results = (_result(finding, uri, style) for finding in common.findings(declaration, style))
    return SEPARATOR.join(json.dumps(result, ensure_ascii=False) for result in results)


def _result(finding: Finding, uri: str, style: Style) -> dict[str, Any]:
    text = f"{style.word(finding.label)}: " + "\n".join(common.in_full(finding, style))
    if "](" in text:  # would be a link, even in plain text (SARIF 3.11.6)
        text = text.replace("\\", "\\\\").replace("[", "\\[").replace("]", "\\]")
    region = {"startLine": finding.line or 1, "startColumn": finding.column or 1}
    result: dict[str, Any] = {
        "ruleId": finding.code,
        "level": "note" if finding.level == "notice" else finding.level,
        "message": {"text": text},
        "locations": [{"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}],
    }
    if found := finding.result:
        result["level"] = "error" if found.status == "fail" else result["level"]
        result["properties"] = {"status": found.status, "marginal": found.marginal}
        result["properties"] |= {k: asdict(v) for k in ("value", "limit", "margin") if (v := getattr(found, k))}
        if found.waiver:
            justification = common.plain(common.waived(found.waiver, style))
            result["suppressions"] = [{"kind": "inSource", "status": "accepted", "justification": justification}]
    return result


def frame(report: Report, briefs: Sequence[Brief], style: Style) -> tuple[str, str]:
    titles = {code: style.say(text) for code, text in _OWN_RULES.items()}
    helps: dict[str, dict[str, None]] = {code: {title: None} for code, title in titles.items()}
    for each in briefs:
        for code, (title, explanation) in each.cited_rules.items():
            titles[code] = title
            helps.setdefault(code, {})[f"{each.pack}: {explanation}"] = None
    rules = [
        {"id": code, "shortDescription": {"text": titles[code]}, "help": {"text": "\n".join(helps[code])}}
        for code in sorted(titles)
    ]
    run = {
        "tool": {"driver": {"name": "compliance", "version": report.provenance.version, "rules": rules}},
        "columnKind": "unicodeCodePoints",
        "properties": {key: asdict(getattr(report, key)) for key in ("decision_rule", "provenance")}
        | {"status": report.status},
        "results": [],
    }
    log = {"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run]}
    head, _, tail = json.dumps(log, ensure_ascii=False, indent=2).rpartition("[]")
    return f"{head}[\n", f"\n]{tail}\n"
