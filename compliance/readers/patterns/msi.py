"""MSI/Planet: lines of key and value, then a HORIZONTAL and a VERTICAL section of angle and attenuation."""

import re

from compliance import caps
from compliance.errors import InputError
from compliance.quantities.parsing import normalised
from compliance.readers.patterns.cuts import check_count, check_full_circle
from compliance.readers.patterns.pattern import PatternFile, band_centre, parse_band, parse_gain, parse_tilt
from compliance.readers.sheet import HEAD, Array, Sheet, is_numeral
from compliance.text import Text

_CUTS = ("HORIZONTAL", "VERTICAL")
_KEYED = re.compile(
    r"(GAIN|FREQUENCY|HORIZONTAL|VERTICAL)\b\s*(?:[(\[](dB[id]|[MG]Hz)[)\]])?\s*(?:[:=,]|(?<=[\s)\]]))\s*(.*)",
    re.IGNORECASE,
)
# The surest first. Each is matched against a whole line, in capitals, with spaces for underscores.
_TILT_LINES = (
    r"E(?:L|LEC|LECTRICAL)?[ .-]?(?:DOWN ?)?TILT[ :=]+(\S+?)(?: [^-~0-9T].*)?",
    r"(?:DOWN ?)?TILT[ :=]+(?:ELEC(?:TRICAL)?[ :=]*)?(.+?)(?: \(?ELEC(?:TRICAL)?\)?)?",
    r"NAME(?: .*)? ([0-9]{1,2}D?T)(?:[ .].*)?",
)


def read_msi(lines: list[str]) -> PatternFile:
    sheet = Sheet(lines, " ")
    stated: dict[str, tuple[int, list[str]]] = {}
    rows: dict[str, list[tuple[int, list[str]]]] = {}
    header: list[str] = []
    cut = None
    for index, line in enumerate(lines):
        words = _split_words(line)
        key = "".join(words[:1]).upper()
        if cut and words and (is_numeral(key) or not key[0].isalpha()) and key[0] not in "#!":
            rows[cut].append((index, words))
            if len(rows[cut]) > caps.PATTERN_POINTS:
                check_count(len(rows[cut]), 0, index + 1)
            continue
        if _is_stated(key, " ".join(words[1:])):
            if key in stated:
                raise InputError(Text("{key} appears twice", "{key} が重複しています", key=key), line=index + 1)
            stated[key] = (index + 1, words[1:])
            cut = key if key in _CUTS else None
            rows.setdefault(key, [])
        elif words and len(header) < HEAD:
            header.append(" ".join(words).upper().replace("_", " "))
    if not all(name in stated for name in _CUTS):
        raise InputError(
            Text(
                "not an MSI/Planet pattern: it needs a HORIZONTAL and a VERTICAL section; "
                "nor is it an Atoll table (Gain and Pattern columns) or an NSMA WG16.99.050 file (PATCUT lines)",
                "MSI/Planet 形式ではありません。HORIZONTAL と VERTICAL の節が必要です。"
                "Atoll の表(Gain 列と Pattern 列)や NSMA WG16.99.050 形式(PATCUT 行)でもありません",
            )
        )
    horizontal, vertical = (_read_cut(sheet, *stated[name], rows[name]) for name in _CUTS)
    gain = parse_gain(" ".join(stated["GAIN"][1]), "dBd", stated["GAIN"][0]) if "GAIN" in stated else None
    band = parse_band(" ".join(stated["FREQUENCY"][1])) if "FREQUENCY" in stated else None
    return PatternFile(gain, band_centre(band), horizontal, vertical, _find_electrical_tilt(header), band)


def _is_stated(key: str, value: str) -> bool:
    """Makers leave keys blank, and begin other keys with the same word, as in `Horizontal Beamwidth 65`."""
    if key in _CUTS:
        return not re.match("(?i).*(beam|width|bw)", value)
    return key in ("GAIN", "FREQUENCY") and not re.fullmatch(r"(?i)(units? )?\(?(dB[id]|[MG]Hz)?\)?", value)


def _split_words(line: str) -> list[str]:
    """`GAIN: 17 dBi`, `GAIN=17 dBi` and `GAIN (dBi) 17` all come out as `GAIN 17 dBi`."""
    text = normalised(re.sub('[;"]|, ', " ", line[:200])).strip()
    if match := _KEYED.fullmatch(text):
        key, unit, value = match.groups("")
        text = f"{key} {value} {'' if value[-1:].isalpha() else unit}"
    return text.split()


def _read_cut(sheet: Sheet, line: int, count: list[str], rows: list[tuple[int, list[str]]]) -> Array:
    check_count(len(rows), int(count[0]) if count and re.fullmatch("[0-9]{1,6}", count[0]) else 0, line)
    if all(len(words) == 1 for _, words in rows):  # then a comma is no decimal mark
        rows = [(index, words[0].split(",")) for index, words in rows]
    for index, words in rows:
        if len(words) != 2:
            raise InputError(Text("a row is an angle and an attenuation", "各行は角度と減衰量です"), line=index + 1)
    return check_full_circle(sheet.convert(rows), [index + 1 for index, _ in rows], line)


def _find_electrical_tilt(header: list[str]) -> float | None:
    is_mechanical = any(re.match("TILT.*MECH", line) for line in header)
    forms = _TILT_LINES[:-1] if is_mechanical else _TILT_LINES
    tilts = (parse_tilt(match[1]) for form in forms for line in header if (match := re.fullmatch(form, line)))
    return next((tilt for tilt in tilts if tilt is not None), None)
