"""The test plan, the report and the results of the open declaration, as `plan` and `check` write them."""

from pathlib import PurePosixPath
from typing import Literal, NamedTuple

from compliance import caps
from compliance.engine.checker import Checker
from compliance.engine.planning import plan_for
from compliance.engine.report import DeclarationReport
from compliance.engine.summary import brief, summarise
from compliance.errors import InputError
from compliance.kinds import load_kind
from compliance.page.edits import is_same
from compliance.page.folder import Folder, encode
from compliance.page.refusal import RefusalError
from compliance.page.workspace import Workspace
from compliance.readers.decoding import decode
from compliance.readers.files import read_bytes
from compliance.reports import render
from compliance.reports.plans import plan_of
from compliance.reports.style import Style
from compliance.text import Language, Text

What = Literal["plan", "html", "xlsx", "csv", "json", "geojson"]

_RESULTS = Text("results", "判定結果")
_NAMES = {"plan": Text("plan", "試験計画"), "html": Text("report", "報告書"), "geojson": Text("map", "地図")}
_UNSAVED = Text(" (not saved)", "(未保存)")


class Download(NamedTuple):
    name: str
    data: bytes


def download(
    workspace: Workspace, language: Language, file: str, text: str, what: What, ports: int | None = None
) -> Download:
    """An unsaved text is named as such, so that its digest is not taken for that of the file."""
    saved = _saved_bytes(workspace.folder, file, text)
    mark = _UNSAVED.render(language) if saved is None else ""
    checker = workspace.checker(language, drawings=what in ("html", "geojson"))
    source = file + mark, saved or encode(text), str(workspace.folder.declaration(file).parent)
    if what == "plan":
        data = _plan(checker, *source, ports)
    else:
        declaration = _valid(checker.check_bytes(*source))
        if what == "geojson":
            _require_map(declaration)
        briefs = [brief(declaration, language, checker.options.fail_marginal)]
        report = summarise(briefs, checker.options, checker.rulebook.added, [])
        report.declarations = [declaration]
        data = render(report, "xlsx") if what == "xlsx" else render(report, what).encode()
    title = _NAMES.get(what, _RESULTS).render(language)
    return Download(f"{PurePosixPath(file).stem} {title}{mark}.{'xlsx' if what == 'plan' else what}", data)


def _saved_bytes(folder: Folder, file: str, text: str) -> bytes | None:
    """The file's own bytes, in its own encoding, if the text is what it holds."""
    try:
        data = read_bytes(folder.declaration(file), caps.DECLARATION_BYTES)
        return data if is_same(decode(data), text.replace("\r\n", "\n")) else None
    except InputError:
        return None


def _valid(declaration: DeclarationReport) -> DeclarationReport:
    if declaration.errors:
        cause = Text(
            "There is nothing to download until the errors in the declaration are mended. The first is: {error}",
            "申告内容にエラーがあるため、ダウンロードできません。最初のエラー: {error}",
            error=declaration.errors[0].message,
        )
        raise RefusalError(cause)
    return declaration


def _plan(checker: Checker, name: str, data: bytes, folder: str, ports: int | None) -> bytes:
    from compliance.reports.plan_workbook import as_workbook

    plan = plan_for(checker, name, data, folder, ports)
    kind = _valid(plan.report).kind or ""
    if kind != "product" and not load_kind(kind).load_planners():
        cause = Text(
            "This is judged by calculation, so it has no test plan. Download its report instead.",
            "計算で判定する種類のため、試験計画はありません。報告書をダウンロードしてください。",
        )
        raise RefusalError(cause)
    return as_workbook(plan, Style(checker.options.language))


def _require_map(declaration: DeclarationReport) -> None:
    plan = plan_of(declaration.results)
    if not (plan and plan.features):
        raise RefusalError(Text("These results have no map.", "この判定結果には地図がありません。"))
    if not plan.origin:
        cause = Text(
            "A map needs the location. Enter its latitude and longitude.",
            "地図の作成には設置場所が必要です。緯度と経度を入力してください。",
        )
        raise RefusalError(cause)
