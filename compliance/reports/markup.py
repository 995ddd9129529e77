"""HTML and SVG elements. Any string is escaped unless it came from `tag`."""

from html import escape

from compliance.reports.escaping import escape_ci_commands, printable


class Markup(str):
    __slots__ = ()


def _text(words: str) -> str:
    return escape_ci_commands(escape(printable(words)), "&#91;")


def tag(name: str, *children: str, **attributes: str | float) -> Markup:
    """Write `class_` for class and `text_anchor` for text-anchor. An empty attribute is left out."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{_text(value) if isinstance(value, str) else round(value, 1)}"'
        for key, value in attributes.items()
        if value != ""
    )
    content = "".join(child if isinstance(child, Markup) else _text(child) for child in children)
    return Markup(f"<{name}{written}>{content}</{name}>")
