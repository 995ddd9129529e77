"""The named channel offsets, for `compliance presets`."""

from compliance.base.channel_offsets import named_offsets
from compliance.base.facts import db
from compliance.reports.columns import indented
from compliance.reports.style import Style
from compliance.text import Text


def offset_list(style: Style) -> str:
    rows = [
        (name, str(db(offset.value)), style.say(offset.title) if offset.title else "", offset.source or "")
        for name, offset in named_offsets().items()
    ]
    title = style.say(Text("Channel offsets", "送信帯域オフセット"))
    return "\n".join([title, *indented(rows, style.width, {1}, headed=False), ""])
