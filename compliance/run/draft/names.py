"""Parses the names of a file and its folders, where laboratories note what the instrument does not record.

>>> hints = parse_file_name("TxSpurious/30M-1G_port2_RBW100k.csv", above=[])
>>> hints.state.name, hints.labels, hints.settings
('TRANSMITTING', {'port': '2'}, {'rbw': '100 kHz'})
"""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from enum import Enum, auto
from pathlib import PurePosixPath
from typing import NamedTuple

from compliance.readers.trace import HERTZ
from compliance.run.draft.modes import find_modes


class State(Enum):
    UNSTATED = auto()
    TRANSMITTING = auto()
    RECEIVING = auto()
    BOTH = auto()
    IDLE = auto()  # ambient noise, the analyser's floor, or equipment that is switched off or waiting


def _compile_words(latin: str, japanese: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z])(?:{latin})(?![a-z])|{japanese}")


# The laboratory's own antenna and receiver say nothing of the equipment's state.
_APPARATUS = _compile_words(
    r"(rx|receive|receiving) ?(ant|antenna|horn)(?! ?\d)"
    r"|(emi|test|measuring|es[rucwi][a-z]{0,2} ?\d*|n90\d\d[ab]|[mp]xe) ?receiver",
    r"受信(アンテナ|空中線)(?! ?\d)|(emi|測定用?) ?受信機",
)
# A hopper is tested with its hopping stopped, while it transmits.
_HOPPING = _compile_words(r"(hop|hopping|fh|fhss|afh) ?off", "(ホッピング|ホップ) ?(停止|オフ|off)")
_IDLE = _compile_words(
    r"ambient|amb|background|noise|floor|(tx|eut|dut|rf|power)? ?off|(no|non|not) ?(tx|transmit[a-z]*|eut|dut|signal)"
    r"|idle|stand ?by|stby|sleep|cal|calibration|thru|terminated",
    "暗騒音|暗雑音|ノイズ|雑音|フロア|アンビエント|停止|停波|[非無]送信|送信[な無]し|オフ(?!セット)|待機|待ち?受|スタンバイ|校正",
)
# Next to a word for receiving, these mean receiving too, not idle.
_LISTENING = _compile_words(
    r"tx ?off|(no|non|not) ?(tx|transmit[a-z]*)|idle|stand ?by|stby",
    "送信(停止|オフ|[な無]し)|[非無]送信|待機|待ち?受|スタンバイ",
)
_COMPOUND = r"(spur|spurious|[kmg]|[kmg]hz)?{0}(se|spur[a-z]*|emi[a-z]*|mode|on)?"
_RECEIVING = _compile_words(
    _COMPOUND.format("rx") + "|rcvr?|recv|receiv(e|er|ing)|reception|listen(ing)?|secondary|collateral|jushin|fukuji",
    "受信|副次|じゅしん|ジュシン",
)
_TRANSMITTING = _compile_words(
    _COMPOUND.format("tx") + "|transmi(t|tter|tting|ssion)|soushin", "送受?信|そうしん|ソウシン"
)
_MAY_BE_RECEIVING = _compile_words("r|rec|rse", "受")
_UNWANTED = _compile_words(r"unwanted|spurious|spur|harmonics?|oob|band ?edge", "不要|スプリアス|帯域外|高調波")
_SPECTRUM = _compile_words(r"spectrum|obw|occupied", "占有|スペクト")
_IN_BAND = _compile_words(r"in ?band", "帯域内")
_PORT = re.compile(r"(?:(?<![a-z])(?:port|chain|ant)|端子|ポート) ?(\d{1,2}(?![\d.]|[kmg]hz)|[a-d](?![a-z]))")
_MODE = re.compile(
    r"(?<![a-z])(?:(?:ch|channel|mcs|mode) ?\d{1,3}(?![\d.]| ?[mg]hz)|(?:low|mid|high|[lmh]) ?ch(?:annel)?(?![a-z])"
    r"|ch(?:annel)? ?(?:low|mid|high)(?![a-z]))|(?:チャン?ネル|モード) ?\d{1,3}(?![\d.])"
)
# Many things but a channel are called low or high.
_POSITION = re.compile(
    r"(?<![a-z])(?<!edge )(?<!band )(?<!voltage )(?<!power )(low|mid|middle|high)"
    r"(?![a-z]| (?:v|volt[a-z]*|temp[a-z]*|band|range|pass|power|gain|rate|side|edge|freq[a-z]*)(?![a-z]))"
)
_POLARISATIONS = {
    "h": _compile_words(r"(?<!\d)h(?! ?ch)|hor|horiz|horizontal|hpol|polh", "水平"),
    "v": _compile_words(r"(?<!\d)v(?! ?\d)|ver(?! ?\d)|vert|vertical|vpol|polv", "垂直"),
}
_DETECTORS = {
    "rms": _compile_words("rms", "実効値"),
    "peak": _compile_words(r"(?<!quasi )(?<!neg )(?<!min )(peak|pk)", "(?<!準)尖頭"),
}
_NUMBER = r"(?<![\d.])(\d{1,12}(?:\.\d{1,9})?)(?!\d)"
_RANGE = re.compile(rf"{_NUMBER} ?(?:([kmg])(?:hz)?)? ?(?:[-~〜_]|to|から) ?{_NUMBER} ?(?:([kmg])(?:hz)?(?![a-z]))?")
_FREQUENCY = re.compile(
    rf"((?<![a-z])(?:ch|channel|fc) ?|チャン?ネル ?)?{_NUMBER}(?: ?([mg])(?:hz)?)?([a-d](?![a-z]))?"
)
_RBW = re.compile(rf"rbw[ =]?{_NUMBER} ?(khz|mhz|hz|k|m)(?![a-z])")
_DISTANCE = re.compile(r"(?<![\dA-Za-z.])(10|[1-9]|\d\.\d{1,2}) ?m(?![A-Za-z])")


