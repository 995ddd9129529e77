"""Anritsu Spectrum Master `.spa` files, and the same layout saved as CSV."""

import re
from dataclasses import replace

from compliance.errors import InputError
from compliance.readers.sheet import Sheet
from compliance.readers.trace import Settings, Trace, checked, rows_with_units
from compliance.text import Text

_BEGIN = re.compile(r"# ?Begin TRACE (\w) (Setup|Data)", re.IGNORECASE)


def spa(sheet: Sheet) -> list[Trace] | None:
    if sheet.find("begintrace[a-z](setup|data)") is None:
        return None
    common = settings = Settings(sheet)
    own: dict[str, Settings] = {}
    rows: list[tuple[int, list[str]]] | None = None
    traces = []
    name = ""
    separators = r'[=;"\s]+' if sheet.delimiter == ";" else r'[=,"\s]+'  # beside semicolons, commas are decimal
    for index, line in enumerate(sheet.lines):
        cells = [cell for cell in re.split(separators, line[:200]) if cell]
        if begin := _BEGIN.search(line[:200]):
            name = begin[1]
            if begin[2].lower() == "setup":
                settings = own[name] = Settings(sheet)
            elif rows is None:
                rows = []
        elif cells[1:] == ["Setup", "Done"]:
            settings = common
        elif cells[1:] == ["Data", "Done"] and rows is not None:
            if rows:
                traces += _trace(sheet, rows, [own.get(name, common), common, *own.values()])
            rows = None
        elif rows is None:
            settings.add(index, cells)
        elif cells:
            rows.append((index, [*cells[2:], *cells[1:2], ""]))
    if rows is not None:
        raise InputError(Text('the file ends before "# Data Done"', '"# Data Done" がありません'), line=len(sheet))
    return traces


def _trace(sheet: Sheet, rows: list[tuple[int, list[str]]], scopes: list[Settings]) -> list[Trace]:
    def nearest(key: str) -> Settings:
        return next((scope for scope in scopes if scope.word(key)), scopes[0])

    trace = rows_with_units(sheet, rows)
    if not trace.levels.any():
        return []  # an unused trace
    # The detector, and any unit but 0, are codes that could not be confirmed: they count as not stated.
    trace = replace(
        trace,
        unit="dBm" if re.fullmatch(r"0([.,]0*)?", nearest("units").word("units")) else None,
        rbw=nearest("rbw").frequency("rbw", unit="MHz"),
        vbw=nearest("vbw").frequency("vbw", unit="MHz"),
        instrument=nearest("model").word("model")[:40] or "Anritsu",
    )
    return checked(trace, sheet, rows[0][0], nearest("uidatapoints").points("uidatapoints"))
