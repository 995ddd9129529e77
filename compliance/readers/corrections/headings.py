"""What the heading of a column says: whether it is a correction, of what kind, and on what scale.

>>> [read_heading(name).standing.name for name in ("Loss", "Value (dB)", "Return loss (dB)")]
['KNOWN', 'NEUTRAL', 'NEVER']
"""

import re
from enum import Enum, auto
from typing import NamedTuple

from compliance.readers.columns import find_unit
from compliance.readers.corrections.stated import Meaning, Standing
from compliance.readers.quantity_names import IMAGINARY, NEITHER, PHASE, REAL, REFLECTION, S_PARAMETER, words_of

_UNITS = {unit.lower(): unit for unit in ("dB", "dBi", "dB/m", "dB/100m", "dB/km", "dB/ft", "dB/100ft")}
_UNITS |= {"db1/m": "dB/m", "": ""}

_ANTENNA_FACTOR = re.compile(r"1/m|antenna.?factor|\baf\b|アンテナ(係数|ファクタ)")
_ANTENNA = re.compile(r"antenna|\bant\b|アンテナ|空中線")
_RECEIVING = re.compile(r"\brx|receiv|受信")
_SIGNED = re.compile(r"corr|offset|factor|補正|係数|オフセット")
_LOSS = re.compile(r"loss|\batt|損|減衰|ロス")
_CABLE = re.compile(r"cable|coax|waveguide|ケーブル|同軸|導波管")
_TRANSDUCER = re.compile(r"factor|transducer|horn|bicon|dipole|probe|係数|ファクタ|ホーン")
_CABLE_INCLUDED = re.compile(
    r"\b(with|incl\w*\.?) cable|cable( loss)? incl(uded|\.)? ?[()\[]|ケーブル(損失?|ロス)?を?[込含]"
)
_GAIN = re.compile(r"gain(?!st)|利得|ゲイン|増幅[度率]")
_AMPLIFIER = re.compile(r"amp(?!litude)|lna|アンプ|増幅")
_TRANSMISSION = re.compile(r"transmission(?! line)|\bthru\b|\bthrough\b|伝送(?!線?路)|通過|透過|伝達")
_COEFFICIENT = re.compile(r"coef|係数")
_HARDWARE = re.compile(
    r"cable|\bcbl|coax|waveguide|\bpath|\bpad\b|filter|\b[hlb]pf|adapt[eo]r|coupl|splitter|divider|combiner|switch|limiter"
    r"|mixer|fixture|transducer|total|\bsum\b|ケーブル|同軸|導波管|経路|フィルタ|アッテネ|アダプタ|カプラ|結合|分配|スイッチ|治具|合計"
    r"|\bacf\b|flex\b|suhner|junkosha|weinschel|mini-?circuits|pasternack|radiall|rosenberger|\bgore\b|潤工社"
)

