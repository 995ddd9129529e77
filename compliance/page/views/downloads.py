"""Downloading the plan, the report and the results, and opening the report to print."""

import re
from importlib.resources import files
from typing import Annotated
from urllib.parse import quote

from flask import Blueprint, Response, request
from pydantic import Field

from compliance.page.downloads import What, download
from compliance.page.posted import Posted
from compliance.page.workspace import language, workspace

views = Blueprint("downloads", __name__)

# The report's own policy and inline styles. The page's policy, which forbids inline styles, stands in their place.
_OWN_STYLES = re.compile(
    rb'<meta http-equiv="Content-Security-Policy"[^>]*>\n(<title>.*?</title>)\n<style>.*?</style>', re.DOTALL
)


class _Wanted(Posted):
    what: What
    ports: Annotated[int, Field(ge=1, le=64)] | None = None


@views.post("/api/download")
def as_file() -> Response:
    wanted = _Wanted.read()
    name, data = download(workspace(), language(), wanted.file, wanted.text, wanted.what, wanted.ports)
    disposition = f"attachment; filename*=UTF-8''{quote(name, safe='', errors='replace')}"
    return Response(data, mimetype="application/octet-stream", headers={"Content-Disposition": disposition})


@views.post("/report")
def to_print() -> Response:
    """Posted by a form, since only a form can open its answer in a new tab."""
    request.max_form_memory_size = request.max_content_length
    report = download(workspace(), language(), request.form["file"], request.form["text"], "html")
    linked = _OWN_STYLES.sub(rb'\1<link rel="stylesheet" href="/printed.css">', report.data, count=1)
    return Response(linked, mimetype="text/html")


@views.get("/printed.css")
def printed_styles() -> Response:
    return Response(files("compliance.reports.html").joinpath("report.css").read_bytes(), mimetype="text/css")
