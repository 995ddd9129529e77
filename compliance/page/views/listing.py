"""The folder: every declaration with its verdict."""

import json
from collections.abc import Iterator
from contextlib import closing
from itertools import islice
from urllib.parse import quote

from flask import Blueprint, Response, render_template, stream_with_context

from compliance.engine.report import Amount
from compliance.page import listing
from compliance.page.workspace import language, workspace
from compliance.reports.phrases import margin

views = Blueprint("listing", __name__)

_FIRST_ROWS = 30  # more than a screen shows


@views.context_processor
def _helpers() -> dict[str, object]:
    return {"decibels": lambda value: margin(Amount(value, "dB")), "address_of": _address_of}


def _address_of(file: str) -> str:
    return "/edit?file=" + quote(file, errors="replace")


@views.get("/")
def page() -> str:
    rows = list(islice(listing.find(workspace(), workspace().checker(language())), _FIRST_ROWS))
    return render_template("listing.html", rows=rows, root=workspace().folder.root)


@views.get("/api/rows")
def rows() -> Response:
    """A line for each batch: its HTML, as a JSON string. Once a line cannot be sent, the checks stop."""
    batches = listing.follow(workspace(), workspace().checker(language(), findings_only=True))

    def lines() -> Iterator[str]:
        with closing(batches):
            for batch in batches:
                yield json.dumps(render_template("listing_rows.html", rows=batch)) + "\n"

    return Response(stream_with_context(lines()), mimetype="application/x-ndjson")
