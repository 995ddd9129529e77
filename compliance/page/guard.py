"""Lets in only the browser that was given the printed address.

Any site that a person visits can send requests to a local port, and so can other users of the machine. The token keeps
out both. `Host` is checked against DNS rebinding, and `Origin` against pages on other local ports, which share cookies.
"""

import secrets
from urllib.parse import quote, urlencode

from flask import Flask, redirect, request
from werkzeug.wrappers import Response

from compliance.page.refusal import RefusalError
from compliance.text import Text

HOST = "127.0.0.1"

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_FORBIDDEN = Text(
    "Open the address that was shown when the page was started.", "起動時に表示されたアドレスを開いてください。"
)


def guard(app: Flask, token: str, port: int) -> None:
    hosts = {f"{HOST}:{port}", f"localhost:{port}", *((HOST, "localhost") if port == 80 else ())}
    cookie = f"compliance-{port}"  # two servers must not replace each other's

    def is_token(given: str) -> bool:
        return secrets.compare_digest(given.encode(errors="replace"), token.encode())

    @app.before_request
    def admit() -> Response | None:
        host = request.headers.get("Host", "")
        if host not in hosts or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
            raise RefusalError(_FORBIDDEN, 403)
        if is_token(request.args.get("token", "")):
            is_browser = request.method == "GET" and request.headers.get("Sec-Fetch-Mode") == "navigate"
            return _without_token() if is_browser else None
        if not is_token(request.cookies.get(cookie, "")):
            raise RefusalError(_FORBIDDEN, 403)
        return None

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        if is_token(request.args.get("token", "")):
            response.set_cookie(cookie, token, httponly=True, samesite="Lax")
        return response


def _without_token() -> Response:
    """The cookie takes over, so that the token stays out of bookmarks and screenshots."""
    rest = urlencode([(key, value) for key, value in request.args.items(multi=True) if key != "token"])
    return redirect("/" + quote(request.path.lstrip("/")) + (f"?{rest}" if rest else ""))
