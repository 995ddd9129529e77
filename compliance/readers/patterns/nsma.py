"""NSMA WG16.99.050 (TIA-804): `KEY:,value` lines, and for each frequency some cuts of angle and relative gain.

Elevation is positive upward. Programs disagree about the other conventions, so the safe reading of each is taken.
"""

import re
from dataclasses import dataclass, field

import numpy as np

from compliance import caps
from compliance.errors import InputError
from compliance.quantities.parsing import normalised
from compliance.readers.patterns import cuts
from compliance.readers.patterns.pattern import PatternFile, band_centre, parse_band, parse_gain, parse_tilt
from compliance.readers.sheet import HEAD, Array, Sheet
from compliance.text import Text

_PLANES = {"H": "AZ", "AZ": "AZ", "V": "EL", "EL": "EL"}
_GAIN_UNITS = {"DBI": "dBi", "DBD": "dBd"}
_KEY = re.compile(r"([A-Z]{5}[A-Z0-9]) ?[:,;\t][:,;\s]*(.*)")
_ROUNDING = 0.5  # dB by which a relative gain may stand above zero
_CLEAR_TILT = 1.0  # degrees


@dataclass
class _Cut:
    line: int
    plane: str
    polarisation: str = ""
    promised: int = 0
    rows: list[tuple[int, list[str]]] = field(default_factory=list)

    @property
    def port(self) -> str:
        return self.polarisation.split("/")[0]

    @property
    def is_co_polar(self) -> bool:
        return self.port == self.polarisation.split("/")[-1]


_Header = dict[str, tuple[int, str]]


def read_nsma(lines: list[str]) -> list[PatternFile]:
    """One pattern for each frequency, or nothing if the file has another format."""
    if not any(re.match(r'[\s"]*PATCUT ?[:,;\t]', normalised(line[:40]), re.IGNORECASE) for line in lines[:HEAD]):
        return []
    header, blocks = _read_records(lines)
    line, units = header.get("GUNITS", (1, ""))
    match = re.fullmatch("(DB[ID]) ?/ ?(DB[IDR]|LIN)", units)
    if not match:
        cause = Text(
            "GUNITS must be DBI or DBD, a slash, and DBR, DBI, DBD or LIN",
            "GUNITS は、DBI 又は DBD、スラッシュ、DBR・DBI・DBD・LIN のいずれかの順で記述してください",
        )
        raise InputError(cause, line=line)
    stated = (header[key] for key in ("LWGAIN", "MDGAIN", "HGGAIN") if key in header)
    gains = [parse_gain(text, _GAIN_UNITS[match[1]], line) for line, text in stated]
    low, high, downtilt = (header.get(key, (0, ""))[1] for key in ("LOWFRQ", "HGHFRQ", "ELTILT"))
    tilt = parse_tilt(downtilt)
    if tilt is not None and tilt < 0:
        tilt = None  # an uptilt, or a downtilt written as an elevation
    sheet, patterns = Sheet(lines, " "), []
    for frequency, block in blocks.items():
        (horizontal, across), (vertical, upright) = (
            _combine_plane(sheet, block, plane, match[2]) for plane in ("AZ", "EL")
        )
        peaks = (
            [parse_gain(f"{max(across, upright):f}", _GAIN_UNITS[match[2]], line)] if match[2] in _GAIN_UNITS else []
        )
        band = parse_band(frequency) or parse_band(f"{low}-{high}")
        either_way = cuts.envelope([horizontal, cuts.mirror_cut(horizontal)])
        gain = max(gains + peaks, default=None)
        downward = _convert_to_downward(vertical, tilt)
        patterns.append(PatternFile(gain, band_centre(band), either_way, downward, tilt, band, block[0].line))
    return patterns


def _read_records(lines: list[str]) -> tuple[_Header, dict[str, list[_Cut]]]:
    """The header's first values with their lines, and the cuts of each frequency."""
    header: _Header = {}
    blocks: dict[str, list[_Cut]] = {}
    frequency, cut, ended, count = "", None, False, 0
    for index, line in enumerate(lines):
        text = normalised(line[:200]).partition("!")[0].replace('"', "").strip().upper()
        record = _KEY.fullmatch(text)
        if not record:
            if cut and not ended and text.strip(",;") and text[0] != "#":
                cut.rows.append((index, _split_cells(text)))
                if len(cut.rows) > caps.PATTERN_POINTS:
                    cuts.check_count(len(cut.rows), 0, index + 1)
            continue
        key, value = record[1], "".join(_split_cells(record[2])[:1])
        if ended:
            raise InputError(Text("records follow ENDFIL", "ENDFIL の後にデータがあります"), line=index + 1)
        if key == "PATFRE":
            frequency, cut = value, None
        elif key == "PATCUT":
            cut, count = _start_cut(value, index + 1, count), count + 1
            blocks.setdefault(frequency, []).append(cut)
        elif key == "POLARI" and cut:
            cut.polarisation = value.replace(" ", "")
        elif key == "NUPOIN" and cut:
            cut.promised = int(value) if re.fullmatch("[0-9]{1,6}", value) else 0
        elif value:
            header.setdefault(key, (index + 1, value))
        ended = key == "ENDFIL"
    if not ended:
        cause = Text("there is no ENDFIL line; the file may be cut short", "ENDFIL 行がありません。途中で切れています")
        raise InputError(cause, line=len(lines))
    return header, blocks


