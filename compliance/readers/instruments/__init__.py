r"""Reads the files that spectrum analysers and EMI receivers save, with one module for each family of layouts.

File names say nothing of the layout, so each reader in `READERS` is tried in turn. A reader only parses: it returns
`RawTrace`s, or None if the layout is not its own. `read_traces` then does what all layouts share.

>>> (trace,) = read_traces(b"RBW,100 kHz\nFrequency (MHz),Level (dBm)\n101,-41.5\n100,-70")
>>> trace.frequencies.tolist(), trace.levels.tolist(), trace.rbw
([100.0, 101.0], [-70.0, -41.5], 100000.0)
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
    keysight_markers,
    plain,
    rf_explorer,
    rigol,
    rohde_schwarz,
    rohde_schwarz_fsh,
    siglent,
    tektronix,
)
from compliance.readers.minimum_hold import apply_stray_minimum
from compliance.readers.raw_trace import RawTrace
from compliance.readers.read_tracker import ReadTracker
from compliance.readers.sheet import Sheet, read_sheets
from compliance.readers.trace import Trace
from compliance.readers.unread import describe_unread_sheet, describe_unstored_formulas
from compliance.text import Text

Reader = Callable[[Sheet, ReadTracker], list[RawTrace] | None]

READERS: tuple[Reader, ...] = (
    keysight_emi.read_receiver,
    keysight_markers.read_markers,
    keysight.read_x_series,
    keysight.read_n9340b,
    keysight.read_n9320b,
    keysight.read_esa,
    keysight.read_fieldfox,
    rohde_schwarz.read_ascii_export,
    rohde_schwarz_fsh.read_fsh,
    tektronix.read_rsa,
    anritsu.read_spa,
    siglent.read_ssa,
    rigol.read_dsa,
    aim_tti.read_psa,
    rf_explorer.read_cumulative,
    plain.read_table,  # last, because it skips any header that it does not know
)


def read_traces(data: bytes) -> list[Trace]:
    """Every trace of a file that holds data, or `InputError`."""
    sheets = read_sheets(_strip_block_length(data))
    readings = [_read_sheet(sheet) for sheet in sheets]
    found = [traces for traces, _ in readings if traces is not None]
    if not found and (formulas := next(filter(None, map(describe_unstored_formulas, sheets)), None)):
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


def _strip_block_length(data: bytes) -> bytes:
    """A file fetched over SCPI starts with `#`, a digit, and that many digits of its length."""
    block = re.match(rb"#([1-9])([0-9]{1,9})", data)
    return data[2 + int(block[1]) :] if block and len(block[2]) >= int(block[1]) else data


def _read_sheet(sheet: Sheet) -> tuple[list[Trace] | None, list[Text]]:
    """A sheet's traces (None if no reader knows its layout), and a description of any numbers left unread."""
    formulas = describe_unstored_formulas(sheet)
    for reader in READERS:
        tracker = ReadTracker(sheet)
        if (found := reader(sheet, tracker)) is not None:
            traces = [trace for raw in found for trace in raw.finish(sheet)]
            return apply_stray_minimum(traces, sheet), list(filter(None, [formulas, *tracker.list_unread(traces)]))
    return None, list(filter(None, [formulas or describe_unread_sheet(sheet)]))
