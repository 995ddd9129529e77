"""A declared antenna as beams that the physics can use."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from compliance import caps
from compliance.antennas.keys import AntennaKeys
from compliance.antennas.models import model_gain
from compliance.antennas.plausibility import flaws_of, front_loss
from compliance.base import thresholds
from compliance.base.doubts import Doubt
from compliance.base.facts import Context, need
from compliance.base.figures import Cuts
from compliance.errors import InputError
from compliance.physics.beams import Beam, Cut, ModelBeam, PatternBeam, SectorBeam, TwoCuts, model_cut
from compliance.readers.files import printable_path
from compliance.readers.patterns import PatternFile, read_pattern
from compliance.text import Text, sentences

# A tilt this close to the pattern's own is the same one.
_SAME_TILT = 0.5


class _Loaded(NamedTuple):
    name: str
    file: PatternFile
    cuts: TwoCuts


@dataclass(frozen=True)
class Antenna:
    """With no `beams` it has its peak gain in every direction, as it has if a pattern is implausible."""

    pointer: str
    gain: float
    beams: tuple[Beam, ...] = ()
    flaws: tuple[Text, ...] = ()
    claimed_beams: tuple[Beam, ...] = ()  # what the files say, plausible or not
    file_gain: float | None = None
    repeats_tilt: bool = False  # its mechanical tilt equals the pattern's electrical one

    def as_claimed(self) -> "Antenna":
        return replace(self, beams=self.claimed_beams) if self.flaws else self

    def drawing(self, name: Text) -> Cuts | None:
        if not self.claimed_beams:
            return None
        angles = np.arange(360.0)
        pairs = [beam.cuts(angles) for beam in self.claimed_beams]
        horizontal, vertical = (np.minimum.reduce(planes).tolist() for planes in zip(*pairs, strict=True))
        return Cuts(name, self.gain, horizontal, vertical, credited=bool(self.beams))


def pattern_doubt(flawed: Sequence[Antenna]) -> Doubt:
    """For a result that passes only if these antennas' patterns are believed."""
    flaws = {str(flaw): flaw for antenna in flawed for flaw in antenna.flaws}
    return Doubt("pattern-implausible", f"{flawed[0].pointer}/pattern", {"flaws": sentences(list(flaws.values())[:4])})


def antenna_of(keys: AntennaKeys, frequency: float, pointer: str, context: Context) -> Antenna:
    azimuth, tilt = keys.azimuth or 0.0, keys.tilt
    beam: Beam
    if keys.pattern:
        return _from_files(keys, _loaded(keys.pattern, f"{pointer}/pattern", context), frequency, pointer)
    if keys.model is None:
        return Antenna(pointer, need(keys.gain, f"{pointer}/gain"))
    if keys.model == "sector":
        gain = need(keys.gain, f"{pointer}/gain")
        beam = SectorBeam(azimuth, tilt, 0.0, keys.beamwidth or 0.0, keys.vertical_beamwidth or 0.0)
    else:
        # This model refuses a declared gain, but a second reading gives it that of a sector.
        sector_gain = keys.gain if keys.model == "ieee-802.15.3c" and context.is_second_reading else None
        key = (keys.model, keys.gain if sector_gain is None else None, keys.beamwidth)
        gains = partial(model_gain, *key, frequency=frequency, pointer=pointer)
        if key not in context.parsed:
            context.parsed[key] = model_cut(gains)
        gain = gains(0.0) if sector_gain is None else sector_gain
        beam = ModelBeam(azimuth, tilt, 0.0, context.parsed[key])
    return Antenna(pointer, gain, (beam,), claimed_beams=(beam,))


def _loaded(given: str | list[str], pointer: str, context: Context) -> list[_Loaded]:
    places = [(given, pointer)] if isinstance(given, str) else [(g, f"{pointer}/{i}") for i, g in enumerate(given)]
    names = {name: place for pattern, place in places for name in context.files.matching(pattern, place)}
    if len(names) > caps.PATTERNS:
        cause = Text("more than {n} pattern files", "パターンファイルが {n} 個を超えています", n=caps.PATTERNS)
        raise InputError(cause, pointer)
    for name, place in names.items():
        if (_Loaded, name) not in context.parsed:
            context.parsed[_Loaded, name] = [
                _Loaded(printable_path(name), file, _cuts_of(file))
                for file in context.files.read(name, read_pattern, place)
            ]
    return [each for name in names for each in context.parsed[_Loaded, name]]


def _cuts_of(file: PatternFile) -> TwoCuts:
    horizontal, vertical = Cut.circular(file.horizontal), Cut.circular(file.vertical)
    if horizontal.at(np.zeros(1))[0] > thresholds.AGREEMENT and (loss := front_loss(vertical)):
        # A steered beam may be cut through its null at 0°. That loss must not come off the beam itself.
        angles = file.vertical[:, 0]
        vertical = Cut.circular(np.column_stack([angles, np.maximum(vertical.at(angles) - loss, 0)]))
    return TwoCuts(horizontal, vertical)


def _in_band(patterns: list[_Loaded], frequency: float) -> list[_Loaded]:
    """Of the patterns in one file, those of other bands are left aside, unless all are."""
    near = [each for each in patterns if not each.file.is_for_another_band(frequency)]
    served = {each.name for each in near}
    return near + [each for each in patterns if each.name not in served]


def _from_files(keys: AntennaKeys, patterns: list[_Loaded], frequency: float, pointer: str) -> Antenna:
    patterns = _in_band(patterns, frequency)
    gains = [each.file.gain for each in patterns]
    top = max((gain for gain in gains if gain is not None), default=None)
    peak = need(top if keys.gain is None and None not in gains else keys.gain, f"{pointer}/gain")
    beams = tuple(
        PatternBeam(keys.azimuth or 0.0, keys.tilt, 0.0 if top is None or gain is None else top - gain, each.cuts)
        for each, gain in zip(patterns, gains, strict=True)
    )
    flaws = tuple(flaw for each in patterns for flaw in flaws_of(each.name, each.file, each.cuts, frequency))
    own_tilts = (each.file.electrical_tilt or each.cuts.peak_depression for each in patterns)
    repeats = keys.tilt != 0 and any(abs(keys.tilt - own) <= _SAME_TILT for own in own_tilts if own)
    return Antenna(pointer, peak, () if flaws else beams, flaws, beams, top, repeats)
