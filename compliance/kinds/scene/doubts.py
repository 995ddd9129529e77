"""Ways in which a scene can miss interference, and so flatter its rate."""

import math
from collections.abc import Iterator, Sequence

from compliance.base import thresholds
from compliance.base.doubts import Effect, Observation, doubt
from compliance.base.facts import db, dbm, hertz, metres
from compliance.kinds.scene.model import Scene, SceneInterferer
from compliance.physics.maths import SPEED_OF_LIGHT
from compliance.quantities import Dimension, Quantity
from compliance.text import Text


@doubt(
    "coarse-azimuths",
    Effect.WARNS,
    when=Text(
        "A scene's interferer turns in steps wider than its narrowest beam",
        "シーンの与干渉局の放射角の間隔が、最も狭い半値角より大きい",
    ),
    settled_by=Text("A shorter `azimuth_step`", "`azimuth_step` を小さくする"),
)
def coarse_azimuths(interferer: SceneInterferer) -> Iterator[Observation]:
    if interferer.azimuth_step > (width := min(interferer.beamwidths)):
        words = Text(
            "in steps of {step:g}° a beam of {width:g}° may never point at the receivers: use steps of at most that",
            "{step:g}° 間隔では半値角 {width:g}° のビームが受信点を向かないおそれがあります。"
            "間隔を半値角以下にしてください",
            step=interferer.azimuth_step,
            width=width,
        )
        yield Observation("/interferer/azimuth_step", words)


@doubt(
    "few-paths",
    Effect.WARNS,
    when=Text(
        "A scene is traced without reflections, or keeps too few paths for the first of them",
        "シーンの反射回数が 0 である、又はパス数が 1 回反射の数に満たない",
    ),
    settled_by=Text("Removing `reflections` or `paths`", "`reflections` 又は `paths` を削除する"),
)
def few_paths(scene: Scene) -> Iterator[Observation]:
    direct_and_first = 7 if scene.room else 2 + len(scene.blocks or ())
    if scene.reflections == 0 or scene.paths < min(direct_and_first, Scene.model_fields["paths"].default):
        key = "paths" if scene.reflections else "reflections"
        words = Text(
            "reflected interference is left out, which can raise the rate: raise `{key}`, or remove it",
            "反射による干渉が計算に含まれず、場所率が高くなるおそれがあります。`{key}` を大きくするか削除してください",
            key=key,
        )
        yield Observation(f"/{key}", words)


@doubt(
    "long-wavelength",
    Effect.PREVENTS_VERDICT,
    when=Text(
        "A scene's room, or the longest side of its largest block, is under five wavelengths",
        "シーンの部屋の寸法、又は最大のブロックの最長辺が 5 波長未満である",
    ),
    settled_by=Text("Correcting the frequency, or a coexistence study", "周波数を訂正するか、共用検討を行う"),
)
def long_wavelength(scene: Scene, frequency: float) -> Iterator[Observation]:
    sides = [abs(a - b) for block in scene.blocks or () for a, b in zip(block.from_, block.to, strict=True)]
    size = min(scene.room.size) if scene.room else max(sides, default=math.inf)
    if size < thresholds.FEWEST_WAVELENGTHS * (wavelength := SPEED_OF_LIGHT / frequency):
        words = Text(
            "rays do not describe a wavelength of {wavelength} in a scene this small: check the frequency's unit",
            "波長 {wavelength} に対してシーンが小さく、レイトレースは適用できません。周波数の単位を確認してください",
            wavelength=metres(wavelength),
        )
        yield Observation("/frequency", words)


