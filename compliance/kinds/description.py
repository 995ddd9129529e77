"""The equipment as it was declared, for a report. Values keep the words and units that the user wrote."""

from collections.abc import Mapping, Sequence
from typing import Any

from compliance.base.choices import glossed
from compliance.base.facts import Context
from compliance.base.features import Feature
from compliance.base.fields import Declaration
from compliance.base.figures import Cell, Description, Table
from compliance.evidence.listing import traces
from compliance.evidence.measurements import Equipment, Measurements, Section
from compliance.text import Text, joined

Declared = Mapping[str, Any]

# The keys that describe the equipment of any kind, by their paths, in the order shown.
_PARTICULARS = {
    "equipment": Text("Equipment", "機器の種類"),
    "installation": Text("Installation", "設置形態"),
    "frequency": Text("Frequency", "周波数"),
    "bandwidth": Text("Bandwidth", "帯域幅"),
    "power": Text("Antenna power", "空中線電力"),
    "power.rated": Text("Rated power", "空中線電力(定格)"),
    "power.measured": Text("Measured power", "空中線電力(測定値)"),
    "power.duty": Text("Burst duty", "バーストのデューティ比"),
    "power.plane": Text("Power measured at", "電力の測定点"),
    "supply.rated": Text("Rated supply", "電源電圧(定格)"),
    "supply.lowest": Text("Lowest supply", "電源電圧(下限)"),
    "supply.highest": Text("Highest supply", "電源電圧(上限)"),
    "supply.regulated": Text("Regulated supply", "電源の安定化"),
    "frequency_method": Text("Frequency held to", "周波数の判定方法"),
    "gain": Text("Antenna gain", "空中線利得"),
    "feeder_loss": Text("Feeder loss", "給電線損失"),
    "height": Text("Antenna height", "空中線の高さ"),
    "azimuth": Text("Azimuth", "方位角"),
    "tilt": Text("Tilt", "チルト角"),
    "reflection": Text("Reflecting surface", "反射面"),
    "extra_reflection": Text("Allowance for nearby structures", "近傍の構造物による反射"),
    "handhole.size": Text("Handhole size", "ハンドホールの規格"),
    "handhole.material": Text("Handhole material", "ハンドホールの材質"),
    "handhole.cover": Text("Handhole cover", "ハンドホールの蓋"),
    "correction": Text("Coefficient for a buried station", "地中埋設型基地局の係数"),
    "location.latitude": Text("Latitude of the origin", "原点の緯度"),
    "location.longitude": Text("Longitude of the origin", "原点の経度"),
    "shielded": Text("Shielded", "シールド"),
    "hand_twisted_joints": Text("Hand-twisted joints", "手ひねり接続"),
    "exposure.distance": Text("Distance to a body", "人体との距離"),
    "exposure.duty": Text("Share of time transmitting", "送信時間率"),
    "interferer.frequency": Text("Interferer's frequency", "与干渉局の周波数"),
    "interferer.power": Text("Interferer's power", "与干渉局の電力"),
    "interferer.mask_offset": Text("Channel offset", "チャネルオフセット"),
    "room.size": Text("Room: east, north, up", "部屋の寸法(東、北、高さ)"),
    "wanted.power": Text("Wanted transmitter's power", "希望波送信局の電力"),
    "radar.power": Text("Radar's power", "レーダーの電力"),
    "receivers.cnr": Text("Required CNR", "所要 CNR"),
    "interferer.antenna.gain": Text("Interferer's antenna gain", "与干渉局の空中線利得"),
}
_LISTS = {
    "channels": Text("Channel", "チャネル"),
    "antennas": Text("Antenna", "空中線"),
    "emitters": Text("Emitter", "発射源"),
}
NAMES = {
    "name": Text("Name", "名称"),
    **_PARTICULARS,
    "voltage": Text("Voltage", "電源電圧"),
    "measured_frequency": Text("Measured frequency", "周波数(測定値)"),
    "measured_power": _PARTICULARS["power.measured"],
    "occupied_bandwidth": Text("Occupied bandwidth", "占有周波数帯幅"),
    "occupied_band": Text("Lower and upper edge", "下限周波数、上限周波数"),
    "bandwidth_10db": Text("10 dB bandwidth", "10 dB 帯域幅"),
    "spectrum.file": Text("Spectrum", "スペクトラム"),
    "pattern": Text("Pattern", "指向性"),
    "model": Text("Model", "モデル"),
    "orientation": Text("Orientation", "向き"),
    "aperture": Text("Aperture", "開口"),
    "branches": Text("Branches", "ブランチ数"),
    "duty": _PARTICULARS["exposure.duty"],
    "position": Text("East, north, up", "位置(東、北、高さ)"),
}


def describe(
    declared: Declared, declaration: Declaration, context: Context, features: Mapping[str, Feature]
) -> Description:
    """`declared` is the JSON of a valid declaration, whose rules have been applied."""
    particulars = [(name, words) for path, name in _PARTICULARS.items() if (words := _words(_at(declared, path)))]
    lists = [_listed(noun, declared[key]) for key, noun in _LISTS.items() if declared.get(key)]
    measurements = context.memo.get(Measurements)
    if leakage := getattr(declaration, "leakage", None):
        measurements = Measurements({"/leakage": Section("transmitting", leakage)}, Equipment(), context.files)
    given = (declared.get("features") or {}).items()
    particulars += [(features[name].title, words) for name, value in given if (words := _words(value))]
    return Description(particulars, lists, traces(measurements) if measurements else None)


def _listed(noun: Text, written: Sequence[Declared | str]) -> Table:
    """A string is a channel plan. It stands for many channels, so a list that holds one is not numbered."""
    items = [{"frequency": each} if isinstance(each, str) else each for each in written]
    columns = {name: [_words(_at(item, path)) for item in items] for path, name in NAMES.items()}
    filled = {name: cells for name, cells in columns.items() if any(cells)}
    rows: list[list[Cell]] = [[str(n + 1), *(cells[n] for cells in filled.values())] for n in range(len(items))]
    if any(isinstance(each, str) for each in written):
        return Table(noun, list(filled), [row[1:] for row in rows])
    return Table(noun, [noun, *filled], rows)


def _at(value: object, path: str) -> object:
    for key in path.split("."):
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _words(value: object) -> Text | None:
    if value is None or isinstance(value, dict):
        return None
    if isinstance(value, bool):
        return Text("yes", "あり") if value else Text("no", "なし")
    return joined(filter(None, map(_words, value))) if isinstance(value, list) else glossed(str(value))
