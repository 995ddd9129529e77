"""What the fixed values of a declaration mean. Japanese keeps the value too, since that is what one types."""

from compliance.text import Text, verbatim

JAPANESE = {
    "sealed": "開封困難",
    "split-sealed": "分割型・開封困難",
    "openable": "開封可能",
    "indoor": "屋内",
    "outdoor": "屋外",
    "ship": "船舶",
    "airborne": "上空",
    "data": "データ伝送",
    "radiolocation": "無線標定",
    "intermittent-fmcw": "間欠 FMCW",
    "pulse-amplitude": "パルス振幅変調",
    "port": "空中線端子",
    "tolerance": "許容偏差",
    "designated-band": "指定周波数帯",
    "above-ground": "地上設置",
    "buried": "地中埋設",
    "ground": "大地面",
    "water": "水面等",
    "booster": "ブースター",
}


def glossed(value: str | bool) -> Text:
    if isinstance(value, bool):
        return Text("yes", "あり") if value else Text("no", "なし")
    return Text(value, f"{JAPANESE[value]}({value})") if value in JAPANESE else verbatim(value)
