"""The port, detector, voltage or channel that a heading or a title names among its other words.

>>> split_conditions("Ant 1 Power (mW)")
({'port': 'Ant 1'}, 'Power (mW)')
"""

import re
from functools import lru_cache

from compliance.readers.results.words import choose, plain, simplified

POSITION = "position"  # Low or High, which may be a channel or a voltage

_PORT = r"(?:ant(?:enna)?(?: ?port)?|port|chain|アンテナ|(?:空中線)?端子|ポート)"
_PATTERNS = {
    "port": rf"{_PORT}(?:[ .#-]*[0-9]|[ .#-]+[a-d]|(?-i:[A-D]))(?: ?\+ ?{_PORT}? ?[0-9a-d])*(?! ?db)",
    "voltage": r"[0-9]+(?:\.[0-9]+)? ?v(?:dc)?|(?:normal|nominal|high|low) voltage|[常高低]圧",
    "channel": r"(?:ch(?:annel)?[ .]?[0-9]{1,3}[ :(]*)?[0-9]{4,5} ?mhz|ch(?:annel)?[ .]?[0-9]{1,3}"
    r"|(?:low|mid|middle|high)(?:est)? ch(?:annel)?",
    "detector": r"peak|pk|rms|average|avg?|ピーク|尖頭値|実効値|平均値",
    "polarisation": r"horizontal|vertical|水平(?:偏波)?|垂直(?:偏波)?",
    POSITION: r"low|mid|middle|high|normal",
}
_FINDERS = {key: re.compile(rf"(?i)(?<![a-z0-9.])(?:{words})(?![a-z0-9]|\.[0-9])") for key, words in _PATTERNS.items()}


@lru_cache(maxsize=1024)
def split_conditions(cell: str) -> tuple[dict[str, str], str]:
    """The labels, by column, and the other words. Two of a kind name neither."""
    words, labels = plain(cell).replace("_", " "), {}
    for column, finder in _FINDERS.items():
        if len(found := finder.findall(words)) == 1:
            labels[column] = (column in ("detector", "polarisation") and choose(column, found[0])) or found[0]
            words = finder.sub("", words)
    return labels, " ".join(re.sub(r"[(\[] *[)\]]", "", words).split())


def is_condition(cell: str) -> bool:
    """Whether a cell says nothing else."""
    labels, rest = split_conditions(cell)
    return bool(labels) and not simplified(rest)