@doubt(
    "few-places",
    Effect.WARNS,
    when=Text(
        "A location rate rests on fewer than 20 receivers, counting those in one 10 cm square once",
        "場所率を求めた受信点が 20 点未満である(10 cm 四方内の受信点は 1 点と数える)",
    ),
    settled_by=Text("A shorter `step`, or a larger grid", "`step` を小さくするか範囲を広げる"),
)
def few_places(count: int) -> Iterator[Observation]:
    if count < thresholds.FEWEST_PLACES:
        words = Text(
            "the number of places, {count}, is too small to stand for an area: use at least {least}, {apart} apart",
            "受信点 {count} 点では範囲全体を代表できません。{apart} 以上の間隔で {least} 点以上にしてください",
            count=count,
            least=thresholds.FEWEST_PLACES,
            apart=metres(thresholds.ONE_PLACE),
        )
        yield Observation("/receivers", words)


@doubt(
    "shadowed-interferer",
    Effect.WARNS,
    when=Text(
        "Rays from a position of the interferer reach under half of the receivers; if none, it cannot pass",
        "与干渉局のある位置からのレイが受信点の半数に届かない(1 点にも届かない場合は適合としない)",
    ),
    settled_by=Text(
        "More `reflections`, or a coexistence study with the loss of the wall",
        "`reflections` を増やすか、壁の損失を用いて共用検討を行う",
    ),
)
def shadowed_interferer(reached: Sequence[float]) -> Iterator[Observation]:
    for index, share in enumerate(reached):
        if share < thresholds.LEAST_REACHED:
            words = Text(
                "rays from this position reach {share:.1f} % of the receivers, and the rest count as free of "
                "interference; what passes through or bends around a block is not traced: raise `reflections`, or "
                "study the wall's loss as `coexistence`",
                "この位置からのレイが届く受信点は {share:.1f} % で、残りは干渉なしと数えています。透過と回折は"
                "計算しません。`reflections` を増やすか、壁の損失を `coexistence` で検討してください",
                share=100 * share,
            )
            yield Observation(f"/interferer/positions/{index}", words, effect=None if share else Effect.BLOCKS)


@doubt(
    "unlikely-figure",
    Effect.WARNS,
    when=Text(
        "A scene has a CNR under −30 dB, a wanted power over 70 dBm, a radar's range under 1 m or target over "
        "10,000 m², or an interferer over 14 GHz wide or weaker than the receiver's noise",
        "シーンの所要 CNR が −30 dB 未満、希望波の電力が 70 dBm 超、レーダーの距離が 1 m 未満若しくは断面積が "
        "10,000 m² 超、又は与干渉局の帯域幅が 14 GHz 超若しくは電力が受信機雑音未満である",
    ),
    settled_by=Text("Correcting the value", "値を訂正する"),
)
def unlikely_figure(scene: Scene, unheard: float) -> Iterator[Observation]:
    """An interferer under `unheard` dBm is below the receiver's noise before any path loss."""
    slips: dict[str, Quantity] = {}
    if scene.receivers and scene.receivers.cnr < thresholds.LOWEST_CNR:
        slips["/receivers/cnr"] = db(scene.receivers.cnr)
    for key, sender in (("wanted", scene.wanted), ("radar", scene.radar)):
        if sender and sender.power > thresholds.HIGHEST_WANTED_POWER:
            slips[f"/{key}/power"] = dbm(sender.power)
    if radar := scene.radar:
        if radar.range < thresholds.SHORTEST_RADAR_RANGE:
            slips["/radar/range"] = metres(radar.range)
        if radar.cross_section > thresholds.LARGEST_TARGET:
            slips["/radar/cross_section"] = Quantity(radar.cross_section, Dimension.AREA)
    if interferer := scene.interferer:
        if interferer.bandwidth and interferer.bandwidth > thresholds.WIDEST_SIGNAL:
            slips["/interferer/bandwidth"] = hertz(interferer.bandwidth)
        if max(interferer.powers) < unheard:
            slips["/interferer/power"] = dbm(max(interferer.powers))
        elif max(interferer.levels) < unheard:
            slips["/interferer/mask_offset"] = db(max(offset.value for offset in interferer.offsets))
    for pointer, value in slips.items():
        words = Text(
            "{value} is unlikely here, and raises the rate: check its sign and unit",
            "{value} は通常考えにくい値で、場所率を高くします。符号と単位を確認してください",
            value=value,
        )
        yield Observation(pointer, words)


