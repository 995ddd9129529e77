"""Starting a declaration."""

from flask import Blueprint, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from compliance.page.choices import Group, groups
from compliance.page.refusal import RefusalError
from compliance.page.starting import start
from compliance.page.workspace import language, workspace
from compliance.text import Text

views = Blueprint("starting", __name__)


def _groups() -> list[Group]:
    checker = workspace().setup.checker
    return groups(checker.rulebook, checker.options.edition)


@views.get("/new")
def page() -> str:
    return render_template("starting.html", groups=_groups())


@views.post("/new")
def create() -> Response:
    offered = {choice.template: choice for group in _groups() for choice in group.choices}
    if not (choice := offered.get(request.form.get("template", ""))):
        raise RefusalError(Text("Choose what it is.", "種類を選択してください。"))
    name = " ".join(request.form.get("name", "").split()) or choice.title.render(language())
    file = start(workspace().folder, workspace().setup.checker.rulebook, choice.template, name)
    return redirect(url_for("editor.page", file=file), 303)
