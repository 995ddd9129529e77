"""Anritsu Spectrum Master `.spa` files, and the same layout saved as CSV."""

import re
from dataclasses import replace

from compliance.errors import InputError
from compliance.readers.raw_trace import RawTrace
from compliance.readers.read_tracker import ReadTracker
from compliance.readers.sheet import Sheet
from compliance.readers.trace import Settings, read_rows_with_units
from compliance.text import Text

_BEGIN = re.compile(r"# ?Begin TRACE (\w) (Setup|Data)", re.IGNORECASE)
_IN_MEGAHERTZ = ("frequencyoffset", "offsetstartfreq", "offsetcenterfreq", "startfreq", "centerfreq")
_C_IS_A_DIFFERENCE = 0x30_0000_0000  # the bits of TRACE_STATUS for A - B and B - A


def read_spa(sheet: Sheet, tracker: ReadTracker) -> list[RawTrace] | None:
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
                tracker.mark_ignored(range(rows[0][0], index))
                scopes = [*reversed(own.values()), common, own.get(name, common)]  # the last one wins
                traces += _read_trace(sheet, rows, name, Settings(sheet).merged(*scopes))
            rows = None
        elif rows is None:
            settings.add(index, cells)
        elif cells:
            rows.append((index, [*cells[2:], *cells[1:2], ""]))
    if rows is not None:
        raise InputError(Text('the file ends before "# Data Done"', '"# Data Done" がありません'), line=len(sheet))
    return traces


def _read_trace(sheet: Sheet, rows: list[tuple[int, list[str]]], name: str, settings: Settings) -> list[RawTrace]:
    trace = read_rows_with_units(sheet, rows)
    if not trace.levels.any():
        return []  # an unused trace
    for key in filter(settings.word, _IN_MEGAHERTZ):
        settings.add(0, [key, settings.word(key), "MHz"])
    # The codes for detector, trace mode, impedance and any unit but 0 are unconfirmed: they count as not stated.
    in_dbm = re.fullmatch(r"0([.,]0*)?", settings.word("units"))
    settings.forget("traceaverage", "impedance", *(() if in_dbm else ["referencelevel"]))
    status = re.match(r"0[xX]([0-9a-fA-F]+)|([0-9]+)", settings.word("tracestatus"))
    bits = 0 if status is None else int(status[1], 16) if status[1] else int(status[2])
    trace = replace(
        trace,
        unit="dBm" if in_dbm else None,
        rbw=settings.frequency("rbw", unit="MHz"),
        vbw=settings.frequency("vbw", unit="MHz"),
        relative=name.upper() == "C" and bool(bits & _C_IS_A_DIFFERENCE),
        instrument=settings.word("model") or "Anritsu",
    )
    return [RawTrace(trace, settings, range(rows[0][0], rows[-1][0] + 1), settings.points("uidatapoints"))]
