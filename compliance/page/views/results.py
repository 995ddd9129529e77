"""The results of the open declaration, as lines of JSON: progress, then the verdict, then the drawings."""

import json
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from flask import Blueprint, Response, current_app, render_template, send_file, stream_with_context
from flask.blueprints import BlueprintSetupState

from compliance.engine.report import DeclarationReport
from compliance.engine.summary import brief
from compliance.errors import SetupError
from compliance.page import margins, marks
from compliance.page.checking import Check, Tabs, Working
from compliance.page.folder import encode
from compliance.page.posted import Posted
from compliance.page.sentences import Sentences
from compliance.page.workspace import language, style, workspace
from compliance.reports import findings, phrases, plots, product
from compliance.reports.html.figures import figures_of, product_figures
from compliance.reports.style import Style

views = Blueprint("results", __name__)

_MODES_ABREAST = 4
_WORKING = '<table class="exhibit working'  # such tables are folded away


class _Asked(Posted):
    tab: str = ""
    serial: int = 0


@views.record
def _keep_tabs(state: BlueprintSetupState) -> None:
    state.app.extensions["tabs"] = Tabs()


@views.get("/plots.css")
def stylesheet() -> Response:
    return send_file(plots.STYLESHEET, "text/css")


@views.post("/api/check")
def results() -> Response:
    asked, space, words = _Asked.read(), workspace(), style()
    space.folder.declaration(asked.file)  # a refusal must come before the first line
    encode(asked.text)
    check = Check(space, space.checker(language(), drawings=True), asked.file, asked.text)
    current_app.extensions["tabs"].start(asked.tab, asked.serial, check)
    lines = (json.dumps(message) + "\n" for message in _messages(check, words))
    return Response(stream_with_context(lines), mimetype="application/x-ndjson")


def _messages(check: Check, words: Style) -> Iterator[dict[str, Any]]:
    with closing(check.steps()) as steps:
        try:
            for step in steps:
                if isinstance(step, Working):
                    yield {"progress": step.share}
                    continue
                yield _verdict(step.report, words)
                if step.is_drawn:
                    yield {"drawings": _drawings(step.report, words)}
        except SetupError as error:
            yield {"error": str(error)}


def _verdict(report: DeclarationReport, words: Style) -> dict[str, Any]:
    found = [each for each in findings.findings(report, words) if each.label != "invalid"]
    sentences = Sentences(report, workspace().setup.checker.rulebook, words.language)
    values = {
        "report": report,
        "brief": brief(report, words.language, words.fail_marginal),
        "groups": findings.grouped(found),
        "matrices": product.matrices(report, words, _MODES_ABREAST),
        "style": words,
        "prose": sentences.plain,
        "place": sentences.place,
    }
    helpers = {"margins": margins, "marks": marks, "phrases": phrases, "findings": findings, "product": product}
    return {
        "status": report.status,
        "marks": [mark._asdict() for mark in marks.marks(report, found, sentences.plain)],
        **{part: render_template(f"results_{part}.html", **values, **helpers) for part in ("verdict", "body", "notes")},
    }


def _drawings(report: DeclarationReport, words: Style) -> str:
    figures = (product_figures if report.modes else figures_of)(report.results, words)
    drawn, tables = ([each for each in figures if (_WORKING in each) == is_working] for is_working in (False, True))
    return render_template("results_drawings.html", drawn=drawn, tables=tables)
