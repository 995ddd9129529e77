"""What a study may take for granted."""

from collections.abc import Callable, Iterator

from compliance.base.doubts import Doubt, Effect, Seen, doubt
from compliance.base.facts import dbm
from compliance.base.plausibility import implausible_value
from compliance.kinds.coexistence.link import Link
from compliance.kinds.coexistence.model import Criterion, Interferer
from compliance.quantities import Quantity, decibels
from compliance.text import Text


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
def single_activity(interferer: Interferer, value_with: Callable[[float], Quantity]) -> Iterator[Seen]:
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
        yield Seen("/interferer/activity", words, instead=[value])
