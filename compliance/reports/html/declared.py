"""What was declared: the particulars of the test, the equipment, the instruments and the traces."""

from collections.abc import Iterable, Sequence
from dataclasses import astuple

from compliance.base.figures import Cell, Description, Table
from compliance.engine.report import Filing, ModeReport
from compliance.reports import product
from compliance.reports.html.elements import Prose, grid
from compliance.reports.markup import Markup, tag
from compliance.reports.style import Style
from compliance.text import Text

_MODEL, _SERIAL = Text("Model", "型式又は名称"), Text("Serial number", "製造番号")
_MANY_COLUMNS = 9
_EQUIPMENT = Text("Equipment as declared", "申告された設備")


def filing(filed: Filing | None, style: Style) -> list[Markup]:
    return _particulars(product.filed(filed, style), "particulars filing")


def equipment(description: Description | None, prose: Prose, style: Style) -> list[Markup]:
    if description is None:
        return []
    pairs = ((prose(style.say(name)), style.say(words)) for name, words in description.particulars)
    blocks = _particulars(pairs, "particulars") + [_listed(table, style) for table in description.lists]
    return [tag("h3", style.say(_EQUIPMENT)), *blocks] if blocks else []


def equipment_by_mode(modes: Sequence[ModeReport], prose: Prose, style: Style) -> list[Markup]:
    """What several modes have in common is given once, under all their names."""
    owners: dict[tuple[str, str], list[str]] = {}
    tables: dict[Markup, list[str]] = {}
    for name, description in ((mode.name, mode.description) for mode in modes if mode.description):
        for key, words in description.particulars:
            owners.setdefault((style.say(key), style.say(words)), []).append(name)
        for table in (each for each in description.lists if len(each.columns) > 1):  # a bare plan is in the ratings
            tables.setdefault(_listed(table, style), []).append(name)
        if description.traces:
            tables.setdefault(_listed(description.traces, style, "listed traces"), []).append(name)
    keys = list(dict.fromkeys(key for key, _ in owners))
    rows = [
        (prose(key), words, ", ".join(owners[key, words]))
        for key, words in sorted(owners, key=lambda pair: keys.index(pair[0]))
    ]
    blocks = [
        tag("h3", style.say(_EQUIPMENT)),
        grid([style.word(key) for key in ("name", "value", "mode")], rows, set(), "listed"),
    ]
    for listed, names in tables.items():
        blocks += [tag("p", tag("b", ", ".join(names)), class_="lead owners"), listed]
    return blocks


def instruments(filed: Filing | None, style: Style) -> list[Markup]:
    if filed is None or not filed.instruments:
        return []
    columns = [Text("Name", "名称"), _MODEL, _SERIAL, Text("Calibrated", "校正日"), Text("Due", "校正の有効期限")]
    table = Table(Text("Instruments", "使用測定器"), columns, [astuple(each) for each in filed.instruments])
    return [tag("h3", style.say(table.title)), _listed(table, style)]


def traces(description: Description | None, style: Style) -> list[Markup]:
    table = description.traces if description else None
    return [tag("h3", style.say(table.title)), _listed(table, style, "listed traces")] if table else []


def _particulars(pairs: Iterable[tuple[str, str]], class_: str) -> list[Markup]:
    items = [tag("div", tag("dt", name), tag("dd", words)) for name, words in pairs]
    return [tag("dl", *items, class_=class_)] if items else []


def _listed(table: Table, style: Style, class_: str = "listed") -> Markup:
    def words(cell: Cell) -> str:
        return style.say(cell) if isinstance(cell, Text) else "" if cell is None else str(cell)

    class_ += " dense" * (class_ == "listed" and len(table.columns) > _MANY_COLUMNS)
    numbers = {index for index, cell in enumerate(table.rows[0]) if isinstance(cell, int)}
    return grid(list(map(words, table.columns)), [list(map(words, row)) for row in table.rows], numbers, class_)
