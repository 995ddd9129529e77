"""Slips in an antenna's keys, which stations and Local 5G both suspect."""

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from compliance.antennas.keys import AntennaKeys
from compliance.antennas.models import sector_excess
from compliance.base.doubts import Doubt
from compliance.base.facts import Context, Question, db, dbi
from compliance.base.second_readings import Rewrite, Rewriter

if TYPE_CHECKING:
    from compliance.antennas.antenna import Antenna


class DeclaredAntenna(NamedTuple):
    keys: AntennaKeys
    frequency: float
    pointer: str

    def load(self, context: Context) -> "Antenna":
        from compliance.antennas.antenna import antenna_of  # brings numpy

        return antenna_of(self.keys, self.frequency, self.pointer, context)


def tilt_twice(declared: DeclaredAntenna, context: Context) -> Iterator[Rewrite]:
    if declared.keys.pattern and declared.keys.tilt:
        antenna, pointer = declared.load(context), f"{declared.pointer}/tilt"
        if antenna.repeats_tilt and antenna.beams:
            yield Rewrite(Doubt("tilt-twice", pointer), {pointer: 0.0})


def tilt_upward(declared: DeclaredAntenna, context: Context) -> Iterator[Rewrite]:
    if declared.keys.is_directional and declared.keys.tilt < 0 and declared.load(context).beams:
        pointer = f"{declared.pointer}/tilt"
        yield Rewrite(Doubt("tilt-upward", pointer), {pointer: -declared.keys.tilt})


def gain_below_pattern(declared: DeclaredAntenna, context: Context) -> Iterator[Rewrite]:
    if declared.keys.pattern and (gain := declared.keys.gain) is not None:
        stated, pointer = declared.load(context).file_gain, f"{declared.pointer}/gain"
        if stated is not None and stated > gain:
            values = {"declared": dbi(gain), "stated": dbi(stated)}
            yield Rewrite(Doubt("gain-below-pattern", pointer, values), {pointer: stated})


def gain_from_beamwidth(declared: DeclaredAntenna, context: Context) -> Iterator[Rewrite]:
    if excess := sector_excess(declared.keys.model, declared.keys.beamwidth, declared.frequency):
        doubt = Doubt("gain-from-beamwidth", f"{declared.pointer}/model", {"excess": db(excess)})
        yield Rewrite(doubt, {f"{declared.pointer}/gain": declared.load(context).gain + excess})


def antenna_readings(antennas_of: Callable[[Any], Iterable[DeclaredAntenna]]) -> list[Rewriter]:
    """The second readings of a kind whose declaration has these antennas."""

    def for_all(reading: Callable[[DeclaredAntenna, Context], Iterator[Rewrite]]) -> Rewriter:
        def rewrites(declaration: object, question: Question[Any]) -> Iterator[Rewrite]:
            for antenna in antennas_of(declaration):
                yield from reading(antenna, question.context)

        return rewrites

    return [for_all(each) for each in (tilt_twice, tilt_upward, gain_below_pattern, gain_from_beamwidth)]