def _split_cells(text: str) -> list[str]:
    """Where a spreadsheet has put semicolons or tabs, a comma between digits is a decimal mark."""
    if re.search(r"[^,\s]\s*;|[^,\s] *\t", text):
        return [cell.strip(", ").replace(",", ".") for cell in re.split("[;\t]", text) if cell.strip(", ")]
    return [cell.strip() for cell in text.split(",") if cell.strip()]


def _start_cut(name: str, line: int, earlier: int) -> _Cut:
    if name not in _PLANES:
        cause = Text(
            "the cut {name} cannot be read; only H, V, AZ and EL can",
            "切断面 {name} は読み込めません。対応するのは H、V、AZ、EL です",
            name=name,
        )
        raise InputError(cause, line=line)
    if earlier >= caps.LIST_LENGTH:
        raise InputError(Text("more than {n} cuts", "切断面が {n} 面を超えています", n=caps.LIST_LENGTH), line=line)
    return _Cut(line, _PLANES[name])


def _combine_plane(sheet: Sheet, block: list[_Cut], plane: str, unit: str) -> tuple[Array, float]:
    """The envelope over the ports, in the file's own angles, and the peak level that it is measured from."""
    chosen = [cut for cut in block if cut.plane == plane]
    if not any(cut.is_co_polar for cut in chosen):
        cause = Text(
            "this frequency has no co-polar {plane} cut; a pattern needs both planes",
            "この周波数には主偏波の {plane} 面がありません。水平面と垂直面の両方が必要です",
            plane=plane,
        )
        raise InputError(cause, line=block[0].line)
    levels = [_read_levels(sheet, cut, unit) for cut in chosen]
    peak = max(float(points[:, 1].max()) for points in levels)
    ports: dict[str, dict[str, Array]] = {}
    for cut, points in zip(chosen, levels, strict=True):
        circle = _complete_circle(np.column_stack([points[:, 0], peak - points[:, 1]]), cut)
        port = ports.setdefault(cut.port, {})
        port[cut.polarisation] = cuts.envelope([circle, port.get(cut.polarisation, circle)])
    return cuts.envelope([cuts.sum_powers(list(port.values())) for port in ports.values()]), peak


def _read_levels(sheet: Sheet, cut: _Cut, unit: str) -> Array:
    """Rows of angle and level in dB."""
    # Some files count -180 and 180 but give only one of them.
    cuts.check_count(len(cut.rows), 0 if len(cut.rows) == cut.promised - 1 else cut.promised, cut.line)
    for index, cells in cut.rows:
        if len(cells) not in (2, 3):
            cause = Text("a row is an angle, a level and perhaps a phase", "各行は角度、レベル、位相(省略可)です")
            raise InputError(cause, line=index + 1)
    points = sheet.convert([(index, cells[:2]) for index, cells in cut.rows])
    wrong = (np.abs(points) > cuts.LARGEST_VALUE).any(axis=1)
    if unit == "LIN":
        wrong |= points[:, 1] < 0
        # Read as power, a ratio gives half the attenuation that it would as field strength.
        points[:, 1] = 10 * np.log10(np.maximum(points[:, 1], 1e-10))
    if unit not in _GAIN_UNITS:
        wrong |= points[:, 1] > _ROUNDING
    if wrong.any():
        cause = Text(
            "this row is out of range; DBR levels are at most 0, and LIN levels from 0 to 1",
            "この行は範囲外です。DBR のレベルは 0 以下、LIN のレベルは 0 以上 1 以下です",
        )
        raise InputError(cause, line=cut.rows[int(wrong.argmax())][0] + 1)
    return points


def _complete_circle(points: Array, cut: _Cut) -> Array:
    """A front half in elevation is repeated behind, and one side in azimuth on the other."""
    first, last = points[:, 0].min(), points[:, 0].max()
    if cut.plane == "EL" and abs(first + 90) <= 1 and abs(last - 90) <= 1:
        points = np.vstack([points, points * [-1, 1] + [180, 0]])
    elif cut.plane == "AZ" and (first, last) in ((0, 180), (-180, 0)):
        points = np.vstack([points, points * [-1, 1]])
    elif last - first < 360 - cuts.WIDEST_GAP:
        raise InputError(cuts.NOT_ROUND, line=cut.line)
    return cuts.sort_by_angle(points)


def _convert_to_downward(elevation: Array, tilt: float | None) -> Array:
    """Convert an elevation cut to angles downward. Unless its beam is tilted, take the envelope of both directions.

    Converters often leave MSI's downward angles unchanged. A tilted beam shows that, because it then disagrees with
    the header and is reported as implausible. An untilted one does not.
    """
    cut = cuts.mirror_cut(elevation)
    angles = (cut[:, 0] + 180) % 360 - 180
    front = np.abs(angles) <= 90
    peaks = angles[front & (cut[:, 1] == cut[front, 1].min(initial=np.inf))]
    is_tilted = len(peaks) > 0 and (peaks.min() >= _CLEAR_TILT or peaks.max() <= -_CLEAR_TILT)
    return cut if tilt and is_tilted else cuts.envelope([cut, elevation])