class NamedFrequency(NamedTuple):
    """A figure in a name that may be a channel's frequency."""

    hertz: float
    written: str
    is_called_a_channel: bool
    port: str | None  # as in 58320A


class NameHints(NamedTuple):
    state: State
    is_spectrum: bool
    is_unwanted: bool
    is_only_a_range: bool
    numbers: list[NamedFrequency]
    labels: dict[str, str]  # mode, port and polarisation
    settings: dict[str, str]  # rbw, detector and distance
    position: str  # low, mid or high, where that word stands by itself
    modes: list[str]  # of a product


def parse_file_name(name: str, above: Sequence[str], aliases: Mapping[str, Sequence[str]] | None = None) -> NameHints:
    """`name` is a path within the drafted folder. The folders `above` it count only if it gives no state itself.

    `aliases` has those of each mode of a product, by its name.
    """
    modes, name = find_modes(unicodedata.normalize("NFKC", name), aliases or {})
    path = PurePosixPath(name)
    parts = [*path.parent.parts, path.stem if path.suffix[1:2].isalpha() else path.name]
    words = " / ".join(_split_words(_remove_ranges(part)) for part in parts)
    outer = (_find_state([unicodedata.normalize("NFKC", folder)]) for folder in reversed(above))
    state = next((each for each in (_find_state(parts), *outer) if each is not State.UNSTATED), State.UNSTATED)
    # "Spurious" implies transmitting, unless the name hints at a receiver, which has spurious emissions too.
    if state is State.UNSTATED and _UNWANTED.search(words) and not _MAY_BE_RECEIVING.search(words):
        state = State.TRANSMITTING
    rest = _remove_ranges(parts[-1])
    return NameHints(
        state,
        is_spectrum=bool(_SPECTRUM.search(words)) and not (_UNWANTED.search(words) or _IN_BAND.search(words)),
        is_unwanted=bool(_UNWANTED.search(words)) and not _IN_BAND.search(words),
        is_only_a_range=rest != parts[-1] and not re.search(r"[^\W\d_]", rest),
        numbers=[_parse_frequency(*found) for found in _FREQUENCY.findall(words)],
        labels=_find_labels(words),
        settings=_find_settings(words, parts),
        position=_pick_if_unique(_POSITION.findall(words)),
        modes=modes,
    )


