"""Analyser files, recognised by their content.

A reader takes a `Sheet` and its `Ledger`, and returns the traces, or None if the layout is not its own.
"""

import re
from collections.abc import Callable
from dataclasses import replace

from compliance import caps
from compliance.errors import InputError
from compliance.readers.instruments import (
    aim_tti,
    anritsu,
    keysight,
    keysight_emi,
    plain,
    rf_explorer,
    rigol,
    rohde_schwarz,
    rohde_schwarz_fsh,
    siglent,
    tektronix,
)
from compliance.readers.minimum_hold import with_stray_minimum
from compliance.readers.read_tracker import ReadTracker
from compliance.readers.sheet import Sheet, read_sheets
from compliance.readers.trace import Trace
from compliance.readers.unread import unread_sheet, unstored_formulas
from compliance.text import Text

Reader = Callable[[Sheet, ReadTracker], list[Trace] | None]

READERS: tuple[Reader, ...] = (
    keysight_emi.receiver,
    keysight.x_series,
    keysight.n9340b,
    keysight.n9320b,
    keysight.esa,
    keysight.fieldfox,
    rohde_schwarz.ascii_export,
    rohde_schwarz_fsh.fsh,
    tektronix.rsa,
    anritsu.spa,
    siglent.ssa,
    rigol.dsa,
    aim_tti.psa,
    rf_explorer.cumulative,
    plain.table,  # last, because it skips any header that it does not know
)


def read_traces(data: bytes) -> list[Trace]:
    """Every trace of a file that holds data, or `InputError`."""
    sheets = read_sheets(_without_block_length(data))
    readings = [_read(sheet) for sheet in sheets]
    found = [traces for traces, _ in readings if traces is not None]
    if not found and (formulas := next(filter(None, map(unstored_formulas, sheets)), None)):
        raise InputError(
            Text(
                "it holds {formulas}; open it in Excel and save it again",
                "{formulas}を読めません。Excel で開いて保存し直してください",
                formulas=formulas,
            )
        )
    if not found:
        raise InputError(
            Text(
                "the layout is not known; save a plain CSV with the header "
                '"Frequency (Hz),Level (dBm)" and one frequency and level in each row',
                '形式を認識できません。見出し "Frequency (Hz),Level (dBm)" の下に、'
                "1 行に周波数とレベルを 1 組ずつ記した CSV で保存してください",
            )
        )
    traces = [trace for sheet in found for trace in sheet]
    if not traces:
        raise InputError(Text("no trace in the file holds data", "データのあるトレースがありません"))
    if len(traces) > caps.TRACES_PER_FILE:
        cause = Text("it has more than {n} traces", "トレースが {n} 本を超えています", n=caps.TRACES_PER_FILE)
        raise InputError(cause)
    parts = [*(part for _, unread in readings for part in unread), *(part for own in traces for part in own.unread)]
    unread = tuple({str(part): part for part in parts}.values())
    return [replace(trace, unread=unread) for trace in traces]


def _without_block_length(data: bytes) -> bytes:
    """A file fetched over SCPI starts with `#`, a digit, and that many digits of its length."""
    block = re.match(rb"#([1-9])([0-9]{1,9})", data)
    return data[2 + int(block[1]) :] if block and len(block[2]) >= int(block[1]) else data


def _read(sheet: Sheet) -> tuple[list[Trace] | None, list[Text]]:
    """A sheet's traces, None if no reader knows it, and what may be levels and was not read."""
    formulas = unstored_formulas(sheet)
    for reader in READERS:
        tracker = ReadTracker(sheet)
        if (traces := reader(sheet, tracker)) is not None:
            return with_stray_minimum(traces, sheet), list(filter(None, [formulas, *tracker.unread()]))
    return None, list(filter(None, [formulas or unread_sheet(sheet)]))
