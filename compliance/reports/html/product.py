"""The tables of a product, to be read beside its laboratory's report."""

from collections.abc import Mapping, Sequence
from itertools import groupby, takewhile

from compliance.base.catalogue import entry
from compliance.engine.report import Amount, DeclarationReport, Doubt, Result
from compliance.engine.tabulation import number
from compliance.engine.warnings import Warned, warnings_of
from compliance.reports import findings, phrases, product
from compliance.reports.html.elements import Prose, badge, grid, table_row
from compliance.reports.markup import Markup, tag
from compliance.reports.product import ItemTable, row_of
from compliance.reports.style import Style
from compliance.text import Text

_ITEMS = Text("Results by test item", "試験項目別の結果")
_NUMBERS = ("channel", "voltage", "frequency", "rated", "measured", "value", "limit", "margin")
_LABELS = ("mode", "channel", "voltage")  # pale where they repeat the row above


def opening(declaration: DeclarationReport, style: Style) -> list[Markup]:
    """The rating lines and the matrix."""
    header, *lines = product.ratings(declaration, style)
    pairs = zip(declaration.modes, lines, strict=True)
    rows = [[tag("b", name), *rest, badge(mode.status, verdict)] for mode, (name, *rest, verdict) in pairs]
    blocks = [tag("h3", style.say(product.RATINGS)), grid(header, rows, set(), "ratings")]
    blocks.append(tag("h3", style.say(product.MATRIX)))
    for modes, conditions in product.matrices(declaration, style):
        body = (tag("tr", tag("td", title), *map(_standing, cells)) for title, cells in conditions)
        head = tag("thead", table_row([style.word("rule"), *modes], "th", set()))
        blocks.append(tag("table", head, tag("tbody", *body), class_="matrix"))
    return [*blocks, tag("p", style.say(product.MATRIX_KEY), class_="quiet")]


def _standing(cell: product.Standing) -> Markup:
    return tag("td", tag("b", cell.verdict), " ", tag("span", cell.margin), class_=cell.tone)


class Warnings:
    """A product's warnings, numbered so that the rows that they bear on can point at them."""

    def __init__(self, declaration: DeclarationReport) -> None:
        found = warnings_of(declaration.results)
        on_findings = {doubt.code for doubt, results in found if any(map(phrases.stands_out, results))}
        self._all = sorted(found, key=lambda each: (each.doubt.code not in on_findings, each.doubt.code))
        self._numbers = {self._key(each.doubt): place for place, each in enumerate(self._all, 1)}

    @staticmethod
    def _key(doubt: Doubt) -> tuple[object, ...]:
        return doubt.code, doubt.pointer, doubt.message, doubt.answer

    def mark(self, doubt: Doubt) -> Markup:
        return badge("answered" if doubt.answer else "warning", f"!{self._numbers[self._key(doubt)]}")

    def table(self, prose: Prose, style: Style) -> list[Markup]:
        """Those of one kind stand together, under what its code means."""
        bodies = []
        for code, group in groupby(self._all, key=lambda each: each.doubt.code):
            heading = tag("td", tag("b", prose(style.say(entry(code).when))), " ", tag("code", code), colspan="3")
            bodies.append(tag("tbody", tag("tr", heading, class_="kind"), *(self._row(w, prose, style) for w in group)))
        head = tag("thead", table_row(["", style.word("affects"), style.word("message")], "th", set()))
        advice = dict.fromkeys(filter(None, (findings.advice(*each, style) for each in self._all)))
        helps = (tag("p", tag("b", f"{style.word('help').lower()}: "), prose(each), class_="more") for each in advice)
        return [tag("table", head, *bodies, class_="warnings"), *helps] if bodies else []

    def _row(self, warned: Warned, prose: Prose, style: Style) -> Markup:
        doubt, results = warned
        if len(places := dict.fromkeys(map(product.conditions_of, results))) > 2:
            places = dict.fromkeys(each.mode or "" for each in results)
        titles = findings.rules_named(dict.fromkeys(each.title for each in results), style)
        place = tag("code", str(doubt.cell)) if doubt.cell else phrases.at_line(doubt.line, style)
        answer = tag("div", tag("b", f"{style.word('answer')}: "), doubt.answer) if doubt.answer else ""
        return tag(
            "tr",
            tag("td", self.mark(doubt)),
            tag("td", tag("div", "; ".join(places)), tag("div", titles, class_="quiet")),
            tag("td", prose(phrases.without_cell(doubt)), " ", place, answer),
        )


