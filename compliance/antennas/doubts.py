"""Whether an antenna is the one that was meant.

A check takes `value_with`, which judges again with every antenna changed, and gives the value that would result.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from compliance.base import caution
from compliance.base.doubts import Effect, Seen, doubt
from compliance.base.facts import dbi
from compliance.quantities import Quantity
from compliance.text import Text, sentences

if TYPE_CHECKING:
    from compliance.antennas.antenna import Antenna

ValueWith = Callable[[Callable[["Antenna"], "Antenna"]], Quantity]


@doubt(
    "pattern-implausible",
    Effect.VOIDS,
    when=Text(
        "It passes only with a pattern whose cuts, tilt or frequency are implausible",
        "形状、チルト又は周波数が不自然なパターンを用いた場合にのみ適合する",
    ),
    settled_by=Text("The right pattern file", "正しいパターンファイルを指定する"),
)
def pattern_implausible(
    antennas: Sequence["Antenna"], value: float, limit: float, value_with: ValueWith
) -> Iterator[Seen]:
    """`value` gives such a pattern no credit."""
    flawed = [antenna for antenna in antennas if antenna.flaws]
    if flawed and value > limit >= value_with(lambda antenna: antenna.as_claimed()).value:
        words = Text(
            "it passes only with a pattern that gets no credit; check the file. {flaws}",
            "不自然なパターンを用いた場合にのみ適合します。ファイルを確認してください。{flaws}",
            flaws=sentences(list({str(f): f for antenna in flawed for f in antenna.flaws}.values())[:4]),
        )
        yield Seen(f"{flawed[0].pointer}/pattern", words)


@doubt(
    "tilt-twice",
    Effect.WARNS,
    when=Text(
        "`tilt` equals the pattern's electrical tilt, and it would not pass without it",
        "`tilt` がパターンの電気チルトと同じ値で、これを除くと適合しない",
    ),
    settled_by=Text("Only the mechanical tilt in `tilt`", "`tilt` には機械チルトのみを記載する"),
)
def tilt_twice(antennas: Sequence["Antenna"], value_with: ValueWith) -> Iterator[Seen]:
    if repeating := [antenna for antenna in antennas if antenna.repeats_tilt and antenna.beams]:
        value = value_with(lambda antenna: antenna.tilted_once())
        words = Text(
            "`tilt` equals the electrical tilt that the pattern holds already; without it the value is {value}, "
            "which would not pass: give only the mechanical tilt",
            "`tilt` が、パターンに含まれる電気チルトと同じ値です。これを除くと {value} となり適合しません。"
            "機械チルトのみを記載してください",
            value=value,
        )
        yield Seen(f"{repeating[0].pointer}/tilt", words, instead=[value])


@doubt(
    "gain-below-pattern",
    Effect.WARNS,
    when=Text(
        "It would not pass with the pattern file's higher gain", "パターンファイルの高い利得を用いると適合しない"
    ),
    settled_by=Text("Removing or correcting `gain`", "`gain` を削除するか訂正する"),
)
def gain_below_pattern(antennas: Sequence["Antenna"], value_with: ValueWith) -> Iterator[Seen]:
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
        yield Seen(f"{low[0].pointer}/gain", words, instead=[value])


@doubt(
    "gain-from-beamwidth",
    Effect.WARNS,
    when=Text(
        "An `ieee-802.15.3c` antenna is used below 30 GHz, where 65° means 9.6 dBi but a sector has 17",
        "30 GHz 未満で `ieee-802.15.3c` を用いている(65° は 9.6 dBi となるが、セクターアンテナは 17 dBi 程度)",
    ),
    settled_by=Text('`"model": "sector"` with its `gain`', '`"model": "sector"` とし `gain` を記載する'),
)
def gain_from_beamwidth(antenna: "Antenna", model: str | None, frequency: float) -> Iterator[Seen]:
    if model == "ieee-802.15.3c" and frequency < caution.PENCIL_BEAMS_FROM:
        words = Text(
            "this model is a pencil beam, whose width gives only {gain}; a sector of that width has far more: "
            'use `"model": "sector"` with its `gain`',
            "このモデルはペンシルビームで、半値角から求めた利得は {gain} です。"
            "セクターアンテナの利得はこれより高いため、"
            '`"model": "sector"` とし `gain` を記載してください',
            gain=dbi(antenna.gain),
        )
        yield Seen(f"{antenna.pointer}/model", words)
