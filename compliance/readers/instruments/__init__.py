"""Analyser files, recognised by their content.

A reader takes a `Sheet` and returns its traces, or None if the layout is not its own.
"""

from collections.abc import Callable

from compliance import caps
from compliance.errors import InputError
from compliance.readers.instruments import anritsu, keysight, plain, rigol, rohde_schwarz, siglent, tektronix
from compliance.readers.sheet import Sheet, read_sheets
from compliance.readers.trace import Trace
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
    found = [traces for sheet in read_sheets(data) if (traces := _read(sheet)) is not None]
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
    return traces


def _read(sheet: Sheet) -> list[Trace] | None:
    return next((traces for reader in READERS if (traces := reader(sheet)) is not None), None)