def items(declaration: DeclarationReport, warnings: Warnings, prose: Prose, style: Style) -> list[Markup]:
    rated = {mode.name: mode.rating.power or "" for mode in declaration.modes if mode.rating}
    blocks = [tag("h2", style.say(_ITEMS))]
    for place, table in enumerate(product.item_tables(declaration), 1):
        title = tag("h3", f"{place}. {style.say(table.item.title)}")
        lead = tag("div", title, *(tag("div", line, class_="quiet") for line in table.lead(style)))
        cells = [_cells(table, each, rated, style) for each in table.results]
        blocks.append(_item_table(lead, table.results, cells, warnings, prose, style))
    return blocks


_Cells = dict[str, tuple[str, str]]  # by column: the words or the number, and its unit


def _cells(table: ItemTable, result: Result, rated: Mapping[str, str], style: Style) -> _Cells:
    row = row_of(result)
    margin, _, margin_unit = phrases.margin(row.margin, style).partition(" ")
    return {
        "mode": (result.mode or "", ""),
        "channel": _figure(result.channel),
        "voltage": _figure(result.voltage),
        "subject": (table.subject(result), ""),
        "frequency": _figure(Amount(row.frequency, "MHz") if row.frequency else None),
        "rated": (rated[result.mode or ""] if row.item == "power_deviation" else "", ""),
        "measured": _figure(row.measured),
        "value": (product.value_of(row), row.unit if result.value else ""),
        "limit": (row.limit, row.unit),
        "margin": (margin, margin_unit),
        "cell": (table.cell(result), ""),
    }


def _figure(amount: Amount | None) -> tuple[str, str]:
    return (number(amount), amount.unit) if amount else ("", "")


def _item_table(
    lead: Markup, results: Sequence[Result], rows: Sequence[_Cells], warnings: Warnings, prose: Prose, style: Style
) -> Markup:
    """An empty column is left out, and a unit that a whole column shares stands in its heading."""
    units = {key: {unit for row in rows for words, unit in [row[key]] if words and unit} for key in rows[0]}
    filled = (key for key in units if any(row[key][0] for row in rows))
    shared = {key: units[key].pop() if len(units[key]) == 1 else "" for key in filled}
    if any(row["value"][0] and row["limit"][0] and not row["limit"][1] for row in rows):  # some are words
        shared |= {"value": "", "limit": ""}
    header = [tag("span", style.word(key), " ", tag("small", unit)) for key, unit in shared.items()]
    right = {place for place, key in enumerate(shared) if key in _NUMBERS}
    bodies = []
    for result, row, above in zip(results, rows, [{}, *rows], strict=False):
        repeated = _repeated(row, above)
        cells = [
            tag("td", _words(*row[key], not unit), class_=_classes(key, key in repeated))
            for key, unit in shared.items()
        ]
        bodies.append(_body(result, cells, not repeated, warnings, prose, style))
    title = tag("tr", tag("td", lead, colspan=str(len(header) + 1)), class_="title")  # so that each page repeats it
    head = tag("thead", title, table_row([*header, style.word("status")], "th", right))
    return tag("table", head, *bodies, class_="item")


def _repeated(row: _Cells, above: _Cells) -> list[str]:
    return list(takewhile(lambda key: row[key] == above.get(key), _LABELS))


def _body(
    result: Result, cells: Sequence[Markup], starts_mode: bool, warnings: Warnings, prose: Prose, style: Style
) -> Markup:
    """A row with its verdict, and its remarks under it."""
    marks = [warnings.mark(doubt) for doubt in result.doubts if not doubt.blocks]
    verdict = tag("td", badge(product.tone(result), phrases.verdict(result, style)), *marks, class_="status")
    remarks = [
        tag("tr", tag("td"), tag("td", prose(remark), colspan=str(len(cells))), class_="remark")
        for remark in product.remarks_on(result, style)
    ]
    tone = product.tone(result) if result.is_finding else "warning" if remarks else ""
    return tag("tbody", tag("tr", *cells, verdict), *remarks, class_=f"{tone} {'first' * starts_mode}".strip())


def _words(words: str, unit: str, with_unit: bool) -> str:
    return f"{words} {unit}" if words and unit and with_unit else words


def _classes(key: str, is_repeated: bool) -> str:
    return " ".join(["number" if key in _NUMBERS else key, *["repeated"] * is_repeated])
