"""Ways in which a scene can miss interference, and so flatter its rate."""

import math
from collections.abc import Iterator, Sequence

from compliance.base import caution
from compliance.base.doubts import Effect, Seen, doubt
from compliance.base.facts import metres
from compliance.kinds.scene.model import Scene, SceneInterferer
from compliance.physics.maths import SPEED_OF_LIGHT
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
def coarse_azimuths(interferer: SceneInterferer) -> Iterator[Seen]:
    if interferer.azimuth_step > (width := min(interferer.beamwidths)):
        words = Text(
            "in steps of {step:g}° a beam of {width:g}° may never point at the receivers: use steps of at most that",
            "{step:g}° 間隔では半値角 {width:g}° のビームが受信点を向かないおそれがあります。"
            "間隔を半値角以下にしてください",
            step=interferer.azimuth_step,
            width=width,
        )
        yield Seen("/interferer/azimuth_step", words)


@doubt(
    "few-paths",
    Effect.WARNS,
    when=Text(
        "A scene is traced without reflections, or keeps too few paths for the first of them",
        "シーンの反射回数が 0 である、又はパス数が 1 回反射の数に満たない",
    ),
    settled_by=Text("Removing `reflections` or `paths`", "`reflections` 又は `paths` を削除する"),
)
def few_paths(scene: Scene) -> Iterator[Seen]:
    direct_and_first = 7 if scene.room else 2 + len(scene.blocks or ())
    if scene.reflections == 0 or scene.paths < min(direct_and_first, Scene.model_fields["paths"].default):
        key = "paths" if scene.reflections else "reflections"
        words = Text(
            "reflected interference is left out, which can raise the rate: raise `{key}`, or remove it",
            "反射による干渉が計算に含まれず、場所率が高くなるおそれがあります。`{key}` を大きくするか削除してください",
            key=key,
        )
        yield Seen(f"/{key}", words)


@doubt(
    "long-wavelength",
    Effect.VOIDS,
    when=Text(
        "A scene's room, or the longest side of its largest block, is under five wavelengths",
        "シーンの部屋の寸法、又は最大のブロックの最長辺が 5 波長未満である",
    ),
    settled_by=Text("Correcting the frequency, or a coexistence study", "周波数を訂正するか、共用検討を行う"),
)
def long_wavelength(scene: Scene, frequency: float) -> Iterator[Seen]:
    sides = [abs(a - b) for block in scene.blocks or () for a, b in zip(block.from_, block.to, strict=True)]
    size = min(scene.room.size) if scene.room else max(sides, default=math.inf)
    if size < caution.FEWEST_WAVELENGTHS * (wavelength := SPEED_OF_LIGHT / frequency):
        words = Text(
            "rays do not describe a wavelength of {wavelength} in a scene this small: check the frequency's unit",
            "波長 {wavelength} に対してシーンが小さく、レイトレースは適用できません。周波数の単位を確認してください",
            wavelength=metres(wavelength),
        )
        yield Seen("/frequency", words)


@doubt(
    "few-places",
    Effect.WARNS,
    when=Text("A location rate rests on fewer than 20 receivers", "場所率を求めた受信点が 20 点未満である"),
    settled_by=Text("A shorter `step`, or a larger grid", "`step` を小さくするか範囲を広げる"),
)
def few_places(count: int) -> Iterator[Seen]:
    if count < caution.FEWEST_PLACES:
        words = Text(
            "the number of receivers, {count}, is too small to stand for an area: use at least {least}",
            "受信点 {count} 点では範囲全体を代表できません。{least} 点以上にしてください",
            count=count,
            least=caution.FEWEST_PLACES,
        )
        yield Seen("/receivers", words)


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
def shadowed_interferer(reached: Sequence[float]) -> Iterator[Seen]:
    for index, share in enumerate(reached):
        if share < caution.LEAST_REACHED:
            words = Text(
                "rays from this position reach {share:.1f} % of the receivers, and the rest count as free of "
                "interference; what passes through or bends around a block is not traced: raise `reflections`, or "
                "study the wall's loss as `coexistence`",
                "この位置からのレイが届く受信点は {share:.1f} % で、残りは干渉なしと数えています。透過と回折は"
                "計算しません。`reflections` を増やすか、壁の損失を `coexistence` で検討してください",
                share=100 * share,
            )
            yield Seen(f"/interferer/positions/{index}", words, effect=None if share else Effect.BLOCKS)
