"""What a declaration says of the band, the power and the antennas."""

from collections.abc import Sequence
from typing import NamedTuple

from compliance.base.facts import Question, db
from compliance.kinds.transmitter.extents import Extent, extents
from compliance.kinds.transmitter.model import Terms, Transmitter
from compliance.kinds.transmitter.ratings import above_rated, antennas, level
from compliance.text import Text

_SENSOR = Text(
    "this is a sensor, and these limits are for communication; a region may have lower ones for radars, or allow none",
    "この機器はセンサーですが、制限値は通信用のものです。レーダーにはより低い制限値が定められ、又は使用できない場合があります",
)


class Equipment(NamedTuple):
    channels: Sequence[tuple[Text, Extent]]
    gains: list[tuple[Text, float]]
    power: float | None  # dBm at the port
    is_peak: bool
    notes: list[Text]

    @property
    def narrowest(self) -> float | None:
        """None unless every channel's occupied bandwidth is known."""
        return min((extent.occupied or 0 for _, extent in self.channels), default=0) or None


def equipment_of(transmitter: Transmitter, question: Question[Terms]) -> Equipment:
    channels = [(row.subject, extent) for row, extent in extents(transmitter, question)] if transmitter.channels else []
    gains = [(name, antenna.gain) for antenna, _, name in antennas(transmitter)] if transmitter.antennas else []
    notes = [_SENSOR] * transmitter.category.startswith("60ghz-sensor")
    notes += [
        Text(
            "the trace of {name} raises {code}", "{name} のトレースに疑義 {code} があります", name=name, code=doubt.code
        )
        for name, extent in channels
        if not name.is_assumed
        for doubt in extent.doubts
    ]
    power = None
    if transmitter.power:
        power = level(transmitter.power.rated, False, "/power/rated")
        if excess := above_rated(transmitter, question.terms):
            power += excess[0]
            notes.append(
                Text(
                    "the measured power is used, which is {excess} over the rated",
                    "定格値を {excess} 上回る測定電力を用いています",
                    excess=db(excess[0]).rounded_up(),
                )
            )
    return Equipment(channels, gains, power, question.terms.peak_power, notes)
