"""Keys of a study that are easily misread, and that flatter its margin when they are."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from compliance.antennas.doubts import gain_from_beamwidth
from compliance.antennas.models import sector_excess
from compliance.base import thresholds
from compliance.base.doubts import Doubt, Effect, Observation, doubt
from compliance.base.facts import db, hertz
from compliance.errors import InputError
from compliance.kinds.coexistence.air import standard_absorption
from compliance.kinds.coexistence.doubts import Judge
from compliance.kinds.coexistence.link import Link, Setting
from compliance.kinds.coexistence.model import Antenna, Preset
from compliance.quantities import Dimension, Quantity
from compliance.text import Text


def _otherwise(pointer: str, reading: Text, remedy: Text, outcome: tuple[Quantity, Quantity]) -> Observation:
    value, limit = outcome
    words = Text(
        "{reading} the value is {value} against {limit}, which would not pass: {remedy}",
        "{reading}、許容値 {limit} に対して {value} となり適合しません。{remedy}",
        reading=reading,
        value=value,
        limit=limit,
        remedy=remedy,
    )
    return Observation(pointer, words, instead=[value], limit=limit)


@doubt(
    "positive-inr",
    Effect.WARNS,
    when=Text(
        "`inr` allows more interference than noise, and it would not pass with a minus sign",
        "`inr` が正(雑音を超える干渉を許容)で、負号を付けると適合しない",
    ),
    settled_by=Text("The sign of `inr`", "`inr` の符号を訂正する"),
)
def positive_inr(link: Link, judge: Judge) -> Iterator[Observation]:
    if (criterion := link.victim.criterion) and (inr := criterion.inr or 0) > 0:
        other = link.with_victim(criterion=criterion.model_copy(update={"inr": -inr}))
        reading = Text("with an INR of {inr}", "INR を {inr} とすると", inr=db(-inr))
        remedy = Text("interference below the noise has a minus sign", "雑音より低い干渉には負号を付けてください")
        yield _otherwise(f"{link.pointer}/criterion/inr", reading, remedy, judge(other))


@doubt(
    "rare-entry-loss",
    Effect.WARNS,
    when=Text(
        "A building's `probability` is over 50 %, and it would not pass with the loss that so many buildings exceed",
        "建物の `probability` が 50 % を超え、その割合の建物が上回る損失では適合しない",
    ),
    settled_by=Text("A `probability` of 50 % or less", "`probability` を 50 % 以下にする"),
)
def rare_entry_loss(link: Link, judge: Judge) -> Iterator[Observation]:
    if (building := link.path.building) and building.probability > 0.5:
        rest = 1 - building.probability
        other = link.with_path(building=building.model_copy(update={"probability": rest}))
        reading = Text("at {p}", "{p} とすると", p=Quantity(100 * rest, Dimension.PERCENT))
        remedy = Text(
            "`probability` is the share of buildings with less loss, so a low one is cautious",
            "`probability` は損失がその値以下となる確率で、小さいほど安全側です",
        )
        yield _otherwise("/path/building/probability", reading, remedy, judge(other))


@doubt(
    "other-band",
    Effect.WARNS,
    when=Text(
        "`frequency` is outside a preset's band, and it would not pass with the path at the nearest edge of that band",
        "`frequency` がプリセットの受信帯域外で、最も近い帯域端で伝搬損失を求めると適合しない",
    ),
    settled_by=Text("The victim's frequency in `frequency`", "`frequency` に被干渉局の受信周波数を記載する"),
)
def other_band(link: Link, preset: Preset | None, judge: Judge) -> Iterator[Observation]:
    if preset and not preset.band.holds(link.interferer.frequency):
        edge = min(max(link.interferer.frequency, preset.band.low), preset.band.high)
        other = link.with_interferer(frequency=edge)
        if (standard := standard_absorption(edge)) is not None and other.absorption > standard:
            other = other.with_path(absorption=standard)
        reading = Text("at {f}, where the victim receives,", "被干渉局が受信する {f} では", f=hertz(edge))
        remedy = Text("give the frequency that is interfered with", "干渉を受ける周波数を記載してください")
        with suppress(InputError):  # a model of the study may not hold there
            yield _otherwise("/interferer/frequency", reading, remedy, judge(other))


@doubt(
    "wider-victim",
    Effect.WARNS,
    when=Text(
        "A victim beside the channel is wider than the signal, and would not pass if the emission filled its band",
        "チャネル外の被干渉局の帯域幅が信号より広く、不要発射がその帯域全体に及ぶと適合しない",
    ),
    settled_by=Text("`power` as a density, without `bandwidth`", "`power` を電力密度で記載し、`bandwidth` を削除する"),
)
def wider_victim(link: Link, judge: Judge) -> Iterator[Observation]:
    sent, received = link.interferer.bandwidth, link.victim.bandwidth
    if link.interferer.mask_offset.value < 0 and sent and received and received > sent:
        reading = Text(
            "emission beside a channel is not confined to the signal's {sent}; over the victim's {received}",
            "チャネル外の発射は信号の帯域幅 {sent} に収まりません。受信帯域幅 {received} の全体では",
            sent=hertz(sent),
            received=hertz(received),
        )
        remedy = Text(
            "give `power` as a density, without `bandwidth`",
            "`power` を電力密度で記載し、`bandwidth` を削除してください",
        )
        yield _otherwise("/interferer/bandwidth", reading, remedy, judge(link.with_interferer(bandwidth=None)))


@doubt(
    "nearest-interferer",
    Effect.WARNS,
    when=Text(
        "The mean of a ring passes, but not one interferer that transmits at its inner edge",
        "円環内の平均では適合するが、内縁で 1 局が送信すると適合しない",
    ),
    settled_by=Text("A `distance` at which one interferer passes", "1 局でも適合する `distance` にする"),
)
def nearest_interferer(link: Link, judge: Judge) -> Iterator[Observation]:
    if link.interferer.density:
        one = link.with_interferer(density=None, activity=1.0).with_path(outer_distance=None)
        reading = Text(
            "the ring is a mean over places and time; while one interferer transmits at this distance",
            "円環の値は場所と時間の平均です。この距離で 1 局が送信している間は",
        )
        remedy = Text("study the single interferer too", "1 局の場合も検討してください")
        yield _otherwise("/path/distance", reading, remedy, judge(one))


@doubt(
    "impossible-bandwidth",
    Effect.BLOCKS,
    when=Text(
        "A coexistence study has a `bandwidth` over both its frequency and 14 GHz",
        "共用検討の `bandwidth` が周波数と 14 GHz のいずれも超える",
    ),
    settled_by=Text("Correcting the unit", "単位を訂正する"),
)
def impossible_bandwidth(link: Link) -> Iterator[Observation]:
    for pointer, width in (("/interferer", link.interferer.bandwidth), (link.pointer, link.victim.bandwidth)):
        if width and width > max(link.interferer.frequency, thresholds.WIDEST_SIGNAL):
            words = Text(
                "{width} is wider than the frequency itself: check its unit",
                "帯域幅 {width} が周波数を超えています。単位を確認してください",
                width=hertz(width),
            )
            yield Observation(f"{pointer}/bandwidth", words)


def pencil_beams(link: Link, setting: Setting, value_with: Callable[[float], Quantity]) -> list[Doubt]:
    """`value_with` gives the value for so many dB more interference."""
    sending, receiving = link.interferer.antenna or Antenna(), link.victim.antenna or Antenna()
    frequency = link.interferer.frequency
    excesses = {
        "/interferer/antenna": sector_excess(sending.model, setting.beamwidth or sending.beamwidth, frequency),
        f"{link.pointer}/antenna": sector_excess(receiving.model, receiving.beamwidth, frequency),
    }
    pointer = max(excesses, key=excesses.__getitem__)
    if not excesses[pointer]:
        return []
    return gain_from_beamwidth(pointer, excesses[pointer], value_with(sum(excesses.values())))
