"""The headings that name each column, in English and Japanese.

>>> read_heading("Max.Level[μW]"), read_heading("Pout (mW)")
(Heading(column='level', unit='uW'), Heading(column='', unit='mW'))
"""

import re
from functools import lru_cache
from typing import NamedTuple

from compliance.readers.results.words import is_unit, plain, simplified
from compliance.readers.unread import SURELY_NO_LEVEL, is_surely_no_level

# For each column, the English and the Japanese heading to write. `_VARIANTS` holds the others that are read.
HEADINGS: dict[str, tuple[str, str]] = {
    "mode": ("Mode", "モード"),
    "channel": ("Channel", "チャネル"),
    "voltage": ("Voltage", "電源電圧"),
    "port": ("Port", "空中線端子"),
    "polarisation": ("Polarisation", "偏波"),
    "section": ("Section", "試験項目"),
    "carrier": ("Measured frequency", "測定周波数"),
    "power": ("Power", "空中線電力"),
    "occupied_bandwidth": ("Occupied bandwidth", "占有周波数帯幅"),
    "lower_edge": ("Lower edge", "下限周波数"),
    "upper_edge": ("Upper edge", "上限周波数"),
    "bandwidth_10db": ("10 dB bandwidth", "10 dB 帯域幅"),
    "spreading_bandwidth": ("Spreading bandwidth", "拡散帯域幅"),
    "start": ("Start", "開始周波数"),
    "stop": ("Stop", "終了周波数"),
    "range": ("Frequency range", "周波数範囲"),
    "frequency": ("Frequency", "周波数"),
    "level": ("Level", "レベル"),
    "rbw": ("RBW", "分解能帯域幅"),
    "detector": ("Detector", "検波方式"),
    "duty": ("Duty", "デューティ比"),
    "noise_floor": ("Noise floor", "ノイズフロア"),
    "plane": ("Plane", "測定面"),
    "distance": ("Distance", "測定距離"),
    "omitted": ("Omitted", "省略理由"),
    "cutoff": ("Cutoff", "遮断周波数"),
    "file": ("File", "ファイル"),
    "value": ("Measured", "測定値"),  # its unit and its test item say what it is
    "unit": ("Unit", "単位"),
    "rated": ("Rated", "定格"),
    "deviation": ("Deviation", "偏差"),
    "tolerance": ("Tolerance", "公差"),  # a deviation or a limit
    "limit": ("Limit", "許容値"),
    "margin": ("Margin", "マージン"),
    "verdict": ("Verdict", "判定"),
    "settings": ("Settings", "測定条件"),
    "remarks": ("Remarks", "備考"),
}

_F = "(frequency|freq|fre)"
_BW = "(bandwidth|bw)"
_MEASURED = "(measured|measurement|meas|actual)"
_MOST = "(max|maximum|highest|worst)"
_POWER = "(conducted)?(rf|antenna|tx|transmit)?(output)?power((spectral)?density)?"
_OF = f"({_F}|{_POWER}|level|bandwidth|obw|周波数の?|(空中線)?電力の?)?"
_EMISSION = "(spurious|unwanted|spuriousemissions?|unwantedemissions?|emissions?)"

