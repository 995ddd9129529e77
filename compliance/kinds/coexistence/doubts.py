"""What a study may take for granted."""

from collections.abc import Callable, Iterator

from compliance.base import thresholds
from compliance.base.doubts import Doubt, Effect, Observation, doubt
from compliance.base.facts import dbm
from compliance.base.plausibility import implausible_value
from compliance.kinds.coexistence.air import per_km, standard_absorption
from compliance.kinds.coexistence.link import Link
from compliance.kinds.coexistence.model import Criterion, Interferer
from compliance.physics.absorption import P676_FREQUENCIES
from compliance.quantities import Quantity, decibels
from compliance.text import Text

# From another link, to the value and the limit that it gives.
Judge = Callable[[Link], tuple[Quantity, Quantity]]


def implausible_criterion(link: Link) -> list[Doubt]:
    criterion, pointer = link.victim.criterion or Criterion(), f"{link.pointer}/criterion"
    if criterion.wanted is not None:
        return implausible_value(f"{pointer}/wanted", threshold=dbm(criterion.wanted))
    return implausible_value(f"{pointer}/level", threshold=criterion.level)


@doubt(
    "single-activity",
    Effect.WARNS,
    when=Text(
        "It would not pass while one interferer transmits, but `activity` counts less than one",
        "`activity` により与干渉局を 1 局未満と数えているが、1 局が送信している間は適合しない",
    ),
    settled_by=Text("Removing `activity`, or the real `count`", "`activity` を削除するか、実際の `count` を記載する"),
)
def single_activity(interferer: Interferer, value_with: Callable[[float], Quantity]) -> Iterator[Observation]:
    """`value_with` gives the value for so many dB more interference."""
    active = (interferer.count or 1) * interferer.activity
    if active < 1 and not interferer.density:
        value = value_with(-decibels(active))
        words = Text(
            "`activity` is the share of many interferers that transmit at once; while one transmits the value is "
            "{value}, which would not pass: remove `activity`, unless the criterion is a mean over time",
            "`activity` は多数の与干渉局のうち同時に送信する割合です。1 局が送信している間は {value} となり"
            "適合しません。基準が時間平均でなければ `activity` を削除してください",
            value=value,
        )
        yield Observation("/interferer/activity", words, instead=[value])


@doubt(
    "absorption-overclaimed",
    Effect.WARNS,
    when=Text(
        "It passes only because the typed absorption is over 2 dB/km more than ITU-R P.676 gives",
        "記載の大気吸収損失が ITU-R P.676 の値より 2 dB/km を超えて大きく、そのためにのみ適合する",
    ),
    settled_by=Text('`"absorption": "itu-r-p.676"`', '`"absorption": "itu-r-p.676"` とする'),
)
def absorption_overclaimed(link: Link, judge: Judge) -> Iterator[Observation]:
    # Below its range, the air absorbs less than at the lowest frequency of the Recommendation.
    standard = standard_absorption(max(link.interferer.frequency, P676_FREQUENCIES[0]))
    if standard is not None and link.absorption > standard + thresholds.ABSORPTION_EXCESS:
        value, limit = judge(link.with_path(absorption=standard))
        words = Text(
            "the air absorbs {standard} at this frequency, not {typed}, and then the value is {value}, which would "
            'not pass: write "itu-r-p.676"',
            "この周波数の大気吸収損失は {typed} ではなく {standard} です。その場合は {value} となり適合しません。"
            '"itu-r-p.676" と記載してください',
            standard=per_km(standard),
            typed=per_km(link.absorption),
            value=value,
        )
        yield Observation("/path/absorption", words, instead=[value], limit=limit)


@doubt(
    "thin-air",
    Effect.WARNS,
    when=Text(
        "It passes only with absorption all along a path over 100 km long, or ending over 1 km high",
        "長さ 100 km 超又は地上高 1 km 超の経路の全体に一定の大気吸収損失を見込み、そのためにのみ適合する",
    ),
    settled_by=Text("The whole path's absorption in `losses`", "経路全体の大気吸収損失を `losses` に記載する"),
)
def thin_air(link: Link, distance: float, judge: Judge) -> Iterator[Observation]:
    height = link.path.interferer_height or 0
    is_level = distance <= thresholds.LONGEST_LEVEL_PATH and height <= thresholds.HIGHEST_LEVEL_PATH
    if link.absorption and not is_level:
        value, limit = judge(link.with_path(absorption=0.0))
        words = Text(
            "this path leaves the air of sea level, and thinner air absorbs less; with none the value is {value}, "
            "which would not pass: give the whole path's absorption in `losses` instead",
            "この経路は海面高度の大気を外れ、吸収損失は小さくなります。吸収がなければ {value} となり適合しません。"
            "代わりに経路全体の大気吸収損失を `losses` に記載してください",
            value=value,
        )
        yield Observation("/path/absorption", words, instead=[value], limit=limit)
