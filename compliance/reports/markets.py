"""The screening for other markets, as text and as JSON."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from compliance.engine.results import amount
from compliance.kinds.markets.screening import Row, Screening
from compliance.quantities import Quantity
from compliance.reports.columns import aligned_rows, fitted
from compliance.reports.escaping import escape_ci_commands, log_path, plain
from compliance.reports.json import BRACKET
from compliance.reports.phrases import margin, shown
from compliance.reports.style import Style
from compliance.text import Text

_MEASURES = {
    "lower-edge": Text("Lower band edge", "占有帯域の下端"),
    "upper-edge": Text("Upper band edge", "占有帯域の上端"),
    "eirp": Text("EIRP", "EIRP"),
    "mean-eirp": Text("Mean EIRP", "平均EIRP"),
    "peak-eirp": Text("Peak EIRP", "尖頭EIRP"),
    "eirp-density": Text("EIRP density", "EIRP密度"),
    "power": Text("Antenna power", "空中線電力"),
    "peak-power": Text("Peak antenna power", "尖頭空中線電力"),
    "gain": Text("Antenna gain", "空中線利得"),
}
_NOT_COMPARED = Text("not compared", "比較なし")
_NOTICE = Text(
    "This is a screening from dated figures, and no verdict. A negative margin is beyond the limit. "
    "Rules change and have more conditions than these: read the text in force.",
    "過去の時点の数値による予備的な比較であり、判定ではありません。負のマージンは制限値を外れることを示します。"
    "規則は改正され、ほかの条件もあるため、現行の条文を確認してください。",
)


class Markets(NamedTuple):
    file: str
    name: str
    category: str
    notes: Sequence[Text]
    regions: Mapping[str, Screening]


def as_text(markets: Markets, style: Style) -> str:
    note = style.word("note").lower()
    lines = [f"{log_path(markets.file)}: {plain(markets.name)} ({markets.category})"]
    lines += [f"{note}: {plain(style.say(each))}" for each in markets.notes]
    for region in markets.regions.values():
        lines += ["", style.say(region.title), *(f"  {line}" for line in _block(region, style))]
    return fitted("\n".join([*lines, "", style.say(_NOTICE), ""]), style.width)


def _block(region: Screening, style: Style) -> Iterator[str]:
    header = [style.say(Text("Quantity", "項目")), *map(style.word, ("subject", "value", "limit", "margin"))]
    header.append(style.say(Text("Only for", "適用の範囲")) * any(row.only for row in region.rows))
    table = [header, *(_cells(row, style) for row in region.rows)]
    for lines in aligned_rows(table, {2, 3, 4}, style.width and style.width - 2, spare=(5, 1)):
        yield from lines
    for gap in dict.fromkeys(style.say(row.gap) for row in region.rows if row.gap):
        yield f"{style.say(_NOT_COMPARED)}: {gap}"
    yield from (f"{style.word('note').lower()}: {style.say(note)}" for note in region.notes)
    for source in dict.fromkeys(f"{row.source}, {style.say(row.as_of)}" for row in region.rows):
        yield f"{style.word('source').lower()}: {source}"


def _cells(row: Row, style: Style) -> list[str]:
    value, allowed = (each and amount(each) for each in (row.value, row.limit))
    limit = shown(allowed, value)
    bound = (
        Text(">= {limit}", "{limit} 以上", limit=limit)
        if row.is_minimum
        else Text("<= {limit}", "{limit} 以下", limit=limit)
    )
    return [
        style.say(_MEASURES[row.measure]),
        _said(row.subject, style) or "",
        shown(value, allowed),
        style.say(bound) if limit else "",
        margin(row.margin and amount(row.margin), style) or style.say(_NOT_COMPARED),
        _said(row.only, style) or "",
    ]


def _said(text: Text | None, style: Style) -> str | None:
    return style.say(text) if text else None


def _figure(quantity: Quantity | None) -> dict[str, Any] | None:
    found = quantity and amount(quantity)
    return {"value": found.value, "unit": found.unit} if found else None


def _entry(row: Row, style: Style) -> dict[str, Any]:
    return {
        "quantity": row.measure,
        "subject": _said(row.subject, style),
        "only_for": _said(row.only, style),
        "value": _figure(row.value),
        "bound": "at-least" if row.is_minimum else "at-most",
        "limit": _figure(row.limit),
        "margin": _figure(row.margin),
        "not_compared": _said(row.gap, style),
        "source": row.source,
        "as_of": style.say(row.as_of),
    }


def as_json(markets: Markets, style: Style) -> str:
    regions = [
        {
            "region": key,
            "title": style.say(region.title),
            "comparisons": [_entry(row, style) for row in region.rows],
            "notes": [style.say(note) for note in region.notes],
        }
        for key, region in markets.regions.items()
    ]
    about = {"format": 1, "file": markets.file, "name": markets.name, "category": markets.category}
    notes = [style.say(note) for note in markets.notes]
    text = json.dumps(
        {**about, "notice": style.say(_NOTICE), "notes": notes, "regions": regions}, indent=2, ensure_ascii=False
    )
    return escape_ci_commands(text, BRACKET) + "\n"
