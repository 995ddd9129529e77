"""Files of decibels against frequency, recognised by their content: losses, gains and antenna factors.

A reader returns the tables as the file states them, or None if the layout is not its own.
`resolved` then takes them, with the keys beside the file's name, to what is added to a level.
"""

from compliance.readers.corrections import plain, vendors
from compliance.readers.corrections.resolving import CorrectionTable, Keys, resolved, resolved_for_a_field
from compliance.readers.corrections.stated import Stated
from compliance.readers.corrections.touchstone import two_port
from compliance.readers.sheet import Sheet, read_sheets

__all__ = ["CorrectionTable", "Keys", "read_correction", "read_for_a_field", "read_with_keys", "recognised"]

_VENDORS = (vendors.keysight, vendors.anritsu, vendors.rohde_schwarz)


def read_correction(data: bytes) -> CorrectionTable:
    return read_with_keys(data, Keys())


def read_for_a_field(data: bytes) -> CorrectionTable:
    return resolved_for_a_field(two_port(data) or _tables(read_sheets(data)))


def read_with_keys(data: bytes, keys: Keys) -> CorrectionTable:
    return resolved(two_port(data) or _tables(read_sheets(data)), keys)


def recognised(data: bytes) -> list[Stated] | None:
    """The tables of a file that says that it holds corrections; None if it may hold levels."""
    if found := two_port(data):
        return found
    sheets = read_sheets(data)
    return _tables(sheets) if plain.names_corrections(sheets) or any(map(_of_a_vendor, sheets)) else None


def _tables(sheets: list[Sheet]) -> list[Stated]:
    found = [table for sheet in sheets for table in _of_a_vendor(sheet) or plain.tables(sheet, len(sheets) > 1)]
    if not found:
        raise plain.not_a_table()
    return found


def _of_a_vendor(sheet: Sheet) -> list[Stated] | None:
    return next(filter(None, (reader(sheet) for reader in _VENDORS)), None)