def _would_fall(pointer: str, rate: float | None, counting: Text, remedy: Text) -> Iterator[Observation]:
    if rate is not None:
        value = Quantity(rate, Dimension.PERCENT)
        words = Text(
            "with {counting} the rate is about {rate}, which would not pass: {remedy}",
            "{counting}を見込むと場所率は約 {rate} となり適合しません。{remedy}",
            counting=counting,
            rate=value.rounded_down(),
            remedy=remedy,
        )
        yield Observation(pointer, words, instead=[value])


@doubt(
    "absorbing-air",
    Effect.WARNS,
    when=Text(
        "A scene would not pass with the absorption of ITU-R P.676 on its wanted path",
        "希望波の経路に ITU-R P.676 の大気吸収損失を見込むと、シーンが適合しない",
    ),
    settled_by=Text("A stronger wanted signal, or a coexistence study", "希望波を強くするか、共用検討を行う"),
)
def absorbing_air(rate: float | None, absorption: float) -> Iterator[Observation]:
    counting = Text(
        "the air's {loss} on the wanted path",
        "希望波の大気吸収損失 {loss} ",
        loss=Quantity(absorption, Dimension.ABSORPTION),
    )
    remedy = Text("strengthen the wanted signal, or shorten its path", "希望波を強くするか、距離を短くしてください")
    return _would_fall("/frequency", rate, counting, remedy)


@doubt(
    "leaking-blocks",
    Effect.WARNS,
    when=Text(
        "A scene would not pass with the interference that its blocks' materials let through",
        "ブロックの材質を透過する干渉を見込むと、シーンが適合しない",
    ),
    settled_by=Text(
        "Thicker or metal blocks, or a weaker interferer", "ブロックを厚くするか金属にする、又は干渉を弱くする"
    ),
)
def leaking_blocks(rate: float | None) -> Iterator[Observation]:
    counting = Text("what passes through the blocks", "ブロックを透過する干渉")
    remedy = Text("do not rely on a thin block as a shield", "薄いブロックによる遮蔽を前提にしないでください")
    return _would_fall("/blocks", rate, counting, remedy)


@doubt(
    "later-reflections",
    Effect.WARNS,
    when=Text(
        "A scene would not pass with more reflections and paths", "反射回数とパス数を増やすと、シーンが適合しない"
    ),
    settled_by=Text(
        "More `reflections` and `paths`, and an interferer that passes with them",
        "`reflections` と `paths` を増やし、その条件で適合する電力にする",
    ),
)
def later_reflections(rate: float | None) -> Iterator[Observation]:
    counting = Text("more reflections and paths", "打ち切られた反射とパス")
    remedy = Text("raise `reflections` and `paths`", "`reflections` と `paths` を大きくしてください")
    return _would_fall("/reflections", rate, counting, remedy)


@doubt(
    "aimed-away",
    Effect.WARNS,
    when=Text(
        "`elevations` is left out, or points to the other side of the horizon from the receivers, "
        "and a scene would not pass with the interferer aimed at them",
        "`elevations` の記載がないか受信点と上下が逆で、与干渉局を受信点に向けるとシーンが適合しない",
    ),
    settled_by=Text("`elevations`, negative for downward", "`elevations` を記載する(下向きは負)"),
)
def aimed_away(elevation: float, rate: float) -> Iterator[Observation]:
    counting = Text("the interferer aimed at the receivers, {e:.0f}°,", "受信点に向けた仰角 {e:.0f}° ", e=elevation)
    remedy = Text("give its `elevations`, negative for downward", "`elevations` を記載してください(下向きは負)")
    return _would_fall("/interferer/elevations", rate, counting, remedy)
