"""A minimum hold hides emissions, so a file's mention of one counts wherever it stands."""

import re
from dataclasses import replace

from compliance.readers.sheet import Sheet
from compliance.readers.trace import Trace

_MODE = re.compile(r"(?<![a-z])min(imum|imumhold|h|hold)?(?![a-z])|ミニマム|最小")
_MINUTES = re.compile(r"[0-9] ?min(?![a-z]|\W?hold)")
SWITCHED_OFF = r"""[ \t,;:="(]+(?:off|no|false|disabled?|0|オフ|なし|無し?)(?![\w.])"""
_MENTION = re.compile(
    r"(?:(?<![a-z])min(?:imum)?[ ._-]?hold|(?<![a-z])minh(?![a-z])"
    r"|(?:ミニマム|最小値?) ?(?:ホールド|保持)"
    r"""|(?:trace|storage|トレース|ストレージ) ?\w? ?(?:mode|type|モード)?"""
    r"""[ \t,;:="]+(?:min(?:imum)?|最小値?)["\s,;]*$)"""
    rf"(?!{SWITCHED_OFF})"
)
_CLUES = ("min", "ミニマム", "最小", "ﾐﾆﾏﾑ", "ｍｉｎ", "Ｍｉｎ", "ＭＩＮ")


def is_minimum_hold(mode: str) -> bool:
    """Whether a trace mode is a minimum hold. The "min" of "Max Hold 5 min" means minutes."""
    words = mode.lower()
    return bool(_MODE.search(_MINUTES.sub("", words) if re.search("max|aver|avg|最大|平均", words) else words))


def apply_stray_minimum(traces: list[Trace], sheet: Sheet) -> list[Trace]:
    """If only a remark or footer mentions a minimum hold, give that mode to the traces that state none."""
    unstated = [trace for trace in traces if trace.mode.lower() in ("", "view")]
    if not unstated or any(is_minimum_hold(trace.mode) for trace in traces):
        return traces
    lines = (" ".join(sheet.cells(index)).lower() for index in sheet.lines.find_containing(_CLUES))
    if not any(map(_MENTION.search, lines)):
        return traces
    if any(
        True for _ in sheet.lines.find_containing(("max", "clear", "マックス", "最大"))
    ):  # then only the lowest is the minimum
        unstated = [min(unstated, key=lambda trace: float(trace.levels.mean()))]
    held = set(map(id, unstated))
    return [replace(trace, mode="Min Hold") if id(trace) in held else trace for trace in traces]
