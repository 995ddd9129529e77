"""A transmitter's three lists of measured emissions."""

from functools import partial

from compliance.base.facts import Fact, FactType, Question
from compliance.evidence.mask import Equipment, mask_facts
from compliance.kinds.transmitter.model import Terms, Transmitter
from compliance.text import Text


def _emissions(key: str, transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    equipment = Equipment(
        gains=[antenna.gain for antenna in transmitter.antennas or ()],
        highest_frequency=max((channel.frequency for channel in transmitter.channels or ()), default=None),
        ports=len(transmitter.power.measured or ()) if transmitter.power else 0,
    )
    return mask_facts(getattr(transmitter, key), f"/{key}", question, equipment)


FACTS = {
    key: FactType(
        partial(_emissions, key), "mask", Text("the bounds that `{key}` gives", "`{key}` から求めた上限と下限", key=key)
    )
    for key in ("in_band_emissions", "unwanted_emissions", "receiver_emissions")
}