def _find_labels(words: str) -> dict[str, str]:
    labels = {
        "mode": " ".join(dict.fromkeys(mode.replace(" ", "") for mode in _MODE.findall(words))),
        "port": _pick_if_unique([port.upper() for port in _PORT.findall(words)]),
        "polarisation": _pick_if_unique([key for key, pattern in _POLARISATIONS.items() if pattern.search(words)]),
    }
    return {key: value for key, value in labels.items() if value}


def _find_settings(words: str, parts: Sequence[str]) -> dict[str, str]:
    settings = {
        "rbw": _pick_if_unique(
            [f"{n} { {'k': 'kHz', 'm': 'MHz', 'h': 'Hz'}[unit[0]] }" for n, unit in _RBW.findall(words)]
        ),
        "detector": _pick_if_unique([key for key, pattern in _DETECTORS.items() if pattern.search(words)]),
        "distance": _pick_if_unique([f"{n} m" for part in parts for n in _find_distances(part)]),
    }
    return {key: value for key, value in settings.items() if value}


def _pick_if_unique(found: Sequence[str]) -> str:
    return found[0] if len(set(found)) == 1 else ""


def _split_words(part: str) -> str:
    """`RxSpurious_1` as `rx spurious 1`."""
    return re.sub(r"[-_\s]+", " ", re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[RT]X)(?=[A-Za-z])", " ", part)).lower()


def _remove_ranges(part: str) -> str:
    """Remove frequency ranges such as `30M-1G`, which are not channels. `58320-1` and `ch1_30M` are not ranges."""
    lower = part.lower() if len(part.lower()) == len(part) else part
    for start in range(len(part)):
        found = _RANGE.match(lower, start)
        if not found or re.search(r"(ch|channel|port|ant|mcs|mode|v)$", lower[:start]):
            continue
        if re.search(r"bw[ _=-]?$", lower[:start]) and ("_" in found[0] or _RANGE.match(lower, found.start(3))):
            continue  # as in RBW100k_30M-1G
        low, high = (float(found[n]) * HERTZ[f"{found[n + 1] or found[4] or found[2] or ''}hz"] for n in (1, 3))
        if low < high and (found[2] or "_" not in found[0] or len(found[1]) > 2):
            return f"{part[:start]} {_remove_ranges(part[found.end() :])}"
    return part


def _find_distances(part: str) -> list[str]:
    return _DISTANCE.findall(re.sub(r"(?i)[rv]bw[ _=-]?[\d.]+", "", _remove_ranges(part)))


def _parse_frequency(called: str, figure: str, prefix: str, port: str) -> NamedFrequency:
    scale = HERTZ[f"{prefix}hz"] if prefix else 1e9 if "." in figure and float(figure) < 1000 else 1e6
    written = figure + (f" {prefix.upper()}Hz" if prefix else "")
    return NamedFrequency(round(float(figure) * scale), written, bool(called), port.upper() or None)


def _find_state(parts: Sequence[str]) -> State:
    """The state that the parts of a path agree on, or BOTH. In `tx_rx/rx.csv`, the more specific part decides."""
    spaced = [_HOPPING.sub(" ", _APPARATUS.sub(" ", _split_words(part))) for part in parts]
    spaced = [_LISTENING.sub(" ", part) if _RECEIVING.search(part) else part for part in spaced]
    if any(map(_IDLE.search, spaced)):
        return State.IDLE
    stated = {(bool(_TRANSMITTING.search(part)), bool(_RECEIVING.search(part))) for part in spaced} - {(False, False)}
    if not stated:
        return State.UNSTATED
    single = stated - {(True, True)}
    return State.BOTH if len(single) != 1 else State.TRANSMITTING if (True, False) in single else State.RECEIVING
