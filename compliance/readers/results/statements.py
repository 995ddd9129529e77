"""The settings that a line above a table states for its rows.

>>> split_statements(["RBW: 1 MHz, VBW = 3 MHz", "Detector:", "RMS"])
[('RBW', '1 MHz', 'RBW: 1 MHz, VBW = 3 MHz'), ('VBW', '3 MHz', 'RBW: 1 MHz, VBW = 3 MHz'), ('Detector', 'RMS', 'RMS')]
"""

import re

from compliance.readers.results.headings import read_heading
from compliance.readers.results.words import choose, find_items, is_unit, plain

# What a line such as "Port: A" may state. Anything else there is a description.
STATED = {
    "port": r"(?i)((?:ant(?:enna)?|port|chain)? ?\w(?: ?\+ ?\w)*|main|aux|sub|total|mimo)",
    "voltage": r"(?i)(?:dc ?)?([0-9.]+ ?v|(?:normal|high|low)(?: voltage)?|常圧)(?: ?dc)?",
    "channel": r"(?i)((?:ch ?)?[0-9]{1,3}|[0-9.]+ ?[mg]hz|low|mid(?:dle)?|high)(?: ?\(.*\)| channel)?",
    "detector": r"(?i)(.+?)(?: ?detector|検波)?(?:[ ,/(]*max\.? ?hold\)?)?",
    "polarisation": r"(?i)(h|v|horizontal|vertical|水平|垂直)",
    "rbw": r"(?i)([0-9]{1,9}(?:\.[0-9]{1,9})? ?(?:k|(?-i:M))?hz)"
    r"(?: ?/ ?[0-9.]+ ?[km]?hz| ?\([^0-9]*\))?",  # with its VBW
    "mode": r"(.+)",
}
# Such a "mode" is a state of the equipment or of the analyser.
_STATE = re.compile(
    r"(?i)(\W|tx|transmi[a-z]+|continuous(ly)?|normal|operat[a-z]+|test|mode|standby|idle|max|hold|conducted|radiated"
    r"|all|modes|連続|送信|通常|動作|状態|時|モード|待機|全)*"
)
_NEXT_NAME = re.compile(
    r"(?i)[ ,;/、]+(?=(?:rbw|vbw|span|sweep(?: time)?|det(?:ector)?|(?:trace |test )?mode|trace|port|channel|voltage"
    r"|分解能帯域幅|ビデオ帯域幅|検波(?:方式|モード)?|掃引時間|モード) ?[:=])"
    r"(?<!trace )(?<!test )(?<!rbw/)(?<!detector )"
)
_WITHOUT_A_COLON = re.compile(r"(?i)(rbw|分解能帯域幅) ?([0-9].*)")

Statement = tuple[str, str, str]  # a name, its value, and the cell that holds the value


def split_statements(filled: list[str]) -> list[Statement]:
    """Empty unless the whole line is names and values. A value follows a colon, or stands in the next cell."""
    found: list[Statement] = []
    cells = list(filled)
    while cells:
        cell = cells.pop(0)
        words = _WITHOUT_A_COLON.sub(r"\1:\2", plain(cell)) if _WITHOUT_A_COLON.match(plain(cell)) else plain(cell)
        if re.match(r"[^:=0-9]+[:=] ?\S", words):
            pairs = (re.split(" ?[:=] ?", part, maxsplit=1) for part in _NEXT_NAME.split(words))
            found += [(pair[0], pair[-1], cell) for pair in pairs]
        elif cells and (words.endswith((":", "=")) or len(filled) == 2 or _are_settings(filled)):
            value = cells.pop(0)
            unit = cells.pop(0) if cells and is_unit(plain(cells[0])) else ""
            found.append((words.rstrip(" :="), plain(f"{value} {unit}"), value))
        else:
            return []
    return found


def _are_settings(filled: list[str]) -> bool:
    """`RBW, 1, MHz, Detector, RMS`."""
    name, value, *_ = (read_heading(cell).column for cell in (*filled, ""))
    return name in ("rbw", "detector") and not value and (name == "rbw" or bool(choose("detector", filled[1])))


def column_stated(name: str) -> str:
    """The label that a name states, or nothing."""
    column = read_heading(re.sub(r"(?i) ?/ ?vbw$", "", name)).column
    return column if column in STATED else ""


def is_state(mode: str) -> bool:
    return bool(_STATE.fullmatch(mode) or find_items(mode))
