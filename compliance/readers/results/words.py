"""The words that tables use for test items, settings and verdicts, and for nothing at all."""

import re
from functools import lru_cache

from compliance.readers.sheet import simplify
from compliance.readers.sheet.cells import split

# For each section, the English and the Japanese name to write in a cell or as a sheet's name.
SECTIONS: dict[str, tuple[str, str]] = {
    "unwanted_emissions": ("Unwanted", "不要発射"),
    "receiver_emissions": ("Receiver", "副次的に発する電波等"),
    "in_band_emissions": ("In band", "帯域内"),
    "leakage": ("Leakage", "漏えい"),
}

_RECEIVER = r"receiv(er|e|ing)|\brx\b|secondar(y|ily)|collateral|副次|受信"
_SPURIOUS = "unwanted|spurious|不要発射|スプリアス"
_ITEMS = {
    "receiver_emissions": _RECEIVER,
    "unwanted_emissions": _SPURIOUS,
    "in_band_emissions": r"\bin ?band|帯域内",
    "leakage": "(?<!channel )leakage|(?<!ネル)漏(えい|洩|れ)",
    "carrier": r"^(frequency|周波数)$|\bcarrier\b(?! sens)"
    r"|freq(uency)? (tolerance|error|deviation|stability)|周波数の?(許容)?偏差",
    "occupied_bandwidth": r"occupied|\bobw\b|占有",
    "spreading_bandwidth": r"spread(ing)? (bandwidth|bw)|拡散帯域幅",
    "bandwidth_10db": r"10 ?db ?(bandwidth|bw|帯域幅)",
    "power": r"^\W*power\W*$|(antenna|output|tx) power|空中線電力",
}

# For each column of fixed words: a declaration's word, and the pattern of those that mean it.
CHOICES = {
    "polarisation": {"h": "h|hor|horiz|horizontal|水平(偏波)?", "v": "v|ver|vert|vertical|垂直(偏波)?"},
    "detector": {
        "peak": "(pos|positive|max)?(peak|pk)|pos|(ポジティブ|正)?ピーク|尖頭値?|せん頭値",
        "rms": "rms|実効値",
        "average": "average|avg?|ave|平均値?|アベレージ",
        "sample": "sample|smp|サンプル",
    },
    "plane": {
        "port": "(antenna)?port|conducted|(空中線|アンテナ)?端子|伝導",
        "eirp": "eirp|等価等方輻射電力",
        "erp": "erp|実効輻射電力",
    },
    "omitted": {"waveguide": "waveguide|導波管", "filter": "filter|フィルター?", "design-data": "designdata|設計資料"},
    "noise_floor": {"true": "true|yes|y|1|はい|有り?|あり|○|〇|✓", "false": "false|no|n|0|いいえ|無し?|なし"},
    "verdict": {
        "pass": "pass(ed)?|p|ok|compl(ies|y|ied|iant)|conforms?|good|良|良好|合|合格|適|適合|○|〇|◯|✓|✔",
        "fail": "fail(ed)?|f|ng|nok|(not|non|doesnot)compl(y|ied|iant)|否|不良|不合格|不適|不適合|×|✕|✗",
    },
}

_UNIT = re.compile(
    r"(?i)([kmgt]?hz|ppm|%|db|db/m|m?v|vdc|[cm]?m|(db[mw]|dbuv|[pnumk]?w|(db)?[um]?v/m)(/[0-9.]*[kmg]?hz)?)|db[a-z]"
)
_NOTHING = re.compile(
    r"(?i)[-_/~.]*|n[./]?[at]\.?|not (measured|tested|applicable)|未測定|未実施|対象外|該当なし|[─━]+"
    r"|\(?(n[./]? ?d\.?|(not|none) (detected|detectable|found)|[不未]検出|検出(せず|されず|なし|無し))\)?"
    r"( ?[*※][0-9]?)?"
)


@lru_cache(maxsize=4096)
def plain(cell: str) -> str:
    """A cell in one width, with one minus sign and one micro sign. Superscripts would turn 10³ into 103."""
    words = re.sub("[⁰¹²³⁴-⁹₀-₉]", "^", " ".join(cell.replace('"', " ").replace("\u200b", "").split()))
    words = words.replace("\N{GREEK CAPITAL LETTER MU}W", "uW")  # μW in a heading of capitals
    return "".join(split(words, "\t"))


def simplified(cell: str) -> str:
    return simplify(plain(cell))


def is_unit(words: str) -> bool:
    return bool(_UNIT.fullmatch(words))


def is_nothing(cell: str) -> bool:
    """Whether a cell is empty, a dash, or says that nothing was measured."""
    return not cell[:1].isdigit() and bool(_NOTHING.fullmatch(plain(cell)))


@lru_cache(maxsize=256)
def choose(column: str, cell: str) -> str | None:
    """The declaration's word for a cell in a column of `CHOICES`."""
    word = simplified(cell) or plain(cell)
    return next((choice for choice, pattern in CHOICES[column].items() if re.fullmatch(pattern, word)), None)


@lru_cache(maxsize=256)
def find_items(words: str) -> tuple[str, ...]:
    """The test items that a title or a sheet's name speaks of: sections, and measured columns."""
    words = re.sub(r"[-_.]", " ", plain(words).lower())
    # A receiver's emissions are called spurious too.
    words = re.sub(f"({_RECEIVER})時?の? ?(conducted |radiated |mode )?({_SPURIOUS})", "receiver", words)
    words = re.sub(rf"({_SPURIOUS})( emissions?)? ?(of (the )?|\()({_RECEIVER})", "receiver", words)
    items = tuple(item for item, pattern in _ITEMS.items() if re.search(pattern, words))
    return tuple(item for item in items if item in SECTIONS) or items
