"""What keeps an exposure calculation, or a measured profile, from deciding."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice

from compliance.base.doubts import Effect, Observation, doubt
from compliance.base.facts import db, hertz, metres, supply
from compliance.kinds.station.model import Buried, Handhole, Station
from compliance.quantities import Quantity, equal
from compliance.quantities.quantity import DECIBEL_TOLERANCE
from compliance.text import Text, joined, sentences

_MEASURE = Text(
    "measure the site and supply `measured` profiles", "現地で測定し、`measured` に高さ方向の分布を記載してください"
)


@doubt(
    "outside-the-study",
    Effect.PREVENTS_VERDICT,
    when=Text(
        "A buried station's handhole, depth or frequency is not one for which the formula was derived",
        "地中埋設型基地局のハンドホール、深さ又は周波数が算出式の適用範囲外である",
    ),
    settled_by=Text("`measured` profiles", "`measured` に測定値を記載する"),
)
def outside_the_study(station: Station, buried: Buried) -> Iterator[Observation]:
    if found := list(_departures(station, buried)):
        yield Observation(found[0][0], sentences([*(cause for _, cause in found), _MEASURE]))


def _departures(station: Station, buried: Buried) -> Iterator[tuple[str, Text]]:
    handhole = station.handhole or Handhole()
    studied: dict[str, list[str]] = {"size": buried.sizes, "material": [buried.material], "cover": [buried.cover]}
    for key, allowed in studied.items():
        pointer, value = f"/handhole/{key}", getattr(handhole, key)
        if value is None:
            yield pointer, supply(pointer)
        elif value.lower() not in (word.lower() for word in allowed):
            cause = Text(
                "the formula holds only if `handhole.{key}` is {allowed}",
                "算出式は `handhole.{key}` が {allowed} の場合に限られます",
                key=key,
                allowed=", ".join(allowed),
            )
            yield pointer, cause
    emitters = list(enumerate(station.emitters or ()))
    depth = buried.least_depth
    if shallow := [i for i, e in emitters if -e.position[2] < depth and not equal(-e.position[2], depth)]:
        cause = Text(
            "the formula needs antennas {d} deep or more",
            "算出式は空中線の深さが {d} 以上の場合に限られます",
            d=metres(depth),
        )
        yield f"/emitters/{shallow[0]}/position", cause
    if beyond := [i for i, emitter in emitters if not buried.band.holds(emitter.frequency)]:
        cause = Text("the formula holds only {band}", "算出式は {band}に限られます", band=buried.band.in_words())
        yield f"/emitters/{beyond[0]}/frequency", cause


@doubt(
    "below-ground",
    Effect.PREVENTS_VERDICT,
    when=Text("An antenna of a station above ground lies below it", "地上の無線局の空中線が地面より下にある"),
    settled_by=Text('`"installation": "buried"`', '`"installation": "buried"` とする'),
)
def below_ground(station: Station, floors: Sequence[float]) -> Iterator[Observation]:
    lowest = min(0.0, *floors)
    if any(emitter.position[2] < lowest for emitter in station.emitters or ()):
        yield Observation(
            "/installation",
            Text(
                'an antenna is below the ground: set `installation` to "buried" and {supply}',
                '空中線が地面より下にあります。`installation` を "buried" とし、{supply}',
                supply=supply("/handhole"),
            ),
        )


@doubt(
    "unread-coefficient",
    Effect.BLOCKS,
    when=Text(
        "A buried station passes with the study's coefficient, but not with what the unread notice may set",
        "地中埋設型基地局が検討値の係数では適合するが、未確認の告示が定めうる係数では適合しない",
    ),
    settled_by=Text("`correction`, or `measured` profiles", "`correction` 又は `measured` を記載する"),
)
def unread_coefficient(largest: float, feared: float) -> Iterator[Observation]:
    if largest < feared - DECIBEL_TOLERANCE:
        yield Observation(
            "/correction",
            Text(
                "the site passes up to a coefficient of {largest}, and the enacted one may be {feared}: "
                "confirm it and declare `correction`; or {measure}",
                "係数が {largest} 以下であれば適合しますが、告示の係数は {feared} の可能性があります。"
                "確認のうえ `correction` を記載してください。又は{measure}",
                largest=db(largest).rounded_down(),
                feared=db(feared),
                measure=_MEASURE,
            ),
        )


@doubt(
    "no-limit",
    Effect.BLOCKS,
    when=Text("The edition has no exposure limit at an emitter's frequency", "その版に送信周波数の基準値がない"),
    settled_by=Text("Another method of assessment", "別の方法で評価する"),
)
def no_limit(pointer: str, frequency: float) -> Iterator[Observation]:
    yield Observation(
        pointer,
        Text(
            "this edition has no limit at {frequency}: assess it by other means",
            "この版には {frequency} の基準値がありません。別の方法で評価してください",
            frequency=hertz(frequency),
        ),
    )


@doubt(
    "touches-antenna",
    Effect.BLOCKS,
    when=Text(
        "People can come closer to an antenna than the formula holds", "算出式を適用できない距離まで空中線に近づける"
    ),
    settled_by=Text("A fence in `accessible`, or `measured` profiles", "`accessible` で立入範囲を制限するか、測定する"),
)
def touches_antenna(pointer: str, nearest: float, fence: float | None) -> Iterator[Observation]:
    cause = Text(
        "people can come within {near} of an antenna, where the formula does not hold: fence it off in `accessible`",
        "空中線から {near} 以内に人が入れるため算出式を適用できません。`accessible` で立入範囲を制限してください",
        near=metres(nearest),
    )
    if fence is not None:
        cause = Text(
            "{cause}; by the formula the limit is exceeded up to {fence} from the origin",
            "{cause}。算出式では原点から {fence} まで基準値を超えます",
            cause=cause,
            fence=metres(fence).rounded_up(),
        )
    yield Observation(pointer, cause)


@doubt(
    "unfinished-search",
    Effect.BLOCKS,
    when=Text(
        "The search for the worst place ended before it ruled out an excess",
        "最悪地点の探索が、基準値の超過を否定できないまま終了した",
    ),
    settled_by=Text("More margin, or fewer places", "余裕を増やすか、評価範囲を絞る"),
)
def unfinished_search(bound: Quantity) -> Iterator[Observation]:
    yield Observation(
        "/accessible",
        Text(
            "the search could not rule out {bound} somewhere: leave more margin, or list fewer places",
            "探索では {bound} となる地点を否定できませんでした。余裕を増やすか、評価範囲を絞ってください",
            bound=bound,
        ),
    )


@doubt(
    "partial-profile",
    Effect.BLOCKS,
    when=Text(
        "A measured place lacks a height, a field or an emitter's frequency",
        "測定地点に未測定の高さ、界又は周波数がある",
    ),
    settled_by=Text("The missing samples", "不足している測定値を記載する"),
)
def partial_profile(
    pointer: str, frequency: float, heights: Sequence[float], both_fields: bool
) -> Iterator[Observation]:
    if heights:
        yield Observation(
            pointer,
            Text(
                "measure {frequency}{fields} at {heights}",
                "{frequency}{fields}を高さ {heights} で測定してください",
                frequency=hertz(frequency),
                fields=Text(" in both V/m and A/m", " の電界と磁界") if both_fields else "",
                heights=joined(str(metres(height)) for height in heights),
            ),
        )


@doubt(
    "near-field",
    Effect.BLOCKS,
    when=Text(
        "The site passes by its far-field pattern, but not by the near-field bound",
        "遠方界のパターンでは適合するが、近傍界の上限値では適合しない",
    ),
    settled_by=Text("A fence, the antenna's `length`, or `measured` profiles", "立入制限、`length` の記載、又は測定"),
)
def near_field(bound: Quantity, place: Text) -> Iterator[Observation]:
    words = Text(
        "at {place} the antenna's nulls have not formed, and the ratio may reach {bound}: "
        "keep people beyond the fence distance, or {measure}",
        "{place} は空中線の近傍界にあり、{bound} に達するおそれがあります。立入制限距離を確保するか、{measure}",
        place=place,
        bound=bound,
        measure=_MEASURE,
    )
    yield Observation("/accessible", words, instead=[bound])


@doubt(
    "places-left-out",
    Effect.WARNS,
    when=Text(
        "A listed floor is over the limit beyond the outermost listed place, "
        "or an antenna above ground lies below every listed floor",
        "記載された範囲の外側で基準値を超える床面がある、又は地上の空中線が全ての床面より低い位置にある",
    ),
    settled_by=Text(
        "More places in `accessible`, or a `polygon` for a roof",
        "`accessible` に追加するか、屋上を `polygon` で記載する",
    ),
)
def places_left_out(station: Station, exceeded: Sequence[tuple[float, float]]) -> Iterator[Observation]:
    """`exceeded` holds each floor that is over the limit beyond its outermost place, with that radius."""
    for floor, radius in exceeded[:1]:
        words = Text(
            "on the floor at {floor} the limit is exceeded beyond {radius}, where the listed places end: "
            "list all that people can reach",
            "床高 {floor} では、記載された範囲({radius} まで)の外側で基準値を超えます。"
            "人が入れる範囲を全て記載してください",
            floor=metres(floor),
            radius=metres(radius),
        )
        yield Observation("/accessible", words)
    lowest = min((place.floor for place in station.accessible or ()), default=0.0)
    below = (index for index, emitter in enumerate(station.emitters or ()) if 0 <= emitter.position[2] < lowest)
    for index in islice(below, 1):
        words = Text(
            "this antenna lies below every listed floor: its height is from the ground, and people may stand there too",
            "この空中線は記載された全ての床面より低い位置にあります。高さは地面からの値です。地上の場所も記載してください",
        )
        yield Observation(f"/emitters/{index}/position", words)


@doubt(
    "reactive-field",
    Effect.WARNS,
    when=Text("A place is within λ/2π of an antenna", "空中線から λ/2π 以内の場所がある"),
    settled_by=Text("A fence, or `measured` profiles of both fields", "立入を制限するか、電界と磁界を測定する"),
)
def reactive_field(clearances: Sequence[float], wavelengths: Sequence[float]) -> Iterator[Observation]:
    reaches = (wavelength / (2 * math.pi) for wavelength in wavelengths)
    inside = ((index, reach) for index, reach in enumerate(reaches) if clearances[index] < reach)
    for index, reach in islice(inside, 1):
        words = Text(
            "people come within {reach} of this antenna, where its reactive field can exceed the formula: "
            "measure both fields there",
            "この空中線から {reach} 以内に人が入れます。"
            "誘導界のため算出値を超えるおそれがあり、電界と磁界の測定が必要です",
            reach=metres(reach).rounded_up(),
        )
        yield Observation(f"/emitters/{index}", words)
