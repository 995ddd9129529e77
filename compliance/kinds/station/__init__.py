"""RF exposure around a fixed station, above ground or buried.

`site` turns the declaration into sources and areas, `calculation` finds the worst place that people can reach, `checks`
doubts it and `explanation` words it. Where the formula does not pass or does not hold, `measured` profiles may settle
the site; `exposure` chooses between the two. For example, 100 W into 0 dBi over ground (K = 2.56) give
100 × 2.56 / (40π × 10²) = 0.02 mW/cm² at 10 m, which is 2 % of the limit at 3500 MHz.
"""

from contextlib import suppress
from typing import get_args

from compliance.base.facts import Fact, FactType, Kind, MissingError, Question, dbm, need
from compliance.kinds.station.buried import buried_method
from compliance.kinds.station.emitters import mean_power
from compliance.kinds.station.model import Installation, Station, Terms
from compliance.kinds.station.second_readings import second_readings
from compliance.quantities import Dimension, decibels, power_sum
from compliance.text import Text, verbatim


def _installation(station: Station, _: Question[Terms]) -> list[Fact]:
    return [Fact(need(station.installation, "/installation"), "/installation")]


def _mean_power(station: Station, _: Question[Terms]) -> list[Fact]:
    return [Fact(dbm(power_sum(map(mean_power, need(station.emitters, "/emitters")))), "/emitters")]


def _transmit_power(station: Station, question: Question[Terms]) -> list[Fact]:
    emitters = need(station.emitters, "/emitters")
    # This fact decides the exemption, and an exempt station must still be valid.
    if station.correction is not None or any(emitter.is_directional for emitter in emitters):
        from compliance.kinds.station.site import TooManyCornersError, lay_out

        with suppress(MissingError, TooManyCornersError):
            lay_out(station, question.terms, question.context)
    return [Fact(dbm(power_sum(each.power + decibels(each.branches) for each in emitters)), "/emitters")]


def _exposure_ratio(station: Station, question: Question[Terms]) -> list[Fact]:
    from compliance.kinds.station.exposure import exposure_ratio  # brings numpy

    return exposure_ratio(station, question)


KIND = Kind(
    Station,
    Terms,
    {
        "installation": FactType(
            _installation, get_args(Installation), verbatim("`installation`"), name=Text("the installation", "設置方法")
        ),
        "mean_power": FactType(
            _mean_power,
            Dimension.POWER,
            Text(
                "the sum of power × branches × duty, before feeder loss",
                "空中線電力 × ブランチ数 × 時間率の総和(給電線損失を除く)",
            ),
        ),
        "transmit_power": FactType(
            _transmit_power,
            Dimension.POWER,
            Text(
                "the sum of power × branches while transmitting, before feeder loss",
                "送信中の空中線電力 × ブランチ数の総和(給電線損失を除く)",
            ),
            name=Text("the total power", "空中線電力の総和"),
        ),
        "buried_method": FactType(
            buried_method,
            bool,
            Text(
                "the handhole, depths and frequencies are those of the study",
                "ハンドホール、深さ、周波数が検討条件の範囲内である",
            ),
            ("buried",),
        ),
        "exposure_ratio": FactType(
            _exposure_ratio,
            Dimension.SHARE,
            Text(
                "at the worst place, the larger of Σ(mean S / limit) and Σ(S / spatial maximum), "
                "with S = P·G·K / (40πR²)",
                "最悪地点における Σ(S の空間的平均値 / 基準値) と Σ(S / 空間的最大値の基準値) の大きい方"
                "(S = P·G·K / (40πR²))",
            ),
            ("guideline", "reflection", "method", "buried", "at_most"),
        ),
    },
    second_readings=second_readings,
)
