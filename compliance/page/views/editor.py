"""Opening, editing and saving one declaration."""

from flask import Blueprint, render_template, request

from compliance.page.edits import Edit, edited
from compliance.page.posted import Posted
from compliance.page.workspace import workspace

views = Blueprint("editor", __name__)


class _Edits(Posted):
    edits: list[Edit]


class _Save(Posted):
    version: str | None


@views.get("/edit")
def page() -> str:
    folder, name = workspace().folder, request.args["file"]
    opened = {"file": name, "path": str(folder.path(name)), **folder.read(name)._asdict()}
    return render_template("editor.html", opened=opened)


@views.get("/api/stored")
def stored() -> dict[str, str]:
    return workspace().folder.read(request.args["file"])._asdict()


@views.post("/api/edit")
def edit() -> dict[str, str]:
    posted = _Edits.read()
    return {"text": edited(posted.text, posted.edits)}


@views.post("/api/save")
def save() -> dict[str, str]:
    posted = _Save.read()
    return workspace().folder.save(posted.file, posted.text, posted.version)._asdict()
