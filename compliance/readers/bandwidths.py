"""Finds the bandwidths that a column's name or a unit gives to its levels.

>>> find_bandwidths("PSD (dBm/√Hz)"), find_bandwidths("Level (dBm) @ 10 kHz RBW"), find_bandwidths("2412 MHz (dBm)")
({1.0}, {10000.0}, set())
"""

import re
from contextlib import suppress

from compliance.errors import InputError
from compliance.quantities import Dimension, parse
from compliance.readers.titles import RBW, VBW

_ROOT = re.compile(r"(?i)/? ?(?:√|sqrt|root|rt|ルート) ?\(? ?([kmg]?hz)")
_FREQUENCY = re.compile(
    r"(?<![0-9.])([0-9]+(?:[.,][0-9]+)?(?:e\+?[0-9])?)[ -]?([kmg]?hz|[km](?= ?rbw))(?![a-z]{2}(?<!rb)(?<!vb)(?<!bw))"
    r"|(?<![a-z0-9])(?<![0-9][ -])([kmg]?hz)(?![a-z])"
)
_WITHOUT_HERTZ = re.compile(r"\b(?:(?:if ?)?bw|rb)[ :=]*[0-9.]+ ?[km]\b")
_OTHER = rf"(?:{VBW}|span|step|offset|spacing|prf|phy|(?<![a-z])(?:ch(?:annel)?|video)(?: ?bw| bandwidth)?"
_OTHER += "|スパン|ステップ|間隔|離調|オフセット)"
_OTHER_BEFORE, _OTHER_AFTER = re.compile(rf"{_OTHER}[ :=(]*$"), re.compile(rf" ?{_OTHER}")
_SURE_BEFORE = re.compile(rf"(?:{RBW}|(?<![0-9z])/|\bper|\bin|参照帯域幅?|毎)[ :=(]*$")
_SURE_AFTER = re.compile(rf" ?(?:{RBW}|あたり|当た?り|毎|ごと|換算|の帯域幅)")
# A wider figure is a channel's frequency or width. The first limit holds where no word says that it is a bandwidth.
_WIDEST_UNNAMED = 3e6
_WIDEST = 100e6


def without_root(words: str) -> str:
    """`dBm/√Hz` as `dBm`. A level per root hertz is the level in one hertz."""
    return _ROOT.sub("", words)


def find_bandwidths(words: str) -> set[float]:
    words = _ROOT.sub(r"/\1", words).lower().replace("_", " ")
    words = _WITHOUT_HERTZ.sub(r"\g<0>hz", words)
    found = set()
    for match in _FREQUENCY.finditer(words):
        before, after = words[: match.start()], words[match.end() :]
        if _OTHER_BEFORE.search(before) or _OTHER_AFTER.match(after):
            continue
        unit = (match[2] or match[3]).removesuffix("hz").replace("m", "M").replace("g", "G") + "Hz"
        with suppress(InputError):
            hertz = parse(f"{match[1] or 1} {unit}", Dimension.FREQUENCY).value
            if 0 < hertz <= (_WIDEST if _SURE_BEFORE.search(before) or _SURE_AFTER.match(after) else _WIDEST_UNNAMED):
                found.add(hertz)
    return found


def find_bandwidths_in_titles(text: str) -> set[float]:
    """Those of a unit, such as `Unit: dBm(Hz)`, and those that stand before their name, as in `10 kHz RBW`."""
    units = re.findall(r"(?i)(?:units?|単位)[ ;:=]+(db[^;,\n]*)", text)
    names = re.findall(rf"(?i)(?:^|[;,@(\n]|[a-z] )([0-9.]+ ?[km]?hz (?:{RBW}))(?![ ;:=(]*[0-9])", text)
    return {hertz for words in (*units, *names) for hertz in find_bandwidths(words)}
