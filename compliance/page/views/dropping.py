"""Dropping the laboratory's files on the editor."""

import posixpath

from flask import Blueprint, current_app, render_template, request
from pydantic import BaseModel

from compliance import caps
from compliance.base.facts import hertz
from compliance.page.dropping.proposal import Asked
from compliance.page.dropping.proposing import list_folders, propose
from compliance.page.dropping.storing import Drops, Offered
from compliance.page.edits import edited
from compliance.page.workspace import language, workspace
from compliance.run.draft.sorting import SETTINGS

views = Blueprint("dropping", __name__)
views.add_app_template_global(lambda: caps.EVIDENCE_BYTES, "most_file_bytes")


class _Offer(BaseModel):
    file: str
    files: list[Offered]


class _End(BaseModel):
    keeps_files: bool


def _drops() -> Drops:
    drops: Drops = current_app.extensions.setdefault("drops", Drops(workspace().folder))
    return drops


@views.post("/api/drops")
def begin() -> dict[str, object]:
    """The browser then sends each file that is awaited."""
    offer = _Offer.model_validate(request.get_json())
    workspace().folder.declaration(offer.file)
    key = _drops().begin(posixpath.dirname(offer.file), offer.files)
    return {"drop": key, "awaited": sorted(_drops()[key].awaited)}


@views.put("/api/drops/<key>/<int:index>")
def store(key: str, index: int) -> dict[str, object]:
    request.max_content_length = caps.EVIDENCE_BYTES
    _drops().store(key, index, request.get_data())
    return {}


@views.post("/api/drops/<key>/end")
def end(key: str) -> dict[str, object]:
    _drops().end(key, _End.model_validate(request.get_json()).keeps_files)
    return {}


@views.get("/api/folders")
def folders() -> dict[str, object]:
    return {"folders": list_folders(workspace().folder)}


@views.post("/api/proposal")
def proposal() -> dict[str, object]:
    """`text` is None while the person has something to decide."""
    asked = Asked.read()
    found = propose(asked, workspace().folder, _drops(), workspace().checker(language()))
    skipped = _drops()[asked.drop].skipped if asked.drop else []
    html = render_template(
        "dropping_proposal.html", proposal=found, asked=asked, skipped=skipped, settings=SETTINGS, hertz=hertz
    )
    return {
        "html": html,
        "text": None if found.open_points else edited(asked.text, found.edits) if found.edits else asked.text,
        "unplaced": [row.name for row in found.rows if row.is_unplaced],
        "opens": found.rows[0].opens if asked.drop and len(found.rows) == 1 else "",
    }