# Over levels these words may mean a reference level, a mismatched load or a bearing, so traces do not share them.
_REFLECTION = re.compile(
    rf"{REFLECTION.pattern}|return|\bret\b|\br[./]?l\b|refl|mismatch|\bgamma|\brho\b|γ|反射|リターン|不整合|ミスマッチ"
)
_PHASE = re.compile(rf"{PHASE.pattern}|(?<!right[ -])\bang(?:le)?\b|\barg\b|角度")
_NO_CORRECTION = re.compile(
    r"\bunc\b|\bmu\b|^u(?:c|95)?(?![a-z0-9.-])|(?:±|\+/-)(?! ?[0-9])|toleran|\btol\b|accura"
    r"|\berr(?:or)?s?\b(?! corr)|deviat|^(?:std|sd)\.? ?(?:$|[(\[])"
    r"|\bst(?:d\.? ?)?dev|sigma|σ|repeatab|ripple|flatness|stability|drift"
    r"|delay|impedance|noise f|\bnf\b|(?:coverage|velocity) factor|directivity|isolation"
    r"|誤差|偏差|公差|許容差|精度|確度|ばらつき|再現性|リップル|平坦|遅延|インピーダンス|雑音指数"
    r"|(?:包含|温度)係数|方向性(?!結合)|アイソレーション"
    r"|variation|\bchange|slope|compression|reverse gain|margin|difference|\b[io]?p1 ?db|\b[io]?ip[23]\b|[(\[]np[)\]]"
    r"|\benr\b|shielding|rejection|変動|変化|差分|圧縮|逆方向利得|マージン"
)
_ALLOWANCE = re.compile(r"\b(?:with|incl\w*\.?) uncertainty|不確かさを?[込含]")
_OTHER_QUANTITY = re.compile(
    r"limit(?!er)|\bspec\b|noise|floor|delta|\bdiff|\bsnr\b|規格|限度|許容|上限|下限|雑音|ノイズ|差(?![動込し])"
)
_REMARK = re.compile(
    r"^#$|\bno\b|number|index|\bid\b|\bpoint|serial|s/n|length|temp|humid|date|time|\bnote|remark|comment|^k$|[(\[](?:ohms?|ω)"
    r"|番号|項番|(?<!延)長(?![尺い])|温度|湿度|日|備考"
)
# A maker or a series before a model number, as in "Aeroflex 18N-10". A year or a value with a unit is no such number.
_MODEL = re.compile(r"^[a-z+&]+[ -](?!(?:19|20)[0-9]{2}\b)[a-z-]*[0-9]{2}[a-z0-9-]*(?<!hz)(?<![0-9][mc])(?= ?[(\[]|$)")
# Words that name no quantity, and labels such as "A" or "RG-58".
_NEUTRAL = re.compile(
    r"\b(?:db[a-z]*|values?|val|data|formatted|log|mag|logmag|magnitude|amplitude|ampl|level|response|trace|meas|measured"
    r"|result|reading|cal|calibrat[a-z]+|typ|typical|lin|linear|port|ch|[tr]x|rf|no|in|per|ft|[a-z]|[a-z]*-?[0-9][a-z0-9]*)\b"
    r"|測定|実測|校正|結果|データ|レベル|振幅|特性|数?値|[\W0-9]"
)

_IN_DECIBELS = re.compile(r"\bdb\b|log ?mag|\bmlog\b|対数")
_LINEAR = re.compile(r"\bm?lin(?:ear|mag)?\b|^mag:|[(\[](?:mag|u|v/v|abs|x)[)\]]|\bratio\b|%|リニア|線形|真[数値]|倍")
_POWER_RATIO = re.compile(r"%|\^ ?2|\| ?2|power|w/w|電力")
_MAGNITUDE = re.compile(r"\bmag(?:nitude)?\b|formatted data|振幅")


class Scale(Enum):
    DECIBELS = auto()
    VOLTAGE_RATIO = auto()
    OTHER_RATIO = auto()  # of powers or of voltages
    UNSTATED = auto()  # a magnitude, which may be linear
    REAL = auto()
    IMAGINARY = auto()


class Heading(NamedTuple):
    standing: Standing
    meaning: Meaning
    unit: str | None  # empty if there is none; None if it is no unit of a correction
    scale: Scale
    ports: str  # "21" for S21
    is_of_a_network: bool  # it names an S-parameter or a reflection
    is_phase: bool


def read_heading(column: str) -> Heading:
    name = _ALLOWANCE.sub(" ", words_of(column))
    ports = "".join(match.groups()) if (match := S_PARAMETER.search(name)) else ""
    is_reflection = bool(_REFLECTION.search(name) or (ports and ports[0] == ports[1]))
    is_phase = bool(_PHASE.search(name))
    unit = "dB" if ports and _IN_DECIBELS.search(name) else _find_unit(column)
    meaning = _infer_meaning(name, unit or "")
    is_s21 = bool(ports or (_TRANSMISSION.search(name) and _COEFFICIENT.search(name)))
    if _is_transmission(name, meaning, is_s21):
        meaning = Meaning.TRANSMISSION
    is_never = is_reflection or is_phase or unit is None or NEITHER.search(name) or _NO_CORRECTION.search(name)
    standing = Standing.NEVER if is_never else _find_standing(name, meaning, unit or "")
    scale = Scale.DECIBELS if unit or _IN_DECIBELS.search(name) else _find_scale(name, meaning, is_s21)
    return Heading(standing, meaning, unit, scale, ports, bool(ports) or is_reflection, is_phase)


