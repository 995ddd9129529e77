"""Whether an antenna is the one that was meant.

A check takes `value_with`, which judges again with every antenna changed, and gives the value that would result.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from compliance.base.doubts import Doubt, Effect, Observation, doubt
from compliance.base.facts import db, dbi
from compliance.quantities import Quantity
from compliance.text import Text, sentences

if TYPE_CHECKING:
    from compliance.antennas.antenna import Antenna

ValueWith = Callable[[Callable[["Antenna"], "Antenna"]], Quantity]


@doubt(
    "pattern-implausible",
    Effect.PREVENTS_VERDICT,
    when=Text(
        "It passes only with a pattern whose cuts, tilt or frequency are implausible",
        "形状、チルト又は周波数が不自然なパターンを用いた場合にのみ適合する",
    ),
    settled_by=Text("The right pattern file", "正しいパターンファイルを指定する"),
)
def pattern_implausible(
    antennas: Sequence["Antenna"], value: float, limit: float, value_with: ValueWith
) -> Iterator[Observation]:
    """`value` gives such a pattern no credit."""
    flawed = [antenna for antenna in antennas if antenna.flaws]
    if flawed and value > limit >= value_with(lambda antenna: antenna.as_claimed()).value:
        words = Text(
            "it passes only with a pattern that gets no credit; check the file. {flaws}",
            "不自然なパターンを用いた場合にのみ適合します。ファイルを確認してください。{flaws}",
            flaws=sentences(list({str(f): f for antenna in flawed for f in antenna.flaws}.values())[:4]),
        )
        yield Observation(f"{flawed[0].pointer}/pattern", words)


@doubt(
    "tilt-twice",
    Effect.WARNS,
    when=Text(
        "`tilt` equals the pattern's electrical tilt, and it would not pass without it",
        "`tilt` がパターンの電気チルトと同じ値で、これを除くと適合しない",
    ),
    settled_by=Text("Only the mechanical tilt in `tilt`", "`tilt` には機械チルトのみを記載する"),
)
def tilt_twice(antennas: Sequence["Antenna"], value_with: ValueWith) -> Iterator[Observation]:
    if repeating := [antenna for antenna in antennas if antenna.repeats_tilt and antenna.beams]:
        value = value_with(lambda antenna: antenna.tilted_once())
        words = Text(
            "`tilt` equals the electrical tilt that the pattern holds already; without it the value is {value}, "
            "which would not pass: give only the mechanical tilt",
            "`tilt` が、パターンに含まれる電気チルトと同じ値です。これを除くと {value} となり適合しません。"
            "機械チルトのみを記載してください",
            value=value,
        )
        yield Observation(f"{repeating[0].pointer}/tilt", words, instead=[value])


@doubt(
    "gain-below-pattern",
    Effect.WARNS,
    when=Text(
        "It would not pass with the pattern file's higher gain", "パターンファイルの高い利得を用いると適合しない"
    ),
    settled_by=Text("Removing or correcting `gain`", "`gain` を削除するか訂正する"),
)
def gain_below_pattern(antennas: Sequence["Antenna"], value_with: ValueWith) -> Iterator[Observation]:
    if low := [antenna for antenna in antennas if antenna.with_file_gain() is not antenna]:
        value = value_with(lambda antenna: antenna.with_file_gain())
        words = Text(
            "`gain` is {declared}, but the pattern file gives {stated}; with that the value is {value}, "
            "which would not pass",
            "`gain` は {declared} ですが、パターンファイルでは {stated} です。"
            "これを用いると {value} となり適合しません",
            declared=dbi(low[0].gain),
            stated=dbi(low[0].with_file_gain().gain),
            value=value,
        )
        yield Observation(f"{low[0].pointer}/gain", words, instead=[value])


@doubt(
    "tilt-upward",
    Effect.WARNS,
    when=Text(
        "`tilt` is negative, which is upward, and it would not pass with that tilt downward",
        "`tilt` が負(上向き)で、同じ角度の下向きでは適合しない",
    ),
    settled_by=Text("A positive `tilt` for a downtilt", "下向きのチルトは正の値で記載する"),
)
def tilt_upward(antennas: Sequence["Antenna"], value_with: ValueWith) -> Iterator[Observation]:
    if raised := [antenna for antenna in antennas if any(beam.tilt < 0 for beam in antenna.beams)]:
        value = value_with(lambda antenna: antenna.tilted_down())
        words = Text(
            "a negative `tilt` points the antenna upward; tilted down the value is {value}, which would not pass: "
            "write a downtilt without the minus sign",
            "負の `tilt` は上向きです。下向きとすると {value} となり適合しません。"
            "下向きのチルトは負号を付けずに記載してください",
            value=value,
        )
        yield Observation(f"{raised[0].pointer}/tilt", words, instead=[value])


@doubt(
    "gain-from-beamwidth",
    Effect.WARNS,
    when=Text(
        "An `ieee-802.15.3c` antenna below 30 GHz would not pass with a sector's gain: at 65°, 17 dBi and not 9.6",
        "30 GHz 未満の `ieee-802.15.3c` が、セクターアンテナの利得(65° では 9.6 dBi でなく 17 dBi)では適合しない",
    ),
    settled_by=Text("The antenna's own `gain`, as a `sector` or alone", "`sector` 又は `gain` のみで利得を記載する"),
)
def gain_from_beamwidth(pointer: str, excess: float, value: Quantity) -> Iterator[Observation]:
    words = Text(
        "this model is a pencil beam; a sector of its width has about {excess} more gain, and then the value is "
        "{value}, which would not pass: give the antenna's own `gain`, without this model",
        "このモデルはペンシルビームです。同じ半値角のセクターアンテナは利得が約 {excess} 高く、"
        "その場合は {value} となり適合しません。このモデルを用いず、空中線の `gain` を記載してください",
        excess=db(excess),
        value=value,
    )
    yield Observation(f"{pointer}/model", words, instead=[value])


def other_readings(antennas: Sequence["Antenna"], value_with: ValueWith) -> list[Doubt]:
    """Every warning about an antenna."""
    found = [each for check in (tilt_twice, tilt_upward, gain_below_pattern) for each in check(antennas, value_with)]
    if pencil := next((antenna for antenna in antennas if antenna.sector_excess), None):
        value = value_with(lambda antenna: antenna.with_sector_gain())
        found += gain_from_beamwidth(pencil.pointer, pencil.sector_excess, value)
    return found