# Patterns for a whole heading, in lower case and without its unit, spaces and punctuation.
_VARIANTS = {
    "mode": "(test|operation|operating|tx)?modes?|(試験|動作|測定|通信|送信)モード|通信方式",
    "channel": f"(test)?(channel|ch|chan)(no|number|{_F})?|(test|nominal|assigned|operating|cent(er|re)){_F}"
    "|(試験|測定)?(チャン?ネル|ch)(番号|周波数)?|(試験|割当て?|指定|公称|設定|中心)周波数",
    "voltage": "(test|supply|input|powersupply)?voltage|supply|(試験|入力|供給)?電圧|電圧条件",
    "port": "(antenna|ant|rf|tx)?(port|chain)|ant|antenna|(アンテナ)?(端子|ポート)|アンテナ",
    "polarisation": "(antenna|ant)?(polari[sz]ation|polarity|pol)(hv)?|偏波面",
    "section": "(test)?item|測定項目|項目",
    "carrier": f"{_MEASURED}(carrier|cent(er|re))?{_F}|carrier{_F}?|{_F}{_MEASURED}"
    "|周波数測定値|実測周波数|搬送波周波数",
    "power": f"{_MEASURED}?(average|avg|mean)?{_POWER}({_MEASURED}|average|avg|mean)?"
    "|(空中線|送信|出力|平均|測定)?電力(密度)?(測定値)?|送信出力",
    "occupied_bandwidth": f"{_MEASURED}?(99)?(occupied{_BW}|obw|ocb)(99)?|99{_BW}|占有(周波数)?帯域?幅(99|測定値)?",
    "lower_edge": f"(lower|low)(band)?edge{_F}?|lower{_F}|fl|下端周波数",
    "upper_edge": f"(upper|high)(band)?edge{_F}?|upper{_F}|fh|上端周波数",
    "bandwidth_10db": f"10db(down)?{_BW}|{_BW}10db|10db帯域?幅",
    "spreading_bandwidth": f"(90)?spread(ing|spectrum)?{_BW}(90)?|90{_BW}|sbw|拡散(周波数)?帯域?幅(90|測定値)?",
    "start": f"start{_F}|({_F}|range)start|from|開始|(スタート|掃引開始)周波数",
    "stop": f"(stop|end){_F}|({_F}|range)(stop|end)|to|終了|(ストップ|停止|掃引終了)周波数",
    "range": f"({_F}|test|search|scan|measurement)?range|{_F}band|(測定|探索|掃引)(周波数)?(範囲|帯域?)|周波数帯域?",
    "frequency": f"({_MOST}|peak|marker|{_EMISSION})?{_F}|(検出|最大|ピーク|スプリアス|不要発射|発射)周波数",
    "level": f"({_MOST}|{_MEASURED})?{_EMISSION}?level|{_EMISSION}(power)?"
    "|(corrected|final|result)(level|reading)|補正後(レベル|値)?|(測定|最大|発射|スプリアス)レベル|不要発射の?強度|強度",
    "rbw": f"res(olution)?{_BW}|分解能帯域",
    "detector": "det|detection|detectortype|検波器?|検波モード",
    "duty": "duty(cycle|ratio)|デューティー?(比|サイクル)?",
    "plane": "(reference|measurement)plane|基準面",
    "distance": "(test|measurement|measuring)distance|距離",
    "cutoff": f"cutoff{_F}|カットオフ周波数",
    "file": "(trace|data)file|filename|(トレース|データ)?ファイル名?",
    "value": f"({_MEASURED}|test|{_MOST})?(values?|results?)|{_MEASURED}|(測定|試験)?結果|実測値|最大値",
    "unit": "units",
    "rated": f"(rated|declared|nominal)({_POWER}|value)?|rating|(定格|申請|指定)(値|出力|(空中線)?電力(密度)?)",
    "deviation": f"{_OF}(deviation|dev|error|偏差|誤差)",
    "tolerance": f"{_OF}tolerance",
    "limit": f"{_OF}(limits?|許容値|許容偏差|許容範囲)|limitvalue|spec|specification|(規格|限度|基準)値|規格|技術基準",
    "margin": "余裕度?",
    "verdict": "pass(or)?fail|pf|judge?ment|judge|conclusion|status|判定結果|合否(判定)?|良否|適否",
    "settings": f"setting|vbw|video{_BW}|sweep(time|points)|(data|bit)?rate(mbps)?|mcs(index)?|modulation"
    "|powersetting|設定|ビデオ帯域幅|掃引時間|(伝送|通信)速度|変調(方式)?",
    "remarks": "remark|notes?|comments?|no|index|(test)?date|temp(erature)?c?|humidity(rh)?|operator|tester"
    "|testedby|instrument|equipment|manufacturer|model(no|name)?|serial(no|number)?|sn|cal(ibration)?(date|due)(date)?"
    "|注記?|メモ|コメント|番号|項番|(試験|測定)(日|者)|日付|温度c?|湿度"
    "|測定器名?|機器名|製造者名?|型式|型番|製造番号|[較校]正(日|年月日|期限)",
}
_WRITTEN = {simplified(heading): column for column, pair in HEADINGS.items() for heading in pair} | {"#": "remarks"}

_TWO_LANGUAGES = re.compile(r"([a-z0-9]+)([^a-z0-9]+)|([^a-z0-9]+)([a-z0-9]+)")
_BRACKETS = re.compile(r"[(\[【〔<]([^()\[\]【】〔〕<>]*)[)\]】〕>]")
_BEFORE_A_UNIT = re.compile(r" in |[ _/,:]+")


class Heading(NamedTuple):
    column: str  # empty if it is not known
    unit: str


@lru_cache(maxsize=4096)
def read_heading(cell: str) -> Heading:
    name, unit = split_unit(cell)
    word = simplified(name) or name
    column = _find_column(word)
    if not column and (both := _TWO_LANGUAGES.fullmatch(word)):
        first, second = (_find_column(part) for part in both.groups() if part)
        column = first if first == second else ""
    if not column and (aside := next((m for m in _BRACKETS.finditer(name) if SURELY_NO_LEVEL.search(m[1])), None)):
        # "Level (limit 2.5)" is a level, but "Level (limit)" is its limit.
        column = _find_column(simplified(name.replace(aside[0], ""))) if re.search("[0-9]", aside[1]) else ""
    return Heading(column or ("remarks" if is_surely_no_level(name) else ""), unit)


def _find_column(word: str) -> str:
    return _WRITTEN.get(word) or next((key for key, pattern in _VARIANTS.items() if re.fullmatch(pattern, word)), "")


def split_unit(cell: str) -> tuple[str, str]:
    """A heading's name and its unit: `Level (dBm)`, `Level [dBm]`, `Level / dBm`, `Level in dBm` or `level_dBm`."""
    words = plain(cell)
    for match in _BRACKETS.finditer(words):
        if is_unit(unit := match[1].replace(" ", "")):
            return (words[: match.start()] + words[match.end() :]).strip(), unit
    for match in _BEFORE_A_UNIT.finditer(words):
        if is_unit(unit := words[match.end() :].replace(" ", "")):
            return words[: match.start()], unit
    return ("", words.replace(" ", "")) if is_unit(words.replace(" ", "")) else (words, "")