def _find_unit(column: str) -> str | None:
    """In "10dB ATT" the figure is the part's name, and "dB ATT" is no unit."""
    return _UNITS.get(find_unit(re.sub(r"(?i)(?<=[0-9]) ?db (?=att|pad)", " dB, ", column)).lower())


def name_of_pair(column: str) -> str:
    """What the headings of a real and an imaginary part have in common."""
    return IMAGINARY.sub("", REAL.sub("", words_of(column)))


def _is_transmission(name: str, meaning: Meaning, is_s21: bool) -> bool:
    """In "Loss S21 (dB)" or "S21 correction", the other word gives the direction."""
    if is_s21 and (_LINEAR.search(name) or _COEFFICIENT.search(name)):
        return True
    return meaning is Meaning.UNNAMED and bool(is_s21 or _TRANSMISSION.search(name))


def _find_standing(name: str, meaning: Meaning, unit: str) -> Standing:
    if meaning is not Meaning.UNNAMED or _GAIN.search(name) or re.search(r"\bi\.?l\b", name):
        return Standing.KNOWN
    if _OTHER_QUANTITY.search(name) or (not unit and _REMARK.search(name)):
        return Standing.OTHER
    if _HARDWARE.search(name) or _AMPLIFIER.search(name):
        return Standing.PART
    return Standing.UNKNOWN if _NEUTRAL.sub("", _MODEL.sub("", name)) else Standing.NEUTRAL


def _find_scale(name: str, meaning: Meaning, is_s21: bool) -> Scale:
    if REAL.search(name):
        return Scale.REAL
    if IMAGINARY.search(name):
        return Scale.IMAGINARY
    if _LINEAR.search(name):
        return Scale.VOLTAGE_RATIO if is_s21 and not _POWER_RATIO.search(name) else Scale.OTHER_RATIO
    may_be_linear = meaning is Meaning.TRANSMISSION or (meaning is Meaning.UNNAMED and _MAGNITUDE.search(name))
    return Scale.UNSTATED if may_be_linear else Scale.DECIBELS


def _infer_meaning(name: str, unit: str) -> Meaning:
    if unit == "dBi":
        return Meaning.ANTENNA_GAIN
    if unit.startswith("dB/") and unit != "dB/m":
        return Meaning.LOSS
    if _ANTENNA_FACTOR.search(name):
        return Meaning.ANTENNA_FACTOR
    if unit == "dB/m":
        return Meaning.LOSS if _is_cable_loss(name) else Meaning.ANTENNA_FACTOR
    if _SIGNED.search(name):
        return Meaning.CORRECTION
    if not _GAIN.search(name):
        return Meaning.LOSS if _LOSS.search(name) else Meaning.UNNAMED
    # "Gain/loss" gives no direction, and the gain of the equipment's own antenna must never lower a level.
    if _LOSS.search(name) or (_ANTENNA.search(name) and not _RECEIVING.search(name)):
        return Meaning.UNNAMED
    return Meaning.AMPLIFIER_GAIN if _AMPLIFIER.search(name) else Meaning.GAIN


def _is_cable_loss(name: str) -> bool:
    """Whether a column in dB/m is a cable's loss per metre, rather than an antenna factor that may include a cable."""
    of_antenna = _ANTENNA.search(name)
    of_cable = _CABLE.search(name) or (_LOSS.search(name) and not of_antenna)
    combined = (of_antenna or _TRANSDUCER.search(name)) and re.search(r"\+|&|\b(and|with|incl)|込|含", name)
    return bool(of_cable and not combined and not _CABLE_INCLUDED.search(name))
