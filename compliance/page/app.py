"""The Flask application: its guard, its views, and what every template may use."""

import mimetypes
import pkgutil
from importlib import import_module

from flask import Flask, Response, jsonify, make_response, render_template, request
from jinja2 import StrictUndefined
from pydantic import ValidationError
from werkzeug.exceptions import HTTPException

from compliance import caps
from compliance.errors import InputError, SetupError
from compliance.page import views
from compliance.page.guard import guard
from compliance.page.refusal import RefusalError
from compliance.page.workspace import Workspace, language
from compliance.reports.escaping import printable
from compliance.reports.style import WORDS
from compliance.text import Text, verbatim

# Windows takes these from its registry, where other programs change them. A browser runs no script of another type.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def create_app(workspace: Workspace, token: str, port: int) -> Flask:
    for suffix, media_type in _TYPES.items():
        mimetypes.add_type(media_type, suffix)
    app = Flask("compliance.page")
    app.config.update(MAX_CONTENT_LENGTH=4 * caps.DECLARATION_BYTES, LANGUAGE=workspace.setup.language)
    app.extensions["workspace"] = workspace
    app.jinja_options = {"undefined": StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.globals.update(t=_translate, say=_say, word=lambda key: _say(WORDS[key]), language=language)
    app.jinja_env.filters["printable"] = printable
    guard(app, token, port)
    for module in pkgutil.iter_modules(views.__path__):
        app.register_blueprint(import_module(f"{views.__name__}.{module.name}").views)
    app.register_error_handler(Exception, _explain)
    return app


def _say(text: Text) -> str:
    return text.render(language())


def _translate(en: str, ja: str, **values: object) -> str:
    return _say(Text(en, ja, **values))


def _refusal(error: Exception) -> RefusalError:
    match error:
        case RefusalError():
            return error
        case InputError():
            return RefusalError(error.text)
        case SetupError() | OSError():
            return RefusalError(verbatim(str(error)))
        case ValidationError() | HTTPException(code=400 | 415):
            return RefusalError(Text("The request is malformed.", "要求の形式が正しくありません。"))
        case HTTPException(code=413):
            return RefusalError(Text("This is too large.", "サイズが上限を超えています。"), 413)
        case HTTPException():
            return RefusalError(
                Text("The page has nothing like that.", "該当するものがありません。"), error.code or 400
            )
    fault = Text(
        "internal error, please report it: {fault}",
        "内部エラーです。ご報告ください: {fault}",
        fault=type(error).__name__,
    )
    return RefusalError(fault, 500)


def _explain(error: Exception) -> Response:
    """A page for a person, and JSON for the page's script."""
    refusal = _refusal(error)
    message = printable(_say(refusal.text))
    if request.path.startswith("/api/"):
        return make_response(jsonify(error=message), refusal.status)
    return make_response(render_template("refusal.html", message=message), refusal.status)
