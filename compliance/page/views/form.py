"""The form of the open declaration, and rows pasted into one of its tables."""

from typing import Any

from flask import Blueprint, render_template
from pydantic import NonNegativeInt

from compliance.errors import InputError
from compliance.page.edits import parse
from compliance.page.form.layout import Layout
from compliance.page.form.paste import names_of_other_modes, pasted
from compliance.page.form.sections import form_of
from compliance.page.posted import Posted
from compliance.page.refusal import RefusalError
from compliance.page.workspace import language, workspace
from compliance.text import Text

views = Blueprint("form", __name__)


class _Shown(Posted):
    asked: tuple[str, ...] = ()
    mode: int = 0
    as_text: bool = False


class _Paste(_Shown):
    table: str
    row: NonNegativeInt
    column: NonNegativeInt
    cells: str


@views.post("/api/form")
def form() -> bytes:
    posted = _Shown.read()
    try:
        drawn = form_of(parse(posted.text), workspace().setup.checker.rulebook, Layout(posted.asked), posted.mode)
    except InputError as error:
        html = render_template("form_text.html", error=error)
    else:
        html = render_template("form_text.html" if posted.as_text else "form.html", form=drawn, error=None)
    return html.encode(errors="backslashreplace")  # JSON can hold half of a surrogate pair


@views.post("/api/form/paste")
def paste() -> dict[str, Any]:
    posted = _Paste.read()
    value, layout = parse(posted.text), Layout(posted.asked)
    form_of(value, workspace().setup.checker.rulebook, layout, posted.mode)
    if posted.table not in layout.tables:
        raise RefusalError(Text("That table is no longer there.", "その表は見つかりません。"))
    others = names_of_other_modes(value, posted.table)
    edits, notes = pasted(layout.tables[posted.table], posted.cells, posted.row, posted.column, others)
    return {"edits": [edit.model_dump() for edit in edits], "note": " ".join(note.render(language()) for note in notes)}
