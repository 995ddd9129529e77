r"""Reads a laboratory's tables of results, from CSV or xlsx, into typed rows. It knows nothing of declarations.

`lines` splits a file into cells. `layout` finds each table among them, by `headings`, `titles` and
`statements`. `parts` splits one with several results in a row, by their `conditions`. `table` reads the rows, with
`columns`, `cells`, `additions` and `sums`. Every number ends in a row, in an error, or in `unread`.

>>> (table,) = read_tables(b"Mode,CH,Power (mW)\n11B,1,8.62\n,7,-\n,13,8.5").tables
>>> [(row.labels["mode"].text, row.figures["power"].text, row.figures["power"].cell) for row in table.rows]
[('11B', '8.62 mW', 'C2'), ('11B', '8.5 mW', 'C4')]
"""

from collections.abc import Mapping
from operator import attrgetter

from compliance.errors import InputError
from compliance.readers.results.headings import HEADINGS
from compliance.readers.results.layout import Block, Layout, find_layout
from compliance.readers.results.lines import read_pages
from compliance.readers.results.parts import split_block
from compliance.readers.results.rows import (
    MEASURED,
    BadCell,
    Figure,
    Label,
    Limit,
    Results,
    Row,
    Section,
    Sums,
    Table,
    Verdict,
    place_of,
)
from compliance.readers.results.table import TableReader
from compliance.readers.results.words import SECTIONS
from compliance.readers.sheet import Sheet
from compliance.readers.unread import describe_line, describe_sheet, describe_unstored_formulas
from compliance.text import Text, folded, quoted, suggestion

__all__ = [
    "HEADINGS",
    "MEASURED",
    "SECTIONS",
    "BadCell",
    "Figure",
    "Label",
    "Limit",
    "Results",
    "Row",
    "Section",
    "Sums",
    "Table",
    "Verdict",
    "looks_like_results",
    "place_of",
    "read_tables",
]

_FIRST_LINES = 60
_FIRST_BYTES = 16_000
# A trace or a peak list has frequencies and levels too, but none of these.
_TELLING = {*MEASURED, "mode", "channel", "voltage", "section", "start", "range"} - {"level", "power", "carrier"}


def read_tables(data: bytes, sheet: str | None = None, columns: Mapping[str, str] | None = None) -> Results:
    """The tables of a file, or of one `sheet`. `columns` maps further headings to the keys of `HEADINGS`.

    Raises `InputError` only if the file, the sheet or the column does not exist as such.
    """
    for column in (columns or {}).values():
        if column not in HEADINGS:
            cause = Text("{name} is not a column; {hint}", "{name} という列はありません。{hint}")
            raise InputError(Text(cause.en, cause.ja, name=quoted(column), hint=suggestion(column, HEADINGS)))
    results = Results([], [], [])
    for page, lines in read_pages(data, sheet):
        layout = find_layout(lines, page.name, columns or {})
        found = Results([], [], _describe_strays(page, layout))
        found.tables.extend(_read_table(page, block, found.errors) for block in layout.blocks)
        if page.hidden and (sheet is None or folded(sheet) != folded(page.name)):
            # Nobody who opens the workbook sees it, so it is no evidence; but it may hold a worse result.
            if found.errors or found.unread or any(table.rows or table.unread for table in found.tables):
                results.unread.append(Text("the numbers on {sheet}", "{sheet} の数値", sheet=describe_sheet(page)))
            continue
        results.tables.extend(found.tables)
        results.errors.extend(found.errors)
        results.unread.extend(found.unread)
    return results


def _read_table(sheet: Sheet, block: Block, errors: list[BadCell]) -> Table:
    """The parts share their labels, so what is wrong there is said once."""
    bad: list[BadCell] = []
    parts = [TableReader(sheet, part, bad).read() for part in split_block(block)]
    errors.extend({error.cell: error for error in bad}.values() if len(parts) > 1 else bad)
    rows = sorted((row for part in parts for row in part.rows), key=attrgetter("line"))
    unread = {str(words): words for part in parts for words in part.unread}
    columns = frozenset(column for part in parts for column in part.columns)
    return Table(sheet.name, block.line, columns, rows, list(unread.values()))


def _describe_strays(sheet: Sheet, layout: Layout) -> list[Text]:
    if layout.stray is not None:
        place = describe_line(sheet, layout.stray)
        return [
            Text("numbers under no known heading, from {place}", "{place}以降にある、見出しが不明な数値", place=place)
        ]
    formulas = None if layout.blocks else describe_unstored_formulas(sheet)
    return [formulas] if formulas else []


def looks_like_results(data: bytes) -> bool:
    """Whether a table of results starts near the top of a file or of any sheet. A trace is not one."""
    try:
        if not data.startswith(b"PK") and len(data) > _FIRST_BYTES:
            end = data.rfind(b"\n", 0, _FIRST_BYTES) + 1
            data = data[: end + (data[end : end + 1] == b"\0")]  # in UTF-16 a line's end has a second byte
        pages = read_pages(data, most_lines=_FIRST_LINES)
        blocks = [block for page, lines in pages for block in find_layout(lines, page.name, {}).blocks]
    except InputError:
        return False
    tables = [{place.column for part in split_block(block) for place in part.places} for block in blocks]
    return any(
        names & {*MEASURED, "value", "file"} and (names & _TELLING or names & {"rated", "deviation"})
        for names in tables
    )
