"""The two sheets that a product adds to the `xlsx` report, as lines of cells."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from compliance.engine.report import Amount, DeclarationReport, Result
from compliance.reports import findings, phrases, product
from compliance.reports.csv import Cell
from compliance.reports.style import Style

_ITEM_COLUMNS = "mode channel voltage subject frequency measured unit value limit unit margin unit status cell"
_UNITS = {"channel": " (MHz)", "voltage": " (V)", "frequency": " (MHz)"}


class Line(NamedTuple):
    """`tones` colour the cells. The last cell of `prose` runs on over the columns to its right."""

    form: Literal["title", "heading", "row", "prose"] = "row"
    cells: Sequence[Cell] = ()
    tones: Sequence[str] = ()


def overview(declaration: DeclarationReport, style: Style) -> Iterator[Line]:
    yield Line("title", [declaration.name or declaration.file])
    yield Line("row", [style.word("status"), style.word(declaration.status)], ["", declaration.status])
    for pair in [(style.word("file"), declaration.file), *product.filed(declaration.filing, style)]:
        yield Line("prose", pair)

    header, *ratings = product.ratings(declaration, style)
    yield from _titled(style.say(product.RATINGS), header)
    for mode, line in zip(declaration.modes, ratings, strict=True):
        yield Line("row", line, [""] * (len(line) - 1) + [mode.status])

    for modes, rows in product.matrices(declaration, style, len(declaration.modes)):
        yield from _titled(style.say(product.MATRIX), [style.word("rule"), *modes])
        for title, cells in rows:
            yield Line("row", [title, *map(str, cells)], ["", *(cell.tone for cell in cells)])
    yield Line("prose", [style.say(product.MATRIX_KEY)])

    if found := findings.gathered(declaration, style):
        yield from _titled(style.word("findings"))
    for finding in found:
        label = f"{style.word(finding.label)} {finding.shown_code}"
        for words in (findings.one_line(finding), *finding.alike):
            yield Line("prose", [label, words], [finding.label])
    if declaration.unchecked:
        yield from _titled(findings.unchecked_heading(findings.scope_of(declaration, style), style))
        yield from (Line("prose", [findings.cited(condition)]) for condition in declaration.unchecked)
    yield Line()


def items(declaration: DeclarationReport, style: Style) -> Iterator[Line]:
    header = [style.word(key) + _UNITS.get(key, "") for key in _ITEM_COLUMNS.split()]
    yield Line("title", [declaration.name or declaration.file])
    for place, table in enumerate(product.item_tables(declaration), 1):
        yield from _titled(f"{place}. {style.say(table.item.title)}")
        yield from (Line("prose", [words]) for words in table.lead(style))
        yield Line("heading", header)
        for result in table.results:
            yield _row(table, result, style)
            yield from (Line("prose", [None, words], ["", "warning"]) for words in product.remarks_on(result, style))
    yield Line()


def _titled(title: str, header: Sequence[str] = ()) -> list[Line]:
    return [Line(), Line("title", [title]), *([Line("heading", header)] if header else [])]


def _row(table: product.ItemTable, result: Result, style: Style) -> Line:
    row = product.row_of(result)
    cells = [
        result.mode,
        *(_split(each)[0] for each in (result.channel, result.voltage)),
        table.subject(result),
        row.frequency,
        *_split(row.measured),
        row.value,
        row.limit,
        row.unit,
        *_split(row.margin),
        phrases.verdict(result, style),
        table.cell(result),
    ]
    return Line("row", cells, [""] * (len(cells) - 2) + [product.tone(result)])


def _split(amount: Amount | None) -> tuple[Cell, Cell]:
    return (amount.value, amount.unit) if amount else (None, None)
