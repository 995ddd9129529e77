"""What a new declaration can be, in words. Each choice names a template of `compliance init`."""

import json
from typing import NamedTuple

from compliance.engine.report import Edition
from compliance.engine.rulebook import Rulebook
from compliance.resources import KINDS
from compliance.run.templates import SHIPPED
from compliance.text import Text


class Choice(NamedTuple):
    template: str
    title: Text
    explanation: Text


class Group(NamedTuple):
    title: Text
    choices: list[Choice]


_GROUPS = [
    Group(
        Text("60 GHz", "60GHz帯"),
        [
            Choice(
                "60ghz-data",
                Text("Data communication", "小電力データ通信システム"),
                Text("WiGig, wireless docks and links", "WiGig、ワイヤレスドック、無線リンクなど"),
            ),
            Choice(
                "60ghz-sensor-fmcw",
                Text("Motion sensor, FMCW", "移動体検知センサー(FMCW方式)"),
                Text("A radar that sweeps its frequency", "周波数を掃引するレーダー"),
            ),
            Choice(
                "60ghz-sensor-pulse",
                Text("Motion sensor, pulse", "移動体検知センサー(パルス方式)"),
                Text("A radar that sends short pulses", "短いパルスを送信するレーダー"),
            ),
            Choice(
                "60ghz-sensor-cs",
                Text("Motion sensor with carrier sense", "移動体検知センサー(キャリアセンスあり)"),
                Text("A radar that listens before it sends", "送信前に他の電波の有無を確認するレーダー"),
            ),
        ],
    ),
    Group(
        Text("UWB", "UWB(超広帯域無線システム)"),
        [
            Choice(
                "uwb-indoor",
                Text("Indoors only", "屋内専用"),
                Text("Anchors and sensors that stay in a building", "屋内でのみ使用するアンカー、センサーなど"),
            ),
            Choice(
                "uwb-outdoor-wide",
                Text("Outdoors, 7.25 to 9 GHz", "屋外(7.25～9GHz)"),
                Text("Tags and radars, in the wider band", "広い帯域を使用するタグ、レーダーなど"),
            ),
            Choice(
                "uwb-outdoor-narrow",
                Text("Outdoors, 7.587 to 8.4 GHz", "屋外(7.587～8.4GHz)"),
                Text("Phones, keys and tags on channel 9", "チャネル 9 を使用する端末、キー、タグなど"),
            ),
        ],
    ),
    Group(
        Text("2.4 GHz", "2.4GHz帯"),
        [
            Choice(
                "2.4ghz-data",
                Text("Wi-Fi, one mode", "無線LAN(単一モード)"),
                Text("Channels 1 to 13, with one modulation", "1～13 チャネル、変調方式は 1 種類"),
            ),
            Choice(
                "2.4ghz-data-ch14",
                Text("Wi-Fi on channel 14", "無線LAN(14 チャネル)"),
                Text("802.11b at 2484 MHz", "2484MHz の 802.11b"),
            ),
            Choice(
                "bluetooth-le",
                Text("Bluetooth LE", "Bluetooth LE 機器"),
                Text("Tags, sensors and other narrowband radios", "タグ、センサーなどの狭帯域の無線機"),
            ),
        ],
    ),
    Group(
        Text("A product with several modes", "複数のモードを持つ製品"),
        [
            Choice(
                "wifi-module",
                Text("Wi-Fi module", "無線LANモジュール"),
                Text("Several 802.11 modes in one report", "802.11 の複数のモードを 1 通の報告書に"),
            ),
            Choice(
                "product",
                Text("Several radios", "複数の無線方式を持つ製品"),
                Text("Such as 60 GHz with Bluetooth LE", "60GHz帯と Bluetooth LE の組合せなど"),
            ),
        ],
    ),
    Group(
        Text("Satellite IF", "衛星放送の中間周波数(IF)"),
        [
            Choice(
                "satellite-if",
                Text("Home distribution equipment", "宅内配信機器"),
                Text("Leakage from a booster, splitter or outlet", "ブースター、分配器、壁面端子などからの漏えい"),
            ),
        ],
    ),
    Group(
        Text("RF exposure around a station", "無線局周辺の電波の強度(電波防護)"),
        [
            Choice(
                "tower",
                Text("Station on a tower", "鉄塔の基地局"),
                Text("Exposure on the ground around a mast", "鉄塔やポールの周囲の地上で評価"),
            ),
            Choice(
                "roof",
                Text("Station on a roof", "屋上の基地局"),
                Text("Exposure where people can go on a roof", "屋上の人が立ち入る場所で評価"),
            ),
            Choice(
                "buried",
                Text("Buried station", "地中埋設型基地局"),
                Text("Exposure above an antenna in a handhole", "ハンドホール内の空中線の上方で評価"),
            ),
        ],
    ),
    Group(
        Text("Local 5G", "ローカル5G"),
        [
            Choice(
                "local-5g",
                Text("Base station in a building", "屋内の基地局"),
                Text("The level at the boundary, by distance", "敷地境界までの距離から漏えい電力を計算"),
            ),
            Choice(
                "factory",
                Text("Base station with a map of its plot", "基地局と敷地の地図"),
                Text("Coverage and coordination areas", "カバーエリアと調整対象区域を作図"),
            ),
        ],
    ),
    Group(
        Text("Studies", "干渉検討"),
        [
            Choice(
                "coexistence",
                Text("Coexistence with one interferer", "共用検討(1 対 1)"),
                Text("The link budget and the separation needed", "所要改善量と離隔距離を計算"),
            ),
            Choice(
                "uwb-crowd",
                Text("Coexistence with a crowd", "共用検討(多数の与干渉局)"),
                Text("Many devices around one receiver", "受信機の周囲に分布する機器からの干渉の総和"),
            ),
            Choice(
                "scene",
                Text("Interference in a room", "室内の場所率"),
                Text("The share of places where a link works", "通信できる場所の割合をレイトレースで計算"),
            ),
            Choice(
                "crossroads",
                Text("Interference in a street", "屋外の場所率"),
                Text("Car radars at a crossroads; takes some seconds", "交差点の車載レーダー(計算に数秒かかります)"),
            ),
        ],
    ),
]
_OWN = Text("Your own rule packs", "追加の条件ファイル")


def groups(rulebook: Rulebook, edition: Edition) -> list[Group]:
    """What this edition has rules for. A category that no choice above stands for is offered by its pack's title."""
    categories = [name for name in rulebook.names if name not in KINDS]
    packs = {name: pack for name in categories if (pack := rulebook.pack(name, edition))}
    usual = {name for name, pack in packs.items() if not pack.stands_in}
    offered = [
        Group(group.title, [each for each in group.choices if _categories_of(each) <= usual]) for group in _GROUPS
    ]
    named = {each.template for group in offered for each in group.choices}
    own = [
        Choice(name, pack.title, Text("{n} rules", "条件 {n} 件", n=len(pack.rules)))
        for name, pack in packs.items()
        if name not in named
    ]
    return [group for group in (*offered, Group(_OWN, own)) if group.choices]


def _categories_of(choice: Choice) -> set[str]:
    whole = json.loads(SHIPPED[choice.template].read_bytes())
    return {part["category"] for part in (whole, *whole.get("modes", ())) if "category" in part}
