"""Analyser files, recognised by their content.

A reader takes a `Sheet` and returns its traces, or None if the layout is not its own.
"""

from collections.abc import Callable
from dataclasses import replace

from compliance import caps
from compliance.errors import InputError
from compliance.readers.instruments import anritsu, keysight, plain, rigol, rohde_schwarz, siglent, tektronix
from compliance.readers.sheet import Sheet, read_sheets
from compliance.readers.trace import Trace
from compliance.readers.unread import unread_sheet, unstored_formulas
from compliance.text import Text

Reader = Callable[[Sheet], list[Trace] | None]

READERS: tuple[Reader, ...] = (
    keysight.x_series,
    keysight.n9340b,
    keysight.n9320b,
    keysight.esa,
    keysight.fieldfox,
    rohde_schwarz.ascii_export,
    rohde_schwarz.fsh,
    tektronix.rsa,
    anritsu.spa,
    siglent.ssa,
    rigol.dsa,
    plain.table,  # last, because it skips any header that it does not know
)


def read_traces(data: bytes) -> list[Trace]:
    """Every trace of a file that holds data, or `InputError`."""
    sheets = [(sheet, _read(sheet)) for sheet in read_sheets(data)]
    found = [traces for _, traces in sheets if traces is not None]
    if not found and (formulas := next(filter(None, (unstored_formulas(sheet) for sheet, _ in sheets)), None)):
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
    unread = tuple(part for sheet, own in sheets for part in _unread(sheet, own))
    return [replace(trace, unread=unread) for trace in traces]


def _unread(sheet: Sheet, traces: list[Trace] | None) -> list[Text]:
    formulas = unstored_formulas(sheet)
    if traces is None:
        return list(filter(None, [formulas or unread_sheet(sheet)]))
    return list(filter(None, [formulas, *(traces[0].unread if traces else ())]))


def _read(sheet: Sheet) -> list[Trace] | None:
    return next((traces for reader in READERS if (traces := reader(sheet)) is not None), None)
