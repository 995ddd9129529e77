r"""Reads tables of decibels against frequency: losses, gains and antenna factors.

Files write a loss with either sign, so there are two steps. A reader returns each `RawTable` as the file states it, or
None if the layout is not its own. `resolve_table` then uses the declaration's keys to settle what is added to a level.

>>> read_correction(b"Frequency (MHz),Amplifier gain (dB)\n100,20\n200,18").decibels.tolist()
[-20.0, -18.0]
"""

from compliance.readers.corrections import network_analysers, plain, vendors
from compliance.readers.corrections.choosing import explain_no_candidate, list_candidates
from compliance.readers.corrections.resolving import CorrectionTable, Keys, resolve_for_field, resolve_table
from compliance.readers.corrections.stated import RawTable
from compliance.readers.corrections.touchstone import read_touchstone
from compliance.readers.sheet import Sheet, read_sheets
from compliance.readers.trace import no_spectrum_error

__all__ = ["CorrectionTable", "Keys", "detect_corrections", "read_correction", "read_for_a_field", "read_with_keys"]

_VENDORS = (
    vendors.read_keysight,
    vendors.read_anritsu,
    vendors.read_rohde_schwarz,
    network_analysers.read_blocks,
    network_analysers.read_named_traces,
)


def read_correction(data: bytes) -> CorrectionTable:
    return read_with_keys(data, Keys())


def read_for_a_field(data: bytes) -> CorrectionTable:
    return resolve_for_field(read_touchstone(data) or _read_tables(read_sheets(data)))


def read_with_keys(data: bytes, keys: Keys) -> CorrectionTable:
    return resolve_table(read_touchstone(data) or _read_tables(read_sheets(data)), keys)


def detect_corrections(data: bytes) -> list[RawTable] | None:
    """The tables of a file that says that it holds corrections; None if it may hold levels. An S11 alone is refused."""
    if found := read_touchstone(data):
        return found
    sheets = read_sheets(data)
    is_correction = plain.has_correction_headers(sheets) or any(map(_read_vendor_tables, sheets))
    if not is_correction:
        return None
    tables = _read_tables(sheets)
    # An analyser saves a block for each trace on its screen. A file that was saved for its S11 is not taken for a
    # cable's, though a declaration may still name it as one.
    leading = network_analysers.read_blocks(sheets[0], first_only=True) or tables
    if not list_candidates(leading):
        raise no_spectrum_error(explain_no_candidate(leading))
    return list_candidates(tables)


def _read_tables(sheets: list[Sheet]) -> list[RawTable]:
    found = [
        table for sheet in sheets for table in _read_vendor_tables(sheet) or plain.read_tables(sheet, len(sheets) > 1)
    ]
    if not found:
        raise plain.layout_error()
    return found


def _read_vendor_tables(sheet: Sheet) -> list[RawTable] | None:
    return next(filter(None, (reader(sheet) for reader in _VENDORS)), None)
